"""What the ways of pricing lanes share: the setting in which they are cut, and the form of what they give."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple, Protocol

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.network.arrays import Flags, Ints
from sfctp_gui.solve.network.pieces import Booking, Pieces


class Setting(NamedTuple):
    """The most that each of the problem's `starts` can ship and each of its `ends` can take, in `step`s of load.

    `bookings` numbers those that have been met so far. With `keeps_offers`, a lane has the pieces of all its offers,
    and not only the cheapest for each load. With `ends`, only the lanes into those are wanted.
    """

    problem: Problem
    capacity: Ints
    intake: Ints
    bookings: dict[Booking, int]
    step: Decimal
    keeps_offers: bool = False
    counts_trucks: bool = False
    ends: Flags | None = None
    first_wins_ties: bool = False
    most_trucks: int | None = None

    def caps(self, lanes: Ints) -> Ints:
        """The most steps that each lane's two sites allow it."""
        return np.minimum(self.capacity[lanes[:, 0]], self.intake[lanes[:, 1]])

    def number(self, booking: Booking) -> int:
        """The booking's number, which it is given when first seen."""
        return self.bookings.setdefault(booking, len(self.bookings))


class CutLanes(NamedTuple):
    """Open lanes as rows of a start and an end, their pieces, and the decimals that those prices use."""

    lanes: Ints
    pieces: Pieces
    places: int


class PricedLanes(Protocol):
    """Lanes that are priced in one way. `count` is about how many pieces `cut` will make."""

    count: int

    def cut(self) -> CutLanes:
        """The pieces of all these lanes."""


def as_array(lanes: Iterable[Lane]) -> Ints:
    """A row for each lane, with its start and its end."""
    return np.fromiter((place for lane in lanes for place in lane), np.int64).reshape(-1, 2)
