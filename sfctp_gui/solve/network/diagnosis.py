"""Say, in the planner's terms, why there is no plan."""

from collections.abc import Callable, Iterable

import numpy as np

from sfctp_gui.inputs.tables import DESTINATIONS
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.network.arrays import Ints, Network
from sfctp_gui.solve.network.flow import max_flow
from sfctp_gui.solve.network.overrules import apply_overrules

MAX_NAMES = 12


def enough_can_flow(network: Network) -> bool:
    """Needed for a plan, and enough for one unless lanes have gaps or minimum loads."""
    return bool(max_flow(network).flow.sum() == network.demand.sum())


def explain_no_plan(problem: Problem, network: Network, has_plan: Callable[[Network], bool]) -> str:
    """`network` is the problem without its overrules. `has_plan` may say yes when it cannot tell."""
    if not enough_can_flow(network):
        return _explain_shortfall(problem, network)
    if problem.overrules and has_plan(network):
        return _explain_overrules(problem, network, has_plan)
    lanes = network.lane_of_piece()
    for index in np.flatnonzero(network.demand)[:2000]:
        alone = np.where(np.arange(len(network.demand)) == index, network.demand, 0)
        if not has_plan(network._replace(demand=alone).keeping(lanes % len(alone) == index)):
            return (
                f"No mix of allowed loads adds up to the {problem.amount(problem.demands[index])} that "
                f"{problem.destinations[index]} needs. Check the minimum loads and gaps between slabs on its lanes."
            )
    return "There is enough supply, but minimum loads and gaps between slabs leave no way to share it out exactly."


def _listed(names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - MAX_NAMES:,} more" if len(names) > MAX_NAMES else ""
    return ", ".join(names[:MAX_NAMES]) + more


def _explain_shortfall(problem: Problem, network: Network) -> str:
    def amount(steps: Ints | np.integer) -> str:
        return problem.amount(int(np.sum(steps)) * problem.step)

    causes = []
    flow, starved = max_flow(network)
    lacking = network.demand.sum() - network.supply.sum()
    if lacking > 0:
        causes.append(
            f"Demand is {amount(network.demand)} but supply is {amount(network.supply)}: short by {amount(lacking)}."
        )
    if network.demand.sum() - flow.sum() == lacking:
        return causes[0]
    caps = network.caps()[: len(problem.sources)]
    cut_off = starved[caps[:, starved].sum(0) == 0]
    if len(cut_off):
        names = _listed(problem.destinations[index] for index in cut_off)
        causes.append(
            f"No open lane from a source with supply can serve {names}: short by {amount(network.demand[cut_off])}."
        )
        causes += problem.coverage.why_unreached(DESTINATIONS, cut_off[:3].tolist())
    rest = np.setdiff1d(starved, cut_off)
    if len(rest):
        names = _listed(problem.destinations[index] for index in rest)
        sources = _listed(problem.sources[index] for index in np.flatnonzero(caps[:, rest].any(1)))
        needed, delivered = network.demand[rest].sum(), flow[:, rest].sum()
        causes.append(
            f"{names} can be reached only from {sources}, whose supplies and lane limits allow {amount(delivered)} "
            f"of the {amount(needed)} needed: short by {amount(needed - delivered)}."
        )
    return " ".join(causes)


def _explain_overrules(problem: Problem, network: Network, has_plan: Callable[[Network], bool]) -> str:
    """Drop each overrule that the conflict does not need; those left conflict with each other."""
    conflict = dict(problem.overrules)
    for lane in problem.overrules:
        others = {other: overrule for other, overrule in conflict.items() if other != lane}
        reduced = apply_overrules(network, others, problem.step)
        if reduced.blocked or not has_plan(reduced.network):
            conflict = others
    listed = "; ".join(f"{problem.lane_name(lane)} {overrule}" for lane, overrule in conflict.items())
    if len(conflict) == 1:
        return f"This overrule leaves no plan: {listed}. Change or remove it."
    return f"These overrules together leave no plan: {listed}. Change or remove one of them."
