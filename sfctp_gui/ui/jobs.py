"""Background work on a QThread, with its outcome delivered on the window's thread."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

from sfctp_gui.files.in_child import Cancelled
from sfctp_gui.text.errors import PlannerError


class Job(QThread):
    """`work(job)` runs on the thread. It may emit `progressed` and should watch `stop`."""

    progressed = Signal(object)

    def __init__(self, work: Callable[["Job"], Any], on_done: Callable[[Any], None], parent: QObject) -> None:
        super().__init__(parent)
        self.work, self.on_done = work, on_done
        self.stop = threading.Event()
        self.value: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.value = self.work(self)
        except Exception as error:
            self.error = error


class Runner(QObject):
    """Runs one job at a time. Starting another abandons the first, whose outcome is then never delivered."""

    busy_changed = Signal()
    progressed = Signal(object)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._current: Job | None = None
        self._jobs: list[Job] = []

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, work: Callable[[Job], Any], on_done: Callable[[Any], None]) -> None:
        """Run `work(job)` on a thread. `on_done` gets its value, or else `failed` gives its `PlannerError` in words."""
        self.stop()
        self._current = job = Job(work, on_done, self)
        self._jobs.append(job)
        job.progressed.connect(self._progressed)
        job.finished.connect(self._finished)
        job.start()
        self.busy_changed.emit()

    def stop(self) -> None:
        """Ask the job to end soon. Its outcome is still delivered."""
        if self._current:
            self._current.stop.set()

    def abandon(self) -> None:
        """Ask the job to end soon, and drop its outcome."""
        if self._current:
            self.stop()
            self._current = None
            self.busy_changed.emit()

    def shut_down(self) -> None:
        """Abandon the job, and wait until every thread has ended."""
        self.abandon()
        for job in self._jobs:
            job.wait()

    def _progressed(self, progress: object) -> None:
        if self.sender() is self._current:
            self.progressed.emit(progress)

    def _finished(self) -> None:
        job = self.sender()
        assert isinstance(job, Job)
        job.wait()
        self._jobs.remove(job)
        on_done, value, error = job.on_done, job.value, job.error
        del job.work, job.on_done, job.value, job.error
        job.deleteLater()
        if job is not self._current:
            return
        self._current = None
        self.busy_changed.emit()
        if error is None:
            on_done(value)
        elif isinstance(error, PlannerError):
            self.failed.emit(str(error))
        elif not isinstance(error, Cancelled):
            raise error
