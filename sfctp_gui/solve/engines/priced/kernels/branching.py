"""Depth-first branch and bound over the listed choices, which can be paused.

For any duals of 0 or more, each site's cheapest corner at those duals, less their value on all that the rows hold, is a
Lagrangian bound. It is summed afresh at every node, less its rounding error, so an error in the simplex cannot prune.
A site whose mixture spans two choices is split on one lane: under some piece, or at least that piece. The split is
chosen by reliability branching (Achterberg, Koch and Martin, Operations Research Letters 33, 2005).
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import EPSILON, helper, lean_kernel, part
from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.kernels.dual_simplex import (
    ARTIFICIAL,
    TOLERANCE,
    Basis,
    drawn,
    reoptimise,
    start_afresh,
    swap_with_key,
    weigh_keys,
)
from sfctp_gui.solve.engines.priced.kernels.listing import Corners
from sfctp_gui.solve.network.arrays import Floats, Ints

PAUSED, EXHAUSTED, INTEGRAL, FULL = range(4)
# The columns of a level's `marks`: where its corners lie in the pool, its split, the side to try first, and how many
# sides have been tried.
FIRST, END, SITE, ROW, PIECE, SIDE, TRIED = range(7)
# Those of its `values`: its bound, the cost of the sites that have one corner left, and the weight under the split.
BOUND, PAID, UNDER = range(3)


class Levels(NamedTuple):
    """The nodes from the root down, each with its basis and what the rows have left for the sites that are open.

    `pseudocosts` sum, by piece and side, what the `observations` of a split there added for each unit of weight moved.
    `empty` is, by piece, its lane's empty load. `work` is that of the last call, and the pivots at its last node.
    """

    bases: Basis
    limits: Floats
    marks: Ints
    values: Floats
    pool: Ints
    pseudocosts: Floats
    observations: Floats
    empty: Ints
    work: Ints


@lean_kernel
def explore(
    corners: Corners, levels: Levels, depth: int, is_fresh: bool, cutoff: float, budget: int
) -> tuple[int, int]:
    """Go on from the node at `depth`, whose basis is set up anew if it `is_fresh`. Returns why it ended, and where.

    INTEGRAL leaves a node under the cutoff whose keys are one choice for each site.
    """
    marks, values = levels.marks, levels.values
    levels.work[0] = 0
    if is_fresh:
        start_afresh(corners, levels.pool[_own(levels, depth)], levels.limits[depth], _basis(levels, depth))
        values[depth, BOUND] = _bound(corners, levels, depth)
    while levels.work[0] < budget:
        if depth + 2 > len(marks) or 2 * marks[depth, END] - marks[depth, FIRST] > len(levels.pool):
            return FULL, depth
        if values[depth, BOUND] <= cutoff:
            most = 20 + budget // _pivot_work(levels, depth)
            pivots = _solve(corners, levels, depth, cutoff, most)
            levels.work[1] += pivots
            if pivots == most and levels.work[1] < tuning.MOST_PIVOTS_A_LINE * (
                levels.limits.shape[1] + levels.bases.key.shape[1]
            ):
                return PAUSED, depth
        levels.work[1] = 0
        values[depth, BOUND] = _bound(corners, levels, depth)
        if depth and not is_fresh:
            _learn(levels, depth - 1, marks[depth - 1, SIDE] ^ (marks[depth - 1, TRIED] - 1), cutoff)
        is_fresh = False
        if values[depth, BOUND] <= cutoff:
            _fix_by_reduced_cost(corners, levels, depth, cutoff - values[depth, BOUND])
            if not _choose_branch(corners, levels, depth, cutoff):
                return INTEGRAL, depth
        else:
            depth -= 1
            while depth >= 0 and (marks[depth, TRIED] == 2 or values[depth, BOUND] > cutoff):
                depth -= 1
            if depth < 0:
                return EXHAUSTED, depth
        _descend(corners, levels, depth, marks[depth, SIDE] ^ marks[depth, TRIED])
        marks[depth, TRIED] += 1
        depth += 1
    return PAUSED, depth


@helper
def _basis(levels: Levels, depth: int) -> Basis:
    key, basic, inverse, weight, dual, left = levels.bases
    return Basis(key[depth], basic[depth], inverse[depth], weight[depth], dual[depth], left)


@helper
def _own(levels: Levels, depth: int) -> slice:
    """The level's part of the pool."""
    return slice(levels.marks[depth, FIRST], levels.marks[depth, END])


