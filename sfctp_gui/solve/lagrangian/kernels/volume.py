"""The volume algorithm (Barahona and Anbil, Mathematical Programming 87, 2000), for any Lagrangian relaxation.

It is a subgradient method that keeps a running average of the subproblems' solutions, the **primal estimate**. Each
step starts from the best multipliers so far, the **centre**, and follows what that estimate violates.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from sfctp_gui.solve.compiling.jit import helper

# The step factor grows after a better bound that the direction still points beyond (the paper's "green" iteration).
STEP_GROWTH = 1.1
LEAST_STEP, MOST_STEP = 1e-4, 2.0

Relaxed = TypeVar("Relaxed")


class Schedule(NamedTuple):
    """`step` is the first step factor. `shrink` multiplies it after `patience` iterations with no better bound.

    `weight` is at first the most that a new solution counts in the primal estimate. After `warm_up` iterations, and
    then every `period`, it is multiplied by `fading`, down to `least_weight`, unless the bound has gained the share
    `progress` meanwhile.
    """

    iterations: int
    step: float
    shrink: float
    patience: int
    weight: float
    warm_up: int
    period: int
    fading: float
    least_weight: float
    progress: float


def volume_algorithm(
    evaluate: Callable[[Relaxed], float],
    average: Callable[[Relaxed, float, int], tuple[bool, float]],
    recentre: Callable[[Relaxed], None],
    move: Callable[[Relaxed, float, float], bool],
) -> Callable[[Relaxed, Schedule, float], tuple[float, bool, int]]:
    """Make the ascent for one kind of relaxation, from its compiled helpers. Each is first given the relaxation.

    `evaluate` solves the subproblems at the trial multipliers, and returns the Lagrangian's value.
    `average`, given the weight and how many solutions there have been, blends the last into the primal estimate. It
    returns whether the subgradient is zero, and its product with the direction.
    `recentre` makes the trial multipliers the centre.
    `move`, given the step factor and the best value, sets new trial multipliers, or returns False to stop.
    """

    def ascend(relaxed: Relaxed, schedule: Schedule, cutoff: float) -> tuple[float, bool, int]:
        """Stops above the cutoff. Returns the centre's value, whether its subgradient is zero, and the iterations."""
        best, earlier, step, weight, stalled = -np.inf, -np.inf, schedule.step, schedule.weight, 0
        for count in range(1, schedule.iterations + 1):
            value = evaluate(relaxed)
            if value == np.inf:
                recentre(relaxed)
                return value, False, count
            is_solved, alignment = average(relaxed, weight, count)
            if value > best or is_solved:
                best, stalled = value, 0
                step = min(step * STEP_GROWTH, MOST_STEP) if alignment >= 0 else step
                recentre(relaxed)
            else:
                stalled += 1
                if stalled == schedule.patience:
                    step, stalled = max(step * schedule.shrink, LEAST_STEP), 0
            if count >= schedule.warm_up and (count - schedule.warm_up) % schedule.period == 0:
                is_gaining = best - earlier >= schedule.progress * abs(best) and schedule.progress < np.inf
                weight, earlier = weight if is_gaining else max(weight * schedule.fading, schedule.least_weight), best
            if is_solved or best > cutoff or not move(relaxed, step, best):
                return best, is_solved, count
        return best, False, schedule.iterations

    return helper(ascend)
