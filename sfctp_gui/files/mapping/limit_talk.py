"""Read a sentence that states a limit on trucks, shipments, load or spend."""

import re
from collections.abc import Mapping

from sfctp_gui.files.mapping.measure import TRUCKS, UNIT_WORDS, Measure, read_measure
from sfctp_gui.files.mapping.words import all_words, says
from sfctp_gui.files.number_reader import parse
from sfctp_gui.inputs.limits import EACH
from sfctp_gui.inputs.rows import LOAD, SHIPMENTS, SPEND, LimitRow

_MOST = (
    r"\b(max\w*|at most|up to|no(t)? more than|limit\w*|cap|capped|capacity|only|budget|hochstens|bis zu|kapazitat)\b"
)
_LEAST = r"\b(min|minimum|at least|no(t)? less than|commit\w*|guarantee\w*|mindest\w*|mind)\b"
_WHOLE = (
    r"\b(contract\w*|commit\w*|guarantee\w*|volume|total|tonnage|capacity|\w*(vertrag|volumen|menge|kapazitat)\w*)\b"
)
_SPEND = r"\b(spend|budget|turnover|revenue|\w*umsatz)\b"
_FOR_ONE = r"\b(per|a|each|every|pro|je) (shipment|consignment|order|load|truck|vehicle|pallet|lane|drop|sendung|lkw)\b"
_IF = r"\b(if|unless|except|otherwise|else|above|over|below|discount|rebate|penalty|payload|nutzlast|sonst|wenn)\b"
_FIGURE = re.compile(r"(?<![\w.,])\d+(?:[.,'’ ]\d{3})*(?:[.,]\d+)?")
_PERIODS = {"day": "day|daily|tag|taglich", "week": r"week|weekly|woche\w*", "month": r"month|monthly|monat\w*"}
_PERIODS |= {"year": r"year|yearly|annual|annum|jahr\w*"}
_ENDS = {"source": ("ex|from|ab|out of", "plant|source|site|werk"), "destination": ("to|nach", "customer|destination")}
# For each end of a lane, the sites' names by their plain words.
Names = Mapping[str, Mapping[str, str]]


def sentences(text: str) -> list[str]:
    """Split at full stops, semicolons and bars, but not after `max.` or `min.`."""
    return [each for each in re.split(r"(?i)(?<!\bmax)(?<!\bmin)(?<!\bmind)\.(?: +|$)|; *| \| ", text) if each]


def figures_in(text: str) -> list[tuple[str, str]]:
    """Each number with the text after it. Three digits after a mark are thousands, and a bare year is no figure."""
    found = []
    for each in _FIGURE.finditer(text):
        rest, digits = text[each.end() :].strip(), re.sub(r"(?<!^0)[.,'’ ](?=\d{3}\b)", "", each[0])
        is_year = re.fullmatch(r"20[1-9]\d", each[0]) and not re.match(rf"(?i)({UNIT_WORDS})\b", rest)
        if not is_year and (written := parse(digits)):
            found.append((written.point or written.comma, rest))
    return found


def limit_in(text: str, names: Names) -> tuple[LimitRow, Measure] | None:
    """A sentence as a row of Limits, with its figure's unit and period; None unless all that it says fits a row."""
    bare, ends = _without_sites(text, names)
    figures, is_most, is_least = figures_in(bare), says(_MOST, bare), says(_LEAST, bare)
    is_unplaced = says(r"\b(ex|from|ab|nach|(?<!up )(?<!limited )to) (?!\d)", bare)
    if len(figures) != 1 or is_most == is_least or is_unplaced or says(f"{_FOR_ONE}|{_IF}", bare):
        return None
    (figure, rest), period = (
        figures[0],
        next((each for each, words in _PERIODS.items() if says(rf"\b({words})\b", bare)), ""),
    )
    unit = read_measure(f"({' '.join(rest.split()[:1]).rstrip('.,').partition('/')[0]})").unit
    if unit == TRUCKS or says(r"^(full )?(trucks?|loads|ftls?|fahrzeuge?)\b", rest):
        measure, unit = TRUCKS, ""
    elif says(r"^(shipments|consignments|sendungen)\b", rest):
        measure = SHIPMENTS
    elif says(_SPEND, bare) and not unit and not rest.startswith("%"):
        measure = SPEND
    elif (unit and (period or says(_WHOLE, bare))) or (rest.startswith("%") and says(_WHOLE, bare)):
        measure, figure = LOAD, figure + "%" * rest.startswith("%")
    else:
        return None
    row = LimitRow("", measure, **ends, **{"most" if is_most else "least": figure})
    return row, Measure(unit=unit, period=period, currency=read_measure(bare).currency)


def _without_sites(text: str, names: Names) -> tuple[str, dict[str, str]]:
    """The text is empty if it names a site in some other way, which a row could not follow."""
    ends = {}
    for end, (lead, kinds) in _ENDS.items():
        if found := re.search(rf"(?i)\b(per|each|pro|je|(?:{lead}) (?:each|any)) ({kinds})\b", text):
            text, ends[end] = text.replace(found[0], " "), EACH
        elif named := _site_after(rf"\b(?:{lead}) +" + "|^" * (end == "source"), text, names[end]):
            text, ends[end] = text.replace(named[0], " "), named[1]
    others = (words for own in names.values() for words in own if len(words) > 2 and not words.isdecimal())
    return "" if any(f" {words} " in f" {all_words(text)} " for words in others) else text, ends


def _site_after(lead: str, text: str, names: Mapping[str, str]) -> tuple[str, str] | None:
    """The words and the site's name. It may be called by the end of that, as Hamm for Werk Hamm, if no other is."""
    for found in re.finditer(rf"(?i)(?:{lead})(?=((?:[^\s:,;]+ ?){{1,5}}))", text):
        parts = found[1].split()
        for written in (" ".join(parts[:count]) for count in range(len(parts), 0, -1)):
            key = all_words(written)
            fitting = [name for words, name in names.items() if key and f" {words}".endswith(f" {key}")]
            if name := names.get(key) or (fitting[0] if len(fitting) == 1 and not key.isdecimal() else ""):
                return found[0] + written, name
    return None
