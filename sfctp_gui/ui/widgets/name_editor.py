"""A cell's editor that lists the known names which hold what has been typed."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QCompleter, QLineEdit, QListView, QWidget

_ENDING = {Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab}


class NameEditor(QLineEdit):
    """Nothing is completed unasked, as a new name may well begin like a known one."""

    def __init__(self, parent: QWidget, names: Sequence[str]) -> None:
        super().__init__(parent)
        self.list = QListView(uniformItemSizes=True)
        self._names = QCompleter(list(names), self)
        self._names.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self._names.setFilterMode(Qt.MatchFlag.MatchContains)
        self._names.setMaxVisibleItems(10)
        self._names.setPopup(self.list)
        self.setCompleter(self._names)
        widest = self.fontMetrics().horizontalAdvance(max(names, key=len))
        self.list.setMinimumWidth(min(widest + 32, 400))
        self.list.installEventFilter(self)
        QTimer.singleShot(0, self, self._list_all)

    def _list_all(self) -> None:
        if not self.text() and self.hasFocus():
            self._names.complete()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The list would keep the key that ends an edit, which would then have to be pressed twice."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENDING:
            self.list.hide()
            QApplication.sendEvent(self, event)
            return True
        return super().eventFilter(watched, event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.list.hide()
        super().hideEvent(event)
