"""The work of one step of the bound, in cells of the knapsack tables: options times their sites' quantities."""

import numpy as np

from sfctp_gui.solve.network.arrays import Network

MOST_PATTERN_WORK = 4_000_000_000
MOST_OPTIONS = 3_000_000


def pattern_work(network: Network) -> float:
    """Infinite if the options or tables would take too much memory."""
    widths = (network.high - network.low + 1).astype(float)
    source, destination = np.divmod(network.lane_of_piece(), len(network.demand))
    table = float(max(network.supply.max(), network.demand.max())) * max(network.shape)
    if max(widths.sum(), table) > MOST_OPTIONS:
        return np.inf
    return float((widths * (network.supply[source] + network.demand[destination])).sum())
