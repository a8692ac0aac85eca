"""A lower bound from prices on the demands and on the depots' balances, raised by the volume algorithm.

At any prices each source and depot loads itself alone, and the best sites are opened. What that costs, plus what the
prices pay for the demands, is a bound: a true plan is one such choice, and its prices cancel.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, kernel, part
from sfctp_gui.solve.engines.sites.kernels.covering import CLOSED, OPEN, UNDECIDED, Cover, cover
from sfctp_gui.solve.engines.sites.kernels.loading import TABLE_SIZE, Offers, Pieces, Rents, Site, load_site, net_price
from sfctp_gui.solve.network.arrays import Floats, Ints


class Terms(NamedTuple):
    """What is the same at every node. Prices come in two halves: for each column's load, and for its tally.

    `need` is what each price is paid for, `size` how large its quantity can be and `reach` how freely it moves.
    `inlet` is each depot's column, and -1 for other rows. The rows from `layers[k]` up to `layers[k + 1]` need a
    `coarse` capacity of `covers[k]` together. `cancelling` is the size of the fixed parts, for the rounding error.
    """

    capacity: Floats
    opening: Floats
    inlet: Ints
    need: Floats
    size: Floats
    reach: Floats
    layers: Ints
    coarse: Ints
    covers: Ints
    cancelling: float


class Mixture(NamedTuple):
    """A running average of the choices, which tends to a plan but for fractions."""

    opened: Floats
    share: Floats
    load: Floats


class Verdict(NamedTuple):
    """The bound if each row is open, if it is closed, and if each piece is used.

    At the prices, these rows are `chosen`, and a unit of each one's capacity is worth its `rent`.
    """

    if_open: Floats
    if_closed: Floats
    if_used: Floats
    chosen: Floats
    rent: Floats


class _Room(NamedTuple):
    """Row r has the offers `start[r]` up to `start[r + 1]`. `relaxed` is the weaker bound of `load_site`."""

    offers: Offers
    sites: Cover
    start: Ints
    relaxed: Floats
    rents: Rents
    covered: Floats
    slope: Floats


@kernel
def ascend(
    terms: Terms, pieces: Pieces, status: Ints, prices: Floats, ceiling: float, rounds: int, boldness: float
) -> tuple[float, int, Mixture, Verdict]:
    """Improve `prices` in place, until the bound passes the ceiling or stalls. Returns it and the work done."""
    count, rows, width = len(pieces.low), len(status), len(prices)
    # A row's offers may be listed twice over.
    whole, real = np.empty((3, 2 * count), np.int64), np.empty((6, 2 * count))
    must, by_row, by_piece = np.empty(2 * count, np.bool_), np.zeros((8, rows)), np.zeros((3, count))
    table, work = np.empty(max(TABLE_SIZE, (rows + 1) * (terms.covers.max() + 1))), np.zeros(1, np.int64)
    offers = Offers(
        whole[0], whole[1], must, real[0], real[1], real[2], real[3], real[4], real[5], whole[2], table, work
    )
    sites = Cover(terms.coarse, status, by_row[0], by_row[1], np.empty(rows, np.int64), table, work)
    start, covered = np.empty(rows + 1, np.int64), np.empty(len(terms.covers))
    room = _Room(offers, sites, start, by_row[2], Rents(by_row[3], np.full(rows, 0.1)), covered, np.empty(width))
    mixture, verdict = (
        Mixture(by_row[4], by_piece[0], by_piece[1]),
        Verdict(by_row[5], by_row[6], by_piece[2], by_row[7], by_row[3]),
    )
    made = _climb(terms, pieces, prices, ceiling, rounds, boldness, room, mixture, np.zeros(width), np.empty(width))
    bound = _evaluate(terms, pieces, prices, room)
    if bound <= ceiling and bound < np.inf:
        _judge(terms, pieces, prices, room, bound, verdict)
    return bound, work[0] + 10 * width * made, mixture, verdict


@helper
def _climb(
    terms: Terms,
    pieces: Pieces,
    prices: Floats,
    ceiling: float,
    rounds: int,
    boldness: float,
    room: _Room,
    mixture: Mixture,
    direction: Floats,
    trial: Floats,
) -> int:
    best, columns, fading, failures, newest = -np.inf, len(prices) // 2, 1.0, 0, 0.15
    patience = max(4, min(rounds // 25, 30))
    for at in range(len(prices)):
        trial[at] = prices[at]
    made, mark = 0, -np.inf
    while made < rounds:
        bound, made = _evaluate(terms, pieces, trial, room), made + 1
        old = new = both = 0.0
        for at in range(len(prices)):
            slope = 0.0 if at >= columns and trial[at] == 0 and room.slope[at] < 0 else room.slope[at]
            along = 0.0 if at >= columns and trial[at] == 0 and direction[at] < 0 else direction[at]
            old += along * along * terms.reach[at]
            new += slope * slope * terms.reach[at]
            both += slope * along * terms.reach[at]
        if bound > best or new == 0:
            boldness *= 1.1 if both >= 0 and boldness < 2 else 1.0
            best, failures = bound, 0
            for at in range(len(prices)):
                prices[at] = trial[at]
        else:
            failures += 1
            boldness *= 1.0 if failures % patience else 0.66
        if best > ceiling or best == np.inf:
            break
        if made % 100 == 0:
            newest, mark = max(newest / 1.5, 0.01) if best - mark < 0.002 * abs(best) else newest, best
        weight = min(max((old - both) / max(old + new - 2 * both, 1e-300), newest / 4, 1 / made), max(newest, 1 / made))
        if made == 1 or new == 0 or fading < 1e-200:
            fading = _rescale(mixture, fading if made > 1 and new else 0.0)
        weight = 1.0 if made == 1 or new == 0 else weight
        fading *= 1 - weight if weight < 1 else 1.0
        _mix(room, mixture, weight / fading)
        length = 0.0
        for at in range(len(prices)):
            direction[at] += weight * (room.slope[at] - direction[at])
            if not (at >= columns and prices[at] == 0 and direction[at] < 0):
                length += direction[at] * direction[at] * terms.reach[at]
        if new == 0 or length < 1e-18 or boldness < 1e-4:
            break
        aim = min(ceiling - best + 2e-4 * abs(best), 0.05 * abs(best) + 1e-3 * terms.cancelling) + 1e-9
        for at in range(len(prices)):
            trial[at] = prices[at] + boldness * aim / max(length, 1e-3 * new) * direction[at] * terms.reach[at]
            trial[at] = max(trial[at], 0.0) if at >= columns else trial[at]
    _rescale(mixture, fading)
    return made


@helper
def _rescale(mixture: Mixture, factor: float) -> float:
    """Rather than fade all that is in the mixture, each round adds more than the last. This catches up."""
    for at in range(len(mixture.opened)):
        mixture.opened[at] *= factor
    for at in range(len(mixture.share)):
        mixture.share[at] *= factor
        mixture.load[at] *= factor
    return 1.0


@helper
def _mix(room: _Room, mixture: Mixture, weight: float) -> None:
    for row in range(len(mixture.opened)):
        if room.sites.chosen[row]:
            mixture.opened[row] += weight
            for at in range(room.start[row], room.start[row + 1]):
                mixture.share[room.offers.piece[at]] += weight * room.offers.share[at]
                mixture.load[room.offers.piece[at]] += weight * room.offers.load[at]


@part
def _evaluate(terms: Terms, pieces: Pieces, prices: Floats, room: _Room) -> float:
    """The bound at these prices, less its rounding error. `room.slope` gets what the choices leave of each need."""
    offers, sites, columns, count = room.offers, room.sites, len(prices) // 2, 0
    bound, size = 0.0, terms.cancelling
    for row in range(len(sites.cost)):
        room.start[row], site = count, Site(row, terms.capacity[row], _buying(terms, prices, row), count)
        cost, room.relaxed[row], count = load_site(pieces, prices, site, room.rents, offers)
        sites.cost[row] = terms.opening[row] + cost
        size += room.rents.last[row] * terms.capacity[row]
    room.start[len(sites.cost)] = count
    for layer in range(len(terms.covers)):
        room.covered[layer] = cover(sites, terms.layers[layer], terms.layers[layer + 1], terms.covers[layer])
        bound += room.covered[layer]
        size += abs(room.covered[layer])
    if bound == np.inf:
        return bound
    for at in range(len(prices)):
        room.slope[at] = terms.need[at]
        bound, size = bound + prices[at] * terms.need[at], size + abs(prices[at]) * terms.size[at]
    for row in range(len(sites.cost)):
        for at in range(room.start[row], room.start[row + 1] if sites.chosen[row] else 0):
            room.slope[offers.column[at]] -= room.offers.load[at]
            room.slope[columns + offers.column[at]] -= room.offers.share[at] * pieces.tally[offers.piece[at]]
            if terms.inlet[row] >= 0:
                room.slope[terms.inlet[row]] += room.offers.load[at]
    return bound - 1e-12 * size


@helper
def _buying(terms: Terms, prices: Floats, row: int) -> float:
    return prices[terms.inlet[row]] if terms.inlet[row] >= 0 else 0.0


@helper
def _judge(terms: Terms, pieces: Pieces, prices: Floats, room: _Room, bound: float, verdict: Verdict) -> None:
    sites = room.sites
    for row in range(len(sites.cost)):
        verdict.chosen[row] = sites.chosen[row]
    for layer in range(len(terms.covers)):
        first, end = terms.layers[layer], terms.layers[layer + 1]
        for row in range(first, end):
            verdict.if_open[row] = np.inf if sites.status[row] == CLOSED else bound
            verdict.if_closed[row] = np.inf if sites.status[row] == OPEN else bound
            if sites.status[row] == UNDECIDED:
                sites.status[row] = CLOSED if verdict.chosen[row] else OPEN
                rise = max(cover(sites, first, end, terms.covers[layer]) * (1 - 1e-12) - room.covered[layer], 0.0)
                (verdict.if_closed if verdict.chosen[row] else verdict.if_open)[row] += rise
                sites.status[row] = UNDECIDED
            _judge_pieces(terms, pieces, prices, room, row, verdict)


@helper
def _judge_pieces(terms: Terms, pieces: Pieces, prices: Floats, room: _Room, row: int, verdict: Verdict) -> None:
    """At the price of capacity, a piece costs its row at least its excess over the lane's best choice."""
    buying = _buying(terms, prices, row) + room.rents.last[row]
    gained, first, best = room.sites.cost[row] - terms.opening[row] - room.relaxed[row], pieces.start[row], np.inf
    gained += 1e-12 * abs(room.sites.cost[row])
    for piece in range(pieces.start[row], pieces.start[row + 1]):
        fixed, rate = net_price(pieces, prices, piece, buying)
        verdict.if_used[piece] = fixed + min(rate * pieces.low[piece], rate * pieces.high[piece])
        best = min(best, verdict.if_used[piece], np.inf if pieces.must[piece] else 0.0)
        if piece + 1 == pieces.start[row + 1] or pieces.column[piece + 1] != pieces.column[piece]:
            for each in range(first, piece + 1):
                excess = (verdict.if_used[each] - best) * (1 - 1e-12) - gained
                verdict.if_used[each] = verdict.if_open[row] + (excess if excess > 0 else 0.0)
            first, best = piece + 1, np.inf
