"""Deal a lane's products out to its shipments, in whole steps, so that each load falls in its piece."""

from collections.abc import Sequence
from typing import NamedTuple

# Subset sums are kept as the bits of one number, which is slow beyond this load.
MOST_EXACT_LOAD = 5_000_000


class Berth(NamedTuple):
    """So many shipments of one piece, each with a load of `low` to `high`, that should come to `load` together."""

    shipments: int
    low: int
    high: int
    load: int


def packed(steps: Sequence[int], sizes: Sequence[int], berths: Sequence[Berth]) -> list[list[int]]:
    """The steps of each product on each shipment, in the berths' order. The last shipment takes what is left.

    It fills one shipment at a time, so a load may miss its piece though another packing has none that does.
    """
    left, shipments = list(steps), []
    lows, highs = (
        sum(berth.shipments * end for berth, end in zip(berths, ends, strict=True))
        for ends in list(zip(*berths, strict=True))[1:3]
    )
    for count, low, high, load in berths:
        for later in reversed(range(count)):
            lows, highs, total = lows - low, highs - high, _load(left, sizes)
            allowed = max(low, total - highs), min(high, total - lows)
            wanted = max(allowed[0], load - later * high), min(allowed[1], load - later * low)
            taken = list(left) if not highs else _subset(left, sizes, wanted, allowed)
            left = [had - each for had, each in zip(left, taken, strict=True)]
            load -= _load(taken, sizes)
            shipments.append(taken)
    return shipments


def _load(steps: Sequence[int], sizes: Sequence[int]) -> int:
    return sum(count * size for count, size in zip(steps, sizes, strict=True))


def _subset(steps: list[int], sizes: Sequence[int], wanted: tuple[int, int], allowed: tuple[int, int]) -> list[int]:
    """With a load in the `wanted` range, or else as near to it as is `allowed`. Whole products go first.

    The small ones are kept for last, as they can make up any load.
    """
    order = sorted(range(len(steps)), key=lambda at: -sizes[at])
    taken, room = [0] * len(steps), min(max(wanted[1], allowed[0]), allowed[1])
    for is_whole in (True, False):
        for at in order:
            count = min(steps[at] - taken[at], max(room, 0) // sizes[at])
            if count == steps[at] or not is_whole:
                taken[at], room = taken[at] + count, room - count * sizes[at]
            if not is_whole and wanted[0] <= _load(taken, sizes) <= wanted[1]:
                return taken
        if wanted[0] <= _load(taken, sizes) <= wanted[1]:
            return taken
    return _exactly(steps, sizes, order, wanted, allowed) or taken


def _exactly(
    steps: list[int], sizes: Sequence[int], order: list[int], wanted: tuple[int, int], allowed: tuple[int, int]
) -> list[int] | None:
    """A bounded subset sum, in which each product is split into lots of 1, 2, 4 and so on."""
    if not 0 < allowed[0] <= allowed[1] <= MOST_EXACT_LOAD:
        return None
    lots = []
    for at in reversed(order):
        count, lot = steps[at], 1
        while count:
            lots.append((at, min(lot, count)))
            count, lot = count - lots[-1][1], 2 * lot
    reached, mask = [1], (2 << allowed[1]) - 1
    for at, count in lots:
        reached.append(reached[-1] | (reached[-1] << min(count * sizes[at], allowed[1] + 1)) & mask)
    aim = min(max(wanted[1], allowed[0]), allowed[1])
    below, above = (reached[-1] & ((2 << aim) - 1)).bit_length() - 1, reached[-1] >> aim
    loads = [below] * (below >= allowed[0]) + [aim + (above & -above).bit_length() - 1] * bool(above)
    if not loads:
        return None
    load, taken = min(loads, key=lambda load: max(wanted[0] - load, load - wanted[1])), [0] * len(steps)
    for (at, count), before in zip(reversed(lots), reversed(reached[:-1]), strict=True):
        rest = load - count * sizes[at]
        if rest >= 0 and before >> rest & 1:
            taken[at], load = taken[at] + count, rest
    return taken
