"""The lower envelope of rival offers: for each load, the piece of the cheapest. Exact, and for many lanes at once."""

from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.plans.tariff import Offer, Tariff
from sfctp_gui.solve.building.cutting import Piece, offer_pieces, pools
from sfctp_gui.solve.network.arrays import Ints, ranges
from sfctp_gui.solve.network.pieces import Booking, first_above
from sfctp_gui.text.numbers import ZERO, decimals

# Beyond this, sums are made in Python's whole numbers.
MOST_IN_AN_ARRAY = 2**61


class Line(NamedTuple):
    """What a piece is apart from its loads."""

    fixed: Decimal
    rate: Decimal
    booking: Booking


class Runs(NamedTuple):
    """Sorted by owner and load. Each gives its owner's loads from `low` to `high` the `line` of that number."""

    owner: Ints
    low: Ints
    high: Ints
    line: Ints

    def picked(self, places: NDArray) -> "Runs":
        return Runs(*(column[places] for column in self))

    def dealt(self, owner: Ints, of: Ints, caps: Ints) -> "Runs":
        """Each `owner` gets the runs of the old one that is beside it, up to its cap."""
        first, counts = self.reached(of, caps)
        taken = ranges(first, counts)
        high = np.minimum(self.high[taken], np.repeat(caps, counts))
        return Runs(np.repeat(owner, counts), self.low[taken], high, self.line[taken])

    def reached(self, owners: Ints, caps: Ints) -> tuple[Ints, Ints]:
        """Where these owners' runs begin, and how many of them start within the caps."""
        start = np.append(0, np.bincount(self.owner, minlength=owners.max(initial=0) + 1).cumsum())
        return start[owners], first_above(self.low, start[owners], start[owners + 1], caps) - start[owners]

    def joined(self) -> "Runs":
        """Neighbours on the same line become one."""
        is_first = np.ones(len(self.low) + 1, bool)
        is_first[1:-1] = (np.diff(self.line) != 0) | (np.diff(self.owner) != 0) | (self.low[1:] > self.high[:-1] + 1)
        return self.picked(is_first[:-1])._replace(high=self.high[is_first[1:]])


