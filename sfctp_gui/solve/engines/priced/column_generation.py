"""Find the best multipliers by Dantzig-Wolfe column generation, with the dual smoothing of Wentges (1997).

The master is a linear program that mixes the fills seen so far, and its duals are the next multipliers to try.
"""

import math
from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.lagrangian import Lagrangian, evaluate
from sfctp_gui.solve.linear.simplex import new_solver, solve_linear
from sfctp_gui.solve.network.arrays import Floats, Ints, loaded, sums


class ColumnGeneration:
    """`best` is the Lagrangian with the highest bound so far."""

    def __init__(self, first: Lagrangian) -> None:
        self.best, self._parts = first, first.parts
        self._fills, by_source = first.parts.fills, first.parts.by_source
        # What stays at the sources has no multiplier.
        self._rows, self._sites = len(first.parts.limits) - by_source, len(self._fills.need)
        self._columns: list[tuple[Ints, Ints, Ints]] = []
        self._column_count = 0
        self._solver = new_solver()
        limits, whole = first.parts.limits[: self._rows].astype(float), np.ones(self._sites)
        # Rows are in shares of each quantity, so that kilograms and costs do not differ by orders of magnitude.
        self._scale = np.maximum(limits, 1)
        lower = np.append(limits / self._scale if by_source else np.full(len(limits), -np.inf), whole)
        self._solver.addRows(len(lower), lower, np.append(limits / self._scale, whole), 0, [], [], [])
        self._solver.setOptionValue("simplex_strategy", 4)  # Primal: new columns keep the last basis feasible.

    def rounds(self, flow: Ints) -> Iterator[None]:
        """Yields after each round, and ends when the multipliers are the best. `flow` meets every demand."""
        self._add_flow(flow)
        latest, smoothing = self.best, tuning.SMOOTHING
        duals, site_duals = latest.multipliers, np.full(self._sites, np.inf)
        for _ in range(tuning.MOST_ROUNDS):
            yield
            if (bound := self.best.bound) == math.inf:
                return
            loads = latest.filled.loads
            costs = latest.filled.values + self._drawn(loads, latest.multipliers)
            with np.errstate(invalid="ignore"):
                useful = np.flatnonzero(costs - self._drawn(loads, duals) < site_duals - 1e-8 * np.abs(costs) - 1e-7)
            if not len(useful) and not smoothing:
                return
            smoothing = tuning.SMOOTHING if len(useful) else 0
            self._add_columns(useful, loads, costs[useful])
            if not solve_linear(self._solver) or self._solver.getObjectiveValue() - bound < tuning.CONVERGED * abs(
                bound
            ):
                return
            row_duals = np.array(self._solver.getSolution().row_dual)
            duals, site_duals = row_duals[: self._rows] / self._scale, row_duals[self._rows :]
            duals = np.append(duals, 0.0) if self._parts.by_source else np.minimum(duals, 0)
            latest = evaluate(self._parts, smoothing * self.best.multipliers + (1 - smoothing) * duals)
            self.best = latest if latest.bound > bound else self.best

    def loads(self) -> Floats:
        """The master's, by lane: a plan but for fractions, and for the staircases of the few mixed sites."""
        weights = np.zeros(self._column_count)
        solved = np.array(self._solver.getSolution().col_value)[: len(weights)]
        weights[: len(solved)] = solved
        column, lane, load = (np.concatenate(part) for part in zip(*self._columns, strict=True))
        return self._parts.as_lanes(sums(lane, weights[column] * load, len(self._parts.lane)))

    def _drawn(self, loads: Ints, by_row: Floats) -> Floats:
        """By site: its loads, each times its row's value."""
        used = loaded(loads)
        return sums(self._parts.site[used], loads[used] * by_row[self._fills.row[used]], self._sites)

    def _add_flow(self, flow: Ints) -> None:
        """Start from columns that fit together. A load in a gap is given a high price, which only slows the search."""
        view, (_, _, high, fixed, rate, _) = self._parts.view, self._parts.view.pieces
        loads, used = view.loads(flow), loaded(view.loads(flow))
        held, dear = view.pieces.holding(loads), tuning.PENALTY * np.abs(fixed + rate * high).max()
        costs = np.where(held < 0, dear, fixed[held] + rate[held] * loads[used])
        by_site = sums((view.source if self._parts.by_source else view.destination)[used], costs, self._sites)
        self._add_columns(np.arange(self._sites), np.append(loads, 0 * view.supply)[self._parts.lane], by_site)

    def _add_columns(self, sites: Ints, loads: Ints, costs: Floats) -> None:
        """One for each of these sites. The loads are those of all, in the fills' order."""
        lanes = loaded(loads)
        lanes = lanes[(self._fills.row[lanes] < self._rows) & np.isin(self._parts.site[lanes], sites)]
        column, row, count = np.searchsorted(sites, self._parts.site[lanes]), self._fills.row[lanes], len(sites)
        self._columns.append((self._column_count + column, lanes, loads[lanes]))
        self._column_count += count
        values = np.append(loads[lanes] / self._scale[row], np.ones(count))
        column, row = np.append(column, np.arange(count)), np.append(row, self._rows + sites)
        order = np.argsort(column, kind="stable")
        starts = np.searchsorted(column[order], np.arange(count))
        self._solver.addCols(
            count, costs, np.zeros(count), np.full(count, np.inf), len(row), starts, row[order], values[order]
        )
