"""One of the document's tables as a Qt model. A list ends in an empty row, where typing adds one."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt

from sfctp_gui.files.copied.texts import CopiedNumber, read_numbers
from sfctp_gui.files.mapping.cell_marks import choice_meant
from sfctp_gui.files.mapping.vocabulary import column_role
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.columns import Column
from sfctp_gui.inputs.edits import Cell, set_cells
from sfctp_gui.inputs.known_names import known_names
from sfctp_gui.inputs.limits import is_share
from sfctp_gui.inputs.matrix import filled_cells, is_blank
from sfctp_gui.inputs.rounding import to_finest_step
from sfctp_gui.inputs.rows import PLACE_FIELDS, SiteRow
from sfctp_gui.inputs.size import size_fault
from sfctp_gui.inputs.table_names import (
    COLUMNS,
    DEMANDS,
    DEPOTS,
    DISTANCES,
    FIXED_COSTS,
    HISTORY,
    LEFT_OUT,
    LISTS_OF_SITES,
    LISTS_OF_STOCK,
    SIDES,
    SLABS,
    SUPPLIES,
    UNIT_COSTS,
    is_matrix,
    slab_of,
)
from sfctp_gui.inputs.tables import Grid
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import to_text
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.blanks import UNLIMITED, field_at, stands_for
from sfctp_gui.ui.inputs.headings import named_columns, named_lanes, with_periods_down
from sfctp_gui.ui.inputs.slabs import with_next_starts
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
from sfctp_gui.ui.widgets.labels import tooltip

# Of no use where supplies and demands are listed only for their periods.
_FOR_ORDER_LINES = ("Product", "Order", "Item")


class InputModel(GridModel):
    """Hides the columns that are not in use, so the view's columns are not the table's: see `in_table`."""

    def __init__(self, document: Document, table: str) -> None:
        super().__init__()
        self._document, self.table = document, table
        self.is_matrix = is_matrix(table)
        self._tables = document.tables
        # Columns that are shown with these stay in sight, though nothing uses them yet.
        self._asked_for: set[str] = set()
        self._sides: tuple[tuple[SiteRow, ...], ...] = ((), ())
        self._show_columns(range(len(COLUMNS.get(table, ()))))
        self._grid: Grid = ()
        self._faults: dict[Cell, str] = {}
        document.faults_changed.connect(self.refresh)
        document.loaded.connect(self._forget_asking)

    @property
    def title(self) -> str:
        """What the planner calls the table, for the names of undo steps."""
        return self.table

    @property
    def problem(self) -> Problem | None:
        """Only while it is of the tables that are shown. The document changes before this model hears of it."""
        problem = self._document.problem
        return problem if problem and problem.tables is self._tables else None

    @property
    def is_unfilled(self) -> bool:
        """Whether it is a matrix that has no figure yet, and no cards or lanes that stand in for them."""
        return self.is_matrix and is_blank(self._grid) and not self._tables.uses_any("cards lanes")

    def show_table(self, table: str) -> None:
        self.table = table
        self.refresh()

    def refresh(self) -> None:
        tables = self._tables = self._document.tables
        exists = self._exists()
        self._grid = tables.grid(self.table) if exists else ()
        self._faults = {
            (fault.row, fault.column): fault.cause for fault in self._document.faults if fault.table == self.table
        }
        if self.is_matrix:
            self._sides = tuple(map(tables.side, SIDES))
            self.reshape((len(self._grid), tables.shape[1] if exists else 0), self._sides)
        else:
            self._show_columns(self._places_in_use())
            self.reshape((len(self._grid) + 1, len(self._places)), (self.table, self._columns))

    def show_column(self, at: int) -> None:
        """Bring a column of the table into sight, with those that belong to it."""
        columns = COLUMNS.get(self.table, ())
        if 0 <= at < len(columns) and at not in self._places:
            self.ask_for(columns[at].shown_with)

    def ask_for(self, shown_with: str) -> None:
        """Keep in sight the columns that are declared with this `shown_with`, until another problem is loaded."""
        self._asked_for.add(shown_with)
        self.refresh()

    def _forget_asking(self) -> None:
        if self._asked_for:
            self._asked_for.clear()
            self.refresh()

    def _exists(self) -> bool:
        return not self.table.startswith(FIXED_COSTS) or slab_of(self.table) < len(self._tables.slabs)

    def _places_in_use(self) -> list[int]:
        """Where a site is matters less than what it costs, so those columns go last. A period follows the names."""
        places, fields = self._tables.columns_in_use(self.table, self._may_hide), partial(field_at, self.table)
        if self.table in LISTS_OF_SITES:
            return sorted(places, key=lambda at: PLACE_FIELDS.index(fields(at)) if fields(at) in PLACE_FIELDS else -1)
        if not any(fields(at) == "period" for at in places):
            return places
        first_number = next(at for at, column in enumerate(COLUMNS[self.table]) if column.is_number)
        moved = {"period": first_number - 0.6, "days": first_number - 0.5}
        return sorted(places, key=lambda at: moved.get(fields(at), at))

    def _may_hide(self, column: Column) -> bool:
        if self._tables.has_periods and not self._tables.products and column.title in _FOR_ORDER_LINES:
            return "" not in self._asked_for
        if column.shown_with in ("", *self._asked_for) or (self.table == DEPOTS and column.shown_with == "has_sites"):
            return False
        return not self._tables.uses_any(column.shown_with)

    def _show_columns(self, places: Iterable[int]) -> None:
        self._places = list(places)
        self._columns = [self._tables.columns(self.table)[at] for at in self._places]
        self.text_columns = {at for at, column in enumerate(self._columns) if not column.is_number}

    def in_table(self, row: int, column: int) -> Cell:
        """Where a cell of the view stands in the table, some of whose columns may be hidden."""
        return row, self._places[column] if 0 <= column < len(self._places) else column

    def in_view(self, row: int, column: int) -> Cell:
        """Where a cell of the table stands in the view."""
        return row, self._places.index(column) if column in self._places else column

    def _cell(self, row: int, column: int) -> str:
        row, column = self.in_table(row, column)
        return self._grid[row][column] if row < len(self._grid) and column < len(self._grid[row]) else ""

    def text(self, row: int, column: int) -> str:
        return self._cell(row, column) if column in self.text_columns else typed(self._cell(row, column))

    def used_cells(self) -> Iterable[Cell] | None:
        return (cell for cell, _ in filled_cells(self._grid)) if self.is_matrix and self._tables.is_vast else None

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            row, column = index.row(), index.column()
            text = self._cell(row, column)
            return (text if column in self.text_columns else shown(text)) or self._stands_for(row, column)
        if role == ALIGN:
            return LEFT if index.column() in self.text_columns else RIGHT
        if role == FOREGROUND:
            return None if self._cell(index.row(), index.column()) else colours().faint
        if role == TOOLTIP and self.table == LEFT_OUT and (text := self._cell(index.row(), index.column())):
            return tooltip(text)
        if role == EDIT:
            return self.text(index.row(), index.column())
        if (
            self._faults
            and role in (BACKGROUND, TOOLTIP)
            and (cause := self._faults.get(self.in_table(index.row(), index.column())))
        ):
            return colours().bad if role == BACKGROUND else tooltip(cause)
        return None

    def _stands_for(self, row: int, column: int) -> str:
        """What an empty cell means."""
        if self.is_matrix and not (row < len(self._grid) and column < len(self._grid[row])):
            # While rows and columns come and go, a view still asks for those of the tables before.
            return ""
        if self.is_matrix and self._tables.is_to_itself((row, column)):
            return "–"
        if self.table == UNIT_COSTS:
            return self._priced_by((row, column))
        if self.table == DISTANCES:
            problem = self.problem
            distance = problem.distances.of((row, column)) if problem else None
            return "" if distance is None else shown(to_text(distance))
        if row >= len(self._grid):
            return "" if column else "add…"
        return stands_for(self._tables, self.table, *self.in_table(row, column))

    def _priced_by(self, lane: Cell) -> str:
        tables, problem = self._tables, self.problem
        if tables.cards and not (problem and problem.coverage.has_own_price(lane)):
            if problem is None or problem.coverage.matches(lane):
                return "by card"
        elif tables.lanes and (problem is None or lane in problem.lane_rows):
            return "see Lanes"
        return "by product" if tables.product_rates and (problem is None or lane in problem.goods.rates) else "closed"

    def known_names(self, column: int) -> Sequence[str]:
        is_text = not self.is_matrix and column in self.text_columns
        return known_names(self._tables, self.table, self._places[column]) if is_text else ()

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, TOOLTIP):
            return None
        across = orientation == Qt.Orientation.Horizontal
        if self.is_matrix:
            sites = self._sides[across]
            name = sites[section].name if section < len(sites) else ""
        elif across:
            column = self._columns[section] if section < len(self._columns) else None
            return column and (column.title if role == DISPLAY else tooltip(column.help))
        else:
            name = str(section + 1) if section < len(self._grid) else "+"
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
            read |= zip(cells, self._as_held(column, [texts[cell] for cell in cells]), strict=True)
        before = self._document.tables
        if not read:
            return False
        placed = self._placed(read)
        tables = set_cells(
            self._tables, self.table, with_next_starts(self._tables, placed) if self.table == SLABS else placed
        )
        if (too_large := size_fault(tables)) and not size_fault(self._tables):
            self.refused.emit(f"{too_large.cause} Nothing was changed.")
        else:
            has_amounts = self.table in (*LISTS_OF_SITES, *LISTS_OF_STOCK, SUPPLIES, DEMANDS, HISTORY)
            self._document.edit(f"{doing} in {self.title}", to_finest_step(tables) if has_amounts else tables)
        return self._document.tables is not before

    def _as_held(self, column: int, texts: list[str]) -> Iterable[str]:
        """What was typed or pasted in one column, or anywhere in a matrix, as the tables hold it."""
        if self.is_matrix or column >= len(self._columns):
            return read_numbers(texts, decimal_mark())
        declared = self._columns[column]
        if not declared.is_number:
            return (str(choice_meant(declared.choices, text) if declared.choices else text) for text in texts)
        is_unlimited = (self.table, field_at(self.table, self._places[column])) in UNLIMITED
        if is_unlimited or declared.kind in ("slab end", "limit"):
            texts = [text if isinstance(text, CopiedNumber) or not means_no_limit(text) else "" for text in texts]
        if declared.kind != "limit":
            return read_numbers(texts, decimal_mark())
        figures = read_numbers([text[:-1].strip() if is_share(text) else text for text in texts], decimal_mark())
        return (figure + "%" * is_share(text) for figure, text in zip(figures, texts, strict=True))

    def _placed(self, texts: Mapping[Cell, str]) -> Mapping[Cell, str]:
        is_shifted = self._places != list(range(len(self._places)))
        return {self.in_table(*cell): text for cell, text in texts.items()} if is_shifted else texts

    def place_paste(self, block: list[list[str]], top: int, left: int) -> Mapping[Cell, str]:
        """A matrix, or a list of sites or goods, that is copied with headings goes in by them. A list grows to fit."""
        if self.is_matrix:
            if by_lane := named_lanes(self._tables, block):
                return by_lane
        elif places := named_columns(self.table, block := with_periods_down(self._tables, self.table, block)):
            for at in places:
                self.show_column(at)
            return {
                self.in_view(top + row, at): text
                for row, texts in enumerate(block[1:])
                for at, text in zip(places, texts, strict=True)
            }
        elif left + len(block[0]) <= self.shape[1]:
            block = block[1:] if len(block[0]) > 1 and all(map(column_role, block[0])) else block
            return {(top + row, left + at): text for row, texts in enumerate(block) for at, text in enumerate(texts)}
        return super().place_paste(block, top, left)
