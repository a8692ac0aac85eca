"""The worker process: turn a problem into a network, run an engine on it, and report as it goes."""

import math
import queue
import threading
import time
from contextlib import suppress
from dataclasses import replace

import numpy as np

from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.diagnosis import enough_can_flow, explain_no_plan
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.building.overrules import Reduced, reduced_network
from sfctp_gui.solve.messages import READY, STOP, Snapshot, Task
from sfctp_gui.solve.network.arrays import Ints, totals
from sfctp_gui.solve.network.features import features_of
from sfctp_gui.solve.network.first_plan import first_bound, first_flow
from sfctp_gui.solve.network.grid import on_coarsest_grid
from sfctp_gui.solve.network.max_flow import max_flow
from sfctp_gui.solve.network.model import SHORTAGE, TRANSPORT, Network
from sfctp_gui.solve.network.single_sourcing import with_whole_loads
from sfctp_gui.solve.proof.solvers import solvers
from sfctp_gui.solve.proof.verification import prove
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.worker.choice import candidates
from sfctp_gui.solve.worker.running import EngineRun, warm_up
from sfctp_gui.system.child import Parent
from sfctp_gui.text.errors import InputError

REPORT_SECONDS = 0.1


def serve(parent: Parent) -> None:
    warm_up(parent.inbox.get(), parent.inbox.empty)
    parent.send(READY)
    try:
        Worker(parent, parent.inbox.get()).run()
    except InputError as error:
        parent.send(error)


class Worker:
    def __init__(self, parent: Parent, task: Task) -> None:
        self._parent, self._task, self._numbering = parent, task, Numbering(task.problem)
        self._deadline = time.monotonic() + task.settings.time_limit
        self._stop = threading.Event()
        self._serves_most = True
        self._finished = False
        self._grid = 1
        self._sent: object = None
        self._sending = threading.Lock()

    def run(self) -> None:
        problem, settings = self._task.problem, self._task.settings
        engines = candidates(settings.engine)
        for engine in engines:
            engine.check(problem)
        whole = build_network(problem)
        self._reduced = reduced = reduced_network(problem, whole)
        self._search = self._new_search(reduced)
        threading.Thread(target=self._report_and_listen, daemon=True).start()
        if reduced.blocked:
            self._search.exhaust()
        else:
            if problem.serves_most:
                reduced = reduced._replace(network=self._least_shortage(reduced.network))
            network = reduced.network
            if any(engine.has_kernels for engine in engines):
                network, self._grid = on_coarsest_grid(network)
            earlier, self._search = self._search, self._new_search(reduced._replace(network=network))
            self._search.failed, self._search.warnings = earlier.failed, earlier.warnings
            self._solve(self._search)
        cause = ""
        if self._search.infeasible:
            # Finding the cause can take longer than the planner waits.
            self._report(cause="No plan meets every demand within the supplies, slabs and overrules.")
            cause = explain_no_plan(problem, whole, self._has_plan)
        self._finished = True
        self._report(cause=cause, final=True)

    def _new_search(self, reduced: Reduced) -> Search:
        search = Search(reduced.network, self._seconds_left(), self._task.settings.gap, reduced.offset, self._stop)
        search.engine, search.failed = self._task.settings.engine, set(self._task.failed)
        search.cancelled_in_offset = reduced.cancelled
        return search

    def _seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def _solve(self, search: Search) -> None:
        network = search.network
        flow = first_flow(network)
        if not network.is_balanced(flow):
            search.exhaust()
            return
        search.offer(flow)
        if self._task.start:
            search.offer(first_flow(network, (self._start(network) - self._reduced.base) // self._grid), win_ties=True)
        search.raise_bound(first_bound(network))
        self._report()
        if not network.size:
            search.exhaust()
            return
        EngineRun(search, self._task, self._parent, self._reduced.base, flow, self._report).until_over()

    def _start(self, network: Network) -> Ints:
        """The earlier plan's loads, on those of its lanes that are still open."""
        problem, start = self._task.problem, self._task.start
        arcs = self._numbering.arcs_of(network, (lane for lane, _ in start))
        steps = np.array([int(min(load, problem.most_on(lane)) / problem.step) for lane, load in start], np.int64)
        return totals(arcs[arcs >= 0], steps[arcs >= 0], network.arcs.size)

    def _least_shortage(self, network: Network) -> Network:
        """Give the shortage's node no more capacity than the real sources fall short by."""
        node = self._numbering.shortage

        def limited(network: Network, most: int) -> Network:
            return network.with_nodes(capacity=np.where(np.arange(network.nodes.size) == node, most, capacity)).fitted()

        capacity = network.nodes.capacity
        short = max_flow(limited(network, 0)).short
        if network.pieces.has_gaps() or features_of(network):
            free, is_shortage = network.without_prices(), network.arcs.kind[network.pieces.arc()] == SHORTAGE
            counting = replace(free, pieces=free.pieces._replace(rate=1.0 * is_shortage))
            search = Search(counting, self._seconds_left() / 2, stop=self._stop)
            search.offer(first_flow(counting))
            search.offer(first_flow(limited(counting, short)))
            search.raise_bound(float(short))
            if not search.conclude():
                self._prove(search)
            short = (capacity if search.incumbent is None else network.sent(search.incumbent))[node]
            self._serves_most = search.proven
        return with_whole_loads(limited(network, short))

    def _has_plan(self, network: Network) -> bool:
        if not enough_can_flow(network := with_whole_loads(network)):
            return False
        if network.cost(first_flow(network)) < math.inf:
            return True
        search = Search(network.without_prices(), 2, stop=self._stop)
        self._prove(search)
        return not search.infeasible

    def _prove(self, search: Search) -> None:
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
                loads = flow * self._grid + self._reduced.base
                arcs = np.flatnonzero(loads * (search.network.arcs.kind == TRANSPORT))
                shipments = list(zip(self._numbering.lanes_of(search.network, arcs), loads[arcs].tolist(), strict=True))
                self._sent = flow
            doubts = [] if self._serves_most else ["It is not proven that no plan serves more."]
            doubts += [search.doubt] if search.doubt and not search.proven else []
            state = Snapshot(shipments, cost, bound, proven, search.engine, (*search.warnings, *doubts), cause, final)
            self._parent.send(state._replace(confirmed_by=search.confirmed_by, is_owed_a_plan=search.is_owed_a_plan))
