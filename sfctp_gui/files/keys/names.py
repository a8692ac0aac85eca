"""Match the names in tables of prices to the sites."""

from collections.abc import Callable, Mapping, Sequence, Set
from functools import cache, partial
from typing import Any

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.cell_values import numbers_in_name
from sfctp_gui.files.mapping.cell_marks import is_total, may_be_total
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.inquiry import MAX_QUESTIONS
from sfctp_gui.files.mapping.model import ENDS, Field, MappedTable
from sfctp_gui.files.mapping.vocabulary import speaks_of_money
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.lane_faults import near_match
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.table_names import DEPOTS, SIDES, site_noun
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.shortening import listed

_ANY_SITE = r"^(all|any|other|rest|default|elsewhere|everywhere|remaining)s?\b"
# Pairs of names, in the search for slips. Thousands of strangers among thousands of sites would take many minutes.
_MOST_COMPARED = 1_000_000


def finder(known: Mapping[str, int]) -> Callable[[str], int | None]:
    """Finds a site by its name, or by its number however many zeros pad it."""
    numbered: dict[str, list[int]] = {}
    for key, row in known.items():
        if key.isdecimal():
            numbered.setdefault(key.lstrip("0"), []).append(row)

    def find(name: str) -> int | None:
        key = name_key(name)
        rows = numbered.get(key.removesuffix(".0").lstrip("0"), ()) if key[:1].isdecimal() else ()
        return known.get(key, rows[0] if len(rows) == 1 else None)

    return find


def match_names(
    draft: Draft,
    table: str,
    names: Sequence[str],
    place_of: Callable[[int], Place],
    new_allowed: bool = False,
    repeats: bool = False,
) -> list[int | None]:
    """Each name's place on a side of the lanes; with `new_allowed`, its row in a list of sites.

    One that is not there is asked about or skipped. `repeats`: a site may stand in many rows,
    so one that was found may be misspelt in another.
    """
    matcher = _Matcher(draft, table, names, new_allowed, repeats)
    unknown = [name for name, row in matcher.found.items() if row is None and name and not may_be_total(name)]
    skipped = [name for name in unknown if matcher.is_skipped(name, lambda each: place_of(names.index(each)))]
    if skipped and not new_allowed:
        draft.inquiry.note(f"{place_of(0).sheet}: skipped, as not among the {table.lower()}: {listed(skipped)}.")
    return list(map(matcher.found.__getitem__, names))


class _Matcher:
    def __init__(self, draft: Draft, table: str, names: Sequence[str], new_allowed: bool, repeats: bool) -> None:
        tables = draft.tables
        self._draft, self._what, self._new_allowed, self._compared = draft, site_noun(table), new_allowed, 0
        self._known = tables.positions(table) if new_allowed else tables.places(table)
        sites, find = tables.names(table) if new_allowed else tables.side_names(table), finder(self._known)
        self.found = {name: find(name) for name in dict.fromkeys(names)}
        self._absent = absent_sites(tables, table, set(self.found.values()), self._known)
        self._numbered = cache(partial(_by_numbers, sites if repeats else []))

    def is_skipped(self, name: str, place_of: Callable[[str], Place]) -> bool:
        inquiry, key = self._draft.inquiry, name_key(name)
        is_answered = f"name:{key}" in inquiry.answers
        may_ask = not inquiry.answers.get("skip-unknown") and len(inquiry.questions) < MAX_QUESTIONS
        may_ask &= key not in self._draft.mapping.strangers
        close = self._close(name) if may_ask or is_answered else None
        is_price = not self._new_allowed and (
            "%" in name or speaks_of_money(name) or says(_ANY_SITE, name) or name == "*"
        )
        if is_answered or (may_ask and (close or is_price or (self._absent and not self._new_allowed))):
            answer = self._ask(name, close, place_of(name))
            self.found[name] = self._known.get(name_key(answer))
            if self.found[name] is not None or not answer:
                return False
        if is_price:
            place = place_of(name)
            inquiry.leave_out(f'{place}: the prices for "{name}" are not used, as it is no {self._what}.', place.sheet)
        return True

    def _close(self, name: str) -> str | None:
        if self._compared > _MOST_COMPARED and self._draft.tables.is_vast:
            return None
        if self._new_allowed and self._draft.mapping.is_by_product:
            # Each week has other customers, and a new number is no slip for one that has not ordered.
            return near_match(name, [each for each in self._absent if numbers_in_name(each) == numbers_in_name(name)])
        others = self._absent + self._numbered().get(numbers_in_name(name), [])
        self._compared += len(others)
        return near_match(name, others)

    def _ask(self, name: str, close: str | None, place: Place) -> str:
        numbered_alike = [site for site in self._absent if numbers_in_name(site) == numbers_in_name(name)]
        likely = [*filter(None, [close]), *(numbered_alike + self._absent)[:200]]
        options = {each: each for each in likely} | {"-": "It is new" if self._new_allowed else "Skip it"}
        hint = "It may change the prices. Skip it?"
        if likely:
            hint = f'Did you mean "{close}"?' if close else f'"{likely[0]}" is not in this table: is it the same?'
        text = f'{place}: "{name}" is not a {self._what}. {hint}'
        return self._draft.inquiry.ask(
            f"name:{name_key(name)}", text, Cells.at(place), options, subject=name, takes_any=True
        )


def absent_sites(tables: Tables, side: str, present: Set[int | None], known: Mapping[str, int]) -> list[str]:
    """A table for one leg of the way leaves out the sites of the other, and those are not missed."""
    kinds = {tables.site_at(side, index)[0] for index in present if index is not None} or {side, DEPOTS}
    places = (index for index in known.values() if index not in present and tables.site_at(side, index)[0] in kinds)
    return [tables.site(side, index).name for index in places]


def known_lanes(draft: Draft, table: MappedTable) -> tuple[MappedTable, list[Lane]]:
    """The entries that name a known lane, and each one's lane."""
    sources, others = (draft.only(table, end) for end in ENDS)
    if not (sources and others):
        draft.lacks(table, ENDS[bool(sources)])
        return table.keeping([]), []
    if None in (last := others.values(draft.book)):
        table = table.without(
            {at for at, name in enumerate(sources.texts(draft.book)) if last[at] is None and is_total(name)}
        )
    ends = [_places(draft, table, table.fields_for(end)[0], side) for end, side in zip(ENDS, SIDES, strict=True)]
    lanes = list(zip(*ends, strict=True))
    # A table of every pair of sites has a lane from each depot to itself.
    idle = set(draft.tables.lanes_to_itself) if not table.is_own else set()
    if any(None in rows for rows in ends) or (idle and not idle.isdisjoint(lanes)):
        kept = [at for at, lane in enumerate(lanes) if None not in lane and lane not in idle]
        return table.keeping(kept), [lanes[at] for at in kept]
    return table, lanes


def _places(draft: Draft, table: MappedTable, field: Field, side: str) -> list[Any]:
    names = field.texts(draft.book)
    if "" in names:
        cause = "This row has prices but no name." if table.is_matrix else f"Enter the {field.role}."
        draft.inquiry.refuse(field.place_of(names.index("")), cause)
    return match_names(draft, side, names, field.place_of, repeats=not table.is_matrix) if names else []


def _by_numbers(names: Sequence[str]) -> dict[tuple[str, ...], list[str]]:
    found: dict[tuple[str, ...], list[str]] = {}
    for name in names:
        found.setdefault(numbers_in_name(name), []).append(name)
    return found
