"""The plan at a glance: a picture of its flows, how full each site is, and where the money goes."""

from decimal import Decimal

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QPushButton, QSizePolicy, QWidget

from sfctp_gui.analysis.breakdown import where_money_goes
from sfctp_gui.analysis.comparison import are_comparable
from sfctp_gui.analysis.periods import find_period, overruled_in
from sfctp_gui.analysis.picture import backdrop
from sfctp_gui.analysis.picture.flows import Flows, Other, flows_of
from sfctp_gui.analysis.selection import narrowed, selection_text
from sfctp_gui.analysis.site_kinds import has_only_depots
from sfctp_gui.inputs.addresses import spot_of
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, PERIODS
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.site_use import SiteUse
from sfctp_gui.text.numbers import ZERO, count_text, money_text, quantity_text
from sfctp_gui.ui.charts.bar_list import Bar, BarList
from sfctp_gui.ui.charts.picture.diagram import DiagramDrawing
from sfctp_gui.ui.charts.picture.frame import ZOOM_STEP
from sfctp_gui.ui.charts.picture.map import MapDrawing
from sfctp_gui.ui.charts.picture.view import PictureView
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.jobs import Runner
from sfctp_gui.ui.results.plan_filter import FilterBar, PlanFilter
from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.icons import IconButton
from sfctp_gui.ui.widgets.labels import label, show_text
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row, widget_of

# The lane panel is as wide, and takes the bars' place, so that the picture stays still under the pointer.
SIDE_WIDTH = 380
_HINT = "Click a name or a lane for more; right-click a lane to overrule it."


