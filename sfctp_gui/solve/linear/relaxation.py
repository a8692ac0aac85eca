"""Prices for supply and demand from the transportation problem that charges each lane its lowest average."""

import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.linear.simplex import new_solver, solve_linear
from sfctp_gui.solve.network.arrays import Floats, Ints, Network, Spans
from sfctp_gui.solve.network.first_plan import lowest_averages
from sfctp_gui.solve.network.sites import idle_lanes, with_idle_lanes
from sfctp_gui.solve.search.driver import Search

# More than the rounding error of three operations, as a share of their operands.
ROUNDING = 4e-16


class Prices(NamedTuple):
    """What one more unit of each supply (never above 0, but for a depot) and of each demand would add to the cost."""

    supply: Floats
    demand: Floats


def linear_prices(network: Network) -> Prices:
    return linear_plan(network, average_spans(network))[0]


def offer_linear_plan(search: Search, network: Network) -> None:
    """Give the search the linear problem's loads and its prices' bound, which meet if the problem is linear."""
    prices, flow = linear_plan(network, average_spans(network))
    search.offer(flow)
    search.raise_bound(price_bound(network, prices))


def price_bound(network: Network, prices: Prices) -> float:
    """What the prices pay for all quantities, less the most that each lane could earn at them.

    It holds for any prices, so nothing rests on the solver that found them.
    """
    network = with_idle_lanes(network)
    lanes = network.lane_of_piece()
    source, destination = np.divmod(lanes, len(network.demand))
    earnings = prices.supply[source] + prices.demand[destination]
    rate = network.rate - earnings - ROUNDING * (np.abs(network.rate) + np.abs(earnings))
    fixed = network.fixed - ROUNDING * np.abs(network.fixed)
    least = np.zeros(len(network.start) - 1)
    np.minimum.at(least, lanes, fixed + rate * np.where(rate < 0, network.high, network.low))
    terms = np.concatenate([least[least < 0], prices.supply * network.supply, prices.demand * network.demand])
    return math.fsum(terms) - ROUNDING * float(np.abs(terms).sum())


def average_spans(network: Network) -> Spans:
    """Any load on each open lane, at its lowest average price."""
    averages = lowest_averages(network).ravel()
    lanes = np.flatnonzero(np.isfinite(averages))
    return Spans(lanes, 0 * lanes, network.caps().ravel()[lanes], averages[lanes])


def linear_plan(network: Network, spans: Spans) -> tuple[Prices, Ints]:
    """The cheapest loads within the spans, and their prices. Both are zero if the solver finds none."""
    (sources, destinations), idle = network.shape, idle_lanes(network)
    room = np.minimum.outer(network.supply, network.demand).ravel()
    unused = idle[0] * destinations + idle[1]
    lanes, least, most, costs = Spans(*map(np.append, spans, (unused, 0 * unused, room[unused], 0 * unused)))  # type: ignore[arg-type]
    rows = np.stack([lanes // destinations, sources + lanes % destinations], axis=1).ravel()
    # A step of a millionth can cost less than the solver's tolerance.
    usual = float(np.median(np.abs(costs[costs != 0]))) if costs.any() else 1.0
    money = 1.0 if 0.01 <= usual <= 1e6 else 2.0 ** round(math.log2(usual / 100))
    solver = new_solver()
    lower = np.append(np.full(sources, -np.inf), network.demand)
    lower[idle[0]] = network.supply[idle[0]]
    solver.addRows(len(lower), lower, np.append(network.supply, network.demand).astype(float), 0, [], [], [])
    count, upper = len(lanes), np.where(most < room[lanes], most, np.inf)
    solver.addCols(count, costs / money, least, upper, 2 * count, 2 * np.arange(count), rows, np.ones(2 * count))
    duals, flow = np.zeros(len(lower)), np.zeros(network.shape, np.int64)
    if solve_linear(solver):
        solution = solver.getSolution()
        duals, flow.ravel()[lanes] = money * np.array(solution.row_dual), np.rint(solution.col_value)
    flow[idle] = 0
    return Prices(np.where(np.isinf(lower), np.minimum(duals, 0), duals)[:sources], duals[sources:]), flow
