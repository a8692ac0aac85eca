"""Bound one node of the pattern search, drop the options that cannot pay, and choose where to branch.

An option is a lane with one whole load. Its cost is split into a share for its source and the rest for its
destination. A plan gives every site a pattern, and those patterns' prices add up to the plan's cost; so the
sum of each site's cheapest pattern is a lower bound, whatever the split. The volume algorithm (Barahona and
Anbil) raises it, by making an option dearer for the side that, on average, picks it more than the other.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import EPSILON, helper, kernel, summing_helper
from sfctp_gui.solve.engines.pattern.kernels.knapsack import Sites, add_excess, cheapest_pattern
from sfctp_gui.solve.engines.pattern.kernels.min_plus import WIDTH
from sfctp_gui.solve.network.arrays import Floats, Ints


class Options(NamedTuple):
    """Every option, by lane and then load, and what each site must carry. `charge` is the cost less rate times load."""

    source: Ints
    destination: Ints
    load: Ints
    cost: Floats
    charge: Floats
    least: Ints
    most: Ints
    sources: int


class Ascent(NamedTuple):
    """Plans above `ceiling` are of no interest. Steps aim at `target`, and begin at `step` of the way."""

    ceiling: float
    least_saving: float
    target: float
    iterations: int
    step: float
    memory: float
    momentum: float


class Verdict(NamedTuple):
    """A bound that allows for rounding, and the options left: none if the node is closed.

    `use` is how often each is picked, `excess` how much picking it must add to the bound, and `plan`
    the options of a plan that was met on the way, if one was.
    """

    bound: float
    options: Ints
    shares: Floats
    use: Floats
    excess: Floats
    plan: Ints
    work: int


class _Split(NamedTuple):
    """The shares being tried, the best so far, and how often each side has picked each option."""

    cost: Floats
    source: Floats
    destination: Floats
    best: Floats
    source_use: Floats
    destination_use: Floats


@kernel
def bound_node(every: Options, options: Ints, shares: Floats, ascent: Ascent) -> Verdict:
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
    split = _Split(cost, shares.copy(), np.empty(count), shares.copy(), np.zeros(count), np.zeros(count))
    chosen, plan, excess = np.empty(2 * lane_count, np.int64), np.full(lane_count, -1), np.zeros(count)
    bound, ceiling, work = np.inf, ascent.ceiling, 0
    if widest >= 0:
        bound, ceiling, work = _ascend(sites, every.sources, split, ascent, settled, chosen, plan)
    kept = options.copy()
    left = 0
    # The ceiling may be infinite too, and the table has no room for an overfull node.
    if bound < np.inf and bound <= ceiling and sites.start[site_count] > 0:
        _move_shares(split, 0.0, 0.0)
        for site in range(site_count):
            add_excess(sites, site, split.source if site < every.sources else split.destination, excess)
        left = _keep_options(sites, split, excess, kept, every.load, ceiling - bound + _rounding_error(sites, split))
    found = lane_count if lane_count and plan[0] >= 0 else 0
    for lane in range(found):
        plan[lane] = options[plan[lane]]
    return Verdict(
        bound,
        kept[:left],
        split.best[:left],
        split.source_use[:left],
        excess[:left],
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
        source, destination, smallest = (
            every.source[options[first]],
            every.destination[options[first]],
            every.load[options[first]],
        )
        end = first
        while (
            end < len(options)
            and every.destination[options[end]] == destination
            and every.source[options[end]] == source
        ):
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
        longest, widest, overfull = (
            max(longest, site_start[site + 2]),
            max(widest, most[site]),
            overfull or most[site] < 0,
        )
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
def _ascend(
    sites: Sites, sources: int, split: _Split, ascent: Ascent, settled: float, chosen: Ints, plan: Ints
) -> tuple[float, float, int]:
    """Returns the best bound less its rounding error, the ceiling as lowered by any plan met, and the work done."""
    lanes = len(plan)
    by_source, by_destination = chosen[:lanes], chosen[lanes:]
    for lane in range(lanes):
        by_source[lane] = by_destination[lane] = sites.options[lane]
    _move_shares(split, 0.0, 0.0)
    best, ceiling, step, memory, stalled, work = -np.inf, ascent.ceiling, ascent.step, ascent.memory, 0, 0
    for iteration in range(ascent.iterations):
        value = settled
        for site in range(len(sites.most)):
            is_source = site < sources
            value += cheapest_pattern(
                sites,
                site,
                split.source if is_source else split.destination,
                by_source if is_source else by_destination,
            )
        work += len(split.cost) * (2 + sites.stride // WIDTH) + 20 * sites.start[len(sites.most)]
        if value == np.inf:
            return value, ceiling, work
        agreed, alignment, length = _record_choices(
            sites, split, by_source, by_destination, max(memory, 1 / (iteration + 1))
        )
        if value > best or agreed:
            best, stalled = value, 0
            step = min(step * 1.1, 2.0) if alignment >= 0 else step
            for option in range(len(split.best)):
                split.best[option] = split.source[option]
        else:
            stalled += 1
            if stalled == 10:
                step, stalled = max(step * 0.67, 1e-4), 0
        if agreed:
            for lane in range(lanes):
                plan[lane] = by_source[lane]
            ceiling = min(ceiling, value - 0.999 * ascent.least_saving + _rounding_error(sites, split))
            break
        if value > ceiling and value - _rounding_error(sites, split) > ceiling:
            break
        if iteration and iteration % max(ascent.iterations // 6, 25) == 0:
            memory = max(memory * 0.6, 0.005)
        aim = max(ascent.target - best, 0.001 * abs(best), ascent.least_saving)
        _move_shares(split, step * aim / max(length, 1e-9), ascent.momentum)
    _move_shares(split, 0.0, 0.0)
    return best - _rounding_error(sites, split), ceiling, work


@summing_helper
def _record_choices(
    sites: Sites, split: _Split, by_source: Ints, by_destination: Ints, weight: float
) -> tuple[bool, float, float]:
    """Blend the picks into the averages.

    Returns whether the sides agree, how far their disagreement points the same way as before, and the squared
    length of the average disagreement.
    """
    source_use, destination_use = split.source_use, split.destination_use
    length = 0.0
    for option in range(len(source_use)):
        source_use[option] *= 1 - weight
        destination_use[option] *= 1 - weight
        length += (source_use[option] - destination_use[option]) ** 2
    agreed, alignment = True, 0.0
    for lane in range(len(by_source)):
        first, second = by_source[lane], by_destination[lane]
        if first != second:
            agreed = False
            lean = source_use[first] - destination_use[first] - source_use[second] + destination_use[second]
            alignment += lean
            length += 2 * weight * (lean + weight)
        source_use[first] += weight
        destination_use[second] += weight
    return agreed, alignment, length


@summing_helper
def _move_shares(split: _Split, distance: float, momentum: float) -> None:
    """From the best shares, keeping some of the last move."""
    for option in range(len(split.cost)):
        move = distance * (split.source_use[option] - split.destination_use[option])
        split.source[option] = split.best[option] + move + momentum * (split.source[option] - split.best[option])
    for option in range(len(split.cost)):
        split.destination[option] = split.cost[option] - split.source[option]


@helper
def _rounding_error(sites: Sites, split: _Split) -> float:
    """No sum takes more additions than there are lanes and sites, nor more than one option's prices from a lane."""
    size = 0.0
    for lane in range(len(sites.options) - 1):
        largest = 0.0
        for option in range(sites.options[lane], sites.options[lane + 1]):
            largest = max(largest, abs(split.cost[option]) + 2 * abs(split.source[option]))
        size += largest
    return EPSILON * size * (len(sites.options) + len(sites.most))


