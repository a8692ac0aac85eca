"""Drop the pieces that no better plan can use."""

import math

import numpy as np

from sfctp_gui.solve.engines.priced.kernels.filling import fill_sites
from sfctp_gui.solve.engines.priced.valuation import Valuation
from sfctp_gui.solve.network.arrays import Floats, Network

NODE_LIMIT = 200


def narrowed(valuation: Valuation, cost: float) -> Network:
    """The network without each piece whose use alone would lift the bound above `cost`."""
    network = valuation.sides.network
    if not math.isfinite(cost):
        return network
    return network.keeping(valuation.bound + _excess(valuation) <= cost + 1e-9 * abs(cost) + 1e-6)


def _excess(valuation: Valuation) -> Floats:
    """For each piece, how much more its site must pay at least when made to use it."""
    network, fills = valuation.sides.network, valuation.sides.fills
    lanes = network.lane_of_piece()
    source, destination = np.divmod(lanes, len(network.demand))
    sites, places = (source, destination) if valuation.sides.by_source else (destination, source)
    ranks = np.arange(len(lanes)) - network.start[lanes] + 1
    excess = np.empty(len(lanes))
    for piece, (site, place, rank) in enumerate(zip(sites.tolist(), places.tolist(), ranks.tolist(), strict=True)):
        start = fills.start[site * fills.width : (site + 1) * fills.width + 1]
        kept = np.r_[start[0] : start[place], start[place] + rank, start[place + 1] : start[-1]]
        own_start = np.searchsorted(kept, start)
        forced = fills._replace(
            need=fills.need[site : site + 1],
            start=own_start,
            low=fills.low[kept],
            high=fills.high[kept],
            fixed=fills.fixed[kept],
            rate=fills.rate[kept],
        )
        bound = fill_sites(forced, valuation.prices, NODE_LIMIT).bounds[0]
        excess[piece] = bound - valuation.filled.bounds[site]
    return excess
