"""Autosave: keep a copy of the window's unsaved work, to be offered back after a crash."""

from PySide6.QtCore import QObject, QTimer, Signal

from sfctp_gui.ui.autosaves import Orphan, Slot, folder
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.jobs import Runner

AUTOSAVE_SECONDS = 5


class Autosave(QObject):
    """Writes a few seconds after a change, on a thread. `failed` warns once until a write succeeds."""

    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._slot = Slot()
        self._recovered: Orphan | None = None
        self._warned = False
        self._runner = Runner(self)
        self._runner.failed.connect(self._warn_once)
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_SECONDS * 1000)
        self._timer.timeout.connect(self.save_now)
        self._watch = QTimer(self, interval=AUTOSAVE_SECONDS * 1000)
        self._watch.timeout.connect(self._replace_lost_copy)
        document.changed.connect(self._schedule)

    def adopt(self, orphan: Orphan) -> None:
        """Take over recovered work. Its copy stays until this window has written its own."""
        self.close()
        self._recovered = orphan
        self.save_now()

    def save_now(self) -> None:
        if self._runner.busy:
            self._timer.start()
        elif self._document.is_modified:
            project, name = self._document.project, self._document.name
            self._runner.start(lambda _: self._slot.write(project, name), self._written)

    def close(self) -> None:
        """Stop, and delete this window's copy."""
        self._timer.stop()
        self._watch.stop()
        self._runner.shut_down()
        self._drop_recovered()
        self._slot.remove()

    def _schedule(self) -> None:
        if not self._document.is_modified:
            self._drop_recovered()
            self._slot.empty()
        elif not self._timer.isActive():
            self._timer.start()

    def _replace_lost_copy(self) -> None:
        """Another computer that shares the folder may have removed it."""
        if not self._timer.isActive() and not self._runner.busy and not self._slot.copy.exists():
            self.save_now()

    def _drop_recovered(self) -> None:
        if self._recovered:
            self._recovered.discard()
            self._recovered = None

    def _written(self, _: None) -> None:
        self._warned = False
        self._watch.start()
        self._drop_recovered()
        if not self._document.is_modified:
            self._slot.empty()

    def _warn_once(self, _: str) -> None:
        if not self._warned:
            self._warned = True
            self.failed.emit(
                f"Autosave cannot write to {folder()}: the disk is full or read-only. Save your work often."
            )
        self._timer.start()
