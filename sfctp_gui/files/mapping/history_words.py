"""The usual words on lists of past shipments."""

import re

from sfctp_gui.files.mapping.measure import SHIPMENT, read_measure
from sfctp_gui.files.mapping.order_words import counts_units, gives_required_date, measures_load
from sfctp_gui.files.mapping.vocabulary import column_role, is_gain, is_surcharge, speaks_of_co2, speaks_of_money
from sfctp_gui.files.mapping.words import all_words, says

_START = (
    r"\b(origin\w*|orig|org|origen|origem|from|source|src|pick ?up|shipper|sender|consignor|seller|supplier|plant"
    r"|factory|mill|warehouse|whs?e?|depot|[rc]?dc|hub|facility|(distribution|fulfil+ment) cent\w+|loading"
    r"|manufacturing|shipping point|d[ie]spatch\w*|start|von|(liefer)?werk"
    r"|abgangs\w*|absender\w*|versand\w*|(be)?lade\w+|depart)\b"
)
_END = (
    r"\b(dest\w*|dst|to|shipto|consignee|receiver|recipient|deliver[y]?|drop( ?off)?|unloading|end|nach|ziel\w*"
    r"|(waren)?empfang\w*|liefer(ort|adresse|land)|entlade\w+|arrivee|livraison)\b"
)
_CUSTOMER = r"\b(customers?|cust|client\w*|kunden?\w*|store|dealer|retailer|outlet|account|buyer|party|market)\b"
_PAYER = r"\b(bill\w*|invoic\w+|payer|hq|mailing|rechnungs\w*)\b"
_NAMING = r"\b(ship|shipping|sold|name|nm|id|no|nr|num|number|code|key|location|loc|site|point|port|address|ref)\b"
_NUMBERED = r"(no|nr|num|number|nummer|id|ref|reference|code|key|doc|document)"
# Each names a smaller part of a shipment, or is less sure to name one, than those before it.
_NUMBERS = (
    r"shipment|shpt|consignment|sendungs?|bol|b ?(per )?l|bill of lading|(air |e ?)?way ?bill|[hm]?awb|pro|cmr"
    r"|docket|lr|tracking|frachtbrief|expedition|envio",
    r"load|trip|transport|tour|booking|freight order|manifest|dispatch",
    r"deliver(y|ies)( note)?|dn|asn( per dn)?|lieferschein|lieferung|lieferungs",
    r"invoice|rechnungs?|billing",
    r"(sales |customer |purchase )?order|so|po|sales|auftrags?|commande|pedido",
)
_FREIGHT = (
    r"\b(freight|frt|shipping|shipment|transport\w*|carriage|haulage|line ?haul|delivery|carrier|logistics|trip|paid"
    r"|\w*fracht\w*|versandkosten|fret|frete|flete|portes?)\b"
)
_NO_FREIGHT = (
    r"\b(values?|sales|goods|products?|items?|unit|cogs|material|manufactur\w+|orders?|quot\w+|budget\w*|est|estimat\w+"
    r"|expected|planned|target|savings?|variance|diff\w*|class|terms?|type|mode|days?|time|waren\w*|umsatz|percent|pct)\b"
)
_DATE = r"\b(dates?|dt|day|\w*datum|tag|fecha|data|time ?stamp|datetime|shipped|delivered|created|posted|pgi)\b"
_LEFT = (
    r"\b(ship\w*|d[ie]spatch\w*|pick ?up|loading|load|depart\w*|goods issue|p?gi|collect\w+|sent|versand\w*|lade\w*"
    r"|warenausgang\w*|abhol\w*|expedi\w+|envio|trip)\b"
)


def end_meant(label: str) -> tuple[str, int]:
    """The end of a shipment that a heading speaks of, if any, and how surely."""
    if says(_PAYER, label):
        return "payer", 0
    if says(r"\bsold to\b", label):
        return "destination", 1
    if says(_END, label):
        return "destination", 3
    return ("source", 3) if says(_START, label) else ("destination", 2) if says(_CUSTOMER, label) else ("", 0)


