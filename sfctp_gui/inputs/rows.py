"""The rows of each list, with every column declared once. A cell is text, and empty unless given."""

from typing import Annotated, NamedTuple

from sfctp_gui.inputs import shared_columns as shared
from sfctp_gui.inputs.columns import Column
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO

PLACE_FIELDS = ("zone", "town", "state", "postcode", "country", "latitude", "longitude")

OPEN, CLOSED, YES, NO = "open", "closed", "yes", "no"
_STATUS = "Open pays the fixed cost in any case, and closed ships nothing. Empty lets the plan decide."
_Status = Annotated[str, Column("Status", "text", _STATUS, shown_with="has_sites", since=2, choices=(OPEN, CLOSED))]


class SourceRow(NamedTuple):
    """A site that only ships."""

    name: shared.Name = ""
    supply: Annotated[str, Column("Supply", "quantity", "The most that it can ship.", required=True)] = ""
    zone: shared.Zone = ""
    postcode: shared.Postcode = ""
    latitude: shared.Latitude = ""
    longitude: shared.Longitude = ""
    unit_cost: shared.UnitCost = ""
    fixed_cost: shared.FixedCost = ""
    status: _Status = ""
    group: shared.Group = ""
    town: shared.Town = ""
    state: shared.State = ""
    country: shared.Country = ""
    storage: shared.Storage = ""

    @property
    def amount(self) -> str:
        """Its supply, under the name that all kinds of site share."""
        return self.supply


class DepotRow(NamedTuple):
    """A site that may both receive and ship."""

    name: Annotated[str, Column("Name", "text", "No source or destination may have the same name.", since=2)] = ""
    capacity: Annotated[
        str, Column("Capacity", "quantity", "The most that can pass through. Empty is no limit.", NO_LIMIT, since=2)
    ] = ""
    unit_cost: shared.UnitCost = ""
    fixed_cost: shared.FixedCost = ""
    status: _Status = ""
    zone: shared.Zone = ""
    postcode: shared.Postcode = ""
    latitude: shared.Latitude = ""
    longitude: shared.Longitude = ""
    group: shared.Group = ""
    town: shared.Town = ""
    state: shared.State = ""
    country: shared.Country = ""
    deliveries: shared.Deliveries = ""
    storage: shared.Storage = ""

    @property
    def amount(self) -> str:
        """Its capacity, under the name that all kinds of site share."""
        return self.capacity


class DestinationRow(NamedTuple):
    """A site that only receives."""

    name: shared.Name = ""
    demand: Annotated[str, Column("Demand", "quantity", "What it needs.", required=True)] = ""
    shortage_cost: Annotated[
        str,
        Column("Shortage cost", "rate", "For each unit not delivered. Empty uses the setting.", shown_with="shortage"),
    ] = ""
    zone: shared.Zone = ""
    postcode: shared.Postcode = ""
    latitude: shared.Latitude = ""
    longitude: shared.Longitude = ""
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
    group: shared.Group = ""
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
    town: shared.Town = ""
    state: shared.State = ""
    country: shared.Country = ""
    deliveries: shared.Deliveries = ""
    storage: shared.Storage = ""

    @property
    def amount(self) -> str:
        """Its demand, under the name that all kinds of site share."""
        return self.demand


SiteRow = SourceRow | DestinationRow | DepotRow
# Where every list of sites has its name, and its supply, demand or capacity.
NAME, AMOUNT = 0, 1


class SlabRow(NamedTuple):
    """A range of loads, which has one matrix of fixed costs."""

    start: shared.From = ""
    upper: shared.To = ""


