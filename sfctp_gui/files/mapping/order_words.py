"""The usual words on lists of order lines and of stock, and for days on the way."""

import re

from sfctp_gui.files.mapping.measure import ratio, read_measure
from sfctp_gui.files.mapping.vocabulary import amount_named, column_role, speaks_of_money
from sfctp_gui.files.mapping.words import all_words, says, words

_WEIGHT = r"\b(weights?|wt|wgt|mass|\w*gewicht|poids|peso|tonnage)\b"
_COUNT = r"\b(qty|quant|quantit\w+|units|pieces|pcs|\w*menge|anzahl|stuck\w*|cantidad|unrestricted|frei verwendbar)\b"
_TRANSIT = r"transit|lead ?time|\w*laufzeit|\w*lieferzeit|delivery (time|days)|delai|tpt|tat"
_MOST = r"max\w*|allow\w*|permitted|required|requirement|promised|within|limit|sla|erlaubt\w*|zulassig\w*"
_DAY = r"(date|dt|day|datum|termin|tag)"
_MONTHS = (
    "jan(uary?)?|feb(ruary?)?|mar(ch|z)?|apr(il)?|ma[iy]|ju[nl][eiy]?|aug(ust)?|sep(t|tember)?|o[ck]t(ober)?"
    "|(nov|de[cz])(ember)?|mon|tue|wed|thu|fri|[a-z]+day"
)


def measures_load(label: str) -> bool:
    """Whether it heads a weight, a volume or a count of pallets."""
    unit = read_measure(label).unit
    is_of_loads = ratio(unit, "kg") or ratio(unit, "m3") or unit in ("pallets", "loading metres")
    return (says(_WEIGHT, label) or (bool(is_of_loads) and not counts_units(label))) and not speaks_of_money(label)


def counts_units(label: str) -> bool:
    """Whether it heads a quantity that is neither a weight nor money."""
    return says(_COUNT, label) and not says(_WEIGHT, label) and not speaks_of_money(label)


def is_for_one_unit(label: str) -> bool:
    """Whether a figure is for one unit and not the whole line, as `Unit weight` and `kg per piece` are."""
    per_unit = r"\b(unit|piece|item|each|stuck|einzel)( )?(gross |net )?(weight|wt|volume|gewicht)|\b(per|je|pro) \w+"
    return says(per_unit, label) and not read_measure(label).period


def is_net(label: str) -> bool:
    """Whether it is a net figure, to which a gross one is preferred."""
    return says(r"\bnet", label)


def names_unit_of_weight(label: str) -> bool:
    """Whether it heads the unit of a weight, as opposed to that of a quantity."""
    return says(r"^((weight|wt) (unit|uom)|unit of weight|wun|gewichtseinheit)$", label)


def describes_product(label: str) -> bool:
    """Whether it heads a product's description or name, beside its code."""
    goods = r"(product|material|item|article|artikel|sku|category) ?(name|text)"
    return says(rf"\b(descr\w*|desc|short text|\w*bezeichnung|\w*kurztext|designation|{goods})\b", label)


def may_group_products(label: str) -> bool:
    """Whether it heads a category or a family, which may stand in for the product."""
    return says(r"^(product )?(categor(y|ies)|family|warengruppe)( (id|code|name))?$", label)


def gives_sales_value(label: str) -> bool:
    """Whether it heads what the customer pays, which is the same whoever ships it."""
    pattern = r"((net|order|line|sales|total) )?(value|revenue)|(net|sales|selling) (price|amount)|(netto|auftrags)wert"
    return re.fullmatch(rf"({pattern})( [a-z]{{3}})?", words(label)) is not None


def names_line(label: str) -> bool:
    """Whether it heads a line's number within its order."""
    return says(r"\b(items?|itm|lines?|pos|position|posnr)\b", label)


def names_shelf(label: str) -> bool:
    """Whether it heads where in a plant the stock lies, or its batch."""
    return says(r"\b(sloc|stor\w* (loc\w*|bin|type)|bin|lagerort|lagerplatz|lgort|charge|batch)\b", label)


def gives_days_allowed(label: str) -> bool:
    """Whether it heads the most days that a delivery may take."""
    is_of_days = says(rf"\b({_TRANSIT}|days|tage)\b", label) and not says(r"\b(hours?|hrs|h|weeks?|stunden)\b", label)
    return is_of_days and says(rf"\b({_MOST})\b", label) and not says(r"\b(pay\w*|credit|shelf|stock)\b", label)


def gives_transit_days(label: str) -> bool:
    """Whether it heads the days that a lane takes, and not hours or weeks."""
    is_said = says(rf"\b({_TRANSIT})\b", label) or words(label) in ("days", "tage", "working days")
    is_other = says(r"\b(hours?|hrs|h|weeks?|stunden|minutes|min|point|hub|port|allow\w*)\b", label)
    return is_said and not is_other and not speaks_of_money(label)


def gives_required_date(label: str) -> bool:
    """Whether it heads the date by which goods must arrive."""
    wanted = r"req\w*|deliv\w*|due|promised?|need\w*|latest|wanted|arrival|wunsch\w*|liefer\w*"
    is_said = says(rf"\b({wanted})( \w+)? ?({_DAY}|by)\b|^(due|deadline|rdd)$", label)
    return is_said and not gives_day_of_dispatch(label) and not says(r"\b(earliest|payment|invoice)\b", label)


def gives_day_of_dispatch(label: str) -> bool:
    """Whether it heads the date on which goods leave."""
    return says(
        rf"\b(d[ie]spatch|ship(ping)?|loading|goods issue|pick ?up|versand|lade|warenausgangs?) ?{_DAY}\b", label
    )


def product_in(label: str) -> str:
    """What a heading or a title says besides what its figures are: the Tea of `Demand Tea (kg)`."""
    parts = re.split(r"[\s_:,]+|(?<= )- ", re.sub(r"[(\[].{0,500}?[)\]]|(\bper |/).*", " ", label))
    return " ".join(each for each in parts if each and not _is_general(each))


def _is_general(word: str) -> bool:
    measure, is_filler = (
        read_measure(word),
        all_words(word) in ("", "of", "for", "by", "period", "figures", "unit", "table", "list", "transport"),
    )
    is_unit = len(word) > 1 and bool(measure.unit or measure.currency)
    is_role = bool(amount_named(word)) or column_role(word) in ("source", "destination", "quantity")
    return is_filler or is_unit or is_role or speaks_of_money(word)


def may_be_period(name: str) -> bool:
    """Whether a name may be a period's, a scenario's or a total's, and so is not plainly a product's."""
    spans = r"weeks?|wk|kw|w|months?|years?|quarters?|q|days?|periods?|t|scenario|old|new|low|high|base|min|max|total"
    return says(rf"^[\d ]*$|\b({spans}) ?\d*\b|\b({_MONTHS})\b|\b20\d\d\b", name)
