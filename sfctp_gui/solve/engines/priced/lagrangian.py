"""The Lagrangian relaxation of one side's quantities (Geoffrion, Mathematical Programming Study 2, 1974).

What is left is a single-sink fixed-charge problem for each site of the other side.
"""

import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.kernels.filling import Filled, Fills, fill_sites
from sfctp_gui.solve.network.arrays import Floats, Index, Ints
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.pieces import Pieces


class Decomposition(NamedTuple):
    """The **sites** of one side fill their quantities alone. Those of the other, the **rows**, hold `limits`.

    The fills have their lanes in an order of their own. For each, `site` is its site and `lane` the view's number for
    it, which is beyond the view's last for what stays at a source.
    """

    view: Bipartite
    by_source: bool
    fills: Fills
    limits: Ints
    site: Ints
    lane: Ints

    def as_lanes(self, values: np.ndarray) -> np.ndarray:
        """From the fills' order to the view's."""
        by_lane = np.empty_like(values)
        by_lane[self.lane] = values
        return by_lane[: self.view.lanes]


class Lagrangian(NamedTuple):
    """The subproblems' solutions at some multipliers, and the bound that they give."""

    parts: Decomposition
    multipliers: Floats
    filled: Filled
    bound: float

    @property
    def reduced_costs(self) -> Floats:
        """By lane of the view."""
        return self.parts.as_lanes(self.filled.reduced_costs)


def decompose(view: Bipartite, by_source: bool) -> Decomposition:
    """Destinations fill their demands; or sources fill their supplies, with a last row for what stays."""
    site, row, pieces, need, limits = view.destination, view.source, view.pieces, view.demand, view.supply
    if by_source:
        need, (limits, ends) = view.supply, view.with_spare()
        site, row = np.append(view.source, np.arange(len(need))), np.append(view.destination, ends)
        pieces = Pieces.joined([pieces, Pieces.free(np.minimum(need, limits[-1]))])
    first, lane = Index.by(site, len(need))
    own = pieces.on(lane)
    start, places = own.start + np.arange(len(own.start)), np.arange(1, own.size + 1) + own.arc()

    def after_empty_loads(column: np.ndarray) -> np.ndarray:
        longer = np.zeros(start[-1], column.dtype)
        longer[places] = column
        return longer

    fills = Fills(need, first, row[lane], start, *map(after_empty_loads, own[1:5]))
    return Decomposition(view, by_source, fills, limits, site[lane], lane)


def evaluate(parts: Decomposition, multipliers: Floats) -> Lagrangian:
    """A source's multiplier may not be above 0."""
    filled, of_limits = fill_sites(parts.fills, multipliers, tuning.NODE_LIMIT), multipliers * parts.limits
    size = np.abs(filled.bounds).sum() + np.abs(multipliers).max() * parts.fills.need.sum() + np.abs(of_limits).sum()
    bound = math.inf if np.isinf(filled.bounds).any() else float(filled.bounds.sum() + of_limits.sum() - 1e-12 * size)
    return Lagrangian(parts, multipliers, filled, bound)
