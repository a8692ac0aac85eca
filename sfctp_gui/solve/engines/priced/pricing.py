"""A lower bound from prices on one side's quantities, with each site of the other side filling its own alone.

For any prices, the sum of those fills less what the prices pay out is a bound. Column generation finds
the best prices: a linear program mixes the fills seen so far, and its duals are the next prices to try.
"""

import math
from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.engines.priced.valuation import take_sides, value
from sfctp_gui.solve.linear.simplex import new_solver, solve_linear
from sfctp_gui.solve.network.arrays import Floats, Ints, Network

# How far the next prices stay with the best so far, which damps the linear program's swings.
STEADINESS = 0.6
MAX_ROUNDS = 400


class Pricing:
    """`best` is the valuation with the highest bound so far."""

    def __init__(self, network: Network, by_source: bool, prices: Floats) -> None:
        self.network, self.by_source = network, by_source
        self.best = value(take_sides(network, by_source), np.append(prices, 0.0) if by_source else prices)
        self.fills = self.best.sides.fills
        # What stays at the sources has no price.
        self._priced = self.fills.width - by_source
        self._columns: list[tuple[Ints, Ints, Ints]] = []
        self._column_count = 0
        self._solver = new_solver()
        sites, limits = len(self.fills.need), self.best.sides.limits[: self._priced].astype(float)
        # Rows are in shares of each quantity, so that kilograms and costs do not differ by orders of magnitude.
        self._scale = np.maximum(limits, 1)
        lower = np.append(limits / self._scale if by_source else np.full(len(limits), -np.inf), np.ones(sites))
        self._solver.addRows(len(lower), lower, np.append(limits / self._scale, np.ones(sites)), 0, [], [], [])
        self._solver.setOptionValue("simplex_strategy", 4)  # Primal: new columns keep the last basis feasible.

    def rounds(self, flow: Ints) -> Iterator[None]:
        """Yields after each round, and ends when the prices are the best. `flow` meets every demand."""
        self._add_flow(flow)
        latest, steadiness = self.best, STEADINESS
        duals, site_duals = latest.prices, np.full(len(self.fills.need), np.inf)
        for _ in range(MAX_ROUNDS):
            yield
            if (bound := self.best.bound) == math.inf:
                return
            loads = latest.filled.loads
            costs = latest.filled.values + loads @ latest.prices
            with np.errstate(invalid="ignore"):
                useful = np.flatnonzero(costs - loads @ duals < site_duals - 1e-8 * np.abs(costs) - 1e-7)
            if not len(useful) and not steadiness:
                return
            steadiness = STEADINESS if len(useful) else 0
            self._add_columns(useful, loads[useful], costs[useful])
            if not solve_linear(self._solver) or self._solver.getObjectiveValue() - bound < 2e-6 * abs(bound):
                return
            row_duals = np.array(self._solver.getSolution().row_dual)
            duals, site_duals = row_duals[: self._priced] / self._scale, row_duals[self._priced :]
            duals = np.append(duals, 0.0) if self.by_source else np.minimum(duals, 0)
            latest = value(latest.sides, steadiness * self.best.prices + (1 - steadiness) * duals)
            self.best = latest if latest.bound > bound else self.best

    def mixture(self) -> Floats:
        """The linear program's loads: a plan but for fractions, and for the staircases of the few mixed sites."""
        weights = np.zeros(self._column_count)
        solved = np.array(self._solver.getSolution().col_value)[: len(weights)]
        weights[: len(solved)] = solved
        column, cell, load = (np.concatenate(part) for part in zip(*self._columns, strict=True))
        mixed = np.bincount(cell, weights[column] * load, len(self.fills.need) * self.fills.width)
        return self.best.sides.as_lanes(mixed.reshape(-1, self.fills.width))

    def _add_flow(self, flow: Ints) -> None:
        """Start from columns that fit together. A load in a gap is given a high price, which only slows the search."""
        network, pieces = self.network, self.network.pieces_of(flow)
        costs = np.zeros(flow.shape)
        dear = 4 * np.abs(network.fixed + network.rate * network.high).max()
        costs[flow != 0] = np.where(pieces < 0, dear, network.fixed[pieces] + network.rate[pieces] * flow[flow != 0])
        loads = np.column_stack([flow, network.supply - flow.sum(1)]) if self.by_source else flow.T
        self._add_columns(np.arange(len(loads)), loads, costs.sum(int(self.by_source)))

    def _add_columns(self, sites: Ints, loads: Ints, costs: Floats) -> None:
        column, row = np.nonzero(loads[:, : self._priced])
        self._columns.append((self._column_count + column, sites[column] * self.fills.width + row, loads[column, row]))
        self._column_count += len(sites)
        values = np.append(loads[column, row] / self._scale[row], np.ones(len(sites)))
        column, row = np.append(column, np.arange(len(sites))), np.append(row, self._priced + sites)
        order, count = np.argsort(column, kind="stable"), len(sites)
        starts = np.searchsorted(column[order], np.arange(count))
        self._solver.addCols(
            count, costs, np.zeros(count), np.full(count, np.inf), len(row), starts, row[order], values[order]
        )
