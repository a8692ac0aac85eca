"""Spell out a network as options: each lane with each whole load that it may carry."""

import numpy as np

from sfctp_gui.solve.engines.pattern.kernels.patterns import Bounded, Options
from sfctp_gui.solve.linear.relaxation import Duals
from sfctp_gui.solve.network.arrays import Floats, Ints, least, ranges, totals
from sfctp_gui.solve.network.bipartite import Bipartite


def list_options(view: Bipartite) -> Options:
    """Each lane's begin with the empty load."""
    pieces, sources = view.pieces, len(view.supply)
    widths = pieces.high - pieces.low + 1
    piece, load = np.repeat(np.arange(pieces.size), widths), ranges(pieces.low, widths)
    lane = pieces.arc()[piece]
    firsts = np.flatnonzero(np.diff(lane, prepend=-1))

    def with_zeros(column: np.ndarray) -> np.ndarray:
        return np.insert(column, firsts, 0)

    lane, spare = np.insert(lane, firsts, lane[firsts]), view.supply.sum() - view.demand.sum()
    return Options(
        lane=lane,
        source=view.source[lane],
        destination=sources + view.destination[lane],
        load=with_zeros(load),
        cost=with_zeros(pieces.fixed[piece] + pieces.rate[piece] * load),
        charge=with_zeros(pieces.fixed[piece]),
        # A source can keep no more than all sources together have to spare.
        least=np.append(np.maximum(view.supply - spare, 0), view.demand),
        most=np.append(view.supply, view.demand),
        sources=sources,
    )


def first_multipliers(view: Bipartite, every: Options, duals: Duals) -> Floats:
    """Half of each cost, tilted by the duals so that the first bound is about that of the linear relaxation."""
    tail, head, *_ = view.network.arcs
    return (every.cost + (duals.leaving[tail] - duals.arriving[head])[every.lane] * every.load) / 2


def lane_reduced_costs(view: Bipartite, every: Options, bounded: Bounded) -> Floats:
    """The least that using each lane adds to the bound."""
    loaded = every.load[bounded.options] > 0
    return least(every.lane[bounded.options[loaded]], bounded.reduced_costs[loaded], view.lanes)


def flow_of(view: Bipartite, every: Options, options: Ints) -> Ints:
    """The flow that takes these options."""
    return view.flow(totals(every.lane[options], every.load[options], view.lanes))
