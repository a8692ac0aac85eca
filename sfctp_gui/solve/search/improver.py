"""A search for better plans that can be paused. A unit of its work is about a nanosecond, but counted, not timed."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property, partial

from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.two_cores import together

# With a gap under this share of the cost, what the bound has found is a good guide to better plans.
NEAR = 0.03


class Improver(ABC):
    """Keeps its own best loads, which may still fall in gaps. Between rounds, `adopt` may replace them."""

    def __init__(self, flow: Ints | None = None, cost: float = math.inf) -> None:
        self.flow, self.cost = flow, cost

    @cached_property
    def _steps(self) -> Iterator[int]:
        """It refers back to the improver, whose arrays then wait for the garbage collector. So it is made late."""
        return self._search()

    def adopt(self, flow: Ints | None, cost: float) -> None:
        """Go on from this plan, if it beats its own."""
        if cost < self.cost:
            self.flow, self.cost = flow, cost

    def work(self, budget: int, search: Search | None = None) -> int:
        """Returns the work done, which may be more. It is less only if the search is over."""
        done = 0
        while done < budget and not (search and search.over):
            done += next(self._steps)
        return done

    def offer_to(self, search: Search) -> None:
        """Hand over its plan, if that beats the incumbent."""
        if self.flow is not None and self.cost < search.cost:
            search.offer(self.flow)

    @abstractmethod
    def _search(self) -> Iterator[int]:
        """Never ends. Yields the work done since it last yielded."""


def improve_for_a_round(search: Search, improvers: Sequence[Improver], budget: int) -> int:
    """One improver, or one on each core. Returns the work of the one that did most."""
    for improver in improvers:
        improver.adopt(search.incumbent, search.cost)
    tasks = [partial(improver.work, budget) for improver in improvers]
    work = max(together(*tasks)) if tasks[1:] else tasks[0]()
    for improver in improvers:
        improver.offer_to(search)
    return work


def cutoff_under(cost: float, least_saving: float) -> float:
    """The most that a plan can cost which is better than one of this cost, with room for rounding error."""
    return cost - 0.999 * least_saving + 1e-14 * abs(cost)
