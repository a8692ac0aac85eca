"""Get one solver's opinion, priced without its tolerances."""

import math
from collections.abc import Callable

import numpy as np

from sfctp_gui.solve.engines.exact.transport import cheapest_flow
from sfctp_gui.solve.milp.model import LinearModel, Outcome, rows
from sfctp_gui.solve.milp.opinion import Opinion
from sfctp_gui.solve.network.arrays import Floats

MOST_RUNS = 20
# With more chosen lanes than this, improving the loads of a run that was cut short would hold up Stop.
QUICK_LANES_A_SITE = 2
RunSolver = Callable[[Opinion, LinearModel, Floats | None], Outcome]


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
