"""Improve a plan by searching one region at a time: some neighbouring rows, and the sites that they serve."""

import math
from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.annealing.annealer import typical_charge
from sfctp_gui.solve.engines.priced.passes import Prover
from sfctp_gui.solve.engines.priced.valuation import Valuation, take_sides, value
from sfctp_gui.solve.network.arrays import Floats, Ints, part_of
from sfctp_gui.solve.search.improver import Improver
from sfctp_gui.solve.search.neighbourhoods import grown

FEWEST_ROWS, FIRST_ROWS = 2, 4
# In an improver's units of work: what a region gets at first, and what setting it up takes for each piece.
FIRST_BUDGET, WORK_A_PIECE = 10_000_000, 400
# The budget grows by this with each region that gives nothing, so that ever larger ones are tried.
BUDGET_GROWTH = 1.02


class RegionImprover(Improver):
    """Regions grow while their searches end within the budget, and shrink when they do not."""

    flow: Ints

    def __init__(self, root: Valuation, least_saving: float, seed: int) -> None:
        self._root, self._least_saving, self._random = root, least_saving, np.random.default_rng(seed)
        self._rows, self._budget = float(FIRST_ROWS), float(FIRST_BUDGET)
        super().__init__()

    def _search(self) -> Iterator[int]:
        while self.flow is None:
            yield FIRST_BUDGET
        root, network = self._root, self._root.sides.network
        likely = np.exp(-root.margins / (0.3 * typical_charge(network, self.flow)))
        while True:
            flow = self.flow
            used, pull = (each.T if root.sides.by_source else each for each in (flow > 0, likely + 3 * (flow > 0)))
            rows = self._neighbours(used, pull)
            sites = np.flatnonzero(used[rows].any(0))
            yield 10 * used.size
            if len(sites):
                yield from self._search_region(flow, rows, sites)

    def _search_region(self, flow: Ints, rows: Ints, sites: Ints) -> Iterator[int]:
        network, by_source = self._root.sides[:2]
        sources, destinations = (sites, rows) if by_source else (rows, sites)
        region, lanes = part_of(network, sources, destinations, flow), np.ix_(sources, destinations)
        prices = self._root.prices[np.append(rows, -1) if by_source else rows]
        prover = Prover(value(take_sides(region, by_source), prices), self._least_saving, self._budget)
        prover.adopt(flow[lanes], cost := region.cost(flow[lanes]))
        yield 500_000 + WORK_A_PIECE * len(region.low)
        yield from prover.passes()
        self._rows = np.clip(
            self._rows * (1.02 if prover.bound == math.inf else 0.95), FEWEST_ROWS, len(self._root.prices) + 1
        )
        self._budget = FIRST_BUDGET if prover.cost < cost else self._budget * BUDGET_GROWTH
        if prover.flow is not None and prover.cost < cost:
            flow = flow.copy()
            flow[lanes] = prover.flow
            self.adopt(flow, network.cost(flow))

    def _neighbours(self, used: np.ndarray, pull: np.ndarray) -> Ints:
        """Grow a set from one row, towards those that serve its sites or could do so cheaply."""

        def pull_of(row: int) -> Floats:
            return pull[:, used[row]].sum(1) + np.einsum("rs,s->r", used, pull[row])

        count = int(self._rows + self._random.random())
        return np.flatnonzero(grown(np.full(len(used), 1e-9), pull_of, count, self._random))
