"""The usual words for each kind of table and column. They are one kind of evidence; contents are the stronger."""

import re
from collections.abc import Iterable
from functools import lru_cache

from sfctp_gui.files.mapping.column_words import (
    DEMAND,
    DESTINATION,
    DISCHARGE,
    FAR,
    FIRST,
    HEADINGS,
    HUB,
    LAST,
    LOADING,
    MONEY,
    MONEY_ABROAD,
    SITE_HEADINGS,
    SIZE,
    SOURCE,
    STORE,
    SUPPLY,
)
from sfctp_gui.files.mapping.measure import UNIT_WORDS, read_measure
from sfctp_gui.files.mapping.role_names import (
    BY_DEMAND,
    DATE_ROLES,
    DETECTED_TABLES,
    DIMENSIONS,
    DROP_SIZE,
    EXTRA_ROLES,
    LINE_ROLES,
    ORDER,
    PRICE_ROLES,
    SHIPMENT_ROLES,
    SKIP,
    STOCK_ROLES,
    TIMED_TITLES,
    TOWN_ROLES,
    own_roles,
)
from sfctp_gui.files.mapping.words import all_words, says, words
from sfctp_gui.files.number_reader import CURRENCY
from sfctp_gui.inputs.tables import ALL_SETTINGS

# Own columns that have no usual words, and are known by their titles alone.
_BY_TITLE_ALONE = sorted(own_roles(*DETECTED_TABLES) - {*HEADINGS, *SITE_HEADINGS, *TOWN_ROLES, *TIMED_TITLES.values()})
_BANDS = {"distance-from": FIRST, "distance-to": LAST}
COLUMN_ROLES = (
    *HEADINGS,
    *_BANDS,
    *_BY_TITLE_ALONE,
    *SITE_HEADINGS,
    *TOWN_ROLES,
    "slab-rate",
    "slab-charge",
    *EXTRA_ROLES,
    *DIMENSIONS,
    ORDER,
    *LINE_ROLES,
    *DATE_ROLES,
    *STOCK_ROLES,
    *SHIPMENT_ROLES,
    DROP_SIZE,
    BY_DEMAND,
    "throughput",
    "kind",
    "status",
    SKIP,
)
_SETTINGS = {each.title.lower().replace("-", " "): name for name, each in ALL_SETTINGS.items()}
_TITLES = {
    "fixed-costs": r"\bfixed\b|per (trip|shipment|load)\b|\bflat\b|^(slab )?charges?\b(?! per)",
    "unit-costs": rf"\bunit (\w+ )?(cost|price|rate)|variable(?!s)|\brates?\b|per (\d[\d ]*)?({UNIT_WORDS})\b",
    "baseline": r"baseline|(?<![a-z])shipments|shipped|allocation|current plan",
    "overrules": r"overrule",
    "slabs": r"\b(slab|segment|bound|break)s?\b",
    "sources": rf"\b({SOURCE}|supply|supplies|capacity|capacities|stock|oferta)s?\b",
    "destinations": rf"\b({DESTINATION}|demand|order|demanda)s?\b",
}
FUEL = r"\b(fuel|fsc|fs|baf|faf|diesel\w*|bunker|treibstoff\w*|gasoil|combustible)\b"
_SURCHARGE = (
    rf"{FUEL}|\b(surcharges?|handling|tolls?|tax(es)?|gst|vat|dut(y|ies)|customs|insurance|lev(y|ies)|discounts?|disc"
    r"|rebates?|accessorials?|detention|demurrage|(un)?loading|unloading|octroi|hamali|security|congestion|extras?"
    r"|add ons?|premium|mark ?up|uplift|commission|brokerage|packing|documentation|ad valorem|liftgate|tail ?lift"
    r"|caf|[od]?thc|pss|gri|isps|ssc|ebs|lss|oda|fov|adr|ferry|drayage|lumper|packaging|cartage|wharfage|storage|waiting|\w*toeslag|supplemento?|recargo|\w*maut|\w*zuschlag|\w*gebuhr\w*|rabatt|peage|peaje|pedagio)\b"
)
_HARMLESS = (
    r"\b(remarks?|notes?|comments?|description|address|street|phone|tel|fax|e ?mail|contact|transit|tpt|tat|eta|lead"
    r"|time|days?|hours?|hrs|lat|latitude|lon|long|lng|longitude|x|y|coord\w*|id|no|nr|number|num|ref|reference|code"
    r"|zip|postcode|pin|pincode|index|unnamed|serial|sr|sl|score|rating|rank|reliability|otif"
    r"|cent(?:re|er)|frequency|population|distance|dist|km|miles|bemerkung\w*|observa\w+)\b"
)


