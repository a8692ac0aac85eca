"""What every table's model shares, and short names for Qt's roles and flags."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from sfctp_gui.files.copied.texts import CopiedNumber
from sfctp_gui.inputs.edits import Cell
from sfctp_gui.text.numbers import is_number

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
DISPLAY, EDIT, TOOLTIP, ALIGN, BACKGROUND, FOREGROUND, FONT = (
    int(role)
    for role in (
        Role.DisplayRole,
        Role.EditRole,
        Role.ToolTipRole,
        Role.TextAlignmentRole,
        Role.BackgroundRole,
        Role.ForegroundRole,
        Role.FontRole,
    )
)
LEFT, RIGHT = (
    int(side | Qt.AlignmentFlag.AlignVCenter) for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
EDITABLE = READ_ONLY | Qt.ItemFlag.ItemIsEditable
TOP = QModelIndex()


class GridModel(QAbstractTableModel):
    """Subclasses set `shape` and give `text`; those that can be edited give `write` as well."""

    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.shape = (0, 0)
        # How many of the last rows and columns are totals.
        self.totals = (0, 0)
        self._headers: object = None
        self.text_columns: set[int] = set()

    def text(self, row: int, column: int) -> str:
        """The cell as it is edited and copied."""
        raise NotImplementedError

    def copied(self, row: int, column: int) -> str:
        """The cell for the clipboard, marked as a number where it is one."""
        text = self.text(row, column)
        number = text.replace(",", ".")
        return CopiedNumber(text, number) if column not in self.text_columns and is_number(number) else text

    def used_cells(self) -> Iterable[Cell] | None:
        """Those that hold something, if the grid is too vast to go through."""
        return None

    def known_names(self, column: int) -> Sequence[str]:
        """What is offered while a cell of this column is typed."""
        return ()

    def write(self, texts: Mapping[Cell, str], doing: str) -> bool:
        """Take typed or pasted texts, as one undo step, and say whether anything changed."""
        return False

    def place_paste(self, block: list[list[str]], top: int, left: int) -> Mapping[Cell, str]:
        """The text for each cell, with the block's corner at `top` and `left`. Empty if it is refused."""
        if top + len(block) > self.shape[0] or left + len(block[0]) > self.shape[1]:
            self.refused.emit(
                f"The copied cells, {len(block)} by {len(block[0])}, do not fit here. Nothing was pasted."
            )
            return {}
        return {
            (top + row, left + column): text for row, texts in enumerate(block) for column, text in enumerate(texts)
        }

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self.shape[0]

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self.shape[1]

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        if str(value) != self.text(index.row(), index.column()):
            self.write({(index.row(), index.column()): " ".join(str(value).split())}, "Edit")
        return True

    def reshape(self, shape: tuple[int, int], headers: object = None) -> None:
        """Show new contents. Growing and shrinking at the end keeps the selection and the scroll position.

        `headers` is whatever the headers are made from. Measuring them again is slow, so it waits for a change.
        """
        (rows, columns), (new_rows, new_columns) = self.shape, shape
        if new_rows != rows:
            (self.beginInsertRows if new_rows > rows else self.beginRemoveRows)(
                TOP, min(rows, new_rows), max(rows, new_rows) - 1
            )
            self.shape = (new_rows, columns)
            (self.endInsertRows if new_rows > rows else self.endRemoveRows)()
        if new_columns != columns:
            first, last = min(columns, new_columns), max(columns, new_columns) - 1
            (self.beginInsertColumns if new_columns > columns else self.beginRemoveColumns)(TOP, first, last)
            self.shape = shape
            (self.endInsertColumns if new_columns > columns else self.endRemoveColumns)()
        if all(shape):
            self.dataChanged.emit(self.index(0, 0), self.index(new_rows - 1, new_columns - 1), [DISPLAY])
        if all(shape) and (shape, headers) != self._headers:
            self._headers = shape, headers
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, new_columns - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new_rows - 1)
