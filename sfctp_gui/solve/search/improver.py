"""A search for better plans that can be paused. A unit of its work is about a nanosecond, but counted, not timed."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import partial

from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.two_cores import together


class Improver(ABC):
    """Keeps its own best loads, which may still fall in gaps. Between rounds, `adopt` may replace them."""

    def __init__(self, flow: Ints | None = None, cost: float = math.inf) -> None:
        self.flow, self.cost = flow, cost
        self._steps = self._search()

    def adopt(self, flow: Ints | None, cost: float) -> None:
        if cost < self.cost:
            self.flow, self.cost = flow, cost

    def work(self, budget: int) -> None:
        while budget > 0:
            budget -= next(self._steps)

    def offer_to(self, search: Search) -> None:
        if self.flow is not None and self.cost < search.cost:
            search.offer(self.flow)

    @abstractmethod
    def _search(self) -> Iterator[int]:
        """Never ends. Yields the work done since it last yielded."""


def improve_for_a_round(search: Search, improvers: Sequence[Improver], budget: int) -> None:
    """Two improvers, one on each core."""
    for improver in improvers:
        improver.adopt(search.flow, search.cost)
    together(*(partial(improver.work, budget) for improver in improvers))
    for improver in improvers:
        improver.offer_to(search)
