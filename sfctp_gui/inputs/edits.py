"""Edits as functions from tables to tables. Matrices and lane lists follow their sites."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from operator import attrgetter
from typing import Any, TypeVar

from sfctp_gui.inputs.matrix import Cell, filled, rearranged, with_cells
from sfctp_gui.inputs.rows import (
    AMOUNT,
    NAME,
    CardRow,
    DestinationRow,
    OverruleRow,
    RowOfLane,
    SlabRow,
    SourceRow,
    ZoneRow,
)
from sfctp_gui.inputs.tables import (
    DEPOTS,
    DESTINATIONS,
    LISTS_OF_LANES,
    LISTS_OF_SITES,
    SIDES,
    SLABS,
    SOURCES,
    ZONES,
    Grid,
    Tables,
    column_at,
    is_matrix,
    name_key,
    site_noun,
)
from sfctp_gui.inputs.validation import quantity_step
from sfctp_gui.text.numbers import is_number, to_text

Item = TypeVar("Item")


def blank_tables() -> Tables:
    """A small problem to type over."""
    return Tables(
        sources=(SourceRow("Source 1", "0"), SourceRow("Source 2", "0")),
        destinations=tuple(DestinationRow(f"Destination {number}", "0") for number in (1, 2, 3)),
        slabs=(SlabRow("0", "100"), SlabRow("101", "")),
        unit_costs=filled(2, 3),
        fixed_costs=(filled(2, 3), filled(2, 3)),
    )


def set_cells(tables: Tables, table: str, texts: Mapping[Cell, str]) -> Tables:
    """Write cells, adding rows to a list as needed. Renaming a site renames it in every list of lanes."""
    if is_matrix(table):
        return tables.with_grid(table, with_cells(tables.grid(table), texts))
    missing = max((row for row, _ in texts), default=-1) + 1 - len(tables.grid(table))
    if missing > 0:
        tables = insert_rows(tables, table, len(tables.grid(table)), missing)
    before = tables.grid(table)
    changed: dict[int, list[str]] = {}
    for (row, column), text in texts.items():
        (changed.get(row) or changed.setdefault(row, list(before[row])))[column] = text
    rows = list(before)
    for row, cells in changed.items():
        rows[row] = tuple(cells)
    tables = tables.with_grid(table, tuple(rows))
    if table not in LISTS_OF_SITES:
        return tables
    # Only a name that is gone, replaced by one that is new, is a rename; anything else would merge two sites' lanes.
    old, new = ({name_key(row[NAME]) for row in grid} for grid in (before, rows))
    # A depot shares the lists of lanes with the sites of both sides.
    neighbours = {key for other in (SIDES if table == DEPOTS else [DEPOTS]) for key in tables.positions(other)}
    old, new = old | neighbours, new | neighbours
    pairs = ((name_key(before[row][NAME]), rows[row][NAME]) for row in changed)
    renamed = {key: name for key, name in pairs if key and name and key not in new and name_key(name) not in old}

    def rename(end: str, rows: tuple[RowOfLane, ...]) -> Grid:
        new = {name: renamed.get(name_key(name)) for name in set(map(attrgetter(end), rows))}
        if not any(new.values()):
            return rows
        names = map(new.get, map(attrgetter(end), rows))
        return tuple(row._replace(**{end: name}) if name else row for row, name in zip(rows, names, strict=True))

    if renamed and table != DESTINATIONS:
        tables = _for_cards(tables, lambda name: renamed.get(name_key(name), name))
    return _each_lane_list(tables, table, rename) if renamed else tables


def insert_rows(tables: Tables, table: str, at: int, count: int = 1) -> Tables:
    def insert(items: Sequence[Item], new: Item) -> tuple[Item, ...]:
        return (*items[:at], *(new,) * count, *items[at:])

    grown = tables.with_grid(table, insert(tables.grid(table), ("",) * len(tables.columns(table))))
    return _reshape_matrices(grown, table, insert, tables.shape)


def remove_rows(tables: Tables, table: str, rows: Iterable[int]) -> Tables:
    gone = set(rows)

    def remove(items: Sequence[Item], _: object = None) -> tuple[Item, ...]:
        return tuple(item for index, item in enumerate(items) if index not in gone)

    before = tables
    tables = _reshape_matrices(tables.with_grid(table, remove(tables.grid(table))), table, remove, before.shape)
    if table not in LISTS_OF_SITES:
        return tables
    names = before.positions(table).keys() - tables.positions(table).keys()
    if table != DESTINATIONS:
        unused = names - tables.places(SOURCES).keys() - {name_key(row.zone) for row in tables.side(SOURCES)}
        tables = _for_cards(tables, lambda name: None if name_key(name) in unused else name)
    unknown = {site_noun(side): names - tables.places(side).keys() for side in SIDES}

    def without(end: str, rows: tuple[RowOfLane, ...]) -> Grid:
        gone = {name for name in set(map(attrgetter(end), rows)) if name_key(name) in unknown[end]}
        return tuple(row for row in rows if getattr(row, end) not in gone) if gone else rows

    return _each_lane_list(tables, table, without)


def scale_cells(tables: Tables, table: str, cells: Iterable[Cell], percent: Decimal) -> Tables:
    """Change numbers by a percentage, but not places. Supplies, demands and capacities stay whole steps."""
    grid, step = tables.grid(table), quantity_step(tables)
    texts = {}
    names = {at for at, each in enumerate(tables.columns(table)) if each.kind in ("text", "degrees", "distance")}
    for row, column in cells:
        if row < len(grid) and column not in names and is_number(grid[row][column]):
            value = Decimal(grid[row][column]) * (100 + percent) / 100
            grain = step if table in LISTS_OF_SITES and column == AMOUNT else Decimal("1e-8")
            texts[row, column] = to_text((value / grain).to_integral_value(ROUND_HALF_UP) * grain)
    return set_cells(tables, table, texts)


def set_overrule(tables: Tables, lane: Cell, least: str, greatest: str) -> Tables:
    """Replace a lane's overrule. With neither load given, remove it."""
    names = tables.lane_names(lane)
    keys = tuple(map(name_key, names))
    others = tuple(row for row in tables.overrules if (name_key(row.source), name_key(row.destination)) != keys)
    return replace(tables, overrules=others + ((OverruleRow(*names, least, greatest),) if least or greatest else ()))


