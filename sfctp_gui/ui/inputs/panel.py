"""The inputs, one page at a time, with supply against demand and the list of bad cells under them."""

from decimal import Decimal
from itertools import product

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QPushButton, QStackedWidget, QTabBar, QWidget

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
    LISTS_OF_STOCK,
    ON_THE_WAY,
    OVERRULES,
    PERIODS,
    PLACES,
    PRODUCT_RATES,
    PRODUCTS,
    SETTINGS,
    SLABS,
    SOURCES,
    STOCK,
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
from sfctp_gui.ui.inputs.hints import HINTS, hints_for
from sfctp_gui.ui.inputs.limits.page import LimitsPage
from sfctp_gui.ui.inputs.model import InputModel
from sfctp_gui.ui.inputs.places.page import PlacesPage
from sfctp_gui.ui.inputs.settings_form import SettingsForm
from sfctp_gui.ui.inputs.settings_page import SettingsPage
from sfctp_gui.ui.inputs.step_offer import StepOfferBar
from sfctp_gui.ui.inputs.view import InputView
from sfctp_gui.ui.theme import shown
from sfctp_gui.ui.widgets.labels import label, menu_text
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row, widget_of
from sfctp_gui.ui.widgets.sidebar import Sidebar

CARDS, PLACES_PAGE = "Cards", "Places"
# These settings also stand under the destinations that they are the defaults for.
_DEFAULTS = ("single_source", "days_allowed", "greatest_distance")
_PAGES = {
    "Sites": {SOURCES: "factory", DEPOTS: "warehouse", DESTINATIONS: "store", PLACES_PAGE: "map-pin"},
    "Goods": {
        PRODUCTS: "package",
        PERIODS: "calendar-range",
        SUPPLIES: "boxes",
        DEMANDS: "clipboard-list",
        STOCK: "archive",
        ON_THE_WAY: "ship",
    },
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
    PERIODS: "is_timed",
    SUPPLIES: "products supplies has_periods",
    DEMANDS: "products demands has_periods",
    STOCK: "stock has_periods",
    ON_THE_WAY: "on_the_way",
    CARDS: "cards zones distances",
    LANES: "lanes is_vast",
    PRODUCT_RATES: "product_rates",
    LIMITS: "limits",
    OVERRULES: "overrules",
    BASELINE: "baseline",
    HISTORY: "history",
    LEFT_OUT: "left_out",
}
_NOT_ABOUT_LANES = (
    *LISTS_OF_SITES,
    PLACES_PAGE,
    PRODUCTS,
    PERIODS,
    *LISTS_BY_PRODUCT,
    *LISTS_OF_STOCK,
    LIMITS,
    HISTORY,
    LEFT_OUT,
    SETTINGS,
)


