"""Good plans with no compiled code: linear programs whose rates follow what the last loads really cost.

This is the dynamic slope scaling of Kim and Pardalos (Operations Research Letters 24, 1999).
"""

import numpy as np

from sfctp_gui.solve.linear.relaxation import average_spans, linear_plan, offer_linear_plan
from sfctp_gui.solve.network.arrays import Floats, Ints, Network, Spans
from sfctp_gui.solve.network.first_plan import first_flow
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
    _descend(search, spans._replace(rate=_averages(network, network.start[spans.lane + 1] - 1, spans.high)))
    if search.flow is not None and not network.sites:
        _refill(search, search.flow)


def _descend(search: Search, spans: Spans) -> None:
    network, rates, columns = search.network, spans.rate.copy(), len(search.network.demand)
    opening = network.sites.opening if network.sites else np.zeros(len(network.supply))
    shipped, fruitless = network.supply, 0
    while fruitless < PATIENCE and not search.over:
        shares = (opening / np.maximum(shipped, 1))[spans.lane // columns]
        flow = linear_plan(network, spans._replace(rate=rates + shares))[1]
        fruitless = 0 if _improves(search, flow) else fruitless + 1
        lanes, pieces = np.flatnonzero(flow), network.pieces_of(flow)
        used, loads = np.searchsorted(spans.lane, lanes), flow.ravel()[lanes]
        # A load in a gap has no price, so its lane is made dearer until it is dropped.
        rates[used] = np.where(pieces < 0, 2 * np.abs(rates[used]), _averages(network, pieces, loads))
        shipped = np.where(flow.any(1), flow.sum(1), shipped)


def _refill(search: Search, flow: Ints) -> None:
    """Serve each destination anew from what is spare, where one lane, or one filled to a break and another, is cheaper.

    No rate shows that a load just over a break is better split.
    """
    network, flow = search.network, flow.copy()
    rows, by_column = network.lane_of_piece() // len(network.demand), network.pieces_by_column()
    while not search.over:
        for column, pieces in enumerate(by_column):
            row, low, high = rows[pieces], network.low[pieces], network.high[pieces]
            fixed, rate, loads = network.fixed[pieces], network.rate[pieces], flow[:, column]
            now = (fixed + rate * loads[row])[(low <= loads[row]) & (loads[row] <= high)].sum()
            most = np.minimum(high, (network.supply - flow.sum(1) + loads)[row])
            firsts = np.flatnonzero(most >= low)
            firsts = firsts[np.argsort(fixed[firsts] / most[firsts] + rate[firsts])[:FIRST_LANES]]
            rest = network.demand[column] - most[firsts, None]
            fits = (low <= rest) & (rest <= most) & (row != row[firsts, None])
            second = np.where(rest == 0, 0, np.where(fits, fixed + rate * rest, np.inf))
            costs = (fixed + rate * most)[firsts, None] + second
            if costs.min(initial=np.inf) < now:
                first, other = np.unravel_index(costs.argmin(), costs.shape)
                loads[:] = 0
                loads[row[other]] = rest[first, 0]
                loads[row[firsts[first]]] = most[firsts[first]]
        if not _improves(search, flow):
            return
        assert search.flow is not None
        flow = search.flow.copy()


def _averages(network: Network, pieces: Ints, loads: Ints) -> Floats:
    return network.rate[pieces] + network.fixed[pieces] / loads


def _improves(search: Search, flow: Ints) -> bool:
    """Offer the loads, mended if need be, and the best that keep to the same slabs."""
    network, pieces = search.network, search.network.pieces_of(flow)
    if network.cost(flow) == np.inf:
        kept = flow.copy()
        kept.ravel()[np.flatnonzero(flow)[pieces < 0]] = 0
        if network.sites:
            kept[:, network.sites.split(flow)] = 0
        return search.offer(first_flow(network, kept))
    within = Spans(np.flatnonzero(flow), network.low[pieces], network.high[pieces], network.rate[pieces])
    return search.offer(flow) | search.offer(linear_plan(network, within)[1])
