"""Questions that take a second solve."""

from typing import Any

from sfctp_gui.analysis.difference import Difference
from sfctp_gui.inputs.rows import CLOSED, OPEN
from sfctp_gui.inputs.tables import SOURCES
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.plans.variations import named_lane, named_place, overrule, with_status
from sfctp_gui.solve.runner import solve_problem
from sfctp_gui.text.numbers import NO_LIMIT


def why_not(result: Result, source: str, destination: str, **settings: Any) -> Difference:
    """Solve again with this lane in use. `settings` are those of `solve_problem`."""
    problem = result.problem
    lane = named_lane(problem, source, destination)
    if not problem.tariff(lane).offers:
        return Difference(result, Result(problem, "infeasible", cause="This lane is closed: it has no price."))
    _, greatest = problem.overrules.get(lane, (0, NO_LIMIT))
    limit = greatest if problem.step <= greatest < NO_LIMIT else None
    forced = overrule(problem, source, destination, least=problem.step, greatest=limit)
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
