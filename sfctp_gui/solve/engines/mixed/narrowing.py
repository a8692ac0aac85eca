"""On a very large network, plans are sought on the few lanes that look best at the bound's prices."""

from dataclasses import replace

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.network.arrays import Flags, Ints, least, ranks_within
from sfctp_gui.solve.network.mixed.model import Groups, Lanes, MixedNetwork, ProductArcs
from sfctp_gui.solve.network.mixed.rows import MixedRows, Totals
from sfctp_gui.solve.search.driver import Search


def promising_lanes(generator: Generator, totals: Totals) -> Flags:
    """The core's, the mixture's, and the cheapest few for each product of each block."""
    network, master = generator.search.network, generator.master
    (arcs, pieces, _, _), carried = network.counts, slice(network.carried)
    flows, loads, uses = np.split(master.prices(master.signed(generator.duals.multipliers)), [arcs, arcs + pieces])
    lowest = least(network.lane_of, loads + uses / network.pieces.high, len(network.lanes.cap))
    lane = network.arcs.lane[carried]
    ranks = ranks_within(network.arcs.head[carried], flows[carried] / network.arcs.size[carried] + lowest[lane])
    is_kept = (generator.blocks.of_lane < 0) | network.is_stock
    is_kept[lane[ranks < tuning.LANES_A_PRODUCT]] = is_kept[network.lane_of[totals.loads > 0]] = True
    return is_kept


class Narrowed(Search[MixedNetwork]):
    """A search on some of another's lanes. It passes its plans on, and keeps its bounds to itself."""

    def __init__(self, main: Search[MixedNetwork], lanes: Flags) -> None:
        network, (_, _, *terms) = main.network, main.network.rows
        arcs, pieces = np.append(lanes, True)[network.arcs.lane], lanes[network.lane_of]
        self._main, self._arcs, self._pieces = main, np.flatnonzero(arcs), np.flatnonzero(pieces)
        numbered = network.arcs._replace(lane=np.append(lanes.cumsum() - 1, -1)[network.arcs.lane])
        groups = pieces[network.groups.start[:-1]]
        kept = (each.keeping(keep) for each, keep in zip(terms, (arcs, pieces, pieces), strict=False))
        narrowed = replace(
            network,
            lanes=Lanes._make(column[lanes] for column in network.lanes),
            arcs=ProductArcs._make(column[arcs] for column in numbered),
            pieces=network.pieces.on(np.flatnonzero(lanes)),
            groups=Groups(np.append(0, np.diff(network.groups.start)[groups].cumsum()), network.groups.most[groups]),
            usable=network.usable[pieces],
            rows=MixedRows._make([*network.rows[:2], *kept, network.rows.sites]),
        )
        super().__init__(narrowed, main.seconds_left, 0, main.offset, main.stop)

    @property
    def over(self) -> bool:
        return super().over or self._main.over

    def offer(self, flow: Ints, *, win_ties: bool = False) -> bool:
        if is_better := super().offer(flow, win_ties=win_ties):
            assert self.incumbent is not None
            shipment, piece, arc, steps = self.incumbent
            self._main.offer(np.array([shipment, self._pieces[piece], self._arcs[arc], steps]))
        return is_better
