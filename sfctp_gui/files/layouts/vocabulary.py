"""The usual words for each kind of table and column."""

import re
from functools import lru_cache

from sfctp_gui.core.tables import SETTING_LABELS
from sfctp_gui.files.number_reader import UNITS

SKIP = "skip"
TABLE_ROLES = (
    *("sources", "destinations", "slabs", "unit-costs", "fixed-costs", "rate-card"),
    *("settings", "overrules", "baseline", SKIP),
)
_PLACE = "(?: (?:name|city|port|code|id|location|site|point|town))?"
_SOURCE = "source|origin|orig|plant|factory|mill|warehouse|depot|supplier|dc|ship from|pickup|loading"
_DESTINATION = "destination|dest|customer|consignee|client|market|store|dealer|ship to|delivery|unloading"
_TRUCK = "(?:truck|vehicle|lorry|container|truckload)"
_MONEY = "(?:cost|charge|price|rate|freight|fee|amount|tariff)s?"
_SIZE = "(?:weight|wt|wgh|qty|quantity|quant|volume|bound|limit|slab|break)(?: quant| qty)?"
_WHEN = "(?:(?:total|weekly|monthly|daily|annual|max|maximum|plant|customer|source) )?"
_COLUMNS = {
    "source": f"(?:{_SOURCE})s?{_PLACE}|from (?:city|port|location|site|plant)",
    "destination": f"(?:{_DESTINATION})s?{_PLACE}|to (?:city|port|location|site|customer)",
    "name": "names?|site|location|city",
    "supply": f"{_WHEN}(?:supply|supplies|capacity|available|availability|stock|production|output)(?: qty| quantity)?",
    "demand": f"{_WHEN}(?:demands?|orders?|ordered|requirements?|required|needs?|forecast)(?: qty| quantity)?",
    "shortage-cost": f"(?:shortage|unmet|penalty|stockout) {_MONEY}(?: per unit)?|penalty",
    "quantity": "qty|quantity|volume|units|load|weight|shipped|tonnage",
    "min-load": "(?:min|minimum|least) (?:load|shipment|lot)|moq",
    "max-load": "(?:max|maximum|greatest) (?:load|shipment|lot)|lane capacity",
    "from": f"from|lb|lower|(?:min|minimum|from|lower|start) {_SIZE}|{_SIZE} (?:from|min)|start",
    "to": f"to|ub|upper|up ?to|max|(?:max|maximum|to|upper|up ?to|end) {_SIZE}|{_SIZE} (?:to|max|up ?to)|end",
    "slab": (
        "(?:weight |quantity |qty )?(?:slab|segment|step|band|range|bracket|tier|break)s?(?: no| number)?|lb ub|bounds"
    ),
    "minimum-charge": f"(?:min|minimum) {_MONEY}|min|minimum",
    "truck-size": f"{_TRUCK} (?:size|capacity|load)|(?:capacity|units|load) per {_TRUCK}|payload",
    "truck-charge": f"(?:{_MONEY} )?per {_TRUCK}|{_TRUCK} {_MONEY}",
    "fixed-charge": (
        f"(?:fixed|flat|slab|trip|lump sum) {_MONEY}|fixed|charges?|(?:{_MONEY} )?per (?:trip|shipment|load|"
        "consignment)"
    ),
    "rate": (
        f"(?:freight )?rates?|(?:unit|variable) {_MONEY}|(?:(?:\\w+ )?{_MONEY} |rs |inr |eur |usd )?per (?:{UNITS})"
    ),
    "offer": "(?:offer|carrier|service|mode|transporter|haulier|vendor|forwarder)(?: \\w+)?",
    "setting": "settings?|parameters?",
    "value": "values?",
}
COLUMN_ROLES = (*_COLUMNS, "slab-rate", "slab-charge", SKIP)
PRICE_ROLES = {"rate", "fixed-charge", "minimum-charge", "truck-size", "truck-charge", "slab-rate", "slab-charge"}
_TITLES = {
    "fixed-costs": r"\bfixed\b|per (trip|shipment|load)|\bflat\b|^(slab )?charges?\b",
    "unit-costs": rf"\bunit (cost|price|rate)|variable|\brates?\b|per ({UNITS})\b",
    "baseline": r"baseline|shipments|shipped|allocation|current plan",
    "overrules": r"overrule",
    "slabs": r"\b(slab|segment|bound|break)s?\b",
    "sources": rf"\b({_SOURCE}|supply|supplies|capacity|factories)s?\b",
    "destinations": rf"\b({_DESTINATION}|demand|order)s?\b",
}


def words(text: str) -> str:
    """Lower-case words, with `/kg` spelt out and a remark in brackets dropped unless it says per what."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).lower().replace("/", " per ")
    text = re.sub(
        r"[(\[](.*?)[)\]]",
        lambda remark: " per" + remark[1].partition(" per")[2] if " per " in remark[1] else " ",
        text,
    )
    return " ".join(re.findall(r"[^\W_]+", text))


@lru_cache(maxsize=1 << 12)
def column_role(header: str) -> str:
    text = words(header)
    bare = re.sub(
        rf"(?<!per) (?:in )?(?:{UNITS}|rs|inr|eur|usd)$| per (?:day|week|month|year)$| (?:week|wk) \d+$", "", text
    )
    for candidate in (text, bare):
        for role, pattern in _COLUMNS.items():
            if re.fullmatch(pattern, candidate):
                return role
    return ""


def title_role(title: str) -> str:
    text = words(re.sub(r"[()\[\]]", " ", title))
    return next((role for role, pattern in _TITLES.items() if re.search(pattern, text)), "")


def slab_number(label: str) -> int | None:
    """The slab, counted from 1, that a label such as `Fixed costs 2` names."""
    match = re.search(
        r"(?:costs?|charges?|rates?|fixed|slab|segment|step) ?(\d{1,3})\b(?! \d)", words(re.sub("[()]", " ", label))
    )
    return int(match[1]) if match else None


def setting_name(label: str) -> str:
    return next((name for name, known in SETTING_LABELS.items() if words(label) == known.lower()), "")


def speaks_of_money(label: str) -> bool:
    return re.search(rf"{_MONEY}\b|\bper\b|\b(toll|tax|gst|vat|fuel)", words(label)) is not None


def is_total(name: str) -> bool:
    return re.fullmatch(r"(grand |sub ?)?(totals?|sum)( supply| demand)?|summe|gesamt|average", words(name)) is not None


def may_be_total(name: str) -> bool:
    return is_total(name) or re.search(r"\b(sub ?)?totals?\b", name.lower()) is not None
