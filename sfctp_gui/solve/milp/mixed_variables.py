"""The variables of a mixed network's model, and the way between their values and a flow."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sfctp_gui.solve.network.arrays import Flags, Floats, Index, Ints, ranges, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.packing import Berth, packed
from sfctp_gui.solve.network.mixed.rows import Totals

# A constraint, a variable and its coefficient.
Term = tuple[Ints, Ints, Floats]
# Loads are stated in a unit in which no product's step is larger than this.
LARGEST_SIZE = 1024


class Detail(NamedTuple):
    """How each lane is stated. One that is `slotted` is `itemised` too."""

    itemised: Flags
    slotted: Flags
    rules_out_loops: bool = False

    @classmethod
    def pooled(cls, network: MixedNetwork) -> "Detail":
        """The least, which gives the smallest model."""
        return cls(*np.zeros((2, len(network.lanes.cap)), bool))


class Variables:
    """A **slot** is a usable piece, or one copy of it; `piece` is by slot. The variables are, in turn:

    - `count`, by slot: its shipments. A lane that `is_linear` has one piece, priced by a rate alone, and needs none;
    - `opened`, by site, and `used`, by lane: binaries for the `optional` sites, and for routes to a single site
      that may have several shipments;
    - `taken`, by arc, and `place`, by node: what rules out loops;
    - the `amount`s. Each is the flow of an `arc`, the load of a `slot`, or both.

    Each is -1 where there is none. `most` is by arc, and 0 on a lane with no usable piece.
    """

    def __init__(self, network: MixedNetwork, detail: Detail) -> None:
        self.network, (arcs, lanes) = network, (network.arcs, len(network.lanes.cap))
        repeats = network.groups.most[network.group_of]
        self.piece = np.repeat(
            np.arange(len(repeats)), network.usable * np.where(detail.slotted[network.lane_of], repeats, 1)
        )
        lane, repeats = network.lane_of[self.piece], np.where(detail.slotted[network.lane_of], 1, repeats)[self.piece]
        slots, widths = np.bincount(lane, minlength=lanes), np.diff(network.arcs_by_lane.start)
        self.most = np.where(np.append(slots > 0, True)[arcs.lane], arcs.most, 0)
        self.smallest = (
            np.minimum.reduceat(arcs.size[: network.carried], network.arcs_by_lane.start[:-1]) if lanes else widths
        )
        self.scale = 2.0 ** max(0, int(np.ceil(np.log2(arcs.size.max(initial=1) / LARGEST_SIZE))))
        self.is_pooled = ~detail.itemised & (slots > 1) & (widths > 1)
        self.is_linear = np.zeros(lanes, bool)
        self.is_linear[lane] = (slots[lane] == 1) & self._has_only_a_rate(repeats)
        self._uppers: list[Floats] = []
        counted = np.flatnonzero(~self.is_linear[lane])
        self.count = self._numbered(counted, len(lane), repeats[counted])
        self.optional = np.union1d(np.flatnonzero(network.sites.opening), network.rows.sites.place)
        self.opened = self._numbered(self.optional, len(network.sites.opening), 1)
        firsts = np.unique(network.group_of[self.piece], return_index=True)[1]
        shipments = sums(lane[firsts], network.groups.most[network.group_of[self.piece[firsts]]], lanes)
        route = network.route
        is_shared = network.sites.single[network.lanes.head] & (sums(route, shipments, lanes)[route] > 1)
        self.used = self._numbered(np.unique(route[is_shared]), lanes, 1)[route]
        inner = np.flatnonzero(network.is_inner & (self.most > 0) & detail.rules_out_loops)
        self.taken = self._numbered(inner, len(arcs.lane), 1)
        self.choices = np.arange(self._size)
        ordered = np.union1d(arcs.tail[inner], arcs.head[inner])
        product = network.nodes.product[ordered]
        self.place = self._numbered(ordered, len(network.nodes.demand), np.bincount(product)[product])
        self._add_amounts(lane, repeats)
        self.upper = np.concatenate(self._uppers)
        self.integer = np.arange(self._size) < len(self.choices)
        self.integer[self.amount[self.arc >= 0]] = True

    def _has_only_a_rate(self, repeats: Ints) -> Flags:
        """By slot."""
        network, lane = self.network, self.network.lane_of[self.piece]
        low, high, fixed = (each[self.piece] for each in network.pieces[1:4])
        is_free = (fixed == 0) & (low <= self.smallest[lane]) & ((repeats == 1) | (high >= network.lanes.cap[lane]))
        return is_free & ~network.sites.single[network.lanes.head[lane]] & ~np.isin(self.piece, network.rows.uses.place)

    @property
    def _size(self) -> int:
        return sum(map(len, self._uppers))

    def _numbered(self, owners: Ints, size: int, upper: ArrayLike) -> Ints:
        variables = np.full(size, -1)
        variables[owners] = self._size + np.arange(len(owners))
        self._uppers.append(np.full(len(owners), upper, float))
        return variables

    def _add_amounts(self, lane: Ints, repeats: Ints) -> None:
        network, arcs, start = self.network, self.network.arcs, self.network.arcs_by_lane.start
        itemised, pooled = np.flatnonzero(~self.is_pooled[lane]), np.flatnonzero(self.is_pooled[lane])
        widths = np.diff(start)[lane[itemised]]
        slot, arc = np.repeat(itemised, widths), ranges(start[lane[itemised]], widths)
        high = network.pieces.high[self.piece]
        most = np.minimum(self.most[arc], (high[slot] // arcs.size[arc]) * (1.0 * repeats[slot]))
        slot, arc, most = slot[most > 0], arc[most > 0], most[most > 0]
        whole = np.flatnonzero(np.append(self.is_pooled, True)[arcs.lane] & (self.most > 0))
        self.slot = np.concatenate([slot, pooled, np.full(len(whole), -1)])
        self.arc = np.concatenate([arc, np.full(len(pooled), -1), whole])
        # What a unit of each amount adds to its slot's load.
        self._load = np.concatenate([arcs.size[arc], np.full(len(pooled), self.scale), np.zeros(len(whole))])
        loads = np.minimum(high[pooled] * (1.0 * repeats[pooled]), network.lanes.cap[lane[pooled]]) / self.scale
        self.amount = self._numbered(
            np.arange(len(self.slot)), len(self.slot), np.concatenate([most, loads, self.most[whole]])
        )
        self._by_arc, self._by_slot = Index.by(self.arc, len(arcs.lane)), Index.by(self.slot, len(lane))
        self._slots = Index(np.searchsorted(self.piece, np.arange(network.pieces.size + 1)), np.arange(len(lane)))

    def flows(self, row: Ints, arcs: Ints, value: ArrayLike) -> Term:
        """Adds the flow of each arc, times a value, to the constraint that is beside it. So do the next three."""
        row, amounts, values = _spread(self._by_arc, row, arcs, value)
        return row, self.amount[amounts], values

    def slot_loads(self, row: Ints, slots: Ints, value: ArrayLike) -> Term:
        """As `flows`, for the load in each slot."""
        row, amounts, values = _spread(self._by_slot, row, slots, value)
        return row, self.amount[amounts], values * self._load[amounts]

    def loads(self, row: Ints, pieces: Ints, value: ArrayLike) -> Term:
        """As `flows`, for the load in each piece."""
        return self.slot_loads(*_spread(self._slots, row, pieces, value))

    def uses(self, row: Ints, pieces: Ints, value: ArrayLike) -> Term:
        """As `flows`, for the shipments in each piece."""
        row, slots, values = _spread(self._slots, row, pieces, value)
        is_counted = self.count[slots] >= 0
        return row[is_counted], self.count[slots[is_counted]], values[is_counted]

    def costs(self) -> Floats:
        """By variable."""
        network = self.network
        arcs, pieces = np.arange(len(self.most)), np.arange(network.pieces.size)
        terms = [self.flows(arcs, arcs, network.arcs.rate), self.loads(pieces, pieces, network.pieces.rate)]
        terms += [self.uses(pieces, pieces, network.pieces.fixed)]
        terms += [(self.optional, self.opened[self.optional], network.sites.opening[self.optional])]
        _, variable, value = map(np.concatenate, zip(*terms, strict=True))
        return sums(variable, value, len(self.upper))

    def totals(self, values: Floats) -> Totals:
        """Of any values, whole or not. A linear lane's piece counts no shipments."""
        network, amounts = self.network, values[self.amount]
        arcs, pieces, _, _ = network.counts
        flows = sums(self.arc[self.arc >= 0], amounts[self.arc >= 0], arcs)
        uses = sums(self.piece, np.append(values, 0)[self.count], pieces)
        return Totals(
            flows, sums(self.piece, self._slot_loads(values), pieces), uses, np.append(values, 1)[self.opened]
        )

    def _slot_loads(self, values: Floats) -> Floats:
        has_slot = self.slot >= 0
        return sums(self.slot[has_slot], (values[self.amount] * self._load)[has_slot], len(self.piece))

    def values_of(self, flow: Ints) -> Floats | None:
        """None if the model has no place for it."""
        network, (pieces, loads), order = self.network, self.network.shipments(flow), self.network.order(flow)
        if order is None or not network.usable[pieces].all():
            return None
        by_piece = np.argsort(pieces, kind="stable")
        turn = np.empty(len(pieces), np.int64)
        turn[by_piece] = np.arange(len(pieces)) - np.searchsorted(pieces[by_piece], pieces[by_piece])
        slot = np.minimum(self._slots.start[pieces] + turn, self._slots.start[pieces + 1] - 1)
        # The last takes whatever has no variable.
        values, totals, width = np.zeros(len(self.upper) + 1), network.totals(flow), len(self.most) + 1
        np.add.at(values, self.count[slot], 1)
        values[self.opened], values[self.used[network.lane_of[pieces]]], values[self.taken[flow[2]]] = (
            totals.sites,
            1,
            1,
        )
        seen = dict.fromkeys(network.nodes.product.tolist(), 0)
        for node in order:
            product = int(network.nodes.product[node])
            values[self.place[node]], seen[product] = seen[product], seen[product] + 1
        keys, line = np.unique(slot[flow[0]] * width + flow[2], return_inverse=True)
        wanted = self.slot * width + self.arc
        at = np.searchsorted(keys, wanted)
        items = np.append(sums(line, flow[3], len(keys)), 0)[at] * (np.append(keys, -1)[at] == wanted)
        slot_loads = np.append(sums(slot, loads, len(self.piece)), 0)[self.slot] / self.scale
        values[self.amount] = np.where(self.slot < 0, totals.flows[self.arc], np.where(self.arc < 0, slot_loads, items))
        return values[:-1] if (values[:-1] <= self.upper + 1e-6).all() else None

    def flow_of(self, values: Floats) -> Ints:
        """Several shipments are packed as well as can be done quickly, which may not give a plan."""
        network, lane = self.network, self.network.lane_of[self.piece]
        values = np.where(self.integer, np.rint(values), values)
        loads, steps = np.rint(self._slot_loads(values)).astype(np.int64), values[self.amount].astype(np.int64)
        counts = np.where(loads > 0, np.append(values, 1)[self.count].clip(1), 0).astype(np.int64)
        first = counts.cumsum() - counts
        filled = np.flatnonzero((steps > 0) & (self.arc >= 0) & (self.arc < network.carried))
        is_plain = np.append(counts == 1, False)[self.slot[filled]]
        plain, slot = filled[is_plain], self.slot[filled[is_plain]]
        lines = [np.array([first[slot], self.piece[slot], self.arc[plain], steps[plain]])]
        shared: dict[tuple[int, int], list[int]] = {}
        for amount in filled[~is_plain].tolist():
            shared.setdefault((int(network.arcs.lane[self.arc[amount]]), int(self.slot[amount])), []).append(amount)
        for (own, at), amounts in shared.items():
            slots = np.array([at]) if at >= 0 else np.arange(*np.searchsorted(lane, [own, own + 1]))
            slots = slots[counts[slots] > 0]
            if len(slots):
                lines.append(
                    self._packed(slots, counts[slots], loads[slots], first[slots[0]], self.arc[amounts], steps[amounts])
                )
        flow = np.concatenate(lines, axis=1)
        flow[0] = np.unique(flow[0], return_inverse=True)[1]
        return flow

    def _packed(self, slots: Ints, counts: Ints, loads: Ints, first: int, arcs: Ints, steps: Ints) -> Ints:
        pieces, (_, low, high, *_) = self.piece[slots], self.network.pieces
        berths = list(map(Berth._make, np.array([counts, low[pieces], high[pieces], loads]).T.tolist()))
        held = np.array(packed(steps.tolist(), self.network.arcs.size[arcs].tolist(), berths), np.int64)
        shipment, column = np.nonzero(held)
        return np.array([first + shipment, np.repeat(pieces, counts)[shipment], arcs[column], held[shipment, column]])

    def unpacked(self, values: Floats, flow: Ints) -> Flags:
        """By lane: the flow made of these values does not have the loads that they say, each in its piece."""
        network, said = self.network, self.totals(np.where(self.integer, np.rint(values), values))
        found, is_loose = network.totals(flow), np.zeros(len(network.lanes.cap), bool)
        differs = np.abs(said.loads - found.loads) > 1e-4 * self.scale
        differs |= (said.uses != found.uses) & (found.uses > 0) & ~self.is_linear[network.lane_of]
        is_loose[network.lane_of[differs]] = is_loose[network.misloaded(flow)] = True
        return is_loose


def _spread(index: Index, row: Ints, owners: Ints, value: ArrayLike) -> tuple[Ints, Ints, Floats]:
    """Each owner's row and value, for each of its items."""
    counts = index.start[owners + 1] - index.start[owners]
    return np.repeat(row, counts), index.of_all(owners), np.repeat(np.full(len(owners), value, float), counts)
