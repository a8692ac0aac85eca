"""Find the supplies and demands of a frame where no word names them."""

import math
import re
from dataclasses import replace

from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.mapping.vocabulary import (
    amount_named,
    column_role,
    speaks_of_money,
)
from sfctp_gui.files.tidy.frames import AMOUNTS, IN_DOUBT, OTHER, TOTAL, Frame, Margin

OPPOSITE = {"supply": "demand", "demand": "supply"}
_AMOUNT_OF = {"source": "supply", "destination": "demand"}


def complete_margins(frame: Frame, by_shape: bool) -> None:
    """Where one margin is named, or by shape alone, the line that ends the frame the other way is the other."""
    named = {each.is_column: each for each in frame.amounts}
    if not frame.rows:
        # A list that runs across: its amounts are named by the title or the corner.
        said = [*map(amount_named, frame.titles), _AMOUNT_OF.get(column_role(frame.titles[0]), "")]
        if not named and any(said) and column_role(frame.margins[0].label) == "quantity":
            frame.margins[0] = frame.margins[0]._replace(kind=next(filter(None, said)))
    elif len(named) == 1:
        ((is_column, margin),) = named.items()
        if margin.kind in AMOUNTS and (other := _unnamed_margin(frame, not is_column, margin)):
            frame.margins.append(other._replace(kind=OPPOSITE[margin.kind]))
    elif by_shape and not named and min(len(frame.rows), len(frame.columns)) > 1:
        _take_last_lines(frame)


def _take_last_lines(frame: Frame) -> None:
    trial = replace(frame, rows=list(frame.rows), columns=list(frame.columns), margins=list(frame.margins))
    if not any(each.is_column for each in trial.margins):
        last = _last_line(trial, is_column=True)
        trial.margins.append(last)
    if row := _unnamed_margin(trial, False, next(each for each in trial.margins if each.is_column)):
        column = next(each for each in trial.margins if each.is_column)
        trial.margins.remove(column)
        if None not in trial.numbers(column.cells) and not _adds_up(trial, column):
            frame.rows, frame.columns = trial.rows, trial.columns
            frame.margins = [*trial.margins, column._replace(sign=IN_DOUBT), row._replace(sign=IN_DOUBT)]


def _unnamed_margin(frame: Frame, is_column: bool, other: Margin) -> Margin | None:
    """Takes it out of the frame: a plain line of numbers after the body, or a last site that has no amount."""
    for margin in frame.margins:
        if margin.is_column == is_column:
            is_plain = margin.kind in (OTHER, TOTAL) and not speaks_of_money(margin.label)
            if not is_plain or None in frame.numbers(margin.cells) or _adds_up(frame, margin):
                return None
            frame.margins.remove(margin)
            return margin
    *amounts, corner = frame.numbers(other.cells)
    line = frame.body._replace(columns=frame.columns[-1:]) if is_column else frame.body._replace(rows=frame.rows[-1:])
    numbers = frame.numbers(line)
    totals = [sum(filter(None, each)) for each in (amounts, numbers)]
    if len(amounts) < 2 or None in amounts or None in numbers or (corner is not None and corner not in totals):
        return None
    # An empty amount may only have been forgotten, if the line's numbers are like the other prices.
    body = list(filter(None, frame.numbers(frame.body)))
    stands_out = totals[1] * len(body) > 1.25 * sum(body) * len(numbers)
    if not min(totals) or (max(totals) > 2 * min(totals) and not stands_out):
        return None
    *others, last = (re.sub(r"\d+|\b\w$", "", key) for key in frame.keys(down=not is_column))
    if last in others:
        return None
    return _last_line(frame, is_column)._replace(sign="" if math.isclose(*totals) else IN_DOUBT)


def _last_line(frame: Frame, is_column: bool) -> Margin:
    """Takes it out of the body, and out of the margins that cross it."""
    at = (frame.columns if is_column else frame.rows).pop()
    frame.margins = [
        each if each.is_column == is_column else each._replace(cells=each.cells.keeping(range(each.cells.size - 1)))
        for each in frame.margins
    ]
    cells = frame.body._replace(columns=[at]) if is_column else frame.body._replace(rows=[at])
    heading = Place(frame.sheet.name, *((frame.top, at) if is_column else (at, frame.left)))
    return Margin(OTHER, is_column, cells, frame.sheet.text(*heading[1:]), heading)


def are_equal(first: list[float] | list[float | None], second: list[float] | list[float | None]) -> bool:
    """But for rounding. An empty cell counts as 0."""
    return len(first) == len(second) and all(
        math.isclose(one or 0, other or 0, abs_tol=1e-5) for one, other in zip(first, second, strict=True)
    )


def _adds_up(frame: Frame, margin: Margin) -> bool:
    return are_equal(frame.sums(margin.is_column), frame.numbers(margin.cells))
