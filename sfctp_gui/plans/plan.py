"""Check and price loads against the planner's tables. No engine shares this code."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import Any

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.balances import Balances
from sfctp_gui.plans.history import PricedPast
from sfctp_gui.plans.limit_use import LimitUse, limit_breaches, use_of_limits
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Consignment, Content, Decision, Held, Part, Stock
from sfctp_gui.plans.shipment import Shipment as Shipment
from sfctp_gui.plans.shipment import Unmet as Unmet
from sfctp_gui.plans.site_use import SiteUse, Taken, site_breaches, use_of_sites
from sfctp_gui.plans.tariff import Offer, Price, Tariff
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import ZERO

Loads = Mapping[Lane, Decimal]
# One for each shipment, so a lane may stand more than once.
ListedLoads = Iterable[tuple[Lane, Decimal]]


@dataclass(frozen=True)
class Plan:
    """Loads that have been checked and priced exactly. `breaches` has a sentence for each rule that they break.

    A solved plan has no breaches. A lane may have several `shipments`, and `unmet` is the demand that is not delivered.
    `shipped` has a load for each source and `received` for each destination. `sites` has the sources and then the
    depots, and `limits` how much of each limit is used. `taken` has the units that come out of each supply, by start
    and product. All these are sums over the periods, and `taken_in` has each period's. `stock` has every site and
    product that is kept, after each period, even where that is 0.

    A lane is a pair of places in the problem's `starts` and `ends`, as in `Shipment.lane`.
    """

    shipments: tuple[Shipment, ...]
    unmet: tuple[Unmet, ...]
    shipped: tuple[Decimal, ...]
    received: tuple[Decimal, ...]
    breaches: tuple[str, ...]
    sites: tuple[SiteUse, ...] = ()
    limits: tuple[LimitUse, ...] = ()
    taken: Mapping[tuple[int, int], Decimal] = field(default_factory=dict, compare=False)
    # Of a baseline: what a saving against it rests on, and what its cost lacks too much of to give one.
    remarks: tuple[str, ...] = ()
    lacks: str = ""
    stock: tuple[Stock, ...] = ()
    taken_in: Taken = field(default=(), compare=False)
    # Their names, if there are several.
    periods: tuple[str, ...] = ()

    @cached_property
    def lanes(self) -> Mapping[Lane, Sequence[Shipment]]:
        """The lanes in use, each with its shipments."""
        lanes: dict[Lane, list[Shipment]] = {}
        for shipment in self.shipments:
            lanes.setdefault(shipment.lane, []).append(shipment)
        return lanes

    @cached_property
    def shipment_numbers(self) -> tuple[int, ...]:
        """One for each of `shipments`, as on the load list. They follow what is shipped, so a saved plan keeps them."""

        def rank(at: int) -> tuple[object, ...]:
            each = self.shipments[at]
            start, end = each.lane
            return each.leaves, start, name_key(each.carrier), end, -each.quantity, each.offer, each.units

        numbers = [0] * len(self.shipments)
        for number, at in enumerate(sorted(range(len(numbers)), key=rank), 1):
            numbers[at] = number
        return tuple(numbers)

    def shipments_on(self, lane: Lane) -> tuple[Shipment, ...]:
        """The lane's shipments in all periods, each priced by itself. Empty if it is not used."""
        return tuple(self.lanes.get(lane, ()))

    def load_on(self, lane: Lane) -> Decimal:
        """All that the lane carries; 0 if it is not used."""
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
        """The sum on each lane. To price the plan again, take `decisions`."""
        return {lane: self.load_on(lane) for lane in self.lanes}

    @property
    def carried(self) -> dict[tuple[Lane, int], Decimal]:
        """The sum on each lane in each period."""
        loads: dict[tuple[Lane, int], Decimal] = {}
        for each in self.shipments:
            loads[each.lane, each.leaves] = loads.get((each.lane, each.leaves), ZERO) + each.quantity
        return loads

    @property
    def listed_loads(self) -> list[tuple[Lane, Decimal]]:
        """The lane and the load of each shipment."""
        return [(shipment.lane, shipment.quantity) for shipment in self.shipments]

    @property
    def consignments(self) -> list[Consignment]:
        """The shipments without their prices."""
        return [shipment.consignment for shipment in self.shipments]

    @property
    def held(self) -> list[Held]:
        """The stock without its names and costs."""
        return [each.held for each in self.stock]

    @property
    def decisions(self) -> list[Decision]:
        """What gives this plan again when it is priced."""
        return [*self.consignments, *self.held]

    @cached_property
    def holding_cost(self) -> Decimal:
        """What keeping the stock costs, over all periods."""
        return sum((each.cost for each in self.stock), ZERO)

    @cached_property
    def variable_cost(self) -> Decimal:
        """The freight that goes by the unit, with product rates."""
        return sum((shipment.variable_cost for shipment in self.shipments), ZERO)

    @cached_property
    def fixed_cost(self) -> Decimal:
        """The freight that goes by the shipment or the truck. The sites' fixed costs are in `site_cost`."""
        return sum((shipment.fixed_cost for shipment in self.shipments), ZERO)

    @property
    def freight_cost(self) -> Decimal:
        """What all the shipments cost."""
        return self.variable_cost + self.fixed_cost

    @cached_property
    def site_cost(self) -> Decimal:
        """The fixed costs of the open sites, and the costs per unit of sites and supplies."""
        return sum((site.cost for site in self.sites), ZERO)

    @property
    def shortage_cost(self) -> Decimal:
        """What the unmet demand costs; 0 where that has no price."""
        return sum((unmet.cost for unmet in self.unmet), ZERO)

    @property
    def unmet_quantity(self) -> Decimal:
        """All the demand that is not delivered, as a load."""
        return sum((unmet.load for unmet in self.unmet), ZERO)

    @property
    def total_cost(self) -> Decimal:
        """The costs of freight, sites, shortage, CO2 and holding together. This is what a solve makes least."""
        return self.freight_cost + self.site_cost + self.shortage_cost + self.co2_cost + self.holding_cost

    @property
    def co2(self) -> Decimal | None:
        """In kilograms, of the shipments for which it is known. None if it is known for none."""
        known = [part.co2 for shipment in self.shipments for part in shipment.parts if part.co2 is not None]
        return sum(known, ZERO) if known else None

    @property
    def without_co2(self) -> list[str]:
        """The carriers, or else the lanes, of the shipments whose CO2 is not known."""
        parts = ((each, part) for each in self.shipments for part in each.parts if part.co2 is None)
        return list(dict.fromkeys(part.carrier or route_text(each.source, each.destination) for each, part in parts))

    @cached_property
    def co2_cost(self) -> Decimal:
        """The price of its CO2; 0 unless that has one."""
        return sum((shipment.co2_cost for shipment in self.shipments), ZERO)


