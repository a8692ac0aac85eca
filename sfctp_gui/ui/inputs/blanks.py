"""What an empty cell of a list stands for, which is shown faintly in its place."""

from sfctp_gui.inputs.addresses import place_of
from sfctp_gui.inputs.history import past_loads
from sfctp_gui.inputs.rows import SITES, SiteRow
from sfctp_gui.inputs.table_names import (
    DEPOTS,
    DESTINATIONS,
    LANES,
    LIMITS,
    LISTS_BY_PERIOD,
    LISTS_BY_PRODUCT,
    LISTS_OF_SITES,
    LISTS_OF_STOCK,
    PRODUCTS,
    ROW_TYPES,
    SLABS,
    SOURCES,
    SUPPLIES,
)
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.totals import loads_ordered
from sfctp_gui.text.numbers import ZERO, quantity_text
from sfctp_gui.ui.theme import shown

# Here words such as "no limit" may be typed, and leave the cell empty.
UNLIMITED = {
    (SLABS, "upper"),
    (DEPOTS, "capacity"),
    (SUPPLIES, "supply"),
    *((table, "storage") for table in LISTS_OF_SITES),
}


def field_at(table: str, column: int) -> str:
    """Empty for a card or a matrix."""
    fields = ROW_TYPES[table]._fields if table in ROW_TYPES else ()
    return fields[column] if column < len(fields) else ""


def stands_for(tables: Tables, table: str, row: int, column: int) -> str:
    """The words or figure for an empty cell, or nothing where it means nothing."""
    cell = _, field = table, field_at(table, column)
    if cell in UNLIMITED:
        return "no limit"
    if not field or not any(tables.grid(table)[row]):
        return ""
    if field == "period" and tables.has_periods:
        return "each period" if table in LISTS_BY_PERIOD and table != LANES else "all" * (table == LIMITS)
    if table in LISTS_OF_SITES:
        return _for_site(tables, table, tables.sites(table)[row], field)
    if table == LIMITS:
        is_sum = field == "source" or (field in ("destination", "carrier") and tables.limits[row].measure != SITES)
        return "all" * is_sum
    if table in (*LISTS_BY_PRODUCT, *LISTS_OF_STOCK):
        return "each product" * (field == "product" and bool(tables.products))
    return "1" * (cell == (PRODUCTS, "size"))


def _for_site(tables: Tables, table: str, site: SiteRow, field: str) -> str:
    if field in ("latitude", "longitude"):
        place = place_of(tables, site) if not (site.latitude or site.longitude) else None
        return "" if place is None else "?" if place.question else shown(getattr(place, field))
    if table == DESTINATIONS:
        return _for_destination(tables, name_key(site.name), field)
    if (table, field) == (SOURCES, "supply") and tables.supplies:
        return "by period" if tables.has_periods and not tables.products else "by product"
    return ""


def _for_destination(tables: Tables, key: str, field: str) -> str:
    if field == "demand" and tables.demands:
        return quantity_text(loads_ordered(tables).get(key, ZERO))
    if field in ("demand", "deliveries") and (load := past_loads(tables).get(key)):
        return quantity_text(load) if field == "demand" else "as in the past"
    return shown(getattr(tables, field)) if field in ("days_allowed", "greatest_distance") else ""
