"""The blocks of the decomposition: each destination with the lanes into it, laid out for the kernels."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.kernels.pricing import Request, Tree, price_blocks, probe_blocks
from sfctp_gui.solve.engines.mixed.kernels.relaxation import Amounts, Layout, Simplex
from sfctp_gui.solve.engines.mixed.needs import ROOM, Needs
from sfctp_gui.solve.engines.mixed.restriction import Restriction
from sfctp_gui.solve.milp.mixed_variables import Detail, Variables
from sfctp_gui.solve.network.arrays import Floats, Index, Ints, ranges, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.search.two_cores import together

Answer = TypeVar("Answer")


class Priced(NamedTuple):
    """By block, the `cost` of the best plan known and a `bound` on all. `amounts` are by item, for the new plans."""

    cost: Floats
    bound: Floats
    amounts: Floats


def _starts(counts: Ints) -> Ints:
    return np.append(0, counts.cumsum())


def room_for(layout: Layout) -> tuple[Simplex, Tree]:
    """For one core to work in, on any block."""
    products, arcs, groups = (
        int(np.diff(start).max(initial=1))
        for start in (layout.node_start, layout.arc_start[layout.lane_start], layout.group_start[layout.lane_start])
    )
    rows, depth = products + min(2 * groups, 3 * products + tuning.SPARE_ROWS), tuning.MOST_DEPTH

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    basis = (
        ints(rows),
        ints(rows),
        np.zeros(rows),
        np.zeros(rows),
        np.zeros((rows, products)),
        np.zeros(products),
        np.zeros(products),
    )
    costs = np.zeros(arcs), ints(arcs), np.zeros(len(layout.low)), np.zeros(groups)
    simplex = Simplex(
        np.zeros((rows, rows)), np.zeros(rows), np.zeros(rows), ints(groups), ints(groups), *basis, *costs
    )
    sums = np.zeros(groups), np.zeros(groups), np.zeros(groups), ints(groups), ints(groups)
    return simplex, Tree(ints(depth, groups, 4), np.zeros(depth), np.zeros((depth, products)), *sums)


def pooled_variables(network: MixedNetwork) -> Variables:
    """Those of the smallest model. They say which lanes are linear, and which sites are optional."""
    return Variables(network, Detail.pooled(network))


class Blocks:
    """A site that ships nothing is a block, unless rates alone price all its lanes or it has very many needs. The rest
    is the `core`. A block's stock is its own.

    An **item** is an arc's flow, a piece's load or a piece's shipments, numbered in that order as in the network.
    `owner` has each one's block, or -1. `groups` and `pieces` give the network's number for each of the kernels'.
    """

    def __init__(self, network: MixedNetwork) -> None:
        self.network, (tail, head, _), arcs, nodes = network, network.lanes, network.arcs, network.nodes
        self.is_linear = pooled_variables(network).is_linear
        self._needs = needs = Needs(network)
        # A depot may have lost all its lanes out, and keep its supplies.
        supplied = nodes.site[arcs.head[(arcs.lane < 0) & ~arcs.is_shortage]]
        counts = np.bincount(needs.site[needs.shortage != ROOM], minlength=len(network.sites.single))
        pieces = np.bincount(head[network.lane_of], minlength=len(counts))
        most = np.clip(tuning.PRODUCTS_A_PIECE * pieces, tuning.SOME_PRODUCTS, tuning.MOST_PRODUCTS)
        unfit = np.flatnonzero(needs.is_unfit | (counts == 0) | (counts > most))
        self.sites = np.setdiff1d(head[~self.is_linear], np.concatenate([tail, supplied, unfit]))
        self.size, self.of_site = len(self.sites), np.full(len(network.sites.single), -1)
        self.of_site[self.sites] = np.arange(self.size)
        of_node, is_stock = self.of_site[nodes.site], np.append(network.is_stock, False)[arcs.lane]
        of_arc, self.of_lane = of_node[np.where(is_stock, arcs.tail, arcs.head)], self.of_site[head]
        self.of_lane[arcs.lane[is_stock]] = of_arc[is_stock]
        self.owner = np.concatenate([of_arc, *[self.of_lane[network.lane_of]] * 2])
        self._stock = np.flatnonzero(is_stock & (of_arc >= 0))
        self._base = needs.base[self._stock]
        self.item_cost = np.concatenate([arcs.rate, network.pieces.rate, network.pieces.fixed])
        self.of_group = self.of_lane[network.lane_of[network.groups.start[:-1]]]
        self._lay_out(Index.by(self.of_site[head], self.size), Index.by(self.of_site[needs.site], self.size))
        self.core = replace(
            network,
            nodes=nodes._replace(demand=np.where(of_node < 0, nodes.demand, 0)),
            arcs=arcs._replace(most=np.where(of_arc < 0, arcs.most, 0)),
            usable=network.usable & (self.of_lane[network.lane_of] < 0),
        )
        self._rooms = room_for(self.layout), room_for(self.layout)
        # Slow blocks that are still to be priced once this says so get no bound.
        self.is_over: Callable[[], bool] = lambda: False
        self.are_slow, self._duals = False, np.full(len(self.layout.demand), np.inf)

    @property
    def has_linear_core(self) -> bool:
        """Whether every lane outside the blocks has a rate alone."""
        return bool(self.is_linear[self.of_lane < 0].all())

    def _lay_out(self, lanes: Index, of_blocks: Index) -> None:
        network, blocks, needs = self.network, np.arange(self.size), self._needs
        lane, need, first_group = (
            lanes.of_all(blocks),
            of_blocks.of_all(blocks),
            network.group_of[network.pieces.start[:-1]],
        )
        groups = np.diff(first_group, append=len(network.groups.most))[lane]
        self.groups = ranges(first_group[lane], groups)
        arc, reached = self._paths = needs.paths(network.arcs_by_lane.of_all(lane))
        pieces = np.diff(network.groups.start)[self.groups]
        self.pieces = ranges(network.groups.start[self.groups], pieces)
        place, node_start = np.full(len(needs.site), -1), of_blocks.start - of_blocks.start[0]
        place[need], self._sizes = np.arange(len(need)), network.arcs.size
        self._need_sizes = needs.size[need]
        self._short_nodes, self._rooms_left = np.flatnonzero(needs.shortage[need] >= 0), needs.shortage[need] == ROOM
        self._shortages = needs.shortage[need[self._short_nodes]]
        self.layout = Layout(
            node_start,
            lanes.start - lanes.start[0],
            _starts(np.bincount(network.arcs.lane[arc], minlength=len(first_group))[lane]),
            _starts(groups),
            network.sites.single[self.sites],
            network.route[lane],
            (1.0 * needs.steps * needs.size)[need],
            place[reached] - node_start[self.owner[arc]],
            1.0 * self._sizes[arc] * np.minimum(network.arcs.most[arc], needs.steps[reached]),
            network.pieces.low[self.pieces].astype(float),
            network.pieces.high[self.pieces].astype(float),
        )
        self._loads = len(network.arcs.lane) + self.pieces
        self._uses = self._loads + network.pieces.size
        self._shift = np.outer(_starts(pieces)[:-1] - network.groups.start[self.groups], [0, 0, 1, 1])

    def _request(self, restriction: Restriction, costs: Floats, most_nodes: int) -> Request:
        state = restriction.table.take(self.groups, axis=0) + self._shift
        return Request(state, costs.copy(), np.full(self.size, -np.inf), self._duals, tuning.PRICING_SHARE, most_nodes)

    def _own_prices(self, prices: Floats) -> Amounts:
        short = np.where(self._rooms_left, 0, np.inf)
        short[self._short_nodes] = prices[self._shortages] / self._sizes[self._shortages]
        flows = self._needs.prices(self._paths, prices[: len(self._sizes)]) / self._sizes[self._paths.arc]
        return Amounts(flows, short, prices[self._loads], prices[self._uses])

    def _for_own_stock(self, prices: Floats) -> Floats:
        """By block: what all its plans pay."""
        return sums(self.owner[self._stock], prices[self._stock] * self._base, self.size)

    def _on_cores(self, work: Callable[[Simplex, Tree, Ints], Answer], blocks: Ints) -> Sequence[Answer]:
        if len(blocks) > tuning.FEWEST_BLOCKS_SHARED:
            return together(
                lambda: work(*self._rooms[0], blocks[::2].copy()), lambda: work(*self._rooms[1], blocks[1::2].copy())
            )
        return [work(*self._rooms[0], blocks)]

    def price(self, prices: Floats, restriction: Restriction, known: Floats, blocks: Ints, most_nodes: int) -> Priced:
        """`prices` are by item. `known` has what a plan of each block costs at them, which a new one must beat."""
        own, paid = self._own_prices(prices), self._for_own_stock(prices)
        request = self._request(restriction, known - paid, most_nodes)
        plan, amounts = Amounts(*map(np.zeros_like, own)), np.zeros(len(prices))

        def nodes_of(work: Simplex, tree: Tree, some: Ints) -> int:
            parts = np.array_split(some, 1 + self.are_slow * len(some) // tuning.SLOW_BLOCKS_A_CALL)
            return sum(
                price_blocks(self.layout, own, request, work, tree, each, plan) for each in parts if not self.is_over()
            )

        nodes = self._on_cores(nodes_of, blocks)
        if len(blocks) == self.size > 0:
            self.are_slow = sum(nodes) * (np.diff(self.layout.node_start) ** 2).mean() > tuning.MOST_WORK_A_ROUND
        is_new, stock, arcs = request.cost < known - paid, self._stock, self.network.arcs
        amounts[: len(self._sizes)] = self._needs.flows(self._paths, plan.flows / self._sizes[self._paths.arc])
        amounts[stock] += self._base * is_new[self.owner[stock]]
        np.add.at(
            amounts, len(self._sizes) + self.network.pieces.start[arcs.lane[stock]], amounts[stock] * arcs.size[stock]
        )
        amounts[self._shortages] = plan.short[self._short_nodes] / self._sizes[self._shortages]
        amounts[self._loads], amounts[self._uses] = plan.loads, plan.uses
        cost = np.where(is_new, request.cost + paid, known)
        return Priced(cost, np.minimum(request.bound + paid, cost), amounts)

    def probe(self, prices: Floats, ceilings: Floats, blocks: Ints) -> Floats:
        """For each of `pieces`: no plan of its block that uses it costs less. That is of interest up to a ceiling."""
        own, paid = self._own_prices(prices), self._for_own_stock(prices)
        request = self._request(Restriction(self.network), ceilings - paid, tuning.PROBING_NODES)
        plan, bounds = Amounts(*map(np.zeros_like, own)), np.full(len(self.pieces), -np.inf)
        self._on_cores(
            lambda work, tree, some: probe_blocks(self.layout, own, request, work, tree, some, plan, bounds), blocks
        )
        return bounds + paid[self.owner[self._loads]]


def no_blocks() -> tuple[Layout, Amounts, Request]:
    """Arguments of the kernels' types, to load them with."""
    ints, floats = np.zeros(1, np.int64), np.zeros(1)
    layout = Layout(ints, ints, ints, ints, np.zeros(1, bool), ints, floats, ints, floats, floats, floats)
    request = Request(np.zeros((0, 4), np.int64), floats, floats, floats, 0.0, 0)
    return layout, Amounts(floats, floats, floats, floats), request


def load_kernels() -> None:
    """Load the kernels that price and probe blocks, or compile them."""
    (layout, amounts, request), none = no_blocks(), np.zeros(0, np.int64)
    price_blocks(layout, amounts, request, *room_for(layout), none, amounts)
    probe_blocks(layout, amounts, request, *room_for(layout), none, amounts, np.zeros(1))
