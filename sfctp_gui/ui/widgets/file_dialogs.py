"""The dialogs that choose files."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from sfctp_gui.ui import preferences
from sfctp_gui.ui.widgets.choosing import choose


def ask_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    name = QFileDialog.getOpenFileName(parent, title, str(_usual_folder()), f"{kinds};;All files (*)")[0]
    return Path(name) if name else None


def ask_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(_usual_folder()))
    return Path(name) if name else None


def ask_save(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` maps each extension to its words. The first is the default."""
    filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
    start = _usual_folder() / f"{name}{next(iter(kinds))}"
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(filters))
    if not chosen or Path(chosen).suffix.lower() in kinds:
        return Path(chosen) if chosen else None
    # The dialog asked about replacing only the name as it was typed.
    path = Path(chosen + filters.get(kind, next(iter(kinds))))
    return (
        None
        if path.exists() and choose(parent, f"{path.name} exists. Replace it?", "Replace", "Cancel") == "Cancel"
        else path
    )


def _usual_folder() -> Path:
    return next((path.parent for path in preferences.recent_files()), Path.home())
