"""Turn a solver's floating-point answer into a whole plan, and into a proof only if the two agree."""

import math
from collections.abc import Callable

import numpy as np

from sfctp_gui.core.network import Floats, Ints
from sfctp_gui.solve.milp.highs import settle
from sfctp_gui.solve.milp.model import LinearModel, Outcome, rows
from sfctp_gui.solve.search import Search

RunSolver = Callable[[Search, LinearModel, Floats | None], Outcome]


def solve_exactly(search: Search, model: LinearModel, run: RunSolver, flow: Ints | None) -> None:
    """Run the solver, from the plan `flow`, until its bound meets the true price of its plan.

    With large quantities a solver's tolerances can slip a few units through a piece that it has not paid
    for. Those choices are then priced exactly and ruled out, and the solver runs again on the rest.
    """
    if not len(model.cost):
        search.offer(np.zeros_like(model.base))
        search.exhaust()
    start = None if flow is None else model.values_of(flow)
    while not search.over:
        values, bound, complete = run(search, model, start)
        if values is not None and (settled := settle(model, values)) is not None:
            search.offer(model.flow_of(settled), win_ties=complete)
        if complete and values is None and start is not None:
            search.warnings.append("The solver's answer contradicted a checked plan, so it was not taken as a proof.")
            return
        if complete and math.isfinite(bound):
            # The solver may have passed over savings of half a grain, and its sums carry rounding error.
            agrees = search.cost <= bound - model.shift + max(search.grain / 4, 1e-15 * abs(bound))
            bound = math.inf if agrees else bound - search.grain / 2 - 1e-9 * abs(bound)
        search.raise_bound(bound - model.shift)
        if search.conclude() or not complete or values is None:
            return
        model, start = _without(model, values), None


def _without(model: LinearModel, values: Floats) -> LinearModel:
    chosen = values[model.choices] > 0.5
    term = (np.zeros(len(chosen), np.int64), model.choices, np.where(chosen, -1, 1))
    return model._replace(rows=model.rows.followed_by(rows(1, 1 - chosen.sum(), np.inf, term)))
