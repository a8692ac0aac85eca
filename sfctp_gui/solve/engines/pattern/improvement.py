"""Look for better plans while the proof is far off, guided by the root's averaged choices."""

from collections.abc import Generator, Iterator

import numpy as np

from sfctp_gui.solve.annealing.annealer import typical_charge
from sfctp_gui.solve.engines.pattern.diving import Dive
from sfctp_gui.solve.engines.pattern.kernels.patterns import Options, Verdict
from sfctp_gui.solve.engines.pattern.options import by_lane, flow_of
from sfctp_gui.solve.engines.pattern.tree import Node
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, Network
from sfctp_gui.solve.search.improver import Improver, ceiling_under
from sfctp_gui.solve.search.neighbourhoods import grown

# A dive searches once this many loads are open, with this much of an improver's work.
LOADS_TO_SEARCH, WHOLE_BUDGET, PART_BUDGET = (30, 60), 200_000_000, 60_000_000
# The most excess, in charges, of the options that a dive begins with, and of those that it ends with.
REACH, WIDE_REACH = 1.0, 2.5
# Of a neighbourhood, in sites or in loads.
SMALLEST, FIRST_SIZE = 12, 45.0
# Neighbourhoods get this many times the work of dives from the root.
NEIGHBOURHOOD_SHARE = 3


class GuidedImprover(Improver):
    """Dives from the root and into neighbourhoods of its plan in turn, once it has adopted one.

    `root` may be replaced by a better one at any time.
    """

    flow: Ints

    def __init__(self, network: Network, every: Options, root: Verdict, grain: float, seed: int) -> None:
        self._network, self._every, self.root, self._grain = network, every, root, grain
        self._random = np.random.default_rng(seed)
        self._lanes = every.source * len(network.demand) + every.destination - every.sources
        self._sizes, self._charge = np.full(2, FIRST_SIZE), 0.0
        super().__init__()

    def _search(self) -> Iterator[int]:
        while self.flow is None:
            yield PART_BUDGET
        self._charge, credit = typical_charge(self._network, self.flow), 0.0
        while True:
            for work in self._dive(np.ones(len(self.root.options), bool), WHOLE_BUDGET):
                credit += NEIGHBOURHOOD_SHARE * work
                yield work
            while credit > 0:
                for work in self._dive_into_neighbourhood():
                    credit -= work
                    yield work

    def _dive(self, allowed: Flags, budget: int) -> Generator[int, None, bool]:
        """Among those options of the root that are allowed, and are the plan's own or not too dear."""
        root, loads = self.root, self._every.load[self.root.options]
        is_kept = (loads == 0) | (loads == self.flow.ravel()[self._lanes[root.options]])
        reaches = (min(reach * self._charge, self.cost - root.bound) for reach in (WIDE_REACH, REACH))
        wide, narrow = (allowed & (is_kept | (root.excess <= reach)) for reach in reaches)
        whole, node = (Node(root.bound, root.options[keep], root.shares[keep]) for keep in (wide, narrow))
        dive = Dive(self._every, ceiling_under(self.cost, self._grain), self._grain, self._charge, self._random)
        has_ended = yield from dive.run(whole, node, self._random.uniform(*LOADS_TO_SEARCH), budget)
        if dive.plan is not None:
            self.adopt(found := flow_of(self._every, dive.plan), self._network.cost(found))
        yield 30 * len(loads)
        return has_ended

    def _dive_into_neighbourhood(self) -> Iterator[int]:
        """Free the lanes among some related sites, or the loads that the root thinks least of; and hold the rest."""
        every, root, flow, kind = self._every, self.root, self.flow, int(self._random.integers(2))
        source, destination, loads, lanes = (each[root.options] for each in (*every[:3], self._lanes))
        is_own = loads == flow.ravel()[lanes]
        own, size = np.flatnonzero(is_own & (loads > 0)), int(self._sizes[kind] * self._random.uniform(0.6, 1.2))
        excess = np.minimum(root.excess[own] / self._charge, 1)
        is_free = np.full(flow.shape, bool(kind))
        if kind:
            merit = root.use[own] - excess + self._random.uniform(0.5, 2.5) * self._random.random(len(own))
            is_free.ravel()[lanes[own[np.argsort(merit)[size:]]]] = False
        else:
            blame = sum(np.bincount(end[own], excess, len(every.most)) for end in (source, destination))
            free = self._related_sites(flow, blame + (every.most > np.append(flow.sum(1), flow.sum(0))) / 2, size)
            is_free[np.ix_(free[: every.sources], free[every.sources :])] = True
        held = flow * ~is_free
        room = every.most - np.append(held.sum(1), held.sum(0))
        fits = loads <= np.minimum(room[source], room[destination])
        is_enough = yield from self._dive(np.where(is_free.ravel()[lanes], fits, is_own & (loads > 0)), PART_BUDGET)
        self._sizes[kind] = np.clip(self._sizes[kind] * (1.02 if is_enough else 0.85), SMALLEST, SMALLEST + len(own))

    def _related_sites(self, flow: Ints, blame: Floats, count: int) -> Flags:
        """Grow a set along the plan's lanes and those that the bound would rather use, and where the plan is dear."""
        sources = self._every.sources
        used = self.root.use > 0.003
        options, use = self.root.options[used], self.root.use[used]
        pull = 3 * (flow > 0) + 2 * by_lane(self._every, options, use * (self._every.load[options] > 0)) + 1e-4

        def pull_of(site: int) -> Floats:
            if site < sources:
                return np.append(np.zeros(sources), pull[site])
            return np.append(pull[:, site - sources], np.zeros(len(blame) - sources))

        return grown(1e-3 + 2 * self._random.random() * blame, pull_of, count, self._random)
