"""Choose the sites to open: those that earn more than they cost, and the cheapest others that make up a capacity."""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, part
from sfctp_gui.solve.network.arrays import Floats, Ints

UNDECIDED, OPEN, CLOSED = 0, 1, 2


class Cover(NamedTuple):
    """By row: its capacity in coarse units, its status, what it costs if open, and whether it is chosen.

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
    """The least cost of opening some of these rows, with sizes that add up to `need`."""
    total, count, order = 0.0, 0, sites.order
    for row in range(first, end):
        is_chosen = sites.status[row] == OPEN or (sites.status[row] == UNDECIDED and sites.cost[row] <= 0)
        sites.chosen[row] = is_chosen
        if is_chosen:
            total, need = total + sites.cost[row], need - sites.size[row]
        elif sites.status[row] == UNDECIDED and sites.size[row]:
            order[count], count = row, count + 1
    if need <= 0:
        return total
    price, slack = _price_of_size(sites, count, need)
    if price == np.inf:
        return np.inf
    # A row that gains or loses more than the slack at that price is settled.
    core = 0
    for row in order[:count]:
        gain = price * sites.size[row] - sites.cost[row]
        if gain > slack:
            total, need, sites.chosen[row] = total + sites.cost[row], need - sites.size[row], 1.0
        elif gain >= -slack:
            order[core], core = row, core + 1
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
            row = order[other]
            if sites.cost[row] * sites.size[order[best]] < sites.cost[order[best]] * sites.size[row]:
                best = other
            if sites.size[row] >= need:
                whole = min(whole, paid + sites.cost[row])
        order[at], order[best] = order[best], order[at]
        row = order[at]
        if sites.size[row] >= need:
            price = sites.cost[row] / sites.size[row]
            return price, whole * (1 + 1e-9) - paid - price * need
        paid, need = paid + sites.cost[row], need - sites.size[row]
    return np.inf, 0.0


@helper
def _cheapest(sites: Cover, count: int, need: int) -> float:
    """`table[k, n]` is the least cost of a size of n or more from the first k rows in order."""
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
