"""Split loads of one product, compiled into pieces: each load at the price of its cheapest way into shipments."""

from dataclasses import replace

import numpy as np

from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.network.arrays import Floats, ranges
from sfctp_gui.solve.network.model import TRANSPORT, Network
from sfctp_gui.solve.network.pieces import Pieces
from sfctp_gui.text.numbers import ZERO

# The lanes times the square of the largest load. Beyond this, the mixed network counts shipments instead.
MOST_WORK = 500_000_000


def is_worth_compiling(problem: Problem) -> bool:
    """Whether the dynamic programme over every lane's loads would be quick."""
    largest = sum(problem.demands, ZERO) if problem.depots else max(problem.demands)
    return len(problem.starts) * len(problem.ends) * (largest / problem.step + 50) ** 2 <= MOST_WORK


def can_compile(network: Network) -> bool:
    """Whether its prices, as whole numbers of its unit, add up exactly."""
    _, _, high, fixed, rate, _ = network.pieces
    return (np.abs(fixed) + rate * high).max(initial=0) * network.nodes.intake.max() < 1e13 * network.unit


class Splits:
    """`network` has the compiled pieces."""

    def __init__(self, whole: Network) -> None:
        count, pieces = int(np.count_nonzero(whole.arcs.kind == TRANSPORT)), whole.pieces
        caps, (_, low, high, fixed, rate, _) = whole.room(np.arange(count)), pieces.on_first(count)
        piece, loads = np.repeat(np.arange(len(low)), high - low + 1), ranges(low, high - low + 1)
        alone = np.full((count, caps.max(initial=0) + 1), np.inf)
        alone[pieces.arc()[piece], loads] = (
            np.rint(fixed / whole.unit)[piece] + np.rint(rate / whole.unit)[piece] * loads
        )
        best, self._last = np.zeros_like(alone), np.zeros(alone.shape, np.int64)
        for load in range(1, alone.shape[1]):
            # Of equal ways, the first has the largest shipment.
            ways = best[:, :load] + alone[:, load:0:-1]
            best[:, load], self._last[:, load] = ways.min(axis=1), load - ways.argmin(axis=1)
        best[np.arange(best.shape[1]) > caps[:, None]] = np.inf
        compiled = _as_pieces(best, whole.unit)
        self.network = replace(whole, pieces=Pieces.joined([compiled, pieces.on(np.arange(count, whole.arcs.size))]))

    def shipments(self, arc: int, load: int) -> list[int]:
        """The loads of the shipments into which this one is best split."""
        loads = []
        while load:
            loads.append(int(self._last[arc, load]))
            load -= loads[-1]
        return loads


def _as_pieces(prices: Floats, unit: float) -> Pieces:
    """From the price of each load on each arc, in whole units. A piece never falls as its load rises."""
    is_priced, rises = np.isfinite(prices), np.full(prices.shape, np.nan)
    is_priced[:, 0] = False
    with np.errstate(invalid="ignore"):
        rises[:, :-1] = np.where(is_priced[:, 1:] & is_priced[:, :-1], np.diff(prices, axis=1), np.nan)
    is_first, slope = is_priced.copy(), np.full(len(prices), np.nan)
    for load in range(2, prices.shape[1]):
        slope = np.where(is_first[:, load - 1], rises[:, load - 1], slope)
        is_first[:, load] &= ~((slope >= 0) & (rises[:, load - 1] == slope))
    (arc, loads), firsts = np.nonzero(is_priced), np.flatnonzero(is_first[is_priced])
    arc, low, high = arc[firsts], loads[firsts], loads[np.append(firsts[1:], len(loads))[: len(firsts)] - 1]
    rate = np.where(high > low, rises[arc, low], 0)
    return Pieces.of_arcs(
        len(prices), arc, low, high, (prices[arc, low] - rate * low) * unit, rate * unit, np.zeros(len(arc), np.int32)
    )
