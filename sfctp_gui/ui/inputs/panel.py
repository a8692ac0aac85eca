"""The input tabs, with supply against demand and the list of bad cells under them."""

import re
from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QListWidget, QTabWidget, QWidget

from sfctp_gui.inputs.rows import CLOSED
from sfctp_gui.inputs.tables import (
    ALL_SETTINGS,
    BASELINE,
    DEPOTS,
    DESTINATIONS,
    DISTANCES,
    FIXED_COSTS,
    LANES,
    OVERRULES,
    SETTINGS,
    SLABS,
    SOURCES,
    UNIT_COSTS,
    ZONES,
    card_of,
    column_at,
    fixed_costs_table,
    is_card,
    slab_of,
)
from sfctp_gui.text.numbers import ZERO, count_text, is_number, quantity_text
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.cards.page import CardsPage
from sfctp_gui.ui.inputs.cards.reach import ReachLabel
from sfctp_gui.ui.inputs.find_bar import FindBar
from sfctp_gui.ui.inputs.model import InputModel
from sfctp_gui.ui.inputs.settings_form import SettingsForm
from sfctp_gui.ui.inputs.step_offer import StepOfferBar
from sfctp_gui.ui.inputs.view import InputView
from sfctp_gui.ui.theme import shown
from sfctp_gui.ui.widgets.labels import label, show_text, tooltip
from sfctp_gui.ui.widgets.layouts import column, configured, row, widget_of

MAX_FAULTS_LISTED = 300
CARDS = "Cards"
# This setting stands under the destinations that it is the default for.
SINGLE_SOURCE = "single_source"
# The window leads to the setting itself.
_SET_IN_SETTINGS = re.compile(r" Set [\w ]+ in Settings\.$")
_HINTS = {
    SOURCES: "Plants and what each can supply. Type in the last row to add one, or paste from Excel.",
    DEPOTS: "Sites that goods may pass through. Each has a row and a column in the tables of prices, after the others.",
    DESTINATIONS: "Customers and what each needs.",
    SLABS: "The ranges of load that charges step up by. Leave the last To empty for no limit.",
    UNIT_COSTS: "The rate per unit. An empty cell closes the lane; 0 is a price.",
    FIXED_COSTS: "",
    LANES: "Only for lanes with terms of their own. A row with a rate or charge is one slab, and replaces the lane's "
    "shared prices. A row without adds a minimum charge, trucks or load limits to them.",
    OVERRULES: "Limits that you put on lanes. A greatest load of 0 closes the lane.",
    BASELINE: "What you ship today, to measure the saving against. Type it, or paste it from Excel.",
}
_EXCEPTIONS = "A rate here is the lane's own price, and replaces the cards. An empty cell leaves the lane to them."


class InputsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        # Without scroll buttons the pane widens when a tab appears, so none is ever out of sight.
        self.tabs = QTabWidget(documentMode=True, usesScrollButtons=False)
        self.views = {
            table: InputView(document, InputModel(document, fixed_costs_table(0) if table == FIXED_COSTS else table))
            for table in _HINTS
        }
        self.slab_choice = configured(QComboBox(), accessibleName="Slab")
        self.slab_choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.slab_choice.currentIndexChanged.connect(
            lambda slab: self.views[FIXED_COSTS].source.show_table(fixed_costs_table(max(slab, 0)))
        )
        self._charges_hint = label()
        self._hints = {table: label(text) for table, text in _HINTS.items() if text}
        self.settings = SettingsForm(document, [name for name in ALL_SETTINGS if name != SINGLE_SOURCE])
        self.single_source = SettingsForm(document, [SINGLE_SOURCE])
        for table, view in self.views.items():
            top = (
                row(self.slab_choice, self._charges_hint, grow=self._charges_hint)
                if table == FIXED_COSTS
                else self._hints[table]
            )
            below = {SLABS: [self.settings], DESTINATIONS: [self.single_source]}.get(table, [])
            page = column(top, view, *below, grow=view, margin=4)
            self.tabs.addTab(widget_of(page), table)
        self.cards, self.reach = CardsPage(document), ReachLabel(document)
        self.tabs.insertTab(list(_HINTS).index(SLABS), self.cards, CARDS)
        self._tab_names = [self.tabs.tabText(at) for at in range(self.tabs.count())]
        self.views |= self.cards.views
        self.find_bar = FindBar(document, self._place)
        self.balance, self._fault_count = label(bold=True), label(bold=True)
        self.step_offer = StepOfferBar(document)
        self.fault_list = configured(QListWidget(), maximumHeight=104, wordWrap=True, accessibleName="Bad cells")
        self.fault_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.fault_list.itemClicked.connect(self._go_to_fault)
        self.fault_list.itemActivated.connect(self._go_to_fault)
        remarks = column(
            self.find_bar, self.balance, self.reach, self.step_offer, self._fault_count, self.fault_list, margin=4
        )
        self.setLayout(column(self.tabs, remarks, grow=self.tabs))
        document.tables_changed.connect(self._show_tables)
        document.faults_changed.connect(self._show_faults)
        document.loaded.connect(self._start_afresh)
        document.reveal.connect(self.reveal)

    @property
    def view(self) -> InputView:
        tab = self._tab_names[self.tabs.currentIndex()]
        return self.cards.view if tab == CARDS else self.views[tab]

    def reveal(self, table: str, row: int, column: int) -> None:
        if table == SETTINGS and list(ALL_SETTINGS)[row] == SINGLE_SOURCE:
            table, row, column = DESTINATIONS, 0, column_at(DESTINATIONS, SINGLE_SOURCE)
        if table.startswith(FIXED_COSTS):
            self.slab_choice.setCurrentIndex(slab_of(table))
        tab = FIXED_COSTS if table.startswith(FIXED_COSTS) else SLABS if table == SETTINGS else table
        if is_card(table) or table in (ZONES, DISTANCES):
            tab = CARDS
            self.cards.show_table(table)
        at = self._tab_names.index(tab)
        self.tabs.setTabVisible(at, True)
        self.tabs.setCurrentIndex(at)
        if table == SETTINGS:
            self.settings.focus_on(list(ALL_SETTINGS)[row])
            return
        if not self.find_bar.field.hasFocus():
            self.view.setFocus()
        self.view.source.show_column(column)
        if table == DESTINATIONS and column == column_at(DESTINATIONS, SINGLE_SOURCE):
            self.single_source.keep_in_sight(SINGLE_SOURCE)
        self.view.go_to(*self.view.source.in_view(max(row, 0), column))

    def _place(self) -> tuple[str, int, int]:
        model, index = self.view.source, self.view.currentIndex()
        return model.table, *model.in_table(index.row(), index.column())

    def _start_afresh(self) -> None:
        self.tabs.setCurrentIndex(0)
        self._show_tables()

    def _show_tables(self) -> None:
        tables = self._document.tables
        optional = {DEPOTS: "depots", OVERRULES: "overrules", BASELINE: "baseline", CARDS: "cards zones distances"}
        for tab, contents in optional.items():
            at = self._tab_names.index(tab)
            self.tabs.setTabVisible(at, tables.uses_any(contents) or (tab != CARDS and at == self.tabs.currentIndex()))
        at = self._tab_names.index(FIXED_COSTS)
        self.tabs.setTabVisible(at, bool(tables.slabs or not tables.cards) or at == self.tabs.currentIndex())
        self._hints[UNIT_COSTS].setText(_EXCEPTIONS if tables.cards else _HINTS[UNIT_COSTS])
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
            hints.get(tables.charges, "The charge for this slab.") if slabs else "Add a slab first, on the Slabs tab."
        )
        supply, demand = (
            sum((Decimal(row.amount) for row in grid if is_number(row.amount)), ZERO)
            for grid in ([row for row in tables.sources if row.status != CLOSED], tables.destinations)
        )
        verdict = "spare" if supply >= demand else "short by"
        self.balance.setText(
            f"Supply {quantity_text(supply)}  ·  demand {quantity_text(demand)}  ·  {verdict} "
            f"{quantity_text(abs(supply - demand))} {tables.unit}"
        )

    def _show_faults(self) -> None:
        faults = self._document.faults
        self.fault_list.clear()
        for at, fault in enumerate(faults[:MAX_FAULTS_LISTED]):
            text = f"{self._where(*fault[:3])}: {_SET_IN_SETTINGS.sub('', fault.cause)}"
            self.fault_list.addItem(text)
            self.fault_list.item(at).setToolTip(tooltip(text))
        self.fault_list.setVisible(bool(faults))
        show_text(self._fault_count, f"{count_text(len(faults), 'thing')} to mend before solving:" if faults else "")

    def _where(self, table: str, row: int, column: int) -> str:
        tables = self._document.tables
        title = f"Card {tables.cards[card_of(table)].name}" if is_card(table) else table
        if row < 0 or table == SETTINGS:
            return title
        if table in tables.matrices:
            return f"{table}, {' → '.join(tables.lane_names((row, column)))}"
        return f"{title}, row {row + 1}"

    def _go_to_fault(self) -> None:
        self.reveal(*self._document.faults[self.fault_list.currentRow()][:3])