class LaneRow(NamedTuple):
    """One slab of one offer, or terms for the whole lane."""

    source: shared.Source = ""
    destination: shared.Destination = ""
    offer: Annotated[str, Column("Offer", "text", "A carrier or service. A load pays its lane's cheapest.")] = ""
    start: shared.From = ""
    upper: shared.To = ""
    rate: Annotated[str, Column("Rate", "rate", "For each unit. Empty uses the lane's unit cost.")] = ""
    fixed: Annotated[str, Column("Fixed charge", "charge", "For a load in this slab.", ZERO, signed=True)] = ""
    minimum: Annotated[str, Column("Minimum charge", "charge", "The least that a load pays.")] = ""
    truck_size: Annotated[str, Column("Truck size", "quantity", "What one truck holds.", ZERO)] = ""
    truck_charge: Annotated[str, Column("Charge per truck", "charge", "For each truck, full or not.", ZERO)] = ""
    min_load: Annotated[str, Column("Minimum load", "quantity", "If the lane is used at all.", ZERO)] = ""
    max_load: Annotated[str, Column("Maximum load", "quantity", "The most that the lane takes.", NO_LIMIT)] = ""
    days: shared.Days = ""
    period: Annotated[
        str, Column("Period", "text", "Replaces the lane's prices in this period.", shown_with="has_periods", since=3)
    ] = ""

    @property
    def is_slab(self) -> bool:
        """Whether it gives bounds or a price, and not just terms."""
        return bool(self.start or self.upper or self.rate or self.fixed)

    @property
    def is_truck_offer(self) -> bool:
        """Whether it names an offer that can be priced by its trucks alone."""
        return bool(self.offer and self.truck_charge)


class OverruleRow(NamedTuple):
    """The planner's own bounds on what a lane carries in a period."""

    source: shared.Source = ""
    destination: shared.Destination = ""
    least: Annotated[str, Column("Least load", "quantity", "The lane must carry at least this.", ZERO)] = ""
    greatest: Annotated[str, Column("Greatest load", "quantity", "0 closes the lane.", NO_LIMIT)] = ""
    period: shared.Period = ""


class BaselineRow(NamedTuple):
    """A load that is shipped today, against which the saving is measured."""

    source: shared.Source = ""
    destination: shared.Destination = ""
    quantity: Annotated[str, Column("Quantity", "quantity", "What you ship today.", required=True)] = ""
    period: shared.Period = ""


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
    source: shared.AnySource = ""
    postcodes: shared.Postcodes = ""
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
    source: shared.AnySource = ""
    zone: Annotated[
        str, Column("Zone", "text", "The destination's zone, or its name if it has none. Empty is any.")
    ] = ""
    postcodes: shared.Postcodes = ""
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


class ProductRow(NamedTuple):
    """Goods with their own supplies and demands, which share shipments with the others."""

    name: Annotated[str, Column("Name", "text", "Such as a material number.", since=3)] = ""
    size: Annotated[str, Column("Size", "quantity", "What one unit adds to a load. Empty is 1.", ONE, since=3)] = ""
    description: Annotated[str, Column("Description", "text", "For the load list.", since=3)] = ""


class SupplyRow(NamedTuple):
    """Quantities and costs are for units of the product, as they are in the next two lists."""

    source: Annotated[str, Column("Source", "text", "A source or a depot.", since=3)] = ""
    product: shared.Product = ""
    supply: Annotated[
        str, Column("Supply", "quantity", "The most units that it can give. Empty is no limit.", NO_LIMIT, since=3)
    ] = ""
    least: Annotated[str, Column("At least", "quantity", "So many units must be taken.", ZERO, since=3)] = ""
    unit_cost: Annotated[str, Column("Cost per unit", "rate", "For each unit that is taken.", ZERO, since=3)] = ""
    period: shared.Period = ""


class DemandRow(NamedTuple):
    """An order line. Those for the same destination, product and period add up."""

    destination: Annotated[str, Column("Destination", "text", "A destination or a depot.", since=3)] = ""
    product: shared.Product = ""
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
    period: shared.Period = ""


class ProductRateRow(NamedTuple):
    """What each unit of a product pays on one lane."""

    source: Annotated[str, Column("Source", "text", "A source or a depot.", since=3)] = ""
    destination: Annotated[str, Column("Destination", "text", "A destination or a depot.", since=3)] = ""
    product: shared.Product = ""
    rate: Annotated[
        str, Column("Rate", "rate", "For each unit, on top of the lane's price.", required=True, since=3)
    ] = ""


class PeriodRow(NamedTuple):
    """A stretch of time with its own supplies, demands and shipments."""

    name: Annotated[str, Column("Name", "text", "Such as Week 12. The periods follow in this order.", since=3)] = ""


_Site = Annotated[str, Column("Site", "text", "A source, a depot or a destination.", since=3)]


class StockRow(NamedTuple):
    """Lets a site keep a product from one period to the next."""

    site: _Site = ""
    product: shared.Product = ""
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
    product: shared.Product = ""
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
