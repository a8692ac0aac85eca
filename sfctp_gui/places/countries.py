"""Countries and their regions, by any of their names and codes."""

import json
import re
from collections import defaultdict
from functools import cache
from typing import Any

from sfctp_gui.inputs.postcodes import country_key
from sfctp_gui.places import atlas
from sfctp_gui.places.spelling import key_of

# These have codes of their own, but addresses often give the country that they belong to.
_PART_OF = {
    part: whole
    for whole, parts in {"CN": "HK MO TW", "US": "PR GU VI", "FR": "RE GP MQ GF YT MC", "GB": "JE GG IM"}.items()
    for part in parts.split()
}


@cache
def _countries() -> dict[str, dict[str, Any]]:
    return dict(json.loads(atlas.member("countries")))


@cache
def _by_key() -> dict[str, str]:
    """A code or an English name goes before a translation that is spelt the same."""
    keys = {key: code for code, country in _countries().items() for key in country["keys"]}
    return keys | {key_of(text): code for code, country in _countries().items() for text in (code, country["name"])}


@cache
def _regions() -> dict[str, set[tuple[str, str]]]:
    found = defaultdict(set)
    for code, country in _countries().items():
        for region, keys in country.get("regions", {}).items():
            for key in keys:
                found[key].add((code, region))
    return dict(found)


@cache
def country_meant(text: str) -> str:
    """The ISO code for a cell that holds a country, also as the letter on its cars. Empty if it is none."""
    forms = (text, country_key(text), re.sub(r"(?i)\(.{0,500}?\)|\b(the|islands?)\b", "", text)) if text else ()
    return next(filter(None, (country_named(key_of(each)) for each in forms)), "")


def country_named(key: str) -> str:
    """The ISO code for the `key_of` a name or a code. Empty if it is none."""
    return _by_key().get(key, "")


def regions_named(key: str) -> set[tuple[str, str]]:
    """Each with its country."""
    return _regions().get(key, set())


def country_name(code: str) -> str:
    """In English, for an ISO code."""
    return str(_countries()[code]["name"])


def continent_of(code: str) -> str:
    """For a country's ISO code."""
    return str(_countries()[code]["continent"])


def lies_in(own: str, stated: str) -> bool:
    """Whether an address that states one country may mean a place whose `own` is this, as GB may mean Jersey."""
    return stated in (own, _PART_OF.get(own))


@cache
def postcode_shapes() -> dict[str, list[str]]:
    """Such as 99999 or AA9, for each country whose postcodes the atlas has."""
    return {code: country["shapes"] for code, country in _countries().items() if country.get("shapes")}
