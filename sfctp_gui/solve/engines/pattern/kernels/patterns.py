"""Bound one node of the pattern search, drop the options that cannot pay, and choose where to branch.

The bound is a Lagrangian decomposition (Guignard and Kim, Mathematical Programming 39, 1987), and equals that of
Mingozzi and Roberti (Transportation Science 52, 2018). An option is a lane with one whole load. Its multiplier is the
part of its cost that its source pays; its destination pays the rest. A plan gives every site a pattern, and those
patterns' prices add up to the plan's cost; so the sum of each site's cheapest pattern is a lower bound, whatever the
multipliers. The volume algorithm makes an option dearer for the side that, on average, picks it more than the other.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import EPSILON, helper, kernel, summing_helper
from sfctp_gui.solve.engines.pattern import tuning
from sfctp_gui.solve.engines.pattern.kernels.knapsack import Sites, add_reduced_costs, cheapest_pattern
from sfctp_gui.solve.engines.pattern.kernels.min_plus import WIDTH
from sfctp_gui.solve.lagrangian.kernels.volume import Schedule, volume_algorithm
from sfctp_gui.solve.network.arrays import Floats, Ints


class Options(NamedTuple):
    """Every option, by lane and then load, and what each site must carry. `charge` is the cost less rate times load."""

    lane: Ints
    source: Ints
    destination: Ints
    load: Ints
    cost: Floats
    charge: Floats
    least: Ints
    most: Ints
    sources: int


class Aims(NamedTuple):
    """Plans above `cutoff` are of no interest. Steps aim at `target`, and keep the share `momentum` of the last."""

    cutoff: float
    least_saving: float
    target: float
    momentum: float


class Bounded(NamedTuple):
    """A bound that allows for rounding, and the options left: none if the node is closed.

    The primal `estimate` is how often each is picked, and its reduced cost what picking it must add to the bound.
    `plan` has the options of a plan that was met on the way, if one was.
    """

    bound: float
    options: Ints
    multipliers: Floats
    estimate: Floats
    reduced_costs: Floats
    plan: Ints
    work: int


class _Dual(NamedTuple):
    """By option: what each side pays at the trial multipliers, the centre, and how often each side has picked it."""

    cost: Floats
    source: Floats
    destination: Floats
    centre: Floats
    source_estimate: Floats
    destination_estimate: Floats


class _Relaxed(NamedTuple):
    """`settled` is the cost of the lanes with one option. Each side's last picks are by lane.

    `length[0]` is the squared length of the direction, which is how far the sides' estimates disagree.
    """

    sites: Sites
    sources: int
    dual: _Dual
    aims: Aims
    settled: float
    by_source: Ints
    by_destination: Ints
    length: Floats


@kernel
def bound_node(every: Options, options: Ints, multipliers: Floats, schedule: Schedule, aims: Aims) -> Bounded:
    """Ascend from these multipliers, on the node that has only these `options` of `every`."""
    count, site_count = len(options), len(every.most)
    starts, load, cost = np.empty(count + 1, np.int64), np.empty(count, np.int64), np.empty(count)
    least, most, site_start = every.least.copy(), every.most.copy(), np.zeros(site_count + 2, np.int64)
    lane_count, settled = _index_lanes(every, options, starts, load, cost, least, most, site_start)
    longest, widest = _lay_out_sites(site_start, least, most)
    stride = 2 * WIDTH + max(widest, 0) + 1
    table = np.full(2 * (longest + 1) * stride, np.inf)
    table[WIDTH] = table[WIDTH + len(table) // 2] = 0.0
    sites = Sites(
        site_start, np.empty(2 * lane_count, np.int64), least, most, starts[: lane_count + 1], load, table, stride
    )
    _list_lanes(every, options, sites)
    dual = _Dual(cost, multipliers.copy(), np.empty(count), multipliers.copy(), np.zeros(count), np.zeros(count))
    chosen, plan, reduced_costs = np.empty(2 * lane_count, np.int64), np.full(lane_count, -1), np.zeros(count)
    bound, cutoff, work = np.inf, aims.cutoff, 0
    if widest >= 0:
        picks = chosen[:lane_count], chosen[lane_count:]
        relaxed = _Relaxed(sites, every.sources, dual, aims, settled, picks[0], picks[1], np.empty(1))
        bound, cutoff, work = _bound(relaxed, schedule, plan)
    kept = options.copy()
    left = 0
    # The cutoff may be infinite too, and the table has no room for an overfull node.
    if bound < np.inf and bound <= cutoff and sites.start[site_count] > 0:
        _move_multipliers(dual, 0.0, 0.0)
        for site in range(site_count):
            add_reduced_costs(sites, site, dual.source if site < every.sources else dual.destination, reduced_costs)
        left = _fix_by_reduced_cost(
            sites, dual, reduced_costs, kept, every.load, cutoff - bound + _rounding_error(sites, dual)
        )
    found = lane_count if lane_count and plan[0] >= 0 else 0
    for lane in range(found):
        plan[lane] = options[plan[lane]]
    return Bounded(
        bound,
        kept[:left],
        dual.centre[:left],
        dual.source_estimate[:left],
        reduced_costs[:left],
        plan[:found],
        work + 20 * count + 4000,
    )


@helper
def _index_lanes(
    every: Options, options: Ints, starts: Ints, load: Ints, cost: Floats, least: Ints, most: Ints, site_start: Ints
) -> tuple[int, float]:
    """Find where each lane's options begin, and take its smallest load off its two sites.

    Returns the number of lanes and the cost of those with one option. Counts the others in `site_start`.
    """
    lanes, settled, first = 0, 0.0, 0
    while first < len(options):
        source, destination = every.source[options[first]], every.destination[options[first]]
        smallest = every.load[options[first]]
        end = first
        while end < len(options) and every.lane[options[end]] == every.lane[options[first]]:
            load[end], cost[end] = every.load[options[end]] - smallest, every.cost[options[end]]
            end += 1
        for site in (source, destination):
            least[site] = max(0, least[site] - smallest)
            most[site] -= smallest
            site_start[site + 2] += end - first > 1
        settled += cost[first] if end - first == 1 else 0.0
        starts[lanes], lanes, first = first, lanes + 1, end
    starts[lanes] = first
    return lanes, settled


@helper
def _lay_out_sites(site_start: Ints, least: Ints, most: Ints) -> tuple[int, int]:
    """Turn counts into offsets. Returns the most lanes and most load at any site; a load of -1 if one is overfull."""
    longest, widest, overfull = 0, 0, False
    for site in range(len(most)):
        longest, widest = max(longest, site_start[site + 2]), max(widest, most[site])
        overfull = overfull or most[site] < 0
        site_start[site + 2] += site_start[site + 1]
    return longest, -1 if overfull else widest


@helper
def _list_lanes(every: Options, options: Ints, sites: Sites) -> None:
    for lane in range(len(sites.options) - 1):
        first = sites.options[lane]
        if sites.options[lane + 1] - first > 1:
            for site in (every.source[options[first]], every.destination[options[first]]):
                sites.lanes[sites.start[site + 1]] = lane
                sites.start[site + 1] += 1


@helper
def _bound(relaxed: _Relaxed, schedule: Schedule, plan: Ints) -> tuple[float, float, int]:
    """Returns the best bound less its rounding error, the cutoff as lowered by any plan met, and the work done."""
    sites, dual, cutoff = relaxed.sites, relaxed.dual, relaxed.aims.cutoff
    for lane in range(len(plan)):
        relaxed.by_source[lane] = relaxed.by_destination[lane] = sites.options[lane]
    _move_multipliers(dual, 0.0, 0.0)
    value, is_solved, iterations = _ascend(relaxed, schedule, cutoff)
    work = iterations * (len(dual.cost) * (2 + sites.stride // WIDTH) + 20 * sites.start[len(sites.most)])
    _move_multipliers(dual, 0.0, 0.0)
    error = _rounding_error(sites, dual)
    bound = value if value > cutoff else value - error
    if is_solved:
        for lane in range(len(plan)):
            plan[lane] = relaxed.by_source[lane]
        cutoff = min(cutoff, value - 0.999 * relaxed.aims.least_saving + error)
    return bound, cutoff, work


@helper
def _evaluate(relaxed: _Relaxed) -> float:
    """The rounding error takes a pass over all options, so only a value that would close the node is lowered."""
    sites, dual, value = relaxed.sites, relaxed.dual, relaxed.settled
    for site in range(len(sites.most)):
        is_source = site < relaxed.sources
        prices = dual.source if is_source else dual.destination
        picks = relaxed.by_source if is_source else relaxed.by_destination
        value += cheapest_pattern(sites, site, prices, picks)
    return value - _rounding_error(sites, dual) if value > relaxed.aims.cutoff else value


@helper
def _recentre(relaxed: _Relaxed) -> None:
    for option in range(len(relaxed.dual.centre)):
        relaxed.dual.centre[option] = relaxed.dual.source[option]


@helper
def _move(relaxed: _Relaxed, step: float, best: float) -> bool:
    aim = max(relaxed.aims.target - best, tuning.LEAST_AIM * abs(best), relaxed.aims.least_saving)
    _move_multipliers(relaxed.dual, step * aim / max(relaxed.length[0], 1e-9), relaxed.aims.momentum)
    return True


@summing_helper
def _average(relaxed: _Relaxed, weight: float, count: int) -> tuple[bool, float]:
    """The subgradient is zero where the sides agree on every lane."""
    dual, by_source, by_destination = relaxed.dual, relaxed.by_source, relaxed.by_destination
    weight = max(weight, 1 / count)
    source_estimate, destination_estimate = dual.source_estimate, dual.destination_estimate
    length = 0.0
    for option in range(len(source_estimate)):
        source_estimate[option] *= 1 - weight
        destination_estimate[option] *= 1 - weight
        length += (source_estimate[option] - destination_estimate[option]) ** 2
    agreed, alignment = True, 0.0
    for lane in range(len(by_source)):
        first, second = by_source[lane], by_destination[lane]
        if first != second:
            agreed = False
            lean = (
                source_estimate[first]
                - destination_estimate[first]
                - source_estimate[second]
                + destination_estimate[second]
            )
            alignment += lean
            length += 2 * weight * (lean + weight)
        source_estimate[first] += weight
        destination_estimate[second] += weight
    relaxed.length[0] = length
    return agreed, alignment


_ascend = volume_algorithm(_evaluate, _average, _recentre, _move)


@summing_helper
def _move_multipliers(dual: _Dual, distance: float, momentum: float) -> None:
    """From the centre, keeping some of the last move."""
    for option in range(len(dual.cost)):
        move = distance * (dual.source_estimate[option] - dual.destination_estimate[option])
        dual.source[option] = dual.centre[option] + move + momentum * (dual.source[option] - dual.centre[option])
    for option in range(len(dual.cost)):
        dual.destination[option] = dual.cost[option] - dual.source[option]


@helper
def _rounding_error(sites: Sites, dual: _Dual) -> float:
    """No sum takes more additions than there are lanes and sites, nor more than one option's prices from a lane."""
    size = 0.0
    for lane in range(len(sites.options) - 1):
        largest = 0.0
        for option in range(sites.options[lane], sites.options[lane + 1]):
            largest = max(largest, abs(dual.cost[option]) + 2 * abs(dual.source[option]))
        size += largest
    return EPSILON * size * (len(sites.options) + len(sites.most))


