"""Look for better plans while the proof is far off, guided by the root's averaged choices."""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.core.network import Ints, Network
from sfctp_gui.solve.annealing import Annealer, typical_charge
from sfctp_gui.solve.kernels.patterns import Options, Verdict
from sfctp_gui.solve.pattern.options import by_lane, flow_of
from sfctp_gui.solve.pattern.tree import Node, Tree

# An annealing step takes about as long as this many of the tree's.
ANNEALING_WORK = 10
FEWEST_SITES, FIRST_SITES = 12, 40
FIRST_STEPS_PER_SITE = 2000
# Neighbourhoods get this many times the annealing's time, and each at most this much work.
NEIGHBOURHOOD_SHARE, NEIGHBOURHOOD_WORK = 10, 15_000_000
# Temperatures, as shares of a typical charge.
HOT, COLD = 0.25, 0.05
LEAST_USE = 0.003


class Improver:
    """Keeps its own plan, which `adopt` may replace by a better one between rounds."""

    def __init__(self, network: Network, every: Options, root: Verdict, grain: float, seed: int) -> None:
        self._network, self._every, self._root, self._grain = network, every, root, grain
        self._random = np.random.default_rng(seed)
        self._use = by_lane(every, root.options, root.use * (every.load[root.options] > 0))
        self._source, self._destination = every.source[root.options], every.destination[root.options]
        self._sites = float(FIRST_SITES)
        self.flow: Ints | None = None
        self.cost = np.inf
        self._steps = self._search()

    def adopt(self, flow: Ints | None, cost: float) -> None:
        if cost < self.cost:
            self.flow, self.cost = flow, cost

    def work(self, budget: int) -> int:
        done = 0
        while done < budget:
            done += next(self._steps)
        return done

    def _search(self) -> Iterator[int]:
        while self.flow is None:
            yield 10**7
        effort = FIRST_STEPS_PER_SITE * int(sum(self._network.shape))
        while True:
            yield from self._anneal(self.flow, effort)
            spent = 0
            while spent < NEIGHBOURHOOD_SHARE * ANNEALING_WORK * effort:
                for work in self._solve_neighbourhood(self.flow):
                    spent += work
                    yield work
            effort = min(2 * effort, 10**8)

    def _anneal(self, flow: Ints, effort: int) -> Iterator[int]:
        weights = np.sqrt(self._use.clip(0, 1)) * (self._use > LEAST_USE)
        annealer, charge = (
            Annealer(self._network, flow, weights, int(self._random.integers(1 << 30))),
            typical_charge(self._network, flow),
        )
        for work in annealer.cool(HOT * charge, COLD * charge, effort):
            yield ANNEALING_WORK * work
        found = annealer.best_flow()
        self.adopt(found, self._network.cost(found))

    def _solve_neighbourhood(self, flow: Ints) -> Iterator[int]:
        """Free the lanes among some related sites, hold the rest, and search what is left for a while."""
        every, root, free = self._every, self._root, self._related_sites(flow)
        load = flow[self._source, self._destination - every.sources]
        is_free = free[self._source] & free[self._destination]
        held = flow * ~np.outer(free[: every.sources], free[every.sources :])
        room = every.most - np.append(held.sum(1), held.sum(0))
        ceiling = self.cost - 0.999 * self._grain
        fits = every.load[root.options] <= np.minimum(room[self._source], room[self._destination])
        keep = np.where(
            is_free, fits & (root.bound + root.excess <= ceiling), (every.load[root.options] == load) & (load > 0)
        )
        tree = Tree(every, [Node(root.bound, root.options[keep], root.shares[keep])], ceiling, self._grain)
        spent = 0
        while tree.stack and spent < NEIGHBOURHOOD_WORK:
            work = tree.explore(10**6) + len(keep)
            spent += work
            if tree.plan is not None:
                self.adopt(found := flow_of(every, tree.plan), self._network.cost(found))
                tree.plan = None
            yield work
        self._sites = np.clip(self._sites * (0.95 if tree.stack else 1.025), FEWEST_SITES, max(len(free), FEWEST_SITES))

    def _related_sites(self, flow: Ints) -> np.ndarray:
        """Grow a set from one site, along the plan's lanes and the lanes that the bound would rather use."""
        sources = self._every.sources
        pull = 3 * (flow > 0) + self._use + 1e-4
        free, attraction = np.zeros(len(self._every.most), bool), np.full(len(self._every.most), 1e-9)
        for noise in self._random.random(min(int(self._sites), len(free))):
            totals = np.cumsum(np.where(free, 0, attraction**2))
            site = int(np.searchsorted(totals, noise * totals[-1], "right"))
            free[site] = True
            if site < sources:
                attraction[sources:] += pull[site]
            else:
                attraction[:sources] += pull[:, site - sources]
        return free
