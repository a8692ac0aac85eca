"""The problem as engines see it: integer quantities, and every lane's pieces in flat arrays."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Spans(NamedTuple):
    """Each of these lanes carries from `low` to `high` steps of the network's flow, at `rate`. No other carries any."""

    lane: Ints
    low: Ints
    high: Ints
    rate: Floats


class Sites(NamedTuple):
    """What makes a network more than a transportation problem.

    The depots are the rows from `sources` on, and the last columns. A depot's supply and demand are both its capacity,
    less what is shipped beforehand, and a plan leaves as much of one unused as of the other. A row pays its `opening`
    if it ships anything. A column that is `single` may have a load from one row only, and from the shortage source.
    Lanes between depots may form no loop, with those that are `taken` beforehand.
    """

    sources: int
    opening: Floats
    single: Flags
    taken: Flags

    @property
    def depots(self) -> int:
        return len(self.taken)

    @property
    def rows(self) -> slice:
        """Those of the depots."""
        return slice(self.sources, self.sources + self.depots)

    @property
    def destinations(self) -> int:
        return len(self.single) - self.depots

    def between_depots(self, by_lane: NDArray) -> NDArray:
        return by_lane[self.rows, self.destinations :]

    def split(self, flow: Ints) -> Ints:
        """The single columns that have several loads."""
        return np.flatnonzero(self.single & ((flow[: self.rows.stop] > 0).sum(0) > 1))

    def loop(self, flow: Ints) -> list[tuple[int, int]]:
        """The lanes of a loop, if there is one."""
        used = (self.between_depots(flow) > 0) | self.taken
        try:
            if used.any():
                TopologicalSorter({end: np.flatnonzero(used[:, end]).tolist() for end in range(self.depots)}).prepare()
        except CycleError as error:
            return [(self.sources + start, self.destinations + end) for start, end in pairwise(error.args[1])]
        return []


