"""Make sense of frames: which are tableaux, which holds the prices, and which margins are supplies and demands."""

import math
import re
from dataclasses import replace
from itertools import permutations

from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.contents import is_numeric
from sfctp_gui.files.mapping.doubts import AS_PERIODS, AS_PRODUCTS, EACH, EACH_PERIOD
from sfctp_gui.files.mapping.headings import matrix_role
from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
from sfctp_gui.files.mapping.model import MATRIX_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.mapping.vocabulary import (
    amount_named,
    column_role,
    slab_number,
    speaks_of_loads,
    speaks_of_money,
    title_role,
)
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.files.tidy.frames import OTHER, SIGN, TOTAL, Frame, Margin, find_frames
from sfctp_gui.files.tidy.records import matrix_fields
from sfctp_gui.text.shortening import listed

_SITES = {"supply": "sources", "demand": "destinations"}
_OPPOSITE = {"supply": "demand", "demand": "supply"}
_AMOUNT_OF = {"source": "supply", "destination": "demand"}
_Bodies = dict[Frame, list[float | None]]
# Frames with the same names: costs, decisions and workings.
Twins = list[Frame]


def find_tableaux(sheets: list[Sheet], sites: set[str], by_shape: bool) -> list[Twins]:
    """`by_shape` also takes a last row and column for margins where no word says that they are."""
    groups: dict[frozenset[frozenset[str]], Twins] = {}
    for sheet in sheets:
        for frame in find_frames(sheet, sites):
            frame.titles = _titles(frame)
            _complete_margins(frame, by_shape)
            groups.setdefault(frozenset(frozenset(frame.keys(down)) for down in (True, False)), []).append(frame)
    return [twins for twins in groups.values() if any(_is_tableau(frame, sites) for frame in twins)]


def _is_amount(margin: Margin) -> bool:
    return margin.kind in _SITES or bool(margin.sign)


def _is_tableau(frame: Frame, sites: set[str]) -> bool:
    """A list, too, can have a Supply column after its other numbers."""
    margins = [each for each in frame.margins if _is_amount(each) and any(frame.numbers(each.cells))]
    if any(not each.is_column for each in margins):
        return True
    known = sum(key in sites for key in frame.keys(down=False))
    has_corner = frame.sheet.cell(frame.top, frame.left) is not None
    return bool(margins) and (2 * known > len(frame.columns) or (not has_corner and len(frame.columns) > 1))


def _titles(frame: Frame) -> tuple[str, ...]:
    """The corner, then the words beside and above it, up to the numbers of another table."""
    sheet, left = frame.sheet, frame.left
    titles = [sheet.text(frame.top, left), sheet.text(frame.top, left - 1)]
    for row in range(frame.top - 1, frame.top - 5, -1):
        cells = [sheet.cell(row, at) for at in range(left - 1, frame.columns[-1] + 1)]
        if any(map(is_numeric, cells)):
            break
        titles += [str(value) for value in cells if value is not None]
    return (titles[0], *dict.fromkeys(filter(None, titles[1:])))


def _complete_margins(frame: Frame, by_shape: bool) -> None:
    """Where one margin is named, or by shape alone, the line that ends the frame the other way is the other."""
    named = {each.is_column: each for each in frame.margins if _is_amount(each)}
    if not frame.rows:
        # A list that runs across: its amounts are named by the title or the corner.
        said = [*map(amount_named, frame.titles), _AMOUNT_OF.get(column_role(frame.titles[0]), "")]
        if not named and any(said) and column_role(frame.margins[0].label) == "quantity":
            frame.margins[0] = frame.margins[0]._replace(kind=next(filter(None, said)))
    elif len(named) == 1:
        ((is_column, margin),) = named.items()
        if margin.kind in _SITES and (other := _unnamed_margin(frame, not is_column, margin)):
            frame.margins.append(other._replace(kind=_OPPOSITE[margin.kind]))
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
            frame.margins = [*trial.margins, column._replace(sign="?"), row._replace(sign="?")]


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
    return _last_line(frame, is_column)._replace(sign="" if math.isclose(*totals) else "?")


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


