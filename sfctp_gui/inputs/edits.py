"""Edits as functions from tables to tables. Matrices and lane lists follow their sites."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from typing import TypeVar

from sfctp_gui.inputs.tables import (
    COLUMNS,
    DESTINATIONS,
    LISTS_OF_LANES,
    NAME_COLUMNS,
    SLABS,
    SOURCES,
    Grid,
    Tables,
    filled,
    name_key,
)
from sfctp_gui.inputs.validation import quantity_step
from sfctp_gui.text.numbers import is_number, to_text

Cell = tuple[int, int]
Item = TypeVar("Item")


def blank_tables() -> Tables:
    """A small problem to type over."""
    return Tables(
        sources=(("Source 1", "0"), ("Source 2", "0")),
        destinations=tuple((f"Destination {number}", "0", "") for number in (1, 2, 3)),
        slabs=(("0", "100"), ("101", "")),
        unit_costs=filled(2, 3),
        fixed_costs=(filled(2, 3), filled(2, 3)),
    )


def set_cells(tables: Tables, table: str, texts: Mapping[Cell, str]) -> Tables:
    """Write cells, adding rows to a list as needed. Renaming a site renames it in every list of lanes."""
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
    if table not in (SOURCES, DESTINATIONS):
        return tables
    # Only a name that is gone, replaced by one that is new, is a rename; anything else would merge two sites' lanes.
    old, new = ({name_key(row[0]) for row in grid} for grid in (before, rows))
    pairs = ((name_key(before[row][0]), rows[row][0]) for row in changed)
    renamed = {key: name for key, name in pairs if key and name and key not in new and name_key(name) not in old}
    column = 0 if table == SOURCES else 1

    def rename(grid: Grid) -> Grid:
        return tuple(
            (*row[:column], renamed.get(name_key(row[column]), row[column]), *row[column + 1 :]) for row in grid
        )

    return _each_lane_list(tables, rename) if renamed else tables


def insert_rows(tables: Tables, table: str, at: int, count: int = 1) -> Tables:
    def insert(items: Sequence[Item], new: Item) -> tuple[Item, ...]:
        return (*items[:at], *(new,) * count, *items[at:])

    tables = tables.with_grid(table, insert(tables.grid(table), ("",) * len(COLUMNS[table])))
    return _reshape_matrices(tables, table, insert)


def remove_rows(tables: Tables, table: str, rows: Iterable[int]) -> Tables:
    gone = set(rows)

    def remove(items: Sequence[Item], _: object = None) -> tuple[Item, ...]:
        return tuple(item for index, item in enumerate(items) if index not in gone)

    before = tables
    tables = _reshape_matrices(tables.with_grid(table, remove(tables.grid(table))), table, remove)
    if table not in (SOURCES, DESTINATIONS):
        return tables
    names = before.positions(table).keys() - tables.positions(table).keys()
    column = 0 if table == SOURCES else 1
    return _each_lane_list(tables, lambda grid: tuple(row for row in grid if name_key(row[column]) not in names))


def scale_cells(tables: Tables, table: str, cells: Iterable[Cell], percent: Decimal) -> Tables:
    """Change numbers by a percentage. Supplies and demands are rounded to the quantity step."""
    grid, step = tables.grid(table), quantity_step(tables)
    texts = {}
    for row, column in cells:
        if row < len(grid) and column >= NAME_COLUMNS.get(table, 0) and is_number(grid[row][column]):
            value = Decimal(grid[row][column]) * (100 + percent) / 100
            grain = step if table in (SOURCES, DESTINATIONS) and column == 1 else Decimal("1e-8")
            texts[row, column] = to_text((value / grain).to_integral_value(ROUND_HALF_UP) * grain)
    return set_cells(tables, table, texts)


def set_overrule(tables: Tables, lane: Cell, least: str, greatest: str) -> Tables:
    """Replace a lane's overrule. With neither load given, remove it."""
    names = tables.sources[lane[0]][0], tables.destinations[lane[1]][0]
    keys = tuple(map(name_key, names))
    others = tuple(row for row in tables.overrules if tuple(map(name_key, row[:2])) != keys)
    return replace(tables, overrules=others + (((*names, least, greatest),) if least or greatest else ()))


def _reshape_matrices(tables: Tables, table: str, change: Callable) -> Tables:
    """Apply to the matrices the `change(items, blank item)` that was made to one of the lists that label them."""
    height, width = len(tables.sources), len(tables.destinations)
    if table == SLABS:
        return replace(tables, fixed_costs=change(tables.fixed_costs, filled(height, width)))
    if table in (SOURCES, DESTINATIONS):
        for matrix in tables.matrices:
            grid = tables.grid(matrix)
            grid = change(grid, ("",) * width) if table == SOURCES else tuple(change(row, "") for row in grid)
            tables = tables.with_grid(matrix, grid)
    return tables


def _each_lane_list(tables: Tables, change: Callable[[Grid], Grid]) -> Tables:
    for table in LISTS_OF_LANES:
        tables = tables.with_grid(table, change(tables.grid(table)))
    return tables