@helper
def _fix_by_reduced_cost(
    sites: Sites, dual: _Dual, reduced_costs: Floats, options: Ints, loads: Ints, allowance: float
) -> int:
    """Move the options within the allowance to the front, and count them. None are left if a lane has none.

    A lane that can only be empty is dropped.
    """
    kept = 0
    for lane in range(len(sites.options) - 1):
        first, end, before = sites.options[lane], sites.options[lane + 1], kept
        for option in range(first, end):
            if reduced_costs[option] <= allowance and reduced_costs[option] < np.inf:
                options[kept], dual.centre[kept] = options[option], dual.centre[option]
                reduced_costs[kept] = reduced_costs[option]
                dual.source_estimate[kept] = (dual.source_estimate[option] + dual.destination_estimate[option]) / 2
                kept += 1
        if kept == before:
            return 0
        if kept == before + 1 and loads[options[before]] == 0:
            kept = before
    return kept


@kernel
def doubtful_splits(every: Options, options: Ints, estimate: Floats) -> tuple[Floats, Floats]:
    """By option: the estimate of its lane's options up to it, and the charge at stake if the lane is split after it.

    The stake is -1 after a lane's last option.
    """
    below, stake = np.empty(len(options)), np.full(len(options), -1.0)
    total = 0.0
    for at in range(len(options)):
        total += estimate[at]
        below[at] = total
        this, following = options[at], options[min(at + 1, len(options) - 1)]
        if following != this and every.lane[following] == every.lane[this]:
            stake[at] = abs(every.charge[following] - every.charge[this])
        else:
            total = 0.0
    return below, stake
