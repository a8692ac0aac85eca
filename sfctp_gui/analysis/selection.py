"""A plan narrowed to one product, carrier or period, for the views that filter."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.analysis.breakdown import SHARED_OUT, by_offer, part_of
from sfctp_gui.analysis.periods import find_period
from sfctp_gui.analysis.stock import spare_supplies, with_stock
from sfctp_gui.inputs.limits import distinct
from sfctp_gui.inputs.table_names import PRODUCTS
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Stock, Unmet
from sfctp_gui.plans.site_use import SiteUse
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, money_text


class Selection(NamedTuple):
    """By name, so that it outlasts a solve. Empty is all."""

    product: str = ""
    carrier: str = ""
    period: str = ""


def products_to_choose(problem: Problem) -> list[str]:
    """The names for a filter to offer; none if there is only one."""
    return problem.products if problem.products[1:] else []


def carriers_to_choose(plan: Plan) -> list[str]:
    """The names for a filter to offer; none if one carrier, or no named one, carries everything."""
    names = {shipment.carrier for shipment in by_offer(plan.shipments)}
    return distinct(sorted(names, key=name_key)) if len(names) > 1 else []


def narrowed(problem: Problem, plan: Plan, selection: Selection) -> Plan:
    """Only to be looked at. A product has the share of each price that it has of a load.

    A period has the shipments that leave in it, and the stock after it. Only a whole period has any costs of sites,
    and those that are paid once are in none.
    """
    if not any(selection):
        return with_stock(problem, plan)
    product, carrier, period = map(name_key, selection)
    shipments = [each for each in plan.shipments if period in ("", name_key(each.period))]
    if carrier:
        shipments = [each for each in by_offer(shipments) if name_key(each.carrier) == carrier]
    if product:
        shipments = [
            part_of(each, own) for each in shipments for own in each.products if name_key(own.product) == product
        ]
    shipped, received = _sums(shipments, 0, len(problem.starts)), _sums(shipments, 1, len(problem.ends))
    arrivals = [ZERO] * len(problem.sources) + received[len(problem.destinations) :]
    mosts = _capacities(problem, plan, selection, shipped)
    at = None if product or carrier else find_period(problem, selection.period)
    sites = tuple(
        replace(_with_costs_of(site, at), quantity=out, received=into, capacity=most)
        for site, out, into, most in zip(plan.sites, shipped, arrivals, mosts, strict=True)
    )

    def is_shown(each: Unmet | Stock) -> bool:
        return not carrier and product in ("", name_key(each.product)) and period in ("", name_key(each.period))

    return Plan(
        tuple(shipments),
        tuple(filter(is_shown, plan.unmet)),
        tuple(shipped[: len(plan.shipped)]),
        tuple(received[: len(plan.received)]),
        (),
        sites,
        stock=tuple(filter(is_shown, plan.stock)),
        periods=tuple(name for name in plan.periods if period in ("", name_key(name))),
    )


def _with_costs_of(site: SiteUse, period: int | None) -> SiteUse:
    costs = () if period is None else site.variable_in[period : period + 1]
    return replace(site, variable_cost=sum(costs, ZERO), fixed_cost=ZERO, variable_in=costs)


def _sums(shipments: list[Shipment], side: int, count: int) -> list[Decimal]:
    sums = [ZERO] * count
    for shipment in shipments:
        sums[shipment.lane[side]] += shipment.quantity
    return sums


def _capacities(problem: Problem, plan: Plan, selection: Selection, shipped: list[Decimal]) -> list[Decimal | None]:
    """By start, as a load. What one carrier leaves is not spare, as the others take of it too."""
    product = problem.tables.positions(PRODUCTS).get(name_key(selection.product))
    period = find_period(problem, selection.period)
    if selection.carrier or (product is None and period is None):
        return [None] * len(problem.starts)
    spare = zip(shipped, spare_supplies(problem, plan, period, product), strict=False)
    depots = (site.capacity if product is None else NO_LIMIT for site in problem.sites[len(problem.sources) :])
    sources = (None if left is None else load + left for load, left in spare)
    return [*sources, *(None if most == NO_LIMIT else most for most in depots)]


def selection_text(problem: Problem, shown: Plan, selection: Selection) -> str:
    """Says what a narrowed plan holds; nothing if it is whole."""
    if not any(selection):
        return ""
    what = " with ".join(filter(None, selection[:2]))
    what = f"{what or 'what'} {'that ' * bool(what)}leaves in {selection.period}" if selection.period else what
    freight = money_text(shown.freight_cost, problem.tables.currency)
    has_fixed = selection.period and any(site.fixed_cost for site in problem.sites)
    once = " The sites' fixed costs are in no one period." * bool(has_fixed)
    shared = f" {SHARED_OUT}" * bool(selection.product and shown.shipments)
    return f"Only {what}: {count_text(len(shown.shipments), 'shipment')}, freight {freight}.{shared}{once}"
