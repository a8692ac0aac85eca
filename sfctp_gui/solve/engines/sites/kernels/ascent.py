"""The Lagrangian relaxation of every balance, cardinality cut and row, with its bound raised by the volume algorithm.

At any multipliers each source loads itself alone, and the best sites are opened. What that costs, plus the multipliers'
value on the demands, is a bound: a true plan is one such choice, and its multipliers cancel.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, kernel, part
from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.kernels.covering import CLOSED, OPEN, UNDECIDED, Counts, Cover, choose_sites
from sfctp_gui.solve.engines.sites.kernels.loading import (
    Candidates,
    Duals,
    Outbound,
    Site,
    load_one_lane,
    load_site,
    reduced_price,
)
from sfctp_gui.solve.engines.sites.kernels.row_terms import Coupling, RowTerms, add_to_rows, price_in_rows
from sfctp_gui.solve.lagrangian.kernels.volume import LEAST_STEP, Schedule, volume_algorithm
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints

# A relaxation's `figures`: the factor by which the estimate has yet to fade, and the last subgradient's squared length.
FADED, LAST_LENGTH = 0, 1


class Terms(NamedTuple):
    """What is the same at every node. There are multipliers for the balance of each of the `destinations`, then for
    each one's cut, and then for the `rows`. Only the first may be below 0.

    By multiplier, `need` is the right-hand side, `size` how large the left can be and `scaling` how freely it moves.
    `inlet` is the view's. The sources from `layers[k]` up to `layers[k + 1]` need a `coarse` capacity of `covers[k]`
    together. `cancelling` is the size of the fixed parts, for the rounding error. A step takes the bound to be of
    the size `usual` at least.
    """

    capacity: Floats
    opening: Floats
    inlet: Ints
    need: Floats
    size: Floats
    scaling: Floats
    layers: Ints
    coarse: Ints
    covers: Ints
    counts: Counts
    must_ship: Flags
    rows: RowTerms
    coupling: Coupling
    destinations: int
    cancelling: float
    usual: float


class Estimate(NamedTuple):
    """The primal estimate, which tends to a plan but for fractions."""

    opened: Floats
    share: Floats
    load: Floats


class Probes(NamedTuple):
    """The bound if each source is open, if it is closed, and if each piece is used.

    At the multipliers, these sources are `chosen`, and a unit of each one's capacity is worth its `dual`.
    """

    if_open: Floats
    if_closed: Floats
    if_used: Floats
    chosen: Floats
    dual: Floats


class _Room(NamedTuple):
    """Source s has the candidates `start[s]` up to `start[s + 1]`. `relaxed` is the weaker bound of `load_site`.

    The rows' multipliers are added to each source's `opening`, and to the `own_rate` of each piece that is `in_rows`.
    `multipliers` are the last ones with their coupling undone.
    """

    candidates: Candidates
    sites: Cover
    start: Ints
    relaxed: Floats
    duals: Duals
    covered: Floats
    subgradient: Floats
    opening: Floats
    in_rows: Ints
    own_rate: Floats
    multipliers: Floats


class _Relaxed(NamedTuple):
    """The `direction` is what the estimate leaves of each need."""

    terms: Terms
    pieces: Outbound
    room: _Room
    estimate: Estimate
    centre: Floats
    trial: Floats
    direction: Floats
    figures: Floats
    cutoff: float


@kernel
def ascend(
    terms: Terms, pieces: Outbound, status: Ints, multipliers: Floats, cutoff: float, schedule: Schedule
) -> tuple[float, int, Estimate, Probes]:
    """Improve `multipliers` in place, until the bound passes the cutoff or stalls. Returns it and the work done."""
    count, sources, width = len(pieces.low), len(status), len(multipliers)
    # A source's candidates may be listed twice over.
    whole, real = np.empty((4, 2 * count), np.int64), np.empty((7, 2 * count))
    must, by_source, by_piece = np.empty(2 * count, np.bool_), np.zeros((9, sources)), np.zeros((3, count))
    cells = (np.count_nonzero(status == UNDECIDED) + 1) * (terms.covers.max() + 1)
    table, work = np.empty(max(tuning.TABLE_SIZE, cells)), np.zeros(1, np.int64)
    candidates = Candidates(
        whole[0], whole[1], must, real[0], real[1], real[2], real[3], real[4], real[5], whole[2], table, work
    )
    places, covered = np.empty((3, sources + 1), np.int64), np.empty(len(terms.covers))
    for source in range(sources):
        places[0, source] = source
    sites = Cover(
        terms.coarse,
        status,
        by_source[0],
        by_source[1],
        terms.layers,
        terms.covers,
        terms.counts,
        places[0],
        places[1],
        table,
        work,
    )
    in_rows = whole[3, : _list_in_rows(terms.rows, pieces, whole[3], real[6])]
    duals = Duals(by_source[3], np.full(sources, tuning.FIRST_DOUBT))
    room = _Room(
        candidates,
        sites,
        places[2],
        by_source[2],
        duals,
        covered,
        np.empty(width),
        by_source[8],
        in_rows,
        real[6],
        np.empty(width),
    )
    estimate = Estimate(by_source[4], by_piece[0], by_piece[1])
    probes = Probes(by_source[5], by_source[6], by_piece[2], by_source[7], duals.last)
    relaxed = _Relaxed(
        terms, pieces, room, estimate, multipliers, multipliers.copy(), np.zeros(width), np.ones(2), cutoff
    )
    made = _ascend(relaxed, schedule, cutoff)[2]
    _rescale(estimate, relaxed.figures[FADED])
    bound = _solve_subproblems(terms, pieces, multipliers, room)
    if bound <= cutoff and bound < np.inf:
        _probe(terms, pieces, room.multipliers[: 2 * terms.destinations], room, bound, probes)
    return bound, work[0] + (10 * width + 4 * len(in_rows)) * made, estimate, probes


@helper
def _list_in_rows(rows: RowTerms, pieces: Outbound, listed: Ints, rates: Floats) -> int:
    count = 0
    for piece in range(len(pieces.lane) if len(rows.most) else 0):
        if rows.start[pieces.lane[piece]] < rows.start[pieces.lane[piece] + 1]:
            listed[count], rates[count], count = piece, pieces.rate[piece], count + 1
    return count


@helper
def _evaluate(relaxed: _Relaxed) -> float:
    return _solve_subproblems(relaxed.terms, relaxed.pieces, relaxed.trial, relaxed.room)


@helper
def _projected(terms: Terms, multipliers: Floats, at: int, slope: float) -> float:
    """The multiplier of a cut or a row cannot go below 0."""
    return 0.0 if at >= terms.destinations and multipliers[at] == 0 and slope < 0 else slope


@helper
def _average(relaxed: _Relaxed, most: float, count: int) -> tuple[bool, float]:
    """The new solution gets the weight that makes the direction shortest, within limits."""
    subgradient, direction = relaxed.room.subgradient, relaxed.direction
    scaling, figures = relaxed.terms.scaling, relaxed.figures
    old = new = both = 0.0
    for at in range(len(direction)):
        slope = _projected(relaxed.terms, relaxed.trial, at, subgradient[at])
        along = _projected(relaxed.terms, relaxed.trial, at, direction[at])
        old += along * along * scaling[at]
        new += slope * slope * scaling[at]
        both += slope * along * scaling[at]
    weight = max(min(max((old - both) / max(old + new - 2 * both, 1e-300), most * tuning.LEAST_SHARE), most), 1 / count)
    if count == 1 or new == 0:
        weight, figures[FADED] = 1.0, _rescale(relaxed.estimate, 0.0)
    else:
        faded = figures[FADED] if figures[FADED] > 1e-200 else _rescale(relaxed.estimate, figures[FADED])
        figures[FADED] = faded * (1 - weight)
    _add_solution(relaxed.room, relaxed.estimate, weight / figures[FADED])
    for at in range(len(direction)):
        direction[at] += weight * (subgradient[at] - direction[at])
    figures[LAST_LENGTH] = new
    return new == 0, both


@helper
def _recentre(relaxed: _Relaxed) -> None:
    for at in range(len(relaxed.centre)):
        relaxed.centre[at] = relaxed.trial[at]


@helper
def _move(relaxed: _Relaxed, step: float, best: float) -> bool:
    centre, direction, scaling, length = relaxed.centre, relaxed.direction, relaxed.terms.scaling, 0.0
    for at in range(len(centre)):
        length += _projected(relaxed.terms, centre, at, direction[at]) ** 2 * scaling[at]
    if length < 1e-18 or step <= LEAST_STEP:
        return False
    farthest = tuning.MOST_AIM * max(abs(best), relaxed.terms.usual) + 1e-3 * relaxed.terms.cancelling
    aim = min(relaxed.cutoff - best + tuning.OVERSHOOT * abs(best), farthest) + 1e-9
    distance = step * aim / max(length, 1e-3 * relaxed.figures[LAST_LENGTH])
    for at in range(len(centre)):
        moved = centre[at] + distance * direction[at] * scaling[at]
        relaxed.trial[at] = max(moved, 0.0) if at >= relaxed.terms.destinations else moved
    return True


_ascend = volume_algorithm(_evaluate, _average, _recentre, _move)


@helper
def _rescale(estimate: Estimate, factor: float) -> float:
    """Rather than fade all that is in the estimate, each iteration adds more than the last. This catches up."""
    for at in range(len(estimate.opened)):
        estimate.opened[at] *= factor
    for at in range(len(estimate.share)):
        estimate.share[at] *= factor
        estimate.load[at] *= factor
    return 1.0


@helper
def _add_solution(room: _Room, estimate: Estimate, weight: float) -> None:
    for source in range(len(estimate.opened)):
        if room.sites.chosen[source]:
            estimate.opened[source] += weight
            for at in range(room.start[source], room.start[source + 1]):
                estimate.share[room.candidates.piece[at]] += weight * room.candidates.share[at]
                estimate.load[room.candidates.piece[at]] += weight * room.candidates.load[at]


@part
def _solve_subproblems(terms: Terms, pieces: Outbound, coupled: Floats, room: _Room) -> float:
    """The bound at these multipliers, less its rounding error. The subgradient is left in the room."""
    candidates, sites, destinations, count = room.candidates, room.sites, terms.destinations, 0
    bound, size, rows = 0.0, terms.cancelling, terms.rows
    multipliers, coupling = room.multipliers, terms.coupling
    of_nodes, of_rows = multipliers[: 2 * destinations], multipliers[2 * destinations :]
    for at in range(len(coupled)):
        multipliers[at] = coupled[at]
    for at in range(len(coupling.weight)):
        of_nodes[coupling.destination[at]] += coupling.weight[at] * of_rows[coupling.row[at]]
    for at in range(len(room.in_rows)):
        piece = room.in_rows[at]
        pieces.rate[piece] = room.own_rate[at] + price_in_rows(rows, of_rows, pieces.lane[piece])
    for source in range(len(sites.cost)):
        room.start[source] = count
        site = Site(source, terms.capacity[source], _buying(terms, multipliers, source), count)
        cost, room.relaxed[source], count = load_site(pieces, of_nodes, site, room.duals, candidates)
        if terms.must_ship[source] and count == site.first and cost == 0:
            cost, count = load_one_lane(pieces, of_nodes, site, candidates)
        room.opening[source] = terms.opening[source] + price_in_rows(rows, of_rows, rows.first_site + source)
        sites.cost[source] = room.opening[source] + cost
        size += room.duals.last[source] * terms.capacity[source]
    room.start[len(sites.cost)] = count
    for layer in range(len(terms.covers)):
        room.covered[layer] = choose_sites(sites, layer)
        bound += room.covered[layer]
        size += abs(room.covered[layer])
    if bound == np.inf:
        return bound
    for at in range(len(multipliers)):
        room.subgradient[at] = terms.need[at]
        bound, size = bound + multipliers[at] * terms.need[at], size + abs(multipliers[at]) * terms.size[at]
    for source in range(len(sites.cost)):
        for at in range(room.start[source], room.start[source + 1] if sites.chosen[source] else 0):
            end, load = candidates.destination[at], candidates.load[at]
            room.subgradient[end] -= load
            room.subgradient[destinations + end] -= candidates.share[at] * pieces.in_cut[candidates.piece[at]]
            if terms.inlet[source] >= 0:
                room.subgradient[terms.inlet[source]] += load
    if len(of_rows):
        _add_up_rows(terms, pieces, room)
    return bound - 1e-12 * size


@helper
def _add_up_rows(terms: Terms, pieces: Outbound, room: _Room) -> None:
    rows, coupling, sums = terms.rows, terms.coupling, room.subgradient[2 * terms.destinations :]
    for at in range(len(coupling.weight)):
        sums[coupling.row[at]] += coupling.weight[at] * room.subgradient[coupling.destination[at]]
    for source in range(len(room.sites.cost)):
        if room.sites.chosen[source]:
            add_to_rows(rows, sums, rows.first_site + source, 1.0)
            for at in range(room.start[source], room.start[source + 1]):
                add_to_rows(rows, sums, pieces.lane[room.candidates.piece[at]], room.candidates.load[at])


@helper
def _buying(terms: Terms, multipliers: Floats, source: int) -> float:
    return multipliers[terms.inlet[source]] if terms.inlet[source] >= 0 else 0.0


@helper
def _probe(terms: Terms, pieces: Outbound, multipliers: Floats, room: _Room, bound: float, probes: Probes) -> None:
    sites = room.sites
    for source in range(len(sites.cost)):
        probes.chosen[source] = sites.chosen[source]
    for layer in range(len(terms.covers)):
        first, end = terms.layers[layer], terms.layers[layer + 1]
        for source in range(first, end):
            probes.if_open[source] = np.inf if sites.status[source] == CLOSED else bound
            probes.if_closed[source] = np.inf if sites.status[source] == OPEN else bound
            if sites.status[source] == UNDECIDED:
                sites.status[source] = CLOSED if probes.chosen[source] else OPEN
                rise = max(choose_sites(sites, layer) * (1 - 1e-12) - room.covered[layer], 0.0)
                (probes.if_closed if probes.chosen[source] else probes.if_open)[source] += rise
                sites.status[source] = UNDECIDED
            _probe_pieces(terms, pieces, multipliers, room, source, probes)


@helper
def _probe_pieces(
    terms: Terms, pieces: Outbound, multipliers: Floats, room: _Room, source: int, probes: Probes
) -> None:
    """At its capacity's dual, a piece costs its source at least its reduced cost against the lane's best choice."""
    buying = _buying(terms, multipliers, source) + room.duals.last[source]
    first, best = pieces.start[source], np.inf
    gained = room.sites.cost[source] - room.opening[source] - room.relaxed[source]
    gained += 1e-12 * abs(room.sites.cost[source])
    for piece in range(pieces.start[source], pieces.start[source + 1]):
        fixed, rate = reduced_price(pieces, multipliers, piece, buying)
        probes.if_used[piece] = fixed + min(rate * pieces.low[piece], rate * pieces.high[piece])
        best = min(best, probes.if_used[piece], np.inf if pieces.must[piece] else 0.0)
        if piece + 1 == pieces.start[source + 1] or pieces.destination[piece + 1] != pieces.destination[piece]:
            for each in range(first, piece + 1):
                reduced = (probes.if_used[each] - best) * (1 - 1e-12) - gained
                probes.if_used[each] = probes.if_open[source] + reduced
            first, best = piece + 1, np.inf
