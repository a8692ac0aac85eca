"""Have HiGHS plan a small part of the network. Only its plans are used, so its word need not be believed."""

from dataclasses import replace

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.linear.simplex import load
from sfctp_gui.solve.milp.mixed import MixedFormulation
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork, joined_flows
from sfctp_gui.solve.network.mixed.rows import Totals
from sfctp_gui.solve.search.driver import Search

WHOLE = 1e-6
_LEAN = {"mip_allow_restart": False, "mip_detect_symmetry": False, "mip_pscost_minreliable": 0}
_HEURISTICS = [f"mip_heuristic_run_{name}" for name in ("feasibility_jump", "rens", "rins", "root_reduced_cost")]


def _solved(
    search: Search[MixedNetwork],
    model: LinearModel,
    start: Floats | None,
    limits: tuning.Limits,
    lower: Floats | None = None,
) -> Floats | None:
    solver = load(model.cost, model.upper, model.constraints, model.integer)
    if lower is not None:
        solver.changeColsBounds(len(lower), np.arange(len(lower)), lower, model.upper)
    options = {"mip_rel_gap": 0.0, "mip_abs_gap": limits.share * abs(search.bound), "mip_max_nodes": limits.nodes}
    options["time_limit"] = max(min(search.seconds_left, limits.seconds), 0.01)
    for name, value in (options | _LEAN | dict.fromkeys(_HEURISTICS, limits.has_heuristics)).items():
        solver.setOptionValue(name, value)
    if start is not None:
        solver.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    solver.run()
    return np.array(solver.getSolution().col_value) if solver.getInfo().primal_solution_status == 2 else None


def plan_of(
    search: Search[MixedNetwork],
    network: MixedNetwork,
    start: Ints | None,
    limits: tuning.Limits,
    least_uses: Floats | None = None,
) -> Ints | None:
    """A plan of the network, which is the search's or a part of it. `least_uses` are by piece."""
    formulation = MixedFormulation(network)
    model: LinearModel | None = formulation.model()
    lower = None
    if least_uses is not None and model:
        variables, lower = formulation.variables, np.zeros(len(model.cost))
        lower[variables.count[variables.count >= 0]] = least_uses[variables.piece[variables.count >= 0]]
    for _ in range(tuning.MOST_REFINEMENTS):
        if not model or not len(model.cost) or search.over:
            break
        values = _solved(search, model, None if start is None else model.values_of(start), limits, lower)
        if values is None:
            break
        misloaded = network.misloaded(flow := model.flow_of(values))
        if not len(misloaded) and not network.has_loop(flow):
            return flow
        if (
            least_uses is not None
            and len(misloaded)
            and (mended := _mended(search, network, flow, misloaded)) is not None
        ):
            return mended
        model, lower = model.refined(values), None
    return None


def _mended(search: Search[MixedNetwork], network: MixedNetwork, flow: Ints, misloaded: Ints) -> Ints | None:
    """With the sites of these lanes planned anew, which is far quicker than the whole."""
    heads = network.lanes.head[network.lane_of]
    is_free = np.isin(heads, network.lanes.head[misloaded])
    kept = joined_flows(flow[:, ~is_free[flow[1]]], network.no_flow())
    found = plan_of(search, network.around(kept, is_free), None, tuning.REPLANNING)
    return None if found is None else joined_flows(kept, found)


def in_whole_steps(search: Search[MixedNetwork], totals: Totals) -> Ints | None:
    """A plan near to a mixture. More is left open each time, until there is one."""
    network = search.network
    head, lane_of, arcs = network.lanes.head, network.lane_of, network.arcs
    flows, uses = totals.flows[: network.carried], np.asarray(totals.uses, float)
    is_loose = np.zeros(len(network.sites.single), bool)
    is_loose[head[arcs.lane[: network.carried][np.abs(flows - np.rint(flows)) > WHOLE]]] = True
    is_loose[head[lane_of[np.abs(uses - np.rint(uses)) > WHOLE]]] = True
    is_used = totals.loads > WHOLE
    on_lanes, to_loose = np.isin(lane_of, lane_of[is_used]), is_loose[head[lane_of]]
    sites = network.sites._replace(opening=network.sites.opening * (totals.sites < 0.5))
    for usable, is_free in (
        (is_used, np.zeros(len(uses), bool)),
        (is_used | (on_lanes & to_loose), to_loose),
        (on_lanes | to_loose, on_lanes),
    ):
        least_uses = np.where(is_free, 0, np.rint(uses))
        counts = sums(
            network.group_of,
            np.where(is_free, network.groups.most[network.group_of], least_uses),
            len(network.groups.most),
        )
        groups = network.groups._replace(most=counts.clip(1, network.groups.most).astype(np.int64))
        flow = plan_of(
            search, replace(network, usable=usable, sites=sites, groups=groups), None, tuning.ROUNDING, least_uses
        )
        if flow is not None and network.cost(flow) < np.inf:
            return flow
    return None


def replanned(search: Search[MixedNetwork], flow: Ints, usable: Flags) -> Ints | None:
    """With the shipments on these pieces' lanes planned anew, on them and on the pieces that they have."""
    network = search.network
    is_free = np.isin(network.lane_of[flow[1]], network.lane_of[usable])
    kept, start = (joined_flows(flow[:, chosen], network.no_flow()) for chosen in (~is_free, is_free))
    usable = usable.copy()
    usable[start[1]] = True
    found = plan_of(search, network.around(kept, usable), start, tuning.REPLANNING)
    return None if found is None else joined_flows(kept, found)
