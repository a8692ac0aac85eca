"""Every used lane as a small staircase, costliest first. Only those in view are drawn."""

from PySide6.QtCore import QRectF, QSize, QStringListModel, Qt
from PySide6.QtGui import QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from sfctp_gui.plans.plan import Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.direction import route_text
from sfctp_gui.ui.charts.painting import caption, costliest, paint_shipment
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.grid_model import Index

MARGIN = 8


class _Thumbnail(QStyledItemDelegate):
    def __init__(self, gallery: "GalleryPage") -> None:
        super().__init__(gallery)
        self._gallery = gallery

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        line = self._gallery.fontMetrics().height()
        width = self._gallery.viewport().width() - 1
        return QSize(width // max(1, width // max(16 * line, self._gallery.caption_width + 2 * MARGIN)), 9 * line)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        box, theme = QRectF(option.rect), colours()
        if self._gallery.problem:
            paint_shipment(
                painter,
                box.adjusted(MARGIN, 6, -MARGIN, -4),
                self._gallery.problem,
                self._gallery.shipments[index.row()],
                theme,
            )
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setPen(QPen(theme.variable, 2))
            painter.drawRect(box.adjusted(2, 2, -2, -2))


class GalleryPage(QListView):
    """The Staircases tab. Choosing one selects its lane."""

    def __init__(self, document: Document) -> None:
        super().__init__(uniformItemSizes=True, flow=QListView.Flow.LeftToRight, resizeMode=QListView.ResizeMode.Adjust)
        self._document = document
        self.problem: Problem | None = None
        self.shipments: list[Shipment] = []
        self.caption_width = 0
        self._names = QStringListModel(self)
        self.setWrapping(True)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setAccessibleName("Staircases")
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setModel(self._names)
        self.setItemDelegate(_Thumbnail(self))
        self.selectionModel().currentChanged.connect(self._moved)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # The view keeps one size for all, until told to ask again.
        self.scheduleDelayedItemsLayout()

    def refresh(self) -> None:
        result = self._document.result
        self.problem = result.problem if result else None
        self.shipments = costliest(result.problem, result.plan) if result and result.plan else []
        captions = (caption(result.problem, each) for each in self.shipments[:50]) if result else ()
        self.caption_width = max(map(self.fontMetrics().horizontalAdvance, captions), default=0)
        self._names.setStringList([route_text(each.source, each.destination) for each in self.shipments])
        self.show_lane()

    def show_lane(self) -> None:
        found = [
            at for at, each in enumerate(self.shipments) if (each.source, each.destination) == self._document.selected
        ]
        if found:
            # Another shipment of the same lane may be the one that was clicked.
            current = self.currentIndex().row()
            self.setCurrentIndex(self._names.index(current if current in found else found[0]))
        else:
            self.clearSelection()

    def _moved(self, index: Index) -> None:
        if index.isValid() and self.hasFocus():
            self._document.select((self.shipments[index.row()].source, self.shipments[index.row()].destination))
