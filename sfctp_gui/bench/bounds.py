"""The bound that each formulation gives before any branching, for the experiment's table."""

import math
from contextlib import suppress

import numpy as np

from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.engines.highs.driver import relaxation_bound
from sfctp_gui.solve.engines.pattern.size import pattern_work
from sfctp_gui.solve.engines.pattern.tuning import Ascent
from sfctp_gui.solve.engines.reference.model import check_reference_can_express, reference_model
from sfctp_gui.solve.linear.relaxation import linear_duals
from sfctp_gui.solve.milp.strong import strong_model
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.features import features_of
from sfctp_gui.solve.network.single_sourcing import with_whole_loads
from sfctp_gui.solve.worker.choice import PATTERN_WORK
from sfctp_gui.text.errors import InputError

BOUNDS = ("reference LP", "strong LP", "pattern bound")
_ASCENT = Ascent(iterations=1000, step=0.1, weight=0.1)


def root_bounds(problem: Problem, best_cost: float) -> dict[str, float]:
    """By name; a formulation that does not apply is left out."""
    from sfctp_gui.solve.engines.pattern.options import first_multipliers, list_options
    from sfctp_gui.solve.engines.pattern.tree import Node, Tree

    network = with_whole_loads(build_network(problem))
    bounds = {BOUNDS[1]: relaxation_bound(strong_model(network)) + float(problem.standing_cost)}
    with suppress(InputError):
        check_reference_can_express(problem)
        bounds[BOUNDS[0]] = relaxation_bound(reference_model(problem, network, network.no_flow()))
    if not features_of(network) and pattern_work(network) <= PATTERN_WORK:
        every = list_options(view := Bipartite(network))
        root = Node(-math.inf, np.arange(len(every.load)), first_multipliers(view, every, linear_duals(network)))
        bounds[BOUNDS[2]] = Tree(every, [], math.inf, 1e-6 * best_cost).bound(root, _ASCENT, 1.1 * best_cost).bound
    return bounds