def names_site(label: str) -> bool:
    """Whether it says whose the column is, and nothing more than that it has their names or numbers."""
    if says(r"^(required|actual|final|planned) (origin|destination)$", label):
        return True
    rest = re.sub(f"{_START}|{_END}|{_CUSTOMER}|{_NAMING}", "", all_words(label))
    return not rest.strip() and not numbers_shipments(label)


def numbers_shipments(label: str) -> int:
    """0 for no, 1 for an order's number, and more the surer it is to be a shipment's."""
    text = all_words(label)
    ranks = (at for at, each in enumerate(_NUMBERS[::-1], 1) if re.fullmatch(f"({each})( ?{_NUMBERED}){{0,2}}", text))
    return next(ranks, 0)


def date_rank(label: str) -> int:
    """3 for the day on which it left, 2 for any other, 1 for an order's, and 0 for one that is only wished for."""
    if says(r"\b(req\w*|due|promis\w+|need\w*|wunsch\w*|sched\w*|plan\w*|expect\w*|est\w*|eta|rdd|birth)\b", label):
        return 0
    return 3 if says(_LEFT, label) else 1 if says(r"\b(orders?|po|so|auftrags\w*|bestell\w*|purchase)\b", label) else 2


def names_date(label: str) -> bool:
    """Whether it heads a date of any kind; `date_rank` tells which."""
    return says(_DATE, label)


def is_still_due(label: str) -> bool:
    """Whether it heads what only orders that have not left yet have: an open quantity or a required date."""
    is_open = says(r"\b(open|outstanding|pending|backlog|offene?\w*|forecast|demands?)\b", label)
    return is_open or (gives_required_date(label) and not date_rank(label))


def speaks_of_the_past(title: str) -> bool:
    """Whether a title names shipments, deliveries or invoices."""
    past = r"shipments?|shipped|histor\w+|consignments|deliveries|d[ie]spatches|invoices|\w*sendungen|lieferungen"
    return says(rf"\b({past})", title)


def gives_load(label: str) -> bool:
    """Whether it heads what a shipment carried: a weight, a volume or a count."""
    is_other = says(r"\b(capacity|max\w*|min|limit|utili[sz]\w+|tare|fuel|stock|inventory|damaged|returned)\b", label)
    is_bare = column_role(label) in ("quantity", "demand") or says(
        r"^(no of |total )?(packages|colli|cube|vol)$", label
    )
    is_load = measures_load(label) or counts_units(label) or is_bare or read_measure(label).unit in _PACKS
    return is_load and not (is_other or speaks_of_money(label) or speaks_of_co2(label) or "%" in label)


_PACKS = ("cases", "boxes", "cartons", "bags", "drums", "parcels")


def money_kind(label: str) -> str:
    """`freight`, a `surcharge` on it, a `total`, a `tax`, money that is `unsure` to be any of these, or else empty."""
    measure = read_measure(label)
    is_rate = measure.per not in ("", SHIPMENT) or measure.distance or "%" in label
    if is_rate or is_gain(label) or says(_NO_FREIGHT, label) or (speaks_of_co2(label) and not is_surcharge(label)):
        return ""
    if says(r"\b(vat|gst|tax(es)?|mwst|ust|tva|iva|dut(y|ies)|customs)\b", label) and not says(r"\b(ex|in)cl", label):
        return "tax"
    is_money = speaks_of_money(label) or measure.currency or says(r"\b(paid|spend|line ?haul|betrag|total)$", label)
    if not is_money or says(r"\b(discounts?|rebates?|rabatt|litres|liters|gallons|consum\w+|used)\b", label):
        return ""
    if says(r"\b(total|all in|gesamt\w*|summe)\b", label):
        return "total"
    if is_surcharge(label) or says(r"\b(other|misc\w*|additional|neben\w+)\b", label):
        return "surcharge"
    return "freight" if says(_FREIGHT, label) else "unsure"
