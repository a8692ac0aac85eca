"""Questions that take a second solve."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.easing import Easing, eased_problem, row_of
from sfctp_gui.analysis.obstacles import why_impossible
from sfctp_gui.inputs.rows import CLOSED, OPEN
from sfctp_gui.inputs.table_names import SOURCES
from sfctp_gui.plans.plan import Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.plans.shipment import Decision
from sfctp_gui.plans.variations import Amount, named_lane, named_place, overrule, with_status
from sfctp_gui.solve.runner import solve_problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO


def why_not(result: Result, source: str, destination: str, **settings: Any) -> Difference:
    """Solve again with this lane in use, unless it plainly cannot be. `settings` are those of `solve_problem`."""
    problem = result.problem
    lane = named_lane(problem, source, destination)
    if cause := why_impossible(problem, lane):
        return Difference(result, Result(problem, "infeasible", cause=cause))
    _, greatest = problem.overrules.get(lane, (0, NO_LIMIT))
    least = problem.step * min(product.size for product in problem.goods.products)
    limit = greatest if least <= greatest < NO_LIMIT else None
    forced = overrule(problem, source, destination, least=least, greatest=limit)
    return Difference(result, solve_problem(forced, start=result.plan, **settings))


def why_not_site(result: Result, site: str, **settings: Any) -> Difference:
    """Solve again with this source or depot open; or closed, if the plan has it open."""
    place = named_place(result.problem, SOURCES, site)
    is_open = result.sites[place].is_open if result.plan else result.problem.sites[place].status == OPEN
    other = with_status(result.problem, site, CLOSED if is_open else OPEN)
    return Difference(result, solve_problem(other, start=result.plan, **settings))


def cost_of_overrules(result: Result, **settings: Any) -> Difference:
    """Solve again without the overrules. `settings` are those of `solve_problem`."""
    free = Problem(result.problem.tables.with_values(overrules=()))
    return Difference(solve_problem(free, start=result.plan, **settings), result)


def cost_of_limit(
    result: Result,
    limit: str | int,
    *,
    at_least: Amount | str | None = None,
    at_most: Amount | str | None = None,
    **settings: Any,
) -> Easing:
    """Solve again with a limit eased to these ends, or with neither, dropped. Its `extra_cost` is what that saves.

    `limit` is a name, or the `row` of one of the result's `limits`. `settings` are those of `solve_problem`.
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
