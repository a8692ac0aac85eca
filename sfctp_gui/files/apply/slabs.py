"""Read slabs' bounds, from columns or from texts such as `0-100 kg`, into the plan's unit."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.units import Units, times
from sfctp_gui.files.mapping.measures import Measure, read_measure
from sfctp_gui.files.mapping.model import Field, MappedTable, Place
from sfctp_gui.files.number_reader import POINT, read_number
from sfctp_gui.files.slab_reader import IS_A_DATE, Heading, means_no_limit, parse_heading, slab_bounds
from sfctp_gui.inputs.bands import read_bands
from sfctp_gui.inputs.edits import insert_rows, remove_rows
from sfctp_gui.inputs.faults import is_date
from sfctp_gui.inputs.rows import SlabRow
from sfctp_gui.inputs.tables import SLABS
from sfctp_gui.inputs.validation import quantity_step
from sfctp_gui.text.numbers import ONE, is_number, to_text

Bounds = tuple[str, str]


class RowSlabs(NamedTuple):
    """The From and To of each row of a list, and the fields that gave them."""

    starts: Sequence[str]
    uppers: Sequence[str]
    fields: tuple[Field, Field]


def size_of(bound: str) -> float:
    return float(bound) if is_number(bound) else float("inf")


def bounds_factor(draft: Draft, units: Units, field: Field, measures: Sequence[Measure]) -> Decimal:
    """The bounds of one tariff are all in one unit."""
    stated = list(dict.fromkeys((each.scale, each.unit) for each in measures if each.unit or each.scale != 1))
    if len(stated) > 1 and not draft.inquiry.answers.get("same-unit"):
        draft.inquiry.refuse(
            field.place, f"These slabs are in both {stated[0][1]} and {stated[1][1]}. Write them in one unit."
        )
    return units.amount_factor(Measure(*stated[0]), field) if stated else ONE


def heading_bounds(draft: Draft, headings: Sequence[Heading], mark: str, factor: Decimal) -> list[Bounds]:
    step = quantity_step(draft.tables)
    grain = min(Decimal("0.01"), step, ONE.scaleb((step / factor).adjusted()))
    return scaled(slab_bounds(headings, lambda text: read_number(text, mark), grain), factor)


def heading_mark(draft: Draft, field: Field, headings: Sequence[Heading]) -> str:
    return draft.decimal_mark(field, {text for each in set(headings) for text in each[:2]})


def scaled(bounds: list[Bounds], factor: Decimal) -> list[Bounds]:
    """One offer's slabs in another unit. Those that followed on still do, and gaps stay gaps."""
    if factor == 1 or not all(is_number(text) for pair in bounds for text in pair if text):
        return bounds
    result = []
    for start, upper in bounds:
        above = max(
            (other for _, other in bounds if other and start and size_of(other) <= size_of(start) and other != upper),
            key=size_of,
            default="0",
        )
        new_start, new_above = times(start, factor), times(above, factor)
        if start and not _leaves_gap(above, start):
            new_start = new_above
        elif start and not _leaves_gap(new_above, new_start):
            new_start = to_text(Decimal(new_start) - Decimal("1e-9"))
        result.append((new_start, times(upper, factor)))
    return result


def _leaves_gap(above: str, start: str) -> bool:
    return bool(read_bands([("", above), (start, "")])[1].start)


def row_slabs(draft: Draft, units: Units, table: MappedTable, offers: Sequence[Hashable]) -> RowSlabs | None:
    """Where each row is one slab. `offers` tells apart the tariffs that the rows belong to."""
    start, upper = draft.only(table, "from"), draft.only(table, "to")
    headings: list[Heading] = []
    if (first := start or upper) and (second := upper or start):
        starts, uppers = _bound_columns(draft, table, start, upper)
        factor = bounds_factor(
            draft, units, first, [measure for each in (first, second) for measure in units.groups(table, each)]
        )
        if upper and factor == 1:
            return RowSlabs(starts, uppers, (first, second))
        headings, mark = list(map(Heading, starts, uppers)), POINT
    elif first := next(
        (each for each in table.fields_for("slab", "quantity") if any(map(parse_heading, set(each.texts(draft.book))))),
        None,
    ):
        second, texts = first, first.texts(draft.book)
        # A bare number among ranges could be either end; it must not pass as the upper one.
        headings = [
            parse_heading(text) or Heading("", f"{text} (not a range)" if is_number(text) else text) for text in texts
        ]
        own = [Measure(first.measure.scale, read_measure(text).unit or first.measure.unit) for text in set(texts)]
        factor, mark = bounds_factor(draft, units, first, own), heading_mark(draft, first, headings)
    else:
        return None
    assert second
    entries: dict[Hashable, list[int]] = {}
    for at, offer in enumerate(offers):
        entries.setdefault(offer, []).append(at)
    starts, uppers = [""] * len(headings), [""] * len(headings)
    known: dict[tuple[Heading, ...], list[Bounds]] = {}
    for rows in entries.values():
        written = tuple(map(headings.__getitem__, rows))
        if written not in known:
            known[written] = (
                scaled([each[:2] for each in written], factor)
                if upper
                else heading_bounds(draft, written, mark, factor)
            )
        for at, pair in zip(rows, known[written], strict=True):
            starts[at], uppers[at] = pair
    return RowSlabs(starts, uppers, (first, second))


def _bound_columns(
    draft: Draft, table: MappedTable, start: Field | None, upper: Field | None
) -> tuple[list[str], list[str]]:
    starts, uppers = (each.values(draft.book) if each else [None] * table.length for each in (start, upper))
    if unlimited := {
        value for value in draft.book.distinct(uppers) if isinstance(value, str) and means_no_limit(value)
    }:
        uppers = [None if value in unlimited else value for value in uppers]
    texts = draft.numbers(start or upper or table.fields[0], [*starts, *uppers])
    return texts[: len(starts)], texts[len(starts) :]


def read_slabs(draft: Draft, units: Units, table: MappedTable) -> None:
    if (found := row_slabs(draft, units, table, [""] * table.length)) is None:
        dates = (
            each.place_of(at)
            for each in table.fields
            for at, text in enumerate(each.texts(draft.book))
            if is_date(text)
        )
        if place := next(dates, None):
            draft.inquiry.refuse(place, IS_A_DATE)
        else:
            draft.lacks(table, "to")
        return
    order = list(range(table.length))
    if (numbered := table.first("slab")) and all(map(str.isdecimal, numbers := numbered.texts(draft.book))):
        order.sort(key=lambda at: int(numbers[at]))
    put_slabs(
        draft, [((found.starts[at], found.uppers[at]), [each.place_of(at) for each in found.fields]) for at in order]
    )


def put_slabs(draft: Draft, slabs: Sequence[tuple[Bounds, Sequence[Place]]]) -> None:
    tables, count = draft.tables, len(draft.tables.slabs)
    tables = remove_rows(tables, SLABS, range(len(slabs), count))
    tables = insert_rows(tables, SLABS, count, max(0, len(slabs) - count))
    draft.tables = replace(tables, slabs=tuple(SlabRow(*bounds) for bounds, _ in slabs))
    for index, (_, places) in enumerate(slabs):
        for column, place in enumerate(places):
            draft.cell_origins[SLABS, index, column] = place
