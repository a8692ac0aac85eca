"""Raise the bound at the root, then search under a ceiling that widens until it reaches the best plan.

A low ceiling drops nearly every option, so each pass is quick; one that ends without a plan proves a bound.
"""

import math
from functools import cached_property, partial

import numpy as np

from sfctp_gui.solve.annealing.annealer import load_annealing, quick_anneal
from sfctp_gui.solve.annealing.breeding import Breeder
from sfctp_gui.solve.engines.pattern.improvement import GuidedImprover
from sfctp_gui.solve.engines.pattern.kernels.patterns import Options, Verdict, doubtful_splits
from sfctp_gui.solve.engines.pattern.options import first_shares, flow_of, lane_margins, list_options
from sfctp_gui.solve.engines.pattern.tree import Node, Tree, within
from sfctp_gui.solve.linear.relaxation import Prices, linear_prices
from sfctp_gui.solve.network.arrays import Ints, one_lane_network
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.improver import NEAR, improve_for_a_round
from sfctp_gui.solve.search.two_cores import together
from sfctp_gui.solve.search.widening import Widening

ROOT_ASCENTS = ({"iterations": 200, "step": 0.1, "memory": 0.1}, {"iterations": 200, "step": 0.05, "memory": 0.05})
# Slower ascents gain a little more, which pays only on hard problems. Each follows so much work on a proof.
FINER_ASCENTS = (
    (300_000_000, {"iterations": 400, "step": 0.05, "memory": 0.02}),
    (1_000_000_000, {"iterations": 800, "step": 0.02, "memory": 0.01}),
)
# In an improver's units of work.
WORK_AN_OPTION = 5
SHORTEST_ROUND, LONGEST_ROUND = 500_000, 60_000_000
# After its head start, the proof gives a share of its own work to the search for better plans: a large one while the
# best plan is FAR times as high over the root as the ceiling is.
HEAD_START, SHARE_NEAR, SHARE_FAR, FAR = 1_000_000_000, 0.15, 5.0, 2.0


def run(search: Search, first_flow: Ints) -> None:
    every = list_options(search.network)
    root = bound_root(search, every, first_flow)
    if not search.over:
        _Passes(search, every, root, first_flow).run()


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
        root, _ = together(partial(tree.bound, node, target=target, momentum=0.0, **ascent), improve)
        if _report_root(search, tree, root):
            break
        node = Node(root.bound, root.options, root.shares)
    return root


def _report_root(search: Search, tree: Tree, root: Verdict) -> bool:
    """Hand over an ascent's bound, and any plan that it met. Returns whether the search is over."""
    if tree.plan is not None:
        search.offer(flow_of(tree.every, tree.plan))
    search.raise_bound(root.bound if len(root.options) else math.inf)
    return search.conclude()


def _improve_first_plan(search: Search, flow: Ints, prices: Prices, effort: int, seed: int) -> None:
    search.offer(quick_anneal(search.network, flow, prices, effort, seed))


class _Passes:
    def __init__(self, search: Search, every: Options, root: Verdict, first_flow: Ints) -> None:
        self._search, self._every, self._root, self._first_flow = search, every, root, first_flow
        self._proving, self._owed = 0, 0.0

    def run(self) -> None:
        for patience, ascent in FINER_ASCENTS:
            self._widen(patience)
            if not self._search.over:
                self._ascend(ascent)
        self._widen(math.inf)

    def _ascend(self, ascent: dict[str, float]) -> None:
        """Raise the root's bound, keeping every option. The other core looks for better plans meanwhile."""
        search, root, diver = self._search, self._root, self._divers[0]
        tree, target = Tree(self._every, [], math.inf, search.least_saving), root.bound + 0.003 * abs(root.bound)
        ascend = partial(tree.bound, Node(root.bound, root.options, root.shares), target=target, **ascent)

        def improve() -> None:
            work = ascent["iterations"] * WORK_AN_OPTION * len(root.options)
            while work > 0 and not search.over:
                work -= improve_for_a_round(search, [diver], int(min(work, LONGEST_ROUND)))

        finer, _ = together(ascend, improve)
        if not _report_root(search, tree, finer) and tree.plan is None:
            self._root = self._divers[0].root = self._divers[1].root = finer

    def _widen(self, most_work: float) -> None:
        search, root = self._search, self._root
        widening = Widening(root.bound, max(2 * search.grain, 5e-4 * abs(root.bound)), 4, 1.0)
        while not search.over and self._proving < most_work:
            ceiling, before = widening.next_ceiling(search.ceiling), self._proving
            self._search_under(ceiling, most_work)
            widening.record(ceiling, self._proving - before, search.grain)

    def _search_under(self, ceiling: float, most_work: float) -> None:
        search, every, top = self._search, self._every, within(self._root, ceiling)
        stack, work = [top], 0
        while stack:
            if search.over or self._proving >= most_work:
                return
            budget = int(np.clip(work // 20, SHORTEST_ROUND, LONGEST_ROUND))
            ceiling = min(ceiling, search.ceiling)
            if self._owed > 0:
                self._improve()
                continue
            # The second core takes the shallowest node, which holds the most work.
            halves = stack[-1::-2][::-1], stack[-2::-2][::-1]
            trees = [Tree(every, half, ceiling, search.least_saving) for half in halves]
            done = sum(together(partial(trees[0].explore, budget), partial(trees[1].explore, budget)))
            work, self._proving = work + done, self._proving + done
            is_far = search.cost - self._root.bound > FAR * (ceiling - self._root.bound)
            self._owed += done * (SHARE_FAR if is_far else SHARE_NEAR) * (self._proving > HEAD_START)
            stack = sorted(trees[1].stack + trees[0].stack, key=lambda node: -len(node.options))
            for tree in trees:
                if tree.plan is not None:
                    search.offer(flow_of(every, tree.plan))
        search.raise_bound(
            math.inf
            if ceiling >= search.ceiling or (len(top.options) == len(self._root.options) and ceiling > self._dearest())
            else ceiling
        )
        search.conclude()

    def _dearest(self) -> float:
        """No plan costs more, so a search under this that finds none proves that there is none."""
        return float(self._every.cost.clip(0).sum())

    def _improve(self) -> None:
        is_near = self._search.is_within(NEAR)
        improve_for_a_round(
            self._search, [self._divers[0], self._divers[1] if is_near else self._breeder], LONGEST_ROUND
        )
        self._owed -= 2 * LONGEST_ROUND

    @cached_property
    def _divers(self) -> list[GuidedImprover]:
        search = self._search
        return [GuidedImprover(search.network, self._every, self._root, search.grain, seed) for seed in (1, 2)]

    @cached_property
    def _breeder(self) -> Breeder:
        return Breeder(self._search.network, self._first_flow, lane_margins(self._every, self._root), 0)
