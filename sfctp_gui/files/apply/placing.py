"""Put a rate card into the tables, in the simplest form that holds it."""

from dataclasses import replace
from operator import attrgetter

from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.offers import ListedLanes, shape_of
from sfctp_gui.files.apply.price_lists import ListedRow
from sfctp_gui.files.apply.slabs import put_slabs
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.matrix import filled, filled_cells, is_blank, with_cells
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.tables import LANES, UNIT_COSTS, column_at, fixed_costs_table
from sfctp_gui.inputs.validation import has_fixed_costs
from sfctp_gui.text.numbers import is_number

# What the matrices can hold of a row, and the lane's terms, which they cannot.
_NO_SLAB = dict.fromkeys(("start", "upper", "rate", "fixed"), "")
_terms = attrgetter(*(name for name in LaneRow._fields if name not in ("source", "destination", "offer", *_NO_SLAB)))


def make_room(draft: Draft, card: list[ListedRow]) -> None:
    """Clear the open problem's prices on the lanes that a new card covers."""
    tables, listed = draft.tables, {row.lane for row in card if row.cells.is_slab}
    if not listed:
        return
    own = rows_by_lane(tables, LANES)
    priced = {lane for lane, _ in filled_cells(tables.unit_costs)}
    others = (priced | own.keys()) - listed
    text = f"{len(others):,} priced lanes are not on this card. What of them?"
    if (
        others
        and draft.inquiry.ask("other-lanes", text, {"keep": "They keep their prices", "close": "They are closed"})
        != "close"
    ):
        gone = {index for lane in listed for index in own.get(lane, ())}
        unit_costs = with_cells(tables.unit_costs, dict.fromkeys(listed & priced, ""))
        lanes = tuple(row for index, row in enumerate(tables.lanes) if index not in gone)
        draft.tables, draft.keeps_prices = replace(tables, unit_costs=unit_costs, lanes=lanes), True
    else:
        blank = filled(*tables.shape)
        draft.tables = replace(tables, unit_costs=blank, lanes=(), slabs=(), fixed_costs=())


def put_rows(draft: Draft, rows: list[ListedRow]) -> None:
    draft.add_rows(LANES, map(attrgetter("cells"), rows), map(attrgetter("fields", "entry"), rows))


def put_lanes(draft: Draft, card: ListedLanes) -> None:
    stays_listed = draft.keeps_prices or draft.tables.cards or (draft.tables.is_vast and _stands_alone(draft, card))
    if card and not stays_listed and _fits_matrices(draft, card):
        put_rows(draft, _put_in_matrices(draft, card))
    else:
        put_rows(
            draft,
            [_opened(draft, row, rows) if row.cells.truck_charge else row for rows in card.values() for row in rows],
        )


def _opened(draft: Draft, row: ListedRow, rows: list[ListedRow]) -> ListedRow:
    """A charge per truck is a term, and opens no lane. Where it is the lane's only price, the rate is 0."""
    source, destination = row.lane
    is_priced = any(each.cells.is_slab for each in rows) if draft.tables.cards else draft.lists_prices
    if row.cells.is_slab or draft.tables.unit_costs[source][destination] or is_priced:
        return row
    return row._replace(cells=row.cells._replace(rate="0"))


def _stands_alone(draft: Draft, card: ListedLanes) -> bool:
    """Whether the rows mean in Lanes what they would in the matrices, where an empty price is not 0."""
    kinds = {(bool(row.cells.rate), bool(row.cells.fixed)) for rows in card.values() for row in rows}
    return len(kinds) == 1 and any(*kinds) and is_blank(draft.tables.unit_costs, *draft.tables.fixed_costs)


def _fits_matrices(draft: Draft, card: ListedLanes) -> bool:
    """Whether every lane has one unnamed offer, one rate, and the same slabs as the rest."""
    first = next(iter(card.values()))
    shape = shape_of(first)
    if any(offer for offer, _, _ in shape) or len(set(shape)) < len(shape):
        return False
    if any(
        shape_of(rows) != shape or len({(row.cells.rate, _terms(row.cells)) for row in rows}) > 1
        for rows in card.values()
    ):
        return False
    if any(rows[0].cells.rate for rows in card.values()) and not is_blank(draft.tables.unit_costs):
        cause = "Both this list and a matrix give unit costs. Skip one of them."
        draft.inquiry.refuse(first[0].place().sheet, cause, "--table NUMBER=skip")
    brings_slabs = shape != (("", "", ""),) or any(rows[0].cells.fixed for rows in card.values())
    return not (brings_slabs and has_fixed_costs(draft.tables))


def _put_in_matrices(draft: Draft, card: ListedLanes) -> list[ListedRow]:
    """Returns what the matrices cannot hold: each lane's terms."""
    first = next(iter(card.values()))
    has_charges = any(row.cells.fixed for rows in card.values() for row in rows)
    if has_charges or first[0].cells.start or first[0].cells.upper:
        slabs = [((row.cells.start, row.cells.upper), [row.place("start"), row.place("upper")]) for row in first]
        put_slabs(draft, slabs)
    had_rates = not is_blank(draft.tables.unit_costs)
    targets = [
        (UNIT_COSTS, 0, "rate"),
        *((fixed_costs_table(slab), slab, "fixed") for slab in range(len(first)) if has_charges),
    ]
    for table, slab, name in targets:
        column = column_at(LANES, name)
        texts, good = {}, set()
        for (source, destination), rows in card.items():
            row = rows[slab]
            absent = name == "rate" and not row.fields[column] and not row.cells.rate
            if absent and had_rates:
                continue
            text = texts[source, destination] = "0" if absent else row.cells[column]
            if text in good or (is_number(text) and text[0] != "-"):
                good.add(text)
            else:
                draft.cell_origins[table, source, destination] = row.place(name)
        draft.tables = set_cells(draft.tables, table, texts)
    firsts = (rows[0] for rows in card.values())
    return [row._replace(cells=row.cells._replace(**_NO_SLAB)) for row in firsts if any(_terms(row.cells))]
