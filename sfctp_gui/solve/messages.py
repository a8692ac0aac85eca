"""What passes between `solve` and its worker process."""

from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.core.lanes import Lane
from sfctp_gui.core.problem import Problem
from sfctp_gui.core.result import SolveSettings

READY = "ready"
STOP = "stop"
# Asks the parent to start the compiler, which must outlive the worker.
COMPILE = "compile"


class Task(NamedTuple):
    problem: Problem
    settings: SolveSettings
    start: dict[Lane, Decimal]


class Snapshot(NamedTuple):
    """The state of the search. `steps` holds the best plan's loads, and only when they have changed.

    `live_cost` may be that of a plan which CBC has found and not yet handed over.
    `cause` is set once it is proven that there is no plan.
    """

    steps: dict[Lane, int] | None = None
    cost: float | None = None
    live_cost: float | None = None
    bound: float | None = None
    proven: bool = False
    engine: str = ""
    warnings: tuple[str, ...] = ()
    cause: str = ""
    final: bool = False
