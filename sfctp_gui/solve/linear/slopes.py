"""Good plans with no compiled code: linear programs whose rates follow what the last loads really cost.

This is the dynamic slope scaling of Kim and Pardalos (Operations Research Letters 24, 1999).
"""

import numpy as np

from sfctp_gui.solve.linear.relaxation import average_spans, linear_plan, offer_linear_plan
from sfctp_gui.solve.network.arrays import Floats, Index, Ints
from sfctp_gui.solve.network.features import features_of
from sfctp_gui.solve.network.first_plan import first_flow
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.network.pieces import Spans
from sfctp_gui.solve.search.driver import Search

# Rounds in a row that may find nothing better.
PATIENCE = 8
# How many of a destination's cheapest pieces are tried as the first of two.
FIRST_LANES = 20


def scale_slopes(search: Search) -> None:
    """Offer plans, and the linear bound, until they stop improving."""
    network = search.network
    offer_linear_plan(search, network)
    spans = average_spans(network)
    # Most destinations end up on one lane, so each is first priced at its largest load.
    _descend(search, spans._replace(rate=_averages(network, network.pieces.start[spans.arc + 1] - 1, spans.high)))
    if search.incumbent is not None and not features_of(network):
        _refill(search, search.incumbent)


def _descend(search: Search, spans: Spans) -> None:
    network, rates = search.network, spans.rate.copy()
    shipped, fruitless = network.nodes.capacity, 0
    while fruitless < PATIENCE and not search.over:
        shares = np.append(network.nodes.opening / np.maximum(shipped, 1), 0)[network.arcs.tail[spans.arc]]
        flow = linear_plan(network, spans._replace(rate=rates + shares))[1]
        fruitless = 0 if _improves(search, flow) else fruitless + 1
        loads, sent = flow * ~network.is_slack, network.sent(flow)
        used, pieces = np.flatnonzero(loads[spans.arc]), network.pieces.holding(loads)
        if len(used) < len(pieces):
            # The solver found no loads.
            return
        # A load in a gap has no price, so its lane is made dearer until it is dropped.
        rates[used] = np.where(pieces < 0, 2 * np.abs(rates[used]), _averages(network, pieces, loads[loads != 0]))
        shipped = np.where(sent > 0, sent, shipped)


def _refill(search: Search, flow: Ints) -> None:
    """Serve each destination anew from what is spare, where one lane, or one filled to a break and another, is cheaper.

    No rate shows that a load just over a break is better split.
    """
    network, arc = search.network, search.network.pieces.arc()[: search.network.size]
    into, flow = Index.by(network.arcs.head[arc], network.nodes.size), flow.copy()
    while not search.over:
        spare = network.nodes.capacity - network.sent(flow)
        for node in np.flatnonzero(network.nodes.demand).tolist():
            arcs, (low, high, fixed, rate) = arc[into.of(node)], (each[into.of(node)] for each in network.pieces[1:5])
            tails, loads = network.arcs.tail[arcs], flow[arcs]
            now = (fixed + rate * loads)[(low <= loads) & (loads <= high)].sum()
            most = np.minimum(high, spare[tails] + loads)
            firsts = np.flatnonzero(most >= low)
            firsts = firsts[np.argsort(fixed[firsts] / most[firsts] + rate[firsts])[:FIRST_LANES]]
            rest = network.nodes.demand[node] - most[firsts, None]
            fits = (low <= rest) & (rest <= most) & (arcs != arcs[firsts, None])
            second = np.where(rest == 0, 0, np.where(fits, fixed + rate * rest, np.inf))
            costs = (fixed + rate * most)[firsts, None] + second
            if costs.min(initial=np.inf) < now:
                first, other = np.unravel_index(costs.argmin(), costs.shape)
                flow[arcs] = 0
                flow[arcs[other]] = rest[first, 0]
                flow[arcs[firsts[first]]] = most[firsts[first]]
                spare[tails] += loads - flow[arcs]
        if not _improves(search, network.supplied(flow)):
            return
        assert search.incumbent is not None
        flow = search.incumbent.copy()


def _averages(network: Network, pieces: Ints, loads: Ints) -> Floats:
    return network.pieces.rate[pieces] + network.pieces.fixed[pieces] / loads


def _improves(search: Search, flow: Ints) -> bool:
    """Offer the loads, mended if need be, and the best that keep to the same slabs."""
    network, loads = search.network, flow * ~search.network.is_slack
    held, (_, low, high, _, rate, _) = network.pieces.holding(loads), network.pieces
    if network.cost(flow) == np.inf:
        loads[np.flatnonzero(loads)[held < 0]] = 0
        loads[np.isin(network.arcs.head, network.split_nodes(flow))] = 0
        return search.offer(first_flow(network, loads))
    within = Spans(np.flatnonzero(loads), low[held], high[held], rate[held])
    return search.offer(flow) | search.offer(linear_plan(network, within)[1])
