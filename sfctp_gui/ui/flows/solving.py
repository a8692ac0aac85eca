"""Solve, Stop, and the questions that take another solve."""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.what_if import cost_of_overrules, why_not, why_not_site
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.solve.runner import solve_problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.ui import preferences
from sfctp_gui.ui.dialogs.forms import ask_shortage_cost, ask_solve_settings
from sfctp_gui.ui.document import Document, Entry
from sfctp_gui.ui.jobs import Job, Runner
from sfctp_gui.ui.widgets.message_bar import MessageBar

# A side question gets about as long as the plan took, within these seconds.
QUESTION_SECONDS = (5.0, 20.0)


class SolveFlow(QObject):
    def __init__(self, document: Document, bar: MessageBar, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._bar, self._window = document, bar, window
        self.runner = Runner(self)
        self.runner.failed.connect(self._failed)
        self.doing = ""
        self._asking = False
        self._subject: Lane | int | None = None
        self._queue: list[Entry] = []
        self._stopped = False
        document.loaded.connect(self._abandon)

    @property
    def is_planning(self) -> bool:
        return self.runner.busy and not self._asking

    @property
    def asked_about(self) -> Lane | int | None:
        """A lane, or the place of a site."""
        return self._subject if self.runner.busy and self._asking else None

    def solve(self) -> None:
        document = self._document
        if document.faults:
            self._bar.warn("Some cells need mending first. They are marked, and listed under the inputs.")
            document.reveal.emit(*document.faults[0][:3])
        else:
            self._begin([document.entry])

    def solve_all(self) -> None:
        """Every scenario that has no plan of its present inputs."""
        self._begin([entry for entry in self._document.entries if not self._document.scenario(entry).is_current])
        if not self.runner.busy:
            self._bar.tell("Every scenario is solved already.")

    def stop(self) -> None:
        self._queue, self._stopped = [], True
        self.runner.stop()

    def edit_settings(self) -> None:
        if settings := ask_solve_settings(
            self._window, replace(self._document.settings, cbc_path=preferences.cbc_path())
        ):
            preferences.set_cbc_path(settings.cbc_path)
            self._document.set_settings(replace(settings, cbc_path=""))

    def plan_anyway(self) -> None:
        tables = self._document.tables
        if (cost := ask_shortage_cost(self._window, tables.currency)) is not None:
            self._document.edit("Allow shortage", tables.with_values(shortage="allowed", shortage_cost=cost))
            self.solve()

    def why_not(self) -> None:
        result = self._document.result
        if result and (lane := self._document.selected_lane(result.problem.tables)):
            names = result.problem.starts[lane[0]], result.problem.ends[lane[1]]

            def keep(answer: Difference) -> None:
                self._document.amend_findings(
                    result, lambda each: replace(each, why_not={**each.why_not, lane: answer.restricted})
                )

            self._ask("Trying the lane", lane, result, partial(why_not, result, *names), keep)

    def why_not_site(self, place: int) -> None:
        if result := self._document.result:

            def keep(answer: Difference) -> None:
                self._document.amend_findings(
                    result, lambda each: replace(each, why_not_site={**each.why_not_site, place: answer.restricted})
                )

            question = partial(why_not_site, result, result.problem.starts[place])
            self._ask("Trying the site", place, result, question, keep)

    def cost_overrules(self) -> None:
        if result := self._document.result:

            def keep(answer: Difference) -> None:
                self._document.amend_findings(result, lambda each: replace(each, without_overrules=answer.free))

            self._ask("Working out what your overrules cost", None, result, partial(cost_of_overrules, result), keep)

    def _settings(self) -> dict[str, Any]:
        return asdict(self._document.settings) | {"cbc_path": preferences.cbc_path()}

    def _ask(self, doing: str, subject: Lane | int | None, result: Result, question: Any, keep: Any) -> None:
        settings = self._settings()
        settings["time_limit"] = min(
            settings["time_limit"], max(QUESTION_SECONDS[0], min(result.seconds, QUESTION_SECONDS[1]))
        )
        self.doing, self._asking, self._subject = doing, True, subject
        self.runner.start(lambda job: question(stop=job.stop, **settings), keep)

    def _begin(self, entries: list[Entry]) -> None:
        self._bar.hide()
        self._queue, self._stopped = entries, False
        self._solve_next()

    def _solve_next(self) -> None:
        if not self._queue:
            return
        entry, settings, several = self._queue.pop(0), self._settings(), len(self._document.entries) > 1
        earlier = self._document.scenario(entry).result
        self.doing = (f"Solving {entry.name}" if several else "Solving") + (
            f" ({len(self._queue)} more to go)" if self._queue else ""
        )
        self._asking = False

        def work(job: Job) -> Result:
            try:
                problem = Problem.from_tables(entry.tables)
            except InputError as error:
                raise InputError(f"{entry.name} has cells to mend. {error.problems[0]}") from error
            return solve_problem(
                problem,
                start=earlier.plan if earlier else None,
                on_progress=job.progressed.emit,
                stop=job.stop,
                **settings,
            )

        self.runner.start(work, partial(self._solved, entry.key))

    def _solved(self, key: int, result: Result) -> None:
        self._document.set_result(key, result)
        if self._queue:
            self._solve_next()
        elif result.plan and result.problem.overrules and result is self._document.result and not self._stopped:
            findings = self._document.findings
            if findings and not findings.without_overrules:
                self.cost_overrules()

    def _failed(self, message: str) -> None:
        self._bar.warn(message)
        self._solve_next()

    def _abandon(self) -> None:
        self._queue = []
        self.runner.abandon()
