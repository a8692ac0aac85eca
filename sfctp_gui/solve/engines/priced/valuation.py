"""What one set of prices says of a network: a lower bound, and how far each site and lane is from it."""

import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.priced.kernels.filling import Filled, Fills, fill_sites
from sfctp_gui.solve.network.arrays import Floats, Ints, Network

NODE_LIMIT = 3000


class Sides(NamedTuple):
    """The sites of one side fill their quantities alone. Those of the other, the **rows**, hold `limits`."""

    network: Network
    by_source: bool
    fills: Fills
    limits: Ints

    def as_lanes(self, by_site: np.ndarray) -> np.ndarray:
        return by_site[:, :-1] if self.by_source else by_site.T


class Valuation(NamedTuple):
    sides: Sides
    prices: Floats
    filled: Filled
    bound: float

    @property
    def margins(self) -> Floats:
        return self.sides.as_lanes(self.filled.margins)


def take_sides(network: Network, by_source: bool) -> Sides:
    """Destinations fill their demands; or sources fill their supplies, with a last row for what stays."""
    sources, destinations = network.shape
    source, destination = np.divmod(network.lane_of_piece(), destinations)
    columns = [network.low, network.high, network.fixed, network.rate]
    need, limits, lane = network.demand, network.supply, destination * sources + source
    if by_source:
        need, limits = network.supply, np.append(network.demand, network.supply.sum() - network.demand.sum())
        stays = np.minimum(need, limits[-1])
        keepers = np.flatnonzero(stays)
        lane = np.append(source * len(limits) + destination, keepers * len(limits) + destinations)
        extra = (np.ones(len(keepers), np.int64), stays[keepers], np.zeros(len(keepers)), np.zeros(len(keepers)))
        columns = [np.append(column, more) for column, more in zip(columns, extra, strict=True)]
    count = len(need) * len(limits)
    lane = np.append(np.arange(count), lane)
    order = np.argsort(lane, kind="stable")
    low, high, fixed, rate = (np.append(np.zeros(count, column.dtype), column)[order] for column in columns)
    start = np.searchsorted(lane[order], np.arange(count + 1))
    return Sides(network, by_source, Fills(need, len(limits), start, low, high, fixed, rate), limits)


def value(sides: Sides, prices: Floats) -> Valuation:
    """The sum of the fills, less what the prices pay out. A source's price may not be above 0."""
    filled, paid_out = fill_sites(sides.fills, prices, NODE_LIMIT), prices * sides.limits
    size = np.abs(filled.bounds).sum() + np.abs(prices).max() * sides.fills.need.sum() + np.abs(paid_out).sum()
    bound = math.inf if np.isinf(filled.bounds).any() else float(filled.bounds.sum() + paid_out.sum() - 1e-12 * size)
    return Valuation(sides, prices, filled, bound)
