"""A small relaxation of a mixed network whose strong model is too large. A solver's own cuts make it strong."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sfctp_gui.solve.milp.mixed import MixedFormulation
from sfctp_gui.solve.milp.mixed_variables import Detail
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.network.arrays import least, sums
from sfctp_gui.solve.network.constraints import Constraints, constraints
from sfctp_gui.solve.network.mixed.model import MixedNetwork


def compact_model(network: MixedNetwork) -> LinearModel:
    """Its flows need not be whole, and its answers are seldom plans. It is `refined` into the strong model."""
    model = Compact(network).model(most_shares=0)
    integer = np.arange(len(model.cost)) < len(model.choices)
    return model._replace(integer=integer, refined=lambda _: MixedFormulation(network).model())


class Compact(MixedFormulation):
    """All lanes are pooled. One that is **plain** has one rate, rising charges and no row on its pieces' loads.

    Its rate goes on its arcs, and its pieces are only room that is paid for.
    """

    def __init__(self, network: MixedNetwork) -> None:
        pieces, arcs, lane, count = network.pieces, network.arcs, network.lane_of, len(network.lanes.cap)
        rates = least(lane, pieces.rate, count)
        is_odd = (np.diff(pieces.fixed, prepend=0) < 0) & (np.diff(lane, prepend=-1) == 0)
        is_odd[network.rows.loads.place] = True
        self._is_plain = sums(lane, is_odd | (pieces.rate != rates[lane]) | (pieces.fixed < 0), count) == 0
        moved = np.where(self._is_plain, rates, 0)
        relaxed = replace(
            network,
            arcs=arcs._replace(rate=arcs.rate + np.append(moved, 0)[arcs.lane] * arcs.size),
            pieces=pieces._replace(low=np.where(self._is_plain[lane], 1, pieces.low), rate=pieces.rate - moved[lane]),
        )
        super().__init__(relaxed, Detail.pooled(network), has_links=False)

    def _pools(self) -> Iterator[Constraints]:
        network, variables, slot_lane = self.network, self.variables, self.network.lane_of[self.variables.piece]
        yield self._pooled(np.flatnonzero(variables.is_pooled & ~self._is_plain))
        lanes = np.flatnonzero(variables.is_pooled & self._is_plain)
        slots = np.flatnonzero(np.isin(slot_lane, lanes))
        room = -network.pieces.high[variables.piece[slots]] / variables.scale
        counts = np.searchsorted(lanes, slot_lane[slots]), variables.count[slots], room
        yield constraints(len(lanes), -np.inf, 0, self._carried(lanes), counts)
