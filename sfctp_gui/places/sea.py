"""Distances by sea, along the atlas's network of shipping lanes."""

import heapq
import math
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.inputs.addresses import Spot, spot_of
from sfctp_gui.inputs.coordinates import km_between, spot_text
from sfctp_gui.inputs.table_names import SIDES
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.places import atlas
from sfctp_gui.places.nearness import km_to_each, on_sphere
from sfctp_gui.places.outlines import outlines

# Ships reach a site on the coast, or at a listed port near to the coast or a lane. The list has rail yards too.
COAST_KM, PORT_KM, UPRIVER_KM = 25, 40, 120
# A port joins the network at every waypoint that is at most this much further than the nearest.
DETOUR, SLACK_KM = 1.3, 10


class _Network:
    def __init__(self) -> None:
        spots, lanes = atlas.array("waypoints").tolist(), atlas.array("sea-lanes").tolist()
        self.waypoints, self.ports = on_sphere(spots), on_sphere(atlas.array("sea-ports"))
        self.lanes: list[list[tuple[int, float]]] = [[] for _ in spots]
        for start, end in lanes:
            km = km_between(spots[start], spots[end])
            self.lanes[start].append((end, km))
            self.lanes[end].append((start, km))


_network = cache(_Network)


@cache
def _coast() -> NDArray[np.float64]:
    lines = outlines(atlas.DETAILS[1])
    return on_sphere(lines.points[np.repeat(lines.kinds, lines.lengths) == atlas.LAND][:, ::-1])


@lru_cache(maxsize=1 << 12)
def _approaches(port: Spot) -> dict[int, float]:
    """The waypoints at which it joins the network, and how far each is. Empty for a site inland."""
    network = _network()
    away, inland = km_to_each(port, network.waypoints), km_to_each(port, _coast()).min()
    is_listed = km_to_each(port, network.ports).min() <= PORT_KM
    if inland > COAST_KM and not (is_listed and min(inland, away.min()) <= UPRIVER_KM):
        return {}
    return {int(at): float(away[at]) for at in np.flatnonzero(away <= away.min() * DETOUR + SLACK_KM)}


@lru_cache(maxsize=256)
def _km_to_waypoints(port: Spot) -> NDArray[np.float64]:
    """Dijkstra's algorithm."""
    lanes, waiting = _network().lanes, sorted((km, at) for at, km in _approaches(port).items())
    best = [math.inf] * len(lanes)
    while waiting:
        km, at = heapq.heappop(waiting)
        if km < best[at]:
            best[at] = km
            for other, length in lanes[at]:
                if best[other] == math.inf:
                    heapq.heappush(waiting, (km + length, other))
    return np.array(best)


def km_by_sea(start: Spot, end: Spot) -> int | None:
    """None unless both are ports, on waters that are joined."""
    if not (_approaches(start) and _approaches(end)):
        return None
    if not _approaches(start).keys().isdisjoint(_approaches(end)):
        # The network is too coarse to tell their way.
        return round(km_between(start, end))
    reached = _km_to_waypoints(start)
    km = min(reached[at] + last for at, last in _approaches(end).items())
    return round(km) if km < math.inf else None


def with_sea_distances(tables: Tables) -> Tables:
    """Those that are saved stay as they are, so that a newer atlas changes no plan."""
    if not tables.goes_by_sea:
        return tables.with_values(sea_distances=()) if tables.sea_distances else tables
    known = {(start, end): km for start, end, km in tables.sea_distances}
    saved = {port for lane in known for port in lane}
    spots = ({spot_text(spot): spot for site in tables.side(side) if (spot := spot_of(tables, site))} for side in SIDES)
    starts, ends = ({text: spot for text, spot in side.items() if text in saved or _approaches(spot)} for side in spots)
    rows = []
    for start, one in starts.items():
        for end, other in ends.items():
            # The search starts from the side that has fewer ports.
            km = known.get((start, end)) or km_by_sea(*((one, other) if len(starts) <= len(ends) else (other, one)))
            rows += [] if km is None else [(start, end, str(km))]
    return tables.with_values(sea_distances=tuple(rows))
