"""The engines by name. An engine is a function that improves a `Search` until it is over.

Engines import their libraries when they run, so a solve pays only for what it uses.
"""

import importlib
import threading
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from sfctp_gui.core.network import Ints
from sfctp_gui.core.problem import Problem
from sfctp_gui.core.result import SolveSettings
from sfctp_gui.solve.choice import MOST_PATTERN_WORK, choose_engine, pattern_work
from sfctp_gui.solve.kernels import store
from sfctp_gui.solve.messages import COMPILE
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.milp.reference import check_reference_can_express, reference_model
from sfctp_gui.solve.milp.strong import strong_model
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


def run(search: Search, context: Context) -> None:
    _ENGINES[context.settings.engine](search, context)


def check_can_express(engine: str, problem: Problem) -> None:
    if engine == "reference":
        check_reference_can_express(problem)


def warm_up(engine: str, is_idle: Callable[[], bool]) -> None:
    """Load what the engine will need, for as long as there is nothing else to do."""
    modules = ["milp.proof", "kernels.jit" if engine in COMPILED else "milp.highs" if engine == "highs" else "milp.cbc"]
    for module in modules:
        if is_idle():
            importlib.import_module(f"sfctp_gui.solve.{module}")
    if engine in COMPILED and is_idle() and store.is_ready():
        importlib.import_module("sfctp_gui.solve.kernels.loading").load_kernels()


def run_highs(search: Search) -> None:
    from sfctp_gui.solve.milp import highs, proof

    proof.solve_exactly(search, strong_model(search.network), highs.run, search.flow)


def _highs(search: Search, _: Context) -> None:
    search.engine = "highs"
    run_highs(search)


def _on_cbc(search: Search, context: Context, model: LinearModel) -> None:
    from sfctp_gui.solve.milp import cbc, highs, proof

    try:
        proof.solve_exactly(search, model, partial(cbc.run, context.settings.cbc_path, context.parent), search.flow)
    except cbc.CbcError as error:
        search.warnings.append(f"{error} HiGHS took over.")
        search.engine = "highs" if search.engine == "cbc" else search.engine
        proof.solve_exactly(search, model, highs.run, search.flow)


def _cbc(search: Search, context: Context) -> None:
    search.engine = "cbc"
    _on_cbc(search, context, strong_model(search.network))


def _reference(search: Search, context: Context) -> None:
    _on_cbc(search, context, reference_model(context.problem, context.base, search.offset))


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
    if pattern_work(search.network) > MOST_PATTERN_WORK:
        search.warnings.append("The quantities are too large for the pattern search, so the priced search was used.")
        _priced(search, context)
    elif _has_kernels(search, context):
        search.engine = "pattern"
        importlib.import_module("sfctp_gui.solve.pattern.engine").run(search, context.first_flow)


def _priced(search: Search, context: Context) -> None:
    if _has_kernels(search, context):
        search.engine = "priced"
        importlib.import_module("sfctp_gui.solve.priced.engine").run(search, context.first_flow)


def _auto(search: Search, context: Context) -> None:
    _ENGINES[choose_engine(search.network)](search, context)


_ENGINES: dict[str, Callable[[Search, Context], None]] = {
    "auto": _auto,
    "cbc": _cbc,
    "highs": _highs,
    "reference": _reference,
    "pattern": _pattern,
    "priced": _priced,
}
