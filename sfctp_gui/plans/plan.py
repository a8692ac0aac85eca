"""Check and price loads against the planner's tables. No engine shares this code."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import Any

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.site_use import SiteUse, site_breaches, use_of_sites
from sfctp_gui.plans.tariff import Price
from sfctp_gui.text.numbers import ZERO

Loads = Mapping[Lane, Decimal]
# One for each shipment, so a lane may stand more than once.
ListedLoads = Iterable[tuple[Lane, Decimal]]


@dataclass(frozen=True)
class Shipment:
    """A load on a lane. `slab` counts from 1; it is 0 for a load that no slab takes, which has no price.

    `carrier` is the card that priced it, or else the name of the lane's own offer. `distance` is in the problem's unit
    of distance, if it is known, and `trucks` is 0 unless trucks are paid for.
    """

    source: str
    destination: str
    quantity: Decimal
    slab: int
    variable_cost: Decimal
    fixed_cost: Decimal
    offer: str
    lane: Lane
    carrier: str = ""
    distance: Decimal | None = None
    trucks: int = 0

    @property
    def cost(self) -> Decimal:
        return self.variable_cost + self.fixed_cost


@dataclass(frozen=True)
class Unmet:
    destination: str
    quantity: Decimal
    cost: Decimal


@dataclass(frozen=True)
class Plan:
    """Priced loads. `breaches` lists each rule that they break; a solved plan has none.

    A lane may have several `shipments`. `shipped` is by source and `received` by destination, and `sites` has the
    sources and then the depots. `variable_cost` and `fixed_cost` are those of the freight.
    """

    shipments: tuple[Shipment, ...]
    unmet: tuple[Unmet, ...]
    shipped: tuple[Decimal, ...]
    received: tuple[Decimal, ...]
    breaches: tuple[str, ...]
    sites: tuple[SiteUse, ...] = ()

    @cached_property
    def lanes(self) -> Mapping[Lane, Sequence[Shipment]]:
        """Those in use, each with its shipments."""
        lanes: dict[Lane, list[Shipment]] = {}
        for shipment in self.shipments:
            lanes.setdefault(shipment.lane, []).append(shipment)
        return lanes

    def shipments_on(self, lane: Lane) -> tuple[Shipment, ...]:
        return tuple(self.lanes.get(lane, ()))

    def load_on(self, lane: Lane) -> Decimal:
        return sum((shipment.quantity for shipment in self.lanes.get(lane, ())), ZERO)

    @cached_property
    def by_lane(self) -> dict[Lane, Shipment]:
        """A lane's several shipments stand as one, with their sums and the slab and offer of the leading one."""
        return {lane: _as_one(shipments) for lane, shipments in self.lanes.items()}

    @property
    def unpriced(self) -> list[Shipment]:
        """The loads that no slab takes, which every cost of this plan lacks. A solved plan has none."""
        return [shipment for shipment in self.shipments if not shipment.slab]

    @property
    def loads(self) -> dict[Lane, Decimal]:
        """The sum on each lane. To price the plan again, take `listed_loads`."""
        return {lane: self.load_on(lane) for lane in self.lanes}

    @property
    def listed_loads(self) -> list[tuple[Lane, Decimal]]:
        return [(shipment.lane, shipment.quantity) for shipment in self.shipments]

    @cached_property
    def variable_cost(self) -> Decimal:
        return sum((shipment.variable_cost for shipment in self.shipments), ZERO)

    @cached_property
    def fixed_cost(self) -> Decimal:
        return sum((shipment.fixed_cost for shipment in self.shipments), ZERO)

    @property
    def freight_cost(self) -> Decimal:
        return self.variable_cost + self.fixed_cost

    @cached_property
    def site_cost(self) -> Decimal:
        return sum((site.cost for site in self.sites), ZERO)

    @property
    def shortage_cost(self) -> Decimal:
        return sum((unmet.cost for unmet in self.unmet), ZERO)

    @property
    def unmet_quantity(self) -> Decimal:
        return sum((unmet.quantity for unmet in self.unmet), ZERO)

    @property
    def total_cost(self) -> Decimal:
        return self.freight_cost + self.site_cost + self.shortage_cost


def leading(shipments: Sequence[Shipment]) -> Shipment:
    """The one to show where a lane has room for only one: any that has no price, or else the largest."""
    return max(shipments, key=lambda shipment: (not shipment.slab, shipment.quantity))


def _as_one(shipments: Sequence[Shipment]) -> Shipment:
    summed = ("quantity", "variable_cost", "fixed_cost", "trucks")
    sums: dict[str, Any] = {name: sum(map(attrgetter(name), shipments)) for name in summed}
    return replace(leading(shipments), **sums) if shipments[1:] else shipments[0]


def price_plan(problem: Problem, loads: Loads | ListedLoads) -> Plan:
    """Price any loads exactly, each by itself, and list the rules that they break. Rules hold for a lane's sum."""
    shipped, received = [ZERO] * len(problem.starts), [ZERO] * len(problem.ends)
    shipments, breaches, carried = [], [], dict[Lane, Decimal]()
    for lane, load in sorted(loads.items() if isinstance(loads, Mapping) else loads, key=itemgetter(0)):
        if not load:
            continue
        source, destination = lane
        carried[lane] = carried.get(lane, ZERO) + load
        shipped[source] += load
        received[destination] += load
        tariff = problem.tariff(lane)
        price = tariff.price(load)
        if price is None:
            why = f"no slab takes a load of {problem.amount(load)}" if tariff.offers else "the lane is closed"
            breaches.append(f"{problem.lane_name(lane)}: {why}, so it has no price.")
        elif load % problem.step:
            breaches.append(f"{problem.lane_name(lane)}: {problem.amount(load)} is not a whole number of steps.")
        price = price or Price(ZERO, ZERO, 0)
        names = problem.starts[source], problem.ends[destination]
        costs, carrier = (price.variable, price.fixed), price.card or price.offer
        distance = problem.distances.of(lane)
        shipments.append(Shipment(*names, load, price.slab, *costs, price.offer, lane, carrier, distance, price.trucks))
    for lane, overrule in problem.overrules.items():
        if not overrule.least <= (load := carried.get(lane, ZERO)) <= overrule.greatest:
            breaches.append(f"{problem.lane_name(lane)} carries {problem.amount(load)}, but is overruled: {overrule}.")
    sites = use_of_sites(problem, shipped, received)
    breaches += site_breaches(problem, sites, list(carried))
    del shipped[len(problem.sources) :], received[len(problem.destinations) :]
    unmet = []
    for name, demand, total, cost in zip(
        problem.destinations, problem.demands, received, problem.shortage_costs, strict=True
    ):
        if total > demand:
            breaches.append(f"{name} gets {problem.amount(total - demand)} more than its demand.")
        elif total < demand and cost is None:
            breaches.append(f"{name} gets {problem.amount(demand - total)} less than its demand.")
        elif total < demand and cost is not None:
            unmet.append(Unmet(name, demand - total, cost * (demand - total)))
    return Plan(tuple(shipments), tuple(unmet), tuple(shipped), tuple(received), tuple(breaches), sites)
