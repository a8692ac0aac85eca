"""The rows of each list, with every column declared once. A cell is text, and empty unless given."""

from typing import Annotated, NamedTuple

from sfctp_gui.inputs.columns import Column
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO

_Name = Annotated[str, Column("Name", "text", "Names that differ only in case or spacing are the same site.")]
_Source = Annotated[str, Column("Source", "text", "Where the lane starts, by its name in Sources or Depots.")]
_Destination = Annotated[
    str, Column("Destination", "text", "Where the lane ends, by its name in Destinations or Depots.")
]
_From = Annotated[str, Column("From", "quantity", "The slab's least load. Empty follows on from the slab before.")]
_To = Annotated[str, Column("To", "slab end", "The slab's greatest load.", NO_LIMIT)]

_Zone = Annotated[str, Column("Zone", "text", "As the cards name it.", shown_with="cards", since=2)]
_Postcode = Annotated[str, Column("Postcode", "text", "Such as 04425, or AT-1010.", shown_with="cards", since=2)]
_DEGREES = "In degrees. Gives the distance of a lane that the table of distances lacks."
_Latitude = Annotated[str, Column("Latitude", "degrees", _DEGREES, signed=True, shown_with="cards", since=2)]
_Longitude = Annotated[str, Column("Longitude", "degrees", _DEGREES, signed=True, shown_with="cards", since=2)]
_TOWN = "Such as Leipzig or Springfield, IL; or a port's name or code. Gives the site its coordinates."
_Town = Annotated[str, Column("Town", "text", _TOWN, shown_with="goes_by_distance places_found", since=3)]
_State = Annotated[str, Column("State", "text", "Tells a town from its namesakes.", shown_with="has_states", since=3)]
_COUNTRY = "A name or a code. Empty follows from the other sites."
_Country = Annotated[str, Column("Country", "text", _COUNTRY, shown_with="goes_by_distance places_found", since=3)]
_AnySource = Annotated[str, Column("Source", "text", "A source or depot, or the zone of some. Empty is any.", since=2)]
_Postcodes = Annotated[
    str, Column("Postcodes", "text", "Prefixes or ranges, such as 10, 14-16. The longest prefix wins.", since=2)
]
PLACE_FIELDS = ("zone", "town", "state", "postcode", "country", "latitude", "longitude")

OPEN, CLOSED, YES, NO = "open", "closed", "yes", "no"
_UnitCost = Annotated[
    str, Column("Cost per unit", "rate", "Paid on all that leaves the site.", ZERO, shown_with="has_sites", since=2)
]
_FixedCost = Annotated[
    str, Column("Fixed cost", "charge", "Paid once if anything leaves the site.", ZERO, shown_with="has_sites", since=2)
]
_STATUS = "Open pays the fixed cost in any case, and closed ships nothing. Empty lets the plan decide."
_Status = Annotated[str, Column("Status", "text", _STATUS, shown_with="has_sites", since=2, choices=(OPEN, CLOSED))]
_Group = Annotated[str, Column("Group", "text", "A name for some sites, for limits.", shown_with="limits", since=3)]
_Days = Annotated[
    str,
    Column("Days", "days", "How long the offer takes. Any one of its rows may say.", shown_with="has_days", since=3),
]
_DELIVERIES = "How many equal shipments each lane into it carries, such as 52 for a year of weekly ones. Empty is 1."
_Deliveries = Annotated[
    str, Column("Deliveries", "count", _DELIVERIES, ONE, shown_with="has_deliveries demand_period", since=3)
]
_STORAGE = "The most load that its stock may come to. Empty is no limit."
_Storage = Annotated[str, Column("Storage", "quantity", _STORAGE, NO_LIMIT, shown_with="stock", since=3)]
_Period = Annotated[
    str, Column("Period", "text", "By its name in Periods. Empty is each period.", shown_with="has_periods", since=3)
]


class SourceRow(NamedTuple):
    name: _Name = ""
    supply: Annotated[str, Column("Supply", "quantity", "The most that it can ship.", required=True)] = ""
    zone: _Zone = ""
    postcode: _Postcode = ""
    latitude: _Latitude = ""
    longitude: _Longitude = ""
    unit_cost: _UnitCost = ""
    fixed_cost: _FixedCost = ""
    status: _Status = ""
    group: _Group = ""
    town: _Town = ""
    state: _State = ""
    country: _Country = ""
    storage: _Storage = ""

    @property
    def amount(self) -> str:
        return self.supply


