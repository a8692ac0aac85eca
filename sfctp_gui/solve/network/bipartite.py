"""A network as a transportation table, for the engines that are fast on one."""

from functools import cached_property

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Index, Ints, totals
from sfctp_gui.solve.network.model import Arcs, Network, Nodes
from sfctp_gui.solve.network.pieces import Pieces


class Bipartite:
    """Each node that ships is a **source** of the view, with a `supply`, and each that receives a **destination**.

    A transit node is both: its `inlet` is the destination at which it receives, and its `demand` the most that it can.
    Other sources have an inlet of -1. `source` and `destination` are by lane, and `pieces` are the lanes' alone.
    **Loads** are a flow without its supply arcs, so the view knows nothing of terms of supply, nor of rows.
    """

    def __init__(self, network: Network) -> None:
        self.network, self.lanes = network, network.lanes
        nodes, receives = network.nodes, ~network.is_source
        self.source_node, self.destination_node = np.flatnonzero(network.ships), np.flatnonzero(receives)
        as_destination = np.where(receives, receives.cumsum() - 1, -1)
        self.source = (network.ships.cumsum() - 1)[network.arcs.tail[: self.lanes]]
        self.destination = as_destination[network.arcs.head[: self.lanes]]
        self.inlet = as_destination[self.source_node]
        self.supply, self.demand = nodes.capacity[self.source_node], nodes.intake[self.destination_node]
        self.pieces = network.pieces.on_first(self.lanes)
        self.shape = len(self.supply), len(self.demand)

    @cached_property
    def by_source(self) -> Index:
        """The lanes of each."""
        return Index(np.searchsorted(self.source, np.arange(len(self.supply) + 1)), np.arange(self.lanes))

    @cached_property
    def by_destination(self) -> Index:
        """Each one's lanes."""
        return Index.by(self.destination, len(self.demand))

    def loads(self, flow: Ints) -> Ints:
        """The flow's loads on the lanes, without its supplies."""
        return flow[: self.lanes]

    def flow(self, loads: Ints) -> Ints:
        """These loads by lane, with the supplies that they need."""
        return self.network.supplied(loads)

    def sent(self, loads: Ints) -> Ints:
        """By source."""
        return totals(self.source, loads[: self.lanes], len(self.supply))

    def received(self, loads: Ints) -> Ints:
        """By destination."""
        return totals(self.destination, loads[: self.lanes], len(self.demand))

    def inlets_of(self, sources: Flags) -> Flags:
        """By destination: whether it is the inlet of one of these."""
        found = np.zeros(len(self.demand) + 1, bool)
        found[self.inlet[sources]] = True
        return found[:-1]

    def with_spare(self) -> tuple[Ints, Ints]:
        """The demands, with one more that takes what the sources keep; and where each source's unused supply goes.

        A transit node's goes to its own inlet, which it then keeps in balance.
        """
        spare = max(self.supply.sum() - self.demand.sum(), 0)
        return np.append(self.demand, spare), np.where(self.inlet < 0, len(self.demand), self.inlet)

    def keeping(self, keep: Flags) -> Network:
        """With only some of the lanes' pieces."""
        return self.network.keeping(np.append(keep, np.ones(self.network.pieces.size - len(keep), bool)))

    def part(self, sources: Ints, destinations: Ints, loads: Ints) -> tuple[Network, Ints]:
        """The network among these sites when all other lanes keep their loads, and which lanes it has.

        For one with no transit nodes. The sites are given in rising order.
        """
        index, among, others, other_end = self.by_source, sources, destinations, self.destination
        if len(destinations) * len(self.supply) < len(sources) * len(self.demand):
            index, among, others, other_end = self.by_destination, destinations, sources, self.source
        lanes = index.of_all(among)
        lanes = np.sort(lanes[np.isin(other_end[lanes], others)])
        source = np.searchsorted(sources, self.source[lanes])
        destination = np.searchsorted(destinations, self.destination[lanes])
        supply = (self.supply - self.sent(loads))[sources] + totals(source, loads[lanes], len(sources))
        demand = totals(destination, loads[lanes], len(destinations))
        part = transportation(supply, demand, source, destination, self.pieces.on(lanes), self.network.unit)
        return part.fitted(), lanes


def transportation(supply: Ints, demand: Ints, source: Ints, destination: Ints, pieces: Pieces, unit: float) -> Network:
    """The network whose view has these."""
    nodes = Nodes.plain(np.append(0 * supply, demand), np.append(supply, 0 * demand))
    lanes = Arcs.between(source, len(supply) + destination)
    return Network.with_sources(nodes, np.arange(len(supply)), lanes, pieces, unit)


def one_lane() -> Bipartite:
    """The least that a kernel can be called on. Its only plan is a load of 2."""
    two = np.full(1, 2, np.int64)
    pieces = Pieces.free(two)._replace(fixed=np.ones(1), rate=np.ones(1))
    return Bipartite(transportation(two, two, 0 * two, 0 * two, pieces, 1.0))
