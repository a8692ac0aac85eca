import json
import os
import platform

import pytest
from PySide6.QtCore import QLockFile

from sfctp_gui import read_problem
from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files.project import save_project
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.ui import autosaves, recovery
from sfctp_gui.ui.autosaves import Slot, find_orphans, folder
from tests.support.problems import make_tables

TABLES = make_tables([7], [5], [[2]])
LOCKS = {
    "empty": b"",
    "damaged": b"\x00\xff\xfe" * 40,
    "another computer": b"4711\nsfctp-gui\nDEPOT-7\n0123abcd\n\n",
    "reused process id": f"{os.getpid()}\npython\n{platform.node()}\n\n\n".encode(),
}


@pytest.fixture(autouse=True)
def quick_autosave(monkeypatch):
    monkeypatch.setattr(recovery, "AUTOSAVE_SECONDS", 0.02)


@pytest.fixture
def released_copy():
    """As the first release left it, apart from the lock."""
    folder().mkdir(parents=True)
    save_project(Project.of(TABLES), copy := folder() / "0a1b.sfctp")
    copy.with_suffix(".about").write_text('"week"')
    return copy


def left_by(computer, tables=TABLES):
    """The copy of a window whose lock does not reach us: it has crashed, or is on another computer."""
    slot = Slot("0a1b")
    slot.write(Project.of(tables), "week")
    if computer:
        slot.copy.with_suffix(".computer").write_text(json.dumps([computer, "0123abcd"]))
    return slot.copy


def offered():
    return [orphan.name for orphan in find_orphans()]


def answer(planner, choice):
    said = planner.will_press(choice)
    planner.window.opening.offer_recovery()
    planner.wait()
    return said[0]


@pytest.mark.parametrize("lock", [*LOCKS, "missing", "a folder"])
def test_a_copy_is_offered_whatever_its_lock_says(released_copy, lock):
    if lock in LOCKS:
        released_copy.with_suffix(".lock").write_bytes(LOCKS[lock])
    elif lock == "a folder":
        released_copy.with_suffix(".lock").mkdir()
    assert offered() == ["week"]


def test_a_window_of_the_first_release_keeps_its_copy(released_copy):
    lock = QLockFile(str(released_copy.with_suffix(".lock")))
    assert lock.tryLock(0)
    assert offered() == []
    lock.unlock()
    assert offered() == ["week"]


@pytest.mark.skipif(os.name == "nt", reason="a held lock cannot be written to")
@pytest.mark.parametrize("lock", LOCKS)
def test_a_live_copy_is_not_offered_whatever_its_lock_says(lock):
    slot = Slot()
    slot.write(Project.of(TABLES), "week")
    slot.copy.with_suffix(".lock").write_bytes(LOCKS[lock])
    assert offered() == []


def test_a_copy_on_offer_is_not_offered_twice(released_copy):
    first = find_orphans()
    assert (len(first), offered()) == (1, [])


def test_discarding_this_computers_copy_leaves_nothing(new_planner):
    left_by(None)
    assert "closed unexpectedly" in answer(new_planner(), "Discard")
    assert list(folder().iterdir()) == []


@pytest.mark.parametrize("choice", ["Recover", "Discard"])
def test_another_computers_copy_is_offered_once_and_left_whole(new_planner, choice):
    copy, planner = left_by("DEPOT-7"), new_planner()
    before = copy.read_bytes()
    assert "DEPOT-7" in answer(planner, choice)
    assert (planner.document.tables == TABLES) == (choice == "Recover")
    planner.window.autosave.close()
    assert (copy.read_bytes(), offered()) == (before, [])
    left_by("DEPOT-7", set_cells(TABLES, "Sources", {(0, 1): "8"}))
    assert offered() == ["week"]


def test_a_copy_set_aside_here_is_still_offered_where_it_was_made(monkeypatch):
    left_by("DEPOT-7")
    find_orphans()[0].discard()
    monkeypatch.setattr(autosaves, "_this_computer", lambda: ["DEPOT-7", "0123abcd"])
    assert [orphan.is_local for orphan in find_orphans()] == [True]


def test_a_copy_set_aside_is_cleared_after_a_month(released_copy):
    find_orphans()[0].discard()
    assert (offered(), released_copy.exists()) == ([], True)
    os.utime(next(folder().glob("*.aside-*")), (0, 0))
    assert (offered(), list(folder().iterdir())) == ([], [])


def test_a_copy_removed_under_a_live_window_is_written_again(new_planner):
    planner = new_planner()
    planner.document.load(Project.of(TABLES), "week", unsaved=True)
    planner.qtbot.waitUntil(lambda: bool(list(folder().glob("*.sfctp"))))
    (copy := next(folder().glob("*.sfctp"))).unlink()
    planner.qtbot.waitUntil(copy.exists)
    assert read_problem(copy).tables == TABLES


def test_an_autosave_cut_short_offers_the_one_before():
    copy = left_by(None)
    copy.rename(copy.with_stem(f"{copy.stem} (before saving)"))
    copy.write_text("{")
    (orphan,) = find_orphans()
    assert (orphan.name, read_problem(orphan.copy).tables) == ("week", TABLES)


def test_names_with_any_character_are_recovered(new_planner):
    tables = set_cells(TABLES, "Sources", {(0, 0): "A\uffff\ud800\x00_x000D_"})
    left_by(None, tables)
    answer(planner := new_planner(), "Recover")
    assert planner.document.tables == tables
