"""What is said of one lane and of the shipments on it."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median_low

from sfctp_gui.analysis.explanation import price_steps
from sfctp_gui.analysis.listings import contents_text
from sfctp_gui.analysis.load_list import has_load_list
from sfctp_gui.analysis.obstacles import why_dearer
from sfctp_gui.analysis.periods import has_dated_prices, periods_meant, timing_text
from sfctp_gui.analysis.slab_hints import headroom
from sfctp_gui.analysis.staircase import largest_shipment
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ZERO, count_text, decimals, money_text, quantity_text
from sfctp_gui.text.shortening import shortened

# The working has them all.
MOST_DESCRIBED = 4


def shipments_in(plan: Plan, lane: Lane, period: int | None) -> tuple[Shipment, ...]:
    """None is all periods."""
    return tuple(each for each in plan.shipments_on(lane) if period in (None, each.leaves))


def priced_period(problem: Problem, lane: Lane, shipments: Sequence[Shipment], period: int | None) -> int | None:
    """The one whose prices are shown, where they differ: the chosen one, or the first in use, or the first open."""
    if not has_dated_prices(problem, lane):
        return None
    is_open = (at for at in periods_meant(problem, period) if problem.in_period(at).tariff(lane).offers)
    return shipments[0].leaves if shipments else next(is_open, period or 0)


def planned_text(problem: Problem, plan: Plan, lane: Lane, period: int | None = None) -> str:
    """A line for each of the first shipments on a lane in use, with its cost and the room that it has left."""
    shipments = [each for _, each in _numbered(plan, lane, period)]
    if lane[1] in problem.history:
        return past_text(problem, plan.by_lane[lane])
    load = sum((each.quantity for each in shipments), ZERO)
    lines = [f"{problem.amount(load)} in {len(shipments):,} shipments."] * bool(shipments[1:])
    for each in shipments[:MOST_DESCRIBED]:
        prices, when = problem.in_period(each.leaves), timing_text(problem, each)
        if period is None and plan.periods and shipments[1:]:
            # There is room for each only in brief. Choosing its period gives the rest.
            how = count_text(each.trucks, "truck") if each.trucks else f"slab {each.slab}"
            lines.append(f"{each.period}: {problem.amount(each.quantity)} in {how}, for {money_text(each.cost)}.")
            continue
        dearer = why_dearer(problem, plan, each) if problem.limits or problem.calendar.days else ""
        texts = when and f"{when}:", _shipment_text(prices, each), dearer or _room_text(problem, each)
        lines.append(" ".join(filter(None, texts)))
    return "\n".join(lines + ["…"] * (len(shipments) > MOST_DESCRIBED))


def past_text(problem: Problem, shipment: Shipment) -> str:
    """Of a lane that carries shipments like its destination's past ones."""

    def described(load: Decimal, count: Decimal, price: Decimal) -> str:
        amount = problem.amount(round(load, decimals(problem.step)))
        return f"{amount} in {count_text(round(count), 'shipment')}, for {money_text(price)}"

    whole = described(shipment.quantity, shipment.deliveries, shipment.price)
    by_offer = (
        f"{each.offer or 'Own price'}: {described(each.load, each.deliveries, each.price)}." for each in shipment.past
    )
    return "\n".join([f"{whole}. Each past shipment is priced by itself.", *(by_offer if shipment.past[1:] else ())])


def price_text(problem: Problem, lane: Lane, load: Decimal) -> str:
    """As one shipment on the cheapest offer."""
    price = problem.tariff(lane).price(load)
    if price is None or not load:
        return f"No slab takes a load of {problem.amount(load)}." if load else "No load, no cost."
    text = _costs_text(problem, load, price.slab, price.offer, price.variable, price.fixed)
    return text + " Product rates come on top." * (lane in problem.goods.rates)


def working(
    problem: Problem, plan: Plan | None, lane: Lane, pointed_at: Decimal | None, period: int | None = None
) -> list[str]:
    """How the price of each planned shipment comes about, or that of another load at the `problem`'s prices."""
    if sizes := problem.history.get(lane[1]):
        load = pointed_at or median_low(sizes.elements())
        return [
            f"{'One' if pointed_at else 'The middle past'} shipment of {problem.amount(load)}:",
            *price_steps(problem, lane, load),
        ]
    planned = shipments_in(plan, lane, period) if plan else ()
    if not (plan and planned) or (pointed_at and pointed_at not in (each.quantity for each in planned)):
        load = pointed_at or max(largest_shipment(problem, lane), problem.step)
        return [f"If it carried {problem.amount(load)}:", *price_steps(problem, lane, load)]
    lines = []
    for number, each in _numbered(plan, lane, period):
        when = timing_text(problem, each)
        lines += [f"Shipment {number}{when and f' ({when})'}: {contents_text(each)}".strip()] * has_load_list(problem)
        lines += price_steps(problem.in_period(each.leaves), lane, each.quantity, each.consignment.offer)
    return lines


def _numbered(plan: Plan, lane: Lane, period: int | None) -> list[tuple[int, Shipment]]:
    pairs = zip(plan.shipment_numbers, plan.shipments, strict=True)
    return sorted((number, each) for number, each in pairs if each.lane == lane and period in (None, each.leaves))


def _shipment_text(problem: Problem, each: Shipment) -> str:
    if not problem.freight(each.lane).offers:
        goods = shortened(contents_text(each)) or problem.amount(each.quantity)
        return f"{goods} costs {money_text(each.cost)} in product rates."
    variable = each.variable_cost - each.product_cost
    text = _costs_text(problem, each.quantity, each.slab, each.offer, variable, each.fixed_cost)
    text += f" That is for {quantity_text(each.deliveries)} deliveries." * (each.deliveries > 1)
    return text + f" Product rates add {money_text(each.product_cost)}." * bool(each.product_cost)


def _costs_text(problem: Problem, load: Decimal, slab: int, offer: str, variable: Decimal, fixed: Decimal) -> str:
    return (
        f"{problem.amount(load)} in slab {slab}{offer and f' with {offer}'} costs {money_text(variable + fixed)}: "
        f"{money_text(variable)} variable + {money_text(fixed)} fixed."
    )


def _room_text(problem: Problem, shipment: Shipment) -> str:
    try:
        _, _, room, charge = headroom(problem, shipment)
    except InputError:
        return ""
    if room is None:
        return "No further charge is near."
    if charge is None:
        return f"Room for {problem.amount(room)} more." if room else "It is full."
    change = (
        f"the next charge of {money_text(charge)}" if charge >= ZERO else f"the price falls by {money_text(-charge)}"
    )
    return f"Room for {problem.amount(room)} more before {change}." if room else f"No room left before {change}."
