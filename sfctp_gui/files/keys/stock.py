"""Take what is said of stock out of the lists that it stands in, as tables of its own."""

from dataclasses import replace
from typing import NamedTuple

from sfctp_gui.files.keys.cell_values import has_amounts
from sfctp_gui.files.keys.known import are_shared
from sfctp_gui.files.keys.period_columns import date_column, gathered
from sfctp_gui.files.keys.stock_columns import stock_columns
from sfctp_gui.files.mapping.box_types import heads_boxes
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import is_numeric
from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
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
from sfctp_gui.files.mapping.stock_words import is_under_way, stock_role
from sfctp_gui.files.mapping.vocabulary import (
    column_role,
    dimension_named,
    is_harmless,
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
    """Make tables of the stock and of loads on the way. With one period, a stock is a supply unless chosen.

    A plain list of supplies by product waits until it `is_late`, when its count has been told from its weight.
    """
    sites = _Sites({*into.places(SOURCES)}, {*into.positions(DESTINATIONS)}, mapping.names(book, *LANE_TABLES))
    for at, table in enumerate(mapping.tables):
        if not (table.is_own or is_late) and _lists_arrivals(mapping, inquiry, table):
            mapping.tables[at] = _as_arrivals(book, inquiry, table, sites.all | mapping.names(book, *SITE_LISTS))
    lists = mapping.tables_for(*SITE_LISTS, STOCK_ROLE, "", "places", "products")
    lists = [each for each in lists if not (each.is_own or each.is_matrix) and _is_plain(each) == is_late]
    found = {table: roles for table in lists if (roles := stock_columns(book, mapping, inquiry, table))}
    _add_listed_sites(book, mapping, sites, found)
    if mapping.tables_for(CARD) or into.cards:
        # A card may be for any source.
        sites.on_lanes.update(mapping.names(book, "sources"))
    tables = []
    for table in mapping.tables:
        tables += _split(book, inquiry, table, found[table], sites) if table in found else [table]
    mapping.tables = tables


def _lists_arrivals(mapping: Mapping, inquiry: Inquiry, table: MappedTable) -> bool:
    if table.role == ON_THE_WAY_ROLE:
        return True
    is_chosen = chosen_role(inquiry.answers, table.number, table.extent.sheet)
    is_open = table.role in ("", "baseline", "rate-card", *SITE_LISTS) and not is_chosen
    return bool(mapping.horizon.names) and is_open and any(map(is_under_way, table.titles))


def _add_listed_sites(book: Book, mapping: Mapping, sites: _Sites, stock: dict[MappedTable, dict[Field, str]]) -> None:
    """A list whose every supply has proved to be `stock` is no list of sources."""
    for table in mapping.tables_for(*SITE_LISTS):
        if table.role != "sources" or any(each not in stock.get(table, ()) for each in table.fields_for("supply")):
            (sites.needing if table.role == "destinations" else sites.shipping).update(table.keys(book, "name"))


def _is_plain(table: MappedTable) -> bool:
    is_said = any(each.role in STOCK_ROLES or stock_role(each.label) for each in table.fields)
    return table.role == "sources" and PRODUCT in table.roles and not (is_said or any(map(stock_role, table.titles)))


def _site_column(book: Book, table: MappedTable, known: set[str]) -> Field | None:
    fields = [each for each in table.fields_for("name", *ENDS, "") if not names_products(each)]
    fields = [
        each for each in fields if each.role or each is table.fields[0] or not any(map(is_numeric, each.keys(book)))
    ]
    chosen = next((each for each in fields if each.is_chosen and each.role), None)
    return chosen or next((each for each in fields if each.role == "name" or are_shared(each.keys(book), known)), None)


def names_products(field: Field) -> bool:
    """Whether a column has that role, or is headed as products or as types of box."""
    return field.role == PRODUCT or dimension_named(field.label) == PRODUCT or heads_boxes(field.label)


def _split(
    book: Book, inquiry: Inquiry, table: MappedTable, roles: dict[Field, str], sites: _Sites
) -> list[MappedTable]:
    """What is left of the list, and its stock."""
    site, rest = _site_column(book, table, sites.all), [each for each in table.fields if each not in roles]
    keys = [each for each in rest if each is not site and _is_key(book, each)]
    left = table.with_fields(rest)
    gives_amounts = bool(left.first("supply", "demand"))
    fields = _stock_fields(keys, site, roles)
    stock = replace(table, role=STOCK_ROLE, fields=fields, repeats="same" if gives_amounts else "sum")
    says_more = any(each is not site and each not in keys and each.role != SKIP for each in rest)
    if table.role not in SITE_LISTS or site is None:
        return [_without_sites_role(left), stock] if says_more else [stock]
    if gives_amounts or table.role != "sources":
        return [left, stock]
    opening = next((each for each in roles if roles[each] == OPENING), None)
    if opening and table.first("cost-per-unit") and any(map(names_products, rest)):
        inquiry.leave_out(f"{table.extent.sheet}: the cost of the opening stock is not counted.", table)
    return [*_sources_among(book, left, site, opening, sites, says_more), stock]


def _stock_fields(keys: list[Field], site: Field | None, roles: dict[Field, str]) -> tuple[Field, ...]:
    others = (replace(each, role="") if each.role == "name" else each for each in keys)
    names = [replace(site, role=roles.get(site, "name"))] if site else []
    return (*others, *names, *(replace(each, role=role) for each, role in roles.items() if each is not site))


def _without_sites_role(table: MappedTable) -> MappedTable:
    """What is left of a table of stock, or of a list that names no sites, is unknown."""
    if table.role not in ("", *SITE_LISTS, STOCK_ROLE):
        return table
    return replace(table.with_roles(dict.fromkeys(table.fields, "")), role="")


def _sources_among(
    book: Book, left: MappedTable, site: Field, opening: Field | None, sites: _Sites, says_more: bool
) -> list[MappedTable]:
    """Of a list that only its words for stock made one of sources: the sites that lanes name and no other list has,
    which get no supply beyond their stock, and the listed sources if it `says_more` of them.
    """
    names = list(map(name_key, site.texts(book)))
    nothing = [replace(opening, role="supply", key="").giving([0] * len(names))] if opening else []
    # A warehouse and a market may have one town's name.
    is_of_starts = column_role(site.label) == "source" and not sites.needing.issuperset(names)
    unlisted = sites.on_lanes - sites.shipping - (set() if is_of_starts else sites.needing)
    new = left.with_fields([*left.fields, *nothing]).keeping([at for at, key in enumerate(names) if key in unlisted])
    others = left.keeping([at for at, key in enumerate(names) if says_more and key in sites.shipping])
    if opening:
        sites.shipping.update(new.keys(book, "name"))
    return [each for each in (new, others) if each.length]


def _is_key(book: Book, field: Field) -> bool:
    is_worded = not field.role and not has_amounts(book, field)
    return is_worded or field.role in (IN_PERIOD, "basis", *DIMENSIONS) or names_products(field)


def _as_arrivals(book: Book, inquiry: Inquiry, table: MappedTable, sites: set[str]) -> MappedTable:
    site = table.first("destination") or _site_column(book, table, sites)
    figures = (each for each in table.open_fields("") if has_amounts(book, each) and not is_harmless(each.label))
    amount = table.first("quantity", "demand", "supply") or next(figures, None)
    if not (site and amount) or (table.role != ON_THE_WAY_ROLE and table.rates):
        return table
    roles = dict.fromkeys(table.fields_for("name", *ENDS), SKIP) | {site: "name", amount: "quantity"}
    table = replace(table.with_roles(roles), role=ON_THE_WAY_ROLE)
    if IN_PERIOD not in table.roles and (dates := date_column(book, table)):
        table = gathered(book, inquiry, table, dates, DAY)
        table = table.with_roles({table.fields[-1]: IN_PERIOD})
    return table
