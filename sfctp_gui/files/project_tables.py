"""The tables as a project file holds them."""

from dataclasses import fields
from typing import Any

from sfctp_gui.inputs.card import CARD_SETTINGS, FIRST_SLAB, PRICE_KINDS, ROW_COLUMNS, Card, SlabPrice
from sfctp_gui.inputs.matrix import filled, filled_cells, with_cells
from sfctp_gui.inputs.order_sheet import OrderSheet, SheetLine
from sfctp_gui.inputs.table_names import COLUMNS, field_of
from sfctp_gui.inputs.tables import ALL_SETTINGS, Grid, Tables

# Where the slabs' prices began in a card's row before version 3.
_OLD_FIRST_SLAB = sum(column.since < 3 for column in ROW_COLUMNS.values())


def tables_data(tables: Tables) -> dict[str, Any]:
    """The tables for JSON. Past a million pairs of sites, a matrix is a list of its filled cells."""

    def matrix(grid: Grid) -> object:
        return {"cells": [(*cell, text) for cell, text in filled_cells(grid)]} if tables.is_vast else grid

    return vars(tables) | {
        "cards": [{each.name: getattr(card, each.name) for each in fields(card)} for card in tables.cards],
        "unit_costs": matrix(tables.unit_costs),
        "fixed_costs": list(map(matrix, tables.fixed_costs)),
        "distances": tables.distances and matrix(tables.distances),
    }


def read_tables(data: dict[str, Any]) -> Tables:
    """The tables from JSON, which may lack what came after the first version. Damage raises various errors."""
    lists = {
        field_of(table): _grid(data[field_of(table)], sum(each.since == 1 for each in columns), len(columns))
        for table, columns in COLUMNS.items()
        if columns[0].since == 1 or field_of(table) in data
    }
    depots = len(lists.get("depots", ()))
    width, height = len(lists["destinations"]) + depots, len(lists["sources"]) + depots
    unit_costs, *fixed_costs = (_matrix(each, height, width) for each in (data["unit_costs"], *data["fixed_costs"]))
    if len(fixed_costs) != len(lists["slabs"]):
        raise ValueError("a slab without a matrix")
    settings = {name: str(data[name]) for name, each in ALL_SETTINGS.items() if each.since == 1 or name in data}
    distances = _matrix(data["distances"], height, width) if data.get("distances", []) != [] else ()
    cards = tuple(map(_read_card, data.get("cards", ())))
    tables = Tables(unit_costs=unit_costs, fixed_costs=tuple(fixed_costs), cards=cards, distances=distances)
    sheet = _read_order_sheet(*data["order_sheet"]) if data.get("order_sheet") else None
    by_sea = _grid(data.get("sea_distances", []), 3, 3)
    if not all(km.isdecimal() for *_, km in by_sea):
        raise ValueError("a distance by sea that is no number")
    return tables.with_values(**lists, **settings, order_sheet=sheet, sea_distances=by_sea)


def _read_order_sheet(name: str, headings: list[str], roles: list[str], rows: list[Any], answers: Any) -> OrderSheet:
    lines = tuple(SheetLine._make((*_grid([row[:-1]], 4, 4)[0], tuple(row[-1]))) for row in rows)
    kinds = {type(cell) for line in lines for cell in line.cells}
    if any(len(line.cells) != len(headings) for line in lines) or not kinds <= {str, int, float, type(None)}:
        raise ValueError("an order sheet of the wrong shape")
    titles, uses = _grid([headings, roles], len(headings), len(headings))
    return OrderSheet(str(name), titles, uses, lines, tuple((key, value) for key, value in _grid(answers, 2, 2)))


def _matrix(saved: Any, height: int, width: int) -> Grid:
    """From its rows, or from its cells that are not empty."""
    if isinstance(saved, dict):
        rows, columns = range(height), range(width)
        cells = {(rows.index(row), columns.index(column)): text for row, column, text in saved["cells"]}
        if set(map(type, cells.values())) <= {str}:
            return with_cells(filled(height, width), cells)
    elif len(saved) == height:
        return _grid(saved, width, width)
    raise ValueError("a matrix of the wrong shape")


def _read_card(data: dict[str, Any]) -> Card:
    slabs = tuple(SlabPrice(*slab) for slab in _grid(data["slabs"], 3, 3))
    if any(slab.kind not in PRICE_KINDS for slab in slabs):
        raise ValueError("a price of an unknown kind")
    rows = _grid(data["rows"], _OLD_FIRST_SLAB + len(slabs), FIRST_SLAB + len(slabs))
    # The columns that an older file lacks come before the slabs' prices.
    ends = (len(row) - len(slabs) for row in rows)
    rows = tuple((*row[:end], *[""] * (FIRST_SLAB - end), *row[end:]) for row, end in zip(rows, ends, strict=True))
    settings = {name: str(data[name]) for name, each in CARD_SETTINGS.items() if each.since < 3 or name in data}
    return Card(str(data["name"]), slabs, rows, **settings)


def _grid(rows: list[list[str]], least_width: int, most_width: int) -> Grid:
    if not all(least_width <= len(row) <= most_width and set(map(type, row)) <= {str} for row in rows):
        raise ValueError("a table of the wrong shape")
    return tuple(map(tuple, rows))
