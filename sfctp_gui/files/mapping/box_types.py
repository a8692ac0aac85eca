"""Shipping containers, whose size in TEU follows from their type."""

import re
from decimal import Decimal

from sfctp_gui.files.mapping.words import all_words, says

TEU, BOXES = "TEU", "boxes"
_FEET = "10|20|30|40|45|48|53"
_KIND = (
    "dv|dc|gp|dry( van)?|st|std|standard|sd|hc|hq|h|high ?cube|hcpw|pw|rf|rh|hr|re|rq|hcrf|reefer|nor|ot|open ?top|fr"
    "|flat ?rack|tk|tank|d|r|ft|f|foot|feet|fuss|container|box"
)
# ISO 6346: a code for the length, one for the height, and two for the kind. 45G1 is a high cube of 40 feet.
_ISO = re.compile(r"([1-4lm])[0-9cdefmn][gvbsrhupt][0-9a-z]")
_ISO_FEET = {"1": 10, "2": 20, "3": 30, "4": 40, "l": 45, "m": 48}
# Kinds such as "fr" can be read in two ways, so trying any number of them would take for ever.
_NAMED = re.compile(rf"(?:(?:{_KIND}) ?){{0,6}}(?P<feet>{_FEET})(?: ?(?:{_KIND})){{0,6}}")


def teu_of(name: str) -> Decimal | None:
    """A type of container's length over 20 feet; None for any other name, and for a bare number."""
    words = all_words(name)
    if (found := _NAMED.fullmatch(words)) and not name.isdecimal():
        return Decimal(found["feet"]) / 20
    return Decimal(_ISO_FEET[found[1]]) / 20 if (found := _ISO.fullmatch(words)) else None


def heads_boxes(label: str) -> bool:
    """Whether it heads types of container, as `Equipment` or `Size/type` does."""
    return says(r"^((equipment|eqp?|container|cntr|box|iso|size)( (per )?(type|size|code))+|equipment)$", label)


def speaks_of_teu(label: str) -> bool:
    """Whether it has the word, also straight after a number."""
    return says(r"(\b|\d)teus?\b", label)
