"""Raise the bound at the root, then search under a cutoff that widens until it reaches the incumbent."""

import math
from functools import cached_property, partial

import numpy as np

from sfctp_gui.solve.annealing.annealer import load_annealing, quick_anneal
from sfctp_gui.solve.annealing.memetic import MemeticSearch
from sfctp_gui.solve.engines.pattern import tuning
from sfctp_gui.solve.engines.pattern.improvement import GuidedImprover
from sfctp_gui.solve.engines.pattern.kernels.patterns import Bounded, doubtful_splits
from sfctp_gui.solve.engines.pattern.options import first_multipliers, flow_of, lane_reduced_costs, list_options
from sfctp_gui.solve.engines.pattern.tree import Node, Tree, within
from sfctp_gui.solve.linear.relaxation import Duals, linear_duals
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.bipartite import Bipartite, one_lane
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.improver import NEAR, improve_for_a_round
from sfctp_gui.solve.search.two_cores import together
from sfctp_gui.solve.search.widening import Pass, Widening


def run(search: Search, first_flow: Ints) -> None:
    """Until the search is over. `first_flow` keeps the balances, but need not be a plan."""
    PatternSearch(search, first_flow).run()


def load_kernels() -> None:
    """Load this engine's kernels, or compile them."""
    load_annealing()
    every = list_options(one_lane())
    options = np.arange(len(every.load))
    Tree(every, [], math.inf, 1.0).bound(Node(0.0, options, every.cost / 2))
    doubtful_splits(every, options, every.cost)


class PatternSearch:
    """Holds the options and the root's bound, which every pass and dive starts from."""

    _root: Bounded

    def __init__(self, search: Search, first_flow: Ints) -> None:
        self._search, self._view, self._first_flow = search, Bipartite(search.network), first_flow
        self._every = list_options(self._view)
        self._proving, self._owed = 0, 0.0

    def run(self) -> None:
        """Where the passes take long, a finer ascent comes between them."""
        self._root = self.bound_root()
        for patience, ascent in tuning.FINER_ASCENTS:
            self._widen(patience)
            if not self._search.over:
                self._ascend(ascent)
        self._widen(math.inf)

    def bound_root(self) -> Bounded:
        """With every option kept. The other core improves the first plan meanwhile."""
        search, every, duals = self._search, self._every, linear_duals(self._search.network)
        node = Node(-math.inf, np.arange(len(every.load)), first_multipliers(self._view, every, duals))
        for seed, ascent in enumerate(tuning.ROOT_ASCENTS):
            tree = Tree(every, [], math.inf, search.least_saving)
            target = (
                search.cost if search.incumbent is not None else search.bound + abs(search.bound) / 2 + search.grain
            )
            root, _ = together(partial(tree.bound, node, ascent, target), partial(self._anneal, duals, seed))
            if self._report_root(tree, root):
                break
            node = Node(root.bound, root.options, root.multipliers)
        return root

    def _anneal(self, duals: Duals, seed: int) -> None:
        start = self._first_flow if self._search.incumbent is None else self._search.incumbent
        effort = min(tuning.EFFORT_AN_OPTION * len(self._every.load), tuning.MOST_EFFORT)
        self._search.offer(quick_anneal(self._view, start, duals, effort, seed))

    def _report_root(self, tree: Tree, root: Bounded) -> bool:
        """Hand over an ascent's bound, and any plan that it met. Returns whether the search is over."""
        self._offer_plan_of(tree)
        self._search.raise_bound(root.bound if len(root.options) else math.inf)
        return self._search.conclude()

    def _offer_plan_of(self, tree: Tree) -> None:
        if tree.plan is not None:
            self._search.offer(flow_of(self._view, self._every, tree.plan))

    def _ascend(self, ascent: tuning.Ascent) -> None:
        """Raise the root's bound, keeping every option. The other core looks for better plans meanwhile."""
        search, root, diver = self._search, self._root, self._divers[0]
        tree = Tree(self._every, [], math.inf, search.least_saving)
        target = root.bound + tuning.FINER_AIM * abs(root.bound)

        def improve() -> None:
            work = ascent.iterations * tuning.WORK_AN_OPTION * len(root.options)
            while work > 0 and not search.over:
                work -= improve_for_a_round(search, [diver], min(work, tuning.LONGEST_ROUND))

        finer, _ = together(
            partial(tree.bound, Node(root.bound, root.options, root.multipliers), ascent, target), improve
        )
        if not self._report_root(tree, finer) and tree.plan is None:
            self._root = self._divers[0].root = self._divers[1].root = finer

    def _widen(self, most_work: float) -> None:
        search, root = self._search, self._root.bound
        widening = Widening(root, max(2 * search.grain, tuning.FIRST_REACH * abs(root)), search.grain, tuning.PACE)
        if not search.over:
            for work in widening.passes(lambda: search.cutoff, partial(self._search_under, most_work)):
                self._proving += work

    def _search_under(self, most_work: float, asked: float) -> Pass:
        search, top = self._search, within(self._root, asked)
        stack, work, cutoff = [top], 0, asked
        while stack:
            if search.over or self._proving >= most_work:
                return None
            budget = int(np.clip(work * tuning.ROUND_SHARE, tuning.SHORTEST_ROUND, tuning.LONGEST_ROUND))
            cutoff = min(cutoff, search.cutoff)
            if self._owed > 0:
                self._improve()
                continue
            # The second core takes the shallowest node, which holds the most work.
            halves = stack[-1::-2][::-1], stack[-2::-2][::-1]
            trees = [Tree(self._every, half, cutoff, search.least_saving) for half in halves]
            work += (done := sum(together(partial(trees[0].explore, budget), partial(trees[1].explore, budget))))
            yield done
            is_far = search.cost - self._root.bound > tuning.FAR * (cutoff - self._root.bound)
            self._owed += (
                done * (tuning.SHARE_FAR if is_far else tuning.SHARE_NEAR) * (self._proving > tuning.HEAD_START)
            )
            stack = sorted(trees[1].stack + trees[0].stack, key=lambda node: -len(node.options))
            for tree in trees:
                self._offer_plan_of(tree)
        is_whole = len(top.options) == len(self._root.options) and cutoff > self._dearest()
        search.raise_bound(math.inf if cutoff >= search.cutoff or is_whole else cutoff)
        return None if search.conclude() else asked

    def _dearest(self) -> float:
        """No plan costs more, so a search under this that finds none proves that there is none."""
        return float(self._every.cost.clip(0).sum())

    def _improve(self) -> None:
        second = self._divers[1] if self._search.is_within(NEAR) else self._memetic
        improve_for_a_round(self._search, [self._divers[0], second], tuning.LONGEST_ROUND)
        self._owed -= 2 * tuning.LONGEST_ROUND

    @cached_property
    def _divers(self) -> list[GuidedImprover]:
        return [GuidedImprover(self._view, self._every, self._root, self._search.grain, seed) for seed in (1, 2)]

    @cached_property
    def _memetic(self) -> MemeticSearch:
        return MemeticSearch(self._view, self._first_flow, lane_reduced_costs(self._view, self._every, self._root), 0)
