"""Improve a transportation plan by simulated annealing, in slices of work that end the same way every time."""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.annealing import tuning
from sfctp_gui.solve.annealing.kernels.pivots import BEST, CURRENT, Arcs, Walk, anneal
from sfctp_gui.solve.annealing.penalties import follows_gap, penalty_for, with_penalties
from sfctp_gui.solve.linear.relaxation import Duals
from sfctp_gui.solve.network.arrays import Floats, Ints, totals
from sfctp_gui.solve.network.bipartite import Bipartite, one_lane
from sfctp_gui.solve.network.pieces import Pieces


class Annealer:
    """A walk that starts at `flow`. Each lane is tried in proportion to its weight, and never at a weight of 0.

    `lanes` are those that it knows. Where a method takes or gives loads or weights, it has one for each of them.
    """

    def __init__(self, view: Bipartite, flow: Ints, weights: Floats, seed: int) -> None:
        self._view = view
        weights = np.where(
            view.pieces.counts() > 0, np.maximum(weights, tuning.USED_WEIGHT * (view.loads(flow) > 0)), 0
        )
        self.lanes = np.flatnonzero(weights)
        self._arcs = _arcs(view, self.lanes)
        self._charges = self._arcs.staircases.fixed.copy()
        self.restart(flow[self.lanes], weights[self.lanes], seed)

    def restart(self, loads: Ints, weights: Floats, seed: int) -> None:
        """Walk on from these loads. The higher a lane's weight, the more often it is tried."""
        view, arcs, count, draw = self._view, self._arcs, len(self.lanes), np.random.default_rng(seed)
        sources, destinations = view.shape
        load = np.append(loads, view.supply - totals(arcs.source, loads, sources))
        weights = np.append(weights, np.full(sources, load[count:].any()))
        copies = (tuning.COPIES * weights + draw.random(len(weights))).astype(np.int64)
        self._arcs = arcs._replace(draws=np.append(np.repeat(np.arange(len(load)), copies), 0))
        # Sources hang from the root, and each destination from the source that sends it most.
        parent, link = np.full((2, sources + destinations + 1), -1)
        parent[:sources], link[:sources] = sources + destinations, count + np.arange(sources)
        used = np.flatnonzero(loads)
        used = used[np.argsort(-loads[used], kind="stable")]
        served, largest = np.unique(arcs.destination[used], return_index=True)
        parent[served], link[served] = arcs.source[used[largest]], used[largest]
        random = draw.integers(1 << 63, size=1, dtype=np.uint64)
        self._walk = Walk(load, np.zeros(len(load)), parent, link, load.copy(), np.array([np.inf, np.inf]), random)
        self._reprice()

    def discount(self, loads: Ints, amount: float) -> None:
        """Take this much off the pieces that the loads fall in, in place of any earlier discount."""
        staircases, used = self._arcs.staircases, np.flatnonzero(loads)
        pieces = staircases.start[used]
        while (is_short := staircases.high[pieces] < loads[used]).any():
            pieces += is_short
        staircases.fixed[:] = self._charges
        staircases.fixed[pieces] -= amount
        self._reprice()

    def _reprice(self) -> None:
        anneal(self._arcs, self._walk, 0.0, 0)
        self.forget_best()

    @property
    def cost(self) -> float:
        """Of where the walk stands now, with its penalties."""
        return float(self._walk.totals[CURRENT])

    @property
    def best_cost(self) -> float:
        """Of the best loads that the walk has met."""
        return float(self._walk.totals[BEST])

    def forget_best(self) -> None:
        """Count the best from where the walk stands now."""
        self._walk.best_load[:], self._walk.totals[BEST] = self._walk.load, self._walk.totals[CURRENT]

    @property
    def best_loads(self) -> Ints:
        """By each of its own `lanes`."""
        return self._walk.best_load[: len(self.lanes)]

    def best_flow(self) -> Ints:
        """The best loads as a flow of the whole network."""
        loads = np.zeros(self._view.lanes, np.int64)
        loads[self.lanes] = self.best_loads
        return self._view.flow(loads)

    def cool(self, hot: float, cold: float, effort: int, steps: int = tuning.TEMPERATURES) -> Iterator[int]:
        """Lower the temperature from hot to cold, yielding the work of each slice once it is done."""
        slices = max(steps, effort // tuning.SLICE)
        for step in range(slices):
            anneal(self._arcs, self._walk, hot * (cold / hot) ** (step / (slices - 1)), effort // slices)
            yield tuning.WORK_PER_STEP * (effort // slices)


def _arcs(view: Bipartite, lanes: Ints) -> Arcs:
    (sources, destinations), own = view.shape, view.pieces.on(lanes)
    # Even a source with no supply needs a stop on its arc to the root.
    slack = Pieces.free(np.ones(sources, np.int64))._replace(high=view.supply)
    _, low, high, fixed, rate, _ = pieces = Pieces.joined([own, slack])
    owner = pieces.arc()
    # A piece's first load is a stop only if it follows a gap, or is cheaper than the piece before would make it.
    falls = (np.diff(owner, prepend=-1) == 0) & (fixed + rate * low < np.roll(fixed, 1) + np.roll(rate, 1) * low)
    starts = (follows_gap(pieces) | falls) & (low < high)
    stop_owner, stops = np.append(owner, owner[starts]), np.append(high, low[starts])
    order, edges = np.lexsort((stops, stop_owner)), np.arange(len(pieces.start))
    return Arcs(
        source=np.append(view.source[lanes], np.arange(sources)),
        destination=sources + np.append(view.destination[lanes], np.full(sources, destinations)),
        staircases=with_penalties(pieces, penalty_for(own)),
        stop_start=np.searchsorted(stop_owner[order], edges),
        stops=stops[order],
        draws=edges[:-1],
    )


def typical_charge(view: Bipartite, flow: Ints) -> float:
    """The size of the steps that a search must climb: the median cost of starting to use one of the plan's lanes."""
    (start, low, _, fixed, rate, _), used = view.pieces, np.flatnonzero(view.loads(flow))
    first = start[used]
    starting, by_rate = np.abs(fixed[first] + rate[first] * low[first]), np.abs(rate[first] * flow[used])
    return max(float(np.median(starting)), tuning.LEAST_CHARGE * float(np.mean(by_rate)), 1e-9)


def lane_weights(view: Bipartite, reduced_costs: Floats, breadth: float) -> Floats:
    """Weights that fall with each lane's reduced cost, to nothing beyond the best `breadth` lanes for each site."""
    finite = np.sort(reduced_costs[np.isfinite(reduced_costs)])
    limit = max(float(finite[min(int(breadth * sum(view.shape)), len(finite) - 1)]), 1e-9)
    return np.where(reduced_costs <= limit, tuning.LAST_WEIGHT ** (reduced_costs.clip(0, limit) / limit), 0)


def quick_anneal(view: Bipartite, flow: Ints, duals: Duals, effort: int, seed: int) -> Ints:
    """One short cooling from this flow, which tries the lanes of low reduced cost most."""
    charge, (tail, head, *_) = typical_charge(view, flow), view.network.arcs
    a_step = view.pieces.lowest_averages() - duals.leaving[tail[: view.lanes]] - duals.arriving[head[: view.lanes]]
    weights = lane_weights(view, a_step * np.maximum(view.pieces.caps(), 1), tuning.QUICK_BREADTH)
    annealer = Annealer(view, flow, weights, seed)
    for _work in annealer.cool(tuning.QUICK_HOT * charge, tuning.QUICK_COLD * charge, effort):
        pass
    return annealer.best_flow()


def load_annealing() -> None:
    """Load the annealing's kernels, or compile them."""
    Annealer(one_lane(), np.array([2]), np.ones(1), 0)
