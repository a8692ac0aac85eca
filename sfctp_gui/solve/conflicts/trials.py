"""Ask HiGHS whether there is a plan under some of the rules, and how little they must be broken for one."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from sfctp_gui.solve.conflicts.rules import Rule
from sfctp_gui.solve.linear.simplex import Status, load
from sfctp_gui.solve.milp.mixed import MixedFormulation
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import MixedRows, Totals

SECONDS_A_TRIAL, MOST_REFINEMENTS = 3, 3


class Trials:
    """`network` has no prices but those that are asked about. Its rows `always` hold, whichever the rules."""

    def __init__(
        self, network: MixedNetwork, deadline: float, is_stopped: Callable[[], bool], always: range = range(0)
    ) -> None:
        self._network, self._deadline, self._is_stopped, self._always = network, deadline, is_stopped, always

    def _seconds(self) -> float:
        return 0 if self._is_stopped() else min(SECONDS_A_TRIAL, self._deadline - time.monotonic())

    def _rows_of(self, rules: Sequence[Rule]) -> Flags:
        is_in = np.zeros(self._network.rows.size, bool)
        for rule in rules:
            is_in[rule.rows] = True
        return is_in

    def _keeping(self, is_kept: Flags) -> MixedNetwork:
        rows = self._network.rows
        ends = np.where(is_kept, rows.lower, -np.inf), np.where(is_kept, rows.upper, np.inf)
        return replace(self._network, rows=MixedRows(*ends, *rows.terms))

    def conflict(self, rules: Sequence[Rule]) -> bool:
        """Whether these leave no plan. If that cannot be told in time, they are taken to leave one."""
        return self.has_no_plan(self.under(rules))

    def under(self, rules: Sequence[Rule]) -> MixedNetwork:
        """The network with only these rules, beside those that always hold."""
        is_kept = self._rows_of(rules)
        is_kept[self._always] = True
        return self._keeping(is_kept)

    def cheapest_flows(self) -> Floats | None:
        """By arc, if they are found in time."""
        formulation = MixedFormulation(self._network)
        values, is_least = self._solved(formulation, np.zeros(0, np.int64), np.zeros(0))
        return (
            np.asarray(formulation.variables.totals(values).flows, float) if values is not None and is_least else None
        )

    def has_no_plan(self, network: MixedNetwork | None = None) -> bool:
        """Whether HiGHS shows that in the time left."""
        if self._seconds() <= 0:
            return False
        model = MixedFormulation((network or self._network).without_prices()).model(most_shares=0)
        if not len(model.cost):
            return bool(len(model.constraints.lower))
        for integer in (None, model.integer):
            solver = load(model.cost, model.upper, model.constraints, integer)
            solver.setOptionValue("time_limit", max(self._seconds(), 0.01))
            solver.run()
            if solver.getModelStatus() == Status.kInfeasible:
                return True
        return False

    def least_breaking(self, eased: Sequence[Rule]) -> tuple[Totals, bool] | None:
        """Those of a plan that breaks only these rules, and whether none breaks them by less."""
        is_eased, rows = self._rows_of(eased), self._network.rows
        formulation, kept = MixedFormulation(self._network), self._keeping(~is_eased)
        for _ in range(MOST_REFINEMENTS):
            if self._seconds() <= 0:
                return None
            values, is_least = self._solved(
                formulation, np.flatnonzero(is_eased), _weights(rows, is_eased, len(eased) > 1)
            )
            if values is None:
                return None
            if kept.cost(flow := formulation.variables.flow_of(values)) < np.inf:
                return kept.totals(flow), is_least
            if not (detail := formulation.finer_detail(values)):
                return None
            formulation = MixedFormulation(self._network, detail)
        return None

    def _solved(self, formulation: MixedFormulation, rows: Ints, weights: Floats) -> tuple[Floats | None, bool]:
        cost, stated = formulation.stated()
        model = (
            formulation.model(most_shares=0)
            ._replace(constraints=stated)
            .elastic(len(self._network.nodes.demand) + rows, weights)
        )
        solver = load(model.cost, model.upper, model.constraints, model.integer)
        solver.setOptionValue("time_limit", max(self._seconds(), 0.01))
        solver.run()
        has_plan = solver.getInfo().primal_solution_status == 2
        values = np.array(solver.getSolution().col_value[: len(cost)]) if has_plan else None
        return values, solver.getModelStatus() == Status.kOptimal


def _weights(rows: MixedRows, is_eased: Flags, are_unlike: bool) -> Floats:
    """Rules of different kinds are compared by the share of their figure by which they are broken."""
    sizes = np.abs(np.where(np.isfinite(rows.upper), rows.upper, np.nan_to_num(rows.lower, neginf=0)))[is_eased].clip(1)
    return (sizes.max(initial=1) / sizes).clip(None, 1e6) if are_unlike else np.ones(len(sizes))
