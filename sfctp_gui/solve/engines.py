"""The engines by name. An engine is a function that improves a `Search` until it is over.

Engines import their libraries when they run, so a solve pays only for what it uses.
"""

import importlib
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from sfctp_gui.core.faults import InputError
from sfctp_gui.core.network import Floats, Ints
from sfctp_gui.core.problem import Problem
from sfctp_gui.core.result import SolveSettings
from sfctp_gui.solve.choice import MOST_PATTERN_WORK, choose_engine, pattern_work, substitute_for
from sfctp_gui.solve.exact import engine as exact
from sfctp_gui.solve.kernels import store
from sfctp_gui.solve.messages import COMPILE
from sfctp_gui.solve.milp.model import LinearModel, Outcome
from sfctp_gui.solve.milp.opinion import Opinion
from sfctp_gui.solve.milp.proof import Solver, prove
from sfctp_gui.solve.milp.reference import check_reference_can_express, reference_model
from sfctp_gui.solve.search import Search
from sfctp_gui.system.child import Parent

COMPILED = ("auto", "pattern", "priced")
# Building a larger model for CBC would outlast the compiler, and take gigabytes.
MOST_PIECES_FOR_CBC_MEANWHILE = 30_000


class Context(NamedTuple):
    """What an engine may need beside the search. `first_flow` meets every demand, but may fall in gaps."""

    settings: SolveSettings
    problem: Problem
    base: Ints
    parent: Parent
    first_flow: Ints
    announce: Callable[[], None]


def run(search: Search, context: Context) -> None:
    """Should the engine fail, the next takes over from its plan."""
    engine = context.settings.engine
    while engine and not search.over:
        try:
            _ENGINES[engine](search, context)
            return
        except (InputError, MemoryError):
            raise
        except Exception:
            search.handing_over = False
            engine = substitute_for(search.failed | {engine, search.engine})
            search.note_failure(search.engine, engine)


def solvers(first: str, cbc_path: str, parent: Parent, failed: set[str]) -> list[Solver]:
    """CBC and HiGHS, this one first."""

    def on_cbc(opinion: Opinion, model: LinearModel, start: Floats | None) -> Outcome:
        from sfctp_gui.solve.milp import cbc

        return cbc.run(cbc_path, parent, opinion, model, start)

    def on_highs(opinion: Opinion, model: LinearModel, start: Floats | None) -> Outcome:
        from sfctp_gui.solve.milp import highs

        return highs.run(opinion, model, start)

    both = [Solver("cbc", on_cbc), Solver("highs", on_highs)]
    return sorted((each for each in both if each.engine not in failed), key=lambda each: each.engine != first)


def check_can_express(engine: str, problem: Problem) -> None:
    if engine == "reference":
        check_reference_can_express(problem)


def warm_up(engine: str, is_idle: Callable[[], bool]) -> None:
    """Load what the engine will need, for as long as there is nothing else to do."""
    modules = ["milp.cbc"] * (engine in ("auto", "cbc", "reference")) + ["milp.highs"] * (
        engine in ("highs", *COMPILED)
    )
    # What fails here fails again when the engine runs, and is reported then.
    with suppress(Exception):
        for module in modules + ["kernels.jit"] * (engine in COMPILED):
            if is_idle():
                importlib.import_module(f"sfctp_gui.solve.{module}")
        if engine in COMPILED and is_idle() and store.is_ready():
            importlib.import_module("sfctp_gui.solve.kernels.loading").load_kernels()


def _begin(engine: str, search: Search, context: Context) -> None:
    """The parent is told at once, so that it knows whom to blame for a crash."""
    search.engine = engine
    context.announce()


def _solvers(first: str, search: Search, context: Context) -> list[Solver]:
    return solvers(first, context.settings.cbc_path, context.parent, search.failed)


def _highs(search: Search, context: Context) -> None:
    _begin("highs", search, context)
    prove(search, _solvers("highs", search, context))


def _cbc(search: Search, context: Context, second_opinion: bool = False) -> None:
    _begin("cbc", search, context)
    prove(search, _solvers("cbc", search, context), second_opinion=second_opinion)


def _reference(search: Search, context: Context) -> None:
    model = reference_model(context.problem, context.base, search.offset)
    prove(search, _solvers("cbc", search, context), model_of=lambda _: model)


def _exact(search: Search, context: Context) -> None:
    if len(search.network.low) > exact.MOST_PIECES:
        search.warnings.append("The problem is too large for the exact search, so the priced search was used.")
        _priced(search, context)
    else:
        _begin("exact", search, context)
        exact.run(search, search.network)


def _has_kernels(search: Search, context: Context) -> bool:
    """Until the kernels are compiled CBC works on the search, and may finish it."""
    if store.is_ready():
        return True
    if store.folder() is None:
        search.warnings.append("The fast engines need a cache folder that can be written to, so CBC was used.")
        _cbc(search, context)
        return False
    context.parent.send(COMPILE)
    note = "The fast engines are being prepared, which happens once. Until then, large problems solve more slowly."
    search.warnings.append(note)

    def hand_over_when_ready() -> None:
        while not (search.over or store.is_ready()):
            search.stop.wait(0.3)
        search.handing_over = True

    watcher = threading.Thread(target=hand_over_when_ready, daemon=True)
    watcher.start()
    if len(search.network.low) <= MOST_PIECES_FOR_CBC_MEANWHILE:
        _cbc(search, context)
    if not search.proven:
        watcher.join()
    search.handing_over = False
    if search.proven or not search.over:
        search.warnings.remove(note)
    return not search.over


def _pattern(search: Search, context: Context) -> None:
    _begin("pattern", search, context)
    if pattern_work(search.network) > MOST_PATTERN_WORK:
        search.warnings.append("The quantities are too large for the pattern search, so the priced search was used.")
        _priced(search, context)
    elif _has_kernels(search, context):
        _begin("pattern", search, context)
        importlib.import_module("sfctp_gui.solve.pattern.engine").run(search, context.first_flow)


def _priced(search: Search, context: Context) -> None:
    _begin("priced", search, context)
    if _has_kernels(search, context):
        _begin("priced", search, context)
        provers = _solvers("highs", search, context)
        importlib.import_module("sfctp_gui.solve.priced.engine").run(search, context.first_flow, provers)


def _auto(search: Search, context: Context) -> None:
    engine = choose_engine(search.network)
    if engine == "highs":
        _begin(engine, search, context)
        importlib.import_module("sfctp_gui.solve.relaxation").offer_linear_plan(search, search.network)
    if engine != "highs" or not search.conclude():
        (partial(_cbc, second_opinion=True) if engine == "cbc" else _ENGINES[engine])(search, context)


_ENGINES: dict[str, Callable[[Search, Context], None]] = {
    "auto": _auto,
    "cbc": _cbc,
    "highs": _highs,
    "reference": _reference,
    "pattern": _pattern,
    "priced": _priced,
    "exact": _exact,
}
