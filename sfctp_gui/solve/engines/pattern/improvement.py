"""Look for better plans while the proof is far off, guided by the root's averaged choices."""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.annealing.annealer import Annealer, lane_weights, typical_charge
from sfctp_gui.solve.engines.pattern.kernels.patterns import Options, Verdict
from sfctp_gui.solve.engines.pattern.options import by_lane, by_piece, flow_of, lane_margins
from sfctp_gui.solve.engines.pattern.tree import Node, Tree
from sfctp_gui.solve.network.arrays import Ints, Network
from sfctp_gui.solve.search.improver import Improver

STEPS_PER_SITE = (8_000, 20_000, 20_000, 50_000)
LEAST_USE = 0.003
ELITE = 6
FEWEST_SITES, FIRST_SITES = 12, 40
# Neighbourhoods get this share of the annealing's work, and each at most this much.
NEIGHBOURHOOD_SHARE, NEIGHBOURHOOD_WORK = 0.5, 15_000_000


class GuidedImprover(Improver):
    """Anneals and searches neighbourhoods in turn, once it has adopted a plan."""

    def __init__(self, network: Network, every: Options, root: Verdict, grain: float, seed: int) -> None:
        self._network, self._every, self._root, self._grain = network, every, root, grain
        self._random = np.random.default_rng(seed)
        self._use = by_lane(every, root.options, root.use * (every.load[root.options] > 0))
        self._source, self._destination = every.source[root.options], every.destination[root.options]
        self._piece_use = by_piece(network, every, root.options, root.use).clip(0, 1)
        self._margins = lane_margins(every, root)
        self._elite: dict[float, Ints] = {}
        self._sites = float(FIRST_SITES)
        super().__init__()

    def _search(self) -> Iterator[int]:
        while self.flow is None:
            yield 10**7
        credit = 0.0
        while True:
            for work in self._anneal_with_discounts(self.flow):
                credit += NEIGHBOURHOOD_SHARE * work
                yield work
            while credit > 0:
                for work in self._solve_neighbourhood(self.flow):
                    credit -= work
                    yield work

    def _anneal_with_discounts(self, flow: Ints) -> Iterator[int]:
        """Anneal with the pieces that the bound and the best plans use made cheaper, then take the discounts away.

        At true prices a walk settles far from the best plan, whose few large loads it cannot find by single pivots.
        Every setting is drawn afresh, as many short, different runs do better than a few long ones.
        """
        network, draw = self._network, self._random
        charge = typical_charge(network, flow)
        favour = self._piece_use ** draw.uniform(0.5, 1)
        if elite := [pieces for pieces in self._elite.values() if draw.random() < 0.6]:
            share = max(0, draw.uniform(-0.4, 0.8))
            favour = (1 - share) * favour + share * np.bincount(np.concatenate(elite), minlength=len(favour)) / len(
                elite
            )
        discounts = favour * (draw.uniform(0.3, 1.5) * charge + draw.uniform(0, 0.4) * np.abs(network.fixed))
        used = np.sqrt(self._use.clip(0, 1)) * (self._use > LEAST_USE)
        weights = np.maximum(used, 0.4 * lane_weights(self._margins, draw.uniform(1, 8)))
        effort = int(draw.choice(STEPS_PER_SITE)) * sum(network.shape)
        # The share of the discounts that applies, the temperatures in charges, and the share of the effort.
        stages = [(1.0, draw.uniform(0.35, 0.8), 0.08, 1.0), (0.5, 0.2, 0.08, 0.5), (0.0, 0.12, 0.04, 0.5)]
        for kept, hot, cold, share in stages[:: draw.integers(1, 3)]:
            discounted = network._replace(fixed=network.fixed - kept * discounts)
            annealer = Annealer(discounted, flow, weights, int(draw.integers(1 << 30)))
            for at, work in enumerate(annealer.cool(hot * charge, cold * charge, int(share * effort))):
                if kept == 1 and at == 2:
                    annealer.forget_best()
                yield work
            flow = annealer.best_flow()
        if (cost := network.cost(flow)) < np.inf:
            self._elite = dict(sorted((self._elite | {cost: network.pieces_of(flow)}).items())[:ELITE])
            self.adopt(flow, cost)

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
