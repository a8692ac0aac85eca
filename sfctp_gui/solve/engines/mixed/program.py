"""A linear program that grows by rows and columns, and whose rows may be broken at a price."""

import numpy as np

from sfctp_gui.solve.engines.mixed.sparse import Sparse
from sfctp_gui.solve.linear.simplex import new_solver, solve_linear
from sfctp_gui.solve.network.arrays import Floats, Ints

BROKEN = 1e-7


class Program:
    """`lower` and `upper` are by row. `solve` sets `values`, `duals`, the `objective` and the `penalty` in that."""

    def __init__(self) -> None:
        self._solver = new_solver()
        self.lower, self.upper = np.zeros(0), np.zeros(0)
        self._artificials, self._penalties = np.zeros(0, np.int64), np.zeros(0)
        self.values, self.duals, self.objective, self.penalty = np.zeros(0), np.zeros(0), 0.0, 0.0

    def add_rows(self, lower: Floats, upper: Floats, entries: Sparse) -> Ints:
        """Returns their numbers. Those of the entries begin at 0."""
        rows, order = np.arange(len(lower)), np.argsort(entries.row, kind="stable")
        starts = np.searchsorted(entries.row[order], rows)
        self._solver.addRows(len(rows), lower, upper, len(order), starts, entries.column[order], entries.value[order])
        self.lower, self.upper = np.append(self.lower, lower), np.append(self.upper, upper)
        return len(self.lower) - len(rows) + rows

    def add_columns(self, costs: Floats, lower: Floats, upper: Floats, entries: Sparse) -> Ints:
        columns, order = np.arange(len(costs)), np.argsort(entries.column, kind="stable")
        first, starts = self._solver.getNumCol(), np.searchsorted(entries.column[order], columns)
        self._solver.addCols(
            len(costs), costs, lower, upper, len(order), starts, entries.row[order], entries.value[order]
        )
        return first + columns

    def let_break(self, rows: Ints, sign: float, penalties: Floats) -> None:
        """An artificial variable makes up each row's lower end if `sign` is 1, or its upper end if -1."""
        count = len(rows)
        entries = Sparse(rows, np.arange(count), np.full(count, sign))
        columns = self.add_columns(penalties, np.zeros(count), np.full(count, np.inf), entries)
        self._artificials, self._penalties = (
            np.append(self._artificials, columns),
            np.append(self._penalties, penalties),
        )

    def raise_penalties(self, factor: float) -> None:
        """Of the rows that are broken."""
        broken = np.flatnonzero(self.values[self._artificials] > BROKEN)
        self._penalties[broken] *= factor
        self._solver.changeColsCost(len(broken), self._artificials[broken], self._penalties[broken])

    def bound_columns(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self._solver.changeColsBounds(len(columns), columns, lower, upper)

    def set_lower(self, rows: Ints, lower: Floats) -> None:
        for at in np.flatnonzero(lower != self.lower[rows]).tolist():
            self._solver.changeRowBounds(int(rows[at]), lower[at], self.upper[rows[at]])
        self.lower[rows] = lower

    def solve(self, seconds: float) -> bool:
        solver = self._solver
        solver.setOptionValue("time_limit", solver.getRunTime() + seconds)
        if not solve_linear(solver):
            # An old basis can be nearly singular.
            solver.clearSolver()
            if not solve_linear(solver):
                return False
        solution, artificials = solver.getSolution(), self._artificials
        self.values, self.duals = np.array(solution.col_value), np.array(solution.row_dual)
        self.objective = solver.getObjectiveValue()
        self.penalty = float(self._penalties @ (self.values[artificials] * (self.values[artificials] > BROKEN)))
        return True
