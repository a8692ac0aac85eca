"""Small questions about cells that many of these steps ask."""

import re

from sfctp_gui.files.formats.sheet import Value
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import is_amount, is_numeric, number_in
from sfctp_gui.files.mapping.model import Field
from sfctp_gui.files.number_reader import parse

# A number is read with a point and with a comma for its decimals, until it is known which the file has.
DECIMAL_MARKS = (0, 1)


def has_amounts(book: Book, field: Field) -> bool:
    """Whether any entry is a number other than 0."""
    return any(map(is_amount, field.keys(book)))


def has_only_numbers(book: Book, field: Field) -> bool:
    """Whether no entry is a word. That holds for an empty column too."""
    return all(map(is_numeric, field.keys(book)))


def number_with_mark(value: Value, mark: int) -> float:
    """Read with one of `DECIMAL_MARKS`, or with the other where only that fits. What is no number is 0."""
    written = parse(value) if isinstance(value, str) else None
    return float(written[mark] or written[1 - mark]) if written else number_in(value) or 0


def numbers_in_name(name: str) -> tuple[str, ...]:
    """What keeps PORT07 from being taken as a slip for PORT08."""
    return tuple(re.findall(r"\d+", name))


def unpadded(key: str) -> str:
    """A name's key, which for a number is the same however many zeros pad it."""
    return key.removesuffix(".0").lstrip("0") or "0" if key[:1].isdecimal() else key
