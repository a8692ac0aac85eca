"""Run a model on HiGHS, in this process."""

import math
from typing import Any

import highspy
import numpy as np

from sfctp_gui.core.network import Floats
from sfctp_gui.solve.milp.model import LinearModel, Outcome
from sfctp_gui.solve.search import Search

Status = highspy.HighsModelStatus


def new_solver() -> Any:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    # The first solve in a process fixes the thread count for all that follow.
    solver.setOptionValue("threads", 1)
    return solver


def load(model: LinearModel, *, integer: bool, lower: Floats | None = None) -> Any:
    solver = new_solver()
    starts, columns, values = model.rows.compressed()
    count = len(model.cost)
    solver.addCols(count, model.cost, np.zeros(count) if lower is None else lower, model.upper, 0, [], [], [])
    solver.addRows(len(starts) - 1, model.rows.lower, model.rows.upper, len(columns), starts[:-1], columns, values)
    if integer:
        solver.changeColsIntegrality(count, np.arange(count), model.integer.astype(np.uint8))
    return solver


def relaxation_bound(model: LinearModel) -> float:
    solver = load(model, integer=False)
    solver.run()
    return float(solver.getObjectiveValue()) if solver.getModelStatus() == Status.kOptimal else math.inf


def settle(model: LinearModel, values: Floats) -> Floats | None:
    """The cheapest whole loads for the choices in `values`, trusting none of its other numbers."""
    lower, upper = np.zeros(len(values)), model.upper.copy()
    lower[model.choices] = upper[model.choices] = np.rint(values[model.choices])
    solver = load(model._replace(upper=upper), integer=False, lower=lower)
    solver.setOptionValue("solver", "simplex")
    solver.run()
    return np.array(solver.getSolution().col_value) if solver.getModelStatus() == Status.kOptimal else None


def run(search: Search, model: LinearModel, start: Floats | None, node_limit: int | None = None) -> Outcome:
    solver = load(model, integer=True)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_abs_gap", search.grain / 2)
    solver.setOptionValue("time_limit", max(search.seconds_left, 0.01))
    if node_limit is not None:
        solver.setOptionValue("mip_max_nodes", node_limit)
    if start is not None:
        solver.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)

    def watch(event: Any) -> None:
        bound = event.data_out.mip_dual_bound
        if math.isfinite(bound):
            search.raise_bound(bound - model.shift - 1e-7 * abs(bound))
        if search.over:
            event.interrupt()

    solver.cbMipInterrupt += watch
    solver.cbMipImprovingSolution += lambda event: search.offer(model.flow_of(np.array(event.data_out.mip_solution)))
    solver.run()
    status, info = solver.getModelStatus(), solver.getInfo()
    if status == Status.kInfeasible:
        return Outcome(None, math.inf, True)
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    values = np.array(solver.getSolution().col_value) if found else None
    if status == Status.kOptimal:
        return Outcome(values, info.objective_function_value, True)
    cut_short = status in (Status.kInterrupt, Status.kTimeLimit, Status.kSolutionLimit)
    bound = info.mip_dual_bound if cut_short and info.mip_node_count > 0 else -math.inf
    return Outcome(values, bound - 1e-7 * abs(bound), False)