def leading(shipments: Sequence[Shipment]) -> Shipment:
    """The one to show where a lane has room for only one: any that has no price, or else the largest."""
    return max(shipments, key=lambda shipment: (not shipment.slab, shipment.quantity))


def _as_one(shipments: Sequence[Shipment]) -> Shipment:
    summed = ("quantity", "variable_cost", "fixed_cost", "trucks", "product_cost", "deliveries", "co2_cost")
    sums: dict[str, Any] = {name: sum(map(attrgetter(name), shipments)) for name in summed}
    sums["co2"] = _co2_of(shipments)
    contents: dict[int, Content] = {}
    for each in (each for shipment in shipments for each in shipment.products):
        _, quantity, load, cost, _ = contents.get(each.place, Content("", ZERO, ZERO, ZERO, 0))
        contents[each.place] = each._replace(
            quantity=each.quantity + quantity, load=each.load + load, cost=each.cost + cost
        )
    sums["products"] = tuple(contents[place] for place in sorted(contents))
    return replace(leading(shipments), **sums) if shipments[1:] else shipments[0]


def _co2_of(loads: Sequence[Shipment] | Sequence[Part]) -> Decimal | None:
    return None if any(each.co2 is None for each in loads) else sum((each.co2 or ZERO for each in loads), ZERO)


