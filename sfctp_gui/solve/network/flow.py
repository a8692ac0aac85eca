"""The most that can be delivered, given only supplies, demands and each lane's largest load."""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Ints, Network
from sfctp_gui.solve.network.sites import idle_lanes


class MaxFlow(NamedTuple):
    """With depots, the loads are in balance if any that meet every demand are."""

    flow: Ints
    # The short destinations, with every destination that competes with them for the same sources.
    starved: Ints
    # No plan leaves less demand unmet.
    short: int


def max_flow(network: Network, start: Ints | None = None) -> MaxFlow:
    """Grow `start` along shortest augmenting paths, searched backwards from the destinations still short."""
    flow = np.zeros(network.shape, np.int64) if start is None else start.copy()
    caps, (rows, columns) = network.caps(), idle_lanes(network)
    if not len(rows):
        return _grow(flow, caps, network.supply, network.demand)
    caps[rows, columns] = np.minimum(network.supply[rows], network.demand[columns])
    flow[rows, columns] = np.minimum((network.supply - flow.sum(1))[rows], (network.demand - flow.sum(0))[columns])
    # A path never lowers what a row ships, so the depots, which must ship all, go first.
    supply = flow.sum(1)
    supply[rows] = network.supply[rows]
    _grow(flow, caps, supply, network.demand)
    grown = _grow(flow, caps, network.supply, network.demand)
    flow[rows, columns] = 0
    return grown if start is None or grown.short or network.is_balanced(flow) else max_flow(network)


def _grow(flow: Ints, caps: Ints, supply: Ints, demand: Ints) -> MaxFlow:
    spare, short = supply - flow.sum(1), demand - flow.sum(0)
    for source in np.flatnonzero(spare):
        wanted = np.minimum(caps[source] - flow[source], short)
        given = np.clip(spare[source] - (np.cumsum(wanted) - wanted), 0, wanted)
        flow[source] += given
        short -= given
        spare[source] -= given.sum()
    while True:
        feeds, frees, reached = _search(flow < caps, flow > 0, short > 0)
        ends = np.flatnonzero((feeds >= 0) & (spare > 0))
        if not len(ends):
            return MaxFlow(flow, np.flatnonzero(reached), int(short.sum()))
        for end in ends:
            more, less = [(end, feeds[end])], []
            while (source := frees[more[-1][1]]) >= 0:
                less.append((source, more[-1][1]))
                more.append((source, feeds[source]))
            room = [caps[lane] - flow[lane] for lane in more] + [flow[lane] for lane in less]
            amount = min(spare[end], short[more[-1][1]], *room)
            flow[tuple(zip(*more, strict=True))] += amount
            for lane in less:
                flow[lane] -= amount
            spare[end] -= amount
            short[more[-1][1]] -= amount


def _search(can_grow: np.ndarray, can_shrink: np.ndarray, short: np.ndarray) -> tuple[Ints, Ints, np.ndarray]:
    """For each source the destination it could feed, and for each destination the source it could free."""
    feeds, frees = np.full(can_grow.shape[0], -1), np.full(can_grow.shape[1], -1)
    reached = short.copy()
    destinations = np.flatnonzero(short)
    while len(destinations):
        lanes = can_grow[:, destinations]
        sources = np.flatnonzero(lanes.any(1) & (feeds < 0))
        if not len(sources):
            break
        feeds[sources] = destinations[lanes[sources].argmax(1)]
        lanes = can_shrink[sources]
        destinations = np.flatnonzero(lanes.any(0) & ~reached)
        frees[destinations] = sources[lanes[:, destinations].argmax(0)]
        reached[destinations] = True
    return feeds, frees, reached
