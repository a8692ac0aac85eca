"""What is open in the window. Every panel reads it and follows its signals; none knows another panel."""

import itertools
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from sfctp_gui.analysis.comparison import price_baseline
from sfctp_gui.analysis.picture.flows import Names
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.inputs.faults import Fault
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.order_sheet import SheetLine
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.places.locating import follow_edit
from sfctp_gui.plans.plan import Loads, Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result, SolveSettings
from sfctp_gui.text.errors import PlannerError
from sfctp_gui.ui.jobs import Runner

# Checking a longer Lanes table would be felt between keystrokes, so it happens in the background.
LANE_ROWS_CHECKED_AT_ONCE = 4000


class Entry(NamedTuple):
    """A scenario's inputs. `key` stays the same through renames and undo, and `rolled_from` is another's."""

    key: int
    name: str
    tables: Tables
    rolled_from: int | None = None


class State(NamedTuple):
    """What an undo step puts back: all the scenarios, and the place of the one in sight."""

    entries: tuple[Entry, ...]
    active: int


class EditCommand(QUndoCommand):
    """Tables are immutable, so any edit is undone by putting back what was there."""

    def __init__(self, text: str, apply: Callable, before: object, after: object) -> None:
        super().__init__(text)
        self._apply, self._before, self._after = apply, before, after

    def undo(self) -> None:
        self._apply(self._before)

    def redo(self) -> None:
        self._apply(self._after)


