"""What is wrong with the cards, and with the zones that they go by."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import compress, pairwise

from sfctp_gui.inputs.card import CARD_SETTINGS, FIRST_SLAB, Card, SlabPrice, slab_bands
from sfctp_gui.inputs.card_scopes import Scope, scopes_of, zone_scopes
from sfctp_gui.inputs.faults import Fault, why_bad_cell, why_bad_setting
from sfctp_gui.inputs.lane_faults import check_names
from sfctp_gui.inputs.postcode_lists import read_spans
from sfctp_gui.inputs.postcodes import NO_STYLE, Style, style_of
from sfctp_gui.inputs.rows import CardRow
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES, ZONES, card_table, column_at
from sfctp_gui.inputs.tables import Row, Tables, name_key
from sfctp_gui.text.numbers import PLAIN, is_number

_AT = {field: at for at, field in enumerate(CardRow._fields)}
_PRICES = re.compile(f"(?:{PLAIN})?(?:\t(?:{PLAIN})?)*")
# A column and a cause.
_Flaw = tuple[int, str]


def check_cards(tables: Tables) -> tuple[list[Fault], set[str]]:
    """The faults, and which of the settings `charges` and `rates` some card's prices depend on."""
    faults, needs, names = list[Fault](), set[str](), set[str]()
    style = style_of(row.postcode for row in tables.side(DESTINATIONS)) if tables.cards or tables.zones else NO_STYLE
    for at, card in enumerate(tables.cards):
        table = card_table(at)
        if not card.name or name_key(card.name) in names:
            cause = f'Two cards are called "{card.name}". Rename one.' if card.name else "This card has no name."
            faults.append(Fault(table, -1, 0, cause))
        names.add(name_key(card.name))
        found, needed = check_card(card, style)
        faults += [fault._replace(table=table) for fault in found]
        faults += _check_sources(tables, table, _AT["source"])
        needs |= {setting for setting in needed if not getattr(card, setting)}
    faults += _check_zones(tables, names, style)
    return faults, needs


@lru_cache(maxsize=32)
def check_card(card: Card, style: Style = NO_STYLE) -> tuple[list[Fault], frozenset[str]]:
    """What is wrong within one card, and the settings that its prices depend on. The faults name no table."""
    causes = [why_bad_setting(setting, getattr(card, name)) for name, setting in CARD_SETTINGS.items()]
    if is_number(card.lot) and not Decimal(card.lot):
        causes.append("Units per rate must be more than 0.")
    bad_slabs = list(_check_slabs(card.slabs))
    faults = [Fault("", -1, 0, cause) for cause in (*causes, *bad_slabs) if cause]
    needs, scopes = set[str](), list(card.scopes)
    for index, row in enumerate(() if bad_slabs else card.rows):
        flaws, needed = _check_row(_slabs(card.slabs), row, style)
        faults += [Fault("", index, *flaw) for flaw in flaws]
        needs.update(needed)
        scopes[index] = None if any(at <= _AT["far"] for at, _ in flaws) else scopes[index]
    for index, other, field in [] if bad_slabs else scopes_of(tuple(scopes), style).clashes():
        faults.append(Fault("", index, _AT[field], _clash(scopes[other], field)))
    return sorted(set(faults)), frozenset(needs)


def _clash(other: Scope, field: str) -> str:
    assert other
    if field == "near":
        return f"These distances overlap those of another row, {other[4] or 0} to {other[5] or 'no limit'}."
    if field == "postcodes":
        return f"These postcodes are also in another row's {other[3]}. Give each postcode to one row."
    return "Another row is for the same lanes. Keep one, or give each its own Offer."


def _check_slabs(slabs: Sequence[SlabPrice]) -> Iterator[str]:
    for slab in slabs:
        if not all(is_number(text) and text[0] != "-" for text in slab[1:] if text):
            yield f"The slab {slab.loads} needs numbers of 0 or more for its bounds."
        elif slab.upper and (float(slab.start or 0) > float(slab.upper) or not float(slab.upper)):
            yield f"The slab {slab.loads} holds no load."


class _Slabs:
    """A card's valid slabs. One object stands for equal ones, as it is quicker to look up."""

    def __init__(self, slabs: tuple[SlabPrice, ...]) -> None:
        self.prices, self.bands, self.columns = slabs, slab_bands(slabs), Card("", slabs).columns


_slabs = lru_cache(maxsize=32)(_Slabs)


