"""The minimum-cost flow that charges each arc its lowest average price, its duals, and the bound that they give.

It leaves out rows, opening costs and single sourcing, and so is a relaxation of any network.
"""

import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.linear.simplex import new_solver, solve_linear
from sfctp_gui.solve.network.arrays import Floats, Ints, least
from sfctp_gui.solve.network.constraints import Constraints, node_constraints
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.network.pieces import Spans
from sfctp_gui.solve.search.driver import Search

# More than the rounding error of three operations, as a share of their operands.
ROUNDING = 4e-16


class Duals(NamedTuple):
    """By node. An arc's reduced cost is its rate, less its tail's `leaving` and its head's `arriving`.

    `arriving` is the dual of the node's balance, and the sum of the two that of its capacity. `more` are the duals of
    any further constraints.
    """

    leaving: Floats
    arriving: Floats
    more: Floats


def linear_duals(network: Network) -> Duals:
    """With every arc at its lowest average price."""
    return linear_plan(network, average_spans(network))[0]


def offer_linear_plan(search: Search, network: Network) -> None:
    """Give the search the relaxation's loads and its duals' bound, which meet if the problem is linear."""
    duals, flow = linear_plan(network, average_spans(network))
    search.offer(flow)
    search.raise_bound(dual_bound(network, duals))


def dual_bound(network: Network, duals: Duals) -> float:
    """The Lagrangian bound with the duals as multipliers. It holds for any, so nothing rests on the solver."""
    (_, low, high, fixed, rate, _), arc, nodes = network.pieces, network.pieces.arc(), network.nodes
    # The last place is the outside's.
    earnings = (np.append(duals.leaving, 0)[network.arcs.tail] + duals.arriving[network.arcs.head])[arc]
    rate = rate - earnings - ROUNDING * (np.abs(rate) + np.abs(earnings))
    reduced = least(
        arc, fixed - ROUNDING * np.abs(fixed) + rate * np.where(rate < 0, high, low), network.arcs.size, 0.0
    )
    of_capacity = np.minimum(duals.leaving + duals.arriving, 0) * nodes.capacity
    terms = np.concatenate([reduced[reduced < 0], of_capacity, duals.arriving * nodes.demand])
    return math.fsum(terms) - ROUNDING * float(np.abs(terms).sum())


def average_spans(network: Network) -> Spans:
    """Any load on each arc, at its lowest average price."""
    averages = network.pieces.lowest_averages()
    arcs = np.flatnonzero(np.isfinite(averages) & ~network.is_slack)
    return Spans(arcs, 0 * arcs, network.pieces.caps()[arcs], averages[arcs])


def linear_plan(network: Network, spans: Spans, more: Constraints | None = None) -> tuple[Duals, Ints]:
    """The cheapest loads within the spans, and their duals. Both are zero if the solver finds none.

    There may be `more` constraints, with a column for each span.
    """
    (arcs, low, high, costs), count = spans, len(spans.arc)
    of_nodes = node_constraints(network, arcs, np.arange(count), np.ones(count))
    row, column, value, lower, upper = of_nodes if more is None else of_nodes.followed_by(more)
    # A step of a millionth can cost less than the solver's tolerance.
    usual = float(np.median(np.abs(costs[costs != 0]))) if costs.any() else 1.0
    money = 1.0 if 0.01 <= usual <= 1e6 else 2.0 ** round(math.log2(usual / 100))
    solver, order = new_solver(), np.argsort(column, kind="stable")
    solver.addRows(len(lower), lower, upper, 0, [], [], [])
    starts, most = np.searchsorted(column[order], np.arange(count)), np.where(high < network.room(arcs), high, np.inf)
    solver.addCols(count, costs / money, low, most, len(order), starts, row[order], value[order])
    duals, flow = np.zeros(len(lower)), network.no_flow()
    if solve_linear(solver):
        solution = solver.getSolution()
        duals, flow[arcs] = money * np.array(solution.row_dual), np.rint(solution.col_value)
    capacity, balance, shippers = np.zeros(network.nodes.size), np.zeros(network.nodes.size), network.ships.sum()
    duals, of_more = np.split(duals, [len(of_nodes.lower)])
    capacity[network.ships], balance[~network.is_source] = np.minimum(duals[:shippers], 0), duals[shippers:]
    return Duals(capacity - balance, balance, of_more), network.supplied(flow)
