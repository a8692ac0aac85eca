"""A population of annealed plans. A child is cooled from the mean of two, and so keeps most of what they share."""

import threading

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.annealer import Annealer
from sfctp_gui.solve.engines.mixed.cooling import cooled, moves_of_a_round
from sfctp_gui.solve.linear.mixed_flows import whole_flows
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.search.driver import Search


class Population:
    """Both cores may breed at once. The founders are cooled from the `mixture`, which is flows by arc."""

    def __init__(self, search: Search[MixedNetwork], mixture: Floats | Ints) -> None:
        self._search, self._mixture, self._chance = search, mixture, np.random.default_rng(7)
        # Each plan's flows, by its cost.
        self._plans: dict[float, Floats | Ints] = {}
        self._lock, self._size, self._barren = threading.Lock(), tuning.FOUNDERS, 0

    @property
    def has_converged(self) -> bool:
        """Whether children have ever stopped getting in."""
        return self._size > tuning.FOUNDERS

    def breed(self) -> None:
        """One more plan. Where children no longer get in, more founders do."""
        search, network = self._search, self._search.network
        with self._lock:
            plans, seed = list(self._plans.values()), int(self._chance.integers(1 << 62))
            start, heat = self._mixture, tuning.FOUNDER
            if len(plans) >= self._size:
                one, other = self._chance.choice(len(plans), 2, replace=False)
                start, heat = (plans[one] + plans[other]) / 2, tuning.CHILD
        is_open = np.ones(len(network.lanes.cap), bool)
        if (whole := whole_flows(network, start, is_open, search.seconds_left)) is None:
            search.stop.wait(0.05)
            return
        is_known = network.loads_of(np.any([0 * whole, *plans], axis=0)) > 0
        moves = moves_of_a_round(network, heat)
        if (flow := cooled(search, Annealer(network, whole, is_open, seed, is_known), heat, moves)) is not None:
            search.offer(flow)
            self._admit(network.cost(flow), network.totals(flow).flows)

    def _admit(self, cost: float, flows: Floats | Ints) -> None:
        with self._lock:
            before = set(self._plans)
            self._plans = dict(sorted((self._plans | {cost: flows}).items(), key=lambda each: each[0])[: self._size])
            self._barren = self._barren + 1 if before == set(self._plans) else 0
            if self._barren > self._size:
                self._size, self._barren = self._size + tuning.FOUNDERS // 2, 0
