"""Named bars with a figure each, as a list that the keyboard and a screen reader can go through."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, QStringListModel, Qt
from PySide6.QtGui import QBrush, QColor, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from sfctp_gui.ui.charts.painting import RIGHT, draw_name, draw_text
from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.grid_model import Index

THICKNESS, PADDING = 5, 8


class Bar(NamedTuple):
    """`share` is from 0 to 1, or None where there is no whole to be a share of."""

    name: str
    figure: str
    share: float | None
    colour: QColor


class _BarDelegate(QStyledItemDelegate):
    def __init__(self, view: "BarList") -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, self._view.bar_height)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        bar, theme, line = self._view.bars[index.row()], colours(), option.fontMetrics.height()
        is_current = option.state & QStyle.StateFlag.State_HasFocus
        if option.state & QStyle.StateFlag.State_Selected or is_current:
            painter.fillRect(option.rect, theme.tint(theme.variable, 0.18))
        text = QRectF(option.rect).adjusted(PADDING, 3, -PADDING, 0)
        text.setHeight(line)
        width = min(option.fontMetrics.horizontalAdvance(bar.figure) + 2, 0.65 * text.width())
        painter.setPen(theme.ink)
        draw_name(painter, text.adjusted(0, 0, -width - PADDING, 0), bar.name)
        painter.setPen(theme.faint)
        draw_text(painter, text.adjusted(text.width() - width, 0, 0, 0), bar.figure, RIGHT)
        track = QRectF(text.left(), text.bottom() + 1, text.width(), THICKNESS)
        if bar.share is None:
            painter.fillRect(track, QBrush(bar.colour, Qt.BrushStyle.Dense4Pattern))
        else:
            painter.fillRect(track, theme.tint(theme.ink, 0.12))
            painter.fillRect(track.adjusted(0, 0, (min(max(bar.share, 0), 1) - 1) * track.width(), 0), bar.colour)


class BarList(QListView):
    """A list of `Bar`s that asks for no more height than they take."""

    def __init__(self, name: str) -> None:
        super().__init__(uniformItemSizes=True)
        self.bars: Sequence[Bar] = ()
        self.bar_height = self.fontMetrics().height() + THICKNESS + 8
        self._texts = QStringListModel(self)
        self.setModel(self._texts)
        self.setAccessibleName(name)
        self.setItemDelegate(_BarDelegate(self))
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_bars(self, bars: Sequence[Bar]) -> None:
        self.bars = bars
        self._texts.setStringList([f"{bar.name}: {bar.figure}" for bar in bars])
        self.setMaximumHeight(self.sizeHint().height())
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        return QSize(200, len(self.bars) * self.bar_height + 6)

    def minimumSizeHint(self) -> QSize:
        return QSize(100, self.bar_height + 6)
