"""Each lane once for each period in which it is open, and for each number of periods that its offers take."""

from typing import NamedTuple

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.counting import check_size
from sfctp_gui.solve.building.lanes import Setting
from sfctp_gui.solve.building.open_lanes import open_lanes
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.pieces import Pieces

# By lane, and by an offer's card and name.
_Lags = dict[Lane, dict[tuple[str, str], int]]


class TimedLanes(NamedTuple):
    """Sorted by these four columns. `places` are the decimals that the prices use."""

    start: Ints
    end: Ints
    leaves: Ints
    arrives: Ints
    pieces: Pieces
    places: int


def timed_lanes(setting: Setting) -> TimedLanes:
    """Cut the tariffs once for each set of periods that share their prices."""
    problem, count = setting.problem, setting.problem.goods.period_count
    columns, parts, places, size = [], [], 0, 0
    for view, periods in problem.alike_periods():
        lags = _lags(view)
        # A quicker offer is not made needless by a cheaper one.
        keeps_offers = setting.keeps_offers or any(len(set(own.values())) > 1 for own in lags.values())
        lanes, pieces, own_places = open_lanes(setting._replace(problem=view, keeps_offers=keeps_offers))
        check_size(size := size + pieces.size * len(periods))
        lane, lag, pieces = _by_lag(lanes, pieces, lags, [each[:2] for each in setting.bookings])
        for period in periods:
            kept = np.flatnonzero(period + lag < count)
            columns.append(np.column_stack([lanes[lane[kept]], 0 * kept + period, lag[kept] + period]))
            parts.append(pieces.on(kept))
        places = max(places, own_places)
    table = np.concatenate(columns)
    start, end, leaves, arrives = table[order := np.lexsort(table.T[::-1])].T
    return TimedLanes(start, end, leaves, arrives, Pieces.joined(parts).on(order), places)


def _lags(view: Problem) -> _Lags:
    calendar, count = view.calendar, view.goods.period_count
    return {
        lane: {(offer.card, offer.name): min(calendar.lag(offer.days), count) for offer in view.tariff(lane).offers}
        for lane in (view.coverage.open_lanes() if calendar.days else ())
    }


def _by_lag(lanes: Ints, pieces: Pieces, lags: _Lags, offers: list[tuple[str, str]]) -> tuple[Ints, Ints, Pieces]:
    """The place in `lanes` and the lag of each new lane, and their pieces in the order that they had."""
    if not lags:
        return np.arange(len(lanes)), np.zeros(len(lanes), np.int64), pieces
    own = [lags[start, end] for start, end in lanes.tolist()]
    each = zip(pieces.arc().tolist(), pieces.booking.tolist(), strict=True)
    lag = np.array([own[lane][offers[booking]] for lane, booking in each], np.int64)
    keys, lane = np.unique(pieces.arc() * (width := lag.max(initial=0) + 1) + lag, return_inverse=True)
    return keys // width, keys % width, Pieces.of_arcs(len(keys), lane, *pieces[1:])