def _sums(frame: Frame, down: bool) -> list[float]:
    """Of each row, or of each column."""
    numbers, width = [each or 0 for each in frame.numbers(frame.body)], len(frame.columns)
    if down:
        return [sum(numbers[at : at + width]) for at in range(0, len(numbers), width)]
    return [sum(numbers[at::width]) for at in range(width)]


def _equal(first: list[float] | list[float | None], second: list[float] | list[float | None]) -> bool:
    return len(first) == len(second) and all(
        math.isclose(one or 0, other or 0, abs_tol=1e-5) for one, other in zip(first, second, strict=True)
    )


def _adds_up(frame: Frame, margin: Margin) -> bool:
    return _equal(_sums(frame, margin.is_column), frame.numbers(margin.cells))


def map_tableaux(groups: list[Twins], inquiry: Inquiry, mapping: Mapping) -> set[str]:
    """Add their tables to the mapping. Returns the sheets that hold only problems which were not chosen."""
    for twins in groups:
        _assign_roles(twins, inquiry)
    problems = [problem for twins in groups for problem in _split(twins)]
    rivals = [twins for twins in problems if _prices(twins) and len(_best_margins(twins)) == 2]
    left_out: list[Twins] = []
    if len(rivals) > 1 and not _are_legs(rivals):
        chosen = _choose(rivals, inquiry)
        left_out = [twins for twins in problems if chosen and twins is not chosen]
    for twins in problems:
        if twins in left_out:
            mapping.workings += [frame.extent for frame in twins]
        else:
            _map_problem(twins, inquiry, mapping)
    sheets = [
        {frame.sheet.name for twins in each for frame in twins}
        for each in (left_out, [twins for twins in problems if twins not in left_out])
    ]
    return sheets[0] - sheets[1]


def _are_legs(rivals: list[Twins]) -> bool:
    """Whether these are two tableaux, of which one begins at the sites where the other ends: the depots."""
    sides = {frozenset(twins[0].keys(down)) for twins in rivals for down in (True, False)}
    if len(rivals) != 2 or len(sides) != 3:
        return False
    # Two products may share their plants or their customers too, but on the same side of both tableaux.
    return _hands_on(*rivals) != _hands_on(*rivals[::-1])


def _hands_on(first: Twins, second: Twins) -> bool:
    """Whether the sites across the first stand down the second."""
    across = _sites_along(first, down=False)
    return across is not None and across == _sites_along(second, down=True)


def _sites_along(twins: Twins, down: bool) -> frozenset[str] | None:
    frames = (frame for frame, margin in _best_margins(twins).values() if margin.is_column == down)
    return next((frozenset(frame.keys(down)) for frame in frames), None)


def _prices(twins: Twins) -> Frame | None:
    return next((frame for role in ("unit-costs", "distances") for frame in twins if frame.role == role), None)


def _assign_roles(twins: Twins, inquiry: Inquiry) -> None:
    bodies = {frame: frame.numbers(frame.body) for frame in twins} if len(twins) > 1 else {}
    for frame in twins:
        frame.role = _role_by_numbers(frame, bodies, _role_by_titles(frame, twins))
    for rates, loads, other in permutations(twins[:8], 3):
        if loads.role == "baseline" and other.role != "baseline" and _is_product(bodies, rates, loads, other):
            other.role = SKIP
    whole = [frame for frame in twins if len({each.is_column for each in frame.margins if _is_amount(each)}) == 2]
    for at, frame in enumerate(twins):
        is_apart = frame in whole and all(frame.sheet is not each.sheet for each in twins[:at])
        is_priced = _prices(twins) or any(not each.role and each.sheet is not frame.sheet for each in whole)
        if any(_is_copy(bodies, frame, other) for other in twins[:at]):
            frame.role = SKIP
        elif not frame.role and (is_apart or not is_priced):
            frame.role = "unit-costs"
    for frame in twins:
        chosen = chosen_role(inquiry.answers, frame.number, frame.sheet.name)
        frame.role = chosen if chosen in (*MATRIX_ROLES, "baseline", SKIP) else frame.role


