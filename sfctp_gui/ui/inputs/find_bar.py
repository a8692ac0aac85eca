"""Find a name or number in the inputs, going on from the current cell through every table."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from sfctp_gui.files.number_reader import read_column
from sfctp_gui.inputs.matrix import filled_in, used_rows
from sfctp_gui.inputs.table_names import (
    HISTORY,
    LEFT_OUT,
    LIMITS,
    LISTS_BY_PRODUCT,
    LISTS_OF_LANES,
    LISTS_OF_SITES,
    LISTS_OF_STOCK,
    PERIODS,
    PRODUCTS,
    SLABS,
    ZONES,
    is_matrix,
)
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.theme import decimal_mark
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import row

# A table, a row and a column.
Spot = tuple[str, int, int]
_BEFORE_MATRICES = (*LISTS_OF_SITES, PRODUCTS, PERIODS, *LISTS_BY_PRODUCT, *LISTS_OF_STOCK, SLABS)
_AFTER_MATRICES = (*LISTS_OF_LANES, LIMITS, HISTORY, LEFT_OUT)


class FindBar(QWidget):
    """`current` gives the cell to go on from. It is hidden until `begin`."""

    def __init__(self, document: Document, current: Callable[[], Spot]) -> None:
        super().__init__()
        self._document, self._current = document, current
        self.field = QLineEdit(placeholderText="Find a name or number", clearButtonEnabled=True)
        self.field.setAccessibleName("Find")
        self.field.returnPressed.connect(self.find_next)
        self.note = label(wrap=False)
        self.setLayout(row(self.field, self.note, button("Next", self.find_next), button("Close", self.hide)))
        self.hide()

    def begin(self) -> None:
        self.show()
        self.field.setFocus()
        self.field.selectAll()

    def find_next(self) -> None:
        text = self.field.text().strip()
        spots = _matches(
            self._document.tables, {text.casefold(), read_column([text], decimal_mark())[0] or text}, self._current()
        )
        spot = next(spots, None) if text else None
        self.note.setText("" if spot or not text else "Not found")
        if spot:
            self._document.reveal.emit(*spot)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.hide()


def _matches(tables: Tables, wanted: set[str], after: Spot) -> Iterator[Spot]:
    order = [*_BEFORE_MATRICES, *tables.matrices, *_AFTER_MATRICES, *tables.card_tables, ZONES]
    first = order.index(after[0]) if after[0] in order else 0

    def has(text: str) -> bool:
        return any(each in text.casefold() for each in wanted)

    for place, table in enumerate(order[first:] + order[: first + 1]):
        grid = tables.grid(table)
        for at, cells in used_rows(grid) if is_matrix(table) else enumerate(grid):
            if not isinstance(cells, tuple) or has("\t".join(cells)):
                yield from (
                    (table, at, column)
                    for column, text in filled_in(cells)
                    if has(text) and (place or (at, column) > after[1:])
                )
