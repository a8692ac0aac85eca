"""The work of one iteration of the bound, in cells of the knapsack tables: options times their sites' quantities."""

import numpy as np

from sfctp_gui.solve.engines.pattern import tuning
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.model import Network


def pattern_work(network: Network) -> float:
    """Infinite if the options or tables would take too much memory."""
    view = Bipartite(network)
    widths = (view.pieces.high - view.pieces.low + 1).astype(float)
    table = float(max(view.supply.max(), view.demand.max())) * max(view.shape)
    if max(widths.sum(), table) > tuning.MOST_OPTIONS:
        return np.inf
    return float((widths * (view.supply[view.source] + view.demand[view.destination])[view.pieces.arc()]).sum())