@lru_cache(maxsize=1 << 12)
def column_role(header: str) -> str:
    """The role that a heading proposes, or an empty text."""
    text = words(header)
    if speaks_of_co2(header):
        return ""
    if role := _bound_role(header):
        return role
    bare = re.sub(r" (?:per (?:day|week|month|year|annum)|(?:week|wk) \d+)$", "", text)
    bare = re.sub(r" (?:in )?(?:000s?|1 ?000s?|thousands?|millions?|lakhs?)(?: of)?\b", "", bare)
    bare = re.sub(
        rf"(?<!per) (?:in )?(?:{UNIT_WORDS}|rs|inr|eur|usd|gbp|km|(?:nautical )?miles|nm|metres|meters)$", "", bare
    )
    if role := _first_match(HEADINGS, text) or _first_match(HEADINGS, bare):
        is_addition = role in PRICE_ROLES and is_surcharge(text) and not text.startswith("min")
        is_no_offer = role == "offer" and (speaks_of_money(text) or speaks_of_amounts(text))
        return "" if is_addition or is_no_offer else role
    if (role := bare.replace(" ", "-")) in _BY_TITLE_ALONE:
        return role
    measure, subject = read_measure(header), re.split(r"\b(?:per|pro|por|par|je|за|pmt)\b", text)[0].strip()
    is_price = not subject or speaks_of_money(subject) or measure.currency
    return "rate" if measure.basis and is_price and not is_surcharge(subject) and not is_gain(subject) else ""


def _first_match(patterns: dict[str, str], text: str) -> str:
    return next((role for role, pattern in patterns.items() if re.fullmatch(pattern, text)), "")


def _bound_role(header: str) -> str:
    for role, side in _BANDS.items() if says(r"\b(distance|dist|entfernung|kms?|miles)\b", header) else ():
        if re.fullmatch(rf"{FAR}*(?:{side})\b ?{FAR}*(?:(?:in|ex)cl\w*)?", all_words(header)):
            return role
    if not re.fullmatch(SIZE, words(header).split(" and ")[0].split(" or ")[0]):
        return ""
    if says(r"\b(above|over|more|from|min)\b", header):
        return "from"
    return "to" if says(r"\b(below|under|less|up ?to|max)\b", header) else ""


def end_said(header: str) -> str:
    """The end of a lane that a heading leaves no doubt of, as `Plant` and `Warehouse` do not."""
    if says(
        rf"^(ship )?(from|origin|orig|origen|origem|origine|source|src|von|tail|start node)\b|^({LOADING})$", header
    ):
        return "source"
    is_end = says(
        rf"^(ship )?(to|destination|dest|destino|dst|target|sink|nach|head|end node)\b|^({DISCHARGE})$", header
    )
    return "destination" if is_end else ""


def site_column_role(header: str) -> str:
    """The role of a heading beside sites, where `Fixed cost` is the site's and no lane's; else an empty text."""
    units = rf"(?i) (?:in )?(?:rs|{CURRENCY}|000s?|thousands?|millions?|lakhs?)\b"
    return _first_match(SITE_HEADINGS, re.sub(units, "", words(header)))


def title_role(title: str) -> str:
    """The role that a title or a sheet's name proposes for its table, or an empty text."""
    return next((role for role, pattern in _TITLES.items() if says(pattern, title)), "")


def slab_number(label: str) -> int | None:
    """The slab, counted from 1, that a label such as `Fixed costs 2` names."""
    match = re.search(r"(?:costs?|charges?|rates?|fixed|slab|segment|step) ?(\d{1,3})\b(?! \d)", all_words(label))
    return int(match[1]) if match else None


def setting_name(label: str) -> str:
    """The field of `Tables` that a label sets, or an empty text."""
    text = words(label)
    if "%" in label:
        text = f"{text.removeprefix('fuel ')} %"
    return _SETTINGS.get(text, "")


def speaks_of_prices(label: str) -> bool:
    """Whether it has a word for a cost, a rate or freight. A cost centre is none."""
    label = re.sub(r"(?i)cost[ _]?cent(?:re|er)|kostenstelle", "", label)
    return says(rf"{MONEY}\b|\b({MONEY_ABROAD})\b|kosten|preis|fracht|运[价费]", label)


def speaks_of_money(label: str) -> bool:
    """Whether it speaks of prices or of a surcharge."""
    return speaks_of_prices(label) or is_surcharge(label)


@lru_cache(maxsize=1 << 12)
def amount_named(label: str) -> str:
    """`supply` or `demand`, if one of them is anywhere in the label."""
    named = [role for role, pattern in (("supply", SUPPLY), ("demand", DEMAND)) if says(rf"\b({pattern})\b", label)]
    return named[0] if len(named) == 1 else ""


def speaks_of_amounts(label: str) -> bool:
    """Whether it has a word for a supply, a demand, a quantity or a weight."""
    return says(rf"\b({SUPPLY}|{DEMAND}|quantit(y|ies)|volumes?|weights?|loads)\b", label)


