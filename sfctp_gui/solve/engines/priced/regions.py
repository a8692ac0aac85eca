"""Large neighbourhood search, one region at a time: some neighbouring rows, and the sites that they serve."""

import math
from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.annealing.annealer import typical_charge
from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.lagrangian import Lagrangian, decompose, evaluate
from sfctp_gui.solve.engines.priced.passes import Prover
from sfctp_gui.solve.network.arrays import Floats, Ints, loaded, sums
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.search.improver import Improver
from sfctp_gui.solve.search.neighbourhoods import grown


class RegionImprover(Improver):
    """Proves or improves the incumbent on one region after another. Regions grow while their searches end in time."""

    flow: Ints

    def __init__(self, root: Lagrangian, least_saving: float, seed: int) -> None:
        self._root, self._least_saving, self._random = root, least_saving, np.random.default_rng(seed)
        view, by_source = root.parts.view, root.parts.by_source
        self._view, self._by_source = view, by_source
        self._row: Ints = view.destination if by_source else view.source
        self._site: Ints = view.source if by_source else view.destination
        self._rows, self._budget = float(tuning.FIRST_ROWS), float(tuning.FIRST_BUDGET)
        super().__init__()

    def _search(self) -> Iterator[int]:
        while self.flow is None:
            yield tuning.FIRST_BUDGET
        view = self._view
        likely = np.exp(-self._root.reduced_costs / (tuning.PULL_DECAY * typical_charge(view, self.flow)))
        while True:
            flow = self.flow
            used = loaded(view.loads(flow))
            rows = self._neighbours(flow, used, likely)
            sites = np.unique(self._site[used[np.isin(self._row[used], rows)]])
            yield 10 * view.lanes
            if len(sites):
                yield from self._search_region(flow, rows, sites)

    def _search_region(self, flow: Ints, rows: Ints, sites: Ints) -> Iterator[int]:
        view, by_source = self._view, self._by_source
        region, lanes = view.part(*((sites, rows) if by_source else (rows, sites)), flow)
        multipliers = self._root.multipliers[np.append(rows, -1) if by_source else rows]
        prover = Prover(
            evaluate(decompose(Bipartite(region), by_source), multipliers), self._least_saving, self._budget
        )
        prover.adopt(own := region.supplied(flow[lanes]), cost := region.cost(own))
        yield tuning.WORK_A_REGION + tuning.WORK_A_PIECE * region.size
        yield from prover.passes()
        resized = self._rows * (tuning.GROWTH if prover.bound == math.inf else tuning.SHRINK)
        self._rows = np.clip(resized, tuning.FEWEST_ROWS, len(self._root.multipliers) + 1)
        self._budget = tuning.FIRST_BUDGET if prover.cost < cost else self._budget * tuning.BUDGET_GROWTH
        if prover.flow is not None and prover.cost < cost:
            loads = view.loads(flow).copy()
            loads[lanes] = prover.flow[: len(lanes)]
            self.adopt(flow := view.flow(loads), view.network.cost(flow))

    def _neighbours(self, flow: Ints, used: Ints, likely: Floats) -> Ints:
        """Grow a set from one row, towards those that serve its sites or could do so cheaply."""
        view, row, site, turn = self._view, self._row, self._site, -1 if self._by_source else 1
        (by_row, by_site), (rows, sites) = (view.by_source, view.by_destination)[::turn], view.shape[::turn]

        def pull(lanes: Ints) -> Floats:
            return likely[lanes] + tuning.PULL_OF_PLAN * (flow[lanes] > 0)

        def pull_of(chosen: int) -> Floats:
            own, towards = by_row.of(chosen), np.zeros(sites)
            towards[site[own]], rivals = pull(own), by_site.of_all(site[own[flow[own] > 0]])
            return sums(row[rivals], pull(rivals), rows) + sums(row[used], towards[site[used]], rows)

        count = int(self._rows + self._random.random())
        return np.flatnonzero(grown(np.full(rows, 1e-9), pull_of, count, self._random))
