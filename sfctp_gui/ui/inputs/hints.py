"""The line above each table of the inputs."""

from sfctp_gui.inputs.table_names import (
    BASELINE,
    DEMANDS,
    DEPOTS,
    DESTINATIONS,
    FIXED_COSTS,
    HISTORY,
    LANES,
    LEFT_OUT,
    LIMITS,
    ON_THE_WAY,
    OVERRULES,
    PERIODS,
    PRODUCT_RATES,
    PRODUCTS,
    SLABS,
    SOURCES,
    STOCK,
    SUPPLIES,
    UNIT_COSTS,
)
from sfctp_gui.inputs.tables import Tables

HINTS = {
    SOURCES: "Plants and what each can supply. Type in the last row to add one, or paste from Excel.",
    DEPOTS: "Sites that goods may pass through. Each has a row and a column in the tables of prices, after the others.",
    DESTINATIONS: "Customers and what each needs.",
    PRODUCTS: "What you ship. A product's size is what one unit adds to a load, such as its weight.",
    SUPPLIES: "What each plant or depot has, in units of the product. A site supplies only what it has a row for.",
    DEMANDS: "The order lines, in units of the product. Those for the same destination and product add up.",
    PERIODS: "The weeks, days or months to plan, in order. Removing one also removes the rows that name it.",
    STOCK: "Only a site with a row here keeps goods from one period to the next. Its Storage is in its list of sites.",
    ON_THE_WAY: "Goods that left before the first period, and when they arrive. They are paid for already.",
    PRODUCT_RATES: "Paid for each unit of a product, on top of the lane's price. A lane with no other price carries "
    "only the products that are listed for it.",
    LIMITS: "What every plan must keep to, such as a carrier's trucks from a plant or a contract's minimum.",
    SLABS: "The ranges of load that charges step up by. Leave the last To empty for no limit.",
    UNIT_COSTS: "The rate per unit. An empty cell closes the lane; 0 is a price.",
    FIXED_COSTS: "",
    LANES: "Only for lanes with terms of their own. A row with a rate or charge is one slab, and replaces the lane's "
    "shared prices. A row without adds a minimum charge, trucks or load limits to them.",
    OVERRULES: "Limits that you put on lanes. A greatest load of 0 closes the lane.",
    BASELINE: "What you ship today, to measure the saving against. Type it, or paste it from Excel.",
    HISTORY: "Past shipments. A destination that has any is served from one site, and each is priced by itself.",
    LEFT_OUT: "What your files say that a plan cannot take into account. Remove a row once it no longer holds.",
}
_WITH_SUPPLIES = "Plants. What each has is under Supplies; a Supply here caps the load of all its products together."
_WITH_DEMANDS = "Customers. What each needs is under Demands, and is shown here as a load."
_WITH_PERIODS = {
    SOURCES: "Plants. A Supply here caps the load that one supplies in each period.",
    DESTINATIONS: "Customers. A Demand here is for each period. One in grey is the load of all its rows in Demands.",
    SUPPLIES: "What each site can give in a period; without a row it gives nothing. What is not taken is lost.",
    DEMANDS: "What each site needs in each period. Rows add up. A copied block may have the periods across its top.",
    BASELINE: "What you would ship without this plan, to measure the saving against. No Period is each period.",
    LANES: "A row with a rate or charge is one slab of a lane, and one without adds terms. Prices with a Period "
    "replace the usual ones in it, and a Maximum load of 0 closes the lane in it.",
}
_WITH_HISTORY = "Customers. An empty demand is the sum of its past shipments; another scales their number."
_LISTED = " With so many sites, prices are easier to find under Lanes."
_ALL_LANES = "A row with a rate or charge is one slab of a lane. One with no price here or in Unit costs is closed."
_EXCEPTIONS = "A rate here is the lane's own price, and replaces the cards. An empty cell leaves the lane to them."


def hints_for(tables: Tables) -> dict[str, str]:
    """Each table's hint, in the words that suit this problem."""
    is_listed = tables.is_vast and bool(tables.lanes)
    own = {
        SOURCES: _WITH_SUPPLIES if tables.supplies else HINTS[SOURCES],
        DESTINATIONS: _WITH_DEMANDS if tables.demands else _WITH_HISTORY if tables.history else HINTS[DESTINATIONS],
        UNIT_COSTS: _EXCEPTIONS if tables.cards else HINTS[UNIT_COSTS] + _LISTED * is_listed,
        LANES: _ALL_LANES if is_listed and not tables.cards else HINTS[LANES],
    }
    return HINTS | own | (_WITH_PERIODS if tables.has_periods else {})
