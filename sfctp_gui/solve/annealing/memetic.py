"""A memetic search (Moscato, 1989): keep a population of plans, and anneal one towards another to make the next.

A single walk freezes once a few groups of sites happen to balance, as breaking one up costs a whole charge. Different
walks find different groups, and a child can take those of both its parents. It competes with the plan most like it,
which is known as crowding.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.annealing import tuning
from sfctp_gui.solve.annealing.annealer import Annealer, lane_weights, typical_charge
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.search.improver import Improver


class MemeticSearch(Improver):
    """`reduced_costs` are by lane."""

    flow: Ints

    def __init__(self, view: Bipartite, flow: Ints, reduced_costs: Floats, seed: int) -> None:
        self._view, self._reduced_costs, self._random = view, reduced_costs, np.random.default_rng(seed)
        self._sites = sum(view.shape)
        super().__init__(flow, view.network.cost(flow))

    def _search(self) -> Iterator[int]:
        for size in itertools.chain(tuning.POPULATIONS, itertools.repeat(tuning.POPULATIONS[-1])):
            yield from self._evolve(size)

    def _evolve(self, size: int) -> Iterator[int]:
        """Of the last population, only the best is kept."""
        view = self._view
        weights = lane_weights(view, self._reduced_costs, tuning.CHILD_BREADTH)
        annealer, charge = Annealer(view, self.flow, weights, 0), typical_charge(view, self.flow)
        plans, costs = np.tile(annealer.best_loads, (size, 1)), np.full(size, annealer.best_cost)
        founding = lane_weights(view, self._reduced_costs, tuning.FOUNDER_BREADTH)[annealer.lanes]
        for place in range(size - 1):
            annealer.restart(plans[-1], np.maximum(founding, tuning.USED_WEIGHT * (plans[-1] > 0)), self._seed())
            yield from self._found(annealer, charge)
            plans[place], costs[place] = annealer.best_loads, annealer.best_cost
            self._keep_if_best(annealer)
        strangers = tuning.STRANGER_WEIGHT * weights[annealer.lanes]
        for kinship in np.linspace(tuning.KINSHIP * self._sites, 0, tuning.CHILDREN_EACH * size) + tuning.FEW_LANES:
            first, second = plans[self._random.choice(size, 2, replace=False)]
            annealer.restart(first, np.maximum(strangers, (first | second) > 0), self._seed())
            yield from self._cross(annealer, second, charge)
            distances = np.count_nonzero((plans > 0) != (annealer.best_loads > 0), axis=1)
            rival = distances.argmin() if distances.min() <= kinship else costs.argmax()
            if annealer.best_cost < costs[rival]:
                plans[rival], costs[rival] = annealer.best_loads, annealer.best_cost
                self._keep_if_best(annealer)
            yield tuning.WORK_A_CHILD + tuning.WORK_A_LANE * len(annealer.lanes)

    def _found(self, annealer: Annealer, charge: float) -> Iterator[int]:
        effort = tuning.FOUNDER_EFFORT * self._sites
        yield from annealer.cool(tuning.MELTING * charge, tuning.MELTED * charge, effort // 8, 2)
        annealer.forget_best()
        yield from annealer.cool(tuning.MELTED * charge, tuning.COLD * charge, effort)

    def _cross(self, annealer: Annealer, other: Ints, charge: float) -> Iterator[int]:
        effort = tuning.CHILD_EFFORT * self._sites
        annealer.discount(other, self._random.uniform(0, tuning.MOST_DISCOUNT) * charge)
        yield from annealer.cool(tuning.HOT * charge, tuning.WARM * charge, effort // 3, 2)
        annealer.discount(other, 0)
        yield from annealer.cool(tuning.WARM * charge, tuning.COLD * charge, 2 * effort // 3, 4)

    def _keep_if_best(self, annealer: Annealer) -> None:
        if annealer.best_cost < self.cost - 1e-12 * abs(annealer.best_cost):
            flow = annealer.best_flow()
            if (cost := self._view.network.cost(flow)) <= self.cost:
                self.flow, self.cost = flow, cost

    def _seed(self) -> int:
        return int(self._random.integers(1 << 30))
