"""What passes between `solve` and its worker process."""

from collections.abc import Sequence
from typing import NamedTuple

from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.plans.shipment import Decision

READY = "ready"
STOP = "stop"
# Asks the parent to start the compiler, which must outlive the worker.
COMPILE = "compile"
PREPARING = "The fast engines are being prepared, which happens once. Until then, large problems solve more slowly."
# How long CBC gets to write down a better plan that it holds, once it is told to stop.
HANDOVER_SECONDS = 1.5


class Task(NamedTuple):
    """What a worker is asked to solve, and how."""

    problem: Problem
    settings: SolveSettings
    # The shipments and stock of an earlier plan.
    start: Sequence[Decision]
    # Engines that have crashed an earlier worker on this problem.
    failed: frozenset[str] = frozenset()


class Snapshot(NamedTuple):
    """The state of the search. `shipments` are the incumbent's, with its stock, and are sent only after a change.

    `is_owed_a_plan` says that CBC holds a better one, which is not shown until it is handed over and checked.
    `cause` is set once it is proven that there is no plan.
    """

    shipments: Sequence[Decision] | None = None
    cost: float | None = None
    bound: float | None = None
    proven: bool = False
    engine: str = ""
    warnings: tuple[str, ...] = ()
    cause: str = ""
    final: bool = False
    confirmed_by: str = ""
    is_owed_a_plan: bool = False
