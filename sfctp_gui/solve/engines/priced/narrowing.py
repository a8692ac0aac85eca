"""Drop the pieces that no better plan can use."""

import math

import numpy as np

from sfctp_gui.solve.engines.priced.kernels.filling import fill_sites
from sfctp_gui.solve.engines.priced.pricing import Pricing
from sfctp_gui.solve.network.arrays import Floats, Network

NODE_LIMIT = 200


def narrowed(pricing: Pricing, cost: float) -> Network:
    """The network without each piece whose use alone would lift the bound above `cost`."""
    network = pricing.network
    if not math.isfinite(cost):
        return network
    return network.keeping(pricing.bound + _excess(pricing) <= cost + 1e-9 * abs(cost) + 1e-6)


def _excess(pricing: Pricing) -> Floats:
    """For each piece, how much more its site must pay at least when made to use it."""
    network, fills = pricing.network, pricing.fills
    lanes = network.lane_of_piece()
    source, destination = np.divmod(lanes, len(network.demand))
    sites, places = (source, destination) if pricing.by_source else (destination, source)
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
        bound = fill_sites(forced, pricing.prices, np.zeros(1, np.int64), NODE_LIMIT)[0][0]
        excess[piece] = bound - pricing.site_bounds[site]
    return excess
