"""The strong model of any network: the multiple-choice model of Croxton, Gendron and Magnanti (Management Science 49,
2003), with a binary for each piece and at most one piece an arc.

A piece's load is `low * chosen + extra` with `extra <= (high - low) * chosen`, which says
`low * chosen <= load <= high * chosen` in one constraint. A node that may stay closed has a binary, to which each of
its arcs is tied.

A run of even steps, such as a piece for each truck, may be stated as its first piece and a count of the steps above it.
"""

from collections.abc import Iterator
from functools import reduce
from graphlib import TopologicalSorter

import numpy as np

from sfctp_gui.solve.milp.mixed import MixedFormulation
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.constraints import Constraints, constraints, node_constraints
from sfctp_gui.solve.network.features import SITES, Feature, features_of
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.network.pieces import Spans
from sfctp_gui.solve.network.single_sourcing import linear_pieces, may_go_short, rival_pieces

SUPPORTS = SITES | Feature.ROWS | Feature.SUPPLY_TERMS | Feature.PARALLEL_ARCS | Feature.MIXED_LOADS | Feature.PERIODS
Term = tuple[Ints, Ints, Floats]


def strong_model(network: Network | MixedNetwork) -> LinearModel:
    """The model that CBC and HiGHS solve, and that is exported."""
    return (MixedFormulation(network) if isinstance(network, MixedNetwork) else Formulation(network)).model()


def _later_steps(is_inside: Flags) -> Flags:
    """The pieces of each run but its first. One that ends a run and begins the next goes with the earlier."""
    return np.roll(is_inside, 1) | (is_inside & ~np.roll(is_inside, 2))


