"""Questions that take a second solve."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.easing import Easing, eased_problem, row_of
from sfctp_gui.analysis.obstacles import why_impossible
from sfctp_gui.analysis.periods import find_period, named_period
from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.rows import CLOSED, LOAD, OPEN
from sfctp_gui.inputs.table_names import OVERRULES, SOURCES
from sfctp_gui.plans.plan import Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.plans.shipment import Decision
from sfctp_gui.plans.variations import Amount, named_lane, named_place, overrule, with_limit, with_status
from sfctp_gui.solve.runner import solve_problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO


def why_not(result: Result, source: str, destination: str, period: str = "", **settings: Any) -> Difference:
    """Solve again with the lane between these two sites in use: in the `period` of this name, or else in any.

    Gives a `Difference`, whose `extra_cost` is what that adds. If the lane plainly cannot be used, nothing is solved,
    and its `sentence()` says why. `settings` are those of `solve_problem`, except `start`. Raises InputError for an
    unknown name.
    """
    problem = result.problem
    lane, at = named_lane(problem, source, destination), named_period(problem, period)
    if cause := why_impossible(problem, lane, at):
        return Difference(result, Result(problem, "infeasible", cause=cause))
    least = problem.step * min(product.size for product in problem.goods.products)
    if at is None and problem.tables.has_periods:
        # An overrule holds in each period, and a limit for all together.
        forced = with_limit(
            _reopened(problem, lane, least), LOAD, at_least=least, source=source, destination=destination
        )
    else:
        _, greatest = problem.overrules_in[at or 0].get(lane, (0, NO_LIMIT))
        limit = greatest if least <= greatest < NO_LIMIT else None
        name = period or problem.period_name(0)
        forced = overrule(problem, source, destination, least=least, greatest=limit, period=name)
    return Difference(result, solve_problem(forced, start=result.plan, **settings))


def _reopened(problem: Problem, lane: Lane, least: Decimal) -> Problem:
    """Without the overrules that keep even the least load off the lane."""
    rows, own = problem.tables.overrules, rows_by_lane(problem.tables, OVERRULES).get(lane, ())
    kept = tuple(row for at, row in enumerate(rows) if at not in own or number(row, "greatest") >= least)
    return replace(problem, tables=problem.tables.with_values(overrules=kept))


def period_asked(result: Result, answer: Result) -> int | None:
    """The one that a `why_not` of the result was asked for. None is any."""
    asked = answer.problem.tables
    if not asked.has_periods or asked.limits != result.problem.tables.limits:
        return None
    return find_period(answer.problem, asked.overrules[-1].period) if asked.overrules else None


def why_not_site(result: Result, site: str, **settings: Any) -> Difference:
    """Solve again with the source or depot of this name open; or closed, if the plan has it open.

    Gives a `Difference`, whose `extra_cost` is what that adds. `settings` are those of `solve_problem`, except `start`.
    Raises InputError for an unknown name.
    """
    place = named_place(result.problem, SOURCES, site)
    is_open = result.sites[place].is_open if result.plan else result.problem.sites[place].status == OPEN
    other = with_status(result.problem, site, CLOSED if is_open else OPEN)
    return Difference(result, solve_problem(other, start=result.plan, **settings))


def cost_of_overrules(result: Result, **settings: Any) -> Difference:
    """Solve again without the overrules, and give a `Difference` whose `extra_cost` is what keeping them adds.

    `settings` are those of `solve_problem`, except `start`.
    """
    free = replace(result.problem, tables=result.problem.tables.with_values(overrules=()), notes=())
    return Difference(solve_problem(free, start=result.plan, **settings), result)


def cost_of_limit(
    result: Result,
    limit: str | int,
    *,
    at_least: Amount | str | None = None,
    at_most: Amount | str | None = None,
    **settings: Any,
) -> Easing:
    """Solve again with a limit eased to these ends, or with neither, dropped.

    `limit` is a name, a sentence, or the `row` of one of the result's `limits`. Gives an `Easing`, whose `extra_cost`
    is the saving. `settings` are those of `solve_problem`, except `start`. Raises InputError unless exactly one limit
    is meant, and each end is easier than the one that it has.
    """
    at = row_of(result.problem, limit)
    eased = eased_problem(result.problem, at, at_least, at_most)
    return Easing(_no_worse(solve_problem(eased, start=result.plan, **settings), result.plan), result, at)


def _no_worse(found: Result, before: Plan | None) -> Result:
    """The first plan keeps the easier limit too, so a short second search cannot make easing look dear."""
    problem = found.problem

    def rank(plan: Plan) -> tuple[Decimal, Decimal]:
        return plan.unmet_quantity if problem.serves_most else ZERO, plan.total_cost

    if before is None or (found.plan and rank(found.plan) <= rank(before)):
        return found
    on_any_offer: list[Decision] = [each._replace(offer=None) for each in before.consignments]
    at_cheapest = price_plan(problem, on_any_offer + list(before.held))
    plan = price_plan(problem, before.decisions) if at_cheapest.breaches else at_cheapest
    holds = found.plan and rank(found.plan)[0] == rank(plan)[0] and (found.lower_bound or ZERO) <= plan.total_cost
    return replace(found, status="feasible", plan=plan, lower_bound=found.lower_bound if holds else None, cause="")
