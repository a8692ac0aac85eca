"""Check the reading of a Solver model against its own sheet. A failed check is a question."""

import math
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import chain

from sfctp_gui import solve_problem
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.model import Rule, SheetModel
from sfctp_gui.files.solver.linear import stored_value
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.rows import LeftOutRow
from sfctp_gui.inputs.table_names import SIDES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.problem import Problem

SECONDS = 10
_Values = dict[Place, float]


def check_model(draft: Draft, model: SheetModel) -> None:
    """Ask if the stored plan's cost, or a plan for what was read, does not agree with the sheet. This solves it."""
    problem = Problem(draft.tables)
    starts, ends = map(draft.tables.places, SIDES)
    lanes = {cell: (starts[name_key(start)], ends[name_key(end)]) for cell, (start, end) in model.lanes.items()}
    stored = {cell: stored_value(draft.book, cell) for cell in (*lanes, *model.switches)}
    stated = number_in(draft.book[model.objective.sheet].cell(*model.objective[1:]))
    failures = chain(_mispriced(problem, model, lanes, stored, stated), _broken(problem, model, lanes, stored))
    if failure := next(failures, None):
        place, cause = failure
        text = (
            f"{place}: {cause}, so the Solver model may have been misread. Recalculate and save the file, "
            "or plan it all the same?"
        )
        if draft.inquiry.ask("failed-check", text, Cells.at(place)):
            draft.put_values(left_out=(*draft.tables.left_out, LeftOutRow(f"{place}: {cause}.")))


def _cost(model: SheetModel, values: _Values) -> float:
    return model.constant + sum(factor * values.get(cell, 0) for cell, factor in model.costs.items())


def _mispriced(
    problem: Problem, model: SheetModel, lanes: dict[Place, Lane], stored: _Values, stated: float | None
) -> Iterator[tuple[Place, str]]:
    """The stored loads at the rates that were read. Charges go by the sheet's own yes-or-no cells."""
    cost, is_plain = _cost(model, stored), len(set(lanes.values())) == len(lanes)
    for cell, lane in lanes.items() if is_plain else ():
        if stored[cell] > 0 and (price := problem.tariff(lane).price(Decimal(str(stored[cell])))):
            cost += float(price.variable) - model.costs.get(cell, 0) * stored[cell]
    if stated is not None and not math.isclose(cost, stated, rel_tol=1e-6, abs_tol=0.01):
        yield model.objective, f"the sheet's own plan costs {stated:,.2f} here, but {cost:,.2f} as it was read"


def _broken(
    problem: Problem, model: SheetModel, lanes: dict[Place, Lane], stored: _Values
) -> Iterator[tuple[Place, str]]:
    if not model.rules:
        return
    loads, is_settled = _best_loads(problem.tables)
    is_possible = not any(_breaks(rule, stored) for rule in model.rules) and all(
        stored[cell] < 1e-6 or problem.tariff(lane).offers for cell, lane in lanes.items()
    )
    if loads is None:
        if is_settled and is_possible:
            yield model.objective, "the sheet holds a plan, but there is none as it was read"
        return
    cheapest = {lanes[cell]: cell for cell in sorted(lanes, key=lambda cell: -model.costs.get(cell, 0))}
    values = {cell: loads.get(lane, 0) for lane, cell in cheapest.items()}
    values |= {switch: float(any(map(values.get, cells))) for switch, cells in model.switches.items()}
    yield from (
        (rule.cell, "the plan would break the constraint on this cell") for rule in model.rules if _breaks(rule, values)
    )
    if (
        is_settled
        and is_possible
        and _cost(model, stored) < _cost(model, values) - 1e-4 * abs(_cost(model, values)) - 0.01
    ):
        yield model.objective, "the sheet holds a cheaper plan than the best as it was read"


@lru_cache(maxsize=2)
def _best_loads(tables: Tables) -> tuple[dict[Lane, float] | None, bool]:
    """Also whether it is proven that they are the best, or that there are none."""
    result = solve_problem(Problem(tables), engine="highs", time_limit=SECONDS)
    loads = result.plan and {lane: float(load) for lane, load in result.plan.loads.items()}
    return loads, result.status in ("optimal", "infeasible")


def _breaks(rule: Rule, values: _Values) -> bool:
    terms = [factor * values.get(cell, 0) for cell, factor in rule.factors.items()]
    # Amounts may have been rounded to the plan's step.
    slack = 1e-4 + 1e-6 * sum(map(abs, terms))
    return not rule.low - slack <= sum(terms) <= rule.high + slack
