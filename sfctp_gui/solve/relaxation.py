"""Prices for supply and demand from the transportation problem that charges each lane its lowest average."""

from typing import NamedTuple

import numpy as np

from sfctp_gui.core.network import Floats, Network
from sfctp_gui.solve.first_plan import lowest_averages
from sfctp_gui.solve.milp.highs import Status, new_solver


class Prices(NamedTuple):
    """What one more unit of each supply (never above 0) and of each demand would add to the cost."""

    supply: Floats
    demand: Floats


def linear_prices(network: Network) -> Prices:
    sources, destinations = network.shape
    averages = lowest_averages(network).ravel()
    lanes = np.flatnonzero(np.isfinite(averages))
    rows = np.stack([lanes // destinations, sources + lanes % destinations], axis=1).ravel()
    solver = new_solver()
    lower = np.append(np.full(sources, -np.inf), network.demand)
    solver.addRows(len(lower), lower, np.append(network.supply, network.demand).astype(float), 0, [], [], [])
    count = len(lanes)
    solver.addCols(
        count,
        averages[lanes],
        np.zeros(count),
        np.full(count, np.inf),
        2 * count,
        2 * np.arange(count),
        rows,
        np.ones(2 * count),
    )
    solver.run()
    duals = (
        np.array(solver.getSolution().row_dual) if solver.getModelStatus() == Status.kOptimal else np.zeros(len(lower))
    )
    return Prices(np.minimum(duals[:sources], 0), duals[sources:])
