"""Solve for each value of one figure."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from sfctp_gui.analysis.study.curve import Point, Sweep
from sfctp_gui.analysis.study.figures import COUNT, Figure, figure_of
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.result import Result
from sfctp_gui.plans.variations import Amount
from sfctp_gui.solve.runner import keep_searching, solve_problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ONE, ZERO, is_number, quantity_text, to_text

MOST_POINTS = 100
# So often, each end of the range over which the sites stay the best is halved.
MOST_HALVINGS = 4


def sweep(
    result: Result,
    figure: str,
    values: Iterable[Amount] | None = None,
    *,
    of: str | Amount = "",
    earlier: Iterable[Sweep] = (),
    on_point: Callable[[Sweep], None] | None = None,
    stop: threading.Event | None = None,
    **settings: Any,
) -> Sweep:
    """Solve the result's problem again for each value of one figure, each from the nearest plan so far.

    `figure` is "depots", "demand", "prices", "fixed-cost", "limit", "service" or "co2-price", and `of` names its group
    of sites, card, site, limit or distance. `values` are by default some around the present one; those of demand,
    prices and all fixed costs are changes in percent. Of `earlier` sweeps of the same problem and figure, the proven
    points are kept, and the others searched on. `on_point` gets the sweep so far before each solve. Setting `stop` ends
    it with the points that it has. `settings` are those of `solve_problem`, for each point.

    Gives a `Sweep`. Raises InputError for an unknown `figure` or `of`, or for values that it cannot have.
    """
    of = of.strip() if isinstance(of, str) else to_text(of)
    varied, stop = figure_of(result, figure, of), stop or threading.Event()
    found = _resumed(Sweep(result, figure, of, tuple(checked_values(varied, values))), earlier)
    settled = {point.value for point in found.points if point.is_settled}

    def solved(value: Decimal) -> Point:
        if on_point:
            on_point(replace(found, solving=value))
        return Point(value, _solve_at(found, value, stop=stop, **settings))

    # Outwards from the plan, so that each has a neighbour to start from, and the first points matter most.
    for value in sorted(set(found.values) - settled, key=lambda value: (abs(value - (varied.now or 0)), value)):
        if stop.is_set():
            break
        if (point := solved(value)).result.status != "no_plan" or not stop.is_set():
            found = found.with_points([point])
    for side in (-1, 1) if figure != COUNT else ():
        for _ in range(MOST_HALVINGS):
            if stop.is_set() or (middle := _between(found, side)) is None:
                break
            found = replace(found, probes=(*found.probes, solved(middle)))
    return found


def _resumed(new: Sweep, earlier: Iterable[Sweep]) -> Sweep:
    """With the points that sweeps of the same problem and figure have at its values."""
    for each in earlier:
        if each.title == new.title and each.base.problem == new.base.problem:
            new = new.with_points([point for point in each.points if point.value in new.values])
    return new


def spaced_values(first: Decimal, last: Decimal, step: Decimal = ONE) -> list[Decimal]:
    """From `first` up to `last`, both included. Raises InputError if that gives none, or too many."""
    if not (step > 0 and 0 <= (last - first) / step < MOST_POINTS):
        raise InputError(f"The values must rise, in steps of more than 0, and be at most {MOST_POINTS}.")
    return [first + step * count for count in range(int((last - first) / step) + 1)]


def checked_values(figure: Figure, values: Iterable[Amount] | None) -> list[Decimal]:
    """Sorted and each once; the usual ones for None. Raises InputError for any that the figure cannot have."""
    texts = list(map(to_text, figure.usual if values is None else values))
    if not 0 < len(texts) <= MOST_POINTS or not all(map(is_number, texts)):
        raise InputError(f"A sweep takes from 1 to {MOST_POINTS} numbers.")
    for value in map(Decimal, texts):
        if not figure.ends[0] <= value <= figure.ends[1] or (figure.is_whole and value % 1):
            least, most = (end.is_finite() and quantity_text(end) for end in figure.ends)
            allowed = f"{'a whole number ' * figure.is_whole}from {least}{f' to {most}' if most else ' up'}"
            raise InputError(f"{figure.title} must be {allowed}, not {quantity_text(value)}.")
    return sorted(set(map(Decimal, texts)))


def _solve_at(so_far: Sweep, value: Decimal, **settings: Any) -> Result:
    base, figure = so_far.base, so_far.varied
    problem = figure.problem(base.problem, value)
    if base.status == "optimal" and base.plan and (figure.only_restricts or problem.tables == base.problem.tables):
        # The best plan of all is the best under a rule that it keeps.
        plan = price_plan(problem, base.plan.decisions)
        if not plan.breaches:
            return replace(base, problem=problem, plan=plan)
    if (before := dict(so_far.points).get(value)) and before.plan:
        return keep_searching(before, **{"on_progress": lambda _: None, **settings})
    earlier = [each for each in so_far.known if each.result.plan]
    nearest = min(earlier, key=lambda each: abs(each.value - value)).result if earlier else base
    found = solve_problem(problem, start=nearest.plan, **settings)
    # One more rule makes no plan cheaper, unless less is served.
    if (
        figure.only_restricts
        and base.lower_bound
        and found.status in ("feasible", "no_plan")
        and not problem.serves_most
    ):
        bound = max(found.lower_bound or ZERO, base.lower_bound)
        return replace(found, lower_bound=min(bound, found.total_cost or bound))
    return found


def _between(found: Sweep, side: int) -> Decimal | None:
    """A value between the last one that keeps the sites and the first that does not, if both are sure."""
    inside, outside = found.edge(side) or (None, None)
    if not (inside and outside and inside.is_settled and outside.is_settled):
        return None
    grain = found.varied.grain
    middle = Decimal(to_text(round((inside.value + outside.value) / 2 / grain) * grain))
    return middle if (middle - inside.value) * (outside.value - middle) > 0 else None
