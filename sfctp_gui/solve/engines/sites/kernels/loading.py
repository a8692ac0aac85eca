"""Load one source or depot alone: the most that it can earn at given prices, within its capacity.

Any rent on its capacity gives a bound. The best rent is found by cutting between a loading that is too large and one
that fits. Where each lane has one load only, a knapsack table then closes the gap.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints

MOST_CUTS = 40
TABLE_SIZE = 40_000


class Pieces(NamedTuple):
    """Row r has `start[r]` up to `start[r + 1]`, in lane order. Each in use adds its `tally` to its column's.

    A lane that `must` is never empty.
    """

    start: Ints
    column: Ints
    must: Flags
    low: Floats
    high: Floats
    fixed: Floats
    rate: Floats
    tally: Floats


class Offers(NamedTuple):
    """The pieces that are worth a look, with the prices taken off; how far each is chosen, from 0 to 1, and its load.

    `core` and `table` are room for the knapsack. `work[0]` counts the work done, in an improver's units.
    """

    piece: Ints
    column: Ints
    must: Flags
    low: Floats
    high: Floats
    fixed: Floats
    rate: Floats
    share: Floats
    load: Floats
    core: Ints
    table: Floats
    work: Ints


class Rents(NamedTuple):
    """By row: its last rent, and the share of that by which the next may be lower.

    Most pieces earn something, but few earn the rent. Only those that earn nearly the last one need a look.
    """

    last: Floats
    doubt: Floats


class Site(NamedTuple):
    """It pays `buying` for each unit that it ships. Its offers are written from `first` on."""

    row: int
    capacity: float
    buying: float
    first: int


@helper
def load_site(pieces: Pieces, prices: Floats, site: Site, rents: Rents, offers: Offers) -> tuple[float, float, int]:
    """A bound on the least cost, the weaker bound that the best rent gives, and where the offers end."""
    first, capacity, row = site.first, site.capacity, site.row
    while True:
        over_rent = rents.last[row] * max(1 - rents.doubt[row], 0.0)
        end = _gather(pieces, prices, site, over_rent, 0.0, offers)
        over_cost, over_load = _choose(offers, first, end, over_rent, 0.0)
        if over_load > capacity:
            break
        if not over_rent:
            _choose(offers, first, end, 0.0, 1.0)
            rents.last[row] = 0.0
            return over_cost, over_cost, end
        rents.doubt[row] = min(4 * rents.doubt[row], 1.0)
    rents.doubt[row] = max(0.8 * rents.doubt[row], 1e-4)
    fit_rent, rent, bound = 1e100, 0.0, 0.0
    fit_cost, fit_load = _choose(offers, first, end, fit_rent, 0.0)
    if fit_load > capacity:
        return np.inf, np.inf, first
    for _ in range(MOST_CUTS):
        rent = max((fit_cost - over_cost) / (over_load - fit_load), over_rent)
        cost, load = _choose(offers, first, end, rent, 0.0)
        bound = cost + rent * (load - capacity)
        if load >= over_load or load <= fit_load:
            break
        if load > capacity:
            over_cost, over_load, over_rent = cost, load, rent
        else:
            fit_cost, fit_load, fit_rent = cost, load, rent
    rents.last[row] = rent
    if fit_load < capacity and _is_knapsack(offers, first, end):
        slack = (fit_cost - bound) + 1e-9 * (abs(bound) + rent * capacity)
        last = _gather(pieces, prices, Site(site.row, capacity, site.buying, end), rent, slack, offers)
        best = _pack(offers, end, last, capacity, rent, slack) if _is_knapsack(offers, end, last) else np.inf
        if best < np.inf:
            return max(best, bound), bound, _keep_chosen(offers, first, end, last)
    weight = (capacity - fit_load) / (over_load - fit_load)
    _choose(offers, first, end, over_rent, weight)
    _choose(offers, first, end, fit_rent, 1 - weight)
    return bound, bound, end


@helper
def net_price(pieces: Pieces, prices: Floats, piece: int, buying: float) -> tuple[float, float]:
    """A piece's fixed part and rate, with the prices taken off. Unsigned places spare a check for negative ones."""
    column = np.uint64(pieces.column[piece])
    fixed = pieces.fixed[piece] - prices[np.uint64(len(prices) // 2) + column] * pieces.tally[piece]
    return fixed, pieces.rate[piece] + buying - prices[column]


@helper
def _gather(pieces: Pieces, prices: Floats, site: Site, rent: float, loss: float, offers: Offers) -> int:
    """List the pieces that can earn something, and lose less than `loss` at this rent."""
    at = site.first
    offers.work[0] += 20 + 3 * (pieces.start[site.row + 1] - pieces.start[site.row])
    for piece in range(np.uint64(pieces.start[site.row]), np.uint64(pieces.start[site.row + 1])):
        fixed, rate = net_price(pieces, prices, piece, site.buying)
        low, high = pieces.low[piece], pieces.high[piece]
        is_near = fixed + min((rate + rent) * low, (rate + rent) * high) < loss
        if (is_near and fixed + min(rate * low, rate * high) < 0) or pieces.must[piece]:
            offers.piece[at], offers.column[at], offers.must[at] = piece, pieces.column[piece], pieces.must[piece]
            offers.low[at], offers.high[at], offers.fixed[at], offers.rate[at] = low, high, fixed, rate
            offers.share[at], offers.load[at], at = 0.0, 0.0, at + 1
    return at


@helper
def _choose(offers: Offers, first: int, end: int, rent: float, weight: float) -> tuple[float, float]:
    """Each lane's best at this rent: their cost without it, and their load. They count as chosen by `weight`."""
    cost = total = best = best_cost = best_load = 0.0
    chosen = -1
    offers.work[0] += 20 + 4 * (end - first)
    for at in range(first, end):
        load = offers.low[at] if offers.rate[at] + rent > 0 else offers.high[at]
        own = offers.fixed[at] + offers.rate[at] * load
        if own + rent * load < best or (chosen < 0 and offers.must[at]):
            best, best_cost, best_load, chosen = own + rent * load, own, load, at
        if at + 1 == end or offers.column[at + 1] != offers.column[at]:
            cost, total = cost + best_cost, total + best_load
            if weight and chosen >= 0:
                offers.share[chosen] += weight
                offers.load[chosen] += weight * best_load
            best, best_cost, best_load, chosen = 0.0, 0.0, 0.0, -1
    return cost, total


@helper
def _is_knapsack(offers: Offers, first: int, end: int) -> bool:
    for at in range(first, end):
        if offers.low[at] != offers.high[at] or (at > first and offers.column[at] == offers.column[at - 1]):
            return False
    return True


@helper
def _pack(offers: Offers, first: int, end: int, capacity: float, rent: float, slack: float) -> float:
    """The knapsack's optimum, or infinity if its table is too large. A loading within `slack` of the bound is known.

    So an offer that gains more than that at the rent is settled. For the others, `table[k, c]` is the least cost of
    the first k within a load of c.
    """
    cost, count, wanted = 0.0, 0, 0.0
    for at in range(first, end):
        own = offers.fixed[at] + offers.rate[at] * offers.low[at]
        if offers.must[at] or own + rent * offers.low[at] < -slack:
            cost, capacity, offers.share[at] = cost + own, capacity - offers.low[at], 1.0
        else:
            offers.core[count], count, wanted = at, count + 1, wanted + offers.low[at]
    if capacity < 0 or (min(capacity, wanted) + 1) * (count + 1) > TABLE_SIZE:
        return np.inf
    width, table = int(min(capacity, wanted)) + 1, offers.table
    table[:width] = 0.0
    offers.work[0] += count * (30 + width // 4)
    for k in range(count):
        at = offers.core[k]
        size, own = int(min(offers.low[at], width)), offers.fixed[at] + offers.rate[at] * offers.low[at]
        before, after = table[k * width : (k + 1) * width], table[(k + 1) * width : (k + 2) * width]
        for room in range(size):
            after[room] = before[room]
        without, result = before[size:], after[size:]
        for room in range(width - size):
            result[room] = min(without[room], before[room] + own)
    room = width - 1
    cost += table[count * width + room]
    for k in range(count - 1, -1, -1):
        if table[(k + 1) * width + room] < table[k * width + room]:
            offers.share[offers.core[k]], room = 1.0, room - int(offers.low[offers.core[k]])
    return cost


@helper
def _keep_chosen(offers: Offers, to: int, first: int, end: int) -> int:
    for at in range(first, end):
        if offers.share[at]:
            offers.piece[to], offers.column[to] = offers.piece[at], offers.column[at]
            offers.share[to], offers.load[to], to = 1.0, offers.low[at], to + 1
    return to
