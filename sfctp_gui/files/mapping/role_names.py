"""The roles that a file's tables and columns can have, and which of them each kind of table has a use for."""

from typing import get_args

from sfctp_gui.inputs.columns import Column, Kind
from sfctp_gui.inputs.table_names import (
    BASELINE,
    COLUMNS,
    DEPOTS,
    DESTINATIONS,
    HISTORY,
    LANES,
    LEFT_OUT,
    LIMITS,
    LISTS_BY_PRODUCT,
    LISTS_OF_STOCK,
    OVERRULES,
    PERIODS,
    PLACES,
    PRODUCTS,
    SLABS,
    SOURCES,
    ZONES,
)

SKIP, HISTORY_ROLE = "skip", "history"
TABLE_ROLES = (
    *("sources", "depots", "destinations", "sites"),
    *("slabs", "unit-costs", "fixed-costs", "demand-costs", "rate-card", "card"),
    *(
        "zones",
        "places",
        "distances",
        "capacities",
        "settings",
        "overrules",
        "baseline",
        HISTORY_ROLE,
        "products",
        "stock",
        "on-the-way",
        SKIP,
    ),
)
# A slab's column whose prices may be rates or charges, until the file or the planner says which.
SLAB_PRICE = "slab-price"
# A cost for all of a destination's demand.
BY_DEMAND = "demand-cost"
# A column of the periods that are planned, by their names in Periods. Until they are, it is one of the `DIMENSIONS`.
IN_PERIOD = "in-period"
STOCK_ROLE, ON_THE_WAY_ROLE = STOCK_TABLES = "stock", "on-the-way"
OPENING, LEAST, HOLDING, STORAGE = STOCK_ROLES = "opening-stock", "least-stock", "holding-cost", "storage"
# Our own columns' roles are their titles, but for these.
_ROLE_OF_TITLE = {
    "Least load": "min-load",
    "Minimum load": "min-load",
    "Greatest load": "max-load",
    "Maximum load": "max-load",
    "Charge per truck": "truck-charge",
    "Postcodes": "postcode",
    "Capacity": "supply",
    "Status": "site-status",
    "Period": IN_PERIOD,
}


# Lists that are known by their sheets' names and their columns' titles, each by its role.
TITLED_LISTS = {
    table.lower().replace(" ", "-"): table
    for table in (PRODUCTS, *LISTS_BY_PRODUCT, PERIODS, *LISTS_OF_STOCK, LIMITS, PLACES, HISTORY)
}
# The list of what was left out is the product's own, and is looked for in no other file.
DETECTED_TABLES = [table for table in COLUMNS if table not in (LEFT_OUT, *TITLED_LISTS.values())]


def role_of(column: Column) -> str:
    """The role of the file's column that fills this column of ours."""
    return _ROLE_OF_TITLE.get(column.title, column.title.lower().replace(" ", "-"))


def own_roles(*tables: str, kinds: tuple[Kind, ...] = get_args(Kind)) -> set[str]:
    """The roles of these tables' columns, or of those of the given kinds."""
    return {role_of(column) for table in tables for column in COLUMNS[table] if column.kind in kinds}


