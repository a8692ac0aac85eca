"""Read a list of prices: a row per lane with slabs in the headers, or a row per lane and slab."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from sfctp_gui.core.lanes import Lane
from sfctp_gui.core.numbers import is_number
from sfctp_gui.core.tables import COLUMNS, LANES, LaneRow
from sfctp_gui.files.layouts.blocks import Block
from sfctp_gui.files.layouts.draft import Draft
from sfctp_gui.files.layouts.lane_lists import Entry, lane_entries, lane_names
from sfctp_gui.files.layouts.lists import bound_columns, column_of, headings_of, lacks, place_of
from sfctp_gui.files.layouts.roles import SLAB_PRICE
from sfctp_gui.files.layouts.vocabulary import PRICE_ROLES, slab_number, speaks_of_money, title_role
from sfctp_gui.files.slab_reader import Heading, split_heading

_FIELDS = {
    "rate": "rate",
    "fixed-charge": "fixed",
    "minimum-charge": "minimum",
    "truck-size": "truck_size",
    "truck-charge": "truck_charge",
    "min-load": "min_load",
    "max-load": "max_load",
}
_AT = {field: at for at, field in enumerate(LaneRow._fields)}


class CardRow(NamedTuple):
    """A row for the Lanes table, with the sheet's row and the sheet's column for each cell (-1 for none)."""

    lane: Lane
    cells: LaneRow
    sheet: str
    row: int
    columns: list[int]


def is_own_layout(block: Block) -> bool:
    return set(block.headers) >= set(COLUMNS[LANES])


def read_card(draft: Draft, block: Block) -> list[CardRow]:
    _settle_slab_prices(draft, block)
    if not set(block.columns) & (PRICE_ROLES | {SLAB_PRICE, "min-load", "max-load"}):
        if not any(map(speaks_of_money, block.headers)):
            lacks(draft, block, "rate")
        return []
    entries = lane_entries(draft, block)
    cells = [[""] * len(block.rows) for _ in LaneRow._fields]
    origins = [
        block.left + block.columns.index(role) if role in block.columns else -1 for role in ("source", "destination")
    ]
    origins += [-1] * (len(cells) - 2)
    for role, field in _FIELDS.items():
        if (column := column_of(draft, block, role)) is not None:
            cells[_AT[field]], origins[_AT[field]] = draft.numbers(block, block.values(column)), block.left + column
    offers = [block.texts(at) for at, role in enumerate(block.columns) if role == "offer"]
    if offers:
        cells[_AT["offer"]] = [" / ".join(filter(None, parts)) for parts in zip(*offers, strict=True)]
    for at, lane in entries:
        cells[0][at], cells[1][at] = lane_names(draft, lane)
    _read_row_slabs(draft, block, entries, cells, origins)
    rows = [LaneRow(*each) for each in zip(*cells, strict=True)]
    card = [CardRow(lane, rows[at], block.sheet.name, block.rows[at], origins) for at, lane in entries]
    if is_own_layout(block):
        return card
    if {"slab-rate", "slab-charge"} & set(block.columns):
        card = list(_spread_over_slabs(draft, block, entries, card))
    else:
        # A row whose prices are all empty or dashed offers nothing.
        priced = [field for field in ("rate", "fixed") if origins[_AT[field]] >= 0]
        card = [
            row
            for row in card
            if not priced or row.cells.truck_charge or any(getattr(row.cells, field) for field in priced)
        ]
    return _separate_offers(draft, block, card)


def _settle_slab_prices(draft: Draft, block: Block) -> None:
    """Whether the prices under slab headers are rates or charges, where the headers do not say."""
    if SLAB_PRICE not in block.columns:
        return
    beside = {"rate", "fixed-charge"} & set(block.columns)
    flags = [kind for kind in ("charges", "rates") if draft.answers.get(kind) or kind in draft.said]
    title = block.title.lower()
    kind = "charges" if beside == {"rate"} else "rates" if beside == {"fixed-charge"} else ""
    if not kind and ("per " in title or "/" in title):
        kind = {"unit-costs": "rates", "fixed-costs": "charges"}.get(
            title_role(title[max(title.find("per "), 0) :]), ""
        )
    if not kind and len(flags) == 1 and "slab-prices" not in draft.answers:
        kind = flags[0]
    if not kind:
        options = {"rates": "Rates per unit", "charges": "Charges per shipment"}
        kind = draft.ask(
            "slab-prices",
            f"{block.place}: are the prices under the slabs rates per unit, or charges per shipment?",
            options,
        )
    role = {"rates": "slab-rate", "charges": "slab-charge"}.get(kind, SLAB_PRICE)
    block.columns = [role if each == SLAB_PRICE else each for each in block.columns]


def _read_row_slabs(
    draft: Draft, block: Block, entries: list[Entry], cells: list[list[str]], origins: list[int]
) -> None:
    """Fill in From and To where each row is one slab."""
    start, upper = _AT["start"], _AT["upper"]
    headings = None
    if columns := bound_columns(draft, block):
        cells[start], cells[upper], first, second = columns
        if "to" not in block.columns:
            headings = [Heading(text, "") for text in cells[start]]
    elif written := headings_of(block):
        headings, first, second = written
    elif "slab" in block.columns:
        first = second = block.columns.index("slab")
        for at, text in enumerate(block.texts(first)):
            known = text.isdigit() and 1 <= int(text) <= len(draft.tables.slabs)
            cells[start][at], cells[upper][at] = (
                draft.tables.slabs[int(text) - 1] if known else ("", text and f"{text} (no such slab)")
            )
    else:
        return
    origins[start], origins[upper] = block.left + first, block.left + second
    if headings:
        offers: dict[tuple[Lane, str], list[int]] = {}
        for at, lane in entries:
            offers.setdefault((lane, cells[_AT["offer"]][at]), []).append(at)
        bounds = draft.bounds(block, [[headings[at] for at in rows] for rows in offers.values()], plain=bool(columns))
        for rows, pairs in zip(offers.values(), bounds, strict=True):
            for at, pair in zip(rows, pairs, strict=True):
                cells[start][at], cells[upper][at] = pair


def _header_bounds(draft: Draft, block: Block, columns: list[int]) -> list[tuple[str, str]]:
    headers = [block.headers[at] for at in columns]
    headings = [split_heading(header)[1] for header in headers]
    numbers = [slab_number(header) or 0 for header in headers]
    if all(numbers) and not any(headings):
        if max(numbers) > len(draft.tables.slabs):
            draft.refuse(
                place_of(block, block.top, columns[-1]),
                "The columns name slabs by number, but no table gives their bounds.",
            )
            return []
        return [(draft.tables.slabs[number - 1][0], draft.tables.slabs[number - 1][1]) for number in numbers]
    # Excel stores a typed +45 as 45, but a -45 before it shows that these are starts.
    side = "from" if headers[0].startswith("-") or "0" in headers else ""
    if not side and not all(headings):
        options = {"from": "Where each slab starts", "to": "Where each slab ends"}
        side = draft.ask(
            "slab-headers",
            f"{block.place}: do the numbers in the headers give where each slab starts or ends?",
            options,
        )
    bare = [Heading(header, "") if side == "from" else Heading("", header) for header in headers]
    return draft.bounds(block, [[heading or other for heading, other in zip(headings, bare, strict=True)]])[0]


def _spread_over_slabs(draft: Draft, block: Block, entries: list[Entry], card: list[CardRow]) -> Iterator[CardRow]:
    """A row for each slab column. A slab with no price is left out, which makes a gap."""
    slabs: dict[tuple[str, str], list[tuple[int, int, list[str]]]] = {}
    for role, field in (("slab-rate", "rate"), ("slab-charge", "fixed")):
        if columns := [at for at, each in enumerate(block.columns) if each == role]:
            texts = draft.numbers(block, [value for at in columns for value in block.values(at)])
            for place, (column, bounds) in enumerate(zip(columns, _header_bounds(draft, block, columns), strict=False)):
                prices = slabs.setdefault(bounds, [])
                if any(other[0] == _AT[field] for other in prices):
                    draft.refuse(place_of(block, block.top, column), "Two columns give prices for this slab. Keep one.")
                prices.append((_AT[field], column, texts[place * len(block.rows) : (place + 1) * len(block.rows)]))
    for bounds, prices in sorted(slabs.items(), key=lambda slab: _size(slab[0][1])):
        if not all(is_number(text) for text in bounds if text):
            draft.refuse(
                place_of(block, block.top, prices[0][1]), "This header is not a slab, such as 0-100 or Above 700."
            )
            continue
        origins = list(card[0].columns) if card else []
        for field_at, column, _ in prices if card else ():
            origins[field_at] = origins[_AT["start"]] = origins[_AT["upper"]] = block.left + column
        needs_rate = "rate" in block.columns
        for (at, _), row in zip(entries, card, strict=True):
            if any(texts[at] for _, _, texts in prices) and (row.cells.rate or not needs_rate):
                cells = list(row.cells)
                cells[_AT["start"]], cells[_AT["upper"]] = bounds
                for field_at, _, texts in prices:
                    cells[field_at] = texts[at]
                yield CardRow(row.lane, LaneRow(*cells), row.sheet, row.row, origins)


def _size(bound: str) -> float:
    return float(bound) if is_number(bound) else float("inf")


def _overlapping(rows: list[CardRow]) -> bool:
    bounds = sorted((_size(row.cells.upper), _size(row.cells.start) if row.cells.start else None) for row in rows)
    return any(
        upper == above or (start is not None and start < above) for (above, _), (upper, start) in pairwise(bounds)
    )


def _split_rival_quotes(draft: Draft, rows: list[CardRow]) -> list[CardRow]:
    """Rows of one offer that price the same loads become further offers, the cheapest quotes first.

    That is only sound where each row stands alone; otherwise the overlap is left to be reported.
    """
    if draft.answers.get("rates", draft.tables.rates) == "marginal" or (
        any(row.cells.fixed for row in rows) and draft.answers.get("charges", draft.tables.charges) == "added"
    ):
        return rows
    quotes: dict[str, list[list[CardRow]]] = {}
    for row in sorted(rows, key=lambda row: (_size(row.cells.upper), _size(row.cells.rate), _size(row.cells.fixed))):
        chains = quotes.setdefault(row.cells.offer, [])
        if chain := next((chain for chain in chains if not _overlapping([chain[-1], row])), None):
            chain.append(row)
        else:
            chains.append([row])
    if any(len(chains) > 1 for chains in quotes.values()):
        draft.notes.append(
            f"{rows[0].sheet}: some offers give several prices for the same load; each is taken as a quote of its own."
        )
    return [
        row._replace(cells=row.cells._replace(offer=f"{name} (quote {number})".strip())) if number > 1 else row
        for name, chains in quotes.items()
        for number, chain in enumerate(chains, 1)
        for row in chain
    ]


def _separate_offers(draft: Draft, block: Block, card: list[CardRow]) -> list[CardRow]:
    """Where one offer's slabs overlap, further columns such as transit days may tell two offers apart."""
    offers: dict[tuple[Lane, str], list[CardRow]] = {}
    for row in card:
        offers.setdefault((row.lane, row.cells.offer), []).append(row)
    others = [at for at, role in enumerate(block.columns) if not role]
    names_offers = "offer" in block.columns or draft.answers.get("offers")
    result = []
    repeats = 0
    for rows in offers.values():
        if len(rows) > 1 and _overlapping(rows):
            for at in others:
                texts = [block.sheet.text(row.row, block.left + at) for row in rows]
                if len(set(texts)) > 1 and (len(set(texts)) < len(rows) or len({row.cells[3:5] for row in rows}) == 1):
                    block.columns[at] = "offer"
                    names = (
                        f"{row.cells.offer} / {block.label(at)} {text}".removeprefix(" / ")
                        for row, text in zip(rows, texts, strict=True)
                    )
                    rows = [
                        row._replace(cells=row.cells._replace(offer=name))
                        for row, name in zip(rows, names, strict=True)
                    ]
            distinct = list({row.cells: row for row in rows}.values())
            repeats += len(rows) - len(distinct)
            rows = _split_rival_quotes(draft, distinct) if names_offers else distinct
        result += sorted(rows, key=lambda row: (row.cells.offer, _size(row.cells.upper))) if len(rows) > 1 else rows
    if repeats:
        draft.notes.append(f"{block.sheet.name}: {repeats:,} rows that repeat another were skipped.")
    return result
