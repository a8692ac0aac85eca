"""Mercator's projection, in degrees of longitude, with north up and y downwards as on a screen."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.inputs.coordinates import EARTH_RADIUS_KM

FURTHEST_LATITUDE = 85.0
KM_A_DEGREE = EARTH_RADIUS_KM * math.pi / 180


def projected(spots: Sequence[tuple[float, float] | None]) -> NDArray[np.float64]:
    """An x and a y for each, or NaN. The world is cut where the places leave the widest gap, not at the date line."""
    latitude, longitude = np.array([spot or (np.nan, np.nan) for spot in spots]).T
    known = np.sort(longitude[~np.isnan(longitude)])
    west = known[np.diff(known, prepend=known[-1] - 360).argmax()]
    return np.column_stack([np.where(longitude < west, longitude + 360, longitude), y_of(latitude)])


def y_of(latitude: NDArray[np.float64] | float) -> NDArray[np.float64]:
    return -np.degrees(np.arcsinh(np.tan(np.radians(np.clip(latitude, -FURTHEST_LATITUDE, FURTHEST_LATITUDE)))))


def latitude_of(y: float) -> float:
    return math.degrees(math.atan(math.sinh(math.radians(max(min(-y, 720), -720)))))


def km_a_unit(y: float) -> float:
    """The scale shrinks towards the poles."""
    return KM_A_DEGREE * math.cos(math.radians(latitude_of(y)))


def round_below(value: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is no more than this."""
    power = 10.0 ** math.floor(math.log10(value))
    return max(step * power for step in (1, 2, 5) if step == 1 or step * power <= value)
