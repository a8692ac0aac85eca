"""Turn a problem into a network: a node for each site, and an arc for each open lane, supply and shortage."""

from dataclasses import replace

import numpy as np

from sfctp_gui.inputs.rows import OPEN
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.cutting import steps_down
from sfctp_gui.solve.building.lanes import Setting
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.building.open_lanes import cost_unit, open_lanes
from sfctp_gui.solve.network.model import SHORTAGE, Arcs, Network, Nodes
from sfctp_gui.solve.network.pieces import Booking, Pieces
from sfctp_gui.text.numbers import ZERO, decimals


def build_network(problem: Problem) -> Network:
    """With no overrules yet. A site's cost per unit is added to the rates of its lanes."""
    numbering = Numbering(problem)
    opening = [ZERO if site.status == OPEN or not site.most else site.fixed_cost for site in problem.sites]
    nodes = _nodes(problem, numbering)
    nodes.opening[numbering.of_start] = opening
    setting = Setting(
        problem, nodes.capacity[numbering.of_start], nodes.intake[numbering.of_end], {Booking(): 0}, problem.step
    )
    lanes, pieces, places = open_lanes(setting)
    handling = [site.unit_cost * problem.step for site in problem.sites]
    pieces.rate[:] += np.repeat(np.array(handling, float)[lanes[:, 0]], pieces.counts())
    arcs = Arcs.between(numbering.of_start[lanes[:, 0]], numbering.of_end[lanes[:, 1]])
    costs = {at: cost * problem.step for at, cost in enumerate(problem.shortage_costs) if cost is not None}
    costs = {at: cost for at, cost in costs.items() if problem.demands[at]}
    if costs:
        unmet = numbering.destinations[list(costs)]
        arcs = arcs.followed_by(Arcs.between(np.full(len(unmet), numbering.shortage), unmet, SHORTAGE))
        shortages = Pieces.free(nodes.demand[unmet])._replace(rate=np.array(list(costs.values()), float))
        pieces = Pieces.joined([pieces, shortages])
    places = max(places, *map(decimals, {*handling, *opening, *costs.values()}))
    unit = cost_unit([pieces.fixed, pieces.rate, nodes.opening], places)
    sources = np.append(numbering.sources, np.arange(numbering.shortage, numbering.size))
    return replace(Network.with_sources(nodes, sources, arcs, pieces, unit), bookings=tuple(setting.bookings))


def _nodes(problem: Problem, numbering: Numbering) -> Nodes:
    """No site can ship more than all the demands together, which is what the shortage can."""
    nodes = Nodes.plain(np.zeros(numbering.size, np.int64), np.zeros(numbering.size, np.int64))
    nodes.demand[numbering.destinations] = [int(amount / problem.step) for amount in problem.demands]
    nodes.single[numbering.destinations] = problem.single_sourced
    nodes.capacity[numbering.shortage :] = total = int(nodes.demand.sum())
    nodes.capacity[numbering.of_start] = [steps_down(site.most, problem.step, total) for site in problem.sites]
    return nodes
