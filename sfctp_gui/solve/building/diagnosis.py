"""Say, in the planner's terms, why there is no plan."""

from collections.abc import Callable

import numpy as np

from sfctp_gui.inputs.rows import CLOSED
from sfctp_gui.inputs.table_names import DESTINATIONS
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.building.overrules import apply_overrules
from sfctp_gui.solve.network.arrays import Ints, totals
from sfctp_gui.solve.network.first_plan import upstream_prices
from sfctp_gui.solve.network.max_flow import max_flow
from sfctp_gui.solve.network.model import TRANSPORT, Network
from sfctp_gui.solve.network.single_sourcing import may_go_short
from sfctp_gui.text.shortening import listed

MAX_NAMES = 12
MOST_TRIED_ALONE = 2000
CANNOT_PACK = (
    "There is enough supply, but the demands that are to come over one lane each cannot all be fitted into it. "
    "Set Single source to no for some of the largest, or raise a supply or capacity."
)
WHOLE = " A destination with past shipments gets all its demand over one lane, whatever its Single source says."


def enough_can_flow(network: Network) -> bool:
    """Needed for a plan, and enough for one unless there are gaps, minimum loads, single sourcing or rows."""
    return network.is_balanced(max_flow(network).flow)


def explain_no_plan(problem: Problem, network: Network, has_plan: Callable[[Network], bool]) -> str:
    """`network` is the problem without its overrules. `has_plan` may say yes when it cannot tell."""
    closed = [site.name for site in problem.sites if site.status == CLOSED and site.capacity]
    note = f" {listed(closed, MAX_NAMES)} {'are' if closed[1:] else 'is'} closed." if closed else ""
    return _Diagnosis(problem, network, has_plan).cause() + note + WHOLE * bool(problem.history and problem.sources[1:])


class _Diagnosis:
    def __init__(self, problem: Problem, network: Network, has_plan: Callable[[Network], bool]) -> None:
        self._problem, self._network, self._has_plan = problem, network, has_plan
        self._numbering, self._demand = Numbering(problem), network.nodes.demand
        real = np.flatnonzero(network.arcs.kind == TRANSPORT)
        self._tail, self._head, self._caps = (each[real] for each in (*network.arcs[:2], network.pieces.caps()))

    def cause(self) -> str:
        network, single = self._network, self._network.nodes.single
        if not enough_can_flow(network):
            return self._shortfall()
        if self._problem.overrules and self._has_plan(network):
            return self._overrules()
        if single.any() and (cause := self._too_big_for_one_lane()):
            return cause
        if single.any() and self._has_plan(network.with_nodes(single=np.zeros_like(single))):
            return CANNOT_PACK
        return self._loads()

    def _names(self, nodes: Ints) -> str:
        return listed([self._numbering.names[node] for node in nodes], MAX_NAMES)

    def _amount(self, steps: Ints | np.integer) -> str:
        return self._problem.amount(int(np.sum(steps)) * self._problem.step)

    def _too_big_for_one_lane(self) -> str:
        network, tail, head, count = self._network, self._tail, self._head, len(self._demand)
        fed = np.where(network.is_transit, totals(head, self._caps, count), network.nodes.capacity)
        caps, most = np.minimum(self._caps, fed[tail]), np.zeros(count, np.int64)
        np.maximum.at(most, head, caps)
        too_big = np.flatnonzero(network.nodes.single & ~may_go_short(network) & (most < self._demand))
        if not len(too_big):
            return ""
        node, others = too_big[0], self._names(too_big[1:])
        return (
            f"{self._names(too_big[:1])} is to get all its {self._amount(self._demand[node])} over one lane, but the "
            f"most that one can bring is {self._amount(most[node])}, from "
            f"{self._names(tail[(head == node) & (caps == most[node])][:1])}. "
            "Set its Single source to no, or raise that limit." + (f" The same goes for {others}." if others else "")
        )

    def _loads(self) -> str:
        for node in np.flatnonzero(self._demand)[:MOST_TRIED_ALONE]:
            alone = np.where(np.arange(len(self._demand)) == node, self._demand, 0)
            if not self._has_plan(self._network.with_nodes(demand=alone).fitted()):
                return (
                    f"No mix of allowed loads adds up to the {self._amount(alone)} that "
                    f"{self._numbering.names[node]} needs. Check the minimum loads and gaps between slabs on its lanes."
                )
        return "There is enough supply, but minimum loads and gaps between slabs leave no way to share it out exactly."

    def _shortfall(self) -> str:
        network, demand, amount, coverage = self._network, self._demand, self._amount, self._problem.coverage
        causes = [coverage.missing_distances] if coverage.missing_distances else []
        (flow, starved, short), supply = max_flow(network), network.supply_caps.sum()
        if (lacking := demand.sum() - supply) > 0:
            causes.append(f"Demand is {amount(demand)} but supply is {amount(supply)}: short by {amount(lacking)}.")
        if short == lacking or coverage.missing_distances:
            return " ".join(causes)
        is_live = (self._caps > 0) & np.isfinite(upstream_prices(network))[self._tail]
        needy, is_reached = starved & (demand > 0), np.isin(np.arange(len(demand)), self._head[is_live])
        if len(cut_off := np.flatnonzero(needy & ~is_reached)):
            names = self._names(cut_off)
            causes.append(
                f"No open lane from a source with supply can serve {names}: short by {amount(demand[cut_off])}."
            )
            causes += coverage.why_unreached(DESTINATIONS, self._numbering.end_of(cut_off[:3]).tolist())
        if len(rest := np.flatnonzero(needy & is_reached)):
            # A transit node that is starved has room, so what limits it lies further up.
            feeding = np.unique(self._tail[is_live & starved[self._head]])
            way, limits = self._ways_in(feeding[~(starved & network.is_transit)[feeding]])
            needed, delivered = demand[rest].sum(), network.received(flow)[rest].sum()
            causes.append(
                f"{self._names(rest)} can be reached only {way}, whose {limits} and lane limits allow "
                f"{amount(delivered)} of the {amount(needed)} needed: short by {amount(needed - delivered)}."
            )
        return " ".join(causes)

    def _ways_in(self, nodes: Ints) -> tuple[str, str]:
        sources, depots = (self._names(nodes[self._network.is_transit[nodes] == kind]) for kind in (False, True))
        ways = [(f"from {sources}", "supplies")] * bool(sources) + [(f"through {depots}", "capacities")] * bool(depots)
        return " and ".join(way for way, _ in ways), ", ".join(limit for _, limit in ways)

    def _overrules(self) -> str:
        """A deletion filter (Chinneck and Dravnieks, 1991): drop each overrule that the conflict does not need."""
        problem, conflict = self._problem, dict(self._problem.overrules)
        for lane in problem.overrules:
            others = {other: overrule for other, overrule in conflict.items() if other != lane}
            reduced = apply_overrules(problem, self._network, others)
            if reduced.blocked or not self._has_plan(reduced.network):
                conflict = others
        named = "; ".join(f"{problem.lane_name(lane)} {overrule}" for lane, overrule in conflict.items())
        if len(conflict) == 1:
            return f"This overrule leaves no plan: {named}. Change or remove it."
        return f"These overrules together leave no plan: {named}. Change or remove one of them."
