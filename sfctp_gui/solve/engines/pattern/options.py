"""Spell out a network as options: each lane with each whole load that it may carry."""

import numpy as np

from sfctp_gui.solve.engines.pattern.kernels.patterns import Options, Verdict
from sfctp_gui.solve.linear.relaxation import Prices
from sfctp_gui.solve.network.arrays import Floats, Ints, Network


def list_options(network: Network) -> Options:
    sources, destinations = network.shape
    widths = network.high - network.low + 1
    piece = np.repeat(np.arange(len(widths)), widths)
    load = network.low[piece] + np.arange(len(piece)) - (np.cumsum(widths) - widths)[piece]
    lane = network.lane_of_piece()[piece]
    firsts = np.flatnonzero(np.diff(lane, prepend=-1))

    def with_zeros(column: np.ndarray) -> np.ndarray:
        return np.insert(column, firsts, 0)

    source, destination = np.divmod(np.insert(lane, firsts, lane[firsts]), destinations)
    spare = network.supply.sum() - network.demand.sum()
    return Options(
        source=source,
        destination=sources + destination,
        load=with_zeros(load),
        cost=with_zeros(network.fixed[piece] + network.rate[piece] * load),
        charge=with_zeros(network.fixed[piece]),
        # A source can keep no more than all sources together have to spare.
        least=np.append(np.maximum(network.supply - spare, 0), network.demand),
        most=np.append(network.supply, network.demand),
        sources=sources,
    )


def first_shares(every: Options, prices: Prices) -> Floats:
    """Half each, tilted by the linear prices so that the first bound is about that of the linear problem."""
    tilt = prices.supply[every.source] - prices.demand[every.destination - every.sources]
    return (every.cost + tilt * every.load) / 2


def by_lane(every: Options, options: Ints, values: np.ndarray) -> np.ndarray:
    """Sum values over each lane's options, as a matrix."""
    totals = np.zeros((every.sources, len(every.most) - every.sources), values.dtype)
    np.add.at(totals, (every.source[options], every.destination[options] - every.sources), values)
    return totals


def lane_margins(every: Options, verdict: Verdict) -> Floats:
    """The least that using each lane adds to the bound."""
    margins = np.full((every.sources, len(every.most) - every.sources), np.inf)
    loaded = every.load[verdict.options] > 0
    options = verdict.options[loaded]
    np.minimum.at(margins, (every.source[options], every.destination[options] - every.sources), verdict.excess[loaded])
    return margins


def flow_of(every: Options, options: Ints) -> Ints:
    return by_lane(every, options, every.load[options])
