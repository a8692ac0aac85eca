"""Which node each site is. This is the one place in `solve` that knows how a problem numbers its lanes' ends."""

from collections.abc import Iterable

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.model import Network


class Numbering:
    """The nodes are the sources, the destinations, the depots, and the `shortage` if any demand may go unmet.

    `of_start` and `of_end` give the node of each of the problem's `starts` and `ends`.
    """

    def __init__(self, problem: Problem) -> None:
        sources, self.names = len(problem.sources), problem.sources + problem.ends
        self.sources, self.shortage = np.arange(sources), len(self.names)
        self.size = self.shortage + bool(problem.tables.shortage)
        self.of_end = np.arange(sources, self.shortage)
        self.destinations, depots = np.split(self.of_end, [len(problem.destinations)])
        self.of_start = np.append(self.sources, depots)

    def start_of(self, nodes: Ints) -> Ints:
        """The shortage comes after the problem's last."""
        return np.searchsorted(self.of_start, nodes)

    def end_of(self, nodes: Ints) -> Ints:
        """Each node's place among the problem's ends."""
        return np.searchsorted(self.of_end, nodes)

    def lanes_of(self, network: Network, arcs: Ints) -> list[Lane]:
        """The problem's lane for each of these transport arcs."""
        starts, ends = self.start_of(network.arcs.tail[arcs]), self.end_of(network.arcs.head[arcs])
        return list(zip(starts.tolist(), ends.tolist(), strict=True))

    def arcs_of(self, network: Network, lanes: Iterable[Lane]) -> Ints:
        """-1 for a lane that is closed."""
        start, end = np.array(list(lanes), np.int64).reshape(-1, 2).T
        keys = network.arcs.tail[: network.lanes] * self.size + network.arcs.head[: network.lanes]
        wanted = self.of_start[start] * self.size + self.of_end[end]
        at = np.searchsorted(keys, wanted)
        return np.where(np.append(keys, -1)[at] == wanted, at, -1)
