"""The place that a planner types as an answer: a town, a postcode, or coordinates."""

import re

from sfctp_gui.inputs.addresses import Address, Spot
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.places.finding import Finding
from sfctp_gui.places.locating import survey
from sfctp_gui.places.place import BY_HAND, Place
from sfctp_gui.places.towns import towns

_DEGREES = r"(-?\d{{1,3}}{}) ?°? ?([{}]?)"
# With decimals both may be parted by a space; without, that would be a postcode such as 114 55.
_COORDINATES = [
    re.compile(_DEGREES.format(decimals, "NS") + parting + _DEGREES.format(decimals, "EW"))
    for decimals, parting in ((r"[.,]\d+", " ?[,;/ ] ?"), (r"(?:\.\d+)?", " ?(?:[;/]|, ) ?"))
]


def finding_for(tables: Tables, text: str, country: str = "") -> Finding:
    """What a typed town, postcode or pair of coordinates means. The site's own `country` is searched first."""
    if spot := _spot_typed(text):
        return Finding((place_by_hand(spot),), is_loose=False)
    is_code = any(map(str.isdigit, text)) and re.fullmatch(r"[\w -]{2,12}", text)
    readings = [Address(text), *[Address(postcode=text)] * bool(is_code)]
    addresses = [each._replace(country=country) for each in readings if country] + readings
    findings = [survey(tables, [each]).each[0] for each in addresses]
    return next((each for each in findings if not each.is_loose), findings[-len(readings)])


def _spot_typed(text: str) -> Spot | None:
    if not (found := next(filter(None, (each.fullmatch(text.strip().upper()) for each in _COORDINATES)), None)):
        return None
    north, east = (
        float(number.replace(",", ".")) * (-1 if side in ("S", "W") else 1)
        for number, side in (found.group(1, 2), found.group(3, 4))
    )
    return (north, east) if abs(north) <= 90 and abs(east) <= 180 else None


def place_by_hand(spot: Spot) -> Place:
    """A place at exactly this spot, named after the nearest town."""
    return towns().nearest(spot)._replace(latitude=spot[0], longitude=spot[1], precision=BY_HAND)
