"""Find a plan by settling the loads that the bound is surest of, a few at a time, and then searching what is left."""

import math
from collections.abc import Generator

import numpy as np

from sfctp_gui.solve.engines.pattern.kernels.patterns import Options, Verdict
from sfctp_gui.solve.engines.pattern.tree import Node, Tree, within
from sfctp_gui.solve.network.arrays import Flags, Ints
from sfctp_gui.solve.search.widening import Widening

# The share of the open loads that a step settles, and the use from which an option is beyond doubt.
STEP, SURE = 0.08, 0.97
FEWEST_LOADS = 4
# How much chance counts beside an option's use, and how much it counts that its sites are partly settled. Finishing
# those leaves the others whole, and whole sites have more ways to fit together.
NOISE, FINISHING = 0.1, 0.15
# In an improver's units of work.
SLICE = 3_000_000


class Dive:
    """`plan` is the options of the best plan found. `charge` is the size of a typical step in cost."""

    def __init__(
        self, every: Options, ceiling: float, grain: float, charge: float, random: np.random.Generator
    ) -> None:
        self._every, self._charge, self._random = every, charge, random
        self._tree = Tree(every, [], ceiling, grain)

    @property
    def plan(self) -> Ints | None:
        return self._tree.plan

    def run(self, whole: Node, node: Node, loads_to_search: float, budget: int) -> Generator[int, None, bool]:
        """Dive from `node`, which has the likelier options of `whole`. A search that outlasts the budget dives on.

        Yields its work, and returns whether the first search was enough.
        """
        is_enough, highest = True, self._tree.ceiling
        while True:
            verdict = yield from self._bound(node)
            # A plan that the bound meets lowers the ceiling, and so closes the node too.
            if not len(verdict.options):
                return is_enough
            is_settled = self._settled(verdict.options)
            open_loads = (verdict.use * (self._every.load[verdict.options] > 0))[~is_settled].sum()
            if open_loads < loads_to_search:
                wider = yield from self._bound(self._reopened(whole, verdict, is_settled), iterations=300)
                if not len(wider.options) or (yield from self._search(wider, budget)):
                    return is_enough
                if self.plan is not None or open_loads < FEWEST_LOADS:
                    return False
                verdict, is_settled = wider, self._settled(wider.options)
                is_enough, self._tree.ceiling, loads_to_search = False, highest, 0.7 * open_loads
            node = self._settle_more(verdict, is_settled)

    def _bound(self, node: Node, **changes: float) -> Generator[int, None, Verdict]:
        target = min(self._tree.ceiling, node.bound + self._charge)
        verdict = self._tree.bound(node, target=target, step=0.05, **changes)
        yield verdict.work + 100 * len(node.options)
        return verdict

    def _reopened(self, whole: Node, verdict: Verdict, is_settled: Flags) -> Node:
        """The settled loads, with all that fits beside them. The last loads often need what looked dear at first."""
        every, settled = self._every, verdict.options[is_settled]
        shares, room = whole.shares.copy(), self._room(settled)
        shares[np.searchsorted(whole.options, verdict.options)] = verdict.shares
        lanes, places = self._lanes(whole.options), np.searchsorted(whole.options, settled)
        most = np.minimum(room[every.source[whole.options]], room[every.destination[whole.options]])
        keep = (every.load[whole.options] <= most) & ~np.isin(lanes, lanes[places])
        keep &= np.bincount(lanes, keep * every.load[whole.options])[lanes] > 0
        keep[places] = True
        return Node(verdict.bound, whole.options[keep], shares[keep])

    def _room(self, settled: Ints) -> Ints:
        every, room = self._every, self._every.most.copy()
        for end in (every.source, every.destination):
            np.subtract.at(room, end[settled], every.load[settled])
        return room

    def _search(self, verdict: Verdict, budget: int) -> Generator[int, None, bool]:
        tree, highest, spent = self._tree, self._tree.ceiling, 0
        widening = Widening(verdict.bound, self._charge / 6, 3, 0.6)
        while True:
            tree.ceiling = ceiling = widening.next_ceiling(highest)
            tree.stack, before = [within(verdict, ceiling)], spent
            while tree.stack and spent < budget:
                spent += (work := tree.explore(SLICE))
                yield work
            if tree.stack or tree.plan is not None or ceiling >= highest:
                return not tree.stack
            widening.record(ceiling, spent - before, self._charge / 20)

    def _lanes(self, options: Ints) -> Ints:
        """Numbered from 0."""
        every = self._every
        return (
            np.cumsum(np.diff(every.source[options] * len(every.most) + every.destination[options], prepend=-1) > 0) - 1
        )

    def _settled(self, options: Ints) -> Flags:
        lanes = self._lanes(options)
        return np.bincount(lanes)[lanes] == 1

    def _settle_more(self, verdict: Verdict, is_settled: Flags) -> Node:
        every, use, lanes = self._every, verdict.use, self._lanes(verdict.options)
        loads, ends = every.load[verdict.options], np.array([every.source, every.destination])[:, verdict.options]
        room = self._room(verdict.options[is_settled])
        likely = np.flatnonzero((loads > 0) & ~is_settled & (use > 0))
        finishes = (room < every.most)[ends[:, likely]].sum(0) + (room[ends[:, likely]] == loads[likely]).sum(0)
        merit = use[likely] + FINISHING * finishes + NOISE * self._random.random(len(likely)) - (use[likely] < 0.4)
        count = max(math.ceil(STEP * use[likely].sum()), np.count_nonzero(use[likely] > SURE) // 2)
        is_closed = np.zeros(lanes[-1] + 1, bool)
        for rank, at in enumerate(likely[np.argsort(-merit)[:count]]):
            if not rank or (use[at] > 0.5 and not is_closed[lanes[at]] and loads[at] <= room[ends[:, at]].min()):
                is_closed[lanes[at]] = is_settled[at] = True
                room[ends[:, at]] -= loads[at]
        is_open = ~is_closed[lanes] & (loads <= room[ends].min(0)) & ((verdict.excess <= self._charge) | (loads == 0))
        keep = is_settled | is_open
        return Node(verdict.bound, verdict.options[keep], verdict.shares[keep])
