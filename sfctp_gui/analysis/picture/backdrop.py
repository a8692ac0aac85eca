"""What lies under a map's sites: land, lakes, borders and towns, for the part of the plane that is in sight."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.analysis.picture.projection import y_of
from sfctp_gui.places.atlas import DETAILS, STATE_BORDER
from sfctp_gui.places.outlines import outlines
from sfctp_gui.places.towns import towns

CREDIT = "Map: GSHHG · Places: GeoNames"
# In pixels for a degree: from where each finer detail is used, and where states' borders are drawn.
FINER_FROM, STATES_FROM = (6, 28), 9
# In pixels: the least island, and the least gap between the towns that are named.
LEAST_SIZE, TOWN_GAP = 1.5, 85
# At one pixel a degree, a town needs this many people to be named; at ten, a hundredth.
PEOPLE_AT_ONE, LEAST_PEOPLE, MOST_TOWNS_TRIED = 60_000_000, 3_000, 400


class Sight(NamedTuple):
    """A part of the plane, and its pixels for each unit."""

    left: float
    top: float
    right: float
    bottom: float
    scale: float

    @property
    def shifts(self) -> range:
        """The world repeats to the east and the west."""
        return range(360 * math.floor((self.left + 180) / 360), math.ceil(self.right + 180), 360)


class _Lines(NamedTuple):
    kinds: NDArray[np.int32]
    starts: NDArray[np.intp]
    plane: NDArray[np.float64]
    least: NDArray[np.float64]
    most: NDArray[np.float64]


@cache
def _lines(detail: str) -> _Lines:
    kinds, lengths, points = outlines(detail)
    starts, plane = np.concatenate([[0], lengths.cumsum()]), np.column_stack([points[:, 0], y_of(points[:, 1])])
    return _Lines(kinds, starts, plane, *(each.reduceat(plane, starts[:-1]) for each in (np.minimum, np.maximum)))


def shapes_in(sight: Sight) -> Iterator[tuple[int, NDArray[np.float64]]]:
    """Each with its kind, in pixels from the upper left, and in the order in which they cover each other."""
    lines = _lines(DETAILS[sum(sight.scale >= each for each in FINER_FROM)])
    size = np.array([sight.right - sight.left, sight.bottom - sight.top])
    is_drawn = (lines.most - lines.least).max(1) * sight.scale >= LEAST_SIZE
    is_drawn &= (lines.kinds != STATE_BORDER) | (sight.scale >= STATES_FROM)
    for shift in sight.shifts:
        corner = np.array([sight.left - shift, sight.top])
        for at in np.flatnonzero(is_drawn & (lines.most > corner).all(1) & (lines.least < corner + size).all(1)):
            points = (lines.plane[lines.starts[at] : lines.starts[at + 1]] - corner) * sight.scale
            yield int(lines.kinds[at]), _thinned(points, size * sight.scale) if len(points) > 30 else points


def _thinned(points: NDArray[np.float64], size: NDArray[np.float64]) -> NDArray[np.float64]:
    """Of a run of points in one pixel, or beyond one side of the picture, only the ends are needed."""
    beyond = (points > size).astype(int) - (points < 0)
    cells = np.where(beyond.any(1, keepdims=True), beyond * 1e9, points // 1)
    moves = (cells[1:] != cells[:-1]).any(1)
    return points[np.concatenate([[True], moves[:-1] | (moves[1:] & beyond[1:-1].any(1)), [True]])]


@cache
def _by_size() -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    every = towns()
    rows = np.argsort(-every.people, kind="stable")[: (every.people >= LEAST_PEOPLE).sum()]
    return rows, np.column_stack([every.longitudes[rows], y_of(every.latitudes[rows])])


def unpack() -> None:
    """Do beforehand what would hold up the first map."""
    _by_size()
    for detail in DETAILS:
        _lines(detail)


def towns_in(sight: Sight) -> list[tuple[str, float, float]]:
    """The largest that are not too close to a larger one, in pixels from the upper left."""
    rows, plane = _by_size()
    count = int((towns().people[rows] >= min(PEOPLE_AT_ONE / sight.scale**2, 5e6)).sum())
    half = (sight.right - sight.left) / 2
    x, y = (plane[:count, 0] - sight.left - half + 180) % 360 - 180 + half, plane[:count, 1] - sight.top
    inside = np.flatnonzero((x > 0) & (x < sight.right - sight.left) & (y > 0) & (y < sight.bottom - sight.top))
    named: list[tuple[str, float, float]] = []
    for at in inside[:MOST_TOWNS_TRIED].tolist():
        across, down = float(x[at]) * sight.scale, float(y[at]) * sight.scale
        if all(math.hypot(across - left, 1.5 * (down - top)) > TOWN_GAP for _, left, top in named):
            named.append((towns().names[rows[at]], across, down))
    return named
