"""Blocks whose plans are in whole steps, for when reaching a slab's break with whole units is much of the gap."""

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.blocks import Blocks, Priced, no_blocks, room_for
from sfctp_gui.solve.engines.mixed.kernels.fillings import ARC, LOAD, PIECE, PRODUCT, SHIPMENT, Steps
from sfctp_gui.solve.engines.mixed.kernels.packing import Tableau
from sfctp_gui.solve.engines.mixed.kernels.relaxation import Layout
from sfctp_gui.solve.engines.mixed.kernels.whole_pricing import price_in_steps
from sfctp_gui.solve.engines.mixed.restriction import Restriction
from sfctp_gui.solve.network.arrays import Floats, Index, Ints, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import Totals

# The kernels multiply remainders of a size, which must not overflow.
LARGEST_SIZE = 10**9


def _tableau() -> Tableau:
    cells, rows, variables = tuning.MOST_CELLS, tuning.MOST_SUMS, tuning.MOST_CELLS + tuning.MOST_SUMS

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    return Tableau(
        cells=ints(cells, LOAD),
        shipments=ints(cells),
        cost=np.zeros(variables),
        step=ints(variables),
        side=ints(variables),
        value=ints(variables),
        best=ints(variables),
        # Each level of the search fixes one more variable.
        ends=ints(variables + 2, variables, 2),
        entries=ints(rows, cells),
        basic=ints(rows),
        nonbasic=ints(cells),
        reduced=np.zeros(cells),
    )


class WholeBlocks(Blocks):
    """They keep the lines of each plan that they find, so that one plan for each makes a flow."""

    def __init__(self, network: MixedNetwork) -> None:
        super().__init__(network)
        self._tableaux = {id(work): _tableau() for work, _ in self._rooms}
        self._cells = np.zeros((self.size, tuning.MOST_CELLS, LOAD + 1), np.int64)
        self._items, self._lines = Index.by(self.owner + 1, self.size + 1), dict[tuple[int, bytes], Ints]()
        self._path_of = np.full(len(self.owner), -1)
        self._path_of[self._paths.arc], self._path_of[self._loads] = (
            np.arange(len(self._paths.arc)),
            np.arange(len(self._loads)),
        )
        self._node_of_path = self.layout.node_start[self.owner[self._paths.arc]] + self.layout.product

    @staticmethod
    def suit(blocks: Blocks) -> bool:
        """Whether they hold every lane, with few products, and each arc serves one need."""
        network, products = blocks.network, np.diff(blocks.layout.node_start).max(initial=0)
        is_plain = not network.timeline and len(blocks.layout.product) == network.carried
        is_small = 0 < products <= tuning.FEW_PRODUCTS and network.arcs.size.max() <= LARGEST_SIZE
        return bool(is_plain and is_small and (blocks.of_lane >= 0).all())

    def price(self, prices: Floats, restriction: Restriction, known: Floats, blocks: Ints, most_nodes: int) -> Priced:
        own, request = self._own_prices(prices), self._request(restriction, known, max(most_nodes, tuning.NODE.nodes))
        spans, layout = self._spans(restriction)
        steps = Steps(self._need_sizes, np.full(self.size, tuning.PIVOTS_A_BLOCK), spans, self._cells)
        self._on_cores(
            lambda work, tree, some: price_in_steps(
                layout, own, request, steps, work, tree, self._tableaux[id(work)], some
            ),
            blocks,
        )
        amounts = np.zeros(len(prices))
        for block in np.flatnonzero(request.cost < known).tolist():
            self._add_plan(block, amounts)
        return Priced(request.cost, np.minimum(request.bound, request.cost), amounts)

    def _spans(self, restriction: Restriction) -> tuple[Ints, Layout]:
        """Those of the kernels, in loads. The blocks' relaxations know only what they imply for one shipment."""
        room, high, spans = self.layout.room.copy(), self.layout.high.copy(), []
        for item, (least, most) in restriction.spans.items():
            at, is_arc = self._path_of[item], item < len(self._sizes)
            least, most = (each * (self._sizes[item] if is_arc else 1) for each in (least, most))
            spans.append((self.owner[item], ARC if is_arc else PIECE, at, least, most))
            if is_arc:
                node, own = self._node_of_path[at], room[at]
                rivals = self._node_of_path == node
                room[rivals] = np.minimum(room[rivals], max(self.layout.demand[node] - least, 0))
                room[at] = min(own, most)
            else:
                high[at] = max(min(high[at], most), self.layout.low[at])
        return np.array(spans, np.int64).reshape(-1, 5), self.layout._replace(room=room, high=high)

    def _add_plan(self, block: int, amounts: Floats) -> None:
        cells = self._cells[block, : np.argmax(self._cells[block, :, PRODUCT] < 0)]
        cells, node = cells[cells[:, LOAD] > 0], self.layout.node_start[block]
        steps, is_short = cells[:, LOAD] // self._need_sizes[node + cells[:, PRODUCT]], cells[:, ARC] < 0
        short = self._shortages[np.searchsorted(self._short_nodes, node + cells[is_short, PRODUCT])]
        amounts[short], cells, steps = steps[is_short], cells[~is_short], steps[~is_short]
        arc, piece = self._paths.arc[cells[:, ARC]], cells[:, PIECE]
        _, first, shipment = np.unique(cells[:, SHIPMENT], return_index=True, return_inverse=True)
        items = np.concatenate([arc, self._loads[piece], self._uses[piece[first]]])
        amounts += sums(items, np.concatenate([steps, cells[:, LOAD], np.ones(len(first))]), len(amounts))
        self._lines[self._key(block, amounts)] = np.array([shipment, self.pieces[piece], arc, steps])

    def _key(self, block: int, amounts: Floats) -> tuple[int, bytes]:
        own = self._items.of_all(np.array([block + 1]))
        return block, np.rint(amounts[own]).astype(np.int64).tobytes()

    def flow_of(self, totals: Totals) -> Ints | None:
        """None unless each block's totals are nearest to one of its plans. The caller must still check it."""
        amounts, parts, count = np.concatenate(totals[:3]), [self.network.no_flow()], 0
        for block in range(self.size):
            if (lines := self._lines.get(self._key(block, amounts))) is None:
                return None
            parts.append(lines + np.array([[count], [0], [0], [0]]))
            count += lines[0].max(initial=-1) + 1
        return np.concatenate(parts, axis=1)


def load_kernels() -> None:
    """Load the kernel that prices blocks in whole steps, or compile it."""
    layout, amounts, request = no_blocks()
    none = np.zeros(0, np.int64)
    steps = Steps(none, none, np.zeros((0, 5), np.int64), np.zeros((0, 1, 1), np.int64))
    price_in_steps(layout, amounts, request, steps, *room_for(layout), _tableau(), none)
