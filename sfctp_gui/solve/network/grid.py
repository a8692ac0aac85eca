"""The coarser grid that some problems allow."""

from dataclasses import replace

import numpy as np

from sfctp_gui.solve.network.features import features_of
from sfctp_gui.solve.network.model import Network


def on_coarsest_grid(network: Network) -> tuple[Network, int]:
    """Count in the largest unit that all quantities and breaks share, where that loses no best plan.

    In a transportation problem it does not if no load is forbidden and no price falls at a break. Each piece may then
    begin on the break before it, and for any choice of pieces the best loads are multiples of the unit.
    """
    nodes, pieces = network.nodes, network.pieces
    unit = int(np.gcd.reduce(np.append(nodes.capacity, nodes.demand)))
    unit = int(np.gcd.reduce(pieces.high, initial=unit)) if unit > 1 else 1
    if unit <= 1 or features_of(network) or pieces.has_gaps():
        return network, 1
    at_break = pieces.low - 1
    before = np.where(at_break > 0, np.roll(pieces.fixed + pieces.rate * pieces.high, 1), 0)
    if (pieces.fixed + pieces.rate * at_break < before).any():
        return network, 1
    return replace(
        network.with_nodes(demand=nodes.demand // unit, capacity=nodes.capacity // unit),
        pieces=pieces._replace(low=at_break // unit + 1, high=pieces.high // unit, rate=pieces.rate * unit),
        bookings=tuple(each._replace(trucks_a_step=each.trucks_a_step * unit) for each in network.bookings),
    ), unit
