"""The one table view: copy for every table, and Excel's keys for those that can be edited."""

from collections.abc import Iterator, Mapping
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QTableView

from sfctp_gui.inputs.edits import Cell
from sfctp_gui.inputs.matrix import is_vast
from sfctp_gui.ui.widgets.cell_delegate import ENTER, CellDelegate
from sfctp_gui.ui.widgets.clipboard import copy_cells, pasted_cells
from sfctp_gui.ui.widgets.grid_model import DISPLAY, GridModel, Index
from sfctp_gui.ui.widgets.pinned_totals import PinnedTotals

_AS_SHOWN = (
    "The numbers were pasted as the spreadsheet shows them, and may be rounded. Its exact values did not match the "
    "copied cells; if some are hidden, check that each number is in its place."
)


class GridView(QTableView):
    """`pasted` gives what the planner should know about a paste that changed something."""

    pasted = Signal(str)

    def __init__(self, grid: GridModel, name: str) -> None:
        super().__init__(wordWrap=False)
        self.grid, self.pinned = grid, PinnedTotals(self)
        # The column in which a run of Tabs began, and the cell that it has reached.
        self._run: tuple[int, Cell] | None = None
        self.setModel(grid)
        grid.dataChanged.connect(self._pin_totals)
        self.setAccessibleName(name)
        delegate = CellDelegate(self, self.width_in_sight)
        delegate.filled.connect(self.fill)
        delegate.cramped.connect(self._widen, Qt.ConnectionType.QueuedConnection)
        self.setItemDelegate(delegate)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        # By whole columns, as Excel does: half a number reads as another number.
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.verticalHeader().setMaximumWidth(180)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            # With the view's own, a header asks each cell of a selected line for its flags whenever it is painted.
            header.setSelectionModel(QItemSelectionModel(grid, header))
            header.setTextElideMode(Qt.TextElideMode.ElideRight)

    def fit_columns(self, least: int = 56, most: int = 260, one_by_one: int = 30) -> None:
        """By the header and the first rows. A longer figure widens its column when it comes into view."""
        metrics, (rows, columns) = self.fontMetrics(), self.grid.shape

        def width(at: int) -> int:
            texts = [
                self.grid.data(self.grid.index(row, at), DISPLAY)
                for row in range(min(rows, 60 if columns < 30 else 10))
            ]
            widest = max(
                metrics.horizontalAdvance(str(text or ""))
                for text in [*str(self.grid.headerData(at, Qt.Orientation.Horizontal, DISPLAY)).split("\n"), *texts]
            )
            return min(most, max(least, widest + 22))

        if columns < one_by_one:
            for at in range(columns):
                self.setColumnWidth(at, width(at))
        else:
            self.horizontalHeader().setDefaultSectionSize(
                min(130, max(width(at) for at in range(0, columns, columns // 25)))
            )

    def _widen(self, column: int, needed: int) -> None:
        """No wider than the view, in which case the figure is drawn smaller."""
        view, current = self.viewport().rect(), self.currentIndex()
        if column < self.grid.shape[1] and self.columnWidth(column) < min(needed, view.width()):
            was_in_view = view.contains(self.visualRect(current))
            self.setColumnWidth(column, min(needed + 12, view.width()))
            if was_in_view:
                self.updateGeometries()
                self.scrollTo(current)

    def width_in_sight(self, column: int) -> int:
        """Of the view, for this column: pinned totals cover the others."""
        width, side = self.viewport().width(), self.pinned.side
        return width - side if side and column < self.grid.shape[1] - self.grid.totals[1] else width

    def _pin_totals(self) -> None:
        # Qt lays a view out once more after its model has gone, as the application ends.
        if self.model() and (any(self.grid.totals) or self.pinned.isVisible()):
            self.pinned.place(self.grid.totals)

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._pin_totals()

    def scrollTo(self, index: Index, hint: Any = QAbstractItemView.ScrollHint.EnsureVisible) -> None:
        """Also out from under the pinned totals."""
        super().scrollTo(index, hint)
        down, across, pinned = self.verticalScrollBar(), self.horizontalScrollBar(), self.pinned
        while pinned.foot and down.value() < down.maximum():
            if self.visualRect(index).bottom() < self.viewport().height() - pinned.foot:
                break
            down.triggerAction(down.SliderAction.SliderSingleStepAdd)
        while pinned.side and across.value() < min(across.maximum(), index.column()):
            if self.visualRect(index).right() < self.viewport().width() - pinned.side:
                break
            across.triggerAction(across.SliderAction.SliderSingleStepAdd)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        """Qt moves what is drawn, but a column at either edge is drawn differently."""
        view = self.viewport()
        edges = {self.columnAt(x) for x in (0, view.width() - 1) if dx}
        super().scrollContentsBy(dx, dy)
        if dx and self.grid.totals[1]:
            view.update()
        self._pin_totals()
        for column in edges | {self.columnAt(x) for x in (0, view.width() - 1) if dx}:
            view.update(self.columnViewportPosition(column), 0, self.columnWidth(column), view.height())

    def go_to(self, row: int, column: int) -> None:
        """Select the cell, or its row in a view of rows, and scroll to it."""
        index = self.grid.index(row, column)
        if index != self.currentIndex() or not self.selectionModel().isSelected(index):
            self.selectionModel().setCurrentIndex(index, self._selects())
            self.scrollTo(index)

    def _selects(self) -> Any:
        flags = self.selectionModel().SelectionFlag
        by_row = self.selectionBehavior() == QAbstractItemView.SelectionBehavior.SelectRows
        return flags.ClearAndSelect | flags.Rows if by_row else flags.ClearAndSelect

    def finish_editing(self) -> None:
        """Take what is being typed, as Excel does before it acts on a command."""
        editor = self.indexWidget(self.currentIndex())
        if self.state() == QAbstractItemView.State.EditingState and editor:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def areas(self) -> list[tuple[range, range]]:
        """The selected rectangles, or else the current cell."""
        selection = self.selectionModel().selection()
        found = [
            (range(each.top(), each.bottom() + 1), range(each.left(), each.right() + 1))
            for each in map(selection.at, range(selection.count()))
        ]
        at = self.currentIndex()
        return found or ([(range(at.row(), at.row() + 1), range(at.column(), at.column() + 1))] if at.isValid() else [])

    def cells(self) -> Iterator[Cell]:
        """Every selected cell, or else the current one."""
        return ((row, column) for rows, columns in self.areas() for row in rows for column in columns)

    def cells_to_change(self) -> Iterator[Cell]:
        """For an edit that leaves an empty cell as it is."""
        if (used := self.grid.used_cells()) is None:
            return self.cells()
        areas = self.areas()
        return (cell for cell in used if any(cell[0] in rows and cell[1] in columns for rows, columns in areas))

    def _lines_selected(self) -> tuple[list[int], list[int]]:
        areas = self.areas()
        rows, columns = (sorted({at for area in areas for at in area[side]}) for side in (0, 1))
        return rows, columns

    def _refuses_selection(self) -> bool:
        """All the cells of a vast grid would not fit in memory."""
        rows, columns = map(len, self._lines_selected())
        if is_refused := is_vast(rows, columns) and self.grid.used_cells() is not None:
            self.grid.refused.emit(
                f"The selection, {rows:,} by {columns:,} cells, is too large to copy or fill. Select fewer cells, or "
                "export a workbook, which lists those that hold something."
            )
        return is_refused

    def copy(self) -> None:
        if not self._refuses_selection() and (selected := set(self.cells())):
            rows, columns = self._lines_selected()
            block = [
                [self.grid.copied(row, column) if (row, column) in selected else "" for column in columns]
                for row in rows
            ]
            copy_cells(block)

    def cut(self) -> None:
        if not self._refuses_selection():
            self.copy()
            self.fill("", "Cut")

    def clear_cells(self) -> None:
        self.fill("", "Delete")

    def fill(self, text: str, doing: str = "Fill") -> None:
        """Write the text into every selected cell, as one undo step named after `doing`."""
        if not (text and self._refuses_selection()):
            self.grid.write(dict.fromkeys(self.cells() if text else self.cells_to_change(), text), doing)

    def fill_down(self) -> None:
        if self._refuses_selection():
            return
        self.grid.write(
            {
                (row, at): self.grid.text(_origin(rows), at)
                for rows, columns in self.areas()
                for row in rows
                for at in columns
            },
            "Fill down",
        )

    def fill_right(self) -> None:
        if self._refuses_selection():
            return
        self.grid.write(
            {
                (row, at): self.grid.text(row, _origin(columns))
                for rows, columns in self.areas()
                for row in rows
                for at in columns
            },
            "Fill right",
        )

    def paste(self) -> None:
        """A block repeats to fill a selection that is a whole multiple of it."""
        block, lost_values = pasted_cells()
        if not block or not all(self.grid.shape) or self._refuses_selection():
            return
        rows, columns = (self.areas() or [(range(1), range(1))])[0]
        if len(block) == len(block[0]) == 1 and self.areas():
            texts: Mapping[Cell, str] = dict.fromkeys(self.cells(), block[0][0])
        else:
            if len(rows) % len(block) == len(columns) % len(block[0]) == 0:
                block = [line * (len(columns) // len(line)) for line in block] * (len(rows) // len(block))
            texts = self.grid.place_paste(block, rows.start, columns.start)
        self.take_paste(texts, _AS_SHOWN if lost_values else "")

    def take_paste(self, texts: Mapping[Cell, str], remark: str) -> None:
        """Write the cells, and pass the remark on if that changed any."""
        if self.grid.write(texts, "Paste"):
            self.pasted.emit(remark)

    def moveCursor(self, action: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        """Past the last cell or the first, Tab leaves the table, where Qt would go round for ever."""
        at, to = self.currentIndex(), super().moveCursor(action, modifiers)
        here, there, moves = (at.row(), at.column()), (to.row(), to.column()), QAbstractItemView.CursorAction
        if action == moves.MoveNext:
            self._run = (self._run_start() if there[0] == here[0] else there[1]), there
        is_round = there <= here if action == moves.MoveNext else action == moves.MovePrevious and there >= here
        return QModelIndex() if is_round and at.isValid() else to

    def _run_start(self) -> int:
        """As in Excel, Enter goes back to the column in which the Tabs began."""
        at = self.currentIndex()
        return self._run[0] if self._run and self._run[1] == (at.row(), at.column()) else max(at.column(), 0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            down = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self.go_to(min(max(self.currentIndex().row() + down, 0), self.grid.shape[0] - 1), self._run_start())
            self._run = None
        elif event.key() == Qt.Key.Key_Backspace:
            self.clear_cells()
        else:
            super().keyPressEvent(event)


def _origin(line: range) -> int:
    """Filling a single cell takes from its neighbour."""
    return line.start if len(line) > 1 else max(line.start - 1, 0)
