"""Postcodes, and the villages that only the postal lists know. Each country's are read by themselves."""

import re
from bisect import bisect_left
from collections import Counter
from functools import cache, cached_property, lru_cache
from statistics import median

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.places import atlas
from sfctp_gui.places.countries import postcode_shapes
from sfctp_gui.places.nearness import km_to_each, on_sphere
from sfctp_gui.places.place import POSTCODE, POSTCODE_AREA, VILLAGE, Place
from sfctp_gui.places.spelling import shape_of
from sfctp_gui.places.towns import towns

PEOPLE_OF_VILLAGE = 300
# The lengths of whole codes of which the atlas has only the start.
_WHOLE_LENGTHS = {"BR": 8, "JP": 7, "PT": 7, "SG": 6, "US": 9}
_SHARE_OF_START, _SHARE_WITHOUT_ZERO = 0.001, 0.3
_BRITISH = ("GB", "GG", "IM", "JE")
# The countries whose codes end in letters that the atlas leaves out, and a pattern for what it keeps.
_STARTS = {
    **dict.fromkeys(_BRITISH, r"([A-Z]{1,2}\d[A-Z\d]?) ?(?:\d[A-Z]{2})?|([A-Z]{1,2}\d[A-Z\d]?) \d|([A-Z]{1,2})"),
    "AR": r"[A-Z]?(\d{4})(?:[A-Z]{3})?",
    "CA": r"([A-Z]\d[A-Z]) ?(?:\d[A-Z]\d)?",
    "IE": r"([A-Z]\d[\dW]) ?(?:\w{4})?",
    "MT": r"([A-Z]{3}) ?\d{4}",
    "NL": r"(\d{2,4}) ?(?:[A-Z]{2})?",
}


class _Offices:
    """One country's postcodes in order, or its villages."""

    def __init__(self, name: str, country: str) -> None:
        self._country = country
        self.keys, *self._columns = atlas.table(f"{name}/{country}") or [[]]

    def place(self, at: int, people: int, precision: str) -> Place:
        name, district, region, north, east = (column[at] for column in self._columns)
        return Place(name, district, region, self._country, float(north), float(east), people, precision)

    @cached_property
    def vectors(self) -> NDArray[np.float64]:
        return on_sphere(np.array(self._columns[-2:], float).T)

    def rows_by_key(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for at, key in enumerate(self.keys):
            found.setdefault(key or self._columns[0][at].lower(), []).append(at)
        return found


@cache
def _postcodes(country: str) -> _Offices:
    return _Offices("postcodes", country)


@lru_cache(maxsize=32)
def _villages(country: str) -> tuple[_Offices, dict[str, list[int]]]:
    offices = _Offices("villages", country)
    return offices, offices.rows_by_key()


def villages_named(key: str, country: str) -> list[Place]:
    """Those in the country's postal list, by the `key_of` their name."""
    if country not in postcode_shapes():
        return []
    offices, rows = _villages(country)
    return [offices.place(at, PEOPLE_OF_VILLAGE, VILLAGE) for at in rows.get(key, ())]


def countries_with_codes_like(text: str) -> dict[str, float]:
    """Those in which it could be a whole postcode, each with the share of its listed code that it would be."""
    found, digits = {}, re.sub(r"\D", "", text)
    for country, shapes in postcode_shapes().items():
        if shape_of(code := _as_listed(text, country)) in shapes:
            is_start = country in _WHOLE_LENGTHS and country != "US"
            has_lost_zero = code.isdecimal() and code[0] == "0" != digits[0]
            found[country] = (_SHARE_OF_START if is_start else 1) * (_SHARE_WITHOUT_ZERO if has_lost_zero else 1)
    return found


@lru_cache(maxsize=1 << 15)
def postcode_place(text: str, country: str) -> Place | None:
    """That of the code, or of all that begin with it. One that the atlas lacks is taken to lie by its neighbours."""
    if country not in postcode_shapes() or not (code := _as_listed(text, country)):
        return None
    offices = _postcodes(country)
    people = max(towns().people_in[(country,)] // len(offices.keys), 1)
    for start in dict.fromkeys(code[:length] for length in (len(code), len(code) - 1, len(code) - 2)):
        if start != code and (len(start) < 3 or not code.isdecimal()):
            break
        first, last = bisect_left(offices.keys, start), bisect_left(offices.keys, f"{start}~")
        if first < last and offices.keys[first] == code:
            place = offices.place(first, people, POSTCODE)
            return place._replace(name=f"{code} {place.name}".strip())
        # The district B is no start of BS1.
        rows = [at for at in range(first, last) if country not in _BRITISH or offices.keys[at][len(start)].isdigit()]
        if rows:
            return _middle([offices.place(at, people, POSTCODE_AREA) for at in rows], start, start == code)
    return None


def nearest_postcode(town: Place) -> str:
    """Empty in a country whose codes the atlas lacks."""
    if town.country not in postcode_shapes():
        return ""
    offices = _postcodes(town.country)
    return offices.keys[int(km_to_each(town.spot, offices.vectors).argmin())]


def _middle(places: list[Place], start: str, is_meant: bool) -> Place:
    """A code that does not exist has fewer people than any that does."""
    name, region = Counter((each.name, each.region) for each in places).most_common(1)[0][0]
    north, east = median(each.latitude for each in places), median(each.longitude for each in places)
    people = places[0].people * len(places) if is_meant else places[0].people // 30 + 1
    return Place(f"{start}… {name}", "", region, places[0].country, north, east, people, POSTCODE_AREA)


def _as_listed(text: str, country: str) -> str:
    """With the zero that Excel drops, and without the part that tells streets apart."""
    text = " ".join(text.upper().replace("-", " ").split())
    if country in _STARTS:
        found = re.fullmatch(_STARTS[country], text)
        return found[found.lastindex or 0] if found else ""
    code, length = re.sub(r"CEDEX.*|\W", "", text), len(postcode_shapes()[country][0])
    for whole in (length, _WHOLE_LENGTHS.get(country, length)) if code.isdecimal() else ():
        if len(code) == whole or (len(code) == whole - 1 > 3 and " " not in text and code[0] != "0"):
            return code.zfill(whole)[:length]
    return code