class DepotRow(NamedTuple):
    name: Annotated[str, Column("Name", "text", "No source or destination may have the same name.", since=2)] = ""
    capacity: Annotated[
        str, Column("Capacity", "quantity", "The most that can pass through. Empty is no limit.", NO_LIMIT, since=2)
    ] = ""
    unit_cost: _UnitCost = ""
    fixed_cost: _FixedCost = ""
    status: _Status = ""
    zone: _Zone = ""
    postcode: _Postcode = ""
    latitude: _Latitude = ""
    longitude: _Longitude = ""
    group: _Group = ""
    town: _Town = ""
    state: _State = ""
    country: _Country = ""
    deliveries: _Deliveries = ""
    storage: _Storage = ""

    @property
    def amount(self) -> str:
        return self.capacity


class DestinationRow(NamedTuple):
    name: _Name = ""
    demand: Annotated[str, Column("Demand", "quantity", "What it needs.", required=True)] = ""
    shortage_cost: Annotated[
        str,
        Column("Shortage cost", "rate", "For each unit not delivered. Empty uses the setting.", shown_with="shortage"),
    ] = ""
    zone: _Zone = ""
    postcode: _Postcode = ""
    latitude: _Latitude = ""
    longitude: _Longitude = ""
    single_source: Annotated[
        str,
        Column(
            "Single source",
            "text",
            "Yes serves it over one lane at most. Empty uses the setting.",
            shown_with="has_sites single_source",
            since=2,
            choices=(YES, NO),
        ),
    ] = ""
    group: _Group = ""
    greatest_distance: Annotated[
        str,
        Column(
            "Greatest distance",
            "distance",
            "No longer lane may serve it. Empty uses the setting.",
            shown_with="limits_distance",
            since=3,
        ),
    ] = ""
    days_allowed: Annotated[
        str,
        Column(
            "Days allowed",
            "days",
            "No slower offer may serve it. Empty uses the setting.",
            shown_with="has_days",
            since=3,
        ),
    ] = ""
    town: _Town = ""
    state: _State = ""
    country: _Country = ""
    deliveries: _Deliveries = ""
    storage: _Storage = ""

    @property
    def amount(self) -> str:
        return self.demand


SiteRow = SourceRow | DestinationRow | DepotRow
# Where every list of sites has its name, and its supply, demand or capacity.
NAME, AMOUNT = 0, 1


class SlabRow(NamedTuple):
    start: _From = ""
    upper: _To = ""


class LaneRow(NamedTuple):
    """One slab of one offer, or terms for the whole lane."""

    source: _Source = ""
    destination: _Destination = ""
    offer: Annotated[str, Column("Offer", "text", "A carrier or service. A load pays its lane's cheapest.")] = ""
    start: _From = ""
    upper: _To = ""
    rate: Annotated[str, Column("Rate", "rate", "For each unit. Empty uses the lane's unit cost.")] = ""
    fixed: Annotated[str, Column("Fixed charge", "charge", "For a load in this slab.", ZERO, signed=True)] = ""
    minimum: Annotated[str, Column("Minimum charge", "charge", "The least that a load pays.")] = ""
    truck_size: Annotated[str, Column("Truck size", "quantity", "What one truck holds.", ZERO)] = ""
    truck_charge: Annotated[str, Column("Charge per truck", "charge", "For each truck, full or not.", ZERO)] = ""
    min_load: Annotated[str, Column("Minimum load", "quantity", "If the lane is used at all.", ZERO)] = ""
    max_load: Annotated[str, Column("Maximum load", "quantity", "The most that the lane takes.", NO_LIMIT)] = ""
    days: _Days = ""
    period: Annotated[
        str, Column("Period", "text", "Replaces the lane's prices in this period.", shown_with="has_periods", since=3)
    ] = ""

    @property
    def is_slab(self) -> bool:
        return bool(self.start or self.upper or self.rate or self.fixed)

    @property
    def is_truck_offer(self) -> bool:
        return bool(self.offer and self.truck_charge)


class OverruleRow(NamedTuple):
    source: _Source = ""
    destination: _Destination = ""
    least: Annotated[str, Column("Least load", "quantity", "The lane must carry at least this.", ZERO)] = ""
    greatest: Annotated[str, Column("Greatest load", "quantity", "0 closes the lane.", NO_LIMIT)] = ""
    period: _Period = ""


class BaselineRow(NamedTuple):
    source: _Source = ""
    destination: _Destination = ""
    quantity: Annotated[str, Column("Quantity", "quantity", "What you ship today.", required=True)] = ""
    period: _Period = ""


RowOfLane = LaneRow | OverruleRow | BaselineRow


class HistoryRow(NamedTuple):
    """A past shipment."""

    source: Annotated[str, Column("Source", "text", "A source or a depot. Empty if it is not known.", since=3)] = ""
    destination: Annotated[str, Column("Destination", "text", "A destination or a depot.", since=3)] = ""
    load: Annotated[str, Column("Load", "quantity", "What it carried.", required=True, since=3)] = ""
    date: Annotated[str, Column("Date", "text", "When it left, such as 2026-03-31.", since=3)] = ""
    paid: Annotated[str, Column("Paid", "charge", "The freight that was invoiced, if it is known.", since=3)] = ""
    shipment: Annotated[str, Column("Shipment", "text", "Your own number, for the check of invoices.", since=3)] = ""