@helper
def _keep_options(sites: Sites, split: _Split, excess: Floats, options: Ints, loads: Ints, allowance: float) -> int:
    """Move the options within the allowance to the front, and count them. None are left if a lane has none.

    A lane that can only be empty is dropped.
    """
    kept = 0
    for lane in range(len(sites.options) - 1):
        first, end, before = sites.options[lane], sites.options[lane + 1], kept
        for option in range(first, end):
            if excess[option] <= allowance and excess[option] < np.inf:
                options[kept], split.best[kept], excess[kept] = options[option], split.best[option], excess[option]
                split.source_use[kept] = (split.source_use[option] + split.destination_use[option]) / 2
                kept += 1
        if kept == before:
            return 0
        if kept == before + 1 and loads[options[before]] == 0:
            kept = before
    return kept


@kernel
def doubtful_splits(every: Options, options: Ints, use: Floats) -> tuple[Floats, Floats]:
    """For each option, the use of its lane's options up to it, and the charge at stake if the lane is split after it.

    The stake is -1 after a lane's last option.
    """
    below, stake = np.empty(len(options)), np.full(len(options), -1.0)
    total = 0.0
    for at in range(len(options)):
        total += use[at]
        below[at] = total
        this, following = options[at], options[min(at + 1, len(options) - 1)]
        if (
            following != this
            and every.source[following] == every.source[this]
            and every.destination[following] == every.destination[this]
        ):
            stake[at] = abs(every.charge[following] - every.charge[this])
        else:
            total = 0.0
    return below, stake
