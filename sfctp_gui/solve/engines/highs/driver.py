"""Run a model on HiGHS, in this process."""

import math
from typing import Any

import highspy
import numpy as np

from sfctp_gui.solve.linear.simplex import HEURISTICS, Status, load, new_solver, solve_linear
from sfctp_gui.solve.milp.model import LinearModel, Outcome
from sfctp_gui.solve.milp.opinion import Opinion, SolverError
from sfctp_gui.solve.milp.scaling import MOST_UNSCALED_STEPS, scaled
from sfctp_gui.solve.network.arrays import Floats

# What a scaled site's loads add up to. HiGHS errs far more often at 1.
SITE_SIZE = 2**16


def relaxation_bound(model: LinearModel) -> float:
    """The optimum of the model's linear relaxation, or infinity if none was found."""
    solver = load(model.cost, model.upper, model.constraints)
    return float(solver.getObjectiveValue()) if solve_linear(solver) else math.inf


def run(opinion: Opinion, model: LinearModel, start: Floats | None) -> Outcome:
    """Solve the model until the `opinion` is over, handing it each plan and bound as they come."""
    shown, column, money = scaled(model, opinion.grain, SITE_SIZE)
    solver = new_solver()
    if model.most_steps > MOST_UNSCALED_STEPS:
        solver.setOptionValue("small_matrix_value", 1e-12)
        solver.setOptionValue("mip_feasibility_tolerance", 1e-8)
    load(shown.cost, shown.upper, shown.constraints, shown.integer, solver)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_abs_gap", opinion.grain / 2 / money)
    solver.setOptionValue("time_limit", max(opinion.seconds_left, 0.01))
    if model.only_for_a_bound:
        solver.setOptionValue("mip_max_nodes", 1)
        for name in HEURISTICS:
            solver.setOptionValue(name, False)
    if start is not None:
        solver.setSolution(len(start), np.arange(len(start), dtype=np.int32), start / column)

    def lowered(bound: float) -> float:
        return (bound - 1e-7 * abs(bound)) * money - opinion.grain / 2 if math.isfinite(bound) else -math.inf

    def watch(event: Any) -> None:
        opinion.raise_bound(lowered(event.data_out.mip_dual_bound) - model.shift)
        if opinion.over:
            event.interrupt()

    solver.cbMipInterrupt += watch
    solver.cbMipImprovingSolution += lambda event: opinion.offer(model.flow_of(event.data_out.mip_solution * column))
    solver.run()
    status, info = solver.getModelStatus(), solver.getInfo()
    if status == Status.kInfeasible:
        return Outcome(None, math.inf, True)
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    values = solver.getSolution().col_value * column if found else None
    if status == Status.kOptimal:
        return Outcome(values, info.objective_function_value * money, True)
    if status not in (Status.kInterrupt, Status.kTimeLimit, Status.kSolutionLimit):
        raise SolverError(f"HiGHS ended without an answer ({solver.modelStatusToString(status)}).")
    return Outcome(values, lowered(info.mip_dual_bound) if info.mip_node_count > 0 else -math.inf, False)
