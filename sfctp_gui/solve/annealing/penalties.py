"""Give every load a price, with a penalty for one that is not allowed."""

import numpy as np

from sfctp_gui.solve.annealing import tuning
from sfctp_gui.solve.annealing.kernels.pricing import Staircases
from sfctp_gui.solve.network.arrays import Flags
from sfctp_gui.solve.network.pieces import Pieces


def penalty_for(pieces: Pieces, opening: float = 0.0) -> float:
    """More than a move can save. `opening` is the most that it costs to open a site."""
    return float(tuning.PENALTY * (np.abs(pieces.fixed + pieces.rate * pieces.high).max() + opening) + 1)


def follows_gap(pieces: Pieces) -> Flags:
    """By piece: some loads just below it are not allowed."""
    return pieces.low > np.where(np.diff(pieces.arc(), prepend=-1) > 0, 0, np.roll(pieces.high, 1)) + 1


def with_penalties(pieces: Pieces, penalty: float) -> Staircases:
    """Each gap, and all above each arc's cap, becomes a piece that costs the penalty."""
    arc, gaps, arcs = pieces.arc(), np.flatnonzero(follows_gap(pieces)), np.arange(len(pieces.start) - 1)
    owner, added = np.concatenate([arc, arc[gaps], arcs]), len(gaps) + len(arcs)
    high = np.concatenate([pieces.high, pieces.low[gaps] - 1, np.full(len(arcs), np.iinfo(np.int64).max)])
    order = np.lexsort((high, owner))
    return Staircases(
        start=np.searchsorted(owner[order], np.arange(len(pieces.start))),
        high=high[order],
        fixed=np.append(pieces.fixed, np.full(added, penalty))[order],
        rate=np.append(pieces.rate, np.zeros(added))[order],
    )
