"""Key columns that name no site. Each product and period is planned; of any other, one value or their sum."""

from functools import partial

from sfctp_gui.files.keys.boxes import find_boxes
from sfctp_gui.files.keys.known import are_shared
from sfctp_gui.files.keys.periods import settle_periods
from sfctp_gui.files.keys.product_layouts import name_products
from sfctp_gui.files.keys.products import EVERY, Column, can_be_products, product_keys, take_as_products
from sfctp_gui.files.keys.stock import split_off_stock
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import count_distinct, is_numeric, number_in
from sfctp_gui.files.mapping.doubts import ALL_ROWS, AS_PERIODS, AS_PRODUCTS, EACH, EACH_PERIOD
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import CARD, ENDS, PRICE_LISTS, SITE_LISTS, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.order_words import may_group_products
from sfctp_gui.files.mapping.role_names import DIMENSIONS, IN_PERIOD, ORDER, PRODUCT, SCOPE_ROLES, USED_ROLES
from sfctp_gui.files.mapping.vocabulary import (
    dimension_named,
    is_remarks,
    is_status,
    names_order,
    speaks_of_money,
    states_rule,
)
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.faults import is_date
from sfctp_gui.inputs.table_names import PRODUCTS
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import is_whole_number
from sfctp_gui.text.shortening import listed

MAX_VALUES = 60
# With fewer rows, a column in which each differs may as well hold products.
_ENOUGH_FOR_ORDERS = 5


