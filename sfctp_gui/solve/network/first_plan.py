"""A quick plan and a quick bound, with no solver and no compiled code."""

import numpy as np

from sfctp_gui.solve.network.arrays import Floats, Ints, Network
from sfctp_gui.solve.network.flow import max_flow


def first_flow(network: Network, start: Ints | None = None) -> Ints:
    """Loads that meet as much demand as can be met, kept close to `start`. One may still fall in a gap."""
    flow = np.zeros(network.shape, np.int64) if start is None else _trimmed(network, start)
    spare, short = network.supply - flow.sum(1), network.demand - flow.sum(0)
    source_of, destination_of = np.divmod(network.lane_of_piece(), len(short))
    order = np.argsort(destination_of, kind="stable")
    edges = np.searchsorted(destination_of[order], np.arange(len(short) + 1))
    for destination in np.argsort(-short, kind="stable"):
        pieces = order[edges[destination] : edges[destination + 1]]
        sources = source_of[pieces]
        while short[destination]:
            loads = np.minimum(np.minimum(network.high[pieces], spare[sources]), short[destination])
            usable = (loads >= network.low[pieces]) & (flow[sources, destination] == 0)
            if not usable.any():
                break
            per_unit = network.fixed[pieces] / np.maximum(loads, 1) + network.rate[pieces]
            best = np.where(usable, per_unit, np.inf).argmin()
            flow[sources[best], destination] = loads[best]
            spare[sources[best]] -= loads[best]
            short[destination] -= loads[best]
    return max_flow(network, flow).flow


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
    costs = lowest[network.demand > 0] * network.demand[network.demand > 0]
    return float(costs.sum() - 1e-12 * np.abs(costs).sum())
