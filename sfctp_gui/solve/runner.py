"""The one way to solve: own the worker process and its deadline, then check and price what it found."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_CEILING, Decimal
from typing import Any

from sfctp_gui.inputs.table_names import DESTINATIONS, PERIODS, PRODUCTS, SOURCES
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.engine_names import failure_text, substitute_for
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Progress, Result, SolveSettings
from sfctp_gui.plans.shipment import Consignment, Decision, Held
from sfctp_gui.solve import WORKER
from sfctp_gui.solve.checking import checked_result, without_noise
from sfctp_gui.solve.messages import COMPILE, HANDOVER_SECONDS, PREPARING, READY, STOP, Snapshot, Task
from sfctp_gui.solve.settling import Settling
from sfctp_gui.system.child import Child, Ended, launch
from sfctp_gui.text.errors import InputError, PlannerError
from sfctp_gui.text.numbers import ZERO

# How long an engine gets to hand over its plan before it is killed.
STOP_GRACE = 0.6
DEADLINE_GRACE = 1.3
HANDOVER_GRACE = HANDOVER_SECONDS + 0.4
CRASHED = "The solver stopped unexpectedly, perhaps for lack of memory."


class Solver(Child):
    """A worker for one solve. Making it early lets it load its code while the input is read."""

    def __init__(self, engine: str) -> None:
        super().__init__(WORKER)
        self.send(engine)

    def wait_until_ready(self) -> None:
        """Until the worker has loaded its engines. Raises a `PlannerError` if it dies first."""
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
        """Uses up the worker. Should an engine crash it, a new one goes on with another engine."""
        assert not self._is_killed, "Each solve needs a Solver of its own."
        began, state = time.monotonic(), Snapshot(engine=settings.engine)
        self.send(task := Task(problem, settings, _decisions_by_name(problem, start) if start else []))
        deadline = time.monotonic() + settings.time_limit
        # On many lanes these take a while, which the worker needs too.
        warnings = problem.warnings()
        worker, stop, settling = self, stop or threading.Event(), Settling()

        def show(state: Snapshot) -> bool:
            """Whether the search has gone on long enough."""
            cost, bound = without_noise(state.cost, ROUND_CEILING), without_noise(state.bound)
            progress = Progress(time.monotonic() - began, cost, bound, state.engine, PREPARING in state.warnings)
            if on_progress:
                on_progress(progress)
            return settings.stop_when_settled and settling.is_settled(progress)

        while True:
            with worker:
                state, ended = worker._follow(deadline, state, show, stop)
                worker.kill()
                result = None if ended else checked_result(problem, state, (*warnings, *state.warnings), began)
            if result:
                return replace(result, seconds=time.monotonic() - began)
            assert ended
            if not ended.is_a_fault:
                warnings.append(CRASHED)
                return checked_result(problem, state, (*warnings, *state.warnings), began, CRASHED)
            failed = task.failed | {task.settings.engine, state.engine}
            seconds = settings.time_limit - (time.monotonic() - began)
            engine = substitute_for(set(failed)) if seconds > 0 and not stop.is_set() else ""
            warnings += [*state.warnings, failure_text(state.engine, engine)]
            state = state._replace(warnings=())
            if not engine:
                return checked_result(problem, state, tuple(warnings), began, warnings[-1])
            rest, worker = replace(settings, engine=engine, time_limit=seconds), Solver(engine)
            worker.send(task := Task(problem, rest, state.shipments or task.start, failed))
            deadline = time.monotonic() + seconds
            state = state._replace(engine=engine)

    def _follow(
        self, deadline: float, state: Snapshot, show: Callable[[Snapshot], bool], stop: threading.Event
    ) -> tuple[Snapshot, Ended | None]:
        """The last state of the search, and how the worker ended if it did so too soon."""
        earlier, told_to_stop, grace, is_settled = state, math.inf, STOP_GRACE, False
        while not state.final and time.monotonic() < told_to_stop + (HANDOVER_GRACE if state.is_owed_a_plan else grace):
            message = self.receive(0.03)
            if isinstance(message, InputError):
                raise message
            if isinstance(message, Ended):
                return state, message
            if message == COMPILE:
                compile_in_background()
            if isinstance(message, Snapshot):
                plan = state.shipments if message.shipments is None else message.shipments
                state = _no_worse_than(earlier, message._replace(shipments=plan, cause=message.cause or state.cause))
                is_settled = show(state)
            if told_to_stop == math.inf and (is_settled or stop.is_set() or time.monotonic() >= deadline):
                self.send(STOP)
                told_to_stop, grace = time.monotonic(), STOP_GRACE if stop.is_set() else DEADLINE_GRACE
        return state, None


def _no_worse_than(earlier: Snapshot, state: Snapshot) -> Snapshot:
    """A worker that takes over has no plan at first, and the last one's must not be lost meanwhile."""
    if earlier.cost is not None and (state.cost is None or state.cost > earlier.cost + 1e-12 * abs(earlier.cost)):
        return state._replace(shipments=earlier.shipments, cost=earlier.cost, proven=False)
    return state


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
    stop_when_settled: bool = False,
) -> Result:
    """Find the cheapest plan within `time_limit` seconds, or one within `gap` percent of the best possible.

    `start` is an earlier plan to begin from. Setting `stop` ends the search and keeps its best plan.
    `stop_when_settled` ends it once the plan is close to the best possible and has stopped improving.
    """
    settings = SolveSettings(engine, time_limit, gap, cbc_path, stop_when_settled)
    with Solver(engine) as solver:
        return solver.solve(problem, settings, start, on_progress, stop)