@lru_cache(maxsize=1 << 15)
def _check_row(slabs: _Slabs, row: Row, style: Style) -> tuple[list[_Flaw], list[str]]:
    if not _PRICES.fullmatch("\t".join(row[_AT["near"] :])) or "\t" in "".join(row):
        causes = ((at, why_bad_cell(each, row[at])) for at, each in enumerate(slabs.columns) if each.is_number)
        if flaws := [(at, cause) for at, cause in causes if cause]:
            cause = _why_bad_postcodes(row[_AT["postcodes"]], style)
            return flaws + [(_AT["postcodes"], cause)] * bool(cause), []
    terms, prices = CardRow(*row[:FIRST_SLAB]), row[FIRST_SLAB:]
    flaws = [(_AT[field], cause) for field, cause in _check_terms(terms, style)]
    flaws += _check_filled(slabs, tuple(map(bool, prices)))
    filled = list(compress(zip(slabs.prices, slabs.bands, prices, strict=True), prices))
    last = max((band.upper for _, band, _ in filled), default=None)
    charged = (text for slab, band, text in filled if slab.kind.startswith("fixed") and band.upper != last)
    rates = {(slab.kind, float(text)) for slab, _, text in filled if slab.kind.startswith("rate")}
    needs = ["charges"] * any(map(float, charged)) + ["rates"] * (len(rates) > len(dict(rates)))
    return flaws, needs


def _check_terms(row: CardRow, style: Style) -> Iterator[tuple[str, str]]:
    if row.zone and row.postcodes:
        yield "zone", "A row goes by a zone or by postcodes, not both. Clear one."
    if cause := _why_bad_postcodes(row.postcodes, style):
        yield "postcodes", cause
    if row.far and float(row.near or 0) > float(row.far):
        yield "far", f"These distances end at {row.far}, below their start at {row.near}."
    if (row.truck_charge or row.truck_per_km) and not float(row.truck_size or 0):
        yield "truck_size", "A charge per truck needs a truck size of more than 0."
    if row.truck_size and not (row.truck_charge or row.truck_per_km):
        yield "truck_charge", "A truck size needs a charge per truck; 0 is allowed."
    if row.max_load and float(row.min_load or 0) > float(row.max_load):
        yield "min_load", "The minimum load is above the maximum load."


def _why_bad_postcodes(text: str, style: Style) -> str:
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return f"This is a date ({text}), not postcodes. Excel turns entries like 10-12 into dates."
    try:
        read_spans(text, style)
    except ValueError as error:
        return str(error)
    return ""


@lru_cache(maxsize=1 << 10)
def _check_filled(slabs: _Slabs, filled: tuple[bool, ...]) -> list[_Flaw]:
    """What is wrong with a row that has prices in just these columns."""
    used = sorted(compress(range(len(filled)), filled), key=lambda at: slabs.bands[at].upper)
    kinds, bands = {slabs.prices[at].kind for at in used}, {slabs.bands[at] for at in used}
    flaws = [
        (FIRST_SLAB + at, "This slab's other price is given, but this one is empty. Enter it; 0 is allowed.")
        for at, slab in enumerate(slabs.prices)
        if not filled[at] and slab.kind in kinds and slabs.bands[at] in bands
    ]
    seen = set()
    for before, at in pairwise([-1, *used]):
        slab, band = slabs.prices[at], slabs.bands[at]
        lower = None if before < 0 or slabs.bands[before] == band else slabs.bands[before]
        if (slab.kind, band) in seen or (lower and max(band.above, band.start) < lower.upper):
            flaws.append((FIRST_SLAB + at, f"The slab {slab.loads} overlaps another that this row prices."))
        seen.add((slab.kind, band))
    return flaws


def _check_sources(tables: Tables, table: str, column: int) -> Iterator[Fault]:
    known = {"", *tables.places(SOURCES), *(name_key(row.zone) for row in tables.side(SOURCES))}
    what = "source" + " or depot" * bool(tables.depots)
    return check_names(tables, table, column, what, known, lambda: tables.side_names(SOURCES))


def _check_zones(tables: Tables, cards: set[str], style: Style) -> Iterator[Fault]:
    at_codes, scopes = column_at(ZONES, "postcodes"), list(zone_scopes(tables.zones))
    yield from _check_sources(tables, ZONES, column_at(ZONES, "source"))
    for index, row in enumerate(tables.zones):
        if row.card and name_key(row.card) not in cards:
            yield Fault(ZONES, index, column_at(ZONES, "card"), f'"{row.card}" is not a card.')
        if any(row) and not row.zone:
            yield Fault(ZONES, index, column_at(ZONES, "zone"), "Enter the zone.")
        if cause := _why_bad_postcodes(row.postcodes, style):
            yield Fault(ZONES, index, at_codes, cause)
            scopes[index] = None
    for index, other, _ in scopes_of(tuple(scopes), style).clashes():
        if name_key(tables.zones[index].zone) != name_key(zone := tables.zones[other].zone):
            yield Fault(ZONES, index, at_codes, f"Another row puts some of these postcodes in zone {zone}.")
