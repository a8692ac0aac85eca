"""Ask which to plan, of several tables that give the same thing for different products or periods."""

from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.doubts import ALL_ROWS, AS_PERIODS, AS_PRODUCTS, EACH, EACH_PERIOD
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import ENDS, PRICE_MATRICES, SITE_ROLES, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import IN_PERIOD, PRODUCT, SKIP
from sfctp_gui.files.mapping.vocabulary import slab_number
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed


def choose_among_rivals(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Of lists of the same sites or matrices of the same lanes, skip all but the one that the planner chooses."""
    for role in SITE_ROLES:
        # A source's supplies by product go with its limit for them all.
        kinds = _by_product(book, mapping, role) if role == "sources" or mapping.by_product(role)[1:] else None
        for tables in kinds or [mapping.tables_for(role)]:
            _choose(mapping, inquiry, rival_lists(book, tables), f"list the same {role}")
    # Beside a table of slabs, several matrices of charges are for its slabs.
    for role in ("unit-costs",) if mapping.tables_for("slabs") else PRICE_MATRICES:
        for tables in _by_product(book, mapping, role):
            _choose(mapping, inquiry, rival_matrices(book, tables), "price the same lanes")


def _by_product(book: Book, mapping: Mapping, role: str) -> list[list[MappedTable]]:
    """Those that are for no product, and those that have one in common."""
    products = {table: table.keys(book, PRODUCT) for table in mapping.by_product(role)}
    alike = [one for one in products if any(products[one] & products[other] for other in products if other is not one)]
    return [[each for each in mapping.tables_for(role) if each not in products], alike]


def rival_lists(book: Book, tables: list[MappedTable]) -> list[MappedTable]:
    """Those that give amounts for mostly the same sites as another does, and not for other periods."""
    lists = {
        table: set(map(name_key, names.texts(book)))
        for table in tables
        if table.repeats != "same" and SITE_ROLES[table.role] in table.roles and (names := table.first("name"))
    }
    return [
        table
        for table, names in lists.items()
        if any(_may_clash(book, table, other) and 2 * len(names & lists[other]) > len(names) for other in lists)
    ]


def _may_clash(book: Book, table: MappedTable, other: MappedTable) -> bool:
    """Tables for different periods go together."""
    own, others = (each.keys(book, IN_PERIOD) for each in (table, other))
    return other is not table and not (own and others and own.isdisjoint(others))


def rival_matrices(book: Book, tables: list[MappedTable]) -> list[MappedTable]:
    """Those that price just the same lanes as another does. There are none where they are for different slabs."""
    if any(slab_number(title) or split_heading(title)[1] for table in tables for title in table.titles):
        return []
    sites = {table.keys(book, *ENDS) for table in tables}
    return [each for each in tables if len(sites) == 1 and any(_may_clash(book, each, other) for other in tables)]


def _choose(mapping: Mapping, inquiry: Inquiry, rivals: list[MappedTable], clash: str) -> None:
    if len(rivals) < 2:
        return
    role, options = rivals[0].role, {str(table.number): str(table) for table in rivals}
    places = listed([f"{table.number} at {table}" for table in rivals], 12)
    text = f"{len(rivals)} tables {clash}, as for several products or periods: {places}. Which should be planned?"
    options |= {ALL_ROWS: "All of them, added up"} if role == "unit-costs" else {}
    options |= AS_PRODUCTS if role == "destinations" and inquiry.answers.get(f"list:{role}") != EACH else {}
    is_untimed = (
        not any(IN_PERIOD in each.roles for each in rivals) and inquiry.answers.get(f"list:{role}") != AS_PERIODS
    )
    options |= EACH_PERIOD if role == "destinations" and is_untimed else {}
    chosen = inquiry.ask(f"list:{role}", text, rivals[0].extent, options) or next(iter(options))
    if chosen == ALL_ROWS:
        return
    planned = next(each for each in rivals if str(each.number) == chosen)
    others = listed([each for each in rivals if each is not planned])
    inquiry.leave_out(f"Of the tables that {clash}, only {planned} is planned, and not {others}.", planned)
    mapping.tables = [
        replace(each, role=SKIP) if each in rivals and str(each.number) != chosen else each for each in mapping.tables
    ]
