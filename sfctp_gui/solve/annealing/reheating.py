"""Anneal again and again from the best plan, for lengths that vary, favouring the temperatures that have done best."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.annealing.annealer import Annealer, lane_weights, typical_charge
from sfctp_gui.solve.network.arrays import Floats, Ints, Network
from sfctp_gui.solve.search.improver import Improver

# Hottest and coldest temperature, as shares of the typical charge.
RANGES = ((0.13, 0.035), (0.2, 0.11), (0.45, 0.13))
QUENCH = 0.02
# How many lanes to consider, for each site. Few make the search quick; a wider look now and then keeps it honest.
BREADTHS = (3.5, 3.5, 5.0, 3.0, 3.5, 8.0)
# Steps for each site.
FIRST_EFFORTS, USUAL_EFFORT = (5_000, 10_000, 20_000, 40_000), 100_000


def luby() -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, ...: every length gets the same time, as none is best for all problems."""
    for count in itertools.count(1):
        yield from (1 << power for power in range((count & -count).bit_length()))


class Reheater(Improver):
    """It adopts no other plan until it has made `runs_alone` runs."""

    flow: Ints

    def __init__(self, network: Network, flow: Ints, margins: Floats, seed: int, runs_alone: int = 0) -> None:
        self._network, self._margins, self._seed = network, margins, seed
        self._runs, self._runs_alone = 0, runs_alone
        self._scores = [-math.inf] * len(RANGES)
        super().__init__(flow, network.cost(flow))

    def adopt(self, flow: Ints | None, cost: float) -> None:
        if self._runs >= self._runs_alone:
            super().adopt(flow, cost)

    def _search(self) -> Iterator[int]:
        sites = sum(self._network.shape)
        efforts = itertools.chain(FIRST_EFFORTS, (USUAL_EFFORT * length for length in luby()))
        for run, effort in enumerate(efforts):
            explores = run < 2 * len(RANGES) or run % 4 == 3
            choice = (run + self._seed) % len(RANGES) if explores else int(np.argmin(self._scores))
            weights = lane_weights(self._margins, BREADTHS[run % len(BREADTHS)])
            yield from self._anneal(choice, weights, effort * sites, 1000 * run + self._seed)
            self._runs += 1

    def _anneal(self, choice: int, weights: Floats, effort: int, seed: int) -> Iterator[int]:
        annealer, charge = Annealer(self._network, self.flow, weights, seed), typical_charge(self._network, self.flow)
        hot, cold = (share * charge for share in RANGES[choice])
        for work in itertools.chain(
            annealer.cool(hot, cold, effort), annealer.cool(cold, QUENCH * charge, effort // 6)
        ):
            if annealer.best_cost < self.cost - 1e-12 * abs(annealer.best_cost):
                flow = annealer.best_flow()
                cost = self._network.cost(flow)
                if cost <= self.cost:
                    self.flow, self.cost = flow, cost
            yield work
        self._scores[choice] = annealer.cost
