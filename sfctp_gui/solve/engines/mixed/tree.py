"""Branch and price, best bound first. Its leaves need not be in whole steps, so it seldom closes a gap altogether."""

import heapq
import math
import time
from itertools import count
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.diving import Dive
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.engines.mixed.restriction import Decision, Restriction
from sfctp_gui.solve.engines.mixed.rounding import in_whole_steps
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.mixed.rows import Totals


class Step(NamedTuple):
    """To a branch: its place and side, by what share of a shipment it moves the mixture, and what that cost."""

    place: int
    side: int
    share: float
    cost: float


class PseudoCosts:
    """What each side of each place has added to the cost, for a whole shipment (Bénichou and others, 1971)."""

    def __init__(self, places: int) -> None:
        self._sums, self._shares = np.zeros((2, 2, places))

    def note(self, step: Step, cost: float) -> None:
        """Learn from a branch whose mixture came to this cost."""
        self._sums[step.side, step.place] += max(cost - step.cost, 0)
        self._shares[step.side, step.place] += step.share

    def best(self, restriction: Restriction, places: Ints, totals: Totals) -> int:
        """The place to branch on. The stakes stand in where little is known."""
        stakes = restriction.stakes(places, totals)
        if not self._shares.any():
            return int(places[stakes.argmax()])
        weights = np.array([restriction.branching(place, totals).weight for place in places.tolist()])
        usual = (self._sums.sum(axis=1) + 1e-9) / (self._shares.sum(axis=1) + 1e-9)
        shares = np.array([weights, 1 - weights]).clip(1e-6)
        guess = usual[:, None] * shares * (stakes + 1e-12) / (stakes.mean() + 1e-12)
        known = self._shares[:, places]
        gains = (self._sums[:, places] * shares + guess * tuning.GUESS_WEIGHT) / (known + tuning.GUESS_WEIGHT)
        return int(places[gains.prod(axis=0).argmax()])


class Tree:
    """The open nodes, which all share one generator. `bound` is the root's."""

    def __init__(self, generator: Generator, bound: float, manner: tuning.Manner = tuning.ALONE) -> None:
        self._manner, self._began, self._dive_seconds = manner, time.monotonic(), 0.0
        self._gains = PseudoCosts(len(generator.root.table))
        # The last node's mixture.
        self.totals: Totals | None = None
        self._generator, self._search, self._order = generator, generator.search, count()
        self._open: list[tuple[float, int, tuple[Decision, ...], Step | None]] = [(bound, 0, (), None)]
        # The least bound of the nodes that have been set aside.
        self._floor, self.nodes, self._chance = math.inf, 0, np.random.default_rng(2)

    @property
    def is_exhausted(self) -> bool:
        """Whether no node is left open."""
        return not self._open

    @property
    def is_stuck(self) -> bool:
        """Whether no open node could raise the bound, which one that was set aside holds down."""
        return not self._open or self._floor <= self._open[0][0]

    def grow(self, nodes: int) -> None:
        """Visit so many nodes, and raise the search's bound after each."""
        search = self._search
        for _ in range(nodes):
            if search.over or not self._open:
                return
            bound, _, decisions, step = heapq.heappop(self._open)
            self._visit(bound, decisions, step)
            search.raise_bound(min(self._floor, self._open[0][0] if self._open else math.inf))

    def _visit(self, bound: float, decisions: tuple[Decision, ...], step: Step | None) -> None:
        generator, search, totals, cost = self._generator, self._search, None, math.inf
        restriction, self.nodes = generator.root.after(decisions), self.nodes + 1
        if bound <= search.cutoff:
            own, cost, totals = generator.relax(restriction, self._manner.node)
            bound, self.totals = max(bound, own), totals or self.totals
            if self._manner.learns and step and min(cost, max(own, search.cost)) < math.inf:
                self._gains.note(step, min(cost, search.cost))
        if totals is None or bound > search.cutoff:
            self._floor = min(self._floor, bound)
            return
        places = restriction.undecided(totals, generator.master.variables.optional)
        if len(places):
            down, up, weight = restriction.branching(self._gains.best(restriction, places, totals), totals)
            for side, decision in enumerate((down, up)):
                step = Step(decision.place, side, 1 - weight if side else weight, cost)
                heapq.heappush(self._open, (bound, -next(self._order), (*decisions, decision), step))
        else:
            self._floor = min(self._floor, bound)
        now = time.monotonic()
        is_due = self.nodes % self._manner.nodes_a_dive == 1 and self._dive_seconds < self._manner.dive_share * (
            now - self._began
        )
        if not len(places) or is_due or search.incumbent is None:
            offer_dive(generator, restriction, totals, self._chance)
            self._dive_seconds += time.monotonic() - now


def offer_dive(
    generator: Generator, restriction: Restriction, totals: Totals, chance: np.random.Generator | None = None
) -> None:
    """Dive from this mixture, and offer its plan in whole steps if that may be better."""
    search, totals = generator.search, Dive(generator, restriction, totals, chance).to_the_end()
    if search.network.price(totals) < search.cost and (flow := in_whole_steps(search, totals)) is not None:
        search.offer(flow)
