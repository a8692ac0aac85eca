"""Take what is said of stock out of the lists that it stands in, as tables of its own."""

from dataclasses import replace
from typing import NamedTuple

from sfctp_gui.files.keys.known import are_shared
from sfctp_gui.files.keys.period_columns import date_column, gathered
from sfctp_gui.files.mapping.box_types import heads_boxes
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import count_distinct, is_amount, is_numeric
from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import CARD, ENDS, LANE_TABLES, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.period_names import DAY
from sfctp_gui.files.mapping.role_names import (
    DIMENSIONS,
    IN_PERIOD,
    ON_THE_WAY_ROLE,
    OPENING,
    PRODUCT,
    SKIP,
    STOCK_ROLE,
    STOCK_ROLES,
)
from sfctp_gui.files.mapping.stock_words import comes_each_period, is_under_way, names_stock, stock_role
from sfctp_gui.files.mapping.vocabulary import (
    column_role,
    dimension_named,
    is_harmless,
    speaks_of_capacity,
)
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key


class _Sites(NamedTuple):
    """The keys of the sites that are listed apart from their stock, by their kind, and of the lanes' ends."""

    shipping: set[str]
    needing: set[str]
    on_lanes: set[str]

    @property
    def all(self) -> set[str]:
        return self.shipping | self.needing | self.on_lanes


def split_off_stock(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables, is_late: bool) -> None:
    """With one period, a stock is a supply, so only the planner's own roles count.

    A plain list of supplies by product waits until it `is_late`, when its count has been told from its weight.
    """
    is_timed = bool(mapping.horizon.names)
    sites = _Sites({*into.places(SOURCES)}, {*into.positions(DESTINATIONS)}, mapping.names(book, *LANE_TABLES))
    for at, table in enumerate(mapping.tables):
        is_open = table.role in ("", "baseline", "rate-card", *SITE_LISTS) and not _is_chosen(inquiry, table)
        is_said = table.role == ON_THE_WAY_ROLE or (is_timed and is_open and any(map(is_under_way, table.titles)))
        if is_said and not (table.is_own or is_late):
            mapping.tables[at] = _as_arrivals(book, inquiry, table, sites.all | mapping.names(book, *SITE_LISTS))
    lists = mapping.tables_for(*SITE_LISTS, STOCK_ROLE, "", "places", "products")
    lists = [each for each in lists if not (each.is_own or each.is_matrix) and _is_plain(each) == is_late]
    found = {table: roles for table in lists if (roles := _roles(book, mapping, inquiry, table, is_timed))}
    for table in mapping.tables_for(*SITE_LISTS):
        if table.role != "sources" or any(each not in found.get(table, ()) for each in table.fields_for("supply")):
            (sites.needing if table.role == "destinations" else sites.shipping).update(table.keys(book, "name"))
    if mapping.tables_for(CARD) or into.cards:
        # A card may be for any source.
        sites.on_lanes.update(mapping.names(book, "sources"))
    tables = []
    for table in mapping.tables:
        tables += _split(book, inquiry, table, found[table], sites) if table in found else [table]
    mapping.tables = tables


def _is_plain(table: MappedTable) -> bool:
    is_said = any(each.role in STOCK_ROLES or stock_role(each.label) for each in table.fields)
    return table.role == "sources" and PRODUCT in table.roles and not (is_said or any(map(stock_role, table.titles)))


def _is_chosen(inquiry: Inquiry, table: MappedTable) -> bool:
    return bool(chosen_role(inquiry.answers, table.number, table.extent.sheet))


def _roles(book: Book, mapping: Mapping, inquiry: Inquiry, table: MappedTable, is_timed: bool) -> dict[Field, str]:
    roles = {each: each.role for each in table.fields_for(*STOCK_ROLES) if each.is_chosen or is_timed}
    if not is_timed and table.role != STOCK_ROLE:
        return roles
    figures = [
        each
        for each in table.fields
        if not each.is_chosen
        and each.role not in ("name", IN_PERIOD, SKIP, *DIMENSIONS)
        and any(map(is_numeric, each.keys(book)))
    ]
    roles |= {each: role for each in figures if (role := stock_role(each.label))}
    bare = [each for each in figures if each not in roles and each.role in ("", "supply", "quantity", "value")]
    if (
        not roles
        and len(own := [each for each in bare if not is_harmless(each.label)]) == 1
        and not speaks_of_capacity(own[0].label)
    ):
        # The title says what its only figures are.
        roles = dict(zip(own, filter(None, map(stock_role, table.titles)), strict=False))
    if OPENING not in roles.values():
        named = [
            each for each in bare if each not in roles and names_stock(each.label) and not _varies(book, table, each)
        ]
        roles |= dict.fromkeys(named[:1], OPENING)
    supplies = [each for each in table.fields_for("supply") if each not in roles]
    if is_timed and table.role == "sources" and IN_PERIOD not in table.roles and len(supplies) == 1 and table.length:
        roles |= (
            {supplies[0]: OPENING} if _is_once(mapping, inquiry, table, supplies[0], OPENING in roles.values()) else {}
        )
    return roles


