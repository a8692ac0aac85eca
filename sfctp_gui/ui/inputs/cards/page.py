"""The page of cards: one card at a time, or the zones or the distances that cards go by."""

from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QStackedWidget, QWidget

from sfctp_gui.inputs.card import ROW_COLUMNS
from sfctp_gui.inputs.table_names import CARD, DISTANCES, ZONES, card_of, is_card
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.cards.settings import CardSettingsForm
from sfctp_gui.ui.inputs.cards.view import CardView
from sfctp_gui.ui.inputs.model import InputModel
from sfctp_gui.ui.inputs.settings_form import SettingsForm
from sfctp_gui.ui.inputs.view import InputView
from sfctp_gui.ui.widgets.labels import label
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row, widget_of

_OTHERS = {ZONES: "Zones of postcodes", DISTANCES: "Distances"}
_HINTS = {
    CARD: "Prices each lane that has no price of its own. An empty slab is a load that the carrier does not take.",
    ZONES: "Only for a card that goes by zones, where destinations have a postcode and no Zone.",
    DISTANCES: "A lane with no distance here goes by its sites' coordinates, times the road factor.",
}


class CardsPage(QWidget):
    """A drop-down list chooses which of its tables is shown."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.card_view = CardView(document)
        self.views: dict[str, InputView] = {CARD: self.card_view}
        self.views |= {table: InputView(document, InputModel(document, table)) for table in _OTHERS}
        self.choice = configured(QComboBox(), accessibleName="Card", minimumContentsLength=14)
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.choice.currentIndexChanged.connect(self._show_chosen)
        self.commands, self.columns = QPushButton("Card"), QPushButton("Columns")
        for button in (self.commands, self.columns):
            button.setMenu(QMenu(self))
        self.columns.menu().aboutToShow.connect(self._list_columns)
        self.settings = CardSettingsForm(document)
        self.distance_settings = SettingsForm(document, ("road_factor", "distance_unit"))
        below: dict[str, list[QWidget]] = {CARD: [self.settings], DISTANCES: [self.distance_settings]}
        self._pages = QStackedWidget()
        for table, view in self.views.items():
            self._pages.addWidget(
                widget_of(column(label(_HINTS[table], faint=True), view, *below.get(table, ()), grow=view))
            )
        top = row(self.choice, self.columns, self.commands, None, grow=self.choice)
        self.choice.setMaximumWidth(360)
        self.setLayout(column(top, self._pages, grow=self._pages, margin=GAP))
        document.tables_changed.connect(self._list_cards)
        document.loaded.connect(lambda: self.choice.setCurrentIndex(0))

    @property
    def view(self) -> InputView:
        return list(self.views.values())[self._pages.currentIndex()]

    @property
    def chosen(self) -> int | None:
        """The place of the card that is shown."""
        table = self.choice.currentData() or ""
        return card_of(table) if is_card(table) else None

    def offer(self, actions: list[QAction]) -> None:
        """Put these commands on the Card button's menu."""
        self.commands.menu().addActions(actions)

    def show_table(self, table: str) -> None:
        self.choice.setCurrentIndex(self.choice.findData(table))

    def _list_cards(self) -> None:
        tables = self._document.tables
        entries = {table: card.name for table, card in zip(tables.card_tables, tables.cards, strict=True)} | _OTHERS
        listed = [(self.choice.itemData(at), self.choice.itemText(at)) for at in range(self.choice.count())]
        if list(entries.items()) != listed:
            current, had_cards = self.choice.currentData(), len(listed) > len(_OTHERS)
            with QSignalBlocker(self.choice):
                self.choice.clear()
                for table, text in entries.items():
                    self.choice.addItem(text, table)
                self.choice.setCurrentIndex(max(self.choice.findData(current), 0) if had_cards else 0)
            self._show_chosen()

    def _show_chosen(self) -> None:
        table = self.choice.currentData()
        self._pages.setCurrentIndex(list(self.views).index(table) if table in _OTHERS else 0)
        self.columns.setVisible(self.chosen is not None)
        self.settings.show_card(self.chosen)
        if self.chosen is not None and table != self.card_view.source.table:
            self.card_view.show_table(table)

    def _list_columns(self) -> None:
        menu, model = self.columns.menu(), self.card_view.source
        menu.clear()
        filled = self._document.tables.columns_in_use(model.table, lambda _: True)
        for at, (field, declared) in enumerate(ROW_COLUMNS.items()):
            action = menu.addAction(declared.title, partial(self._toggle, field))
            action.setCheckable(True)
            action.setChecked(field in model.fields_shown)
            # A column that holds something is never hidden.
            action.setEnabled(at not in filled)

    def _toggle(self, field: str) -> None:
        model = self.card_view.source
        model.show_fields(model.title, model.fields_shown ^ {field})