def _role_by_titles(frame: Frame, twins: Twins) -> str:
    alone = sum(other.sheet is frame.sheet for other in twins) == 1
    titles = (*frame.titles, *[frame.sheet.name] * alone)
    # Capacity may stand over a tableau for the sake of its margin.
    roles = {title: matrix_role((title,)).replace("capacities", "") for title in titles}
    said = next((title for title in titles if speaks_of_loads(title) or speaks_of_money(title) or roles[title]), "")
    if speaks_of_loads(said) and len(twins) > 1:
        return "baseline"
    if not said and not any(map(_is_amount, frame.margins)) and matrix_role(titles) == "capacities":
        return "capacities"
    # Away from the tableau, "Costs" may as well be those of whole shipments.
    is_beside = any(each.sheet is frame.sheet and any(map(_is_amount, each.margins)) for each in twins)
    return roles.get(said) or ("unit-costs" if speaks_of_money(said) and is_beside else "")


def _role_by_numbers(frame: Frame, bodies: _Bodies, said: str) -> str:
    if any(";" in frame.sheet.text(row, frame.columns[0]) for row in frame.rows):
        return "fixed-costs"
    if bodies and not any(bodies[frame]) and said != "fixed-costs":
        return SKIP
    amounts = ((owner, each) for owner in bodies for each in owner.margins if _is_amount(each))
    return "baseline" if any(_ships(frame, *each) for each in amounts) else said


def _is_product(bodies: _Bodies, rates: Frame, loads: Frame, costs: Frame) -> bool:
    pairs = zip(bodies[rates], bodies[loads], strict=False)
    return _equal([(rate or 0) * (load or 0) for rate, load in pairs], bodies[costs])


def _is_copy(bodies: _Bodies, frame: Frame, other: Frame) -> bool:
    is_alike = frame.role in ("", other.role) and frame.role != "fixed-costs"
    return is_alike and bodies[frame] == bodies[other] and _same_margins(frame, other)


def _is_for_a_slab(frame: Frame) -> bool:
    return any(slab_number(title) or split_heading(title)[1] for title in frame.titles)


def _same_margins(frame: Frame, other: Frame) -> bool:
    def amounts(each: Frame) -> list[list[float | None]]:
        return [each.numbers(margin.cells) for margin in each.margins if _is_amount(margin)]

    return not _is_for_a_slab(frame) and (not amounts(frame) or amounts(frame) == amounts(other))


def _ships(frame: Frame, owner: Frame, margin: Margin) -> bool:
    """Whether the frame's body adds up to a margin, as decisions do."""
    down = margin.is_column
    return (
        frame.keys(down) == owner.keys(down)
        and any(owner.numbers(margin.cells))
        and _equal(_sums(frame, down), owner.numbers(margin.cells))
    )


def _split(twins: Twins) -> list[Twins]:
    """Each further frame of unit costs with margins of its own begins another problem, unless it is for a slab."""
    problems: list[Twins] = [[]]
    for frame in twins:
        has_margins = any(map(_is_amount, frame.margins)) or any(each.sheet is not frame.sheet for each in problems[-1])
        begins = frame.role == "unit-costs" and has_margins and not _is_for_a_slab(frame)
        if begins and any(each.role == "unit-costs" for each in problems[-1]):
            problems.append([])
        problems[-1].append(frame)
    return problems


def _choose(rivals: list[Twins], inquiry: Inquiry) -> Twins | None:
    """None where each is for a product."""
    frames = [frame for twins in rivals if (frame := _prices(twins))]
    options = {str(frame.number): f"{frame.extent} ({len(frame.rows)} by {len(frame.columns)})" for frame in frames}
    places = listed([f"{frame.number} at {frame.extent}" for frame in frames], 12)
    text = (
        f"This file holds {len(rivals)} tableaux, as for several products, periods or cases: {places}. "
        "Which one should be planned?"
    )
    if (answer := inquiry.ask("tableau", text, frames[0].extent, options | AS_PRODUCTS | EACH_PERIOD)) in (
        EACH,
        AS_PERIODS,
    ):
        return None
    chosen = list(options).index(answer) if answer else 0
    others = listed([frame.extent for frame in frames if frame is not frames[chosen]])
    inquiry.leave_out(f"Only the tableau at {frames[chosen].extent} is planned, and not {others}.")
    return rivals[chosen]


