"""Great-circle distances to many places at once."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sfctp_gui.inputs.addresses import Spot
from sfctp_gui.inputs.coordinates import EARTH_RADIUS_KM


def on_sphere(spots: ArrayLike) -> NDArray[np.float64]:
    """A unit vector for each latitude and longitude."""
    north, east = np.radians(np.asarray(spots, float).reshape(-1, 2)).T
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def km_across(starts: NDArray[np.float64], ends: NDArray[np.float64]) -> NDArray[np.float64]:
    """The distance from each of `starts`, as a row, to each of `ends`. Both come from `on_sphere`."""
    return EARTH_RADIUS_KM * np.arccos((starts @ ends.T).clip(-1, 1))


def km_to_each(spot: Spot, others: NDArray[np.float64]) -> NDArray[np.float64]:
    """The distance from one spot to each of the vectors from `on_sphere`."""
    return km_across(on_sphere(spot), others)[0]
