"""A place in the atlas."""

from typing import NamedTuple

from sfctp_gui.inputs.addresses import Spot
from sfctp_gui.inputs.coordinates import km_between
from sfctp_gui.places.countries import country_name

# How closely a place stands for a site.
POSTCODE, TOWN, VILLAGE, PORT, BY_HAND = "postcode", "town", "village", "port", "by hand"
POSTCODE_AREA, DISTRICT, REGION, COUNTRY = "postcode area", "district", "region", "country"
AREAS = (POSTCODE_AREA, DISTRICT, REGION, COUNTRY)
# For a port, and for a town that has no count.
UNCOUNTED_PEOPLE = 2999


class Place(NamedTuple):
    """`country` is its ISO code. Where nobody has counted its `people`, they are a guess by its precision."""

    name: str
    district: str
    region: str
    country: str
    latitude: float
    longitude: float
    people: int
    precision: str

    @property
    def spot(self) -> Spot:
        return self.latitude, self.longitude

    @property
    def is_counted(self) -> bool:
        """Whether `people` is a real count, and no guess."""
        return self.precision == TOWN and self.people != UNCOUNTED_PEOPLE

    @property
    def whereabouts(self) -> str:
        """Its region and country. A small place has its district too, which tells it from its namesakes."""
        district = self.district if self.people < 20_000 and self.precision != POSTCODE else ""
        parts = dict.fromkeys(each for each in (district, self.region) if each and not each.endswith(self.name))
        return ", ".join([*parts, *[country_name(self.country)] * (self.precision != COUNTRY)])

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.name, self.whereabouts)))

    def is_within(self, km: float, other: "Place") -> bool:
        return abs(self.latitude - other.latitude) * 111 < km and km_between(self.spot, other.spot) < km
