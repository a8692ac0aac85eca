"""Edits of whole cards, as functions from tables to tables."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import count

from sfctp_gui.inputs.card import FIRST_SLAB, Card, SlabPrice
from sfctp_gui.inputs.edits import scale_cells
from sfctp_gui.inputs.left_out import without_parts
from sfctp_gui.inputs.references import to_offers, with_renamed
from sfctp_gui.inputs.table_names import card_table
from sfctp_gui.inputs.tables import Tables, name_key


def free_name(name: str, cards: Iterable[Card]) -> str:
    taken = {name_key(card.name) for card in cards}
    names = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(each for each in names if name_key(each) not in taken)


def remove_card(tables: Tables, at: int) -> Tables:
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
    """A slab keeps its prices if it ends where it did, or if as many slabs of its kind stay in their places."""
    card, origins = tables.cards[at], list[int | None]()
    for kind in dict.fromkeys(slab.kind for slab in slabs):
        old = [place for place, slab in enumerate(card.slabs) if slab.kind == kind]
        new = [slab for slab in slabs if slab.kind == kind]
        by_end = {card.slabs[place].upper: place for place in old}
        is_moved = len(old) == len(new) and all(
            by_end.get(slab.upper, was) == was for slab, was in zip(new, old, strict=True)
        )
        origins += old if is_moved else [by_end.get(slab.upper) for slab in new]
    in_order = tuple(slab for kind in dict.fromkeys(slab.kind for slab in slabs) for slab in slabs if slab.kind == kind)
    if (
        len({slab.kind for slab in (*card.slabs, *slabs)}) == 2
        and set(origins) == {None}
        and len(slabs) == len(card.slabs)
    ):
        # Only what the prices are has changed.
        origins = list(range(len(slabs)))
    rows = (
        (*row[:FIRST_SLAB], *("" if was is None else row[FIRST_SLAB + was] for was in origins)) for row in card.rows
    )
    return tables.with_card(at, slabs=in_order, rows=tuple(rows))


def scale_card(tables: Tables, at: int, percent: Decimal, kinds: Sequence[str] = ("rate", "charge")) -> Tables:
    """Change its prices by a percentage, and leave its distances, loads and truck sizes."""
    card = tables.cards[at]
    columns = [place for place, column in enumerate(card.columns) if column.kind in kinds]
    cells = ((row, column) for row in range(len(card.rows)) for column in columns)
    return scale_cells(tables, card_table(at), cells, percent)
