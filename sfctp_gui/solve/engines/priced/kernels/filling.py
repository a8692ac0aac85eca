"""Each site's subproblem: fill its quantity at least cost, given a multiplier for the row at the far end of each lane.

Each is a small branch and bound. Its relaxation replaces every lane's staircase by its convex envelope, which is
filled greedily and leaves at most one lane between two corners; that lane is branched on. A search that runs out of
nodes returns the least bound among those left: weaker, never wrong.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, kernel
from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.network.arrays import Floats, Ints


class Fills(NamedTuple):
    """Site s needs `need[s]` from its lanes `lanes[s]` up to `lanes[s + 1]`, each of which draws on a `row`.

    Lane l has pieces `start[l]` up to `start[l + 1]`, the first of them the empty load.
    """

    need: Ints
    lanes: Ints
    row: Ints
    start: Ints
    low: Ints
    high: Ints
    fixed: Floats
    rate: Floats


class _State(NamedTuple):
    """By lane of one site: the pieces still allowed, the greedy fill's corner, and the best next corner from there."""

    lanes: Ints
    first: Ints
    last: Ints
    load: Ints
    paid: Floats
    next_load: Ints
    next_slope: Floats
    multipliers: Floats


class Filled(NamedTuple):
    """By site: a lower bound, the best fill's cost at the multipliers, and its last unit's `slope` in the relaxation.

    By lane: that fill's load, and how much more than its bound the site must pay, at least, if it uses the lane.
    """

    bounds: Floats
    values: Floats
    loads: Ints
    reduced_costs: Floats
    slopes: Floats


@kernel
def fill_sites(fills: Fills, multipliers: Floats, node_limit: int) -> Filled:
    """Each site's best fill and a bound on it, with so many nodes for each."""
    count, width = len(fills.need), 0
    for at in range(count):
        width = max(width, fills.lanes[at + 1] - fills.lanes[at])
    bounds, values, slopes = np.empty(count), np.empty(count), np.empty(count)
    loads, reduced_costs = np.zeros(len(fills.row), np.int64), np.empty(len(fills.row))
    whole = np.empty((5, width), np.int64)
    state = _State(whole[0], whole[1], whole[2], whole[3], np.empty(width), whole[4], np.empty(width), np.empty(width))
    trail, trail_bound = np.empty((tuning.MAX_DEPTH, 5), np.int64), np.empty(tuning.MAX_DEPTH)
    for at in range(count):
        first, end = fills.lanes[at], fills.lanes[at + 1]
        for lane in range(first, end):
            state.multipliers[lane - first] = multipliers[fills.row[lane]]
        bounds[at], values[at], slopes[at] = _fill(
            fills, state, at, node_limit, loads[first:end], reduced_costs[first:end], trail, trail_bound
        )
    return Filled(bounds, values, loads, reduced_costs, slopes)


@helper
def _fill(
    fills: Fills,
    state: _State,
    site: int,
    node_limit: int,
    best_loads: Ints,
    reduced_costs: Floats,
    trail: Ints,
    trail_bound: Floats,
) -> tuple[float, float, float]:
    count = len(best_loads)
    for lane in range(count):
        state.lanes[lane], state.first[lane] = lane, fills.start[fills.lanes[site] + lane]
        state.last[lane] = fills.start[fills.lanes[site] + lane + 1] - 1
    best = floor = root = root_slope = np.inf
    depth = nodes = 0
    while True:
        value, lane, slope = _relax(fills, state, count, fills.need[site])
        if nodes == 0:
            root, root_slope = value, slope
            _set_reduced_costs(fills, state, slope, reduced_costs)
        nodes += 1
        if value < best:
            cut, true_value = _split_point(fills, state, count, lane)
            if true_value < best:
                best = true_value
                best_loads[:] = 0
                for at in range(count):
                    best_loads[state.lanes[at]] = state.load[state.lanes[at]]
                count = _drop_hopeless(state, count, reduced_costs, best - root, trail, depth)
            if cut >= 0 and value < best - 1e-13 * abs(value) and depth < tuning.MAX_DEPTH and nodes < node_limit:
                trail[depth, 0], trail[depth, 1], trail[depth, 2] = lane, state.first[lane], state.last[lane]
                trail[depth, 3], trail[depth, 4], trail_bound[depth] = cut, 0, value
                state.last[lane], depth = cut, depth + 1
                continue
            floor = min(floor, value)
        while depth and (trail[depth - 1, 4] or nodes >= node_limit or trail_bound[depth - 1] >= best):
            depth -= 1
            floor = floor if trail[depth, 4] else min(floor, trail_bound[depth])
            state.first[trail[depth, 0]], state.last[trail[depth, 0]] = trail[depth, 1], trail[depth, 2]
        if not depth:
            bound = min(floor, best)
            for lane in range(len(reduced_costs)):
                reduced_costs[lane] = max(0.0, reduced_costs[lane] + root - bound)
            return bound, best, root_slope
        lane, trail[depth - 1, 4] = trail[depth - 1, 0], 1
        state.first[lane], state.last[lane] = trail[depth - 1, 3] + 1, trail[depth - 1, 2]


