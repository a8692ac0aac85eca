"""The atlas's towns and ports, and the districts and regions that they make up."""

from bisect import bisect_right
from collections import Counter, defaultdict
from difflib import get_close_matches
from functools import cache, cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.inputs.addresses import Spot
from sfctp_gui.places import atlas
from sfctp_gui.places.countries import country_name, country_named, regions_named
from sfctp_gui.places.nearness import km_to_each, on_sphere
from sfctp_gui.places.place import COUNTRY, DISTRICT, PORT, REGION, TOWN, UNCOUNTED_PEOPLE, Place
from sfctp_gui.places.spelling import key_of, words_of

CITY_WITH_QUARTERS, QUARTER_KM = 300_000, 8
LEAST_LIKENESS = 0.82
_KINDS_OF_DISTRICT = {"district", "county", "landkreis", "kreis", "shi", "province", "provincia", "di", "de", "of"}


class Towns:
    """All towns and ports, held in columns, as few of the rows are ever looked at."""

    def __init__(self) -> None:
        self.names, self.districts, self.regions, self.countries = atlas.table("towns")
        north, east, self.people, ports = atlas.array("town-figures")
        self.latitudes, self.longitudes = north / atlas.STEPS_A_DEGREE, east / atlas.STEPS_A_DEGREE
        # The ports come last.
        self.is_port, self._count = ports.astype(bool), len(ports) - int(ports.sum())

    def place(self, at: int) -> Place:
        people, precision = int(self.people[at]), PORT if self.is_port[at] else TOWN
        spot = float(self.latitudes[at]), float(self.longitudes[at])
        where = self.districts[at], self.regions[at], self.countries[at]
        return Place(self.names[at], *where, *spot, people or UNCOUNTED_PEOPLE, precision)

    @cached_property
    def by_region(self) -> dict[tuple[str, str], NDArray[np.intp]]:
        """The rows of each, by country and region."""
        found = defaultdict(list)
        for at, region in enumerate(zip(self.countries, self.regions, strict=True)):
            found[region].append(at)
        return {region: np.array(rows) for region, rows in found.items()}

    @cached_property
    def people_in(self) -> Counter[tuple[str, ...]]:
        """Of each country, and of each region of a country."""
        counts = Counter[tuple[str, ...]]()
        for region, rows in self.by_region.items():
            counts[region] = int(self.people[rows].sum()) + UNCOUNTED_PEOPLE
            counts[region[:1]] += counts[region]
        return counts

    @cached_property
    def vectors(self) -> NDArray[np.float64]:
        """Each row's, as `on_sphere` gives it."""
        return on_sphere(np.column_stack([self.latitudes, self.longitudes]))

    def nearest(self, spot: Spot) -> Place:
        """A town, and no port."""
        return self.place(int((self.vectors[: self._count] @ on_sphere(spot)[0]).argmax()))

    @cached_property
    def _cities(self) -> tuple[NDArray[np.float64], NDArray[np.int32]]:
        is_city = self.people >= CITY_WITH_QUARTERS
        return on_sphere(np.column_stack([self.latitudes[is_city], self.longitudes[is_city]])), self.people[is_city]

    def is_quarter(self, town: Place) -> bool:
        """Whether it lies within a far larger city, whose name its addresses will mostly have."""
        vectors, people = self._cities
        return bool((people[km_to_each(town.spot, vectors) < QUARTER_KM] > 8 * town.people).any())

    def in_country(self, country: str) -> list[int]:
        """The rows for an ISO code."""
        return [at for region, rows in self.by_region.items() if region[0] == country for at in rows.tolist()]

    def middle(self, rows: NDArray[np.intp] | list[int], name: str, precision: str) -> Place:
        """The town that is nearest to the middle of their people, so that it is on land and among them."""
        weights, north, east = self.people[rows] + 1.0, self.latitudes[rows], self.longitudes[rows]
        away = np.hypot(north - np.average(north, weights=weights), east - np.average(east, weights=weights))
        town = self.place(rows[away.argmin()])
        region = "" if precision == COUNTRY else town.region
        return town._replace(name=name, district="", region=region, people=int(weights.sum()), precision=precision)


towns = cache(Towns)


@cache
def _first_keys() -> list[str]:
    return atlas.table("names")[0]


@cache
def _page(number: int) -> dict[str, str]:
    return dict(zip(*atlas.table(f"names/{number}"), strict=True))


@lru_cache(maxsize=1 << 14)
def towns_named(key: str) -> list[tuple[Place, int]]:
    """Each with the kind of name that this is to it."""
    entries = _page(max(bisect_right(_first_keys(), key) - 1, 0)).get(key, "").split()
    return [(towns().place(at), kind) for at, kind in (divmod(int(each), atlas.KINDS_OF_NAME) for each in entries)]


def towns_spelt_like(key: str, country: str) -> list[Place]:
    """Those with the few closest names that begin with the same letter."""
    alike = _by_first_letter(country).get(key[:1], {})
    return [towns().place(at) for each in get_close_matches(key, alike, 4, LEAST_LIKENESS) for at in alike[each]]


@lru_cache(maxsize=8)
def _by_first_letter(country: str) -> dict[str, dict[str, list[int]]]:
    found: dict[str, dict[str, list[int]]] = {}
    for at in towns().in_country(country):
        key = key_of(towns().names[at])
        found.setdefault(key[:1], {}).setdefault(key, []).append(at)
    return found


@lru_cache(maxsize=1 << 12)
def district_key(name: str) -> str:
    """As `key_of`, without words such as "county"."""
    return key_of(" ".join(word for word in words_of(name) if word not in _KINDS_OF_DISTRICT))


def districts_named(key: str, country: str) -> list[Place]:
    """The middle of each district of the country that has this `district_key`."""
    found = _districts(country).get(key, {}).values()
    return [towns().middle(rows, towns().districts[rows[0]], DISTRICT) for rows in found]


@lru_cache(maxsize=64)
def _districts(country: str) -> dict[str, dict[str, list[int]]]:
    """By key, and then by region."""
    found: dict[str, dict[str, list[int]]] = {}
    for at in towns().in_country(country):
        if district := towns().districts[at]:
            found.setdefault(district_key(district), {}).setdefault(towns().regions[at], []).append(at)
    return found


@lru_cache(maxsize=1 << 10)
def areas_named(key: str) -> list[Place]:
    """Regions and countries."""
    found = [towns().middle(towns().by_region[each], each[1], REGION) for each in sorted(regions_named(key))]
    if (country := country_named(key)) and (rows := towns().in_country(country)):
        found.append(towns().middle(rows, country_name(country), COUNTRY))
    return found
