"""Settle the columns of a list of prices that their headings leave open."""

from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import LOT, count_distinct, number_in, role_by_contents
from sfctp_gui.files.mapping.doubts import DOUBTS
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import ENDS, Field, MappedTable
from sfctp_gui.files.mapping.role_names import PRICE_ROLES, SCOPE_ROLES, SKIP
from sfctp_gui.files.mapping.switches import doubted_rows
from sfctp_gui.files.mapping.vocabulary import is_status, is_surcharge, speaks_of_prices
from sfctp_gui.files.mapping.words import says, words


def settle_price_list(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """The list with the roles that its contents show, such as slabs and bases; the doubtful are asked about."""
    if table.is_own:
        return table
    roles = {
        each: role
        for each in table.fields
        if not each.is_chosen and (role := role_by_contents(book, each)) != each.role
    }
    table = _with_loads(book, _with_lots(book, table.with_roles(roles)), inquiry)
    prices = [each for each in table.fields_for("") if speaks_of_prices(each.label) and not is_surcharge(each.label)]
    if len(prices) == 1 and not table.roles & PRICE_ROLES and ("basis" in table.roles or prices[0].chosen_measure):
        table = table.with_roles({prices[0]: "rate"})
    if table.roles & {"truck-charge", "truck-size", "rate"} == {"truck-charge"}:
        # Supplies may be counted in trucks; otherwise the size is asked for.
        table = table.swapping({each: _per_truck(each) for each in table.fields_for("truck-charge")})
    return table


def _with_loads(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """Columns that may bound a slab, though their headings do not say so."""
    for each in table.open_fields("minimum-charge"):
        if words(each.label).startswith("min") and not speaks_of_prices(each.label):
            table = table.with_roles({each: _bare_minimum(book, table, each, inquiry)})
    for each in table.open_fields("quantity"):
        if not table.roles & {"from", "to", "slab"} and _varies_within_lanes(book, table, each):
            text = f'{each.place}: lanes have several rows, which differ in "{each.label}". What does it hold?'
            inquiry.ask_column(each, text, DOUBTS["slab-headers"].answers | {SKIP: "Nothing to use"})
            table = table.with_roles({each: "to"})
    return table


def _per_truck(field: Field) -> Field:
    return replace(field, role="rate", measure=read_measure("per truck"))


def _with_lots(book: Book, table: MappedTable) -> MappedTable:
    """Accounting systems give the 100 of "per 100 kg" in one column, and the kg in another."""
    if (lots := table.first(LOT)) is None:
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
    keys = table.fields_for(*ENDS, "offer", *SCOPE_ROLES - {"distance"})
    return bool(keys) and count_distinct(book, [*keys, field]) > count_distinct(book, keys)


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


def with_limits_of_lanes(book: Book, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """With one row for each lane, a bound limits its load, and a list that only switches lanes off closes them."""
    others = [each for each in table.fields if each.role not in (*ENDS, SKIP)]
    bounds = [each for each in table.open_fields("from", "to") if says(r"\b(bound|lb|ub)\b", each.label)]
    if len(others) == 1 and (others[0].role == "status" or (not others[0].role and is_status(others[0].label))):
        closed = set(doubted_rows(book, others[0])[0])
        limits = replace(others[0], role="max-load").giving(0 if at in closed else None for at in range(table.length))
        return table.swapping({others[0]: limits})
    if table.is_own or not bounds or count_distinct(book, table.fields_for(*ENDS)) < table.length:
        return table
    for field in bounds:
        # Programs write -1 for no bound.
        values = [None if number_in(value) == -1 else value for value in field.values(book)]
        role = "max-load" if field.role == "to" else "from" if any(map(number_in, values)) else SKIP
        if role == "from":
            text = (
                f'{field.place}: must a lane carry "{field.title}" even if it were better left unused? List such '
                "loads as overrules, or say how to go on."
            )
            inquiry.ask_column(field, text, {"min-load": "It holds only if the lane is used", SKIP: "Ignore it"})
        table = table.swapping({field: replace(field, role=role).giving(values)})
    return table
