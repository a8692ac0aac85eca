"""Search the listed choices for plans under a ceiling."""

import math

import numpy as np

from sfctp_gui.solve.engines.priced.kernels.branching import END, EXHAUSTED, FULL, UNMIXED, Levels, explore
from sfctp_gui.solve.engines.priced.kernels.listing import Corners
from sfctp_gui.solve.engines.priced.kernels.mixing import Basis
from sfctp_gui.solve.engines.priced.valuation import Valuation
from sfctp_gui.solve.linear.relaxation import linear_plan
from sfctp_gui.solve.network.arrays import Floats, Ints, Spans
from sfctp_gui.solve.search.improver import ceiling_under

FIRST_DEPTH, MOST_RETRIES = 16, 5
# The most numbers that the levels' inverses may hold.
MOST_CELLS = 30_000_000
# In an improver's units of work.
PLANNING = 1_500_000


def new_history(valuation: Valuation) -> Floats:
    """What splits have gained, which one tree leaves for the next."""
    return np.zeros((2, len(valuation.sides.fills.low), 2))


class Tree:
    """Each plan found lowers the ceiling to `least_saving` below its cost; `plan` is the last.

    It `is_stuck` if floating point is too coarse to close a node, or it would take too much memory.
    """

    def __init__(
        self, valuation: Valuation, corners: Corners, ceiling: float, least_saving: float, history: Floats
    ) -> None:
        self._sides, self.ceiling, self._least_saving = valuation.sides, ceiling, least_saving
        fills, rows = self._sides.fills, len(self._sides.limits)
        self.plan: Ints | None = None
        self.is_exhausted = bool(np.count_nonzero(np.diff(corners.site, prepend=-1)) < np.count_nonzero(fills.need))
        self.is_stuck = FIRST_DEPTH * rows**2 > MOST_CELLS
        # Both are brought near 1, for the sake of the tolerances. Powers of two scale without rounding.
        load = _power_of_two(float(fills.need.mean()))
        self._money = _power_of_two(float(np.abs(valuation.filled.bounds).mean()) + ceiling - valuation.bound)
        self._corners = corners._replace(load=corners.load / load, cost=corners.cost / self._money)

        def by_level(*shape: int, kind: type = float) -> np.ndarray:
            return np.zeros((1 if self.is_stuck else FIRST_DEPTH, *shape), kind)

        key, basic = by_level(len(fills.need), kind=np.int32), by_level(rows, kind=np.int32)
        scratch = np.zeros(max(rows, len(fills.need)))
        self._levels = levels = Levels(
            bases=Basis(key, basic, by_level(rows, rows), by_level(rows), by_level(rows), scratch),
            limits=by_level(rows),
            marks=by_level(7, kind=np.int64),
            values=by_level(3),
            pool=np.arange(4 * len(corners.site), dtype=np.int32),
            gains=history[0],
            seen=history[1],
            empty=fills.start[:-1].reshape(-1, rows),
            work=np.zeros(2, np.int64),
        )
        # Where sources fill, the rows hold just what there is, so the same can be added to every price.
        levels.bases.toll[0] = (valuation.prices.max(initial=0) - valuation.prices) * load / self._money
        levels.limits[0], levels.marks[0, END] = self._sides.limits / load, len(corners.site)
        self._depth, self._is_fresh, self._retries = 0, True, 0

    @property
    def has_ended(self) -> bool:
        return self.is_exhausted or self.is_stuck

    def explore(self, budget: int) -> int:
        """Go on until it has ended or the budget is spent. Returns the work done."""
        work = 0
        while work < budget and not self.has_ended:
            ending, self._depth = explore(
                self._corners, self._levels, self._depth, self._is_fresh, self.ceiling / self._money, budget - work
            )
            work += int(self._levels.work[0])
            self._is_fresh, self.is_exhausted = False, ending == EXHAUSTED
            if ending == FULL:
                self._make_room()
            elif ending == UNMIXED:
                work += PLANNING
                if not self._take_plan():
                    # Errors may have gathered in the inverse, so a new one is tried first.
                    self._retries += 1
                    self._is_fresh, self.is_stuck = True, self._retries > MOST_RETRIES
        return work

    def _take_plan(self) -> bool:
        """The cheapest loads on the pieces of the keys. False if they do not lower the ceiling."""
        (network, by_source, fills, _), corners = self._sides, self._corners
        is_key = np.zeros(len(corners.site), bool)
        is_key[self._levels.bases.key[self._depth][fills.need > 0]] = True
        pieces = corners.piece[np.repeat(is_key, np.diff(corners.start))]
        site, row = np.divmod(np.searchsorted(fills.start, pieces, "right") - 1, fills.width)
        source, destination = (site, row) if by_source else (row, site)
        is_lane = destination < len(network.demand)
        spans = (source * len(network.demand) + destination, fills.low[pieces], fills.high[pieces], fills.rate[pieces])
        flow = linear_plan(network, Spans(*(column[is_lane] for column in spans)))[1]
        if is_better := (ceiling := ceiling_under(network.cost(flow), self._least_saving)) < self.ceiling:
            self.plan, self.ceiling = flow, ceiling
        return is_better

    def _make_room(self) -> None:
        levels = self._levels
        if self._depth + 2 <= len(levels.marks):
            self._levels = levels._replace(pool=_doubled(levels.pool))
        elif 2 * max(levels.bases.inverse.size, levels.bases.key.size, len(levels.pool) // 4) > MOST_CELLS:
            self.is_stuck = True
        else:
            bases = Basis._make([*map(_doubled, levels.bases[:-1]), levels.bases.left])
            self._levels = Levels._make([bases, *map(_doubled, levels[1:4]), *levels[4:]])


def _doubled(array: np.ndarray) -> np.ndarray:
    return np.concatenate([array, np.zeros_like(array)])


def _power_of_two(size: float) -> float:
    return 2.0 ** math.frexp(size)[1]
