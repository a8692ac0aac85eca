"""The restricted master: the core's linear relaxation, and a mixture of known plans for each block."""

import math
from collections.abc import Callable

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.blocks import Blocks
from sfctp_gui.solve.engines.mixed.program import Program
from sfctp_gui.solve.engines.mixed.restriction import WHOLE, Restriction
from sfctp_gui.solve.engines.mixed.sparse import Sparse
from sfctp_gui.solve.milp.mixed import MixedFormulation
from sfctp_gui.solve.milp.mixed_variables import Detail
from sfctp_gui.solve.network.arrays import Flags, Floats, Index, Ints, least, ranks_within, sums
from sfctp_gui.solve.network.constraints import ROUNDING, Constraints, constraints
from sfctp_gui.solve.network.mixed.rows import MixedRows, Totals


class Master:
    """Its rows are the core's constraints, the least shipments of the core's groups, one for each block, and cuts.

    `_core` has the coefficients of the core's variables. Most flows on its linear lanes are left out of the program
    until they would lower it. `_coupling` has those of the blocks' items, and `_plans` each plan's amount of each item.
    """

    def __init__(self, blocks: Blocks, rate: float) -> None:
        """`rate` is about what a unit of load costs."""
        self.blocks, self._rate, network = blocks, rate, blocks.network
        self.program = Program(rate * network.lanes.cap.max(), bool(network.timeline and blocks.size))
        self._item_sizes = np.concatenate([network.arcs.most, network.pieces.high, np.ones(network.pieces.size)])
        self._formulation = MixedFormulation(blocks.core, Detail.pooled(network), has_links=False)
        self.variables, (self._core_cost, stated) = self._formulation.variables, self._formulation.stated()
        self.restriction, self._core, self._coupling, self._plans = Restriction(network), Sparse(), Sparse(), Sparse()
        self._lower, self._upper = np.zeros(len(self._core_cost)), self.variables.upper.copy()
        self._core_columns = np.full(len(self._core_cost), -1)
        self._block, self._plan_columns, self._is_allowed = (
            np.zeros(0, np.int64),
            np.zeros(0, np.int64),
            np.zeros(0, bool),
        )
        carried = np.arange(network.carried)
        balances = Sparse(
            np.append(network.arcs.tail[carried], network.arcs.head[carried]),
            np.tile(carried, 2),
            np.repeat([-1.0, 1.0], len(carried)),
        )
        balances = balances.where(blocks.of_site[network.nodes.site[balances.row]] < 0)
        self._add_rows(stated, balances.followed_by(self._in_items(network.rows, len(network.nodes.demand))))
        self._add_own_rows()
        self._load(self._first_variables())

    def _add_own_rows(self) -> None:
        variables, blocks, layout = self.variables, self.blocks, self.blocks.layout
        counted = np.flatnonzero(variables.count >= 0)
        self._core_groups, row = np.unique(blocks.network.group_of[variables.piece[counted]], return_inverse=True)
        counts = constraints(len(self._core_groups), -np.inf, np.inf, (row, variables.count[counted], 1))
        self._least_rows = self._add_rows(counts, Sparse())
        self._convexity = self._add_rows(Constraints(*Sparse(), np.ones(blocks.size), np.ones(blocks.size)), Sparse())
        dear = tuning.FIRM_PENALTY * self._rate * blocks.network.lanes.cap.max()
        self.program.let_break(
            rows := np.append(self._least_rows, self._convexity),
            1,
            np.full(len(rows), dear + self._rate * layout.demand.sum()),
        )

    def _first_variables(self) -> Ints:
        """All but the dearer flows into each node, and out of each, on linear lanes."""
        variables, arcs = self.variables, self.blocks.network.arcs
        lazy = np.flatnonzero((variables.arc >= 0) & np.append(variables.is_linear, False)[arcs.lane[variables.arc]])
        self._lazy, self._lazy_ends = (
            variables.amount[lazy],
            (arcs.tail[variables.arc[lazy]], arcs.head[variables.arc[lazy]]),
        )
        ranks = np.minimum(*(ranks_within(end, self._core_cost[self._lazy]) for end in self._lazy_ends))
        return np.setdiff1d(np.arange(len(self._core_cost)), self._lazy[ranks >= tuning.FIRST_ARCS_A_NODE])

    def _load(self, variables: Ints) -> None:
        entries = self._core.where(np.isin(self._core.column, variables))
        entries = entries._replace(column=np.searchsorted(variables, entries.column))
        figures = self._core_cost[variables], self._lower[variables], self._upper[variables]
        self._core_columns[variables] = self.program.add_columns(*figures, entries, self.variables.upper[variables])

    def _in_items(self, rows: MixedRows, first: int) -> Sparse:
        arcs, pieces, _, _ = self.blocks.network.counts
        kinds = zip(rows.terms, (0, arcs, arcs + pieces), strict=False)
        entries = [(first + row, at + place, value) for (row, place, value), at in kinds]
        return Sparse(*map(np.concatenate, zip(*entries, strict=True)))

    def add_cuts(self, rows: MixedRows) -> None:
        """They may take in the core and the blocks alike."""
        self._add_rows(self._formulation.rows(rows), self._in_items(rows, 0), is_cut=True)

    def _add_rows(self, stated: Constraints, items: Sparse, is_cut: bool = False) -> Ints:
        """`items` has the coefficients of all items in those rows that may be broken."""
        network, core = self.blocks.network, Sparse(*stated[:3])
        coupling = items.where(self.blocks.owner[items.column] >= 0)
        of_plans = coupling.times(self._plans, Index.by(coupling.column, len(self.blocks.owner)))
        entries = core._replace(column=self._core_columns[core.column]).followed_by(
            of_plans._replace(column=self._plan_columns[of_plans.column])
        )
        terms = np.append(core.value * self.variables.upper[core.column], items.value * self._item_sizes[items.column])
        sizes = -least(np.append(core.row, items.row), -np.abs(terms), len(stated.lower), 0.0)
        is_idle = (stated.lower <= 0) & (stated.upper >= 0)
        is_idle[core.row] = is_idle[items.row] = False
        rows = self.program.add_rows(stated.lower, stated.upper, entries.where(entries.column >= 0), sizes, is_idle)
        self._core = self._core.followed_by(core._replace(row=rows[core.row]))
        self._coupling = self._coupling.followed_by(coupling._replace(row=rows[coupling.row]))
        self._by_item = Index.by(self._coupling.column, len(self.blocks.owner))
        # A low price for breaking a row keeps the first duals near their last. The core alone needs no such care.
        loads = np.concatenate([network.arcs.size, np.ones(network.pieces.size), network.pieces.high])
        own, row = np.unique(items.row, return_inverse=True)
        worth = self._rate * sums(row, loads[items.column], len(own)) / sums(row, np.abs(items.value), len(own))
        worth[is_cut | ~np.isin(own, coupling.row)] *= tuning.FIRM_PENALTY
        # So may those that doing nothing would break, or else the program could have no answer and prove nothing.
        unmet = np.setdiff1d(np.flatnonzero((stated.lower > 0) | (stated.upper < 0)), own) if len(items.row) else own
        own, worth = np.append(own, unmet), np.append(worth, np.full(len(unmet), self._rate * network.lanes.cap.max()))
        for ends, sign in ((stated.lower, 1), (stated.upper, -1)):
            is_end = np.isfinite(ends[own])
            self.program.let_break(rows[own[is_end]], sign, worth[is_end])
        return rows

    def add_plans(self, amounts: Floats) -> None:
        """One for each block that has any amounts."""
        items = np.flatnonzero(amounts != 0)
        blocks, plan = np.unique(self.blocks.owner[items], return_inverse=True)
        count, new = len(blocks), Sparse(items, plan, amounts[items])
        own_rows = Sparse(self._convexity[blocks], np.arange(count), np.ones(count))
        entries = self._coupling.times(new, self._by_item).followed_by(own_rows)
        columns = self.program.add_columns(
            new.weighted(self.blocks.item_cost, count), np.zeros(count), np.full(count, np.inf), entries, np.ones(count)
        )
        self._plans = self._plans.followed_by(new._replace(column=len(self._block) + plan))
        self._block, self._plan_columns = np.append(self._block, blocks), np.append(self._plan_columns, columns)
        self._is_allowed = np.append(self._is_allowed, np.ones(count, bool))

    def restrict(self, restriction: Restriction) -> None:
        """Bound the core's variables by it, and shut out the plans that break it."""
        self.restriction, allowed = restriction, restriction.allowed()
        self._restrict_plans(restriction, allowed)
        variables, (fewest, most, _, _), groups = self.variables, restriction.table.T, restriction.groups
        lower, upper = np.zeros(len(self._lower)), variables.upper.copy()
        counted, sites = np.flatnonzero(variables.count >= 0), variables.optional
        counts = most[self.blocks.network.group_of[variables.piece]] * allowed[variables.piece]
        upper[variables.count[counted]] = counts[counted]
        upper[variables.amount] *= np.append(counts > 0, True)[variables.slot]
        lower[variables.opened[sites]] = fewest[groups + sites]
        upper[variables.opened[sites]] *= most[groups + sites]
        changed = np.flatnonzero(((lower != self._lower) | (upper != self._upper)) & (self._core_columns >= 0))
        self._lower, self._upper = lower, upper
        self.program.bound_columns(self._core_columns[changed], lower[changed], upper[changed])
        self.program.set_lower(
            self._least_rows, np.where(fewest[self._core_groups] > 0, fewest[self._core_groups], -np.inf)
        )

    def _restrict_plans(self, restriction: Restriction, allowed: Flags) -> None:
        blocks, count, first = self.blocks, len(self._block), len(self.blocks.owner) - len(allowed)
        item, plan, amount = self._plans.where(self._plans.row >= first)
        fewest, most, _, _ = restriction.table[blocks.network.group_of[item - first]].T
        is_allowed = sums(plan, ~allowed[item - first] | (amount > most), count) == 0
        forced = sums(blocks.of_group[blocks.groups], restriction.table[blocks.groups, 0] > 0, blocks.size)
        is_allowed &= sums(plan, (fewest > 0) & (amount >= fewest), count) == forced[self._block]
        for held, (lowest, highest) in restriction.spans.items():
            _, plan, amount = self._plans.where(self._plans.row == held)
            amount = sums(plan, amount, count)
            is_allowed &= (self._block != blocks.owner[held]) | ((lowest <= amount) & (amount <= highest))
        changed, self._is_allowed = np.flatnonzero(is_allowed != self._is_allowed), is_allowed
        self.program.bound_columns(
            self._plan_columns[changed], np.zeros(len(changed)), np.where(is_allowed[changed], np.inf, 0)
        )

    def hold_duals_near(self, multipliers: Floats, factor: float) -> None:
        """Those of the rows that the blocks share. The `factor` changes the price of straying from them."""
        self.program.hold_duals_near(multipliers, np.unique(self._coupling.row), factor)

    def patterns(self) -> tuple[Ints, Ints, Floats]:
        """The mixture's plans, of which those with the same shipments are one: a plan, its block and their weight."""
        values, first = (
            self.program.values[self._plan_columns],
            len(self.blocks.owner) - self.blocks.network.pieces.size,
        )
        item, plan, amount = self._plans.where((self._plans.row >= first) & (values[self._plans.column] > 0))
        plans, keys = np.flatnonzero(values > 0), sums(plan, np.sin(item) * amount, len(values)).round(9)
        _, own, like = np.unique((keys + 1j * self._block)[plans], return_index=True, return_inverse=True)
        return plans[own], self._block[plans[own]], sums(like, values[plans], len(own))

    def spreads(self, totals: Totals) -> Floats:
        """By item: how far the plans of the mixture are from its `totals`, on average, above them."""
        weights = self.program.values[self._plan_columns]
        item, plan, amount = self._plans.where(weights[self._plans.column] > WHOLE)
        above = amount - np.floor(np.concatenate(totals[:3])[item] + WHOLE)
        return sums(item, weights[plan] * above.clip(0), len(self.blocks.owner))

    def uses_of(self, plan: int) -> Floats:
        """By piece."""
        item, _, amount = self._plans.where(self._plans.column == plan)
        return sums(item, amount, len(self.blocks.owner))[-self.blocks.network.pieces.size :]

    def unserved(self) -> Ints:
        """The blocks that have no plan left."""
        return np.flatnonzero(np.bincount(self._block[self._is_allowed], minlength=self.blocks.size) == 0)

    def solve(self, seconds_left: Callable[[], float]) -> bool:
        """Whether there is a mixture."""
        while self.program.solve(seconds_left()):
            is_out = (self._core_columns[self._lazy] < 0) & (self._upper[self._lazy] > 0)
            if not is_out.any():
                return True
            reduced = self.reduced_costs(self.signed(self.program.duals))[self._lazy]
            wanted = np.flatnonzero(is_out & (reduced < -1e-7 * self._rate))
            if not len(wanted):
                return True
            self._load(
                self._lazy[wanted[ranks_within(self._lazy_ends[1][wanted], reduced[wanted]) < tuning.MORE_ARCS_A_NODE]]
            )
        return False

    def signed(self, duals: Floats) -> Floats:
        """As multipliers: one for each row, of a sign that it allows, and 0 for the blocks' own rows."""
        program = self.program
        duals = np.append(duals, np.zeros(len(program.lower) - len(duals)))
        duals[np.where(duals > 0, program.lower == -np.inf, program.upper == np.inf)] = duals[self._convexity] = 0
        return duals

    def prices(self, multipliers: Floats, has_costs: bool = True) -> Floats:
        """By item."""
        return has_costs * self.blocks.item_cost - self._coupling.weighted(multipliers, len(self.blocks.item_cost))

    def best_known(self, prices: Floats) -> Floats:
        """By block: what its cheapest plan costs at these prices."""
        costs = self._plans.weighted(prices, len(self._block))
        return least(self._block[self._is_allowed], costs[self._is_allowed], self.blocks.size)

    def reduced_costs(self, multipliers: Floats, has_costs: bool = True) -> Floats:
        """Of the core's variables."""
        return has_costs * self._core_cost - self._core.weighted(multipliers, len(self._core_cost))

    def bound(self, multipliers: Floats, of_blocks: Floats, has_costs: bool = True) -> float:
        """The Lagrangian bound, given one for each block at the multipliers' prices. Nothing rests on the solver."""
        if np.isinf(of_blocks).any():
            return math.inf if (of_blocks == np.inf).any() else -math.inf
        (row, column, value), reduced = self._core, self.reduced_costs(multipliers, has_costs)
        ends = np.where(multipliers > 0, self.program.lower, np.where(multipliers < 0, self.program.upper, 0))
        terms = np.concatenate(
            [multipliers * ends, reduced * np.where(reduced < 0, self._upper, self._lower), of_blocks]
        )
        size = np.abs(value * multipliers[row]) @ self._upper[column] + np.abs(terms).sum()
        return math.fsum(terms[terms != 0]) - ROUNDING * size

    def totals(self) -> Totals:
        """Of the mixture."""
        (item, plan, amount), values = self._plans, np.append(self.program.values, 0)
        core, (arcs, pieces, _, _) = self.variables.totals(values[self._core_columns]), self.blocks.network.counts
        mixed = sums(item, amount * values[self._plan_columns][plan], arcs + 2 * pieces)
        flows, loads, uses = np.split(mixed, [arcs, arcs + pieces])
        return Totals(core.flows + flows, core.loads + loads, core.uses + uses, core.sites)
