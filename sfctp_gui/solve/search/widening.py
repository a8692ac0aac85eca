"""Iterative deepening on the cost (Korf, Artificial Intelligence 27, 1985): passes of a tree under a rising cutoff.

Reduced-cost fixing rules out nearly everything under a low cutoff, so its pass is quick; one that ends without a plan
proves it as a bound.
"""

import math
from collections.abc import Callable, Generator
from typing import NamedTuple

# In an improver's units of work. A pass that takes less says little of how the work grows, and may be followed by a
# step of this share of the reach.
SLIGHT_WORK, STEP_AFTER_SLIGHT_WORK = 3_000_000, 0.6
# What a pass returns if its cutoff was too high to try.
TOO_HIGH = -math.inf
# It yields its work, and returns the cutoff under which it has left nothing, or None if it gives up.
Pass = Generator[int, None, float | None]


class Pace(NamedTuple):
    """Each pass aims at `growth` times the work of the last; at `late_growth` once all have taken `late` work.

    No step is longer than `longest_step` times the reach so far.
    """

    growth: float
    longest_step: float
    late: float = math.inf
    late_growth: float = 1.0


class Widening:
    """The **reach** is how far the cutoff lies above the root's bound. The work grows about exponentially with it."""

    def __init__(self, root: float, reach: float, least_step: float, pace: Pace) -> None:
        self._root, self._reach, self._least_step, self._pace = root, reach, least_step, pace
        self._last_reach, self._last_work, self._spent = 0.0, 0, 0

    def passes(self, highest: Callable[[], float], search_under: Callable[[float], Pass]) -> Generator[int, None, bool]:
        """Yields the passes' work. Returns whether they got to the `highest` cutoff, which may fall meanwhile."""
        reached = -math.inf
        while reached < highest():
            cutoff, before = self._next_cutoff(highest()), self._spent
            ending = yield from self._counted(search_under(cutoff))
            if ending is None:
                return False
            if ending == TOO_HIGH:
                self._reach = (self._last_reach + cutoff - self._root) / 2
            else:
                reached = ending
                self._record(reached, self._spent - before)
        return True

    def _counted(self, steps: Pass) -> Pass:
        while True:
            try:
                work = next(steps)
            except StopIteration as end:
                return None if end.value is None else float(end.value)
            self._spent += work
            yield work

    def _next_cutoff(self, highest: float) -> float:
        """A pass that would end just short of the highest may as well go all the way."""
        is_near = self._root + self._reach + (self._reach - self._last_reach) / 2 >= highest
        return highest if is_near else self._root + self._reach

    def _record(self, cutoff: float, work: int) -> None:
        reach, (growth, longest, late, late_growth) = cutoff - self._root, self._pace
        slope = math.log(max(work / self._last_work, 1.01)) if self._last_work else 0
        growth = growth if self._spent < late else late_growth
        step = math.log(growth) * (reach - self._last_reach) / slope if slope else reach
        step = min(step, reach * (max(longest, STEP_AFTER_SLIGHT_WORK) if work < SLIGHT_WORK else longest))
        # A smaller step could be lost in rounding.
        step = max(step, self._least_step, 1e-13 * abs(self._root))
        self._last_reach, self._last_work, self._reach = reach, work, reach + step
