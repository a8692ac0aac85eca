"""A plan narrowed to one product or one carrier, for the views that filter."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.analysis.breakdown import SHARED_OUT, by_offer, part_of
from sfctp_gui.analysis.stock import with_stock
from sfctp_gui.inputs.limits import distinct
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, money_text


class Selection(NamedTuple):
    """By name, so that it outlasts a solve. Empty is all."""

    product: str = ""
    carrier: str = ""


def products_to_choose(problem: Problem) -> list[str]:
    return problem.products if problem.products[1:] else []


def carriers_to_choose(plan: Plan) -> list[str]:
    """None if one of them, or none, carries everything."""
    names = {shipment.carrier for shipment in by_offer(plan.shipments)}
    return distinct(sorted(names, key=name_key)) if len(names) > 1 else []


def narrowed(problem: Problem, plan: Plan, selection: Selection) -> Plan:
    """Only to be looked at. It has no sites' costs, and a product has the share of each price that it has of a load."""
    if not any(selection):
        return with_stock(problem, plan)
    product, carrier = map(name_key, selection)
    shipments = (
        [each for each in by_offer(plan.shipments) if name_key(each.carrier) == carrier]
        if carrier
        else list(plan.shipments)
    )
    if product:
        shipments = [
            part_of(each, own) for each in shipments for own in each.products if name_key(own.product) == product
        ]
    shipped, received = _sums(shipments, 0, len(problem.starts)), _sums(shipments, 1, len(problem.ends))
    arrivals = [ZERO] * len(problem.sources) + received[len(problem.destinations) :]
    sites = tuple(
        replace(site, quantity=out, received=into, capacity=most, variable_cost=ZERO, fixed_cost=ZERO)
        for site, out, into, most in zip(plan.sites, shipped, arrivals, _stocks(problem, selection), strict=True)
    )
    unmet = tuple(each for each in plan.unmet if not carrier and name_key(each.product) == product)
    return Plan(
        tuple(shipments), unmet, tuple(shipped[: len(plan.shipped)]), tuple(received[: len(plan.received)]), (), sites
    )


def _sums(shipments: list[Shipment], side: int, count: int) -> list[Decimal]:
    sums = [ZERO] * count
    for shipment in shipments:
        sums[shipment.lane[side]] += shipment.quantity
    return sums


def _stocks(problem: Problem, selection: Selection) -> list[Decimal | None]:
    """By start, as a load. What one carrier leaves is not spare, as the others take of it too."""
    stocks: list[Decimal | None] = [None] * len(problem.starts)
    for (start, place), supply in problem.goods.supplies.items() if not selection.carrier else ():
        name, size, _ = problem.goods.products[place]
        if name_key(name) == name_key(selection.product) and start < len(problem.sources) and supply.most < NO_LIMIT:
            stocks[start] = supply.most * size
    return stocks


def selection_text(problem: Problem, shown: Plan, selection: Selection) -> str:
    """Says what a narrowed plan holds; nothing if it is whole."""
    if not any(selection):
        return ""
    what = " with ".join(filter(None, selection))
    freight = money_text(shown.freight_cost, problem.tables.currency)
    shared = f" {SHARED_OUT}" * bool(selection.product and shown.shipments)
    return f"Only {what}: {count_text(len(shown.shipments), 'shipment')}, freight {freight}.{shared}"
