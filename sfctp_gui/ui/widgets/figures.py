"""Fit text into a width without cutting a figure."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QFontMetricsF, QPaintDevice

from sfctp_gui.text.shortening import shortened

# A number, perhaps with a flag, a currency or a unit. A longer one is no figure but a slip of the keyboard.
_FIGURE = re.compile(r"\D{0,4}\d[\d\W]{0,48}\D{0,8}")


def is_figure(text: str) -> bool:
    """Whether it is a number, perhaps with a currency or a unit, and so must never be cut."""
    return _FIGURE.fullmatch(text) is not None


def elided(text: str, metrics: QFontMetrics, width: int) -> str:
    """The text, shortened if need be to fit so many pixels."""
    fitting = metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)
    return text if fitting == text else shortened(text, min(len(fitting), len(text) - 1))


def shrunk(font: QFont, text: str, width: float, device: QPaintDevice | None = None) -> QFont:
    """The font, or a smaller one in which the text fits."""
    font = QFont(font)
    # Widths do not quite go with the size.
    for _ in range(6):
        needed = (QFontMetricsF(font, device) if device else QFontMetricsF(font)).horizontalAdvance(text)
        if needed <= width or width <= 0:
            break
        font.setPointSizeF(max(font.pointSizeF() * min(width / needed, 0.95), 1))
    return font
