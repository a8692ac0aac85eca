"""The most that can be delivered, given only supplies, demands and each lane's largest load."""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Ints, Network


class MaxFlow(NamedTuple):
    flow: Ints
    # The short destinations, with every destination that competes with them for the same sources.
    starved: Ints


def max_flow(network: Network, start: Ints | None = None) -> MaxFlow:
    """Grow `start` along shortest augmenting paths, searched backwards from the destinations still short."""
    caps = network.caps()
    flow = np.zeros(network.shape, np.int64) if start is None else start.copy()
    spare, short = network.supply - flow.sum(1), network.demand - flow.sum(0)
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
            return MaxFlow(flow, np.flatnonzero(reached))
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