@part
def _solve(corners: Corners, levels: Levels, depth: int, cutoff: float, most_pivots: int) -> int:
    """Returns the pivots made."""
    allowed = levels.pool[_own(levels, depth)]
    # Enough to close the node even after the bound's rounding error is taken off.
    enough = cutoff - levels.values[depth, BOUND] + 1e-11 * (abs(cutoff) + 1)
    rise, pivots = reoptimise(corners, allowed, _basis(levels, depth), enough, most_pivots)
    levels.values[depth, BOUND] += rise
    levels.work[0] += (pivots + 2) * _pivot_work(levels, depth)
    return pivots


@helper
def _pivot_work(levels: Levels, depth: int) -> int:
    return 12 * (levels.marks[depth, END] - levels.marks[depth, FIRST]) + levels.limits.shape[1] ** 2 + 300


@part
def _bound(corners: Corners, levels: Levels, depth: int) -> float:
    """Leaves each site's least cost in the scratch."""
    allowed, dual = levels.pool[_own(levels, depth)], levels.bases.dual[depth]
    total, size, at, terms = 0.0, 0.0, 0, len(dual) + 20
    for row in range(len(dual)):
        total -= dual[row] * levels.limits[depth, row]
        size += abs(dual[row] * levels.limits[depth, row])
    while at < len(allowed):
        site, least, duals = corners.site[allowed[at]], np.inf, 0.0
        while at < len(allowed) and corners.site[allowed[at]] == site:
            own = drawn(corners, allowed[at], dual)
            least, duals, at = min(least, corners.cost[allowed[at]] + own), max(duals, own), at + 1
        levels.bases.left[site] = least
        total, size, terms = total + least, size + abs(least) + duals, terms + 1
    paid = levels.values[depth, PAID]
    bound = total + paid - EPSILON * (size * terms + abs(paid))
    return bound if bound < np.inf else -np.inf


@part
def _fix_by_reduced_cost(corners: Corners, levels: Levels, depth: int, room: float) -> None:
    """Drop the choices that would alone add more than the room. A site that has one corner left is paid off."""
    allowed, basis, at, kept = levels.pool[_own(levels, depth)], _basis(levels, depth), 0, 0
    while at < len(allowed):
        site, site_start = corners.site[allowed[at]], kept
        limit = basis.left[site] + room + 1e-11 * (abs(basis.left[site]) + room) + 1e-9
        while at < len(allowed) and corners.site[allowed[at]] == site:
            choice, choice_start, least = corners.choice[allowed[at]], kept, np.inf
            while at < len(allowed) and corners.choice[allowed[at]] == choice:
                least = min(least, corners.cost[allowed[at]] + drawn(corners, allowed[at], basis.dual))
                allowed[kept], kept, at = allowed[at], kept + 1, at + 1
            kept = choice_start if least > limit else kept
        if kept == site_start + 1:
            kept, last = site_start, allowed[site_start]
            paid = levels.values[depth, PAID] + corners.cost[last]
            levels.values[depth, PAID] = paid - EPSILON * abs(paid)
            for entry in range(corners.start[last], corners.start[last + 1]):
                levels.limits[depth, corners.row[entry]] -= corners.load[entry]
    levels.marks[depth, END] = levels.marks[depth, FIRST] + kept


@helper
def _piece_on(corners: Corners, corner: int, row: int) -> int:
    """-1 if the lane is empty."""
    for entry in range(corners.start[corner], corners.start[corner + 1]):
        if corners.row[entry] == row:
            return corners.piece[entry]
    return -1


@helper
def _choose_branch(corners: Corners, levels: Levels, depth: int, cutoff: float) -> bool:
    """The split whose two gains have the largest product. False if every site keeps to its key's choice."""
    basis, marks = _basis(levels, depth), levels.marks[depth]
    weigh_keys(corners, basis)
    for place, corner in enumerate(basis.basic):
        if corner >= 0 and basis.weight[place] > basis.left[corners.site[corner]]:
            basis.left[corners.site[corner]] = basis.weight[place]
            swap_with_key(corners, basis, place)
    best, chosen, trace = -1.0, (0, 0, 0, False, 0.0), 1e-4 * (cutoff - levels.values[depth, BOUND]) + 1e-12
    for place, corner in enumerate(basis.basic):
        if corner < 0 or basis.weight[place] <= TOLERANCE:
            continue
        site = corners.site[corner]
        for higher, lower in ((corner, basis.key[site]), (basis.key[site], corner)):
            for entry in range(corners.start[higher], corners.start[higher + 1]):
                row, piece = corners.row[entry], corners.piece[entry]
                below = max(_piece_on(corners, lower, row), levels.empty[piece])
                if below < piece:
                    # The heavier side is made the narrower, so that more is settled where the search will go on.
                    piece = piece if lower == corner else below + 1
                    marks[SITE], marks[ROW], marks[PIECE] = site, row, piece
                    levels.values[depth, UNDER] = under = _weight_under(corners, basis, site, row, piece)
                    down = up = 0.0
                    for side in range(2):
                        down, up = up, _gain(corners, levels, depth, side, cutoff)
                    if (down + trace) * (up + trace) > best:
                        best, chosen = (down + trace) * (up + trace), (site, row, piece, up < down, under)
    marks[SITE], marks[ROW], marks[PIECE], marks[SIDE], levels.values[depth, UNDER] = chosen
    marks[TRIED] = 0
    return best >= 0


