"""The transportation problem in which each lane costs its envelope, by successive shortest paths.

See Ahuja, Magnanti and Orlin, Network Flows (1993), 9.7 and 14.3. Every site has a potential, and every lane carries
the load with the least reduced cost. What the loads leave over or short at the sites is then sent along shortest paths.
`bound` is the Lagrangian bound with the potentials as multipliers, and is the least cost once no excess remains.
"""

import heapq
from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.exact.envelope import Envelope, Run, envelope, in_parts
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.features import SITES
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.network.pieces import Spans

# With these, fixing the binaries of a model leaves a minimum-cost flow.
SUPPORTS = SITES


class Graph(NamedTuple):
    """Lane l leads from `tail[l]` to `head[l]`. A site's `lanes` carry its `quantity` in all."""

    tail: list[int]
    head: list[int]
    lanes: list[list[int]]
    quantity: list[int]


class Transport:
    """One node of the search: the lanes' loads, the sites' potentials and the excess that is still to be sent."""

    __slots__ = ("bound", "envelopes", "excess", "graph", "loads", "potentials")

    def __init__(
        self,
        graph: Graph,
        envelopes: list[Envelope],
        loads: list[int],
        potentials: list[int],
        excess: list[int],
        bound: int,
    ) -> None:
        self.graph, self.envelopes, self.loads = graph, envelopes, loads
        self.potentials, self.excess, self.bound = potentials, excess, bound

    def copy(self) -> "Transport":
        """For a branch to change."""
        return Transport(self.graph, self.envelopes[:], self.loads[:], self.potentials[:], self.excess[:], self.bound)

    def tension(self, lane: int) -> int:
        """A slope less this is a reduced cost."""
        return self.potentials[self.graph.head[lane]] - self.potentials[self.graph.tail[lane]]

    def relaxed_cost(self, lane: int) -> int:
        """What the envelope charges for the lane's load."""
        _, loads, costs, slopes = self.envelopes[lane]
        at = bisect_right(loads, load := self.loads[lane]) - 1
        return costs[at] if loads[at] == load else costs[at] + slopes[at] * (load - loads[at])

    def allow(self, lane: int, runs: list[Run]) -> None:
        """Give the lane these loads, and move it to the nearest that has the least reduced cost."""
        tension, before = self.tension(lane), self.loads[lane]
        self.bound -= self.relaxed_cost(lane) - tension * before
        _, loads, _, slopes = self.envelopes[lane] = envelope(runs)
        load = min(max(before, loads[bisect_left(slopes, tension)]), loads[bisect_right(slopes, tension)])
        self._add(lane, load - before)
        self.bound += self.relaxed_cost(lane) - tension * load

    def balance(self, cutoff: int) -> bool:
        """Send on all that remains. False if that cannot be done, or not within the cutoff."""
        while self.bound <= cutoff and any(self.excess):
            if not self.augment():
                return False
        return self.bound <= cutoff

    def augment(self) -> bool:
        """Move load along one shortest path from a site with an excess to one that is short, if there is a path."""
        tail, head, lanes, _ = self.graph
        potentials, excess, loads, envelopes = self.potentials, self.excess, self.loads, self.envelopes
        # Each entry: distance, order of finding, site, and the lane that led there with the room on it.
        queue = [(0, 0, site, -1, 0) for site, amount in enumerate(excess) if amount > 0]
        reached: dict[int, tuple[int, int, int]] = {}
        found = 0
        while queue:
            distance, _, site, lane, room = heapq.heappop(queue)
            if site in reached:
                continue
            reached[site] = distance, lane, room
            if excess[site] < 0:
                break
            here = distance + potentials[site]
            for lane in lanes[site]:
                is_forward = tail[lane] == site
                if (other := head[lane] if is_forward else tail[lane]) in reached:
                    continue
                _, corners, _, slopes = envelopes[lane]
                load, found = loads[lane], found + 1
                if is_forward and load < corners[-1]:
                    at = bisect_right(corners, load)
                    heapq.heappush(
                        queue, (here + slopes[at - 1] - potentials[other], found, other, lane, corners[at] - load)
                    )
                elif not is_forward and load > corners[0]:
                    at = bisect_left(corners, load) - 1
                    heapq.heappush(
                        queue, (here - slopes[at] - potentials[other], found, other, lane, load - corners[at])
                    )
        else:
            return False
        for other, (nearer, _, _) in reached.items():
            potentials[other] -= distance - nearer
            self.bound += (distance - nearer) * excess[other]
        amount, path = -excess[site], []
        while (lane := reached[site][1]) >= 0:
            amount = min(amount, reached[site][2])
            path.append((lane, 1 if head[lane] == site else -1))
            site = tail[lane] + head[lane] - site
        amount = min(amount, excess[site])
        for lane, direction in path:
            self._add(lane, direction * amount)
        return True

    def _add(self, lane: int, amount: int) -> None:
        self.loads[lane] += amount
        self.excess[self.graph.tail[lane]] -= amount
        self.excess[self.graph.head[lane]] += amount


