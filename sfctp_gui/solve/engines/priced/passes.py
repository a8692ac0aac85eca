"""Search a network under a ceiling that widens until it reaches the best plan."""

import math
from collections.abc import Generator, Iterator
from functools import cached_property

import numpy as np

from sfctp_gui.solve.engines.priced.kernels.listing import Corners, list_corners
from sfctp_gui.solve.engines.priced.tree import Tree, new_history
from sfctp_gui.solve.engines.priced.valuation import Valuation
from sfctp_gui.solve.search.improver import Improver, ceiling_under
from sfctp_gui.solve.search.widening import Widening

# A long search takes smaller steps, so that the planner sees the bound rise while waiting.
GROWTH, LATE_GROWTH, LATE, BOLDNESS = 3, 1.8, 1_500_000_000, 0.2
MOST_CORNERS, LANES_A_CORNER, MOST_OVERFLOWS = 1_000_000, 4, 3
# In an improver's units of work.
SLICE, LISTING_STEP, SETTING_UP, WORK_A_CORNER = 5_000_000, 4, 200_000, 500
# A pass gets this many times the work of all before it, or more if it would end in a proof. Then it aims lower.
PATIENCE, PATIENCE_FOR_PROOF, LEAST_PATIENCE = 0.6, 12, 1_500_000_000


class Prover(Improver):
    """No plan that is better than its own costs less than `bound`. It `has_ended` when it can raise that no further."""

    def __init__(self, root: Valuation, least_saving: float, budget: float = math.inf) -> None:
        self._root, self._least_saving, self._budget = root, least_saving, budget
        self._history, self.spent = new_history(root), 0
        self.bound, self.has_ended = root.bound, False
        super().__init__()

    def passes(self) -> Iterator[int]:
        """Yields its work, and ends with the proof, the budget or the room for corners."""
        root, overflows = self._root.bound, 0
        reach = min((self._ceiling() - root) / 3, 1e-3 * abs(root) / math.sqrt(len(self._root.sides.fills.need)))
        widening = Widening(root, reach + self._least_saving, GROWTH, BOLDNESS)
        while self.bound < self._ceiling():
            if self.spent >= self._budget or overflows > MOST_OVERFLOWS:
                return
            ceiling, before = widening.next_ceiling(self._ceiling()), self.spent
            corners = yield from self._list(ceiling)
            if corners is None:
                overflows += 1
                widening.retreat(ceiling)
                continue
            tree = Tree(self._root, corners, ceiling, self._least_saving, self._history)
            yield from self._explore(tree)
            if not tree.is_exhausted:
                return
            self.bound = tree.ceiling
            widening.growth = GROWTH if self.spent < LATE else LATE_GROWTH
            widening.record(tree.ceiling, self.spent - before, self._least_saving)
        self.bound = math.inf

    def _search(self) -> Iterator[int]:
        yield from self.passes()
        self.has_ended = True
        while True:
            yield LEAST_PATIENCE

    def _ceiling(self) -> float:
        return self._dearest if self.flow is None else ceiling_under(self.cost, self._least_saving)

    @cached_property
    def _dearest(self) -> float:
        """No plan costs more than all pieces together, so a search under that can prove that there is none."""
        network = self._root.sides.network
        return 1 + 2 * float((np.abs(network.fixed) + np.abs(network.rate) * network.high).sum())

    def _list(self, ceiling: float) -> Generator[int, None, Corners | None]:
        """The corners of each choice that a plan under the ceiling may make, unless there are too many."""
        (sides, prices, filled, bound), most = self._root, int(min(MOST_CORNERS, self._budget / WORK_A_CORNER))
        sizes = most, most, most + 1, LANES_A_CORNER * most, LANES_A_CORNER * most
        sites, choices, start, rows, pieces = (np.empty(size, np.int32) for size in sizes)
        room = Corners(sites, choices, np.empty(most), start, rows, pieces, np.empty(len(rows)))
        limits = filled.bounds + (ceiling - bound) + 1e-12 * abs(ceiling)
        effort, site, count = int(min(SLICE, self._budget / 40)) // LISTING_STEP, 0, 0
        yield self._spend(SETTING_UP)
        while site < len(limits):
            site, count, steps = list_corners(sides.fills, prices, filled.slopes, limits, room, site, count, effort)
            yield self._spend(LISTING_STEP * steps)
            if count < 0 or self.spent >= self._budget:
                return None
        lengths = [count] * 3 + [count + 1] + [start[count]] * 3
        return Corners._make(np.asarray(column)[:length] for column, length in zip(room, lengths, strict=True))

    def _explore(self, tree: Tree) -> Iterator[int]:
        is_last = tree.ceiling >= self._ceiling()
        patience = max(LEAST_PATIENCE, (PATIENCE_FOR_PROOF if is_last else PATIENCE) * self.spent)
        due = self.spent + patience
        while not tree.has_ended and self.spent < self._budget:
            if self.spent > due:
                # What has been ruled out under one ceiling stays ruled out under a lower one.
                tree.ceiling, due = (tree.ceiling + self.bound) / 2, self.spent + patience / 2
            tree.ceiling = min(tree.ceiling, self._ceiling())
            work = tree.explore(SLICE)
            if tree.plan is not None:
                self.adopt(tree.plan, self._root.sides.network.cost(tree.plan))
                tree.plan = None
            yield self._spend(work)

    def _spend(self, work: int) -> int:
        self.spent += work
        return work
