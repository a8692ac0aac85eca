"""A block's demands, and the paths by which its lanes can meet them: at once, or after some periods in stock.

With a path for each demand, a block over several periods is one with more products, which the same kernels price.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Floats, Ints, ranges, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork

# In place of a need's shortage arc: it must be met, or it is room for what is left after the last period.
MUST, ROOM = -1, -2


class Paths(NamedTuple):
    """Each takes an `arc` of a lane to a `need`."""

    arc: Ints
    need: Ints


class Needs:
    """A **place** is a site's product in one period, or after the last; those of one product follow each other.

    A site uses what it has of its own first, which leaves the flows `base` on its stock arcs. What it still lacks are
    its needs, in order of `place`, each with its `site`, `steps`, `size` and `shortage` arc. A site `is_unfit` for a
    block if its own stock has nowhere to go, or might better be saved for a later demand.
    """

    def __init__(self, network: MixedNetwork) -> None:
        self._network, arcs, (site, product, demand) = network, network.arcs, network.nodes
        self._width = network.node_periods.max(initial=0) + 1
        pairs, pair = np.unique(site * (product.max(initial=0) + 1) + product, return_inverse=True)
        self._place_of, shape = pair * self._width + network.node_periods, (len(pairs), self._width)

        def by_place(nodes: Ints, values: Ints, otherwise: int) -> Ints:
            table = np.full(shape, otherwise)
            table.ravel()[self._place_of[nodes]] = values
            return table

        stock = network.arcs_by_lane.of_all(np.flatnonzero(network.is_stock))
        short = np.flatnonzero(arcs.is_shortage & (arcs.most > 0))
        self._kept_by, shortage = by_place(arcs.tail[stock], stock, -1), by_place(arcs.head[short], short, MUST)
        lacking, most = by_place(np.arange(len(site)), demand, 0), np.append(arcs.most, 0)
        self._own = np.zeros(shape, np.int64)
        for period in range(self._width):
            lacking[:, period] -= self._own[:, period - 1] if period else 0
            self._own[:, period] = (-lacking[:, period]).clip(0) * (period + 1 < self._width or not network.timeline)
        lacking, room = lacking.clip(0), most[self._kept_by] - self._own
        may_lack = np.minimum(lacking, most[shortage])
        sites, sizes = np.zeros(len(pairs), np.int64), np.ones(len(pairs), np.int64)
        sites[pair], sizes[pair[arcs.head]] = site, arcs.size
        rates = np.where(shortage >= 0, np.append(arcs.rate, 0)[shortage], np.inf)
        later = np.maximum.accumulate(
            np.where(lacking > may_lack, np.inf, np.where(may_lack > 0, rates, 0))[:, ::-1], 1
        )
        may_save = ((most[shortage] > lacking)[:, :-1] & (rates[:, :-1] < later[:, -2::-1])).any(axis=1)
        self.is_unfit = sums(sites, may_save | (room < 0).any(axis=1), len(network.sites.single)) > 0
        left_over = np.roll(room, 1, axis=1) * (np.arange(self._width) == self._width - 1)
        kinds = np.stack([lacking - may_lack, may_lack, left_over], axis=2).ravel()
        self.place, kind = np.divmod(wanted := np.flatnonzero(kinds > 0), 3)
        self.steps, self.site, self.size = (
            kinds[wanted],
            sites[self.place // self._width],
            sizes[self.place // self._width],
        )
        self.shortage = np.choose(kind, [MUST, shortage.ravel()[self.place], ROOM])
        # By place: the last that goods can be kept for.
        ends = np.flatnonzero(room.ravel() <= 0)
        self._last = ends[np.searchsorted(ends, np.arange(room.size))]

    @property
    def base(self) -> Floats:
        """By arc."""
        return self._on_arcs(self._own)

    def _on_arcs(self, stocks: Floats | Ints) -> Floats:
        return sums(self._kept_by.ravel() + 1, stocks.ravel(), len(self._network.arcs.lane) + 1)[1:]

    def paths(self, arcs: Ints) -> Paths:
        """In the order of these arcs."""
        arrives = self._place_of[self._network.arcs.head[arcs]]
        first, end = np.searchsorted(self.place, arrives), np.searchsorted(self.place, self._last[arrives], "right")
        return Paths(np.repeat(arcs, end - first), ranges(first, end - first))

    def prices(self, paths: Paths, of_arcs: Floats) -> Floats:
        """For a step on each path."""
        if self._width == 1:
            return of_arcs[paths.arc]
        each = np.append(of_arcs, 0)[self._kept_by]
        until = (each.cumsum(axis=1) - each).ravel()
        return of_arcs[paths.arc] + (until[self.place[paths.need]] - until[self._arrival(paths)])

    def flows(self, paths: Paths, steps: Floats) -> Floats:
        """By arc, of so many steps on each path."""
        used = np.flatnonzero(steps != 0)
        paths, steps, count = Paths(paths.arc[used], paths.need[used]), steps[used], len(self._network.arcs.lane)
        first = self._arrival(paths)
        waits = self.place[paths.need] - first
        return sums(paths.arc, steps, count) + sums(
            self._kept_by.ravel()[ranges(first, waits)], steps.repeat(waits), count
        )

    def _arrival(self, paths: Paths) -> Ints:
        return self._place_of[self._network.arcs.head[paths.arc]]