def _best_margins(twins: Twins) -> dict[frozenset[str], tuple[Frame, Margin]]:
    """For each set of names: a margin behind a sign is surest, and one beside the decisions least so."""
    best: dict[frozenset[str], tuple[Frame, Margin]] = {}
    found = [(frame, each) for frame in twins for each in frame.margins if _is_amount(each)]
    found.sort(
        key=lambda pair: (
            any(pair[0].numbers(pair[1].cells)),
            len(pair[1].sign.strip("?")) > 0,
            pair[0].role not in ("baseline", SKIP),
        ),
        reverse=True,
    )
    for frame, margin in found:
        # Sites that are numbered have the same names both ways.
        names = frozenset(frame.keys(margin.is_column))
        best.setdefault(
            names | {str(margin.is_column)} if names == frozenset(frame.keys(not margin.is_column)) else names,
            (frame, margin),
        )
    return best


def _map_problem(twins: Twins, inquiry: Inquiry, mapping: Mapping) -> None:
    skipped = [frame for frame in twins if chosen_role(inquiry.answers, frame.number, frame.sheet.name) == SKIP]
    best = list(_best_margins([frame for frame in twins if frame not in skipped]).values())
    rows_are = ""
    for frame, margin in best:
        kind = _kind_of(frame, margin, best, inquiry)
        rows_are = _SITES[kind if margin.is_column else _OPPOSITE[kind]]
        mapping.tables.append(_site_table(twins, frame, margin._replace(kind=kind)))
    for frame in twins:
        mapping.workings += [frame.extent, *(Cells.at(each.heading) for each in frame.margins)]
        if frame.rows:
            is_parallel = bool(best) and frame.keys(True) == best[-1][0].keys(True)
            fields = matrix_fields(frame.sheet.name, frame.top, frame.left, frame.rows, frame.columns)
            titles = (*frame.titles, frame.sheet.name)
            table = MappedTable(frame.role, fields, frame.extent, frame.number, titles, rows_are * is_parallel, True)
            mapping.tables.append(replace(table, is_stored=frame.role == "baseline"))


def _kind_of(frame: Frame, margin: Margin, best: list[tuple[Frame, Margin]], inquiry: Inquiry) -> str:
    if margin.kind in _SITES:
        if margin.sign == "?":
            text = (
                f'{margin.heading}: "{margin.label}" has no amount of its own. '
                f"Does it head the {margin.kind} of each site?"
            )
            inquiry.ask("margin", text, margin.cells)
        return margin.kind
    if other := next((each.kind for _, each in best if each.kind in _SITES), ""):
        return _OPPOSITE[other]
    signs = {each.is_column: each.sign for _, each in best}
    if margin.sign == "?":
        labels = " and ".join(f'"{each.label}"' if each.label else str(each.cells) for _, each in best)
        text = f"{frame.extent} looks like a tableau, with {labels} as its supplies and demands. What are its rows?"
        turned = inquiry.ask("matrix-rows", text, frame.extent) == "destinations"
    else:
        turned = bool(set(signs.get(True, "")) & set(">≥≧")) or (
            bool(set(signs.get(False, "")) & set("<≤≦")) and title_role(frame.titles[0]) == "destinations"
        )
    return "supply" if margin.is_column != turned else "demand"


def _site_table(twins: Twins, frame: Frame, margin: Margin) -> MappedTable:
    """Further margins, such as a plant's own costs, become its further fields, so that they are asked about."""
    names, amounts = frame.keys(margin.is_column), frame.numbers(margin.cells)
    fields = [
        Field("name", frame.names(margin.is_column)),
        Field(margin.kind, margin.cells, margin.label, margin.heading),
    ]
    for twin in twins:
        for each in twin.margins:
            is_input = each.kind not in (SIGN, TOTAL) and twin.role not in ("baseline", SKIP)
            is_cost = (
                each.kind == OTHER
                and speaks_of_money(each.label)
                and each.cells.place(0)[1:] not in twin.sheet.formulas
            )
            if (
                (is_input or is_cost)
                and twin.keys(each.is_column) == names
                and twin.numbers(each.cells) != amounts
                and (twin is not frame or each.is_column == margin.is_column)
            ):
                fields.append(
                    Field(each.kind if each.kind == margin.kind else "", each.cells, each.label, each.heading)
                )
    return MappedTable(_SITES[margin.kind], tuple(fields), margin.cells, frame.number, frame.titles, repeats="same")
