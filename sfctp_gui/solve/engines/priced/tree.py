"""Search the listed choices for plans under a cutoff."""

import math

import numpy as np

from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.kernels.branching import END, EXHAUSTED, FULL, INTEGRAL, Levels, explore
from sfctp_gui.solve.engines.priced.kernels.dual_simplex import Basis
from sfctp_gui.solve.engines.priced.kernels.listing import Corners
from sfctp_gui.solve.engines.priced.lagrangian import Lagrangian
from sfctp_gui.solve.linear.relaxation import linear_plan
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.solve.network.pieces import Spans
from sfctp_gui.solve.search.improver import cutoff_under


def new_pseudocosts(root: Lagrangian) -> Floats:
    """What branching has gained, which one tree leaves for the next."""
    return np.zeros((2, len(root.parts.fills.low), 2))


def has_room(root: Lagrangian) -> bool:
    """Whether a tree's inverses fit in memory."""
    return tuning.FIRST_DEPTH * len(root.multipliers) ** 2 <= tuning.MOST_CELLS


class Tree:
    """Each plan found lowers the cutoff to `least_saving` below its cost; `plan` is the last.

    It `is_stuck` if floating point is too coarse to close a node, or it would take too much memory.
    """

    def __init__(
        self, root: Lagrangian, corners: Corners, cutoff: float, least_saving: float, pseudocosts: Floats
    ) -> None:
        self._parts, self.cutoff, self._least_saving = root.parts, cutoff, least_saving
        fills, rows = self._parts.fills, len(self._parts.limits)
        self.plan: Ints | None = None
        self.is_exhausted = bool(np.count_nonzero(np.diff(corners.site, prepend=-1)) < np.count_nonzero(fills.need))
        self.is_stuck = False
        # Both are brought near 1, for the sake of the tolerances. Powers of two scale without rounding.
        load = _power_of_two(float(fills.need.mean()))
        self._money = _power_of_two(float(np.abs(root.filled.bounds).mean()) + cutoff - root.bound)
        self._corners = corners._replace(load=corners.load / load, cost=corners.cost / self._money)

        def by_level(*shape: int, kind: type = float) -> np.ndarray:
            return np.zeros((tuning.FIRST_DEPTH, *shape), kind)

        key, basic = by_level(len(fills.need), kind=np.int32), by_level(rows, kind=np.int32)
        scratch = np.zeros(max(rows, len(fills.need)))
        self._levels = levels = Levels(
            bases=Basis(key, basic, by_level(rows, rows), by_level(rows), by_level(rows), scratch),
            limits=by_level(rows),
            marks=by_level(7, kind=np.int64),
            values=by_level(3),
            pool=np.arange(4 * len(corners.site), dtype=np.int32),
            pseudocosts=pseudocosts[0],
            observations=pseudocosts[1],
            empty=np.repeat(fills.start[:-1], np.diff(fills.start)),
            work=np.zeros(2, np.int64),
        )
        # Where sources fill, the rows hold just what there is, so the same can be added to every multiplier.
        levels.bases.dual[0] = (root.multipliers.max(initial=0) - root.multipliers) * load / self._money
        levels.limits[0], levels.marks[0, END] = self._parts.limits / load, len(corners.site)
        self._depth, self._is_fresh, self._retries = 0, True, 0

    @property
    def has_ended(self) -> bool:
        """Whether it has searched everything, or can go no further."""
        return self.is_exhausted or self.is_stuck

    def explore(self, budget: int) -> int:
        """Go on until it has ended or the budget is spent. Returns the work done."""
        work = 0
        while work < budget and not self.has_ended:
            ending, self._depth = explore(
                self._corners, self._levels, self._depth, self._is_fresh, self.cutoff / self._money, budget - work
            )
            work += int(self._levels.work[0])
            self._is_fresh, self.is_exhausted = False, ending == EXHAUSTED
            if ending == FULL:
                self._make_room()
            elif ending == INTEGRAL:
                work += tuning.PLANNING
                if not self._take_plan():
                    # Errors may have gathered in the inverse, so a new one is tried first.
                    self._retries += 1
                    self._is_fresh, self.is_stuck = True, self._retries > tuning.MOST_RETRIES
        return work

    def _take_plan(self) -> bool:
        """The cheapest loads on the pieces of the keys. False if they do not lower the cutoff."""
        view, fills, corners = self._parts.view, self._parts.fills, self._corners
        is_key = np.zeros(len(corners.site), bool)
        is_key[self._levels.bases.key[self._depth][fills.need > 0]] = True
        pieces = corners.piece[np.repeat(is_key, np.diff(corners.start))]
        lanes = self._parts.lane[np.searchsorted(fills.start, pieces, "right") - 1]
        spans = lanes, fills.low[pieces], fills.high[pieces], fills.rate[pieces]
        flow = linear_plan(view.network, Spans(*(column[lanes < view.lanes] for column in spans)))[1]
        if is_better := (cutoff := cutoff_under(view.network.cost(flow), self._least_saving)) < self.cutoff:
            self.plan, self.cutoff = flow, cutoff
        return is_better

    def _make_room(self) -> None:
        levels = self._levels
        if self._depth + 2 <= len(levels.marks):
            self._levels = levels._replace(pool=_doubled(levels.pool))
        elif 2 * max(levels.bases.inverse.size, levels.bases.key.size, len(levels.pool) // 4) > tuning.MOST_CELLS:
            self.is_stuck = True
        else:
            bases = Basis._make([*map(_doubled, levels.bases[:-1]), levels.bases.left])
            self._levels = Levels._make([bases, *map(_doubled, levels[1:4]), *levels[4:]])


def _doubled(array: np.ndarray) -> np.ndarray:
    return np.concatenate([array, np.zeros_like(array)])


def _power_of_two(size: float) -> float:
    return 2.0 ** math.frexp(size)[1]
