"""A card as the grid that its carrier prints: only the columns in use, and one for each slab."""

from typing import Any

from PySide6.QtCore import Qt

from sfctp_gui.inputs.card import FIRST_SLAB, ROW_COLUMNS, Card
from sfctp_gui.inputs.rows import CardRow
from sfctp_gui.inputs.table_names import card_of, card_table
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.model import InputModel
from sfctp_gui.ui.theme import shown
from sfctp_gui.ui.widgets.grid_model import DISPLAY

PRICE_WORDS = {"rate": "Rate", "fixed": "Charge", "rate_per_km": "Rate per km", "fixed_per_km": "Charge per km"}


class CardModel(InputModel):
    """The rows of whichever card `show_table` last named."""

    def __init__(self, document: Document) -> None:
        # By card. A column stays while it is being emptied, and can be asked for before it is filled.
        self._wanted: dict[str, set[str]] = {}
        self._names_rows = False
        super().__init__(document, card_table(0))

    @property
    def card(self) -> Card | None:
        """None once that card has been removed."""
        cards, at = self._tables.cards, card_of(self.table)
        return cards[at] if at < len(cards) else None

    @property
    def title(self) -> str:
        return self.card.name if self.card else self.table

    @property
    def fields_shown(self) -> set[str]:
        return {CardRow._fields[at] for at in self._places if at < FIRST_SLAB}

    def show_fields(self, name: str, fields: set[str]) -> None:
        """Keep these columns of the named card in sight, even while they are empty."""
        self._wanted[name] = fields
        self.refresh()

    def forget_fields(self) -> None:
        self._wanted.clear()
        self.refresh()

    def name_rows(self, by_their_lanes: bool) -> None:
        """Stands in for frozen columns, once those that say what a row is for are scrolled out of sight."""
        if by_their_lanes != self._names_rows and self.shape[0]:
            self._names_rows = by_their_lanes
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.shape[0] - 1)

    def _exists(self) -> bool:
        return self.card is not None

    def _places_in_use(self) -> list[int]:
        if (card := self.card) is None:
            return []
        faulty = {column for row, column in self._faults if row >= 0}
        filled = self._tables.columns_in_use(self.table, lambda column: column in ROW_COLUMNS.values())
        wanted = self._wanted.setdefault(card.name, set())
        wanted.update(CardRow._fields[at] for at in (*filled, *faulty) if at < FIRST_SLAB)
        wanted.update(["days"] if self._tables.limits_days or "has_days" in self._asked_for else ())
        places = [at for at in range(len(card.columns)) if at >= FIRST_SLAB or CardRow._fields[at] in wanted]
        return places or [CardRow._fields.index("rate")]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == DISPLAY and (card := self.card):
            if orientation == Qt.Orientation.Horizontal and section < len(self._places):
                return _heading(card, self._places[section])
            if orientation == Qt.Orientation.Vertical and self._names_rows and section < len(card.rows):
                return _row_name(CardRow(*card.rows[section][:FIRST_SLAB])) or str(section + 1)
        return super().headerData(section, orientation, role)


def _heading(card: Card, place: int) -> str:
    """In two lines, which keeps the columns narrow."""
    if place < FIRST_SLAB:
        title = card.columns[place].title
        spaces = [at for at, letter in enumerate(title) if letter == " "]
        middle = min(spaces, key=lambda at: abs(2 * at - len(title)), default=None)
        return title if middle is None else f"{title[:middle]}\n{title[middle + 1 :]}"
    slab = card.slabs[place - FIRST_SLAB]
    loads = slab._replace(start=shown(slab.start), upper=shown(slab.upper)).loads
    return f"{PRICE_WORDS[slab.kind]}\n{loads}"


def _row_name(row: CardRow) -> str:
    near, far = shown(row.near), shown(row.far)
    band = f"{near}–{far}" if near and far else f"to {far}" if far else near and f"from {near}"
    return " · ".join(filter(None, [row.offer, row.source, row.zone, row.postcodes, band]))
