"""Sort the rows of a list of prices by lane, and settle rows that price the same loads."""

from functools import lru_cache
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from sfctp_gui.files.apply.filling import ListedRow
from sfctp_gui.files.apply.placing import ListedLanes, clear_lanes, clear_prices, shape_of
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.contents import size_of
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.table_names import LANES
from sfctp_gui.inputs.tables import Row
from sfctp_gui.text.direction import route_text


class _Slab(NamedTuple):
    offer: str
    start: str
    upper: str


def by_lane(draft: Draft, rows: list[ListedRow], names_offers: bool) -> ListedLanes:
    """Each lane's rows, in order of offer and slab. Unless the file `names_offers`, a second price is asked about."""
    lanes: ListedLanes = {}
    for lane, run in groupby(rows, attrgetter("lane")):
        lanes.setdefault(lane, []).extend(run)
    repeats = 0
    for lane, own in lanes.items():
        order, overlaps = _order(shape_of(own))
        if overlaps:
            offers: dict[str, list[ListedRow]] = {}
            for row in own:
                offers.setdefault(row.cells.offer, []).append(row)
            own = lanes[lane] = []
            for each in offers.values():
                distinct = list({row.cells: row for row in _told_apart(draft, each)}.values())
                repeats += len(each) - len(distinct)
                own += _split_quotes(draft, distinct) if names_offers else _one_of_each(draft, distinct)
            order = _order(shape_of(own))[0]
        if order:
            lanes[lane] = [own[at] for at in order]
    if repeats:
        draft.inquiry.note(f"{rows[0].place().sheet}: {repeats:,} rows that repeat another were skipped.")
    _ask_about_offers(draft, lanes)
    return lanes


@lru_cache(maxsize=1 << 12)
def _order(shape: tuple[Row, ...]) -> tuple[list[int], bool]:
    """How to sort the rows, if they need it, and whether some of one offer price the same loads."""
    slabs = [_Slab(*each) for each in shape]
    order = sorted(range(len(slabs)), key=lambda at: (slabs[at].offer, size_of(slabs[at].upper)))
    in_order = (slabs[at] for at in order)
    overlaps = any(one.offer == other.offer and _overlap(one, other) for one, other in pairwise(in_order))
    return order if order != sorted(order) else [], overlaps


def _overlap(lower: _Slab | LaneRow, higher: _Slab | LaneRow) -> bool:
    end = size_of(lower.upper)
    return size_of(higher.upper) == end or (bool(higher.start) and size_of(higher.start) < end)


def _lane_name(row: ListedRow) -> str:
    return route_text(row.cells.source, row.cells.destination)


def _renamed(row: ListedRow, offer: str) -> ListedRow:
    return row._replace(cells=row.cells._replace(offer=offer))


def _told_apart(draft: Draft, rows: list[ListedRow]) -> list[ListedRow]:
    """Where one offer's slabs overlap, further columns such as transit days may tell two offers apart."""
    if not _order(shape_of(rows))[1] or any(row.fields[0] is not rows[0].fields[0] for row in rows):
        return rows
    for field in filter(None, rows[0].fields[len(LaneRow._fields) :]):
        sheet = draft.book[field.cells.sheet]
        texts = [
            as_text(field.given[row.entry]) if field.given else sheet.text(*field.place_of(row.entry)[1:])
            for row in rows
        ]
        if len(set(texts)) > 1 and (
            len(set(texts)) < len(rows) or len({(row.cells.start, row.cells.upper) for row in rows}) == 1
        ):
            names = (
                f"{row.cells.offer} / {field.label} {text}".removeprefix(" / ")
                for row, text in zip(rows, texts, strict=True)
            )
            rows = list(map(_renamed, rows, names))
    return rows


def _one_of_each(draft: Draft, rows: list[ListedRow]) -> list[ListedRow]:
    slabs: dict[Row, list[ListedRow]] = {}
    for row in rows:
        slabs.setdefault(shape_of([row])[0], []).append(row)
    if (twice := next((each for each in slabs.values() if len(each) > 1), None)) is None:
        return rows
    first, last = (row.place("rate") for row in (twice[0], twice[-1]))
    text = f"{last}: {_lane_name(twice[0])} is priced again, differently from {first}. Which holds, for each such lane?"
    answer = draft.inquiry.ask("repeated", text, Cells.at(last))
    return (
        _split_quotes(draft, rows)
        if answer == "cheapest"
        else [each[0 if answer == "first" else -1] for each in slabs.values()]
    )


def _split_quotes(draft: Draft, rows: list[ListedRow]) -> list[ListedRow]:
    """Rows of one offer that price the same loads become further offers, the cheapest quotes first.

    That is only sound where each row stands alone; otherwise the overlap is left to be reported.
    """
    has_slabs = any(row.cells.start or row.cells.upper for row in rows)
    adds_up = any(row.cells.fixed for row in rows) and draft.setting("charges") == "added"
    if has_slabs and (draft.setting("rates") == "marginal" or adds_up):
        return rows
    quotes: dict[str, list[list[ListedRow]]] = {}
    for row in sorted(rows, key=lambda row: list(map(size_of, (row.cells.upper, row.cells.rate, row.cells.fixed)))):
        chains = quotes.setdefault(row.cells.offer, [])
        if chain := next((chain for chain in chains if not _overlap(chain[-1].cells, row.cells)), None):
            chain.append(row)
        else:
            chains.append([row])
    if any(len(chains) > 1 for chains in quotes.values()):
        sheet = rows[0].place().sheet
        draft.inquiry.note(
            f"{sheet}: some offers give several prices for the same load; each is taken as a quote of its own."
        )
    return [
        _renamed(row, f"{name} (quote {number})".strip()) if number > 1 else row
        for name, chains in quotes.items()
        for number, chain in enumerate(chains, 1)
        for row in chain
    ]


def _ask_about_offers(draft: Draft, lanes: ListedLanes) -> None:
    rows = next((rows for rows in lanes.values() if rows[0].cells.offer != rows[-1].cells.offer), None)
    if rows and draft.inquiry.answers.get("repeated") != "cheapest":
        count, place = len({row.cells.offer for row in rows}), rows[0].place()
        text = f"{place.sheet}: {_lane_name(rows[0])} has {count} offers. Which should price a load?"
        draft.inquiry.ask("offers", text, Cells.at(place))


def make_room(draft: Draft, rows: list[ListedRow]) -> None:
    """Clear the open problem's prices on the lanes that these rows price, and ask about the other lanes."""
    if not (covered := {row.lane for row in rows if row.cells.is_slab}):
        return
    priced = {lane for lane, _ in filled_cells(draft.tables.unit_costs)} | rows_by_lane(draft.tables, LANES).keys()
    text = f"{len(priced - covered):,} priced lanes are not on this card. What of them?"
    if priced - covered and draft.inquiry.ask("other-lanes", text) != "close":
        clear_lanes(draft, covered & priced)
    else:
        clear_prices(draft)
