"""The worker for a problem with products, split loads, limits or periods."""

from dataclasses import replace

import numpy as np

from sfctp_gui.plans.shipment import Decision
from sfctp_gui.solve.building.timed.assembly import built_of
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import MixedRows
from sfctp_gui.solve.network.rows import Terms
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.worker.reporting import Worker
from sfctp_gui.solve.worker.running import EngineRun


class MixedWorker(Worker):
    """Where as much as possible is to be served, it first finds the least shortage, and then the best plan
    with that.
    """

    def _solve(self) -> None:
        problem = self._task.problem
        self._built = built = built_of(problem)
        search = self._begin(built.network, offset := built.offset)
        starts = [built.flow_of(self._task.start), built.network.no_flow()]
        if problem.serves_most:
            fullest = self._least_shortage(built.network, starts)
            if fullest.incumbent is None:
                if fullest.infeasible:
                    search.exhaust()
                return
            self._serves_most, starts = fullest.proven, [*starts, fullest.incumbent]
            search = self._begin(_short_by(built.network, round(fullest.cost)), offset)
        self._search_on(search, starts)

    def _search_on(self, search: Search[MixedNetwork], starts: list[Ints]) -> None:
        for flow in starts:
            search.offer(flow)
        # No shipment has a price below 0.
        search.raise_bound(0.0)
        self._report()
        if not search.conclude():
            EngineRun(search, self._task, self._parent, starts[0], starts[0], self._report).until_over()

    def _least_shortage(self, network: MixedNetwork, starts: list[Ints]) -> Search[MixedNetwork]:
        free = network.without_prices()
        counting = replace(free, arcs=free.arcs._replace(rate=1.0 * free.arcs.size * free.arcs.is_shortage))
        search = Search(counting, self._seconds_left() / 2, stop=self._stop)
        search.failed, search.warnings = self._search.failed, self._search.warnings
        self._search_on(search, starts)
        return search

    def _why_no_plan(self) -> str:
        from sfctp_gui.solve.conflicts.explaining import explain_conflict

        return explain_conflict(self._task.problem, self._seconds_left(), self._stop.is_set)

    def _shipments(self, flow: Ints) -> list[Decision]:
        return self._built.decisions(flow)


def _short_by(network: MixedNetwork, load: int) -> MixedNetwork:
    """With no more than this load unmet."""
    arcs = network.arcs
    unmet = np.flatnonzero(arcs.is_shortage)
    row = MixedRows(
        np.array([-np.inf]), np.array([float(load)]), Terms(0 * unmet, unmet, arcs.size[unmet].astype(float))
    )
    most = np.where(arcs.is_shortage, np.minimum(arcs.most, load // arcs.size), arcs.most)
    return replace(network, arcs=arcs._replace(most=most), rows=MixedRows.joined([network.rows, row]))
