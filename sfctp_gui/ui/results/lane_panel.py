"""The selected lane: its staircase, what its load costs, and what can be done about it."""

from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent, QTextBlockFormat, QTextCursor
from PySide6.QtWidgets import QBoxLayout, QFrame, QMenu, QPushButton, QScrollArea, QSizePolicy, QTextEdit, QWidget

from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.lane_facts import planned_text, price_text, priced_period, shipments_in, working
from sfctp_gui.analysis.listings import moves_listing
from sfctp_gui.analysis.obstacles import hindrances, why_impossible
from sfctp_gui.analysis.periods import find_period, overrule_text, prices_in
from sfctp_gui.analysis.scenario import Findings
from sfctp_gui.analysis.what_if import period_asked
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.direction import route_text
from sfctp_gui.ui.charts.staircase_chart import ShownLane, StaircaseChart
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.results.plan_filter import PeriodBar, PlanFilter
from sfctp_gui.ui.widgets.icons import IconButton
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row, widget_of
from sfctp_gui.ui.widgets.listing_view import ListingView

TALLEST_CHART, LEAST_WIDTH, MOVES_WIDTH = 330, 300, 560


class LanePanel(QWidget):
    """Serves both the inputs and the plan: before a solve, it shows the lane's prices alone."""

    def __init__(self, document: Document, solving: SolveFlow, plan_filter: PlanFilter) -> None:
        super().__init__()
        self._document, self._solving, self._filter = document, solving, plan_filter
        self._period: int | None = None
        self.period, self._hint = PeriodBar(plan_filter), ""
        self._is_upright = False
        self._shown: ShownLane | None = None
        self._plan: Plan | None = None
        self.title, self.facts, self.readout = label(bold=True, scale=1.1), label(), label(faint=True)
        self.why_not = button("Why not this lane?", lambda: solving.why_not(plan_filter.period))
        self._overrule = QPushButton("Overrule")
        self._overrule.setMenu(QMenu(self))
        self.chart, self.moves = StaircaseChart(), ListingView("Shipments that would move")
        self.working = configured(QTextEdit(readOnly=True), accessibleName="How the price comes about")
        self.chart.hovered.connect(self._show_price)
        self.close_button = IconButton("x", "Close the lane's panel", lambda: document.select(None))
        self.chart.setMaximumHeight(TALLEST_CHART)
        self.readout.setAlignment(Qt.AlignmentFlag.AlignTop)
        staircase = column(self.chart, self.readout, grow=self.chart)
        staircase.addStretch(0)
        staircase.setSpacing(2)
        priced = widget_of(staircase)
        self._sides = column(priced, self.moves, self.working, grow=priced)
        for part in (self.moves, self.working):
            self._sides.setStretchFactor(part, 1)
        self._words = column(self.facts, row(self.why_not, self._overrule, None))
        heading = row(self.title, self.close_button, grow=self.title)
        self._heading = column(heading, grow=heading)
        self._heading.addWidget(self.period, 0, Qt.AlignmentFlag.AlignLeft)
        # On a low screen it scrolls, where it would otherwise push the window past the edge.
        body = QScrollArea(widgetResizable=True)
        body.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        body.setFrameShape(QFrame.Shape.NoFrame)
        body.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        body.setWidget(widget_of(column(self._words, self._sides, grow=self._sides)))
        for view, least in ((self.chart, 130), (priced, 180), (self.moves, 130), (self.working, 90)):
            # Only so does a layout with wrapped text count the least height, and not the wished one.
            policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            policy.setHeightForWidth(True)
            view.setSizePolicy(policy)
            view.setMinimumHeight(least)
        self.setLayout(column(self._heading, body, grow=body, margin=GAP))
        for signal in (
            document.lane_selected,
            document.faults_changed,
            document.findings_changed,
            solving.runner.busy_changed,
            plan_filter.changed,
        ):
            signal.connect(self.refresh)

    def set_upright(self, is_upright: bool) -> None:
        """For standing beside the tables, or else lying under them."""
        for layout in (self._sides, self._words):
            layout.setDirection(QBoxLayout.Direction.TopToBottom if is_upright else QBoxLayout.Direction.LeftToRight)
        self._heading.setDirection(QBoxLayout.Direction.TopToBottom if is_upright else QBoxLayout.Direction.RightToLeft)
        self._sides.setStretch(0, 2 if is_upright else 1)
        self._words.setStretchFactor(self.facts, int(not is_upright))
        self._is_upright = is_upright
        self._make_room()
        # A longer price must not move the chart that it is read from.
        self.readout.setMinimumHeight((1 + is_upright) * self.fontMetrics().height())

    def _make_room(self) -> None:
        self.setMinimumWidth(MOVES_WIDTH if self._is_upright and not self.moves.isHidden() else LEAST_WIDTH)

    def offer(self, actions: list[QAction]) -> None:
        """Put these commands on the Overrule button and on the chart's menu."""
        self._overrule.menu().addActions(actions)
        self.chart.insertActions(self.chart.actions()[0], actions)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        document, problem = self._document, self._document.problem
        lane = document.selected_lane(document.tables)
        findings = document.findings if document.is_current else None
        self.period.refresh()
        self._plan = findings.result.plan if findings else None
        self._period = find_period(problem, self._filter.period) if problem else None
        if problem and lane:
            self._show_lane(problem, lane, _answer_about(findings, lane, self._period) if findings else None)
            return
        self._show_parts(None)
        self.title.setText(route_text(*document.selected or ()))
        self.facts.setText(
            "Its prices are drawn here once the marked cells are mended."
            if lane
            else "This lane is not in the present inputs."
        )

    def _show_lane(self, problem: Problem, lane: Lane, answer: Difference | None) -> None:
        plan, period = self._plan, self._period
        loads = shipments_in(plan, lane, period) if plan else ()
        # With many order lines, working this out for nobody would be felt at each edit.
        obstacle = why_impossible(problem, lane, period) if not loads and self.isVisible() else ""
        self._show_parts(
            self._to_show(problem, lane, loads),
            has_moves=bool(answer and answer.restricted.plan),
            may_ask=bool(plan and not (loads or answer or obstacle)),
        )
        overrule, during = overrule_text(problem, lane, period), "" if period is None else problem.during(period)
        self.title.setText(problem.lane_name(lane) + (f"   ⚑ {overrule}" if overrule else ""))
        if answer:
            text = answer.sentence(f"Using this lane{during}") + _token_remark(problem, answer, lane, period)
            self._explain(text, problem, lane)
            self.moves.show_listing(moves_listing(answer.comparison))
        elif self._solving.asked_about == lane:
            self.facts.setText("Solving again with this lane in use…")
        elif obstacle or not plan:
            self.facts.setText(obstacle or "Solve to see its load.")
        elif loads:
            self.facts.setText(planned_text(problem, plan, lane, period))
        else:
            self._explain(f"Not used{during or ' in the plan'}.", problem, lane)

    def _explain(self, text: str, problem: Problem, lane: Lane) -> None:
        """Show the text, and under it what stands in the lane's way."""
        reasons = hindrances(problem, self._plan, lane, self._period) if self._plan else ()
        self.facts.setText("\n".join([text, *reasons]))

    def _show_parts(self, shown: ShownLane | None, has_moves: bool = False, may_ask: bool = False) -> None:
        self._shown = shown
        self.chart.show_lane(shown)
        self.moves.setVisible(has_moves)
        self._make_room()
        self.why_not.setVisible(may_ask)
        self.why_not.setEnabled(not self._solving.runner.busy)
        self._overrule.setVisible(shown is not None)
        self.chart.setVisible(shown is not None)
        self.working.setVisible(bool(shown and _has_terms(*shown[:2]) and not has_moves))
        self._show_price(None)

    def _to_show(self, problem: Problem, lane: Lane, loads: tuple[Shipment, ...]) -> ShownLane:
        """Where the prices change over time, those of one period, with the shipments that pay the same."""
        at = priced_period(problem, lane, loads, self._period)
        prices, is_one_of_several = prices_in(problem, lane, at or 0), at is not None and self._period is None
        self._hint = "Point at the chart to price any load."
        if is_one_of_several:
            self._hint = f"These are the prices{problem.during(at or 0)}. Other periods have others."
            loads = tuple(each for each in loads if problem.in_period(each.leaves).tariff(lane) == prices.tariff(lane))
        return prices, lane, loads

    def _show_price(self, load: Decimal | None) -> None:
        hint = self._hint if self._shown else ""
        self.readout.setText(price_text(*self._shown[:2], load) if self._shown and load is not None else hint)
        if self._shown and not self.working.isHidden():
            self.working.setPlainText(
                "\n".join(working(self._shown[0], self._plan, self._shown[1], load, self._period))
            )
            cursor, spaced = self.working.textCursor(), QTextBlockFormat()
            spaced.setBottomMargin(4)
            cursor.select(QTextCursor.SelectionType.Document)
            cursor.mergeBlockFormat(spaced)


def _answer_about(findings: Findings, lane: Lane, period: int | None) -> Difference | None:
    """What using the lane would change, if that was asked for this period."""
    answer = findings.why_not.get(lane)
    return Difference(findings.result, answer) if answer and period_asked(findings.result, answer) == period else None


def _token_remark(problem: Problem, answer: Difference, lane: Lane, period: int | None) -> str:
    """Empty unless the answer puts only one step of one product on the lane."""
    plan = answer.restricted.plan
    if not plan or sum(units for each in shipments_in(plan, lane, period) for _, units in each.units) != problem.step:
        return ""
    how = "set a least load" if problem.products[1:] or plan.periods else "type it into Allocation"
    return f" That is with the smallest load. To price a larger one, {how}."


def _has_terms(problem: Problem, lane: Lane) -> bool:
    """Whether there is more to its price than a rate and a charge."""
    is_plain = lane not in problem.lane_rows and not problem.tables.uses_any(
        "cards surcharge next_break demands history has_deliveries"
    )
    return not is_plain and bool(problem.tariff(lane).offers)
