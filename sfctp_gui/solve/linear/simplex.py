"""HiGHS, set up the same way for every use."""

from typing import Any

import highspy

MOST_PIVOTS_A_LINE = 100
Status = highspy.HighsModelStatus


def new_solver() -> Any:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    # The first solve in a process fixes the thread count for all that follow.
    solver.setOptionValue("threads", 1)
    return solver


def solve_linear(solver: Any) -> bool:
    """Whether the optimum was found. The simplex method can cycle for ever on numbers that are far apart."""
    pivots = MOST_PIVOTS_A_LINE * (solver.getNumRow() + solver.getNumCol())
    solver.setOptionValue("simplex_iteration_limit", min(pivots, highspy.kHighsIInf))
    solver.run()
    return bool(solver.getModelStatus() == Status.kOptimal)
