"""What a note or a heading says of CO2: a factor for each tonne-kilometre or truck-kilometre, or a price."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.vocabulary import is_surcharge, speaks_of_co2, speaks_of_prices
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.number_reader import parse
from sfctp_gui.inputs.card import KM_IN, MILES
from sfctp_gui.text.numbers import ONE

TONNE_KM, TRUCK_KM, PRICE = "co2_tonne_km", "co2_truck_km", "co2_price"
_GAS = r"co ?2(?: ?-?eq?\b\.?)?"
_KG_IN = {"g|grams?|gramm": "0.001", "kgs?|kilograms?": "1", "lbs?": "0.45359237", "t|tonnes?": "1000"}
_MASS = "|".join(_KG_IN)
_BASIS = re.compile(
    r"(?:/|\b(?:per|pro|je)\b) ?(?P<lot>10{1,9} ?)?(?P<of>t|tonnen?|ton|truck|vehicle|lorry|lkw|fahrzeug|v)?"
    r"(?:[- .*·x/]{0,3}| per )(?P<far>km|kilomet(?:re|er)s?|miles?|mi)\b"
)
_SHORT_TON = Decimal("0.90718474")
_CLAUSES = re.compile(r"(;|\. |, (?!\d)| \| | and | - (?=co))", re.IGNORECASE)


class Co2Unit(NamedTuple):
    """A figure in this unit, times `factor`, is the value of the `setting`."""

    setting: str
    factor: Decimal
    currency: str = ""


def is_about_co2(text: str) -> bool:
    """A toll or a surcharge that is named after it is freight."""
    return speaks_of_co2(text) and not (is_surcharge(text) and not says(r"\b(tax|levy|diesel|fuel)\b", text))


def _plain(text: str) -> str:
    return " ".join(re.sub(rf"{_GAS}|_", " ", unicodedata.normalize("NFKC", text).lower()).split())


def co2_unit(text: str) -> Co2Unit | None:
    """For a text that is known to be about CO2."""
    plain, currency = _plain(text), read_measure(text).currency
    basis = _BASIS.search(plain)
    if currency or speaks_of_prices(text):
        is_by_tonne = re.search(r"(/|\b(per|pro|je|of a)\b) ?(metric )?(t|tonnes?|tons?)\b", plain)
        is_of_gas = says(rf"\b(t|tonnes?|tons?)( of)? ?{_GAS}|price|preis|tax", text)
        return Co2Unit(PRICE, ONE, currency) if is_by_tonne and is_of_gas and not basis else None
    masses = re.findall(rf"(?<![a-z])({_MASS})(?![a-z])", plain[: basis.start()]) if basis else []
    if not (basis and masses):
        return None
    kg = next(Decimal(size) for unit, size in _KG_IN.items() if re.fullmatch(unit, masses[-1]))
    is_by_mile, of = basis["far"].startswith("mi"), basis["of"] or ""
    way = (
        (KM_IN[MILES] if is_by_mile else ONE)
        * int(basis["lot"] or 1)
        * (_SHORT_TON if is_by_mile and of == "ton" else ONE)
    )
    return Co2Unit(TONNE_KM if of in ("t", "ton", "tonne", "tonnen") else TRUCK_KM, kg / way)


def co2_figure(text: str) -> Decimal | None:
    """Its only number, if that can be read in one way alone."""
    numbers = re.findall(r"(?<![\d.,a-z])\d(?:[\d.,]*\d)?", _BASIS.sub(" ", _plain(text)))
    written = [each for text in numbers if not re.fullmatch(r"20\d\d|14083|16258", text) and (each := parse(text))]
    values = {value for each in written for value in each[:2] if value}
    return Decimal(values.pop()) if len(written) == len(values) == 1 else None


def split_off_co2(text: str) -> tuple[list[str], str]:
    """The clauses that are about CO2, and the rest as it was written."""
    if not speaks_of_co2(text):
        return [], text
    parts, own, rest = _CLAUSES.split(text), list[str](), ""
    for mark, clause in zip(["", *parts[1::2]], parts[::2], strict=True):
        goes_on = own and (unit := co2_unit(clause)) and unit.setting != PRICE
        # Prices may stand in the same clause, before it.
        found = re.search(rf"(?i)[ (]+(?=(?:[\d.,]+ ?(?:{_MASS}) ?)?(?:{_GAS}|emissions?)\b)", clause)
        head = clause[: found.start()] if found and read_measure(clause[: found.start()]).currency else ""
        if head and co2_unit(tail := clause[len(head) :]) and co2_figure(tail):
            own.append(tail)
            rest += mark + head
        elif is_about_co2(clause) or goes_on:
            own.append(clause)
        else:
            rest += mark * bool(rest) + clause
    return own, rest
