"""What the tables are called, and which columns each list has."""

from functools import lru_cache
from typing import Any

from sfctp_gui.inputs.columns import Column, declared
from sfctp_gui.inputs.rows import (
    ArrivalRow,
    BaselineRow,
    DemandRow,
    DepotRow,
    DestinationRow,
    HistoryRow,
    LaneRow,
    LeftOutRow,
    LimitRow,
    OverruleRow,
    PeriodRow,
    PlaceRow,
    ProductRateRow,
    ProductRow,
    SlabRow,
    SourceRow,
    StockRow,
    SupplyRow,
    ZoneRow,
)

SOURCES = "Sources"
DESTINATIONS = "Destinations"
DEPOTS = "Depots"
SLABS = "Slabs"
UNIT_COSTS = "Unit costs"
FIXED_COSTS = "Fixed costs"
LANES = "Lanes"
OVERRULES = "Overrules"
BASELINE = "Baseline"
HISTORY = "History"
DISTANCES = "Distances"
ZONES = "Zones"
LEFT_OUT = "Left out"
PRODUCTS = "Products"
SUPPLIES = "Supplies"
DEMANDS = "Demands"
PRODUCT_RATES = "Product rates"
PERIODS = "Periods"
STOCK = "Stock"
ON_THE_WAY = "On the way"
LIMITS = "Limits"
PLACES = "Places found"
CARD = "Card"
SETTINGS = "Settings"


ROW_TYPES: dict[str, Any] = {
    SOURCES: SourceRow,
    DESTINATIONS: DestinationRow,
    DEPOTS: DepotRow,
    SLABS: SlabRow,
    LANES: LaneRow,
    OVERRULES: OverruleRow,
    BASELINE: BaselineRow,
    ZONES: ZoneRow,
    LEFT_OUT: LeftOutRow,
    PRODUCTS: ProductRow,
    SUPPLIES: SupplyRow,
    DEMANDS: DemandRow,
    PRODUCT_RATES: ProductRateRow,
    LIMITS: LimitRow,
    PLACES: PlaceRow,
    HISTORY: HistoryRow,
    PERIODS: PeriodRow,
    STOCK: StockRow,
    ON_THE_WAY: ArrivalRow,
}
COLUMNS: dict[str, tuple[Column, ...]] = {table: tuple(declared(row).values()) for table, row in ROW_TYPES.items()}
# The two ends of a lane. A depot may stand at either.
SIDES = (SOURCES, DESTINATIONS)
LISTS_OF_SITES = (*SIDES, DEPOTS)
LISTS_OF_LANES = (LANES, OVERRULES, BASELINE)
LISTS_BY_PRODUCT = (SUPPLIES, DEMANDS, PRODUCT_RATES)
# Their Site may be on any list of sites.
LISTS_OF_STOCK = (STOCK, ON_THE_WAY)
LISTS_BY_PERIOD = (SUPPLIES, DEMANDS, ON_THE_WAY, *LISTS_OF_LANES)


@lru_cache(maxsize=64)
def field_of(table: str) -> str:
    """The attribute of `Tables` that holds a list, or the unit costs or distances."""
    return table.lower().replace(" ", "_")


def column_at(table: str, field: str) -> int:
    """The place of a field among a list's columns."""
    return int(ROW_TYPES[table]._fields.index(field))


def site_noun(table: str) -> str:
    """The singular, such as "source". It is also the field that names such a site in a list of lanes."""
    return table.lower().removesuffix("s")


def fixed_costs_table(slab: int) -> str:
    """The name of a slab's matrix of charges: "Fixed costs 1" for slab 0."""
    return f"{FIXED_COSTS} {slab + 1}"


def slab_of(table: str) -> int:
    """The inverse of `fixed_costs_table`."""
    return int(table.removeprefix(FIXED_COSTS)) - 1


def card_table(at: int) -> str:
    """The name that stands for a card's grid: "Card 1" for card 0."""
    return f"{CARD} {at + 1}"


def card_of(table: str) -> int:
    """The inverse of `card_table`."""
    return int(table.removeprefix(CARD)) - 1


def is_card(table: str) -> bool:
    """Whether the name is one that `card_table` gives."""
    return table.startswith(f"{CARD} ")


def is_matrix(table: str) -> bool:
    """Whether the table has a cell for each pair of sites."""
    return table in (UNIT_COSTS, DISTANCES) or table.startswith(FIXED_COSTS)
