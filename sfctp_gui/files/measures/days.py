"""Days on the way from lists of prices, and the days allowed from destinations' limits or required dates."""

import re
from dataclasses import replace
from functools import partial

from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import count_distinct, number_in
from sfctp_gui.files.mapping.dates import read_date
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import CARD, ENDS, PRICE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.order_words import (
    gives_day_of_dispatch,
    gives_days_allowed,
    gives_required_date,
    gives_transit_days,
)
from sfctp_gui.files.mapping.role_names import DATE_ROLES, IN_PERIOD, SCOPE_ROLES
from sfctp_gui.files.mapping.vocabulary import setting_name
from sfctp_gui.files.measures.required_dates import with_days_from_dates
from sfctp_gui.files.number_reader import is_dash
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.shortening import listed

_ALLOWED = "days-allowed"
_DAYS = re.compile(
    r"(?:d ?\+ ?|\d+ ?(?:-|–|to|bis) ?)?(\d{1,9})(?: ?(?:(?:working |business )?days?|d|(?:werk)?tage?))?"
)
_HOURS = re.compile(r"(?:\d+ ?[-/–] ?)?(\d{1,9}) ?(?:h|hrs?|hours?|std)\.?")


def days_in(value: Value) -> Value:
    """A cell's days: of a range, the most. What gives no number of days stays as it is, for validation to name."""
    if not isinstance(value, str):
        return value
    text = value.lower()
    if found := _HOURS.fullmatch(text):
        return -(-int(found[1]) // 24)
    if found := _DAYS.fullmatch(text):
        return int(found[1])
    number = {"same day": 0, "next day": 1, "overnight": 1}.get(text, number_in(value))
    return None if is_dash(value) else value if number is None else number


def with_deadlines(book: Book, table: MappedTable) -> MappedTable:
    """Mark the columns of days allowed and of dates, which would otherwise be taken for dimensions."""
    roles = {}
    for field in table.open_fields("") if not table.is_own else ():
        texts = field.distinct_texts(book)
        is_dated = 2 * sum(bool(read_date(each) or read_date(each, False)) for each in texts[:50]) >= len(texts[:50])
        if gives_days_allowed(field.label) and not is_dated:
            roles[field] = _ALLOWED
        elif is_dated and (gives_required_date(field.label) or gives_day_of_dispatch(field.label)):
            roles[field] = DATE_ROLES[gives_day_of_dispatch(field.label)]
    firsts = {role: field for field, role in reversed(roles.items()) if role not in table.roles}
    return table.with_roles({field: role for role, field in firsts.items()})


def settle_days(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    """Give the destinations their days allowed, and the prices their days on the way where those matter."""
    columns = (_transit_column(table) for table in mapping.tables_for(*PRICE_LISTS))
    are_stated = (
        any(columns) or any("days" in card.fields_in_use for card in into.cards) or any(row.days for row in into.lanes)
    )
    mapping.change(["destinations"], partial(_with_days_allowed, book, mapping, inquiry, into, are_stated))
    settings = (text for table in mapping.tables_for("settings") for text in table.fields[0].texts(book))
    are_needed = (
        into.limits_days
        or bool(mapping.horizon.names)
        or any(_ALLOWED in table.roles for table in mapping.tables)
        or "days_allowed" in map(setting_name, settings)
    )
    mapping.change(PRICE_LISTS, partial(_with_days, book, inquiry, are_needed))


def _with_days_allowed(
    book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables, are_stated: bool, table: MappedTable
) -> MappedTable:
    if table.is_own:
        return table
    if mapping.is_one_product:
        table = table.with_roles(dict.fromkeys(table.open_fields(_ALLOWED), ""))
    if (allowed := table.first(_ALLOWED)) and (dates := table.first("required-date")):
        inquiry.note(f'{dates.place}: "{allowed.label}" gives the days allowed, so "{dates.label}" is not needed.')
    elif dates := table.first("required-date"):
        is_wanted = mapping.is_by_product or dates.is_chosen or "dispatch" in inquiry.answers
        table = with_days_from_dates(book, inquiry, into, table) if are_stated and is_wanted else table
    if (allowed := table.first(_ALLOWED)) is None:
        return table.with_roles(dict.fromkeys(table.fields_for(*DATE_ROLES), ""))
    return _tightest(book, inquiry, table, allowed)


def _tightest(book: Book, inquiry: Inquiry, table: MappedTable, field: Field) -> MappedTable:
    names, days = (
        table.fields_for("name")[0].texts(book) if "name" in table.roles else [],
        list(map(days_in, field.values(book))),
    )
    given: dict[str, set[Value]] = {}
    for name, each in zip(names, days, strict=False):
        given.setdefault(name_key(name), set()).update([] if each is None else [each])
    if differing := list(dict.fromkeys(name for name in names if len(given[name_key(name)]) > 1)):
        inquiry.note(f"{field.place}: the lines of {listed(differing)} allow different days, so each has its fewest.")
    least = {key: min(own, key=_length, default=None) for key, own in given.items()}
    return table.swapping({field: field.giving(least[name_key(name)] for name in names)})


def _length(days: Value) -> float:
    """What is no number comes first, so that it is seen."""
    return days if isinstance(days, int | float) else -1


def _transit_column(table: MappedTable) -> Field | None:
    headed = (each for each in table.open_fields("") if gives_transit_days(each.label))
    return table.first("days") or next(headed, None)


def _with_days(book: Book, inquiry: Inquiry, are_needed: bool, table: MappedTable) -> MappedTable:
    """Where no destination limits them, days stay out of the lanes, and off a card that cannot plainly hold them."""
    if table.is_own or (field := _transit_column(table)) is None or (table.extent.sheet == "Lanes" and field.role):
        return table
    days = replace(field, role="days").giving(map(days_in, field.values(book)))
    keys = table.fields_for(*ENDS, "offer", IN_PERIOD, *SCOPE_ROLES)
    slabs = [*keys, *table.fields_for("from", "to", "slab", "quantity")]
    do_vary = count_distinct(book, [*keys, days]) > (count_distinct(book, keys) or 1)
    is_plain = table.role == CARD and not do_vary and not any(isinstance(each, str) for each in days.given)
    if not (are_needed or is_plain or field.is_chosen):
        return table.with_roles({field: ""})
    if do_vary and count_distinct(book, [*slabs, days]) > (count_distinct(book, slabs) or 1):
        # The same loads at another speed are another service.
        names = (f"{as_text(each)} day{'s' * (each != 1)}" if each is not None else "" for each in days.given)
        service = replace(field, role="offer", label="Service").giving(names)
        return table.with_fields([*table.swapping({field: days}).fields, service])
    return table.swapping({field: _longest(book, inquiry, keys, days) if do_vary else days})


def _longest(book: Book, inquiry: Inquiry, keys: list[Field], days: Field) -> Field:
    offers = list(zip(*(each.texts(book) for each in keys), strict=True)) or [()] * len(days.given)
    pairs = sorted(zip(offers, days.given, strict=True), key=lambda pair: (isinstance(pair[1], str), _length(pair[1])))
    longest = dict(pairs)
    if any(each not in (None, longest[offer]) for offer, each in pairs):
        inquiry.note(f"{days.place}: where an offer's days differ from slab to slab, the longest hold for all.")
    return days.giving(map(longest.__getitem__, offers))
