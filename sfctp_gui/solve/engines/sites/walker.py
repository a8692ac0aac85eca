"""Set up the annealing of `kernels/rerouting.py`, and steer its temperature and penalties.

The penalties adapt as in the tabu search of Gendreau, Hertz and Laporte (Management Science 40, 1994).
"""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.annealing.penalties import penalty_for, with_penalties
from sfctp_gui.solve.annealing.tuning import COPIES, USED_WEIGHT
from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.kernels.rerouting import BEST, KEPT, MOST_CHANGES, Lanes, Lists, Walk, reroute
from sfctp_gui.solve.engines.sites.side_rows import SideRows
from sfctp_gui.solve.network.arrays import Floats, Index, Ints
from sfctp_gui.solve.network.model import TRANSPORT
from sfctp_gui.solve.network.single_sourcing import may_go_short


class Walker:
    """A walk from `flow`, which may overfill sites. Each lane is tried in proportion to its weight, if above 0.

    `multipliers` are those of the sources' capacities, and then of the rows.
    """

    def __init__(self, rows: SideRows, flow: Ints, weights: Floats, multipliers: Floats, seed: int) -> None:
        view = rows.view
        self._view, self._multipliers, (sources, destinations) = view, multipliers, view.shape
        weights = np.maximum(weights, USED_WEIGHT * (view.loads(flow) > 0))
        self._used = used = np.flatnonzero(weights)
        self._lanes, count = _lanes(rows, used, weights[used]), len(used)
        self._counts, sums = sources + np.flatnonzero(rows.counts_sites), len(multipliers)

        def zeros(size: int) -> Ints:
            return np.zeros(size, np.int64)

        def lists(owner: Ints, owners: int) -> Lists:
            return Lists(Index.by(owner, owners).start, zeros(count), zeros(owners), zeros(count))

        self._walk = Walk(
            load=flow[used],
            cost=np.zeros(count),
            shipped=zeros(sums),
            penalty=np.zeros(sums),
            credit=np.zeros(sums),
            into=lists(self._lanes.destination, destinations),
            out_of=lists(self._lanes.source, sources),
            totals=np.full(2, np.inf),
            counts=zeros(4),
            best_lanes=zeros(count),
            best_loads=zeros(count),
            change=zeros(count),
            changed=zeros(MOST_CHANGES),
            shift=zeros(sums),
            shifted=zeros(MOST_CHANGES * (1 + 2 * rows.size)),
            upstream=zeros(sources + 1),
            random=np.random.SeedSequence(seed).generate_state(1, np.uint64),
        )

    @property
    def best_cost(self) -> float:
        """Of the best loads that the walk has met."""
        return float(self._walk.totals[BEST])

    def best_flow(self) -> Ints:
        """Those loads as a flow of the network."""
        loads, kept = np.zeros(self._view.lanes, np.int64), self._walk.counts[KEPT]
        loads[self._used[self._walk.best_lanes[:kept]]] = self._walk.best_loads[:kept]
        return self._view.flow(loads)

    def cool(self, hot: float, cold: float, margin: float, moves: int, slices: int = tuning.SLICES) -> Iterator[int]:
        """Lower the temperature from hot to cold, yielding the work of each slice once it is done.

        A unit too many costs a site its multiplier and a margin, and a unit of room earns it the multiplier less
        another margin. The first follows whether the site is overfull. The second grows until nothing is earned.
        """
        walk, slices, multipliers = self._walk, max(slices, moves // tuning.LONGEST_SLICE), self._multipliers
        over, (least, most) = np.full(len(multipliers), margin), (margin * each for each in tuning.PENALTY_LIMITS)
        last = max(float(np.delete(multipliers, self._counts).max()), margin)
        under = np.geomspace(margin * tuning.FIRST_UNDER, last, int(tuning.CREDITED * slices))
        a_move = tuning.WORK_PER_MOVE + tuning.WORK_IN_ROWS * bool(len(self._lanes.rows.most))
        for at, temperature in enumerate(np.geomspace(hot, cold, slices).tolist()):
            walk.penalty[:], walk.credit[:] = multipliers + over, (multipliers - under[min(at, len(under) - 1)]).clip(0)
            # A number of sites is not to be traded against cost.
            walk.penalty[self._counts], walk.credit[self._counts] = self._lanes.dear, 0
            reroute(self._lanes, walk, temperature, moves // slices)
            over = (over * np.where(walk.shipped > self._lanes.capacity, tuning.RAISE, tuning.EASE)).clip(least, most)
            yield a_move * (moves // slices) + len(self._used) + 20_000


def _lanes(rows: SideRows, used: Ints, weights: Floats) -> Lanes:
    view = rows.view
    network, source, destination, own = view.network, view.source[used], view.destination[used], view.pieces.on(used)
    opening, single = network.nodes.opening[view.source_node], network.nodes.single[view.destination_node]
    table = np.full((min(len(view.supply), tuning.TABLE_SOURCES), len(view.demand)), -1, np.int32)
    table[source % tuning.TABLE_SOURCES, destination] = np.arange(len(used))
    by_destination, dear = np.argsort(destination, kind="stable"), penalty_for(own, opening.max())
    draws = np.repeat(by_destination, np.ceil(COPIES * weights[by_destination]).astype(np.int64))
    return Lanes(
        source=source,
        destination=destination,
        staircases=with_penalties(own, dear),
        dear=dear,
        start=own.start,
        low=own.low,
        high=own.high,
        draws=draws,
        draw_start=np.searchsorted(destination[draws], np.arange(len(view.demand) + 1)),
        table=table,
        capacity=np.append(view.supply, rows.most),
        opening=np.append(opening, np.zeros(rows.size)),
        inlet=view.inlet,
        is_inlet=network.ships[view.destination_node],
        is_rival=single[destination] & (network.arcs.kind[used] == TRANSPORT),
        is_whole=single & ~may_go_short(network)[view.destination_node],
        rows=rows.terms(used),
    )
