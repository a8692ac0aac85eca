"""What is wrong with the products, and with the supplies, demands and rates that go by product."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from operator import itemgetter

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.faults import MAX_DECIMALS, Fault, check_numbers
from sfctp_gui.inputs.lane_faults import check_lane_names, check_names
from sfctp_gui.inputs.rows import AMOUNT, NAME, DemandRow, ProductRow, SupplyRow
from sfctp_gui.inputs.tables import (
    COLUMNS,
    DEMANDS,
    DESTINATIONS,
    PRODUCT_RATES,
    PRODUCTS,
    SIDES,
    SOURCES,
    SUPPLIES,
    Grid,
    Tables,
    column_at,
    name_key,
)
from sfctp_gui.text.numbers import decimals, is_number

# The ends of a lane that each list names, before its product.
_SIDES_OF = {SUPPLIES: (SOURCES,), DEMANDS: (DESTINATIONS,), PRODUCT_RATES: SIDES}


def check_products(tables: Tables) -> Iterator[Fault]:
    if not tables.has_products:
        return
    yield from _check_list(tables.products)
    known, names = {"", *tables.positions(PRODUCTS)}, [row.name for row in tables.products]
    for table, sides in _SIDES_OF.items():
        yield from check_lane_names(tables, table, sides)
        yield from check_names(tables, table, len(sides), "product in Products", known, lambda: names)
        yield from _check_rows(table, tables.grid(table))
    if tables.products and not tables.demands:
        yield Fault(DEMANDS, -1, 0, "There are products, but no demands for them. Enter each destination's in Demands.")
    for index, row in enumerate(tables.destinations if tables.demands else ()):
        if row.demand:
            yield Fault(DESTINATIONS, index, AMOUNT, "The demands are in Demands, by product. Leave this cell empty.")


def _check_list(products: tuple[ProductRow, ...]) -> Iterator[Fault]:
    seen, size = set(), column_at(PRODUCTS, "size")
    for index, row in enumerate(products):
        if not (key := name_key(row.name)):
            yield Fault(PRODUCTS, index, NAME, "This product has no name.")
        elif key in seen:
            yield Fault(PRODUCTS, index, NAME, f'"{row.name}" is listed twice. Rename one, or remove it.')
        seen.add(key)
        if faults := check_numbers(PRODUCTS, index, row):
            yield from faults
        elif not number(row, "size"):
            yield Fault(PRODUCTS, index, size, "Size must be more than 0. Enter what one unit adds to a load.")
        elif decimals(number(row, "size")) > MAX_DECIMALS:
            yield Fault(PRODUCTS, index, size, f"{row.size} has more than {MAX_DECIMALS} decimals. Round it.")


@lru_cache(maxsize=6)
def _check_rows(table: str, rows: Grid) -> list[Fault]:
    """A long list of rates has few different numbers, so only the rows with a doubtful one are gone through."""
    doubtful: set[int] = set()
    for at in (at for at, column in enumerate(COLUMNS[table]) if column.is_number):
        texts = list(map(itemgetter(at), rows))
        bad = {text for text in set(texts) if not is_number(text) or text[0] == "-"}
        bad -= set() if COLUMNS[table][at].required else {""}
        doubtful.update(index for index, text in enumerate(texts if bad else ()) if text in bad and any(rows[index]))
    faults = [fault for index in sorted(doubtful) for fault in check_numbers(table, index, rows[index])]
    first: dict[tuple[str, ...], int] = {}
    keys = len(_SIDES_OF[table]) + 1
    for index, row in enumerate(rows):
        if index not in doubtful and any(row):
            earlier = first.setdefault(tuple(map(name_key, row[:keys])), index)
            if flaw := _flaw(row, rows[earlier] if earlier != index else None):
                faults.append(Fault(table, index, column_at(table, flaw[0]), flaw[1]))
    return faults


def _flaw(row: tuple[str, ...], earlier: tuple[str, ...] | None) -> tuple[str, str] | None:
    """The field and the cause. `earlier` is a row for the same sites and product."""
    if isinstance(row, DemandRow) and isinstance(earlier, DemandRow):
        if Decimal(row.shortage_cost or -1) == Decimal(earlier.shortage_cost or -1):
            return None
        said = earlier.shortage_cost or "nothing"
        return "shortage_cost", f"Another row for this destination and product says {said}. Give both the same."
    if earlier:
        return "product", "Another row is for the same sites and product. Put both in one row."
    if isinstance(row, SupplyRow) and number(row, "least") > number(row, "supply"):
        return "least", f"At least {row.least} cannot be taken from a supply of {row.supply}."
    return None
