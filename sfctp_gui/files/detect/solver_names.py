"""What the sites of a Solver model are called, and what the labels beside their amounts say."""

from collections.abc import Callable, Iterable, Iterator

from sfctp_gui.files.detect.blocks import is_numeric
from sfctp_gui.files.detect.solver_model import SolverModel
from sfctp_gui.files.detect.solver_nodes import Limit
from sfctp_gui.files.mapping.model import Book, Cells, Field, Place
from sfctp_gui.files.mapping.vocabulary import amount_named, is_sign
from sfctp_gui.inputs.tables import name_key

REACH = 12


def amount_said(book: Book, side: list[Limit]) -> str:
    sheet, row, column = min(each.amount for each in side)
    near = [(row - step, column) for step in (1, 2)] + [(row, column - step) for step in (1, 2)]
    return next(filter(None, (amount_named(book[sheet].text(*cell)) for cell in near)), "")


def names_of(book: Book, model: SolverModel, side: list[Limit], kind: str) -> Field:
    """The nearest labels that tell the sites apart: beside or above their decisions, or else their sums."""
    decisions = set(model.decisions)

    def label(places: list[Place]) -> str:
        texts = {
            ""
            if place in decisions
            or (place[1:] in book[place.sheet].formulas and is_numeric(book[place.sheet].cell(*place[1:])))
            else book[place.sheet].text(*place[1:])
            for place in places
        }
        text = texts.pop()
        return "" if texts or is_sign(text) else text

    for wants_words in (True, False):
        for step, locate in _label_places(model, side):
            places = [locate(limit) for limit in side]
            names = list(map(label, places))
            fits = not any(map(is_numeric, filter(None, names))) if wants_words else all(map(str.isdigit, names))
            is_numbered = names[:2] == ["1", "2"] and step == 1
            if (
                (fits or is_numbered)
                and all(names)
                and len({name_key(name) for name in names}) == len(names)
                and (wants_words or step < 3)
            ):
                return Field("name", around(each[0] for each in places), given=tuple(names))
    return Field("name", around(each.cell for each in side), given=tuple(f"{kind} {at + 1}" for at in range(len(side))))


def _label_places(model: SolverModel, side: list[Limit]) -> Iterator[tuple[int, Callable[[Limit], list[Place]]]]:
    cells = [cell for limit in side for cell in limit.decisions]
    left, top = min(cell.column for cell in cells), min(cell.row for cell in cells)
    for step in range(1, REACH):
        yield step, lambda limit, at=left - step: [cell._replace(column=at) for cell in sorted(limit.decisions)]  # type: ignore[misc]
        yield step, lambda limit, at=top - step: [cell._replace(row=at) for cell in sorted(limit.decisions)]  # type: ignore[misc]
    # Above a column of sums stands its heading, which names none of them; likewise left of a row.
    sums = {node.cell for node in model.nodes} | {limit.cell for each in model.sides for limit in each}
    is_column = any(limit.cell._replace(row=limit.cell.row + by) in sums for limit in side for by in (-1, 1))
    is_row = any(limit.cell._replace(column=limit.cell.column + by) in sums for limit in side for by in (-1, 1))
    for step in range(1, 4 * REACH):
        if is_column or not is_row:
            yield step, lambda limit, by=step: [limit.cell._replace(column=limit.cell.column - by)]  # type: ignore[misc]
        if is_row or not is_column:
            yield step, lambda limit, by=step: [limit.cell._replace(row=limit.cell.row - by)]  # type: ignore[misc]


def around(places: Iterable[Place]) -> Cells:
    found = list(places)
    own = [place for place in found if place.sheet == found[0].sheet]
    return Cells(found[0].sheet, sorted({place.row for place in own}), sorted({place.column for place in own}))
