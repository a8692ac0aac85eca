"""Each site's stock, arrivals and departures over the periods, as a chart and a table."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

from sfctp_gui.analysis.ledger import Ledger, course_of, ledger_of
from sfctp_gui.analysis.ledger_listings import course_listing, site_labels
from sfctp_gui.analysis.listings import Listing
from sfctp_gui.analysis.periods import find_period
from sfctp_gui.analysis.selection import products_to_choose
from sfctp_gui.plans.plan import Plan
from sfctp_gui.ui.charts.course_chart import CourseChart
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.results.plan_filter import NameChoice, PlanFilter, Stepper
from sfctp_gui.ui.widgets.labels import label
from sfctp_gui.ui.widgets.layouts import GAP, column, row
from sfctp_gui.ui.widgets.listing_view import ListingView, share_with_chart

# With less beside the table, the chart goes above it.
LEAST_CHART_WIDTH = 480


class StockPage(QWidget):
    """Shows all sites together, or steps through them one by one."""

    def __init__(self, document: Document, plan_filter: PlanFilter) -> None:
        super().__init__()
        self._document, self._filter = document, plan_filter
        self._plan: Plan | None = None
        self._ledger: Ledger = {}
        self._sites: dict[str, int] = {}
        self.site, self.product, self.remark = Stepper("site"), NameChoice("product"), label(faint=True)
        self.chart, self.view = CourseChart(), ListingView("Stock by period")
        self._sides = QSplitter(childrenCollapsible=False, handleWidth=GAP)
        for part in (self.chart, self.view):
            self._sides.addWidget(part)
        controls = row(self.site, self.product, self.remark, grow=self.remark)
        self.setLayout(column(controls, self._sides, grow=self._sides, margin=GAP))
        self.site.chosen.connect(self._show)
        self.product.activated.connect(self._choose_product)
        document.loaded.connect(self._start_afresh)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_out()

    def _share_out(self) -> None:
        """Not at each step through the sites, so that the chart keeps still."""
        share_with_chart(self._sides, self.view, self.width() - 3 * GAP, LEAST_CHART_WIDTH)

    def refresh(self) -> None:
        result = self._document.result
        if result and result.plan:
            if result.plan is not self._plan:
                self._plan, self._ledger = result.plan, ledger_of(result.problem, result.plan)
                self._sites = site_labels(result.problem, self._ledger)
            self.site.offer(list(self._sites), self.site.choice.name)
            self.product.offer(products_to_choose(result.problem), self._filter.selection.product)
        self._show()
        self._share_out()

    def show_lane(self) -> None:
        """Sites are chosen by themselves."""

    def _start_afresh(self) -> None:
        self.site.choice.setCurrentIndex(0)
        if self.isVisible():
            self.refresh()

    def _choose_product(self) -> None:
        self._filter.choose(self._filter.selection._replace(product=self.product.name))

    def _show(self) -> None:
        if not ((result := self._document.result) and result.plan):
            self.chart.show_course(None)
            self.view.show_listing(Listing([], []))
            return
        problem, site, name = result.problem, self._sites.get(self.site.choice.name), self.product.name
        product = problem.products.index(name) if name else None
        course = course_of(problem, self._ledger, site, product)
        self.chart.show_course(course, find_period(problem, self._filter.period))
        self.view.show_listing(course_listing(problem, course))
        unit = f"In units of {name}." if name else "All products, as load." if problem.products else ""
        keeps = any(site in (None, own) and product in (None, kept) for own, kept in problem.keeping.kept)
        lacks = "It has no row in Stock, so it keeps nothing." * (site is not None and not keeps)
        self.remark.setText(f"{unit} {lacks}".strip())
