"""A model as a PuLP problem, for CBC and for other solvers."""

import math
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
    starts, columns, values = (array.tolist() for array in model.constraints.compressed())
    limits = zip(pairwise(starts), model.constraints.lower.tolist(), model.constraints.upper.tolist(), strict=True)
    for index, ((first, end), lower, upper) in enumerate(limits):
        if first == end and lower <= 0 <= upper:
            continue
        terms = pulp.LpAffineExpression([(variables[columns[at]], values[at]) for at in range(first, end)])
        ends = [(pulp.LpConstraintGE, lower), (pulp.LpConstraintLE, upper)]
        ends = [(pulp.LpConstraintEQ, lower)] if lower == upper else [end for end in ends if math.isfinite(end[1])]
        # PuLP has no constraint with two ends.
        for (sense, limit), letter in zip(ends, "rs", strict=False):
            problem.addConstraint(
                pulp.LpConstraint(terms.copy() if ends[1:] else terms, sense, rhs=limit), f"{letter}{index:07}"
            )
    return problem
