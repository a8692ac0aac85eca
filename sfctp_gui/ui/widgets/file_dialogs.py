"""The dialogs that choose files, and showing a file in its own program."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QWidget

from sfctp_gui.system.other_programs import without_our_libraries
from sfctp_gui.system.saving import is_among
from sfctp_gui.ui.preferences import usual_folder
from sfctp_gui.ui.widgets.choosing import choose


def ask_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    """None if cancelled. `kinds` is a filter of Qt's, such as `Mappings (*.json)`."""
    name = QFileDialog.getOpenFileName(parent, title, str(usual_folder()), f"{kinds};;All files (*)")[0]
    return Path(name) if name else None


def ask_open_several(parent: QWidget, title: str, kinds: str) -> list[Path]:
    """Empty if cancelled."""
    return list(
        map(Path, QFileDialog.getOpenFileNames(parent, title, str(usual_folder()), f"{kinds};;All files (*)")[0])
    )


def ask_folder(parent: QWidget, title: str) -> Path | None:
    """None if cancelled."""
    name = QFileDialog.getExistingDirectory(parent, title, str(usual_folder()))
    return Path(name) if name else None


def ask_save(parent: QWidget, title: str, name: str, kinds: dict[str, str], read: Iterable[Path] = ()) -> Path | None:
    """`kinds` maps each extension to its words. The first is the default. `read` are the planner's own inputs."""
    filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
    start = usual_folder() / f"{name}{next(iter(kinds))}"
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(filters))
    if not chosen:
        return None
    has_suffix = Path(chosen).suffix.lower() in kinds
    path = Path(chosen if has_suffix else chosen + filters.get(kind, next(iter(kinds))))
    if is_among(path, read):
        text = (
            f"{path.name} is a file that you opened or imported. Replacing it loses its own sheets, formulas and notes."
        )
        choice = choose(parent, text, "Choose another name…", "Replace", "Cancel")
        if choice == "Cancel":
            return None
        return path if choice == "Replace" else ask_save(parent, title, name, kinds, read)
    # The dialog asked about replacing only the name as it was typed.
    is_unasked = not has_suffix and path.exists()
    return (
        None
        if is_unasked and choose(parent, f"{path.name} exists. Replace it?", "Replace", "Cancel") == "Cancel"
        else path
    )


def show_file(path: Path) -> None:
    """Open it in the program that the system has for it."""
    with without_our_libraries():
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
