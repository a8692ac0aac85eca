"""Raise the bound at the root, then search under a ceiling that widens until it reaches the best plan.

A low ceiling drops nearly every option, so each pass is quick; one that ends without a plan proves a bound.
"""

import math
from functools import partial

import numpy as np

from sfctp_gui.solve.annealing.annealer import load_annealing, quick_anneal
from sfctp_gui.solve.annealing.reheating import Reheater
from sfctp_gui.solve.engines.pattern.improvement import GuidedImprover, Improver
from sfctp_gui.solve.engines.pattern.kernels.patterns import Options, Verdict, doubtful_splits
from sfctp_gui.solve.engines.pattern.options import first_shares, flow_of, lane_margins, list_options
from sfctp_gui.solve.engines.pattern.tree import Node, Tree
from sfctp_gui.solve.linear.relaxation import Prices, linear_prices
from sfctp_gui.solve.network.arrays import Ints, one_lane_network
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.improver import improve_for_a_round
from sfctp_gui.solve.search.two_cores import together

ROOT_ASCENTS = ({"iterations": 200, "step": 0.1, "memory": 0.1}, {"iterations": 200, "step": 0.05, "memory": 0.05})
# Budgets in an improver's units of work.
SHORTEST_ROUND, LONGEST_ROUND = 500_000, 60_000_000
# After its head start, the proof gives this share of its own work to the search for better plans.
HEAD_START, IMPROVING_SHARE = 100_000_000, 0.7
# With more sites than this, short runs cannot settle, so one core anneals for longer.
MANY_SITES = 150


def run(search: Search, first_flow: Ints) -> None:
    every = list_options(search.network)
    root = bound_root(search, every, first_flow)
    if not search.over:
        _Passes(search, every, root).run()


def load_kernels() -> None:
    load_annealing()
    every = list_options(one_lane_network())
    options = np.arange(len(every.load))
    Tree(every, [], math.inf, 1.0).bound(Node(0.0, options, every.cost / 2))
    doubtful_splits(every, options, every.cost)


def bound_root(search: Search, every: Options, first_flow: Ints) -> Verdict:
    """The root's verdict, with every option kept. The other core improves the first plan meanwhile."""
    prices = linear_prices(search.network)
    node = Node(-math.inf, np.arange(len(every.load)), first_shares(every, prices))
    for seed, ascent in enumerate(ROOT_ASCENTS):
        tree = Tree(every, [], math.inf, search.least_saving)
        target = search.cost if search.flow is not None else search.bound + abs(search.bound) / 2 + search.grain
        start = first_flow if search.flow is None else search.flow
        effort = min(200 * len(node.options), 10**8)
        improve = partial(_improve_first_plan, search, start, prices, effort, seed)
        root, _ = together(partial(tree.bound, node, target=target, **ascent), improve)
        if tree.plan is not None:
            search.offer(flow_of(every, tree.plan))
        search.raise_bound(root.bound if len(root.options) else math.inf)
        if search.conclude():
            break
        node = Node(root.bound, root.options, root.shares)
    return root


def _improve_first_plan(search: Search, flow: Ints, prices: Prices, effort: int, seed: int) -> None:
    search.offer(quick_anneal(search.network, flow, prices, effort, seed))


class _Passes:
    def __init__(self, search: Search, every: Options, root: Verdict) -> None:
        self._search, self._every, self._root = search, every, root
        self._improvers: list[Improver] = []
        self._proving = self._improving = 0

    def run(self) -> None:
        search, root = self._search, self._root
        reach = max(2 * search.grain, 5e-4 * abs(root.bound))
        last_reach, last_work = 0.0, 0
        while not search.over:
            # A pass that would end just short of the best plan may as well go all the way.
            is_near = root.bound + reach + (reach - last_reach) / 2 >= search.ceiling
            before = self._proving
            self._search_under(min(search.ceiling if is_near else root.bound + reach, search.ceiling))
            work = self._proving - before
            # The work grows about exponentially with the reach; aim for four times as much in the next pass.
            growth = math.log(max(work / last_work, 1.01)) / (reach - last_reach) if last_work else 0
            further = math.log(4) / growth if growth else reach
            last_reach, last_work, reach = reach, work, reach + max(search.grain, min(further, reach))

    def _search_under(self, ceiling: float) -> None:
        search, every, root = self._search, self._every, self._root
        keep = root.bound + root.excess <= ceiling + 1e-10 * abs(ceiling)
        stack, work = [Node(root.bound, root.options[keep], root.shares[keep])], 0
        while stack:
            if search.over:
                return
            budget = int(np.clip(work // 20, SHORTEST_ROUND, LONGEST_ROUND))
            ceiling = min(ceiling, search.ceiling)
            if self._improving < IMPROVING_SHARE * (self._proving - HEAD_START):
                self._improve()
                continue
            # The second core takes the shallowest node, which holds the most work.
            halves = stack[-1::-2][::-1], stack[-2::-2][::-1]
            trees = [Tree(every, half, ceiling, search.least_saving) for half in halves]
            done = sum(together(partial(trees[0].explore, budget), partial(trees[1].explore, budget)))
            work, self._proving = work + done, self._proving + done
            stack = sorted(trees[1].stack + trees[0].stack, key=lambda node: -len(node.options))
            for tree in trees:
                if tree.plan is not None:
                    search.offer(flow_of(every, tree.plan))
        search.raise_bound(
            math.inf if ceiling >= search.ceiling or (keep.all() and ceiling > self._dearest()) else ceiling
        )
        search.conclude()

    def _dearest(self) -> float:
        """No plan costs more, so a search under this that finds none proves that there is none."""
        return float(self._every.cost.clip(0).sum())

    def _improve(self) -> None:
        search, every, root = self._search, self._every, self._root
        if not self._improvers:
            self._improvers = [GuidedImprover(search.network, every, root, search.grain, seed) for seed in (1, 2)]
            if sum(search.network.shape) > MANY_SITES and search.flow is not None:
                self._improvers[1] = Reheater(search.network, search.flow, lane_margins(every, root), 0)
        improve_for_a_round(search, self._improvers, LONGEST_ROUND)
        self._improving += 2 * LONGEST_ROUND
