"""Reduced-cost fixing: drop the pieces that no better plan can use."""

import math

import numpy as np

from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.kernels.filling import Fills, fill_sites
from sfctp_gui.solve.engines.priced.lagrangian import Lagrangian
from sfctp_gui.solve.network.arrays import Floats
from sfctp_gui.solve.network.model import Network


def narrowed(root: Lagrangian, cost: float) -> Network:
    """The network without each piece whose use alone would lift the bound above `cost`."""
    view = root.parts.view
    if not math.isfinite(cost):
        return view.network
    return view.keeping(root.bound + _reduced_costs(root) <= cost + 1e-9 * abs(cost) + 1e-6)


def _reduced_costs(root: Lagrangian) -> Floats:
    """For each piece, how much more its site must pay at least when made to use it."""
    parts, fills, pieces = root.parts, root.parts.fills, root.parts.view.pieces
    lanes = parts.as_lanes(np.arange(len(parts.lane)))[pieces.arc()]
    ranks, found = np.arange(pieces.size) - pieces.start[pieces.arc()] + 1, np.empty(pieces.size)
    for piece, (site, lane, rank) in enumerate(np.column_stack([parts.site[lanes], lanes, ranks]).tolist()):
        first, end, start = *fills.lanes[site : site + 2], fills.start
        kept = np.r_[start[first] : start[lane], start[lane] + rank, start[lane + 1] : start[end]]
        own_lanes = np.array([0, end - first]), fills.row[first:end], np.searchsorted(kept, start[first : end + 1])
        forced = Fills._make([fills.need[site : site + 1], *own_lanes, *(column[kept] for column in fills[4:])])
        bound = fill_sites(forced, root.multipliers, tuning.FIXING_NODE_LIMIT).bounds[0]
        found[piece] = bound - root.filled.bounds[site]
    return found