def keep_searching(earlier: Result, *, on_progress: Callable[[Progress], None], **settings: Any) -> Result:
    """Go on from a result, whose plan and bound are both kept. The settings are those of `solve_problem`."""
    problem, plan = earlier.problem, earlier.plan
    assert plan is not None

    def best_bound(bound: Decimal | None) -> Decimal | None:
        return max((each for each in (bound, earlier.lower_bound) if each is not None), default=None)

    def show(now: Progress) -> None:
        cost = plan.total_cost if now.total_cost is None else now.total_cost
        on_progress(replace(now, total_cost=cost, lower_bound=min(best_bound(now.lower_bound) or ZERO, cost)))

    def unserved(each: Plan) -> Decimal:
        """Where as much as possible is to be served, this comes before the cost."""
        return each.unmet_quantity if problem.serves_most else ZERO

    result = solve_problem(problem, start=plan, on_progress=show, **settings)
    found, seconds = result.plan, earlier.seconds + result.seconds
    if found is None or (unserved(found), found.total_cost) > (unserved(plan), plan.total_cost):
        return replace(earlier, seconds=seconds)
    # The earlier bound says nothing of plans that serve more, and a plan under it would show it to be wrong.
    holds = (
        unserved(found) == unserved(plan) and earlier.lower_bound is not None and earlier.lower_bound < found.total_cost
    )
    return replace(result, seconds=seconds, lower_bound=best_bound(result.lower_bound) if holds else result.lower_bound)


def _decisions_by_name(problem: Problem, plan: Plan) -> list[Decision]:
    """Those of its shipments, products and stock that this problem knows."""
    tables = problem.tables
    sources, destinations, products = tables.places(SOURCES), tables.places(DESTINATIONS), tables.positions(PRODUCTS)
    periods = tables.positions(PERIODS) or {"": 0}
    shipments = [
        Consignment(
            (sources[source], destinations[destination]),
            shipment.quantity,
            (shipment.carrier, shipment.offer),
            tuple(
                (products[key], each.quantity)
                for each in shipment.products
                if (key := name_key(each.product)) in products
            ),
            periods[period],
        )
        for shipment in plan.shipments
        if (source := name_key(shipment.source)) in sources
        and (destination := name_key(shipment.destination)) in destinations
        and (period := name_key(shipment.period)) in periods
    ]
    stock = [
        Held(site, product, periods[period], each.quantity)
        for each in plan.stock
        if (site := problem.keeping.site_named(each.site)) is not None
        and (product := (products or {"": 0}).get(name_key(each.product))) is not None
        and (period := name_key(each.period)) in periods
    ]
    return [*shipments, *stock]


def compile_in_background() -> threading.Thread | None:
    """The compiler is left to finish by itself, so that even someone who only runs short commands gets it done.

    The thread lives as long as the compiler does.
    """
    with suppress(OSError):
        compiler = launch("sfctp_gui.solve.worker.compiler:compile_politely", pipes=False)
        (waiting := threading.Thread(target=compiler.wait, daemon=True)).start()
        return waiting
    return None
