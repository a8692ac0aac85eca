"""Simulated annealing by shifts and swaps between a destination's lanes, carried up through the transit nodes.

Every balance is always kept, but a site may be overfull, at a penalty for each unit. That lets whole demands find their
way into tight sites. For the same reason, room left in a site may earn a credit. A move is first drafted and priced,
and made only if it is accepted. A row is one more site, which ships the row's sum and has its end as capacity.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.annealing.kernels.chance import accepts, draw
from sfctp_gui.solve.annealing.kernels.pricing import Staircases, price
from sfctp_gui.solve.compiling.jit import helper, kernel, part
from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.kernels.row_terms import RowTerms, add_to_rows
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints

CURRENT, BEST = 0, 1
# How many faults the loads have, how many lanes the best has, and how many lanes and sources the draft changes.
FAULTS, KEPT, LANES, SOURCES = 0, 1, 2, 3
MOST_CHANGES = 4 + 2 * tuning.MOST_LEGS


class Lanes(NamedTuple):
    """Those that may be used. A load that is not allowed costs `dear`. Lane l has the breaks `low` and `high` from
    `start[l]` up to `start[l + 1]`.

    Destination d has the `draws` from `draw_start[d]` up to `draw_start[d + 1]`: its lanes, the promising ones many
    times. `table` has a lane for each source and destination, or -1; sources share its lines if they are many. A single
    destination has one lane at most that `is_rival`, and it `is_whole` if it has no others. `capacity` and `opening`
    are by source and then by row.
    """

    source: Ints
    destination: Ints
    staircases: Staircases
    dear: float
    start: Ints
    low: Ints
    high: Ints
    draws: Ints
    draw_start: Ints
    table: np.ndarray
    capacity: Ints
    opening: Floats
    inlet: Ints
    is_inlet: Flags
    is_rival: Flags
    is_whole: Flags
    rows: RowTerms


class Lists(NamedTuple):
    """Owner k has `size[k]` lanes in use, in `lanes` from `start[k]` on. `place` is where each lane stands."""

    start: Ints
    lanes: Ints
    size: Ints
    place: Ints


class Walk(NamedTuple):
    """Where the search stands, the best that it has seen, and the draft of a move: changes to lanes and to sources."""

    load: Ints
    cost: Floats
    shipped: Ints
    penalty: Floats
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
    """Try so many moves, each kept by Metropolis's rule."""
    _count_afresh(lanes, walk)
    for _ in range(moves):
        is_drafted = _draft(lanes, walk)
        if is_drafted and len(lanes.rows.most):
            _draft_rows(lanes, walk)
        if is_drafted and accepts(walk.random, _rise(lanes, walk), temperature):
            _apply(lanes, walk, 1)
            if _has_loop(lanes, walk):
                _apply(lanes, walk, -1)
            _keep_if_best(walk)
        for lane in walk.changed[: walk.counts[LANES]]:
            walk.change[lane] = 0
        for source in walk.shifted[: walk.counts[SOURCES]]:
            walk.shift[source] = 0
        walk.counts[LANES] = walk.counts[SOURCES] = 0


@helper
def _count_afresh(lanes: Lanes, walk: Walk) -> None:
    """From the loads alone, so that rounding errors do not pile up."""
    walk.shipped[:], walk.into.size[:], walk.out_of.size[:] = 0, 0, 0
    total, faults, sources = 0.0, 0, len(lanes.inlet)
    for lane in range(len(walk.load)):
        if walk.load[lane]:
            walk.cost[lane] = price(lanes.staircases, lane, walk.load[lane])
            total, faults = total + walk.cost[lane], faults + (walk.cost[lane] == lanes.dear)
            walk.shipped[lanes.source[lane]] += walk.load[lane]
            add_to_rows(lanes.rows, walk.shipped[sources:], lane, walk.load[lane])
            _enter(walk.into, lanes.destination[lane], lane)
            _enter(walk.out_of, lanes.source[lane], lane)
    for source in range(len(walk.shipped)):
        if source < sources and walk.shipped[source]:
            add_to_rows(lanes.rows, walk.shipped[sources:], lanes.rows.first_site + source, 1)
        total += lanes.opening[source] if walk.shipped[source] else 0.0
        faults += walk.shipped[source] > lanes.capacity[source]
    walk.totals[CURRENT], walk.counts[FAULTS] = total, faults
    _keep_if_best(walk)


