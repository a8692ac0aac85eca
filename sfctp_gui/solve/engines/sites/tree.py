"""Branch and bound on the Lagrangian bound: first on which sites are open, then on the pieces of lanes.

It is best first, with a dive from each node that it takes. So the bound keeps rising, and the dives show the improver
where good plans lie.
"""

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.branching import Branching
from sfctp_gui.solve.engines.sites.kernels.covering import CLOSED, OPEN, UNDECIDED
from sfctp_gui.solve.engines.sites.relaxation import Outcome, Region, Relaxation
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.pieces import Spans
from sfctp_gui.solve.search.driver import Search


class Node(NamedTuple):
    """A region that waits, with its pieces as bits."""

    bound: float
    number: int
    bits: np.ndarray
    must: tuple[int, ...]
    status: np.ndarray
    multipliers: Floats


class Worth(NamedTuple):
    """By source: what a unit costs as it leaves, and the part of that which is the multiplier of its capacity.

    `of_rows` are the rows' multipliers.
    """

    unit: Floats
    of_capacity: Floats
    of_rows: Floats


class Lead(NamedTuple):
    """Where to look for a plan: loads with fractions, the sources to open, and what a unit is worth at each."""

    bound: float
    loads: Floats
    is_open: Flags
    worth: Worth


class Tree:
    """Works apart from the search: it is told the `cutoff`, and leaves what it finds in `flows` and `leads`."""

    def __init__(self, relaxation: Relaxation, cutoff: float) -> None:
        self._relaxation, self._view = relaxation, relaxation.view
        # Where a region has no plan its bound rises without end, so it needs a cutoff even before there is a plan.
        self.cutoff = min(cutoff, 1.001 * relaxation.dearest() + 1)
        self.flows: list[Ints] = []
        self.leads: dict[bytes, Lead] = {}
        self.last_work = 0
        self._numbers = itertools.count()
        self._heap: list[Node] = []
        self._stuck: list[Node] = []
        # The root's probes, by piece. They rule out more each time that the cutoff falls.
        self._if_used = np.full(self._view.pieces.size, -math.inf)
        self._dive = [self._node(-math.inf, relaxation.everything(), relaxation.first_multipliers())]
        self._most_waiting = tuning.MOST_BYTES // (500 + self._dive[0].bits.nbytes + self._dive[0].multipliers.nbytes)

    @property
    def bound(self) -> float:
        """The least of any node that is not closed."""
        return min((node.bound for node in (*self._heap[:1], *self._dive, *self._stuck)), default=math.inf)

    @property
    def has_work(self) -> bool:
        """Whether an open node could still hold a better plan."""
        return bool(self._dive or (self._heap and self._heap[0].bound <= self.cutoff))

    def pieces_left(self) -> Flags:
        """Those that a plan under the cutoff may use."""
        waiting = [node.bits for node in (*self._heap, *self._dive, *self._stuck) if node.bound <= self.cutoff]
        return self._unpacked(np.bitwise_or.reduce(waiting)) if waiting else np.zeros(len(self._if_used), bool)

    def _unpacked(self, bits: np.ndarray) -> Flags:
        return np.unpackbits(bits, count=len(self._if_used)).view(bool) & ~(self._if_used > self.cutoff)

    def work(self, budget: int, search: Search) -> None:
        """Explore nodes until this much work is done. A dive goes before the best node."""
        self.last_work = 0
        while self.last_work < budget and self.has_work and not search.over:
            node = self._dive.pop() if self._dive else heapq.heappop(self._heap)
            if node.bound <= self.cutoff:
                self.last_work += self._explore(node)

    def _node(self, bound: float, region: Region, multipliers: Floats) -> Node:
        is_kept = np.zeros(self._view.pieces.size, bool)
        is_kept[region.pieces] = True
        return Node(
            bound, next(self._numbers), np.packbits(is_kept), region.must, region.status.astype(np.int8), multipliers
        )

    def _explore(self, node: Node) -> int:
        relaxation = self._relaxation
        region = Region(np.flatnonzero(self._unpacked(node.bits)), node.must, node.status.astype(np.int64))
        iterations = tuning.SITE_ITERATIONS if (node.status == UNDECIDED).any() else tuning.LANE_ITERATIONS
        iterations = iterations if node.number else tuning.ROOT_ITERATIONS
        outcome = relaxation.raise_bound(region, node.multipliers, self.cutoff, iterations)
        if outcome.bound > self.cutoff:
            return outcome.work
        self._note_lead(region, outcome)
        bound, probes = max(outcome.bound, node.bound), outcome.probes
        self._if_used = self._if_used if node.number else probes.if_used
        status = np.where(probes.if_open > self.cutoff, CLOSED, region.status)
        status[probes.if_closed > self.cutoff] = OPEN
        keep = ~(probes.if_used > self.cutoff)
        region = region._replace(status=status)
        halves = Branching(relaxation, region, keep, outcome).halves(self.cutoff - bound)
        if not halves:
            return outcome.work + self._settle(bound, region, keep, outcome)
        nodes = [self._node(max(bound, least), half, outcome.multipliers) for least, half in halves if half]
        is_full = len(self._heap) >= self._most_waiting
        if nodes and not is_full:
            lowest = self._heap[0].bound if self._heap else bound
            goes_on = nodes[-1].bound <= lowest + tuning.DIVE * (self.cutoff - lowest)
            for _ in range(len(nodes) - goes_on):
                heapq.heappush(self._heap, nodes.pop(0))
        self._dive += nodes
        return outcome.work

    def _note_lead(self, region: Region, outcome: Outcome) -> None:
        view, lanes = self._view, self._relaxation.lane[region.pieces]
        loads = np.bincount(lanes, outcome.estimate.load, view.lanes).astype(float)
        whole = np.rint(loads).astype(np.int64)
        # Most estimates fail the first test, which is far the quicker.
        if (view.received(whole) >= self._relaxation.terms.need[: len(view.demand)]).all():
            self.flows += filter(view.network.is_balanced, [view.flow(whole)])
        if len(self.leads) < tuning.LEADS_A_ROUND and (is_open := self._relaxation.likely_sources(outcome)) is not None:
            of_capacity = outcome.probes.dual
            unit = of_capacity + np.where(view.inlet < 0, 0, outcome.multipliers[view.inlet])
            worth = Worth(unit, of_capacity, outcome.multipliers[2 * len(view.demand) :])
            self.leads.setdefault(is_open.tobytes(), Lead(outcome.bound, loads, is_open, worth))

    def _settle(self, bound: float, region: Region, keep: Flags, outcome: Outcome) -> int:
        """Nothing is in doubt but the loads. A linear program finds them, and often the multipliers that prove them.

        If it does not, the region is stuck: it is left for a solver.
        """
        relaxation = self._relaxation
        if not (rest := relaxation.narrowed(region, keep)):
            return 0
        _, low, high, _, rate, _ = self._view.pieces
        pieces = np.union1d(region.pieces[outcome.estimate.share > 0.5], rest.pieces[relaxation.is_linear[rest.pieces]])
        least = np.where(relaxation.is_linear[pieces], 0, low[pieces])
        spans = Spans(relaxation.lane[pieces], least, high[pieces], rate[pieces])
        duals, of_rows, flow = relaxation.rows.linear_plan(spans, rest.status == OPEN)
        self.flows.append(flow)
        exact = relaxation.raise_bound(rest, relaxation.multipliers_for(duals, of_rows), self.cutoff, 1)
        self._stuck.append(self._node(max(bound, exact.bound), rest, outcome.multipliers))
        return exact.work + tuning.WORK_A_PROGRAM + tuning.PROGRAM_WORK_A_PIECE * len(rest.pieces)
