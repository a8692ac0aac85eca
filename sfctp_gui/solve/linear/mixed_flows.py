"""Flows by arc that keep the balances of a mixed network, for a first plan. They know no pieces."""

from functools import reduce

import numpy as np

from sfctp_gui.solve.linear.simplex import load, solve_linear
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, sums
from sfctp_gui.solve.network.constraints import Constraints, constraints
from sfctp_gui.solve.network.mixed.model import MixedNetwork

# When flows are made whole, a step on an idle lane counts as so many on another.
NEW_LANE = 50


def linear_plan(network: MixedNetwork, seconds: float) -> Ints:
    """Each lane has one shipment, in the piece that is nearest to its load. That need not be a plan."""
    flows = cheapest_flows(network, seconds)
    whole = None if flows is None else whole_flows(network, flows, np.ones(len(network.lanes.cap), bool), seconds)
    if whole is None:
        return network.no_flow()
    return network.shipped(whole, network.nearest_pieces(network.loads_of(whole)))


def cheapest_flows(network: MixedNetwork, seconds: float) -> Floats | None:
    """With each lane at its lowest price for a unit, and only the rows that add up flows."""
    arcs, rows, carried, demand = network.arcs, network.rows, np.arange(network.carried), network.nodes.demand
    costs = arcs.rate + np.append(network.pieces.lowest_averages(), 0)[arcs.lane] * arcs.size
    has_more = np.isin(np.arange(rows.size), np.concatenate([each.row for each in rows.terms[1:]]))
    ends = np.where(has_more, -np.inf, rows.lower), np.where(has_more, np.inf, rows.upper)
    forced, loads = np.flatnonzero(arcs.least), (arcs.lane[carried], carried, arcs.size[carried])
    stated = (
        constraints(len(demand), demand, demand, *_balances(network, 0, 1)),
        constraints(len(network.lanes.cap), -np.inf, network.pieces.caps(), loads),
        constraints(len(forced), arcs.least[forced], np.inf, (np.arange(len(forced)), forced, 1)),
        constraints(rows.size, *ends, rows.flows).merged(),
    )
    return _solved(costs, arcs.most, reduce(Constraints.followed_by, stated), seconds)


def whole_flows(network: MixedNetwork, flows: Floats | Ints, is_open: Flags, seconds: float) -> Ints | None:
    """The nearest to these on the open lanes, if there are any. That is a minimum-cost flow, and so is whole."""
    arcs, count = network.arcs, len(flows)
    most = arcs.most * np.append(is_open | network.is_stock, True)[arcs.lane]
    nearest = np.rint(flows).astype(np.int64).clip(arcs.least, most)
    lacking = network.lacking(nearest) - sums(
        arcs.head[network.carried :], nearest[network.carried :], len(network.nodes.site)
    )
    if not lacking.any():
        return nearest
    is_shipped = ~np.append(network.is_stock, True)[arcs.lane]
    is_idle = is_shipped & (sums(arcs.lane + 1, flows, len(is_open) + 1)[arcs.lane + 1] < 0.5)
    # A load at a slab's break may grow, but not shrink.
    costs = np.append(1 + (NEW_LANE - 1) * is_idle, 1 + is_shipped) + np.append(nearest - flows, flows - nearest)
    stated = constraints(len(lacking), lacking, lacking, *_balances(network, 0, 1), *_balances(network, count, -1))
    found = _solved(costs, np.append(most - nearest, nearest - arcs.least).clip(0), stated, seconds)
    return None if found is None else nearest + np.rint(found[:count] - found[count:]).astype(np.int64)


def _balances(network: MixedNetwork, first: int, sign: int) -> tuple[tuple[Ints, Ints, int], ...]:
    """For a variable on each arc, from the `first` on."""
    arcs, each = network.arcs, first + np.arange(len(network.arcs.lane))
    return (arcs.head, each, sign), (arcs.tail[: network.carried], each[: network.carried], -sign)


def _solved(costs: Floats, most: Ints, stated: Constraints, seconds: float) -> Floats | None:
    solver = load(costs, most.astype(float), stated)
    solver.setOptionValue("time_limit", max(seconds, 0.01))
    return np.array(solver.getSolution().col_value) if solve_linear(solver) else None
