"""The result's listings: shipments, supplies, cost breakdown, slab hints, unmet demand and savings."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QSplitter, QWidget

from sfctp_gui.analysis.breakdown import SHARED_OUT, breakdown, groupings_of
from sfctp_gui.analysis.comparison import compare
from sfctp_gui.analysis.listings import (
    Listing,
    breakdown_listing,
    changes_listing,
    hints_listing,
    shipments_listing,
    unmet_listing,
)
from sfctp_gui.analysis.selection import selection_text
from sfctp_gui.analysis.stock import stock_listing
from sfctp_gui.analysis.summary import saving_sentence
from sfctp_gui.inputs.table_names import BASELINE, DEMANDS, DESTINATIONS
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import money_text
from sfctp_gui.ui.charts.bar_chart import BarChart
from sfctp_gui.ui.charts.painting import MAX_BARS, MAX_BARS_OF_PERIODS
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.results.per_plan import WORKING, PerPlan
from sfctp_gui.ui.results.plan_filter import FilterBar, PeriodBar, PlanFilter
from sfctp_gui.ui.widgets.labels import button, label, show_text
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row, widget_of
from sfctp_gui.ui.widgets.listing_view import ListingView, share_with_chart

LEAST_CHART_WIDTH = 380
# Each lane's tariff is cut into pieces, which for more shipments would hold up the window.
MOST_HINTED_AT_ONCE = 300


class ListingPage(QWidget):
    """A sentence or some controls over a listing. Subclasses give `listing`."""

    # The first rows matter most, so the page opens on them and not on the selected lane.
    is_ranked = True
    has_lanes = True
    if_empty = "Nothing is shipped."

    def __init__(self, document: Document, name: str, *above: QWidget) -> None:
        super().__init__()
        self._document = document
        self.view = ListingView(name)
        if self.has_lanes:
            self.view.lane_chosen.connect(document.select)
        self._nothing = label()
        layout = column(*above, self._nothing, self.view, grow=self.view, margin=GAP)
        layout.addStretch(0)
        self.setLayout(layout)

    def listing(self, problem: Problem, plan: Plan) -> Listing:
        raise NotImplementedError

    def refresh(self) -> None:
        result = self._document.result
        listing = self.listing(result.problem, result.plan) if result and result.plan else Listing([], [])
        self.view.show_listing(listing)
        self.view.setVisible(bool(listing.rows))
        show_text(self._nothing, self.if_empty if listing.columns and not listing.rows else "")
        self.show_lane()
        if self.is_ranked:
            self.view.scrollToTop()

    def show_lane(self) -> None:
        self.view.show_lane(self._document.selected if self.has_lanes else None)


class FilteredPage(ListingPage):
    """A listing under a search field. `by` says what that finds, and the widgets `before` stand at its left."""

    is_ranked = False

    def __init__(self, document: Document, name: str, by: str, *before: QWidget) -> None:
        self.filter = QLineEdit(placeholderText=f"Filter by {by}", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter")
        self.filter.setMaximumWidth(360)
        super().__init__(document, name, widget_of(row(*before, self.filter, None, grow=self.filter)))
        self.filter.textChanged.connect(self.view.source.set_filter)


class SuppliesPage(FilteredPage):
    """How much of each supply the plan uses."""

    has_lanes = False

    def __init__(self, document: Document) -> None:
        super().__init__(document, "Supplies", "site or product")

    def listing(self, problem: Problem, plan: Plan) -> Listing:
        return stock_listing(problem, plan)


class ShipmentsPage(FilteredPage):
    """Every shipment, or those of the chosen period."""

    def __init__(self, document: Document, plan_filter: PlanFilter) -> None:
        self._filter, self.period = plan_filter, PeriodBar(plan_filter)
        super().__init__(document, "Shipments", "source or destination", self.period)

    def listing(self, problem: Problem, plan: Plan) -> Listing:
        self.period.refresh()
        return shipments_listing(problem, plan).in_period(self._filter.period)


class HintsPage(ListingPage):
    """Loads near a slab's break. For a large plan they are worked out on a thread."""

    if_empty = "No load is near a break."

    def __init__(self, document: Document) -> None:
        text = "Loads just over a break, where the last few units trigger a charge; then loads with room to spare."
        super().__init__(document, "Slab hints", label(text, faint=True))
        self.hints = PerPlan(document, hints_listing, self.refresh, MOST_HINTED_AT_ONCE)

    def listing(self, problem: Problem, plan: Plan) -> Listing:
        return self.hints.get(problem, plan) or Listing([], [])

    def refresh(self) -> None:
        super().refresh()
        if self.hints.runner.busy:
            show_text(self._nothing, WORKING)


class UnmetPage(ListingPage):
    """The demand that the plan leaves unmet."""

    has_lanes = False

    def __init__(self, document: Document) -> None:
        self._advice = label(faint=True)
        super().__init__(document, "Unmet demand", self._advice)

    def listing(self, problem: Problem, plan: Plan) -> Listing:
        table = DEMANDS if problem.tables.demands else DESTINATIONS
        self._advice.setText(f"Who goes short. To change who does, give each a shortage cost under {table}.")
        return unmet_listing(problem, plan)


