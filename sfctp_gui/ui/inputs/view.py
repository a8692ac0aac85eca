"""An input table: the grid, with rows that can be added and removed, and lanes that can be selected."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import starmap
from operator import attrgetter

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent

from sfctp_gui.files.copied.texts import is_doubtful_dash
from sfctp_gui.inputs.edits import Cell, insert_rows, remove_rows, scale_cells
from sfctp_gui.inputs.rows import AMOUNT, NAME
from sfctp_gui.inputs.table_names import (
    DESTINATIONS,
    LANES,
    LEFT_OUT,
    LIMITS,
    LISTS_BY_PERIOD,
    LISTS_BY_PRODUCT,
    LISTS_OF_LANES,
    LISTS_OF_SITES,
    LISTS_OF_STOCK,
    OVERRULES,
    PERIODS,
    PRODUCTS,
    SOURCES,
    UNIT_COSTS,
    column_at,
)
from sfctp_gui.inputs.tables import texts_of
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import count_text
from sfctp_gui.text.shortening import listed
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.closing import closed_lanes
from sfctp_gui.ui.inputs.model import InputModel
from sfctp_gui.ui.widgets.choosing import choose
from sfctp_gui.ui.widgets.grid_model import Index
from sfctp_gui.ui.widgets.grid_view import GridView

_TABS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_WITH_NAMES = (PRODUCTS, PERIODS, *LISTS_BY_PRODUCT, *LISTS_OF_STOCK, LIMITS)


class InputView(GridView):
    """`remarked` gives what a removal took with it from other tables, and `period_chosen` that of a lane's row."""

    remarked = Signal(str)
    period_chosen = Signal(str)

    def __init__(self, document: Document, source: InputModel) -> None:
        self.source = source
        super().__init__(source, source.table)
        self._document = document
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.selectionModel().currentChanged.connect(self._moved)
        self.clicked.connect(self._moved)
        document.loaded.connect(self._start_afresh)
        document.lane_selected.connect(self._follow_lane)
        self.source.columnsInserted.connect(self._fit)
        self.source.rowsInserted.connect(self._fit_to_new_rows)
        if self.source.is_matrix:
            for header, sites in ((self.verticalHeader(), SOURCES), (self.horizontalHeader(), DESTINATIONS)):
                header.sectionDoubleClicked.connect(
                    lambda at, side=sites: document.reveal.emit(*document.tables.site_at(side, at), 0)
                )

    def show_table(self, table: str) -> None:
        self.source.show_table(table)
        self._start_afresh()
        self._follow_lane()

    def insert_rows(self) -> None:
        """As many as are selected, above them. In a matrix, rows are sources, or else depots."""
        table, rows = self._rows()
        at = min(rows, default=len(self._document.tables.grid(table)))
        tables = insert_rows(self._document.tables, table, at, max(len(rows), 1))
        self._document.edit(f"Insert rows in {self._title_of(table)}", tables)
        self._document.reveal.emit(table, at, 0)

    def remove_rows(self) -> None:
        """Remove the selected rows, and tell of the rows of other tables that went with them."""
        table, rows = self._rows()
        if rows:
            before = self._document.tables
            self._document.edit(f"Remove rows from {self._title_of(table)}", remove_rows(before, table, rows))
            after, lists = self._document.tables, LISTS_BY_PERIOD if table == PERIODS else LISTS_BY_PRODUCT
            others = (each for each in (*lists, *LISTS_OF_STOCK) if each != table)
            counts = {each: len(before.grid(each)) - len(after.grid(each)) for each in others}
            if gone := [f"{count_text(count, 'row')} of {each}" for each, count in counts.items() if count]:
                self.remarked.emit(f"This also removed {', '.join(gone)}.")

    def scale(self, percent: Decimal) -> None:
        table, cells = self.source.table, starmap(self.source.in_table, self.cells_to_change())
        self._document.edit(
            f"Change {self.source.title} by {percent}%", scale_cells(self._document.tables, table, cells, percent)
        )

    def take_paste(self, texts: Mapping[Cell, str], remark: str) -> None:
        """Ask what any dashes mean, and tell of the lanes that the paste closed."""
        names = self.source.text_columns
        if dashes := [cell for cell, text in texts.items() if cell[1] not in names and is_doubtful_dash(text)]:
            if (meaning := self._ask_about_dashes(len(dashes))) is None:
                return
            texts = {**texts, **dict.fromkeys(dashes, meaning)}
        before = self._document.tables
        if self.source.write(texts, "Paste"):
            after = self._document.tables
            lanes = [route_text(*after.lane_names(lane)) for lane in closed_lanes(before, after)]
            closed = f"The paste closed {count_text(len(lanes), 'lane')}: {listed(lanes, 3)}." if lanes else ""
            self.pasted.emit(f"{closed} {remark}".strip())

    def _ask_about_dashes(self, count: int) -> str | None:
        is_closed = self.source.table == UNIT_COSTS and not self._document.tables.cards
        empty = "Closed lane" if is_closed else "Empty cell"
        text = (
            f"The paste has a dash in {count_text(count, 'cell')}. Excel's Accounting format shows 0 that way, "
            "but a dash may also mean that there is nothing. What does it stand for here?"
        )
        return {"Zero": "0", empty: ""}.get(choose(self, text, empty, "Zero", "Cancel"))

    def event(self, event: QEvent) -> bool:
        """Ctrl+Tab goes on to what stands around a long table."""
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() in _TABS
            and event.modifiers() & Qt.KeyboardModifier.ControlModifier
        ):
            return self.window().focusNextPrevChild(event.key() == Qt.Key.Key_Tab)
        return super().event(event)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_lane()

    def _title_of(self, table: str) -> str:
        return table if self.source.is_matrix else self.source.title

    def _rows(self) -> tuple[str, set[int]]:
        tables, table = self._document.tables, self.source.table
        selected = {row for rows, _ in self.areas() for row in rows}
        if self.source.is_matrix:
            table = tables.site_at(SOURCES, min(selected))[0] if selected else SOURCES
            selected = selected if table == SOURCES else {row - len(tables.sources) for row in selected}
        return table, {row for row in selected if row < len(tables.grid(table))}

    def _fit(self) -> None:
        self.fit_columns(72, most=900 if self.source.table == LEFT_OUT else 260)
        if self.source.table in LISTS_OF_SITES:
            self.setColumnWidth(NAME, max(self.columnWidth(NAME), 150 if self.source.shape[1] < 5 else 120))
            self.setColumnWidth(AMOUNT, max(self.columnWidth(AMOUNT), 100))
        for at in self.source.text_columns if self.source.table in _WITH_NAMES else ():
            self.setColumnWidth(at, max(self.columnWidth(at), 110))

    def _fit_to_new_rows(self, _: Index, first: int, last: int) -> None:
        """Not for a row that is being typed, where moving columns would distract."""
        if last > first or self.source.table in (OVERRULES, LEFT_OUT, LIMITS):
            self._fit()

    def _start_afresh(self) -> None:
        self.selectionModel().clear()
        self.scrollToTop()
        self._fit()

    def _moved(self, index: Index) -> None:
        if not (index.isValid() and self.hasFocus()):
            return
        tables, row, column = self._document.tables, index.row(), index.column()
        if self.source.is_matrix and row < tables.shape[0] and column < tables.shape[1]:
            self._document.select(tables.lane_names((row, column)))
        elif self.source.table in LISTS_OF_LANES and row < len(rows := tables.grid(self.source.table)):
            self._document.select(attrgetter("source", "destination")(rows[row]))
            if any(texts_of(rows, at := column_at(self.source.table, "period"))):
                self.period_chosen.emit(rows[row][at])

    def _follow_lane(self) -> None:
        lane, problem = self._document.selected_lane(self._document.tables), self.source.problem
        if lane is None or self.hasFocus() or not self.isVisible():
            return
        if self.source.is_matrix:
            self.go_to(*lane)
        elif self.source.table == LANES and problem and lane in problem.lane_rows:
            self.go_to(problem.lane_rows[lane][0], 0)
