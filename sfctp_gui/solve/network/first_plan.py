"""A quick plan and a quick bound, with no solver and no compiled code."""

import numpy as np

from sfctp_gui.solve.network.arrays import Floats, Index, Ints, least, within, within_each
from sfctp_gui.solve.network.max_flow import max_flow
from sfctp_gui.solve.network.model import TRANSPORT, Network


def first_flow(network: Network, start: Ints | None = None) -> Ints:
    """Loads that meet as much demand as can be met, kept close to those that `start` has on the lanes.

    One may still fall in a gap, be split or break a row.
    """
    flow = network.no_flow() if start is None else _trimmed(network, start)
    greedy = _Greedy(network, flow)
    short = np.where(network.ships, 0, network.lacking(flow))
    for node in np.argsort(-short, kind="stable")[: np.count_nonzero(short > 0)].tolist():
        greedy.serve(node, short[node])
    transit = np.flatnonzero(network.is_transit)
    # The dearest to reach comes first, as it may be fed by the others.
    for node in transit[np.argsort(-greedy.prices[transit], kind="stable")].tolist():
        greedy.feed(node)
    flow = max_flow(network, flow).flow
    if len(network.split_nodes(flow)) and network.is_balanced(unsplit := max_flow(_one_lane_each(network, flow)).flow):
        flow = unsplit
    return network.without_loops(flow)


def _one_lane_each(network: Network, flow: Ints) -> Network:
    """A single node keeps the lane of its largest load. Those with no load share the shippers out among them."""
    tail, head, kind, _ = network.arcs
    rivals = np.flatnonzero(network.nodes.single[head] & (kind == TRANSPORT) & (network.pieces.counts() > 0))
    shippers, turn = np.unique(tail[rivals], return_inverse=True)
    ranked = rivals[np.lexsort(((turn + head[rivals]) % len(shippers), flow[rivals], head[rivals]))]
    is_closed = np.zeros(network.arcs.size, bool)
    is_closed[ranked[:-1][np.diff(head[ranked]) == 0]] = True
    return network.keeping(~is_closed[network.pieces.arc()])


class _Greedy:
    """Adds to the lanes' loads in `flow`. `prices` are a guess at what a step costs before it leaves each node."""

    def __init__(self, network: Network, flow: Ints) -> None:
        self._network, self._flow = network, flow
        self._spare = network.nodes.capacity - network.sent(flow)
        self.prices = upstream_prices(network)
        self._arc = network.pieces.arc()[: network.size]
        self._into = Index.by(network.arcs.head[self._arc], network.nodes.size)

    def serve(self, node: int, short: int) -> None:
        """By the lane and load that cost least for each step, until the node has enough or no lane is left."""
        network, flow, pieces = self._network, self._flow, self._into.of(node)
        _, low, high, fixed, rate, _ = network.pieces
        arcs, low, high, fixed, rate = self._arc[pieces], low[pieces], high[pieces], fixed[pieces], rate[pieces]
        tails = network.arcs.tail[arcs]
        is_rival = network.nodes.single[node] and network.arcs.kind[arcs] == TRANSPORT
        while short and len(arcs):
            loads = np.minimum(np.minimum(high, self._spare[tails]), short)
            usable = (loads >= low) & (flow[arcs] == 0)
            if network.nodes.single[node] and flow[arcs[is_rival]].any():
                usable &= ~is_rival
            per_step = np.where(usable, fixed / np.maximum(loads, 1) + rate + self.prices[tails], np.inf)
            if per_step[best := per_step.argmin()] == np.inf:
                break
            flow[arcs[best]] = loads[best]
            self._spare[tails[best]] -= loads[best]
            short -= loads[best]

    def feed(self, node: int) -> None:
        """Bring a transit node what it needs and ships, and let it ship no more."""
        need = max(self._network.nodes.intake[node] - self._spare[node], 0)
        arcs = np.unique(self._arc[self._into.of(node)])
        self._spare[node], self._flow[arcs] = 0, within(self._flow[arcs], need)
        self.serve(node, need - self._flow[arcs].sum())


def upstream_prices(network: Network) -> Floats:
    """By node: about the least that a step can cost as it leaves, with full lanes and full sites."""
    nodes, (tail, head, *_) = network.nodes, network.arcs
    own = nodes.opening / np.maximum(nodes.capacity, 1)
    prices = own + np.where(network.is_transit & (nodes.demand >= 0), np.inf, 0)
    inward = np.flatnonzero(network.is_transit[head])
    averages = network.pieces.on(inward).lowest_averages().clip(0)
    for _ in range(int(network.is_transit.sum())):
        # What comes from outside, the last place, has cost nothing yet.
        arriving = least(head[inward], np.append(prices, 0)[tail[inward]] + averages, nodes.size)
        if ((reached := np.minimum(prices, arriving + own)) == prices).all():
            break
        prices = reached
    return prices


def _trimmed(network: Network, start: Ints) -> Ints:
    lanes, (tail, head, *_) = network.lanes, network.arcs
    loads = within_each(start[:lanes].clip(0, network.pieces.caps()[:lanes]), head[:lanes], network.nodes.intake)
    return network.supplied(within_each(loads, tail[:lanes], network.nodes.capacity))


def first_bound(network: Network) -> float:
    """Every step that arrives at a node costs at least the lowest average price on any arc to it."""
    nodes = network.nodes
    lowest = least(network.arcs.head, network.pieces.lowest_averages(), nodes.size)
    steps = np.where(lowest < 0, nodes.intake, np.where(network.ships, 0, nodes.demand))
    costs = lowest[steps > 0] * steps[steps > 0]
    return float((costs * (1 - 1e-12 * np.sign(costs))).sum())
