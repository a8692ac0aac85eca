"""What is shipped today, priced by the problem's tariffs."""

from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from decimal import Decimal
from itertools import starmap

from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.past_year import missing_trunk, scaled_loads, trunk_remarks, unsourced
from sfctp_gui.analysis.staircase import load_step
from sfctp_gui.inputs.faults import MAX_DECIMALS
from sfctp_gui.inputs.history import written_demands
from sfctp_gui.inputs.lanes import rows_by_lane
from sfctp_gui.inputs.rows import CLOSED, ArrivalRow, DemandRow, StockRow, SupplyRow
from sfctp_gui.inputs.table_names import BASELINE
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.plan import Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Consignment
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, to_text


class PartlyPriced(Plan):
    """A baseline names no products, so it lacks whatever is paid by product."""


def has_whole_price(plan: Plan) -> bool:
    """Whether its total lacks nothing, which only a baseline's or a typed copy's can."""
    return not (plan.unpriced or plan.lacks or isinstance(plan, PartlyPriced))


def price_baseline(problem: Problem) -> Plan | None:
    """Price what is shipped today by the problem's tariffs. Gives a `Plan`, or None without a baseline or a history.

    Rows of the same lane and period are one load, unless loads may be split. What goes to a site that has past
    shipments is those, each on its own lane, and scaled as its demand is. The plan's `breaches` list what does not fit
    the inputs. It names no products, so it lacks whatever is paid by product, and is then not comparable.

    Overrules, limits, closed sites and single sourcing are wishes for the plan, and do not bind it. With a history, nor
    does a site that is set open: today's are those that shipped.
    """
    tables, priced = problem.tables, check.by_lane if (check := check_invoices(problem)) else {}
    past = {lane: each.load for lane, each in priced.items()}
    loads, served = list(scaled_loads(problem, past).items()), {end for _, end in past}
    sent = [*starmap(Consignment, loads), *(each for each in _listed(problem) if each.lane[1] not in served)]
    if not sent:
        return None
    trunk = missing_trunk(problem, [each[:2] for each in sent]) if past else {}
    as_today = Problem(_without_wishes(problem, _as_loads(problem) if problem.products else tables))
    plan = price_plan(as_today, [*sent, *starmap(Consignment, trunk.items())], priced)
    if past:
        lacking, is_much = unsourced(problem, past)
        remarks = tuple(filter(None, [lacking * (not is_much), *trunk_remarks(problem, plan, trunk)]))
        plan = replace(plan, remarks=remarks, lacks=lacking * is_much)
    if problem.products and _pays_by_product(problem, plan):
        return PartlyPriced(*(getattr(plan, each.name) for each in fields(plan)))
    return plan


def _pays_by_product(problem: Problem, plan: Plan) -> bool:
    """Whether some cost of these loads depends on which products they hold."""
    holding_costs = _holding_costs(problem)
    return bool(
        problem.tables.product_rates
        or any(supply.cost for own in problem.goods.supplies_in for supply in own.values())
        or any(each.quantity and holding_costs[each.held.site] is None for each in plan.stock)
        or (plan.unmet and not problem.serves_most)
    )


def _listed(problem: Problem) -> Iterator[Consignment]:
    """A row with no period leaves in each."""
    tables = problem.tables
    for lane, places in rows_by_lane(tables, BASELINE).items():
        by_period: dict[int, list[Decimal]] = {}
        for row in map(tables.baseline.__getitem__, places):
            for period in problem.goods.periods_named(row.period):
                by_period.setdefault(period, []).append(Decimal(row.quantity))
        for period, own in by_period.items():
            yield from (
                Consignment(lane, load, period=period) for load in (own if tables.split_loads else [sum(own, ZERO)])
            )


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
    goods, tables, names = problem.goods, problem.tables, problem.keeping.names
    supplies, demands, arrivals = list[SupplyRow](), list[DemandRow](), list[ArrivalRow]()
    for at, period in enumerate(problem.periods or [""]):
        given = _loads(problem, ((key, each.most) for key, each in goods.supplies_in[at].items()))
        for start, name in enumerate(problem.starts):
            load = given.get(start, ZERO)
            supplies.append(SupplyRow(name, "", "" if load == NO_LIMIT else to_text(load), period=period))
        needed = _loads(problem, ((key, each.quantity) for key, each in goods.demands_in[at].items()))
        demands += (
            DemandRow(name, "", to_text(needed.get(end, ZERO)), period=period) for end, name in enumerate(problem.ends)
        )
        arriving = _loads(problem, problem.keeping.on_the_way[at].items())
        arrivals += (ArrivalRow(names[site], "", period, to_text(load)) for site, load in arriving.items())
    kept = problem.keeping.kept.items()
    opening, least = (_loads(problem, ((key, each[at]) for key, each in kept)) for at in (0, 1))
    return tables.with_values(
        products=(),
        supplies=supplies,
        demands=demands,
        stock=[
            StockRow(names[site], "", *map(to_text, (opening[site], least[site], cost or ZERO)))
            for site, cost in _holding_costs(problem).items()
        ],
        on_the_way=arrivals,
        product_rates=tuple((*tables.lane_names(lane), "", "0") for lane in goods.rates),
        step=to_text(load_step(problem)),
    )


def _loads(problem: Problem, units: Iterable[tuple[tuple[int, int], Decimal]]) -> dict[int, Decimal]:
    """By site, from units by site and product."""
    loads: dict[int, Decimal] = {}
    for (site, product), quantity in units:
        loads[site] = loads.get(site, ZERO) + problem.goods.products[product].size * quantity
    return loads


def _holding_costs(problem: Problem) -> dict[int, Decimal | None]:
    """By site, for a unit of load. None where that depends on the product."""
    costs: dict[int, Decimal | None] = {}
    for (site, product), kept in problem.keeping.kept.items():
        cost = round(kept.holding_cost / problem.goods.products[product].size, 2 * MAX_DECIMALS)
        costs[site] = cost if costs.get(site, cost) == cost else None
    return costs
