"""Tie each end of the lanes to a list of sites, turn the lanes the right way, and tell namesakes apart."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, compress, islice, product
from typing import NamedTuple

from sfctp_gui.files.keys.cell_values import has_only_numbers, unpadded
from sfctp_gui.files.keys.known import are_shared
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import ENDS, LANE_TABLES, SITE_LISTS, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import STOCK_ROLE, TOWN_ROLES
from sfctp_gui.files.mapping.vocabulary import column_role, end_said, is_harmless, names_depot
from sfctp_gui.files.mapping.words import words
from sfctp_gui.inputs.table_names import FIXED_COSTS, LISTS_OF_SITES, UNIT_COSTS
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.shortening import listed

_OF_LANES = (*LANE_TABLES, "baseline", "overrules")
_DOWNSTREAM = {"sources": -1, "depots": 0, "destinations": 1}


class _Tier(NamedTuple):
    """A list of sites, and the words that head it."""

    role: str
    keys: frozenset[str]
    words: frozenset[str] = frozenset()


class _End(NamedTuple):
    field: Field
    keys: set[str]
    tier: _Tier | None
    # Lists that have just its names, where that leaves a choice.
    ties: tuple[_Tier, ...] = ()


def settle_tiers(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    """Give the two ends of each table of lanes their final roles, and rename sites that are called as a depot is."""
    _join_by_attributes(book, mapping, inquiry)
    tiers = _tiers(book, mapping, into)
    lanes = {
        table: [_end(book, table.fields_for(end)[0], tiers) for end in ENDS]
        for table in mapping.tables_for(*_OF_LANES)
        if set(ENDS) <= table.roles and table.length
    }
    lanes = {table: _untied(*ends) for table, ends in _directed(book, lanes, tiers, inquiry).items()}
    mapping.unlisted = {key for start, _ in lanes.values() if start.tier for key in start.keys - start.tier.keys}
    changes = {
        end.field: replace(end.field, role=role)
        for ends in lanes.values()
        for end, role in zip(ends, ENDS, strict=True)
    }
    for tier, names in _namesakes(book, mapping, lanes, tiers).items():
        for field in _mentions(book, mapping, lanes, tier):
            texts = field.texts(book)
            changes[field] = changes.get(field, field).giving(names.get(name_key(text), text) for text in texts)
        mapping.written |= {name_key(name): key for key, name in names.items()}
        inquiry.note(f"To tell them from depots of the same names, these were renamed: {listed(list(names.values()))}.")
    mapping.tables = [table.swapping(changes) if changes.keys() & table.fields else table for table in mapping.tables]


def _plain(keys: Iterable[str]) -> set[str]:
    """Numbers without the zeros that may pad them."""
    return set(map(unpadded, keys))


def _stems(*texts: str) -> frozenset[str]:
    return frozenset(word.removesuffix("s") for text in texts for word in words(text).split()) - {"name", "id", "code"}


def _tiers(book: Book, mapping: Mapping, into: Tables) -> list[_Tier]:
    found = {(kind.lower(), frozenset(_plain(into.positions(kind)))): _stems() for kind in LISTS_OF_SITES}
    balanced = frozenset(_plain(key for table in mapping.balances for key in table.keys(book, "name")))
    for table in mapping.tables_for(*SITE_LISTS):
        for names in table.fields_for("name"):
            key = (
                ("depots", balanced) if table in mapping.balances else (table.role, frozenset(_plain(names.keys(book))))
            )
            found[key] = found.get(key, _stems()) | _stems(names.label, table.extent.sheet)
    return [_Tier(role, keys, stems) for (role, keys), stems in found.items() if keys]


def _end(book: Book, field: Field, tiers: list[_Tier]) -> _End:
    """Of several lists that have all its names, it is tied to the one with its heading, or with no other names."""
    keys = _plain(field.keys(book))
    fitting = [tier for tier in tiers if keys <= tier.keys]
    headed = [tier for tier in tiers if tier.words & _stems(field.label) and are_shared(keys, tier.keys)]
    # A misspelt name must not send the lanes to another tier of the same towns.
    fitting = [tier for tier in fitting if tier in headed] or (headed if fitting else []) or fitting
    fitting = [tier for tier in fitting if keys == tier.keys] or fitting
    return (
        _End(field, keys, fitting[0])
        if len({tier.role for tier in fitting}) == 1
        else _End(field, keys, None, tuple(fitting))
    )


def _untied(start: _End, end: _End) -> list[_End]:
    """Where every market has a depot, lanes lead from other sources to the depots, and on to the markets."""

    def tied(each: _End, role: str) -> _Tier | None:
        stores = [tier for tier in each.ties if tier.role != "destinations" and any(map(names_depot, tier.words))]
        return next(
            (tier for tier in each.ties if stores and (tier.role == role or (role == "depots" and tier in stores))),
            None,
        )

    is_inward = start.tier and start.tier.role == "sources" and not any(map(names_depot, start.tier.words))
    first = start.tier or tied(start, "depots")
    return [
        start._replace(tier=first),
        end._replace(tier=end.tier or tied(end, "depots" if is_inward else "destinations")),
    ]


_Lanes = dict[MappedTable, list[_End]]


def _directed(book: Book, lanes: _Lanes, tiers: list[_Tier], inquiry: Inquiry) -> _Lanes:
    """Lanes that reach destinations show which way they run. Others end where those start."""
    sides = {role: {key for tier in tiers if tier.role == role for key in tier.keys} for role in SITE_ROLES}
    seen: list[set[str]] = [set(), set()]

    def depth(end: _End) -> tuple[float, ...]:
        size = len(end.keys) or 1
        share = (len(end.keys & sides["destinations"]) - len(end.keys & sides["sources"])) / size
        # A few plants that were switched off leave the others plants.
        share = -1 if share < -0.75 and end.keys.isdisjoint(sides["destinations"]) else share
        # An arc list's ends are in no one list, and its sources are as likely to lead on as its depots.
        leads_on = (
            sum(len(end.keys & each) for each in seen) / size if end.tier and end.tier.role != "destinations" else 0
        )
        is_stored = any(
            map(names_depot, (end.field.label, *islice(end.keys, 20), *(end.tier.words if end.tier else ())))
        )
        return _DOWNSTREAM[end.tier.role] if end.tier else share, leads_on, is_stored

    settled: _Lanes = {}
    while waiting := [table for table in lanes if table not in settled]:
        leads = {table: _lead(table, lanes[table], sides, *map(depth, lanes[table])) for table in waiting}
        table = max(waiting, key=lambda each: leads[each][0])
        is_turned = _is_turned(book, table, lanes[table], leads[table][1], inquiry) if tiers else False
        ends = lanes[table][:: -1 if is_turned else 1]
        settled[table] = ends[:: -1 if _should_leave_plants(table, ends[0], ends[1], inquiry) else 1]
        seen[:] = [keys | end.keys for keys, end in zip(seen, settled[table], strict=True)]
    return settled


def _lead(
    table: MappedTable,
    ends: list[_End],
    sides: dict[str, set[str]],
    first: tuple[float, ...],
    second: tuple[float, ...],
) -> tuple[int, int]:
    """How sure the names make it, and 1 if the lanes run as they stand, -1 if backwards, or 0."""
    may_end = ends[1].keys <= sides["destinations"] and not (ends[1].tier and ends[1].tier.role == "sources")
    if not table.is_matrix and ends[0].keys <= sides["sources"] and may_end:
        return len(first), 1
    differing = [at for at in range(len(first)) if first[at] != second[at]]
    return (len(first) - differing[0], 1 if first < second else -1) if differing else (0, 0)


def _is_turned(book: Book, table: MappedTable, ends: list[_End], lead: int, inquiry: Inquiry) -> bool:
    if not table.is_matrix:
        if table.is_own or table.is_pointed or any(end.field.is_chosen for end in ends):
            return False
        if tuple(end_said(end.field.label) for end in ends) != ENDS:
            return lead < 0
        start, finish = (end.tier and end.tier.role for end in ends)
        text = (
            f'{table}: these lanes lead from "{ends[0].field.label}", which holds destinations. '
            "Do they run the other way?"
        )
        is_doubted = start == "destinations" and finish in ("sources", "depots")
        return is_doubted and inquiry.ask(f"turned:{table.number}", text, table.extent) == "yes"
    if lead or table.rows_are:
        return lead < 0 if lead else table.rows_are == "destinations"
    corner = re.split(r"[\\/]", table.titles[0])[0]
    if said := end_said(corner) or {"source": "source", "destination": "destination"}.get(column_role(corner)):
        return said == "destination"
    if table.is_own or table.extent.sheet.startswith((UNIT_COSTS, FIXED_COSTS)) or _is_symmetric(book, table):
        return False
    return inquiry.ask("matrix-rows", f"{table}: are the rows sources or destinations?", table.extent) == "destinations"


def _should_leave_plants(table: MappedTable, start: _End, end: _End, inquiry: Inquiry) -> bool:
    """Asks of lanes that would lead from depots to plants, just because markets have the plants' names."""
    first, last = start.field.label, end.field.label
    is_plant = column_role(last) == "source" and not (names_depot(last) or end.field.is_chosen)
    is_market = end.tier and end.tier.role == "destinations" and not end.tier.words & _stems(last)
    text = f'{table}: no list of sources has the names under "{last}". Do the lanes start there all the same?'
    options = {"yes": "Yes", "no": "No, they end there"}
    is_doubted = is_plant and is_market and names_depot(first)
    return bool(is_doubted) and inquiry.ask(f"turned:{table.number}", text, table.extent, options) == "yes"


