"""Keep a table's last rows or columns in sight while the rest scrolls."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPalette, QRegion, QWheelEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QStyleOptionViewItem, QTableView, QWidget

from sfctp_gui.ui.widgets.grid_model import DISPLAY, LEFT


class PinnedTotals(QWidget):
    """Lies over the foot and the right side of the view, and draws the totals there until their own cells are in sight.

    Those stay in the table, so that they can be copied, and reached with the keyboard.
    """

    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self._view = view
        self._rows, self._columns = range(0), range(0)
        self.foot = self.side = 0
        self.hide()

    def place(self, totals: tuple[int, int]) -> None:
        """`totals` counts the rows and the columns."""
        view, model, area = self._view, self._view.model(), self._view.viewport().geometry()

        def pinned(header: QHeaderView, count: int, last: int, room: int) -> tuple[range, int]:
            sections = range(max(count - last, 0), count)
            size = sum(map(header.sectionSize, sections))
            is_past = sections and header.sectionViewportPosition(sections[0]) + size > room
            return (sections, size) if is_past and size < room / 2 else (range(0), 0)

        self._rows, self.foot = pinned(view.verticalHeader(), model.rowCount(), totals[0], area.height())
        self._columns, self.side = pinned(view.horizontalHeader(), model.columnCount(), totals[1], area.width())
        self.setVisible(bool(self.foot or self.side))
        if self.foot or self.side:
            frame = view.frameWidth()
            self.setGeometry(QRect(QPoint(frame, frame), area.bottomRight()))
            self.setMask(QRegion(self.rect()) - QRegion(self.rect().adjusted(0, 0, -self.side, -self.foot)))
            self.raise_()
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, palette = self._view, self._view.palette()
        across, down, origin = view.horizontalHeader(), view.verticalHeader(), view.viewport().pos() - self.pos()
        rows = _spans(down, self._rows, origin.y(), self.height() - self.foot)
        columns = _spans(across, self._columns, origin.x(), self.width() - self.side)
        option = QStyleOptionViewItem()
        view.initViewItemOption(option)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), palette.color(QPalette.ColorRole.AlternateBase))
            for row, (top, height) in rows.items():
                for column, (left, width) in columns.items():
                    if row in self._rows or column in self._columns:
                        box = QRect(left, top, width - 1, height - 1)
                        painter.fillRect(box, palette.color(QPalette.ColorRole.AlternateBase))
                        option.rect = box.translated(-origin)
                        painter.translate(origin)
                        view.itemDelegate().paint(painter, option, view.model().index(row, column))
                        painter.translate(-origin)
                        painter.setPen(palette.color(QPalette.ColorRole.Mid))
                        painter.drawPolyline(
                            [
                                box.topRight() + QPoint(1, 0),
                                box.bottomRight() + QPoint(1, 1),
                                box.bottomLeft() + QPoint(0, 1),
                            ]
                        )
            painter.setPen(palette.color(QPalette.ColorRole.Text))
            for row in self._rows if down.isVisible() else ():
                name = view.model().headerData(row, Qt.Orientation.Vertical, DISPLAY)
                painter.drawText(QRect(5, rows[row][0], origin.x() - 5, rows[row][1]), LEFT, name)
            for column in self._columns:
                name = view.model().headerData(column, Qt.Orientation.Horizontal, DISPLAY)
                painter.drawText(
                    QRect(columns[column][0], 0, columns[column][1], origin.y()), Qt.AlignmentFlag.AlignCenter, name
                )
            painter.setPen(palette.color(QPalette.ColorRole.Dark))
            if self.foot:
                painter.drawLine(0, self.height() - self.foot, self.width(), self.height() - self.foot)
            if self.side:
                painter.drawLine(self.width() - self.side, 0, self.width() - self.side, self.height())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """The cell beneath must not be selected unseen."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self._view.viewport(), event)


def _spans(header: QHeaderView, pinned: range, start: int, end: int) -> dict[int, tuple[int, int]]:
    """Where each section in sight starts, and its size. The pinned ones follow from `end`."""
    spans = {}
    for at in range(max(header.logicalIndexAt(0), 0), pinned.start if pinned else header.count()):
        if (place := start + header.sectionViewportPosition(at)) >= end:
            break
        spans[at] = place, header.sectionSize(at)
    for at in pinned:
        spans[at], end = (end, header.sectionSize(at)), end + header.sectionSize(at)
    return spans
