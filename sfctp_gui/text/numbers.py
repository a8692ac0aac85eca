"""Numbers as the tables hold them: plain decimal text, with a point and no grouping."""

import re
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal

ZERO = Decimal(0)
ONE = Decimal(1)
NO_LIMIT = Decimal("Infinity")
PLAIN = r"[0-9]{1,15}(?:\.[0-9]{1,24})?"
_NUMBER = re.compile(f"-?{PLAIN}")


def is_number(text: str) -> bool:
    """Whether it is plain decimal text, with at most 15 digits before the point and 24 after it."""
    return _NUMBER.fullmatch(text) is not None


def is_whole_number(text: str) -> bool:
    """Digits alone, and few enough to count with: `int` refuses thousands of them."""
    return text.isdecimal() and len(text) <= 30


def to_text(value: Decimal | float | int) -> str:
    """Write a number plainly. Floats keep the 15 digits that Excel shows, which drops binary noise."""
    if isinstance(value, float):
        text = f"{value:.15g}"
        if "e" not in text:
            return "0" if text == "-0" else text
        value = Decimal(text)
    text = format(Decimal(value), "f")
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def to_json(value: Decimal) -> int | float:
    """An `int` if it is whole, so that JSON shows no needless ".0"."""
    return int(value) if value == value.to_integral_value() else float(value)


def json_or_none(value: Decimal | None) -> int | float | None:
    """As `to_json`, for a figure that may be unknown."""
    return None if value is None else to_json(value)


def decimals(value: Decimal) -> int:
    """How many digits follow the point, trailing zeros aside."""
    exponent = value.normalize().as_tuple().exponent
    return max(0, -exponent) if isinstance(exponent, int) else 0


def round_to(value: Decimal, places: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    """As `round`, which raises for a figure that is too large to have so many decimals."""
    return value.quantize(ONE.scaleb(-places), rounding) if value.adjusted() + places < 27 else value


def _english(value: Decimal, places: int) -> str:
    return f"{value:,.{places}f}"


_show: Callable[[Decimal, int], str] = _english


def show_numbers_with(show: Callable[[Decimal, int], str] = _english) -> None:
    """Have every message write its numbers by `show(value, decimals)`. The window passes the system's format."""
    global _show
    _show = show


def quantity_text(value: Decimal) -> str:
    """For a reader: grouped, and with as many decimals as it has."""
    return _show(value, decimals(value))


def figure_to(value: Decimal, places: int) -> str:
    """With so many decimals, be they zeros or not."""
    return _show(round_to(value, places) + 0, places)


def money_text(value: Decimal, currency: str = "") -> str:
    """Two decimals, rounding halves up as Excel does."""
    amount = _show((value * 100).to_integral_value(ROUND_HALF_UP) / 100 + 0, 2)
    if currency.endswith(("$", "£", "¥", "₹")):
        # These signs stand before the figure, and codes after it.
        return f"-{currency}{amount[1:]}" if amount.startswith("-") else currency + amount
    return f"{amount} {currency}".strip()


def count_text(count: int, noun: str) -> str:
    """Such as "1 lane" or "1,200 lanes". The plural only adds an s."""
    return f"{_show(Decimal(count), 0)} {noun}" + ("" if count == 1 else "s")
