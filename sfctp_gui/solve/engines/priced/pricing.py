"""A lower bound from prices on one side's quantities, with each site of the other side filling its own alone.

For any prices, the sum of those fills less what the prices pay out is a bound. Column generation finds
the best prices: a linear program mixes the fills seen so far, and its duals are the next prices to try.
"""

import math
from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.engines.priced.kernels.filling import Fills, fill_sites
from sfctp_gui.solve.linear.simplex import new_solver, solve_linear
from sfctp_gui.solve.network.arrays import Floats, Ints, Network

NODE_LIMIT = 3000
# How far the next prices stay with the best so far, which damps the linear program's swings.
STEADINESS = 0.6
MAX_ROUNDS = 400


def site_fills(network: Network, by_source: bool) -> Fills:
    """Destinations fill their demands; or sources fill their supplies, with a last, free lane for what stays."""
    sources, destinations = network.shape
    source, destination = np.divmod(network.lane_of_piece(), destinations)
    columns = [network.low, network.high, network.fixed, network.rate]
    need, width, lane = network.demand, sources, destination * sources + source
    if by_source:
        need, width = network.supply, destinations + 1
        stays = np.minimum(need, need.sum() - network.demand.sum())
        keepers = np.flatnonzero(stays)
        lane = np.append(source * width + destination, keepers * width + destinations)
        extra = (np.ones(len(keepers), np.int64), stays[keepers], np.zeros(len(keepers)), np.zeros(len(keepers)))
        columns = [np.append(column, more) for column, more in zip(columns, extra, strict=True)]
    count = len(need) * width
    lane = np.append(np.arange(count), lane)
    order = np.argsort(lane, kind="stable")
    low, high, fixed, rate = (np.append(np.zeros(count, column.dtype), column)[order] for column in columns)
    return Fills(need, width, np.searchsorted(lane[order], np.arange(count + 1)), low, high, fixed, rate)


class Pricing:
    """`bound` is the best so far, `prices` those that gave it, and `margins` each lane's margin under them."""

    def __init__(self, network: Network, by_source: bool, prices: Floats) -> None:
        self.network, self.by_source = network, by_source
        self.fills = site_fills(network, by_source)
        # The other side's quantities. What stays at the sources has no price.
        self._limits = np.append(network.demand, 0) if by_source else network.supply
        self._priced = self.fills.width - by_source
        self.prices = np.append(prices, 0.0) if by_source else prices
        self.bound = -math.inf
        self.margins = np.zeros(network.shape)
        self.site_bounds = np.zeros(len(self.fills.need))
        self._columns: list[tuple[Ints, Ints, Ints]] = []
        self._column_count = 0
        self._solver = new_solver()
        sites, limits = len(self.fills.need), self._limits[: self._priced].astype(float)
        # Rows are in shares of each quantity, so that kilograms and costs do not differ by orders of magnitude.
        self._scale = np.maximum(limits, 1)
        lower = np.append(limits / self._scale if by_source else np.full(len(limits), -np.inf), np.ones(sites))
        self._solver.addRows(len(lower), lower, np.append(limits / self._scale, np.ones(sites)), 0, [], [], [])
        self._solver.setOptionValue("simplex_strategy", 4)  # Primal: new columns keep the last basis feasible.

    def rounds(self, flow: Ints) -> Iterator[None]:
        """Yields after each round, and ends when the prices are the best. `flow` meets every demand."""
        self._add_flow(flow)
        everyone, prices, steadiness = np.arange(len(self.fills.need)), self.prices, STEADINESS
        duals, site_duals = prices, np.full(len(everyone), np.inf)
        for _ in range(MAX_ROUNDS):
            bounds, values, loads, margins = fill_sites(self.fills, prices, everyone, NODE_LIMIT)
            self._record(prices, bounds, margins)
            yield
            if self.bound == math.inf:
                return
            costs = values + loads @ prices
            with np.errstate(invalid="ignore"):
                useful = np.flatnonzero(costs - loads @ duals < site_duals - 1e-8 * np.abs(costs) - 1e-7)
            if not len(useful) and not steadiness:
                return
            steadiness = STEADINESS if len(useful) else 0
            self._add_columns(useful, loads[useful], costs[useful])
            if not solve_linear(self._solver) or self._solver.getObjectiveValue() - self.bound < 2e-6 * abs(self.bound):
                return
            row_duals = np.array(self._solver.getSolution().row_dual)
            duals, site_duals = row_duals[: self._priced] / self._scale, row_duals[self._priced :]
            duals = np.append(duals, 0.0) if self.by_source else np.minimum(duals, 0)
            prices = steadiness * self.prices + (1 - steadiness) * duals

    def mixture(self) -> Floats:
        """The linear program's loads: a plan but for fractions, and for the staircases of the few mixed sites."""
        weights = np.zeros(self._column_count)
        solved = np.array(self._solver.getSolution().col_value)[: len(weights)]
        weights[: len(solved)] = solved
        column, cell, load = (np.concatenate(part) for part in zip(*self._columns, strict=True))
        mixed = np.bincount(cell, weights[column] * load, len(self.fills.need) * self.fills.width)
        return self._as_lanes(mixed.reshape(-1, self.fills.width))

    def _as_lanes(self, by_site: np.ndarray) -> np.ndarray:
        return by_site[:, :-1] if self.by_source else by_site.T

    def _record(self, prices: Floats, bounds: Floats, margins: Floats) -> None:
        paid_out = prices * self._limits
        error = 1e-12 * (np.abs(bounds).sum() + np.abs(prices).max() * self.fills.need.sum() + np.abs(paid_out).sum())
        bound = math.inf if np.isinf(bounds).any() else float(bounds.sum() + paid_out.sum() - error)
        if bound > self.bound:
            self.bound, self.prices, self.site_bounds, self.margins = bound, prices, bounds, self._as_lanes(margins)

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