class CutOffers:
    """Offers that are each cut into pieces once, however many lanes they hold for."""

    def __init__(
        self, step: Decimal, counts_trucks: bool = False, first_wins_ties: bool = False, most_trucks: int | None = None
    ) -> None:
        """Where two offers cross at a whole load, it goes to either, unless the `first_wins_ties`."""
        self._step, self._counts_trucks, self._first_wins_ties, self._count = step, counts_trucks, first_wins_ties, 0
        self._most_trucks = most_trucks
        self._numbers: dict[Line, int] = {}
        self._cells: list[int] = []

    def add(self, offer: Offer, cap: int) -> int:
        """Returns its number. All must be added before anything is asked."""
        numbers, is_pooling, (a_unit, a_truck, price) = self._numbers, pools(offer), offer.footprint or (ZERO,) * 3
        pieces = offer_pieces(offer, self._step, cap, self._counts_trucks or bool(a_truck * price), self._most_trucks)
        for low, high, fixed, rate, trucks, trucks_a_step in pieces:
            booking = Booking(offer.card, offer.name, trucks, float(trucks_a_step), is_pooling, offer.deliveries)
            if price:
                co2_cost, co2_a_step = price * a_truck * trucks, price * (a_unit * self._step + a_truck * trucks_a_step)
                fixed, rate = fixed + co2_cost, rate + co2_a_step
                booking = booking._replace(co2_cost=float(co2_cost), co2_a_step=float(co2_a_step))
            line = Line(fixed, rate, booking)
            self._cells += self._count, low, high, numbers.setdefault(line, len(numbers))
        self._count += 1
        return self._count - 1

    @cached_property
    def lines(self) -> list[Line]:
        return list(self._numbers)

    @cached_property
    def _runs(self) -> Runs:
        return Runs(*np.array(self._cells, np.int64).reshape(-1, 4).T)

    def every(self, owner: Ints, offer: Ints, caps: Ints) -> Runs:
        """As `cheapest`, but with the runs of each offer after those of the one before, so that loads recur."""
        return self._runs.dealt(owner, offer, caps[owner])

    def cheapest(self, owner: Ints, offer: Ints, caps: Ints) -> Runs:
        """Each `owner`, in rising order, has the `offer` that is beside it. `caps` are by owner."""
        cut = self._runs
        rank = np.arange(len(owner)) - np.searchsorted(owner, owner)
        best = cut.picked(np.zeros(0, np.int64))
        for is_due in (rank == each for each in range(rank.max(initial=-1) + 1)):
            runs = cut.dealt(owner[is_due], offer[is_due], caps[owner[is_due]])
            best = (
                self._cheaper(best, runs) if len(best.low) and len(runs.low) else max(best, runs, key=_size)
            ).joined()
        return best

    @cached_property
    def _whole_prices(self) -> tuple[NDArray, NDArray]:
        """Each line's fixed part and rate, in a unit that makes them all whole numbers."""
        places = max(decimals(price) for line in self.lines for price in line[:2])
        fixed, rate = zip(*([int(price.scaleb(places)) for price in line[:2]] for line in self.lines), strict=True)
        largest = max(map(abs, fixed)) + max(map(abs, rate)) * max(self._cells[2::4])
        kind = np.int64 if largest < MOST_IN_AN_ARRAY else object
        return np.array(fixed, kind), np.array(rate, kind)

    def _cheaper(self, first: Runs, second: Runs) -> Runs:
        """Between two edges of the runs the lines cross once at most. Of equal ones the first is kept."""
        owner, low, high, one, other = _overlaid(first, second)
        fixed, rate = (prices[one] - prices[other] for prices in self._whole_prices)
        at_low, at_high = fixed + rate * low, fixed + rate * high
        begins = (at_low < 0) | ((at_low == 0) & ((rate <= 0) | self._first_wins_ties))
        # In whole numbers, the second offer must then be cheaper by 1.
        lead = (~begins & self._first_wins_ties).astype(np.int64)
        crossing = np.flatnonzero(np.where(begins, at_high > 0, at_high < lead))
        last, until = ((lead - fixed)[crossing] // rate[crossing]).astype(np.int64), high.copy()
        until[crossing] = last
        before = owner, low, until, np.where(begins, one, other)
        after = owner[crossing], last + 1, high[crossing], np.where(begins, other, one)[crossing]
        return Runs(*(np.insert(old, crossing + 1, new) for old, new in zip(before, after, strict=True)))


def _size(runs: Runs) -> int:
    return len(runs.low)


def _overlaid(first: Runs, second: Runs) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    """The owner, low and high of each stretch between edges, and the line of each side; twice one's if it is alone."""
    width = int(max(first.high.max(), second.high.max())) + 2
    kind = np.int64 if (int(max(first.owner[-1], second.owner[-1])) + 1) * width < MOST_IN_AN_ARRAY else object
    keys = [runs.owner.astype(kind) * width + edge for runs in (first, second) for edge in (runs.low, runs.high + 1)]
    # Each is in order already, which this kind of sort makes use of.
    edges = np.sort(np.concatenate(keys), kind="stable")
    edges = edges[np.append(True, edges[1:] != edges[:-1])]
    lines = []
    for runs, starts, ends in ((first, *keys[:2]), (second, *keys[2:])):
        at = np.searchsorted(starts, edges[:-1], "right") - 1
        lines.append(np.where((at >= 0) & (edges[:-1] < ends[at]), runs.line[at], -1))
    kept = np.flatnonzero(np.maximum(*lines) >= 0)
    one, other, owner = lines[0][kept], lines[1][kept], edges[kept] // width
    low, high = ((edge - owner * width).astype(np.int64) for edge in (edges[kept], edges[kept + 1] - 1))
    return owner.astype(np.int64), low, high, np.where(one < 0, other, one), np.where(other < 0, one, other)


def tariff_pieces(tariff: Tariff, step: Decimal, cap: int) -> list[Piece]:
    """The price of every allowed load from 1 to `cap` steps, whatever offers and trucks it takes, without CO2."""
    if tariff.offers[1:]:
        cut, cap = CutOffers(step), min(cap, MOST_IN_AN_ARRAY)
        offers = np.array([cut.add(offer._replace(footprint=None), cap) for offer in tariff.offers])
        runs = np.array(cut.cheapest(0 * offers, offers, np.array([cap]))[1:]).T.tolist()
        pieces = [Piece(low, high, *cut.lines[line][:2]) for low, high, line in runs]
    else:
        pieces = [Piece(*piece[:4]) for offer in tariff.offers for piece in offer_pieces(offer, step, cap)]
    joined: list[Piece] = []
    for piece in pieces:
        if joined and joined[-1].high + 1 == piece.low and joined[-1][2:] == piece[2:]:
            piece = piece._replace(low=joined.pop().low)
        joined.append(piece)
    return joined
