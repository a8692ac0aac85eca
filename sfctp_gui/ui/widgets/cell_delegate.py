"""How a table's cells are shown and edited."""

import re
from collections.abc import Callable
from functools import cache
from typing import cast

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QBrush, QFontMetrics, QKeyEvent, QPalette
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from sfctp_gui.ui.widgets.figures import elided, is_figure, shrunk
from sfctp_gui.ui.widgets.grid_model import ALIGN, BACKGROUND, DISPLAY, FONT, FOREGROUND, GridModel, Index
from sfctp_gui.ui.widgets.name_editor import NameEditor

_DIGITS = re.compile(r"[0-9.,]+")
_HAS_TEXT = QStyleOptionViewItem.ViewItemFeature.HasDisplay
_alignment = cache(Qt.AlignmentFlag)
ENTER = {Qt.Key.Key_Return, Qt.Key.Key_Enter}
_ARROWS = {Qt.Key.Key_Up, Qt.Key.Key_Down}


class CellDelegate(QStyledItemDelegate):
    """Enter and the vertical arrows end an edit and move on; Ctrl+Enter gives `filled`.

    `cramped` gives a column and the width that a figure in it needs. Cells are measured as they are drawn, because
    measuring all of a large table would take seconds.
    """

    filled = Signal(str)
    cramped = Signal(int, int)

    def __init__(self, view: QTableView, width_in_sight: Callable[[int], int]) -> None:
        super().__init__(view)
        self._view, self._width_in_sight = view, width_in_sight
        self._digit_width = max(map(view.fontMetrics().horizontalAdvance, "0123456789")) + 1
        self._data = view.model().data
        self._margins = 2 * view.style().pixelMetric(QStyle.PixelMetric.PM_FocusFrameHMargin) + 3

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """Asks the model directly: Qt's seven questions for each cell cost more than all the measuring does."""
        data = self._data
        if (background := data(index, BACKGROUND)) is not None:
            option.backgroundBrush = QBrush(background)
        if not (text := data(index, DISPLAY)):
            return
        option.text, option.features, option.displayAlignment = text, _HAS_TEXT, _alignment(data(index, ALIGN))
        if (colour := data(index, FOREGROUND)) is not None:
            palette = option.palette
            palette.setColor(QPalette.ColorRole.Text, colour)
            option.palette = palette
        if (font := data(index, FONT)) is not None:
            option.font = font = font.resolve(option.font)
            option.fontMetrics = QFontMetrics(font)
        box = option.rect
        left, width, edge = box.left(), box.width(), self._width_in_sight(index.column())
        is_at_edge, room = left < 0 < left + width or left < edge < left + width, width - self._margins
        # Most cells are plainly short enough, and measuring takes longer than the rest.
        if is_at_edge or font is not None or len(text) * self._digit_width > room or not _DIGITS.fullmatch(text):
            self._fit(option, index, room, is_at_edge)

    def _fit(self, option: QStyleOptionViewItem, index: Index, room: int, is_at_edge: bool) -> None:
        text = option.text
        needed = option.fontMetrics.horizontalAdvance(text)
        if 0 < room < needed and is_figure(text):
            self.cramped.emit(index.column(), needed + self._margins)
            option.font = shrunk(option.font, text, room)
            option.fontMetrics, option.textElideMode = QFontMetrics(option.font), Qt.TextElideMode.ElideNone
        elif 0 < room < needed:
            option.text = elided(text, option.fontMetrics, room)
        if is_at_edge and is_figure(text):
            self._hide_if_cut(option, min(needed, room), self._width_in_sight(index.column()))

    def _hide_if_cut(self, option: QStyleOptionViewItem, width: int, edge: int) -> None:
        """What the view's edge leaves of a figure reads as another number, so an arrow points to it instead."""
        box, margin, side = option.rect, self._margins // 2, Qt.AlignmentFlag
        left = box.right() - margin - width if option.displayAlignment & side.AlignRight else box.left() + margin
        if left < 0:
            option.text, option.displayAlignment = "‹", side.AlignRight | side.AlignVCenter
        elif left + width > edge:
            option.text, option.displayAlignment = "›", side.AlignLeft | side.AlignVCenter

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        names = cast(GridModel, self._view.model()).known_names(index.column())
        return NameEditor(parent, names) if names else super().createEditor(parent, option, index)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        is_press = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if not (
            is_press
            and isinstance(event, QKeyEvent)
            and isinstance(editor, QLineEdit)
            and event.key() in ENTER | _ARROWS
        ):
            return super().eventFilter(editor, event)
        fills = event.key() in ENTER and bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        text = " ".join(editor.text().split())
        if not fills:
            self.commitData.emit(editor)
        self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        if fills:
            self.filled.emit(text)
        else:
            self._view.keyPressEvent(event)
        return True
