"""Tie the tables of stock to the products and the sites, once those are known."""

from dataclasses import replace

from sfctp_gui.files.keys.cell_values import has_only_numbers
from sfctp_gui.files.keys.known import are_shared
from sfctp_gui.files.keys.products import product_keys
from sfctp_gui.files.keys.stock import names_products
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import ENDS, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import (
    DIMENSIONS,
    IN_PERIOD,
    PRODUCT,
    STOCK_ROLE,
    STOCK_ROLES,
    STOCK_TABLES,
    STORAGE,
)
from sfctp_gui.files.mapping.vocabulary import (
    column_role,
    names_depot,
    speaks_of_capacity,
)
from sfctp_gui.files.mapping.words import says, words
from sfctp_gui.inputs.table_names import PRODUCTS
from sfctp_gui.inputs.tables import Tables


def settle_stock_keys(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    """Give each table of stock its columns of products and of sites, and ask about capacities that may be storage."""
    products = {
        key for table in mapping.by_product(*SITE_LISTS) for key in product_keys(book, table.fields_for(PRODUCT)[0])
    }
    products |= into.positions(PRODUCTS).keys()
    tables = []
    for table in mapping.tables:
        if table.role in STOCK_TABLES and not table.is_own:
            table = _with_product(book, table, products)
            tables += (
                [table]
                if "name" in table.roles
                else [_of_a_tier(book, mapping, table, each) for each in table.fields_for(*STOCK_ROLES)]
            )
        else:
            tables.append(table)
    mapping.tables = tables
    for table in mapping.tables_for("sources", "depots") if mapping.horizon.names else ():
        _question_capacity(book, mapping, inquiry, table)


def _with_product(book: Book, table: MappedTable, products: set[str]) -> MappedTable:
    """Its other words were only kept for this."""
    fields = table.fields_for("", *DIMENSIONS)
    fitting = [each for each in fields if are_shared(each.keys(book), products)]
    fitting = [each for each in fitting if names_products(each) or each.role or not has_only_numbers(book, each)]
    product = next(filter(names_products, fitting), next(iter(fitting), None))
    return table.with_fields(
        [
            replace(each, role=PRODUCT) if each is product else each
            for each in table.fields
            if each is product or each not in fields
        ]
    )


def _of_a_tier(book: Book, mapping: Mapping, table: MappedTable, field: Field) -> MappedTable:
    """Figures by product alone are for every site of the kind that their heading or their title names."""
    table = table.with_fields([each for each in table.fields if each is field or each.role not in STOCK_ROLES])
    columns = [
        each
        for own in mapping.tables_for(*SITE_LISTS)
        for each in own.fields_for("name")
        if column_role(each.label) in ENDS
    ]
    for text in (field.label, *table.titles):
        said = {word.removesuffix("s") for word in words(text).split()}
        named = [each for each in columns if words(each.label).split()[0].removesuffix("s") in said]
        if sites := list(dict.fromkeys(name for each in named for name in each.distinct_texts(book) if name)):
            entries = [at for _ in sites for at in range(table.length)]
            names = replace(field.picking(book, entries), role="name", label="Site", key="")
            fields = [names.giving(name for name in sites for _ in range(table.length))]
            return table.with_fields([*fields, *(each.picking(book, entries) for each in table.fields)])
    return table


def _question_capacity(book: Book, mapping: Mapping, inquiry: Inquiry, table: MappedTable) -> None:
    """Beside a warehouse that keeps stock, a bare capacity may be what it holds, or what passes through."""
    field, names = table.first("supply"), table.first("name")
    if table.is_own or not (field and names) or field.is_chosen:
        return
    is_bare = speaks_of_capacity(field.label) and not (read_measure(field.label).period or IN_PERIOD in table.roles)
    is_bare &= not says(r"\b(throughput|handling|production|shipping)\b", field.label)
    is_store = table.role == "depots" or any(map(names_depot, (names.label, *table.titles)))
    has_storage = any(
        STORAGE in each.roles and are_shared(each.keys(book, "name"), names.keys(book))
        for each in mapping.tables_for(STOCK_ROLE)
    )
    if is_bare and is_store and not has_storage and are_shared(names.keys(book), mapping.names(book, STOCK_ROLE)):
        text = f'{field.place}: these sites keep stock. Is "{field.title}" what each can hold, or what can leave it?'
        inquiry.ask_column(
            field, text, {STORAGE: "The most that it holds", "supply": "The most that leaves in a period"}
        )