# What a further column does to the prices beside it.
EXTRA_ROLES = ("add-rate", "add-charge", "percent", "fraction", "discount")
# Key columns that name no site. A plan is for each product, or else for one value of a dimension or for their sum.
PRODUCT = "product"
DIMENSIONS = (PRODUCT, "period", "dimension")
ORDER = "order"
# What the preview shows for a date that tells lines apart, as an order's number does.
LINE_DATE = "line-date"
# Beside a quantity of a product: what the whole line adds to a load, and what one unit does.
LINE_LOAD, SIZE = "line-load", "size"
LINE_ROLES = (LINE_LOAD, SIZE, "description")
DELIVERIES, DROP_SIZE = "deliveries", "drop-size"
# A column or a note with a factor for CO2, or its price.
CO2 = "co2"
DATE_ROLES = ("required-date", "dispatch-date")
# What the body of each kind of matrix holds.
BODY_ROLES = {
    "unit-costs": "rate",
    "fixed-costs": "fixed-charge",
    "demand-costs": BY_DEMAND,
    "distances": "distance",
    "capacities": "max-load",
    "baseline": "quantity",
    "overrules": "min-load",
}
# Our own titles that mean something else, or nothing yet, in a planner's list.
TIMED_TITLES = {"Period": IN_PERIOD, "Storage": STORAGE}
# What says which lanes a card's row is for, besides its source.
SCOPE_ROLES = {"zone", "postcode", "postcode-from", "postcode-to", "distance", "distance-from", "distance-to"}
PLACE_ROLES = {"zone", "postcode", "country", "latitude", "longitude", "coordinates"}
# These are given last, to columns that have no other use.
TOWN_ROLES = ("town", "state")
# On past shipments these are the destination's, and with `OF_SOURCE` before them the source's.
ADDRESS_ROLES = ("town", "postcode", "state", "country", "zone", "latitude", "longitude", "coordinates")
OF_SOURCE = "source-"
# Both ends in one cell.
LANE = "lane"
SHIPMENT_ROLES = ("load", "date", "paid", "shipment", LANE, *(OF_SOURCE + each for each in ADDRESS_ROLES))
# Roles that only sites and cards have a use for.
CARD_ROLES = {*SCOPE_ROLES, *PLACE_ROLES, "card", "next-break"} - {"distance"}
PRICE_ROLES = {
    "rate",
    BY_DEMAND,
    "fixed-charge",
    "minimum-charge",
    "truck-size",
    "truck-charge",
    "slab-rate",
    "slab-charge",
}
RATE_ROLES = ("rate", "slab-rate", SLAB_PRICE)
SLAB_PRICES = ("slab-rate", "slab-charge", SLAB_PRICE)
SLAB_ROLE_OF_MATRIX = {"unit-costs": "slab-rate", "fixed-costs": "slab-charge"}
MONEY_ROLES = {"slab-rate", "slab-charge", SLAB_PRICE, "add-rate", "add-charge"} | own_roles(
    *COLUMNS, kinds=("rate", "charge")
)
AMOUNT_ROLES = {"slab", "throughput", LINE_LOAD, DROP_SIZE} | own_roles(*COLUMNS, kinds=("quantity", "slab end"))
USED_ROLES = {
    "sources": own_roles(SOURCES) | {"kind", "basis", "add-rate", "throughput", IN_PERIOD, *PLACE_ROLES, *LINE_ROLES},
    "depots": own_roles(DEPOTS) | {"basis", "add-rate", IN_PERIOD, *PLACE_ROLES},
    "destinations": own_roles(DESTINATIONS)
    | {"kind", "basis", "add-rate", IN_PERIOD, DROP_SIZE, *PLACE_ROLES, *LINE_ROLES, *DATE_ROLES},
    "slabs": own_roles(SLABS) | {"slab"},
    "overrules": own_roles(OVERRULES),
    "baseline": own_roles(BASELINE) | {"basis"},
    "settings": {"setting", "value"},
    "rate-card": own_roles(LANES) | {"slab", *PRICE_ROLES, SLAB_PRICE, *EXTRA_ROLES, "distance", "currency", "basis"},
    "zones": own_roles(ZONES) | {"offer", "country", "postcode-from", "postcode-to"},
    "places": {"name", *PLACE_ROLES, *TOWN_ROLES},
}
USED_ROLES |= {role: own_roles(table) for role, table in TITLED_LISTS.items()}
for _role in STOCK_TABLES:
    USED_ROLES[_role] |= {"name", "basis", IN_PERIOD}
USED_ROLES[STOCK_ROLE] |= {STORAGE}
USED_ROLES[HISTORY_ROLE] |= {*SHIPMENT_ROLES, *ADDRESS_ROLES, "basis", "currency", PRODUCT, SIZE}
USED_ROLES["card"] = USED_ROLES["rate-card"] - {"destination", BY_DEMAND, IN_PERIOD} | {
    *SCOPE_ROLES,
    "country",
    "next-break",
}
USED_ROLES |= dict.fromkeys(
    ("unit-costs", "fixed-costs", "demand-costs", "distances", "capacities"), USED_ROLES["rate-card"]
)


def role_words(role: str) -> str:
    """What the preview calls a table's or a column's role."""
    special = {
        "": "Not recognised",
        "rate-card": "Prices by lane",
        "card": "Card, by zone or distance",
        HISTORY_ROLE: "Past shipments",
        DROP_SIZE: "Size of a delivery",
        CO2: "CO2",
        "paid": "Freight paid",
        "shipment": "Shipment number",
        "zones": "Zones of postcodes",
        "places": "Where sites are",
        "sites": "Sites of several kinds",
        "demand-costs": "Costs for whole demands",
        BY_DEMAND: "Cost for the whole demand",
        "capacities": "Capacities of lanes",
        "throughput": "Most that passes through",
        "dimension": "Other kind of goods",
        "order": "Order or line",
        LINE_DATE: "Date of the line",
        LINE_LOAD: "Weight of the whole line",
        SIZE: "Weight of one unit",
        "days": "Days on the way",
        IN_PERIOD: "Period, planned",
        "net-supply": "Surplus/deficit",
        STORAGE: "Most in stock",
        ON_THE_WAY_ROLE: "Goods on the way",
        "add-rate": "Added to the rate",
        "add-charge": "Added to each shipment",
        "percent": "Surcharge, percent",
        "fraction": "Surcharge, fraction",
        "discount": "Discount, percent",
    }
    return special.get(role, role.replace("-", " ").capitalize())
