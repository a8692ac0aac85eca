"""The inputs, one page at a time, with supply against demand and the list of bad cells under them."""

from decimal import Decimal
from itertools import product

from PySide6.QtWidgets import QComboBox, QPushButton, QStackedWidget, QWidget

from sfctp_gui.inputs.table_names import (
    BASELINE,
    DEMANDS,
    DEPOTS,
    DESTINATIONS,
    DISTANCES,
    FIXED_COSTS,
    HISTORY,
    LANES,
    LEFT_OUT,
    LIMITS,
    LISTS_BY_PRODUCT,
    LISTS_OF_SITES,
    OVERRULES,
    PLACES,
    PRODUCT_RATES,
    PRODUCTS,
    SETTINGS,
    SLABS,
    SOURCES,
    SUPPLIES,
    UNIT_COSTS,
    ZONES,
    column_at,
    fixed_costs_table,
    is_card,
    is_matrix,
    slab_of,
)
from sfctp_gui.inputs.tables import ALL_SETTINGS
from sfctp_gui.inputs.totals import balance_text
from sfctp_gui.text.numbers import quantity_text
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.blanks import field_at
from sfctp_gui.ui.inputs.cards.page import CardsPage
from sfctp_gui.ui.inputs.cards.reach import ReachLabel
from sfctp_gui.ui.inputs.fault_list import FaultList
from sfctp_gui.ui.inputs.find_bar import FindBar
from sfctp_gui.ui.inputs.limits.page import LimitsPage
from sfctp_gui.ui.inputs.model import InputModel
from sfctp_gui.ui.inputs.places.page import PlacesPage
from sfctp_gui.ui.inputs.settings_form import SettingsForm
from sfctp_gui.ui.inputs.settings_page import SettingsPage
from sfctp_gui.ui.inputs.step_offer import StepOfferBar
from sfctp_gui.ui.inputs.view import InputView
from sfctp_gui.ui.theme import shown
from sfctp_gui.ui.widgets.labels import label
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row, widget_of
from sfctp_gui.ui.widgets.sidebar import Sidebar

CARDS, PLACES_PAGE = "Cards", "Places"
# These settings also stand under the destinations that they are the defaults for.
_DEFAULTS = ("single_source", "days_allowed", "greatest_distance")
_PAGES = {
    "Sites": {SOURCES: "factory", DEPOTS: "warehouse", DESTINATIONS: "store", PLACES_PAGE: "map-pin"},
    "Goods": {PRODUCTS: "package", SUPPLIES: "boxes", DEMANDS: "clipboard-list"},
    "Prices": {
        CARDS: "truck",
        SLABS: "layers",
        UNIT_COSTS: "coins",
        FIXED_COSTS: "receipt",
        LANES: "spline",
        PRODUCT_RATES: "tags",
    },
    "Planning": {
        LIMITS: "gauge",
        OVERRULES: "flag",
        BASELINE: "history",
        HISTORY: "calendar-days",
        LEFT_OUT: "triangle-alert",
        SETTINGS: "settings",
    },
}
# What must hold something for a page to be listed.
_OPTIONAL = {
    DEPOTS: "depots",
    PLACES_PAGE: "places_found has_coordinates",
    PRODUCTS: "products",
    SUPPLIES: "products supplies",
    DEMANDS: "products demands",
    CARDS: "cards zones distances",
    PRODUCT_RATES: "product_rates",
    LIMITS: "limits",
    OVERRULES: "overrules",
    BASELINE: "baseline",
    HISTORY: "history",
    LEFT_OUT: "left_out",
}
_NOT_ABOUT_LANES = (*LISTS_OF_SITES, PLACES_PAGE, PRODUCTS, *LISTS_BY_PRODUCT, LIMITS, HISTORY, LEFT_OUT, SETTINGS)
_HINTS = {
    SOURCES: "Plants and what each can supply. Type in the last row to add one, or paste from Excel.",
    DEPOTS: "Sites that goods may pass through. Each has a row and a column in the tables of prices, after the others.",
    DESTINATIONS: "Customers and what each needs.",
    PRODUCTS: "What you ship. A product's size is what one unit adds to a load, such as its weight.",
    SUPPLIES: "What each plant or depot has, in units of the product. A site supplies only what it has a row for.",
    DEMANDS: "The order lines, in units of the product. Those for the same destination and product add up.",
    PRODUCT_RATES: "Paid for each unit of a product, on top of the lane's price. A lane with no other price carries "
    "only the products that are listed for it.",
    LIMITS: "What every plan must keep to, such as a carrier's trucks from a plant or a contract's minimum.",
    SLABS: "The ranges of load that charges step up by. Leave the last To empty for no limit.",
    UNIT_COSTS: "The rate per unit. An empty cell closes the lane; 0 is a price.",
    FIXED_COSTS: "",
    LANES: "Only for lanes with terms of their own. A row with a rate or charge is one slab, and replaces the lane's "
    "shared prices. A row without adds a minimum charge, trucks or load limits to them.",
    OVERRULES: "Limits that you put on lanes. A greatest load of 0 closes the lane.",
    BASELINE: "What you ship today, to measure the saving against. Type it, or paste it from Excel.",
    HISTORY: "Past shipments. A destination that has any is served from one site, and each is priced by itself.",
    LEFT_OUT: "What your files say that a plan cannot take into account. Remove a row once it no longer holds.",
}
_WITH_SUPPLIES = "Plants. What each has is under Supplies; a Supply here caps the load of all its products together."
_WITH_DEMANDS = "Customers. What each needs is under Demands, and is shown here as a load."
_WITH_HISTORY = "Customers. An empty demand is the sum of its past shipments; another scales their number."
_LISTED = " With so many sites, prices are easier to find under Lanes."
_ALL_LANES = "A row with a rate or charge is one slab of a lane. One with no price here or in Unit costs is closed."
_EXCEPTIONS = "A rate here is the lane's own price, and replaces the cards. An empty cell leaves the lane to them."


class InputsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.sidebar = Sidebar("Inputs", _PAGES)
        self.views = {
            table: InputView(document, InputModel(document, fixed_costs_table(0) if table == FIXED_COSTS else table))
            for table in _HINTS
        }
        self.slab_choice = configured(QComboBox(), accessibleName="Slab")
        self.slab_choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.slab_choice.currentIndexChanged.connect(
            lambda slab: self.views[FIXED_COSTS].source.show_table(fixed_costs_table(max(slab, 0)))
        )
        self._charges_hint = label(faint=True)
        self._hints = {table: label(text, faint=True) for table, text in _HINTS.items() if text}
        self.settings, self.cards, self.reach = SettingsPage(document), CardsPage(document), ReachLabel(document)
        self.defaults, self.charges = SettingsForm(document, _DEFAULTS), SettingsForm(document, ["charges"])
        self.limits = LimitsPage(document, self.views[LIMITS], self._hints[LIMITS])
        self._pages: dict[str, QWidget] = {SETTINGS: self.settings, CARDS: self.cards, LIMITS: self.limits}
        self.places = self._pages[PLACES_PAGE] = PlacesPage(document)
        for table, view in (each for each in self.views.items() if each[0] != LIMITS):
            top = (
                row(self.slab_choice, self._charges_hint, grow=self._charges_hint)
                if table == FIXED_COSTS
                else self._hints[table]
            )
            above = [self.charges] if table == SLABS else []
            below = [self.defaults] if table == DESTINATIONS else []
            self._pages[table] = widget_of(column(top, *above, view, *below, grow=view, margin=GAP))
        self._stack = QStackedWidget()
        for page in self._pages.values():
            self._stack.addWidget(page)
        self.sidebar.chosen.connect(lambda page: self._stack.setCurrentWidget(self._pages[page]))
        self.sidebar.choose(SOURCES)
        self.views |= self.cards.views
        self.find_bar = FindBar(document, self._place)
        self.balance, self.step_offer, self.faults = label(bold=True), StepOfferBar(document), FaultList(document)
        self.add_button = QPushButton("Add")
        remarks = column(self.find_bar, self.balance, self.reach, self.step_offer, self.faults)
        remarks.setContentsMargins(GAP, 0, GAP, GAP)
        pages, choices = column(self._stack, remarks, grow=self._stack), column(self.sidebar, self.add_button)
        pages.setSpacing(0)
        choices.setContentsMargins(GAP, 0, 0, GAP)
        self.setLayout(row(choices, pages, grow=pages))
        self.sidebar.chosen.connect(lambda page: self.faults.stand_back_for(PLACES * (page == PLACES_PAGE)))
        document.tables_changed.connect(self._show_tables)
        document.faults_changed.connect(self._show_notes)
        document.loaded.connect(self._start_afresh)

    @property
    def view(self) -> InputView:
        """The table of the page that is chosen. The settings have none, and give the first."""
        page = self.sidebar.current
        return self.cards.view if page == CARDS else self.views.get(page, self.views[SOURCES])

    @property
    def shows_table(self) -> bool:
        return self.view.isVisible()

    @property
    def is_about_lanes(self) -> bool:
        return self.sidebar.current not in _NOT_ABOUT_LANES

    def reveal(self, table: str, row: int, column: int) -> None:
        if table.startswith(FIXED_COSTS):
            self.slab_choice.setCurrentIndex(slab_of(table))
        if (page := _page_of(table)) == CARDS:
            self.cards.show_table(table)
        self.sidebar.choose(page)
        if table == SETTINGS:
            self.settings.focus_on(list(ALL_SETTINGS)[row])
            return
        if table == PLACES:
            self.places.show_row(row)
            return
        if not self.find_bar.field.hasFocus():
            self.view.setFocus()
        self.view.source.show_column(column)
        if table == DESTINATIONS and (field := field_at(table, column)) in _DEFAULTS:
            self.defaults.keep_in_sight(field)
        self.view.go_to(*self.view.source.in_view(max(row, 0), column))

    def show_in_all_sites(self, *fields: str) -> None:
        for table, field in product(LISTS_OF_SITES, fields):
            self.views[table].source.show_column(column_at(table, field))

    def _place(self) -> tuple[str, int, int]:
        model, index = self.view.source, self.view.currentIndex()
        return model.table, *model.in_table(index.row(), index.column())

    def _start_afresh(self) -> None:
        self.sidebar.choose(SOURCES)
        self._show_tables()

    def _show_tables(self) -> None:
        tables = self._document.tables
        for page, contents in _OPTIONAL.items():
            self.sidebar.show_page(page, tables.uses_any(contents) or (page != CARDS and page == self.sidebar.current))
        self.sidebar.show_page(
            FIXED_COSTS, bool(tables.slabs or not tables.cards) or self.sidebar.current == FIXED_COSTS
        )
        self._hints[SOURCES].setText(_WITH_SUPPLIES if tables.supplies else _HINTS[SOURCES])
        self._hints[DESTINATIONS].setText(
            _WITH_DEMANDS if tables.demands else _WITH_HISTORY if tables.history else _HINTS[DESTINATIONS]
        )
        is_listed = tables.is_vast and bool(tables.lanes)
        self._hints[UNIT_COSTS].setText(_EXCEPTIONS if tables.cards else _HINTS[UNIT_COSTS] + _LISTED * is_listed)
        self._hints[LANES].setText(_ALL_LANES if is_listed and not tables.cards else _HINTS[LANES])
        slabs = [
            f"Slab {at}: " + (f"up to {shown(slab.upper)}" if slab.upper else "no limit")
            for at, slab in enumerate(tables.slabs, 1)
        ]
        if slabs != [self.slab_choice.itemText(at) for at in range(self.slab_choice.count())]:
            current = self.slab_choice.currentIndex()
            self.slab_choice.clear()
            self.slab_choice.addItems(slabs)
            self.slab_choice.setCurrentIndex(min(max(current, 0), len(slabs) - 1))
        self.slab_choice.setVisible(bool(slabs))
        hints = {
            "added": "Paid on top of the lower slabs' charges.",
            "total": "The whole charge for a load in this slab.",
        }
        self._charges_hint.setText(
            hints.get(tables.charges, "The charge for this slab.") if slabs else "Add a slab first, under Slabs."
        )
        self.balance.setText(balance_text(tables))

    def _show_notes(self) -> None:
        tables = self._document.tables
        counts = {page: len(tables.grid(page)) for page in _HINTS if not is_matrix(page)} | {CARDS: len(tables.cards)}
        self.sidebar.set_notes(
            {page: quantity_text(Decimal(count)) for page, count in counts.items() if count},
            {_page_of(table) for table in {fault.table for fault in self._document.faults}},
        )


def _page_of(table: str) -> str:
    if table == PLACES:
        return PLACES_PAGE
    if is_card(table) or table in (ZONES, DISTANCES):
        return CARDS
    return FIXED_COSTS if table.startswith(FIXED_COSTS) else table
