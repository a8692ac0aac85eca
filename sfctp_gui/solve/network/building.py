"""Turn a problem's tariffs into a network. Unmet demand comes from one extra source, so no engine knows of it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.inputs.rows import OPEN
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.network.alike import Groups, group_lanes
from sfctp_gui.solve.network.arrays import Floats, Ints, Network, Sites
from sfctp_gui.solve.network.counting import check_size, count_pieces
from sfctp_gui.solve.network.pieces import Piece, band_steps, steps_down, tariff_pieces
from sfctp_gui.text.numbers import ZERO, decimals


class _Pieces(NamedTuple):
    """Lane, low, high, fixed and rate, and the decimals that the prices use."""

    columns: list[NDArray]
    places: int


def build_network(problem: Problem) -> Network:
    """The problem's own lanes, then the shortage source if any demand may go unmet. No overrules yet."""
    step = problem.step
    demand = np.array([int(amount / step) for amount in problem.demands], np.int64)
    total = int(demand.sum())
    supply = np.array([steps_down(site.most, step, total) for site in problem.sites], np.int64)
    demand = np.append(demand, supply[len(problem.sources) :])
    caps = np.minimum.outer(supply, demand)
    matrices = _Matrices(problem, caps)
    groups = group_lanes(problem, matrices.billed_higher)
    check_size(matrices.count + count_pieces(problem, groups, caps))
    parts = [matrices.pieces(), _group_pieces(problem, groups, caps, matrices.count)]
    if problem.tables.shortage:
        costs = {at: cost for at, cost in enumerate(problem.shortage_costs) if cost is not None and demand[at]}
        unmet = _as_arrays([Piece(1, int(demand[at]), Decimal(0), cost * step) for at, cost in costs.items()])
        parts.append(unmet._replace(columns=[caps.size + np.array(list(costs), np.int64), *unmet.columns]))
        supply = np.append(supply, total)
    columns = [np.concatenate(each) for each in zip(*(part.columns for part in parts), strict=True)]
    order = np.argsort(columns[0], kind="stable")
    lane, low, high, fixed, rate = (column[order] for column in columns)
    start = np.searchsorted(lane, np.arange(len(supply) * len(demand) + 1))
    handling = [site.unit_cost * step for site in problem.sites]
    opening = [ZERO if site.status == OPEN or not site.most else site.fixed_cost for site in problem.sites]
    for row, cost in enumerate(handling):
        rate[start[row * len(demand)] : start[(row + 1) * len(demand)]] += float(cost)
    places = max(*(part.places for part in parts), *map(decimals, {*handling, *opening}))
    unit = _cost_unit(np.concatenate([fixed, rate, np.array(opening, float)]), places)
    return Network(supply, demand, start, low, high, fixed, rate, unit, _sites(problem, opening, len(supply)))


def _sites(problem: Problem, opening: list[Decimal], rows: int) -> Sites | None:
    """None where the pieces say it all."""
    depots = len(problem.depots)
    if not (depots or any(opening) or any(problem.single_sourced)):
        return None
    by_row = np.append(np.array(opening, float), np.zeros(rows - len(opening)))
    single = np.array(problem.single_sourced + [False] * depots)
    return Sites(len(problem.sources), by_row, single, np.zeros((depots, depots), bool))


def _as_arrays(pieces: Sequence[Piece]) -> _Pieces:
    """With no column for the lane."""
    kinds = (np.int64, np.int64, np.float64, np.float64)
    columns = [np.array([piece[at] for piece in pieces], kind) for at, kind in enumerate(kinds)]
    return _Pieces(columns, max(map(decimals, {price for piece in pieces for price in piece[2:]}), default=0))


