"""Each site's subproblem, a multiple-choice knapsack: one option on each lane, so that the loads add up at least cost.

    table[k][t] = min over options o of lane k of table[k - 1][t - load(o)] + price(o)

is the cheapest way for the site's first k lanes to carry exactly t. Loads count from each lane's smallest
option, so a lane with one option left drops out and tables shrink as the search goes down.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper
from sfctp_gui.solve.engines.pattern.kernels.min_plus import WIDTH, min_plus_block
from sfctp_gui.solve.network.arrays import Floats, Ints


class Sites(NamedTuple):
    """Sources, then destinations. Site s has the lanes `lanes[start[s]:start[s + 1]]` and must carry `least` to `most`.

    Lane l has the options `options[l]` up to `options[l + 1]`, in order of `load`. `table` is room for
    any one site's rows, each `stride` long and led by WIDTH infinite cells that stand for negative loads.
    """

    start: Ints
    lanes: Ints
    least: Ints
    most: Ints
    options: Ints
    load: Ints
    table: Floats
    stride: int


@helper
def fill_table(sites: Sites, site: int, prices: Floats, origin: int, backwards: bool) -> None:
    """Fill the site's rows from `origin`. Cells too small for the remaining lanes to complete are left stale."""
    table, most = sites.table, sites.most[site]
    first, end = sites.start[site], sites.start[site + 1]
    reach = 0
    for place in range(first, end):
        reach += sites.load[sites.options[sites.lanes[place] + 1] - 1]
    row = origin
    for count in range(first, end):
        lane = sites.lanes[first + end - 1 - count if backwards else count]
        option, stop = sites.options[lane], sites.options[lane + 1]
        reach -= sites.load[stop - 1]
        fitting = option
        for at in range(max(0, sites.least[site] - reach), most + 1, WIDTH):
            if sites.load[stop - 1] < at + WIDTH:
                fitting = stop
            while fitting < stop and sites.load[fitting] < at + WIDTH:
                fitting += 1
            min_plus_block(table, row + sites.stride + at, row + at, sites.load, prices, option, fitting)
        row += sites.stride


@helper
def cheapest_pattern(sites: Sites, site: int, prices: Floats, chosen: Ints) -> float:
    """The site's least cost, infinite if its loads cannot add up. Writes each lane's option into `chosen`."""
    fill_table(sites, site, prices, WIDTH, False)
    table = sites.table
    row = WIDTH + (sites.start[site + 1] - sites.start[site]) * sites.stride
    carried = sites.most[site]
    for total in range(sites.least[site], sites.most[site]):
        if table[row + total] < table[row + carried]:
            carried = total
    cost = table[row + carried]
    if cost < np.inf:
        for place in range(sites.start[site + 1] - 1, sites.start[site] - 1, -1):
            lane, wanted = sites.lanes[place], table[row + carried]
            row -= sites.stride
            option = sites.options[lane]
            while table[row + carried - sites.load[option]] + prices[option] != wanted:
                option += 1
            chosen[lane] = option
            carried -= sites.load[option]
    return cost


@helper
def add_reduced_costs(sites: Sites, site: int, prices: Floats, reduced_costs: Floats) -> None:
    """Add to each option how much more than its least the site must pay if it takes that option.

    The forward table covers the lanes before the option's, and the backward table those after it.
    """
    table, stride, most, least = sites.table, sites.stride, sites.most[site], sites.least[site]
    first, count = sites.start[site], sites.start[site + 1] - sites.start[site]
    behind = WIDTH + len(table) // 2
    fill_table(sites, site, prices, WIDTH, False)
    fill_table(sites, site, prices, behind, True)
    cheapest = np.inf
    for total in range(least, most + 1):
        cheapest = min(cheapest, table[WIDTH + count * stride + total])
    reach_after = reach_before = 0
    for place in range(count):
        reach_after += sites.load[sites.options[sites.lanes[first + place] + 1] - 1]
    for place in range(count):
        lane = sites.lanes[first + place]
        before, after = WIDTH + place * stride, behind + (count - 1 - place) * stride
        own = sites.load[sites.options[lane + 1] - 1]
        reach_after -= own
        valid = max(0, least - reach_before - own)
        # Each cell after becomes the cheapest way to carry that much, or less by as much as the site may keep.
        if place < count - 1:
            _widen(table, after, valid, most, most - least)
        for option in range(sites.options[lane], sites.options[lane + 1]):
            rest, best = most - sites.load[option], np.inf
            lowest = max(0, rest - (most - least) - reach_after)
            for carried in range(lowest, min(rest, reach_before) + 1):
                best = min(
                    best, table[before + carried] + (table[after + rest - carried] if place < count - 1 else 0.0)
                )
            reduced_costs[option] += best + prices[option] - cheapest
        reach_before += own


@helper
def _widen(table: Floats, row: int, first: int, last: int, slack: int) -> None:
    """Replace each cell by the least of itself and the `slack` cells before it, doubling the window each pass."""
    covered = 0
    while covered < slack:
        shift = min(covered + 1, slack - covered)
        for at in range(last, first + shift - 1, -1):
            table[row + at] = min(table[row + at], table[row + at - shift])
        covered += shift
