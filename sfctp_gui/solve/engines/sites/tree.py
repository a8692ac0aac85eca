"""Branch and bound on the prices' bound: first on which sites are open, then on the pieces of lanes.

It takes the region with the lowest bound, and dives from there. So the bound keeps rising, and the dives show the
improver where good plans lie.
"""

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.sites.kernels.covering import CLOSED, OPEN, UNDECIDED
from sfctp_gui.solve.engines.sites.relaxation import Outcome, Region, Relaxation
from sfctp_gui.solve.linear.relaxation import linear_plan
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, Spans
from sfctp_gui.solve.search.driver import Search

ROOT_ROUNDS, SITE_ROUNDS, LANE_ROUNDS, BOLDNESS = 1500, 150, 60, 0.5
# A dive goes on while its bound is within this share of the way from the lowest bound to the ceiling.
DIVE = 0.5
# Beyond this, new regions are taken before old ones, which needs no more memory.
MOST_BYTES = 200_000_000
# A choice that the mixture makes, or leaves, less often than this is not in doubt.
LEAST_DOUBT = 0.02
MOST_LEADS = 50


class Node(NamedTuple):
    """A region that waits, with its pieces as bits."""

    bound: float
    number: int
    bits: np.ndarray
    must: tuple[int, ...]
    status: np.ndarray
    prices: Floats


class Worth(NamedTuple):
    """By row: what a unit costs as it leaves, and the part of that which is rent for the row's capacity."""

    unit: Floats
    rent: Floats


class Lead(NamedTuple):
    """Where to look for a plan: loads with fractions, the rows to open, and what a unit is worth at each."""

    bound: float
    loads: Floats
    is_open: Flags
    worth: Worth


