"""Read a cell of postcodes. The whole text must be used up, or the cell is refused.

    cell  = (items | "all") ["except" items] {";" cell}
    items = item {separator item}
    item  = [country] code [range code] | country

A country, and a British area's letters, hold for the items that follow until others are given.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.inputs.postcode_forms import (
    AMERICAN,
    BRITISH,
    CANADIAN,
    COUNTRIES,
    DUTCH,
    FORM_OF,
    IN_TWO_NUMBERS,
    IRISH,
    NUMBER,
    OTHER,
    SPACED,
    Form,
)
from sfctp_gui.inputs.postcodes import Span, Style, code_key, country_key, in_country
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import shortened

EXCEPT = re.compile(
    r"\b(?:EXCEPT(?: FOR)?|EXCL(?:UDING|UDES?)?|BUT NOT|NOT|WITHOUT|AUSSER|OHNE|SAUF|HORS|EXCE?P?TO|BEHALVE)\b[.:]?",
    re.IGNORECASE,
)
# Line breaks have become spaces by now.
_SEPARATORS = re.compile(r"(?:[ ,;/|&()]|\b(?:AND|OR|UND|ET)\b|\b(?:POST ?CODES?|ZIPS?|PLZ|CEP)\b:?|\.$)*")
_RANGE = re.compile(r" ?(?:[-–—−~]|\.\.+|…) ?| (?:TO|THRU|THROUGH|BIS|TOT|T/M|TILL|A|À|AL|ATÉ) ")
_EVERY = re.compile(r"(?:ALL|ANY|REST|\*)(?: (?:OTHERS?|POST ?CODES?|ZIPS?))*(?=[ ,(]|$)")
_WHOLE_OF_IT = re.compile(r"\*+|[- ]?\(?ALL(?: OTHERS?)?\b\)?")
# Without a limit on its words, a long list of letters would be scanned again from each.
_NAME = re.compile(r"[^\W\d_]+(?:[ .'][^\W\d_]+){0,11}")
_BEFORE_HYPHEN = re.compile(rf"({_NAME.pattern})--?(?=[\w*])")
_LETTERS = re.compile(r"[^\W\d_]+")
_AREA = re.compile(r"(?:[A-Z]{1,2}|ALL)(?!\w)")
_WORD = re.compile(r"\w+")
_DISTRICT = re.compile(r"(\d[A-Z\d]?)(?!\w)")
_DISTRICT_APART = re.compile(rf"(?: | ?\( ?){_DISTRICT.pattern}")
# Carriers whose keys have two characters write the area B as 0B.
_PADDING = re.compile(r"0(?=[A-Z](?!\w))")
# Between two codes, a plus sign means "and".
_AND_ABOVE = re.compile(r"\+(?! ?\d)| \+(?! ?\w)")
_MOST_DISTRICTS = "99"
_LETTERED = frozenset((BRITISH, CANADIAN, IRISH, OTHER))


class _Code(NamedTuple):
    form: Form
    head: str
    tail: str = ""


@lru_cache(maxsize=1 << 15)
def read_spans(text: str, style: Style) -> tuple[Span, ...]:
    """A list such as `10, 14-16 except 155, AT-20`. Raises ValueError, with the cause, for what is none."""
    return _Reader(text, style).spans() if text else ()


class _Reader:
    def __init__(self, text: str, style: Style) -> None:
        self._text, self._at, self._style = name_key(text).upper(), 0, style
        self._written = text if len(text) == len(self._text) else self._text
        self._country, self._area = "", ""

    def spans(self) -> tuple[Span, ...]:
        spans: list[Span] = []
        # Where the exceptions began, until one has been read; and whether those that follow are exceptions too.
        pending, is_excepting = None, False
        while True:
            before = self._at
            self._take(_SEPARATORS)
            is_closed, start = not {";", ")"}.isdisjoint(self._text[before : self._at]), self._at
            if start == len(self._text) and spans and pending is None:
                return tuple(dict.fromkeys(spans))
            if spans and pending is None and self._take(EXCEPT):
                pending, is_excepting = start, True
                continue
            span = self._item(pending)
            if spans and not is_excepting and self._may_narrow(spans[-1], span, before, start):
                raise ValueError(
                    f'"{self._since(start)}" may be meant to narrow what stands before it. '
                    "Write only the postcodes that are meant, such as AT-10-19 or DN1-14."
                )
            around = [at for at, each in enumerate(spans) if each.contains(span)] if is_excepting else []
            for at in around:
                spans[at] = spans[at]._replace(holes=(*spans[at].holes, span))
            if is_excepting and not around and (pending is not None or not is_closed):
                raise ValueError(
                    f'"{self._since(start)}" is made an exception, but is not among the postcodes before it. '
                    "If it is none, put a semicolon before it."
                )
            spans += [] if around else [span]
            pending, is_excepting = None, bool(around)

    def _may_narrow(self, last: Span, span: Span, before: int, start: int) -> bool:
        """As in `AT (10-19)`, where taking both would take the whole country."""
        if "(" in self._text[before:start] and last.contains(span):
            return True
        is_whole = not any(map(str.isdecimal, last.high))
        return is_whole and self._text[start].isdecimal() and (last.contains(span) or bool(self._country))

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def _since(self, start: int) -> str:
        return shortened(self._written[start : self._at], 60)

    def _refusal(self, start: int) -> ValueError:
        rest = shortened(self._written[start:] or self._written, 60)
        return ValueError(
            f'"{rest}" cannot be read as postcodes. Write prefixes or ranges, such as 10, 14-16 except 155.'
        )

    def _item(self, pending: int | None) -> Span:
        start = self._at
        if self._take(_EVERY):
            return self._everywhere()
        found = self._in_named_country() or self._range() or self._whole_country()
        if found is None or not re.match(r"[ ,;/|&()]|\.?$", self._text[self._at : self._at + 2]):
            raise self._refusal(start if pending is None else pending)
        return found

    def _in_named_country(self) -> Span | None:
        start, before = self._at, (self._country, self._area)
        for country in self._countries():
            self._country, self._area = country, ""
            if span := (self._take(_EVERY) and self._everywhere()) or self._range():
                return span
            # Such as IE-DUB. How a carrier divides a country matters only once there is a destination in it.
            is_elsewhere = country in COUNTRIES and country not in self._style.countries
            if is_elsewhere and self._follows_hyphen and (word := self._take(_WORD)):
                return Span(key := in_country(country, word[0]), key)
        self._at, (self._country, self._area) = start, before
        return None

    def _everywhere(self) -> Span:
        key = in_country(self._country, "")
        return Span(key, key)

    def _countries(self) -> Iterator[str]:
        """Moves past each way to read a country here."""
        start, style = self._at, self._style
        is_lettered = not _LETTERED.isdisjoint(self._forms())
        if found := self._take(_BEFORE_HYPHEN):
            country = country_key(found[1])
            # AB-AL is a range of areas, and IV-ALL is one area.
            is_area = is_lettered and country not in {"GB", *style.countries} and _AREA.match(self._text, self._at)
            if not is_area and (" " not in found[1] or found[1] in COUNTRIES or self._style.names_countries):
                yield country
        self._at = start
        if (found := self._take(_LETTERS)) and re.match(r" ?\d", self._text[self._at :]):
            country = country_key(found[0])
            # E1 is a district, and IL 600 is in Illinois.
            is_other = is_lettered or AMERICAN in self._forms()
            if (country in style.countries and len(found[0]) > 1) or (found[0] in COUNTRIES and not is_other):
                self._at += self._text[self._at] == " "
                yield country

    def _whole_country(self) -> Span | None:
        """A card may serve countries that have no destination this week."""
        found = (_NAME if self._style.names_countries else _LETTERS).match(self._text, self._at)
        if not found or not (found[0] in COUNTRIES or found[0] in self._style.countries or self._style.names_countries):
            return None
        if re.match(r" \d", self._text[found.end() :]):
            return None
        self._at, self._country, self._area = found.end(), country_key(found[0]), ""
        self._take(_WHOLE_OF_IT)
        return self._everywhere()

    def _forms(self) -> list[Form]:
        """Those that the item is expected to have."""
        if self._country:
            return [FORM_OF[self._country]] if self._country in FORM_OF else []
        return list(self._style.forms) if len(self._style.countries) < 2 else []

    def _code(self, like: _Code | None = None) -> _Code | None:
        """`like` is the start of the range that this ends."""
        if FORM_OF.get(self._country) is BRITISH:
            self._take(_PADDING)
        if self._area and (found := self._take(_DISTRICT)):
            return _Code(BRITISH, self._area + found[1])
        expected = self._forms()
        for form in self._forms_to_try(expected, like):
            found = form.start.match(self._text, self._at)
            if found and (form in expected or (like and form is like.form) or self._is_plain(form, found, like)):
                is_country = found["head"].isalpha() and self._is_country(found["head"])
                return None if is_country else self._take_code(form, found)
        return None

    def _forms_to_try(self, expected: list[Form], like: _Code | None) -> list[Form]:
        """The likeliest first."""
        digits = self._style.digits
        forms = [like.form, *expected] if like and like.form is not NUMBER else [*expected]
        forms += (form for form in IN_TWO_NUMBERS if self._country or not digits or digits & set(form.digits))
        if not expected and not self._country:
            forms.append(DUTCH)
        return [*forms, NUMBER, BRITISH, CANADIAN, IRISH]

    def _take_code(self, form: Form, found: re.Match[str]) -> _Code:
        """Moves past it, and remembers a British area for the districts that follow."""
        self._at, code = found.end(), _Code(form, found["head"], found["tail"] or "")
        if form is BRITISH and code.head.isalpha() and (district := self._take(_DISTRICT_APART)):
            code = _Code(form, code.head + district[1])
        self._area = re.split(r"\d", code.head)[0] if form is BRITISH and not code.tail else ""
        return code

    def _is_country(self, letters: str) -> bool:
        is_area = len(letters) == 1 and not _LETTERED.isdisjoint(self._forms())
        is_country = country_key(letters) in self._style.countries and not is_area and not self._follows_hyphen
        if is_country and self._area and self._country not in ("", country_key(letters)):
            raise ValueError(
                f'"{letters}" may be an area or a country. Write {self._country}-{letters}, or put it first.'
            )
        return is_country

    @property
    def _follows_hyphen(self) -> bool:
        return self._text[self._at - 1 : self._at] == "-"

    def _is_plain(self, form: Form, found: re.Match[str], like: _Code | None) -> bool:
        """Whether a code of a form that no destination has can be nothing else."""
        if form is SPACED and not like and not _RANGE.match(self._text, found.end()):
            raise ValueError(f'"{found[0]}" may be one postcode or two. Leave out the space, or put a comma there.')
        if form is NUMBER:
            is_lettered = self._forms() and _LETTERED.issuperset(self._forms())
            return not is_lettered or bool(self._country or self._style.digits)
        if form is DUTCH:
            return bool(found["tail"]) and found["tail"] != "XX" and found["tail"] not in COUNTRIES
        # Letters alone may as well be a town or a state.
        return not found["head"].isalpha() or self._style.is_unknown or self._follows_hyphen or len(found["head"]) == 1

    def _range(self) -> Span | None:
        start = self._at
        if (low := self._code()) is None:
            return None
        high, end = low, self._at
        self._take(_WHOLE_OF_IT)
        if self._area not in ("", low.head) and self._take(_AND_ABOVE):
            high = low._replace(head=self._area + _MOST_DISTRICTS)
        elif self._take(_RANGE):
            if self._country:
                self._take(re.compile(rf"{re.escape(self._country)}[- ]?(?=\w)"))
            if (last := self._code(low)) is None:
                self._at = end
            self._take(_WHOLE_OF_IT)
            high = last or low
        # From a first part's first code to another's last, a destination that gives only its first part is within.
        least, greatest = low.form.tails if low.tail else high.form.tails
        if low is not high and low.tail in ("", least) and high.tail in ("", greatest) and least:
            low, high = low._replace(tail=""), high._replace(tail="")
        first, last_key = (in_country(self._country, code_key(*each)) for each in (low, high))
        if len(first) != len(last_key) or first[-1:].isdecimal() != last_key[-1:].isdecimal():
            cause = " Excel drops the leading zeros of a number." * (low.form is NUMBER)
            raise ValueError(f'The two ends of "{self._since(start)}" differ in length, or in kind.{cause}')
        if first > last_key:
            raise ValueError(f'"{self._since(start)}" ends before it starts.')
        return Span(first, last_key)
