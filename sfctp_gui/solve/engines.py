"""The engines by name. An engine is a function that improves a `Search` until it is over.

Engines import their libraries when they run, so a solve pays only for what it uses.
"""

import importlib
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from sfctp_gui.core.network import Ints
from sfctp_gui.core.problem import Problem
from sfctp_gui.core.result import SolveSettings
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.milp.reference import check_reference_can_express, reference_model
from sfctp_gui.solve.milp.strong import strong_model
from sfctp_gui.solve.search import Search
from sfctp_gui.system.child import Parent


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


def warm_up(engine: str) -> None:
    """Load what the engine will need, while there is nothing else to do."""
    importlib.import_module("sfctp_gui.solve.milp." + ("highs" if engine == "highs" else "cbc"))


def run_highs(search: Search) -> None:
    from sfctp_gui.solve.milp import highs, proof

    proof.solve_exactly(search, strong_model(search.network), highs.run)


def _highs(search: Search, _: Context) -> None:
    search.engine = "highs"
    run_highs(search)


def _on_cbc(search: Search, context: Context, model: LinearModel) -> None:
    from sfctp_gui.solve.milp import cbc, highs, proof

    try:
        proof.solve_exactly(search, model, partial(cbc.run, context.settings.cbc_path, context.parent))
    except cbc.CbcError as error:
        search.warnings.append(f"{error} HiGHS took over.")
        search.engine = "highs" if search.engine == "cbc" else search.engine
        proof.solve_exactly(search, model, highs.run)


def _cbc(search: Search, context: Context) -> None:
    search.engine = "cbc"
    _on_cbc(search, context, strong_model(search.network))


def _reference(search: Search, context: Context) -> None:
    _on_cbc(search, context, reference_model(context.problem, context.base, search.offset))


_ENGINES: dict[str, Callable[[Search, Context], None]] = {
    "auto": _cbc,
    "cbc": _cbc,
    "highs": _highs,
    "reference": _reference,
}
