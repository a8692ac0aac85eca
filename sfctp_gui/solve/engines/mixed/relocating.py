"""Simulated annealing over which sites are open, where each choice leaves minimum-cost flows.

A move closes a site or two, and opens those that would earn the most at the prices that follow. Sites may be overfull
meanwhile, at a penalty that follows how often they are.
"""

import time

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.site_flows import Routing, SiteFlows
from sfctp_gui.solve.network.arrays import Flags, Ints, changed_at
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.search.driver import Search


class Relocator:
    """Making one offers a first plan."""

    def __init__(self, search: Search[MixedNetwork], optional: Ints) -> None:
        network, self._chance = search.network, np.random.default_rng(6)
        self._search, self._flows = search, SiteFlows(network)
        self.is_exact, self._is_optional = self._flows.is_exact, np.isin(np.arange(network.counts[3]), optional)
        self._current = self._best = self._thinned(self._flows.first())
        self._offered = np.inf
        self._offer_the_best()
        is_open, cost = self._best.is_open & self._is_optional, self._flows.price(self._best)
        fixed = max(float(network.sites.opening @ is_open), tuning.LEAST_SITE_SHARE * abs(cost), 1e-9)
        self._usual, load = fixed / max(is_open.sum(), 1), self._flows.sent(self._best)[is_open].sum()
        self._first_penalties = self._penalties = np.full(2, tuning.FIRST_EXCESS_PENALTY * fixed / max(load, 1))
        # What closing each site added to the cost when that was last tried.
        self._losses = np.zeros(len(is_open))
        self._spent, self._length = 0.0, tuning.FIRST_COOLING

    def _thinned(self, routing: Routing) -> Routing:
        """Close the sites that ship the least for their cost, ever fewer at a time."""
        flows, opening, is_untried = self._flows, self._search.network.sites.opening, self._is_optional.copy()
        count = 1 + int(tuning.FIRST_CLOSED_SHARE * is_untried.sum())
        while is_untried.any() and not self._search.over:
            worth = flows.sent(routing) / (opening + 1e-3 * opening.max() + 1e-9)
            sites = np.flatnonzero(is_untried)[np.argsort(worth[is_untried])[:count]]
            thinner = flows.routed(routing.basis, changed_at(routing.is_open, sites, False))
            is_untried[sites] = thinner.cost > routing.cost and count > 1
            routing, count = (thinner, count) if thinner.cost <= routing.cost else (routing, max(count // 2, 1))
        return routing

    def _offer_the_best(self) -> None:
        if self._best.is_sound and self._best.cost < min(self._offered, self._search.cost):
            self._offered = self._best.cost
            self._search.offer(self._flows.flow(self._best))

    def raise_the_bound(self) -> None:
        """While that gains. It may run beside `improve`, but only if this `is_exact`."""
        search = self._search
        for bound in self._flows.bounds(min(search.cost, self._best.cost)):
            is_gaining = bound > search.bound + tuning.ASCENT_GAIN * abs(bound)
            search.raise_bound(bound)
            if search.over or not is_gaining:
                return

    def improve(self) -> None:
        """A few moves. Each cooling starts from the best choice, and is longer than the last while time allows."""
        began, heat = time.monotonic(), tuning.SITE_HEAT
        if self._spent >= self._length:
            self._current, self._penalties = self._best, self._first_penalties
            self._spent, self._length = 0.0, self._length * tuning.LONGER_COOLING
            left = self._search.seconds_left
            self._length = left if left < 2 * self._length else self._length
        temperature = self._usual * heat[0] * (heat[1] / heat[0]) ** (self._spent / max(self._length, 1e-9))
        penalties = self._penalties * np.where(self._current.excess, tuning.WITH_EXCESS, tuning.WITHOUT_EXCESS)
        self._penalties = penalties.clip(self._first_penalties / 100, self._flows.prohibitive)
        self._current = self._routed(self._current, self._current.is_open)
        for _ in range(tuning.MOVES_A_PENALTY):
            if not self._search.over:
                self._move(temperature)
        self._offer_the_best()
        self._spent += time.monotonic() - began

    def _routed(self, start: Routing, is_open: Flags) -> Routing:
        routing = self._flows.routed(start.basis, is_open, self._penalties)
        if routing.is_sound and (routing.cost < self._best.cost or not self._best.is_sound):
            self._best = routing
        return routing

    def _move(self, temperature: float) -> None:
        before, chance = self._current, self._chance
        allowed, sites = (
            before.cost + temperature * chance.exponential(),
            np.flatnonzero(before.is_open & self._is_optional),
        )
        odds = np.log(self._losses[sites].clip(0) + temperature) - chance.gumbel(size=len(sites))
        closed = sites[np.argsort(odds)[: chance.choice(3, p=tuning.SITES_CLOSED)]]
        after = self._routed(before, changed_at(before.is_open, closed, False)) if len(closed) else before
        for still_to_open in range(len(closed), -1, -1):
            fuller = self._with_another(after, ~before.is_open & ~after.is_open, allowed, still_to_open)
            if fuller is after:
                break
            after = fuller
        if len(closed) == 1:
            self._losses[closed] = after.cost - before.cost
        if after.cost < allowed:
            self._losses[after.is_open & ~before.is_open], self._current = before.cost - after.cost, after

    def _with_another(self, routing: Routing, is_asked: Flags, allowed: float, still_to_open: int) -> Routing:
        """The same routing if none of the likeliest sites lowers its cost."""
        most, likely = self._flows.savings(routing, is_asked, self._penalties)
        is_hopeful = most > (0 if still_to_open > 1 else max(routing.cost - allowed, 0))
        sites = np.flatnonzero(is_hopeful & ((likely > 0) | (still_to_open > 0)))
        odds = likely[sites] + tuning.SAVINGS_NOISE * self._usual * self._chance.gumbel(size=len(sites))
        best = routing
        for site in sites[np.argsort(-odds)[: 1 if still_to_open > 1 else tuning.OPENINGS_TRIED]]:
            best = min(best, self._routed(routing, changed_at(routing.is_open, site, True)), key=lambda each: each.cost)
            if best is not routing and best.cost < allowed:
                break
        return best