def speaks_of_loads(label: str) -> bool:
    """Whether a matrix with this title holds what is shipped."""
    loads = (
        r"\b(decisions?|variables|changing|shipments?|shipped|flows?|solution|allocations?|assignments?|quantit(y|ies)"
        r"|optimal|baseline|(shipping|current|shipment) plan|solucion|solucao|envios|variaveis)\b"
    )
    return says(loads, label) and not speaks_of_money(label) and not read_measure(label).basis


def names_hub(label: str) -> bool:
    """Whether it has a word for a site that goods only pass through."""
    return says(rf"\b({HUB})s?(\b|\d)", label)


def names_depot(label: str) -> bool:
    """Whether it names a hub, or a warehouse, where goods may also start."""
    return names_hub(label) or says(rf"\b({STORE}|wh|lager)s?(\b|\d)", label)


def speaks_of_co2(label: str) -> bool:
    """Whether it has a word for emissions. Carbon steel is none."""
    return says(r"(\b|(?<=\d))(k?g|t)?co ?2(eq?)?\b|\b(carbon(?! (steel|black|fib))|ghg|emission\w*)\b", label)


def is_surcharge(label: str) -> bool:
    """Whether it names something that is added to freight or taken off it: fuel, tolls, tax, a discount."""
    return says(_SURCHARGE, label)


def is_of_surcharges(titles: Iterable[str]) -> bool:
    """Whether these titles head tolls or fees, which are laid out as tariffs are."""
    return any(is_surcharge(each) and not re.search(r"(?i)%|incl|excl|plus|before|with", each) for each in titles)


def dimension_named(label: str) -> str:
    """`product`, `period` or `dimension`, if the column's heading says that it tells such apart."""
    kinds = {
        "product": "product|sku|item|commodity|material|article|grade|produ[ck]?to?|artikel|art(?= nr)|matnr|part(?= n)"
        "|(?:material|artikel)(?:nummer|nr)",
        "period": "period|week|month|quarter|year|day",
        "dimension": "scenario",
    }
    form = "(?:time |planning )?(?:{})s?(?: (?:name|code|id|no|nr|number|type|group))?"
    return _first_match({role: form.format(each) for role, each in kinds.items()}, words(label))


def names_order(label: str) -> bool:
    """Whether it heads what tells order lines apart: a document's number, a line, a batch or a date."""
    return says(
        r"\b(orders?|so|po|invoice|deliver(y|ies)|line|date|doc|document|batch|lot|shipment (no|id)"
        r"|(auftrags?|bestell(ung)?|\w*beleg)(nummer|nr)?|pos|position)\b",
        label,
    )


def speaks_of_capacity(label: str) -> bool:
    """Whether it has a word for capacity or throughput."""
    return says(r"\b(capaci[td]\w+|kapazitat\w*|throughput)\b", label)


def states_rule(label: str) -> bool:
    """Whether it speaks of a limit, a deadline or a priority."""
    return says(
        r"\b(max\w*|min|minimum|at (least|most)|limit\w*|allowed|deadline|due|latest|earliest|window|priority|urgen\w+"
        r"|shelf life|must|(req\w*|deliv\w*|promised|needed) (\w+ )?(date|day|by))\b",
        label,
    )


def is_gain(label: str) -> bool:
    """Whether it speaks of profit or revenue, which a plan must not take for a cost."""
    return says(
        r"\b(profits?|netbacks?|revenues?|margins?|contribution|selling|maximi[sz]\w+|lucros?|ganancias?|utilidad\w*|beneficios?"
        r"|gewinn|прибыль)\b",
        label,
    )


def is_distance(label: str) -> bool:
    """Whether it heads distances, and not prices that go by them."""
    pattern = r"\b(distances?|distancias?|entfernung\w*|jarak|mileage|miles(?! de)|kms?|kilomet\w+)\b"
    return says(pattern, label) and not speaks_of_money(label) and not read_measure(label).basis


def is_harmless(label: str) -> bool:
    """Whether it heads what changes no plan: remarks, addresses, order numbers, transit times and their like."""
    return (says(_HARMLESS, label) or speaks_of_co2(label)) and not speaks_of_money(label)


def is_status(label: str) -> bool:
    """Whether it heads a column that may switch rows on and off."""
    pattern = (
        r"\b(status|state|active|aktiv|enabled|use|open|available|valid|allowed|approved|included?|current|live)\b"
    )
    return says(pattern, label) and not is_harmless(label)


def is_remarks(label: str) -> bool:
    """Whether it is only a word for remarks or notes."""
    return re.fullmatch(r"remarks?|notes?|comments?|bemerkung\w*|observa\w+", words(label)) is not None
