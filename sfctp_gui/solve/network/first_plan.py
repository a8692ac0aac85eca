"""A quick plan and a quick bound, with no solver and no compiled code."""

import numpy as np

from sfctp_gui.solve.network.arrays import Floats, Ints, Network
from sfctp_gui.solve.network.flow import max_flow


def first_flow(network: Network, start: Ints | None = None) -> Ints:
    """Loads that meet as much demand as can be met, kept close to `start`. One may still fall in a gap, or be split."""
    flow = np.zeros(network.shape, np.int64) if start is None else _trimmed(network, start)
    greedy, short = _Greedy(network, flow), (network.demand - flow.sum(0))[: len(network.real_demand)]
    for destination in np.argsort(-short, kind="stable"):
        greedy.serve(destination, short[destination])
    if sites := network.sites:
        # The dearest to reach comes first, as it may be fed by the others.
        for depot in np.argsort(-greedy.prices[sites.rows], kind="stable"):
            row, column = sites.sources + depot, sites.destinations + depot
            need = max(network.demand[column] - greedy.spare[row], 0)
            greedy.spare[row], kept = (
                0,
                np.clip(need - (flow[:, column].cumsum() - flow[:, column]), 0, flow[:, column]),
            )
            flow[:, column] = kept
            greedy.serve(column, need - kept.sum())
    flow = max_flow(network, flow).flow
    if (
        sites
        and len(sites.split(flow))
        and network.is_balanced(unsplit := max_flow(_one_lane_each(network, flow)).flow)
    ):
        flow = unsplit
    return network.without_loops(flow)


def _one_lane_each(network: Network, flow: Ints) -> Network:
    """A single column keeps the lane of its largest load. Those with no load share the rows out among them."""
    sites = network.sites
    assert sites
    is_open, rows, columns = network.caps() > 0, np.arange(sites.rows.stop), np.arange(len(network.demand))
    turns = (rows[:, None] + columns) % len(rows) / len(rows)
    kept = np.where(is_open[rows], flow[rows] + turns, -1).argmax(0)
    is_open[rows] &= ~sites.single | (rows[:, None] == kept)
    return network.keeping(is_open.ravel()[network.lane_of_piece()])


class _Greedy:
    """Adds to `flow`. `prices` are a guess at what a unit costs before it leaves each row."""

    def __init__(self, network: Network, flow: Ints) -> None:
        self._network, self._flow = network, flow
        self.spare = network.supply - flow.sum(1)
        self.prices = upstream_prices(network)
        self._rows, self._by_column = network.lane_of_piece() // len(network.demand), network.pieces_by_column()

    def serve(self, column: int, short: int) -> None:
        network, flow, sites = self._network, self._flow, self._network.sites
        pieces = self._by_column[column]
        rows = self._rows[pieces]
        while short:
            loads = np.minimum(np.minimum(network.high[pieces], self.spare[rows]), short)
            usable = (loads >= network.low[pieces]) & (flow[rows, column] == 0)
            if sites and sites.single[column] and flow[: sites.rows.stop, column].any():
                usable &= rows >= sites.rows.stop
            per_unit = network.fixed[pieces] / np.maximum(loads, 1) + network.rate[pieces] + self.prices[rows]
            if not (usable & np.isfinite(per_unit)).any():
                break
            best = np.where(usable, per_unit, np.inf).argmin()
            flow[rows[best], column] = loads[best]
            self.spare[rows[best]] -= loads[best]
            short -= loads[best]


def upstream_prices(network: Network) -> Floats:
    """For each row, about the least that a unit can cost as it leaves, with full lanes and full sites."""
    if not (sites := network.sites):
        return np.zeros(len(network.supply))
    own, inward = sites.opening / np.maximum(network.supply, 1), lowest_averages(network)[:, sites.destinations :]
    prices = own.copy()
    prices[sites.rows] += np.where(network.supply[sites.rows] > network.demand[sites.destinations :], 0, np.inf)
    for _ in range(sites.depots):
        reached = np.minimum(prices[sites.rows], (prices[:, None] + inward.clip(0)).min(0) + own[sites.rows])
        if (reached == prices[sites.rows]).all():
            break
        prices[sites.rows] = reached
    return prices


def _trimmed(network: Network, start: Ints) -> Ints:
    flow = np.clip(start, 0, network.caps())
    flow = np.clip(network.demand - (flow.cumsum(0) - flow), 0, flow)
    return np.clip(network.supply[:, None] - (flow.cumsum(1) - flow), 0, flow)


def lowest_averages(network: Network) -> Floats:
    """Each lane's lowest cost per unit at any load; infinite for a closed lane."""
    per_unit = network.rate + np.minimum(network.fixed / network.low, network.fixed / network.high)
    lowest = np.full(len(network.start) - 1, np.inf)
    np.minimum.at(lowest, network.lane_of_piece(), per_unit)
    return lowest.reshape(network.shape)


def first_bound(network: Network) -> float:
    """Every unit of demand costs at least the lowest average price on any lane to its destination."""
    lowest = lowest_averages(network).min(0)
    # A depot need take nothing.
    lowest[len(network.real_demand) :] = lowest[len(network.real_demand) :].clip(None, 0)
    costs = lowest[network.demand > 0] * network.demand[network.demand > 0]
    return float(costs.sum() - 1e-12 * np.abs(costs).sum())
