"""A question with a button for each answer."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QMessageBox, QWidget


def choose(parent: QWidget | None, text: str, *choices: str, picture: QPixmap | None = None) -> str:
    """Ask in a dialog. The first choice is the default, and Escape gives the last."""
    box = QMessageBox(QMessageBox.Icon.Warning, "SFCTP Planner", text, parent=parent)
    if picture:
        box.setIconPixmap(picture)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.ActionRole) for choice in choices]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next(
        (choice for choice, each in zip(choices, buttons, strict=True) if each is box.clickedButton()), choices[-1]
    )
    box.deleteLater()
    return chosen