class ZoneRow(NamedTuple):
    """Puts some postcodes in a zone."""

    card: Annotated[str, Column("Card", "text", "The card whose zone this is. Empty is every card.", since=2)] = ""
    source: _AnySource = ""
    postcodes: _Postcodes = ""
    zone: Annotated[str, Column("Zone", "text", "As the cards name it.", since=2)] = ""


class LeftOutRow(NamedTuple):
    """Something that a file said, and that the other tables have no place for."""

    text: Annotated[str, Column("Not in the plan", "text", "Every result repeats this.", since=3)] = ""
    part: Annotated[
        str,
        Column("Came with", "text", "A list of sites, Prices or a card. Replacing that removes the row.", since=3),
    ] = ""


class PlaceRow(NamedTuple):
    """What was found for one address. While it has a question, its place is only a suggestion."""

    town: Annotated[str, Column("Town", "text", "As a site has it, or the site's name.", since=3)] = ""
    state: Annotated[str, Column("State", "text", "As the site has it.", since=3)] = ""
    postcode: Annotated[str, Column("Postcode", "text", "As the site has it.", since=3)] = ""
    country: Annotated[str, Column("Country", "text", "As the site or the settings have it.", since=3)] = ""
    found: Annotated[str, Column("Found", "text", "Its name in the atlas.", since=3)] = ""
    region: Annotated[str, Column("Region", "text", "With its country.", since=3)] = ""
    precision: Annotated[str, Column("Precision", "text", "What the coordinates are the middle of.", since=3)] = ""
    latitude: Annotated[str, Column("Latitude", "degrees", "In degrees.", signed=True, since=3)] = ""
    longitude: Annotated[str, Column("Longitude", "degrees", "In degrees.", signed=True, since=3)] = ""
    question: Annotated[str, Column("Question", "text", "Clear it to take what was found.", since=3)] = ""
    remark: Annotated[str, Column("Remark", "text", "What else it could be.", since=3)] = ""
    confirmed: Annotated[
        str, Column("Confirmed", "text", "Sites' coordinates that are far off, and right.", since=3)
    ] = ""


class CardRow(NamedTuple):
    """The lanes that a row of a card is for, and what every load on them pays besides its slab's price."""

    offer: Annotated[str, Column("Offer", "text", "A service or vehicle. A load pays its lane's cheapest.")] = ""
    source: _AnySource = ""
    zone: Annotated[
        str, Column("Zone", "text", "The destination's zone, or its name if it has none. Empty is any.")
    ] = ""
    postcodes: _Postcodes = ""
    near: Annotated[str, Column("Distance from", "distance", "Empty follows on from the band before.")] = ""
    far: Annotated[str, Column("Distance to", "distance", "The band's greatest distance. Empty is no limit.")] = ""
    minimum: Annotated[str, Column("Minimum charge", "charge", "The least that a load pays.", ZERO)] = ""
    rate: Annotated[str, Column("Rate", "rate", "For each unit of any load.", ZERO)] = ""
    rate_per_km: Annotated[str, Column("Rate per unit per km", "rate", "Added to the rate.", ZERO)] = ""
    fixed: Annotated[str, Column("Charge", "charge", "For any load.", ZERO)] = ""
    fixed_per_km: Annotated[str, Column("Charge per shipment per km", "charge", "Added to the charge.", ZERO)] = ""
    truck_size: Annotated[str, Column("Truck size", "quantity", "What one truck holds.", ZERO)] = ""
    truck_charge: Annotated[str, Column("Charge per truck", "charge", "For each truck, full or not.", ZERO)] = ""
    truck_per_km: Annotated[str, Column("Charge per truck per km", "charge", "Added to each truck's.", ZERO)] = ""
    min_load: Annotated[str, Column("Minimum load", "quantity", "If a lane is used at all.", ZERO)] = ""
    max_load: Annotated[str, Column("Maximum load", "quantity", "The most that a lane takes.", NO_LIMIT)] = ""
    days: Annotated[str, Column("Days", "days", "How long a shipment takes.", since=3)] = ""


_Product = Annotated[str, Column("Product", "text", "By its name in Products. Empty is each product.", since=3)]


class ProductRow(NamedTuple):
    name: Annotated[str, Column("Name", "text", "Such as a material number.", since=3)] = ""
    size: Annotated[str, Column("Size", "quantity", "What one unit adds to a load. Empty is 1.", ONE, since=3)] = ""
    description: Annotated[str, Column("Description", "text", "For the load list.", since=3)] = ""


