"""The result's tabs. A tab is filled only when it is looked at."""

from collections.abc import Callable
from typing import Protocol, cast

from PySide6.QtCore import QEvent
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QWidget

from sfctp_gui.analysis.load_list import has_load_list
from sfctp_gui.analysis.looking_ahead import can_look_ahead
from sfctp_gui.analysis.site_kinds import has_sites_to_show
from sfctp_gui.analysis.study.figures import has_sites_to_count
from sfctp_gui.analysis.study.service import shows_service
from sfctp_gui.plans.result import Progress, Result
from sfctp_gui.ui.charts.painting import with_staircases
from sfctp_gui.ui.charts.progress_chart import ProgressChart
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.flows.studying import StudyFlow
from sfctp_gui.ui.results.allocation import AllocationPage
from sfctp_gui.ui.results.changes import ChangesPage
from sfctp_gui.ui.results.gallery import GalleryPage
from sfctp_gui.ui.results.limits import LimitsPage
from sfctp_gui.ui.results.load_list import LoadListPage
from sfctp_gui.ui.results.looking_ahead import LookingAheadPage
from sfctp_gui.ui.results.overview import OverviewPage
from sfctp_gui.ui.results.pages import BreakdownPage, HintsPage, SavingsPage, ShipmentsPage, SuppliesPage, UnmetPage
from sfctp_gui.ui.results.plan_filter import PlanFilter
from sfctp_gui.ui.results.sites import SitesPage
from sfctp_gui.ui.results.stock import StockPage
from sfctp_gui.ui.results.study_pages import InvoicesPage, ServicePage
from sfctp_gui.ui.results.sweeps import SweepsPage
from sfctp_gui.ui.widgets.layouts import column


class Page(Protocol):
    """What the panel needs of each tab."""

    def refresh(self) -> None:
        """Fill it from the document's result, which may be none."""

    def show_lane(self) -> None:
        """Mark the selected lane, without filling the page again."""


def _has_staircases(result: Result) -> bool:
    return bool(result.plan and (not result.shipments or any(with_staircases(result.problem, result.plan))))


