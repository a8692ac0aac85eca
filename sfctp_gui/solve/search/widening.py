"""How far above the root's bound each pass of a tree looks.

A low ceiling rules out nearly everything, so its pass is quick; one that ends without a plan proves it as a bound.
"""

import math

# In an improver's units of work. A pass that takes less says little of how the work grows.
SLIGHT = 3_000_000


class Widening:
    """The work grows about exponentially with the reach. Each pass aims at `growth` times that of the last.

    No step is more than `boldness` times the reach so far, unless the work has been slight.
    """

    def __init__(self, root: float, reach: float, growth: float, boldness: float) -> None:
        self._root, self._reach, self.growth, self._boldness = root, reach, growth, boldness
        self._last_reach, self._last_work = 0.0, 0

    def next_ceiling(self, highest: float) -> float:
        """A pass that would end just short of the highest may as well go all the way."""
        is_near = self._root + self._reach + (self._reach - self._last_reach) / 2 >= highest
        return highest if is_near else self._root + self._reach

    def record(self, ceiling: float, work: int, least_step: float) -> None:
        reach = ceiling - self._root
        slope = math.log(max(work / self._last_work, 1.01)) if self._last_work else 0
        step = math.log(self.growth) * (reach - self._last_reach) / slope if slope else reach
        step = min(step, reach * (max(self._boldness, 0.6) if work < SLIGHT else self._boldness))
        # A smaller step could be lost in rounding.
        step = max(step, least_step, 1e-13 * abs(self._root))
        self._last_reach, self._last_work, self._reach = reach, work, reach + step

    def retreat(self, ceiling: float) -> None:
        """That ceiling was too high to try."""
        self._reach = (self._last_reach + ceiling - self._root) / 2
