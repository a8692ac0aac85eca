"""Read the model that Excel's Solver keeps in a sheet's hidden names, as linear rules over its decision cells.

`solver_adj` holds the decision cells, `solver_opt` the objective and `solver_typ` its direction. Constraint N is
`solver_lhsN`, `solver_relN` and `solver_rhsN`; those beyond `solver_num` are leftovers.
"""

import math
from dataclasses import dataclass, field
from itertools import cycle

from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.mapping.cells import Book, Cells, Place
from sfctp_gui.files.mapping.model import Rule
from sfctp_gui.files.solver.linear import DoesNotFit, Evaluator, Linear, areas, total
from sfctp_gui.text.numbers import is_whole_number

_MINIMISE = "2"
_AT_MOST, _EQUAL, _AT_LEAST, _INTEGER, _BINARY = "12345"
MAX_DECISIONS = 20_000


class Abandoned(DoesNotFit):
    """The decision cells are gone, so the model says nothing of what is left on the sheet."""


@dataclass
class SolverModel:
    """`inputs` are the numbers in the objective. Its `cell` is a stand-in where the model names no total."""

    sheet: Sheet
    decisions: list[Place]
    objective: Linear
    cell: Place
    inputs: set[Place]
    unpriced: dict[Place, str]
    is_stand_in: bool
    rules: list[Rule] = field(default_factory=list)
    binaries: set[Place] = field(default_factory=set)


def has_model(sheet: Sheet) -> bool:
    """Whether Solver has saved decision cells and an objective on it."""
    return "solver_adj" in sheet.names and "solver_opt" in sheet.names


def read_model(book: Book, sheet: Sheet) -> SolverModel:
    """Raises `DoesNotFit` for a model that is not linear, or does not minimise."""
    if _setting(sheet, "typ") != _MINIMISE:
        raise DoesNotFit("it does not minimise a cost, but aims at a profit or a given value")
    decisions = list(dict.fromkeys(cell for area in _ranges(book, sheet, "adj") for cell in area.places()))
    if len(decisions) > MAX_DECISIONS:
        raise DoesNotFit(f"it has more than {MAX_DECISIONS:,} decision cells")
    # The total may have been moved or deleted after the model was saved.
    totals = [Place(sheet.name, *cell) for cell, text in sheet.formulas.items() if "SUMPRODUCT" in text.upper()]
    for at, cell in enumerate([_ranges(book, sheet, "opt")[0].place(0), *totals[: len(totals) == 1]]):
        evaluator = Evaluator(book, set(decisions))
        if (objective := evaluator.cell(cell)).factors:
            model = SolverModel(
                sheet, decisions, objective, cell, set(evaluator.inputs), dict(evaluator.unpriced), at > 0
            )
            count = _setting(sheet, "num")
            for number in range(1, int(count) + 1 if is_whole_number(count) else 0):
                _read_constraint(book, model, evaluator, number)
            return model
    raise DoesNotFit("its objective does not depend on its decision cells")


def _setting(sheet: Sheet, name: str) -> str:
    return sheet.names.get(f"solver_{name}", "").removeprefix("=").removesuffix(".0")


def _ranges(book: Book, sheet: Sheet, name: str) -> list[Cells]:
    if found := [area for area in areas(book, sheet.name, _setting(sheet, name)) if area.size]:
        return found
    cause = "it refers to cells that were deleted, or that are in another file"
    raise Abandoned(cause) if name == "adj" else DoesNotFit(cause)


def _read_constraint(book: Book, model: SolverModel, evaluator: Evaluator, number: int) -> None:
    sheet = model.sheet
    cells = [cell for area in _ranges(book, sheet, f"lhs{number}") for cell in area.places()]
    relation, right = _setting(sheet, f"rel{number}"), _setting(sheet, f"rhs{number}")
    if relation == _BINARY:
        model.binaries.update(cells)
        model.rules += [Rule(cell, cell, {cell: 1}, 0, 1) for cell in cells]
    if relation in (_INTEGER, _BINARY):
        return
    if relation not in (_AT_MOST, _EQUAL, _AT_LEAST) or "#REF" in right:
        raise DoesNotFit(f"its constraint on {cells[0]} is not a limit on a sum")
    bounds = evaluator.formula(cells[0], right)
    amounts = [cell for area in areas(book, sheet.name, right) for cell in area.places()] or cells
    if len(bounds) not in (1, len(cells)):
        raise DoesNotFit(f"the two sides of its constraint on {cells[0]} differ in size")
    for cell, bound, amount in zip(cells, cycle(bounds), cycle(amounts)):
        left = evaluator.cell(cell)
        places = (amount, cell) if bound.factors and not left.factors else (cell, amount)
        model.rules += _rule(*places, total([left, bound.times(-1)]), relation)


def _rule(cell: Place, amount: Place, row: Linear, relation: str) -> list[Rule]:
    factors = {each: factor for each, factor in row.factors.items() if factor}
    low, high = (
        bound if relation == other else -row.constant for bound, other in ((-math.inf, _AT_MOST), (math.inf, _AT_LEAST))
    )
    return [Rule(cell, amount, factors, low, high)] if factors else []
