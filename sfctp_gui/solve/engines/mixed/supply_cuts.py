"""Mixed-integer rounding (Nemhauser and Wolsey, 1990) of what a site can send up to some period.

A mixture fills every shipment, and sends just what the site has. Whole shipments either leave some behind, or pay for
room that they do not use.
"""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.network.arrays import Flags, Index, Ints, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import MixedRows, Totals
from sfctp_gui.solve.network.rows import Terms


class SupplyCuts:
    """For the sites that receive nothing, and their pieces that `is_counted` says have shipments."""

    def __init__(self, network: MixedNetwork, is_counted: Flags) -> None:
        arcs, (site, _, demand), (tail, head, _) = network.arcs, network.nodes, network.lanes
        count, periods, sizes = len(network.sites.single), network.node_periods.max(initial=0) + 1, np.ones(len(site))
        sizes[arcs.head], sizes[arcs.tail[: network.carried]] = arcs.size, arcs.size[: network.carried]
        side = slice(network.carried, None)
        had = (sums(arcs.head[side], arcs.most[side], len(site)) - demand).clip(0) * sizes
        self._had = sums(site * periods + network.node_periods, had, count * periods).reshape(count, periods)
        self._keeps = np.isin(
            np.arange(count), site[arcs.tail[network.arcs_by_lane.of_all(np.flatnonzero(network.is_stock))]]
        )
        self._network, self._sites = network, np.setdiff1d(tail, head)
        self._pieces = Index.by(np.where(is_counted, tail[network.lane_of], -1), count)

    def cuts(self, totals: Totals) -> Iterator[MixedRows]:
        """Those that this mixture breaks."""
        for site in self._sites.tolist():
            pieces = self._pieces.of(site)
            leaves = self._network.leaves[self._network.lane_of[pieces]]
            for last in np.unique(leaves[totals.uses[pieces] > 0]).tolist():
                first = 0 if self._keeps[site] else last
                own = pieces[(first <= leaves) & (leaves <= last)]
                yield from self._rounded(own, self._had[site, first : last + 1].sum(), totals)

    def _rounded(self, pieces: Ints, most: float, totals: Totals) -> Iterator[MixedRows]:
        """A load is its piece's `high` for each shipment, less a waste. Each `high` in use is tried as the divisor."""
        high, uses, loads = self._network.pieces.high[pieces], totals.uses[pieces], totals.loads[pieces]
        for divisor in np.unique(high[uses > 0])[-tuning.DIVISORS_TRIED :].tolist():
            whole, rest = divmod(most, divisor)
            if not 0.02 < rest / divisor < 0.98:
                continue
            lacking = divisor - rest
            a_use = high // divisor * lacking + (high % divisor - rest).clip(0) - high
            terms = a_use * uses + loads
            taken = np.flatnonzero((terms > 0) | ((uses == 0) & (a_use + high > 0)))
            if terms[taken].sum() - whole * lacking > tuning.LEAST_EXCESS * divisor:
                row = np.zeros(len(taken), np.int64)
                each = (
                    Terms(row, pieces[taken], np.full(len(row), 1 / divisor)),
                    Terms(row, pieces[taken], a_use[taken] / divisor),
                )
                yield MixedRows(np.array([-np.inf]), np.array([whole * lacking / divisor]), loads=each[0], uses=each[1])
