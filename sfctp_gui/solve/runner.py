"""The one way to solve: own the worker process and its deadline, then check and price what it found."""

import threading
import time
from collections.abc import Callable
from decimal import ROUND_FLOOR, Decimal

from sfctp_gui.core.faults import InputError, PlannerError
from sfctp_gui.core.lanes import Lane
from sfctp_gui.core.plan import Plan, price_plan
from sfctp_gui.core.problem import Problem
from sfctp_gui.core.result import Progress, Result, SolveSettings
from sfctp_gui.core.tables import DESTINATIONS, SOURCES, name_key
from sfctp_gui.solve.kernels.store import compile_in_background
from sfctp_gui.solve.messages import COMPILE, READY, STOP, Snapshot, Task
from sfctp_gui.system.child import Child, Ended

# How long an engine gets to hand over its plan before it is killed.
STOP_GRACE = 0.6
DEADLINE_GRACE = 1.3
CRASHED = "The solver stopped unexpectedly, perhaps for lack of memory."


class Solver(Child):
    """A worker for one solve. Making it early lets it load its code while the input is read."""

    def __init__(self, engine: str) -> None:
        super().__init__("sfctp_gui.solve.worker:serve")
        self.send(engine)

    def wait_until_ready(self) -> None:
        while (message := self.receive(1)) != READY:
            if isinstance(message, Ended):
                raise PlannerError(CRASHED)

    def solve(
        self,
        problem: Problem,
        settings: SolveSettings,
        start: Plan | None = None,
        on_progress: Callable[[Progress], None] | None = None,
        stop: threading.Event | None = None,
    ) -> Result:
        began = time.monotonic()
        self.send(Task(problem, settings, _loads_by_name(problem, start) if start else {}))
        warnings = problem.warnings()
        state, give_up = Snapshot(engine=settings.engine), None
        while not state.final and (give_up is None or time.monotonic() < give_up):
            message = self.receive(0.03)
            seconds = time.monotonic() - began
            if isinstance(message, InputError):
                raise message
            if isinstance(message, Ended):
                warnings.append(CRASHED)
                break
            if message == COMPILE:
                compile_in_background()
            if isinstance(message, Snapshot):
                steps = state.steps if message.steps is None else message.steps
                state = message._replace(steps=steps, cause=message.cause or state.cause)
                if on_progress:
                    on_progress(Progress(seconds, _decimal(state.live_cost), _decimal(state.bound), state.engine))
            stopped = stop is not None and stop.is_set()
            if give_up is None and (stopped or seconds >= settings.time_limit):
                self.send(STOP)
                give_up = time.monotonic() + (STOP_GRACE if stopped else DEADLINE_GRACE)
        self.close()
        return checked_result(problem, state, (*warnings, *state.warnings), began)


def solve_problem(
    problem: Problem,
    *,
    engine: str = "auto",
    time_limit: float = 60.0,
    gap: float = 0.0,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    cbc_path: str = "",
) -> Result:
    """Find the cheapest plan within `time_limit` seconds, or one within `gap` percent of the best possible.

    `start` is an earlier plan to begin from. Setting `stop` ends the search and keeps its best plan.
    """
    settings = SolveSettings(engine, time_limit, gap, cbc_path)
    with Solver(engine) as solver:
        return solver.solve(problem, settings, start, on_progress, stop)


def _loads_by_name(problem: Problem, plan: Plan) -> dict[Lane, Decimal]:
    sources, destinations = problem.tables.positions(SOURCES), problem.tables.positions(DESTINATIONS)
    return {
        (sources[source], destinations[destination]): shipment.quantity
        for shipment in plan.shipments
        if (source := name_key(shipment.source)) in sources
        and (destination := name_key(shipment.destination)) in destinations
    }


def _decimal(value: float | None) -> Decimal | None:
    """Without the float's noise: rounded at 15 digits, then down to a millionth."""
    if value is None:
        return None
    return (Decimal(f"{value:.15g}") * 10**6).to_integral_value(ROUND_FLOOR) / 10**6


def checked_result(problem: Problem, state: Snapshot, warnings: tuple[str, ...], began: float) -> Result:
    bound = _decimal(state.bound)
    if state.steps is None or state.cost is None:
        seconds = time.monotonic() - began
        if state.cause:
            return Result(problem, "infeasible", None, None, seconds, state.engine, warnings, state.cause)
        cause = CRASHED if CRASHED in warnings else "The search stopped before it found a plan. Allow more time."
        return Result(problem, "no_plan", None, bound, seconds, state.engine, warnings, cause)
    plan = price_plan(problem, {lane: steps * problem.step for lane, steps in state.steps.items()})
    if plan.breaches:
        raise PlannerError(f"The solver's plan failed its check and was discarded. {plan.breaches[0]}")
    cost = plan.total_cost
    if abs(float(cost) - state.cost) > 1e-4 + 1e-12 * abs(state.cost):
        doubt = "The solver priced this plan differently from your tables. Your tables' price is shown, with no proof."
        return Result(problem, "feasible", plan, None, time.monotonic() - began, state.engine, (*warnings, doubt))
    if bound is not None:
        bound = cost if state.proven else min(bound, cost)
    status = "optimal" if state.proven else "feasible"
    return Result(problem, status, plan, bound, time.monotonic() - began, state.engine, warnings)  # type: ignore[arg-type]