class ResultsPanel(QWidget):
    """Shows only the tabs that the result has a use for, or a chart of progress before the first plan."""

    def __init__(self, document: Document, solving: SolveFlow, studying: StudyFlow) -> None:
        super().__init__()
        self._document, self._studying = document, studying
        self.filter = PlanFilter(document, self)
        self.overview = OverviewPage(document, self.filter)
        self.load_list = LoadListPage(document, self.filter)
        self.limits, self.supplies = LimitsPage(document, solving), SuppliesPage(document)
        self.stock, self.looking_ahead = StockPage(document, self.filter), LookingAheadPage(document, solving)
        self.allocation = AllocationPage(document, self.filter)
        self.shipments = ShipmentsPage(document, self.filter)
        self.breakdown = BreakdownPage(document, self.filter)
        self.gallery = GalleryPage(document)
        self.hints = HintsPage(document)
        self.savings = SavingsPage(document)
        self.unmet, self.changes = UnmetPage(document), ChangesPage(document)
        self.sites = SitesPage(document, solving)
        self.sweeps, self.invoices = SweepsPage(document, solving, studying), InvoicesPage(document)
        self.service = ServicePage(document, solving, studying)
        pages = {
            "Overview": self.overview,
            "Changes": self.changes,
            "Invoices": self.invoices,
            "Sweeps": self.sweeps,
            "Service": self.service,
            "Load list": self.load_list,
            "Limits": self.limits,
            "Stock": self.stock,
            "Looking ahead": self.looking_ahead,
            "Supplies": self.supplies,
            "Allocation": self.allocation,
            "Shipments": self.shipments,
            "Sites": self.sites,
            "Cost breakdown": self.breakdown,
            "Staircases": self.gallery,
            "Slab hints": self.hints,
            "Savings": self.savings,
            "Unmet": self.unmet,
        }
        self.runners = [each.runner for each in (self.hints.hints, self.load_list.loads, self.looking_ahead.found)]
        self.runners.append(self.overview.unpacker)
        self._pages = cast(list[Page], list(pages.values()))
        self._filled: set[int] = set()
        self._context: object = None
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setDrawBase(False)
        self.tabs.setAccessibleName("Views of the plan")
        for name, page in pages.items():
            self.tabs.addTab(page, name)
        self.tabs.currentChanged.connect(self._fill)
        self.tabs.currentChanged.connect(self._size_by_current)
        self._size_by_current()
        self.progress = ProgressChart()
        self.progress.restart()
        solving.runner.busy_changed.connect(self.progress.restart)
        solving.runner.progressed.connect(self._progressed)
        studying.began.connect(self._show_sweeps)
        self.setLayout(column(self.tabs, self.progress))
        document.loaded.connect(lambda: self.tabs.setCurrentIndex(0))
        document.findings_changed.connect(self._findings_changed)
        self.filter.changed.connect(self._findings_changed)
        document.faults_changed.connect(self._inputs_changed)
        document.lane_selected.connect(self._fill)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._findings_changed()
        super().changeEvent(event)

    def _size_by_current(self) -> None:
        """The tallest page, even out of sight, would otherwise take the room of the lane's panel."""
        for page in cast(list[QWidget], self._pages):
            height = QSizePolicy.Policy.Preferred if page is self.tabs.currentWidget() else QSizePolicy.Policy.Ignored
            page.setSizePolicy(QSizePolicy.Policy.Preferred, height)

    def _progressed(self, progress: object) -> None:
        if self.tabs.isHidden() and isinstance(progress, Progress):
            self.progress.add(progress)

    def _show_sweeps(self) -> None:
        self._findings_changed(is_sweeping=True)
        self.tabs.setCurrentWidget(self.sweeps)

    def _findings_changed(self, is_sweeping: bool = False) -> None:
        result, findings = self._document.result, self._document.findings
        has_plan = bool(result and result.plan)
        has_sweeps = bool(is_sweeping or self._studying.running or (findings and findings.sweeps))
        self._filled.clear()
        # Where there is no plan, a sweep shows at what value there would be one.
        self.tabs.setVisible(has_plan or has_sweeps)
        self.tabs.tabBar().setVisible(has_plan)
        # Where nothing is kept, what a site can supply is called its stock.
        titles = ("Stock", "Supplies") if result and result.problem.tables.is_timed else ("Stock by period", "Stock")
        for page, title in zip((self.stock, self.supplies), titles, strict=True):
            self.tabs.setTabText(self.tabs.indexOf(page), title)
        anyway: dict[QWidget, bool] = {self.sweeps: has_sweeps, self.hints: not result}
        for page, is_needed in self._optional_pages().items():
            is_shown = anyway.get(page) or (result and is_needed(result))
            self.tabs.setTabVisible(self.tabs.indexOf(page), bool(is_shown))
        if has_sweeps and not has_plan:
            self.tabs.setCurrentWidget(self.sweeps)
        self._offer_changes()
        self._fill()

    def _optional_pages(self) -> dict[QWidget, Callable[[Result], object]]:
        """Each with what a result must have for it to be shown."""
        return {
            self.invoices: lambda result: result.problem.tables.history,
            self.sweeps: lambda result: has_sites_to_count(result.problem),
            self.service: lambda result: result.plan and shows_service(result.problem, result.plan),
            self.hints: lambda result: not result.problem.history,
            self.unmet: lambda result: result.unmet,
            self.sites: lambda result: has_sites_to_show(result.problem),
            self.load_list: lambda result: has_load_list(result.problem),
            self.limits: lambda result: result.limits,
            self.gallery: _has_staircases,
            self.supplies: lambda result: result.problem.tables.supplies,
            self.stock: lambda result: result.problem.tables.is_timed,
            self.looking_ahead: lambda result: can_look_ahead(result.problem),
        }

    def _offer_changes(self) -> None:
        """They are the first thing to see of a plan that was rolled on."""
        result, at = self._document.result, self.tabs.indexOf(self.changes)
        was_offered, is_offered = (
            self.tabs.isTabVisible(at),
            bool(result and result.plan and self._document.result_before),
        )
        self.tabs.setTabVisible(at, is_offered)
        if is_offered and not was_offered:
            self.tabs.setCurrentIndex(at)

    def _inputs_changed(self) -> None:
        """These show the baseline, and one the other scenarios and the overrules."""
        document = self._document
        context = (
            document.baseline,
            document.tables.overrules,
            [each for each in document.entries if each is not document.entry],
        )
        self._filled.discard(self.tabs.indexOf(self.savings))
        if context != self._context:
            self._context = context
            self._filled -= set(map(self.tabs.indexOf, (self.overview, self.service, self.changes)))
            self._offer_changes()
        if self.tabs.currentIndex() not in self._filled:
            self._fill()

    def showEvent(self, event: QShowEvent) -> None:
        self._fill()

    def _fill(self) -> None:
        if not self.isVisible():
            return
        at = self.tabs.currentIndex()
        if at in self._filled:
            self._pages[at].show_lane()
        else:
            self._filled.add(at)
            self._pages[at].refresh()
