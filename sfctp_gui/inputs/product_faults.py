"""What is wrong with the products, and with the supplies, demands and rates that go by product."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import filterfalse
from operator import itemgetter

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.faults import MAX_DECIMALS, Fault, check_numbers, why_bad_cell, why_bad_name
from sfctp_gui.inputs.lane_faults import check_lane_names, check_names
from sfctp_gui.inputs.row_lists import remembered
from sfctp_gui.inputs.rows import AMOUNT, NAME, ProductRow, SupplyRow
from sfctp_gui.inputs.table_names import (
    COLUMNS,
    DEMANDS,
    DESTINATIONS,
    PRODUCT_RATES,
    PRODUCTS,
    SIDES,
    SOURCES,
    SUPPLIES,
    column_at,
)
from sfctp_gui.inputs.tables import Grid, Tables, name_key, texts_of
from sfctp_gui.text.numbers import PLAIN, decimals, is_number

# The ends of a lane that each list names, before its product.
_SIDES_OF = {SUPPLIES: (SOURCES,), DEMANDS: (DESTINATIONS,), PRODUCT_RATES: SIDES}
_PLAIN, _PLAIN_LIST = re.compile(PLAIN), re.compile(f"{PLAIN}(?:\t{PLAIN})*+")


def check_products(tables: Tables) -> Iterator[Fault]:
    """Faults in Products, Supplies, Demands and Product rates."""
    if not tables.has_products:
        return
    yield from _check_list(tables.products)
    known, names = {"", *tables.positions(PRODUCTS)}, [row.name for row in tables.products]
    for table, sides in _SIDES_OF.items():
        yield from check_lane_names(tables, table, sides)
        yield from check_names(tables, table, len(sides), "product in Products", known, lambda: names)
        yield from check_long_list(table, tables.grid(table))
        yield from _check_repeats(table, tables.grid(table))
    yield from _check_least(tables.supplies)
    if tables.products and not any(map(any, tables.demands)):
        yield Fault(DEMANDS, -1, 0, "There are products, but no demands for them. Enter each destination's in Demands.")
    for table in (SUPPLIES,) if tables.products else (SUPPLIES, DEMANDS):
        if (rows := tables.grid(table)) and not any(map(any, rows)):
            yield Fault(table, 0, 0, f"{table} has only empty rows, so no site has any. Fill them in, or remove them.")
    for index, row in enumerate(tables.destinations if tables.demands else ()):
        if row.demand:
            yield Fault(DESTINATIONS, index, AMOUNT, "The demands are in Demands, by product. Leave this cell empty.")


def _check_list(products: tuple[ProductRow, ...]) -> Iterator[Fault]:
    seen, size = set[str](), column_at(PRODUCTS, "size")
    for index, row in enumerate(products):
        if cause := why_bad_name(row.name, seen, "product"):
            yield Fault(PRODUCTS, index, NAME, cause)
        if faults := check_numbers(PRODUCTS, index, row):
            yield from faults
        elif not number(row, "size"):
            yield Fault(PRODUCTS, index, size, "Size must be more than 0. Enter what one unit adds to a load.")
        elif decimals(number(row, "size")) > MAX_DECIMALS:
            yield Fault(PRODUCTS, index, size, f"{row.size} has more than {MAX_DECIMALS} decimals. Round it.")


def check_long_list(table: str, rows: Grid) -> list[Fault]:
    """Faults of the numbers in a list. Each different text is looked at once, so it is quick on long ones."""
    faults = []
    for at, column in enumerate(COLUMNS[table]):
        texts = remembered(_not_plain, rows, at) if column.is_number else ()
        causes = {text: cause for text in texts if (cause := why_bad_cell(column, text))}
        bad = ((index, row) for index, row in enumerate(rows if causes else ()) if row[at] in causes)
        faults += [Fault(table, index, at, causes[row[at]]) for index, row in bad if any(row)]
    return sorted(faults)


def _not_plain(rows: Grid, at: int) -> set[str]:
    """The texts of a column that are not numbers of 0 or more."""
    texts = list(map(itemgetter(at), rows))
    joined = "\t".join(texts)
    is_plain = _PLAIN_LIST.fullmatch(joined) and joined.count("\t") == len(texts) - 1
    return set() if is_plain else set(filterfalse(_PLAIN.fullmatch, set(texts)))


def _check_repeats(table: str, rows: Grid) -> Iterator[Fault]:
    """Order lines for the same destination and product add up, but other rows must not repeat."""
    cost, width = column_at(DEMANDS, "shortage_cost"), len(_SIDES_OF[table]) + 1
    if table == DEMANDS and len(texts_of(rows, cost)) < 2:
        return
    dated = [] if table == PRODUCT_RATES else [column_at(table, "period")]
    for index, earlier in remembered(repeats, rows, *range(width), *dated):
        if table != DEMANDS:
            same = ", product and period" if dated and rows[index][dated[0]] else " and product"
            cause = f"Another row is for the same {'site' if width == 2 else 'lane'}{same}. Keep one."
            yield Fault(table, index, width - 1, cause)
        elif (said := rows[earlier][cost]) != rows[index][cost] and _differ(said, rows[index][cost]):
            cause = f"Another row for this destination and product says {said or 'nothing'}. Give both the same."
            yield Fault(table, index, cost, cause)


def repeats(rows: Grid, *columns: int) -> list[tuple[int, int]]:
    """Each row that has the names of an earlier one, with the first of those. One with no first name is passed over."""
    spellings = {at: {name: name_key(name) for name in texts_of(rows, at)} for at in columns}
    if all(len(set(each.values())) == len(each) for each in spellings.values()):
        # Each name is always spelt the same, which is usual.
        keys = list(map(itemgetter(*columns), rows))
    else:
        named = (map(spellings[at].__getitem__, map(itemgetter(at), rows)) for at in columns)
        keys = list(zip(*named, strict=True))
    first = dict(zip(reversed(keys), reversed(range(len(keys))), strict=True))
    repeated = enumerate(keys if len(first) < len(keys) else ())
    return [(index, first[key]) for index, key in repeated if first[key] != index and key[0]]


def _differ(one: str, other: str) -> bool:
    """Texts that are no numbers have faults of their own."""
    return all(not text or is_number(text) for text in (one, other)) and Decimal(one or -1) != Decimal(other or -1)


@lru_cache(maxsize=2)
def _check_least(supplies: tuple[SupplyRow, ...]) -> list[Fault]:
    at = column_at(SUPPLIES, "least")
    return [
        Fault(SUPPLIES, index, at, f"At least {row.least} cannot be taken from a supply of {row.supply}.")
        for index, row in enumerate(supplies)
        if is_number(row.least) and is_number(row.supply) and Decimal(row.least) > Decimal(row.supply) >= 0
    ]
