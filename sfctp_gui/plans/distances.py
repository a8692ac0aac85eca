"""How long each lane is: by the table of distances, or else by where its sites are."""

from decimal import Decimal
from functools import cache, cached_property

from sfctp_gui.inputs.addresses import spot_of
from sfctp_gui.inputs.card import KM, KM_IN
from sfctp_gui.inputs.coordinates import great_circle, point_at, spot_text
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.table_names import SIDES
from sfctp_gui.inputs.tables import Tables

_MILE_PLACES = Decimal("0.001")
_whole = cache(Decimal)


class Distances:
    """The table is of roads, unless all that goes by distance goes by sea."""

    def __init__(self, tables: Tables) -> None:
        self._table, self._factor = tables.distances, float(tables.road_factor or 0)
        self._spots = [[spot_of(tables, site) for site in tables.side(side)] for side in SIDES]
        self._starts, self._ends = ([spot and point_at(spot) for spot in side] for side in self._spots)
        self._by_sea = {(start, end): km for start, end, km in tables.sea_distances}
        self.unit, self.is_by_sea = tables.distance_unit or KM, tables.goes_only_by_sea

    def is_listed(self, lane: Lane, by_sea: bool) -> bool:
        """Whether the table gives it, so that it is no estimate."""
        return bool(self._table and by_sea == self.is_by_sea and self._table[lane[0]][lane[1]])

    def is_any_known_to(self, destination: int) -> bool:
        """Whether some lane into this destination, which is no depot, has a distance."""
        can_estimate = self._factor or self._by_sea
        return destination in self._listed_ends or bool(can_estimate and self._ends[destination] and self._has_start)

    @cached_property
    def _listed_ends(self) -> set[int]:
        return {destination for (_, destination), _ in filled_cells(self._table)}

    @cached_property
    def _has_start(self) -> bool:
        return any(self._starts)

    @cached_property
    def _ports(self) -> list[list[str]]:
        return [[spot_text(spot) if spot else "" for spot in side] for side in self._spots]

    def of(self, lane: Lane, unit: str = "", by_sea: bool | None = None) -> Decimal | None:
        """A lane's length, or None if it is not known. By default in the problem's unit, and the table's way."""
        source, destination = lane
        by_sea = self.is_by_sea if by_sea is None else by_sea
        if self._table and by_sea == self.is_by_sea and (text := self._table[source][destination]):
            distance, given_in = Decimal(text), self.unit
        elif by_sea and (text := self._by_sea.get((self._ports[0][source], self._ports[1][destination]), "")):
            distance, given_in = Decimal(text), KM
        elif not by_sea and self._factor and (start := self._starts[source]) and (end := self._ends[destination]):
            distance, given_in = _whole(int(great_circle(start, end) * self._factor + 0.5)), KM
        else:
            return None
        if (unit := unit or self.unit) == given_in:
            return distance
        km = distance * KM_IN[given_in]
        return km if unit == KM else (km / KM_IN[unit]).quantize(_MILE_PLACES)
