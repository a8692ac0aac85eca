"""The part of a model over several periods that splits each flow by the demand that it serves."""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.milp.mixed_variables import Variables
from sfctp_gui.solve.network.arrays import Floats, Index, Ints, sums
from sfctp_gui.solve.network.constraints import Constraints, constraints
from sfctp_gui.solve.network.mixed.commodities import Commodities, commodities_of


class ByDemand:
    """A **share** is a variable: what an `item` of the commodities has of an `amount` of the model.

    What a node has of its own is one more amount after those, which is no variable.
    """

    def __init__(self, variables: Variables, commodities: Commodities) -> None:
        self._variables, self._commodities, network = variables, commodities, variables.network
        arcs, nodes = len(network.arcs.lane), len(network.nodes.demand)
        amounts = Index.by(np.append(variables.arc, arcs + np.arange(nodes)), arcs + nodes)
        self.amount = amounts.of_all(commodities.arc)
        self.item = np.repeat(np.arange(len(commodities.arc)), np.diff(amounts.start)[commodities.arc])
        self._most = np.append(variables.upper[variables.amount], (-network.nodes.demand).clip(0))
        self.upper = np.minimum(commodities.demand[commodities.head[self.item]], self._most[self.amount])
        self._columns = len(variables.upper) + np.arange(len(self.item))

    @classmethod
    def within(cls, variables: Variables, most_shares: int) -> "ByDemand | None":
        """None where it would be larger, or could add nothing."""
        if not (variables.network.timeline and len(variables.choices)):
            return None
        commodities = commodities_of(variables.network, variables.most > 0, most_shares)
        found = commodities and cls(variables, commodities)
        return found if found and len(found.item) <= most_shares else None

    def constraints(self) -> Iterator[Constraints]:
        """Each demand's shares keep their balances, fit in their flows and need their shipments."""
        variables, (_, _, need, _, tail, head), columns = self._variables, self._commodities, self._columns
        leaving = np.flatnonzero(tail[self.item] >= 0)
        yield constraints(
            len(need), need, need, (head[self.item], columns, 1), (tail[self.item[leaving]], columns[leaving], -1)
        )
        amounts, row = np.unique(self.amount, return_inverse=True)
        own = np.flatnonzero(is_variable := amounts < len(variables.amount))
        wholes = own, variables.amount[amounts[own]], -1
        yield constraints(len(amounts), -np.inf, self._most[amounts] * ~is_variable, (row, columns, 1), wholes)
        yield from self._links()

    def _links(self) -> Iterator[Constraints]:
        """A share needs a shipment, or at least an open site, in its part of its demand."""
        variables, network = self._variables, self._variables.network
        shares = np.flatnonzero(self.amount < len(variables.amount))
        lane, slot = network.arcs.lane[variables.arc[self.amount[shares]]], variables.slot[self.amount[shares]]
        is_tighter = (self.upper[shares] < self._most[self.amount[shares]]) & (lane >= 0)
        shares, lane, slot = shares[is_tighter], lane[is_tighter], slot[is_tighter]
        switch = np.where(variables.is_linear[lane], variables.opened[network.lanes.tail[lane]], variables.count[slot])
        yield self._linked(shares[is_own := (slot >= 0) & (switch >= 0)], np.arange(is_own.sum()), switch[is_own])
        slots, pooled = Index.by(network.lane_of[variables.piece], len(network.lanes.cap)), lane[slot < 0]
        row = np.repeat(np.arange(len(pooled)), np.diff(slots.start)[pooled])
        yield self._linked(shares[slot < 0], row, variables.count[slots.of_all(pooled)])

    def _linked(self, shares: Ints, row: Ints, switches: Ints) -> Constraints:
        own = np.arange(len(shares)), self._columns[shares], 1
        return constraints(len(shares), -np.inf, 0, own, (row, switches, -self.upper[shares][row]))

    def values_with(self, values: Floats) -> Floats:
        """The shares that go with these values of a plan follow them."""
        variables, network = self._variables, self._variables.network
        amounts = np.append(values[variables.amount] * (variables.arc >= 0), (-network.nodes.demand).clip(0))
        flows = np.rint(sums(variables.arc.clip(0), amounts[: len(variables.arc)], len(network.arcs.lane)))
        items, arc = self._commodities.split(network, flows.astype(np.int64)), self._commodities.arc[self.item]
        of_arcs = np.append(flows, amounts[len(variables.arc) :]).clip(1)
        return np.append(values, items[self.item] * amounts[self.amount] / of_arcs[arc])
