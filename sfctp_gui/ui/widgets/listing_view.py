"""A read-only listing that sorts and filters, with its totals in the last row."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QSplitter

from sfctp_gui.analysis.listings import Entry, Listing, entry_text
from sfctp_gui.text.numbers import to_text
from sfctp_gui.ui.theme import typed
from sfctp_gui.ui.widgets.grid_model import ALIGN, DISPLAY, FONT, LEFT, RIGHT, TOOLTIP, GridModel, Index
from sfctp_gui.ui.widgets.grid_view import GridView
from sfctp_gui.ui.widgets.labels import tooltip

# A column may cut off a longer one.
LONG_TEXT = 28
MOST_EXTRA_WIDTH = 40


class ListingModel(GridModel):
    """`rows` are the listing's as filtered and sorted. The first `body` of them come before the totals."""

    def __init__(self) -> None:
        super().__init__()
        self.listing = Listing([], [])
        self.rows: list[list[Entry]] = []
        self.body = 0
        self._filter = ""
        self._order: tuple[int, bool] | None = None
        self._bold = QFont()
        self._bold.setBold(True)

    def set_listing(self, listing: Listing) -> None:
        self.listing = listing
        self.text_columns = {at for at, column in enumerate(listing.columns) if column.kind == "text"}
        self._arrange()

    def set_filter(self, text: str) -> None:
        """Keep the rows that have each of these words in some column of text."""
        self._filter = text.casefold()
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = (column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None
        self._arrange()

    def _arrange(self) -> None:
        words = self._filter.split()
        rows = [
            row
            for row in self.listing.rows
            if all(any(word in str(row[at]).casefold() for at in self.text_columns) for word in words)
        ]
        if self._order and self._order[0] < len(self.listing.columns):
            at, descending = self._order
            places = {name: place for place, name in enumerate(self.listing.columns[at].order)}

            def key(row: list[Entry]) -> Any:
                text = str(row[at])
                return (places.get(text, len(places)), text.casefold()) if at in self.text_columns else row[at] or 0

            rows.sort(key=key, reverse=descending)
        self.beginResetModel()
        summed = rows and any(column.summed for column in self.listing.columns)
        self.rows, self.body = rows + ([self.listing._replace(rows=rows).totals()] if summed else []), len(rows)
        self.shape, self.totals = (len(self.rows), len(self.listing.columns)), (len(self.rows) - self.body, 0)
        self.endResetModel()

    def text(self, row: int, column: int) -> str:
        entry = self.rows[row][column]
        return entry or "" if entry is None or isinstance(entry, str) else typed(to_text(entry))

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return entry_text(self.rows[index.row()][index.column()], self.listing.columns[index.column()].kind)
        if role == ALIGN:
            return LEFT if index.column() in self.text_columns else RIGHT
        if role == TOOLTIP and len(text := self.text(index.row(), index.column())) > LONG_TEXT:
            return tooltip(text)
        return self._bold if role == FONT and index.row() >= self.body else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == ALIGN:
            return LEFT if section in self.text_columns else RIGHT
        is_title = role == DISPLAY and orientation == Qt.Orientation.Horizontal and section < len(self.listing.columns)
        return self.listing.columns[section].title if is_title else None


class ListingView(GridView):
    """`lane_chosen` fires for listings whose rows begin with a source and a destination."""

    lane_chosen = Signal(tuple)

    def __init__(self, name: str, widest: int = 260) -> None:
        self.source, self._widest = ListingModel(), widest
        self._needed, self._given = list[int](), list[int]()
        super().__init__(self.source, name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.clicked.connect(self._row_changed)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(self._row_changed)

    def show_listing(self, listing: Listing) -> None:
        self.source.set_listing(listing)
        self.fit_columns(most=self._widest)
        for at, total in enumerate(self.source.rows[-1] if self.source.rows else ()):
            needed = int(1.15 * self.fontMetrics().horizontalAdvance(entry_text(total, listing.columns[at].kind))) + 14
            self.setColumnWidth(at, min(self._widest, max(self.columnWidth(at), needed)))
        self._needed = [self.columnWidth(at) for at in range(len(listing.columns))]
        self._spread()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._given == [self.columnWidth(at) for at in range(len(self._needed))]:
            self._spread()

    @property
    def needed_width(self) -> int:
        """In pixels, for all the columns to be in sight."""
        return sum(self._needed) + self.verticalScrollBar().sizeHint().width() + 4

    def _spread(self) -> None:
        """Give each column some of the room that is left, until the planner sets a width."""
        room = self.width() - self.needed_width
        extra = min(max(room // max(len(self._needed), 1), 0), MOST_EXTRA_WIDTH)
        self._given = [width + extra for width in self._needed]
        for at, width in enumerate(self._given):
            self.setColumnWidth(at, width)

    def show_lane(self, names: tuple[str, str] | None) -> None:
        """Select the first row of the lane with these names, unless one of its rows is selected."""
        rows = self.source.rows[: self.source.body]
        found, current = [at for at, row in enumerate(rows) if tuple(row[:2]) == names], self.currentIndex().row()
        if not found:
            self.clearSelection()
        elif current not in found or not self.selectionModel().hasSelection():
            self.go_to(found[0], 0)

    def _row_changed(self, index: Index) -> None:
        # Taking the keyboard gives a view a current row, which nobody has chosen.
        is_chosen = self.hasFocus() and self.selectionModel().isSelected(index)
        if 0 <= index.row() < self.source.body and {0, 1} <= self.source.text_columns and is_chosen:
            self.lane_chosen.emit(tuple(self.source.rows[index.row()][:2]))


def share_with_chart(sides: QSplitter, view: ListingView, width: int, least_for_chart: int) -> None:
    """All the listing's columns stay in sight: beside the chart, or else under it."""
    is_beside, table = width - view.needed_width >= least_for_chart, max(view.needed_width, width // 2)
    sides.setOrientation(Qt.Orientation.Horizontal if is_beside else Qt.Orientation.Vertical)
    sides.setSizes([width - table, table] if is_beside else [1200, 1000])
