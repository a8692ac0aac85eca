"""Postcodes and zones, as sites have them, and the keys by which cards find them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby, product
from typing import NamedTuple

from sfctp_gui.inputs.postcode_forms import BRITISH, CANADIAN, COUNTRIES, FORM_OF, FORMS, IRISH, OTHER_NAMES, Form
from sfctp_gui.inputs.tables import name_key

_COUNTRY = re.compile(r"([^\W\d][^\d-]*)-(?=\w)")
_COUNTRY_WITHOUT_HYPHEN = re.compile(r"([A-Za-z]{2}) ?(?=\d{4})")
_DISTRICT = re.compile(r"([A-Z]{1,2})(\d*)([A-Z]?)")
_LAST = "\U0010ffff"


class Span(NamedTuple):
    """The postcodes that begin with `low`, `high` or something between them, but for those in its `holes`.

    Both ends have the same length.
    """

    low: str
    high: str
    holes: tuple["Span", ...] = ()

    @property
    def end(self) -> str:
        """A text that sorts after every code in the span."""
        return self.high + _LAST

    def holds(self, key: str) -> bool:
        """Whether it has this postcode, given by its `site_key`. One shorter than the ends is not held."""
        is_within = len(key) >= len(self.low) and self.low <= key < self.end
        return is_within and not any(hole.holds(key) for hole in self.holes)

    def contains(self, other: "Span") -> bool:
        """By their ends alone."""
        return self.low <= other.low and other.end <= self.end

    def shares_codes_with(self, other: "Span") -> bool:
        """Whether they overlap outside any one hole."""
        low, end = max(self.low, other.low), min(self.end, other.end)
        return low < end and not any(hole.low <= low and end <= hole.end for hole in self.holes + other.holes)


def too_short_for(spans: Iterable[Span], keys: Iterable[str]) -> set[str]:
    """The keys that are only the start of some postcodes in a span, so that it may hold their sites or not."""
    by_length = {length: list(alike) for length, alike in groupby(sorted(sorted(keys), key=len), len)}
    found: set[str] = set()
    for span, (length, alike) in product(spans, by_length.items()):
        if length < len(span.low):
            found.update(alike[bisect_left(alike, span.low[:length]) : bisect_right(alike, span.high[:length])])
    return found


class Style(NamedTuple):
    """What the destinations' postcodes show. It settles what a card means by `N6`, `CA` or `114 55`.

    `digits` are the lengths of those that are numbers, and `names_countries` says that countries are spelt out.
    """

    forms: tuple[Form, ...] = ()
    countries: frozenset[str] = frozenset()
    digits: frozenset[int] = frozenset()
    names_countries: bool = False

    @property
    def is_unknown(self) -> bool:
        return not any(self)


NO_STYLE = Style()


def style_of(postcodes: Iterable[str]) -> Style:
    """What the destinations' postcodes have in common, by which a card's are read."""
    return _style_of(frozenset(postcodes))


@lru_cache(maxsize=4)
def _style_of(postcodes: frozenset[str]) -> Style:
    found, countries, digits = dict[Form | None, list[str]](), set[str](), set[int]()
    for country, code in map(split_country, postcodes - {""}):
        code = name_key(code).upper()
        found.setdefault(FORM_OF.get(country) or _form_of(code), []).append(code)
        countries.add(country)
        digits |= {len(number)} if (number := re.sub("[- ]", "", code)).isdecimal() else set()
    # N6 and D02 are British, unless others show them to be the start of a Canadian or an Irish code.
    for other in found.keys() & {CANADIAN, IRISH}:
        if other and "GB" not in countries and all(map(other.start.fullmatch, found.get(BRITISH, ()))):
            found.pop(BRITISH, None)
    names_countries = any(len(country[1]) > 3 for country in map(_COUNTRY.match, postcodes) if country)
    forms = tuple(form for form in FORMS if form in found)
    return Style(forms, frozenset(countries - {""}), frozenset(digits), names_countries)


def _form_of(code: str) -> Form | None:
    return None if code.isdecimal() else next((form for form in FORMS if form.whole.fullmatch(code)), None)


def country_key(name: str) -> str:
    """The ISO code for a known name or the letters on cars; any other name in upper case."""
    key = name_key(name).upper()
    return OTHER_NAMES.get(key, key)


@lru_cache(maxsize=1 << 15)
def split_country(postcode: str) -> tuple[str, str]:
    """AT-1010 is 1010 in AT."""
    found = _COUNTRY.match(postcode)
    if not found and (found := _COUNTRY_WITHOUT_HYPHEN.match(postcode)) and found[1].upper() not in COUNTRIES:
        found = None
    return (country_key(found[1]), postcode[found.end() :]) if found else ("", postcode)


def code_key(form: Form | None, head: str, tail: str = "") -> str:
    """British districts are padded, as LS1 is no prefix of LS14, and B none of BS."""
    if form is not BRITISH or not (district := _DISTRICT.fullmatch(head)):
        return head + tail
    area, number, letter = district.groups()
    return f"{area:_<2}{number and number.zfill(2)}{letter}{tail and f' {tail}'}"


def in_country(country: str, key: str) -> str:
    """A postcode's key with its country in front, if it has one."""
    return f"{country}:{key}" if country else key


def site_key(country: str, code: str, style: Style) -> str:
    """Of a destination's postcode without its country."""
    code = name_key(code).upper()
    if form := FORM_OF.get(country):
        is_british = form is BRITISH
    else:
        is_british = BRITISH in style.forms and _form_of(code) in (BRITISH, None)
    if is_british and (found := BRITISH.start.match(code)):
        return code_key(BRITISH, found["head"], found["tail"] or "")
    return re.sub(r"[\W_]", "", code)


@lru_cache(maxsize=1 << 15)
def zone_key(text: str) -> str:
    """`Zone 01` is `1`, and `AT-10` is `AT 10`."""
    text = name_key(text)
    parts = re.findall(r"\d+|[^\W\d_]+|\+", text)
    parts = parts[1:] if len(parts) > 1 and parts[0] in ("zone", "zona", "zon") else parts
    return " ".join(part.lstrip("0") or "0" for part in parts) or text
