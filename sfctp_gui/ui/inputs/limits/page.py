"""The limits as sentences, above the table that holds their cells."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListView, QWidget

from sfctp_gui.inputs.edits import remove_rows, set_cells
from sfctp_gui.inputs.limits import sentence
from sfctp_gui.inputs.rows import LimitRow
from sfctp_gui.inputs.table_names import LIMITS
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.limits.form import ask_limit
from sfctp_gui.ui.inputs.view import InputView
from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.grid_model import BACKGROUND, DISPLAY, TOOLTIP, TOP, Index
from sfctp_gui.ui.widgets.labels import button, label, tooltip
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row

# Wrapping needs every sentence measured.
MOST_WRAPPED = 200
_CELLS = 'The same limits as cells, to type in or paste. Empty takes all together, and "each" makes a limit for each.'


class SentenceModel(QAbstractListModel):
    """Each row of Limits in words, with its fault as its colour and tooltip."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._tables, self._faults = document, document.tables, dict[int, str]()

    def refresh(self) -> None:
        self.beginResetModel()
        self._tables = self._document.tables
        self._faults = {fault.row: fault.cause for fault in reversed(self._document.faults) if fault.table == LIMITS}
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._tables.limits)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        limit, cause = self._tables.limits[index.row()], self._faults.get(index.row())
        if role == DISPLAY:
            words = sentence(limit, self._tables) if any(limit) else "(empty)"
            return f"{index.row() + 1}.  {words}" + f"  ({limit.name})" * bool(limit.name)
        if role == BACKGROUND and cause:
            return colours().bad
        return tooltip(cause) if role == TOOLTIP and cause else None


class LimitsPage(QWidget):
    """The list and the table keep to the same row."""

    def __init__(self, document: Document, view: InputView, hint: QWidget) -> None:
        super().__init__()
        self._document, self._view, self.model = document, view, SentenceModel(document)
        self.list = configured(QListView(), spacing=4, accessibleName="Limits as sentences")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setResizeMode(QListView.ResizeMode.Adjust)
        self.list.setModel(self.model)
        self.add_button, self.change_button = button("Add a limit…", self.add), button("Change…", self.change)
        self.remove_button = button("Remove", self.remove)
        buttons = row(self.add_button, self.change_button, self.remove_button, None)
        layout = column(hint, buttons, self.list, label(_CELLS, faint=True), view, grow=view, margin=GAP)
        layout.setStretchFactor(self.list, 1)
        self.setLayout(layout)
        self.list.activated.connect(self.change)
        self.list.selectionModel().currentChanged.connect(self._follow_sentence)
        view.selectionModel().currentChanged.connect(self._follow_cell)
        self.list.installEventFilter(self)
        document.faults_changed.connect(self._show)

    @property
    def chosen(self) -> int | None:
        index = self.list.currentIndex()
        return index.row() if index.isValid() else None

    def add(self) -> None:
        self._build(len(self._document.tables.limits), LimitRow(), "Add a limit")

    def change(self) -> None:
        if (at := self.chosen) is not None:
            self._build(at, self._document.tables.limits[at], "Change a limit")

    def remove(self) -> None:
        if (at := self.chosen) is not None:
            self._document.edit("Remove a limit", remove_rows(self._document.tables, LIMITS, [at]))

    def eventFilter(self, watched: Any, event: QEvent) -> bool:
        """Delete would otherwise clear cells of the table."""
        if not (isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Delete):
            return False
        if event.type() == QEvent.Type.KeyPress:
            self.remove()
        event.accept()
        return True

    def _build(self, at: int, old: LimitRow, doing: str) -> None:
        self._view.finish_editing()
        if limit := ask_limit(self.window(), self._document.tables, old):
            cells = {(at, column): text for column, text in enumerate(limit)}
            self._document.edit(doing, set_cells(self._document.tables, LIMITS, cells))
            self._document.reveal.emit(LIMITS, at, 0)
            self.list.setFocus()

    def _show(self) -> None:
        chosen, count, scrolled = self.chosen, len(self._document.tables.limits), self.list.verticalScrollBar().value()
        self.list.setWordWrap(count <= MOST_WRAPPED)
        self.list.setUniformItemSizes(count > MOST_WRAPPED)
        self.model.refresh()
        self.list.verticalScrollBar().setValue(scrolled)
        self._choose(None if chosen is None or not count else min(chosen, count - 1))

    def _choose(self, at: int | None) -> None:
        if at is not None:
            self.list.setCurrentIndex(self.model.index(at))
        for each in (self.change_button, self.remove_button):
            each.setEnabled(self.chosen is not None)

    def _follow_sentence(self, index: Index) -> None:
        if index.isValid() and index.row() != self._view.currentIndex().row():
            self._view.go_to(index.row(), 0)
        self._choose(None)

    def _follow_cell(self, index: Index) -> None:
        self._choose(index.row() if index.isValid() else None)
