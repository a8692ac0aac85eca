"""Name the sites at one end of past shipments, from a column of names or from where they are."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.keys.cell_values import unpadded
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import ADDRESS_ROLES, OF_SOURCE
from sfctp_gui.inputs.tables import name_key

# What tells two sites of one name apart, in the order in which a name gives it.
_TELLING = ("postcode", "town", "state", "country", "zone")
_NOTHING = ("", "-", "n/a", "#n/a", "null", "nan", "none", "unknown", "?")
_NEAR_DEGREES = 0.05
_Cells = tuple[Value, ...]


class _Spot(NamedTuple):
    """`parts` are those of `_TELLING`, and then the coordinates."""

    name: str
    parts: tuple[str, ...]

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(plain_key(each).replace(" ", "") for each in self.parts)


class End(NamedTuple):
    """One end of a table's shipments. `fields` has its columns, under the roles that a list of sites gives them."""

    fields: dict[str, Field]
    names: list[str]
    # For each name, the entry that says most of where it is.
    firsts: dict[str, int]


def plain_key(name: str) -> str:
    """A name's key, which for a number is the same however many zeros pad it."""
    return unpadded(name_key(name))


def named_ends(book: Book, tables: list[MappedTable], end: str, is_one_site: Callable[[str], bool]) -> list[End]:
    """One `end` of each table's shipments. One name at several places is several sites, unless it `is_one_site`."""
    fields = [_fields(table, end) for table in tables]
    rows = [
        list(zip(*(each.values(book) for each in own.values()), strict=True)) or [()] * table.length
        for table, own in zip(tables, fields, strict=True)
    ]
    firsts = [dict(zip(reversed(each), reversed(range(len(each))), strict=True)) for each in rows]
    spots = [
        {cells: _spot(own, cells) for cells in sorted(each, key=each.__getitem__)}
        for own, each in zip(fields, firsts, strict=True)
    ]
    if not any({"name", "town"} & own.keys() for own in fields):
        spots = _with_zeros(spots)
    names, found = _names((spot for each in spots for spot in each.values()), is_one_site), []
    for own, cells, first, spot in zip(fields, rows, firsts, spots, strict=True):
        named = {each: names[spot[each]] for each in spot}
        fullest = sorted(spot, key=lambda each: (any(spot[each].parts), _said(each), -first[each]))
        found.append(End(own, list(map(named.__getitem__, cells)), {named[each]: first[each] for each in fullest}))
    return found


def _said(cells: _Cells) -> int:
    return sum(as_text(each).lower() not in _NOTHING for each in cells)


def _fields(table: MappedTable, end: str) -> dict[str, Field]:
    roles = {"name": end} | {each: OF_SOURCE * (end == "source") + each for each in ADDRESS_ROLES}
    return {own: field for own, role in roles.items() if (field := table.first(role))}


def _spot(roles: Iterable[str], cells: _Cells) -> _Spot:
    own = {role: text for role, text in zip(roles, map(as_text, cells), strict=True) if text.lower() not in _NOTHING}
    parts = [own.get(role, "").removesuffix(".0") for role in _TELLING]
    north, east = (number_in(own.get(role, "").replace(",", ".") or None) for role in ("latitude", "longitude"))
    spot = own.get("coordinates") or ("" if north is None or east is None else f"{north:.2f}, {east:.2f}")
    postcode, town, state, country, zone = parts
    name = own.get("name") or town or postcode or spot or zone or state or country
    return _Spot(name, (*parts, "" if town or postcode else spot))


def _with_zeros(spots: list[dict[_Cells, _Spot]]) -> list[dict[_Cells, _Spot]]:
    """A postcode that is a site's name gets back the zero that Excel dropped."""
    width = max((len(each.name) for own in spots for each in own.values() if each.name.isdecimal()), default=0)

    def padded(spot: _Spot) -> _Spot:
        is_short = spot.name.isdecimal() and len(spot.name) == width - 1 and not spot.parts[_TELLING.index("country")]
        return spot._replace(name=f"0{spot.name}") if is_short else spot

    return [{cells: padded(spot) for cells, spot in own.items()} for own in spots]


def _names(spots: Iterable[_Spot], is_one_site: Callable[[str], bool]) -> dict[_Spot, str]:
    alike: dict[str, list[_Spot]] = {}
    for spot in dict.fromkeys(spots):
        alike.setdefault(plain_key(spot.name), []).append(spot)
    names: dict[_Spot, str] = {}
    for own in alike.values():
        name = own[0].name
        is_one = len(own) == 1 or not name or is_one_site(name)
        names |= dict.fromkeys(own, name) if is_one else _told_apart(name, own)
    return names


def _told_apart(name: str, spots: list[_Spot]) -> dict[_Spot, str]:
    """A row that says less than another, and fits no third, is for the same site."""
    near = _near_ones(spots)
    keys = {spot: near[spot].keys for spot in spots}
    places = {key: near[spot] for spot, key in reversed(keys.items())}
    most = max(sum(map(bool, key)) for key in places)
    full = [key for key in places if sum(map(bool, key)) == most]
    meant = {key: _only_fit(key, full) if sum(map(bool, key)) < most else key for key in places}
    differing = [at for at, parts in enumerate(zip(*meant.values(), strict=True)) if len(set(parts)) > 1]
    words = {key: " ".join(filter(None, (places[key].parts[at] for at in differing))) for key in meant.values()}
    return {spot: f"{name} ({own})" if (own := words[meant[key]]) else name for spot, key in keys.items()}


def _near_ones(spots: list[_Spot]) -> dict[_Spot, _Spot]:
    """Each with the first coordinates close to its own: a vehicle's position differs from one delivery to the next."""
    seen: dict[str, list[float]] = {}
    found = {}
    for spot in spots:
        text = spot.parts[-1]
        own = [float(each) for each in re.findall(r"-?\d+\.\d+", text)]
        if len(own) == 2:
            text = next((each for each, other in seen.items() if math.dist(own, other) < _NEAR_DEGREES), text)
            seen.setdefault(text, own)
        found[spot] = spot._replace(parts=(*spot.parts[:-1], text))
    return found


def _only_fit(key: tuple[str, ...], others: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    fitting = [each for each in others if all(own in ("", other) for own, other in zip(key, each, strict=True))]
    return fitting[0] if len(fitting) == 1 else key
