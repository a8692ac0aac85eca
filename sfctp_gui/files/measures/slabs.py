"""Read slabs' bounds, from columns or from texts such as `0-100 kg`, into the plan's unit."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from sfctp_gui.files.apply.placing import Bounds, put_slabs
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.contents import size_of, times
from sfctp_gui.files.mapping.measure import Measure, read_measure
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.measures.units import Units
from sfctp_gui.files.number_reader import POINT, read_number
from sfctp_gui.files.slab_reader import IS_A_DATE, Heading, means_no_limit, open_ends, parse_heading, slab_bounds
from sfctp_gui.inputs.bands import read_bands
from sfctp_gui.inputs.faults import is_date
from sfctp_gui.inputs.validation import quantity_step
from sfctp_gui.text.numbers import ONE, is_number, is_whole_number, to_text


class RowSlabs(NamedTuple):
    """The From and To of each row of a list, and the fields that gave them."""

    starts: Sequence[str]
    uppers: Sequence[str]
    fields: tuple[Field, Field]


def bounds_factor(draft: Draft, units: Units, field: Field, measures: Sequence[Measure]) -> Decimal:
    """What brings a tariff's bounds to the plan's unit. Bounds in several units are refused."""
    stated = list(dict.fromkeys((each.scale, each.unit) for each in measures if each.unit or each.scale != 1))
    if len(stated) > 1 and not draft.inquiry.answers.get("same-unit"):
        draft.inquiry.refuse(
            field.place, f"These slabs are in both {stated[0][1]} and {stated[1][1]}. Write them in one unit."
        )
    return units.amount_factor(Measure(*stated[0]), field) if stated else ONE


def heading_bounds(draft: Draft, headings: Sequence[Heading], mark: str, factor: Decimal) -> list[Bounds]:
    """One offer's headings as bounds, read with this decimal mark and multiplied by the factor."""
    step = quantity_step(draft.tables)
    grain = min(Decimal("0.01"), step, ONE.scaleb((step / factor).adjusted()))
    return scaled(slab_bounds(headings, lambda text: read_number(text, mark), grain), factor)


def heading_mark(draft: Draft, field: Field, headings: Sequence[Heading]) -> str:
    """The decimal mark of the numbers in these headings."""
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
    """The bounds of a list whose rows are slabs, or None. `offers` tells apart the tariffs that the rows belong to."""
    start, upper = draft.only(table, "from"), draft.only(table, "to")
    if (first := start or upper) and (second := upper or start):
        return RowSlabs(*_bounds_in_columns(draft, units, table, start, upper, offers), (first, second))
    for field in table.fields_for("slab", "quantity"):
        if any(map(parse_heading, set(field.texts(draft.book)))):
            return _written_slabs(draft, units, field, offers)
    return None


def _bounds_in_columns(
    draft: Draft, units: Units, table: MappedTable, start: Field | None, upper: Field | None, offers: Sequence[Hashable]
) -> tuple[list[str], list[str]]:
    """Each row's From and To in the plan's unit, from one or both of those columns."""
    fields, (starts, uppers) = list(filter(None, (start, upper))), _bound_columns(draft, table, start, upper)
    measures = [measure for each in fields for measure in units.groups(table, each)]
    factor = bounds_factor(draft, units, fields[0], measures)
    over, under = open_ends(*(each.label if each else "" for each in (start, upper)))
    under = under and (upper is None or _meet(starts, uppers))
    holds_uppers = upper is not None and not under
    if holds_uppers and factor == 1:
        return starts, uppers
    pairs = zip(starts, uppers, strict=True)
    headings = [Heading(low, high, over and not upper, under and bool(high)) for low, high in pairs]
    if holds_uppers:
        return _by_offer(headings, offers, lambda own: scaled([each[:2] for each in own], factor))
    return _by_offer(headings, offers, lambda own: heading_bounds(draft, own, POINT, factor))


def _meet(starts: list[str], uppers: list[str]) -> bool:
    """Only where one slab ends just as the next starts, or no starts are given, can a load be in doubt."""
    return not any(starts) or not set(starts).isdisjoint(filter(None, uppers))


def _written_slabs(draft: Draft, units: Units, field: Field, offers: Sequence[Hashable]) -> RowSlabs:
    texts = field.texts(draft.book)
    # A bare number among ranges could be either end; it must not pass as the upper one.
    headings = [
        parse_heading(text) or Heading("", f"{text} (not a range)" if is_number(text) else text) for text in texts
    ]
    measures = [Measure(field.measure.scale, read_measure(text).unit or field.measure.unit) for text in set(texts)]
    factor, mark = bounds_factor(draft, units, field, measures), heading_mark(draft, field, headings)
    return RowSlabs(*_by_offer(headings, offers, lambda own: heading_bounds(draft, own, mark, factor)), (field, field))


def _by_offer(
    headings: list[Heading], offers: Sequence[Hashable], read: Callable[[tuple[Heading, ...]], list[Bounds]]
) -> tuple[list[str], list[str]]:
    entries: dict[Hashable, list[int]] = {}
    for at, offer in enumerate(offers):
        entries.setdefault(offer, []).append(at)
    starts, uppers, bounds = [""] * len(headings), [""] * len(headings), cache(read)
    for rows in entries.values():
        for at, pair in zip(rows, bounds(tuple(map(headings.__getitem__, rows))), strict=True):
            starts[at], uppers[at] = pair
    return starts, uppers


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
    """Make the table's rows the problem's shared slabs."""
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
    if (numbered := table.first("slab")) and all(map(is_whole_number, numbers := numbered.texts(draft.book))):
        order.sort(key=lambda at: int(numbers[at]))
    put_slabs(
        draft, [((found.starts[at], found.uppers[at]), [each.place_of(at) for each in found.fields]) for at in order]
    )