def transport_on(view: Bipartite, lanes: dict[int, list[Run]]) -> Transport:
    """After the `lanes` comes one for what each source does not ship."""
    supply, (demand, ends), sources = view.supply.tolist(), view.with_spare(), len(view.supply)
    tail = view.source[list(lanes)].tolist() + list(range(sources))
    head = (sources + np.append(view.destination[list(lanes)], ends)).tolist()
    graph = Graph(tail, head, [[] for _ in range(sources + len(demand))], supply + demand.tolist())
    excess = [amount if site < sources else -amount for site, amount in enumerate(graph.quantity)]
    root = Transport(graph, [envelope([Run(0, 0, 0, 0)])] * len(tail), [0] * len(tail), [0] * len(excess), excess, 0)
    opening = view.network.nodes.opening[view.source_node].tolist()
    staying = map(_staying, supply, (graph.quantity[site] for site in head[len(lanes) :]), opening)
    for lane, runs in enumerate([*lanes.values(), *staying]):
        graph.lanes[tail[lane]].append(lane)
        graph.lanes[head[lane]].append(lane)
        root.allow(lane, runs)
    return root


def _staying(supply: int, room: int, opening: float) -> list[Run]:
    """A source pays its opening cost unless all its supply stays."""
    if not (opening and supply):
        return [Run(0, min(supply, room), 0, 0)]
    return [Run(0, min(supply - 1, room), in_parts(opening), 0)] + [Run(supply, supply, 0, 0)] * (supply <= room)


def flow_of(transport: Transport, view: Bipartite, lanes: dict[int, list[Run]]) -> Ints:
    """Its loads as a flow of the network."""
    loads = np.zeros(view.lanes, np.int64)
    loads[list(lanes)] = transport.loads[: len(lanes)]
    return view.flow(loads)


def cheapest_flow(network: Network, spans: Spans) -> Ints | None:
    """The best loads within the spans, or None if there are none."""
    view, head = Bipartite(network.without_prices()), network.arcs.head[spans.arc]
    intake = network.nodes.intake[head]
    # Most destinations have one lane. Filling those at once spares a path for each.
    is_alone = (np.bincount(head)[head] == 1) & ~network.ships[head]
    low, high = np.where(is_alone, np.maximum(spans.low, intake), spans.low), np.minimum(spans.high, intake)
    if (low > high).any():
        return None
    columns = zip(spans.arc.tolist(), low.tolist(), high.tolist(), spans.rate.tolist(), strict=True)
    lanes = {each: [Run(least, most, 0, in_parts(price))] for each, least, most, price in columns}
    transport = transport_on(view, lanes)
    while any(transport.excess):
        if not transport.augment():
            return None
    return flow_of(transport, view, lanes)