class Document(QObject):
    """The scenarios, their results and the undo stack. `problem` is None while there are faults, or a check runs."""

    tables_changed = Signal()
    faults_changed = Signal()
    findings_changed = Signal()
    lane_selected = Signal()
    # Anything that saving would write has changed, or the file has.
    changed = Signal()
    loaded = Signal()
    # Asks the inputs to show a table's cell.
    reveal = Signal(str, int, int)

    def __init__(self) -> None:
        super().__init__()
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.changed)
        self.checker = Runner(self)
        self.is_open = False
        self.name = ""
        self.path: Path | None = None
        # Every file that was opened or imported in this window, which no export replaces unasked.
        self.files_read: set[Path] = set()
        self.settings = SolveSettings()
        self.faults: list[Fault] = []
        self.problem: Problem | None = None
        self.selected: Names | None = None
        self._keys = itertools.count(1)
        self._state = State((Entry(0, "Base", Tables()),), 0)
        self._findings: dict[int, Findings] = {}
        self._touched = False
        # The orders that last took the place of others, and the name of their file.
        self.latest_orders: tuple[tuple[SheetLine, ...], str] = (), ""
        self._baseline: tuple[Problem | None, Plan | None] = None, None

    @property
    def entries(self) -> tuple[Entry, ...]:
        return self._state.entries

    @property
    def entry(self) -> Entry:
        """The scenario in sight."""
        return self._state.entries[self._state.active]

    @property
    def tables(self) -> Tables:
        return self.entry.tables

    @property
    def plan_name(self) -> str:
        """What the exports of a plan are named after. This week's must not be offered last week's names."""
        lines, name = self.latest_orders
        return name if lines and self.result and self.result.problem.tables.order_sheet_lines == lines else self.name

    @property
    def findings(self) -> Findings | None:
        """The result of the scenario in sight, with the answers to questions about it. None before a solve."""
        return self.findings_of(self.entry.key)

    def findings_of(self, key: int) -> Findings | None:
        return self._findings.get(key)

    @property
    def result(self) -> Result | None:
        return self.findings.result if self.findings else None

    @property
    def result_before(self) -> Result | None:
        """That of the scenario which this one was rolled on from, while that is there and has a plan."""
        keys = (each.key for each in self.entries if each.key == self.entry.rolled_from)
        findings = next(map(self.findings_of, keys), None)
        return findings.result if findings and findings.result.plan else None

    @property
    def is_current(self) -> bool:
        """Whether there is a result, and it is of the present inputs."""
        return self.scenario(self.entry).is_current

    @property
    def is_modified(self) -> bool:
        """Whether anything is unsaved: an edit, or a result."""
        return self._touched or not self.undo_stack.isClean()

    @property
    def project(self) -> Project:
        """All that saving would write."""
        return Project(tuple(map(self.scenario, self.entries)), self.settings, self._state.active)

    @property
    def baseline(self) -> Plan | None:
        """Today's shipments, priced. None unless there is a plan of the present inputs to set them against."""
        if not (self.problem and self.is_current):
            return None
        if self._baseline[0] is not self.problem:
            self._baseline = self.problem, price_baseline(self.problem)
        return self._baseline[1]

    def scenario(self, entry: Entry) -> Scenario:
        before = next((at for at, each in enumerate(self.entries) if each.key == entry.rolled_from), None)
        return Scenario(entry.name, entry.tables, self._findings.get(entry.key), before)

    def load(self, project: Project, name: str, path: Path | None = None, *, unsaved: bool = False) -> None:
        """Replace all that is open, and forget the undo steps. `unsaved` is for recovered work."""
        keys = [next(self._keys) for _ in project.scenarios]
        entries = tuple(
            Entry(key, each.name, each.tables, None if each.rolled_from is None else keys[each.rolled_from])
            for key, each in zip(keys, project.scenarios, strict=True)
        )
        self._findings = {
            entry.key: each.findings for entry, each in zip(entries, project.scenarios, strict=True) if each.findings
        }
        self.is_open, self.name, self.path, self.settings = True, name, path, project.settings
        self.latest_orders = (), ""
        self.selected, self._touched = None, unsaved
        self.undo_stack.clear()
        self._apply(State(entries, project.active))
        self.loaded.emit()
        self.lane_selected.emit()

    def close(self) -> None:
        """Drop what is open, saved or not."""
        self.load(Project.of(Tables()), "")
        self.is_open = False
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.name, self.path, self._touched = path.stem, path, False
        self.undo_stack.setClean()
        self.changed.emit()

    def edit(self, text: str, tables: Tables) -> None:
        """Replace the tables in sight as one undo step named `text`. The places follow the sites within it."""
        with suppress(PlannerError):
            tables = follow_edit(self.tables, tables)
        self.edit_scenarios(
            text, tuple(entry._replace(tables=tables) if entry is self.entry else entry for entry in self.entries)
        )

    def edit_scenarios(self, text: str, entries: tuple[Entry, ...], active: int | None = None) -> None:
        """Replace the list of scenarios as one undo step, unless nothing changes."""
        if entries != self.entries:
            after = State(entries, self._state.active if active is None else active)
            self.undo_stack.push(EditCommand(text, self._apply, self._state, after))

    def duplicate(self, name: str) -> None:
        self.add_scenario("Duplicate scenario", name, self.tables, self.findings, self.entry.rolled_from)

    def add_scenario(
        self, text: str, name: str, tables: Tables, findings: Findings | None, rolled_from: int | None = None
    ) -> None:
        """Add one as an undo step named `text`, and turn to it."""
        entry = Entry(next(self._keys), name, tables, rolled_from)
        if findings:
            self._findings[entry.key] = findings
        self.edit_scenarios(text, (*self.entries, entry), len(self.entries))

    def activate(self, index: int) -> None:
        """Turn to the scenario at this place. That is no undo step."""
        if index != self._state.active:
            self._apply(self._state._replace(active=index))

    def set_settings(self, settings: SolveSettings) -> None:
        def apply(value: SolveSettings) -> None:
            self.settings = value
            self.changed.emit()

        if settings != self.settings:
            self.undo_stack.push(EditCommand("Change solve settings", apply, self.settings, settings))

    def set_result(self, key: int, result: Result) -> None:
        """Give the scenario with this key a new result, and keep the earlier answers that still hold."""
        earlier = self._findings.get(key)
        self._set_findings(key, earlier.followed_by(result) if earlier else Findings(result))

    def amend_findings(self, result: Result, change: Callable[[Findings], Findings]) -> None:
        """Add to what is known of `result`, wherever that is still the latest."""
        for key, findings in list(self._findings.items()):
            if findings.result is result:
                self._set_findings(key, change(findings))

    def edit_trial(self, text: str, trial: Loads) -> None:
        """Replace the loads that were typed over the plan, as one undo step."""
        findings = self.findings
        if findings and trial != findings.trial:
            result = findings.result

            def apply(loads: Loads) -> None:
                self.amend_findings(result, lambda each: replace(each, trial=loads))

            self.undo_stack.push(EditCommand(text, apply, findings.trial, trial))

    def select(self, names: Names | None) -> None:
        """Lanes are selected by name, because a result may be of inputs with other rows."""
        if names != self.selected:
            self.selected = names
            self.lane_selected.emit()

    def selected_lane(self, tables: Tables) -> Lane | None:
        """Its places in these tables, or None if they lack one of its sites."""
        if self.selected is None:
            return None
        source = tables.places(SOURCES).get(name_key(self.selected[0]))
        destination = tables.places(DESTINATIONS).get(name_key(self.selected[1]))
        return None if source is None or destination is None else (source, destination)

    def _set_findings(self, key: int, findings: Findings) -> None:
        self._findings[key], self._touched = findings, True
        self.findings_changed.emit()
        self.changed.emit()

    def _apply(self, state: State) -> None:
        switched = state.entries[state.active].key != self.entry.key
        self._state, self.problem = state, None
        tables = self.tables
        self.checker.abandon()
        if len(tables.lanes) <= LANE_ROWS_CHECKED_AT_ONCE:
            self._set_faults(find_faults(tables))
        else:
            self.faults = []
            self.checker.start(lambda _: find_faults(tables), self._checked)
        self.tables_changed.emit()
        self.faults_changed.emit()
        if switched:
            self.findings_changed.emit()
        self.changed.emit()

    def _set_faults(self, faults: list[Fault]) -> None:
        self.faults, self.problem = faults, None if faults else Problem(self.tables)

    def _checked(self, faults: list[Fault]) -> None:
        self._set_faults(faults)
        self.faults_changed.emit()
