"""Read numbers that people wrote as text: `Rs. 1,00,000/-`, `1.234,50 €`, `300 kg`.

Whether a point or a comma marks the decimals is judged for a whole column, never for one cell.
"""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.text.numbers import is_number, to_text

POINT, COMMA = "point", "comma"
_CODES = "INR|USD|EUR|GBP|JPY|CNY|RMB|CHF|AUD|CAD|SGD|AED|SAR|BRL|ZAR|SEK|NOK|DKK|PLN|CZK|MXN|NZD|IDR|THB|MYR|TRY"
_CODES += "|HUF|RON|RUB|UAH|HKD|KRW|TWD|VND|PHP|PKR|BDT|LKR|EGP|NGN|KES|ILS|QAR|ARS|CLP|COP"
CURRENCY = rf"(?:US|R|A|C|S)?\$|[₹€£¥₩₺₽₫₱]|Rs\.?|kr\.?|zł|Kč|{_CODES}"
_SAME_CURRENCY = {"₹": "INR", "RS": "INR", "€": "EUR", "£": "GBP", "US$": "USD", "RMB": "CNY"}
UNITS = (
    "kgs?|kilos?|kilograms?|t|mts?|tons?|tonnes?|lbs?|pounds|cwt|qtl|quintals?"
    "|units?|pcs|pieces|cartons?|cases?|boxes|bags?|pallets?|litres?|liters?"
)
# The full-width forms that East Asian keyboards type.
NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | {ord("￥"): ord("¥")}
_WRITTEN = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+−])? ?(?P<before>{CURRENCY})? ?(?P<sign2>[-−])?"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,'’ ]*[0-9])?)(?:\.|,-)?(?P<power>e[-+]?[0-9]{1,2})?(?P<sign3>-)?"
    rf" ?(?P<rupees>/[-=])? ?(?P<after>{CURRENCY})? ?(?P<unit>(?:(?:/ ?|per )(?:1,?0+ ?)?)?(?:{UNITS})\.?)?(?(open)\))",
    re.IGNORECASE,
)
# Most numbers in a long text file, for which the whole pattern is ten times as slow.
_PLAIN = re.compile(r"(?:0|[1-9][0-9]{0,9})(?:([.,])(?:[0-9][0-9]?|[0-9]{4}))?")


def _style(group: str, mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{group}'’ ])\d{{3}}(?:\1\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""
    return re.compile(rf"(?:\d*|{grouped}{lakhs})(?:[{mark}]\d+)?")


_STYLES = {POINT: (_style(",", "."), "."), COMMA: (_style(".", ","), ",")}


class Written(NamedTuple):
    """A text's value under each decimal mark, empty where it cannot be read that way, and the words with it."""

    point: str
    comma: str
    currency: str = ""
    unit: str = ""


@lru_cache(maxsize=1 << 16)
def parse(text: str) -> Written | None:
    """A number with its currency and unit; None if the text is no number under either decimal mark."""
    if plain := _PLAIN.fullmatch(text):
        value = text.replace(",", ".").rstrip("0").rstrip(".") if plain[1] else text
        return Written(value * (plain[1] != ","), value * (plain[1] != "."))
    match = _WRITTEN.fullmatch(" ".join(text.translate(NARROW).split()))
    if not match:
        return None
    values = [_value(match, *style) for style in _STYLES.values()]
    currency = currency_of(match["before"] or match["after"] or "")
    # Rupee amounts never use a decimal comma.
    comma = "" if (currency == "INR" or match["rupees"]) and values[0] != values[1] else values[1]
    return Written(values[0], comma, currency, match["unit"] or "") if values[0] or comma else None


def _value(match: re.Match[str], pattern: re.Pattern[str], mark: str) -> str:
    """The plain number with this decimal mark; empty if the digits are not grouped as that requires."""
    if not pattern.fullmatch(match["digits"]):
        return ""
    is_negative = match["open"] or match["sign2"] or match["sign3"] or (match["sign"] or "+") != "+"
    digits = re.sub(rf"[^0-9{mark}]", "", match["digits"]).replace(mark, ".")
    number = Decimal(("-" if is_negative else "") + digits + (match["power"] or ""))
    # Programs write floats with 17 digits, the last two of them noise.
    return to_text(float(number) if mark in match["digits"] and len(digits) > 16 else number)


def currency_of(sign: str) -> str:
    """One name for each currency, however it is written."""
    sign = sign.upper().rstrip(".")
    return _SAME_CURRENCY.get(sign, sign)


def is_dash(text: str) -> bool:
    """Whether it is nothing but dashes, as people write for none."""
    return bool(text) and not text.strip("-–—− ")


def judge(texts: Iterable[str]) -> tuple[str, str]:
    """The decimal mark that most of the texts need, if any do, and one text that reads both ways, if any does."""
    lead, doubtful = 0, ""
    evidence = False
    for text in texts:
        if not text.isdigit() and (written := parse(text)) and written.point != written.comma:
            if written.point and written.comma:
                doubtful = doubtful or text
            else:
                evidence = True
                lead += 1 if written.point else -1
    return ("" if not evidence else POINT if lead >= 0 else COMMA), doubtful


def read_number(text: str, mark: str) -> str:
    """The plain number, or else the text itself, which validation will then report."""
    written = parse(text)
    if value := written and (written.comma if mark == COMMA else written.point):
        return value
    return f"{text} (the others use a decimal {mark})" if written or is_number(text) else text


def read_column(texts: list[str], usual_mark: str) -> list[str]:
    """Read typed or pasted cells, with the planner's own decimal mark where they do not show theirs."""
    mark = judge(texts)[0] or usual_mark
    return ["" if is_dash(text) else read_number(text, mark) for text in texts]
