"""Where one table names what another lists, so that a rename or a removal can follow through.

A limit follows a rename, but outlives what it names: it then shows a fault, and so never changes unseen.
"""

from collections.abc import Collection, Iterable, Mapping

from sfctp_gui.inputs.limits import carrier_names, place_names
from sfctp_gui.inputs.matrix import Grid
from sfctp_gui.inputs.row_lists import texts_of, with_texts
from sfctp_gui.inputs.rows import NAME, CardRow
from sfctp_gui.inputs.table_names import (
    DEMANDS,
    DEPOTS,
    DESTINATIONS,
    HISTORY,
    LANES,
    LIMITS,
    LISTS_BY_PERIOD,
    LISTS_BY_PRODUCT,
    LISTS_OF_LANES,
    LISTS_OF_SITES,
    LISTS_OF_STOCK,
    ON_THE_WAY,
    PERIODS,
    PRODUCT_RATES,
    PRODUCTS,
    SIDES,
    SOURCES,
    STOCK,
    SUPPLIES,
    ZONES,
    column_at,
    is_card,
    site_noun,
)
from sfctp_gui.inputs.tables import Tables, name_key

# A table and one of its fields.
Reference = tuple[str, str]
_AT_SIDE = {
    SOURCES: (*LISTS_OF_LANES, SUPPLIES, PRODUCT_RATES, HISTORY),
    DESTINATIONS: (*LISTS_OF_LANES, DEMANDS, PRODUCT_RATES, HISTORY),
}
_TO_PRODUCTS = [(table, "product") for table in (*LISTS_BY_PRODUCT, *LISTS_OF_STOCK)]
_TO_NAMES = {PRODUCTS: _TO_PRODUCTS, PERIODS: [(table, "period") for table in LISTS_BY_PERIOD]}
_TO_STOCK = [(table, "site") for table in LISTS_OF_STOCK]


def follow_renames(before: Tables, after: Tables, table: str, rows: Collection[int]) -> Tables:
    """For an edit of the cells in these rows of a list or a card."""
    if table in _TO_NAMES:
        renamed = _renames(_changes(before, after, table, rows, NAME), before.positions(table), after.positions(table))
        return with_renamed(after, [*_TO_NAMES[table], (LIMITS, site_noun(table))], renamed)
    if table in LISTS_OF_SITES:
        return _follow_groups(before, _follow_sites(before, after, table, rows), table, rows)
    return _follow_offers(before, after, table, rows) if table == LANES or is_card(table) else after


def follow_removal(before: Tables, after: Tables, table: str) -> Tables:
    """Remove the rows that name a site, a product or a period that is gone from this list."""
    if table not in (*LISTS_OF_SITES, *_TO_NAMES):
        return after
    gone = before.positions(table).keys() - after.positions(table).keys()
    if table in _TO_NAMES:
        return _without(after, _TO_NAMES[table], gone - {""})
    after = _without(after, _TO_STOCK, gone.difference(*(after.positions(each) for each in LISTS_OF_SITES)))
    for side in _sides_of(table):
        unknown = gone - after.places(side).keys()
        after = _without(after, _to_sites(side), unknown)
        if side == SOURCES:
            after = _without(after, _on_cards(after), unknown - {name_key(row.zone) for row in after.side(side)})
    return after


def with_renamed(tables: Tables, references: Iterable[Reference], renamed: Mapping[str, str]) -> Tables:
    """`renamed` has the new names by the keys of the old."""
    for table, field in references if renamed else ():
        rows, at = tables.grid(table), _place(table, field)
        if new := {name: renamed[name_key(name)] for name in _named_in(rows, at, renamed)}:
            texts = {(index, at): new[row[at]] for index, row in enumerate(rows) if row[at] in new}
            tables = tables.with_grid(table, with_texts(rows, texts))
    return tables


