"""What the sites' cells say of where they are, and the rows of Places that hold what was found for that."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.inputs.rows import PlaceRow, SiteRow
from sfctp_gui.inputs.table_names import LISTS_OF_SITES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import is_number

# A list and a row of it.
SiteKey = tuple[str, int]
# A latitude and a longitude, in degrees.
Spot = tuple[float, float]
# The precision of an address that the planner chose to leave without a place.
NO_PLACE = "none"
_UNKNOWN = frozenset(("n/a", "n.a.", "#n/a", "null", "nan", "none", "unknown", "tbd", "tbc", "?", "0"))


class Address(NamedTuple):
    """What a site is looked up by. With `is_name`, it has no town, and its name stands for one."""

    town: str = ""
    state: str = ""
    postcode: str = ""
    country: str = ""
    is_name: bool = False

    @property
    def key(self) -> tuple[str, ...]:
        """The same for addresses that differ only in case or spacing."""
        return tuple(map(name_key, self[:4]))

    def __str__(self) -> str:
        return ", ".join(filter(None, (f"{self.postcode} {self.town}".strip(), self.state, self.country)))


def address_of(tables: Tables, site: SiteRow) -> Address | None:
    """None if it has nothing to look up. Its name is only used if it has no town and no coordinates."""
    town, state, postcode, country = (
        "" if each.lower() in _UNKNOWN else each for each in (site.town, site.state, site.postcode, site.country)
    )
    name = site.name if tables.names_are_towns and not town and not site.latitude else ""
    if not (town or postcode or name):
        return None
    return Address(town or name, state, postcode, country or tables.country, bool(name))


def address_in(row: PlaceRow) -> Address:
    """The address that a row of Places was found for."""
    return Address(row.town, row.state, row.postcode, row.country)


def all_sites(tables: Tables) -> Iterator[tuple[SiteKey, SiteRow]]:
    """The sources, destinations and depots, each with its list and row."""
    return (((table, at), site) for table in LISTS_OF_SITES for at, site in enumerate(tables.sites(table)))


@lru_cache(maxsize=4)
def rows_by_address(places: tuple[PlaceRow, ...]) -> Mapping[tuple[str, ...], int]:
    """The place of each row, by `Address.key`."""
    return {address_in(row).key: at for at, row in enumerate(places)}


def place_at(tables: Tables, site: SiteRow) -> int | None:
    """The row of Places that is for the site's address."""
    address = address_of(tables, site) if tables.places_found else None
    return rows_by_address(tables.places_found).get(address.key) if address else None


def place_of(tables: Tables, site: SiteRow) -> PlaceRow | None:
    """What was found for the site's address; None if it has none, or it was not looked up."""
    return None if (at := place_at(tables, site)) is None else tables.places_found[at]


def spot_in(row: SiteRow | PlaceRow) -> Spot | None:
    """The row's own coordinates. None if they are empty or bad, as only those that a distance needs are checked."""
    if not (is_number(row.latitude) and is_number(row.longitude)):
        return None
    latitude, longitude = float(row.latitude), float(row.longitude)
    return (latitude, longitude) if abs(latitude) <= 90 and abs(longitude) <= 180 else None


def spot_of(tables: Tables, site: SiteRow) -> Spot | None:
    """The planner's own coordinates, or else those that were found and leave no question."""
    if site.latitude or site.longitude:
        return spot_in(site)
    return spot_in(place) if (place := place_of(tables, site)) and not place.question else None