class Tree:
    """Works apart from the search: it is told the `ceiling`, and leaves what it finds in `flows` and `leads`."""

    def __init__(self, relaxation: Relaxation, ceiling: float) -> None:
        self._relaxation, self._network = relaxation, relaxation.network
        network = self._network
        dearest = (network.fixed + network.rate * network.high).clip(0).sum() + relaxation.sites.opening.sum()
        # Where a region has no plan its bound rises without end, so it needs a ceiling even before there is a plan.
        self.ceiling = min(ceiling, 1.001 * float(dearest) + 1)
        self.flows: list[Ints] = []
        self.leads: dict[bytes, Lead] = {}
        self.last_work = 0
        self._numbers = itertools.count()
        self._heap: list[Node] = []
        self._stuck: list[Node] = []
        self._dive = [self._node(-math.inf, relaxation.everything(), relaxation.first_prices())]
        self._most_waiting = MOST_BYTES // (500 + self._dive[0].bits.nbytes + self._dive[0].prices.nbytes)

    @property
    def bound(self) -> float:
        return min((node.bound for node in (*self._heap[:1], *self._dive, *self._stuck)), default=math.inf)

    @property
    def has_work(self) -> bool:
        return bool(self._dive or (self._heap and self._heap[0].bound <= self.ceiling))

    def pieces_left(self) -> Flags:
        """Those that a plan under the ceiling may use."""
        waiting = [node.bits for node in (*self._heap, *self._dive, *self._stuck) if node.bound <= self.ceiling]
        count = len(self._network.low)
        return np.unpackbits(np.bitwise_or.reduce(waiting), count=count) > 0 if waiting else np.zeros(count, bool)

    def work(self, budget: int, search: Search) -> None:
        self.last_work = 0
        while self.last_work < budget and self.has_work and not search.over:
            node = self._dive.pop() if self._dive else heapq.heappop(self._heap)
            if node.bound <= self.ceiling:
                self.last_work += self._explore(node)

    def _node(self, bound: float, region: Region, prices: Floats) -> Node:
        is_kept = np.zeros(len(self._network.low), bool)
        is_kept[region.pieces] = True
        return Node(
            bound, next(self._numbers), np.packbits(is_kept), region.must, region.status.astype(np.int8), prices
        )

    def _explore(self, node: Node) -> int:
        relaxation = self._relaxation
        region = Region(np.flatnonzero(np.unpackbits(node.bits)), node.must, node.status.astype(np.int64))
        rounds = ROOT_ROUNDS if not node.number else SITE_ROUNDS if (node.status == UNDECIDED).any() else LANE_ROUNDS
        outcome = relaxation.raise_bound(region, node.prices, self.ceiling, rounds, BOLDNESS)
        if outcome.bound > self.ceiling:
            return outcome.work
        self._note_lead(region, outcome)
        bound, verdict = max(outcome.bound, node.bound), outcome.verdict
        status = np.where(verdict.if_open > self.ceiling, CLOSED, region.status)
        status[verdict.if_closed > self.ceiling] = OPEN
        keep = ~(verdict.if_used > self.ceiling)
        region = region._replace(status=status)
        halves = self._by_site(region, keep, outcome) or self._by_lane(region, keep, outcome)
        if not halves:
            return outcome.work + self._settle(bound, region, keep, outcome)
        nodes = [self._node(max(bound, least), half, outcome.prices) for least, half in halves if half]
        is_full = len(self._heap) >= self._most_waiting
        if nodes and not is_full:
            lowest = self._heap[0].bound if self._heap else bound
            goes_on = nodes[-1].bound <= lowest + DIVE * (self.ceiling - lowest)
            for _ in range(len(nodes) - goes_on):
                heapq.heappush(self._heap, nodes.pop(0))
        self._dive += nodes
        return outcome.work

    def _note_lead(self, region: Region, outcome: Outcome) -> None:
        network, lanes = self._network, self._relaxation.lane[region.pieces]
        loads = np.bincount(lanes, outcome.mixture.load, len(network.start) - 1).astype(float).reshape(network.shape)
        if network.is_balanced(flow := np.rint(loads).astype(np.int64)):
            self.flows.append(flow)
        if len(self.leads) < MOST_LEADS:
            is_open = self._relaxation.enough_rows(outcome.verdict)
            worth = Worth(outcome.verdict.rent.copy(), outcome.verdict.rent)
            worth.unit[self._relaxation.depot_rows] += outcome.prices[self._relaxation.depot_columns]
            self.leads.setdefault(is_open.tobytes(), Lead(outcome.bound, loads, is_open, worth))

    def _by_site(self, region: Region, keep: Flags, outcome: Outcome) -> list[tuple[float, Region | None]]:
        """Each half with its least cost, the likelier last."""
        opened, verdict, rows = outcome.mixture.opened, outcome.verdict, np.flatnonzero(region.status == UNDECIDED)
        if not len(rows):
            return []
        doubt = np.minimum(opened[rows], 1 - opened[rows])
        row = rows[((doubt + 1e-3 * opened[rows]) * self._relaxation.sites.opening[rows]).argmax()]
        halves = []
        for status, least in ((CLOSED, verdict.if_closed[row]), (OPEN, verdict.if_open[row])):
            statuses = region.status.copy()
            statuses[row] = status
            halves.append((least, self._relaxation.narrowed(region._replace(status=statuses), keep)))
        return halves if opened[row] >= 0.5 else halves[::-1]

    def _by_lane(self, region: Region, keep: Flags, outcome: Outcome) -> list[tuple[float, Region | None]]:
        """Part a lane's loads below a piece from those in it and above, where the mixture is most torn."""
        relaxation, pieces, share = self._relaxation, region.pieces, outcome.mixture.share
        lanes = relaxation.lane[pieces]
        first, last = np.searchsorted(lanes, lanes), np.searchsorted(lanes, lanes, "right") - 1
        added = share.cumsum()
        above = added[last] - added + share
        is_first = first == np.arange(len(lanes))
        is_choice = keep & ~(is_first & (relaxation.is_plain[pieces] | np.isin(lanes, region.must)))
        doubt = np.where(is_choice, np.minimum(above, 1 - above), 0)
        if doubt.max(initial=0) < LEAST_DOUBT:
            return []
        at = (np.where(doubt < LEAST_DOUBT, 0, doubt) * self._network.high[pieces]).argmax()
        lane, places = int(lanes[at]), np.arange(len(lanes))
        lower = keep & ((places < at) | (places > last[at]))
        upper = keep & ((places >= at) | (places < first[at]))
        upper &= ~relaxation.rivals(pieces, pieces[at])
        halves = [
            (-math.inf, relaxation.narrowed(region, lower)),
            (-math.inf, relaxation.narrowed(region._replace(must=(*region.must, lane)), upper)),
        ]
        return halves if above[at] >= 0.5 else halves[::-1]

    def _settle(self, bound: float, region: Region, keep: Flags, outcome: Outcome) -> int:
        """Nothing is in doubt but the loads. A linear program finds them, and often the prices that prove them.

        If it does not, the region is stuck: it is left for a solver.
        """
        relaxation = self._relaxation
        if not (rest := relaxation.narrowed(region, keep)):
            return 0
        network, pieces = (
            self._network,
            np.union1d(region.pieces[outcome.mixture.share > 0.5], rest.pieces[relaxation.is_plain[rest.pieces]]),
        )
        least = np.where(relaxation.is_plain[pieces], 0, network.low[pieces])
        prices, flow = linear_plan(
            network, Spans(relaxation.lane[pieces], least, network.high[pieces], network.rate[pieces])
        )
        self.flows.append(flow)
        exact = relaxation.raise_bound(rest, np.append(prices.demand, 0 * prices.demand), self.ceiling, 1, 0.0)
        self._stuck.append(self._node(max(bound, exact.bound), rest, outcome.prices))
        return exact.work + 1_000_000 + 3_000 * len(rest.pieces)
