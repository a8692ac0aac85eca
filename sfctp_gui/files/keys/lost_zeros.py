"""Give postcodes back the leading zeros that Excel drops from a number."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.model import Field
from sfctp_gui.inputs.postcode_forms import DIGITS, IN_TWO_NUMBERS
from sfctp_gui.inputs.postcodes import country_key

# A longer number is a postcode with its second part.
_LONGEST_FIRST_PART, _LONGEST = 6, 10


def lengths_shown(texts: Iterable[str]) -> set[int]:
    """How many digits a whole code has, going by these. There are two lengths where it may have a second part."""
    texts = set(texts)
    forms = [form for form in IN_TWO_NUMBERS if any(map(form.whole.fullmatch, texts))]
    if stated := {length for form in forms for length in form.digits}:
        return stated
    return _longest({len(text) for text in texts if text.isdecimal()})


def _longest(lengths: set[int]) -> set[int]:
    """Of the first parts, and of the codes with both parts."""
    short = {length for length in lengths if length <= _LONGEST_FIRST_PART}
    long = {length for length in lengths - short if length <= _LONGEST}
    return {max(each) for each in (short, long) if each}


def lengths_in_ranges(texts: Collection[str]) -> set[int]:
    """A card's ranges of four digits or more are taken to be of whole codes."""
    found = (re.match(r"(\d{4,10}) ?- ?\d{4}", text) for text in texts)
    return lengths_shown(each[1] for each in found if each) | lengths_shown(
        first for first in map(_first_code, texts) if not first.isdecimal()
    )


def _first_code(text: str) -> str:
    return re.split(r" [-a] |[,;]", text)[0]


def padded(
    book: Book, fields: Sequence[Field], countries: Sequence[str], most_lost: int, known: Iterable[int] | None = None
) -> list[list[str]]:
    """Each field's texts, by the longest of the same country. `known` lengths are given for whole codes alone."""
    by_country = defaultdict[str, set[str]](set)
    for field in fields:
        for country, text in zip(countries, field.texts(book), strict=True):
            by_country[country].add(text)
    lengths = {country: lengths_shown(texts) for country, texts in by_country.items()}
    for country, own in lengths.items() if known is not None else ():
        others = set(known or ()) if len(lengths) == 1 else set()
        lengths[country] = set(DIGITS.get(country_key(country), ())) or _longest(own | others)

    def pad(country: str, text: str, may_have_lost: bool) -> str:
        length = min((each for each in lengths[country] if each >= len(text)), default=0)
        is_short = text.isdecimal() and may_have_lost and (length - len(text) <= most_lost or text == "0")
        return text.zfill(length) if is_short else text

    is_csv = bool(book[fields[0].cells.sheet].separator)
    return [
        [
            pad(country, text, is_csv or not isinstance(value, str))
            for country, value, text in zip(countries, field.values(book), field.texts(book), strict=True)
        ]
        for field in fields
    ]
