"""HiGHS, set up the same way for every use."""

from typing import Any

import highspy
import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Floats
from sfctp_gui.solve.network.constraints import Constraints

MOST_PIVOTS_A_LINE = 100
Status = highspy.HighsModelStatus
# The options that turn on its dearer ways of finding plans.
HEURISTICS = [f"mip_heuristic_run_{name}" for name in ("feasibility_jump", "rens", "rins", "root_reduced_cost")]


def new_solver() -> Any:
    """A silent one, on one thread."""
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    # The first solve in a process fixes the thread count for all that follow.
    solver.setOptionValue("threads", 1)
    return solver


def load(
    cost: Floats, upper: Floats, constraints: Constraints, integer: Flags | None = None, solver: Any = None
) -> Any:
    """A solver with this model, whose variables are 0 or more."""
    solver, count = solver or new_solver(), len(cost)
    solver.addCols(count, cost, np.zeros(count), upper, 0, [], [], [])
    add_rows(solver, constraints)
    if integer is not None:
        solver.changeColsIntegrality(count, np.arange(count), integer.astype(np.uint8))
    return solver


def add_rows(solver: Any, constraints: Constraints) -> None:
    """After those that the solver has."""
    starts, columns, values = constraints.compressed()
    solver.addRows(len(starts) - 1, constraints.lower, constraints.upper, len(columns), starts[:-1], columns, values)


def solve_linear(solver: Any) -> bool:
    """Whether the optimum was found. The simplex method can cycle for ever on numbers that are far apart."""
    pivots = MOST_PIVOTS_A_LINE * (solver.getNumRow() + solver.getNumCol())
    solver.setOptionValue("simplex_iteration_limit", min(pivots, highspy.kHighsIInf))
    solver.run()
    return bool(solver.getModelStatus() == Status.kOptimal)