class OverviewPage(QWidget):
    """The first tab. It can show the plan's changes from today or from another scenario instead."""

    def __init__(self, document: Document, plan_filter: PlanFilter) -> None:
        super().__init__()
        self._document, self._filter, self.filter_bar = document, plan_filter, FilterBar(plan_filter)
        self._others: dict[str, Other] = {}
        # It outlasts the time between an edit and the next solve, when there is nothing to compare with.
        self._wanted = ""
        self.unpacker = Runner(self)
        self.picture, self.hint, self.remark = PictureView(), label(_HINT, faint=True, wrap=False), label()
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.hint.installEventFilter(self)
        self.kind = configured(QComboBox(), accessibleName="Kind of picture")
        self.kind.addItems(["Map", "Flow diagram"])
        self.against = configured(QComboBox(), accessibleName="What the picture shows", maximumWidth=300)
        self.against.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.fullness, self.money = BarList("How full each site is"), BarList("Where the money goes")
        self.money.setSelectionMode(BarList.SelectionMode.NoSelection)
        self.money.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._money_title = label(bold=True)
        self.zoom_buttons = [
            IconButton("zoom-in", "Zoom in", lambda: self.picture.zoom(ZOOM_STEP)),
            IconButton("zoom-out", "Zoom out", lambda: self.picture.zoom(1 / ZOOM_STEP)),
            IconButton("scan", "Show all", self.picture.show_all),
        ]
        self.zoom_buttons[-1].setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._controls = controls = row(
            self.kind, self.against, self.filter_bar, self.hint, *self.zoom_buttons, grow=self.hint
        )
        title = self._fullness_title = label(bold=True)
        title.setMinimumHeight(self.zoom_buttons[0].sizeHint().height())
        bars = column(title, self.fullness, self._money_title, self.money, grow=self.fullness)
        bars.addStretch(0)
        self.find_places = QPushButton("Find their places")
        remarks = row(self.remark, self.find_places, grow=self.remark)
        self.side, main = widget_of(bars), column(controls, self.picture, remarks, grow=self.picture)
        self._main = main
        self.picture.installEventFilter(self)
        self.side.setMaximumWidth(SIDE_WIDTH)
        halves = row(main, self.side, grow=self.side, margin=GAP)
        halves.setStretchFactor(main, 2)
        self.setLayout(halves)
        for choice in (self.kind, self.against):
            choice.currentIndexChanged.connect(self._draw)
        self.against.currentTextChanged.connect(self._keep_choice)
        self.picture.lane_chosen.connect(document.select)
        self.picture.focus_changed.connect(self._show_focus)
        self.fullness.selectionModel().selectionChanged.connect(self._focus_on_site)
        document.loaded.connect(self._start_afresh)
        document.loaded.connect(self._prepare_map)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Half a hint is worse than none."""
        if event.type() == QEvent.Type.Resize and watched is self.picture:
            self._place_filter()
        elif event.type() == QEvent.Type.Resize:
            self.hint.setText(_HINT if self.fontMetrics().horizontalAdvance(_HINT) < self.hint.width() else "")
        return False

    def _place_filter(self) -> None:
        """On a line of its own, where it would otherwise be too narrow to read."""
        parts = (self.kind, self.against, self.filter_bar, *self.zoom_buttons)
        needed = sum(each.sizeHint().width() + GAP for each in parts if not each.isHidden())
        is_apart = needed > self.picture.width() and bool(self._filter.periods)
        if is_apart != (self._main.indexOf(self.filter_bar) >= 0):
            (self._controls if is_apart else self._main).removeWidget(self.filter_bar)
            if is_apart:
                self._main.insertWidget(1, self.filter_bar, 0, Qt.AlignmentFlag.AlignLeft)
            else:
                self._controls.insertWidget(2, self.filter_bar)

    def refresh(self) -> None:
        result = self._document.result
        if result and result.plan:
            self._list_others()
        self.filter_bar.refresh()
        self._draw()

    def show_lane(self) -> None:
        overruled = [each[:2] for each in overruled_in(self._document.tables.overrules, self._filter.period)]
        self.picture.show_lanes(self._document.selected, overruled)

    def _keep_choice(self, text: str) -> None:
        self._wanted = text

    def _start_afresh(self) -> None:
        self._wanted = ""
        self.against.setCurrentIndex(0)
        self.picture.show_all()

    def _prepare_map(self) -> None:
        tables = self._document.tables
        if any(spot_of(tables, site) for table in (DEPOTS, DESTINATIONS) for site in tables.sites(table)):
            self.unpacker.start(lambda _: backdrop.unpack(), lambda _: None)

    def _list_others(self) -> None:
        """The baseline names no products or carriers, so it cannot be set against only one of them."""
        document, selection = self._document, self._filter.selection
        baseline = None if any(selection) else document.baseline
        self._others = {"Changes from today": Other("today", document.tables, baseline)} if baseline else {}
        for entry in document.entries:
            scenario = document.scenario(entry)
            if entry is not document.entry and scenario.is_current and scenario.result and scenario.result.plan:
                problem = scenario.result.problem
                if selection.period and find_period(problem, selection.period) is None:
                    continue
                # A period that only one of them has would pass for a saving.
                if not selection.period and problem.tables.positions(PERIODS) != document.tables.positions(PERIODS):
                    continue
                plan = narrowed(problem, scenario.result.plan, selection)
                self._others[f"Changes from scenario {entry.name}"] = Other(f"in {entry.name}", problem.tables, plan)
        with QSignalBlocker(self.against):
            self.against.clear()
            self.against.addItems(["The plan", *self._others])
            self.against.setCurrentIndex(max(self.against.findText(self._wanted), 0))
        self.against.setVisible(bool(self._others))

    def _draw(self) -> None:
        result, shown = self._document.result, self.picture.drawing
        if not (result and result.plan):
            self.picture.show_drawing(None)
            return
        other, currency = self._others.get(self.against.currentText()), result.problem.tables.currency
        plan, selection = self._filter.shown(result.problem, result.plan), self._filter.selection
        flows = flows_of(result.problem, plan, other)
        self._show_bars(plan, currency, flows)
        is_map = flows.has_map and not self.kind.currentIndex()
        self.kind.setVisible(flows.has_map)
        remarks = [selection_text(result.problem, plan, selection)] * any(selection)
        remarks += [_change_text(flows, plan, other, self._document.baseline)] if other else []
        remarks += ["Nothing is shipped."] * (not flows.links) + [flows.unmapped_text] * bool(is_map and flows.unmapped)
        show_text(self.remark, " ".join(remarks))
        self.find_places.setVisible(bool(is_map and flows.unmapped))
        self._place_filter()
        drawing = (MapDrawing if is_map else DiagramDrawing)(flows)
        self.picture.show_drawing(drawing, keep_view=bool(shown and shown.is_map and is_map))
        self.show_lane()

    def _show_bars(self, plan: Plan, currency: str, flows: Flows) -> None:
        """The sites' bars are the picture's key, unless its colours stand for changes."""
        theme, total, is_whole = colours(), plan.total_cost, not any(self._filter.selection)
        are_peers = has_only_depots(flows.problem)
        most = max((site.quantity + site.received for site in plan.sites), default=ZERO)
        self._fullness_title.setText("What each site sends and gets" if are_peers else "How full each site is")
        self.fullness.show_bars(
            [
                Bar(
                    site.name,
                    *(_exchange(site, most) if are_peers else _fullness(site, is_whole)),
                    theme.faint if flows.against or (are_peers and not site.quantity) else theme.site(flows.ink_of(at)),
                )
                for at, site in enumerate(plan.sites)
            ]
        )
        self._money_title.setText(f"Where the money goes ({currency})" if currency else "Where the money goes")
        shares = {
            name: (cost, float(cost / total) if total > 0 else 0) for name, cost in where_money_goes(plan).items()
        }
        self.money.show_bars(
            [
                Bar(name, f"{money_text(cost)}  ·  {share:.0%}", share, theme.faint)
                for name, (cost, share) in shares.items()
            ]
        )

    def _focus_on_site(self) -> None:
        chosen = self.fullness.selectionModel().selectedIndexes()
        self.picture.set_focus(chosen[0].row() if chosen else None)

    def _show_focus(self) -> None:
        focus = self.picture.focus
        with QSignalBlocker(selection := self.fullness.selectionModel()):
            index = self.fullness.model().index(-1 if focus is None else focus, 0)
            selection.setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.fullness.scrollTo(index)
        self.fullness.viewport().update()


def _change_text(flows: Flows, plan: Plan, other: Other, baseline: Plan | None) -> str:
    extra, changed = plan.total_cost - other.plan.total_cost, sum(link.change != "same" for link in flows.links)
    loads = f"The load changes on {count_text(changed, 'lane')}"
    if other.plan is baseline and not are_comparable(other.plan, plan):
        return f"{loads}."
    amount = money_text(abs(extra), flows.problem.tables.currency)
    cost = f"{amount} {'more' if extra > 0 else 'less'} than" if extra else "the same as"
    return f"{loads}, and the cost is {cost} {other.when}."


def _fullness(site: SiteUse, is_whole: bool) -> tuple[str, float | None]:
    if not (site.quantity or is_whole):
        return "none", 0
    if not site.quantity:
        return f"set {site.status}" if site.status else "ships nothing" if site.received else "not used", 0
    if site.capacity is None:
        return quantity_text(site.quantity) + ", no limit" * is_whole, None
    return f"{quantity_text(site.quantity)}  ·  {site.percent_full}%", float(site.quantity / site.capacity)


def _exchange(site: SiteUse, most: Decimal) -> tuple[str, float | None]:
    loads = {"sends": site.quantity, "gets": site.received}
    text = "  ·  ".join(f"{verb} {quantity_text(load)}" for verb, load in loads.items() if load)
    return text or "none", float(sum(loads.values()) / most) if most else 0
