"""Branch and price, best bound first. Its leaves need not be in whole steps, so it seldom closes a gap altogether."""

import heapq
import math
from itertools import count

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.diving import Dive
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.engines.mixed.restriction import Decision, Restriction
from sfctp_gui.solve.engines.mixed.rounding import in_whole_steps
from sfctp_gui.solve.network.mixed.rows import Totals


class Tree:
    def __init__(self, generator: Generator, bound: float) -> None:
        self._generator, self._search, self._order = generator, generator.search, count()
        self._open: list[tuple[float, int, tuple[Decision, ...]]] = [(bound, 0, ())]
        # The least bound of the nodes that have been set aside.
        self._floor, self._nodes, self._chance = math.inf, 0, np.random.default_rng(2)

    @property
    def is_exhausted(self) -> bool:
        return not self._open

    def grow(self, nodes: int) -> None:
        search = self._search
        for _ in range(nodes):
            if search.over or not self._open:
                return
            self._visit(*heapq.heappop(self._open)[::2])
            search.raise_bound(min(self._floor, self._open[0][0] if self._open else math.inf))

    def _visit(self, bound: float, decisions: tuple[Decision, ...]) -> None:
        generator, search, totals = self._generator, self._search, None
        restriction, self._nodes = generator.root.after(decisions), self._nodes + 1
        if bound <= search.cutoff:
            own, _, totals = generator.relax(restriction, tuning.NODE)
            bound = max(bound, own)
        if totals is None or bound > search.cutoff:
            self._floor = min(self._floor, bound)
            return
        places = restriction.undecided(totals, generator.master.variables.optional)
        if len(places):
            for decision in restriction.branching(int(places[restriction.stakes(places, totals).argmax()]), totals)[:2]:
                heapq.heappush(self._open, (bound, -next(self._order), (*decisions, decision)))
        else:
            self._floor = min(self._floor, bound)
        if not len(places) or self._nodes % tuning.NODES_A_DIVE == 1 or search.incumbent is None:
            offer_dive(generator, restriction, totals, self._chance)


def offer_dive(
    generator: Generator, restriction: Restriction, totals: Totals, chance: np.random.Generator | None = None
) -> None:
    search, totals = generator.search, Dive(generator, restriction, totals, chance).to_the_end()
    if search.network.price(totals) < search.cost and (flow := in_whole_steps(search, totals)) is not None:
        search.offer(flow)
