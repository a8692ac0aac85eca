"""How long each lane is: by the table of distances, or else by its sites' coordinates."""

from decimal import Decimal
from functools import cache, cached_property

from sfctp_gui.inputs.card import KM, KM_PER_MILE, MILES
from sfctp_gui.inputs.coordinates import great_circle, point_of
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.tables import SIDES, Tables

_MILE_PLACES = Decimal("0.001")
_whole = cache(Decimal)


class Distances:
    def __init__(self, tables: Tables) -> None:
        self._table, self._factor = tables.distances, float(tables.road_factor or 0)
        self._starts, self._ends = (list(map(point_of, rows)) for rows in map(tables.side, SIDES))
        self.unit = tables.distance_unit or KM

    def is_listed(self, lane: Lane) -> bool:
        return bool(self._table and self._table[lane[0]][lane[1]])

    def is_any_known_to(self, destination: int) -> bool:
        """Whether some lane into this destination, which is no depot, has a distance."""
        return destination in self._listed_ends or bool(self._factor and self._ends[destination] and self._has_start)

    @cached_property
    def _listed_ends(self) -> set[int]:
        return {destination for (_, destination), _ in filled_cells(self._table)}

    @cached_property
    def _has_start(self) -> bool:
        return any(self._starts)

    def of(self, lane: Lane, unit: str = "") -> Decimal | None:
        """In `unit`, or else in the problem's."""
        source, destination = lane
        if self._table and (text := self._table[source][destination]):
            distance, given_in = Decimal(text), self.unit
        elif self._factor and (start := self._starts[source]) and (end := self._ends[destination]):
            distance, given_in = _whole(int(great_circle(start, end) * self._factor + 0.5)), KM
        else:
            return None
        if (unit or self.unit) == given_in:
            return distance
        return distance * KM_PER_MILE if given_in == MILES else (distance / KM_PER_MILE).quantize(_MILE_PLACES)
