"""Transit nodes and opening costs, for an engine that knows only transportation problems.

A transit node is split into a source and a destination, as in Orden's transshipment problem (Management Science 2,
1956).
"""

import numpy as np

from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.bipartite import Bipartite, transportation
from sfctp_gui.solve.network.features import Feature
from sfctp_gui.solve.network.first_plan import first_bound
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.network.pieces import Pieces
from sfctp_gui.solve.search.driver import Search

SUPPORTS = Feature.TRANSIT | Feature.OPENING_COSTS


class Split:
    """The transportation problem, as a `network` in which supply equals demand, so that every source ships all it has.

    Every opening cost is `paid` beforehand, and refunded where the lane for what a source keeps carries its whole
    supply.
    """

    def __init__(self, network: Network) -> None:
        self._view = view = Bipartite(network)
        supply, (demand, ends), count = view.supply, view.with_spare(), len(view.supply)
        opening, most = network.nodes.opening[view.source_node], np.minimum(supply, demand[ends])
        is_refunded = (opening > 0) & (most == supply) & (supply > 0)
        keeping = Pieces.of_arcs(
            count,
            np.tile(np.arange(count), 2),
            np.append(np.ones_like(most), supply),
            np.append(most - is_refunded, np.where(is_refunded, supply, -1)),
            np.append(0 * opening, -opening),
            np.zeros(2 * count),
            np.zeros(2 * count, np.int32),
        )
        source, destination = np.append(view.source, np.arange(count)), np.append(view.destination, ends)
        self._order = order = np.lexsort((destination, source))
        pieces = Pieces.joined([view.pieces, keeping]).on(order)
        self.network = transportation(supply, demand, source[order], destination[order], pieces, network.unit)
        self.paid = float(opening @ (supply > 0))

    def widened(self, flow: Ints) -> Ints:
        """A flow of the original network as one of the transportation problem."""
        view = self._view
        return self.network.supplied(np.append(view.loads(flow), view.supply - view.sent(flow))[self._order])

    def narrowed(self, flow: Ints) -> Ints:
        """A flow of the transportation problem as one of the original network."""
        loads = np.empty_like(self._order)
        loads[self._order] = flow[: len(loads)]
        return self._view.flow(loads)


class SplitSearch(Search):
    """Passes its plans and bounds on to `main`."""

    def __init__(self, main: Search) -> None:
        self._main, self.split = main, Split(main.network)
        super().__init__(self.split.network, main.seconds_left, 0, main.offset + self.split.paid, main.stop)
        self.cancelled_in_offset = main.cancelled_in_offset + self.split.paid
        self.bound = first_bound(self.network)
        if main.incumbent is not None:
            super().offer(self.split.widened(main.incumbent))

    @property
    def over(self) -> bool:
        return super().over or self._main.over

    def offer(self, flow: Ints, *, win_ties: bool = False) -> bool:
        if is_better := super().offer(flow, win_ties=win_ties):
            self._main.offer(self.split.narrowed(flow), win_ties=win_ties)
        return is_better

    def raise_bound(self, bound: float) -> None:
        super().raise_bound(bound)
        self._main.raise_bound(self.stated_bound + self.split.paid)

    def conclude(self) -> bool:
        super().conclude()
        self._main.doubt = self.doubt or self._main.doubt
        if self.proven:
            self._main.exhaust()
        return self.over
