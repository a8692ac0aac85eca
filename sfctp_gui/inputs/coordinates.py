"""Where sites are, how far apart, and what is wrong with their coordinates."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.inputs.addresses import Spot
from sfctp_gui.inputs.faults import Fault
from sfctp_gui.inputs.rows import SiteRow
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, LISTS_OF_SITES, SOURCES, column_at
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.text.numbers import is_number

EARTH_RADIUS_KM = 6371
# A site looks swapped if it is this far from all that it trades with, and would be this many times nearer.
FAR_KM, NEARER = 1000, 4
# A site is a stray if it is this far from the others, and this many times as far from their middle as most are.
STRAY_KM, STRAY_RATIO = 600, 2
# Enough sites to tell the region by.
SAMPLE = 60


class Point(NamedTuple):
    """A latitude and a longitude in radians, where a `Spot` has degrees."""

    north: float
    east: float


@lru_cache(maxsize=1 << 15)
def point_of(site: SiteRow) -> Point | None:
    """From the site's own coordinates; None unless both are numbers."""
    if is_number(site.latitude) and is_number(site.longitude):
        return point_at((float(site.latitude), float(site.longitude)))
    return None


def point_at(spot: Spot) -> Point:
    """The same place in radians."""
    return Point(math.radians(spot[0]), math.radians(spot[1]))


def spot_text(spot: Spot) -> str:
    """To four decimals. Saved tables know a place by this text."""
    return f"{spot[0]:.4f} {spot[1]:.4f}"


def km_between(start: Spot, end: Spot) -> float:
    """In a straight line over the globe."""
    return great_circle(point_at(start), point_at(end))


def great_circle(start: Point, end: Point) -> float:
    """In kilometres, by the haversine formula."""
    up, along = math.sin((end.north - start.north) / 2), math.sin((end.east - start.east) / 2)
    half_chord = up * up + math.cos(start.north) * math.cos(end.north) * along * along
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(max(half_chord, 0), 1)))


@lru_cache(maxsize=4)
def check_coordinates(sites: tuple[SiteRow, ...], table: str) -> list[Fault]:
    """Faults for half a pair, for degrees out of range, and for 0, 0."""
    return list(_bad_coordinates(sites, table))


def _bad_coordinates(sites: Sequence[SiteRow], table: str) -> Iterator[Fault]:
    north, east = column_at(table, "latitude"), column_at(table, "longitude")
    for index, site in enumerate(sites):
        if bool(site.latitude) != bool(site.longitude):
            lacking = "longitude" if site.latitude else "latitude"
            yield Fault(table, index, east if site.latitude else north, f"{site.name} has no {lacking}. Enter it.")
        elif is_number(site.latitude) and is_number(site.longitude):
            latitude, longitude = abs(float(site.latitude)), abs(float(site.longitude))
            if latitude > 90:
                advice = " Latitude and longitude look swapped." if latitude <= 180 and longitude <= 90 else ""
                cause = f"The latitude of {site.name} is {site.latitude}, but must be between -90 and 90.{advice}"
                yield Fault(table, index, north, cause)
            elif longitude > 180:
                cause = f"The longitude of {site.name} is {site.longitude}, but must be between -180 and 180."
                yield Fault(table, index, east, cause)
            elif not latitude and not longitude:
                cause = f"{site.name} has latitude and longitude 0, which is in the sea. Enter its coordinates."
                yield Fault(table, index, north, cause)


def swapped_sites(tables: Tables) -> dict[str, list[int]]:
    """The rows of each list whose latitude and longitude fit far better the other way round."""
    points = {table: list(map(point_of, tables.sites(table))) for table in LISTS_OF_SITES}
    found = {}
    for table, other in ((SOURCES, DESTINATIONS), (DESTINATIONS, SOURCES), (DEPOTS, DESTINATIONS)):
        others = list(filter(None, points[other]))
        others = others[:: len(others) // SAMPLE + 1]
        found[table] = [at for at, point in enumerate(points[table]) if point and _looks_swapped(point, others)]
    return {table: rows for table, rows in found.items() if rows}


def mirrored_sites(tables: Tables) -> list[tuple[str, int, str]]:
    """The list, row and field of each coordinate that puts a site among most of the others if its sign is changed."""
    points = {
        (table, at): point
        for table in LISTS_OF_SITES
        for at, point in enumerate(map(point_of, tables.sites(table)))
        if point
    }
    sample = list(points.values())[:: len(points) // SAMPLE + 1]
    found = []
    for site, point in points.items() if len(points) > 2 else ():
        others = [each for each in sample if each is not point]
        mirrors = {"longitude": Point(point.north, -point.east), "latitude": Point(-point.north, point.east)}
        found += [(*site, name) for name, other in mirrors.items() if _fits_better(point, other, others)][:1]
    return found


def far_from_others(spots: Sequence[Spot | None]) -> dict[int, float]:
    """The places of the strays among these, and how far each is from the rest."""
    points = {spot: point_at(spot) for spot in spots if spot}
    if len(points) < 4:
        return {}
    sample = list(points.values())[:: len(points) // SAMPLE + 1]
    middle = min(sample, key=lambda point: sum(great_circle(point, other) for other in sample))
    away = {spot: great_circle(middle, point) for spot, point in points.items()}
    reach = STRAY_RATIO * sorted(away.values())[int(0.85 * (len(away) - 1))]
    rest = [point for spot, point in points.items() if away[spot] <= reach]
    rest = rest[:: len(rest) // (8 * SAMPLE) + 1]
    gaps = {
        spot: min(great_circle(points[spot], other) for other in rest)
        for spot in away
        if away[spot] > max(reach, STRAY_KM)
    }
    return {at: gaps[spot] for at, spot in enumerate(spots) if spot and gaps.get(spot, 0) > max(STRAY_KM, reach / 2)}


def _looks_swapped(point: Point, others: Sequence[Point]) -> bool:
    return abs(point.east) <= math.pi / 2 and _fits_better(point, Point(*point[::-1]), others)


def _fits_better(point: Point, instead: Point, others: Sequence[Point]) -> bool:
    """Against most of the others, as some of those may be wrong too."""
    if not others or sum(great_circle(point, other) < FAR_KM for other in others[:5]) > 2:
        return False
    middle = (len(others) - 1) // 2
    now, then = (sorted(great_circle(each, other) for other in others)[middle] for each in (point, instead))
    return now > FAR_KM and NEARER * then < now
