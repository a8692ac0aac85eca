"""Set up the annealing of `kernels/rerouting.py`, and steer its temperature and fines."""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.engines.sites.kernels.rerouting import BEST, KEPT, MOST_CHANGES, Lanes, Lists, Walk, reroute
from sfctp_gui.solve.network.arrays import Floats, Ints, Network
from sfctp_gui.solve.network.sites import own_columns

WORK_PER_MOVE = 80
SLICES, LONGEST_SLICE = 120, 100_000
# How a site's fine changes after a slice that leaves it overfull, and after one that does not.
RAISE, EASE = 1.2, 0.96
# Where the margin for room starts, against that for overfilling; and the share of the slices in which room earns.
FIRST_UNDER, CREDITED = 0.1, 0.85


class Walker:
    """A walk from `flow`, which may overfill sites. Each lane is tried in proportion to its weight, if above 0."""

    def __init__(self, network: Network, flow: Ints, weights: Floats, rents: Floats, seed: int) -> None:
        self._rents = rents
        height, width = self._shape = network.shape
        weights = np.where(np.diff(network.start) > 0, np.maximum(weights, 0.3 * (flow > 0)).ravel(), 0)
        self._used = used = np.flatnonzero(weights)
        self._lanes, count = _lanes(network, used, weights[used]), len(used)

        def zeros(*shape: int) -> Ints:
            return np.zeros(shape, np.int64)

        self._walk = Walk(
            load=flow.ravel()[used],
            cost=np.zeros(count),
            shipped=zeros(height),
            fine=np.zeros(height),
            credit=np.zeros(height),
            into=Lists(zeros(width, height), zeros(width), zeros(count)),
            out_of=Lists(zeros(height, width), zeros(height), zeros(count)),
            totals=np.full(2, np.inf),
            counts=zeros(4),
            best_lanes=zeros(count),
            best_loads=zeros(count),
            change=zeros(count),
            changed=zeros(MOST_CHANGES),
            shift=zeros(height),
            shifted=zeros(MOST_CHANGES),
            upstream=zeros(height + 1),
            random=np.random.SeedSequence(seed).generate_state(1, np.uint64),
        )

    @property
    def best_cost(self) -> float:
        return float(self._walk.totals[BEST])

    def best_flow(self) -> Ints:
        flow, kept = np.zeros(self._shape, np.int64), self._walk.counts[KEPT]
        flow.ravel()[self._used[self._walk.best_lanes[:kept]]] = self._walk.best_loads[:kept]
        return flow

    def cool(self, hot: float, cold: float, margin: float, moves: int) -> Iterator[int]:
        """Lower the temperature from hot to cold, yielding the work of each slice once it is done.

        A unit too many costs a site its rent and a margin, and a unit of room earns it the rent less another margin.
        The first follows whether the site is overfull. The second grows until nothing is earned.
        """
        walk, slices, rents = self._walk, max(SLICES, moves // LONGEST_SLICE), self._rents
        over = np.full(len(rents), margin)
        under = np.geomspace(margin * FIRST_UNDER, max(float(rents.max()), margin), int(CREDITED * slices))
        for at, temperature in enumerate(np.geomspace(hot, cold, slices).tolist()):
            walk.fine[:], walk.credit[:] = rents + over, (rents - under[min(at, len(under) - 1)]).clip(0)
            reroute(self._lanes, walk, temperature, moves // slices)
            over = (over * np.where(walk.shipped > self._lanes.capacity, RAISE, EASE)).clip(margin / 30, margin * 1e6)
            yield WORK_PER_MOVE * (moves // slices) + len(self._used) + 20_000


def _lanes(network: Network, used: Ints, weights: Floats) -> Lanes:
    sites, (row, column) = network.sites, np.divmod(used, len(network.demand))
    assert sites
    at = np.full(network.shape, -1)
    at[row, column] = np.arange(len(used))
    own = network.keeping(at.ravel()[network.lane_of_piece()] >= 0)
    by_column = np.argsort(column, kind="stable")
    draws = np.repeat(by_column, np.ceil(8 * weights[by_column]).astype(np.int64))
    return Lanes(
        row=row,
        column=column,
        start=np.append(own.start[used], len(own.low)),
        low=own.low,
        high=own.high,
        fixed=own.fixed,
        rate=own.rate,
        draws=draws,
        draw_start=np.searchsorted(column[draws], np.arange(len(network.demand) + 1)),
        at=at,
        capacity=network.supply,
        opening=sites.opening,
        inlet=own_columns(network, -1),
        single=sites.single,
        real=sites.rows.stop,
        destinations=sites.destinations,
        dear=float(4 * np.abs(own.fixed + own.rate * own.high).max() + 4 * sites.opening.max() + 1),
    )
