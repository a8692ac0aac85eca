"""What a tab works out once for each plan: at once for a small plan, and on a thread for a large one."""

from collections.abc import Callable
from typing import Generic, TypeVar

from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.jobs import Runner

Value = TypeVar("Value")
WORKING = "Working them out…"
# Tracing the goods of more shipments would hold up the window.
MOST_TRACED_AT_ONCE = 2000


class PerPlan(Generic[Value]):
    """Keeps `work(problem, plan)`. With more than `most_at_once` shipments it comes later, and `on_ready` is called."""

    def __init__(
        self,
        document: Document,
        work: Callable[[Problem, Plan], Value],
        on_ready: Callable[[], None],
        most_at_once: int,
    ) -> None:
        self._document, self._work, self._on_ready, self._most_at_once = document, work, on_ready, most_at_once
        self.runner = Runner(document)
        self._plan: Plan | None = None
        self._value: Value | None = None

    def get(self, problem: Problem, plan: Plan) -> Value | None:
        """None while it is being worked out."""
        if plan is not self._plan:
            self._plan, self._value = plan, None
            if len(plan.shipments) > self._most_at_once:
                self.runner.start(lambda _: self._work(problem, plan), self._keep)
            else:
                self.runner.abandon()
                self._value = self._work(problem, plan)
        return self._value

    def _keep(self, value: Value) -> None:
        self._value = value
        if (result := self._document.result) and result.plan is self._plan:
            self._on_ready()
