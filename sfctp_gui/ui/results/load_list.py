"""The shipments by source and carrier, and the order lines on each."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLineEdit, QSplitter, QWidget

from sfctp_gui.analysis.addresses import addresses
from sfctp_gui.analysis.listings import Listing
from sfctp_gui.analysis.load_list import Load, LoadList, OrderLine, list_loads
from sfctp_gui.analysis.load_listings import chosen_loads, lines_listing, loads_listing, loads_text, on_board
from sfctp_gui.analysis.selection import carriers_to_choose
from sfctp_gui.analysis.site_kinds import has_only_depots
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.problem import Problem
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.results.per_plan import MOST_TRACED_AT_ONCE, WORKING, PerPlan
from sfctp_gui.ui.results.plan_filter import NameChoice, PeriodBar, PlanFilter
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row, widget_of
from sfctp_gui.ui.widgets.listing_view import ListingView

# With less, the lines go under the shipments.
WIDTH_FOR_BOTH = 1150
_LAST = {"Note": 1, "Description": 2}


class LoadListPage(QWidget):
    """The Load list tab. `export_asked` gives the chosen source, carrier and period."""

    export_asked = Signal(str, str, str)

    def __init__(self, document: Document, plan_filter: PlanFilter) -> None:
        super().__init__()
        self._document, self._filter, self.period = document, plan_filter, PeriodBar(plan_filter)
        self.loads = PerPlan(document, list_loads, self.refresh, MOST_TRACED_AT_ONCE)
        self._listed: list[OrderLine] = []
        self.source, self.carrier = NameChoice("source"), NameChoice("carrier")
        self.search = QLineEdit(placeholderText="Find an order, ship-to or product", clearButtonEnabled=True)
        configured(self.search, accessibleName="Find in the load list", maximumWidth=300)
        self.export = button("Export load list…", lambda: self.export_asked.emit(*self._chosen))
        self.shipments, self.lines = ListingView("Shipments by source and carrier"), ListingView("Order lines")
        self._totals, self._lines_title = label(bold=True), label(bold=True)
        self._lines_side = widget_of(column(self._lines_title, self.lines, grow=self.lines))
        self._sides = QSplitter(childrenCollapsible=False, handleWidth=GAP)
        self._sides.addWidget(widget_of(column(self._totals, self.shipments, grow=self.shipments)))
        self._sides.addWidget(self._lines_side)
        controls = row(self.period, self.source, self.carrier, self.search, None, self.export, grow=self.search)
        self.setLayout(column(controls, self._sides, grow=self._sides, margin=GAP))
        for signal in (self.source.activated, self.carrier.activated, self.search.textChanged):
            signal.connect(self._follow_choice)
        self.shipments.selectionModel().selectionChanged.connect(self._show_lines)
        document.loaded.connect(self._start_afresh)

    @property
    def _chosen(self) -> tuple[str, str, str]:
        return self.source.name, self.carrier.name, self._filter.period

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide = self.width() >= WIDTH_FOR_BOTH
        self._sides.setOrientation(Qt.Orientation.Horizontal if is_wide else Qt.Orientation.Vertical)
        self._share_out()

    def _share_out(self) -> None:
        """The shipments get the room for their last column, which is the price."""
        width = self.width() - 3 * GAP
        left = min(max(self.shipments.needed_width, width // 2), 2 * width // 3)
        self._sides.setSizes([left, width - left] if self.width() >= WIDTH_FOR_BOTH else [1000, 1000])

    def refresh(self) -> None:
        result = self._document.result
        if result and result.plan:
            self.period.refresh()
            sources = list(dict.fromkeys(each.source for each in result.shipments))
            self.source.offer(sources if sources[1:] else [], self.source.name)
            self.carrier.offer(carriers_to_choose(result.plan), self.carrier.name)
            self._lines_side.setVisible(bool(result.problem.tables.demands))
        self._show_loads()
        self._share_out()

    def show_lane(self) -> None:
        """Shipments are chosen by themselves."""

    def _start_afresh(self) -> None:
        for choice in (self.source, self.carrier):
            choice.setCurrentIndex(0)
        self.search.clear()
        self._follow_choice()

    def _follow_choice(self) -> None:
        if self.isVisible():
            self._show_loads()

    def _show_loads(self) -> None:
        result = self._document.result
        if not (result and result.plan):
            return
        problem, everything = result.problem, self.loads.get(result.problem, result.plan)
        loads, self._listed = self._chosen_from(problem, everything) if everything else ([], [])
        self._totals.setText(loads_text(problem, loads) if everything else WORKING)
        self.shipments.show_listing(loads_listing(problem, loads) if loads else Listing([], []))
        self._show_lines()

    def _chosen_from(self, problem: Problem, everything: LoadList) -> tuple[list[Load], list[OrderLine]]:
        """The shipments and the lines that the lists and the search field leave."""
        source, carrier, period = self._chosen
        loads = chosen_loads(everything, source, carrier, period)
        lines = [line for load in loads for line in on_board(problem, load)]
        others = () if source or carrier else everything.lines
        lines += [each for each in others if each.shipment <= 0 and period in ("", each.period)]
        if not (words := self.search.text().casefold().split()):
            return loads, lines
        known = addresses(problem.tables.order_sheet)
        texts = ((each, each.order, each.destination, known.get(name_key(each.destination), "")) for each in lines)
        lines = [each for each, *own in texts if _has(words, *own, each.product, each.description)]
        found = {line.shipment for line in lines}
        return [each for each in loads if each.number in found or _has(words, each.shipment.destination)], lines

    def _show_lines(self) -> None:
        if not (result := self._document.result):
            return
        model, chosen = self.shipments.source, self.shipments.selectionModel().selectedRows()
        numbers = {model.rows[each.row()][0] for each in chosen if each.row() < model.body}
        lines = [line for line in self._listed if not numbers or line.shipment in numbers]
        which = f"shipment {next(iter(numbers))}" if len(numbers) == 1 else "the selected shipments"
        noun = "Demands" if has_only_depots(result.problem) else "Order lines"
        self._lines_title.setText(f"{noun} on {which}" if numbers else noun)
        listing = lines_listing(result.problem, lines) if lines else Listing([], [])
        # The shipment beside it says where a line goes, and words may better be out of sight than figures.
        listing = listing.without("Ship to") if all(line.shipment > 0 for line in lines) else listing
        places = sorted(range(len(listing.columns)), key=lambda at: _LAST.get(listing.columns[at].title, 0))
        self.lines.show_listing(listing.only(places))


def _has(words: list[str], *texts: str) -> bool:
    return all(any(word in text.casefold() for text in texts) for word in words)
