"""What is shipped today, priced by the problem's tariffs."""

from collections import defaultdict
from dataclasses import fields
from decimal import Decimal

from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.staircase import load_step
from sfctp_gui.inputs.history import total_of, written_demands
from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.rows import CLOSED, DemandRow, SupplyRow
from sfctp_gui.inputs.tables import BASELINE, Tables
from sfctp_gui.plans.plan import Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, to_text


class PartlyPriced(Plan):
    """A baseline names no products, so it lacks whatever is paid by product."""


def price_baseline(problem: Problem) -> Plan | None:
    """The baseline by the problem's tariffs. Rows of the same lane are one load, unless loads may be split.

    What goes to a site that has past shipments is those, each on its own lane, and scaled as its demand is.
    Overrules, limits, closed sites and single sourcing are wishes for the plan, and do not bind it.
    """
    tables, past = problem.tables, check.by_lane if (check := check_invoices(problem)) else {}
    loads, served = _scaled(problem, {lane: each.load for lane, each in past.items()}), {end for _, end in past}
    for lane, places in rows_by_lane(tables, BASELINE).items():
        own = [Decimal(tables.baseline[at].quantity) for at in places if lane[1] not in served]
        loads += [(lane, load) for load in (own if tables.split_loads else [sum(own, ZERO)])]
    if not loads:
        return None
    if not problem.products:
        return price_plan(Problem(_without_wishes(problem, tables)), loads, past)
    plan = price_plan(Problem(_without_wishes(problem, _as_loads(problem))), loads, past)
    has_costs = tables.product_rates or any(supply.cost for supply in problem.goods.supplies.values())
    if has_costs or (plan.unmet and not problem.serves_most):
        return PartlyPriced(*(getattr(plan, each.name) for each in fields(plan)))
    return plan


def _scaled(problem: Problem, past: dict[Lane, Decimal]) -> list[tuple[Lane, Decimal]]:
    """To a destination as its demand is scaled, and to a depot as what leaves it is. In whole steps."""
    if not problem.scales_history:
        return list(past.items())
    step, loads = load_step(problem), dict(past)
    into, out_of = defaultdict[int, list[Lane]](list), defaultdict[int, list[Lane]](list)
    for lane in past:
        into[lane[1]].append(lane)
        out_of[
            lane[0] - len(problem.sources) + len(problem.destinations) if lane[0] >= len(problem.sources) else -1
        ].append(lane)

    def scale(end: int, then: Decimal, now: Decimal) -> None:
        first, *others = sorted(into[end], key=lambda lane: -past[lane])
        loads.update((lane, past[lane] * now / then // step * step) for lane in others)
        whole = sum(past[lane] for lane in into[end]) * now / then // step * step
        loads[first] = whole - sum(loads[lane] for lane in others)

    for end in into.keys() & problem.history.keys():
        scale(end, total_of(problem.history[end]), problem.demands[end])
    depots = [end for end in into if end in out_of]
    # One round for each depot that goods may pass on their way.
    for end in depots * len(depots):
        scale(end, *(sum((each[lane] for lane in out_of[end]), ZERO) for each in (past, loads)))
    return list(loads.items())


def _without_wishes(problem: Problem, tables: Tables) -> Tables:
    """Nor has it a history, which would tie each destination to one lane."""
    if tables.history:
        step = tables.step or to_text(problem.step)
        tables = tables.with_values(history=(), destinations=written_demands(tables), step=step)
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
