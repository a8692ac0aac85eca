"""Large neighbourhood search over periods: decide anew on the lanes around a shipment, with all other loads free to
shift inside their pieces.
"""

import time

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.parts import plan_of
from sfctp_gui.solve.network.arrays import Flags, Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork, joined_flows
from sfctp_gui.solve.search.driver import Search


class Windows:
    """Sizes each window by how long the last one took."""

    def __init__(self, search: Search[MixedNetwork]) -> None:
        self._search, self._chance, self._size = search, np.random.default_rng(5), float(tuning.FIRST_WINDOW)

    def improve(self) -> None:
        """Plan one window anew."""
        search, flow, began = self._search, self._search.incumbent, time.monotonic()
        network = search.network
        used = np.zeros(0, np.int64) if flow is None else np.unique(network.lane_of[flow[1]])
        if flow is None or not len(used := used[~network.is_stock[used]]):
            search.stop.wait(0.05)
            return
        is_free, is_shifting = self._neighbourhood(used)
        is_kept = ~is_shifting[network.lane_of[flow[1]]]
        kept, start = (joined_flows(flow[:, chosen], network.no_flow()) for chosen in (is_kept, ~is_kept))
        usable = (is_free | (is_shifting & network.is_stock))[network.lane_of]
        usable[start[1]] = True
        found = plan_of(
            search, network.around(kept, usable), start, settled=start[1][~is_free[network.lane_of[start[1]]]]
        )
        if found is not None:
            search.offer(joined_flows(kept, found))
        is_quick = time.monotonic() - began < tuning.PART_SECONDS
        self._size = min(max(self._size * (1.1 if is_quick else 0.85), 4), len(is_free))

    def _neighbourhood(self, used: Ints) -> tuple[Flags, Flags]:
        """The nearest lanes to one in use, by random lengths along those; and the many more whose loads may shift."""
        network, chance = self._search.network, self._chance
        (tail, head, _), seed, count = network.lanes, chance.choice(used), len(network.sites.single)
        lengths, away = (chance.exponential(size=len(tail)) + 0.3)[network.route[used]], np.full(count, 99.0)
        away[[tail[seed], head[seed]]] = 0
        for _ in range(tuning.MOST_HOPS):
            np.minimum.at(away, tail[used], away[head[used]] + lengths)
            np.minimum.at(away, head[used], away[tail[used]] + lengths)
        apart = np.maximum(away[tail], away[head]) + 0.3 * np.minimum(away[tail], away[head])
        is_idle = ~np.isin(np.arange(len(tail)), used)
        is_idle_route = ~np.isin(network.route, network.route[used])
        in_time = chance.choice([0.05, 0.3, 0.8]) * np.abs(network.leaves - network.leaves[seed])
        distance = apart + in_time + is_idle * chance.random(len(tail)) + is_idle_route * 0.5
        is_free, is_shifting = np.zeros((2, len(tail)), bool)
        is_free[np.argsort(np.where(network.is_stock, np.inf, distance))[: int(self._size)]] = True
        is_shifting[used[np.argsort(apart[used])[: tuning.MOST_LANES_SHIFTED]]] = True
        is_shifting |= is_free
        sites = np.append(tail[is_shifting], head[is_shifting])
        keeping = network.arcs.lane[: network.carried][
            np.isin(network.nodes.site[network.arcs.tail[: network.carried]], sites)
        ]
        is_shifting[keeping[network.is_stock[keeping]]] = True
        return is_free, is_shifting
