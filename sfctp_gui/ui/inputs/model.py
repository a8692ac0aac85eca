"""One of the document's tables as a Qt model. A list ends in an empty row, where typing adds one."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt

from sfctp_gui.files.copied.texts import CopiedNumber, read_numbers
from sfctp_gui.files.mapping.vocabulary import column_role
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.edits import Cell, set_cells
from sfctp_gui.inputs.rounding import to_finest_step
from sfctp_gui.inputs.tables import (
    COLUMNS,
    DESTINATIONS,
    LANES,
    NAME_COLUMNS,
    SLABS,
    SOURCES,
    UNIT_COSTS,
    Grid,
    is_matrix,
    name_key,
    slab_of,
)
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.theme import colours, decimal_mark, shown, typed
from sfctp_gui.ui.widgets.grid_model import (
    ALIGN,
    BACKGROUND,
    DISPLAY,
    EDIT,
    EDITABLE,
    FOREGROUND,
    LEFT,
    RIGHT,
    TOOLTIP,
    GridModel,
    Index,
)
from sfctp_gui.ui.widgets.parts import tooltip

_UPPER_BOUNDS = {(SLABS, 1), (LANES, COLUMNS[LANES].index("To"))}


class InputModel(GridModel):
    def __init__(self, document: Document, table: str) -> None:
        super().__init__()
        self._document, self.table = document, table
        self.is_matrix = is_matrix(table)
        self.text_columns = set(range(NAME_COLUMNS.get(table, 0)))
        self._tables = document.tables
        self._grid: Grid = ()
        self._faults: dict[Cell, str] = {}
        document.faults_changed.connect(self.refresh)

    def show_table(self, table: str) -> None:
        self.table = table
        self.refresh()

    def refresh(self) -> None:
        tables = self._tables = self._document.tables
        exists = not self.is_matrix or self.table == UNIT_COSTS or slab_of(self.table) < len(tables.slabs)
        self._grid = tables.grid(self.table) if exists else ()
        self._faults = {
            (fault.row, fault.column): fault.cause for fault in self._document.faults if fault.table == self.table
        }
        if self.is_matrix:
            self.reshape(
                (len(self._grid), len(tables.destinations) if exists else 0), (tables.sources, tables.destinations)
            )
        else:
            hides_shortage = (
                self.table == DESTINATIONS and not tables.shortage and not any(row[2] for row in self._grid)
            )
            self.reshape((len(self._grid) + 1, len(COLUMNS[self.table]) - hides_shortage))

    def _cell(self, row: int, column: int) -> str:
        return self._grid[row][column] if row < len(self._grid) and column < len(self._grid[row]) else ""

    def text(self, row: int, column: int) -> str:
        return self._cell(row, column) if column in self.text_columns else typed(self._cell(row, column))

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            row, column = index.row(), index.column()
            text = self._cell(row, column)
            return (text if column in self.text_columns else shown(text)) or self._stands_for(row, column)
        if role == ALIGN:
            return LEFT if index.column() in self.text_columns else RIGHT
        if role == FOREGROUND:
            return None if self._cell(index.row(), index.column()) else colours().faint
        if role == EDIT:
            return self.text(index.row(), index.column())
        if (
            self._faults
            and role in (BACKGROUND, TOOLTIP)
            and (cause := self._faults.get((index.row(), index.column())))
        ):
            return colours().bad if role == BACKGROUND else tooltip(cause)
        return None

    def _stands_for(self, row: int, column: int) -> str:
        """What an empty cell means."""
        if self.table == UNIT_COSTS:
            problem = self._document.problem
            return (
                "see Lanes"
                if self._tables.lanes and (problem is None or (row, column) in problem.lane_rows)
                else "closed"
            )
        if row == len(self._grid):
            return "" if column else "add…"
        return "no limit" if (self.table, column) == (SLABS, 1) else ""

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, TOOLTIP):
            return None
        across = orientation == Qt.Orientation.Horizontal
        if self.is_matrix:
            sites = self._tables.destinations if across else self._tables.sources
            name = sites[section][0] if section < len(sites) else ""
        else:
            name = COLUMNS[self.table][section] if across else str(section + 1) if section < len(self._grid) else "+"
        return name if role == DISPLAY else tooltip(name)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE

    def write(self, texts: Mapping[Cell, str], doing: str) -> bool:
        by_column: dict[int, list[Cell]] = {}
        last = max([len(self._grid) - 1, *(row for (row, _), text in texts.items() if text)])
        for cell in texts:
            if cell[0] <= last:
                by_column.setdefault(0 if self.is_matrix else cell[1], []).append(cell)
        read: dict[Cell, str] = {}
        for column, cells in by_column.items():
            values = [texts[cell] for cell in cells]
            if (self.table, column) in _UPPER_BOUNDS:
                values = [text if isinstance(text, CopiedNumber) or not means_no_limit(text) else "" for text in values]
            read |= zip(
                cells,
                map(str, values) if column in self.text_columns else read_numbers(values, decimal_mark()),
                strict=True,
            )
        before = self._document.tables
        if read:
            tables = set_cells(self._tables, self.table, read)
            is_sites = self.table in (SOURCES, DESTINATIONS)
            self._document.edit(f"{doing} in {self.table}", to_finest_step(tables) if is_sites else tables)
        return self._document.tables is not before

    def place_paste(self, block: list[list[str]], top: int, left: int) -> Mapping[Cell, str]:
        """A matrix copied with its names goes in by name. A list grows to fit, and drops a copied header."""
        if self.is_matrix:
            sources, destinations = self._tables.positions(SOURCES), self._tables.positions(DESTINATIONS)
            down, across = [name_key(texts[0]) for texts in block[1:]], [name_key(text) for text in block[0][1:]]
            if (
                down
                and across
                and not block[0][0][:1].isdigit()
                and set(down) <= sources.keys()
                and set(across) <= destinations.keys()
            ):
                lanes = (
                    (row, source, at, destination)
                    for row, source in enumerate(down, 1)
                    for at, destination in enumerate(across, 1)
                )
                return {
                    (sources[source], destinations[destination]): block[row][at]
                    for row, source, at, destination in lanes
                }
        elif left + len(block[0]) <= self.shape[1]:
            block = block[1:] if len(block[0]) > 1 and all(map(column_role, block[0])) else block
            return {(top + row, left + at): text for row, texts in enumerate(block) for at, text in enumerate(texts)}
        return super().place_paste(block, top, left)
