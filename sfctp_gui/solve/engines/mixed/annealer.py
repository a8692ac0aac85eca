"""A network and its flows, laid out for annealing."""

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.kernels import cycles
from sfctp_gui.solve.engines.mixed.kernels.cycles import FLOW, LANE, LOAD, PIECE, Graph, Room
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, least, sums, totals
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import MixedRows
from sfctp_gui.solve.network.rows import Terms


class Annealer:
    """It gives each lane one shipment at most, and knows neither opening costs nor single sourcing."""

    def __init__(
        self, network: MixedNetwork, flows: Ints, is_open: Flags, seed: int, is_known: Flags | None = None
    ) -> None:
        """`flows` are by arc, and keep the balances. Only the lanes that are open may be used. Those that have been in
        use are tried more often: they are marked in `is_known`.
        """
        self._network, arcs, periods = network, network.arcs, int(network.node_periods.max(initial=0)) + 1
        self._table = table = self._arc_table(flows, is_open)
        lanes, pieces = self._lane_table(), np.column_stack(network.pieces[1:5]).astype(float)
        self._graph = Graph(table, arcs.rate, *self._chains(lanes), lanes, pieces, *self._rows(lanes))
        longest = 2 * tuning.MOST_HOPS * (periods + 2)
        products = int(np.diff(network.arcs_by_lane.start).max(initial=1)) + 2
        hops, cycle, log = (
            np.zeros((count, 3), np.int64) for count in (tuning.MOST_HOPS + 1, longest, longest * products)
        )
        self._room = Room(hops, cycle, log, np.array([seed], np.uint64))
        self._shipped = np.flatnonzero((table[:, LANE] >= 0) & (table[:, cycles.MOST] > 0))
        self._chance, self._is_known = (
            np.random.default_rng(seed),
            np.zeros_like(is_open) if is_known is None else is_known,
        )

    def _arc_table(self, flows: Ints, is_open: Flags) -> Ints:
        """The store is outside."""
        network, arcs, (site, product, _) = self._network, self._network.arcs, self._network.nodes
        is_stored = site[arcs.head] == (network.timeline.store if network.timeline else -1)
        lane = np.where(np.append(network.is_stock, True)[arcs.lane], -1, arcs.lane)
        most, head = arcs.most * np.append(is_open, True)[lane], np.where(is_stored, -1, arcs.head)
        return np.column_stack([arcs.tail, head, lane, product[arcs.head], arcs.size, arcs.least, most, flows])

    def _lane_table(self) -> Ints:
        """With one more row, for where the last lane's arcs and pieces end. Each load is in its nearest piece."""
        network = self._network
        loads = network.loads_of(self._table[:, FLOW])
        own = np.append(loads * ~network.is_stock, 0), np.append(network.nearest_pieces(loads), 0)
        return np.column_stack([network.arcs_by_lane.start, network.pieces.start, *own])

    def _chains(self, lanes: Ints) -> tuple[Ints, Ints, Ints, Ints]:
        table, count = self._table, len(self._network.nodes.site)
        tail, head, lane = table[:, :3].T
        kept_by, is_link = np.full(count, -1), (lane < 0) & (tail >= 0) & (head >= 0)
        kept_by[tail[is_link]] = np.flatnonzero(is_link)
        chain = np.append(0, (kept_by[:-1] < 0).cumsum())
        node = table[:, :2].ravel()
        ends = np.flatnonzero((node >= 0) & ~is_link.repeat(2))
        own = lane[ends // 2]
        rank = np.where(own < 0, 0, np.where(lanes[own, LOAD] > 0, 1, 2))
        order = np.lexsort((rank, chain[node[ends]]))
        keys, firsts = (3 * chain[node[ends]] + rank)[order], 3 * np.arange(count)
        place = np.zeros(len(node), np.int64)
        place[ends[order]] = np.arange(len(ends))
        chains = np.column_stack([np.searchsorted(keys, firsts + rank) for rank in range(4)])
        return np.column_stack([chain, kept_by]), chains, ends[order], place

    def _room_in_store(self) -> MixedRows:
        arcs, table = self._network.arcs, self._table
        stored = np.flatnonzero((table[:, cycles.HEAD] < 0) & (arcs.lane >= 0))
        nodes, row = np.unique(arcs.head[stored], return_inverse=True)
        most = self._network.nodes.demand[nodes].astype(float)
        return MixedRows(np.full(len(nodes), -np.inf), most, Terms(row, stored, np.ones(len(row))))

    def _rows(self, lanes: Ints) -> tuple[Floats, Ints, Floats]:
        network, table, rows = self._network, self._table, MixedRows.joined([self._network.rows, self._room_in_store()])
        kinds = (rows.flows, 0, 1), (rows.loads, len(table), 1), (rows.uses, len(table), 0)
        entries = [
            (place + first, row, value * a_step, value * (1 - a_step)) for (row, place, value), first, a_step in kinds
        ]
        owner, row, a_step, a_use = map(np.concatenate, zip(*entries, strict=True))
        loads = totals(lanes[:-1, PIECE], lanes[:-1, LOAD], network.pieces.size)
        amounts, loads_of = (
            np.append(table[:, FLOW], loads)[owner],
            np.append(table[:, cycles.SIZE], 0 * loads + 1)[owner],
        )
        values = sums(row, a_step * amounts + a_use * (amounts > 0), rows.size)
        as_loads = np.where(a_use != 0, np.append(0 * table[:, 0], network.pieces.high)[owner], loads_of)
        worth = sums(row, as_loads, rows.size) / sums(row, np.abs(a_step + a_use), rows.size).clip(1e-9)
        width = rows.size + 1
        cells, cell = np.unique(owner * width + row, return_inverse=True)
        terms = np.column_stack([cells % width, sums(cell, a_step, len(cells)), sums(cell, a_use, len(cells))])
        first_term = np.searchsorted(cells // width, np.arange(len(table) + network.pieces.size + 1))
        return np.column_stack([rows.lower, rows.upper, worth, values]), first_term, terms.astype(float)

    @property
    def usual_prices(self) -> tuple[float, float]:
        """Of a shipment and of a unit of load: those in use, or else each lane's first piece when full."""
        network, (lanes, (start, _, high, fixed, rate, _)) = (
            self._network,
            (self._graph.lanes[:-1], self._network.pieces),
        )
        pieces, loads = lanes[lanes[:, LOAD] > 0][:, [PIECE, LOAD]].T
        if not len(pieces):
            pieces = start[:-1][~network.is_stock]
            loads = high[pieces]
        per_unit = least(network.arcs.lane + 1, network.arcs.rate / network.arcs.size, len(start))[1:]
        prices = fixed[pieces] + (rate[pieces] + per_unit[network.lane_of[pieces]]) * loads
        return (float(prices.mean()), float(prices.sum() / loads.sum())) if prices.sum() > 0 else (1.0, 1.0)

    @property
    def _breaks_a_row(self) -> bool:
        lower, upper, _, values = self._graph.rows.T
        return bool(((values > upper + 1e-7) | (values < lower - 1e-7)).any())

    def _misloaded(self) -> Flags:
        """By lane."""
        _, _, loads, pieces = self._graph.lanes[:-1].T
        return (loads > 0) & ((loads < self._network.pieces.low[pieces]) | (loads > self._network.pieces.high[pieces]))

    @property
    def is_sound(self) -> bool:
        """Whether it pays no penalty."""
        return not (self._misloaded().any() or self._breaks_a_row)

    def run(self, moves: int, temperature: float, penalty: float) -> None:
        """`penalty` is for a unit of load."""
        if len(starts := self._starts()):
            cycles.anneal(self._graph, self._room, starts, moves, temperature, penalty, self._breaks_a_row)

    def _starts(self) -> Ints:
        table, lane, is_used = self._table, self._table[self._shipped, LANE], self._graph.lanes[:-1, LOAD] > 0
        self._is_known |= is_used
        drawn = np.flatnonzero(
            (table[:, cycles.TAIL] < 0) & (table[:, cycles.HEAD] >= 0) & (table[:, FLOW] > table[:, cycles.LEAST])
        )
        usual = np.concatenate([*[self._shipped[is_used[lane]]] * 2, drawn])
        kinds = (
            (self._shipped[(self._is_known & ~is_used)[lane]], tuning.KNOWN_STARTS),
            (self._shipped[~is_used[lane]], tuning.OTHER_STARTS),
            (self._shipped[self._misloaded()[lane]], tuning.BROKEN_STARTS),
        )
        usual = np.tile(usual, 1 + len(self._shipped) // (len(usual) + 1))
        count = 2 * max(len(usual), len(self._shipped))
        return np.concatenate(
            [usual, *(self._chance.choice(arcs, 1 + int(share * count)) for arcs, share in kinds if len(arcs))]
        )

    def flow(self) -> Ints:
        """Where it stands now, which is a plan only if it `is_sound`."""
        return self._network.shipped(self._table[:, FLOW], self._graph.lanes[:, PIECE])


def load_kernels() -> None:
    """Load the annealing's kernel, or compile it."""
    ints, floats = np.zeros((1, 1), np.int64), np.zeros((1, 1))
    graph = Graph(ints, floats[0], ints, ints, ints[0], ints[0], ints, floats, floats, ints[0], floats)
    cycles.anneal(graph, Room(ints, ints, ints, np.zeros(1, np.uint64)), ints[0], 0, 0.0, 0.0, False)
