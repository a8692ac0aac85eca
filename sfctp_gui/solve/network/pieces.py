"""What a load costs on each arc, as runs of loads on which the price is a straight line."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, loaded, ranges

# The share of a price by which floating point can make even steps differ.
UNEVEN = 2e-15


class Share(NamedTuple):
    """What one offer takes of each step of a load that goes as past shipments did: steps, counts and money."""

    card: str
    offer: str
    load: float
    shipments: float
    trucks: float
    spend: float


class Booking(NamedTuple):
    """The offer that a piece's loads go by. A load pays for `trucks`, and `trucks_a_step` more for each step.

    Trucks that have no charge cut no pieces, and are not counted unless a limit needs them. An offer that `pools` takes
    any two of its shipments as one, at no more cost and on no more trucks. A load is so many `deliveries`, or else
    it has `shares`. Of its price, `co2_cost` and `co2_a_step` go to no carrier.
    """

    card: str = ""
    offer: str = ""
    trucks: int = 0
    trucks_a_step: float = 0
    pools: bool = False
    deliveries: int = 1
    co2_cost: float = 0.0
    co2_a_step: float = 0.0
    shares: tuple[Share, ...] = ()


class Spans(NamedTuple):
    """Each of these arcs carries from `low` to `high` steps, at `rate`. No other lane carries any."""

    arc: Ints
    low: Ints
    high: Ints
    rate: Floats


class Pieces(NamedTuple):
    """Arc a has the pieces `start[a]` up to `start[a + 1]`, in rising order of load and with none in common.

    Loads of `low` to `high` steps cost `fixed + rate * steps`. A load of 0 is always allowed and free, and any other in
    no piece is not allowed. `booking` is a place in the network's `bookings`.
    """

    start: Ints
    low: Ints
    high: Ints
    fixed: Floats
    rate: Floats
    booking: NDArray[np.int32]

    @classmethod
    def of_arcs(cls, arcs: int, arc: Ints, *columns: NDArray) -> "Pieces":
        """From pieces that are in order within each arc. Those that hold no load are left out."""
        kept = np.flatnonzero(columns[0] <= columns[1])
        kept = kept[np.argsort(arc[kept], kind="stable")]
        return cls(np.searchsorted(arc[kept], np.arange(arcs + 1)), *(column[kept] for column in columns))

    @classmethod
    def free(cls, most: Ints) -> "Pieces":
        """Arcs that carry up to so much at no cost."""
        count = len(most)
        zeros = np.zeros(count), np.zeros(count), np.zeros(count, np.int32)
        return cls.of_arcs(count, np.arange(count), np.ones_like(most), most, *zeros)

    @classmethod
    def joined(cls, tables: Sequence["Pieces"]) -> "Pieces":
        """The arcs of each table, after those of the one before."""
        start = np.append(0, np.concatenate([table.counts() for table in tables]).cumsum())
        return cls(start, *map(np.concatenate, zip(*(table[1:] for table in tables), strict=True)))

    @property
    def size(self) -> int:
        return len(self.low)

    def counts(self) -> Ints:
        """By arc."""
        return np.diff(self.start)

    def arc(self) -> Ints:
        """By piece."""
        return np.repeat(np.arange(len(self.start) - 1), self.counts())

    def caps(self) -> Ints:
        """The largest load of each arc."""
        caps, has_some = np.zeros(len(self.start) - 1, np.int64), self.counts() > 0
        caps[has_some] = self.high[self.start[1:][has_some] - 1]
        return caps

    def has_gaps(self) -> bool:
        """Whether some load below an arc's cap is not allowed."""
        return bool((self.high - self.low + 1).sum() != self.caps().sum())

    def lowest_averages(self) -> Floats:
        """Each arc's lowest cost per step at any load; infinite where it has no piece."""
        lowest, has_some = np.full(len(self.start) - 1, np.inf), self.counts() > 0
        per_step = self.rate + np.minimum(self.fixed / self.low, self.fixed / self.high)
        lowest[has_some] = np.minimum.reduceat(per_step, self.start[:-1][has_some])
        return lowest

    def inside_runs(self) -> Flags:
        """Those that are an even step from the piece before and the piece after, as one more truck is.

        Pieces of one load are left out.
        """
        (_, low, high, fixed, rate, _), arc, is_inside = self, self.arc(), np.zeros(self.size, bool)
        at = 1 + np.flatnonzero((arc[:-2] == arc[2:]) & (np.diff(low, 2) == 0) & (low < high)[1:-1])
        is_inside[at] = np.abs(fixed[at + 1] - 2 * fixed[at] + fixed[at - 1]) <= UNEVEN * np.abs(fixed[at])
        for other in (at - 1, at + 1):
            is_inside[at] &= (rate[other] == rate[at]) & (high[other] - low[other] == high[at] - low[at])
        return is_inside

    def holding(self, loads: Ints) -> Ints:
        """The piece that each load above 0 falls in, in the arcs' order; -1 for one that is not allowed."""
        arcs = loaded(loads)
        if not self.size:
            return np.full(len(arcs), -1)
        found = first_above(self.low, self.start[arcs], self.start[arcs + 1], loads[arcs]) - 1
        return np.where((found >= self.start[arcs]) & (loads[arcs] <= self.high[found]), found, -1)

    def on(self, arcs: Ints) -> "Pieces":
        """Those of these arcs, which are numbered anew."""
        counts = self.start[arcs + 1] - self.start[arcs]
        kept = ranges(self.start[arcs], counts)
        return self._picked(np.append(0, counts.cumsum()), kept)

    def on_first(self, arcs: int) -> "Pieces":
        """As `on`, with no copy made."""
        return self._picked(self.start[: arcs + 1], slice(self.start[arcs]))

    def keeping(self, keep: Flags) -> "Pieces":
        """The same arcs with only some of the pieces."""
        if keep.all():
            return self
        return self._picked(np.append(0, np.cumsum(keep))[self.start], keep)

    def _picked(self, start: Ints, places: NDArray | slice) -> "Pieces":
        return Pieces._make([start, *(column[places] for column in self[1:])])


def first_above(values: Ints, first: Ints, end: Ints, limits: Ints) -> Ints:
    """In each rising run of values, the place of the first that is above its limit."""
    while (is_open := first < end).any():
        middle = (first + end) // 2
        is_within = is_open & (values[np.minimum(middle, len(values) - 1)] <= limits)
        first, end = np.where(is_within, middle + 1, first), np.where(is_within, end, middle)
    return first
