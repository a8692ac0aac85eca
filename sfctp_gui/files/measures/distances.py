"""The lanes' distances, for prices that go by them, and the unit of distance."""

from dataclasses import replace
from functools import cached_property

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cell_marks import closes_lane
from sfctp_gui.files.mapping.contents import times
from sfctp_gui.files.mapping.measure import ratio
from sfctp_gui.files.mapping.model import MappedTable
from sfctp_gui.files.measures.layers import Layer, layer_of
from sfctp_gui.files.measures.units import Units
from sfctp_gui.files.number_reader import is_dash
from sfctp_gui.inputs.card import KM, KM_IN
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.table_names import DISTANCES
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import ONE


class LaneDistances:
    """The distances in the file's tables, or else the open problem's. `is_used` once a price has gone by them."""

    def __init__(self, draft: Draft, units: Units, tables: list[MappedTable]) -> None:
        self._draft, self._units, self.tables, self.is_used = draft, units, tables, False

    @cached_property
    def layers(self) -> list[Layer]:
        return [layer for table in self.tables if (layer := layer_of(self._draft, table))]

    def of(self, lanes: list[Lane], unit: str) -> list[str]:
        """Each lane's distance in this unit; an empty list if there are none at all."""
        self.is_used, tables = True, self._draft.tables
        factor = ratio(tables.distance_unit or KM, unit) or ONE
        if self.layers and not self._draft.tables.cards:
            given = self._given(unit)
            return [given.get(lane, "") for lane in lanes]
        return [times(tables.distances[start][end], factor) for start, end in lanes] if tables.distances else []

    def _given(self, unit: str) -> dict[Lane, str]:
        given: dict[Lane, str] = {}
        for layer in self.layers:
            texts = self._units.distances(layer.field, unit)
            empty = {text for text in set(texts) if not text or closes_lane(text)}
            for at, (lane, text) in enumerate(zip(layer.lanes, texts, strict=True)):
                if text not in empty and given.setdefault(lane, text) != text:
                    first = next(filter(None, (each.place_of(lane) for each in self.layers)))
                    cause = f"{first} gives this lane another distance. Keep one, or skip a table."
                    self._draft.inquiry.refuse(layer.field.place_of(at), cause, f"--table {layer.table.number}=skip")
                    break
        return given

    def keep(self) -> None:
        """Put them in the tables, for the cards and for any that is imported later."""
        draft = self._draft
        given = self._given(_settle_unit(draft, [each.field.measure.unit for each in self.layers]))
        draft.matrix_origins.setdefault(DISTANCES, []).extend(each.place_of for each in reversed(self.layers))
        draft.tables = set_cells(draft.tables, DISTANCES, given)
        if any(card.goes_by_distance for card in draft.tables.cards) and not draft.is_own:
            texts = (zip(each.lanes, each.field.texts(draft.book), strict=True) for each in self.layers)
            marked = (lane for own in texts for lane, text in own if text and closes_lane(text) and not is_dash(text))
            draft.closed_by_distances += [lane for lane in marked if lane not in given]


def _settle_unit(draft: Draft, stated: list[str]) -> str:
    """The table's, or else the cards'. A problem that already goes by distance keeps its own."""
    tables = draft.tables
    old = [card for card in tables.cards if name_key(card.name) not in draft.new_cards and card.goes_by_distance]
    unit = tables.distance_unit or KM
    if not (old or tables.distances or "distance_unit" in draft.said or draft.is_own):
        units = [*stated, *(card.distance_unit for card in tables.cards)]
        unit = next((each for each in units if each in KM_IN), KM)
    cards = (
        replace(card, distance_unit="") if card.distance_unit == unit and card not in old and not draft.is_own else card
        for card in tables.cards
    )
    draft.put_values(cards=tuple(cards), distance_unit=unit if unit != KM else "")
    return unit
