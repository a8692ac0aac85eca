"""What a cell holds, and the format and width that show all of it."""

import hashlib
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.analysis.listings import Entry, Kind
from sfctp_gui.files.formats.xlsx_text import spelt
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import decimals, is_number, to_text
from sfctp_gui.text.shortening import shortened

MAX_CHARACTERS = 32_767
# These fit even if each must be spelt with seven.
CHARACTERS_KEPT = 4_000
# Past this, the General format rounds or writes 1.2E+12.
GENERAL_CHARACTERS = 10
WIDEST_NAME, WIDEST_COLUMN = 50, 255


class Styled(NamedTuple):
    """A value with its look. `kind` gives a number's format, and `style` names one of the writer's."""

    value: Entry | float
    kind: Kind = "text"
    style: str = ""
    wrap: bool = False


class Verbatim(NamedTuple):
    """A number or a date from the planner's own sheet, such as an order's number, with no format of ours."""

    value: int | float | date


Content = Styled | Verbatim | str | float | None
Row = Sequence[Content]


def as_styled(content: Content) -> Styled:
    """Any content in one form, for measuring or restyling it."""
    if isinstance(content, Verbatim):
        return Styled(str(content.value))
    return content if isinstance(content, Styled) else Styled(content)


def is_too_long(text: str) -> bool:
    """Whether it would not fit in a cell of Excel's, which counts an emoji as two."""
    return len(text) > CHARACTERS_KEPT and len(spelt(text).encode("utf-16-le")) > 2 * MAX_CHARACTERS


def cut_to_fit(text: str) -> str:
    """The text's start and a tag, so that two names that differ only further on stay two names."""
    tag = hashlib.sha256(name_key(text).encode("utf-8", "surrogatepass")).hexdigest()[:8]
    return f"{shortened(text, CHARACTERS_KEPT)} [{tag}]"


def suits_general(value: float) -> bool:
    """Whether Excel's General format shows the number in full."""
    return len(repr(value)) <= GENERAL_CHARACTERS and (not value or 0.001 <= abs(value) < 1e9)


def places_of(value: Decimal | int | float, kind: Kind, quantity_decimals: int) -> int:
    """How many decimals to show. A supply or a load of the baseline may be finer than the plan's step."""
    if kind in ("money", "share"):
        return 2 if kind == "money" else 1
    return max(quantity_decimals if kind == "quantity" else 0, decimals(Decimal(to_text(value))))


def number_format(places: int) -> str:
    """Excel's code for grouped digits with so many decimals."""
    return ("#,##0." + "0" * places).rstrip(".")


def width_of(texts: Iterable[Entry], least: int = 11) -> float:
    """For names and titles. Figures widen their columns as they are written."""
    return min(WIDEST_NAME, max([least, *(len(text) + 3 for text in texts if isinstance(text, str))]))


def widened(widths: Sequence[float], rows: Sequence[Row], quantity_decimals: int) -> list[float]:
    """The widths, with room for each number, which would else show ####. The margin allows for bold and for lakhs."""

    def needed(content: Content) -> float:
        value, kind, _, _ = as_styled(content)
        if value is None or isinstance(value, str):
            return 0
        return round(1.15 * len(f"{value:,.{places_of(value, kind, quantity_decimals)}f}")) + 2

    columns = ({row[at] for row in rows if at < len(row)} for at in range(len(widths)))
    return [min(WIDEST_COLUMN, max([width, *map(needed, each)])) for width, each in zip(widths, columns, strict=True)]


def cell_of(text: str, is_figure: bool) -> float | str | None:
    """A cell of the inputs. What should be a number and is none stays as it was typed."""
    return float(text) if is_figure and is_number(text) else text or None