class Formulation:
    """The variables are, in turn: whether each of the `picked` pieces is chosen, whether each of the `optional` nodes
    is open, the steps that are climbed from the first piece of each of the `runs`, the load of each `wide` piece beyond
    its least, and the place of each `ordered` node in an order.

    `choice`, `climb` and `extra` give the variable by piece, and `opened` and `place` by node, or else -1.
    """

    def __init__(self, network: Network, is_inside: Flags | None = None) -> None:
        """`is_inside` marks the pieces inside the runs that are to be counted. No row may tell those apart."""
        self.network, features, (nodes, pieces) = network, features_of(network), (network.nodes, network.pieces)
        self.arc = pieces.arc()
        self.tail, self.head = network.arcs.tail[self.arc], network.arcs.head[self.arc]
        is_step = _later_steps(np.zeros(pieces.size, bool) if is_inside is None else is_inside)
        # By piece: the first of its run, or itself.
        self._foot = np.maximum.accumulate(np.where(is_step, 0, np.arange(pieces.size)))
        self.runs, self._steps = np.unique(self._foot[is_step], return_counts=True)
        self._is_variable = ~network.is_slack[self.arc] & ~is_step
        self._is_ordered = np.isin(self.arc, network.inner_arcs if Feature.PAYING_LOOPS in features else [])
        # A rate alone needs no binary. A plain network's model has one all the same, so that it is alike on all lanes.
        is_linear = linear_pieces(network) & ~self._is_ordered & bool(features)
        is_linear[network.rows.uses.place] = False
        self._least = np.where(is_linear, 0, pieces.low)
        self.picked = np.flatnonzero(self._is_variable & ~is_linear)
        self.optional = np.union1d(np.flatnonzero(nodes.opening), network.rows.sites.place)
        self.wide = np.flatnonzero(self._is_variable & (pieces.high > self._least))
        self.ordered = np.flatnonzero(network.is_transit & self._is_ordered.any())
        self._count = 0
        self.choice = self._numbered(self.picked, pieces.size)
        # One more for the outside, which is always open.
        self.opened = self._numbered(self.optional, nodes.size + 1)
        self.climb, self._rise = self._numbered(self.runs, pieces.size), np.diff(pieces.low, append=0)
        self.extra, self.place = self._numbered(self.wide, pieces.size), self._numbered(self.ordered, nodes.size)
        # The binary that lets each piece carry a load: its own, or else its tail's.
        self._switch = np.where(self.choice >= 0, self.choice, self.opened[self.tail])

    def _numbered(self, owners: Ints, size: int) -> Ints:
        variables = np.full(size, -1)
        variables[owners] = self._count + np.arange(len(owners))
        self._count += len(owners)
        return variables

    def model(self) -> LinearModel:
        """Its loads are continuous, unless a row adds them up."""
        nodes, (_, low, high, fixed, rate, _) = self.network.nodes, self.network.pieces
        picked, optional, wide, places = self.picked, self.optional, self.wide, len(self.ordered)
        binaries, runs, prices = len(picked) + len(optional), self.runs, fixed + rate * low
        # With the choices fixed and no such rows, what is left is a minimum-cost flow, whose optimum is whole.
        integers = binaries + len(runs) + len(wide) * (self.extra[self.network.rows.loads.place] >= 0).any()
        a_step = (prices[runs + self._steps] - prices[runs]) / self._steps
        groups = [self._nodes(), *self._ties(), *self._order(), *self._rows()]
        return LinearModel(
            cost=np.concatenate([prices[picked], nodes.opening[optional], a_step, rate[wide], np.zeros(places)]),
            upper=np.concatenate([np.ones(binaries), self._steps, (high - self._least)[wide], np.full(places, places)]),
            integer=np.arange(self._count) < integers,
            constraints=reduce(Constraints.followed_by, groups),
            choices=np.arange(binaries + len(runs)),
            values_of=self._values_of,
            flow_of=self._flow_of,
            spans_of=None if len(runs) else self._spans_of,
            most_steps=int(
                max(high[self._is_variable[self._foot]].max(initial=0), nodes.capacity[optional].max(initial=0))
            ),
        )

    def _loads(self, owner: Ints, pieces: Ints, factor: Floats | int = 1) -> Term:
        """What adds up to the load in each of these pieces, times a factor: the piece's owner, variable and value."""
        column = np.concatenate([self.choice[pieces], self.climb[pieces], self.extra[pieces]])
        factors, exists = np.ones(len(pieces)) * factor, column >= 0
        values = np.concatenate([self._least[pieces] * factors, self._rise[pieces] * factors, factors])
        return np.tile(owner, 3)[exists], column[exists], values[exists]

    def _nodes(self) -> Constraints:
        loads = self._loads(self.arc, np.arange(len(self.arc)))
        return node_constraints(self.network, *loads, self.opened[:-1])

    def _ties(self) -> Iterator[Constraints]:
        """A load needs its piece, a piece needs its tail, and an arc or a single node has one piece at most."""
        network, pieces = self.network, self.network.pieces
        tied = self.wide[self._switch[self.wide] >= 0]
        links, width = np.arange(len(tied)), (pieces.high - self._least)[tied]
        yield constraints(len(tied), -np.inf, 0, (links, self.extra[tied], 1), (links, self._switch[tied], -width))
        runs, each = self.runs, np.arange(len(self.runs))
        yield constraints(len(runs), -np.inf, 0, (each, self.climb[runs], 1), (each, self.choice[runs], -self._steps))
        has_others = pieces.counts()[self.arc] > 1
        shared = np.flatnonzero((self.choice >= 0) & (has_others | (self.opened[self.tail] >= 0)))
        arcs, link = np.unique(self.arc[shared], return_inverse=True)
        opened = self.opened[network.arcs.tail[arcs]]
        closable = np.flatnonzero(opened >= 0)
        yield constraints(
            len(arcs), -np.inf, opened < 0, (link, self.choice[shared], 1), (closable, opened[closable], -1)
        )
        # Elsewhere the node's own balance says so.
        is_partial = may_go_short(network)[self.head] | (pieces.low < network.nodes.intake[self.head])
        rivals = np.flatnonzero(rival_pieces(network) & self._is_variable & np.isin(self.head, self.head[is_partial]))
        heads, link = np.unique(self.head[rivals], return_inverse=True)
        yield constraints(len(heads), -np.inf, 1, (link, self.choice[rivals], 1))

    def _order(self) -> Iterator[Constraints]:
        """An arc in use leads to a later place, which rules out loops (Miller, Tucker and Zemlin, 1960)."""
        if count := len(self.ordered):
            (tail, head, _, is_taken), pieces = self.network.arcs, np.flatnonzero(self._is_ordered & self._is_variable)
            inner = self.network.inner_arcs
            arcs = np.union1d(self.arc[pieces], inner[is_taken[inner]])
            each, link = np.arange(len(arcs)), np.searchsorted(arcs, self.arc[pieces])
            using = link, self.choice[pieces], np.where(is_taken[self.arc[pieces]], 0, count + 1)
            places = (each, self.place[tail[arcs]], 1), (each, self.place[head[arcs]], -1)
            yield constraints(len(arcs), -np.inf, np.where(is_taken[arcs], -1, count), using, *places)

    def _rows(self) -> Iterator[Constraints]:
        lower, upper, loads, uses, sites = self.network.rows
        if len(lower):
            counted = (
                (uses.row, self.choice[uses.place], uses.value),
                (sites.row, self.opened[sites.place], sites.value),
            )
            yield constraints(len(lower), lower, upper, self._loads(*loads), *counted).merged()
            # A node that is counted as open must ship something.
            nodes = np.unique(sites.place)
            leaving = np.flatnonzero(np.isin(self.tail, nodes) & self._is_variable)
            used = np.where(self.choice >= 0, self.choice, self.extra)[leaving]
            shipped = np.searchsorted(nodes, self.tail[leaving]), used, 1
            yield constraints(len(nodes), 0, np.inf, shipped, (np.arange(len(nodes)), self.opened[nodes], -1))

    def _values_of(self, flow: Ints) -> Floats | None:
        network, held = self.network, self.network.pieces.holding(flow)
        if (held < 0).any() or network.loop(flow):
            return None
        (is_used, climbed, beyond), foot = np.zeros((3, len(self.arc))), self._foot[held]
        is_used[foot], climbed[foot], beyond[foot] = 1, held - foot, flow[flow != 0] - self._least[held]
        order = list(TopologicalSorter(network.upstream(flow)).static_order()) if len(self.ordered) else []
        is_open = network.sent(flow)[self.optional] > 0
        return np.concatenate([is_used[self.picked], is_open, climbed[self.runs], beyond[self.wide], np.argsort(order)])

    def _flow_of(self, values: Floats) -> Ints:
        picked, wide, whole = self.picked, self.wide, np.rint(values).astype(np.int64)
        loads = self.network.no_flow()
        np.add.at(loads, self.arc[picked], whole[self.choice[picked]] * self._least[picked])
        np.add.at(loads, self.arc[self.runs], whole[self.climb[self.runs]] * self._rise[self.runs])
        np.add.at(loads, self.arc[wide], whole[self.extra[wide]])
        return self.network.supplied(loads)

    def _spans_of(self, chosen: Flags) -> Spans:
        on, pieces = np.append(chosen, True)[self._switch] & self._is_variable, self.network.pieces
        return Spans(self.arc[on], self._least[on], pieces.high[on], pieces.rate[on])
