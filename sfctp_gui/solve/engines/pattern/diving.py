"""A diving heuristic: fix the loads that the primal estimate is surest of, a few at a time, then search what is left.

See Sadykov et al., Primal heuristics for branch and price (INFORMS Journal on Computing 31, 2019).
"""

import math
from collections.abc import Generator

import numpy as np

from sfctp_gui.solve.engines.pattern import tuning
from sfctp_gui.solve.engines.pattern.kernels.patterns import Bounded, Options
from sfctp_gui.solve.engines.pattern.tree import Node, Tree, within
from sfctp_gui.solve.network.arrays import Flags, Ints
from sfctp_gui.solve.search.widening import Pass, Widening


class Dive:
    """`plan` is the options of the best plan found. `charge` is the size of a typical step in cost."""

    def __init__(self, every: Options, cutoff: float, grain: float, charge: float, random: np.random.Generator) -> None:
        self._every, self._charge, self._random = every, charge, random
        self._tree = Tree(every, [], cutoff, grain)

    @property
    def plan(self) -> Ints | None:
        """The options of the best plan that it has found."""
        return self._tree.plan

    def run(self, whole: Node, node: Node, loads_to_search: float, budget: int) -> Generator[int, None, bool]:
        """Dive from `node`, which has the likelier options of `whole`. A search that outlasts the budget dives on.

        Yields its work, and returns whether the first search was enough.
        """
        is_enough, highest = True, self._tree.cutoff
        while True:
            bounded = yield from self._bound(node, tuning.DIVE_ASCENT)
            # A plan that the bound meets lowers the cutoff, and so closes the node too.
            if not len(bounded.options):
                return is_enough
            is_fixed = self._fixed(bounded.options)
            open_loads = (bounded.estimate * (self._every.load[bounded.options] > 0))[~is_fixed].sum()
            if open_loads < loads_to_search:
                wider = yield from self._bound(self._reopened(whole, bounded, is_fixed), tuning.REOPENED_ASCENT)
                if not len(wider.options) or (yield from self._search(wider, budget)):
                    return is_enough
                if self.plan is not None or open_loads < tuning.FEWEST_LOADS:
                    return False
                bounded, is_fixed = wider, self._fixed(wider.options)
                is_enough, self._tree.cutoff, loads_to_search = False, highest, tuning.DIVING_ON * open_loads
            node = self._fix_more(bounded, is_fixed)

    def _bound(self, node: Node, ascent: tuning.Ascent) -> Generator[int, None, Bounded]:
        target = min(self._tree.cutoff, node.bound + self._charge)
        bounded = self._tree.bound(node, ascent, target)
        yield bounded.work + 100 * len(node.options)
        return bounded

    def _reopened(self, whole: Node, bounded: Bounded, is_fixed: Flags) -> Node:
        """The fixed loads, with all that fits beside them. The last loads often need what looked dear at first."""
        every, fixed = self._every, bounded.options[is_fixed]
        multipliers, room = whole.multipliers.copy(), self._room(fixed)
        multipliers[np.searchsorted(whole.options, bounded.options)] = bounded.multipliers
        lanes, places = self._lanes(whole.options), np.searchsorted(whole.options, fixed)
        most = np.minimum(room[every.source[whole.options]], room[every.destination[whole.options]])
        keep = (every.load[whole.options] <= most) & ~np.isin(lanes, lanes[places])
        keep &= np.bincount(lanes, keep * every.load[whole.options])[lanes] > 0
        keep[places] = True
        return Node(bounded.bound, whole.options[keep], multipliers[keep])

    def _room(self, fixed: Ints) -> Ints:
        every, room = self._every, self._every.most.copy()
        for end in (every.source, every.destination):
            np.subtract.at(room, end[fixed], every.load[fixed])
        return room

    def _search(self, bounded: Bounded, budget: int) -> Generator[int, None, bool]:
        """Returns whether it ended within the budget."""
        tree, highest, spent = self._tree, self._tree.cutoff, 0

        def search_under(cutoff: float) -> Pass:
            nonlocal spent
            tree.stack, tree.cutoff = [within(bounded, cutoff)], cutoff
            while tree.stack and spent < budget:
                spent += (work := tree.explore(tuning.SLICE))
                yield work
            return None if tree.stack else cutoff if tree.plan is None else math.inf

        reach, least_step = tuning.DIVE_REACH * self._charge, tuning.DIVE_LEAST_STEP * self._charge
        return Widening(bounded.bound, reach, least_step, tuning.DIVE_PACE).passes(lambda: highest, search_under)

    def _lanes(self, options: Ints) -> Ints:
        """Numbered from 0."""
        return np.cumsum(np.diff(self._every.lane[options], prepend=-1) > 0) - 1

    def _fixed(self, options: Ints) -> Flags:
        lanes = self._lanes(options)
        return np.bincount(lanes)[lanes] == 1

    def _fix_more(self, bounded: Bounded, is_fixed: Flags) -> Node:
        every, estimate, lanes = self._every, bounded.estimate, self._lanes(bounded.options)
        loads, ends = every.load[bounded.options], np.array([every.source, every.destination])[:, bounded.options]
        room = self._room(bounded.options[is_fixed])
        likely = np.flatnonzero((loads > 0) & ~is_fixed & (estimate > 0))
        finishes = (room < every.most)[ends[:, likely]].sum(0) + (room[ends[:, likely]] == loads[likely]).sum(0)
        merit = (
            estimate[likely]
            + tuning.FINISHING * finishes
            + tuning.NOISE * self._random.random(len(likely))
            - (estimate[likely] < tuning.UNLIKELY)
        )
        count = max(
            math.ceil(tuning.DIVE_STEP * estimate[likely].sum()), np.count_nonzero(estimate[likely] > tuning.SURE) // 2
        )
        is_closed = np.zeros(lanes[-1] + 1, bool)
        for rank, at in enumerate(likely[np.argsort(-merit)[:count]]):
            if not rank or (
                estimate[at] > tuning.LIKELY and not is_closed[lanes[at]] and loads[at] <= room[ends[:, at]].min()
            ):
                is_closed[lanes[at]] = is_fixed[at] = True
                room[ends[:, at]] -= loads[at]
        is_open = (
            ~is_closed[lanes] & (loads <= room[ends].min(0)) & ((bounded.reduced_costs <= self._charge) | (loads == 0))
        )
        keep = is_fixed | is_open
        return Node(bounded.bound, bounded.options[keep], bounded.multipliers[keep])
