"""Colours that suit the system's palette and colour-blind eyes, and the system's way of writing numbers."""

from decimal import Decimal
from typing import NamedTuple

from PySide6.QtCore import QLocale
from PySide6.QtGui import QColor, QGuiApplication, QPalette

from sfctp_gui.files.number_reader import COMMA, POINT
from sfctp_gui.text.numbers import is_number, quantity_text

# Not blue, which would pass for the selection.
SLAB_GREEN = QColor("#009e73")
UNMET_RED = QColor("#e03020")
STOCK_PURPLE = QColor("#9b6fd6")
# Neighbours in the list differ most. All show on light and on dark.
_SITE_COLOURS = [
    QColor(f"#{code}")
    for code in ("2f86d6", "e8892b", "1fa585", "c2549d", "8a6fdf", "b5a118", "22b1cf", "d9584a", "6aa832", "a0724e")
]
OVERRULED = "⚑"
FLOAT_DIGITS = 15


class Colours(NamedTuple):
    """Blue against orange, which differ for every common kind of colour blindness."""

    paper: QColor
    ink: QColor
    variable: QColor
    fixed: QColor

    def tint(self, colour: QColor, strength: float) -> QColor:
        """The colour thinned with the paper's: `strength` 0 is the paper, and 1 the colour itself."""
        channels = zip(self.paper.getRgb()[:3], colour.getRgb()[:3], strict=True)  # type: ignore[index]
        return QColor(*(round(paper + (own - paper) * strength) for paper, own in channels))

    @property
    def faint(self) -> QColor:
        return self.tint(self.ink, 0.65)

    @property
    def bad(self) -> QColor:
        """The background of a cell with a fault."""
        return self.tint(UNMET_RED, 0.35)

    @property
    def notice(self) -> QColor:
        """The background of a warning, or of a typed load."""
        return self.tint(QColor("#e6b000"), 0.28)

    def site(self, place: int) -> QColor:
        """A site's colour, by its place. They repeat after ten."""
        return _SITE_COLOURS[place % len(_SITE_COLOURS)]

    def slab(self, slab: int, slabs: int) -> QColor:
        """A background that deepens from slab 1 to the last."""
        return self.tint(SLAB_GREEN, 0.14 + 0.46 * (min(slab, slabs) - 1) / max(slabs - 1, 1))


ON_PAPER = Colours(QColor("white"), QColor("#1a1a1a"), QColor("#0072b2"), QColor("#d55e00"))


def colours() -> Colours:
    """Those for the application's present palette. Ask again when that changes."""
    palette = QGuiApplication.palette()
    paper, ink = palette.color(QPalette.ColorRole.Base), palette.color(QPalette.ColorRole.Text)
    if paper.lightness() < 128:
        return Colours(paper, ink, QColor("#4aa3df"), QColor("#e69f00"))
    return ON_PAPER._replace(paper=paper, ink=ink)


def system_number(value: Decimal, places: int) -> str:
    """With the system's grouping and decimal mark, and exact however many digits it has."""
    locale = QLocale()
    locale.setNumberOptions(QLocale.NumberOption.DefaultNumberOptions)
    digits = f"{abs(value):.{places}f}".replace(".", "")
    if len(digits) <= FLOAT_DIGITS:
        return locale.toString(float(value), "f", places)
    # Qt lays out a number of the same length, and the true digits take the place of its own.
    layout = locale.toString(float(Decimal(5).scaleb(len(digits) - places - 1).copy_sign(value)), "f", places)
    own = (locale.toString(int(digit)) for digit in digits)
    return "".join(next(own) if character.isdigit() else character for character in layout)


def decimal_mark() -> str:
    """`COMMA` or `POINT`, as the system writes numbers."""
    return COMMA if QLocale().decimalPoint() == "," else POINT


def shown(text: str) -> str:
    """A number cell's text for reading."""
    if text.endswith("%") and is_number(text[:-1]):
        return f"{shown(text[:-1])}%"
    return quantity_text(Decimal(text)) if is_number(text) else text


def typed(text: str) -> str:
    """A number cell's text for editing and for Excel: no grouping, and the system's decimal mark."""
    return text.replace(".", ",") if decimal_mark() == COMMA and is_number(text.removesuffix("%")) else text
