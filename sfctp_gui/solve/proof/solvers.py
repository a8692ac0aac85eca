"""The mixed-integer solvers. Each imports its library when it is first asked."""

from typing import NamedTuple

from sfctp_gui.solve.milp.model import LinearModel, Outcome
from sfctp_gui.solve.milp.opinion import Opinion
from sfctp_gui.solve.network.arrays import Floats
from sfctp_gui.solve.proof.asking import RunSolver
from sfctp_gui.system.child import Parent


class MilpSolver(NamedTuple):
    """The name of its engine, and how to run it on a model."""

    engine: str
    run: RunSolver


def solvers(first: str, cbc_path: str, parent: Parent, failed: set[str]) -> list[MilpSolver]:
    """CBC and HiGHS, this one first."""

    def on_cbc(opinion: Opinion, model: LinearModel, start: Floats | None) -> Outcome:
        from sfctp_gui.solve.engines.cbc import driver

        return driver.run(cbc_path, parent, opinion, model, start)

    def on_highs(opinion: Opinion, model: LinearModel, start: Floats | None) -> Outcome:
        from sfctp_gui.solve.engines.highs import driver

        return driver.run(opinion, model, start)

    both = [MilpSolver("cbc", on_cbc), MilpSolver("highs", on_highs)]
    return sorted((each for each in both if each.engine not in failed), key=lambda each: each.engine != first)