def to_offers(tables: Tables) -> list[Reference]:
    """The columns that may name an offer."""
    return [(LIMITS, "carrier"), *((table, "offer") for table in (LANES, *tables.card_tables))]


def _without(tables: Tables, references: Iterable[Reference], keys: Collection[str]) -> Tables:
    for table, field in references if keys else ():
        rows, at = tables.grid(table), _place(table, field)
        if gone := _named_in(rows, at, keys):
            tables = tables.with_grid(table, tuple(row for row in rows if row[at] not in gone))
    return tables


def _named_in(rows: Grid, at: int, keys: Collection[str]) -> set[str]:
    return {name for name in texts_of(rows, at) if name_key(name) in keys}


def _place(table: str, field: str) -> int:
    return CardRow._fields.index(field) if is_card(table) else column_at(table, field)


def _sides_of(table: str) -> tuple[str, ...]:
    return SIDES if table == DEPOTS else (table,)


def _to_sites(side: str) -> list[Reference]:
    return [(table, site_noun(side)) for table in _AT_SIDE[side]]


def _on_cards(tables: Tables) -> list[Reference]:
    return [(table, "source") for table in (ZONES, *tables.card_tables)]


def _changes(before: Tables, after: Tables, table: str, rows: Iterable[int], at: int) -> list[tuple[str, str]]:
    old, new = before.grid(table), after.grid(table)
    return [(old[row][at], new[row][at]) for row in rows if old[row][at] != new[row][at]]


def _renames(changes: Iterable[tuple[str, str]], old: Collection[str], new: Collection[str]) -> dict[str, str]:
    """Only a name that is gone, replaced by one that is new and replaces no other. Anything else splits or merges."""
    successors, origins = dict[str, dict[str, str]](), dict[str, set[str]]()
    for was, name in changes:
        successors.setdefault(name_key(was), {})[name_key(name)] = name
        origins.setdefault(name_key(name), set()).add(name_key(was))
    return {
        key: name
        for key, names in successors.items()
        for its_key, name in names.items()
        if key and its_key and key not in new and its_key not in old and len(names) == len(origins[its_key]) == 1
    }


def _follow_sites(before: Tables, after: Tables, table: str, rows: Collection[int]) -> Tables:
    if not (changes := _changes(before, after, table, rows, NAME)):
        return after
    # A depot shares the lists of lanes with the sites of both sides.
    old, new = ({key for side in _sides_of(table) for key in tables.places(side)} for tables in (before, after))
    references = [each for side in _sides_of(table) for each in (*_to_sites(side), (LIMITS, site_noun(side)))]
    references += [*_on_cards(after), (ON_THE_WAY, "origin")] if table != DESTINATIONS else []
    references += [(ON_THE_WAY, "site")] if table != SOURCES else []
    renamed = _renames(changes, old, new)
    # A source and a destination may share a name, and the stock then stays with the one that keeps it.
    gone = {key: name for key, name in renamed.items() if all(key not in after.places(side) for side in SIDES)}
    return with_renamed(with_renamed(after, references, renamed), [(STOCK, "site")], gone)


def _follow_groups(before: Tables, after: Tables, table: str, rows: Collection[int]) -> Tables:
    changes = _changes(before, after, table, rows, column_at(table, "group")) if after.limits else []
    for side in _sides_of(table) if changes else ():
        old, new = (set(map(name_key, place_names(tables, side))) for tables in (before, after))
        after = with_renamed(after, [(LIMITS, site_noun(side))], _renames(changes, old, new))
    return after


def _follow_offers(before: Tables, after: Tables, table: str, rows: Collection[int]) -> Tables:
    if not (changes := _changes(before, after, table, rows, _place(table, "offer"))):
        return after
    old, new = (set(map(name_key, carrier_names(tables))) for tables in (before, after))
    renamed = _renames(changes, old, new)
    return with_renamed(after, to_offers(after), {key: name for key, name in renamed.items() if key in old})
