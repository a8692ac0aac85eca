"""A linear program that grows by rows and columns, and whose rows may be broken at a price."""

import numpy as np

from sfctp_gui.solve.engines.mixed.sparse import Sparse
from sfctp_gui.solve.linear.simplex import new_solver, solve_linear
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints

BROKEN = 1e-7
# The solver's tolerances are absolute, so it sees no sum, variable or cost that is much larger than this.
USUAL_SIZE = 2.0**17
CHOOSE_THE_METHOD = 0


def _units(sizes: Floats) -> Floats:
    """Powers of two, which round nothing."""
    return np.exp2(np.ceil(np.log2(np.maximum(sizes / USUAL_SIZE, 1))))


class Program:
    """`lower` and `upper` are by row. `solve` sets `values`, `duals`, the `objective` and the `penalty` in that."""

    def __init__(self, usual_cost: float, has_long_columns: bool) -> None:
        self._solver, self._money = new_solver(), float(_units(np.array(usual_cost)))
        if has_long_columns:
            # New columns leave the last basis feasible, and the primal method then goes on from there.
            self._solver.setOptionValue("simplex_strategy", CHOOSE_THE_METHOD)
        # By row: the solver's number for it, or -1.
        self._shown = np.zeros(0, np.int64)
        self.lower, self.upper, self._row_units, self._column_units = np.zeros((4, 0))
        self._artificials, self._breaking = np.zeros((2, 0), np.int64)
        # An artificial variable costs its penalty above its `_centre`.
        self._signs, self._penalties, self._centre = np.zeros((3, 0))
        self.values, self.duals, self.objective, self.penalty = np.zeros(0), np.zeros(0), 0.0, 0.0
        self.pivots = 0

    def add_rows(self, lower: Floats, upper: Floats, entries: Sparse, sizes: Floats, is_idle: Flags) -> Ints:
        """Returns their numbers; those of the entries begin at 0. `sizes` are about the most that a term comes to.

        An idle row will never have an entry. The solver is spared those, as each pivot's time goes with its rows.
        """
        rows, units, live = np.arange(len(lower)), _units(sizes), np.flatnonzero(~is_idle)
        self._shown = np.append(self._shown, np.where(is_idle, -1, self._solver.getNumRow() + (~is_idle).cumsum() - 1))
        row, column, value = entries.where(np.argsort(entries.row, kind="stable"))
        shown = value * self._column_units[column] / units[row]
        self._solver.addRows(
            len(live), (lower / units)[live], (upper / units)[live], len(row), np.searchsorted(row, live), column, shown
        )
        self.lower, self.upper = np.append(self.lower, lower), np.append(self.upper, upper)
        self._row_units = np.append(self._row_units, units)
        return len(self.lower) - len(rows) + rows

    def add_columns(self, costs: Floats, lower: Floats, upper: Floats, entries: Sparse, sizes: Floats) -> Ints:
        """Returns their numbers; those of the entries begin at 0. `sizes` are about the most that each comes to."""
        columns, units = np.arange(len(costs)), _units(sizes)
        row, column, value = entries.where(np.argsort(entries.column, kind="stable"))
        shown, starts = value * units[column] / self._row_units[row], np.searchsorted(column, columns)
        self._solver.addCols(
            len(costs),
            costs * units / self._money,
            lower / units,
            upper / units,
            len(row),
            starts,
            self._shown[row],
            shown,
        )
        self._column_units = np.append(self._column_units, units)
        return len(self._column_units) - len(columns) + columns

    def let_break(self, rows: Ints, sign: float, penalties: Floats) -> None:
        """An artificial variable makes up each row's lower end if `sign` is 1, or its upper end if -1."""
        count = len(rows)
        entries = Sparse(rows, np.arange(count), np.full(count, sign))
        columns = self.add_columns(
            penalties, np.zeros(count), np.full(count, np.inf), entries, self._row_units[rows] * USUAL_SIZE
        )
        self._artificials, self._breaking = np.append(self._artificials, columns), np.append(self._breaking, rows)
        self._signs, self._centre = np.append(self._signs, entries.value), np.append(self._centre, np.zeros(count))
        self._penalties = np.append(self._penalties, penalties)

    def hold_duals_near(self, duals: Floats, rows: Ints, factor: float) -> None:
        """The penalties of these rows change by this factor, and are paid on top of these duals (du Merle, Villeneuve,
        Desrosiers and Hansen, 1999).
        """
        own = np.flatnonzero(np.isin(self._breaking, rows))
        self._centre[own] = self._signs[own] * duals[self._breaking[own]]
        self._scale_penalties(own, factor)

    def _broken(self) -> Ints:
        return np.flatnonzero(self.values[self._artificials] > BROKEN * self._column_units[self._artificials])

    def raise_penalties(self, factor: float) -> None:
        """Of the rows that are broken."""
        self._scale_penalties(self._broken(), factor)

    def _scale_penalties(self, own: Ints, factor: float) -> None:
        self._penalties[own] *= factor
        shown = (self._centre + self._penalties)[own] * self._column_units[self._artificials[own]] / self._money
        self._solver.changeColsCost(len(own), self._artificials[own], shown.clip(None, 1e15))

    def bound_columns(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        units = self._column_units[columns]
        self._solver.changeColsBounds(len(columns), columns, lower / units, upper / units)

    def set_lower(self, rows: Ints, lower: Floats) -> None:
        """The lower ends of these rows."""
        changed = rows[lower != self.lower[rows]]
        self.lower[rows] = lower
        for row in changed.tolist():
            self._solver.changeRowBounds(
                self._shown[row], *(ends[row] / self._row_units[row] for ends in (self.lower, self.upper))
            )

    def solve(self, seconds: float) -> bool:
        """From the last basis. Returns whether the optimum was found in time."""
        solver = self._solver
        solver.setOptionValue("time_limit", solver.getRunTime() + seconds)
        if not solve_linear(solver):
            # An old basis can be nearly singular.
            solver.clearSolver()
            if not solve_linear(solver):
                return False
        solution, self.pivots = solver.getSolution(), self.pivots + solver.getInfo().simplex_iteration_count
        self.values = solution.col_value * self._column_units
        self.duals = np.append(solution.row_dual, 0)[self._shown] / self._row_units * self._money
        self.objective, broken = solver.getObjectiveValue() * self._money, self._broken()
        self.penalty = float(self._penalties[broken] @ self.values[self._artificials[broken]])
        return True
