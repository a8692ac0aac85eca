"""The planner's own form of a problem: what is edited and saved, finished or not.

Every cell is text, so a half-typed or wrong entry is kept as it is. Tables are immutable and share
their unchanged rows, which makes undo, scenarios and snapshots for the solver cost almost nothing.
"""

import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import Annotated, Any

from sfctp_gui.inputs.card import (
    CHARGES,
    CO2_TONNE_KM,
    CO2_TRUCK_KM,
    KM,
    KM_IN,
    MILES,
    NAUTICAL_MILES,
    NEXT_BREAK,
    RATES,
    Card,
)
from sfctp_gui.inputs.columns import Column, Setting, declared
from sfctp_gui.inputs.matrix import Grid, compact, filled, is_blank, is_vast
from sfctp_gui.inputs.matrix import Row as Row
from sfctp_gui.inputs.order_sheet import OrderSheet, SheetLine
from sfctp_gui.inputs.row_lists import named
from sfctp_gui.inputs.row_lists import texts_of as texts_of
from sfctp_gui.inputs.rows import (
    YES,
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
    SiteRow,
    SlabRow,
    SourceRow,
    StockRow,
    SupplyRow,
    ZoneRow,
)
from sfctp_gui.inputs.table_names import (
    COLUMNS,
    DEPOTS,
    DESTINATIONS,
    DISTANCES,
    FIXED_COSTS,
    LISTS_OF_SITES,
    PERIODS,
    PRODUCTS,
    ROW_TYPES,
    SOURCES,
    UNIT_COSTS,
    card_of,
    card_table,
    field_of,
    fixed_costs_table,
    is_card,
    slab_of,
)

_SPLIT_LOADS = {YES: "A lane's load may go as several shipments"}
_SHORTAGE = {"allowed": "Demand may go unmet"}
_SINGLE_SOURCE = {YES: "One lane for each destination"}
_DISTANCE_UNITS = {MILES: "Miles", NAUTICAL_MILES: "Nautical miles"}
_AS_TOWNS = {YES: "A site with no town is in the one that it is named after"}
LONG_PERIODS = {"month": "A month", "quarter": "A quarter", "year": "A year"}


