"""The problem as engines see it: integer quantities, and every lane's pieces in flat arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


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

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.supply), len(self.demand)

    def lane_of_piece(self) -> Ints:
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))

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
        if (pieces < 0).any() or (flow.sum(0) != self.demand).any() or (flow.sum(1) > self.supply).any():
            return np.inf
        return float((self.fixed[pieces] + self.rate[pieces] * flow[flow != 0]).sum())

    def keeping(self, keep: NDArray[np.bool_]) -> "Network":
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


def with_sites(network: Network, supply: Ints, demand: Ints) -> Network:
    """The network with smaller supplies and demands, and its pieces cut to fit."""
    high = np.minimum(network.high, np.minimum.outer(supply, demand).ravel()[network.lane_of_piece()])
    return network._replace(supply=supply, demand=demand, high=high).keeping(network.low <= high)


def one_lane_network() -> Network:
    """The least that a kernel can be called on. Its only plan is a load of 2."""
    one = np.ones(1, np.int64)
    return Network(2 * one, 2 * one, np.arange(2), one, 2 * one, np.ones(1), np.ones(1), 1.0)
