"""The strong model: a binary for each piece, and at most one piece a lane.

A piece's load is `low * chosen + extra` with `extra <= (high - low) * chosen`, which says
`low * chosen <= load <= high * chosen` in one row. Extras stay continuous: once pieces are chosen,
what is left is a transportation problem, whose optimum is whole.
"""

import numpy as np

from sfctp_gui.solve.milp.model import LinearModel, rows
from sfctp_gui.solve.milp.with_sites import SiteModel
from sfctp_gui.solve.network.arrays import Floats, Ints, Network, Spans


def strong_model(network: Network) -> LinearModel:
    if network.sites:
        return SiteModel(network).model()
    sources, destinations = network.shape
    piece_lane, width = network.lane_of_piece(), network.high - network.low
    chosen, wide = np.arange(len(width)), np.flatnonzero(width)
    links = np.arange(len(wide))
    extra = len(chosen) + links
    lane = np.append(piece_lane, piece_lane[wide])
    load = np.append(network.low, np.ones(len(wide))).astype(float)
    every = np.arange(len(lane))
    rivals = np.flatnonzero(np.diff(network.start)[piece_lane] > 1)
    contested, contest = np.unique(piece_lane[rivals], return_inverse=True)

    def values_of(flow: Ints) -> Floats | None:
        pieces = network.pieces_of(flow)
        if (pieces < 0).any():
            return None
        is_chosen, beyond = np.zeros(len(chosen)), np.zeros(len(chosen))
        is_chosen[pieces], beyond[pieces] = 1, flow[flow != 0] - network.low[pieces]
        return np.append(is_chosen, beyond[wide])

    return LinearModel(
        cost=np.append(network.fixed + network.rate * network.low, network.rate[wide]),
        upper=np.append(np.ones(len(chosen)), width[wide]),
        integer=every < len(chosen),
        rows=rows(sources, -np.inf, network.supply, (lane // destinations, every, load))
        .followed_by(rows(destinations, network.demand, network.demand, (lane % destinations, every, load)))
        .followed_by(rows(len(wide), -np.inf, 0, (links, extra, 1), (links, wide, -width[wide])))
        .followed_by(rows(len(contested), -np.inf, 1, (contest, rivals, 1))),
        choices=chosen,
        lane=lane,
        load=load,
        values_of=values_of,
        spans_of=lambda on: Spans(piece_lane[on], network.low[on], network.high[on], network.rate[on]),
        base=np.zeros(network.shape, np.int64),
        most_steps=int(network.high.max(initial=0)),
    )
