"""Solve with CBC or HiGHS, and believe no more of the answer than its size allows.

Every caller of a mixed-integer solver comes through here. Where one solver's word is not enough, the exact search
works beside it; if that is too slow, the other solver is asked; and if the two cannot settle it, the exact search
has the rest of the time.
"""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from typing import NamedTuple

import numpy as np

from sfctp_gui.core.network import Ints, Network
from sfctp_gui.solve.exact import engine as exact
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.milp.opinion import Opinion, RunSolver, SolverError, ask
from sfctp_gui.solve.milp.strong import strong_model
from sfctp_gui.solve.milp.trust import solvers_needed
from sfctp_gui.solve.search import Search

# Beside a solver, the exact search looks at this many pieces in all, which takes about half a second.
EXACT_EFFORT, MOST_PIECES_BESIDE = 150_000, 400
# How long a solver gets to agree, once the exact search has its proof.
SECONDS_TO_AGREE = 0.6
UNCONFIRMED = (
    "The solvers' own proofs cannot be relied on with quantities this fine or prices this far apart, so only a "
    "bound that could be confirmed is given. A larger quantity step, or closing prohibitive lanes, may give a proof."
)


class Solver(NamedTuple):
    engine: str
    run: RunSolver


def prove(
    search: Search,
    solvers: Sequence[Solver],
    *,
    network: Network | None = None,
    start: Ints | None = None,
    model_of: Callable[[Network], LinearModel] = strong_model,
    second_opinion: bool = False,
) -> None:
    """The first of the `solvers` that works leads. `second_opinion` has it checked whatever the size.

    `network` may leave out pieces that no plan better than `start` uses. Both default to the search's own.
    """
    start = search.flow if start is None else start
    network = (network or search.network).affordable(math.inf if start is None else search.network.cost(start))
    if not len(network.low):
        search.offer(np.zeros(network.shape, np.int64))
        search.exhaust()
        return
    model, first_cost = model_of(network), search.cost
    if solvers_needed(model, search.grain) > 1:
        _bound_by_prices(search, network)
    needed = solvers_needed(model, search.grain)
    _Hearing(search, network, start, model).hold(solvers, needed, second_opinion)
    if search.over:
        return
    if needed == math.inf and search.cost < first_cost / 4:
        # The first plan used a prohibitive price, which can now be left out.
        prove(search, solvers, network=network, model_of=model_of)
    elif len(network.low) <= exact.MOST_PIECES:
        exact.run(search, network)
        search.engine = "exact" if search.proven and search.engine in ("cbc", "highs") else search.engine


def _bound_by_prices(search: Search, network: Network) -> None:
    from sfctp_gui.solve.relaxation import offer_linear_plan

    offer_linear_plan(search, network)


class _Hearing:
    def __init__(self, search: Search, network: Network, start: Ints | None, model: LinearModel) -> None:
        self._search, self._network, self._start, self._model = search, network, start, model
        self._own_bound = search.bound

    def hold(self, solvers: Sequence[Solver], needed: float, second_opinion: bool) -> None:
        search, wanted = self._search, max(needed, 2 * second_opinion)
        heard: list[tuple[str, Opinion]] = []
        if needed > 1:
            search.doubt = UNCONFIRMED
        last_resort = "exact" if len(self._network.low) <= exact.MOST_PIECES else ""
        for solver, substitute in zip(solvers, [*(each.engine for each in solvers[1:]), last_resort], strict=False):
            if search.over or (heard and (wanted == math.inf or search.conclude())):
                return
            opinion = Opinion(search, self._start, believed=wanted == 1)
            is_checked = wanted > 1 and not heard and len(self._network.low) <= MOST_PIECES_BESIDE
            with ThreadPoolExecutor(1, "exact search") if is_checked else nullcontext() as other_core:
                check = other_core and other_core.submit(self._search_exactly, opinion)
                has_worked = self._ask(solver, opinion, "exact" if check else substitute)
            if check and (checked := check.result()).proven:
                self._accept(checked)
                self._credit([(solver.engine, opinion)] * has_worked + [("exact", checked)])
                return
            if opinion.is_refuted:
                search.withdraw_bound(self._own_bound)
                wanted = max(wanted, 2)
            if has_worked:
                heard.append((solver.engine, opinion))
            if len(heard) >= wanted and (opinion.proven or opinion.over):
                break
        sound = [(engine, opinion) for engine, opinion in heard if not opinion.is_refuted]
        if len(sound) >= needed:
            search.raise_bound(sorted(opinion.bound for _, opinion in sound)[-int(min(wanted, len(sound)))])
            if leader := next((opinion for _, opinion in sound if opinion.proven), None):
                self._take_plan(leader)
            search.conclude()
            self._credit(sound)

    def _ask(self, solver: Solver, opinion: Opinion, substitute: str) -> bool:
        try:
            ask(opinion, self._model, solver.run)
        except MemoryError:
            raise
        except Exception as error:
            cause = str(error) if isinstance(error, SolverError) else ""
            self._search.note_failure(solver.engine, substitute, cause)
            return False
        return True

    def _search_exactly(self, beside: Opinion) -> Opinion:
        opinion = Opinion(self._search, self._start, believed=True)
        exact.run(opinion, self._network, EXACT_EFFORT // len(self._network.low))
        self._own_bound = max(self._own_bound, opinion.bound)
        if opinion.proven:
            beside.wanted_until = time.monotonic() + SECONDS_TO_AGREE
        return opinion

    def _accept(self, opinion: Opinion) -> None:
        self._take_plan(opinion)
        self._search.exhaust()

    def _take_plan(self, opinion: Opinion) -> None:
        """Of equal plans, keep the one that is the same every time."""
        if opinion.flow is not None:
            self._search.offer(opinion.flow, win_ties=True)

    def _credit(self, heard: list[tuple[str, Opinion]]) -> None:
        search = self._search
        agreeing = [engine for engine, opinion in heard if opinion.proven and not opinion.is_refuted]
        if search.proven and agreeing and search.engine in ("cbc", "highs"):
            search.engine = agreeing[0]
        if search.proven and len(agreeing) > 1:
            search.confirmed_by = agreeing[1]
