"""What is wrong with the periods, the stock, and what is on the way."""

from collections.abc import Iterator
from decimal import Decimal

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.faults import Fault, setting_fault, why_bad_name
from sfctp_gui.inputs.lane_faults import check_names
from sfctp_gui.inputs.product_faults import check_long_list, repeats
from sfctp_gui.inputs.row_lists import remembered
from sfctp_gui.inputs.rows import NAME
from sfctp_gui.inputs.table_names import (
    DESTINATIONS,
    HISTORY,
    LISTS_BY_PERIOD,
    LISTS_OF_SITES,
    LISTS_OF_STOCK,
    ON_THE_WAY,
    PERIODS,
    PRODUCTS,
    SOURCES,
    STOCK,
    column_at,
)
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import ONE, ZERO, is_number, quantity_text

# Two years of days.
MAX_PERIODS = 731
_PRODUCT = column_at(STOCK, "product")


def check_periods(tables: Tables) -> list[Fault]:
    """Faults in Periods, Stock and On the way, and for each cell elsewhere that names an unknown period."""
    faults = list(_check_list(tables))
    names, known = [row.name for row in tables.periods], {"", *tables.positions(PERIODS)}
    for table in LISTS_BY_PERIOD:
        faults += check_names(tables, table, column_at(table, "period"), "period in Periods", known, lambda: names)
    if is_number(tables.period_days) and not Decimal(tables.period_days):
        faults.append(setting_fault("period_days", "Days in a period must be more than 0, such as 7 for weeks."))
    if tables.history and tables.is_timed:
        cause = "Past shipments stand for all of the time at once, so they go with no periods or stock. Remove either."
        faults.append(Fault(HISTORY, -1, 0, cause))
    of_stock = [fault for table in LISTS_OF_STOCK if tables.grid(table) for fault in _check_stock(tables, table)]
    return faults + (of_stock or list(_check_storage(tables)))


def _check_list(tables: Tables) -> Iterator[Fault]:
    seen = set[str]()
    for index, row in enumerate(tables.periods):
        if cause := why_bad_name(row.name, seen, "period"):
            yield Fault(PERIODS, index, NAME, cause)
    if len(tables.periods) > MAX_PERIODS:
        cause = f"There are {len(tables.periods):,} periods, and at most {MAX_PERIODS} are allowed. Use longer ones."
        yield Fault(PERIODS, -1, 0, cause)


def _check_stock(tables: Tables, table: str) -> Iterator[Fault]:
    rows, lists = tables.grid(table), [each for each in LISTS_OF_SITES if table == STOCK or each != SOURCES]
    sites, products = [name for each in lists for name in tables.names(each)], [row.name for row in tables.products]
    what = "site" if table == STOCK else "destination or depot"
    yield from check_names(tables, table, NAME, what, set(map(name_key, sites)) - {""}, lambda: sites)
    known = {"", *tables.positions(PRODUCTS)}
    yield from check_names(tables, table, _PRODUCT, "product in Products", known, lambda: products)
    yield from check_long_list(table, rows)
    if table == ON_THE_WAY:
        return
    for index, _ in remembered(repeats, rows, NAME, _PRODUCT):
        yield Fault(STOCK, index, _PRODUCT, "Another row is for the same site and product. Keep one.")
    both = tables.positions(SOURCES).keys() & tables.positions(DESTINATIONS).keys()
    for index, row in enumerate(tables.stock if both else ()):
        if name_key(row.site) in both:
            cause = f'"{row.site}" is both a source and a destination. Rename one, or list it once, as a depot.'
            yield Fault(STOCK, index, NAME, cause)


def _check_storage(tables: Tables) -> Iterator[Fault]:
    """A site has room for its least stock."""
    sizes = {name_key(row.name): Decimal(row.size) if is_number(row.size) else ONE for row in tables.products}
    least: dict[str, dict[str, Decimal]] = {}
    for row in sorted(filter(any, tables.stock), key=lambda row: bool(row.product)):
        meant = [name_key(row.product)] if row.product else list(sizes) or [""]
        least.setdefault(name_key(row.site), {}).update(dict.fromkeys(meant, number(row, "least")))
    for table in LISTS_OF_SITES if least else ():
        for index, site in enumerate(tables.sites(table)):
            load = sum((sizes.get(key, ONE) * units for key, units in least.get(name_key(site.name), {}).items()), ZERO)
            if is_number(site.storage) and ZERO <= Decimal(site.storage) < load:
                cause = f"The least stock of {site.name} comes to {quantity_text(load)}, which is more than this."
                yield Fault(table, index, column_at(table, "storage"), cause)
