"""A file's sheet as it was read: each range tinted by what it means, with doubts and bad cells in colour."""

from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent, QMouseEvent

from sfctp_gui.files.copied.texts import CopiedNumber
from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.mapping.cells import Cells, Place, around, column_letters
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.ranges import SLOTS
from sfctp_gui.files.mapping.role_names import ORDER, PRODUCT, SKIP, USED_ROLES, role_words
from sfctp_gui.files.reading import Reading
from sfctp_gui.ui.theme import SLAB_GREEN, colours, typed
from sfctp_gui.ui.widgets.grid_model import (
    ALIGN,
    BACKGROUND,
    DISPLAY,
    FONT,
    FOREGROUND,
    LEFT,
    RIGHT,
    TOOLTIP,
    GridModel,
    Index,
)
from sfctp_gui.ui.widgets.grid_view import GridView
from sfctp_gui.ui.widgets.labels import tooltip

_PURPLE, _YELLOW = QColor("#aa66cc"), QColor("#f0e442")
_SLOTS = {
    "source": "lane-sources",
    "destination": "lane-destinations",
    "supply": "supplies",
    "demand": "demands",
    "load": "demands",
    "paid": "charges",
    "rate": "rates",
    "slab-price": "rates",
    "slab-rate": "rates",
    "fixed-charge": "charges",
    "slab-charge": "charges",
}
# Cells, their colour and their tooltip.
_Tint = tuple[Cells, QColor, str]


def slot_colour(slot: str) -> QColor:
    """Names are paler than the numbers that go with them."""
    theme = colours()
    hues = {"sources": theme.variable, "supplies": theme.variable, "rates": theme.fixed, "charges": _PURPLE}
    hue = (hues | {"destinations": SLAB_GREEN, "demands": SLAB_GREEN}).get(slot.removeprefix("lane-"))
    if hue is None:
        return theme.tint(theme.ink, 0.09)
    return theme.tint(hue, 0.16 if slot.endswith(("sources", "destinations")) else 0.32)


def _tints(table: MappedTable, field: Field) -> list[_Tint]:
    role, parts = table.role if field.role == "name" else field.role, [field.cells]
    if table.is_signed and field.is_sparse and field.picks:
        # Surpluses and deficits are mixed in one range.
        places = sorted(map(field.place_of, range(table.length)), key=attrgetter("column"))
        parts = [around(own) for _, own in groupby(places, attrgetter("column"))]
    return [(cells, slot_colour(_SLOTS.get(role, role)), role_words(role)) for cells in parts]


def _used(reading: Reading) -> Iterator[tuple[MappedTable, Field]]:
    for table in reading.mapping.tables:
        for field in table.fields if table.role not in ("", SKIP) else ():
            is_of_lines = reading.mapping.is_by_product and field.role in (PRODUCT, ORDER)
            if is_of_lines or field.role in USED_ROLES.get(table.role, ()):
                yield table, field


class SheetModel(GridModel):
    """One sheet's cells, read-only, with an empty row and column after them."""

    def __init__(self) -> None:
        super().__init__()
        self.sheet = Sheet("", [])
        # By column, the strongest first.
        self._tints: dict[int, list[_Tint]] = {}
        self._headings: set[Place | None] = set()

    def show_sheet(self, sheet: Sheet, reading: Reading, pointed: dict[str, Cells]) -> None:
        bad = [
            (Cells.at(cell.place), colours().bad, cell.cause)
            for cell in reading.bad_cells
            if isinstance(cell.place, Place)
        ]
        doubt = colours().tint(_YELLOW, 0.45)
        tints = [*bad, *((cells, slot_colour(slot), SLOTS[slot]) for slot, cells in pointed.items())]
        tints += [(each.cells, doubt, each.text) for each in reading.open_questions if each.cells]
        tints += [tint for each in _used(reading) for tint in _tints(*each)]
        self._tints = {}
        for tint in tints:
            for column in tint[0].columns if tint[0].sheet == sheet.name else ():
                self._tints.setdefault(column, []).append(tint)
        self._headings = {field.heading for _, field in _used(reading)}
        if sheet is self.sheet:
            self.reshape(self.shape)
            return
        self.beginResetModel()
        self.sheet = sheet
        self.shape = (len(sheet.rows) + 1, max([0, *map(len, sheet.rows)]) + 1)
        self.endResetModel()

    def text(self, row: int, column: int) -> str:
        return self.sheet.text(row, column)

    def copied(self, row: int, column: int) -> str:
        text = self.text(row, column)
        return CopiedNumber(typed(text), text) if isinstance(self.sheet.cell(row, column), int | float) else text

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        place = Place(self.sheet.name, index.row(), index.column())
        value, look = self.sheet.cell(*place[1:]), self.sheet.look(*place[1:])
        if role == DISPLAY:
            return self.sheet.shown(*place[1:])
        if role == ALIGN:
            return RIGHT if isinstance(value, int | float) else LEFT
        if role == FONT:
            font = QFont()
            font.setBold(place in self._headings)
            font.setStrikeOut(look.struck)
            font.setItalic(place.row in self.sheet.hidden_rows or place.column in self.sheet.hidden_columns)
            return font
        if role not in (BACKGROUND, FOREGROUND, TOOLTIP):
            return None
        tint = next((each for each in self._tints.get(place.column, ()) if each[0].holds(place)), None)
        if role == FOREGROUND:
            return None if tint or place in self._headings else colours().faint
        if role == BACKGROUND:
            return tint and tint[1]
        return tooltip(tint[2] if tint else self.text(*place[1:])) if tint or value else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY:
            return None
        return column_letters(section) if orientation == Qt.Orientation.Horizontal else str(section + 1)


class SheetView(GridView):
    """`picked` gives the cells that were dragged over, or selected and confirmed with Enter."""

    picked = Signal(object)

    def __init__(self, model: SheetModel) -> None:
        super().__init__(model, "Sheet")
        self._model = model
        self.setTabKeyNavigation(False)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.sectionClicked.connect(self._pick)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self._pick()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._pick()
        else:
            super().keyPressEvent(event)

    def _pick(self) -> None:
        if areas := self.areas():
            rows, columns = (
                range(min(each.start for each in axis), max(each.stop for each in axis))
                for axis in zip(*areas, strict=True)
            )
            self.picked.emit(Cells(self._model.sheet.name, rows, columns))
