"""One solver's answer, kept apart from the search until it is believed."""

import math
import time
from collections.abc import Callable

import numpy as np

from sfctp_gui.core.network import Floats, Ints
from sfctp_gui.solve.exact.transport import cheapest_flow
from sfctp_gui.solve.milp.model import LinearModel, Outcome, rows
from sfctp_gui.solve.search import Search

MOST_RUNS = 20
# With more chosen lanes than this, improving the loads of a run that was cut short would hold up Stop.
QUICK_LANES_A_SITE = 2


class Opinion(Search):
    """A search from the plan `start` that passes its plans on to `main`, and its bounds too if they are believed.

    It takes no plan from `main`, so where it ends does not hang on a race with whatever else works there.
    """

    def __init__(self, main: Search, start: Ints | None, *, believed: bool) -> None:
        super().__init__(main.network, main.seconds_left, 100 * main.gap, main.offset, main.stop)
        self.main, self._believed = main, believed
        self._grain = main.grain
        self.wanted_until = math.inf
        if start is not None:
            super().offer(start)

    @property
    def over(self) -> bool:
        return super().over or self.main.over or time.monotonic() > self.wanted_until

    @property
    def grain(self) -> float:
        return self._grain

    @property
    def is_awaited(self) -> bool:
        """Whether the solver holds a plan that is worth waiting for."""
        return self.main.is_owed_a_plan and self.wanted_until == math.inf

    @property
    def is_refuted(self) -> bool:
        """Whether a checked plan costs less than its bound allows."""
        return self.main.cost < self.bound - 0.99 * self.grain - 1e-14 * abs(self.main.cost)

    def offer(self, flow: Ints, *, win_ties: bool = False) -> bool:
        self.main.offer(flow)
        return super().offer(flow, win_ties=win_ties)

    def raise_bound(self, bound: float) -> None:
        super().raise_bound(bound)
        if self._believed:
            self.main.raise_bound(self.bound)

    def conclude(self) -> bool:
        """Whether costs are too large for a proof is for `main` to say."""
        self.proven = self.bound > self.ceiling or self.bound >= self.cost
        return self.over


RunSolver = Callable[[Opinion, LinearModel, Floats | None], Outcome]


class SolverError(Exception):
    """A solver could not start, or ended without an answer. The text is for the planner."""


def ask(opinion: Opinion, model: LinearModel, run: RunSolver) -> None:
    """Run the solver until its bound meets the true price of its plan.

    A solver's tolerances can slip a few steps through a piece that it has not paid for. Those choices are then
    priced exactly and ruled out, and the solver runs again on the rest.
    """
    start = None if opinion.flow is None else model.values_of(opinion.flow)
    for _ in range(MOST_RUNS):
        if opinion.over:
            return
        values, bound, complete = run(opinion, model, start)
        if complete and values is None and start is not None:
            # It calls a checked plan infeasible.
            return
        if values is not None:
            opinion.offer(model.flow_of(values), win_ties=complete)
            if not (complete and _agrees(opinion, bound - model.shift)):
                _offer_settled(opinion, model, values, complete)
        if complete and math.isfinite(bound):
            agrees = _agrees(opinion, bound - model.shift)
            bound = math.inf if agrees else bound - opinion.grain / 2 - 1e-9 * abs(bound)
        opinion.raise_bound(bound - model.shift)
        if opinion.conclude() or not complete or values is None:
            return
        model, start = _without(model, values), None


def _agrees(opinion: Opinion, optimum: float) -> bool:
    """The solver may have passed over savings of half a grain, and its sums carry rounding error."""
    return opinion.cost <= optimum + max(opinion.grain / 4, 1e-15 * abs(optimum))


def _offer_settled(opinion: Opinion, model: LinearModel, values: Floats, complete: bool) -> None:
    """No solver has a part in this: a slip here would rule out the best plan for both of them."""
    spans = model.spans_of(values[model.choices] > 0.5)
    is_quick = len(spans.lane) <= QUICK_LANES_A_SITE * sum(opinion.network.shape)
    if (complete or is_quick) and (flow := cheapest_flow(opinion.network, *spans)) is not None:
        opinion.offer(flow, win_ties=complete)


def _without(model: LinearModel, values: Floats) -> LinearModel:
    chosen = values[model.choices] > 0.5
    term = (np.zeros(len(chosen), np.int64), model.choices, np.where(chosen, -1, 1))
    return model._replace(rows=model.rows.followed_by(rows(1, 1 - chosen.sum(), np.inf, term)))
