"""How many shipments each piece of a split lane may need, so that a model offers no more than that."""

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Ints, ranges, totals
from sfctp_gui.solve.network.mixed.model import Groups
from sfctp_gui.solve.network.pieces import Booking, Pieces

# An offer with more pieces on one lane is not searched for shipments that could be joined.
MOST_PIECES_COMPARED = 40


def in_rising_order(pieces: Pieces) -> Pieces:
    """Within each lane, whatever their offers."""
    order = np.lexsort((pieces.high, pieces.low, pieces.arc()))
    return Pieces._make([pieces.start, *(column[order] for column in pieces[1:])])


def split_groups(pieces: Pieces, caps: Ints, bookings: tuple[Booking, ...], is_sought: Flags) -> Groups:
    """Some best plan has no two shipments that their offer would take as one at no more cost and on no more trucks.

    That fails where a limit wants more shipments, trucks or spending: such pieces are `is_sought`. A lane's pieces come
    offer by offer, each in rising order.
    """
    lane, names = pieces.arc(), dict[tuple[str, str], int]()
    name = np.array([names.setdefault(each[:2], len(names)) for each in bookings])[pieces.booking]
    is_first = (np.diff(lane, prepend=-1) != 0) | (np.diff(name, prepend=-1) != 0)
    cap, (_, low, high, fixed, _, _) = caps[lane], pieces
    most = cap // low
    # No two loads are small enough to be one in the same piece.
    most = np.where(
        (fixed >= 0) & ~is_sought, np.minimum(most, np.where(high < cap, 2 * cap // (high + 1) + 1, 1)), most
    )
    most[_are_joined(pieces, cap, is_first, bookings) & ~is_sought] = 1
    pools = np.array([each.pools for each in bookings])[pieces.booking] & ~is_sought
    firsts = np.flatnonzero(is_first | ~pools)
    return Groups(np.append(firsts, pieces.size), np.where(pools, 1, most)[firsts])


def _are_joined(pieces: Pieces, cap: Ints, is_first: Flags, bookings: tuple[Booking, ...]) -> Flags:
    """By piece: its offer takes the sum of any two of its loads as one, at no more cost and on no more trucks."""
    _, low, high, fixed, rate, booking = pieces
    trucks, a_step = np.array([(each.trucks, each.trucks_a_step) for each in bookings]).T[:, booking]
    offer = is_first.cumsum() - 1
    later = np.append(np.flatnonzero(is_first), pieces.size)[offer + 1] - np.arange(pieces.size)
    later[np.bincount(offer)[offer] > MOST_PIECES_COMPARED] = 0
    one, other = np.repeat(np.arange(pieces.size), later), ranges(np.arange(pieces.size), later)
    least, most = 2 * low, np.minimum(2 * high, cap)
    first, last = np.maximum(least[one], low[other]), np.minimum(most[one], high[other])
    is_no_worse = (trucks[other] <= 2 * trucks[one]) & (a_step[other] <= a_step[one])
    for load in (first, last):
        is_no_worse &= fixed[other] - 2 * fixed[one] + (rate[other] - rate[one]) * load <= 0
    return totals(one, (last - first + 1).clip(0) * is_no_worse, pieces.size) >= most - least + 1