def set_status(tables: Tables, place: int, status: str) -> Tables:
    """Open or close the source or depot that has this row of the matrices. With no status, the plan decides."""
    table, row = tables.site_at(SOURCES, place)
    return set_cells(tables, table, {(row, column_at(table, "status")): status})


def _reshape_matrices(tables: Tables, table: str, change: Callable, shape: tuple[int, int]) -> Tables:
    """Apply to the matrices, of this `shape`, the `change(items, blank item)` made to a list that labels them."""
    if table == SLABS:
        return replace(tables, fixed_costs=change(tables.fixed_costs, filled(*tables.shape)))
    if table not in LISTS_OF_SITES:
        return tables
    lines = []
    for side, count in zip(SIDES, shape, strict=True):
        first = len(tables.sites(side)) if table == DEPOTS else 0
        lines.append((*range(first), *change(range(first, count), None)) if table in (side, DEPOTS) else range(count))
    for matrix in tables.matrices:
        tables = tables.with_grid(matrix, rearranged(tables.grid(matrix), *lines))
    return tables


def _each_lane_list(tables: Tables, sites: str, change: Callable[[str, Any], Grid]) -> Tables:
    """`change` is given the field of each end at which these sites can stand, and the rows."""
    for side in SIDES if sites == DEPOTS else [sites]:
        for table in LISTS_OF_LANES:
            tables = tables.with_grid(table, change(site_noun(side), tables.grid(table)))
    return tables


def _for_cards(tables: Tables, source: Callable[[str], str | None]) -> Tables:
    """Give the rows of the cards and zones the source's new name, or remove those for which there is none."""
    places = {ZONES: ZoneRow._fields.index("source")} | dict.fromkeys(
        tables.card_tables, CardRow._fields.index("source")
    )
    for table, at in places.items():
        rows = ((row, source(row[at])) for row in tables.grid(table))
        tables = tables.with_grid(
            table, tuple((*row[:at], name, *row[at + 1 :]) for row, name in rows if name is not None)
        )
    return tables