class SupplyRow(NamedTuple):
    """Quantities and costs are for units of the product, as they are in the next two lists."""

    source: Annotated[str, Column("Source", "text", "A source or a depot.", since=3)] = ""
    product: _Product = ""
    supply: Annotated[
        str, Column("Supply", "quantity", "The most units that it can give. Empty is no limit.", NO_LIMIT, since=3)
    ] = ""
    least: Annotated[str, Column("At least", "quantity", "So many units must be taken.", ZERO, since=3)] = ""
    unit_cost: Annotated[str, Column("Cost per unit", "rate", "For each unit that is taken.", ZERO, since=3)] = ""
    period: _Period = ""


class DemandRow(NamedTuple):
    """An order line. Those for the same destination, product and period add up."""

    destination: Annotated[str, Column("Destination", "text", "A destination or a depot.", since=3)] = ""
    product: _Product = ""
    demand: Annotated[str, Column("Demand", "quantity", "The units that it needs.", required=True, since=3)] = ""
    shortage_cost: Annotated[
        str,
        Column(
            "Shortage cost",
            "rate",
            "For each unit not delivered. Empty uses the destination's, or the setting.",
            shown_with="shortage",
            since=3,
        ),
    ] = ""
    order: Annotated[str, Column("Order", "text", "Your own number, for the load list.", since=3)] = ""
    item: Annotated[str, Column("Item", "text", "The line of that order.", since=3)] = ""
    line: Annotated[
        str, Column("Sheet row", "text", "The row of your own order sheet.", shown_with="order_sheet", since=3)
    ] = ""
    period: _Period = ""


class ProductRateRow(NamedTuple):
    source: Annotated[str, Column("Source", "text", "A source or a depot.", since=3)] = ""
    destination: Annotated[str, Column("Destination", "text", "A destination or a depot.", since=3)] = ""
    product: _Product = ""
    rate: Annotated[
        str, Column("Rate", "rate", "For each unit, on top of the lane's price.", required=True, since=3)
    ] = ""


class PeriodRow(NamedTuple):
    name: Annotated[str, Column("Name", "text", "Such as Week 12. The periods follow in this order.", since=3)] = ""


_Site = Annotated[str, Column("Site", "text", "A source, a depot or a destination.", since=3)]


class StockRow(NamedTuple):
    """Lets a site keep a product from one period to the next."""

    site: _Site = ""
    product: _Product = ""
    opening: Annotated[
        str, Column("Opening stock", "quantity", "The units that it has before the first period.", ZERO, since=3)
    ] = ""
    least: Annotated[
        str, Column("Least stock", "quantity", "The units that it must have after every period.", ZERO, since=3)
    ] = ""
    holding_cost: Annotated[
        str, Column("Holding cost", "rate", "For each unit in stock after a period.", ZERO, since=3)
    ] = ""


class ArrivalRow(NamedTuple):
    """Goods that left before the first period, and are paid for."""

    site: Annotated[str, Column("Site", "text", "The depot or destination that they are going to.", since=3)] = ""
    product: _Product = ""
    period: Annotated[str, Column("Period", "text", "When they arrive. Empty is each period.", since=3)] = ""
    quantity: Annotated[str, Column("Quantity", "quantity", "In units of the product.", required=True, since=3)] = ""
    origin: Annotated[str, Column("Sent from", "text", "Only for your own reference.", since=3)] = ""


LOAD, TRUCKS, SHIPMENTS, SPEND, SITES = MEASURES = "load", "trucks", "shipments", "spend", "sites"
_PLACES = "A site, a group, sources, depots or destinations. Empty takes all together, and each makes a limit for each."
_SHARE = "A load may be a share of the demand, such as 60%."


class LimitRow(NamedTuple):
    """Holds the sum of its measure, over the shipments that it takes in, between two ends."""

    name: Annotated[str, Column("Name", "text", "What the result calls it.", since=3)] = ""
    measure: Annotated[str, Column("Measure", "text", "What is added up.", since=3, choices=MEASURES)] = ""
    source: Annotated[str, Column("Source", "text", _PLACES, since=3)] = ""
    destination: Annotated[str, Column("Destination", "text", _PLACES, since=3)] = ""
    carrier: Annotated[str, Column("Carrier", "text", "A card, an offer, or each. Empty is all.", since=3)] = ""
    product: Annotated[str, Column("Product", "text", "A product, or each. Empty is all.", since=3)] = ""
    within: Annotated[str, Column("Within", "distance", "Takes in only lanes up to this long.", since=3)] = ""
    least: Annotated[str, Column("At least", "limit", _SHARE, since=3)] = ""
    most: Annotated[str, Column("At most", "limit", _SHARE, since=3)] = ""
    period: Annotated[
        str, Column("Period", "text", "A period, or each. Empty is all together.", shown_with="has_periods", since=3)
    ] = ""
