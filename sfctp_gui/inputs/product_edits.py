"""Turn a problem of one nameless product into one that lists its products."""

from sfctp_gui.inputs.history import written_demands
from sfctp_gui.inputs.rows import DemandRow, ProductRow, SupplyRow
from sfctp_gui.inputs.table_names import LISTS_BY_PRODUCT, LISTS_OF_STOCK, field_of
from sfctp_gui.inputs.tables import Tables


def with_first_product(tables: Tables, name: str) -> Tables:
    """The supplies and demands move to the lists by product, so the best plan stays the same."""
    tables = with_listed_demands(with_listed_supplies(tables))
    # A row with no product would hold for the next product too.
    named = {
        field: tuple(row._replace(product=row.product or name) if any(row) else row for row in getattr(tables, field))
        for field in map(field_of, (*LISTS_BY_PRODUCT, *LISTS_OF_STOCK))
    }
    return tables.with_values(products=(ProductRow(name, "1"),), **named)


def with_listed_supplies(tables: Tables) -> Tables:
    """They move from Sources to Supplies, unless that has rows."""
    if any(map(any, tables.supplies)):
        return tables
    return tables.with_values(
        supplies=tuple(SupplyRow(row.name, supply=row.supply) for row in tables.sources),
        sources=tuple(row._replace(supply="") for row in tables.sources),
    )


def with_listed_demands(tables: Tables) -> Tables:
    """They move from Destinations to Demands, unless that has rows."""
    if any(map(any, tables.demands)):
        return tables
    return tables.with_values(
        demands=tuple(DemandRow(row.name, demand=row.demand) for row in written_demands(tables)),
        destinations=tuple(row._replace(demand="") for row in tables.destinations),
    )
