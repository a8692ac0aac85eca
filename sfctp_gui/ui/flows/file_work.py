"""Slow file work behind the message bar's progress and Cancel, and the dialogs that choose files."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QFileDialog, QWidget

from sfctp_gui.files.tasks import run_apart
from sfctp_gui.ui import preferences
from sfctp_gui.ui.jobs import Job, Runner
from sfctp_gui.ui.widgets.message_bar import MessageBar
from sfctp_gui.ui.widgets.parts import choose

SPREADSHEETS = "*.xlsx *.xlsm *.xls *.xlsb *.ods *.csv *.tsv *.txt"


class FileWork(Runner):
    def __init__(self, bar: MessageBar, window: QWidget) -> None:
        super().__init__(window)
        self._bar, self._window = bar, window
        self.progressed.connect(self._show_progress)
        self.busy_changed.connect(self._clear_progress)
        self.failed.connect(bar.warn)

    def run(self, doing: str, work: Callable[..., Any], on_done: Callable[[Any], None]) -> None:
        def apart(job: Job) -> Any:
            return run_apart(work, lambda *progress: job.progressed.emit(progress), job.stop)

        self.start(apart, on_done)
        self._show_progress((doing, 0))

    def ask_open(self, title: str, kinds: str) -> Path | None:
        name = QFileDialog.getOpenFileName(self._window, title, str(_usual_folder()), f"{kinds};;All files (*)")[0]
        return Path(name) if name else None

    def ask_folder(self, title: str) -> Path | None:
        name = QFileDialog.getExistingDirectory(self._window, title, str(_usual_folder()))
        return Path(name) if name else None

    def ask_save(self, title: str, name: str, kinds: dict[str, str]) -> Path | None:
        """`kinds` maps each extension to its words. The first is the default."""
        filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
        start = _usual_folder() / f"{name}{next(iter(kinds))}"
        chosen, kind = QFileDialog.getSaveFileName(self._window, title, str(start), ";;".join(filters))
        if not chosen or Path(chosen).suffix.lower() in kinds:
            return Path(chosen) if chosen else None
        # The dialog asked about replacing only the name as it was typed.
        path = Path(chosen + filters.get(kind, next(iter(kinds))))
        return (
            None
            if path.exists()
            and choose(self._window, f"{path.name} exists. Replace it?", "Replace", "Cancel") == "Cancel"
            else path
        )

    def _show_progress(self, progress: tuple[str, float]) -> None:
        self._bar.show_progress(*progress, self.stop)

    def _clear_progress(self) -> None:
        if not self.busy:
            self._bar.end_progress()


def _usual_folder() -> Path:
    return next((path.parent for path in preferences.recent_files()), Path.home())
