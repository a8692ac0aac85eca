"""The most that can be delivered, given only balances, capacities and each arc's largest load.

Shortest augmenting paths (Edmonds and Karp, Journal of the ACM 19, 1972), many of them from each search.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Index, Ints, within
from sfctp_gui.solve.network.model import Network


class MaxFlow(NamedTuple):
    """The loads are in balance if any are."""

    flow: Ints
    # By node: more arriving there would help one that is short. These lie beyond the minimum cut.
    starved: Flags
    # No plan leaves less demand unmet.
    short: int


def max_flow(network: Network, start: Ints | None = None) -> MaxFlow:
    """Grow `start`, which keeps within the caps and the capacities."""
    residual = _Residual(network, network.no_flow() if start is None else start)
    # A path never lowers what is supplied, so goods that are waiting at a node, and must leave it, go first.
    if residual.spare.any():
        residual.grow()
    residual.spare[network.arcs.head[network.lanes :]] += residual.unsupplied
    residual.send_directly()
    starved = residual.grow()[: network.nodes.size]
    flow, short = network.supplied(residual.loads()), int(residual.short.sum())
    if start is None or short or network.is_balanced(flow):
        return MaxFlow(flow, starved, short)
    return max_flow(network)


class _Residual:
    """Node v is split in two: vertex v receives, and an edge with its capacity leads to vertex n + v, which ships.

    The edges are the lanes, those within the nodes, and then the reverse of each. `room` is what each can still take.
    """

    def __init__(self, network: Network, flow: Ints) -> None:
        self._network, lanes, count = network, network.lanes, network.nodes.size
        used = np.append(flow[:lanes], network.sent(flow))
        self.room = np.append(np.append(network.pieces.caps()[:lanes], network.nodes.capacity) - used, used)
        lacking, supplied = network.lacking(flow), network.arcs.head[lanes:]
        taken = lacking[supplied].clip(0, network.supply_caps)
        lacking[supplied] -= taken
        self.unsupplied = network.supply_caps - taken
        self.short, self.spare = (np.append(each.clip(0), np.zeros(count, np.int64)) for each in (lacking, -lacking))
        self._half = len(used)

    def loads(self) -> Ints:
        return self.room[self._half : self._half + self._network.lanes]

    def send_directly(self) -> None:
        """Fill what single lanes can, which in most networks is all."""
        lanes, (tail, head, *_) = self._network.lanes, self._network.arcs
        first = np.searchsorted(tail[:lanes], np.arange(self._network.nodes.size + 1))
        for node in np.flatnonzero(self.spare).tolist() if self.short.any() else ():
            own = np.arange(first[node], first[node + 1])
            # Of parallel arcs the first is enough here.
            own = own[np.diff(head[own], prepend=-1) > 0]
            given = within(
                np.minimum(self.room[own], self.short[head[own]]), min(self.spare[node], self.room[lanes + node])
            )
            self._push(np.append(own, lanes + node), np.append(given, given.sum()))
            self.short[head[own]] -= given
            self.spare[node] -= given.sum()

    def grow(self) -> Flags:
        """Send what is spare to where it is short. Returns the vertices that can still reach one that is."""
        while self.short.any():
            onward, goal = self._search()
            origins = np.flatnonzero((goal >= 0) & (self.spare > 0))
            if not len(origins):
                return goal >= 0
            for origin, end in zip(origins.tolist(), goal[origins].tolist(), strict=True):
                amount, vertex, path = min(self.spare[origin], self.short[end]), origin, []
                while amount and vertex != end:
                    path.append(edge := onward[vertex])
                    amount, vertex = min(amount, self.room[edge]), self._edges[1][edge]
                if amount:
                    self._push(np.array(path, np.int64), amount)
                    self.spare[origin] -= amount
                    self.short[end] -= amount
        return self.short > 0

    def _push(self, edges: Ints, amounts: Ints) -> None:
        self.room[edges] -= amounts
        self.room[edges - self._half] += amounts

    @cached_property
    def _edges(self) -> tuple[Ints, Ints, Index]:
        """Where each starts and ends, and those that end at each vertex."""
        lanes, count, arcs = self._network.lanes, self._network.nodes.size, self._network.arcs
        start = np.append(count + arcs.tail[:lanes], np.arange(count))
        end = np.append(arcs.head[:lanes], count + np.arange(count))
        start, end = np.append(start, end), np.append(end, start)
        return start, end, Index.by(end, 2 * count)

    def _search(self) -> tuple[Ints, Ints]:
        """Breadth first, back from all that are short. By vertex: its next edge, and the one that it reaches or -1."""
        start, end, into = self._edges
        onward, goal = np.full(len(self.short), -1), np.full(len(self.short), -1)
        frontier = np.flatnonzero(self.short)
        goal[frontier] = frontier
        while len(frontier):
            edges = into.of_all(frontier)
            edges = edges[(self.room[edges] > 0) & (goal[start[edges]] < 0)]
            frontier, first = np.unique(start[edges], return_index=True)
            onward[frontier], goal[frontier] = edges[first], goal[end[edges[first]]]
        return onward, goal