class InputsPanel(QWidget):
    """A sidebar of the pages that the problem uses, beside the chosen one. `views` has each table's grid."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.sidebar = Sidebar("Inputs", _PAGES)
        self.views = {
            table: InputView(document, InputModel(document, fixed_costs_table(0) if table == FIXED_COSTS else table))
            for table in HINTS
        }
        self.slab_choice = configured(QTabBar(), accessibleName="Slab", drawBase=False, expanding=False)
        self.slab_choice.currentChanged.connect(
            lambda slab: self.views[FIXED_COSTS].source.show_table(fixed_costs_table(max(slab, 0)))
        )
        # The click is told of before the tab changes.
        self.slab_choice.tabBarClicked.connect(lambda: QTimer.singleShot(0, self, self._enter_page))
        self._charges_hint = label(faint=True)
        self._hints = {table: label(text, faint=True) for table, text in HINTS.items() if text}
        self.settings, self.cards, self.reach = SettingsPage(document), CardsPage(document), ReachLabel(document)
        self.defaults, self.charges = (
            SettingsForm(document, _DEFAULTS),
            SettingsForm(document, ["charges"], always=True),
        )
        self.period_days = SettingsForm(document, ["period_days"])
        self.keepers_button = QPushButton("Let sites keep stock…")
        self._keepers = widget_of(row(self.keepers_button, None))
        self.limits = LimitsPage(document, self.views[LIMITS], self._hints[LIMITS])
        self._pages: dict[str, QWidget] = {SETTINGS: self.settings, CARDS: self.cards, LIMITS: self.limits}
        self.places = self._pages[PLACES_PAGE] = PlacesPage(document)
        over = {FIXED_COSTS: self.slab_choice, PERIODS: self.period_days, STOCK: self._keepers}
        for table, view in (each for each in self.views.items() if each[0] != LIMITS):
            top = column(self._charges_hint, self.charges) if table == FIXED_COSTS else self._hints[table]
            above = [over[table]] if table in over else []
            below = [self.defaults] if table == DESTINATIONS else []
            self._pages[table] = widget_of(column(top, *above, view, *below, grow=view, margin=GAP))
        self._stack = QStackedWidget()
        for page in self._pages.values():
            self._stack.addWidget(page)
        self.sidebar.chosen.connect(lambda page: self._stack.setCurrentWidget(self._pages[page]))
        self.sidebar.taken.connect(self._enter_page)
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
        """Whether the selected lane's panel belongs beside the chosen page."""
        return self.sidebar.current not in _NOT_ABOUT_LANES

    def reveal(self, table: str, row: int, column: int) -> None:
        """Turn to a table's cell and give it the keyboard, even if its page or column was hidden."""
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
        """Bring these columns into sight in Sources, Depots and Destinations."""
        for table, field in product(LISTS_OF_SITES, fields):
            self.views[table].source.show_column(column_at(table, field))

    def _enter_page(self) -> None:
        """So that typing can begin at once. An empty matrix starts at the top, whatever lane is selected."""
        if self.shows_table:
            if not self.view.currentIndex().isValid():
                self.view.go_to(0, 0)
            self.view.setFocus()
            if self.view.source.is_unfilled:
                self.view.go_to(0, 0)

    def _place(self) -> tuple[str, int, int]:
        model, index = self.view.source, self.view.currentIndex()
        return model.table, *model.in_table(index.row(), index.column())

    def _start_afresh(self) -> None:
        tables = self._document.tables
        self.sidebar.choose(DEPOTS if tables.depots and not tables.sources else SOURCES)
        self._show_tables()

    def _show_tables(self) -> None:
        tables = self._document.tables
        for page, contents in _OPTIONAL.items():
            self.sidebar.show_page(page, tables.uses_any(contents) or (page != CARDS and page == self.sidebar.current))
        self.sidebar.show_page(
            FIXED_COSTS, bool(tables.slabs or not tables.cards) or self.sidebar.current == FIXED_COSTS
        )
        self._keepers.setVisible(tables.has_periods)
        hints = hints_for(tables)
        for page, hint in self._hints.items():
            hint.setText(hints[page])
        slabs = [
            f"Slab {at}: " + (f"up to {shown(slab.upper)}" if slab.upper else "no limit")
            for at, slab in enumerate(tables.slabs, 1)
        ]
        for _ in range(len(slabs), self.slab_choice.count()):
            self.slab_choice.removeTab(len(slabs))
        for at, text in enumerate(map(menu_text, slabs)):
            self.slab_choice.setTabText(at, text) if at < self.slab_choice.count() else self.slab_choice.addTab(text)
        for part in (self.slab_choice, self.charges):
            part.setVisible(bool(slabs))
        hints = {
            "added": "What each lane charges for a load in the slab, on top of the lower slabs' charges.",
            "total": "The whole of what each lane charges for a load in the slab.",
        }
        self._charges_hint.setText(
            hints.get(tables.charges, "What each lane charges for a load in the slab. Each slab has its own tab.")
            if slabs
            else "Add a slab first, under Slabs."
        )
        self.balance.setText(balance_text(tables))

    def _show_notes(self) -> None:
        tables = self._document.tables
        counts = {page: len(tables.grid(page)) for page in HINTS if not is_matrix(page)} | {CARDS: len(tables.cards)}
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
