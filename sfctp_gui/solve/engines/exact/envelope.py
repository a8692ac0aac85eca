"""A lane's allowed loads, and the convex envelope of their prices. All in Python's whole numbers."""

from typing import NamedTuple

from sfctp_gui.solve.network.pieces import Pieces

# Money is counted in these parts, so fine that rounding a slope down costs nothing even over 10**15 steps.
PARTS = 1 << 100


class Run(NamedTuple):
    """Loads of `low` to `high` steps cost `fixed + rate * steps` parts."""

    low: int
    high: int
    fixed: int
    rate: int


class Envelope(NamedTuple):
    """The line has its corners at `loads`, where it stands at `costs`; `slopes` lead from each to the next."""

    runs: list[Run]
    loads: list[int]
    costs: list[int]
    slopes: list[int]

    def price(self, load: int) -> int | None:
        """The true price, or None for a load that is not allowed."""
        for low, high, fixed, rate in self.runs:
            if load <= high:
                return fixed + rate * load if low <= load else None
        return None

    def between(self, least: int, most: int) -> list[Run]:
        """Its runs, cut to these loads."""
        return [
            Run(max(low, least), min(high, most), fixed, rate)
            for low, high, fixed, rate in self.runs
            if low <= most and least <= high
        ]


def envelope(runs: list[Run]) -> Envelope:
    """Slopes are rounded down, so the line never passes above a price."""
    loads: list[int] = []
    prices: list[int] = []
    slopes: list[int] = []
    for low, high, fixed, rate in runs:
        for load in (low, high) if low < high else (low,):
            price = fixed + rate * load
            while loads:
                slope = (price - prices[-1]) // (load - loads[-1])
                if not slopes or slope > slopes[-1]:
                    slopes.append(slope)
                    break
                del loads[-1], prices[-1], slopes[-1]
            loads.append(load)
            prices.append(price)
    costs = prices[:1]
    for at, slope in enumerate(slopes):
        costs.append(costs[-1] + slope * (loads[at + 1] - loads[at]))
    return Envelope(runs, loads, costs, slopes)


def in_parts(amount: float) -> int:
    """As a whole number of `PARTS` of a unit."""
    return int(amount * PARTS)


def runs_by_lane(pieces: Pieces) -> dict[int, list[Run]]:
    """Each open lane's pieces, after the empty load."""
    lanes: dict[int, list[Run]] = {}
    columns = pieces.arc(), pieces.low, pieces.high, pieces.fixed, pieces.rate
    for lane, low, high, fixed, rate in zip(*(column.tolist() for column in columns), strict=True):
        lanes.setdefault(lane, [Run(0, 0, 0, 0)]).append(Run(low, high, in_parts(fixed), in_parts(rate)))
    return lanes
