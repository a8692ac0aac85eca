"""What cells show of themselves, whatever their headings say."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal
from functools import lru_cache

from sfctp_gui.files.formats.sheet import Value
from sfctp_gui.files.mapping.cell_marks import closes_lane
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.measure import is_basis
from sfctp_gui.files.mapping.model import Field
from sfctp_gui.files.mapping.vocabulary import is_harmless, is_remarks
from sfctp_gui.files.number_reader import CURRENCY, is_dash, parse
from sfctp_gui.files.slab_reader import parse_heading
from sfctp_gui.inputs.faults import is_date
from sfctp_gui.text.numbers import is_number, to_text

# A column that gives the 100 of "per 100 kg".
LOT = "lot"


@lru_cache(maxsize=1 << 16)
def is_numeric(value: Value) -> bool:
    """A number, or what stands for one: a slab, a list of numbers, an error or a date."""
    if not isinstance(value, str):
        return value is not None
    return (
        value[0] == "#"
        or (value.isdecimal() and value.isascii())
        or is_date(value)
        or bool(parse(value.partition(";")[0]) or parse_heading(value))
    )


def is_price_like(value: Value) -> bool:
    """Whether it could stand in a table of prices: a number, a dash or a mark for a closed lane."""
    return is_numeric(value) or (isinstance(value, str) and (is_dash(value) or closes_lane(value)))


def number_in(value: Value) -> float | None:
    """A cell's number or None, good enough to compare by. The tables' numbers come from `Draft.numbers`."""
    if not isinstance(value, str):
        return value
    written = parse(value)
    return float(written.point or written.comma) if written else None


def is_amount(value: Value) -> bool:
    """Anything that stands for a number, but for 0, which changes nothing."""
    if isinstance(value, str):
        return is_percentage(value) or (is_numeric(value) and not is_date(value) and number_in(value) != 0)
    return bool(value)


def is_percentage(text: str) -> bool:
    """Whether it is a number with a percent sign after it."""
    return text.endswith("%") and parse(text[:-1].strip()) is not None


def role_by_contents(book: Book, field: Field) -> str:
    """The field's role, corrected where its cells are plainly slabs, currencies or bases."""
    if field.role not in ("", "basis", "currency", "quantity", "slab"):
        return field.role
    values = book.distinct(field.values(book)) - {None}
    texts = {value for value in values if isinstance(value, str)}
    if field.role in ("quantity", "slab"):
        return "slab" if any(map(parse_heading, texts)) else field.role
    if not field.role and 1 < len(values) == len(texts) <= 100 and _are_slabs(field, texts):
        return "slab"
    if field.role == "basis" and values and all(map(number_in, values)):
        return LOT
    return _role_of_words(field, texts) if 0 < len(texts) == len(values) <= 100 else ""


def _role_of_words(field: Field, texts: set[str]) -> str:
    if field.role == "currency" or all(re.fullmatch(CURRENCY, text, re.IGNORECASE) for text in texts):
        return "currency"
    bases, says_per = list(map(is_basis, texts)), any(re.search(r"(?i)\bper\b|/", text) for text in texts)
    is_said = any(bases) and field.role == "basis"
    return "basis" if is_said or (all(bases) and says_per and not is_remarks(field.label)) else ""


def _are_slabs(field: Field, texts: set[str]) -> bool:
    """Ranges from nothing upwards, unlike postcodes and days on the way."""
    headings = list(map(parse_heading, texts))
    return all(headings) and any(each and each.start in ("", "0") for each in headings) and not is_harmless(field.label)


def count_distinct(book: Book, fields: Sequence[Field]) -> int:
    """How many rows these columns tell apart."""
    return len(set(zip(*(each.values(book) for each in fields), strict=True)))


def plus(first: str, second: str) -> str:
    """The sum of two numbers as text. An empty one adds nothing, and a bad one is returned for validation."""
    if not first or not second:
        return first or second
    if not is_number(first):
        return first
    return to_text(Decimal(first) + Decimal(second)) if is_number(second) else second


@lru_cache(maxsize=1 << 16)
def times(text: str, factor: Decimal) -> str:
    """The product, to 14 digits. What is not a number stays as it was written, for validation to report."""
    return to_text(_DIGITS.multiply(Decimal(text), factor)) if is_number(text) else text


_DIGITS = Context(prec=14)


def size_of(bound: str) -> float:
    """A bound to sort by. An empty or a bad one is infinite."""
    return float(bound) if is_number(bound) else float("inf")


def as_references(texts: list[str]) -> list[str]:
    """Numbers of orders or shipments, without the `.0` that some programs add. Items 1.0 and 1.1 stay as they are."""
    pointed = {text for text in set(texts) if "." in text and is_number(text)}
    whole = {text: text.removesuffix(".0") for text in pointed if text.endswith(".0")}
    return list(map(whole.get, texts, texts)) if whole and len(whole) == len(pointed) else texts
