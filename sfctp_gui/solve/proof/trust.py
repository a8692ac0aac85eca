"""How many solvers must agree before their bound, proof or "infeasible" is believed. docs/methods.md says why."""

import math

from sfctp_gui.plans.engine_names import MOST_STEPS_FOR_ONE_SOLVER
from sfctp_gui.solve.milp.model import LinearModel

MOST_GRAINS_FOR_ONE_SOLVER, MOST_GRAINS = 1e9, 1e11


def solvers_needed(model: LinearModel, grain: float) -> float:
    """Infinite where the two have been seen to err together."""
    if model.dearest > MOST_GRAINS * grain:
        return math.inf
    is_modest = model.most_steps <= MOST_STEPS_FOR_ONE_SOLVER and model.dearest <= MOST_GRAINS_FOR_ONE_SOLVER * grain
    return 1 if is_modest else 2


def least_sure_saving(model: LinearModel) -> float:
    """A grain at which the model's prices are well within what one solver is believed on."""
    return 2 * model.dearest / MOST_GRAINS_FOR_ONE_SOLVER
