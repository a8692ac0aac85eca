"""One solver's answer, kept apart from the search until it is believed."""

import math
import time

from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.search.driver import Search


class Opinion(Search):
    """A search from the plan `start` that passes its plans on to `main`, and its bounds too if they are believed.

    It takes no plan from `main`, so where it ends does not hang on a race with whatever else works there.
    With a `slack`, it ignores savings of that much, and its bounds hold only to within it.
    """

    def __init__(self, main: Search, start: Ints | None, *, believed: bool, slack: float = 0.0) -> None:
        super().__init__(main.network, main.seconds_left, 100 * main.gap, main.offset, main.stop)
        self.main, self._believed = main, believed
        self._grain, self.slack = max(main.grain, slack), slack
        self.wanted_until = math.inf
        # The least that a better plan can cost among those that have been cut off from the solver's model.
        self.cut_off_floor = math.inf
        if start is not None:
            super().offer(start)

    @property
    def over(self) -> bool:
        return super().over or self.main.over or time.monotonic() > self.wanted_until

    @property
    def grain(self) -> float:
        return self._grain

    @property
    def is_awaited(self) -> bool:
        """Whether the solver holds a plan that is worth waiting for."""
        return self.main.is_owed_a_plan and self.wanted_until == math.inf

    @property
    def is_refuted(self) -> bool:
        """Whether a checked plan costs less than its bound allows."""
        cost = self.main.cost
        return cost < math.inf and cost < self.bound - 0.99 * self.grain - 1e-14 * abs(cost)

    def offer(self, flow: Ints, *, win_ties: bool = False) -> bool:
        """The main search gets every plan, since it checks them."""
        self.main.offer(flow)
        return super().offer(flow, win_ties=win_ties)

    def raise_bound(self, bound: float) -> None:
        """The main search gets it only if this solver is believed."""
        super().raise_bound(min(bound, self.cut_off_floor))
        if self._believed:
            self.main.raise_bound(self.bound - self.slack)

    def conclude(self) -> bool:
        """Whether costs are too large for a proof is for `main` to say."""
        self.proven = self.bound > self.cutoff or self.bound >= self.cost
        return self.over


class SolverError(Exception):
    """A solver could not start, or ended without an answer. The text is for the planner."""
