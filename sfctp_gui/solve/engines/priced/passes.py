"""Search a network under a cutoff that widens until it reaches the incumbent."""

import math
from collections.abc import Generator, Iterator
from functools import cached_property

import numpy as np

from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.kernels.listing import Corners, list_corners
from sfctp_gui.solve.engines.priced.lagrangian import Lagrangian
from sfctp_gui.solve.engines.priced.tree import Tree, has_room, new_pseudocosts
from sfctp_gui.solve.search.improver import Improver, cutoff_under
from sfctp_gui.solve.search.widening import TOO_HIGH, Pass, Widening


class Prover(Improver):
    """No plan that is better than its own costs less than `bound`. It `has_ended` when it can raise that no further."""

    def __init__(self, root: Lagrangian, least_saving: float, budget: float = math.inf) -> None:
        self._root, self._least_saving, self._budget = root, least_saving, budget
        self._pseudocosts, self.spent, self._overflows = new_pseudocosts(root), 0, 0
        self.bound, self.has_ended = root.bound, False
        super().__init__()

    def passes(self) -> Iterator[int]:
        """Yields its work, and ends with the proof, the budget or the room for corners."""
        root, saving, sites = self._root.bound, self._least_saving, len(self._root.parts.fills.need)
        reach = min(tuning.FIRST_REACH * (self._cutoff() - root), tuning.FIRST_SHARE * abs(root) / math.sqrt(sites))
        widening = Widening(root, reach + saving, saving, tuning.PACE)
        if self.bound >= self._cutoff() or (yield from widening.passes(self._cutoff, self._search_under)):
            self.bound = math.inf

    def _search_under(self, cutoff: float) -> Pass:
        if self.spent >= self._budget or self._overflows > tuning.MOST_OVERFLOWS or not has_room(self._root):
            return None
        corners = yield from self._list(cutoff)
        if corners is None:
            self._overflows += 1
            return TOO_HIGH
        tree = Tree(self._root, corners, cutoff, self._least_saving, self._pseudocosts)
        yield from self._explore(tree)
        if not tree.is_exhausted:
            return None
        self.bound = tree.cutoff
        return self.bound

    def _search(self) -> Iterator[int]:
        yield from self.passes()
        self.has_ended = True
        while True:
            yield tuning.LEAST_PATIENCE

    def _cutoff(self) -> float:
        return self._dearest if self.flow is None else cutoff_under(self.cost, self._least_saving)

    @cached_property
    def _dearest(self) -> float:
        """No plan costs more than all pieces together, so a search under that can prove that there is none."""
        pieces = self._root.parts.view.pieces
        return 1 + 2 * float((np.abs(pieces.fixed) + np.abs(pieces.rate) * pieces.high).sum())

    def _list(self, cutoff: float) -> Generator[int, None, Corners | None]:
        """The corners of each choice that a plan under the cutoff may make, unless there are too many."""
        (parts, multipliers, filled, bound) = self._root
        most = int(min(tuning.MOST_CORNERS, self._budget / tuning.WORK_A_CORNER))
        sizes = most, most, most + 1, tuning.LANES_A_CORNER * most, tuning.LANES_A_CORNER * most
        sites, choices, start, rows, pieces = (np.empty(size, np.int32) for size in sizes)
        room = Corners(sites, choices, np.empty(most), start, rows, pieces, np.empty(len(rows)))
        limits = filled.bounds + (cutoff - bound) + 1e-12 * abs(cutoff)
        effort, site, count = int(min(tuning.SLICE, self._budget / tuning.SLICES_A_SITE)) // tuning.LISTING_STEP, 0, 0
        yield self._spend(tuning.SETTING_UP)
        while site < len(limits):
            site, count, steps = list_corners(
                parts.fills, multipliers, filled.slopes, limits, room, site, count, effort
            )
            yield self._spend(tuning.LISTING_STEP * steps)
            if count < 0 or self.spent >= self._budget:
                return None
        lengths = [count] * 3 + [count + 1] + [start[count]] * 3
        return Corners._make(np.asarray(column)[:length] for column, length in zip(room, lengths, strict=True))

    def _explore(self, tree: Tree) -> Iterator[int]:
        is_last = tree.cutoff >= self._cutoff()
        patience = max(tuning.LEAST_PATIENCE, (tuning.PATIENCE_FOR_PROOF if is_last else tuning.PATIENCE) * self.spent)
        due = self.spent + patience
        while not tree.has_ended and self.spent < self._budget:
            if self.spent > due:
                # What has been ruled out under one cutoff stays ruled out under a lower one.
                tree.cutoff, due = (tree.cutoff + self.bound) / 2, self.spent + patience / 2
            tree.cutoff = min(tree.cutoff, self._cutoff())
            work = tree.explore(tuning.SLICE)
            if tree.plan is not None:
                self.adopt(tree.plan, self._root.parts.view.network.cost(tree.plan))
                tree.plan = None
            yield self._spend(work)

    def _spend(self, work: int) -> int:
        self.spent += work
        return work