class SavingsPage(ListingPage):
    """The lanes that differ from the baseline, or an invitation to give one."""

    import_asked = Signal()
    if_empty = "The plan ships what you ship today."

    def __init__(self, document: Document) -> None:
        self.sentence, self._breaches = label(bold=True), label()
        self._scope = label("The table and its total have only what changes.", faint=True)
        importing = button("Import the baseline…", lambda: self.import_asked.emit())
        self._invite = widget_of(
            row(importing, button("Type or paste it", lambda: document.reveal.emit(BASELINE, 0, 0)), None)
        )
        super().__init__(document, "Savings", self.sentence, self._breaches, self._scope, self._invite)

    def listing(self, problem: Problem, plan: Plan) -> Listing:
        baseline = self._document.baseline
        has_today = self._document.tables.uses_any("baseline history")
        self._invite.setVisible(
            not has_today or (not (baseline or self._document.tables.baseline) and self._document.is_current)
        )
        savings = compare(baseline, plan) if baseline else None
        # A sentence that gives a saving has the first.
        breaches = savings.before.breaches[savings.is_comparable :] if savings else ()
        self._scope.setVisible(bool(baseline))
        show_text(
            self._breaches,
            "\n".join(breaches[:3]) + (f"\n… and {len(breaches) - 3} more." if len(breaches) > 3 else ""),
        )
        if savings is None:
            waiting = "Mend any marked cells and solve again to see the saving."
            self.sentence.setText(
                waiting
                if self._invite.isHidden()
                else "What does the plan save? Give the baseline, which is what you ship today."
            )
            return Listing([], [])
        self.sentence.setText(saving_sentence(savings, problem.tables.currency))
        return changes_listing(savings, "today", "planned", as_saving=True)


class BreakdownPage(QWidget):
    """The cost as a chart and a table, grouped as the planner chooses."""

    def __init__(self, document: Document, plan_filter: PlanFilter) -> None:
        super().__init__()
        self._document, self._filter = document, plan_filter
        self.filter_bar, self._remark = FilterBar(plan_filter), label(faint=True)
        self.by = configured(QComboBox(), accessibleName="Group by")
        self.by.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._is_chosen = False
        self.by.currentIndexChanged.connect(self._choose)
        self._split, self.chart, self.view = label(), BarChart("Cost breakdown"), ListingView("Cost breakdown")
        self._sides = sides = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        above_space = column(self.chart, grow=self.chart)
        above_space.addStretch(0)
        sides.addWidget(widget_of(above_space))
        sides.addWidget(self.view)
        sides.setSizes([400, 620])
        controls = row(self.by, self.filter_bar, self._split, grow=self._split)
        self.setLayout(column(controls, self._remark, sides, grow=sides, margin=GAP))

    def _choose(self) -> None:
        self._is_chosen = True
        self.refresh()

    def refresh(self) -> None:
        if (result := self._document.result) and (plan := result.plan):
            groupings = groupings_of(plan)
            if [f"By {each}" for each in groupings] != [self.by.itemText(at) for at in range(self.by.count())]:
                with QSignalBlocker(self.by):
                    chosen = self.by.currentText() if self._is_chosen else ""
                    self.by.clear()
                    self.by.addItems([f"By {each}" for each in groupings])
                    self.by.setCurrentIndex(max(self.by.findText(chosen), 0))
            by, plan = groupings[self.by.currentIndex()], self._filter.shown(result.problem, plan)
            self.filter_bar.refresh()
            remark = selection_text(result.problem, plan, self._filter.selection)
            show_text(self._remark, remark or SHARED_OUT * (by == "product"))
            share = f" ({100 * plan.fixed_cost / plan.freight_cost:.0f}% of freight)" if plan.freight_cost else ""
            sites = f"  ·  sites {money_text(plan.site_cost)}" if plan.site_cost else ""
            sites += " (only by stage)" if sites and by != "stage" and not result.problem.tables.is_timed else ""
            sites += f"  ·  holding {money_text(plan.holding_cost)}" if plan.holding_cost else ""
            self._split.setText(
                f"Variable {money_text(plan.variable_cost)}  ·  fixed {money_text(plan.fixed_cost)}{share}{sites}"
            )
            most = MAX_BARS_OF_PERIODS if by == "period" else MAX_BARS
            self.chart.show_shares(breakdown(plan, by), result.problem.tables.currency, most)
            self.view.show_listing(breakdown_listing(plan, by))
            self._share_out()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_out()

    def _share_out(self) -> None:
        """Periods and stock add columns, and the last is the total."""
        if (result := self._document.result) and result.problem.tables.is_timed:
            share_with_chart(self._sides, self.view, self.width() - 3 * GAP, LEAST_CHART_WIDTH)
        else:
            self._sides.setOrientation(Qt.Orientation.Horizontal)

    def show_lane(self) -> None:
        """The breakdown has no lanes."""
