"""Sweeps: ask for one, keep its points as they come, and open a point as a scenario."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.scenario import Findings
from sfctp_gui.analysis.study.advice import is_study
from sfctp_gui.analysis.study.curve import Point, Sweep
from sfctp_gui.analysis.study.figures import COUNT, has_sites_to_count
from sfctp_gui.analysis.study.sweep import sweep
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.result import Progress, Result
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.dialogs.sweep import Question, SweepForm
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.jobs import Job

LONGEST_NAME = 56


class StudyFlow(QObject):
    """Runs sweeps on the runner of `SolveFlow`. `progressed` follows each point, and the end."""

    began = Signal()
    progressed = Signal()

    def __init__(self, document: Document, solving: SolveFlow, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._solving, self._window = document, solving, window
        self._running: Sweep | None = None
        self._then: Callable[[Sweep | None], None] | None = None
        self.progress: Progress | None = None
        self._result: Result | None = None
        solving.runner.progressed.connect(self._progressed)
        solving.runner.busy_changed.connect(self._end)

    @property
    def running(self) -> Sweep | None:
        """The sweep so far, while there is one of the scenario in sight."""
        return self._running if self._result is self._document.result else None

    @property
    def can_vary(self) -> bool:
        return self._document.is_current and not self._solving.runner.busy

    @property
    def can_count(self) -> bool:
        problem = self._document.problem
        return bool(problem and has_sites_to_count(problem)) and not self._solving.runner.busy

    @property
    def lacks_count(self) -> bool:
        """Whether a study of depots has yet to ask how many."""
        findings = self._document.findings
        if not (findings and self._document.is_current and findings.result.problem.depots):
            return False
        return is_study(findings.result.problem) and not any(
            each.figure == COUNT and each.is_complete for each in findings.sweeps
        )

    def count_sites(self) -> None:
        """Sweep the number of sites, after solving the problem itself if it has to be."""
        if self._document.is_current:
            self.run(Question(COUNT))
        else:
            self._solving.solve(lambda: self.run(Question(COUNT)))

    def vary(self, first: str = "") -> None:
        """Ask which figure to sweep, with `first` chosen, and run it."""
        if result := self._document.result:
            form = SweepForm(self._window, result, first)
            if form.ask():
                self.run(form.question())

    def run(self, question: Question, then: Callable[[Sweep | None], None] | None = None) -> None:
        """`then` gets the sweep once it has ended, or None if it failed or something else took its place."""
        if not (findings := self._document.findings):
            return
        result, (figure, of, values) = findings.result, question

        def work(job: Job, **settings: Any) -> Sweep:
            settings.update(on_point=job.progressed.emit, on_progress=job.progressed.emit, stop=job.stop)
            return sweep(result, figure, values, of=of, earlier=findings.sweeps, **settings)

        def finish(found: Sweep) -> None:
            self._keep(found)
            self._hand_over(found)

        self._solving.ask_at_length("Varying one figure", work, finish)
        self._result, self._then = result, then
        self.began.emit()

    def _hand_over(self, found: Sweep | None) -> None:
        then, self._then = self._then, None
        if then:
            then(found)

    def open_as_scenario(self, found: Sweep, point: Point) -> None:
        """It comes solved, and with the curve that it is a point of if that is of the number of sites."""
        label, taken = found.varied.label(point.value), {name_key(each.name) for each in self._document.entries}
        wanted = label if found.figure == COUNT else f"{shortened(found.title, LONGEST_NAME - len(label))} {label}"
        name = next(each for at in count(1) if name_key(each := wanted + f" ({at})" * (at > 1)) not in taken)
        findings = Findings(point.result, sweeps=(found,) * (found.figure == COUNT))
        self._document.add_scenario("Open as a scenario", name, point.result.problem.tables, findings)

    def _progressed(self, news: object) -> None:
        if isinstance(news, Sweep):
            self._running, self.progress = news, None
            self._keep(replace(news, solving=None))
        elif self._running and isinstance(news, Progress):
            self.progress = news
        else:
            return
        self.progressed.emit()

    def _keep(self, found: Sweep) -> None:
        """At each point, so that none is lost if a solve takes the runner over."""
        if found.points and self._result:
            self._document.amend_findings(self._result, lambda each: each.with_sweep(found))

    def _end(self) -> None:
        self._running = self.progress = None
        if self._then:
            # A sweep that has ended by itself is handed over before this.
            QTimer.singleShot(0, self, lambda: self._hand_over(None))
        self.progressed.emit()
