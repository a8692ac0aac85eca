"""Write the model as an LP or MPS file for other solvers."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.milp.strong import strong_model
from sfctp_gui.solve.network.building import build_network
from sfctp_gui.solve.network.overrules import reduced_network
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
    model = strong_model(reduced.network)
    seen: Counter[str] = Counter()
    names = []
    for lane, load, is_choice in zip(model.lane.tolist(), model.load.tolist(), model.integer.tolist(), strict=True):
        source, destination = divmod(lane, len(problem.ends))
        if not load:
            names.append(f"{'open' if is_choice else 'order'}_{source + 1}")
            continue
        stem = f"{'use' if is_choice else 'extra'}_{source + 1}_{destination + 1}"
        seen[stem] += 1
        names.append(f"{stem}_{seen[stem]}")
    in_pulp = to_pulp(model, names)
    if reduced.offset:
        in_pulp.objective += reduced.offset * in_pulp.add_variable("overruled_loads", 1, 1)
    try:
        with replacing(path) as draft:
            (in_pulp.writeLP if path.suffix.lower() == ".lp" else in_pulp.writeMPS)(str(draft))
    except OSError as error:
        raise PlannerError(why_not_saved(path, error)) from error
