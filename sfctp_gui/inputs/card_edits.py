"""Edits of whole cards, as functions from tables to tables."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain, count

from sfctp_gui.inputs.card import FIRST_SLAB, Card, SlabPrice
from sfctp_gui.inputs.edits import scale_cells
from sfctp_gui.inputs.left_out import without_parts
from sfctp_gui.inputs.references import to_offers, with_renamed
from sfctp_gui.inputs.table_names import card_table
from sfctp_gui.inputs.tables import Tables, name_key


def free_name(name: str, cards: Iterable[Card]) -> str:
    """The name itself, or with "(2)" or a higher number if a card has it."""
    taken = {name_key(card.name) for card in cards}
    names = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(each for each in names if name_key(each) not in taken)


def remove_card(tables: Tables, at: int) -> Tables:
    """Its zones, and what was left out of it, go too."""
    key = name_key(tables.cards[at].name)
    zones = tuple(row for row in tables.zones if name_key(row.card) != key)
    left_out = without_parts(tables.left_out, [key])
    return tables.with_values(cards=tables.cards[:at] + tables.cards[at + 1 :], zones=zones, left_out=left_out)


def rename_card(tables: Tables, at: int, name: str) -> Tables:
    """Its zones, its limits, the lanes' terms for it and what was left out of it follow."""
    key = name_key(tables.cards[at].name)
    if key and any(name_key(row.carrier) == key for row in tables.limits):
        # Such a limit also takes in the offers of that name, and must not lose them.
        tables = with_renamed(tables, to_offers(tables), {key: name})
    zones = tuple(row._replace(card=name) if row.card and name_key(row.card) == key else row for row in tables.zones)
    lanes = tuple(
        row._replace(offer=name) if row.offer and not row.is_slab and name_key(row.offer) == key else row
        for row in tables.lanes
    )
    left_out = tuple(
        row._replace(part=name) if row.part and name_key(row.part) == key else row for row in tables.left_out
    )
    return tables.with_card(at, name=name).with_values(zones=zones, lanes=lanes, left_out=left_out)


def set_slabs(tables: Tables, at: int, slabs: Sequence[SlabPrice]) -> Tables:
    """Give a card these slabs. One keeps its prices if it ends where it did, or if only its bounds or kind changed."""
    card, kinds = tables.cards[at], dict.fromkeys(slab.kind for slab in slabs)
    by_kind = [[slab for slab in slabs if slab.kind == kind] for kind in kinds]
    origins = [was for alike in by_kind for was in _origins(card, alike)]
    has_one_other_kind = len({*kinds, *(slab.kind for slab in card.slabs)}) == 2
    if has_one_other_kind and set(origins) == {None} and len(slabs) == len(card.slabs):
        # Only what the prices are has changed.
        origins = list(range(len(slabs)))
    rows = (
        (*row[:FIRST_SLAB], *("" if was is None else row[FIRST_SLAB + was] for was in origins)) for row in card.rows
    )
    return tables.with_card(at, slabs=tuple(chain(*by_kind)), rows=tuple(rows))


def _origins(card: Card, new: Sequence[SlabPrice]) -> Sequence[int | None]:
    """For new slabs of one kind: the place among the card's from which each takes its prices, if any."""
    old = [place for place, slab in enumerate(card.slabs) if slab.kind == new[0].kind]
    by_end = {card.slabs[place].upper: place for place in old}
    stay_in_place = len(old) == len(new) and all(
        by_end.get(slab.upper, was) == was for slab, was in zip(new, old, strict=True)
    )
    return old if stay_in_place else [by_end.get(slab.upper) for slab in new]


def scale_card(tables: Tables, at: int, percent: Decimal, kinds: Sequence[str] = ("rate", "charge")) -> Tables:
    """Change its prices by a percentage, and leave its distances, loads and truck sizes."""
    card = tables.cards[at]
    columns = [place for place, column in enumerate(card.columns) if column.kind in kinds]
    cells = ((row, column) for row in range(len(card.rows)) for column in columns)
    return scale_cells(tables, card_table(at), cells, percent)
