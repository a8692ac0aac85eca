"""The transportation problem in which each lane costs its envelope, by successive shortest paths.

Every site has a price, and every lane carries a load that is its cheapest at those prices. What the loads leave
over or short at the sites is then sent along shortest paths. `bound`, the loads' cost with those remainders valued
at the prices, never exceeds the cost of a plan, and is the least cost once nothing remains.
"""

import heapq
from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.exact.envelope import Envelope, Run, envelope, in_parts
from sfctp_gui.solve.network.arrays import Floats, Ints, Network
from sfctp_gui.solve.network.sites import own_columns, without_prices


class Graph(NamedTuple):
    """Lane l leads from `tail[l]` to `head[l]`. A site's `lanes` carry its `quantity` in all."""

    tail: list[int]
    head: list[int]
    lanes: list[list[int]]
    quantity: list[int]


class Transport:
    __slots__ = ("bound", "envelopes", "graph", "loads", "prices", "surplus")

    def __init__(
        self,
        graph: Graph,
        envelopes: list[Envelope],
        loads: list[int],
        prices: list[int],
        surplus: list[int],
        bound: int,
    ) -> None:
        self.graph, self.envelopes, self.loads = graph, envelopes, loads
        self.prices, self.surplus, self.bound = prices, surplus, bound

    def copy(self) -> "Transport":
        return Transport(self.graph, self.envelopes[:], self.loads[:], self.prices[:], self.surplus[:], self.bound)

    def earnings(self, lane: int) -> int:
        """What a step gains in price along the lane."""
        return self.prices[self.graph.head[lane]] - self.prices[self.graph.tail[lane]]

    def relaxed_cost(self, lane: int) -> int:
        _, loads, costs, slopes = self.envelopes[lane]
        at = bisect_right(loads, load := self.loads[lane]) - 1
        return costs[at] if loads[at] == load else costs[at] + slopes[at] * (load - loads[at])

    def allow(self, lane: int, runs: list[Run]) -> None:
        """Give the lane these loads, and move it to the nearest that is cheapest at the prices."""
        earnings, before = self.earnings(lane), self.loads[lane]
        self.bound -= self.relaxed_cost(lane) - earnings * before
        _, loads, _, slopes = self.envelopes[lane] = envelope(runs)
        load = min(max(before, loads[bisect_left(slopes, earnings)]), loads[bisect_right(slopes, earnings)])
        self._add(lane, load - before)
        self.bound += self.relaxed_cost(lane) - earnings * load

    def balance(self, ceiling: int) -> bool:
        """Send on all that remains. False if that cannot be done, or not within the ceiling."""
        while self.bound <= ceiling and any(self.surplus):
            if not self.send():
                return False
        return self.bound <= ceiling

    def send(self) -> bool:
        """Move load along one shortest path from a site with a surplus to one that is short, if there is a path."""
        tail, head, lanes, _ = self.graph
        prices, surplus, loads, envelopes = self.prices, self.surplus, self.loads, self.envelopes
        # Each entry: distance, order of finding, site, and the lane that led there with the room on it.
        queue = [(0, 0, site, -1, 0) for site, amount in enumerate(surplus) if amount > 0]
        reached: dict[int, tuple[int, int, int]] = {}
        found = 0
        while queue:
            distance, _, site, lane, room = heapq.heappop(queue)
            if site in reached:
                continue
            reached[site] = distance, lane, room
            if surplus[site] < 0:
                break
            here = distance + prices[site]
            for lane in lanes[site]:
                is_forward = tail[lane] == site
                if (other := head[lane] if is_forward else tail[lane]) in reached:
                    continue
                _, corners, _, slopes = envelopes[lane]
                load, found = loads[lane], found + 1
                if is_forward and load < corners[-1]:
                    at = bisect_right(corners, load)
                    heapq.heappush(
                        queue, (here + slopes[at - 1] - prices[other], found, other, lane, corners[at] - load)
                    )
                elif not is_forward and load > corners[0]:
                    at = bisect_left(corners, load) - 1
                    heapq.heappush(queue, (here - slopes[at] - prices[other], found, other, lane, load - corners[at]))
        else:
            return False
        for other, (nearer, _, _) in reached.items():
            prices[other] -= distance - nearer
            self.bound += (distance - nearer) * surplus[other]
        amount, path = -surplus[site], []
        while (lane := reached[site][1]) >= 0:
            amount = min(amount, reached[site][2])
            path.append((lane, 1 if head[lane] == site else -1))
            site = tail[lane] + head[lane] - site
        amount = min(amount, surplus[site])
        for lane, direction in path:
            self._add(lane, direction * amount)
        return True

    def _add(self, lane: int, amount: int) -> None:
        self.loads[lane] += amount
        self.surplus[self.graph.tail[lane]] -= amount
        self.surplus[self.graph.head[lane]] += amount


