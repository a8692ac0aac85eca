"""The tree on one core and the improver on the other; and HiGHS on what the tree leaves."""

import math
import threading
from collections.abc import Callable
from functools import partial

import numpy as np

from sfctp_gui.solve.engines.sites.improving import SiteImprover
from sfctp_gui.solve.engines.sites.relaxation import Relaxation
from sfctp_gui.solve.engines.sites.tallies import tallied_model
from sfctp_gui.solve.engines.sites.tree import Tree
from sfctp_gui.solve.engines.sites.walker import Walker
from sfctp_gui.solve.network.arrays import Flags, Sites, one_lane_network
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.two_cores import together

# Budgets in an improver's units of work.
ROUND = 30_000_000
# HiGHS gets a core once the tree has had this many rounds. It gets it sooner where the gap stays wide, as it does where
# staircases matter more than sites: its cuts then do more than branching.
PATIENCE, SHORT_PATIENCE, WIDE_GAP = 150, 10, 0.025
MOST_PIECES_TO_PROVE = 5_000


def run(search: Search, prove: Callable[..., None]) -> None:
    team, rounds = _Team(search), 0
    while team.tree.has_work and not search.over:
        team.play_round(together)
        rounds += 1
        if team.tree.has_work and rounds % SHORT_PATIENCE == 0 and team.needs_solver(rounds >= PATIENCE):
            team.beside_solver(prove)
    if not search.over:
        team.beside_solver(prove)


class _Team:
    def __init__(self, search: Search) -> None:
        self._search = search
        self.tree, self._improver = Tree(Relaxation(search.network), search.ceiling), SiteImprover(search.network)

    def play_round(self, run_both: Callable[..., object]) -> None:
        search, tree, improver = self._search, self.tree, self._improver
        improver.adopt(search.flow, search.cost)
        run_both(partial(tree.work, ROUND, search), partial(improver.work, max(ROUND, tree.last_work)))
        improver.offer_to(search)
        while tree.flows:
            search.offer(tree.flows.pop(0))
        improver.follow(list(tree.leads.values()))
        tree.leads.clear()
        tree.ceiling = min(tree.ceiling, search.ceiling)
        search.raise_bound(tree.bound if tree.bound <= tree.ceiling else math.inf)
        search.conclude()

    def needs_solver(self, is_late: bool) -> bool:
        search = self._search
        if search.flow is None and is_late:
            # There may be no plan, and HiGHS is best at showing that.
            return True
        is_wide = search.cost - search.bound > WIDE_GAP * abs(search.bound + search.offset)
        return (is_late or is_wide) and self.tree.pieces_left().sum() <= MOST_PIECES_TO_PROVE

    def beside_solver(self, prove: Callable[..., None]) -> None:
        """The solver has one core. Should the tree end meanwhile, it stops, to start again on what is left."""
        search, had_work, failed = self._search, self.tree.has_work, threading.Event()
        remaining, start = search.network.keeping(self.tree.pieces_left() | self._in_use()), search.flow

        def prove_remaining() -> None:
            try:
                prove(search, network=remaining, start=start, model_of=tallied_model)
            except BaseException:
                failed.set()
                raise

        def keep_searching() -> None:
            while not (search.over or failed.is_set()):
                self.play_round(lambda first, second: (first(), second()))
                search.handing_over = had_work and not self.tree.has_work
                # A round with nothing to do must not keep the interpreter from the solver.
                search.stop.wait(0.002)

        together(prove_remaining, keep_searching)
        search.handing_over = False

    def _in_use(self) -> Flags:
        network, flow = self._search.network, self._search.flow
        return np.isin(np.arange(len(network.low)), [] if flow is None else network.pieces_of(flow))


def load_kernels() -> None:
    network = one_lane_network()._replace(sites=Sites(1, np.ones(1), np.zeros(1, bool), np.zeros((0, 0), bool)))
    relaxation = Relaxation(network)
    relaxation.raise_bound(relaxation.everything(), relaxation.first_prices(), np.inf, 1, 1.0)
    next(Walker(network, np.array([[2]]), np.ones((1, 1)), np.ones(1), 0).cool(1, 1, 1, 0))
