"""The coarser grid that some problems allow."""

import numpy as np

from sfctp_gui.solve.network.arrays import Network


def on_coarsest_grid(network: Network) -> tuple[Network, int]:
    """Count in the largest unit that all quantities and breaks share, where that loses no best plan.

    It does not if no load is forbidden and no price falls at a break. Each piece may then begin on the
    break before it, and for any choice of pieces the best loads are multiples of the unit.
    """
    unit = int(np.gcd.reduce(np.concatenate([network.supply, network.demand, network.high])))
    if unit <= 1 or network.sites or network.has_gaps():
        return network, 1
    at_break = network.low - 1
    before = np.where(at_break > 0, np.roll(network.fixed + network.rate * network.high, 1), 0)
    if (network.fixed + network.rate * at_break < before).any():
        return network, 1
    supply, demand, high = (each // unit for each in (network.supply, network.demand, network.high))
    return network._replace(
        supply=supply, demand=demand, low=at_break // unit + 1, high=high, rate=network.rate * unit
    ), unit
