"""Lanes with long staircases, such as a piece for each of hundreds of trucks."""

import numpy as np

from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.kernels.ascent import Estimate, Probes
from sfctp_gui.solve.network.arrays import Flags, Ints
from sfctp_gui.solve.network.pieces import UNEVEN, Pieces


class Stairs:
    """By piece: whether its lane `is_long`, and whether it `is_inside` a run of even steps there.

    Along a run a reduced cost is concave, so it is least at one of the run's ends, whatever the
    multipliers. The bound needs only those.
    """

    def __init__(self, pieces: Pieces) -> None:
        self.is_long = np.repeat(pieces.counts() > tuning.MOST_SHORT_PIECES, pieces.counts())
        self.is_inside = self.is_long & pieces.inside_runs() if self.is_long.any() else self.is_long
        self.has_runs = bool(self.is_inside.any())

    def ends(self, pieces: Ints) -> Flags | None:
        """Which of these are not inside a run of them. None if all are."""
        if not self.has_runs:
            return None
        is_end = ~self.is_inside[pieces]
        is_end[1:-1] |= pieces[2:] - pieces[:-2] != 2
        is_end[:1] = is_end[-1:] = True
        return None if is_end.all() else is_end


def filled_in(is_end: Flags, estimate: Estimate, probes: Probes) -> tuple[Estimate, Probes]:
    """For all the pieces, from those for the ends. A concave cost is no lower than the straight line between them."""
    (share, load, if_used), ends, inner = np.zeros((3, len(is_end))), np.flatnonzero(is_end), np.flatnonzero(~is_end)
    share[ends], load[ends], if_used[ends] = estimate.share, estimate.load, probes.if_used
    if_used[inner] = np.interp(inner, ends, probes.if_used)
    if_used[inner] -= UNEVEN * np.abs(np.nan_to_num(if_used[inner]))
    return estimate._replace(share=share, load=load), probes._replace(if_used=if_used)
