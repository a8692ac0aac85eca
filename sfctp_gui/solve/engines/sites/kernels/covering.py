"""Choose the sites to open: those that earn more than they cost, and the cheapest others that make up a capacity.

It is a covering knapsack, solved on its core. For the bound, see Cornuéjols, Sridharan and Thizy (European Journal of
Operational Research 50, 1991). A limit on their number is kept by taking the cheapest so many.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, part
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints

UNDECIDED, OPEN, CLOSED = 0, 1, 2


class Counts(NamedTuple):
    """By layer: the `fewest` and the `most` that are open, of those of its sources that are `counted`."""

    counted: Flags
    fewest: Ints
    most: Ints


class Cover(NamedTuple):
    """By source: its capacity in coarse units, its status, what it costs if open, and whether it is chosen.

    The sources from `layers[k]` up to `layers[k + 1]` need a size of `needs[k]` together. `ranked` has them as they
    last stood by cost. `order` and `table` are room to work, and `work[0]` counts it.
    """

    size: Ints
    status: Ints
    cost: Floats
    chosen: Floats
    layers: Ints
    needs: Ints
    counts: Counts
    ranked: Ints
    order: Ints
    table: Floats
    work: Ints


@part
def choose_sites(sites: Cover, layer: int) -> float:
    """A bound on what a layer's open sources cost. It is the dearer of the cheapest choice that has the size and the
    cheapest that has the count, and so exact if either has both."""
    first, end, count = sites.layers[layer], sites.layers[layer + 1], 0
    total = _cover(sites, first, end, sites.needs[layer])
    for source in range(first, end):
        count += sites.counts.counted[source] and sites.chosen[source] > 0
    if total == np.inf or sites.counts.fewest[layer] <= count <= sites.counts.most[layer]:
        return total
    _rank(sites, first, end)
    counted = _count_off(sites, layer)
    return counted if counted >= total else _cover(sites, first, end, sites.needs[layer])


@helper
def _rank(sites: Cover, first: int, end: int) -> None:
    """By insertion, as the order changes little from one call to the next."""
    ranked = sites.ranked
    for at in range(first + 1, end):
        source, place = ranked[at], at
        while place > first and sites.cost[ranked[place - 1]] > sites.cost[source]:
            ranked[place], place = ranked[place - 1], place - 1
        ranked[place] = source
        sites.work[0] += 8 + at - place


@helper
def _count_off(sites: Cover, layer: int) -> float:
    """The least cost of a number within the limits: those that earn, up to the most, and others up to the fewest."""
    first, end, (counted, fewest, most) = sites.layers[layer], sites.layers[layer + 1], sites.counts
    total, count = 0.0, 0
    for source in range(first, end):
        count += counted[source] and sites.status[source] == OPEN
    for source in sites.ranked[first:end]:
        is_chosen = sites.status[source] == OPEN
        if sites.status[source] == UNDECIDED:
            is_chosen = sites.cost[source] <= 0
            if counted[source]:
                is_chosen = count < fewest[layer] or (is_chosen and count < most[layer])
                count += is_chosen
        total += sites.cost[source] if is_chosen else 0.0
        sites.chosen[source] = is_chosen
    return total if fewest[layer] <= count <= most[layer] else np.inf


@part
def _cover(sites: Cover, first: int, end: int, need: int) -> float:
    """The least cost of opening some of these sources, with sizes that add up to `need`."""
    total, count, order = 0.0, 0, sites.order
    for source in range(first, end):
        is_chosen = sites.status[source] == OPEN or (sites.status[source] == UNDECIDED and sites.cost[source] <= 0)
        sites.chosen[source] = is_chosen
        if is_chosen:
            total, need = total + sites.cost[source], need - sites.size[source]
        elif sites.status[source] == UNDECIDED and sites.size[source]:
            order[count], count = source, count + 1
    if need <= 0:
        return total
    price, slack = _price_of_size(sites, count, need)
    if price == np.inf:
        return np.inf
    # A source that gains or loses more than the slack at that price is settled.
    core = 0
    for source in order[:count]:
        gain = price * sites.size[source] - sites.cost[source]
        if gain > slack:
            total, need, sites.chosen[source] = total + sites.cost[source], need - sites.size[source], 1.0
        elif gain >= -slack:
            order[core], core = source, core + 1
    sites.work[0] += 20 * count + core * (30 + max(need, 0) // 4)
    return total + _cheapest(sites, core, max(need, 0))


@helper
def _price_of_size(sites: Cover, count: int, need: int) -> tuple[float, float]:
    """Take the cheapest for their size. Gives the last one's price, and what whole sites cost more than part of it."""
    order, whole = sites.order, np.inf
    paid = 0.0
    for at in range(count):
        best = at
        for other in range(at, count):
            source = order[other]
            if sites.cost[source] * sites.size[order[best]] < sites.cost[order[best]] * sites.size[source]:
                best = other
            if sites.size[source] >= need:
                whole = min(whole, paid + sites.cost[source])
        order[at], order[best] = order[best], order[at]
        source = order[at]
        if sites.size[source] >= need:
            price = sites.cost[source] / sites.size[source]
            return price, whole * (1 + 1e-9) - paid - price * need
        paid, need = paid + sites.cost[source], need - sites.size[source]
    return np.inf, 0.0


@helper
def _cheapest(sites: Cover, count: int, need: int) -> float:
    """`table[k, n]` is the least cost of a size of n or more from the first k sources in order."""
    width, table = need + 1, sites.table
    table[:width], table[0] = np.inf, 0.0
    for k in range(count):
        size, cost = min(sites.size[sites.order[k]], width), sites.cost[sites.order[k]]
        before, after = table[k * width : (k + 1) * width], table[(k + 1) * width : (k + 2) * width]
        for at in range(size):
            after[at] = min(before[at], cost)
        without, result = before[size:], after[size:]
        for at in range(width - size):
            result[at] = min(without[at], before[at] + cost)
    least = table[count * width + need]
    for k in range(count - 1, -1, -1):
        if table[(k + 1) * width + need] < table[k * width + need]:
            sites.chosen[sites.order[k]], need = 1.0, max(need - sites.size[sites.order[k]], 0)
    return least
