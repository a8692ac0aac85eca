"""Labels, buttons and tooltips. Every text given to these stays plain text, whatever markup it holds."""

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton

from sfctp_gui.text.shortening import shortened


def label(text: str = "", *, bold: bool = False, scale: float = 1, wrap: bool = True, faint: bool = False) -> QLabel:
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
    widget = QPushButton(text, autoDefault=False)
    widget.clicked.connect(lambda: action())
    return widget


def tooltip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


def tooltip_lines(lines: Sequence[str]) -> str:
    """The first is bold. None is wrapped."""
    first, *others = [html.escape(shortened(line, 90)) for line in lines] or [""]
    return first and "<p style='white-space:pre'>" + "<br>".join([f"<b>{first}</b>", *others]) + "</p>"


def menu_text(text: str) -> str:
    return text.replace("&", "&&")
