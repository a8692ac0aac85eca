"""Turn the worker's last word into a result, by checking and pricing its loads."""

import time
from decimal import ROUND_FLOOR, Decimal

from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result, Status
from sfctp_gui.solve.building.many_trucks import SPREAD, trucks_counted
from sfctp_gui.solve.messages import Snapshot
from sfctp_gui.text.errors import PlannerError

TOO_SOON = "The search stopped before it found a plan. Allow more time."


def without_noise(value: float | None, rounding: str = ROUND_FLOOR) -> Decimal | None:
    """Without the float's noise: rounded at 15 digits, then to a millionth."""
    if value is None:
        return None
    return (Decimal(f"{value:.15g}") * 10**6).to_integral_value(rounding) / 10**6


def checked_result(
    problem: Problem, state: Snapshot, warnings: tuple[str, ...], began: float, ending: str = TOO_SOON
) -> Result:
    """`ending` is why there is no plan, should there be none and no proof of that."""
    bound = without_noise(state.bound)
    if state.shipments is None or state.cost is None:
        seconds = time.monotonic() - began
        if state.cause:
            cause = f"{state.cause} {problem.closed_by_history}".strip()
            return Result(problem, "infeasible", None, None, seconds, state.engine, warnings, cause, state.confirmed_by)
        return Result(problem, "no_plan", None, bound, seconds, state.engine, warnings, ending)
    plan = price_plan(problem, state.shipments)
    if plan.breaches:
        raise PlannerError(f"The solver's plan failed its check and was discarded. {plan.breaches[0]}")
    cost = plan.total_cost
    if abs(float(cost) - state.cost) > 1e-4 + 1e-12 * abs(state.cost):
        if cost > state.cost and (trucks := trucks_counted(problem)):
            seconds = time.monotonic() - began
            return Result(problem, "feasible", plan, bound, seconds, state.engine, (*warnings, SPREAD.format(trucks)))
        doubt = "The solver priced this plan differently from your tables. Your tables' price is shown, with no proof."
        return Result(problem, "feasible", plan, None, time.monotonic() - began, state.engine, (*warnings, doubt))
    if bound is not None:
        bound = cost if state.proven else min(bound, cost)
    status: Status = "optimal" if state.proven else "feasible"
    return Result(
        problem, status, plan, bound, time.monotonic() - began, state.engine, warnings, "", state.confirmed_by
    )
