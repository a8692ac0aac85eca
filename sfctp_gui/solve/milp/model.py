"""A mixed-integer model in arrays, so that one formulation serves PuLP and HiGHS alike."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sfctp_gui.solve.network.arrays import Floats, Ints, Spans


class Rows(NamedTuple):
    """Constraints `lower <= sum(value * variable) <= upper`, one entry per coefficient."""

    row: Ints
    column: Ints
    value: Floats
    lower: Floats
    upper: Floats

    def followed_by(self, other: "Rows") -> "Rows":
        shifted = other._replace(row=other.row + len(self.lower))
        return Rows(*(np.concatenate(pair) for pair in zip(self, shifted, strict=True)))

    def compressed(self) -> tuple[Ints, Ints, Floats]:
        """Row starts, columns and values, row by row."""
        order = np.argsort(self.row, kind="stable")
        return np.searchsorted(self.row[order], np.arange(len(self.lower) + 1)), self.column[order], self.value[order]


def rows(count: int, lower: ArrayLike, upper: ArrayLike, *terms: tuple[Ints, Ints, ArrayLike]) -> Rows:
    """`count` constraints from terms of (row, column, coefficient)."""
    return Rows(
        np.concatenate([term[0] for term in terms]),
        np.concatenate([term[1] for term in terms]),
        np.concatenate([np.broadcast_to(np.asarray(term[2], float), len(term[0])) for term in terms]),
        np.broadcast_to(np.asarray(lower, float), count),
        np.broadcast_to(np.asarray(upper, float), count),
    )


class LinearModel(NamedTuple):
    """Minimise `cost` over variables from 0 to `upper`.

    Each unit of a variable puts `load` steps on `lane`. Fixing the `choices`, which are binary, leaves a
    transportation problem, which `spans_of` gives. The objective less `shift` is the network's cost, and the loads
    less `base` its flow. `most_steps` is the largest load that any lane may carry.
    """

    cost: Floats
    upper: Floats
    integer: NDArray[np.bool_]
    rows: Rows
    choices: Ints
    lane: Ints
    load: Floats
    values_of: Callable[[Ints], Floats | None]
    spans_of: Callable[[NDArray[np.bool_]], Spans]
    base: Ints
    most_steps: int
    shift: float = 0.0

    @property
    def dearest(self) -> float:
        """The most that any one variable can add to the cost, or take off it."""
        return float(np.abs(self.cost * self.upper).max())

    def flow_of(self, values: Floats) -> Ints:
        loads = np.bincount(self.lane, self.load * np.rint(values), self.base.size)
        return loads.astype(np.int64).reshape(self.base.shape) - self.base


class Outcome(NamedTuple):
    """How a solver's run ended. `complete`: it searched everything, so `bound` is its optimum or infinite."""

    values: Floats | None
    bound: float
    complete: bool
