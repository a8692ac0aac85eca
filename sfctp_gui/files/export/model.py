"""Write the model as an LP or MPS file for other solvers."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.building.overrules import reduced_network
from sfctp_gui.solve.milp.strong import Formulation
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.system.saving import replacing, why_not_saved
from sfctp_gui.text.errors import InputError, PlannerError


def export_model(
    problem: Problem, path: str | Path, *, on_progress: Callable[[str, float], None] | None = None
) -> None:
    """Write the strong model, as LP or MPS by the file's extension. Its optimum is the plan's total cost."""
    from sfctp_gui.solve.milp.in_pulp import to_pulp

    path = Path(path)
    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"{path.name}: a model file's name must end in .lp or .mps.")
    if problem.serves_most:
        raise InputError("Serving as much as possible takes two models. Set a shortage cost to export one.")
    reduced = reduced_network(problem, build_network(problem))
    if reduced.blocked:
        raise InputError("The overrules leave no plan, so there is no model to export.")
    if on_progress:
        on_progress("Building the model", 0)
    variables = Formulation(reduced.network)
    in_pulp = to_pulp(variables.model(), _names(variables, Numbering(problem)))
    if reduced.offset:
        in_pulp.objective += reduced.offset * in_pulp.add_variable("overruled_loads", 1, 1)
    try:
        with replacing(path) as draft:
            (in_pulp.writeLP if path.suffix.lower() == ".lp" else in_pulp.writeMPS)(str(draft))
    except OSError as error:
        raise PlannerError(why_not_saved(path, error)) from error


def _names(variables: Formulation, numbering: Numbering) -> list[str]:
    """In the variables' order. Sites and pieces count from 1."""

    def of_pieces(kind: str, pieces: Ints) -> Iterator[str]:
        seen: Counter[Lane] = Counter()
        for lane in numbering.lanes_of(variables.network, variables.arc[pieces]):
            seen[lane] += 1
            yield f"{kind}_{lane[0] + 1}_{lane[1] + 1}_{seen[lane]}"

    def of_nodes(kind: str, nodes: Ints) -> Iterator[str]:
        return (f"{kind}_{start + 1}" for start in numbering.start_of(nodes).tolist())

    binaries = [*of_pieces("use", variables.picked), *of_nodes("open", variables.optional)]
    return [*binaries, *of_pieces("extra", variables.wide), *of_nodes("order", variables.ordered)]
