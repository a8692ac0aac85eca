"""Slow file work behind the message bar's progress and Cancel."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from sfctp_gui.files.in_child import run_in_child
from sfctp_gui.ui.jobs import Job, Runner
from sfctp_gui.ui.widgets.message_bar import MessageBar

SPREADSHEETS = "*.xlsx *.xlsm *.xls *.xlsb *.ods *.csv *.tsv *.txt"


class FileWork(Runner):
    """Runs one reading or export at a time, in a child process."""

    def __init__(self, bar: MessageBar, window: QWidget) -> None:
        super().__init__(window)
        self._bar = bar
        self.progressed.connect(self._show_progress)
        self.busy_changed.connect(self._clear_progress)
        self.failed.connect(bar.warn)

    def run(self, doing: str, work: Callable[..., Any], on_done: Callable[[Any], None]) -> None:
        """`work(on_progress=...)` must be picklable. `doing` is shown meanwhile, and `on_done` gets its value."""

        def apart(job: Job) -> Any:
            return run_in_child(work, lambda *progress: job.progressed.emit(progress), job.stop)

        self.start(apart, on_done)
        self._show_progress((doing, 0))

    def _show_progress(self, progress: tuple[str, float]) -> None:
        self._bar.show_progress(*progress, self.stop)

    def _clear_progress(self) -> None:
        if not self.busy:
            self._bar.end_progress()
