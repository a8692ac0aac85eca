"""Local search over which sites are open, by add, drop and swap moves (Kuehn and Hamburger, 1963).

A choice of sites is judged by its mixture, which is quick to find once no site is left to decide.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.cutting import Cutting
from sfctp_gui.solve.engines.mixed.diving import Dive
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.engines.mixed.narrowing import Narrowed
from sfctp_gui.solve.engines.mixed.restriction import WHOLE, Restriction
from sfctp_gui.solve.engines.mixed.tree import offer_dive
from sfctp_gui.solve.network.arrays import Floats, Ints, changed_at, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import Totals
from sfctp_gui.solve.search.driver import Search

CLOSED, OPEN, FREE = 0, 1, -1


def offer_plan_on(generator: Generator, restriction: Restriction, totals: Totals) -> None:
    """The restriction has decided all sites. A dive is far quicker without the lanes of those that are closed."""
    optional, (tail, head, _) = generator.master.variables.optional, generator.search.network.lanes
    if len(restriction.undecided(totals, optional)):
        is_open = totals.sites[optional] > WHOLE
        closed = optional[~is_open]
        # Goods may still go to a closed site that needs them itself.
        nodes = generator.search.network.nodes
        unneeded = np.setdiff1d(closed, nodes.site[nodes.demand > 0])
        generator = Generator(Narrowed(generator.search, ~np.isin(tail, closed) & ~np.isin(head, unneeded)))
        restriction = generator.root.with_sites(optional, is_open)
        if (tightened := Cutting(generator).tightened(restriction).totals) is None:
            return
        totals = tightened
    offer_dive(generator, restriction, totals)


class Choice(NamedTuple):
    """The `states` of the optional sites, and their mixture if there is one."""

    states: Ints
    cost: float = math.inf
    totals: Totals | None = None

    def beats(self, other: "Choice") -> bool:
        """By more than rounding error."""
        return self.cost < other.cost - 1e-9 * abs(self.cost)


class Siting:
    """Tries the likeliest moves first, and remembers what each one cost."""

    def __init__(self, search: Search[MixedNetwork], optional: Ints, shares: Floats) -> None:
        """`shares` say how far the bound's mixture has each of the `optional` sites open."""
        self._search, self._optional, self._shares = search, optional, shares
        self._chance = np.random.default_rng(3)
        self._current = self._best = Choice(np.zeros(len(optional), np.int64))
        # What each site's move added to the cost when it was last tried.
        self._losses, self._is_untried = -1e-9 * shares, shares > 0
        self._known_cost = math.inf

    @cached_property
    def _cutting(self) -> Cutting:
        """With a master of its own, as the bound's is at work on the other core."""
        return Cutting(Generator(self._search))

    def improve(self) -> None:
        """Try one site's move. Where none is left, start again near the best choice."""
        search, flow = self._search, self._search.incumbent
        if flow is not None and search.cost < self._known_cost:
            self._known_cost = search.cost
            self._consider(self._judged(search.network.totals(flow).sites[self._optional].astype(np.int64)))
        if self._is_untried.any():
            site = int(np.argmin(np.where(self._is_untried, self._losses, np.inf)))
            self._is_untried[site], moved = False, self._moved(site)
            self._losses[site] = moved.cost - self._current.cost if moved.totals else np.finfo(float).max
            self._consider(moved)
        else:
            self._consider(self._shaken(), is_forced=True)
            patience = np.sort(self._losses)[: tuning.MOVES_AFTER_A_SHAKE][-1]
            self._is_untried = (self._losses <= patience) | (self._current.states == OPEN)
            self._is_untried |= self._chance.random(len(self._shares)) < tuning.OTHER_MOVES

    def _consider(self, choice: Choice, is_forced: bool = False) -> None:
        """A site that has not been open has no cuts yet, and looks better than it is."""
        if choice.totals and (is_forced or choice.beats(self._current)):
            restriction = self._restriction(choice.states)
            choice = Choice(choice.states, *self._cutting.tightened(restriction)[1:])
            if choice.totals and (is_forced or choice.beats(self._current)):
                self._current = choice
                if choice.beats(self._best):
                    self._best = choice
                    offer_plan_on(self._cutting.generator, restriction, choice.totals)

    def _moved(self, site: int) -> Choice:
        """The best of closing it, or of opening it alone or in place of a site that it takes loads from."""
        states, _, before = self._current
        alone = self._judged(changed_at(states, site, 1 - states[site]))
        if states[site] == OPEN or before is None:
            return alone
        # A limit may allow no further site.
        after = alone.totals or self._judged(np.where(states == OPEN, FREE, alone.states)).totals
        if after is None:
            return alone
        opened, sent = np.flatnonzero(states == OPEN), self._sent(before)
        rivals = opened[np.argsort((self._sent(after) / sent.clip(1))[opened])[: tuning.RIVALS_TRIED]]
        swaps = (self._judged(changed_at(alone.states, rival, CLOSED)) for rival in rivals.tolist())
        return min([alone, *swaps], key=lambda each: each.cost)

    def _shaken(self) -> Choice:
        """With a few of the best choice's sites closed, and others open in their place."""
        states, luck = self._best.states.copy(), self._chance.exponential(size=len(self._shares))
        opened, closed = np.flatnonzero(states == OPEN), np.flatnonzero(states == CLOSED)
        states[closed[np.argsort((luck / (self._shares + 0.1))[closed])[: tuning.SITES_FREED]]] = FREE
        shaken = opened[np.argsort(luck[opened])[: tuning.SITES_SHAKEN]]
        states[shaken], states[shaken[:1]] = FREE, CLOSED
        if (totals := self._judged(states).totals) is None:
            return Choice(states)
        _, totals = Dive(self._cutting.generator, self._restriction(states), totals).through_the_sites()
        return self._judged((totals.sites[self._optional] > WHOLE).astype(np.int64))

    def _judged(self, states: Ints) -> Choice:
        return Choice(states, *self._cutting.generator.relax(self._restriction(states), tuning.SITING)[1:])

    def _restriction(self, states: Ints) -> Restriction:
        return self._cutting.generator.root.with_sites(self._optional[states != FREE], states[states != FREE] == OPEN)

    def _sent(self, totals: Totals) -> Floats:
        network = self._search.network
        return sums(network.lanes.tail[network.lane_of], totals.loads, len(totals.sites))[self._optional]