def _is_symmetric(book: Book, table: MappedTable) -> bool:
    down, across, body = (each.texts(book) for each in table.fields[:3])
    return set(compress(zip(down, across, body, strict=True), body)) == set(
        compress(zip(across, down, body, strict=True), body)
    )


def _namesakes(book: Book, mapping: Mapping, lanes: _Lanes, tiers: list[_Tier]) -> dict[_Tier, dict[str, str]]:
    """New names for the sites of other tiers that are called as a depot is, where every lane shows which it means."""
    ends = list(chain(*lanes.values()))
    fed = {end.tier for start, end in lanes.values() if start.tier and start.tier is not end.tier}
    passing = [tier for tier in tiers if tier.role == "depots" or (tier.role == "sources" and tier in fed)]
    renamed: dict[_Tier, dict[str, str]] = {}
    for depots, tier in product(passing, tiers):
        shared = depots.keys & tier.keys
        is_same = tier in passing or (tier.role == "sources" and not any(end.tier is tier for end in ends))
        # The hubs' supplies and the hubs' demands are two lists of the same sites.
        is_same |= any(map(names_depot, depots.words & tier.words))
        if shared and not is_same and all(end.tier for end in ends if end.keys & shared):
            for field in _lists_of(book, mapping, tier):
                renamed.setdefault(tier, {}).update(_new_names(book, field, tier, shared))
    return renamed


