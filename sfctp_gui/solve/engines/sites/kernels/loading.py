"""One source's subproblem: the most that it can earn at given multipliers, within its capacity.

Any dual on its capacity gives a bound. The best is found by cutting planes, between a loading that is too large and
one that fits. Where each lane has one load only, a knapsack table on the core then closes the gap.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper
from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints


class Outbound(NamedTuple):
    """Source s has the pieces `start[s]` up to `start[s + 1]`, in lane order.

    `in_cut` is what each counts for in its destination's cut. A lane that `must` is never empty.
    """

    start: Ints
    lane: Ints
    destination: Ints
    must: Flags
    low: Floats
    high: Floats
    fixed: Floats
    rate: Floats
    in_cut: Floats


class Candidates(NamedTuple):
    """The pieces that are worth a look, at their reduced prices; how far each is chosen, from 0 to 1, and its load.

    `core` and `table` are room for the knapsack. `work[0]` counts the work done, in an improver's units.
    """

    piece: Ints
    destination: Ints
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


class Duals(NamedTuple):
    """By source: its capacity's last dual, and the share of that by which the next may be lower.

    Most pieces earn something, but few earn the dual. Only those that earn nearly the last one need a look.
    """

    last: Floats
    doubt: Floats


class Site(NamedTuple):
    """It pays `buying` for each unit that it ships. Its candidates are written from `first` on."""

    source: int
    capacity: float
    buying: float
    first: int


@helper
def load_site(
    pieces: Outbound, multipliers: Floats, site: Site, duals: Duals, candidates: Candidates
) -> tuple[float, float, int]:
    """A bound on the least cost, the weaker bound that the best dual gives, and where the candidates end."""
    first, capacity, source = site.first, site.capacity, site.source
    while True:
        over_dual = duals.last[source] * max(1 - duals.doubt[source], 0.0)
        end = _gather(pieces, multipliers, site, over_dual, 0.0, candidates)
        over_cost, over_load = _choose(candidates, first, end, over_dual, 0.0)
        if over_load > capacity:
            break
        if not over_dual:
            _choose(candidates, first, end, 0.0, 1.0)
            duals.last[source] = 0.0
            return over_cost, over_cost, end
        duals.doubt[source] = min(tuning.DOUBT_GROWTH * duals.doubt[source], 1.0)
    duals.doubt[source] = max(tuning.DOUBT_SHRINK * duals.doubt[source], tuning.LEAST_DOUBT)
    fit_dual, dual, bound = 1e100, 0.0, 0.0
    fit_cost, fit_load = _choose(candidates, first, end, fit_dual, 0.0)
    if fit_load > capacity:
        return np.inf, np.inf, first
    for _ in range(tuning.MOST_CUTS):
        dual = max((fit_cost - over_cost) / (over_load - fit_load), over_dual)
        cost, load = _choose(candidates, first, end, dual, 0.0)
        bound = cost + dual * (load - capacity)
        if load >= over_load or load <= fit_load:
            break
        if load > capacity:
            over_cost, over_load, over_dual = cost, load, dual
        else:
            fit_cost, fit_load, fit_dual = cost, load, dual
    duals.last[source] = dual
    if fit_load < capacity and _is_knapsack(candidates, first, end):
        slack = (fit_cost - bound) + 1e-9 * (abs(bound) + dual * capacity)
        last = _gather(pieces, multipliers, Site(site.source, capacity, site.buying, end), dual, slack, candidates)
        best = _pack(candidates, end, last, capacity, dual, slack) if _is_knapsack(candidates, end, last) else np.inf
        if best < np.inf:
            return max(best, bound), bound, _keep_chosen(candidates, first, end, last)
    weight = (capacity - fit_load) / (over_load - fit_load)
    _choose(candidates, first, end, over_dual, weight)
    _choose(candidates, first, end, fit_dual, 1 - weight)
    return bound, bound, end


@helper
def load_one_lane(pieces: Outbound, multipliers: Floats, site: Site, candidates: Candidates) -> tuple[float, int]:
    """For a source that must ship though no piece earns: the least that one loses, and where the candidates end."""
    best, at = np.inf, site.first
    candidates.work[0] += 3 * (pieces.start[site.source + 1] - pieces.start[site.source])
    for piece in range(pieces.start[site.source], pieces.start[site.source + 1]):
        fixed, rate = reduced_price(pieces, multipliers, piece, site.buying)
        load = pieces.low[piece] if rate > 0 else pieces.high[piece]
        if fixed + rate * load < best:
            best, candidates.share[at], candidates.load[at] = fixed + rate * load, 1.0, load
            candidates.piece[at], candidates.destination[at] = piece, pieces.destination[piece]
    return best, at + (best < np.inf)


@helper
def reduced_price(pieces: Outbound, multipliers: Floats, piece: int, buying: float) -> tuple[float, float]:
    """A piece's fixed part and rate, less the multipliers. Unsigned places spare a check for negative ones."""
    destination = np.uint64(pieces.destination[piece])
    fixed = pieces.fixed[piece] - multipliers[np.uint64(len(multipliers) // 2) + destination] * pieces.in_cut[piece]
    return fixed, pieces.rate[piece] + buying - multipliers[destination]


@helper
def _gather(pieces: Outbound, multipliers: Floats, site: Site, dual: float, loss: float, candidates: Candidates) -> int:
    """List the pieces that lose less than `loss` at this dual, and can earn something.

    One with several loads need not earn: it may stand for a run of pieces, of which some do.
    """
    at = site.first
    candidates.work[0] += 20 + 3 * (pieces.start[site.source + 1] - pieces.start[site.source])
    for piece in range(np.uint64(pieces.start[site.source]), np.uint64(pieces.start[site.source + 1])):
        fixed, rate = reduced_price(pieces, multipliers, piece, site.buying)
        low, high = pieces.low[piece], pieces.high[piece]
        is_near = fixed + min((rate + dual) * low, (rate + dual) * high) < loss
        if (is_near and (low < high or fixed + min(rate * low, rate * high) < 0)) or pieces.must[piece]:
            candidates.piece[at], candidates.must[at] = piece, pieces.must[piece]
            candidates.destination[at] = pieces.destination[piece]
            candidates.low[at], candidates.high[at], candidates.fixed[at], candidates.rate[at] = low, high, fixed, rate
            candidates.share[at], candidates.load[at], at = 0.0, 0.0, at + 1
    return at


@helper
def _choose(candidates: Candidates, first: int, end: int, dual: float, weight: float) -> tuple[float, float]:
    """Each lane's best at this dual: their cost without it, and their load. They count as chosen by `weight`."""
    cost = total = best = best_cost = best_load = 0.0
    chosen = -1
    candidates.work[0] += 20 + 4 * (end - first)
    for at in range(first, end):
        load = candidates.low[at] if candidates.rate[at] + dual > 0 else candidates.high[at]
        own = candidates.fixed[at] + candidates.rate[at] * load
        if own + dual * load < best or (chosen < 0 and candidates.must[at]):
            best, best_cost, best_load, chosen = own + dual * load, own, load, at
        if at + 1 == end or candidates.destination[at + 1] != candidates.destination[at]:
            cost, total = cost + best_cost, total + best_load
            if weight and chosen >= 0:
                candidates.share[chosen] += weight
                candidates.load[chosen] += weight * best_load
            best, best_cost, best_load, chosen = 0.0, 0.0, 0.0, -1
    return cost, total


@helper
def _is_knapsack(candidates: Candidates, first: int, end: int) -> bool:
    for at in range(first, end):
        shares_a_lane = at > first and candidates.destination[at] == candidates.destination[at - 1]
        if shares_a_lane or candidates.low[at] != candidates.high[at]:
            return False
    return True


@helper
def _pack(candidates: Candidates, first: int, end: int, capacity: float, dual: float, slack: float) -> float:
    """The knapsack's optimum, or infinity if its table is too large. A loading within `slack` of the bound is known.

    So a candidate that gains more than that at the dual is settled. For the others, `table[k, c]` is the least cost of
    the first k within a load of c.
    """
    cost, count, wanted = 0.0, 0, 0.0
    for at in range(first, end):
        own = candidates.fixed[at] + candidates.rate[at] * candidates.low[at]
        if candidates.must[at] or own + dual * candidates.low[at] < -slack:
            cost, capacity, candidates.share[at] = cost + own, capacity - candidates.low[at], 1.0
        else:
            candidates.core[count], count, wanted = at, count + 1, wanted + candidates.low[at]
    if capacity < 0 or (min(capacity, wanted) + 1) * (count + 1) > tuning.TABLE_SIZE:
        return np.inf
    width, table = int(min(capacity, wanted)) + 1, candidates.table
    table[:width] = 0.0
    candidates.work[0] += count * (30 + width // 4)
    for k in range(count):
        at = candidates.core[k]
        size, own = int(min(candidates.low[at], width)), candidates.fixed[at] + candidates.rate[at] * candidates.low[at]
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
            candidates.share[candidates.core[k]], room = 1.0, room - int(candidates.low[candidates.core[k]])
    return cost


@helper
def _keep_chosen(candidates: Candidates, to: int, first: int, end: int) -> int:
    for at in range(first, end):
        if candidates.share[at]:
            candidates.piece[to], candidates.destination[to] = candidates.piece[at], candidates.destination[at]
            candidates.share[to], candidates.load[to], to = 1.0, candidates.low[at], to + 1
    return to
