"""A linear program that grows by rows and columns, and whose rows may be broken at a price."""

import numpy as np

from sfctp_gui.solve.engines.mixed.sparse import Sparse
from sfctp_gui.solve.linear.simplex import new_solver, solve_linear
from sfctp_gui.solve.network.arrays import Floats, Ints

BROKEN = 1e-7
# The solver's tolerances are absolute, so it sees no sum, variable or cost that is much larger than this.
USUAL_SIZE = 2.0**17


def _units(sizes: Floats) -> Floats:
    """Powers of two, which round nothing."""
    return np.exp2(np.ceil(np.log2(np.maximum(sizes / USUAL_SIZE, 1))))


class Program:
    """`lower` and `upper` are by row. `solve` sets `values`, `duals`, the `objective` and the `penalty` in that."""

    def __init__(self, usual_cost: float) -> None:
        self._solver, self._money = new_solver(), float(_units(np.array(usual_cost)))
        self.lower, self.upper, self._row_units, self._column_units = np.zeros((4, 0))
        self._artificials, self._penalties = np.zeros(0, np.int64), np.zeros(0)
        self.values, self.duals, self.objective, self.penalty = np.zeros(0), np.zeros(0), 0.0, 0.0
        self.pivots = 0

    def add_rows(self, lower: Floats, upper: Floats, entries: Sparse, sizes: Floats) -> Ints:
        """Returns their numbers; those of the entries begin at 0. `sizes` are about the most that a term comes to."""
        rows, units = np.arange(len(lower)), _units(sizes)
        row, column, value = entries.where(np.argsort(entries.row, kind="stable"))
        shown = value * self._column_units[column] / units[row]
        self._solver.addRows(
            len(rows), lower / units, upper / units, len(row), np.searchsorted(row, rows), column, shown
        )
        self.lower, self.upper = np.append(self.lower, lower), np.append(self.upper, upper)
        self._row_units = np.append(self._row_units, units)
        return len(self.lower) - len(rows) + rows

    def add_columns(self, costs: Floats, lower: Floats, upper: Floats, entries: Sparse, sizes: Floats) -> Ints:
        columns, units = np.arange(len(costs)), _units(sizes)
        row, column, value = entries.where(np.argsort(entries.column, kind="stable"))
        shown, starts = value * units[column] / self._row_units[row], np.searchsorted(column, columns)
        self._solver.addCols(
            len(costs), costs * units / self._money, lower / units, upper / units, len(row), starts, row, shown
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
        self._artificials, self._penalties = (
            np.append(self._artificials, columns),
            np.append(self._penalties, penalties),
        )

    def _broken(self) -> Ints:
        return np.flatnonzero(self.values[self._artificials] > BROKEN * self._column_units[self._artificials])

    def raise_penalties(self, factor: float) -> None:
        """Of the rows that are broken."""
        columns = self._artificials[broken := self._broken()]
        self._penalties[broken] *= factor
        shown = self._penalties[broken] * self._column_units[columns] / self._money
        self._solver.changeColsCost(len(broken), columns, shown.clip(None, 1e15))

    def bound_columns(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        units = self._column_units[columns]
        self._solver.changeColsBounds(len(columns), columns, lower / units, upper / units)

    def set_lower(self, rows: Ints, lower: Floats) -> None:
        changed = rows[lower != self.lower[rows]]
        self.lower[rows] = lower
        for row in changed.tolist():
            self._solver.changeRowBounds(row, *(ends[row] / self._row_units[row] for ends in (self.lower, self.upper)))

    def solve(self, seconds: float) -> bool:
        solver = self._solver
        solver.setOptionValue("time_limit", solver.getRunTime() + seconds)
        if not solve_linear(solver):
            # An old basis can be nearly singular.
            solver.clearSolver()
            if not solve_linear(solver):
                return False
        solution, self.pivots = solver.getSolution(), self.pivots + solver.getInfo().simplex_iteration_count
        self.values = solution.col_value * self._column_units
        self.duals = solution.row_dual / self._row_units * self._money
        self.objective, broken = solver.getObjectiveValue() * self._money, self._broken()
        self.penalty = float(self._penalties[broken] @ self.values[self._artificials[broken]])
        return True
