"""Get one solver's opinion, priced without its tolerances."""

import math
from collections.abc import Callable

from sfctp_gui.solve.engines.exact import transport
from sfctp_gui.solve.milp.model import LinearModel, Outcome
from sfctp_gui.solve.milp.opinion import Opinion
from sfctp_gui.solve.network.arrays import Flags, Floats
from sfctp_gui.solve.network.features import features_of

MOST_RUNS = 20
# With more chosen arcs than this, improving the loads of a run that was cut short would hold up Stop.
QUICK_ARCS_A_NODE = 2
RunSolver = Callable[[Opinion, LinearModel, Floats | None], Outcome]


def ask(opinion: Opinion, model: LinearModel, run: RunSolver) -> None:
    """Run the solver until its bound meets the true price of its plan.

    A solver's tolerances can slip a few steps through a piece that it has not paid for. The best plan with those
    choices is then sought by itself, they are cut off, and the solver runs again on the rest. A model that
    is a relaxation is first made tighter.
    """
    start = _start_of(opinion, model)
    for _ in range(MOST_RUNS):
        if opinion.over:
            return
        values, bound, complete = run(opinion, model, start if model.takes_start else None)
        if complete and values is None and start is not None:
            # It calls a checked plan infeasible.
            return
        floor = math.inf
        if values is not None:
            opinion.offer(model.flow_of(values), win_ties=complete)
            if not (complete and _agrees(opinion, bound - model.shift)):
                if complete and ((tighter := model.refined(values)) or model.has_counts):
                    opinion.raise_bound(_bound_of(opinion, model, bound, complete))
                    if not tighter or opinion.conclude():
                        return
                    model, start = tighter, _start_of(opinion, tighter)
                    continue
                floor = _settle(opinion, model, values[model.choices] > 0.5, run, complete)
        opinion.raise_bound(_bound_of(opinion, model, bound, complete))
        if opinion.conclude() or not complete or values is None:
            return
        opinion.cut_off_floor = min(opinion.cut_off_floor, floor)
        model, start = model.without(values[model.choices] > 0.5), None


def _start_of(opinion: Opinion, model: LinearModel) -> Floats | None:
    return None if opinion.incumbent is None else model.values_of(opinion.incumbent)


def _agrees(opinion: Opinion, optimum: float) -> bool:
    """The solver may have passed over savings of half a grain, and its sums carry rounding error."""
    return opinion.cost <= optimum + max(opinion.grain / 4, 1e-15 * abs(optimum))


def _bound_of(opinion: Opinion, model: LinearModel, bound: float, complete: bool) -> float:
    """By a run's word, no plan of its model that is better than the incumbent costs less."""
    if complete and math.isfinite(bound):
        bound = math.inf if _agrees(opinion, bound - model.shift) else bound - opinion.grain / 2 - 1e-9 * abs(bound)
    return bound - model.shift


def _settle(opinion: Opinion, model: LinearModel, chosen: Flags, run: RunSolver, complete: bool) -> float:
    """Offer the best plan that makes these choices. Returns the least that a better one could still cost.

    No other solver has a part in this: a slip here would cut off the best plan for both of them.
    """
    network = opinion.network
    if model.spans_of and features_of(network) in transport.SUPPORTS:
        # What is left is a minimum-cost flow, which needs no solver at all.
        spans = model.spans_of(chosen)
        is_quick = len(spans.arc) <= QUICK_ARCS_A_NODE * (network.nodes.size + network.is_transit.sum())
        if (complete or is_quick) and (flow := transport.cheapest_flow(network, spans)) is not None:
            opinion.offer(flow, win_ties=complete)
        return math.inf
    if not complete:
        return -math.inf
    # With the binaries fixed, nothing can slip through. Its bounds hold for these choices only.
    values, bound, complete = run(Opinion(opinion, None, believed=False), model.fixed_at(chosen), None)
    if values is not None:
        opinion.offer(model.flow_of(values), win_ties=complete)
    return _bound_of(opinion, model, bound, complete)
