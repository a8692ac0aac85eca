"""Settle a site that stands in several rows or has several amounts: lines of orders, returns and two addresses."""

from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book, around
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.doubts import ALL_ROWS, AS_PERIODS, AS_PRODUCTS, EACH, EACH_PERIOD
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import LANE_TABLES, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.report import quoted_list
from sfctp_gui.files.mapping.role_names import DIMENSIONS, IN_PERIOD, ORDER, PLACE_ROLES, PRODUCT, SKIP, TOWN_ROLES
from sfctp_gui.files.tidy.records import stacked
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import count_text
from sfctp_gui.text.shortening import listed


def settle_sites(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables, table: MappedTable) -> MappedTable:
    """With one column of amounts. A site's several rows are added up, or become a site for each of its places."""
    table = _with_one_amount(book, table, inquiry)
    if not (names := table.first("name")) or table.repeats or table.is_own or SITE_ROLES[table.role] not in table.roles:
        return table
    if _repeated(book, names) and (into.cards or not into.destinations) and table.role == "destinations":
        table = _one_for_each_place(book, mapping, table, inquiry)
    if (at := _repeated(book, names := table.fields_for("name")[0])) is None:
        return table
    if periods := table.first(IN_PERIOD):
        at = _repeated(book, names, periods)
    if at is not None and not table.roles & {ORDER, *DIMENSIONS}:
        text = (
            f'{names.place_of(at)}: "{names.texts(book)[at]}" is listed twice. Rename one, '
            "or should the rows of one site be added up?"
        )
        inquiry.ask("repeated-sites", text, names.cells)
    table = _without_returns(book, table, inquiry)
    if not (periods or (mapping.is_by_product and PRODUCT in table.roles)):
        inquiry.note(f"{table}: {table.length:,} rows were added up for {len(names.keys(book)):,} {table.role}.")
    return replace(table, repeats="sum")


def _repeated(book: Book, names: Field, *others: Field) -> int | None:
    """The first entry whose name, with the same in the other columns, has been seen before."""
    first: dict[tuple[str, ...], int] = {}
    rows = enumerate(zip(*(each.texts(book) for each in (names, *others)), strict=True))
    return next((at for at, (text, *rest) in rows if text and first.setdefault((name_key(text), *rest), at) < at), None)


def _one_for_each_place(book: Book, mapping: Mapping, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """One customer's orders for two zones are two deliveries, unless the prices go by its name."""
    field, priced = table.fields_for("name")[0], mapping.names(book, *LANE_TABLES)
    is_exact = table.roles & PLACE_ROLES - {"country", "zone"}
    roles = PLACE_ROLES - {"country"} if is_exact else ("zone", *TOWN_ROLES)
    columns = [each.texts(book) for each in table.fields_for(*roles)]
    if not columns:
        return table
    rows = [(name, " ".join(filter(None, cells))) for name, *cells in zip(field.texts(book), *columns, strict=True)]
    places: dict[str, dict[str, str]] = {}
    for name, place in dict.fromkeys(rows):
        if place and name and name_key(name) not in priced:
            places.setdefault(name_key(name), {}).setdefault(name_key(place).replace(" ", ""), f"{name} ({place})")
    split = {key: own for key, own in places.items() if len(own) > 1}
    if not split:
        return table
    inquiry.note(
        f"{table}: one name has several places, so these are sites of their own: "
        f"{listed([name for own in split.values() for name in own.values()])}."
    )
    # A row with no place keeps the bare name, and so is reported as lacking one.
    names = (split.get(name_key(name), {}).get(name_key(place).replace(" ", ""), name) for name, place in rows)
    return table.swapping({field: field.giving(names)})


def _without_returns(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    field = table.fields_for(SITE_ROLES[table.role])[0]
    numbers = [number_in(value) or 0 for value in field.values(book)]
    negative = [at for at, number in enumerate(numbers) if number < 0]
    if not negative or max(numbers) <= 0:
        return table
    count = count_text(len(negative), "negative line")
    text = (
        f"{field.place_of(negative[0])}: there {'are' if negative[1:] else 'is'} {count} here. "
        "A return goes the other way, and lightens no load. What should be done?"
    )
    if inquiry.ask("negative-lines", text, around(map(field.place_of, negative))) == "net":
        return table
    inquiry.leave_out(
        f"{table.extent.sheet}: {count}, from {field.place_of(negative[0])} on, "
        f"{'are' if negative[1:] else 'is'} not planned.",
        table,
    )
    return table.without(set(negative))


def _with_one_amount(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """Several columns of supplies or demands are products or periods across."""
    role = SITE_ROLES[table.role]
    amounts = table.fields_for(role)
    if len(chosen := [each for each in amounts if each.is_chosen]) == 1 < len(amounts):
        return table.with_roles({each: SKIP for each in amounts if each not in chosen})
    if len(amounts) < 2:
        return table
    key, labels = f"amount:{role}", {name_key(each.title): each for each in amounts}
    names = quoted_list([each.title for each in amounts])
    text = f"{table}: {names} could each be the {role}, as for several products or periods. Which should be planned?"
    inquiry.respell(key, labels)
    options = {label: each.title for label, each in labels.items()} | {ALL_ROWS: "All of them, added up"}
    options |= AS_PRODUCTS if role == "demand" and inquiry.answers.get(key) != EACH else {}
    options |= EACH_PERIOD if IN_PERIOD not in table.roles and inquiry.answers.get(key) != AS_PERIODS else {}
    if (answer := inquiry.ask(key, text, table.extent, options)) == ALL_ROWS:
        inquiry.leave_out(
            f"{table.extent.sheet}: {names} are added up, and planned as one product in one period.", table
        )
        return stacked(book, table, amounts)
    others = [each for each in amounts if each is not labels.get(answer, amounts[0])]
    planned, unplanned = labels.get(answer, amounts[0]).title, quoted_list([each.title for each in others])
    inquiry.leave_out(f'{table.extent.sheet}: only "{planned}" is planned, and not {unplanned}.', table)
    return table.with_roles(dict.fromkeys(others, SKIP))
