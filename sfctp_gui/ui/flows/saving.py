"""Save the project, and ask before anything is lost or overwritten."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sfctp_gui.files.project import SUFFIX, save_project
from sfctp_gui.text.errors import PlannerError
from sfctp_gui.ui import preferences
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.file_work import FileWork
from sfctp_gui.ui.widgets.choosing import choose
from sfctp_gui.ui.widgets.file_dialogs import ask_save
from sfctp_gui.ui.widgets.message_bar import MessageBar


def _stamp(path: Path | None) -> tuple[int, int] | None:
    with suppress(OSError):
        if path:
            return path.stat().st_mtime_ns, path.stat().st_size
    return None


class SaveFlow:
    """Each method returns False if the planner cancelled, or the file could not be written."""

    def __init__(self, document: Document, bar: MessageBar, work: FileWork, window: QWidget) -> None:
        self._document, self._bar, self._work, self._window = document, bar, work, window
        self._seen: tuple[int, int] | None = None
        document.loaded.connect(self._note_file)

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if _stamp(path) not in (self._seen, None):
            text = f"{path.name} has changed on disk since you opened it. Saving over it would lose those changes."
            choice = choose(self._window, text, "Save as…", "Overwrite", "Cancel")
            if choice != "Overwrite":
                return choice != "Cancel" and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        path = ask_save(self._window, "Save project", self._document.name, {SUFFIX: "SFCTP Planner project"})
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        """Offer to save any unsaved work, and say whether it may now be replaced."""
        if not self._document.is_modified:
            return True
        choice = choose(self._window, f'Save your work on "{self._document.name}"?', "Save", "Don't save", "Cancel")
        return self.save() if choice == "Save" else choice != "Cancel"

    def _note_file(self) -> None:
        self._seen = _stamp(self._document.path)

    def _write(self, path: Path) -> bool:
        try:
            save_project(self._document.project, path)
        except PlannerError as error:
            self._bar.warn(str(error))
            return False
        self._document.mark_saved(path)
        self._note_file()
        self._bar.hide()
        preferences.add_recent_file(path)
        return True
