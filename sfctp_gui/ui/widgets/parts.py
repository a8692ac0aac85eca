"""Labels, buttons and layouts. Every text given to these stays plain text, whatever markup it holds."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLabel, QLayout, QMessageBox, QPushButton, QVBoxLayout, QWidget

Box = TypeVar("Box", bound=QBoxLayout)
Widget = TypeVar("Widget", bound=QWidget)
Part = QWidget | QLayout | None


def having(widget: Widget, **properties: object) -> Widget:
    """Set Qt properties by name, and return the widget."""
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise AttributeError(name)
    return widget


def label(text: str = "", *, bold: bool = False, scale: float = 1, wrap: bool = True) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    font = widget.font()
    font.setBold(bold)
    font.setPointSizeF(font.pointSizeF() * scale)
    widget.setFont(font)
    return widget


def show_text(widget: QLabel, text: str) -> None:
    """Set a label's text, and hide it when there is none."""
    widget.setText(text)
    widget.setVisible(bool(text))


def button(text: str, action: Callable[[], object]) -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.clicked.connect(lambda: action())
    return widget


def tooltip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def _filled(layout: Box, parts: tuple[Part, ...], grow: Part, margin: int) -> Box:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(6)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, int(part is grow))
        else:
            layout.addWidget(part, int(part is grow))
    return layout


def row(*parts: Part, grow: Part = None, margin: int = 0) -> QHBoxLayout:
    """None stands for empty space that stretches."""
    return _filled(QHBoxLayout(), parts, grow, margin)


def column(*parts: Part, grow: Part = None, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, grow, margin)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def choose(parent: QWidget | None, text: str, *choices: str) -> str:
    """Ask in a dialog. The first choice is the default, and Escape gives the last."""
    box = QMessageBox(QMessageBox.Icon.Warning, "SFCTP Planner", text, parent=parent)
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