@helper
def _weight_under(corners: Corners, basis: Basis, site: int, row: int, piece: int) -> float:
    key_is_under, across = _piece_on(corners, basis.key[site], row) < piece, 0.0
    for place, corner in enumerate(basis.basic):
        if corner >= 0 and corners.site[corner] == site and (_piece_on(corners, corner, row) < piece) != key_is_under:
            across += basis.weight[place]
    across = min(max(across, TOLERANCE), 1 - TOLERANCE)
    return 1 - across if key_is_under else across


@helper
def _gain(corners: Corners, levels: Levels, depth: int, side: int, cutoff: float) -> float:
    """What one side of the level's split is likely to add to the bound."""
    piece, bound, under = levels.marks[depth, PIECE], levels.values[depth, BOUND], levels.values[depth, UNDER]
    if levels.observations[piece, side] >= tuning.RELIABLE or levels.work[0] > tuning.MOST_TRIAL_WORK:
        return (
            levels.pseudocosts[piece, side] / max(levels.observations[piece, side], 1) * (under if side else 1 - under)
        )
    _descend(corners, levels, depth, side)
    _solve(corners, levels, depth + 1, cutoff, 20 + levels.limits.shape[1])
    _learn(levels, depth, side, cutoff)
    reached = levels.values[depth + 1, BOUND]
    return tuning.CLOSING * (cutoff - bound) if reached > cutoff else reached - bound


@part
def _learn(levels: Levels, depth: int, side: int, cutoff: float) -> None:
    piece, under = levels.marks[depth, PIECE], levels.values[depth, UNDER]
    gain = min(levels.values[depth + 1, BOUND], cutoff) - levels.values[depth, BOUND]
    levels.pseudocosts[piece, side] += max(gain, 0.0) / max(under if side else 1 - under, 1e-3)
    levels.observations[piece, side] += 1


@part
def _descend(corners: Corners, levels: Levels, depth: int, side: int) -> None:
    """Make the next level this one's side of its split. Each side has some corner of the basis."""
    marks, parent, child = levels.marks, _basis(levels, depth), _basis(levels, depth + 1)
    site, row, piece, end = marks[depth, SITE], marks[depth, ROW], marks[depth, PIECE], marks[depth, END]
    marks[depth + 1, FIRST] = end
    for corner in levels.pool[_own(levels, depth)]:
        if corners.site[corner] != site or (_piece_on(corners, corner, row) >= piece) == side:
            levels.pool[end], end = corner, end + 1
    marks[depth + 1, END] = end
    levels.values[depth + 1, BOUND] = levels.values[depth, BOUND]
    levels.values[depth + 1, PAID] = levels.values[depth, PAID]
    for at in range(len(parent.key)):
        child.key[at] = parent.key[at]
    for at in range(len(parent.dual)):
        child.basic[at], child.weight[at], child.dual[at] = parent.basic[at], parent.weight[at], parent.dual[at]
        levels.limits[depth + 1, at] = levels.limits[depth, at]
        for other in range(len(parent.dual)):
            child.inverse[at, other] = parent.inverse[at, other]
    for place, corner in enumerate(child.basic):
        is_kept = corner >= 0 and corners.site[corner] == site and (_piece_on(corners, corner, row) >= piece) == side
        if is_kept and (_piece_on(corners, child.key[site], row) >= piece) != side:
            swap_with_key(corners, child, place)
    for place, corner in enumerate(child.basic):
        if corner >= 0 and corners.site[corner] == site and (_piece_on(corners, corner, row) >= piece) != side:
            child.basic[place] = ARTIFICIAL