def _new_names(book: Book, field: Field, tier: _Tier, shared: frozenset[str]) -> dict[str, str]:
    """By their old keys. Each gets the word that heads it, as in `Leeds (market)`, or else its kind."""
    is_headed = column_role(field.label) in ENDS
    word = words(field.label).removesuffix(" name").removesuffix(" id") if is_headed else tier.role[:-1]
    names = (text for text in field.distinct_texts(book) if unpadded(name_key(text)) in shared)
    return {name_key(name): f"{name} ({word})" for name in names}


def _lists_of(book: Book, mapping: Mapping, tier: _Tier) -> list[Field]:
    fields = (each for table in mapping.tables_for(tier.role) if not table.is_own for each in table.fields_for("name"))
    return [each for each in fields if _plain(each.keys(book)) == tier.keys]


def _mentions(book: Book, mapping: Mapping, lanes: _Lanes, tier: _Tier) -> list[Field]:
    lists = _lists_of(book, mapping, tier)
    # Their stock may stand in the same table.
    places = {each.heading for each in lists} - {None}
    lists += [
        each for table in mapping.tables_for(STOCK_ROLE) for each in table.fields_for("name") if each.heading in places
    ]
    return [*lists, *(end.field for end in chain(*lanes.values()) if end.tier is tier)]


def _join_by_attributes(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Lanes may lead to something that sites have, such as their town. Each then holds for all those sites."""
    named = _plain(mapping.names(book, *LANE_TABLES))
    for sites in mapping.tables_for(*SITE_LISTS) if named else ():
        if not (sites.length and (names := sites.first("name"))) or not named.isdisjoint(_plain(names.keys(book))):
            continue
        if field := next(
            (each for each in _attributes(book, sites, names, named) if _has_half(each.keys(book), named)), None
        ):
            groups: dict[str, dict[str, None]] = {}
            for text, name in zip(field.texts(book), names.texts(book), strict=True):
                groups.setdefault(name_key(text), {})[name] = None
            groups.pop("", None)
            mapping.change(_OF_LANES, partial(_spread, book, groups, ENDS[sites.role != "sources"]))
            inquiry.note(f"{field.place}: each of these sites takes the lanes of its {field.label or 'number'}.")


def _has_half(keys: set[str], named: set[str]) -> bool:
    return 0 < 2 * len(keys & named) >= len(keys)


def _attributes(book: Book, sites: MappedTable, names: Field, named: set[str]) -> Iterator[Field]:
    for field in sites.fields_for("", "zone", "postcode", "country", *TOWN_ROLES):
        if field.role or is_harmless(field.label) or not has_only_numbers(book, field):
            yield field
    # Site 7 is the 7 of a matrix, if that has every site's number.
    numbers = [re.sub(r"^\D*0*(?=\d)", "", text) for text in names.texts(book)]
    if len(set(numbers)) == len(numbers) and named.issuperset(numbers):
        yield Field("", names.cells).giving(numbers)


def _spread(book: Book, groups: dict[str, dict[str, None]], end: str, table: MappedTable) -> MappedTable:
    def fit(field: Field) -> tuple[float, bool]:
        keys = field.keys(book)
        is_as_headed = field.role == end and not table.is_matrix
        return are_shared(keys, groups.keys()) * (
            is_as_headed or len(keys & groups.keys()) / (len(keys) or 1)
        ), field.role == end

    field = max(table.fields_for(*ENDS), key=fit, default=None) if table.length else None
    if field is None or not fit(field)[0]:
        return table
    pairs = [(at, name) for at, text in enumerate(field.texts(book)) for name in groups.get(name_key(text), [text])]
    entries, names = zip(*pairs, strict=True)
    picked = {each: each.picking(book, entries) for each in table.fields}
    return table.swapping(picked | {field: picked[field].giving(names)})
