"""Mercator's projection, in degrees of longitude, with north up and y downwards as on a screen."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.inputs.addresses import Spot
from sfctp_gui.inputs.coordinates import EARTH_RADIUS_KM

FURTHEST_LATITUDE, MOST_CUTS_TRIED = 85.0, 12
KM_A_DEGREE = EARTH_RADIUS_KM * math.pi / 180


def western_edge(spots: Sequence[Spot | None], lanes: Sequence[Sequence[int]] = ()) -> float:
    """Where the world is cut: in the middle of the widest gap between the places that the fewest lanes cross."""
    longitudes = np.array([spot[1] if spot else np.nan for spot in spots])
    if not len(known := np.unique(longitudes[~np.isnan(longitudes)])):
        return -180
    gaps = np.diff(known, prepend=known[0] - (known[0] - known[-1]) % 360 if known[1:].size else known[0] - 360)
    widest = np.argsort(-gaps, kind="stable")[:MOST_CUTS_TRIED]
    cuts = (known - gaps / 2)[widest]
    start, end = longitudes[np.array(lanes, int).reshape(-1, 2)].T[..., None]
    crossings = (np.abs((start - cuts) % 360 - (end - cuts) % 360) > 180).sum(0)
    return float(cuts[crossings.argmin()])


def projected(spots: Sequence[Spot | None], west: float | None = None) -> NDArray[np.float64]:
    """An x and a y for each, or NaN."""
    west = western_edge(spots) if west is None else west
    latitude, longitude = np.array([spot or (np.nan, np.nan) for spot in spots]).reshape(-1, 2).T
    return np.column_stack([west + (longitude - west) % 360, y_of(latitude)])


def y_of(latitude: NDArray[np.float64] | float) -> NDArray[np.float64]:
    """Where a latitude lies on the plane. Those near the poles are held at `FURTHEST_LATITUDE`."""
    return -np.degrees(np.arcsinh(np.tan(np.radians(np.clip(latitude, -FURTHEST_LATITUDE, FURTHEST_LATITUDE)))))


def latitude_of(y: float) -> float:
    """The inverse of `y_of`."""
    return math.degrees(math.atan(math.sinh(math.radians(max(min(-y, 720), -720)))))


def km_a_unit(y: float) -> float:
    """The kilometres in one unit of the plane at this height, which shrink towards the poles."""
    return KM_A_DEGREE * math.cos(math.radians(latitude_of(y)))


def round_below(value: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is no more than this."""
    power = 10.0 ** math.floor(math.log10(value))
    return max(step * power for step in (1, 2, 5) if step == 1 or step * power <= value)