@helper
def _relax(fills: Fills, state: _State, count: int, need: int) -> tuple[float, int, float]:
    """The convex problem's cost, the last lane filled, and the price per unit at which it was."""
    value, chosen, slope = 0.0, -1, 0.0
    for lane in state.lanes[:count]:
        piece = state.first[lane]
        state.load[lane] = fills.low[piece]
        state.paid[lane] = fills.fixed[piece] + (fills.rate[piece] - state.multipliers[lane]) * fills.low[piece]
        value, need = value + state.paid[lane], need - state.load[lane]
    for lane in state.lanes[:count]:
        _find_next_corner(fills, state, lane, state.load[lane] + need)
    spare = need
    while need > 0:
        chosen, slope = -1, np.inf
        for lane in state.lanes[:count]:
            if state.next_slope[lane] < slope:
                chosen, slope = lane, state.next_slope[lane]
        if chosen < 0:
            return np.inf, -1, 0.0
        amount = min(need, state.next_load[chosen] - state.load[chosen])
        state.load[chosen] += amount
        state.paid[chosen] += slope * amount
        value, need = value + slope * amount, need - amount
        if need:
            _find_next_corner(fills, state, chosen, fills.low[state.first[chosen]] + spare)
    return value if need == 0 else np.inf, chosen, slope


@helper
def _find_next_corner(fills: Fills, state: _State, lane: int, cap: int) -> None:
    """The flattest way on from the lane's corner, among loads up to what the other lanes' least loads leave it."""
    load, paid, slope, reached = state.load[lane], state.paid[lane], np.inf, 0
    for piece in range(state.first[lane], state.last[lane] + 1):
        if fills.low[piece] > cap:
            break
        rate = fills.rate[piece] - state.multipliers[lane]
        for end in (fills.low[piece], min(fills.high[piece], cap)):
            rise = fills.fixed[piece] + rate * end - paid
            if end > load and rise <= slope * (end - load):
                slope, reached = rise / (end - load), end
    state.next_slope[lane], state.next_load[lane] = slope, reached


@helper
def _split_point(fills: Fills, state: _State, count: int, lane: int) -> tuple[int, float]:
    """The piece after which to split the lane left between corners (-1 if it has just one), and the true cost."""
    value = 0.0
    for other in state.lanes[:count]:
        value += state.paid[other] if other != lane else 0.0
    if lane < 0:
        return -1, value
    load, piece = state.load[lane], state.first[lane]
    while fills.high[piece] < load:
        piece += 1
    value += (
        fills.fixed[piece] + (fills.rate[piece] - state.multipliers[lane]) * load
        if fills.low[piece] <= load
        else np.inf
    )
    if state.first[lane] == state.last[lane]:
        return -1, value
    return max(piece - 1, state.first[lane]), value


@helper
def _set_reduced_costs(fills: Fills, state: _State, slope: float, reduced_costs: Floats) -> None:
    """With each unit valued at the relaxation's last price, what using a lane costs over its best choice."""
    for lane in range(len(reduced_costs)):
        used = np.inf
        for piece in range(state.first[lane] + 1, state.last[lane] + 1):
            rate = fills.rate[piece] - state.multipliers[lane] - slope
            used = min(used, fills.fixed[piece] + rate * (fills.high[piece] if rate < 0 else fills.low[piece]))
        reduced_costs[lane] = max(used, 0.0)


@helper
def _drop_hopeless(state: _State, count: int, reduced_costs: Floats, allowance: float, trail: Ints, depth: int) -> int:
    """Leave out lanes that cannot be in a better fill, unless the search is in the middle of branching on them."""
    kept = 0
    for at in range(count):
        lane = state.lanes[at]
        is_needed = reduced_costs[lane] <= allowance or state.load[lane] > 0
        for level in range(depth):
            is_needed = is_needed or trail[level, 0] == lane
        if is_needed:
            state.lanes[kept], kept = lane, kept + 1
    return kept
