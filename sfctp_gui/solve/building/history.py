"""Compile past shipments into pieces: a lane costs the sum of their prices, so it has one piece."""

from decimal import Decimal
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.inputs.rows import LOAD, SITES
from sfctp_gui.solve.building.lanes import CutLanes, Setting
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.solve.network.pieces import Booking, Pieces, Share, first_above
from sfctp_gui.text.numbers import ONE, decimals

# The decimals of a price that was divided.
UNENDING = 28


class PastShipments:
    """Those of all destinations, in one list that is sorted by end and load. `one_by_one` cuts their tariffs."""

    def __init__(self, setting: Setting) -> None:
        self._setting, problem = setting, setting.problem
        past = {end: sorted(sizes.items()) for end, sizes in sorted(problem.history.items())}
        different = {load for sizes in past.values() for load, _ in sizes}
        self._step: Decimal = ONE.scaleb(-max(map(decimals, different)))
        steps = {load: int(load / self._step) for load in different}
        self._load = np.array([steps[load] for sizes in past.values() for load, _ in sizes], np.int64)
        self._count = np.array([count for sizes in past.values() for _, count in sizes], np.int64)
        widths = np.array([len(past.get(end, ())) for end in range(len(problem.ends))], np.int64)
        self._start, self.has_past = np.append(0, widths.cumsum()), widths > 0
        largest = np.where(self.has_past, self._load[self._start[1:] - 1], 0)
        self.one_by_one = Setting(
            problem,
            np.full(len(setting.capacity), largest.max()),
            largest,
            {},
            self._step,
            counts_trucks=setting.counts_trucks,
            ends=self.has_past,
            first_wins_ties=True,
        )

    def summed(self, tariffs: CutLanes) -> CutLanes:
        """A lane that does not take every one of the shipments is closed."""
        setting, problem, (lanes, pieces, places) = self._setting, self._setting.problem, tariffs
        lane, ends = pieces.arc(), lanes[:, 1]
        first, last = (
            first_above(self._load, self._start[ends[lane]], self._start[ends[lane] + 1], edge)
            for edge in (pieces.low - 1, pieces.high)
        )
        # Whole numbers of Python's own, as the difference of two rounded sums would lose the small loads.
        counts_before = np.append(0, self._count.cumsum())
        loads_before = np.append(0, (self._load.astype(object) * self._count).cumsum())
        count, load = (
            counts_before[last] - counts_before[first],
            (loads_before[last] - loads_before[first]).astype(float),
        )
        cost = np.bincount(lane, pieces.fixed * count + pieces.rate * load, len(lanes)).astype(float)
        is_open = np.bincount(lane, count, len(lanes)) == np.diff(counts_before[self._start])[ends]
        # By lane, in the network's steps.
        past = np.diff(loads_before[self._start]).astype(float)[ends] * float(self._step) / float(setting.step)
        needed = np.array([int(each / setting.step) for each in problem.goods.load_needed], np.int64)[ends]
        booking = self._bookings(pieces, count, load, past)
        low, high, fixed, rate = needed.clip(1), np.minimum(needed, setting.caps(lanes)), cost * needed / past, 0 * cost
        if problem.tables.shortage:
            low, fixed, rate = np.ones_like(needed), 0 * cost, cost / past
        whole = Pieces(np.arange(len(lanes) + 1), low, high, fixed, rate, booking).keeping(low <= high)
        is_divided = problem.tables.shortage or problem.scales_history
        return CutLanes(lanes[is_open], whole.on(np.flatnonzero(is_open)), UNENDING if is_divided else places)

    def _bookings(self, pieces: Pieces, count: Ints, load: Floats, past: Floats) -> NDArray[np.int32]:
        """By lane. What each offer takes is worked out only where a limit may count it."""
        setting, offers = self._setting, list(self.one_by_one.bookings)
        rows = (limit.row for limit in setting.problem.limits)
        if not (setting.keeps_offers or any(row.measure not in (LOAD, SITES) for row in rows)):
            return np.full(len(past), setting.number(Booking(pools=True)), np.int32)
        terms = np.array([(each.trucks, each.trucks_a_step, each.co2_cost, each.co2_a_step) for each in offers], float)
        trucks, trucks_a_step, co2_cost, co2_a_step = terms.reshape(-1, 4)[pieces.booking].T
        spend = (pieces.fixed - co2_cost) * count + (pieces.rate - co2_a_step) * load
        amounts = np.column_stack(
            [load * float(self._step) / float(setting.step), count, trucks * count + trucks_a_step * load, spend]
        )
        found = []
        for (first, last), whole in zip(pairwise(pieces.start.tolist()), past.tolist(), strict=True):
            sums: dict[tuple[str, str], Floats] = {}
            for at in (at for at in range(first, last) if count[at]):
                key = offers[pieces.booking[at]][:2]
                sums[key] = sums.get(key, 0) + amounts[at]
            shares = tuple(Share(*key, *(own / whole).tolist()) for key, own in sums.items())
            found.append(setting.number(Booking(pools=True, shares=shares)))
        return np.array(found, np.int32)
