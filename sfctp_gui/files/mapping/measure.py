"""What a heading says its numbers are in: `Demand ('000 cases a week)`, `EUR per 100 kg`, `per tonne-km`."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.files.number_reader import CURRENCY, currency_of
from sfctp_gui.text.numbers import ONE, quantity_text

SHIPMENT, TRUCKS, ANY_UNIT = "shipments", "trucks", "units"
_UNITS = {
    "kg": "kgs?|kilos?|kilogramm?e?s?|кг|公斤|千克",
    "tonnes": "t|mts?|tonnes?|metric tons?|toneladas?|tonnen|т|тонн[аыу]?|吨",
    "tons": "tons?",
    "lb": "lbs?|pounds?",
    "cwt": "cwts?|hundredweights?",
    "quintals": "qtls?|quintals?",
    "grams": "gms?|grams?",
    "kilotonnes": "kt|kilotonn?e?s?",
    "hectolitres": "hl|hectolit(?:re|er)s?",
    "litres": "ltrs?|litres?|liters?",
    "kilolitres": "kl|kilolitres?|kiloliters?",
    "m3": "m3|cbm|cubic met(?:re|er)s?",
    "cubic feet": "cft|cu ?ft|ft3|cubic f[eo]+t",
    "loading metres": "ldm|loading met(?:re|er)s?",
    "pallets": "pallets?|plts?|paletten?|palettes?",
    "pieces": "pcs?|pieces?|stk|stück|pce|шт",
    "cases": "cases?",
    "boxes": "box|boxes",
    **{f"{word}s": f"{word}s?" for word in ("carton", "bag", "drum", "barrel", "crate", "sack", "bottle", "gallon")},
    **{f"{word}s": f"{word}s?" for word in ("bushel", "bale", "roll", "dozen", "parcel", "pack")},
    TRUCKS: "trucks?|truck ?loads?|lorry|lorries|vehicles?|containers?|wagons?|car ?loads?|ftl|lkws?|teus?|tankers?",
    ANY_UNIT: "units?|each|items?|unidad(?:es?)?|unités?|einheit(?:en)?|ед|единиц[ау]",
}
_SHIPMENT = "shipments?|trips?|loads?|consignments?|deliver(?:y|ies)|orders?|drops?|sendung|envoi|viaje|awb"
_DISTANCES = {"km": "kms?|kilomet(?:re|er)s?|км", "miles": "mi|miles?", "nautical miles": "nmi"}
_PERIODS = {
    "hour": "hours?|hr",
    "shift": "shifts?",
    "day": "days?|daily",
    "week": "weeks?|weekly|wk",
    "month": "months?|monthly|mo",
    "quarter": "quarters?|quarterly",
    "year": "years?|yearly|annual(?:ly)?|annum|yr",
}
_EVERY = {"day": "daily", "week": "weekly", "month": "monthly", "quarter": "quarterly", "year": "yearly|annual"}
_SCALES = {
    "1000": r"(?<![\d,.])['’‘`]?000['’]?s?\b|\bthousands?\b|(?:\bin |\bx ?|× ?|[($] ?)1[,. ]?000['’]?s?\b"
    r"|\bk(?=[$€£]|eur|usd| ?units)|[$€£] ?k\b|\(k\)|\bmiles de\b|\btsd\b|\bt(?:eur|chf|usd)\b|\bтыс",
    "100": r"\bhundreds\b|\bin 100['’]?s\b|['’]00s?\b",
    "100000": r"\b(?:lakh|lac)s?\b",
    "1000000": r"\bmillions?\b|\b(?:mn|mio|mln|млн)\b|[$€£] ?mm?\b",
    "10000000": r"\bcrores?\b",
    "0.01": r"(?<!per )\bcents?\b|\bpaise\b|\bpence\b|¢",
}
_COUNTS = {"hundred": 100, "thousand": 1000, "000": 1000, "million": 10**6}
# Each unit's size, in the first of its kind.
_SIZES = (
    {"kg": "1", "grams": "0.001", "tonnes": "1000", "tons": "1000", "quintals": "100", "kilotonnes": "1e6"}
    | {"lb": "0.45359237", "cwt": "45.359237"},
    {"litres": "1", "hectolitres": "100", "kilolitres": "1000", "m3": "1000", "cubic feet": "28.316846592"},
    {"pieces": "1", ANY_UNIT: "1", "dozens": "12"},
    {"km": "1", "miles": "1.609344", "nautical miles": "1.852", "metres": "0.001"},
    {"month": "1", "quarter": "3", "year": "12"},
)
_CURRENCY_WORDS = {"dollars?": "$", "euros?": "EUR", "rupees?": "INR", "yen": "JPY", "sterling": "GBP"}


def _any(kinds: dict[str, str]) -> str:
    return "|".join(kinds.values())


UNIT_WORDS = _any(_UNITS)
_VEHICLE = "truck|lorry|vehicle|container|trailer"
_SHORT_FORMS = {
    r"\bper-": "per ",
    r"\b(?:(?:nautical|sea) miles?|seemeilen?)\b|(?:(?<=per )|(?<=[/(-])|(?<=distance )|(?<=\d ))nm\b": "nmi",
    r"\bas per\b": "",
    r"\b(?:per )?pmt\b": "per mt",
    r"\b(?:per )?ptpk\b": "per tkm",
    r"\bp\. ?a\b\.?": "per year",
    r"\bmm?tpa\b": "million tonnes per year",
    r"\b(k?t)p[ay]\b": r"\1 per year",
    r"\btpd\b": "t per day",
    r"\btpm\b": "t per month",
    r"(?<=/)to\b": "t",
    r"(?:per |/ ?)(?:dozen|doz)\b": "per 12 units",
    r"(?:(?:^|\()flat(?: rate| fee)?(?:$|\))|\blump ?sum\b)(?!.*(?:per|/))": " per shipment",
    rf"(?<!\d)\d+ ?(?:ft|foot|'|t|mt|tons?|tonnes?)[ -]*(?:hc |dv |gp )?(?={_VEHICLE})": "",
    r"\b[24]0 ?(?:ft|') ?(?:hc|dv|gp)?$": "per container",
    rf"\bfor (?:an? |one |each )?(?=(?:full )?(?:{_VEHICLE}))": "per ",
    r"\b(truck ?load|ftl|pallet|container) (rates|prices|tariff)\b(?!.*(?:per|/))": r"\2 per \1",
    r"^(?:price |rate )?(?:unit|basis|uom):? (?=\d)": "per ",
}
_NO_UNITS = (
    "max|min|net|gross|est|plan|avg|new|old|qty|total|all|nos?|firm|base|high|low|peak|now|lane|route|leg|[a-z][ij]?"
    "|jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec|march|april|june|july|cost|rate|price"
)
_COUNT = r"(?:(?P<count>\d[\d,. ]*?|['’]000|(?:one |a )?(?:hundred|thousand|million)) ?)?"
_PER = re.compile(
    rf"(?:(?<![^\W\d])(?:per|pro|por|par|je|за)(?![^\W\d])|/|每) ?(?:(?:started|commenced|angefangene\w*) )?"
    rf"{_COUNT}(?:of )?(?:(?:full|net|gross|one) )?"
    rf"(?:(?P<unit>{UNIT_WORDS})[- .*·x]{{0,3}}(?P<far>{_any(_DISTANCES)})"
    rf"|(?P<word>{UNIT_WORDS}|{_SHIPMENT}|{_any(_DISTANCES)}|{_any(_PERIODS)})|(?<=000)|(?<=100)|(?<=sand)|(?<=dred))"
    r"(?![^\W_]|[,.]\d)"
)


class Measure(NamedTuple):
    """Each number counts `scale` of `unit` in each `period`, or of `currency` for each `lot` of `per`.

    A price may also be for each `reach` of `distance`, as one per tonne-km is.
    """

    scale: Decimal = ONE
    unit: str = ""
    period: str = ""
    currency: str = ""
    per: str = ""
    lot: Decimal = ONE
    distance: str = ""
    reach: Decimal = ONE

    @property
    def basis(self) -> str:
        """In words, such as `per 100 kg`; empty where it says none."""
        parts = ((self.lot, self.per), (self.reach, self.distance))
        return " ".join(
            f"per {singular(unit) if count == 1 else f'{quantity_text(count)} {unit}'}" for count, unit in parts if unit
        )

    def words(self, is_money: bool) -> str:
        """As the preview shows it, such as `EUR per 100 kg`."""
        scale = f"times {quantity_text(self.scale)}" if self.scale != 1 else ""
        period = self.period and f"per {self.period}"
        return " ".join(filter(None, [self.currency if is_money else self.unit, self.basis, period, scale]))

    def completed_by(self, other: "Measure") -> "Measure":
        """With what this one leaves unsaid taken from the other."""
        basis = self if self.basis else other
        return basis._replace(
            scale=other.scale if self.scale == 1 else self.scale,
            unit=self.unit or other.unit,
            period=self.period or other.period,
            currency=self.currency or other.currency,
        )


def singular(unit: str) -> str:
    """The name of a unit for one of it: `pallet` for `pallets`."""
    return "box" if unit == "boxes" else unit.removesuffix("s")


def ratio(unit: str, other: str) -> Decimal | None:
    """How many of `other` make one `unit`; None where only the planner can say."""
    if unit == other:
        return ONE
    # Beside pounds, a ton may be a short or a long one.
    if "tons" in (unit, other) and {unit, other} & {"lb", "cwt"}:
        return None
    sizes = next((sizes for sizes in _SIZES if unit in sizes and other in sizes), None)
    return Decimal(sizes[unit]) / Decimal(sizes[other]) if sizes else None


def _which(kinds: dict[str, str], word: str) -> str:
    return next((name for name, pattern in kinds.items() if re.fullmatch(pattern, word)), "")


def _last_named(kinds: dict[str, str], text: str) -> str:
    found = re.findall(rf"(?<![^\W\d])(?<!\w['’])(?:{_any(kinds)})(?![^\W_])", text)
    return _which(kinds, found[-1]) if found else ""


def _spelt_out(label: str) -> str:
    text = label.lower()
    for short, long in _SHORT_FORMS.items():
        text = re.sub(short, long, text)
    return text


def without_basis(text: str) -> str:
    """The text in lower case, with neither a basis nor a scale."""
    return re.sub(_any(_SCALES), " ", _PER.sub(" ", _spelt_out(text)))


def is_basis(text: str) -> bool:
    """Whether a cell says what a price is for, and nothing more."""
    rest = without_basis(_as_basis(re.sub(rf"{CURRENCY}", "", text).strip() or text))
    said = read_basis(text)
    return (
        said is not None and not said.period and not re.sub(r"\b(rate|price|charge|fee|freight|fixed)\b|\W", "", rest)
    )


def unknown_unit(label: str, is_price: bool) -> str:
    """A word that stands where a unit would, and is none that we know: `Rate per hide`, `Supply (bbl)`."""
    pattern = r"(?:\bper |/ ?)([^\W\d]+)\.?\)?$" if is_price else r"[(\[](?:in )?([^\W\d]{1,5})\.?[)\]]"
    found = re.search(pattern, _spelt_out(label))
    return found[1] if found and not re.fullmatch(_NO_UNITS, found[1]) and not _currency(found[1].upper()) else ""


@lru_cache(maxsize=1 << 12)
def read_measure(label: str) -> Measure:
    """All that a heading says of unit, scale, period, currency and basis."""
    label = re.sub(r"_|(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", label))
    text = _spelt_out(label)
    measure = Measure(currency=_currency(label))
    for found in _PER.finditer(text):
        word, written = found["word"] or found["unit"] or "unit", found["count"] or "1"
        count = next((size for name, size in _COUNTS.items() if written.lstrip("'’").split()[-1] == name), 0)
        number = Decimal(count or re.sub(r"\D", "", written)) or ONE
        if period := _which(_PERIODS, word):
            measure = measure._replace(period=period)
        elif distance := _which(_DISTANCES, word):
            measure = measure._replace(distance=distance, reach=number)
        elif not measure.per:
            measure = measure._replace(per=_which(_UNITS, word) or SHIPMENT, lot=number)
        measure = measure._replace(distance=measure.distance or _which(_DISTANCES, found["far"] or ""))
    rest = _PER.sub(" ", text)
    scale = next((Decimal(size) for size, pattern in _SCALES.items() if re.search(pattern, rest)), ONE)
    # In "Truck size" and "Unit cost" these words name no unit.
    rest = re.sub(r"\b(?:truck|vehicle|lorry|container|unit|item|each|case|pack|box)\b(?!\))", " ", rest)
    return measure._replace(
        scale=scale,
        unit=_last_named(_UNITS, rest) or _last_named(_DISTANCES, rest),
        period=measure.period or _last_named(_EVERY, rest),
    )


def read_basis(text: str) -> Measure | None:
    """A cell of a Basis column: `per shipment`, `100 kg`, `flat`."""
    said = read_measure(_as_basis(text))
    return said if said.basis else None


def _as_basis(text: str) -> str:
    return text if read_measure(text).basis else f"per {re.sub('(?i)^fixed$', 'shipment', text)}"


def _currency(label: str) -> str:
    # Some codes are also words, and count only in capitals.
    found = re.search(rf"(?<![^\W\d])(?:{CURRENCY}|(?i:eur|usd|inr|gbp|rs))(?![^\W\d])|[$€£¥₹]", label)
    words = (code for word, code in _CURRENCY_WORDS.items() if re.search(rf"\b{word}\b", label.lower()))
    return currency_of(found[0]) if found else next(words, "")
