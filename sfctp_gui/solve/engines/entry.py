"""The shape of an engine's entry.

An entry imports its libraries and kernels only when it is loaded or run, so a solve pays only for what it uses.
"""

from collections.abc import Callable
from typing import NamedTuple

from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.features import Feature
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.search.driver import Search


class Context(NamedTuple):
    """What an engine may need beside the search.

    `base` holds the loads that overrules ship beforehand. `first_flow` meets every demand, but may fall in gaps.
    `prove(search, ...)` puts the search to the mixed-integer solvers; its options are those of `verification.prove`.
    """

    problem: Problem
    base: Ints
    first_flow: Ints
    prove: Callable[..., None]


class Engine(NamedTuple):
    """What the worker needs to know of an engine, without importing its code."""

    name: str
    # Improves the search until it is over.
    run: Callable[[Search, Context], None]
    # It is never run on a network that has any other feature.
    supports: Feature
    # Imports what `run` needs and calls each kernel once, which loads it from the cache or else compiles it.
    load: Callable[[], None] = lambda: None
    has_kernels: bool = False
    # The solver that `Context.prove` asks first, if the engine calls that.
    solver: str = ""
    # Raises `InputError` for a problem that the engine cannot express.
    check: Callable[[Problem], None] = lambda _: None
    # Why another engine should take a network that this one supports, as the first half of a sentence.
    why_unfit: Callable[[Network], str] = lambda _: ""
