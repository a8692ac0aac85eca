"""What branching has decided about shipments and sites, and the decisions that a mixture leaves open."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import Totals

WHOLE, HALF_A_STEP = 1e-6, 0.5
Spans = dict[int, tuple[int, int]]


class Decision(NamedTuple):
    """A group has `least` to `most` shipments, in its pieces from `first` up to `end`.

    The sites follow the groups in their numbers. One is open if it has a shipment, in the sense of these four. Then
    come the arcs' flows and the pieces' loads, which are held from `least` to `most`.
    """

    place: int
    least: int
    most: int
    first: int
    end: int


class Branching(NamedTuple):
    """Two decisions that between them leave out nothing but the mixture, which is `weight` of the way to `up`."""

    down: Decision
    up: Decision
    weight: float


def _noticeable(uses: Floats | Ints, loads: Floats | Ints) -> Floats:
    """A few steps in a piece that takes millions are a fraction of a shipment, however small."""
    return np.where((loads > HALF_A_STEP) & (uses > 0), np.maximum(uses, 3 * WHOLE), uses)


class Restriction:
    """`table` has the four figures of a `Decision` for each group and site. It is never changed.

    `spans` has the ends of the flows and loads that are held, by item. Only `WholeBlocks` keep to them.
    """

    def __init__(self, network: MixedNetwork, table: Ints | None = None, spans: Spans | None = None) -> None:
        self.network, (start, most), self.groups = network, network.groups, len(network.groups.most)
        if table is None:
            sites = np.tile([0, 1, 0, 1], (len(network.sites.opening), 1))
            table = np.concatenate([np.column_stack([0 * most, most, start[:-1], start[1:]]), sites])
        self.table, self.spans = table, spans or {}

    def after(self, decisions: Iterable[Decision]) -> "Restriction":
        """With these decisions too. A site that closes takes its lanes with it."""
        table, spans, network = self.table.copy(), self.spans.copy(), self.network
        for place, *figures in decisions:
            if place >= len(table):
                spans[place - len(table)] = figures[0], figures[1]
                continue
            table[place] = figures
            if place >= self.groups and not table[place, 1]:
                lanes = np.searchsorted(network.lanes.tail, place - self.groups + np.arange(2))
                table[slice(*np.searchsorted(network.groups.start, network.pieces.start[lanes])), 1] = 0
        return Restriction(network, table, spans)

    def with_sites(self, sites: Ints, is_open: Flags) -> "Restriction":
        """With each of these sites decided."""
        states = zip((self.groups + sites).tolist(), is_open.astype(int).tolist(), strict=True)
        return self.after(Decision(place, state, state, 0, 1) for place, state in states)

    def allowed(self) -> Flags:
        """By piece."""
        (_, most, first, end), group = self.table.T, self.network.group_of
        pieces = np.arange(len(group))
        return (first[group] <= pieces) & (pieces < np.where(most > 0, end, 0)[group])

    def settled(self, groups: Flags, totals: Totals) -> "Restriction":
        """These groups, which have whole shipments, keep just those."""
        table, group = self.table.copy(), self.network.group_of
        table[: self.groups][groups, :2] = 0
        used = np.flatnonzero((totals.uses > 0.5) & groups[group])
        counts = np.rint(totals.uses[used]).astype(np.int64)
        table[group[used]] = np.column_stack([counts, counts, used, used + 1])
        return Restriction(self.network, table, self.spans)

    def undecided(self, totals: Totals, optional: Ints) -> Ints:
        """The groups and sites that have a fraction of a shipment in some piece, or are partly open."""
        # What the restriction rules out is within the solver's tolerance, and no branch could take it away.
        most = self.table[self.network.group_of, 1] * self.allowed()
        uses = np.minimum(_noticeable(totals.uses, totals.loads), most)
        is_broken = np.abs(uses - np.rint(uses)) > WHOLE
        network, opened = self.network, totals.sites[optional]
        is_shipping = np.isin(optional, network.lanes.tail[network.lane_of[totals.loads > HALF_A_STEP]])
        sites = optional[((opened > WHOLE) | is_shipping) & (opened < 1 - WHOLE)]
        return np.append(np.unique(self.network.group_of[is_broken]), self.groups + sites)

    def branching(self, place: int, totals: Totals) -> Branching:
        """Fewer shipments or more; or among several pieces, no load or a small one against a large one."""
        own = Decision(place, *self.table[place].tolist())
        if place >= self.groups:
            return Branching(own._replace(most=0), own._replace(least=1), float(totals.sites[place - self.groups]))
        uses = _noticeable(totals.uses[own.first : own.end], totals.loads[own.first : own.end])
        if len(uses) == 1:
            fewer = int(uses[0])
            return Branching(own._replace(most=fewer), own._replace(least=fewer + 1), uses[0] - fewer)
        above, low = uses[::-1].cumsum()[::-1] / max(uses.sum(), 1), self.network.pieces.low[own.first : own.end]
        edges = np.flatnonzero((above > WHOLE / 2) & (above < 1 - WHOLE / 2))
        # The piece that would take the whole load is where the mixture's price is furthest from the truth.
        holding = np.searchsorted(low, totals.loads[own.first : own.end].sum(), "right") - 1
        edge = int(edges[np.abs(edges - holding).argmin()])
        down = own._replace(end=own.first + edge, most=int(edge > 0))
        return Branching(down, own._replace(first=own.first + edge, least=1), above[edge])

    def parting(self, item: int, amount: float) -> tuple[Decision, Decision]:
        """This flow or load is at most the amount, or it is more."""
        network, edge = self.network, math.floor(amount + WHOLE)
        arcs, piece = len(network.arcs.most), item - len(network.arcs.most)
        cap = network.arcs.most[item] if item < arcs else network.lanes.cap[network.lane_of[piece]]
        own = Decision(len(self.table) + item, *self.spans.get(item, (0, int(cap))), 0, 0)
        return own._replace(most=edge), own._replace(least=edge + 1)

    def stakes(self, places: Ints, totals: Totals) -> Floats:
        """About what it costs to make each whole."""
        network, (_, _, _, fixed, rate, _) = self.network, self.network.pieces
        used = np.flatnonzero(totals.uses > WHOLE)
        each = fixed[used] + rate[used] * totals.loads[used] / totals.uses[used]
        fractions = np.abs(totals.uses[used] - np.rint(totals.uses[used]))
        of_sites = network.sites.opening * np.minimum(totals.sites, 1 - totals.sites)
        return np.append(sums(network.group_of[used], each * fractions, self.groups), of_sites)[places]