class Network(NamedTuple):
    """Lane `source * len(demand) + destination` owns pieces `start[lane]` up to `start[lane + 1]`.

    A load of 0 is always allowed and free. Every plan's cost is a whole multiple of `unit`,
    which is 0 where the prices share none.
    """

    supply: Ints
    demand: Ints
    start: Ints
    low: Ints
    high: Ints
    fixed: Floats
    rate: Floats
    unit: float
    sites: Sites | None = None

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.supply), len(self.demand)

    @property
    def real_demand(self) -> Ints:
        """Without the depots'."""
        return self.demand[: self.sites.destinations] if self.sites else self.demand

    def lane_of_piece(self) -> Ints:
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))

    def pieces_on(self, lanes: Ints) -> tuple[Ints, Ints]:
        """The pieces of these lanes in their order, and how many each has."""
        counts = self.start[lanes + 1] - self.start[lanes]
        return np.arange(counts.sum()) + np.repeat(self.start[lanes] - np.cumsum(counts) + counts, counts), counts

    def pieces_by_column(self) -> list[Ints]:
        columns = self.lane_of_piece() % len(self.demand)
        order = np.argsort(columns, kind="stable")
        return np.split(order, np.searchsorted(columns[order], np.arange(1, len(self.demand))))

    def caps(self) -> Ints:
        """The largest load of each lane, as a matrix."""
        caps = np.where(np.diff(self.start) > 0, np.append(0, self.high)[self.start[1:]], 0)
        return caps.reshape(self.shape)

    def has_gaps(self) -> bool:
        """Whether some load below a lane's cap is not allowed."""
        return bool((self.high - self.low + 1).sum() != self.caps().sum())

    def pieces_of(self, flow: Ints) -> Ints:
        """The piece that each used lane's load falls in, in lane order; -1 for a load that is not allowed."""
        lanes = np.flatnonzero(flow)
        loads = flow.ravel()[lanes]
        first, end = self.start[lanes], self.start[lanes + 1]
        found = np.full(len(lanes), -1)
        for place in range(int((end - first).max(initial=0))):
            piece = np.minimum(first + place, len(self.low) - 1)
            found = np.where(
                (first + place < end) & (self.low[piece] <= loads) & (loads <= self.high[piece]), piece, found
            )
        return found

    def cost(self, flow: Ints) -> float:
        """The cost of a matrix of loads; infinite unless it is a plan."""
        pieces = self.pieces_of(flow)
        if (pieces < 0).any() or not self.is_balanced(flow):
            return np.inf
        cost = float((self.fixed[pieces] + self.rate[pieces] * flow[flow != 0]).sum())
        if not (sites := self.sites):
            return cost
        return np.inf if len(sites.split(flow)) or sites.loop(flow) else cost + float(sites.opening @ flow.any(1))

    def is_balanced(self, flow: Ints) -> bool:
        """Whether the loads meet every demand within the supplies, and depots ship what they receive."""
        spare, short = self.supply - flow.sum(1), self.demand - flow.sum(0)
        if self.sites:
            short[self.sites.destinations :] -= spare[self.sites.rows]
        return not short.any() and bool((spare >= 0).all())

    def without_loops(self, flow: Ints) -> Ints:
        """Less what goes round among depots. That costs no more, unless a smaller load is dearer or not allowed."""
        while self.sites and (loop := self.sites.loop(flow)):
            lanes = tuple(zip(*loop, strict=True))
            if not (amount := flow[lanes].min()):
                break
            flow = flow.copy()
            flow[lanes] -= amount
        return flow

    def keeping(self, keep: Flags) -> "Network":
        """The same sites with only some of the pieces."""
        start = np.append(0, np.cumsum(keep))[self.start]
        return self._replace(
            start=start, low=self.low[keep], high=self.high[keep], fixed=self.fixed[keep], rate=self.rate[keep]
        )

    def affordable(self, cost: float) -> "Network":
        """Without the loads that would alone cost more than this, such as those at a prohibitive price."""
        if cost == np.inf:
            return self
        cheapest, refunds = self.fixed + self.rate * self.low, np.zeros(len(self.start) - 1)
        np.minimum.at(refunds, self.lane_of_piece(), cheapest)
        limit = cost - refunds.sum() + 1e-9 * (abs(cost) - refunds.sum() + np.abs(self.fixed)) + 1e-9
        with np.errstate(divide="ignore"):
            most = np.where(self.rate > 0, np.ceil((limit - self.fixed) / self.rate), np.inf)
        return self._replace(high=most.clip(self.low, self.high).astype(np.int64)).keeping(cheapest <= limit)


def with_quantities(network: Network, supply: Ints, demand: Ints) -> Network:
    """The network with smaller supplies and demands, and its pieces cut to fit."""
    high = np.minimum(network.high, np.minimum.outer(supply, demand).ravel()[network.lane_of_piece()])
    return network._replace(supply=supply, demand=demand, high=high).keeping(network.low <= high)


def one_lane_network() -> Network:
    """The least that a kernel can be called on. Its only plan is a load of 2."""
    one = np.ones(1, np.int64)
    return Network(2 * one, 2 * one, np.arange(2), one, 2 * one, np.ones(1), np.ones(1), 1.0)


def part_of(network: Network, sources: Ints, destinations: Ints, flow: Ints) -> Network:
    """The lanes among some sites of a network without `sites`, when all others keep their loads of `flow`."""
    pieces, counts = network.pieces_on((sources[:, None] * len(network.demand) + destinations).ravel())
    start, loads = np.append(0, np.cumsum(counts)), flow[np.ix_(sources, destinations)]
    supply, demand = network.supply[sources] - flow[sources].sum(1) + loads.sum(1), loads.sum(0)
    columns = network.low[pieces], network.high[pieces], network.fixed[pieces], network.rate[pieces]
    return with_quantities(Network(supply, demand, start, *columns, network.unit), supply, demand)