def price_plan(
    problem: Problem,
    loads: Loads | ListedLoads | Iterable[Decision],
    own_past: Mapping[Lane, PricedPast] | None = None,
) -> Plan:
    """Price any loads exactly, each by itself, and list the rules that they break.

    Overrules hold for a lane's sum in a period. A lane in `own_past` carries shipments like those, and not like all of
    its destination's.
    """
    shipped, received = [ZERO] * len(problem.starts), [ZERO] * len(problem.ends)
    shipments, breaches, carried = [], list[str](), dict[tuple[Lane, int], Decimal]()
    listed: list[tuple[Lane, Decimal] | Decision] = list(loads.items() if isinstance(loads, Mapping) else loads)
    sent = (
        each if isinstance(each, Consignment) else Consignment(*each) for each in listed if not isinstance(each, Held)
    )
    for consignment in sorted(sent, key=attrgetter("period", "lane")):
        lane, load, *_, period = consignment
        if not load:
            continue
        if past := (own_past or {}).get(lane) or (lane[1] in problem.history and problem.priced_past(lane)):
            shipment, causes = _priced_as_past(problem, consignment, past)
        else:
            shipment, causes = _priced(problem.in_period(period), consignment)
        if (lane, period) in carried and not problem.tables.split_loads:
            causes.append("it has several shipments, but Split loads is not set")
        if shipment.arrives >= problem.goods.period_count:
            causes.append("it would arrive after the last period")
        breaches += (f"{problem.lane_name(lane)}{problem.during(period)}: {cause}." for cause in causes)
        shipments.append(shipment)
        carried[lane, period] = carried.get((lane, period), ZERO) + load
        shipped[lane[0]] += load
        received[lane[1]] += load
    balances = Balances(problem, shipments, (each for each in listed if isinstance(each, Held)))
    sites = use_of_sites(problem, carried, received, balances.taken)
    limits = tuple(use_of_limits(problem, shipments, sites))
    breaches += [*_overruled(problem, carried), *site_breaches(problem, sites, carried, balances.taken)]
    breaches += [*balances.breaches, *limit_breaches(problem, limits)]
    del shipped[len(problem.sources) :], received[len(problem.destinations) :]
    return Plan(
        shipments=tuple(shipments),
        unmet=tuple(balances.unmet),
        shipped=tuple(shipped),
        received=tuple(received),
        breaches=tuple(breaches),
        sites=sites,
        limits=limits,
        taken=_in_all(balances.taken),
        stock=tuple(balances.stock),
        taken_in=balances.taken,
        periods=tuple(problem.periods) if problem.tables.has_periods else (),
    )


def _overruled(problem: Problem, carried: Mapping[tuple[Lane, int], Decimal]) -> Iterator[str]:
    for period, overrules in enumerate(problem.overrules_in):
        for lane, overrule in overrules.items():
            if not overrule.least <= (load := carried.get((lane, period), ZERO)) <= overrule.greatest:
                carries = f"{problem.amount(load)}{problem.during(period)}"
                yield f"{problem.lane_name(lane)} carries {carries}, but is overruled: {overrule}."


def _in_all(taken: Taken) -> dict[tuple[int, int], Decimal]:
    sums: dict[tuple[int, int], Decimal] = {}
    for key, quantity in (each for own in taken for each in own.items()):
        sums[key] = sums.get(key, ZERO) + quantity
    return sums


