"""A multicommodity network whose lanes carry mixed loads, in one shipment or several.

Each product flows in whole steps on arcs of its own. The arcs of a lane share its shipments, and each shipment's load
falls in one of the lane's pieces. A **flow** lists the shipments: it has a `Line` for each arc on each of them.

With a `Timeline`, nodes and lanes are each for one period, and stock goes to the next on lanes that cost nothing.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Floats, Index, Ints, least, totals, within_each
from sfctp_gui.solve.network.mixed.rows import MixedRows, Totals
from sfctp_gui.solve.network.pieces import Booking, Pieces
from sfctp_gui.solve.network.rows import Terms


class Line(NamedTuple):
    """The columns of a flow. Shipments are numbered from 0."""

    shipment: Ints
    piece: Ints
    arc: Ints
    steps: Ints


class Sites(NamedTuple):
    """One pays its `opening` if anything leaves it. One that is `single` may have loads from one other site only."""

    opening: Floats
    single: Flags


class Balances(NamedTuple):
    """The nodes: each is a site for one product. What arrives is what leaves plus its `demand`."""

    site: Ints
    product: Ints
    demand: Ints


class Lanes(NamedTuple):
    """Between sites, sorted by tail and head. No lane carries a load above its `cap`."""

    tail: Ints
    head: Ints
    cap: Ints


class ProductArcs(NamedTuple):
    """The arcs of the lanes, sorted by lane, and then the **side arcs**: supplies and shortages, sorted by head.

    Each has a flow of `least` to `most` steps, at `rate`. A step adds its `size` to a load. Side arcs come from
    outside, have no lane, and are drawn on in their order.
    """

    lane: Ints
    tail: Ints
    head: Ints
    size: Ints
    least: Ints
    most: Ints
    rate: Floats
    is_shortage: Flags


class Groups(NamedTuple):
    """Group g has the pieces `start[g]` up to `start[g + 1]`, all of one lane, and `most` shipments among them.

    One that has several pieces allows one shipment, and has them in rising order. Their loads may overlap.
    """

    start: Ints
    most: Ints


class Timeline(NamedTuple):
    """`period` is by node. Two sites may have a lane for each pair of periods, in order.

    The lanes of stock come last. They start and end at the `store`, a site that stands for none of the problem's, so
    keeping goods opens no site and counts in no limit. The store's nodes take what is left after the last period.
    """

    period: Ints
    store: int


@dataclass(frozen=True, eq=False)
class MixedNetwork:
    """Every plan's cost is a whole multiple of `unit`, which is 0 where the prices share none.

    `pieces` are by lane. Those that are not `usable` are left out of models, but a flow may still have them.
    """

    sites: Sites
    nodes: Balances
    lanes: Lanes
    arcs: ProductArcs
    pieces: Pieces
    groups: Groups
    usable: Flags
    unit: float
    rows: MixedRows = MixedRows()  # noqa: RUF009
    bookings: tuple[Booking, ...] = (Booking(),)
    timeline: Timeline | None = None

    @property
    def size(self) -> int:
        """How many pieces are usable."""
        return int(np.count_nonzero(self.usable))

    @cached_property
    def carried(self) -> int:
        """How many arcs there are before the side arcs."""
        return int(np.count_nonzero(self.arcs.lane >= 0))

    @cached_property
    def arcs_by_lane(self) -> Index:
        start = np.searchsorted(self.arcs.lane[: self.carried], np.arange(len(self.lanes.cap) + 1))
        return Index(start, np.arange(self.carried))

    @cached_property
    def lane_of(self) -> Ints:
        """By piece."""
        return self.pieces.arc()

    @cached_property
    def group_of(self) -> Ints:
        """By piece."""
        return np.repeat(np.arange(len(self.groups.most)), np.diff(self.groups.start))

    @cached_property
    def node_periods(self) -> Ints:
        """All 0 without a timeline."""
        return self.timeline.period if self.timeline else np.zeros(len(self.nodes.site), np.int64)

    @cached_property
    def leaves(self) -> Ints:
        """By lane: the period in which its shipments do."""
        periods = np.zeros(len(self.lanes.cap), np.int64)
        periods[self.arcs.lane[: self.carried]] = self.node_periods[self.arcs.tail[: self.carried]]
        return periods

    @cached_property
    def is_stock(self) -> Flags:
        """By lane."""
        return self.lanes.tail == (self.timeline.store if self.timeline else -1)

    @cached_property
    def route(self) -> Ints:
        """By lane: a number that those between the same two sites share."""
        return ((np.diff(self.lanes.tail, prepend=-1) != 0) | (np.diff(self.lanes.head, prepend=-1) != 0)).cumsum() - 1

    @property
    def counts(self) -> tuple[int, int, int, int]:
        """How many there are of each of `Totals`."""
        return len(self.arcs.lane), self.pieces.size, self.pieces.size, len(self.sites.opening)

    @cached_property
    def is_inner(self) -> Flags:
        """By arc: it could be part of a loop."""
        tail, head = self.arcs.tail[: self.carried], self.arcs.head[: self.carried]
        is_at_once = self.node_periods[tail] == self.node_periods[head]
        is_inner = is_at_once & np.isin(tail, head[is_at_once]) & np.isin(head, tail[is_at_once])
        return np.append(is_inner, np.zeros(len(self.arcs.lane) - len(tail), bool))

    def no_flow(self) -> Ints:
        """The flow that has no shipment."""
        return np.zeros((len(Line._fields), 0), np.int64)

    def shipments(self, flow: Ints) -> tuple[Ints, Ints]:
        """The piece and the load of each."""
        shipment, piece, arc, steps = flow
        pieces = np.zeros(shipment.max(initial=-1) + 1, np.int64)
        pieces[shipment] = piece
        return pieces, totals(shipment, steps * self.arcs.size[arc], len(pieces))

    def loads_of(self, flows: Ints) -> Ints:
        """By lane, of these flows by arc."""
        carried = slice(self.carried)
        return totals(self.arcs.lane[carried], (flows * self.arcs.size)[carried], len(self.lanes.cap))

    def nearest_pieces(self, loads: Ints) -> Ints:
        """By lane: the cheapest of those that its load is in, or else is nearest to."""
        (start, low, high, fixed, rate, _), load = self.pieces, loads[self.lane_of]
        return np.lexsort((fixed + rate * load, np.maximum(low - load, load - high).clip(0), self.lane_of))[start[:-1]]

    def shipped(self, flows: Ints, pieces: Ints) -> Ints:
        """The flow that has these flows by arc, as one shipment in each lane's piece."""
        lane = self.arcs.lane[arc := np.flatnonzero(flows[: self.carried])]
        return np.array([np.unique(lane, return_inverse=True)[1], pieces[lane], arc, flows[arc]])

    def lacking(self, flows: Ints) -> Ints:
        """By node: what these flows on the lanes' arcs leave for its side arcs to bring."""
        sent, received = (totals(end, flows[: self.carried], len(self.nodes.demand)) for end in self.arcs[1:3])
        return self.nodes.demand + sent - received

    def totals(self, flow: Ints) -> Totals:
        """The side arcs bring what is lacking, as far as they can."""
        (pieces, loads), arcs, side = self.shipments(flow), self.arcs, slice(self.carried, None)
        flows = totals(flow[2], flow[3], len(arcs.lane))
        beyond = self.lacking(flows) - totals(arcs.head[side], arcs.least[side], len(self.nodes.demand))
        room = (arcs.most[side] - arcs.least[side]).clip(0)
        flows[side] = arcs.least[side] + within_each(room, arcs.head[side], beyond)
        is_open = np.bincount(self.lanes.tail[self.lane_of[pieces]], minlength=len(self.sites.opening)) > 0
        count = self.pieces.size
        return Totals(flows, totals(pieces, loads, count), np.bincount(pieces, minlength=count), is_open)

    def price(self, sums: Totals) -> float:
        """What these totals cost, whether or not they are a plan's."""
        used = np.flatnonzero(sums.uses != 0)
        freight = (self.pieces.fixed[used] * sums.uses[used] + self.pieces.rate[used] * sums.loads[used]).sum()
        return float(freight + (self.arcs.rate * sums.flows).sum() + (self.sites.opening * sums.sites).sum())

    def cost(self, flow: Ints) -> float:
        """Infinite unless it is a plan."""
        sums, side = self.totals(flow), slice(self.carried, None)
        flows = np.asarray(sums.flows, np.int64)
        brought = totals(self.arcs.head[side], flows[side], len(self.nodes.demand))
        is_balanced = (brought == self.lacking(flows)).all() and (flows <= self.arcs.most).all()
        if not is_balanced or len(self.misloaded(flow)) or self.has_loop(flow) or not self.rows.kept_by(sums).all():
            return np.inf
        return self.price(sums)

    def misloaded(self, flow: Ints) -> Ints:
        """The lanes with a load that is not in its piece, with too many shipments, or with a rival at a single site."""
        (pieces, loads), head = self.shipments(flow), self.lanes.head
        lanes, group = self.lane_of[pieces], self.group_of[pieces]
        is_bad = (loads < self.pieces.low[pieces]) | (loads > self.pieces.high[pieces])
        is_bad |= np.bincount(group)[group] > self.groups.most[group]
        feeders = np.bincount(
            head[lanes[np.unique(self.route[lanes], return_index=True)[1]]], minlength=len(self.sites.single)
        )
        is_bad |= (self.sites.single & (feeders > 1))[head[lanes]]
        is_bad[flow[0][(flow[3] <= 0) | (self.arcs.lane[flow[2]] != self.lane_of[flow[1]])]] = True
        return np.unique(lanes[is_bad])

    def order(self, flow: Ints) -> list[int] | None:
        """The nodes of the inner arcs in use, each after those that send to it. None if goods go round a loop."""
        sorter: TopologicalSorter[int] = TopologicalSorter()
        for arc in flow[2][self.is_inner[flow[2]]].tolist():
            sorter.add(int(self.arcs.head[arc]), int(self.arcs.tail[arc]))
        try:
            return list(sorter.static_order())
        except CycleError:
            return None

    def reached_from(self, is_start: Flags) -> Flags:
        """By node: it is one of these, or arcs lead to it from one."""
        is_reached, (tail, head) = is_start.copy(), (end[: self.carried] for end in self.arcs[1:3])
        while not is_reached[heads := head[is_reached[tail]]].all():
            is_reached[heads] = True
        return is_reached

    def has_loop(self, flow: Ints) -> bool:
        """Whether some product comes back to a site that it left in the same period."""
        return self.order(flow) is None

    def affordable(self, cost: float) -> "MixedNetwork":
        """Without the pieces and flows that would alone cost more than this, such as at a prohibitive price."""
        if cost == np.inf:
            return self
        pieces, arcs = self.pieces, self.arcs
        cheapest = pieces.fixed + pieces.rate * pieces.low
        refunds = least(self.group_of, cheapest, len(self.groups.most), 0.0) @ self.groups.most
        limit = cost - refunds + 1e-9 * (abs(cost) - refunds + 1)
        with np.errstate(divide="ignore"):
            steps, loads = (
                np.where(rate > 0, np.ceil(room / rate), np.inf)
                for room, rate in ((limit, arcs.rate), (limit - pieces.fixed, pieces.rate))
            )
        return replace(
            self,
            arcs=arcs._replace(most=np.minimum(arcs.most, steps).astype(np.int64)),
            pieces=pieces._replace(high=np.clip(loads, pieces.low, pieces.high).astype(np.int64)),
            usable=self.usable & (cheapest <= limit + 1e-9 * np.abs(pieces.fixed)),
        )

    def without_prices(self) -> "MixedNetwork":
        """For asking only whether there is a plan."""
        return replace(
            self,
            sites=self.sites._replace(opening=0 * self.sites.opening),
            arcs=self.arcs._replace(rate=0 * self.arcs.rate),
            pieces=self.pieces._replace(fixed=0 * self.pieces.fixed, rate=0 * self.pieces.rate),
            unit=1.0,
        )

    def around(self, kept: Ints, usable: Flags) -> "MixedNetwork":
        """What is left to plan with these pieces beside the shipments `kept`, which are on none of their lanes."""
        sums, side = self.totals(kept), slice(self.carried, None)
        flows = np.asarray(sums.flows, np.int64)
        flows[side] = 0
        used = self.rows.values(sums._replace(flows=flows))
        row, site, value = self.rows.sites
        is_closed = sums.sites[site] == 0
        sites = Terms(row[is_closed], site[is_closed], value[is_closed])
        return replace(
            self,
            sites=self.sites._replace(opening=np.where(sums.sites, 0, self.sites.opening)),
            nodes=self.nodes._replace(demand=self.lacking(flows)),
            usable=usable,
            rows=self.rows._replace(lower=self.rows.lower - used, upper=self.rows.upper - used, sites=sites),
        )


def joined_flows(first: Ints, second: Ints) -> Ints:
    """The shipments of both, numbered anew."""
    lines = np.concatenate([first, second], axis=1)
    lines[0, first.shape[1] :] += first[0].max(initial=-1) + 1
    lines[0] = np.unique(lines[0], return_inverse=True)[1]
    return lines
