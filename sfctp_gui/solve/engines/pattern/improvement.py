"""Better plans while the proof is far off, by dives and large neighbourhoods that the root's estimate guides."""

from collections.abc import Generator, Iterator

import numpy as np

from sfctp_gui.solve.annealing.annealer import typical_charge
from sfctp_gui.solve.engines.pattern import tuning
from sfctp_gui.solve.engines.pattern.diving import Dive
from sfctp_gui.solve.engines.pattern.kernels.patterns import Bounded, Options
from sfctp_gui.solve.engines.pattern.options import flow_of
from sfctp_gui.solve.engines.pattern.tree import Node
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.search.improver import Improver, cutoff_under
from sfctp_gui.solve.search.neighbourhoods import grown


class GuidedImprover(Improver):
    """Dives from the root and into neighbourhoods of its plan in turn, once it has adopted one.

    `root` may be replaced by a better one at any time.
    """

    flow: Ints

    def __init__(self, view: Bipartite, every: Options, root: Bounded, grain: float, seed: int) -> None:
        self._view, self._every, self.root, self._grain = view, every, root, grain
        self._random = np.random.default_rng(seed)
        self._sizes, self._charge = np.full(2, tuning.FIRST_SIZE), 0.0
        super().__init__()

    def _search(self) -> Iterator[int]:
        while self.flow is None:
            yield tuning.PART_BUDGET
        self._charge, credit = typical_charge(self._view, self.flow), 0.0
        while True:
            for work in self._dive(np.ones(len(self.root.options), bool), tuning.WHOLE_BUDGET):
                credit += tuning.NEIGHBOURHOOD_SHARE * work
                yield work
            while credit > 0:
                for work in self._dive_into_neighbourhood():
                    credit -= work
                    yield work

    def _dive(self, allowed: Flags, budget: int) -> Generator[int, None, bool]:
        """Among those options of the root that are allowed, and are the plan's own or not too dear."""
        every, root, loads = self._every, self.root, self._every.load[self.root.options]
        is_kept = (loads == 0) | (loads == self.flow[every.lane[root.options]])
        reaches = (min(reach * self._charge, self.cost - root.bound) for reach in (tuning.WIDE, tuning.NARROW))
        wide, narrow = (allowed & (is_kept | (root.reduced_costs <= reach)) for reach in reaches)
        whole, node = (Node(root.bound, root.options[keep], root.multipliers[keep]) for keep in (wide, narrow))
        dive = Dive(every, cutoff_under(self.cost, self._grain), self._grain, self._charge, self._random)
        has_ended = yield from dive.run(whole, node, self._random.uniform(*tuning.LOADS_TO_SEARCH), budget)
        if dive.plan is not None:
            self.adopt(found := flow_of(self._view, every, dive.plan), self._view.network.cost(found))
        yield 30 * len(loads)
        return has_ended

    def _dive_into_neighbourhood(self) -> Iterator[int]:
        """Free the lanes among some related sites, or the loads that the root thinks least of; and hold the rest."""
        view, every, root, kind = self._view, self._every, self.root, int(self._random.integers(2))
        lanes, source, destination, loads = (each[root.options] for each in every[:4])
        plan, is_own = view.loads(self.flow), loads == self.flow[lanes]
        own = np.flatnonzero(is_own & (loads > 0))
        size = int(self._sizes[kind] * self._random.uniform(*tuning.SIZE_SPREAD))
        dearness = np.minimum(root.reduced_costs[own] / self._charge, 1)
        if kind:
            noise = self._random.uniform(*tuning.LOAD_NOISE) * self._random.random(len(own))
            is_free = np.ones(view.lanes, bool)
            is_free[lanes[own[np.argsort(root.estimate[own] - dearness + noise)[size:]]]] = False
        else:
            blame = sum(np.bincount(end[own], dearness, len(every.most)) for end in (source, destination))
            free = self._related_sites(plan, blame + (self._room(plan) > 0) / 2, size)
            is_free = free[view.source] & free[every.sources + view.destination]
        room = self._room(plan * ~is_free)
        fits = loads <= np.minimum(room[source], room[destination])
        is_enough = yield from self._dive(np.where(is_free[lanes], fits, is_own & (loads > 0)), tuning.PART_BUDGET)
        resized = self._sizes[kind] * (tuning.GROWTH if is_enough else tuning.SHRINK)
        self._sizes[kind] = np.clip(resized, tuning.SMALLEST, tuning.SMALLEST + len(own))

    def _room(self, loads: Ints) -> Ints:
        return self._every.most - np.append(self._view.sent(loads), self._view.received(loads))

    def _related_sites(self, loads: Ints, blame: Floats, count: int) -> Flags:
        """Grow a set along the plan's lanes and those that the bound would rather use, and where the plan is dear."""
        view, every, root, sources = self._view, self._every, self.root, self._every.sources
        likely = np.flatnonzero((root.estimate > tuning.ESTIMATE_TRACE) & (every.load[root.options] > 0))
        estimate = np.bincount(every.lane[root.options[likely]], root.estimate[likely], view.lanes)
        pull = tuning.PULL_OF_PLAN * (loads > 0) + tuning.PULL_OF_ESTIMATE * estimate

        def pull_of(site: int) -> Floats:
            pulls = tuning.LEAST_PULL * ((np.arange(len(blame)) < sources) != (site < sources))
            lanes = view.by_source.of(site) if site < sources else view.by_destination.of(site - sources)
            pulls[sources + view.destination[lanes] if site < sources else view.source[lanes]] += pull[lanes]
            return pulls

        return grown(tuning.LEAST_ATTRACTION + 2 * self._random.random() * blame, pull_of, count, self._random)
