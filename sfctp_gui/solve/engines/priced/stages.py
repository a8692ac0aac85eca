"""Multipliers for a bound and a first plan, then a tree for the proof, with HiGHS beside it where the tree is weak."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from sfctp_gui.solve.annealing.annealer import load_annealing
from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.column_generation import ColumnGeneration
from sfctp_gui.solve.engines.priced.fixing import narrowed
from sfctp_gui.solve.engines.priced.lagrangian import Lagrangian, decompose, evaluate
from sfctp_gui.solve.engines.priced.passes import Prover
from sfctp_gui.solve.engines.priced.team import Team
from sfctp_gui.solve.linear.relaxation import Duals, linear_duals
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.solve.network.bipartite import Bipartite, one_lane
from sfctp_gui.solve.network.first_plan import first_flow
from sfctp_gui.solve.search.beside import beside_solver
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.two_cores import together


def run(search: Search, flow: Ints, prove: Callable[..., None]) -> None:
    """Until the search is over. `prove` calls the solvers."""
    root, reduced_costs, flow = _bound_root(search, flow)
    team = Team(search, root, reduced_costs, flow)
    while not (search.conclude() or _is_time_for_highs(search, team)):
        team.work_on_both_cores()
    if not search.over:
        prove_remaining = partial(prove, search, network=narrowed(root, search.cost), start=search.incumbent)
        beside_solver(search, prove_remaining, team.work_on_one_core)


def _is_time_for_highs(search: Search, team: Team) -> bool:
    pieces = search.network.size
    if pieces > tuning.MOST_PIECES_FOR_HIGHS:
        # With gaps there may be no plan at all, and the tree would take too long to show it.
        return search.incumbent is None and team.spent > tuning.LONGEST_WAIT
    is_slow = pieces <= tuning.FEW_PIECES and team.spent > tuning.SLOW
    is_weak = team.prover.has_ended or not search.is_within(tuning.WEAK) or is_slow
    return is_weak and team.spent >= min(tuning.WAIT * pieces**2, tuning.LONGEST_WAIT)


def load_kernels() -> None:
    """Load this engine's kernels, or compile them."""
    load_annealing()
    Prover(evaluate(decompose(one_lane(), False), np.zeros(1)), 1.0).work(10**7)


def _bound_root(search: Search, flow: Ints) -> tuple[Lagrangian, Floats, Ints]:
    """The Lagrangian with the best bound, each lane's reduced cost, and loads to start annealing from.

    The side with more sites fills alone, as there are then fewer multipliers to find. Where the sides are about
    equal both are tried, one on each core.
    """
    view, duals = Bipartite(search.network), linear_duals(search.network)
    sources, destinations = view.shape
    sides = [False] * (sources <= tuning.LOPSIDED * destinations) + [True] * (destinations <= tuning.LOPSIDED * sources)
    masters = [ColumnGeneration(_at_duals(view, side, duals)) for side in sides]

    def generate(share: list[ColumnGeneration]) -> None:
        for master in share:
            for _ in master.rounds(flow):
                search.raise_bound(master.best.bound)
                if search.over:
                    return

    together(partial(generate, masters[:1]), partial(generate, masters[1:]))
    best = max(masters, key=lambda master: master.best.bound)
    if not search.over and math.isfinite(best.best.bound):
        flow = first_flow(search.network, np.floor(best.loads() + 1e-6).astype(np.int64))
        search.offer(flow)
    return best.best, np.mean([master.best.reduced_costs for master in masters], axis=0), flow


def _at_duals(view: Bipartite, by_source: bool, duals: Duals) -> Lagrangian:
    multipliers = (
        np.append(duals.arriving[view.destination_node], 0.0) if by_source else duals.leaving[view.source_node]
    )
    return evaluate(decompose(view, by_source), multipliers)
