"""What any load costs on an arc, for a walk that may pass through loads which are not allowed."""

from typing import NamedTuple

from sfctp_gui.solve.compiling.jit import helper
from sfctp_gui.solve.network.arrays import Floats, Ints

# Up to this many pieces are looked through in turn, which is quicker than halving.
FEW_PIECES = 8


class Staircases(NamedTuple):
    """Arc a has the pieces `start[a]` up to `start[a + 1]`. Each takes the loads above the last one's, up to `high`."""

    start: Ints
    high: Ints
    fixed: Floats
    rate: Floats


@helper
def price(staircases: Staircases, arc: int, load: int) -> float:
    """What this load costs on the arc, with the penalty if it lies in a gap."""
    if load == 0:
        return 0.0
    piece, end = staircases.start[arc], staircases.start[arc + 1]
    while end - piece > FEW_PIECES:
        middle = (piece + end) // 2
        piece, end = (middle, end) if staircases.high[middle - 1] < load else (piece, middle)
    while staircases.high[piece] < load:
        piece += 1
    return staircases.fixed[piece] + staircases.rate[piece] * load
