"""Solve with CBC or HiGHS, and believe no more of the answer than its size allows.

Every caller of a mixed-integer solver comes through here. Where one solver's word is not enough, the exact search
works beside it; if that is too slow, the other solver is asked; and if the two cannot settle it, the exact search
has the rest of the time.
"""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from sfctp_gui.solve.engines.exact import branching as exact
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.milp.opinion import Opinion, SolverError
from sfctp_gui.solve.milp.strong import strong_model
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.proof.asking import ask
from sfctp_gui.solve.proof.solvers import MilpSolver
from sfctp_gui.solve.proof.trust import least_sure_saving, solvers_needed
from sfctp_gui.solve.search.driver import Search

# Beside a solver, the exact search looks at this many pieces in all, which takes about half a second.
# Where one solver's word would do, it gives way to the second solver five times as soon.
EXACT_EFFORT, MOST_PIECES_BESIDE = 150_000, 400
# How long a solver gets to agree, once the exact search has its proof.
SECONDS_TO_AGREE = 0.6
# Within this share of a proof, the warning below is given only if a solver has claimed one.
SMALL_GAP = 0.01
# Of these, a result names the one whose proof stood.
_INTERCHANGEABLE = ("cbc", "highs", "exact")
UNCONFIRMED = (
    "The solvers' own proofs cannot be relied on with quantities this fine or prices this far apart, so only a "
    "bound that could be confirmed is given. A larger quantity step, or closing prohibitive lanes, may give a proof."
)


def prove(
    search: Search[Any],
    solvers: Sequence[MilpSolver],
    *,
    network: Network | MixedNetwork | None = None,
    start: Ints | None = None,
    model_of: Callable[[Any], LinearModel] = strong_model,
    second_opinion: bool = False,
    may_gauge: bool = True,
) -> None:
    """The first of the `solvers` that works leads. `second_opinion` has it checked whatever the size.

    `network` may leave out pieces that no plan better than `start` uses. Both default to the search's own.
    If it `may_gauge`, a run that ignores small savings goes first where neither a solver nor the exact search would do.
    """
    start = search.incumbent if start is None else start
    network = (network or search.network).affordable(math.inf if start is None else search.network.cost(start))
    if not network.size:
        search.offer(network.supplied(network.no_flow()) if isinstance(network, Network) else network.no_flow())
        search.exhaust()
        return
    model, first_cost = model_of(network), search.cost
    if solvers_needed(model, search.grain) > 1 and isinstance(network, Network):
        from sfctp_gui.solve.linear.relaxation import offer_linear_plan

        offer_linear_plan(search, network)
    needed = solvers_needed(model, search.grain)
    has_rows = isinstance(network, MixedNetwork) or network.rows.size
    if may_gauge and needed == math.inf and has_rows and not search.is_within(SMALL_GAP):
        # Where prices share no unit, the grain is a share of the bound, and too fine to believe until there is one.
        slack = least_sure_saving(model)
        needed = solvers_needed(model, slack)
        _Verification(search, network, start, model, slack).carry_out(solvers, needed, needed)
        if not search.over:
            prove(search, solvers, network=network, model_of=model_of, second_opinion=second_opinion, may_gauge=False)
        return
    search.doubt = UNCONFIRMED if needed > 1 and not search.is_within(SMALL_GAP) else ""
    _Verification(search, network, start, model).carry_out(solvers, needed, max(needed, 2 * second_opinion))
    if search.over:
        return
    if needed == math.inf and search.cost < first_cost / 4:
        # The first plan used a prohibitive price, which can now be left out.
        prove(search, solvers, network=network, model_of=model_of, second_opinion=second_opinion)
    else:
        _search_exactly(search, network)


def _search_exactly(search: Search[Any], network: Network | MixedNetwork) -> None:
    """For the rest of the time, if the exact search can take the network."""
    if isinstance(network, Network) and exact.can_take(network):
        exact.run(search, network)
        search.engine = "exact" if search.proven and search.engine in _INTERCHANGEABLE else search.engine


