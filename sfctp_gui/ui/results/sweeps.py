"""How many depots, and what any one figure does: the curve, its points, and the way to each as a scenario."""

from decimal import Decimal

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QProgressBar, QSplitter, QWidget

from sfctp_gui.analysis.comparison import are_comparable
from sfctp_gui.analysis.listings import Listing
from sfctp_gui.analysis.study.curve import Point, Sweep
from sfctp_gui.analysis.study.figures import has_sites_to_count
from sfctp_gui.plans.result import gap_percent, gap_text
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.charts.study_charts import CurveChart
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.flows.studying import StudyFlow
from sfctp_gui.ui.widgets.grid_model import Index
from sfctp_gui.ui.widgets.labels import button, label, show_text
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row
from sfctp_gui.ui.widgets.listing_view import ListingView

_INVITATION = (
    "Solve once for each number of sites, or for each value of one figure, such as the demand, a card's prices, a "
    "fixed cost or a limit. You get the curve, and the range over which the chosen sites stay the best."
)


class SweepsPage(QWidget):
    """Shows one of the result's sweeps at a time, or the one that is running."""

    def __init__(self, document: Document, solving: SolveFlow, studying: StudyFlow) -> None:
        super().__init__()
        self._document, self._studying = document, studying
        self._sweeps: tuple[Sweep, ...] = ()
        self._chosen: Decimal | None = None
        # By the identity of a listing's row, as the view sorts them.
        self._points: dict[int, Point] = {}
        self.count, self.vary = button("", studying.count_sites), button("Vary one figure…", studying.vary)
        self.open, self.stop = button("Open as a scenario", self._open), button("Stop", solving.stop)
        self.choice = configured(QComboBox(), accessibleName="Sweep", maximumWidth=320)
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.bar = configured(QProgressBar(), textVisible=False, maximumWidth=160, accessibleName="Points solved")
        self.sentence, self.cause = label(bold=True), label(faint=True)
        self.chart, self.view = CurveChart(), ListingView("Points", 340)
        self._body = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part in (self.chart, self.view):
            self._body.addWidget(part)
        self._body.setSizes([300, 190])
        controls = row(self.count, self.vary, self.choice, None, self.bar, self.stop, self.open)
        layout = column(controls, self.sentence, self._body, self.cause, grow=self._body, margin=GAP)
        layout.addStretch(0)
        self.setLayout(layout)
        self.choice.hide()
        self.choice.activated.connect(self._show_sweep)
        self.view.selectionModel().currentRowChanged.connect(self._moved)
        self.view.doubleClicked.connect(self._open)
        self.chart.clicked.connect(self.choose)
        self.chart.opened.connect(self._open)
        studying.progressed.connect(self._follow)
        document.faults_changed.connect(self._show_state)

    @property
    def sweep(self) -> Sweep | None:
        return self._sweeps[self.choice.currentIndex()] if self._sweeps else None

    @property
    def point(self) -> Point | None:
        return next((each for each in self._points.values() if each.value == self._chosen), None)

    def refresh(self) -> None:
        findings, running = self._document.findings, self._studying.running
        self._sweeps = (findings.with_sweep(running) if running else findings).sweeps if findings else ()
        with QSignalBlocker(self.choice):
            self.choice.clear()
            self.choice.addItems([each.title for each in self._sweeps])
            self.choice.setCurrentIndex(len(self._sweeps) - 1)
        self.choice.setVisible(len(self._sweeps) > 1)
        self._show_sweep()

    def show_lane(self) -> None:
        """Points are chosen by themselves."""

    def choose(self, value: Decimal | None) -> None:
        """Select the point with this value, if there is one."""
        values = [self._points[id(each)].value for each in self.view.source.rows]
        if value in values:
            self._chosen = value
            self.view.go_to(values.index(value), 0)
        self._show_state()

    def _follow(self) -> None:
        running = self._studying.running
        self._show_state() if running and running is self.sweep else self.refresh()

    def _show_sweep(self) -> None:
        sweep = self.sweep
        listing = sweep.listing() if sweep else Listing([], [])
        self._points = dict(zip(map(id, listing.rows), sweep.points if sweep else (), strict=True))
        self.view.show_listing(listing)
        self._body.setVisible(bool(sweep))
        self._chosen = None
        result = self._document.result
        self.choose(sweep.value_of(result) if sweep and result else None)

    def _moved(self, index: Index) -> None:
        if index.isValid() and (point := self._points.get(id(self.view.source.rows[index.row()]))):
            self._chosen = point.value
            self._show_state()

    def _show_state(self) -> None:
        document, studying, sweep, point = self._document, self._studying, self.sweep, self.point
        result, running = document.result, studying.running
        self.count.setText("How many depots?" if result and result.problem.depots else "How many sources?")
        self.count.setVisible(bool(result and has_sites_to_count(result.problem)))
        self.count.setEnabled(studying.can_count)
        self.vary.setEnabled(studying.can_vary)
        self.open.setVisible(bool(sweep) and not running)
        self.open.setEnabled(bool(point))
        for part in (self.bar, self.stop):
            part.setVisible(bool(running))
        if running:
            self.bar.setRange(0, len(running.values))
            self.bar.setValue(len(running.points))
        self.sentence.setText(self._progress_text(running) if running else sweep.sentence() if sweep else "")
        self.sentence.setVisible(bool(sweep))
        show_text(self.cause, shortened(point.result.cause, 300) if point else "" if sweep else _INVITATION)
        today = document.baseline if self.isVisible() else None
        is_like = today and result and result.plan and are_comparable(today, result.plan)
        self.chart.show_sweep(sweep, today.total_cost if today and is_like else None, self._chosen)

    def _progress_text(self, running: Sweep) -> str:
        progress = self._studying.progress
        gap = progress and gap_percent(progress.total_cost, progress.lower_bound)
        return f"{running.doing}: solving" + (
            f", {gap_text(gap)} after {progress.seconds:.0f} s…" if progress and gap else "…"
        )

    def _open(self) -> None:
        if (sweep := self.sweep) and (point := self.point) and not self._studying.running:
            self._studying.open_as_scenario(sweep, point)
