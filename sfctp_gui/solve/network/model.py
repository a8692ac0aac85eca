"""A network: nodes with balances, a sparse list of arcs with their pieces, and rows. Quantities are whole steps.

A **flow** has a load for each arc. It is a plan if it keeps every balance, capacity and row, puts each load in a piece,
splits no single node's supply and sends nothing round a loop.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, least, totals
from sfctp_gui.solve.network.pieces import Booking, Pieces
from sfctp_gui.solve.network.rows import Rows

# The kinds of arc. A shortage arc brings what is not delivered, and does not count against single sourcing.
TRANSPORT, SHORTAGE, SUPPLY = range(3)
# The tail of every supply arc.
OUTSIDE = -1


class Nodes(NamedTuple):
    """What arrives at a node is what leaves it plus its `demand`, which is below 0 where goods are waiting.

    No more than its `capacity` leaves, and if anything does it pays its `opening`. One that is `single` may have a load
    from one transport arc only.
    """

    demand: Ints
    capacity: Ints
    opening: Floats
    single: Flags

    @classmethod
    def plain(cls, demand: Ints, capacity: Ints) -> "Nodes":
        """With no opening costs and no single sourcing."""
        return cls(demand, capacity, np.zeros(len(demand)), np.zeros(len(demand), bool))

    @property
    def size(self) -> int:
        return len(self.demand)

    @property
    def intake(self) -> Ints:
        """The most that can arrive."""
        return self.demand + self.capacity


class Arcs(NamedTuple):
    """The **lanes**, sorted by tail and head, and then the supply arcs, of which a node has one at most.

    An arc that `is_taken` has a load that was shipped beforehand, which counts towards a loop.
    """

    tail: Ints
    head: Ints
    kind: NDArray[np.int8]
    is_taken: Flags

    @classmethod
    def between(cls, tail: Ints, head: Ints, kind: int = TRANSPORT) -> "Arcs":
        """All of one kind."""
        return cls(tail, head, np.full(len(tail), kind, np.int8), np.zeros(len(tail), bool))

    def followed_by(self, other: "Arcs") -> "Arcs":
        return Arcs(*map(np.append, self, other))  # type: ignore[arg-type]

    @property
    def size(self) -> int:
        return len(self.tail)


@dataclass(frozen=True, eq=False)
class Network:
    """Every plan's cost is a whole multiple of `unit`, which is 0 where the prices share none."""

    nodes: Nodes
    arcs: Arcs
    pieces: Pieces
    unit: float
    rows: Rows = Rows()  # noqa: RUF009
    bookings: tuple[Booking, ...] = (Booking(),)

    @classmethod
    def with_sources(cls, nodes: Nodes, sources: Ints, lanes: Arcs, pieces: Pieces, unit: float) -> "Network":
        """Each of the `sources` gets a supply arc for all that it can ship."""
        supplies = Arcs.between(np.full(len(sources), OUTSIDE), sources, SUPPLY)
        return cls(
            nodes, lanes.followed_by(supplies), Pieces.joined([pieces, Pieces.free(nodes.intake[sources])]), unit
        )

    @cached_property
    def lanes(self) -> int:
        """How many arcs there are before the supply arcs."""
        return int(np.count_nonzero(self.arcs.kind != SUPPLY))

    @property
    def size(self) -> int:
        """How many pieces the lanes have."""
        return int(self.pieces.start[self.lanes])

    @cached_property
    def is_source(self) -> Flags:
        """By node: no lane leads to it, and its supply is free, ample and in no row.

        Its capacity then says it all: its supply arc is only the slack of its balance, and needs no variable.
        """
        nodes, arcs, pieces = self.nodes, np.arange(self.lanes, self.arcs.size), self.pieces
        own, node = pieces.on(arcs), self.arcs.head[arcs]
        is_bound = (own.low > 1) | (own.fixed != 0) | (own.rate != 0)
        for terms in (self.rows.loads, self.rows.uses):
            is_bound[terms.place[terms.place >= self.size] - self.size] = True
        found = np.zeros(nodes.size, bool)
        found[node] = (own.caps() >= nodes.intake[node]) & (nodes.demand[node] == 0)
        found[node[own.arc()[is_bound]]] = found[self.arcs.head[: self.lanes]] = False
        return found

    @cached_property
    def ships(self) -> Flags:
        """By node: it is a source, or goods can pass through it."""
        found = self.is_source | (self.nodes.capacity > 0)
        found[self.arcs.tail[: self.lanes]] = True
        return found

    @cached_property
    def is_transit(self) -> Flags:
        """By node: it ships what it receives, as a depot does."""
        return self.ships & ~self.is_source

    @cached_property
    def is_slack(self) -> Flags:
        """By arc: it supplies a source."""
        return self.is_source[self.arcs.head]

    @cached_property
    def inner_arcs(self) -> Ints:
        """Those that could be part of a loop."""
        tail, head = self.arcs.tail[: self.lanes], self.arcs.head[: self.lanes]
        return np.flatnonzero(self.is_transit[tail] & self.is_transit[head])

    def room(self, arcs: Ints) -> Ints:
        """The most that its two ends could pass over each of these."""
        tail, intake = self.arcs.tail[arcs], self.nodes.intake[self.arcs.head[arcs]]
        return np.where(tail == OUTSIDE, intake, np.minimum(intake, self.nodes.capacity[tail]))

    def sent(self, flow: Ints) -> Ints:
        """By node. This and `received` count the lanes alone."""
        return totals(self.arcs.tail, flow[: self.lanes], self.nodes.size)

    def received(self, flow: Ints) -> Ints:
        """By node: what its lanes bring."""
        return totals(self.arcs.head, flow[: self.lanes], self.nodes.size)

    def lacking(self, flow: Ints) -> Ints:
        """By node: what the lanes leave for a supply arc to bring."""
        return self.nodes.demand + self.sent(flow) - self.received(flow)

    def supplied(self, loads: Ints) -> Ints:
        """The flow with these loads on the lanes, in which each supply arc brings what its node lacks."""
        return np.append(loads[: self.lanes], self.lacking(loads)[self.arcs.head[self.lanes :]].clip(0))

    def no_flow(self) -> Ints:
        """The flow that carries nothing."""
        return np.zeros(self.arcs.size, np.int64)

    def is_balanced(self, flow: Ints) -> bool:
        """Whether the loads keep every balance, within the capacities and the supplies."""
        return self._is_balanced(flow, self.sent(flow))

    def _is_balanced(self, flow: Ints, sent: Ints) -> bool:
        fits = (sent <= self.nodes.capacity).all() and (flow[self.lanes :] <= self.supply_caps).all()
        return bool(fits and (totals(self.arcs.head, flow, self.nodes.size) == self.nodes.demand + sent).all())

    @cached_property
    def supply_caps(self) -> Ints:
        """The most that each supply arc can bring."""
        return self.pieces.on(np.arange(self.lanes, self.arcs.size)).caps()

    def cost(self, flow: Ints) -> float:
        """Infinite unless it is a plan."""
        pieces, sent = self.pieces, self.sent(flow)
        if not self._is_balanced(flow, sent) or len(self.split_nodes(flow)) or self.loop(flow):
            return np.inf
        held, loads, is_open = pieces.holding(flow), flow[flow != 0], sent > 0
        if (held < 0).any():
            return np.inf
        if self.rows.size and not self.rows.are_met(totals(held, loads, pieces.size), is_open):
            return np.inf
        return float((pieces.fixed[held] + pieces.rate[held] * loads).sum()) + float(self.nodes.opening @ is_open)

    def split_nodes(self, flow: Ints) -> Ints:
        """The single nodes that have several loads."""
        if not self.nodes.single.any():
            return np.zeros(0, np.int64)
        feeders = np.bincount(self.arcs.head[(flow > 0) & (self.arcs.kind == TRANSPORT)], minlength=self.nodes.size)
        return np.flatnonzero(self.nodes.single & (feeders > 1))

    def upstream(self, flow: Ints) -> dict[int, dict[int, int]]:
        """For each transit node, the others that send to it, each with an arc by which it does."""
        arcs, feeders = self.arcs, {node: dict[int, int]() for node in np.flatnonzero(self.is_transit).tolist()}
        for arc in self.inner_arcs[(flow[self.inner_arcs] > 0) | arcs.is_taken[self.inner_arcs]].tolist():
            feeders[int(arcs.head[arc])][int(arcs.tail[arc])] = arc
        return feeders

    def loop(self, flow: Ints) -> list[int]:
        """The arcs of a loop, if there is one."""
        feeders = self.upstream(flow) if len(self.inner_arcs) else {}
        try:
            TopologicalSorter(feeders).prepare()
        except CycleError as error:
            return [feeders[head][tail] for tail, head in pairwise(error.args[1])]
        return []

    def without_loops(self, flow: Ints) -> Ints:
        """Less what goes round. That costs no more, unless a smaller load is dearer or not allowed."""
        while (loop := self.loop(flow)) and (amount := flow[loop].min()):
            flow = flow.copy()
            flow[loop] -= amount
        return flow

    def keeping(self, keep: Flags, **changes: NDArray) -> "Network":
        """The same nodes and arcs with only some of the pieces, in which whole columns may have been changed."""
        return replace(self, pieces=self.pieces._replace(**changes).keeping(keep), rows=self.rows.keeping(keep))

    def with_nodes(self, **changes: NDArray) -> "Network":
        """With these columns of `Nodes` replaced."""
        return replace(self, nodes=self.nodes._replace(**changes))

    def enlarged(self, room: int) -> "Network":
        """With so much more capacity at each node that ships, and free supplies to match. It has no rows."""
        nodes, lanes = self.nodes._replace(capacity=self.nodes.capacity + room * self.ships), self.lanes
        pieces = Pieces.joined([self.pieces.on_first(lanes), Pieces.free(nodes.intake[self.arcs.head[lanes:]])])
        return Network(nodes, self.arcs, pieces, self.unit)

    def fitted(self) -> "Network":
        """With the pieces cut to what their nodes can pass over them."""
        high = np.minimum(self.pieces.high, np.repeat(self.room(np.arange(self.arcs.size)), self.pieces.counts()))
        return self.keeping(self.pieces.low <= high, high=high)

    def affordable(self, cost: float) -> "Network":
        """Without the loads that would alone cost more than this, such as those at a prohibitive price."""
        if cost == np.inf:
            return self
        _, low, high, fixed, rate, _ = pieces = self.pieces
        cheapest = fixed + rate * low
        refunds = least(pieces.arc(), cheapest, self.arcs.size, 0.0).sum()
        limit = cost - refunds + 1e-9 * (abs(cost) - refunds + np.abs(fixed)) + 1e-9
        with np.errstate(divide="ignore"):
            most = np.where(rate > 0, np.ceil((limit - fixed) / rate), np.inf)
        return self.keeping(cheapest <= limit, high=np.where(most < high, most.clip(low, high).astype(np.int64), high))

    def without_prices(self) -> "Network":
        """For asking only whether there is a plan."""
        free = self.pieces._replace(fixed=0 * self.pieces.fixed, rate=0 * self.pieces.rate)
        return replace(self.with_nodes(opening=0 * self.nodes.opening), pieces=free, unit=1.0)
