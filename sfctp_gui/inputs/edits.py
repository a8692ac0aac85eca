"""Edits as functions from tables to tables. Matrices follow their sites, and so do the lists that name them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from typing import TypeVar

from sfctp_gui.inputs.faults import MAX_DECIMALS
from sfctp_gui.inputs.history import written_demands
from sfctp_gui.inputs.matrix import Cell, filled, rearranged, with_cells
from sfctp_gui.inputs.references import follow_removal, follow_renames
from sfctp_gui.inputs.row_lists import with_texts
from sfctp_gui.inputs.rows import LOAD, SPEND, DestinationRow, OverruleRow, SlabRow, SourceRow
from sfctp_gui.inputs.table_names import (
    DEPOTS,
    DESTINATIONS,
    LIMITS,
    LISTS_OF_SITES,
    PRODUCTS,
    SIDES,
    SLABS,
    SOURCES,
    column_at,
    is_matrix,
)
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.validation import quantity_step, stepped_columns
from sfctp_gui.text.numbers import ONE, is_number, to_text

_NEVER_SCALED = ("text", "degrees", "distance", "days", "count")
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
    """Write cells, adding rows to a list as needed. What is renamed is renamed wherever it is used."""
    if is_matrix(table):
        return tables.with_grid(table, with_cells(tables.grid(table), texts))
    missing = max((row for row, _ in texts), default=-1) + 1 - len(tables.grid(table))
    if missing > 0:
        tables = insert_rows(tables, table, len(tables.grid(table)), missing)
    edited = tables.with_grid(table, with_texts(tables.grid(table), texts))
    return follow_renames(tables, edited, table, {row for row, _ in texts})


def insert_rows(tables: Tables, table: str, at: int, count: int = 1) -> Tables:
    """Put empty rows into a list or a card. The matrices grow with their sites and slabs."""

    def insert(items: Sequence[Item], new: Item) -> tuple[Item, ...]:
        return (*items[:at], *(new,) * count, *items[at:])

    grown = tables.with_grid(table, insert(tables.grid(table), ("",) * len(tables.columns(table))))
    return _reshape_matrices(grown, table, insert, tables.shape)


def remove_rows(tables: Tables, table: str, rows: Iterable[int]) -> Tables:
    """The matrices shrink with their sites and slabs, and rows elsewhere that name what is removed go too."""
    gone = set(rows)

    def remove(items: Sequence[Item], _: object = None) -> tuple[Item, ...]:
        return tuple(item for index, item in enumerate(items) if index not in gone)

    shorter = tables.with_grid(table, remove(tables.grid(table)))
    return follow_removal(tables, _reshape_matrices(shorter, table, remove, tables.shape), table)


def scale_cells(tables: Tables, table: str, cells: Iterable[Cell], percent: Decimal) -> Tables:
    """Change numbers by a percentage, but not places or days. What is counted in whole steps stays so."""
    grid, step = written_demands(tables) if table == DESTINATIONS else tables.grid(table), quantity_step(tables)
    kept = {at for at, each in enumerate(tables.columns(table)) if each.kind in _NEVER_SCALED}
    grains = {at: step for stepped, at in stepped_columns(tables) if stepped == table}
    usual = ONE.scaleb(-MAX_DECIMALS if table == PRODUCTS else -8)
    texts = {}
    for row, column in cells:
        if row < len(grid) and column not in kept and is_number(grid[row][column]):
            value = Decimal(grid[row][column]) * (100 + percent) / 100
            is_count = table == LIMITS and tables.limits[row].measure not in (LOAD, SPEND)
            grain = ONE if is_count else grains.get(column, usual)
            texts[row, column] = to_text((value / grain).to_integral_value(ROUND_HALF_UP) * grain)
    return set_cells(tables, table, texts)


def set_overrule(tables: Tables, lane: Cell, least: str, greatest: str, period: str = "") -> Tables:
    """Replace a lane's overrule for one period, or the one for each. With neither load given, remove it."""
    new = OverruleRow(*tables.lane_names(lane), least, greatest, period)

    def key(row: OverruleRow) -> tuple[str, ...]:
        return tuple(map(name_key, (row.source, row.destination, row.period)))

    others = tuple(row for row in tables.overrules if key(row) != key(new))
    return replace(tables, overrules=others + ((new,) if least or greatest else ()))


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
