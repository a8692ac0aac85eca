"""Postcodes and zones, as sites have them and as cards list them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.inputs.tables import name_key

_BRITISH = re.compile(r"([A-Z]{1,2}\d[A-Z\d]?) ?(\d[A-Z]{2})?")
_BRITISH_START = re.compile(r"([A-Z]{1,2})(?:(\d\d?)([A-Z])?(?: (\d[A-Z]{0,2}))?)?")
_COUNTRY = re.compile(r"([^\W\d][^\d-]*)-(?=\w)")
_LAST = "\U0010ffff"


class Span(NamedTuple):
    """The postcodes that begin with `low`, `high` or something between them. Both have the same length."""

    low: str
    high: str

    @property
    def end(self) -> str:
        return self.high + _LAST

    def holds(self, key: str) -> bool:
        return len(key) >= len(self.low) and self.low <= key < self.end

    def contains(self, other: "Span") -> bool:
        return self.low <= other.low and other.end <= self.end


def are_british(postcodes: Iterable[str]) -> bool:
    return any(_BRITISH.fullmatch(text.upper()) for text in postcodes)


def postcode_key(text: str, british: bool) -> str:
    """British districts are padded, as LS1 is no prefix of LS14, and B none of BS."""
    text = name_key(text).upper()
    if british and (whole := _BRITISH.fullmatch(text)):
        text = " ".join(filter(None, whole.groups()))
    if british and (start := _BRITISH_START.fullmatch(text)):
        area, district, letter, rest = start.groups("")
        return f"{area:_<2}{district and district.zfill(2)}{letter}{rest and f' {rest}'}"
    return re.sub(r"[\W_]", "", text)


def split_country(postcode: str) -> tuple[str, str]:
    """AT-1010 is 1010 in AT."""
    found = _COUNTRY.match(postcode)
    return (name_key(found[1]), postcode[found.end() :]) if found else ("", postcode)


@lru_cache(maxsize=1 << 15)
def read_spans(text: str, british: bool) -> tuple[Span, ...]:
    """A list such as `10, 14-16, AT-20`. Raises ValueError, with the cause, for a range that is none."""
    spans = []
    for part in filter(None, map(str.strip, re.split(r"[,;/]", text.upper()))):
        low, high = (postcode_key(re.sub(r"(?<=\d)X+$|\*+$", "", end), british) for end in _ends(part))
        if len(low) != len(high):
            raise ValueError(f'The two ends of "{part}" differ in length. Excel drops the leading zeros of a number.')
        if low > high:
            raise ValueError(f'"{part}" ends before it starts.')
        spans.append(Span(low, high))
    return tuple(spans)


def _ends(text: str) -> tuple[str, str]:
    """A bare hyphen is also part of some postcodes, so it makes a range only between two of a kind."""
    ends = re.split(r" ?(?:[–—…]|\.\.+) ?| (?:-|TO|BIS) ", text)
    if len(ends) == 1 and (found := re.fullmatch(r"(\D*)(\d+)-(\D*)(\d+)", text)):
        letters, first, again, last = found.groups()
        if again in ("", letters) and (len(first) == len(last) or letters.isalpha()):
            ends = [letters + first, again + last]
    if len(ends) != 2:
        return text, text
    letters = re.split(r"\d", ends[0])[0]
    return ends[0], letters + ends[1] if ends[1][:1].isdecimal() else ends[1]


@lru_cache(maxsize=1 << 15)
def zone_key(text: str) -> str:
    """`Zone 01` is `1`, and `AT-10` is `AT 10`."""
    text = name_key(text)
    parts = re.findall(r"\d+|[^\W\d_]+|\+", text)
    parts = parts[1:] if len(parts) > 1 and parts[0] in ("zone", "zona", "zon") else parts
    return " ".join(part.lstrip("0") or "0" for part in parts) or text
