"""What every worker does beside its search: keep the deadline, listen for Stop, and report as it goes."""

import math
import queue
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sfctp_gui.plans.shipment import Decision
from sfctp_gui.solve.messages import STOP, Snapshot, Task
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.proof.solvers import solvers
from sfctp_gui.solve.proof.verification import prove
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.system.child import Parent

REPORT_SECONDS = 0.1


class Worker(ABC):
    """Reports its search to the parent ten times a second, from a thread of its own."""

    _search: Search[Any]

    def __init__(self, parent: Parent, task: Task) -> None:
        self._parent, self._task = parent, task
        self._deadline = time.monotonic() + task.settings.time_limit
        self._stop = threading.Event()
        self._serves_most = True
        self._finished = False
        self._sent: object = None
        self._sending = threading.Lock()

    @abstractmethod
    def _solve(self) -> None:
        """Builds the network, calls `_begin` for each search in turn, and returns once the last is over."""

    @abstractmethod
    def _why_no_plan(self) -> str: ...

    @abstractmethod
    def _shipments(self, flow: Ints) -> Sequence[Decision]: ...

    def run(self) -> None:
        """Solve, explain if there is no plan, and send the final report."""
        self._solve()
        cause = ""
        if self._search.infeasible:
            # Finding the cause can take longer than the planner waits.
            self._report(cause="No plan meets every demand within the supplies, slabs and other rules.")
            cause = self._why_no_plan()
        self._finished = True
        self._report(cause=cause, final=True)

    def _begin(self, network: Any, offset: float, cancelled: float = 0.0) -> Search[Any]:
        search = Search(network, self._seconds_left(), self._task.settings.gap, offset, self._stop)
        search.engine, search.failed = self._task.settings.engine, set(self._task.failed)
        search.cancelled_in_offset, earlier = cancelled, getattr(self, "_search", None)
        if earlier:
            search.failed, search.warnings = earlier.failed, earlier.warnings
        self._search = search
        if not earlier:
            threading.Thread(target=self._report_and_listen, daemon=True).start()
        return search

    def _seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def _prove(self, search: Search[Any]) -> None:
        """Settle a side question, on the same terms as the plan."""
        search.failed, search.warnings = self._search.failed, self._search.warnings
        prove(search, solvers("highs", self._task.settings.cbc_path, self._parent, search.failed))

    def _report_and_listen(self) -> None:
        while not self._finished:
            with suppress(queue.Empty):
                if self._parent.inbox.get(timeout=REPORT_SECONDS) == STOP:
                    self._stop.set()
            self._report()

    def _report(self, cause: str = "", final: bool = False) -> None:
        search = self._search

        def total(cost: float) -> float | None:
            return cost + search.offset if math.isfinite(cost) else None

        with self._sending:
            with search.lock:
                flow, proven = search.incumbent, search.proven and self._serves_most
                cost, bound = total(search.cost), total(search.stated_bound)
            shipments = None
            if flow is not None and flow is not self._sent:
                shipments, self._sent = self._shipments(flow), flow
            doubts = [] if self._serves_most else ["It is not proven that no plan serves more."]
            doubts += [search.doubt] if search.doubt and not search.proven else []
            state = Snapshot(shipments, cost, bound, proven, search.engine, (*search.warnings, *doubts), cause, final)
            self._parent.send(state._replace(confirmed_by=search.confirmed_by, is_owed_a_plan=search.is_owed_a_plan))
