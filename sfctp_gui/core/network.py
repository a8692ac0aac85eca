"""The problem as engines see it: integer quantities, and every lane's pieces in flat arrays.

Shortage and overrules are folded in here, so no engine knows of them. Unmet demand comes from one
extra source. A lane that must carry a load has that load shipped beforehand and its pieces shifted.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.core.faults import InputError
from sfctp_gui.core.lanes import Lane
from sfctp_gui.core.numbers import decimals
from sfctp_gui.core.pieces import band_steps, steps_down, steps_up, tariff_pieces
from sfctp_gui.core.problem import Overrule, Problem
from sfctp_gui.core.tables import LaneRow

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
MAX_PIECES = 6_000_000


class Network(NamedTuple):
    """Lane `source * len(demand) + destination` owns pieces `start[lane]` up to `start[lane + 1]`.

    A load of 0 is always allowed and free. Every plan's cost is a whole multiple of `unit`,
    which is 0 where the prices share none.
    """

    supply: Ints
    demand: Ints
    start: Ints
    low: Ints
    high: Ints
    fixed: Floats
    rate: Floats
    unit: float

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.supply), len(self.demand)

    def lane_of_piece(self) -> Ints:
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))

    def caps(self) -> Ints:
        """The largest load of each lane, as a matrix."""
        caps = np.where(np.diff(self.start) > 0, np.append(0, self.high)[self.start[1:]], 0)
        return caps.reshape(self.shape)

    def has_gaps(self) -> bool:
        """Whether some load below a lane's cap is not allowed."""
        return bool((self.high - self.low + 1).sum() != self.caps().sum())

    def pieces_of(self, flow: Ints) -> Ints:
        """The piece that each used lane's load falls in, in lane order; -1 for a load that is not allowed."""
        lanes = np.flatnonzero(flow)
        loads = flow.ravel()[lanes]
        first, end = self.start[lanes], self.start[lanes + 1]
        found = np.full(len(lanes), -1)
        for place in range(int((end - first).max(initial=0))):
            piece = np.minimum(first + place, len(self.low) - 1)
            found = np.where(
                (first + place < end) & (self.low[piece] <= loads) & (loads <= self.high[piece]), piece, found
            )
        return found

    def cost(self, flow: Ints) -> float:
        """The cost of a matrix of loads; infinite unless it is a plan."""
        pieces = self.pieces_of(flow)
        if (pieces < 0).any() or (flow.sum(0) != self.demand).any() or (flow.sum(1) > self.supply).any():
            return np.inf
        return float((self.fixed[pieces] + self.rate[pieces] * flow[flow != 0]).sum())

    def keeping(self, keep: NDArray[np.bool_]) -> "Network":
        """The same sites with only some of the pieces."""
        start = np.append(0, np.cumsum(keep))[self.start]
        return self._replace(
            start=start, low=self.low[keep], high=self.high[keep], fixed=self.fixed[keep], rate=self.rate[keep]
        )

    def affordable(self, cost: float) -> "Network":
        """Without the loads that would alone cost more than this, such as those at a prohibitive price."""
        if cost == np.inf:
            return self
        cheapest, refunds = self.fixed + self.rate * self.low, np.zeros(len(self.start) - 1)
        np.minimum.at(refunds, self.lane_of_piece(), cheapest)
        limit = cost - refunds.sum() + 1e-9 * (abs(cost) - refunds.sum() + np.abs(self.fixed)) + 1e-9
        with np.errstate(divide="ignore"):
            most = np.where(self.rate > 0, np.ceil((limit - self.fixed) / self.rate), np.inf)
        return self._replace(high=most.clip(self.low, self.high).astype(np.int64)).keeping(cheapest <= limit)


class Reduced(NamedTuple):
    """A network, the loads shipped beforehand, and what those cost. `blocked` is set if one cannot be shipped.

    `cancelled` is the size of the negative fixed parts within `offset`, on which its rounding error depends.
    """

    network: Network
    base: Ints
    offset: float
    blocked: bool = False
    cancelled: float = 0.0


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
        rows = (LaneRow(*problem.tables.lanes[at]) for at in places)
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


def apply_overrules(network: Network, overrules: Mapping[Lane, Overrule], step: Decimal) -> Reduced:
    base = np.zeros(network.shape, np.int64)
    if not overrules:
        return Reduced(network, base, 0.0)
    low, high, fixed = network.low.copy(), network.high.copy(), network.fixed.copy()
    offset, cancelled, beyond = 0.0, 0.0, int(network.demand.max()) + 1
    for lane, overrule in overrules.items():
        index = lane[0] * len(network.demand) + lane[1]
        own = slice(network.start[index], network.start[index + 1])
        low[own] = np.maximum(low[own], min(beyond, steps_up(overrule.least, step)))
        high[own] = np.minimum(high[own], steps_down(overrule.greatest, step, beyond))
        if overrule.least:
            allowed = own.start + np.flatnonzero(low[own] <= high[own])
            if not len(allowed):
                return Reduced(network, base, 0.0, blocked=True)
            load = base[lane] = low[allowed[0]]
            paid = float(fixed[allowed[0]] + network.rate[allowed[0]] * load)
            offset += paid
            cancelled -= min(float(fixed[allowed[0]]), 0)
            fixed[own] += network.rate[own] * load - paid
            low[own], high[own] = np.maximum(low[own] - load, 1), high[own] - load
    supply, demand = network.supply - base.sum(1), network.demand - base.sum(0)
    if supply.min() < 0 or demand.min() < 0:
        return Reduced(network, base, 0.0, blocked=True)
    network = with_sites(network._replace(low=low, high=high, fixed=fixed), supply, demand)
    return Reduced(network, base, offset, cancelled=cancelled)


def with_sites(network: Network, supply: Ints, demand: Ints) -> Network:
    """The network with smaller supplies and demands, and its pieces cut to fit."""
    high = np.minimum(network.high, np.minimum.outer(supply, demand).ravel()[network.lane_of_piece()])
    return network._replace(supply=supply, demand=demand, high=high).keeping(network.low <= high)
