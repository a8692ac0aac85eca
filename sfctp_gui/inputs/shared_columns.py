"""The columns that the rows of several lists have, each declared once."""

from typing import Annotated

from sfctp_gui.inputs.columns import Column
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO

Name = Annotated[str, Column("Name", "text", "Names that differ only in case or spacing are the same site.")]
Source = Annotated[str, Column("Source", "text", "Where the lane starts, by its name in Sources or Depots.")]
Destination = Annotated[
    str, Column("Destination", "text", "Where the lane ends, by its name in Destinations or Depots.")
]
From = Annotated[str, Column("From", "quantity", "The slab's least load. Empty follows on from the slab before.")]
To = Annotated[str, Column("To", "slab end", "The slab's greatest load.", NO_LIMIT)]
Zone = Annotated[str, Column("Zone", "text", "As the cards name it.", shown_with="cards", since=2)]
Postcode = Annotated[str, Column("Postcode", "text", "Such as 04425, or AT-1010.", shown_with="cards", since=2)]
_DEGREES = "In degrees. Gives the distance of a lane that the table of distances lacks."
Latitude = Annotated[str, Column("Latitude", "degrees", _DEGREES, signed=True, shown_with="cards", since=2)]
Longitude = Annotated[str, Column("Longitude", "degrees", _DEGREES, signed=True, shown_with="cards", since=2)]
_TOWN = "Such as Leipzig or Springfield, IL; or a port's name or code. Gives the site its coordinates."
Town = Annotated[str, Column("Town", "text", _TOWN, shown_with="goes_by_distance places_found", since=3)]
State = Annotated[str, Column("State", "text", "Tells a town from its namesakes.", shown_with="has_states", since=3)]
_COUNTRY = "A name or a code. Empty follows from the other sites."
Country = Annotated[str, Column("Country", "text", _COUNTRY, shown_with="goes_by_distance places_found", since=3)]
AnySource = Annotated[str, Column("Source", "text", "A source or depot, or the zone of some. Empty is any.", since=2)]
Postcodes = Annotated[
    str, Column("Postcodes", "text", "Prefixes or ranges, such as 10, 14-16. The longest prefix wins.", since=2)
]
UnitCost = Annotated[
    str, Column("Cost per unit", "rate", "Paid on all that leaves the site.", ZERO, shown_with="has_sites", since=2)
]
FixedCost = Annotated[
    str, Column("Fixed cost", "charge", "Paid once if anything leaves the site.", ZERO, shown_with="has_sites", since=2)
]
Group = Annotated[str, Column("Group", "text", "A name for some sites, for limits.", shown_with="limits", since=3)]
Days = Annotated[
    str,
    Column("Days", "days", "How long the offer takes. Any one of its rows may say.", shown_with="has_days", since=3),
]
_DELIVERIES = "How many equal shipments each lane into it carries, such as 52 for a year of weekly ones. Empty is 1."
Deliveries = Annotated[
    str, Column("Deliveries", "count", _DELIVERIES, ONE, shown_with="has_deliveries demand_period", since=3)
]
_STORAGE = "The most load that its stock may come to. Empty is no limit."
Storage = Annotated[str, Column("Storage", "quantity", _STORAGE, NO_LIMIT, shown_with="stock", since=3)]
Period = Annotated[
    str, Column("Period", "text", "By its name in Periods. Empty is each period.", shown_with="has_periods", since=3)
]
Product = Annotated[str, Column("Product", "text", "By its name in Products. Empty is each product.", since=3)]
