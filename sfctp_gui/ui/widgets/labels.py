"""Labels, buttons and tooltips. Every text given to these stays plain text, whatever markup it holds."""

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton

from sfctp_gui.text.shortening import shortened


def label(text: str = "", *, bold: bool = False, scale: float = 1, wrap: bool = True, faint: bool = False) -> QLabel:
    """Plain text that can be selected with the mouse. `scale` multiplies the font's size."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    widget.setProperty("faint", faint)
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
    """One that calls `action` with no argument, and never becomes a dialog's default by itself."""
    widget = QPushButton(text, autoDefault=False)
    widget.clicked.connect(lambda: action())
    return widget


def tooltip(text: str) -> str:
    """The text as markup that shows it literally, and wraps."""
    return f"<p>{html.escape(text)}</p>"


def tooltip_lines(lines: Sequence[str]) -> str:
    """The first is bold. None is wrapped."""
    first, *others = [html.escape(shortened(line, 90)) for line in lines] or [""]
    return first and "<p style='white-space:pre'>" + "<br>".join([f"<b>{first}</b>", *others]) + "</p>"


def menu_text(text: str) -> str:
    """With each & doubled, which a menu or tab would take for the mark of a shortcut."""
    return text.replace("&", "&&")
