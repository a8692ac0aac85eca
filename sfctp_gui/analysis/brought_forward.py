"""The shipments that carry goods before they are needed, and what that does to their slab or their trucks."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from sfctp_gui.analysis.listings import Column, Entry, Listing, period_column
from sfctp_gui.analysis.staircase import tariff_of
from sfctp_gui.analysis.tracing import passages
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.tariff import Offer
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, money_text
from sfctp_gui.text.shortening import joined, listed

MOST_PERIODS_NAMED = 3


@dataclass(frozen=True)
class BroughtForward:
    """The part of a shipment that waits in stock where it arrives. `loads` has it by the period that it waits for.

    `reaches` names the shipment's slab or trucks, and `without` those of the rest of it on the lane's cheapest offer.
    `added_price` is what the offers charge for the part, and None if none takes the rest alone.
    """

    shipment: Shipment
    number: int
    loads: dict[str, Decimal]
    holding_cost: Decimal
    reaches: str
    without: str
    added_price: Decimal | None

    @property
    def load(self) -> Decimal:
        """All that comes early."""
        return sum(self.loads.values(), ZERO)


def brought_forward(problem: Problem, plan: Plan) -> list[BroughtForward]:
    """List the shipments of a plan that carry goods for a later period than the one in which they arrive.

    Gives a `BroughtForward` for each, in the order of their numbers in the load list; none if no stock is kept. At each
    site, the first units in are the first out, and the least stock waits for no period.
    """
    numbered = dict(zip(plan.shipment_numbers, plan.shipments, strict=True))
    loads: dict[int, dict[int, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    costs = defaultdict[int, Decimal](Decimal)
    for site, product, number, period, units, _ in passages(problem, plan) if plan.stock else ():
        if number > 0 and (waits := period - numbered[number].arrives):
            loads[number][period] += units * problem.goods.products[product].size
            costs[number] += units * waits * problem.keeping.kept[site, product].holding_cost
    return [_of_shipment(problem, numbered[at], at, loads[at], costs[at]) for at in sorted(loads)]


def _of_shipment(
    problem: Problem, shipment: Shipment, number: int, loads: dict[int, Decimal], holding_cost: Decimal
) -> BroughtForward:
    tariff, rest = problem.in_period(shipment.leaves).tariff(shipment.lane), shipment.quantity - sum(loads.values())
    own, other = tariff_of(problem, shipment).cheapest(shipment.quantity), tariff.cheapest(rest) if rest else None
    price, is_named = other.price(rest) if other else None, bool(tariff.offers[1:])
    added = shipment.price - price.total if price else None if rest else shipment.price
    without = _place_text(other, rest, is_named) if rest else "No shipment"
    by_name = {problem.periods[period]: loads[period] for period in sorted(loads)}
    reaches = _place_text(own, shipment.quantity, is_named)
    return BroughtForward(shipment, number, by_name, holding_cost, reaches, without, added)


def _place_text(offer: Offer | None, load: Decimal, is_named: bool) -> str:
    """Where a load stands in an offer: "Slab 2, 80% full", or "Haulier: 1 truck, 96% full"."""
    if offer is None or (price := offer.price(load)) is None:
        return "No slab takes it"
    if price.trucks and offer.truck_size:
        text, room = count_text(price.trucks, "truck"), price.trucks * offer.truck_size
    else:
        text, room = f"slab {price.slab}", offer.slabs[price.slab - 1].band.upper * offer.deliveries
    text += f", {int(100 * load / room)}% full" if room < NO_LIMIT else ""
    name = (offer.card or offer.name) * is_named
    return f"{name}: {text}" if name else text.capitalize()


def forward_sentence(problem: Problem, plan: Plan, found: Sequence[BroughtForward]) -> str:
    """How much is shipped early in all, and what holding it costs."""
    if not found:
        return "No shipment carries goods for a later period than the one in which it arrives."
    load, cost = sum((each.load for each in found), ZERO), sum((each.holding_cost for each in found), ZERO)
    which = f"{len(found):,} of {count_text(len(plan.shipments), 'shipment')} {'carry' if found[1:] else 'carries'}"
    price = money_text(cost, problem.tables.currency) if cost else "nothing"
    return f"{which} {problem.amount(load)} early. Holding that costs {price}."


def forward_listing(problem: Problem, found: Sequence[BroughtForward]) -> Listing:
    """A row for each shipment that brings goods early."""
    columns = [Column("Source"), Column("Destination"), period_column(problem), Column("Load", "quantity")]
    columns += [Column("Early", "quantity", True), Column("For"), Column("Reaches"), Column("Without it")]
    columns += [Column("Added freight", "money"), Column("Holding cost", "money", True), Column("Shipment", "count")]
    rows: list[list[Entry]] = []
    for each in found:
        shipment, periods = each.shipment, list(each.loads)
        needed = joined(periods) if len(periods) <= MOST_PERIODS_NAMED else listed(periods, MOST_PERIODS_NAMED - 1)
        names = shipment.source, shipment.destination, shipment.period
        figures = each.added_price, each.holding_cost or None, each.number
        rows.append([*names, shipment.quantity, each.load, needed, each.reaches, each.without, *figures])
    return Listing(columns, rows).without_empty_columns()