def settle_dimensions(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    """Find the periods, products and stock, ask about other such columns, and drop the rows that are not planned."""
    labels = {name_key(each.label) for table in mapping.tables for each in table.fields}
    mapping.change((*SITE_LISTS, *PRICE_LISTS), partial(_with_named_keys, book))
    settle_periods(book, mapping, inquiry, into)
    find_boxes(book, mapping, into)
    split_off_stock(book, mapping, inquiry, into, is_late=False)
    name_products(book, mapping, inquiry, set(into.positions(PRODUCTS)))
    mapping.change(SITE_LISTS, partial(_with_telling_keys, book, mapping))
    known = [each.keys(book) for table in mapping.tables for each in table.fields_for(*DIMENSIONS)]
    mapping.change((*SITE_LISTS, *PRICE_LISTS), partial(_with_shared_keys, book, known))
    _settle_products(book, mapping, inquiry, into)
    split_off_stock(book, mapping, inquiry, into, is_late=True)
    for columns in _dimensions(book, mapping):
        _choose(book, mapping, columns, inquiry)
    of_lanes = {
        name_key(each.label) for table in mapping.tables if table.role not in SITE_LISTS for each in table.fields
    }
    sites = mapping.names(book, *SITE_LISTS)
    mapping.change(USED_ROLES, lambda table: _filtered(book, table, inquiry, of_lanes))
    # A plant that has none of the chosen product is no misspelling.
    mapping.strangers |= sites - mapping.names(book, *SITE_LISTS)
    labels |= {name_key(each.label) for table in mapping.tables for each in table.fields}
    for kind, _, header in (key.partition(":") for key in inquiry.answers):
        if kind == "where" and header not in labels:
            inquiry.refuse("", f'No table has a column "{header}" to filter by.')


def _settle_products(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    """Of several columns that may name them, the one that supplies go by too, and then the finest."""
    groups = _dimensions(book, mapping)
    mapping.is_one_product = any(_answer(each, inquiry) not in ("", EACH) and _names_products(each) for each in groups)
    possible = [each for each in groups if can_be_products(book, each, bool(into.demands))]
    said = [each for each in possible if _answer(each, inquiry) == EACH and EACH not in _keys(book, each)]
    headed = [
        each
        for each in possible
        if _names_products(each) and (into.products or mapping.is_in_teu or len(_keys(book, each)) > 1)
    ]
    if found := said or ([] if mapping.is_one_product else headed):
        best = max(found, key=lambda each: (len({table.role for table, _ in each}), len(_keys(book, each))))
        take_as_products(book, mapping, best, set(into.positions(PRODUCTS)))


def _names_products(columns: list[Column]) -> bool:
    is_shared = set(SITE_ROLES) <= {table.role for table, _ in columns}
    roles = {PRODUCT if is_shared and may_group_products(each.label) else each.role for _, each in columns}
    return PRODUCT in roles and "period" not in roles


def _keys(book: Book, columns: list[Column]) -> set[str]:
    return {key for _, field in columns for key in product_keys(book, field)}


def _answer(columns: list[Column], inquiry: Inquiry) -> str:
    given = (inquiry.answers.get(f"where:{name_key(field.label)}", "") for _, field in columns)
    is_summed = columns[0][1].role == "dimension" and "repeated-sites" in inquiry.answers
    return next(filter(None, given), ALL_ROWS * is_summed)


def values_of(book: Book, field: Field) -> list[str]:
    """The different texts of a column, without those such as `all` that stand for every value."""
    return [text for text in field.distinct_texts(book) if name_key(text) not in EVERY]


def _with_named_keys(book: Book, table: MappedTable) -> MappedTable:
    table = table.with_roles(dict.fromkeys(_misplaced(book, table), ""))
    roles = {each: ORDER for each in table.open_fields("") if table.role in SITE_LISTS and _numbers_orders(book, each)}
    for field in table.open_fields(""):
        # An item number counts an order's lines, and days beside a price are the time on the way.
        is_count = says(r"^(items?)\b" if roles else r"^days?\b", field.label)
        if (
            is_count
            and (roles or table.role in PRICE_LISTS)
            and all(each.removesuffix(".0").isdecimal() for each in values_of(book, field))
        ):
            roles |= {field: ORDER} if roles else {}
        elif role := dimension_named(field.label):
            roles[field] = role
    return table.with_roles(roles) if roles else table


def _misplaced(book: Book, table: MappedTable) -> list[Field]:
    """Our own titles mean other things in a planner's lists: a Group that differs within a site is one of goods."""
    names = table.fields_for("name")
    groups = (each for each in table.open_fields("group") if not table.is_own)
    varying = [
        each for each in groups if not names or count_distinct(book, [*names, each]) > count_distinct(book, names)
    ]
    return varying + [each for each in table.open_fields("days") if table.role in SITE_LISTS]


def _numbers_orders(book: Book, field: Field) -> bool:
    is_amount = (
        speaks_of_money(field.label)
        or read_measure(field.label).unit
        or says(r"qty|quantity|weight|menge", field.label)
    )
    return names_order(field.label) and not is_amount and not states_rule(field.label) and bool(values_of(book, field))


def _with_telling_keys(book: Book, mapping: Mapping, table: MappedTable) -> MappedTable:
    """Where a site has several rows, the columns that tell them apart, whatever their headings."""
    if (
        table.is_own
        or not (keys := table.fields_for("name", IN_PERIOD, *DIMENSIONS))
        or count_distinct(book, keys) == table.length
    ):
        return table
    others = [each for other in mapping.tables_for(*SITE_LISTS, *PRICE_LISTS) for each in other.fields_for("")]
    others = [
        each for each in others if each.cells.sheet != table.extent.sheet or not each.cells.overlaps(table.extent)
    ]
    roles, has_orders = {}, ORDER in table.roles
    for field in sorted(
        filter(partial(_may_be_key, book), table.open_fields("")), key=lambda each: len(each.keys(book))
    ):
        own = field.keys(book)
        is_shared = any(each.label == field.label and are_shared(own, each.keys(book)) for each in others)
        if (is_shared or not has_orders) and count_distinct(book, [*keys, field]) > count_distinct(book, keys):
            is_order = len(own) == table.length >= _ENOUGH_FOR_ORDERS or all(map(is_date, own))
            roles[field] = ORDER if is_order and not is_shared else "dimension"
            keys.append(field)
    return table.with_roles(roles)


def _may_be_key(book: Book, field: Field) -> bool:
    keys, label = field.keys(book), field.label
    if len(keys) < 2 or is_remarks(label) or is_status(label) or speaks_of_money(label) or states_rule(label):
        return False
    numbers = sorted(int(key) for key in keys if is_whole_number(key))
    is_counted = len(numbers) == len(keys) and (
        numbers[-1] - numbers[0] < len(keys) or says(r"\b(id|code|no)\b", label)
    )
    return is_counted or not any(number_in(key) is not None for key in keys)


def _with_shared_keys(book: Book, known: list[set[str]], table: MappedTable) -> MappedTable:
    """A column of words that another table's dimension has is that dimension too."""
    keys = {each: each.keys(book) - set(EVERY) for each in table.open_fields("") if known}
    shared = [
        each
        for each, own in keys.items()
        if not any(map(is_numeric, own)) and any(own and own <= other for other in known)
    ]
    return table.with_roles(dict.fromkeys(shared, "dimension")) if shared else table


def _dimensions(book: Book, mapping: Mapping) -> list[list[Column]]:
    """The columns of each: those with one heading, or with the same values."""
    groups: list[list[Column]] = []
    roles = [role for role in DIMENSIONS if role != PRODUCT or not mapping.is_by_product]
    for table in mapping.tables_for(*SITE_LISTS, *PRICE_LISTS, "unit-costs"):
        for field in table.fields_for(*roles):
            if group := next((each for each in groups if _are_one(book, each[0], (table, field))), None):
                group.append((table, field))
            else:
                groups.append([(table, field)])
    return groups


def _are_one(book: Book, first: Column, second: Column) -> bool:
    fields = first[1], second[1]
    keys = [each.keys(book) for each in fields]
    is_alike = are_shared(*keys) and (fields[0].role == fields[1].role or not any(map(is_numeric, keys[0])))
    return name_key(fields[0].label) == name_key(fields[1].label) or (is_alike and first[0] is not second[0])


def _choose(book: Book, mapping: Mapping, columns: list[Column], inquiry: Inquiry) -> None:
    """Ask which of a dimension's values to plan, and give that answer to each of its columns."""
    values = list(dict.fromkeys(text for _, field in columns for text in values_of(book, field)))
    (table, first), keys = columns[0], [f"where:{name_key(field.label)}" for _, field in columns]
    if len(values) < 2 or (len(columns) == 1 and not _repeats(book, table)):
        return
    what = {PRODUCT: "products", "period": "periods"}.get(first.role, "values")
    text = (
        f'{first.place}: "{first.label}" shows {len(values):,} {what} ({listed(values, 4)}), '
        f"and {_why_asked(columns)}. Which should be planned?"
    )
    options = {value: f"Only {value}" for value in values[:MAX_VALUES]} | _ways_to_plan_all(book, mapping, columns)
    default = _answer(columns, inquiry)
    answer = inquiry.ask(keys[0], text, first.cells, options, subject=first.label, default=default, takes_any=True)
    # Until it is answered, one of them lets the reading go on to its other questions.
    inquiry.answers = dict.fromkeys(keys, answer or values[0]) | dict(inquiry.answers)


def _is_of_demands(columns: list[Column]) -> bool:
    return any(table.role == "destinations" for table, _ in columns)


def _why_asked(columns: list[Column]) -> str:
    role = columns[0][1].role
    if role not in ("period", PRODUCT):
        return "the file does not say whether they are products, periods or parts of one amount"
    if not _is_of_demands(columns):
        return "the demands name none"
    return "only a plain rate can go by product" if role == PRODUCT else "they may be planned together"


def _ways_to_plan_all(book: Book, mapping: Mapping, columns: list[Column]) -> dict[str, str]:
    role, options = columns[0][1].role, {ALL_ROWS: "All of them, added up"}
    if role != "period" and not mapping.is_by_product and can_be_products(book, columns, False):
        options |= AS_PRODUCTS
    can_have_periods = (_is_of_demands(columns) or mapping.horizon.names) and not mapping.tables_for("history")
    if role != PRODUCT and can_have_periods and not any(IN_PERIOD in table.roles for table, _ in columns):
        options |= EACH_PERIOD
    return options


def _repeats(book: Book, table: MappedTable) -> bool:
    keys = table.fields_for(
        "name", *ENDS, IN_PERIOD, "offer", "from", "to", "slab", *(SCOPE_ROLES if table.role == CARD else ())
    )
    return count_distinct(book, keys) < table.length


def _filtered(book: Book, table: MappedTable, inquiry: Inquiry, of_lanes: set[str]) -> MappedTable:
    for at in range(len(table.fields)):
        field = table.fields[at]
        wanted, is_dimension = inquiry.answers.get(f"where:{name_key(field.label)}", ALL_ROWS), field.role in DIMENSIONS
        if field.role == PRODUCT and wanted == EACH and EACH not in field.keys(book):
            continue
        if wanted == AS_PERIODS and name_key(AS_PERIODS) not in field.keys(book):
            continue
        if wanted == ALL_ROWS or (table.role in SITE_LISTS and name_key(field.label) in of_lanes and not is_dimension):
            continue
        # A row that names no product holds for them all.
        fitting = (name_key(wanted), *(EVERY if is_dimension else ()))
        kept = [entry for entry, text in enumerate(field.texts(book)) if name_key(text) in fitting]
        if not kept:
            inquiry.refuse(field.place, f'No row has "{wanted}" in this column.')
        elif len(kept) < table.length and table.role in SITE_LISTS:
            inquiry.leave_out(
                f'{table.extent.sheet}: only the rows whose "{field.label}" is {wanted} are planned, '
                f"and not the other {table.length - len(kept):,}.",
                table,
            )
        table = table.keeping(kept)
    return table
