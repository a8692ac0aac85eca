"""Put a rate card into the tables, in the simplest form that holds it."""

from dataclasses import replace

from sfctp_gui.core.lanes import Lane, rows_by_lane
from sfctp_gui.core.numbers import is_number
from sfctp_gui.core.tables import LANES, UNIT_COSTS, LaneRow, filled, fixed_costs_table
from sfctp_gui.core.validation import has_fixed_costs
from sfctp_gui.files.layouts.draft import Draft, Place
from sfctp_gui.files.layouts.lists import put_slabs
from sfctp_gui.files.layouts.rate_cards import CardRow

_START, _RATE, _FIXED = (LaneRow._fields.index(field) for field in ("start", "rate", "fixed"))


def make_room(draft: Draft, card: list[CardRow]) -> None:
    """Clear the open problem's prices on the lanes that a new card covers."""
    tables, listed = draft.tables, {row.lane for row in card if row.cells.is_slab}
    own = rows_by_lane(tables, LANES)
    priced = {(source, at) for source, row in enumerate(tables.unit_costs) for at, text in enumerate(row) if text}
    others = (priced | own.keys()) - listed
    if not listed:
        return
    options = {"keep": "They keep their prices", "close": "They are closed"}
    if (
        others
        and draft.ask("other-lanes", f"{len(others):,} priced lanes are not on this card. What of them?", options)
        != "close"
    ):
        gone = {index for lane in listed for index in own.get(lane, ())}
        unit_costs = tuple(
            tuple("" if (source, at) in listed else text for at, text in enumerate(row))
            for source, row in enumerate(tables.unit_costs)
        )
        draft.tables = replace(
            tables,
            unit_costs=unit_costs,
            lanes=tuple(row for index, row in enumerate(tables.lanes) if index not in gone),
        )
        draft.keeps_prices = True
    else:
        blank = filled(len(tables.sources), len(tables.destinations))
        draft.tables = replace(tables, unit_costs=blank, lanes=(), slabs=(), fixed_costs=())


def put_card(draft: Draft, card: list[CardRow], as_written: bool) -> None:
    lanes: dict[Lane, list[CardRow]] = {}
    for row in card:
        lanes.setdefault(row.lane, []).append(row)
    if not as_written and card:
        _ask_about_offers(draft, lanes)
        if not draft.keeps_prices and _fits_matrices(draft, lanes):
            card = _put_in_matrices(draft, lanes)
    first = len(draft.tables.lanes)
    for index, row in enumerate(card, first):
        draft.row_origins[LANES, index] = (row.sheet, row.row, row.columns)
    draft.tables = replace(draft.tables, lanes=draft.tables.lanes + tuple(tuple(row.cells) for row in card))


def _ask_about_offers(draft: Draft, lanes: dict[Lane, list[CardRow]]) -> None:
    for rows in lanes.values():
        if len(offers := {row.cells.offer for row in rows}) > 1:
            text = (
                f"{rows[0].sheet}: {' → '.join(rows[0].cells[:2])} has {len(offers)} offers. Which should price a load?"
            )
            draft.ask(
                "offers",
                text,
                {"cheapest": "The cheapest at each quantity"},
                '--offers cheapest, or filter with --where "COLUMN=VALUE"',
            )
            return


def _fits_matrices(draft: Draft, lanes: dict[Lane, list[CardRow]]) -> bool:
    """Whether every lane has one unnamed offer, one rate, and the same slabs as the rest."""
    first = next(iter(lanes.values()))
    slabs = [row.cells[_START:_RATE] for row in first]
    for rows in lanes.values():
        if [row.cells[_START:_RATE] for row in rows] != slabs or len(
            {(row.cells.rate, row.cells[_FIXED + 1 :]) for row in rows}
        ) > 1:
            return False
        if any(row.cells.offer for row in rows) or len(set(slabs)) < len(slabs):
            return False
    tables = draft.tables
    brings_rates = any(rows[0].cells.rate for rows in lanes.values())
    if brings_rates and any(map(any, tables.unit_costs)):
        draft.refuse(
            first[0].sheet, "Both this list and a matrix give unit costs. Pass --table NUMBER=skip for one of them."
        )
    brings_slabs = slabs != [("", "")] or any(rows[0].cells.fixed for rows in lanes.values())
    return not (brings_slabs and has_fixed_costs(tables))


def _put_in_matrices(draft: Draft, lanes: dict[Lane, list[CardRow]]) -> list[CardRow]:
    """Returns what the matrices cannot hold: each lane's terms."""
    first = next(iter(lanes.values()))
    has_charges = any(row.cells.fixed for rows in lanes.values() for row in rows)
    if has_charges or any(first[0].cells[_START:_RATE]):
        places = [[Place(row.sheet, row.row, row.columns[at]) for at in (_START, _START + 1)] for row in first]
        put_slabs(
            draft,
            [((row.cells.start, row.cells.upper), (pair[0], pair[1])) for row, pair in zip(first, places, strict=True)],
        )
    had_rates = any(map(any, draft.tables.unit_costs))
    targets = [(UNIT_COSTS, 0, _RATE)] + [
        (fixed_costs_table(slab), slab, _FIXED) for slab in range(len(first)) if has_charges
    ]
    for table, slab, field in targets:
        grid = [list(row) for row in draft.tables.grid(table)]
        for lane, rows in lanes.items():
            row = rows[slab]
            absent = row.columns[field] < 0 and table == UNIT_COSTS
            if absent and had_rates:
                continue
            text = grid[lane[0]][lane[1]] = "0" if absent else row.cells[field]
            if not is_number(text) or text[0] == "-":
                draft.cell_origins[table, *lane] = Place(row.sheet, row.row, row.columns[field])
        draft.tables = draft.tables.with_grid(table, tuple(map(tuple, grid)))
    terms = (rows[0] for rows in lanes.values() if any(rows[0].cells[_FIXED + 1 :]))
    return [row._replace(cells=row.cells._replace(start="", upper="", rate="", fixed="")) for row in terms]
