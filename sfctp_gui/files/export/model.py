"""Write the model as an LP or MPS file for other solvers."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.mixed.units import is_mixed
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.building.overrules import reduced_network
from sfctp_gui.solve.building.timed.assembly import built_of
from sfctp_gui.solve.milp.mixed import MixedFormulation, exact_detail
from sfctp_gui.solve.milp.mixed_variables import Variables
from sfctp_gui.solve.milp.model import LinearModel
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
    if on_progress:
        on_progress("Building the model", 0)
    model, names, offset = (_mixed_model if is_mixed(problem) else _plain_model)(problem)
    in_pulp = to_pulp(model, names)
    if offset:
        in_pulp.objective += offset * in_pulp.add_variable("overruled_loads", 1, 1)
    try:
        with replacing(path) as draft:
            (in_pulp.writeLP if path.suffix.lower() == ".lp" else in_pulp.writeMPS)(str(draft))
    except OSError as error:
        raise PlannerError(why_not_saved(path, error)) from error


def _plain_model(problem: Problem) -> tuple[LinearModel, list[str], float]:
    """With its variables' names, and what every plan pays besides."""
    reduced = reduced_network(problem, build_network(problem))
    if reduced.blocked:
        raise InputError("The overrules leave no plan, so there is no model to export.")
    variables = Formulation(reduced.network)
    return variables.model(), _names(variables, Numbering(problem)), reduced.offset


def _mixed_model(problem: Problem) -> tuple[LinearModel, list[str], float]:
    built = built_of(problem)
    if not (detail := exact_detail(built.network)):
        raise InputError(
            "The split loads could go as too many shipments for one exact model. Export a smaller problem."
        )
    formulation = MixedFormulation(built.network, detail)
    model, names = formulation.model(), _mixed_names(formulation.variables, built.numbering)
    return model, names + [f"share_{at + 1}" for at in range(len(names), len(model.cost))], built.offset


def _mixed_names(variables: Variables, numbering: Numbering) -> list[str]:
    """Each has its kind, its lane or site, its product, and then its own number. All count from 1."""
    network, names = variables.network, np.empty(len(variables.upper), object)
    site, product, _ = network.nodes
    starts, ends = numbering.start_of(network.lanes.tail) + 1, numbering.end_of(network.lanes.head) + 1
    labels = [*map("{}_{}".format, starts, ends)]
    if network.timeline:
        own = zip(labels, network.is_stock, network.leaves + 1, strict=True)
        labels = [f"{'stock' if is_stock else label}_t{period}" for label, is_stock, period in own]
    lanes = np.array([*labels, "outside"])
    of_slots = np.append(lanes[network.lane_of[variables.piece]], "")
    of_arcs = np.array([*map("{}_p{}".format, lanes[network.arcs.lane], product[network.arcs.head] + 1), ""])
    is_load = variables.arc < 0
    for kind, places, texts in (
        ("use", variables.count, of_slots[:-1]),
        ("open", variables.opened, numbering.start_of(np.arange(len(variables.opened))) + 1),
        ("lane", variables.used, lanes[:-1]),
        ("taken", variables.taken, of_arcs[:-1]),
        ("order", variables.place, numbering.start_of(site) + 1),
        ("flow", variables.amount[~is_load], of_arcs[variables.arc[~is_load]]),
        ("load", variables.amount[is_load], of_slots[variables.slot[is_load]]),
    ):
        used = places >= 0
        names[places[used]] = [f"{kind}_{text}_{at + 1}" for text, at in zip(texts[used], places[used], strict=True)]
    return names.tolist()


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
