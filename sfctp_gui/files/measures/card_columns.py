"""Settle the columns of a card that their headings leave open."""

import math
import re
from dataclasses import replace
from itertools import pairwise

from sfctp_gui.files.mapping.cells import Book, Cells
from sfctp_gui.files.mapping.contents import count_distinct, is_numeric, number_in
from sfctp_gui.files.mapping.headings import matrix_role
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import (
    DIMENSIONS,
    SCOPE_ROLES,
    SKIP,
    SLAB_PRICE,
    SLAB_ROLE_OF_MATRIX,
    role_words,
)
from sfctp_gui.files.mapping.vocabulary import column_role, is_harmless, speaks_of_money
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.measures.price_columns import settle_price_list
from sfctp_gui.files.slab_reader import parse_heading, split_heading
from sfctp_gui.inputs.tables import name_key


def settle_card(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """The card with a role for each column that its contents explain, and a question for each that is in doubt."""
    if table.is_own:
        return table
    table = _with_bounds(book, _without_other_rows(book, table, inquiry), inquiry)
    table = _with_trucks(table, inquiry)
    table = settle_price_list(book, table, inquiry)
    _question_telling_column(book, table, inquiry)
    _question_lone_minimums(book, table, inquiry)
    for rate in table.open_fields("rate"):
        _question_rate_beside_slabs(book, table, rate, inquiry)
        _question_rising_rate(book, table, rate, inquiry)
    if not table.roles & {"from", "to", "slab"} and not any(split_heading(title)[1] for title in table.titles):
        # With no slabs it is a matrix, whose title may say what its prices are.
        said = SLAB_ROLE_OF_MATRIX.get(matrix_role((table.fields[0].label, *table.titles)))
        table = table.with_roles({each: said for each in table.fields_for(SLAB_PRICE) if each.heads and said})
    return table


def _question_telling_column(book: Book, table: MappedTable, inquiry: Inquiry) -> None:
    """Where rows are for the same lanes and loads, a column that tells them apart must say for which."""
    keys = table.fields_for("source", "offer", "country", "from", "to", "slab", *SCOPE_ROLES, *DIMENSIONS)
    if (count := count_distinct(book, keys) or 1) == table.length or "repeated" in inquiry.answers:
        return
    for field in table.open_fields(""):
        if not speaks_of_money(field.label) and count_distinct(book, [*keys, field]) > count:
            text = f'{field.place}: only "{field.title}" tells some rows of this card apart. What does it hold?'
            roles = ("zone", "postcode", "distance", "slab", "offer", "source", SKIP)
            inquiry.ask_column(field, text, {role: role_words(role) for role in roles})
            return


def _without_other_rows(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """Where places run across, rows of transit times or fuel may follow the slabs."""
    if not any(each.heads for each in table.fields) or not (loads := table.fields_for("slab", "quantity", "from")):
        return table
    kept = []
    for at, text in enumerate(loads[0].texts(book)):
        place = loads[0].place_of(at)
        if not text or is_numeric(text) or column_role(text) == "minimum-charge":
            kept.append(at)
        elif is_harmless(text) and not re.search(r"\d", text):
            inquiry.note(f'{place}: the row "{text}" is not used.')
        else:
            cause = f'{place}: "{text}" is not a slab, such as 100 or 0-100. Correct it, or leave its row out?'
            inquiry.ask(f"rows:{name_key(text)}", cause, Cells.at(place), {SKIP: "Leave it out"})
            inquiry.leave_out(f'{place}: the row "{text}" is not used.', table)
    return table.keeping(kept) if 0 < len(kept) < table.length else table


def _question_lone_minimums(book: Book, table: MappedTable, inquiry: Inquiry) -> None:
    """A least weight or distance that starts no series of bands is more often the least that is billed."""
    for start, end, limit in (("from", "to", "Lighter loads"), ("distance-from", "distance-to", "Shorter lanes")):
        for field in table.open_fields(start) if end not in table.roles else ():
            if not says(r"\bmin(imum)?\b", field.label):
                continue
            others = [each for each in table.fields_for("source", "offer", *SCOPE_ROLES) if each is not field]
            rows = set(zip(*(each.texts(book) for each in others), strict=True)) or {()}
            if len(rows) == table.length:
                text = (
                    f'{field.place}: is "{field.title}" a limit? If it is the least that is billed, '
                    "give its price as a minimum charge, and ignore it."
                )
                inquiry.ask_column(field, text, {start: f"{limit} are not taken", SKIP: "Ignore it"})


def _with_bounds(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """A single column of loads."""
    if table.roles & {"from", "to"} or not (loads := table.first("slab") or table.first("quantity")):
        return table
    numbers = [value for value in loads.values(book) if number_in(value) is not None]
    if any(map(parse_heading, loads.texts(book))) and not numbers:
        return table.with_roles({loads: "slab"})
    side = "from" if numbers and not number_in(numbers[0]) else ""
    text = f'{loads.place}: do the numbers under "{loads.title}" give where each slab starts or ends?'
    side = side or inquiry.ask("slab-headers", text, loads.cells) or "to"
    form = "from {}" if side == "from" else "up to {}"
    texts = zip(loads.values(book), loads.texts(book), strict=True)
    given = tuple(
        value if number_in(value) is None or parse_heading(text) else form.format(text) for value, text in texts
    )
    return table.swapping({loads: replace(loads, role="slab", given=given)})


def _with_trucks(table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """Beside a truck's size, a trip is a truck's."""
    if "truck-size" not in table.roles or "truck-charge" in table.roles:
        return table
    for field in table.open_fields("fixed-charge")[:1]:
        if says(r"\btrip\b", field.label):
            table = table.with_roles({field: "truck-charge"})
        elif not says(r"\b(shipment|consignment)\b", field.label):
            options = {"truck-charge": "For each truck", "fixed-charge": "Once, however many trucks there are"}
            inquiry.ask_column(field, f'{field.place}: what is "{field.title}" paid for?', options)
    return table


def _question_rate_beside_slabs(book: Book, table: MappedTable, rate: Field, inquiry: Inquiry) -> None:
    """A card adds its row's rate to each slab's price, but some carriers print what the slabs were worked out from."""
    slabs = [each for each in table.fields_for(SLAB_PRICE, "slab-rate", "slab-charge") if not each.heads]
    if not slabs or not table.length or read_measure(rate.label).distance:
        return
    first, heading = number_in(rate.values(book)[0]), split_heading(slabs[-1].slab)[1]
    price, upper = number_in(slabs[-1].values(book)[0]), number_in(heading.upper if heading else slabs[-1].slab or None)
    is_worked_in = first and upper and price and abs(first * upper - price) <= 0.01 * price
    is_beyond = says(r"\b(above|over|beyond|additional|extra|further|excess)\b", rate.label)
    if is_worked_in or is_beyond or any(each.role == "slab-rate" for each in slabs):
        options = {"rate": "Yes, add it for every unit", SKIP: "No, ignore it"}
        inquiry.ask_column(rate, f'{rate.place}: is "{rate.title}" paid on top of the prices under the slabs?', options)


def _question_rising_rate(book: Book, table: MappedTable, rate: Field, inquiry: Inquiry) -> None:
    """Parcel carriers call a parcel's price its rate. That rises with the weight, where a rate per unit falls."""
    bounds = table.first("from") or table.first("to") or table.first("slab")
    if not bounds or "fixed-charge" in table.roles or read_measure(rate.label).basis:
        return
    scopes = [each.texts(book) for each in table.fields_for("source", "offer", *SCOPE_ROLES)]
    rows = zip(bounds.texts(book), rate.values(book), *scopes, strict=True)
    tariffs: dict[tuple[str, ...], list[float]] = {}
    for _, value, *scope in sorted(rows, key=lambda row: _load_in(row[0])):
        if number := number_in(value):
            tariffs.setdefault(tuple(scope), []).append(number)
    steps = [(after > before) - (after < before) for prices in tariffs.values() for before, after in pairwise(prices)]
    if sum(steps) > 0:
        options = {"fixed-charge": "The charge per shipment", "rate": "The rate per unit"}
        inquiry.ask_column(rate, f'{rate.place}: "{rate.title}" rises with the load. What does it hold?', options)


def _load_in(bound: str) -> float:
    """Good enough to put slabs in order: one with no limit comes last."""
    heading = parse_heading(bound)
    load = number_in(heading.upper if heading else bound)
    return math.inf if load is None else load
