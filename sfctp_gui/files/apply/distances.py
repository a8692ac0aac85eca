"""Keep the lanes' distances for the cards to go by, and settle the unit of distance."""

from collections.abc import Iterable
from dataclasses import replace

from sfctp_gui.files.apply.alignment import align
from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.lane_lists import known_lanes
from sfctp_gui.files.apply.units import Units
from sfctp_gui.files.mapping.model import BODY, Field, MappedTable, Place
from sfctp_gui.files.mapping.role_names import PRICE_ROLES, SLAB_PRICE
from sfctp_gui.files.mapping.vocabulary import closes_lane
from sfctp_gui.inputs.card import KM, MILES
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.tables import DISTANCES, name_key


def lists_only_distances(table: MappedTable) -> bool:
    return "distance" in table.roles and not table.roles & {*PRICE_ROLES, SLAB_PRICE, "min-load", "max-load"}


def read_distances(draft: Draft, units: Units, tables: list[MappedTable]) -> None:
    """`tables` are matrices, or lists of lanes with a column of distances."""
    fields = [table.fields_for(BODY, "distance")[0] for table in tables]
    unit = _settle_unit(draft, [each.measure.unit for each in fields])
    given: dict[Lane, str] = {}
    for table, field in zip(tables, fields, strict=True):
        for lane, text, place in _entries(draft, units, table, field, unit):
            if given.get(lane, text) != text:
                draft.inquiry.refuse(place, f"{draft.cell_origins[DISTANCES, *lane]} gives this lane another distance.")
            given[lane], draft.cell_origins[DISTANCES, *lane] = text, place
    draft.tables = set_cells(draft.tables, DISTANCES, given)


def _entries(draft: Draft, units: Units, table: MappedTable, field: Field, unit: str) -> list[tuple[Lane, str, Place]]:
    if table.is_matrix:
        matrix = align(draft, table)
        entries: Iterable[tuple[Lane, int]] = matrix.entries() if matrix else ()
    else:
        table, lanes = known_lanes(draft, table)
        field, entries = table.fields_for("distance")[0], [(lane, at) for at, lane in enumerate(lanes)]
    texts = units.distances(field, unit)
    empty = {text for text in set(texts) if not text or closes_lane(text)}
    return [(lane, texts[at], field.place_of(at)) for lane, at in entries if texts[at] not in empty]


def _settle_unit(draft: Draft, stated: list[str]) -> str:
    """The table's, or else the cards'. A problem that already goes by distance keeps its own."""
    tables = draft.tables
    old = [card for card in tables.cards if name_key(card.name) not in draft.new_cards and card.goes_by_distance]
    unit = tables.distance_unit or KM
    if not (old or tables.distances or "distance_unit" in draft.said or draft.is_own):
        units = [*stated, *(card.distance_unit for card in tables.cards)]
        unit = next((each for each in units if each in (KM, MILES)), KM)
    cards = (
        replace(card, distance_unit="") if card.distance_unit == unit and card not in old and not draft.is_own else card
        for card in tables.cards
    )
    draft.tables = tables.with_values(cards=tuple(cards), distance_unit=unit if unit != KM else "")
    return unit
