"""Simulated annealing that moves loads between the lanes of one column, and carries the change up through the depots.

Demands are always met and depots always in balance, but a site may be overfull, at a fine for each unit. That lets
whole demands find their way into tight sites. For the same reason, room left in a site may earn a credit.
A move is first drafted and priced, and made only if it is accepted.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.annealing.kernels.chance import accepts, draw
from sfctp_gui.solve.compiling.jit import helper, kernel, part
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints

CURRENT, BEST = 0, 1
# How many faults the loads have, how many lanes the best has, and how many lanes and rows the draft changes.
FAULTS, KEPT, LANES, ROWS = 0, 1, 2, 3
MOST_LEGS = 10
MOST_CHANGES = 4 + 2 * MOST_LEGS


class Lanes(NamedTuple):
    """Those that may be used. Lane l has pieces `start[l]` up to `start[l + 1]`; a load in none costs `dear`.

    Column c has the `draws` from `draw_start[c]` up to `draw_start[c + 1]`: its lanes, the promising ones many times.
    `at[row, column]` is the lane there or -1, and `inlet` each depot's column or -1. Rows from `real` on do not count
    in a `single` column.
    """

    row: Ints
    column: Ints
    start: Ints
    low: Ints
    high: Ints
    fixed: Floats
    rate: Floats
    draws: Ints
    draw_start: Ints
    at: Ints
    capacity: Ints
    opening: Floats
    inlet: Ints
    single: Flags
    real: int
    destinations: int
    dear: float


class Lists(NamedTuple):
    """The lanes in use at each row or column, how many they are, and where each lane stands in its list."""

    lanes: Ints
    size: Ints
    place: Ints


class Walk(NamedTuple):
    """Where the search stands, the best that it has seen, and the draft of a move: changes to lanes and to rows."""

    load: Ints
    cost: Floats
    shipped: Ints
    fine: Floats
    credit: Floats
    into: Lists
    out_of: Lists
    totals: Floats
    counts: Ints
    best_lanes: Ints
    best_loads: Ints
    change: Ints
    changed: Ints
    shift: Ints
    shifted: Ints
    upstream: Ints
    random: np.ndarray


@kernel
def reroute(lanes: Lanes, walk: Walk, temperature: float, moves: int) -> None:
    _count_afresh(lanes, walk)
    for _ in range(moves):
        if _draft(lanes, walk) and accepts(walk.random, _rise(lanes, walk), temperature):
            _apply(lanes, walk, 1)
            if _has_loop(lanes, walk):
                _apply(lanes, walk, -1)
            _keep_if_best(walk)
        for lane in walk.changed[: walk.counts[LANES]]:
            walk.change[lane] = 0
        for row in walk.shifted[: walk.counts[ROWS]]:
            walk.shift[row] = 0
        walk.counts[LANES] = walk.counts[ROWS] = 0


@helper
def _count_afresh(lanes: Lanes, walk: Walk) -> None:
    """From the loads alone, so that rounding errors do not pile up."""
    walk.shipped[:], walk.into.size[:], walk.out_of.size[:] = 0, 0, 0
    total, faults = 0.0, 0
    for lane in range(len(walk.load)):
        if walk.load[lane]:
            walk.cost[lane] = _price(lanes, lane, walk.load[lane])
            total, faults = total + walk.cost[lane], faults + (walk.cost[lane] == lanes.dear)
            walk.shipped[lanes.row[lane]] += walk.load[lane]
            _enter(walk.into, lanes.column[lane], lane)
            _enter(walk.out_of, lanes.row[lane], lane)
    for row in range(len(walk.shipped)):
        total += lanes.opening[row] if walk.shipped[row] else 0.0
        faults += walk.shipped[row] > lanes.capacity[row]
    walk.totals[CURRENT], walk.counts[FAULTS] = total, faults
    _keep_if_best(walk)


@helper
def _draft(lanes: Lanes, walk: Walk) -> bool:
    """Move a load to a promising lane. Half the time, a load of another column goes the other way."""
    to = lanes.draws[draw(walk.random, len(lanes.draws))]
    off = _any_of(walk, walk.into, lanes.column[to])
    if off < 0 or off == to:
        return False
    amount, giver, taker = _amount(lanes, walk, off, to), lanes.row[off], lanes.row[to]
    if not 0 < amount <= walk.load[off] or not _stays_single(lanes, walk, off, to, amount):
        return False
    _add(lanes, walk, off, -amount)
    _add(lanes, walk, to, amount)
    other = _any_of(walk, walk.out_of, taker) if draw(walk.random, 2) else -1
    if other >= 0 and other != to:
        back = lanes.at[giver, lanes.column[other]]
        if back < 0:
            return False
        returned = walk.load[other] if draw(walk.random, 2) else min(amount, walk.load[other])
        returned = returned if _stays_single(lanes, walk, other, back, returned) else walk.load[other]
        if not _stays_single(lanes, walk, other, back, returned):
            return False
        _add(lanes, walk, other, -returned)
        _add(lanes, walk, back, returned)
        amount -= returned
    if amount < 0:
        giver, taker, amount = taker, giver, -amount
    return _withdraw(lanes, walk, giver, amount) and _supply(lanes, walk, taker, amount)


@helper
def _amount(lanes: Lanes, walk: Walk, off: int, to: int) -> int:
    """Mostly the whole load; else what just fills a site, or brings one of the lanes or their feeders to a break."""
    is_whole = lanes.single[lanes.column[to]] and len(walk.shipped) == lanes.real
    kind = 0 if is_whole else draw(walk.random, 12)
    if kind < 6:
        return walk.load[off]
    lane, sign = (off, -1) if kind % 2 else (to, 1)
    if kind >= 8 and lanes.inlet[lanes.row[lane]] >= 0 and draw(walk.random, 2):
        feeder = _any_of(walk, walk.into, lanes.inlet[lanes.row[lane]])
        lane = lane if feeder < 0 else feeder
    if kind < 10:
        return sign * (lanes.capacity[lanes.row[lane]] - walk.shipped[lanes.row[lane]])
    piece = lanes.start[lane] + draw(walk.random, lanes.start[lane + 1] - lanes.start[lane])
    return sign * ((lanes.high[piece] if draw(walk.random, 4) else lanes.low[piece]) - walk.load[lane])


@helper
def _stays_single(lanes: Lanes, walk: Walk, off: int, to: int, amount: int) -> bool:
    column = lanes.column[to]
    if not lanes.single[column] or walk.load[to] or lanes.row[to] >= lanes.real:
        return True
    if lanes.row[off] >= lanes.real:
        return walk.into.size[column] == 1
    return amount == walk.load[off]


@helper
def _withdraw(lanes: Lanes, walk: Walk, row: int, amount: int) -> bool:
    """The row ships so much less, so take that off one path to it from a source."""
    for _ in range(MOST_LEGS):
        if not amount or lanes.inlet[row] < 0:
            return True
        feeder = _any_of(walk, walk.into, lanes.inlet[row])
        if feeder < 0 or walk.load[feeder] + walk.change[feeder] < amount:
            return False
        _add(lanes, walk, feeder, -amount)
        row = lanes.row[feeder]
    return False


@helper
def _supply(lanes: Lanes, walk: Walk, row: int, amount: int) -> bool:
    """The row ships so much more, so bring that from a source, mostly over lanes in use."""
    for _ in range(MOST_LEGS):
        column = lanes.inlet[row]
        if not amount or column < 0:
            return True
        first, count = lanes.draw_start[column], lanes.draw_start[column + 1] - lanes.draw_start[column]
        if not count:
            return False
        feeder = _any_of(walk, walk.into, column)
        if feeder < 0 or not draw(walk.random, 16):
            feeder = lanes.draws[first + draw(walk.random, count)]
        _add(lanes, walk, feeder, amount)
        row = lanes.row[feeder]
    return False


@helper
def _any_of(walk: Walk, lists: Lists, owner: int) -> int:
    count = lists.size[owner]
    return lists.lanes[owner, draw(walk.random, count) if count > 1 else 0] if count else -1


@helper
def _add(lanes: Lanes, walk: Walk, lane: int, amount: int) -> None:
    """A lane or row whose changes have cancelled may be listed twice, which `_rise` puts right."""
    row = lanes.row[lane]
    if not walk.change[lane]:
        walk.changed[walk.counts[LANES]] = lane
        walk.counts[LANES] += 1
    if not walk.shift[row]:
        walk.shifted[walk.counts[ROWS]] = row
        walk.counts[ROWS] += 1
    walk.change[lane] += amount
    walk.shift[row] += amount


@helper
def _is_repeat(listed: Ints, at: int) -> bool:
    before = 0
    while listed[before] != listed[at]:
        before += 1
    return before < at


@helper
def _price(lanes: Lanes, lane: int, load: int) -> float:
    if not load:
        return 0.0
    piece, end = lanes.start[lane], lanes.start[lane + 1]
    while end - piece > 8:
        middle = (piece + end) // 2
        piece, end = (middle, end) if lanes.high[middle - 1] < load else (piece, middle)
    while piece < end and lanes.high[piece] < load:
        piece += 1
    return lanes.fixed[piece] + lanes.rate[piece] * load if piece < end and lanes.low[piece] <= load else lanes.dear


@helper
def _rise(lanes: Lanes, walk: Walk) -> float:
    rise = 0.0
    for at in range(walk.counts[LANES]):
        lane = walk.changed[at]
        if not _is_repeat(walk.changed, at):
            rise += _price(lanes, lane, walk.load[lane] + walk.change[lane]) - walk.cost[lane]
    for at in range(walk.counts[ROWS]):
        row = walk.shifted[at]
        if not _is_repeat(walk.shifted, at):
            before, after, capacity = walk.shipped[row], walk.shipped[row] + walk.shift[row], lanes.capacity[row]
            rise += lanes.opening[row] * (int(after > 0) - int(before > 0))
            rise += walk.fine[row] * (max(after - capacity, 0) - max(before - capacity, 0))
            rise += walk.credit[row] * (min(after, capacity) - min(before, capacity))
    return rise


@part
def _apply(lanes: Lanes, walk: Walk, sign: int) -> None:
    for at in range(walk.counts[LANES]):
        lane = walk.changed[at]
        if walk.change[lane] and not _is_repeat(walk.changed, at):
            row, before, load = lanes.row[lane], walk.load[lane], walk.load[lane] + sign * walk.change[lane]
            cost, was, shipped = _price(lanes, lane, load), walk.shipped[row], walk.shipped[row] + load - before
            walk.totals[CURRENT] += cost - walk.cost[lane] + lanes.opening[row] * (int(shipped > 0) - int(was > 0))
            walk.counts[FAULTS] += int(cost == lanes.dear) - int(walk.cost[lane] == lanes.dear)
            walk.counts[FAULTS] += int(shipped > lanes.capacity[row]) - int(was > lanes.capacity[row])
            walk.load[lane], walk.cost[lane], walk.shipped[row] = load, cost, shipped
            if not before:
                _enter(walk.into, lanes.column[lane], lane)
                _enter(walk.out_of, row, lane)
            elif not load:
                _leave(walk.into, lanes.column[lane], lane)
                _leave(walk.out_of, row, lane)


@helper
def _enter(lists: Lists, owner: int, lane: int) -> None:
    lists.lanes[owner, lists.size[owner]], lists.place[lane] = lane, lists.size[owner]
    lists.size[owner] += 1


@helper
def _leave(lists: Lists, owner: int, lane: int) -> None:
    lists.size[owner] -= 1
    last = lists.lanes[owner, lists.size[owner]]
    lists.lanes[owner, lists.place[lane]], lists.place[last] = last, lists.place[lane]


@helper
def _has_loop(lanes: Lanes, walk: Walk) -> bool:
    """Whether goods now come back to a depot from which the move began a new lane."""
    for lane in walk.changed[: walk.counts[LANES]]:
        column, inlet = lanes.column[lane], lanes.inlet[lanes.row[lane]]
        if inlet < 0 or column < lanes.destinations or not 0 < walk.load[lane] == walk.change[lane]:
            continue
        walk.upstream[0], count, at = inlet, 1, 0
        while at < count:
            for feeder in walk.into.lanes[walk.upstream[at], : walk.into.size[walk.upstream[at]]]:
                walk.upstream[count] = lanes.inlet[lanes.row[feeder]]
                if walk.upstream[count] == column:
                    return True
                count += walk.upstream[count] >= 0 and not _is_repeat(walk.upstream, count)
            at += 1
    return False


@part
def _keep_if_best(walk: Walk) -> None:
    if walk.counts[FAULTS] or walk.totals[CURRENT] >= walk.totals[BEST] - 1e-12 * abs(walk.totals[CURRENT]):
        return
    kept = 0
    for row in range(len(walk.shipped)):
        for lane in walk.out_of.lanes[row, : walk.out_of.size[row]]:
            walk.best_lanes[kept], walk.best_loads[kept], kept = lane, walk.load[lane], kept + 1
    walk.totals[BEST], walk.counts[KEPT] = walk.totals[CURRENT], kept
