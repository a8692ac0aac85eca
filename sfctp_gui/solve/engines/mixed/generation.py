"""Column generation: solve the master, price the blocks at its duals, and add the plans that would lower it."""

import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.blocks import Blocks
from sfctp_gui.solve.engines.mixed.master import Master
from sfctp_gui.solve.engines.mixed.restriction import Restriction
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import Totals
from sfctp_gui.solve.search.driver import Search


class Relaxed(NamedTuple):
    """A `bound` on the plans of a restriction, and the mixture that was reached, with its `cost`.

    There are no `totals`, and the cost is infinite, if it could not be made to keep every row.
    """

    bound: float
    cost: float = math.inf
    totals: Totals | None = None


class Duals(NamedTuple):
    """Those that gave the best bound: the master's multipliers, and a bound for each block at them."""

    multipliers: Floats
    of_blocks: Floats


class Generator:
    """A master and its blocks. It keeps their plans and the best `duals` from one restriction to the next."""

    def __init__(self, search: Search[MixedNetwork], blocks: Blocks | None = None, *, is_linear: bool = False) -> None:
        """One that `is_linear` begins with mixtures for plans, and is only for efforts with no nodes."""
        self.search, self.blocks, network = search, blocks or Blocks(search.network), search.network
        self.every, self.root = np.arange(self.blocks.size), Restriction(network)
        first = self.blocks.price(
            self.blocks.item_cost, self.root, np.full(self.blocks.size, np.inf), self.every, int(not is_linear)
        )
        is_served, layout = np.isfinite(first.cost), self.blocks.layout
        load = layout.demand[np.repeat(is_served, np.diff(layout.node_start))].sum()
        self.master = Master(self.blocks, max(first.cost[is_served].sum() / max(load, 1), 0) or _usual_rate(network))
        self.master.add_plans(first.amounts)
        self.blocks.is_over = lambda: search.over
        self.duals = Duals(np.zeros(0), first.bound)

    def relax(
        self, restriction: Restriction, effort: tuning.Effort, blocks: Ints | None = None, known: float = -math.inf
    ) -> Relaxed:
        """With `blocks`, only those are priced unless a row is broken, and there may be no bound.

        If the present `duals` are `known` to give a bound, it strays from them no further than the cutoff needs.
        """
        master, search, program, bound, rises = self.master, self.search, self.master.program, known, 0
        master.restrict(restriction)
        if len(unserved := self._still_unserved(effort)):
            return Relaxed(math.inf if self._is_beyond_help(unserved, effort) else bound)
        for rounds in range(effort.rounds + tuning.MORE_ROUNDS_IF_BROKEN):
            if not self._solve():
                break
            relaxed = None if program.penalty else Relaxed(bound, program.objective, master.totals())
            if relaxed and rounds >= effort.rounds:
                return relaxed
            multipliers = master.signed(program.duals) if known == -math.inf else self._smoothed(bound)
            chosen = blocks if relaxed and blocks is not None else self.every
            own, saving, of_blocks = self._price(multipliers, chosen, effort)
            if own > bound:
                bound, self.duals = own, Duals(multipliers, of_blocks)
                search.raise_bound(bound if restriction is self.root else -math.inf)
            if bound > search.cutoff and effort.stops_at_cutoff:
                break
            if relaxed and saving <= effort.share * abs(relaxed.cost):
                return relaxed._replace(bound=bound)
            if not relaxed and saving <= program.penalty / 2:
                if rises and self._is_refuted_by(multipliers, effort):
                    return Relaxed(math.inf)
                if (rises := rises + 1) > effort.rises:
                    break
                program.raise_penalties(tuning.PENALTY_FACTOR)
        return Relaxed(bound)

    def settle(self, effort: tuning.Effort, restriction: Restriction | None = None) -> Totals | None:
        """The mixture, if there is one. Unlike `relax`, it spends no rounds on rows that it breaks a little."""
        master, search, program, bound = self.master, self.search, self.master.program, -math.inf
        master.restrict(restriction or self.root)
        for _ in range(effort.rounds):
            if not self._solve():
                break
            own, saving, of_blocks = self._price(multipliers := master.signed(program.duals), self.every, effort)
            if own > bound:
                bound, self.duals = own, Duals(multipliers, of_blocks)
            search.raise_bound(-math.inf if restriction else bound)
            if max(saving, program.penalty / 2) <= effort.share * abs(program.objective):
                break
            if saving <= program.penalty:
                program.raise_penalties(tuning.PENALTY_FACTOR)
        return master.totals() if self._solve() else None

    def step(self, restriction: Restriction, effort: tuning.Effort, blocks: Ints) -> float:
        """Price these blocks once. Returns the master's cost with its penalties, or infinity if time is up."""
        master = self.master
        if restriction is not master.restriction:
            master.restrict(restriction)
        is_solved = self._solve()
        if is_solved and len(blocks):
            self._price(master.signed(master.program.duals), blocks, effort)
            is_solved = self._solve()
        return master.program.objective if is_solved else math.inf

    def begin_at(self, multipliers: Floats, effort: tuning.Effort) -> None:
        """Those of another master with the same rows."""
        self.master.hold_duals_near(multipliers := self.master.signed(multipliers), tuning.PENALTY_NEAR_DUALS)
        self._price(multipliers, self.every, effort)

    def firm_up(self, factor: float) -> None:
        """Multiply the price of breaking a row, which is paid on top of the best duals."""
        self.master.hold_duals_near(self.master.signed(self.duals.multipliers), factor)

    def _smoothed(self, bound: float) -> Floats:
        """Part of the way from the best duals to the master's (Wentges, 1997). Wild ones are slow to price at."""
        master, program, best = self.master, self.master.program, self.master.signed(self.duals.multipliers)
        wanted, promised = tuning.OVERSHOOT * (self.search.cutoff - bound), program.objective - bound
        return best + (wanted / promised if 0 < wanted < promised else 1.0) * (master.signed(program.duals) - best)

    def _solve(self) -> bool:
        """Whether the master has a mixture, and the search is not over."""
        return not self.search.over and self.master.solve(lambda: self.search.seconds_left)

    def _still_unserved(self, effort: tuning.Effort) -> Ints:
        """The blocks that the restriction leaves no plan, even when they are priced again."""
        if len(unserved := self.master.unserved()):
            self._price(self.master.signed(self.duals.multipliers), unserved, effort)
            return self.master.unserved()
        return unserved

    def _price(self, multipliers: Floats, chosen: Ints, effort: tuning.Effort) -> tuple[float, float, Floats]:
        """The Lagrangian bound, what the new plans save at these prices, and each block's bound."""
        master, prices = self.master, self.master.prices(multipliers)
        known = master.best_known(prices)
        priced = self.blocks.price(prices, master.restriction, known, chosen, effort.nodes)
        master.add_plans(priced.amounts)
        is_new = priced.cost < known
        return master.bound(multipliers, priced.bound), float((known[is_new] - priced.cost[is_new]).sum()), priced.bound

    def _is_refuted_by(self, multipliers: Floats, effort: tuning.Effort) -> bool:
        """Without costs every plan would cost 0, so a bound above that shows that there is none (Farkas)."""
        master, prices = self.master, self.master.prices(multipliers, has_costs=False)
        priced = self.blocks.price(prices, master.restriction, master.best_known(prices), self.every, effort.nodes)
        return master.bound(multipliers, priced.bound, has_costs=False) > 1e-9

    def _is_beyond_help(self, unserved: Ints, effort: tuning.Effort) -> bool:
        """Whether one of these blocks is shown to have no plan, in the same way."""
        nothing, unknown = 0 * self.blocks.item_cost, np.full(self.blocks.size, np.inf)
        return bool(
            (self.blocks.price(nothing, self.master.restriction, unknown, unserved, effort.nodes).bound > 0).any()
        )


def _usual_rate(network: MixedNetwork) -> float:
    pieces, arcs = network.pieces, network.arcs
    rates = np.append(pieces.fixed / pieces.high + pieces.rate, arcs.rate / arcs.size)
    return float(np.median(rates[rates > 0])) if (rates > 0).any() else 1.0
