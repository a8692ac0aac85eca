"""A copy of a plan with some loads typed over it."""

from collections.abc import Iterator

from sfctp_gui.analysis.comparison import offers_price
from sfctp_gui.analysis.stock import with_stock
from sfctp_gui.plans.limit_use import limit_breaches
from sfctp_gui.plans.plan import Loads, Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Consignment
from sfctp_gui.plans.site_use import site_breaches
from sfctp_gui.text.numbers import ZERO, money_text

MOST_BREACHES = 2


def price_trial(problem: Problem, plan: Plan, trial: Loads) -> Plan:
    """A typed load goes as one shipment on its cheapest offer, in place of all that its lane had."""
    others = [each for each in plan.consignments if each.lane not in trial]
    return price_plan(problem, [*others, *(Consignment(*each) for each in trial.items())])


def trial_text(problem: Problem, plan: Plan, copy: Plan) -> str:
    """What the copy costs against the plan, and the first rules that it breaks.

    A typed load does not say which products it holds, so among several only the offers' prices can be compared.
    """
    is_mixed = len(problem.products) > 1
    before, after = (offers_price(each) if is_mixed else each.total_cost for each in (plan, copy))
    difference = f"{money_text(abs(after - before))} {'less' if after < before else 'more'} than the plan"
    cost = (
        "has no whole price" if copy.unpriced else f"costs {money_text(after)}{' in freight' * is_mixed}, {difference}"
    )
    breaches = list(_breaches_of_loads(problem, plan, copy) if is_mixed else copy.breaches)
    parts = [f"Your copy {cost}.", *breaches[:MOST_BREACHES], *["…"] * (len(breaches) > MOST_BREACHES)]
    if problem.tables.split_loads or problem.limits:
        parts.append("A typed load goes as one shipment, on its cheapest offer.")
    if is_mixed:
        parts.append("Stock and orders are not checked by product until you pin the loads and solve.")
    return " ".join(parts)


def _breaches_of_loads(problem: Problem, plan: Plan, copy: Plan) -> Iterator[str]:
    yield from (f"{problem.lane_name(each.lane)} has no price for its load." for each in copy.unpriced)
    kept = (
        [*each.received, *(site.received - site.quantity for site in each.sites[len(each.shipped) :])]
        for each in (plan, copy)
    )
    for name, before, after in zip(problem.ends, *kept, strict=True):
        if change := after - before:
            amount = f"{problem.amount(abs(change))} {'more' if change > ZERO else 'less'}"
            yield f"{name} is left with {amount} than in the plan."
    yield from site_breaches(problem, with_stock(problem, copy).sites, copy.carried, copy.taken_in)
    by_product = {limit.at for limit in problem.limits if limit.is_by_product}
    yield from limit_breaches(problem, [use for use in copy.limits if use.row not in by_product])
