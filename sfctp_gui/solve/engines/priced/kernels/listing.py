"""List every way to fill a site whose reduced cost is within some limit, as route enumeration does for vehicles
(Baldacci, Christofides and Mingozzi, Mathematical Programming 115, 2008).

A **choice** is one piece on each of some lanes, with the loads left free inside them. Its **corners** are its extreme
points: the fills in which every load but one is at an end of its piece. Any fill of a choice is a mixture of them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.solve.compiling.jit import EPSILON, helper, kernel
from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.kernels.filling import Fills
from sfctp_gui.solve.network.arrays import Floats, Ints

Places = NDArray[np.int32]


class Corners(NamedTuple):
    """By site and then choice. Corner c puts `load[e]` on `piece[e]`, which draws on `row[e]`, for each
    e from `start[c]` up to `start[c + 1]`. Its `cost` errs on the low side. A choice is known by its first corner."""

    site: Places
    choice: Places
    cost: Floats
    start: Places
    row: Places
    piece: Places
    load: Floats


class _Menu(NamedTuple):
    """One site's pieces, lane by lane, and the least that each adds when a unit is worth the site's slope.

    The next lane's pieces begin at `after`. `onward` is the least that the lanes from there on can add, and `opening`
    the least that they can add if one of them is used. `taken` are the places of the choice being built.
    """

    piece: Ints
    row: Ints
    added: Floats
    after: Ints
    onward: Floats
    opening: Floats
    taken: Ints
    spent: Floats
    loads: Ints


@kernel
def list_corners(
    fills: Fills,
    multipliers: Floats,
    slopes: Floats,
    limits: Floats,
    corners: Corners,
    first: int,
    count: int,
    effort: int,
) -> tuple[int, int, int]:
    """Add to `count` corners those of the choices that can cost at most their site's limit, less the multipliers.

    It goes on from the `first` site for about `effort` steps, and allows one site many times that. Any slopes will do.
    Returns the next site, the new count or -1 if the room or the effort ran out, and the steps.
    """
    longest = 1
    for site in range(len(fills.need)):
        longest = max(longest, fills.start[fills.lanes[site + 1]] - fills.start[fills.lanes[site]] + 1)
    whole, real = np.empty((3, longest), np.int64), np.empty((3, longest))
    path = np.empty((2, tuning.MOST_LANES), np.int64)
    menu = _Menu(whole[0], whole[1], real[0], whole[2], real[1], real[2], path[0], np.empty(tuning.MOST_LANES), path[1])
    site, work, corners.start[0] = first, 0, 0
    while site < len(fills.need) and count >= 0 and work < effort:
        need = fills.need[site]
        if need:
            room = limits[site] - slopes[site] * need + 1e-12 * (abs(limits[site]) + abs(slopes[site] * need))
            length = _write_menu(fills, multipliers, slopes[site], site, room, menu)
            count, done = _walk(
                fills,
                multipliers,
                site,
                room,
                limits[site],
                menu,
                length,
                corners,
                count,
                tuning.SLICES_A_SITE * effort,
            )
            work += done + 3 * longest
        site += 1
    return site, count, work


@helper
def _least_added(fills: Fills, piece: int, multiplier: float, slope: float) -> float:
    rate = fills.rate[piece] - multiplier - slope
    load = fills.high[piece] if rate < 0 else fills.low[piece]
    size = abs(fills.fixed[piece]) + (abs(fills.rate[piece]) + abs(multiplier) + abs(slope)) * load
    return fills.fixed[piece] + rate * load - 1e-13 * size


@helper
def _write_menu(fills: Fills, multipliers: Floats, slope: float, site: int, room: float, menu: _Menu) -> int:
    """Only pieces that can fit in the room. Returns how many there are."""
    gains, length = 0.0, 0
    for lane in range(fills.lanes[site], fills.lanes[site + 1]):
        least, row = 0.0, fills.row[lane]
        for piece in range(fills.start[lane] + 1, fills.start[lane + 1]):
            least = min(least, _least_added(fills, piece, multipliers[row], slope))
        gains += least
    for lane in range(fills.lanes[site], fills.lanes[site + 1]):
        begun, row = length, fills.row[lane]
        for piece in range(fills.start[lane] + 1, fills.start[lane + 1]):
            added = _least_added(fills, piece, multipliers[row], slope)
            if added <= room - gains or added <= 0:
                menu.piece[length], menu.row[length], menu.added[length] = piece, row, added
                length += 1
        for at in range(begun, length):
            menu.after[at] = length
    menu.onward[length], menu.opening[length] = 0.0, np.inf
    for at in range(length - 1, -1, -1):
        using = menu.added[at] + menu.onward[menu.after[at]]
        menu.onward[at], menu.opening[at] = min(menu.onward[at + 1], using), min(menu.opening[at + 1], using)
    return length


@helper
def _walk(
    fills: Fills,
    multipliers: Floats,
    site: int,
    room: float,
    limit: float,
    menu: _Menu,
    length: int,
    corners: Corners,
    count: int,
    most_work: int,
) -> tuple[int, int]:
    """Depth first over the menu, one piece a lane."""
    need, spent = fills.need[site], 0.0
    depth = at = least = most = work = 0
    while work < most_work and count >= 0:
        work += 1
        if at == length or spent + menu.opening[at] > room:
            if not depth:
                return count, work
            depth -= 1
            at, spent = menu.taken[depth], menu.spent[depth]
            least, most, at = least - fills.low[menu.piece[at]], most - fills.high[menu.piece[at]], at + 1
        elif spent + menu.added[at] + menu.onward[menu.after[at]] > room or least + fills.low[menu.piece[at]] > need:
            at += 1
        elif depth == tuning.MOST_LANES:
            break
        else:
            menu.taken[depth], menu.spent[depth] = at, spent
            least, most = least + fills.low[menu.piece[at]], most + fills.high[menu.piece[at]]
            spent, at, depth = spent + menu.added[at], menu.after[at], depth + 1
            if most >= need and spent <= room:
                work += depth * depth
                if _least_cost(fills, multipliers, need - least, menu, depth) <= limit:
                    count = _add_corners(fills, site, menu, depth, corners, count)
                    work += depth * depth << (depth - 1)
    return -1, work


@helper
def _least_cost(fills: Fills, multipliers: Floats, rest: int, menu: _Menu, lanes: int) -> float:
    """Of the choice, less the multipliers. The `rest` beyond its least loads goes to the cheapest lanes first."""
    cost = size = 0.0
    for at in menu.taken[:lanes]:
        piece, multiplier = menu.piece[at], multipliers[menu.row[at]]
        rate, extra = fills.rate[piece] - multiplier, rest
        for other in menu.taken[:lanes]:
            rival = fills.rate[menu.piece[other]] - multipliers[menu.row[other]]
            if rival < rate or (rival == rate and other < at):
                extra -= fills.high[menu.piece[other]] - fills.low[menu.piece[other]]
        load = min(fills.low[piece] + max(extra, 0), fills.high[piece])
        cost += fills.fixed[piece] + rate * load
        size += abs(fills.fixed[piece]) + (abs(fills.rate[piece]) + abs(multiplier)) * load
    return cost - 1e-13 * size


@helper
def _add_corners(fills: Fills, site: int, menu: _Menu, lanes: int, corners: Corners, first: int) -> int:
    """Returns the new count, or -1 if there is no room."""
    count = first
    for free in range(lanes):
        for ends in range(1 << (lanes - 1)):
            if not _set_loads(fills, fills.need[site], menu, lanes, free, ends):
                continue
            entry = corners.start[count]
            if count == len(corners.site) or entry + lanes > len(corners.row):
                return -1
            cost = size = 0.0
            for lane in range(lanes):
                piece, row, load = menu.piece[menu.taken[lane]], menu.row[menu.taken[lane]], menu.loads[lane]
                corners.row[entry + lane], corners.piece[entry + lane], corners.load[entry + lane] = row, piece, load
                cost += fills.fixed[piece] + fills.rate[piece] * load
                size += abs(fills.fixed[piece]) + abs(fills.rate[piece]) * load
            corners.site[count], corners.choice[count] = site, first
            corners.cost[count], corners.start[count + 1] = cost - (lanes + 1) * EPSILON * size, entry + lanes
            count += 1
    return count


@helper
def _set_loads(fills: Fills, need: int, menu: _Menu, lanes: int, free: int, ends: int) -> bool:
    """Each bit of `ends` puts another lane at its high end. False if that is no corner, or one that was met before."""
    for lane in range(lanes):
        if lane != free:
            piece = menu.piece[menu.taken[lane]]
            if ends & 1 and fills.low[piece] == fills.high[piece]:
                return False
            menu.loads[lane] = fills.high[piece] if ends & 1 else fills.low[piece]
            need, ends = need - menu.loads[lane], ends >> 1
    piece, menu.loads[free] = menu.piece[menu.taken[free]], need
    margin = min(need - fills.low[piece], fills.high[piece] - need)
    return margin > 0 or (margin == 0 and free == 0)
