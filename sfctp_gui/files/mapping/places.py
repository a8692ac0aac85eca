"""How zones, bands of distance and coordinates are written."""

import re
from decimal import Decimal

from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.number_reader import NARROW
from sfctp_gui.files.slab_reader import Heading, parse_heading
from sfctp_gui.text.numbers import round_to, to_text

# A carrier, a country and a zone, as in XX-AT-10.
KEY = re.compile(r"(?P<carrier>[^\W\d][^\W_]*)[-_ ]+(?P<country>[A-Z]{1,3})[-_ ]+(?P<zone>[^\W_]{1,6})")
_PART = r"(\d+(?:\.\d+)?)"
_DEGREES = re.compile(rf"([NSEW+-]?) ?{_PART} ?[°º]?(?: ?{_PART} ?['′’](?: ?{_PART} ?(?:\"|″|''))?)? ?([NSEW]?)")


def names_zone(text: str) -> bool:
    """Whether it is one zone's name with that word before it, as in `Zone 3`."""
    return re.fullmatch(r"(?i)zon[ea] ?[\w-]{1,6}", text) is not None and text.lower() != "zones"


def is_of_origin(label: str) -> bool:
    """Whether a heading is about where lanes start."""
    return says(r"\b(origin|orig|source|plant|pickup|loading)\b|^from zone", label)


def distance_heading(text: str) -> Heading | None:
    """The band of `0-100`, `up to 250 km` or `over 300 miles`; None for other text."""
    return parse_heading(without_distance_unit(text))


def without_distance_unit(text: str) -> str:
    """The text less `km`, `miles` and their like."""
    return re.sub(r"(?i)\(?(?<![a-z])(kms?|(nautical )?miles?|nmi?|mi)\b\)?", "", text).strip()


def read_degrees(value: Value) -> str:
    """A plain number from `48,137`, `11.5° E` or `48°8'13"N`; anything else stays as it was written."""
    text = as_text(value)
    plain = text.translate(NARROW).upper().replace(",", ".").replace("−", "-")
    found = _DEGREES.fullmatch(plain) if isinstance(value, str) else None
    if not found:
        return text
    before, *parts, after = found.groups("")
    degrees = sum((Decimal(part or 0) / 60**at for at, part in enumerate(parts)), Decimal(0))
    return to_text(round_to(-degrees if {before, after} & {"-", "S", "W"} else degrees, 12))