def _varies(book: Book, table: MappedTable, field: Field) -> bool:
    """From period to period, as a supply does."""
    keys = [
        each
        for each in table.fields_for("name", "", *DIMENSIONS)
        if each.role or not any(map(is_amount, each.keys(book)))
    ]
    return IN_PERIOD in table.roles and count_distinct(book, [*keys, field]) > count_distinct(book, keys)


def _is_once(mapping: Mapping, inquiry: Inquiry, table: MappedTable, field: Field, has_stock: bool) -> bool:
    """Whether a supply that names no period is there once for them all."""
    key = f"each-period:{name_key(field.alias)}"
    if key not in inquiry.answers:
        texts = [field.chosen_measure, field.label, *table.titles]
        said = next((text for text in texts if comes_each_period(text) or names_stock(text)), "")
        if said or has_stock or not mapping.horizon.names[1:]:
            is_once = bool(said) and not has_stock and not comes_each_period(said)
            if not is_once and not read_measure(said).period:
                inquiry.note(f'{field.place}: "{field.title}" holds for each period.')
            return is_once
    text = f'{field.place}: "{field.title}" names no period. Is there so much in each period?'
    options = {"yes": "Yes, in each period", "no": "No, it is one stock for them all"}
    return inquiry.ask(key, text, field.cells, options, subject=field.alias) == "no"


def _site_column(book: Book, table: MappedTable, known: set[str]) -> Field | None:
    fields = [each for each in table.fields_for("name", *ENDS, "") if not names_products(each)]
    fields = [
        each for each in fields if each.role or each is table.fields[0] or not any(map(is_numeric, each.keys(book)))
    ]
    chosen = next((each for each in fields if each.is_chosen and each.role), None)
    return chosen or next((each for each in fields if each.role == "name" or are_shared(each.keys(book), known)), None)


def names_products(field: Field) -> bool:
    return field.role == PRODUCT or dimension_named(field.label) == PRODUCT or heads_boxes(field.label)


def _split(
    book: Book, inquiry: Inquiry, table: MappedTable, roles: dict[Field, str], sites: _Sites
) -> list[MappedTable]:
    """What is left of the list, and its stock."""
    site, rest = _site_column(book, table, sites.all), [each for each in table.fields if each not in roles]
    keys = [each for each in rest if each is not site and _is_key(book, each)]
    fields = [replace(each, role="") if each.role == "name" else each for each in keys]
    fields += [replace(each, role=role) for each, role in (({site: "name"} if site else {}) | roles).items()]
    has_amounts = any(each.role in ("supply", "demand") for each in rest)
    stock = replace(table, role=STOCK_ROLE, fields=tuple(fields), repeats="same" if has_amounts else "sum")
    says_more = any(each is not site and each not in keys and each.role != SKIP for each in rest)
    if table.role not in SITE_LISTS or site is None:
        role = "" if table.role in (*SITE_LISTS, STOCK_ROLE) else table.role
        left = replace(table, role=role, fields=tuple(each if role else replace(each, role="") for each in rest))
        return [left, stock] if says_more else [stock]
    if has_amounts or table.role != "sources":
        return [table.with_fields(rest), stock]
    # Only its words for stock made it a list of sources. One that has nothing but its stock gets no more.
    opening, names = (
        next((each for each in roles if roles[each] == OPENING), None),
        list(map(name_key, site.texts(book))),
    )
    if opening and table.first("cost-per-unit") and any(map(names_products, rest)):
        inquiry.leave_out(f"{table.extent.sheet}: the cost of the opening stock is not counted.", table)
    nothing = [replace(opening, role="supply", key="").giving([0] * table.length)] if opening else []
    # A warehouse and a market may have one town's name.
    is_of_starts = column_role(site.label) == "source" and not sites.needing.issuperset(names)
    unlisted = sites.on_lanes - sites.shipping - (set() if is_of_starts else sites.needing)
    new = table.with_fields([*rest, *nothing]).keeping([at for at, key in enumerate(names) if key in unlisted])
    others = table.with_fields(rest).keeping(
        [at for at, key in enumerate(names) if says_more and key in sites.shipping]
    )
    sites.shipping.update(new.keys(book, "name") if opening else ())
    return [*(each for each in (new, others) if each.length), stock]


def _is_key(book: Book, field: Field) -> bool:
    is_worded = not field.role and not any(map(is_amount, field.keys(book)))
    return is_worded or field.role in (IN_PERIOD, "basis", *DIMENSIONS) or names_products(field)


def _as_arrivals(book: Book, inquiry: Inquiry, table: MappedTable, sites: set[str]) -> MappedTable:
    site = table.first("destination") or _site_column(book, table, sites)
    amount = table.first("quantity", "demand", "supply") or next(
        (
            each
            for each in table.open_fields("")
            if any(map(is_amount, each.keys(book))) and not is_harmless(each.label)
        ),
        None,
    )
    if not (site and amount) or (table.role != ON_THE_WAY_ROLE and table.rates):
        return table
    roles = dict.fromkeys(table.fields_for("name", *ENDS), SKIP) | {site: "name", amount: "quantity"}
    table = replace(table.with_roles(roles), role=ON_THE_WAY_ROLE)
    if IN_PERIOD not in table.roles and (dates := date_column(book, table)):
        table = gathered(book, inquiry, table, dates, DAY)
        table = table.with_roles({table.fields[-1]: IN_PERIOD})
    return table
