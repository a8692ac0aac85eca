"""Crashes, full disks and damaged files: each ends in a clear message or a recovery."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from PySide6.QtCore import QTimer

from sfctp_gui import read_problem
from sfctp_gui.analysis.scenario import Project
from sfctp_gui.bench.generator import generate
from sfctp_gui.files.project import save_project
from sfctp_gui.system.folders import user_folder
from sfctp_gui.system.log import log_path, start_log
from sfctp_gui.ui import preferences, recovery
from sfctp_gui.ui.app import ErrorNet
from tests.support.problems import recipe
from tests.support.solving import all_gone, running_cbc, wait_for
from tests.support.workbooks import OWN_COST


@pytest.fixture(autouse=True)
def quick_autosave(monkeypatch):
    monkeypatch.setattr(recovery, "AUTOSAVE_SECONDS", 0.05)


def set_supply(planner, text):
    planner.focus()
    planner.click_cell(planner.table("Sources"), 0, 1)
    planner.type(text)


def autosaved():
    return list((user_folder("data") / "autosave").glob("*.sfctp"))


@pytest.mark.parametrize("moment", ["edit", "save", "solve"])
def test_work_is_recovered_after_a_kill(new_planner, tmp_path, temp_folder, moment):
    path, problem = tmp_path / "week.sfctp", recipe(30, 30, 3, scale=100)
    save_project(Project.of(problem.tables), path)
    command = [sys.executable, "-m", "tests.ui.doomed", path, moment]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]) as application:
        assert application.stdout.readline().strip() == b"now"
        family = wait_for(lambda: running_cbc(application.pid)) if moment == "solve" else []
        family += psutil.Process(application.pid).children(recursive=True)
        application.kill()
    wait_for(lambda: all_gone(family) and not list(temp_folder.iterdir()))
    assert read_problem(path) == problem

    planner = new_planner()
    said = planner.will_press("Recover")
    assert planner.window.opening.offer_recovery()
    planner.wait()
    assert '"week"' in said[0]
    assert planner.document.tables.sources[0][:2] == ("S1", "9999")
    planner.command("save", path)
    assert (read_problem(path).supplies[0], autosaved(), list(tmp_path.iterdir())) == (9999, [], [path])


def test_a_second_window_leaves_the_first_ones_work_alone(planner, new_planner):
    set_supply(planner, "401")
    planner.qtbot.waitUntil(lambda: len(autosaved()) == 1)
    second = new_planner()
    assert not second.window.opening.offer_recovery()
    second.command("new")
    set_supply(second, "7")
    planner.qtbot.waitUntil(lambda: len(autosaved()) == 2)
    second.will_press("Don't save")
    assert second.window.close()
    assert [read_problem(path).supplies[0] for path in autosaved()] == [401]


def test_cancel_keeps_the_window_and_its_edits(planner):
    set_supply(planner, "401")
    planner.will_press("Cancel")
    assert not planner.window.close()
    planner.will_press("Cancel")
    planner.command("new")
    assert planner.document.problem.supplies[0] == 401


def test_a_file_that_changed_on_disk_is_not_overwritten_unasked(planner, tmp_path):
    path = tmp_path / "week.sfctp"
    planner.command("save", path)
    save_project(Project.of(recipe(3, 3, 2).tables), path)
    set_supply(planner, "401")
    said = planner.will_press("Cancel")
    planner.command("save")
    assert "changed on disk" in said[0]
    assert read_problem(path) == recipe(3, 3, 2)
    planner.will_press("Overwrite")
    planner.command("save")
    assert read_problem(path).supplies[0] == 401


def test_a_full_disk_keeps_the_old_file_and_the_work(planner, tmp_path, monkeypatch):
    resource = pytest.importorskip("resource")
    planner.command("solve")
    planner.command("save", tmp_path / "week.sfctp")
    planner.command("export", tmp_path / "plan.xlsx")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    # Python would keep the cut-off bytecode of a module that it first imports now, and fail on it ever after.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    # Writes now fail part way, in the workers too, as they do on a full disk.
    resource.setrlimit(resource.RLIMIT_FSIZE, (200, limits[1]))
    try:
        planner.command("export", tmp_path / "plan.xlsx")
        said = [planner.window.bar.text.text()]
        set_supply(planner, "401")
        planner.qtbot.waitUntil(lambda: "Autosave cannot write" in planner.window.bar.text.text())
        planner.command("save")
        said.append(planner.window.bar.text.text())
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert all("The disk is full" in text for text in said), said
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
    planner.command("save")
    assert read_problem(tmp_path / "week.sfctp").supplies[0] == 401


@pytest.mark.skipif(os.name == "nt", reason="folder permissions work differently")
@pytest.mark.parametrize("engine", ["auto", "cbc", "pattern"])
def test_read_only_target_temp_and_cache_folders(tmp_path, monkeypatch, engine):
    locked = tmp_path / "locked"
    locked.mkdir(0o555)
    (tmp_path / "small.json").write_text(json.dumps(generate(4, 4, 2, 1)))
    for name in ("SFCTP_HOME", "SFCTP_CACHE"):
        monkeypatch.setenv(name, str(locked))
    # Root ignores permissions unless it gives up that power. Python passes over a TMPDIR that it cannot write to.
    as_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    script = f"import sys, tempfile, sfctp_gui.cli as cli; tempfile.tempdir = {str(locked)!r}; sys.exit(cli.main())"
    command = [*as_user, sys.executable, "-c", script, "solve", tmp_path / "small.json", "--json", "--engine", engine]
    assert json.loads(subprocess.run(command, capture_output=True).stdout)["status"] == "optimal"
    ended = subprocess.run([*command, "--out", locked / "plan.xlsx"], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout, list(locked.iterdir())) == (2, "", [])
    assert "plan.xlsx: It is open in Excel, or it or its folder is read-only" in ended.stderr


@pytest.mark.parametrize("damage", [b"\xff\x00{", b"[]", b'{"recent": 3, "answers": {"a": 1}, "cbc_path": []}'])
def test_damaged_settings_are_forgotten(new_planner, damage, tmp_path):
    user_folder("config").mkdir(parents=True)
    (user_folder("config") / "preferences.json").write_bytes(damage)
    planner = new_planner()
    planner.command("new")
    planner.command("save", tmp_path / "new.sfctp")
    assert preferences.recent_files() == [tmp_path / "new.sfctp"]


def test_a_damaged_project_is_named_and_left_as_it_is(planner, tmp_path):
    path = tmp_path / "week.sfctp"
    planner.command("save", path)
    path.write_bytes(half := path.read_bytes()[:300])
    planner.command("open", path)
    assert "week.sfctp cannot be opened. It is damaged" in planner.window.bar.text.text()
    assert (path.read_bytes(), planner.document.problem.supplies) == (half, [400, 300])


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_told_and_logged_and_the_work_can_be_saved(planner, monkeypatch, tmp_path):
    start_log()
    monkeypatch.setattr(sys, "excepthook", ErrorNet(planner.window))
    set_supply(planner, "401")
    said = planner.will_press("OK")
    QTimer.singleShot(0, lambda: 1 / 0)
    planner.qtbot.waitUntil(lambda: bool(said))
    assert "Your work is still here" in said[0]
    assert "ZeroDivisionError" in log_path().read_text("utf-8")
    assert "ZeroDivisionError" not in said[0]
    planner.command("save", tmp_path / "week.sfctp")
    assert read_problem(tmp_path / "week.sfctp").supplies[0] == 401


def test_no_process_opens_a_socket(planner, tmp_path):
    sockets = []
    watch = QTimer(planner.window, interval=10)
    family = psutil.Process()

    def look():
        for process in (family, *family.children(recursive=True)):
            with suppress(psutil.Error):
                sockets.extend(process.net_connections())

    watch.timeout.connect(look)
    watch.start()
    planner.command("solve")
    planner.command("export", tmp_path / "plan.xlsx")
    assert (planner.document.result.total_cost, sockets) == (OWN_COST, [])
