"""A walk over sets of sites of one size, for where their number is limited and the bound is a poor guide to them.

A step moves all that one site ships to a closed one. If some such steps save by themselves, they are taken together.
Otherwise one is drawn, mostly a cheap one.
"""

import math

import numpy as np

from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.side_rows import SideRows
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, loaded, sums


class Relocation:
    """`averages` are the lanes' lowest prices for a unit. The walk stands at the plan `flow`."""

    def __init__(self, rows: SideRows, averages: Floats) -> None:
        self._rows, self._view, self._averages = rows, rows.view, averages
        self._opening = rows.view.network.nodes.opening[rows.view.source_node]
        self._random, self._seen = np.random.default_rng(0), set[bytes]()
        self.flow: Ints | None = None
        self._cost = self._best = math.inf

    def consider(self, flow: Ints, cost: float, temperature: float = 0.0) -> None:
        """By Metropolis's rule."""
        if cost < self._cost + temperature * self._random.exponential():
            self.flow, self._cost = flow, cost

    def return_to(self, flow: Ints, cost: float) -> None:
        """The best plan, if it is new, and else now and then."""
        if cost < self._best or self._random.random() < tuning.RETURN:
            self.flow, self._cost, self._best = flow, cost, cost

    def step(self, unit: Floats) -> tuple[Flags, Floats] | None:
        """Sites to try next, and loads for them. A `unit` costs so much before it leaves each source."""
        assert self.flow is not None
        view, loads = self._view, self._view.loads(self.flow)
        is_open = view.sent(loads) > 0
        old, new, rises = self._moves(loads, is_open, unit)
        if not len(rises):
            return None
        to = self._targets(old, new, np.flatnonzero(rises < 0))
        for _ in range(tuning.MOST_DRAWS):
            is_next = np.bincount(to[is_open], minlength=len(to)) > 0
            if is_next.tobytes() not in self._seen and (is_next != is_open).any():
                break
            # Each doubling of the rank is as likely as the last.
            count = 1 + (self._random.random() < tuning.TWO_STEPS)
            to = self._targets(old, new, (len(rises) ** self._random.random(count)).astype(np.int64) - 1)
        is_next = np.bincount(to[is_open], minlength=len(to)) > 0
        self._seen.add(is_next.tobytes())
        used, keys = loaded(loads), view.source * len(view.demand) + view.destination
        lanes = np.searchsorted(keys, to[view.source[used]] * len(view.demand) + view.destination[used])
        return is_next, sums(lanes, loads[used], view.lanes)

    def _targets(self, old: Ints, new: Ints, moves: Ints) -> Ints:
        """Where each source's loads go, after those of these moves that do not clash with an earlier one."""
        to, taken = np.arange(len(self._opening)), set[int]()
        for pair in zip(old[moves].tolist(), new[moves].tolist(), strict=True):
            if taken.isdisjoint(pair):
                to[pair[0]] = pair[1]
                taken.update(pair)
        return to

    def _moves(self, loads: Ints, is_open: Flags, unit: Floats) -> tuple[Ints, Ints, Floats]:
        """Each open site and closed one that has lanes for all its loads, and about what that costs; cheapest first."""
        view, is_counted, count = self._view, self._rows.is_counted, len(is_open)
        used, prices = np.flatnonzero((loads > 0) & is_counted[view.source]), self._averages + unit[view.source]
        others = view.by_destination.of_all(view.destination[used])
        own = np.repeat(used, np.diff(view.by_destination.start)[view.destination[used]])
        is_free = (is_counted & ~is_open)[view.source[others]] & np.isfinite(prices[others])
        own, others = own[is_free], others[is_free]
        pairs, pair, lanes = np.unique(view.source[own] * count + view.source[others], False, True, True)
        old, new = np.divmod(pairs, count)
        rises = (
            sums(pair, loads[own] * (prices[others] - prices[own]), len(pairs))
            + self._opening[new]
            - self._opening[old]
        )
        whole = np.flatnonzero(lanes == np.bincount(view.source[used], minlength=count)[old])
        order = whole[np.argsort(rises[whole], kind="stable")]
        return old[order], new[order], rises[order]
