"""Plan each product: find the column that names them, and what else their lines say of them."""

from dataclasses import replace
from functools import partial

from sfctp_gui.files.keys.cell_values import has_amounts, has_only_numbers
from sfctp_gui.files.keys.known import are_shared
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import count_distinct
from sfctp_gui.files.mapping.measure import ratio, read_measure
from sfctp_gui.files.mapping.model import CARD, ENDS, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.order_words import (
    counts_units,
    describes_product,
    gives_sales_value,
    is_for_one_unit,
    measures_load,
    names_shelf,
    names_unit_of_weight,
)
from sfctp_gui.files.mapping.role_names import (
    DIMENSIONS,
    LINE_LOAD,
    ORDER,
    PRICE_ROLES,
    PRODUCT,
    SIZE,
    SKIP,
    SLAB_PRICE,
    STOCK_TABLES,
)
from sfctp_gui.files.mapping.words import says

# A row with one of these for its product holds for them all.
EVERY = ("", "*", "all", "any", "both", "all products", "all skus", "all items")
Column = tuple[MappedTable, Field]
_MORE_THAN_A_RATE = {*PRICE_ROLES, SLAB_PRICE, "offer", "from", "to", "slab", "min-load", "max-load"} - {"rate"}


def product_keys(book: Book, field: Field) -> set[str]:
    """The keys of a column's names, without those such as `all` that stand for every product."""
    return field.keys(book).difference(EVERY)


def can_be_products(book: Book, columns: list[Column], has_demands: bool) -> bool:
    """Demands must go by them, and prices may only by a plain rate: a lane's tariff is for its whole load."""
    for table, field in columns:
        is_tariff = table.role == CARD or (set(ENDS) <= table.roles and table.roles & _MORE_THAN_A_RATE)
        if is_tariff and product_keys(book, field):
            return False
    return has_demands or any(table.role == "destinations" for table, _ in columns)


def take_as_products(book: Book, mapping: Mapping, columns: list[Column], known: set[str]) -> None:
    """Plan by these columns, and find the tables that describe the products. `known` are the open problem's."""
    mapping.is_by_product, fields = True, dict(columns)
    names = known.union(*(product_keys(book, field) for field in fields.values()))
    for at, table in enumerate(mapping.tables):
        if field := fields.get(table):
            mapping.tables[at] = _with_product(book, table, field)
        elif table.role in ("", "products") and not (table.is_matrix or table.is_own):
            made = None if any(each.role == "sources" for each in fields) else _as_list_of_makers(book, table, names)
            mapping.tables[at] = made or _as_list_of_products(book, table, names)
        elif table.role not in STOCK_TABLES:
            mapping.tables[at] = table.with_roles(dict.fromkeys(table.fields_for(PRODUCT), "dimension"))
    mapping.change(["destinations"], partial(_with_loads, book, ""))
    demands = [each for table in mapping.tables_for("destinations") for each in table.fields_for("demand")]
    units = {read_measure(each.label).unit for each in demands}
    mapping.change(["sources"], partial(_with_loads, book, units.pop() if len(units) == 1 else ""))


def _with_product(book: Book, table: MappedTable, product: Field) -> MappedTable:
    """A column that follows from the product, as its group or its name does, tells nothing more apart."""
    if not product_keys(book, product):
        return table.with_roles({product: SKIP})
    roles, count = {product: PRODUCT}, count_distinct(book, [product])
    for field in table.open_fields("", *DIMENSIONS) if table.role in SITE_ROLES else ():
        follows = count_distinct(book, [product, field]) == count
        if field is product or field.role == "period":
            continue
        if describes_product(field.label) and "description" not in roles.values():
            roles[field] = "description"
        elif gives_sales_value(field.label) and ORDER in table.roles:
            roles[field] = SKIP
        elif field.role and follows:
            roles[field] = ""
        elif field.role == PRODUCT or (table.role == "sources" and names_shelf(field.label)):
            roles[field] = ORDER
    return table.with_roles(roles)


def _as_list_of_makers(book: Book, table: MappedTable, names: set[str]) -> MappedTable | None:
    """Sources and products, with no amounts, say who can supply what."""
    source = table.first("source")
    product = next((each for each in table.fields if each is not source and are_shared(each.keys(book), names)), None)
    if not (source and product) or len(table.fields) > 2:
        return None
    return replace(table.with_roles({source: "name", product: PRODUCT}), role="sources")


def _as_list_of_products(book: Book, table: MappedTable, names: set[str]) -> MappedTable:
    """Unchanged unless it has one row for each product, and says something of them."""
    if (key := _column_of_products(book, table, names)) is None:
        return table
    others = [each for each in table.fields if each is not key and not each.is_chosen]
    roles = {each: SIZE for each in others if measures_load(each.label) or says("^size$", each.label)}
    texts = [each for each in others if describes_product(each.label) or each.role == "name"]
    roles |= dict.fromkeys(texts[:1], "description")
    if not (roles or table.role or any(has_amounts(book, each) for each in table.fields if each is not key)):
        return table
    return replace(table.with_roles(dict.fromkeys(others, "") | roles | {key: "name"}), role="products")


def _column_of_products(book: Book, table: MappedTable, names: set[str]) -> Field | None:
    """Numbers count only in the first column."""
    keys = (each for each in table.fields if len(own := each.keys(book)) == table.length and are_shared(own, names))
    return next((each for each in keys if each is table.fields[0] or not has_only_numbers(book, each)), None)


def _loads_and_counts(book: Book, table: MappedTable, amount: str) -> tuple[list[Field], list[Field]]:
    """The columns that give a weight or a volume, and those that count units."""
    figures = [each for each in table.fields_for("", "quantity", "rate", amount) if has_amounts(book, each)]
    loads = [each for each in figures if measures_load(each.label) and not each.is_chosen]
    counts = [each for each in figures if each not in loads and each.role == amount]
    return loads, counts or [each for each in figures if counts_units(each.label)][:1]


def _with_loads(book: Book, ordered_in: str, table: MappedTable) -> MappedTable:
    """Beside a count of units, a weight says how large the product is. What is ordered by weight is stocked by it."""
    amount = SITE_ROLES[table.role]
    loads, counts = _loads_and_counts(book, table, amount)
    if PRODUCT not in table.roles or len(counts) != 1 or not loads:
        return table
    alike = [each for each in loads if ordered_in and ratio(read_measure(each.label).unit, ordered_in)]
    if alike and not is_for_one_unit(alike[0].label):
        return table.with_roles(dict.fromkeys([*loads, *counts], SKIP) | {alike[0]: amount})
    unit = next((each for each in table.fields if names_unit_of_weight(each.label)), None)
    said = read_measure(f"({' '.join(unit.keys(book))})") if unit and len(unit.keys(book)) == 1 else None
    if unit and not said:
        return table
    changes = {
        each: replace(each, role=SIZE if is_for_one_unit(each.label) else LINE_LOAD, measure=said or each.measure)
        for each in loads
    }
    return table.swapping(changes | {counts[0]: replace(counts[0], role=amount)})


def naming(table: MappedTable, name: str) -> MappedTable:
    """The table with a column that says which product all of it is for."""
    field = Field(
        PRODUCT, table.extent._replace(rows=table.extent.rows[:1], columns=table.extent.columns[:1]), "Product"
    )
    return table.with_fields([*table.fields, field.giving([name] * table.length)])
