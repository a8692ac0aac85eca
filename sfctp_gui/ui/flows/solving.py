"""Solve, Stop, and the questions that take another solve."""

from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.looking_ahead import worth_of_looking_ahead
from sfctp_gui.analysis.what_if import cost_of_limit, cost_of_overrules, why_not, why_not_site
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.rows import LimitRow
from sfctp_gui.inputs.table_names import PLACES
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result, SolveSettings
from sfctp_gui.solve.runner import keep_searching, solve_problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.ui import preferences
from sfctp_gui.ui.dialogs.forms import ask_shortage_cost, ask_solve_settings
from sfctp_gui.ui.document import Document, Entry
from sfctp_gui.ui.jobs import Job, Runner
from sfctp_gui.ui.widgets.message_bar import MessageBar

# A side question gets about as long as the plan took, within these seconds.
QUESTION_SECONDS = (5.0, 20.0)
_ANSWER_FIRST = "The distances depend on some places that are in doubt. Answer the questions about them first."
_MEND_FIRST = "Some cells need mending first. They are marked, and listed under the inputs."
ALONE = "each period alone"
# A lane, the place of a site, a limit, or `ALONE`.
Subject = Lane | int | LimitRow | str | None


class SolveFlow(QObject):
    """Runs one solve at a time: for a plan, or for a question about it. `doing` says what for, in words."""

    def __init__(self, document: Document, bar: MessageBar, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._bar, self._window = document, bar, window
        self.runner = Runner(self)
        self.runner.failed.connect(self._failed)
        self.doing = ""
        self._asking = False
        self._subject: Subject = None
        self._queue: list[Entry] = []
        self._stopped, self._may_settle = False, True
        self._then: Callable[[], None] | None = None
        document.loaded.connect(self._abandon)
        document.faults_changed.connect(self._withdraw_refusal)

    @property
    def is_planning(self) -> bool:
        """Whether a plan is being solved for, and not a question about one."""
        return self.runner.busy and not self._asking

    @property
    def can_keep_searching(self) -> bool:
        result = self._document.result
        return bool(result and result.status == "feasible" and self._document.is_current) and not self.is_planning

    @property
    def asked_about(self) -> Subject:
        """The subject of the question that is being solved, if one is."""
        return self._subject if self.runner.busy and self._asking else None

    def keep_searching(self) -> None:
        """Go on from the plan for the whole of the time limit."""
        self._begin([self._document.entry], may_settle=False)

    def solve(self, then: Callable[[], None] | None = None) -> None:
        """Solve, or show the first fault. `then` follows, unless it is stopped or the inputs change meanwhile."""
        document = self._document
        if document.faults:
            is_of_place = document.faults[0].table == PLACES
            self._bar.warn(_ANSWER_FIRST if is_of_place else _MEND_FIRST)
            document.reveal.emit(*document.faults[0][:3])
        else:
            self._begin([document.entry])
            self._then = then

    def solve_all(self) -> None:
        """Every scenario that has no plan of its present inputs."""
        self._begin([entry for entry in self._document.entries if not self._document.scenario(entry).is_current])
        if not self.runner.busy:
            self._bar.tell("Every scenario is solved already.")

    def stop(self) -> None:
        """Keep the best plan so far, and solve no further scenario."""
        self._queue, self._stopped = [], True
        self.runner.stop()

    def edit_settings(self) -> None:
        if settings := ask_solve_settings(self._window, SolveSettings(**self._settings())):
            preferences.set_cbc_path(settings.cbc_path)
            preferences.set_stops_when_settled(settings.stop_when_settled)
            self._document.set_settings(SolveSettings(settings.engine, settings.time_limit, settings.gap))

    def plan_anyway(self) -> None:
        """Ask what unmet demand costs, allow it, and solve."""
        tables = self._document.tables
        if (cost := ask_shortage_cost(self._window, tables.currency)) is not None:
            self._document.edit("Allow shortage", tables.with_values(shortage="allowed", shortage_cost=cost))
            self.solve()

    def why_not(self, period: str = "") -> None:
        """Solve again with the selected lane in use, in this period or else in any."""
        result = self._document.result
        if result and (lane := self._document.selected_lane(result.problem.tables)):
            names = result.problem.starts[lane[0]], result.problem.ends[lane[1]]

            def keep(answer: Difference) -> None:
                self._document.amend_findings(
                    result, lambda each: replace(each, why_not={**each.why_not, lane: answer.restricted})
                )

            self._ask("Trying the lane", lane, result, partial(why_not, result, *names, period), keep)

    def why_not_site(self, place: int) -> None:
        """Solve again with this site open if it is closed, and closed if it is open."""
        if result := self._document.result:

            def keep(answer: Difference) -> None:
                self._document.amend_findings(
                    result, lambda each: replace(each, why_not_site={**each.why_not_site, place: answer.restricted})
                )

            question = partial(why_not_site, result, result.problem.starts[place])
            self._ask("Trying the site", place, result, question, keep)

    def ease_limit(self, row: int, **ends: str) -> None:
        """Solve again with this row of Limits given new `ends`, or with none, dropped."""
        if result := self._document.result:

            def keep(answer: Difference) -> None:
                self._document.amend_findings(
                    result, lambda each: replace(each, eased={**each.eased, row: answer.free})
                )

            question = partial(cost_of_limit, result, row, **ends)
            self._ask("Easing the limit", result.problem.tables.limits[row], result, question, keep)

    def cost_overrules(self) -> None:
        """Solve again without the overrules."""
        if result := self._document.result:

            def keep(answer: Difference) -> None:
                self._document.amend_findings(result, lambda each: replace(each, without_overrules=answer.free))

            self._ask("Working out what your overrules cost", None, result, partial(cost_of_overrules, result), keep)

    def look_ahead(self) -> None:
        """Plan each period alone, for the whole time limit, as a short search would flatter the plan."""
        if findings := self._document.findings:

            def work(job: Job, **settings: Any) -> Result:
                earlier = findings.looking_ahead
                settings |= {"stop_when_settled": False, "gap": 0.0} if earlier else {}
                return worth_of_looking_ahead(findings.result, earlier=earlier, stop=job.stop, **settings).alone

            def keep(alone: Result) -> None:
                self._document.amend_findings(findings.result, lambda each: replace(each, alone=alone))

            self.ask_at_length("Planning each period alone", work, keep, ALONE)

    def ask_at_length(
        self, doing: str, work: Callable[..., Any], keep: Callable[[Any], None], subject: Subject = None
    ) -> None:
        """`work(job, **settings)` has the whole time limit for each of its solves."""
        self.doing, self._asking, self._subject = doing, True, subject
        self.runner.start(partial(work, **self._settings()), keep)

    def _settings(self) -> dict[str, Any]:
        own = {"cbc_path": preferences.cbc_path(), "stop_when_settled": preferences.stops_when_settled()}
        return asdict(self._document.settings) | own

    def _ask(self, doing: str, subject: Subject, result: Result, question: Any, keep: Any) -> None:
        settings = self._settings()
        settings["time_limit"] = min(
            settings["time_limit"], max(QUESTION_SECONDS[0], min(result.seconds, QUESTION_SECONDS[1]))
        )
        self.doing, self._asking, self._subject = doing, True, subject
        self.runner.start(lambda job: question(stop=job.stop, **settings), keep)

    def _begin(self, entries: list[Entry], may_settle: bool = True) -> None:
        self._bar.hide()
        self._queue, self._stopped, self._may_settle, self._then = entries, False, may_settle, None
        self._solve_next()

    def _solve_next(self) -> None:
        if not self._queue:
            return
        entry, settings, several = self._queue.pop(0), self._settings(), len(self._document.entries) > 1
        scenario = self._document.scenario(entry)
        earlier, goes_on = scenario.result, scenario.is_current
        # Starting from the plan that was rolled on keeps what need not change.
        before = None if entry.rolled_from is None else self._document.findings_of(entry.rolled_from)
        start = earlier.plan if earlier and earlier.plan else before.result.plan if before else None
        settings |= {} if self._may_settle else {"stop_when_settled": False, "gap": 0.0}
        self.doing = (f"Solving {entry.name}" if several else "Solving") + (
            f" ({len(self._queue)} more to go)" if self._queue else ""
        )
        self._asking = False

        def work(job: Job) -> Result:
            try:
                problem = Problem.from_tables(entry.tables)
            except InputError as error:
                raise InputError(f"{entry.name} has cells to mend. {error.problems[0]}") from error
            settings.update(on_progress=job.progressed.emit, stop=job.stop)
            if goes_on and earlier and earlier.status == "feasible":
                return keep_searching(replace(earlier, problem=problem), **settings)
            result = solve_problem(problem, start=start, **settings)
            # It is remembered. With a long history, the window would freeze while it worked this out.
            check_invoices(problem)
            return result

        self.runner.start(work, partial(self._solved, entry.key))

    def _solved(self, key: int, result: Result) -> None:
        earlier = self._document.result
        if not self._may_settle and earlier and (result.status, result.total_cost) == ("feasible", earlier.total_cost):
            self._bar.tell("No cheaper plan was found.")
        self._document.set_result(key, result)
        if self._queue:
            self._solve_next()
        elif self._then and self._document.is_current and not self._stopped:
            self._then()
        elif result.plan and result.problem.overruled and result is self._document.result and not self._stopped:
            findings = self._document.findings
            if findings and not findings.without_overrules:
                self.cost_overrules()

    def _withdraw_refusal(self) -> None:
        if not self._document.faults and self._bar.text.text() in (_ANSWER_FIRST, _MEND_FIRST):
            self._bar.hide()

    def _failed(self, message: str) -> None:
        self._bar.warn(message)
        self._solve_next()

    def _abandon(self) -> None:
        self._queue = []
        self.runner.abandon()