def transport_on(network: Network, lanes: dict[int, list[Run]]) -> Transport:
    """Sites are the rows, the columns, and one more that takes what stays at the sources.

    After the `lanes` comes one for what each row does not ship. A depot's leads to its own column.
    """
    sources, destinations = network.shape
    supply, demand = network.supply.tolist(), network.demand.tolist()
    spare = max(sum(supply) - sum(demand), 0)
    tail = [lane // destinations for lane in lanes] + list(range(sources))
    ends = [lane % destinations for lane in lanes] + own_columns(network, destinations).tolist()
    head = [sources + end for end in ends]
    graph = Graph(tail, head, [[] for _ in range(sources + destinations + 1)], [*supply, *demand, spare])
    surplus = [amount if site < sources else -amount for site, amount in enumerate(graph.quantity)]
    root = Transport(graph, [envelope([Run(0, 0, 0, 0)])] * len(tail), [0] * len(tail), [0] * len(surplus), surplus, 0)
    opening = network.sites.opening.tolist() if network.sites else [0.0] * sources
    staying = map(_staying, supply, (graph.quantity[site] for site in head[len(lanes) :]), opening)
    for lane, runs in enumerate([*lanes.values(), *staying]):
        graph.lanes[tail[lane]].append(lane)
        graph.lanes[head[lane]].append(lane)
        root.allow(lane, runs)
    return root


def _staying(supply: int, room: int, opening: float) -> list[Run]:
    """A row pays its opening cost unless all its supply stays."""
    if not (opening and supply):
        return [Run(0, min(supply, room), 0, 0)]
    return [Run(0, min(supply - 1, room), in_parts(opening), 0)] + [Run(supply, supply, 0, 0)] * (supply <= room)


def flow_of(transport: Transport, network: Network, lanes: dict[int, list[Run]]) -> Ints:
    flow = np.zeros(network.shape, np.int64)
    flow.ravel()[list(lanes)] = transport.loads[: len(lanes)]
    return flow


def cheapest_flow(network: Network, lane: Ints, low: Ints, high: Ints, rate: Floats) -> Ints | None:
    """The best loads for the network's sites on these lanes alone, or None if there are none."""
    destination = lane % len(network.demand)
    demand = network.demand[destination]
    # Most destinations have one lane. Filling those at once spares a path for each.
    is_alone = (np.bincount(destination)[destination] == 1) & (destination < len(network.real_demand))
    low = np.where(is_alone, np.maximum(low, demand), low)
    high = np.minimum(high, demand)
    if (low > high).any():
        return None
    columns = zip(lane.tolist(), low.tolist(), high.tolist(), rate.tolist(), strict=True)
    lanes = {each: [Run(least, most, 0, in_parts(price))] for each, least, most, price in columns}
    transport = transport_on(without_prices(network), lanes)
    while any(transport.surplus):
        if not transport.send():
            return None
    return flow_of(transport, network, lanes)
