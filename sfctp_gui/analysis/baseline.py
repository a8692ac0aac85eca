"""What is shipped today, priced by the problem's tariffs."""

from dataclasses import fields
from decimal import Decimal

from sfctp_gui.analysis.staircase import load_step
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.rows import CLOSED, DemandRow, SupplyRow
from sfctp_gui.inputs.tables import BASELINE, Tables
from sfctp_gui.plans.plan import Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, to_text


class PartlyPriced(Plan):
    """A baseline names no products, so it lacks whatever is paid by product."""


def price_baseline(problem: Problem) -> Plan | None:
    """The baseline by the problem's tariffs. Rows of the same lane are one load, unless loads may be split.

    Overrules, limits, closed sites and single sourcing are wishes for the plan, and do not bind it.
    """
    tables, loads = problem.tables, []
    for lane, places in rows_by_lane(tables, BASELINE).items():
        own = [Decimal(tables.baseline[at].quantity) for at in places]
        loads += [(lane, load) for load in (own if tables.split_loads else [sum(own, ZERO)])]
    if not loads:
        return None
    if not problem.products:
        return price_plan(Problem(_without_wishes(tables)), loads)
    plan = price_plan(Problem(_without_wishes(_as_loads(problem))), loads)
    has_costs = tables.product_rates or any(supply.cost for supply in problem.goods.supplies.values())
    if has_costs or (plan.unmet and not problem.serves_most):
        return PartlyPriced(*(getattr(plan, each.name) for each in fields(plan)))
    return plan


def _without_wishes(tables: Tables) -> Tables:
    sources, depots = (
        tuple(row._replace(status="") if row.status == CLOSED else row for row in sites)
        for sites in (tables.sources, tables.depots)
    )
    ends = tuple(row._replace(single_source="") for row in tables.destinations)
    sites = {"sources": sources, "depots": depots, "destinations": ends}
    return tables.with_values(overrules=(), limits=(), single_source="", **sites)


def _as_loads(problem: Problem) -> Tables:
    """With each site's products added up to one load. A lane with only product rates carries any, for nothing."""
    goods, tables = problem.goods, problem.tables
    stocks = (("" if load == NO_LIMIT else to_text(load)) for load in goods.load_in_stock)
    lanes = map(tables.lane_names, goods.rates)
    return tables.with_values(
        products=(),
        supplies=tuple(SupplyRow(name, "", load) for name, load in zip(problem.starts, stocks, strict=True)),
        demands=tuple(
            DemandRow(name, "", to_text(load)) for name, load in zip(problem.ends, goods.load_needed, strict=True)
        ),
        product_rates=tuple((*names, "", "0") for names in lanes),
        step=to_text(load_step(problem)),
    )
