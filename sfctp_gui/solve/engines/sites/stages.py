"""The tree on one core and the improver on the other; and HiGHS on what the tree leaves."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.cuts import model_with_cuts
from sfctp_gui.solve.engines.sites.improving import SiteImprover
from sfctp_gui.solve.engines.sites.relaxation import Relaxation
from sfctp_gui.solve.engines.sites.tree import Tree
from sfctp_gui.solve.engines.sites.walker import Walker
from sfctp_gui.solve.network.bipartite import Bipartite, one_lane
from sfctp_gui.solve.search.beside import beside_solver
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.two_cores import together


def run(search: Search, prove: Callable[..., None]) -> None:
    """Until the search is over. `prove` calls the solvers."""
    team, rounds = _Team(search), 0
    while team.tree.has_work and not search.over:
        team.play_round(together)
        rounds += 1
        if team.tree.has_work and team.needs_solver(rounds):
            team.call_solver(prove)
    if not search.over:
        team.call_solver(prove)


class _Team:
    def __init__(self, search: Search) -> None:
        self._search, self._view = search, Bipartite(search.network)
        relaxation = Relaxation(self._view)
        self.tree, self._improver = Tree(relaxation, search.cutoff), SiteImprover(relaxation.rows)
        if relaxation.covering is None:
            search.exhaust()
        self._stairs = relaxation.stairs
        self._suits_solver = self._stairs.has_runs or bool(relaxation.rows.size and relaxation.is_linear.all())

    def play_round(self, run_both: Callable[..., object]) -> None:
        search, tree, improver = self._search, self.tree, self._improver
        improver.adopt(search.incumbent, search.cost)
        run_both(
            partial(tree.work, tuning.ROUND, search), partial(improver.work, max(tuning.ROUND, tree.last_work), search)
        )
        improver.offer_to(search)
        while tree.flows:
            search.offer(tree.flows.pop(0))
        improver.follow(list(tree.leads.values()), search.bound)
        tree.leads.clear()
        tree.cutoff = min(tree.cutoff, search.cutoff)
        search.raise_bound(tree.bound if tree.bound <= tree.cutoff else math.inf)
        search.conclude()

    def needs_solver(self, rounds: int) -> bool:
        search, is_late = self._search, rounds >= tuning.ROUNDS_BEFORE_HIGHS
        is_early = self._suits_solver and search.incumbent is not None
        if rounds % (tuning.EARLY_ROUNDS if is_early else tuning.FEWEST_ROUNDS):
            return False
        if search.incumbent is None and is_late:
            # There may be no plan, and HiGHS is best at showing that.
            return True
        is_wide = search.cost - search.bound > tuning.WIDE_GAP * abs(search.bound + search.offset)
        if not (is_late or is_wide or is_early):
            return False
        return (self.tree.pieces_left() & ~self._stairs.is_inside).sum() <= tuning.MOST_PIECES_FOR_HIGHS

    def call_solver(self, prove: Callable[..., None]) -> None:
        """Should the tree end meanwhile, the solver stops, to start again on what is left."""
        search, view, had_work, keep = self._search, self._view, self.tree.has_work, self.tree.pieces_left()
        if (start := search.incumbent) is not None:
            keep[view.pieces.holding(view.loads(start))] = True

        def work_for_a_round() -> None:
            self.play_round(lambda first, second: (first(), second()))
            search.handing_over = had_work and not self.tree.has_work
            # A round with nothing to do must not keep the interpreter from the solver.
            search.stop.wait(0.002)

        prove_remaining = partial(prove, search, network=view.keeping(keep), start=start, model_of=model_with_cuts)
        beside_solver(search, prove_remaining, work_for_a_round)
        search.handing_over = False


def load_kernels() -> None:
    """Load this engine's kernels, or compile them."""
    relaxation = Relaxation(one_lane())
    relaxation.raise_bound(relaxation.everything(), relaxation.first_multipliers(), np.inf, 1)
    next(Walker(relaxation.rows, np.array([2]), np.ones(1), np.ones(1), 0).cool(1, 1, 1, 0))
