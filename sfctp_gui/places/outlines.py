"""Coasts, lakes and borders, at each of the atlas's details."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.places import atlas


class Outlines(NamedTuple):
    """The kind and the length of each line, and a longitude and a latitude for the points of them all, in turn."""

    kinds: NDArray[np.int32]
    lengths: NDArray[np.int32]
    points: NDArray[np.float64]


@cache
def outlines(detail: str) -> Outlines:
    """For one of the atlas's `DETAILS`."""
    kinds, lengths = atlas.array(f"outlines/{detail}").T
    return Outlines(kinds, lengths, atlas.array(f"steps/{detail}").cumsum(1).T / atlas.STEPS_A_DEGREE)
