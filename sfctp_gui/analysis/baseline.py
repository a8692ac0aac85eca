"""What is shipped today, priced by the problem's tariffs."""

from dataclasses import fields, replace
from decimal import Decimal

from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.past_year import missing_trunk, scaled_loads, trunk_remarks, unsourced
from sfctp_gui.analysis.staircase import load_step
from sfctp_gui.inputs.history import written_demands
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.rows import CLOSED, DemandRow, SupplyRow
from sfctp_gui.inputs.table_names import BASELINE
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.plan import Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, to_text


class PartlyPriced(Plan):
    """A baseline names no products, so it lacks whatever is paid by product."""


def has_whole_price(plan: Plan) -> bool:
    return not (plan.unpriced or plan.lacks or isinstance(plan, PartlyPriced))


def price_baseline(problem: Problem) -> Plan | None:
    """The baseline by the problem's tariffs. Rows of the same lane are one load, unless loads may be split.

    What goes to a site that has past shipments is those, each on its own lane, and scaled as its demand is.
    Overrules, limits, closed sites and single sourcing are wishes for the plan, and do not bind it. With a history,
    nor does a site that is set open: today's are those that shipped.
    """
    tables, priced = problem.tables, check.by_lane if (check := check_invoices(problem)) else {}
    past = {lane: each.load for lane, each in priced.items()}
    loads, served = list(scaled_loads(problem, past).items()), {end for _, end in past}
    for lane, places in rows_by_lane(tables, BASELINE).items():
        own = [Decimal(tables.baseline[at].quantity) for at in places if lane[1] not in served]
        loads += [(lane, load) for load in (own if tables.split_loads else [sum(own, ZERO)])]
    if not loads:
        return None
    trunk = missing_trunk(problem, loads) if past else {}
    as_today = Problem(_without_wishes(problem, _as_loads(problem) if problem.products else tables))
    plan = price_plan(as_today, [*loads, *trunk.items()], priced)
    if past:
        lacking, is_much = unsourced(problem, past)
        remarks = tuple(filter(None, [lacking * (not is_much), *trunk_remarks(problem, plan, trunk)]))
        plan = replace(plan, remarks=remarks, lacks=lacking * is_much)
    has_costs = tables.product_rates or any(supply.cost for supply in problem.goods.supplies.values())
    if problem.products and (has_costs or (plan.unmet and not problem.serves_most)):
        return PartlyPriced(*(getattr(plan, each.name) for each in fields(plan)))
    return plan


def _without_wishes(problem: Problem, tables: Tables) -> Tables:
    """Nor has it a history, which would tie each destination to one lane."""
    if tables.history:
        step = tables.step or to_text(problem.step)
        tables = tables.with_values(history=(), destinations=written_demands(tables), step=step)
    sources, depots = (
        tuple(row._replace(status="") if row.status == CLOSED or problem.tables.history else row for row in sites)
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
