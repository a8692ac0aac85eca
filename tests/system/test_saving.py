import errno
import os
import struct
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from sfctp_gui.system import saving, windows
from sfctp_gui.system.saving import replacing, why_not_saved

OWNER, COLLEAGUE, TEAM = 4001, 4002, 4100
ACL = "system.posix_acl_access"
as_root = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="needs to act as other users")
on_posix = pytest.mark.skipif(os.name == "nt", reason="acts out what Windows does")


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    monkeypatch.setattr(saving.time, "sleep", (waited := []).append)
    return waited


@pytest.fixture
def path(tmp_path):
    (tmp_path / "week.sfctp").write_text("last week's")
    return tmp_path / "week.sfctp"


@pytest.fixture
def shared():
    """A team's file, in a folder that other users can reach."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        os.chmod(folder, 0o1777)
        path = Path(folder, "week.sfctp")
        path.write_text("last week's")
        os.chown(path, OWNER, TEAM)
        path.chmod(0o660)
        yield path


@contextmanager
def acting_as(user, *groups):
    before = os.getgroups()
    os.setgroups(groups)
    os.setegid(user)
    os.seteuid(user)
    try:
        yield
    finally:
        os.seteuid(0)
        os.setegid(0)
        os.setgroups(before)


def save(path, text="new"):
    with replacing(path) as draft:
        draft.write_text(text)


def why_it_fails(path):
    with pytest.raises(OSError) as error:
        save(path)
    return why_not_saved(path, error.value)


def folder_of(path):
    return {each.name: each.read_text() for each in path.parent.iterdir()}


def identity(path):
    about = path.stat()
    return about.st_uid, about.st_gid, about.st_mode, {name: os.getxattr(path, name) for name in os.listxattr(path)}


def let_write(path, user, attribute=ACL):
    entries = [(1, 6, -1), (2, 6, user), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
    try:
        os.setxattr(path, attribute, struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *each) for each in entries))
    except OSError:
        pytest.skip("this file system has no access control lists")


def failing(real, code, when):
    calls = iter(range(1000))

    def call(*arguments):
        if next(calls) in when:
            raise OSError(code, os.strerror(code))
        return real(*arguments)

    return call


@as_root
@pytest.mark.parametrize(("user", "is_swapped"), [(0, True), (OWNER, True), (COLLEAGUE, False)])
def test_a_shared_file_keeps_its_owner_and_group(shared, user, is_swapped):
    before, node = identity(shared), shared.stat().st_ino
    with acting_as(user, TEAM):
        save(shared)
    assert (identity(shared), folder_of(shared)) == (before, {"week.sfctp": "new"})
    assert (shared.stat().st_ino != node) == is_swapped


@as_root
@pytest.mark.parametrize("user", [0, OWNER, COLLEAGUE])
def test_access_lists_and_attributes_are_kept(shared, user):
    let_write(shared, COLLEAGUE)
    os.setxattr(shared, "user.tag", b"freight")
    before = identity(shared)
    with acting_as(user):
        save(shared)
    assert (identity(shared), folder_of(shared)) == (before, {"week.sfctp": "new"})


@as_root
def test_a_file_does_not_gain_its_folders_access_list(shared):
    let_write(shared.parent, COLLEAGUE, "system.posix_acl_default")
    before = identity(shared)
    save(shared)
    assert identity(shared) == before


def test_hard_links_stay_one_file(path):
    os.link(path, path.with_name("link"))
    save(path)
    assert folder_of(path) == {"week.sfctp": "new", "link": "new"}


@pytest.mark.parametrize("step", ["draft", "backup", "file"])
def test_a_failure_while_writing_over_leaves_the_old_content(path, monkeypatch, step):
    os.link(path, path.with_name("link"))
    monkeypatch.setattr(os, "fsync", failing(os.fsync, errno.ENOSPC, [["draft", "backup", "file"].index(step)]))
    assert "disk is full" in why_it_fails(path)
    assert folder_of(path) == {"week.sfctp": "last week's", "link": "last week's"}


def test_old_content_that_cannot_be_put_back_is_pointed_to(path, monkeypatch):
    os.link(path, path.with_name("link"))
    monkeypatch.setattr(os, "fsync", failing(os.fsync, errno.EIO, [2, 3]))
    assert '"week (before saving).sfctp"' in why_it_fails(path)
    assert folder_of(path)["week (before saving).sfctp"] == "last week's"


def test_a_kill_while_writing_over_leaves_a_copy_that_later_saves_keep(path):
    os.link(path, path.with_name("link"))
    script = f"""
import os, pathlib
from sfctp_gui.system.saving import replacing
path = pathlib.Path({str(path)!r})
os.fsync = lambda _: path.read_text() == "doomed" and os._exit(9)
with replacing(path) as draft:
    draft.write_text("doomed")
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    save(path)
    assert folder_of(path) == {"week.sfctp": "new", "link": "new", "week (before saving).sfctp": "last week's"}


@on_posix
@pytest.mark.parametrize("code", [errno.EACCES, errno.EBUSY])
def test_a_brief_block_is_waited_out_and_a_lasting_one_is_told(path, monkeypatch, waits, code):
    monkeypatch.setattr(os, "replace", failing(os.replace, code, [0, 1, *range(3, 1000)]))
    save(path)
    assert len(waits) == 2
    assert "open in Excel" in why_it_fails(path)
    assert (folder_of(path), sum(waits[2:]) < 2) == ({"week.sfctp": "new"}, True)


@pytest.fixture
def windows_answers(monkeypatch):
    """ReplaceFileW as it is documented, answering with each code of this list and then with success."""

    def replace_file(path, draft, backup):
        code = codes.pop(0) if codes else 0
        if code in (0, 1177):
            path.rename(backup)
        if code == 0:
            draft.rename(path)
        return code

    codes = []
    monkeypatch.setattr(saving, "ON_WINDOWS", True)
    monkeypatch.setattr(windows, "replace_file", replace_file)
    return codes


@pytest.mark.parametrize("code", [32, 1175, 1176, 1177])
def test_windows_failures_are_retried_and_never_lose_the_file(path, windows_answers, code):
    windows_answers += [code] * 8
    assert "open in Excel" in why_it_fails(path)
    assert folder_of(path) == {"week.sfctp": "last week's"}
    save(path)
    assert (folder_of(path), windows_answers) == ({"week.sfctp": "new"}, [])


@pytest.mark.parametrize("code", [5, 50])
def test_a_file_that_windows_will_not_swap_is_written_over(path, windows_answers, code):
    windows_answers.append(code)
    node = path.stat().st_ino
    save(path)
    assert (folder_of(path), path.stat().st_ino) == ({"week.sfctp": "new"}, node)