class _Verification:
    """Asks the solvers, each from the same start, and gives the search what enough of them say, less the `slack`."""

    def __init__(
        self, search: Search, network: Any, start: Ints | None, model: LinearModel, slack: float = 0.0
    ) -> None:
        self._search, self._network, self._start, self._model, self._slack = search, network, start, model, slack
        self._opinions: dict[str, Opinion] = {}

    def carry_out(self, solvers: Sequence[MilpSolver], needed: float, wanted: float) -> None:
        """`wanted` solvers are asked if so many work, and nothing is believed on the word of fewer than `needed`."""
        if wanted == 1 or not solvers or self._network.size > MOST_PIECES_BESIDE or not exact.can_take(self._network):
            wanted = self._ask_in_turn(solvers, wanted)
        elif (check := self._ask_on_both_cores(solvers, needed)).proven:
            self._opinions["exact"] = check
            self._decide(check.bound, check)
            return
        self._opinions = {each.engine: self._opinions[each.engine] for each in solvers if each.engine in self._opinions}
        if needed > 1 and any(opinion.proven for opinion in self._opinions.values()):
            self._search.doubt = UNCONFIRMED
        sound = [opinion for opinion in self._opinions.values() if not opinion.is_refuted]
        if len(sound) >= needed:
            # The highest bound that enough of them reach.
            bound = sorted(opinion.bound for opinion in sound)[-int(min(wanted, len(sound)))]
            self._decide(bound, next((opinion for opinion in sound if opinion.proven), sound[0]))

    def _ask_in_turn(self, solvers: Sequence[MilpSolver], wanted: float) -> float:
        """Returns how many are wanted in the end: a solver that is shown wrong makes it two."""
        search, own_bound = self._search, self._search.bound
        last_resort = "exact" if exact.can_take(self._network) else ""
        for solver, substitute in zip(solvers, [*(each.engine for each in solvers[1:]), last_resort], strict=False):
            if search.over or (self._opinions and (wanted == math.inf or search.conclude())):
                break
            opinion = Opinion(search, self._start, believed=wanted == 1, slack=self._slack)
            self._ask(solver, opinion, substitute)
            if opinion.is_refuted:
                search.withdraw_bound(own_bound)
                wanted = max(wanted, 2)
            if len(self._opinions) >= wanted and (opinion.over or self._model.only_for_a_bound):
                break
        return wanted

    def _ask_on_both_cores(self, solvers: Sequence[MilpSolver], needed: float) -> Opinion:
        """The first solver has one core. The exact search has the other, and then the second solver.

        Returns the exact search's opinion. Its effort counts nodes, so it ends the same way every time.
        """
        first, second, check = (Opinion(self._search, self._start, believed=each) for each in (False, False, True))
        effort = EXACT_EFFORT // (5 if needed == 1 else 1)

        def work_beside() -> None:
            exact.run(check, self._network, effort // self._network.size)
            if check.proven:
                first.wanted_until = time.monotonic() + SECONDS_TO_AGREE
            elif solvers[1:] and needed < math.inf:
                self._ask(solvers[1], second, "exact")

        # Not the searches' other core, which the priced search keeps busy meanwhile.
        with ThreadPoolExecutor(1, "second opinion") as pool:
            beside = pool.submit(work_beside)
            self._ask(solvers[0], first, "exact")
            beside.result()
        return check

    def _ask(self, solver: MilpSolver, opinion: Opinion, substitute: str) -> None:
        try:
            ask(opinion, self._model, solver.run)
        except MemoryError:
            raise
        except Exception as error:
            self._search.note_failure(solver.engine, substitute, str(error) if isinstance(error, SolverError) else "")
        else:
            self._opinions[solver.engine] = opinion

    def _decide(self, bound: float, leader: Opinion) -> None:
        """Of equal plans the leader's is kept, which is the same every time."""
        search = self._search
        if leader.incumbent is not None:
            search.offer(leader.incumbent, win_ties=True)
        search.raise_bound(bound - self._slack)
        search.conclude()
        agreeing = [engine for engine, opinion in self._opinions.items() if opinion.proven and not opinion.is_refuted]
        if search.proven and agreeing:
            search.engine = agreeing[0] if search.engine in _INTERCHANGEABLE else search.engine
            search.confirmed_by = agreeing[1] if agreeing[1:] else ""