@helper
def _draft(lanes: Lanes, walk: Walk) -> bool:
    """Move a load to a promising lane. Half the time, a load of another destination goes the other way."""
    to = lanes.draws[draw(walk.random, len(lanes.draws))]
    off = _any_of(walk, walk.into, lanes.destination[to])
    if off < 0 or off == to:
        return False
    amount, giver, taker = _amount(lanes, walk, off, to), lanes.source[off], lanes.source[to]
    if not 0 < amount <= walk.load[off] or not _stays_single(lanes, walk, off, to, amount):
        return False
    _add(lanes, walk, off, -amount)
    _add(lanes, walk, to, amount)
    other = _any_of(walk, walk.out_of, taker) if draw(walk.random, 2) else -1
    if other >= 0 and other != to:
        back = lanes.table[giver & (tuning.TABLE_SOURCES - 1), lanes.destination[other]]
        if back < 0 or lanes.source[back] != giver:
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
    kind = 0 if lanes.is_whole[lanes.destination[to]] else draw(walk.random, 12)
    if kind < 6:
        return walk.load[off]
    lane, sign = (off, -1) if kind % 2 else (to, 1)
    if kind >= 8 and lanes.inlet[lanes.source[lane]] >= 0 and draw(walk.random, 2):
        feeder = _any_of(walk, walk.into, lanes.inlet[lanes.source[lane]])
        lane = lane if feeder < 0 else feeder
    if kind < 10:
        return sign * (lanes.capacity[lanes.source[lane]] - walk.shipped[lanes.source[lane]])
    piece = lanes.start[lane] + draw(walk.random, lanes.start[lane + 1] - lanes.start[lane])
    return sign * ((lanes.high[piece] if draw(walk.random, 4) else lanes.low[piece]) - walk.load[lane])


@helper
def _stays_single(lanes: Lanes, walk: Walk, off: int, to: int, amount: int) -> bool:
    if walk.load[to] or not lanes.is_rival[to]:
        return True
    if not lanes.is_rival[off]:
        return walk.into.size[lanes.destination[to]] == 1
    return amount == walk.load[off]


@helper
def _withdraw(lanes: Lanes, walk: Walk, source: int, amount: int) -> bool:
    """It ships so much less, so take that off one path that leads to it."""
    for _ in range(tuning.MOST_LEGS):
        if not amount or lanes.inlet[source] < 0:
            return True
        feeder = _any_of(walk, walk.into, lanes.inlet[source])
        if feeder < 0 or walk.load[feeder] + walk.change[feeder] < amount:
            return False
        _add(lanes, walk, feeder, -amount)
        source = lanes.source[feeder]
    return False


@helper
def _supply(lanes: Lanes, walk: Walk, source: int, amount: int) -> bool:
    """It ships so much more, so bring that to it, mostly over lanes in use."""
    for _ in range(tuning.MOST_LEGS):
        destination = lanes.inlet[source]
        if not amount or destination < 0:
            return True
        first, count = lanes.draw_start[destination], lanes.draw_start[destination + 1] - lanes.draw_start[destination]
        if not count:
            return False
        feeder = _any_of(walk, walk.into, destination)
        if feeder < 0 or not draw(walk.random, tuning.NEW_FEEDER):
            feeder = lanes.draws[first + draw(walk.random, count)]
        _add(lanes, walk, feeder, amount)
        source = lanes.source[feeder]
    return False


@helper
def _any_of(walk: Walk, lists: Lists, owner: int) -> int:
    count = lists.size[owner]
    return lists.lanes[lists.start[owner] + (draw(walk.random, count) if count > 1 else 0)] if count else -1


@helper
def _add(lanes: Lanes, walk: Walk, lane: int, amount: int) -> None:
    """A lane or source whose changes have cancelled may be listed twice, which `_rise` puts right."""
    if not walk.change[lane]:
        walk.changed[walk.counts[LANES]] = lane
        walk.counts[LANES] += 1
    walk.change[lane] += amount
    _shift(walk, lanes.source[lane], amount)


@helper
def _shift(walk: Walk, source: int, amount: int) -> None:
    if not walk.shift[source]:
        walk.shifted[walk.counts[SOURCES]] = source
        walk.counts[SOURCES] += 1
    walk.shift[source] += amount


@part
def _draft_rows(lanes: Lanes, walk: Walk) -> None:
    for at in range(walk.counts[SOURCES]):
        source = walk.shifted[at]
        opens = int(walk.shipped[source] + walk.shift[source] > 0) - int(walk.shipped[source] > 0)
        if opens and not _is_repeat(walk.shifted, at):
            _shift_rows(lanes, walk, lanes.rows.first_site + source, opens)
    for at in range(walk.counts[LANES]):
        if not _is_repeat(walk.changed, at):
            _shift_rows(lanes, walk, walk.changed[at], walk.change[walk.changed[at]])


