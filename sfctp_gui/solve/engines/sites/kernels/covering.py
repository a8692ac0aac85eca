"""Choose the sites to open: those that earn more than they cost, and the cheapest others that make up a capacity.

It is a covering knapsack, solved on its core. For the bound, see Cornuéjols, Sridharan and Thizy (European Journal of
Operational Research 50, 1991).
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, part
from sfctp_gui.solve.network.arrays import Floats, Ints

UNDECIDED, OPEN, CLOSED = 0, 1, 2


class Cover(NamedTuple):
    """By source: its capacity in coarse units, its status, what it costs if open, and whether it is chosen.

    `order` and `table` are room to work, and `work[0]` counts it.
    """

    size: Ints
    status: Ints
    cost: Floats
    chosen: Floats
    order: Ints
    table: Floats
    work: Ints


@part
def cover(sites: Cover, first: int, end: int, need: int) -> float:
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
