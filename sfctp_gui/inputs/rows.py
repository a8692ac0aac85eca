"""The rows of each list, with every column declared once. A cell is text, and empty unless given."""

from typing import Annotated, NamedTuple

from sfctp_gui.inputs.columns import Column
from sfctp_gui.text.numbers import NO_LIMIT, ZERO

_Name = Annotated[str, Column("Name", "text", "Names that differ only in case or spacing are the same site.")]
_Source = Annotated[str, Column("Source", "text", "Where the lane starts, by its name in Sources.")]
_Destination = Annotated[str, Column("Destination", "text", "Where the lane ends, by its name in Destinations.")]
_From = Annotated[str, Column("From", "quantity", "The slab's least load. Empty follows on from the slab before.")]
_To = Annotated[str, Column("To", "slab end", "The slab's greatest load.", NO_LIMIT)]


class SourceRow(NamedTuple):
    name: _Name = ""
    supply: Annotated[str, Column("Supply", "quantity", "The most that it can ship.", required=True)] = ""

    @property
    def amount(self) -> str:
        return self.supply


class DestinationRow(NamedTuple):
    name: _Name = ""
    demand: Annotated[str, Column("Demand", "quantity", "What it needs.", required=True)] = ""
    shortage_cost: Annotated[
        str,
        Column("Shortage cost", "rate", "For each unit not delivered. Empty uses the setting.", shown_with="shortage"),
    ] = ""

    @property
    def amount(self) -> str:
        return self.demand


SiteRow = SourceRow | DestinationRow
# Where every list of sites has its name, and its supply or demand.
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

    @property
    def is_slab(self) -> bool:
        return bool(self.start or self.upper or self.rate or self.fixed)


class OverruleRow(NamedTuple):
    source: _Source = ""
    destination: _Destination = ""
    least: Annotated[str, Column("Least load", "quantity", "The lane must carry at least this.", ZERO)] = ""
    greatest: Annotated[str, Column("Greatest load", "quantity", "0 closes the lane.", NO_LIMIT)] = ""


class BaselineRow(NamedTuple):
    source: _Source = ""
    destination: _Destination = ""
    quantity: Annotated[str, Column("Quantity", "quantity", "What you ship today.", required=True)] = ""


RowOfLane = LaneRow | OverruleRow | BaselineRow
