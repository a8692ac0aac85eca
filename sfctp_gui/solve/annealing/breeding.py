"""Keep a population of plans, and anneal one towards another to make the next.

A single walk freezes once a few groups of sites happen to balance, as breaking one up costs a whole charge. Different
walks find different groups, and a child can take those of both its parents.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.annealing.annealer import USED_WEIGHT, Annealer, lane_weights, typical_charge
from sfctp_gui.solve.network.arrays import Floats, Ints, Network
from sfctp_gui.solve.search.improver import Improver

# Each round starts afresh with more plans, and keeps only the best from before.
SIZES, CHILDREN_EACH = (6, 12, 20, 32), 50
# How many lanes to consider for each site: to make a founder, and beside its parents' lanes to make a child.
FOUNDER_BREADTH, CHILD_BREADTH, STRANGER_WEIGHT = 3.5, 6, 0.3
# Steps for each site.
FOUNDER_EFFORT, CHILD_EFFORT = 10_000, 2_000
# As shares of the typical charge.
MELTED, HOT, COLD, MOST_DISCOUNT = 0.3, 0.22, 0.08, 0.6
# Plans that differ in fewer lanes than this, for each site, compete for one place. It falls to 0 during a round.
KINSHIP = 0.4


class Breeder(Improver):
    flow: Ints

    def __init__(self, network: Network, flow: Ints, margins: Floats, seed: int) -> None:
        self._network, self._margins, self._random = network, margins, np.random.default_rng(seed)
        self._sites = sum(network.shape)
        super().__init__(flow, network.cost(flow))

    def _search(self) -> Iterator[int]:
        for size in itertools.chain(SIZES, itertools.repeat(SIZES[-1])):
            yield from self._breed(size)

    def _breed(self, size: int) -> Iterator[int]:
        weights = lane_weights(self._margins, CHILD_BREADTH)
        annealer, charge = Annealer(self._network, self.flow, weights, 0), typical_charge(self._network, self.flow)
        plans = np.tile(annealer.best_loads, (size, 1))
        costs = np.full(size, annealer.best_cost)
        founding = np.maximum(
            lane_weights(self._margins, FOUNDER_BREADTH).ravel()[annealer.lanes], USED_WEIGHT * (plans[0] > 0)
        )
        for place in range(size - 1):
            annealer.restart(plans[-1], founding, self._seed())
            yield from annealer.cool(2 * MELTED * charge, MELTED * charge, FOUNDER_EFFORT * self._sites // 8, 2)
            annealer.forget_best()
            yield from annealer.cool(MELTED * charge, COLD * charge, FOUNDER_EFFORT * self._sites)
            plans[place], costs[place] = annealer.best_loads, annealer.best_cost
            self._keep_if_best(annealer)
        strangers = STRANGER_WEIGHT * weights.ravel()[annealer.lanes]
        for kinship in np.linspace(KINSHIP * self._sites, 0, CHILDREN_EACH * size) + 4:
            first, second = plans[self._random.choice(size, 2, replace=False)]
            annealer.restart(first, np.maximum(strangers, (first | second) > 0), self._seed())
            annealer.discount(second, self._random.uniform(0, MOST_DISCOUNT) * charge)
            yield from annealer.cool(HOT * charge, 0.9 * HOT * charge, CHILD_EFFORT * self._sites // 3, 2)
            annealer.discount(second, 0)
            yield from annealer.cool(0.9 * HOT * charge, COLD * charge, 2 * CHILD_EFFORT * self._sites // 3, 4)
            distances = np.count_nonzero((plans > 0) != (annealer.best_loads > 0), axis=1)
            rival = distances.argmin() if distances.min() <= kinship else costs.argmax()
            if annealer.best_cost < costs[rival]:
                plans[rival], costs[rival] = annealer.best_loads, annealer.best_cost
                self._keep_if_best(annealer)
            yield 300_000 + 300 * len(annealer.lanes)

    def _keep_if_best(self, annealer: Annealer) -> None:
        if annealer.best_cost < self.cost - 1e-12 * abs(annealer.best_cost):
            flow = annealer.best_flow()
            if (cost := self._network.cost(flow)) <= self.cost:
                self.flow, self.cost = flow, cost

    def _seed(self) -> int:
        return int(self._random.integers(1 << 30))
