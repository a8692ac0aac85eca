"""Settle the columns of a list of prices that their headings leave open."""

import re
from dataclasses import replace

from sfctp_gui.files.detect.frames import number_in
from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.inquiry import Inquiry, column_key
from sfctp_gui.files.mapping.measures import is_basis, read_measure
from sfctp_gui.files.mapping.model import Book, Field, MappedTable
from sfctp_gui.files.mapping.role_names import PRICE_ROLES, SCOPE_ROLES, SKIP
from sfctp_gui.files.mapping.vocabulary import is_remarks, is_surcharge, speaks_of_prices, words
from sfctp_gui.files.number_reader import CURRENCY
from sfctp_gui.files.slab_reader import parse_heading

_LOT = "lot"
_BOUNDS = {"from": "Where each slab starts", "to": "Where each slab ends"}


def settle_price_list(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    if table.is_own:
        return table
    open_fields = [each for each in table.fields if column_key(each.label) not in inquiry.answers]
    table = table.with_roles(
        {each: role for each in open_fields if (role := role_by_contents(book, each)) != each.role}
    )
    table = _with_lots(book, table)
    for each in [each for each in table.fields if column_key(each.label) not in inquiry.answers]:
        if each.role == "minimum-charge" and words(each.label).startswith("min") and not speaks_of_prices(each.label):
            table = table.with_roles({each: _bare_minimum(book, table, each, inquiry)})
        elif (
            each.role == "quantity"
            and not table.roles & {"from", "to", "slab"}
            and _varies_within_lanes(book, table, each)
        ):
            text = f'{each.place}: lanes have several rows, which differ in "{each.label}". What does it hold?'
            inquiry.ask_column(each, text, _BOUNDS | {SKIP: "Nothing to use"})
            table = table.with_roles({each: "to"})
    prices = [each for each in table.fields_for("") if speaks_of_prices(each.label) and not is_surcharge(each.label)]
    if "basis" in table.roles and len(prices) == 1 and not table.roles & PRICE_ROLES:
        table = table.with_roles({prices[0]: "rate"})
    if "truck-charge" in table.roles and "truck-size" not in table.roles and "rate" not in table.roles:
        # Supplies may be counted in trucks; otherwise the size is asked for.
        table = table.with_fields([_per_truck(each) if each.role == "truck-charge" else each for each in table.fields])
    return table


def _per_truck(field: Field) -> Field:
    return replace(field, role="rate", measure=read_measure("per truck"))


def role_by_contents(book: Book, field: Field) -> str:
    if field.role not in ("", "basis", "currency", "quantity", "slab"):
        return field.role
    values = set(field.values(book)) - {None}
    texts = {value for value in values if isinstance(value, str)}
    if field.role in ("quantity", "slab"):
        return "slab" if any(map(parse_heading, texts)) else field.role
    if field.role == "basis" and values and all(map(number_in, values)):
        return _LOT
    if not texts or len(texts) > 100 or len(texts) < len(values):
        return ""
    if all(re.fullmatch(CURRENCY, text, re.IGNORECASE) for text in texts) or field.role == "currency":
        return "currency"
    bases, says_per = list(map(is_basis, texts)), any(re.search(r"(?i)\bper\b|/", text) for text in texts)
    return (
        "basis"
        if (any(bases) and field.role == "basis") or (all(bases) and says_per and not is_remarks(field.label))
        else ""
    )


def _with_lots(book: Book, table: MappedTable) -> MappedTable:
    """Accounting systems give the 100 of "per 100 kg" in one column, and the kg in another."""
    if (lots := table.first(_LOT)) is None:
        return table
    units = table.first("basis")
    names = units.texts(book) if units else [""] * table.length
    given = tuple(
        f"per {lot} {name or 'units'}" if lot else name or None
        for lot, name in zip(lots.texts(book), names, strict=True)
    )
    fields = [
        replace(each, role="basis", given=given) if each is lots else each for each in table.fields if each is not units
    ]
    return table.with_fields(fields)


def _varies_within_lanes(book: Book, table: MappedTable, field: Field) -> bool:
    keys = list(
        zip(
            *(
                each.values(book)
                for each in table.fields_for("source", "destination", "offer", *SCOPE_ROLES - {"distance"})
            ),
            strict=True,
        )
    )
    return bool(keys) and len(set(zip(keys, map(as_text, field.values(book)), strict=True))) > len(set(keys))


def _bare_minimum(book: Book, table: MappedTable, field: Field, inquiry: Inquiry) -> str:
    """`Min` heads a minimum charge on most cards, and the start of a slab on some."""
    measure, upper = read_measure(field.label), table.first("to")
    has_slabs = table.roles & {"from", "slab", "slab-rate", "slab-charge", "slab-price"}
    if measure.unit and has_slabs:
        options = {"min-load": "The least load that may be shipped", SKIP: "Nothing to use"}
        inquiry.ask_column(field, f'{field.place}: what does "{field.label}" hold?', options)
    if measure.unit:
        return "min-load" if has_slabs else "from"
    if measure.currency or has_slabs:
        return field.role
    varies, is_pair = _varies_within_lanes(book, table, field), upper and words(upper.label).startswith("max")
    if upper and is_pair and varies:
        pairs = set(zip(field.values(book), upper.values(book), strict=True))
        if all((number_in(start) or 0) <= (number_in(end) or float("inf")) for start, end in pairs):
            return "from"
    if varies or is_pair:
        options = {"from": "The least load at this price", "minimum-charge": "A minimum charge", SKIP: "Nothing to use"}
        inquiry.ask_column(field, f'{field.place}: is "{field.label}" a load or an amount of money?', options)
        return "from"
    return field.role
