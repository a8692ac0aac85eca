"""Have HiGHS plan a small part of the network. Only its plans are used, so its word need not be believed."""

import highspy
import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.linear.simplex import HEURISTICS, Status, load
from sfctp_gui.solve.milp.mixed import MixedFormulation
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.constraints import constraints
from sfctp_gui.solve.network.mixed.model import MixedNetwork, joined_flows
from sfctp_gui.solve.search.driver import Search

_LEAN = {"mip_allow_restart": False, "mip_detect_symmetry": False, "mip_pscost_minreliable": 0}


def solved(
    search: Search[MixedNetwork],
    model: LinearModel,
    start: Floats | None,
    limits: tuning.Limits,
    lower: Floats | None = None,
) -> Floats | None:
    """The best values found within the `limits`, or None. `lower` bounds the variables from below."""
    if search.over or not len(model.cost):
        return None
    solver = load(model.cost, model.upper, model.constraints, model.integer)
    if lower is not None:
        solver.changeColsBounds(len(lower), np.arange(len(lower)), lower, model.upper)
    options = {"mip_rel_gap": 0.0, "mip_abs_gap": limits.share * abs(search.bound), "mip_max_nodes": limits.nodes}
    for name, value in (options | _LEAN | dict.fromkeys(HEURISTICS, limits.has_heuristics)).items():
        solver.setOptionValue(name, value)
    if start is not None:
        solver.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    for seconds in limits.seconds:
        solver.setOptionValue("time_limit", max(min(search.seconds_left, seconds), 0.01))
        solver.run()
        if solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
            return np.array(solver.getSolution().col_value)
        if solver.getModelStatus() != Status.kTimeLimit or search.over:
            break
    return None


def plan_of(
    search: Search[MixedNetwork], network: MixedNetwork, start: Ints | None, settled: Ints | None = None
) -> Ints | None:
    """Of a small part of the search's network. The pieces that are `settled` keep a shipment."""
    formulation = MixedFormulation(network)
    model: LinearModel | None = formulation.model(most_shares=0)
    if model and settled is not None:
        counts = formulation.variables.count[np.isin(formulation.variables.piece, settled)]
        counts = counts[counts >= 0]
        model = model.subject_to(constraints(len(counts), 1, np.inf, (np.arange(len(counts)), counts, 1)))
    for _ in range(tuning.MOST_REFINEMENTS):
        first = None if start is None or not model else model.values_of(start)
        if not model or (values := solved(search, model, first, tuning.REPLANNING)) is None:
            break
        if not len(network.misloaded(flow := model.flow_of(values))) and not network.has_loop(flow):
            return flow
        model = model.refined(values)
    return None


def replanned(search: Search[MixedNetwork], flow: Ints, usable: Flags) -> Ints | None:
    """With the shipments on these pieces' lanes planned anew, on them and on the pieces that they have."""
    network = search.network
    usable = usable | network.is_stock[network.lane_of]
    is_free = np.isin(network.lane_of[flow[1]], network.lane_of[usable])
    kept, start = (joined_flows(flow[:, chosen], network.no_flow()) for chosen in (~is_free, is_free))
    usable[start[1]] = True
    found = plan_of(search, network.around(kept, usable), None if len(network.misloaded(start)) else start)
    return None if found is None else joined_flows(kept, found)
