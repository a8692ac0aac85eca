"""Turn a problem's tariffs into a network. Unmet demand comes from one extra source, so no engine knows of it."""

from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.network.arrays import Floats, Ints, Network
from sfctp_gui.solve.network.pieces import band_steps, steps_down, tariff_pieces
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import decimals

MAX_PIECES = 6_000_000


def build_network(problem: Problem) -> Network:
    """The problem's own lanes, then the shortage source if any demand may go unmet. No overrules yet."""
    step = problem.step
    demand = np.array([int(amount / step) for amount in problem.demands], np.int64)
    total = int(demand.sum())
    supply = np.array([steps_down(amount, step, total) for amount in problem.supplies], np.int64)
    caps = np.minimum.outer(supply, demand)
    _check_size(_trucks(problem, caps))
    columns, places = _shared_pieces(problem, caps)
    listed = [
        (lane[0] * len(demand) + lane[1], *piece)
        for lane in problem.lane_rows
        for piece in tariff_pieces(problem.tariff(lane), step, int(caps[lane]))
    ]
    if problem.tables.shortage:
        listed += [
            (caps.size + index, 1, int(demand[index]), Decimal(0), cost * step)
            for index, cost in enumerate(problem.shortage_costs)
            if cost is not None and demand[index]
        ]
        supply = np.append(supply, total)
    if listed:
        places = max(places, *(decimals(price) for price in {price for row in listed for price in row[3:]}))
        extra = zip(columns, zip(*listed, strict=True), strict=True)
        columns = [np.append(column, np.array(more, column.dtype)) for column, more in extra]
        order = np.argsort(columns[0], kind="stable")
        columns = [column[order] for column in columns]
    lane, low, high, fixed, rate = columns
    _check_size(len(lane))
    start = np.searchsorted(lane, np.arange(len(supply) * len(demand) + 1))
    return Network(supply, demand, start, low, high, fixed, rate, _cost_unit(np.append(fixed, rate), places))


def _check_size(pieces: int) -> None:
    if pieces > MAX_PIECES:
        raise InputError(
            f"The lanes have {pieces:,} slabs and trucks in all; the limit is {MAX_PIECES:,}. Plan a region at a time."
        )


def _trucks(problem: Problem, caps: Ints) -> int:
    """About how many pieces trucks will make, which is far quicker to count than to list."""
    step, count = float(problem.step), 0.0
    for lane, places in problem.lane_rows.items():
        rows = (problem.tables.lanes[at] for at in places)
        if row := next((row for row in rows if row.truck_size and float(row.truck_size) > step), None):
            count += min(caps[lane] * step, float(row.max_load or "inf")) / float(row.truck_size)
    return int(count)


def _shared_pieces(problem: Problem, caps: Ints) -> tuple[list[NDArray], int]:
    """Lane, low, high, fixed and rate of lanes priced by the matrices alone, and the decimals their prices use."""
    tables = problem.tables
    _check_size(caps.size * len(problem.bands))
    places = []
    matrices = []
    for grid in (tables.unit_costs, *tables.fixed_costs):
        texts = {text for row in grid for text in row}
        places.append(max(len(text.partition(".")[2]) for text in texts))
        values = {text: float(text or "nan") for text in texts}
        matrices.append(np.array([list(map(values.__getitem__, row)) for row in grid]).ravel())
    places[0] += decimals(problem.step)
    is_open = ~np.isnan(matrices[0])
    is_open[[source * caps.shape[1] + destination for source, destination in problem.lane_rows]] = False
    charges = np.nan_to_num(np.stack(matrices[1:] or [np.zeros(caps.size)], axis=1))
    if tables.charges != "total":
        charges = charges.cumsum(axis=1)
    lows, highs = np.array([band_steps(band, problem.step, int(caps.max())) for band in problem.bands], object).T
    lows = np.minimum(lows, int(caps.max()) + 1).astype(np.int64)
    highs = np.minimum(highs.astype(np.int64), caps.reshape(-1, 1))
    lane, slab = np.nonzero(is_open[:, None] & (lows <= highs))
    rate = matrices[0][lane] * float(problem.step)
    return [lane, lows[slab], highs[lane, slab], charges[lane, slab], rate], max(places)


def _cost_unit(prices: Floats, places: int) -> float:
    if places > 9 or np.abs(prices).max(initial=0) * 10.0**places > 2.0**48:
        return 0.0 if places > 9 else 10.0**-places
    return float(np.gcd.reduce(np.rint(prices * 10.0**places).astype(np.int64), initial=0) or 1) / 10.0**places
