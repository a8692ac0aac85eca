"""Improve a plan by simulated annealing, in slices of work that end the same way every time."""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.annealing.kernels.pivots import BEST, CURRENT, Arcs, Walk, anneal
from sfctp_gui.solve.linear.relaxation import Prices
from sfctp_gui.solve.network.arrays import Floats, Ints, Network, one_lane_network
from sfctp_gui.solve.network.first_plan import lowest_averages

# Effort is counted in steps of the walk. Each takes about this many units of an improver's work.
WORK_PER_STEP = 13
SLICE = 1_500_000
# The least weight of a lane that the first plan uses, so that its load can be moved.
USED_WEIGHT = 0.3


class Annealer:
    """A walk that starts at `flow`. Each lane is tried in proportion to its weight, and never at a weight of 0.

    `lanes` are those that it knows. Where a method takes or gives loads or weights, it has one for each of them.
    """

    def __init__(self, network: Network, flow: Ints, weights: Floats, seed: int) -> None:
        self._network = network
        weights = np.where(network.caps() > 0, np.maximum(weights, USED_WEIGHT * (flow > 0)), 0).ravel()
        self.lanes = np.flatnonzero(weights)
        self._arcs = _arcs(network, self.lanes)
        self._charges = self._arcs.fixed.copy()
        self.restart(flow.ravel()[self.lanes], weights[self.lanes], seed)

    def restart(self, loads: Ints, weights: Floats, seed: int) -> None:
        network, lanes, flow, draw = self._network, self.lanes, self.flow_of(loads), np.random.default_rng(seed)
        sources, destinations = network.shape
        load = np.append(loads, network.supply - flow.sum(1))
        weights = np.append(weights, np.full(sources, load[len(lanes) :].any()))
        copies = (8 * weights + draw.random(len(weights))).astype(np.int64)
        self._arcs = self._arcs._replace(draws=np.append(np.repeat(np.arange(len(load)), copies), 0))
        # Sources hang from the root, and each destination from the source that sends it most.
        feeder = flow.argmax(0)
        link = np.searchsorted(lanes, feeder * destinations + np.arange(destinations))
        served = network.demand > 0
        parent = np.concatenate([np.full(sources, sources + destinations), np.where(served, feeder, -1), [-1]])
        link = np.concatenate([len(lanes) + np.arange(sources), np.where(served, link, -1), [-1]])
        random = draw.integers(1 << 63, size=1, dtype=np.uint64)
        self._walk = Walk(load, np.zeros(len(load)), parent, link, load.copy(), np.array([np.inf, np.inf]), random)
        self._reprice()

    def discount(self, loads: Ints, amount: float) -> None:
        """Take this much off the pieces that the loads fall in, in place of any earlier discount."""
        arcs, used = self._arcs, np.flatnonzero(loads)
        pieces = arcs.start[used]
        while (is_short := arcs.high[pieces] < loads[used]).any():
            pieces += is_short
        arcs.fixed[:] = self._charges
        arcs.fixed[pieces] -= amount
        self._reprice()

    def _reprice(self) -> None:
        anneal(self._arcs, self._walk, 0.0, 0)
        self.forget_best()

    @property
    def cost(self) -> float:
        return float(self._walk.totals[CURRENT])

    @property
    def best_cost(self) -> float:
        return float(self._walk.totals[BEST])

    def forget_best(self) -> None:
        """Count the best from where the walk stands now."""
        self._walk.best_load[:], self._walk.totals[BEST] = self._walk.load, self._walk.totals[CURRENT]

    @property
    def best_loads(self) -> Ints:
        return self._walk.best_load[: len(self.lanes)]

    def best_flow(self) -> Ints:
        return self.flow_of(self.best_loads)

    def flow_of(self, loads: Ints) -> Ints:
        flow = np.zeros(self._network.shape, np.int64)
        flow.ravel()[self.lanes] = loads
        return flow

    def cool(self, hot: float, cold: float, effort: int, steps: int = 12) -> Iterator[int]:
        """Lower the temperature from hot to cold, yielding the work of each slice once it is done."""
        slices = max(steps, effort // SLICE)
        for step in range(slices):
            anneal(self._arcs, self._walk, hot * (cold / hot) ** (step / (slices - 1)), effort // slices)
            yield WORK_PER_STEP * (effort // slices)


def _arcs(network: Network, lanes: Ints) -> Arcs:
    sources, destinations = network.shape
    pieces, counts = network.pieces_on(lanes)
    owner = np.repeat(np.arange(len(lanes)), counts)
    low, high, fixed, rate = network.low[pieces], network.high[pieces], network.fixed[pieces], network.rate[pieces]
    is_first = np.append(True, owner[1:] != owner[:-1])
    gap = low > np.where(is_first, 0, np.roll(high, 1)) + 1
    # A piece's first load is a stop only if it follows a gap, or is cheaper than the piece before would make it.
    falls = ~is_first & (fixed + rate * low < np.roll(fixed, 1) + np.roll(rate, 1) * low)
    starts = (gap | falls) & (low < high)
    penalty = 4 * np.abs(fixed + rate * high).max() + 1
    spare = len(lanes) + np.arange(sources)
    piece_owner = np.concatenate([owner, owner[gap], spare])
    piece_high = np.concatenate([high, low[gap] - 1, network.supply])
    stop_owner = np.concatenate([owner, owner[starts], spare])
    stops = np.concatenate([high, low[starts], network.supply])
    piece_order, stop_order = np.lexsort((piece_high, piece_owner)), np.lexsort((stops, stop_owner))
    edges = np.arange(len(lanes) + sources + 1)
    return Arcs(
        source=np.append(lanes // destinations, np.arange(sources)),
        destination=sources + np.append(lanes % destinations, np.full(sources, destinations)),
        start=np.searchsorted(piece_owner[piece_order], edges),
        high=piece_high[piece_order],
        fixed=np.concatenate([fixed, np.full(gap.sum(), penalty), np.zeros(sources)])[piece_order],
        rate=np.concatenate([rate, np.zeros(gap.sum() + sources)])[piece_order],
        stop_start=np.searchsorted(stop_owner[stop_order], edges),
        stops=stops[stop_order],
        draws=edges[:-1],
    )


def typical_charge(network: Network, flow: Ints) -> float:
    """The size of the steps that a search must climb: the median cost of starting to use one of the plan's lanes."""
    first = network.start[np.flatnonzero(flow)]
    starting = np.abs(network.fixed[first] + network.rate[first] * network.low[first])
    return max(float(np.median(starting)), 0.02 * float(np.mean(np.abs(network.rate[first] * flow[flow != 0]))), 1e-9)


def lane_weights(margins: Floats, breadth: float) -> Floats:
    """Weights that fall with each lane's margin, to nothing beyond the best `breadth` lanes for each site."""
    finite = np.sort(margins[np.isfinite(margins)])
    limit = max(float(finite[min(int(breadth * sum(margins.shape)), len(finite) - 1)]), 1e-9)
    return np.where(margins <= limit, 0.1 ** (margins.clip(0, limit) / limit), 0)


def quick_anneal(network: Network, flow: Ints, prices: Prices, effort: int, seed: int) -> Ints:
    charge = typical_charge(network, flow)
    margins = (lowest_averages(network) - prices.supply[:, None] - prices.demand) * np.maximum(network.caps(), 1)
    annealer = Annealer(network, flow, lane_weights(margins, 5), seed)
    for _ in annealer.cool(0.3 * charge, 0.05 * charge, effort):
        pass
    return annealer.best_flow()


def load_annealing() -> None:
    Annealer(one_lane_network(), np.array([[2]]), np.ones((1, 1)), 0)
