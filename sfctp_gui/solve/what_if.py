"""Questions that take a second solve."""

from decimal import Decimal
from typing import Any

from sfctp_gui.core.difference import Difference
from sfctp_gui.core.edits import set_overrule
from sfctp_gui.core.faults import InputError
from sfctp_gui.core.lanes import Lane
from sfctp_gui.core.numbers import NO_LIMIT, to_text
from sfctp_gui.core.problem import Problem
from sfctp_gui.core.result import Result
from sfctp_gui.core.tables import DESTINATIONS, SOURCES, name_key
from sfctp_gui.solve.runner import solve_problem

Amount = Decimal | float | int | None


def overrule(
    problem: Problem, source: str, destination: str, *, least: Amount = None, greatest: Amount = None
) -> Problem:
    """The problem with a lane's load limited. `greatest=0` closes the lane; with neither, its overrule is removed."""
    limits = ["" if limit is None else to_text(limit) for limit in (least, greatest)]
    return Problem.from_tables(set_overrule(problem.tables, _lane(problem, source, destination), *limits))


def why_not(result: Result, source: str, destination: str, **settings: Any) -> Difference:
    """Solve again with this lane in use. `settings` are those of `solve_problem`."""
    problem = result.problem
    lane = _lane(problem, source, destination)
    if not problem.tariff(lane).offers:
        return Difference(result, Result(problem, "infeasible", cause="This lane is closed: it has no price."))
    _, greatest = problem.overrules.get(lane, (0, NO_LIMIT))
    limit = greatest if problem.step <= greatest < NO_LIMIT else None
    forced = overrule(problem, source, destination, least=problem.step, greatest=limit)
    return Difference(result, solve_problem(forced, start=result.plan, **settings))


def cost_of_overrules(result: Result, **settings: Any) -> Difference:
    """Solve again without the overrules. `settings` are those of `solve_problem`."""
    free = Problem(result.problem.tables.with_values(overrules=()))
    return Difference(solve_problem(free, start=result.plan, **settings), result)


def _lane(problem: Problem, source: str, destination: str) -> Lane:
    places = []
    for table, name in ((SOURCES, source), (DESTINATIONS, destination)):
        if (place := problem.tables.positions(table).get(name_key(name))) is None:
            raise InputError(f'"{name}" is not among the {table.lower()}.')
        places.append(place)
    return places[0], places[1]
