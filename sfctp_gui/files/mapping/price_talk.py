"""Tell remarks that may change a price from those that cannot."""

import datetime
import re
from functools import lru_cache

from sfctp_gui.files.mapping.measure import read_measure, without_basis
from sfctp_gui.files.mapping.vocabulary import (
    FUEL,
    is_gain,
    is_harmless,
    is_surcharge,
    speaks_of_money,
    speaks_of_prices,
)
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.number_reader import CURRENCY, parse

_PERCENTAGE = re.compile(r"(?<!\d)(\d+(?:[.,]\d+)?) ?(?:%|per ?cent\b|pct\b)", re.IGNORECASE)
_NUMBER = re.compile(r"(?<![\w.,'’])\d(?:[\d.,]*\d)?(?![\w'’])")
_WITH_CURRENCY = re.compile(rf"(?<![A-Za-z])(?:{CURRENCY}) ?\d|\d ?(?:{CURRENCY})(?![A-Za-z])")
_SURE = (
    rf"{FUEL}|\b(surcharges?|discounts?|rebates?|tolls|accessorials?|\w*zuschlag|deficit|next (\w+ )?(break|slab))\b"
)
_MORE = r"\b(add|plus|extra)\b"
_TERMS = (
    r"\b(min(imum)? (charge|freight|bill\w*|fee|of)|bill(ed|able)|chargeable|plus|add(ed|itional)?|extra|increas\w+"
    r"|doubled?|half|reduc\w+|excl\w*|subject to|round\w* up|multipl(y|ied)|free|waived?|go(es)? up|rises?|on top"
    r"|obsolete|expired|superseded|outdated|wrong|should be|changed|no longer|do not use)\b"
)
_RESULT = (
    r"\b(totale?s?|objective|objetivo|optim\w+|minimi[sz]\w+|min(imum)? (\w+ )?costs?|z|answer|result\w*|solution"
    r"|savings?|baseline|outcome)\b"
)
ROUND_TRIP = r"\b(round ?trips?|both ways|return (trip|leg|journey)s?|(there|out) and back|hin und (zu)?ruck\w*)\b"
PER_STARTED = r"\b(per|each|every|je|pro) (started|commenced|angefangene\w*)\b|\bor part\b"
ROUNDED = r"\b(round\w* (up|to)|round up|aufgerundet|next (full|whole))\b"
# What is billed is not what is carried or driven.
_BILLING = (
    rf"{ROUND_TRIP}|{PER_STARTED}|\b(chargeable|billable|volumetric|frachtpflichtig\w*)\b"
    rf"|\b(weights?|loads?|distances?|kms?|kg|lbs?)\b.{{0,500}}{ROUNDED}"
    r"|\b(min|minimum|included|free) (\w+ )?(kms?|miles|distance|weight|kg|lbs?)\b"
)
_TAXES = r"\b(vat|gst|mwst|tva|iva|sales tax|tax(es)?)\b"


def percentages_in(text: str) -> list[str]:
    """The figures of its percentages, also where a label has the sign: `Fuel % 12`."""
    found = [number.replace(",", ".") for number in _PERCENTAGE.findall(text)]
    return found or (amounts_in(text) if "%" in text else [])


def amounts_in(text: str) -> list[str]:
    """Its numbers, but for years and those of a basis or a scale."""
    written = (parse(each) for each in _NUMBER.findall(without_basis(text)) if not re.fullmatch(r"20[1-9]\d|0+", each))
    return [each.point or each.comma for each in written if each]


@lru_cache(maxsize=1 << 12)
def may_change_prices(text: str, is_title: bool = False, has_number: bool = False) -> bool:
    """`has_number`: a cell beside the words holds one. A title's own unit and currency are read, and so no doubt."""
    if not is_title and changes_billing(text):
        return True
    if _adds_nothing(text):
        return False
    if percentages := percentages_in(text):
        is_whole = percentages == ["100"] and not says(f"{_TERMS}|{_SURE}", text)
        return not is_whole and (speaks_of_money(text) or not is_harmless(text))
    return _is_sure_to(text, is_title) or _hints_at_terms(text, is_title, has_number)


def _adds_nothing(text: str) -> bool:
    is_inclusive = says(r"\b(includ\w+|incl|inclusive|all in)\b", text) and not says(r"\b(not|excl\w*|but)\b", text)
    return (is_inclusive or (is_result(text) and not says(_SURE, text))) and not says(_MORE, text)


def _is_sure_to(text: str, is_title: bool) -> bool:
    measure = read_measure(text)
    has_amount = bool(_WITH_CURRENCY.search(text) or (measure.basis and not is_title and amounts_in(text)))
    is_said = says(f"{_SURE}|{ROUND_TRIP}|{PER_STARTED}", text) or (is_gain(text) and not is_title)
    return is_said or (has_amount and not (is_title and measure.scale != 1))


def _hints_at_terms(text: str, is_title: bool, has_number: bool) -> bool:
    # A tax that is reclaimed, and is on every price alike, is no cost.
    if says(_TAXES, text) and not amounts_in(text) and not is_surcharge(re.sub(_TAXES, "", text.lower())):
        return False
    if is_surcharge(text) and (has_number or speaks_of_prices(text) or says(rf"{_MORE}|\d \d", text)):
        return True
    if says(r"\b(valid|expir\w+)\b", text) and not says(r"\bfrom\b(?!.*\b(to|until)\b)", text):
        return max(map(int, re.findall(r"\b20\d\d\b", text)), default=9999) < datetime.date.today().year
    is_of_prices = speaks_of_prices(text) or says(r"\b(charged|billed|priced)\b", text)
    return is_of_prices and (says(_TERMS, text) or (has_number and not is_title))


def changes_billing(text: str) -> bool:
    """Whether it says that more is billed than is carried or driven: a round trip, rounding up, a least weight."""
    return says(_BILLING, text)


def is_result(text: str) -> bool:
    """Whether it speaks of a total or a solution, which follows from the inputs and is none of them."""
    return says(_RESULT, text)
