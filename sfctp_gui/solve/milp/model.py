"""A mixed-integer model in arrays, so that one formulation serves PuLP and HiGHS alike."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.constraints import Constraints, constraints
from sfctp_gui.solve.network.pieces import Spans


class LinearModel(NamedTuple):
    """Minimise `cost` over variables from 0 to `upper`. The objective less `shift` is the network's cost.

    The `choices` are the binaries and counts. `spans_of` gives the loads that some values of them allow on each arc.
    `values_of` and `flow_of` turn a flow into the variables' values and back. `most_steps` is the largest load of any
    arc.

    A model that is a relaxation has `refined`, which gives a tighter one for values that are no plan, if it can.
    Unless it `takes_start`, a solver is not told of the plan in hand. If it is
    `only_for_a_bound`, a solver may stop once it has made its cuts.
    """

    cost: Floats
    upper: Floats
    integer: Flags
    constraints: Constraints
    choices: Ints
    values_of: Callable[[Ints], Floats | None]
    flow_of: Callable[[Floats], Ints]
    spans_of: Callable[[Flags], Spans] | None
    most_steps: int
    shift: float = 0.0
    refined: Callable[[Floats], "LinearModel | None"] = lambda _: None
    takes_start: bool = True
    only_for_a_bound: bool = False

    @property
    def dearest(self) -> float:
        """The most that any one variable can add to the cost, or take off it."""
        return float(np.abs(self.cost * self.upper).max())

    @property
    def has_counts(self) -> bool:
        """Whether some choice is no binary. `without` and `fixed_at` are then of no use."""
        return bool((self.upper[self.choices] > 1).any())

    def subject_to(self, more: Constraints) -> "LinearModel":
        """With these constraints too."""
        return self._replace(constraints=self.constraints.followed_by(more))

    def elastic(self, rows: Ints, penalties: Floats) -> "LinearModel":
        """These constraints may be broken at a price, through more variables that come after the model's own."""
        (row, column, value, lower, upper), first = self.constraints, len(self.cost)
        is_end = np.isfinite(np.append(lower[rows], upper[rows]))
        signs, count = np.repeat([1.0, -1.0], len(rows))[is_end], int(is_end.sum())
        entries = np.append(row, np.tile(rows, 2)[is_end]), np.append(column, first + np.arange(count))
        return self._replace(
            cost=np.append(self.cost, np.tile(penalties, 2)[is_end]),
            upper=np.append(self.upper, np.full(count, np.inf)),
            integer=np.append(self.integer, np.zeros(count, bool)),
            constraints=Constraints(*entries, np.append(value, signs), lower, upper),
            flow_of=lambda values: self.flow_of(values[:first]),
        )

    def without(self, chosen: Flags) -> "LinearModel":
        """With a no-good cut (Balas and Jeroslow, 1972): some choice must differ from these."""
        term = np.zeros(len(chosen), np.int64), self.choices, np.where(chosen, -1, 1)
        return self.subject_to(constraints(1, 1 - chosen.sum(), np.inf, term))

    def fixed_at(self, chosen: Flags) -> "LinearModel":
        """With just these binaries at 1."""
        upper, each = self.upper.copy(), np.arange(chosen.sum())
        upper[self.choices] = chosen
        return self._replace(upper=upper).subject_to(constraints(len(each), 1, 1, (each, self.choices[chosen], 1)))


class Outcome(NamedTuple):
    """How a solver's run ended. `complete`: it searched everything, so `bound` is its optimum or infinite."""

    values: Floats | None
    bound: float
    complete: bool
