"""Part a region in two: by a site while any is undecided, then by a long staircase, and then by any lane."""

import math

import numpy as np

from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.kernels.covering import CLOSED, OPEN, UNDECIDED
from sfctp_gui.solve.engines.sites.relaxation import Outcome, Region, Relaxation
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, ranges, sums

# Each half with its least cost, the likelier last. None is one that plainly has no plan.
Halves = list[tuple[float, Region | None]]


class Branching:
    """The halves have only the pieces to `keep`."""

    def __init__(self, relaxation: Relaxation, region: Region, keep: Flags, outcome: Outcome) -> None:
        self._relaxation, self._region, self._keep, self._outcome = relaxation, region, keep, outcome

    def halves(self, gap: float) -> Halves:
        """There are none if nothing is in doubt but the loads. The region's bound is `gap` short of the cutoff."""
        return self._by_site() or self._by_lane(gap)

    def _by_site(self) -> Halves:
        region, opened, probes = self._region, self._outcome.estimate.opened, self._outcome.probes
        if not len(sources := np.flatnonzero(region.status == UNDECIDED)):
            return []
        doubt = np.minimum(opened[sources], 1 - opened[sources])
        source = sources[((doubt + 1e-3 * opened[sources]) * self._relaxation.stake[sources]).argmax()]
        halves: Halves = []
        for status, least in ((CLOSED, probes.if_closed[source]), (OPEN, probes.if_open[source])):
            statuses = region.status.copy()
            statuses[source] = status
            halves.append((least, self._relaxation.narrowed(region._replace(status=statuses), self._keep)))
        return halves if opened[source] >= 0.5 else halves[::-1]

    def _by_lane(self, gap: float) -> Halves:
        """Where the estimate is most fractional.

        On a long staircase it mixes the two ends, and a step off either would change nothing. Such a lane is parted at
        the piece that holds its mean load, and first if that piece costs much more than the mixture does.
        """
        relaxation, pieces, share = self._relaxation, self._region.pieces, self._outcome.estimate.share
        lanes = relaxation.lane[pieces]
        starts = np.flatnonzero(np.diff(lanes, prepend=-1))
        counts, added = np.diff(starts, append=len(lanes)), share.cumsum()
        above = np.repeat(added[starts + counts - 1], counts) - added + share
        is_choice = self._keep.copy()
        is_choice[starts] &= ~(relaxation.is_linear[pieces[starts]] | np.isin(lanes[starts], self._region.must))
        doubt, is_long = np.where(is_choice, np.minimum(above, 1 - above), 0), relaxation.stairs.is_long[pieces]
        is_doubted = doubt >= tuning.LEAST_FRACTION
        stakes = np.where(is_doubted & ~is_long, doubt * relaxation.view.pieces.high[pieces], 0)
        if (is_long & is_choice).any():
            places, errors, nearer = self._mean_pieces(starts[is_long[starts]], counts[is_long[starts]])
            errors[np.minimum(above[places], 1 - above[places]) < tuning.LEAST_STAIR_FRACTION] = -np.inf
            if errors.max() > (tuning.STAIR_ERROR * gap if stakes.any() else -np.inf):
                return self._parted(lanes, int(places[errors.argmax()]), nearer[errors.argmax()])
        return self._parted(lanes, int(stakes.argmax()), above[stakes.argmax()] >= 0.5) if stakes.any() else []

    def _mean_pieces(self, starts: Ints, counts: Ints) -> tuple[Ints, Floats, Flags]:
        """For each of these lanes: the place to part it at, what the estimate fails to pay, and whether it is likelier
        to be from there up."""
        (_, low, high, fixed, rate, _), estimate = self._relaxation.view.pieces, self._outcome.estimate
        places = ranges(starts, counts)
        own, lane = self._region.pieces[places], np.repeat(np.arange(len(starts)), counts)
        mean = sums(lane, estimate.load[places], len(starts))
        paid = sums(lane, estimate.share[places] * fixed[own] + estimate.load[places] * rate[own], len(starts))
        at = starts + np.minimum(np.bincount(lane[high[own] < mean[lane]], minlength=len(starts)), counts - 1)
        held = self._region.pieces[at]
        errors = fixed[held] + rate[held] * np.maximum(mean, low[held]) - paid
        # A lane that must be used is not parted at its first piece, which would leave it whole.
        is_whole = (at == starts) & np.isin(self._relaxation.lane[held], self._region.must)
        is_up = ~is_whole & (2 * mean >= low[held] + high[held])
        errors[is_whole & (counts == 1)] = -np.inf
        return at + (is_whole & (counts > 1)), errors, is_up

    def _parted(self, lanes: Ints, at: int, is_up: bool) -> Halves:
        """A lane's loads below the piece at this place, and those in it and above."""
        relaxation, region, lane = self._relaxation, self._region, int(lanes[at])
        lower, upper = self._keep.copy(), self._keep & ~relaxation.rivals(region.pieces, region.pieces[at])
        lower[at : np.searchsorted(lanes, lane, "right")] = upper[np.searchsorted(lanes, lane) : at] = False
        halves: Halves = [
            (-math.inf, relaxation.narrowed(region, lower)),
            (-math.inf, relaxation.narrowed(region._replace(must=(*region.must, lane)), upper)),
        ]
        return halves if is_up else halves[::-1]