def _priced(problem: Problem, consignment: Consignment) -> tuple[Shipment, list[str]]:
    """With what is wrong with it. An offer that may not serve the lane still gives a price, if no other does."""
    lane, load, key, *_ = consignment
    quoted, reach = problem.quoted(lane), problem.reach
    named = Tariff(tuple(offer for offer in quoted.offers if key in (None, offer.key)))
    is_ruled = lane[1] in reach.days or lane[1] in reach.distance
    allowed = Tariff(tuple(each for each in named.offers if not reach.why_not(lane, each))) if is_ruled else named
    offer = allowed.cheapest(load) or named.cheapest(load)
    contents, causes = _contents(problem, consignment)
    if offer is None:
        why = f"no slab takes a load of {problem.amount(load)}" if quoted.offers else "the lane is closed"
        causes = [f"{why}, so it has no price"]
    elif is_ruled and (why := reach.why_not(lane, offer)):
        causes.append(why)
    price = (offer and offer.price(load)) or Price(ZERO, ZERO, 0)
    return _shipment(problem, consignment, contents, price, offer), causes


def _priced_as_past(problem: Problem, consignment: Consignment, past: PricedPast) -> tuple[Shipment, list[str]]:
    lane, load, *_ = consignment
    (contents, causes), offers = _contents(problem, consignment), problem.quoted(lane).offers
    if past.refused:
        why = (
            f"no slab takes a past shipment of {problem.amount(max(past.refused))}" if offers else "the lane is closed"
        )
        return _shipment(problem, consignment, contents, Price(ZERO, ZERO, 0), None), [f"{why}, so it has no price"]
    parts = past.parts_for(load)
    used = [next(offer for offer in offers if offer.key == part[:2]) for part in parts]
    causes += list(filter(None, (problem.reach.why_not(lane, offer) for offer in used)))[:1]
    deliveries, trucks, variable, fixed, co2_cost = (
        sum(map(attrgetter(name), parts), ZERO)
        for name in ("deliveries", "trucks", "variable_cost", "fixed_cost", "co2_cost")
    )
    price = Price(variable, fixed, past.slab, used[0].name, used[0].card, round(trucks))
    shipment = _shipment(problem, consignment, contents, price._replace(co2=_co2_of(parts), co2_cost=co2_cost), used[0])
    return replace(shipment, deliveries=deliveries, past=parts), causes


def _shipment(
    problem: Problem, consignment: Consignment, contents: tuple[Content, ...], price: Price, offer: Offer | None
) -> Shipment:
    (lane, load, *_, period), on_products = consignment, sum((each.cost for each in contents), ZERO)
    return Shipment(
        problem.starts[lane[0]],
        problem.ends[lane[1]],
        load,
        price.slab,
        price.variable + on_products,
        price.fixed,
        price.offer,
        lane,
        price.card or price.offer,
        problem.distances.of(lane, by_sea=(price.card in problem.cards_by_sea) if problem.cards_by_sea else None),
        price.trucks,
        contents if problem.products else (),
        on_products,
        offer.days if offer else None,
        Decimal(problem.deliveries[lane[1]]),
        price.co2,
        price.co2_cost,
        period=problem.period_name(period),
        leaves=period,
        arrives=period + problem.calendar.lag(offer.days if offer else None),
    )


def _contents(problem: Problem, consignment: Consignment) -> tuple[tuple[Content, ...], list[str]]:
    (lane, load, _, units, _), goods = consignment, problem.goods
    if not units and len(goods.products) == 1:
        units = ((0, load / goods.products[0].size if problem.products else load),)
    rates, contents, causes = goods.rates.get(lane, {}), [], []
    for place, quantity in sorted(each for each in units if each[1]):
        name, size, _ = goods.products[place]
        contents.append(Content(name, quantity, quantity * size, rates.get(place, ZERO) * quantity, place))
        if quantity % problem.step or quantity < 0:
            causes.append(f"{problem.units(place, quantity)} is not a whole number of steps")
        if rates and place not in rates and not problem.freight(lane).offers:
            causes.append(f"it has no rate for {name}")
    if problem.products and (held := goods.load_of(units)) != load:
        causes.append(f"its products come to {problem.amount(held)}, not {problem.amount(load)}")
    return tuple(contents), causes