@helper
def _shift_rows(lanes: Lanes, walk: Walk, item: int, amount: int) -> None:
    for term in range(lanes.rows.start[item], lanes.rows.start[item + 1]):
        _shift(walk, len(lanes.inlet) + lanes.rows.row[term], lanes.rows.sign[term] * amount)


@helper
def _is_repeat(listed: Ints, at: int) -> bool:
    before = 0
    while listed[before] != listed[at]:
        before += 1
    return before < at


@helper
def _rise(lanes: Lanes, walk: Walk) -> float:
    rise = 0.0
    for at in range(walk.counts[LANES]):
        lane = walk.changed[at]
        if not _is_repeat(walk.changed, at):
            rise += price(lanes.staircases, lane, walk.load[lane] + walk.change[lane]) - walk.cost[lane]
    for at in range(walk.counts[SOURCES]):
        source = walk.shifted[at]
        if not _is_repeat(walk.shifted, at):
            before, after = walk.shipped[source], walk.shipped[source] + walk.shift[source]
            capacity = lanes.capacity[source]
            rise += lanes.opening[source] * (int(after > 0) - int(before > 0))
            rise += walk.penalty[source] * (max(after - capacity, 0) - max(before - capacity, 0))
            rise += walk.credit[source] * (min(after, capacity) - min(before, capacity))
    return rise


@part
def _apply(lanes: Lanes, walk: Walk, sign: int) -> None:
    for at in range(walk.counts[LANES]):
        lane = walk.changed[at]
        if walk.change[lane] and not _is_repeat(walk.changed, at):
            source, before, load = lanes.source[lane], walk.load[lane], walk.load[lane] + sign * walk.change[lane]
            cost = price(lanes.staircases, lane, load)
            walk.totals[CURRENT] += cost - walk.cost[lane]
            walk.counts[FAULTS] += int(cost == lanes.dear) - int(walk.cost[lane] == lanes.dear)
            walk.load[lane], walk.cost[lane] = load, cost
            if not before:
                _enter(walk.into, lanes.destination[lane], lane)
                _enter(walk.out_of, source, lane)
            elif not load:
                _leave(walk.into, lanes.destination[lane], lane)
                _leave(walk.out_of, source, lane)
    for at in range(walk.counts[SOURCES]):
        source = walk.shifted[at]
        if not _is_repeat(walk.shifted, at):
            was, shipped = walk.shipped[source], walk.shipped[source] + sign * walk.shift[source]
            walk.totals[CURRENT] += lanes.opening[source] * (int(shipped > 0) - int(was > 0))
            walk.counts[FAULTS] += int(shipped > lanes.capacity[source]) - int(was > lanes.capacity[source])
            walk.shipped[source] = shipped


@helper
def _enter(lists: Lists, owner: int, lane: int) -> None:
    lists.place[lane] = lists.start[owner] + lists.size[owner]
    lists.lanes[lists.place[lane]] = lane
    lists.size[owner] += 1


@helper
def _leave(lists: Lists, owner: int, lane: int) -> None:
    lists.size[owner] -= 1
    last = lists.lanes[lists.start[owner] + lists.size[owner]]
    lists.lanes[lists.place[lane]], lists.place[last] = last, lists.place[lane]


@helper
def _in_use(lists: Lists, owner: int) -> slice:
    return slice(lists.start[owner], lists.start[owner] + lists.size[owner])


@helper
def _has_loop(lanes: Lanes, walk: Walk) -> bool:
    """Whether goods now come back to a transit node from which the move began a new lane."""
    for lane in walk.changed[: walk.counts[LANES]]:
        destination, inlet = lanes.destination[lane], lanes.inlet[lanes.source[lane]]
        if inlet < 0 or not lanes.is_inlet[destination] or not 0 < walk.load[lane] == walk.change[lane]:
            continue
        walk.upstream[0], count, at = inlet, 1, 0
        while at < count:
            for feeder in walk.into.lanes[_in_use(walk.into, walk.upstream[at])]:
                walk.upstream[count] = lanes.inlet[lanes.source[feeder]]
                if walk.upstream[count] == destination:
                    return True
                count += walk.upstream[count] >= 0 and not _is_repeat(walk.upstream, count)
            at += 1
    return False


@part
def _keep_if_best(walk: Walk) -> None:
    if walk.counts[FAULTS] or walk.totals[CURRENT] >= walk.totals[BEST] - 1e-12 * abs(walk.totals[CURRENT]):
        return
    kept = 0
    for source in range(len(walk.out_of.size)):
        for lane in walk.out_of.lanes[_in_use(walk.out_of, source)]:
            walk.best_lanes[kept], walk.best_loads[kept], kept = lane, walk.load[lane], kept + 1
    walk.totals[BEST], walk.counts[KEPT] = walk.totals[CURRENT], kept
