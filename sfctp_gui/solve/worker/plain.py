"""The worker for a problem of one product whose lanes are all priced by pieces, and whose limits are all plain."""

import math
from dataclasses import replace

import numpy as np

from sfctp_gui.plans.shipment import Consignment
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.diagnosis import enough_can_flow, explain_no_plan
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.building.overrules import reduced_network
from sfctp_gui.solve.building.splitting import Splits
from sfctp_gui.solve.network.arrays import Ints, totals
from sfctp_gui.solve.network.features import features_of
from sfctp_gui.solve.network.first_plan import first_bound, first_flow
from sfctp_gui.solve.network.grid import on_coarsest_grid
from sfctp_gui.solve.network.max_flow import max_flow
from sfctp_gui.solve.network.model import SHORTAGE, TRANSPORT, Network
from sfctp_gui.solve.network.single_sourcing import with_whole_loads
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.worker.choice import candidates
from sfctp_gui.solve.worker.reporting import Worker
from sfctp_gui.solve.worker.running import EngineRun


class PlainWorker(Worker):
    """Takes the overrules and any common unit out of the network, and puts them back into each plan that it reports."""

    def _solve(self) -> None:
        problem, engines = self._task.problem, candidates(self._task.settings.engine)
        for engine in engines:
            engine.check(problem)
        self._numbering, self._whole, self._grid = Numbering(problem), build_network(problem), 1
        self._splits = Splits(self._whole) if problem.tables.split_loads else None
        self._whole = self._splits.network if self._splits else self._whole
        self._reduced = reduced = reduced_network(problem, self._whole)
        search = self._begin(network := reduced.network, reduced.offset, reduced.cancelled)
        if reduced.blocked:
            search.exhaust()
            return
        fullest = None
        if problem.serves_most:
            network, fullest = self._least_shortage(network)
        if any(engine.has_kernels for engine in engines):
            network, self._grid = on_coarsest_grid(network)
        search = self._begin(network, reduced.offset, reduced.cancelled)
        if fullest is not None:
            search.offer(fullest)
        self._search_on(search)

    def _why_no_plan(self) -> str:
        problem = self._task.problem
        if not (problem.limits or problem.reach.days or problem.reach.distance):
            return explain_no_plan(problem, self._whole, self._has_plan)
        from sfctp_gui.solve.conflicts.explaining import explain_conflict

        return explain_conflict(problem, self._seconds_left(), self._stop.is_set)

    def _shipments(self, flow: Ints) -> list[Consignment]:
        network, loads, step = self._search.network, flow * self._grid + self._reduced.base, self._task.problem.step
        arcs = np.flatnonzero(loads * (network.arcs.kind == TRANSPORT))
        lanes, split = (
            self._numbering.lanes_of(network, arcs),
            self._splits.shipments if self._splits else lambda _, load: [load],
        )
        each = zip(lanes, arcs.tolist(), loads[arcs].tolist(), strict=True)
        return [Consignment(lane, steps * step) for lane, arc, load in each for steps in split(arc, load)]

    def _search_on(self, search: Search) -> None:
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
        problem, start = self._task.problem, [each for each in self._task.start if isinstance(each, Consignment)]
        arcs = self._numbering.arcs_of(network, (each.lane for each in start))
        steps = np.array([int(min(load, problem.most_on(lane)) / problem.step) for lane, load, *_ in start], np.int64)
        return totals(arcs[arcs >= 0], steps[arcs >= 0], network.arcs.size)

    def _least_shortage(self, network: Network) -> tuple[Network, Ints | None]:
        """Give the shortage's node no more capacity than the real sources fall short by.

        Under rows a plan is hard to find, so the one that showed this is given too.
        """
        fullest, node = None, self._numbering.shortage

        def limited(network: Network, most: int) -> Network:
            return network.with_nodes(capacity=np.where(np.arange(network.nodes.size) == node, most, capacity)).fitted()

        capacity = network.nodes.capacity
        short = max_flow(limited(network, 0)).short
        if network.pieces.has_gaps() or features_of(network):
            free, is_shortage = network.without_prices(), network.arcs.kind[network.pieces.arc()] == SHORTAGE
            counting = replace(free, pieces=free.pieces._replace(rate=1.0 * is_shortage))
            search = Search(counting, self._seconds_left() / 2, stop=self._stop)
            search.offer(flow := first_flow(counting))
            search.offer(first_flow(limited(counting, short)))
            search.raise_bound(float(short))
            if not search.conclude() and network.rows.size and network.size:
                search.failed, search.warnings = self._search.failed, self._search.warnings
                EngineRun(search, self._task, self._parent, self._reduced.base, flow, self._report).until_over()
            elif not search.over:
                self._prove(search)
            short = (capacity if search.incumbent is None else network.sent(search.incumbent))[node]
            self._serves_most = search.proven
            fullest = search.incumbent if network.rows.size else None
        return with_whole_loads(limited(network, short)), fullest

    def _has_plan(self, network: Network) -> bool:
        if not enough_can_flow(network := with_whole_loads(network)):
            return False
        if network.cost(first_flow(network)) < math.inf:
            return True
        search = Search(network.without_prices(), 2, stop=self._stop)
        self._prove(search)
        return not search.infeasible
