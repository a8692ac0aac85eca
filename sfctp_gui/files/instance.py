"""Instance files: the JSON format of the benchmarks."""

import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from sfctp_gui.files.formats.sheet import check_cells
from sfctp_gui.inputs.rows import YES, DepotRow, DestinationRow, SlabRow, SourceRow
from sfctp_gui.inputs.size import MAX_LANES, TOO_MANY_PRICES, why_too_many_pairs
from sfctp_gui.inputs.tables import Grid, Row, Tables
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import to_text


def check_instance_size(data: bytes) -> None:
    """By its lists of sites and its closed lanes, before the numbers of its matrices take many times their bytes."""
    lists = (re.search(rb'"%b"\s*:\s*\[\s*([^\]]*)' % key, data) for key in (b"supply", b"demand", b"depot_capacity"))
    sources, destinations, depots = (each[1].count(b",") + 1 if each and each[1] else 0 for each in lists)
    height, width = sources + depots, destinations + depots
    if not (cause := why_too_many_pairs(height, width)):
        return
    first = re.search(rb'"unit_cost"\s*:', data)
    last = first and re.compile(rb"\]\s*\]").search(data, first.end())
    closed = data.count(b"null", first.end(), last.start()) if first and last else 0
    if height * width - closed > MAX_LANES:
        raise InputError(TOO_MANY_PRICES if closed else cause)
    check_cells(data.count(b","))


def read_instance(data: dict[str, Any]) -> Tables:
    """Keys other than those of the format are notes, and are not read."""
    supply, demand = _row(data.get("supply"), "supply"), _row(data.get("demand"), "demand")
    capacity = _row(data.get("depot_capacity") or [], "depot_capacity")
    height, width = len(supply) + len(capacity), len(demand) + len(capacity)
    if "unit_cost" not in data and (cause := why_too_many_pairs(height, width)):
        raise InputError(cause)
    uppers = _row(data.get("slab_upper", []), "slab_upper")
    charges = _list(data.get("fixed_cost", []), "fixed_cost", len(uppers))

    if (is_single := data.get("single_source")) not in (None, True, False):
        raise InputError('"single_source" must be true or false.')

    def numbered(amounts: Row, key: str) -> Iterator[tuple[int, str, str]]:
        """Each site's number, amount and opening cost."""
        costs = [""] * len(amounts) if data.get(key) is None else _row(data[key], key, len(amounts))
        return zip(count(1), amounts, costs)

    def matrix(rows: object, key: str) -> Grid:
        return tuple(_row(row, f"{key}[{at}]", width) for at, row in enumerate(_list(rows, key, height)))

    return Tables(
        sources=tuple(
            SourceRow(f"S{at}", most, fixed_cost=cost) for at, most, cost in numbered(supply, "opening_cost")
        ),
        depots=tuple(
            DepotRow(f"H{at}", most, fixed_cost=cost) for at, most, cost in numbered(capacity, "depot_opening_cost")
        ),
        single_source=YES if is_single else "",
        destinations=tuple(DestinationRow(f"D{number}", amount) for number, amount in enumerate(demand, 1)),
        slabs=tuple(map(SlabRow, ("0", *uppers), uppers)),
        unit_costs=matrix(data.get("unit_cost", [[0] * width] * height), "unit_cost"),
        fixed_costs=tuple(matrix(rows, f"fixed_cost[{slab}]") for slab, rows in enumerate(charges)),
        charges="added",
    )


def _list(value: object, key: str, length: int | None = None) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f'"{key}" is missing or is not a list.')
    if length is not None and len(value) != length:
        raise InputError(f'"{key}" has {len(value)} entries where {length} are needed.')
    return value


def _row(value: object, key: str, length: int | None = None) -> Row:
    return tuple(
        [
            to_text(each) if type(each) in (int, float) else "" if each is None else str(each)
            for each in _list(value, key, length)
        ]
    )
