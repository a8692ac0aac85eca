"""Give a problem periods, add one at the end, and let sites keep stock."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from sfctp_gui.inputs.limits import EACH
from sfctp_gui.inputs.product_edits import with_listed_demands, with_listed_supplies
from sfctp_gui.inputs.rows import SITES, DemandRow, PeriodRow, StockRow, SupplyRow
from sfctp_gui.inputs.table_names import BASELINE, DEMANDS, LANES, LIMITS, SUPPLIES, column_at
from sfctp_gui.inputs.tables import Tables, name_key

# Past this, a list keeps its rows as they are, where an empty Period means the same.
MOST_ROWS_SPREAD = 50_000
# Overrules and goods on the way are about particular shipments, so they are not among these.
COPIED = (SUPPLIES, DEMANDS, LANES, LIMITS, BASELINE)
Listed = TypeVar("Listed", SupplyRow, DemandRow)


def with_periods(tables: Tables, names: Sequence[str]) -> Tables:
    """For a problem that has none. Each period is then that problem, and has its own rows to change."""
    # With products, a source's Supply is a load, which Supplies has no place for.
    tables = tables if tables.products else with_listed_demands(with_listed_supplies(tables))
    demands = _spread(tables.demands, names)
    if tables.order_sheet or any(row.order for row in demands):
        # An order is delivered once.
        demands = [row._replace(order="", item="", line="") if row.period in names[1:] else row for row in demands]
    return tables.with_values(
        periods=list(map(PeriodRow, names)),
        supplies=_spread(tables.supplies, names),
        demands=demands,
        limits=[row._replace(period=EACH) if any(row) and row.measure != SITES else row for row in tables.limits],
        on_the_way=[row._replace(period=names[0]) if any(row) else row for row in tables.on_the_way],
    )


def _spread(rows: Sequence[Listed], names: Sequence[str]) -> list[Listed]:
    if len(rows) * len(names) > MOST_ROWS_SPREAD:
        return list(rows)
    return [row._replace(period=name) for row in filter(any, rows) for name in ([row.period] if row.period else names)]


def with_next_period(tables: Tables, name: str, is_copy: bool) -> Tables:
    """A copy has the rows that name the last period."""
    last = name_key(tables.periods[-1].name)
    for table in COPIED if is_copy else ():
        rows, at = tables.grid(table), column_at(table, "period")
        copies = [(*row[:at], name, *row[at + 1 :]) for row in rows if name_key(row[at]) == last]
        if table == DEMANDS:
            copies = [DemandRow(*row)._replace(order="", item="", line="") for row in copies]
        tables = tables.with_grid(table, (*rows, *copies)) if copies else tables
    return tables.with_values(periods=(*tables.periods, PeriodRow(name)))


def with_keepers(tables: Tables, lists: Iterable[str], holding_cost: str = "") -> Tables:
    """Each site of these lists that has no row in Stock gets one, for each product."""
    have = {name_key(row.site) for row in tables.stock}
    new = {key: name for table in lists for name in tables.names(table) if name and (key := name_key(name)) not in have}
    rows = [StockRow(name, holding_cost=holding_cost) for name in new.values()]
    return tables.with_values(stock=(*filter(any, tables.stock), *rows))
