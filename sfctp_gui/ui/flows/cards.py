"""Add, lay out, reprice and remove cards."""

from decimal import Decimal

from PySide6.QtWidgets import QWidget

from sfctp_gui.inputs.card_edits import free_name, remove_card, rename_card, scale_card, set_slabs
from sfctp_gui.inputs.limits import carrier_names
from sfctp_gui.inputs.matrix import count_filled
from sfctp_gui.inputs.table_names import UNIT_COSTS, card_table
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import count_text
from sfctp_gui.ui.dialogs.forms import ask_name, ask_number
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.cards.forms import ask_new_card, ask_slabs
from sfctp_gui.ui.inputs.cards.page import CardsPage
from sfctp_gui.ui.widgets.message_bar import MessageBar


class CardFlow:
    """The commands of the Card menu. All but `add` act on the card in sight."""

    def __init__(self, document: Document, page: CardsPage, bar: MessageBar, window: QWidget) -> None:
        self._document, self._page, self._bar, self._window = document, page, bar, window

    def has_card(self) -> bool:
        """Whether a card is in sight, and not the zones, the distances or another page."""
        return self._page.isVisible() and self._page.chosen is not None

    def add(self) -> None:
        tables = self._document.tables
        if answer := ask_new_card(self._window, free_name("Carrier", tables.cards), self._taken()):
            card, fields = answer
            self._document.edit("Add a card", tables.with_values(cards=(*tables.cards, card)))
            self._page.card_view.source.show_fields(card.name, fields)
            self._document.reveal.emit(card_table(len(tables.cards)), 0, 0)
            if priced := count_filled(tables.unit_costs):
                self._bar.tell(
                    f"The card leaves out the {count_text(priced, 'lane')} with a price in {UNIT_COSTS}. "
                    "Clear a lane's cell there to put it on the cards."
                )

    def rename(self) -> None:
        tables, model = self._document.tables, self._page.card_view.source
        if (at := self._page.chosen) is not None:
            old, fields = tables.cards[at].name, model.fields_shown
            # A limit on an offer would take in a card of the same name, and the other way round.
            taken = self._taken().union(map(name_key, carrier_names(tables) if tables.limits else ()))
            if name := ask_name(self._window, "Rename card", old, taken - {name_key(old)}):
                self._document.edit("Rename card", rename_card(tables, at, name))
                model.show_fields(name, fields)

    def change_slabs(self) -> None:
        tables = self._document.tables
        if (at := self._page.chosen) is not None and (slabs := ask_slabs(self._window, tables.cards[at])) is not None:
            self._document.edit(f"Change the slabs of {tables.cards[at].name}", set_slabs(tables, at, slabs))

    def scale(self) -> None:
        tables = self._document.tables
        if (at := self._page.chosen) is not None:
            name = tables.cards[at].name
            intro = f"Change every rate and charge of {name}: 8 raises them by 8%, and -8 lowers them."
            if percent := ask_number(self._window, "Change by a percentage", intro, "Percent", "", "", least=-100):
                self._document.edit(f"Change {name} by {percent}%", scale_card(tables, at, Decimal(percent)))

    def remove(self) -> None:
        tables = self._document.tables
        if (at := self._page.chosen) is not None:
            self._document.edit(f"Remove the card {tables.cards[at].name}", remove_card(tables, at))

    def _taken(self) -> set[str]:
        return {name_key(card.name) for card in self._document.tables.cards}
