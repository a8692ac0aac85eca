"""Put lanes' prices into the tables, in the simplest form that holds them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import attrgetter

from sfctp_gui.files.apply.filling import Filling, ListedRow
from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.inputs.edits import insert_rows, remove_rows, set_cells
from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.matrix import filled, is_blank, with_cells
from sfctp_gui.inputs.rows import LaneRow, SlabRow
from sfctp_gui.inputs.table_names import LANES, SLABS, UNIT_COSTS, column_at, fixed_costs_table
from sfctp_gui.inputs.tables import Row
from sfctp_gui.inputs.validation import has_fixed_costs
from sfctp_gui.text.numbers import is_number

# What the matrices can hold of a row, and the lane's terms, which they cannot.
_NO_SLAB = dict.fromkeys(("start", "upper", "rate", "fixed"), "")
_terms = attrgetter(*(name for name in LaneRow._fields if name not in ("source", "destination", "offer", *_NO_SLAB)))
_shape = attrgetter("cells.offer", "cells.start", "cells.upper")
Bounds = tuple[str, str]
ListedLanes = dict[Lane, list[ListedRow]]


def put_rows(filling: Filling, rows: list[ListedRow]) -> None:
    """Add rows to Lanes as they are, each with its origin."""
    filling.add_rows(LANES, map(attrgetter("cells"), rows), map(attrgetter("fields", "entry"), rows))


def put_lanes(filling: Filling, lanes: ListedLanes) -> None:
    """Put the prices in the matrices if they fit there, and else in Lanes."""
    stays_listed = (
        filling.keeps_prices or filling.tables.cards or (filling.tables.is_vast and _stands_alone(filling, lanes))
    )
    if lanes and not stays_listed and _fits_matrices(filling, lanes):
        put_rows(filling, _put_in_matrices(filling, lanes))
    else:
        put_rows(
            filling,
            [_opened(filling, row, rows) if row.cells.truck_charge else row for rows in lanes.values() for row in rows],
        )


def _opened(filling: Filling, row: ListedRow, rows: list[ListedRow]) -> ListedRow:
    """A charge per truck is a term, and opens no lane. Where it is the lane's only price, the rate is 0."""
    source, destination = row.lane
    is_priced = any(each.cells.is_slab for each in rows) if filling.tables.cards else filling.lists_prices
    if row.cells.is_slab or filling.tables.unit_costs[source][destination] or is_priced:
        return row
    return row._replace(cells=row.cells._replace(rate="0"))


def _stands_alone(filling: Filling, lanes: ListedLanes) -> bool:
    """Whether the rows mean in Lanes what they would in the matrices, where an empty price is not 0."""
    kinds = {(bool(row.cells.rate), bool(row.cells.fixed)) for rows in lanes.values() for row in rows}
    return len(kinds) == 1 and any(*kinds) and is_blank(filling.tables.unit_costs, *filling.tables.fixed_costs)


def _fits_matrices(filling: Filling, lanes: ListedLanes) -> bool:
    """Whether every lane has one unnamed offer, one rate, and the same slabs as the rest."""
    first = next(iter(lanes.values()))
    shape = shape_of(first)
    if any(offer for offer, _, _ in shape) or len(set(shape)) < len(shape):
        return False
    if any(
        shape_of(rows) != shape or len({(row.cells.rate, _terms(row.cells)) for row in rows}) > 1
        for rows in lanes.values()
    ):
        return False
    grid = filling.tables.unit_costs
    if not is_blank(grid) and any(rows[0].cells.rate and grid[lane[0]][lane[1]] for lane, rows in lanes.items()):
        cause = "Both this list and a matrix give unit costs. Skip one of them."
        filling.report.refuse(first[0].place().sheet, cause, "--table NUMBER=skip")
    brings_slabs = shape != (("", "", ""),) or any(rows[0].cells.fixed for rows in lanes.values())
    return not (brings_slabs and has_fixed_costs(filling.tables))


def _put_in_matrices(filling: Filling, lanes: ListedLanes) -> list[ListedRow]:
    """Returns what the matrices cannot hold: each lane's terms."""
    first = next(iter(lanes.values()))
    has_charges = any(row.cells.fixed for rows in lanes.values() for row in rows)
    if has_charges or first[0].cells.start or first[0].cells.upper:
        put_slabs(
            filling, [((row.cells.start, row.cells.upper), [row.place("start"), row.place("upper")]) for row in first]
        )
    had_rates = not is_blank(filling.tables.unit_costs)
    rated = {lane: rows[0] for lane, rows in lanes.items() if _has_rate(rows[0])}
    _put_column(filling, UNIT_COSTS, "rate", rated)
    if not had_rates:
        filling.tables = set_cells(filling.tables, UNIT_COSTS, dict.fromkeys(lanes.keys() - rated.keys(), "0"))
    for slab in range(len(first) * has_charges):
        _put_column(filling, fixed_costs_table(slab), "fixed", {lane: rows[slab] for lane, rows in lanes.items()})
    firsts = (rows[0] for rows in lanes.values())
    return [row._replace(cells=row.cells._replace(**_NO_SLAB)) for row in firsts if any(_terms(row.cells))]


def _has_rate(row: ListedRow) -> bool:
    return bool(row.cells.rate or row.fields[column_at(LANES, "rate")])


def _put_column(filling: Filling, table: str, name: str, rows: dict[Lane, ListedRow]) -> None:
    texts = {lane: getattr(row.cells, name) for lane, row in rows.items()}
    if bad := {text for text in set(texts.values()) if not is_number(text) or text[0] == "-"}:
        filling.cell_origins |= {(table, *lane): rows[lane].place(name) for lane, text in texts.items() if text in bad}
    filling.tables = set_cells(filling.tables, table, texts)


def clear_prices(filling: Filling, kept: Iterable[LaneRow] = ()) -> None:
    """Empty the matrices and the slabs, and leave only the `kept` rows in Lanes."""
    filling.put_values(unit_costs=filled(*filling.tables.shape), lanes=tuple(kept), slabs=(), fixed_costs=())


def clear_lanes(filling: Filling, lanes: set[Lane]) -> None:
    """Remove these lanes' prices, while the other lanes keep theirs."""
    tables = filling.tables
    gone = {index for lane, rows in rows_by_lane(tables, LANES).items() if lane in lanes for index in rows}
    rows = tuple(row for index, row in enumerate(tables.lanes) if index not in gone)
    filling.put_values(unit_costs=with_cells(tables.unit_costs, dict.fromkeys(lanes, "")), lanes=rows)
    filling.keeps_prices = True


def put_slabs(filling: Filling, slabs: Sequence[tuple[Bounds, Sequence[Place]]]) -> None:
    """Replace the shared slabs. Each comes with the places of its From and its To."""
    tables, count = filling.tables, len(filling.tables.slabs)
    tables = remove_rows(tables, SLABS, range(len(slabs), count))
    tables = insert_rows(tables, SLABS, count, max(0, len(slabs) - count))
    filling.tables = replace(tables, slabs=tuple(SlabRow(*bounds) for bounds, _ in slabs))
    for index, (_, places) in enumerate(slabs):
        for column, place in enumerate(places):
            filling.cell_origins[SLABS, index, column] = place


def shape_of(rows: list[ListedRow]) -> tuple[Row, ...]:
    """Each row's offer and bounds."""
    return tuple(map(_shape, rows))
