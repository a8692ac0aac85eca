"""A model as a PuLP problem, for CBC and for other solvers."""

from itertools import pairwise
from typing import Any

import pulp

from sfctp_gui.solve.milp.model import LinearModel


def to_pulp(model: LinearModel, names: list[str] | None = None) -> Any:
    """Variables are named by index unless told otherwise: PuLP cleans names until two sites' can collide."""
    problem = pulp.LpProblem("sfctp", pulp.LpMinimize)
    names = names or [f"x{index:07}" for index in range(len(model.cost))]
    variables = [
        problem.add_variable(name, 0, upper, pulp.LpInteger if integer else pulp.LpContinuous)
        for name, upper, integer in zip(names, model.upper.tolist(), model.integer.tolist(), strict=True)
    ]
    problem.setObjective(pulp.LpAffineExpression(list(zip(variables, model.cost.tolist(), strict=True))))
    starts, columns, values = (array.tolist() for array in model.rows.compressed())
    limits = zip(pairwise(starts), model.rows.lower.tolist(), model.rows.upper.tolist(), strict=True)
    for index, ((first, end), lower, upper) in enumerate(limits):
        if first == end and lower <= 0 <= upper:
            continue
        terms = pulp.LpAffineExpression([(variables[columns[at]], values[at]) for at in range(first, end)])
        if lower == upper:
            sense, limit = pulp.LpConstraintEQ, lower
        else:
            sense, limit = (pulp.LpConstraintGE, lower) if upper == float("inf") else (pulp.LpConstraintLE, upper)
        problem.addConstraint(pulp.LpConstraint(terms, sense, rhs=limit), f"r{index:07}")
    return problem
