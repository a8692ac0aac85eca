"""Branch and price, best bound first. Unless its leaves are in whole steps, it seldom closes a gap altogether."""

import heapq
import math
import time
from itertools import count
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.diving import Dive
from sfctp_gui.solve.engines.mixed.generation import Duals, Generator, Relaxed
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


class Node(NamedTuple):
    """It has its parent's `bound`, and the `duals` that gave it. Among equal bounds, the latest comes first."""

    bound: float
    order: int
    decisions: tuple[Decision, ...]
    step: Step | None
    duals: Duals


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
        self._open = [Node(bound, 0, (), None, generator.duals)]
        # The least bound of the nodes that have been set aside.
        self._floor, self.nodes, self._chance = math.inf, 0, np.random.default_rng(2)

    @property
    def is_exhausted(self) -> bool:
        """Whether no node is left open."""
        return not self._open

    @property
    def is_stuck(self) -> bool:
        """Whether no open node could raise the bound, which one that was set aside holds down."""
        return not self._open or self._floor <= self._open[0].bound

    def grow(self, nodes: int) -> None:
        """Visit so many nodes, and raise the search's bound after each."""
        search = self._search
        for _ in range(nodes):
            if search.over or not self._open:
                return
            self._visit(heapq.heappop(self._open))
            search.raise_bound(min(self._floor, self._open[0].bound if self._open else math.inf))

    def _visit(self, node: Node) -> None:
        generator, search, totals, cost = self._generator, self._search, None, math.inf
        restriction, self.nodes = generator.root.after(node.decisions), self.nodes + 1
        if node.bound <= search.cutoff:
            own, cost, totals = self._relax(node, restriction)
            node, self.totals = node._replace(bound=max(node.bound, own)), totals or self.totals
            if self._manner.learns and node.step and min(cost, max(own, search.cost)) < math.inf:
                self._gains.note(node.step, min(cost, search.cost))
        if totals is None or node.bound > search.cutoff:
            self._floor = min(self._floor, node.bound)
            return
        places = restriction.undecided(totals, generator.master.variables.optional)
        if not len(places):
            self._end_at(node, restriction, totals)
            return
        down, up, weight = restriction.branching(self._gains.best(restriction, places, totals), totals)
        for side, decision in enumerate((down, up)):
            self._add_child(node, decision, Step(decision.place, side, 1 - weight if side else weight, cost))
        has_time = self._dive_seconds < self._manner.dive_share * (time.monotonic() - self._began)
        if (self.nodes % self._manner.nodes_a_dive == 1 and has_time) or search.incumbent is None:
            self._dive(restriction, totals)

    def _relax(self, node: Node, restriction: Restriction) -> Relaxed:
        return self._generator.relax(restriction, self._manner.node)

    def _add_child(self, parent: Node, decision: Decision, step: Step | None) -> None:
        decisions = (*parent.decisions, decision)
        heapq.heappush(self._open, Node(parent.bound, -next(self._order), decisions, step, self._generator.duals))

    def _end_at(self, node: Node, restriction: Restriction, totals: Totals) -> None:
        """A node whose shipments are whole."""
        self._floor = min(self._floor, node.bound)
        self._dive(restriction, totals)

    def _dive(self, restriction: Restriction, totals: Totals) -> None:
        began = time.monotonic()
        offer_dive(self._generator, restriction, totals, self._chance)
        self._dive_seconds += time.monotonic() - began


def offer_dive(
    generator: Generator, restriction: Restriction, totals: Totals, chance: np.random.Generator | None = None
) -> None:
    """Dive from this mixture, and offer its plan in whole steps if that may be better."""
    search, totals = generator.search, Dive(generator, restriction, totals, chance).to_the_end()
    if search.network.price(totals) < search.cost and (flow := in_whole_steps(search, totals)) is not None:
        search.offer(flow)
