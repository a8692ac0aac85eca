"""What a problem asks to have shipped, whatever its lanes cost."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.history import Sizes, past_loads, past_sizes
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.rows import CLOSED, OPEN, YES
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.inputs.validation import quantity_step
from sfctp_gui.plans.goods import Goods
from sfctp_gui.plans.keeping import Keeping
from sfctp_gui.plans.overrules import Overrule, overrules_by_period
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, quantity_text


class Site(NamedTuple):
    """A source or a depot. `capacity` is a source's supply, and infinite for a depot with no limit."""

    name: str
    is_depot: bool
    capacity: Decimal
    unit_cost: Decimal
    fixed_cost: Decimal
    status: str

    @property
    def is_closed(self) -> bool:
        return self.status == CLOSED

    @property
    def most(self) -> Decimal:
        """What it may ship in a period, but for a source's stock."""
        return ZERO if self.is_closed else self.capacity


@dataclass(frozen=True)
class SupplyChain:
    """The sites, products, periods and overrules of valid tables. `Problem` adds the prices."""

    tables: Tables
    notes: tuple[str, ...] = ()
    looks_ahead: bool = True

    @cached_property
    def sources(self) -> list[str]:
        """The names of the sites that only ship."""
        return self.tables.names(SOURCES)

    @cached_property
    def destinations(self) -> list[str]:
        """The names of the sites that only receive."""
        return self.tables.names(DESTINATIONS)

    @cached_property
    def depots(self) -> list[str]:
        """The names of the sites that may both receive and ship."""
        return self.tables.names(DEPOTS)

    @cached_property
    def starts(self) -> list[str]:
        """The names of all that a lane may start at: the sources, and then the depots."""
        return self.sources + self.depots

    @cached_property
    def ends(self) -> list[str]:
        """The names of all that a lane may end at: the destinations, and then the depots."""
        return self.destinations + self.depots

    @cached_property
    def sites(self) -> list[Site]:
        """The capacity, costs and status of each of `starts`."""
        return [
            Site(
                row.name,
                at >= len(self.sources),
                Decimal(row.amount or NO_LIMIT),
                number(row, "unit_cost"),
                number(row, "fixed_cost"),
                row.status,
            )
            for at, row in enumerate(self.tables.sources + self.tables.depots)
        ]

    @property
    def standing_cost(self) -> Decimal:
        """What every plan pays for the sites that are set open."""
        return sum((site.fixed_cost for site in self.sites if site.status == OPEN), ZERO)

    @cached_property
    def single_sourced(self) -> list[bool]:
        """For each destination, whether one lane at most may serve it."""
        rows, usual = enumerate(self.tables.destinations), self.tables.single_source
        return [at in self.history or (row.single_source or usual) == YES for at, row in rows]

    @cached_property
    def goods(self) -> Goods:
        """The supplies, demands and rates, by product and period."""
        return Goods(self.tables)

    @cached_property
    def products(self) -> list[str]:
        """Their names. Empty for a problem of one product that is not listed."""
        return [row.name for row in self.tables.products]

    @cached_property
    def supplies(self) -> list[Decimal]:
        """The load that each source can give in all periods. It may be infinite where supplies are by product."""
        count, sources = self.goods.period_count, range(len(self.sources))
        return [min(self.sites[at].capacity * count, self.goods.load_in_stock[at]) for at in sources]

    @cached_property
    def demands(self) -> list[Decimal]:
        """The load that each destination needs in all periods."""
        return self.goods.load_needed[: len(self.destinations)]

    @cached_property
    def _total_demand(self) -> Decimal:
        return sum(self.goods.load_needed, ZERO)

    def most_on(self, lane: Lane) -> Decimal:
        """The most that the lane's two ends could pass over it."""
        (start, end), depot = lane, lane[1] - len(self.destinations)
        taken = self.goods.load_needed[end] + (ZERO if depot < 0 else self.sites[len(self.sources) + depot].capacity)
        given = self.supplies[start] if start < len(self.sources) else self.sites[start].capacity
        return min(given, taken, self._total_demand)

    @cached_property
    def step(self) -> Decimal:
        """The quantity of which every amount shipped is a whole number; with products, in their units."""
        return quantity_step(self.tables)

    @property
    def serves_most(self) -> bool:
        """Shortage is allowed but has no price: serve as much as possible, then at least cost."""
        return self.goods.serves_most

    @cached_property
    def shortage_costs(self) -> list[Decimal | None]:
        """The cost of an unmet unit at each destination; None where the demand must be met. For one product."""
        demands = self.goods.demands
        return [demands[at, 0].shortage_cost if (at, 0) in demands else None for at in range(len(self.destinations))]

    @cached_property
    def history(self) -> dict[int, Sizes]:
        """The past shipments of the destinations that have any, by their place. Those to depots only price today."""
        past = past_sizes(self.tables)
        return {at: past[key] for key, at in self.tables.positions(DESTINATIONS).items() if key in past}

    @cached_property
    def past_demands(self) -> dict[int, Decimal]:
        """The sums of `history`."""
        past = past_loads(self.tables)
        return {at: past[name_key(self.destinations[at])] for at in self.history}

    @cached_property
    def scales_history(self) -> bool:
        """Whether some destination needs more or less than it was sent."""
        return any(self.demands[at] != load for at, load in self.past_demands.items())

    @cached_property
    def deliveries(self) -> list[int]:
        """For each of `ends`, the equal shipments that a load goes as. Past shipments are priced one at a time."""
        rows = enumerate(self.tables.side(DESTINATIONS))
        return [1 if at in self.history else int(number(row, "deliveries")) for at, row in rows]

    @cached_property
    def periods(self) -> list[str]:
        """Their names, in order. Empty if none are listed."""
        return [row.name for row in self.tables.periods]

    def period_name(self, period: int) -> str:
        """The name at this place in `periods`. Empty if none are listed."""
        return self.periods[period] if self.periods else ""

    def during(self, period: int) -> str:
        """Such as " in Week 2", to end a sentence. Empty where there is only one period."""
        return f" in {self.periods[period]}" if self.tables.has_periods else ""

    @cached_property
    def keeping(self) -> Keeping:
        """What each site may keep in stock, and what it starts with."""
        return Keeping(self.tables, self.goods, self.looks_ahead)

    @cached_property
    def overrules_in(self) -> list[dict[Lane, Overrule]]:
        """For each period, the overrules by lane."""
        return overrules_by_period(self.tables, self.goods)

    @cached_property
    def overrules(self) -> dict[Lane, Overrule]:
        """By lane, those that are the same in all periods."""
        first, *later = self.overrules_in
        return {lane: each for lane, each in first.items() if all(own.get(lane) == each for own in later)}

    @cached_property
    def overruled(self) -> set[Lane]:
        """The lanes that have an overrule in any period."""
        return {lane for own in self.overrules_in for lane in own}

    def lane_name(self, lane: Lane) -> str:
        """The names of its two sites, with an arrow between."""
        return route_text(self.starts[lane[0]], self.ends[lane[1]])

    def amount(self, quantity: Decimal) -> str:
        """A load as text, with the problem's unit."""
        return f"{quantity_text(quantity)} {self.tables.unit}".strip()

    def units(self, product: int, quantity: Decimal) -> str:
        """So many units of a product as text, such as "4 of Cement"."""
        name = self.goods.products[product].name
        return f"{quantity_text(quantity)} of {name}" if name else self.amount(quantity)