@dataclass(frozen=True)
class Tables:
    """All inputs. Matrices have a row per source and a column per destination, in list order, and then a row
    and a column per depot. The cell from a depot to itself is never used.

    A list may be given as plain tuples, with or without their last, empty cells. `distances` is empty until one
    is given.
    """

    sources: tuple[SourceRow, ...] = ()
    destinations: tuple[DestinationRow, ...] = ()
    slabs: tuple[SlabRow, ...] = ()
    unit_costs: Grid = ()
    fixed_costs: tuple[Grid, ...] = ()
    lanes: tuple[LaneRow, ...] = ()
    overrules: tuple[OverruleRow, ...] = ()
    baseline: tuple[BaselineRow, ...] = ()
    cards: tuple[Card, ...] = ()
    zones: tuple[ZoneRow, ...] = ()
    distances: Grid = ()
    charges: Annotated[str, Setting("Slab charges", "text", "Not said", CHARGES, "charges", is_optional=False)] = ""
    rates: Annotated[str, Setting("Slab rates", "text", "Not said", RATES, shown_with="rates")] = ""
    currency: Annotated[str, Setting("Currency", is_optional=False)] = ""
    unit: Annotated[str, Setting("Unit", is_optional=False)] = ""
    step: Annotated[
        str, Setting("Quantity step", "quantity", "the finest that supplies and demands use", is_optional=False)
    ] = ""
    shortage: Annotated[str, Setting("Shortage", "text", "Every demand must be met", _SHORTAGE)] = ""
    shortage_cost: Annotated[
        str, Setting("Shortage cost", "rate", "none: serve as much as possible", shown_with="shortage")
    ] = ""
    surcharge: Annotated[str, Setting("Surcharge %", "percent", "none; on all freight, such as for fuel", since=2)] = ""
    next_break: Annotated[
        str, Setting("Bill at next break", "text", "No", NEXT_BREAK, shown_with="has_breaks", since=2)
    ] = ""
    road_factor: Annotated[
        str,
        Setting("Road factor", "factor", "roads against the straight line, such as 1.3", {}, "has_distances", since=2),
    ] = ""
    distance_unit: Annotated[str, Setting("Distance unit", "text", "km", _DISTANCE_UNITS, "has_distances", since=2)] = (
        ""
    )
    depots: tuple[DepotRow, ...] = ()
    single_source: Annotated[
        str, Setting("Single source", "text", "A demand may be split", _SINGLE_SOURCE, "has_sites", since=2)
    ] = ""
    left_out: tuple[LeftOutRow, ...] = ()
    demand_period: Annotated[
        str,
        Setting(
            "Demands are for", "text", "One shipment", LONG_PERIODS, "demand_period history has_deliveries", since=3
        ),
    ] = ""
    products: tuple[ProductRow, ...] = ()
    supplies: tuple[SupplyRow, ...] = ()
    demands: tuple[DemandRow, ...] = ()
    product_rates: tuple[ProductRateRow, ...] = ()
    limits: tuple[LimitRow, ...] = ()
    split_loads: Annotated[
        str, Setting("Split loads", "text", "One shipment on each lane", _SPLIT_LOADS, "cards lanes", since=3)
    ] = ""
    greatest_distance: Annotated[
        str, Setting("Greatest distance", "distance", "none", shown_with="limits_distance", since=3)
    ] = ""
    days_allowed: Annotated[str, Setting("Days allowed", "days", "any", shown_with="has_days", since=3)] = ""
    order_sheet: OrderSheet | None = None
    places_found: tuple[PlaceRow, ...] = ()
    names_are_towns: Annotated[
        str, Setting("Names are towns", "text", "No", _AS_TOWNS, "goes_by_distance places_found", since=3)
    ] = ""
    country: Annotated[
        str, Setting("Country of sites", "text", "follows from the list", shown_with="places_found", since=3)
    ] = ""
    # The coordinates of two ports, and the kilometres between them.
    sea_distances: tuple[tuple[str, ...], ...] = ()
    history: tuple[HistoryRow, ...] = ()
    co2_tonne_km: Annotated[str, Setting(CO2_TONNE_KM, "figure", "not counted", shown_with="has_co2", since=3)] = ""
    co2_truck_km: Annotated[str, Setting(CO2_TRUCK_KM, "figure", "not counted", shown_with="has_co2", since=3)] = ""
    co2_price: Annotated[str, Setting("Price of a tonne of CO2", "charge", "none", shown_with="has_co2", since=3)] = ""
    unit_weight: Annotated[
        str, Setting("Kg in a unit", "figure", "follows from the unit", shown_with="has_co2", since=3)
    ] = ""
    periods: tuple[PeriodRow, ...] = ()
    stock: tuple[StockRow, ...] = ()
    on_the_way: tuple[ArrivalRow, ...] = ()
    period_days: Annotated[
        str, Setting("Days in a period", "days", "goods arrive in the period they leave", {}, "has_periods", since=3)
    ] = ""

    def __post_init__(self) -> None:
        for table, row_type in ROW_TYPES.items():
            object.__setattr__(self, field_of(table), named(row_type, self.grid(table)))
        for name in ("unit_costs", "distances"):
            object.__setattr__(self, name, compact(getattr(self, name)))
        object.__setattr__(self, "fixed_costs", tuple(map(compact, self.fixed_costs)))

    def grid(self, table: str) -> Grid:
        """The rows of any list, matrix or card, by its name in `table_names`."""
        if table.startswith(FIXED_COSTS):
            return self.fixed_costs[slab_of(table)]
        if is_card(table):
            return self.cards[card_of(table)].rows
        grid: Grid = getattr(self, field_of(table))
        return grid or (filled(*self.shape) if table == DISTANCES else grid)

    def with_grid(self, table: str, grid: Grid) -> "Tables":
        """A copy with other rows in one table. Unlike those in `edits`, it leaves the other tables as they are."""
        if table.startswith(FIXED_COSTS):
            slab = slab_of(table)
            return replace(self, fixed_costs=(*self.fixed_costs[:slab], grid, *self.fixed_costs[slab + 1 :]))
        if is_card(table):
            return self.with_card(card_of(table), rows=grid)
        return self.with_values(**{field_of(table): () if table == DISTANCES and is_blank(grid) else grid})

    def with_values(self, **values: Any) -> "Tables":
        """A copy with these fields replaced."""
        return replace(self, **values)

    def with_card(self, at: int, **values: Any) -> "Tables":
        """A copy with these fields of one card replaced."""
        return replace(self, cards=(*self.cards[:at], replace(self.cards[at], **values), *self.cards[at + 1 :]))

    def columns(self, table: str) -> tuple[Column, ...]:
        """Those of a list or a card; a matrix has none."""
        return self.cards[card_of(table)].columns if is_card(table) else COLUMNS.get(table, ())

    def uses_any(self, names: str) -> bool:
        """Whether one of these tables, settings or properties, parted by spaces, holds something."""
        return any(getattr(self, name) for name in names.split())

    @property
    def card_tables(self) -> list[str]:
        return list(map(card_table, range(len(self.cards))))

    @property
    def matrices(self) -> list[str]:
        """The names of those that it has."""
        charges = (fixed_costs_table(slab) for slab in range(len(self.slabs)))
        return [UNIT_COSTS, *charges, *[DISTANCES] * bool(self.distances)]

    def names(self, table: str) -> list[str]:
        return [row.name for row in self.sites(table)]

    def sites(self, table: str) -> tuple[SiteRow, ...]:
        """The rows of Sources, Destinations or Depots. For all that can stand at one end of a lane, see `side`."""
        return self.sources if table == SOURCES else self.destinations if table == DESTINATIONS else self.depots

    def side(self, side: str) -> tuple[SiteRow, ...]:
        """The sites at one of the `SIDES`, which are the matrices' rows or their columns."""
        return self.sites(side) + self.depots if self.depots else self.sites(side)

    def side_names(self, side: str) -> list[str]:
        return [row.name for row in self.side(side)]

    def site_at(self, side: str, place: int) -> tuple[str, int]:
        """The list and the row of the site at this place of a side."""
        count = len(self.sites(side))
        return (side, place) if place < count else (DEPOTS, place - count)

    def site(self, side: str, place: int) -> SiteRow:
        table, row = self.site_at(side, place)
        return self.sites(table)[row]

    def lane_names(self, lane: tuple[int, int]) -> tuple[str, str]:
        return self.site(SOURCES, lane[0]).name, self.site(DESTINATIONS, lane[1]).name

    @property
    def shape(self) -> tuple[int, int]:
        """Of the matrices."""
        return len(self.sources) + len(self.depots), len(self.destinations) + len(self.depots)

    @property
    def is_vast(self) -> bool:
        """Whether there are too many pairs of sites to go through. Only some of them can then be lanes."""
        return is_vast(*self.shape)

    def is_to_itself(self, lane: tuple[int, int]) -> bool:
        """Whether both ends are the same depot."""
        return lane[0] - len(self.sources) == lane[1] - len(self.destinations) >= 0

    @property
    def lanes_to_itself(self) -> list[tuple[int, int]]:
        return [(len(self.sources) + at, len(self.destinations) + at) for at in range(len(self.depots))]

    @property
    def has_sites(self) -> bool:
        """Whether there are depots, or a source has a cost or a status."""
        return (
            bool(self.depots)
            or any(row.unit_cost or row.fixed_cost or row.status for row in self.sources)
            or any(row.unit_cost for row in self.supplies)
        )

    @property
    def order_sheet_lines(self) -> tuple[SheetLine, ...]:
        return self.order_sheet.lines if self.order_sheet else ()

    @property
    def has_products(self) -> bool:
        """Whether anything is given by product. Without a list of products there is one, which has no name."""
        return bool(self.products or self.supplies or self.demands or self.product_rates)

    @property
    def has_periods(self) -> bool:
        """Whether there are several. Without a list of periods there is one, which has no name."""
        return len(self.periods) > 1

    @property
    def is_timed(self) -> bool:
        """Whether goods can be kept or be under way, or there is more than one period to plan."""
        has_stock = any(map(any, chain(self.stock, self.on_the_way)))
        return self.has_periods or has_stock or bool(self.periods and self.period_days)

    @property
    def has_distances(self) -> bool:
        """Whether any are given or needed."""
        return bool(self.distances) or self.goes_by_distance

    @property
    def goes_by_distance(self) -> bool:
        """Whether a price or a rule depends on how long a lane is."""
        return any(card.goes_by_distance for card in self.cards) or self.has_distance_rules or self.has_co2

    @property
    def has_co2(self) -> bool:
        """Whether the settings or a card have a factor."""
        return bool(self.co2_tonne_km or self.co2_truck_km) or any(card.has_co2 for card in self.cards)

    @property
    def has_deliveries(self) -> bool:
        return any(row.deliveries for row in self.destinations + self.depots)

    @property
    def has_distance_rules(self) -> bool:
        """Whether a greatest distance or a limit's Within is set."""
        return self.limits_distance or any(row.within for row in self.limits)

    @property
    def goes_by_sea(self) -> bool:
        """Whether some card needs distances by sea."""
        return any(card.goes_by_sea and card.goes_by_distance for card in self.cards)

    @property
    def goes_only_by_sea(self) -> bool:
        """Whether all cards that go by distance do so by sea. The table of distances is then of the sea."""
        return self.goes_by_sea and all(card.goes_by_sea for card in self.cards if card.goes_by_distance)

    @property
    def km_a_unit(self) -> Decimal:
        """The kilometres in the problem's unit of distance."""
        return KM_IN.get(self.distance_unit, KM_IN[KM])

    @property
    def has_coordinates(self) -> bool:
        return any(site.latitude for table in LISTS_OF_SITES for site in self.sites(table))

    @property
    def has_states(self) -> bool:
        return any(site.state for table in LISTS_OF_SITES for site in self.sites(table))

    @property
    def limits_distance(self) -> bool:
        return bool(self.greatest_distance) or any(row.greatest_distance for row in self.destinations)

    @property
    def limits_days(self) -> bool:
        return bool(self.days_allowed) or any(row.days_allowed for row in self.destinations)

    @property
    def has_days(self) -> bool:
        """Whether days are given or needed anywhere."""
        on_cards = any("days" in card.fields_in_use for card in self.cards)
        return self.limits_days or bool(self.period_days) or on_cards or any(row.days for row in self.lanes)

    @property
    def has_breaks(self) -> bool:
        """Whether a card or a lane has slabs of its own."""
        return any(card.has_breaks for card in self.cards) or any(row.upper or row.start for row in self.lanes)

    def columns_in_use(self, table: str, may_lack: Callable[[Column], bool]) -> list[int]:
        """The places of a list's columns, without those that may be lacking and hold nothing."""
        grid, columns = self.grid(table), self.columns(table)
        return [at for at, each in enumerate(columns) if not may_lack(each) or any(map(itemgetter(at), grid))]

    def positions(self, table: str) -> Mapping[str, int]:
        """The row of each site, product or period, by `name_key`."""
        return _positions(
            self.products if table == PRODUCTS else self.periods if table == PERIODS else self.sites(table)
        )

    def places(self, side: str) -> Mapping[str, int]:
        """The row or column that each site of a side has in the matrices, by `name_key`."""
        return _positions(self.side(side))


ALL_SETTINGS: dict[str, Setting] = declared(Tables)
# The version of the project file and of the workbook's layout that holds every column and setting.
TABLES_VERSION = max([each.since for each in chain(*COLUMNS.values())] + [each.since for each in ALL_SETTINGS.values()])


@lru_cache(maxsize=8)
def _positions(sites: tuple[SiteRow | ProductRow | PeriodRow, ...]) -> Mapping[str, int]:
    return {name_key(row.name): index for index, row in enumerate(sites) if row.name}


@lru_cache(maxsize=1 << 15)
def name_key(name: str) -> str:
    """Names that differ only in case, spacing or how an accent is encoded are the same site."""
    return " ".join(unicodedata.normalize("NFKC", name).split()).casefold()