def _group_pieces(problem: Problem, groups: Groups, caps: Ints, others: int) -> _Pieces:
    """Each lane takes those of its group's pieces that start within its cap."""
    listed: list[Piece] = []
    starts = [0]
    for lane, cap in zip(groups.examples, groups.largest(caps).tolist(), strict=True):
        listed += tariff_pieces(problem.tariff(lane), problem.step, cap)
        starts.append(len(listed))
    (low, high, fixed, rate), places = _as_arrays(listed)
    first, end, own_caps = (
        np.array(starts)[groups.group],
        np.array(starts)[groups.group + 1],
        caps.ravel()[groups.lanes],
    )
    counts = _first_above(low, first, end, own_caps) - first
    # Rival offers that cross, and minimum charges, cut slabs into more pieces than were counted.
    check_size(others + int(counts.sum()))
    owner = np.repeat(np.arange(len(counts)), counts)
    piece = np.arange(len(owner)) + (first - (counts.cumsum() - counts))[owner]
    columns = [groups.lanes[owner], low[piece], np.minimum(high[piece], own_caps[owner]), fixed[piece], rate[piece]]
    return _Pieces(columns, places)


def _first_above(values: Ints, first: Ints, end: Ints, limits: Ints) -> Ints:
    """In each rising run of values, the place of the first that is above its limit."""
    while (is_open := first < end).any():
        middle = (first + end) // 2
        is_within = is_open & (values[np.minimum(middle, len(values) - 1)] <= limits)
        first, end = np.where(is_within, middle + 1, first), np.where(is_within, end, middle)
    return first


class _Matrices:
    """The lanes that are priced by the matrices alone, and `count`, their pieces.

    `billed_higher` are left out: a charge falls on them, so that some load may be billed at the next break.
    """

    def __init__(self, problem: Problem, caps: Ints) -> None:
        tables, most = problem.tables, int(caps.max())
        self._caps, self._step, self._factor = caps.ravel(), problem.step, 1 + Decimal(tables.surcharge or 0) / 100
        places, matrices = [], []
        for grid in (tables.unit_costs, *tables.fixed_costs):
            texts = {text for row in grid for text in row}
            places.append(max(len(text.partition(".")[2]) for text in texts))
            values = {text: float(text or "nan") for text in texts}
            matrices.append(np.array([list(map(values.__getitem__, row)) for row in grid]).ravel())
        places[0] += decimals(problem.step)
        self._rates, self._places = matrices[0], max(places) + decimals(self._factor)
        self._is_open, left_out = ~np.isnan(self._rates), (*problem.lane_rows, *tables.lanes_to_itself)
        self._is_open[[source * caps.shape[1] + destination for source, destination in left_out]] = False
        self._charges = np.nan_to_num(np.stack(matrices[1:] or [np.zeros(caps.size)], axis=1))
        if tables.charges != "total":
            self._charges = self._charges.cumsum(axis=1)
        falls = (np.diff(self._charges, axis=1) < 0).any(axis=1) if tables.next_break else False
        self.billed_higher: list[int] = np.flatnonzero(self._is_open & falls).tolist()
        self._is_open[self.billed_higher] = False
        lows, highs = np.array([band_steps(band, problem.step, most) for band in problem.bands], object).T
        self._lows, self._highs = np.minimum(lows, most + 1).astype(np.int64), highs.astype(np.int64)
        reached = np.searchsorted(self._lows[self._lows <= self._highs], self._caps[self._is_open], "right")
        self.count = int(reached.sum())

    def pieces(self) -> _Pieces:
        highs, factor = np.minimum(self._highs, self._caps[:, None]), float(self._factor)
        lane, slab = np.nonzero(self._is_open[:, None] & (self._lows <= highs))
        fixed, rate = self._charges[lane, slab] * factor, self._rates[lane] * float(self._step * self._factor)
        return _Pieces([lane, self._lows[slab], highs[lane, slab], fixed, rate], self._places if len(lane) else 0)


def _cost_unit(prices: Floats, places: int) -> float:
    if places > 9 or np.abs(prices).max(initial=0) * 10.0**places > 2.0**48:
        return 0.0 if places > 9 else 10.0**-places
    return float(np.gcd.reduce(np.rint(prices * 10.0**places).astype(np.int64), initial=0) or 1) / 10.0**places
