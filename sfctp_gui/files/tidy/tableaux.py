"""Tell which frames are tableaux, and make tables of their prices, supplies and demands."""

from dataclasses import replace

from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.contents import is_numeric
from sfctp_gui.files.mapping.doubts import AS_PERIODS, AS_PRODUCTS, EACH, EACH_PERIOD
from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
from sfctp_gui.files.mapping.model import Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.mapping.vocabulary import (
    speaks_of_money,
    title_role,
)
from sfctp_gui.files.tidy.frames import IN_DOUBT, OTHER, SIGN, TOTAL, Frame, Margin, find_frames
from sfctp_gui.files.tidy.margins import OPPOSITE, complete_margins
from sfctp_gui.files.tidy.records import matrix_fields
from sfctp_gui.files.tidy.twins import Twins, assign_twin_roles, frame_of_prices, is_for_a_slab
from sfctp_gui.text.shortening import listed

_SITES = {"supply": "sources", "demand": "destinations"}


def find_tableaux(sheets: list[Sheet], sites: set[str], by_shape: bool) -> list[Twins]:
    """`by_shape` also takes a last row and column for margins where no word says that they are."""
    groups: dict[frozenset[frozenset[str]], Twins] = {}
    for sheet in sheets:
        for frame in find_frames(sheet, sites):
            frame.titles = _titles(frame)
            complete_margins(frame, by_shape)
            groups.setdefault(frozenset(frozenset(frame.keys(down)) for down in (True, False)), []).append(frame)
    return [twins for twins in groups.values() if any(_is_tableau(frame, sites) for frame in twins)]


def _is_tableau(frame: Frame, sites: set[str]) -> bool:
    """A list, too, can have a Supply column after its other numbers."""
    margins = [each for each in frame.amounts if any(frame.numbers(each.cells))]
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


def map_tableaux(groups: list[Twins], inquiry: Inquiry, mapping: Mapping) -> set[str]:
    """Add their tables to the mapping. Returns the sheets that hold only problems which were not chosen."""
    for twins in groups:
        assign_twin_roles(twins, inquiry)
    problems = [problem for twins in groups for problem in _split(twins)]
    rivals = [twins for twins in problems if frame_of_prices(twins) and len(_best_margins(twins)) == 2]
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


def _split(twins: Twins) -> list[Twins]:
    """Each further frame of unit costs with margins of its own begins another problem, unless it is for a slab."""
    problems: list[Twins] = [[]]
    for frame in twins:
        has_margins = frame.amounts or any(each.sheet is not frame.sheet for each in problems[-1])
        begins = frame.role == "unit-costs" and has_margins and not is_for_a_slab(frame)
        if begins and any(each.role == "unit-costs" for each in problems[-1]):
            problems.append([])
        problems[-1].append(frame)
    return problems


def _choose(rivals: list[Twins], inquiry: Inquiry) -> Twins | None:
    """None where each is for a product or a period."""
    frames = [frame for twins in rivals if (frame := frame_of_prices(twins))]
    options = {str(frame.number): f"{frame.extent} ({len(frame.rows)} by {len(frame.columns)})" for frame in frames}
    places = listed([f"{frame.number} at {frame.extent}" for frame in frames], 12)
    text = (
        f"This file holds {len(rivals)} tableaux, as for several products, periods or cases: {places}. "
        "Which one should be planned?"
    )
    answer = inquiry.ask("tableau", text, frames[0].extent, options | AS_PRODUCTS | EACH_PERIOD)
    if answer in (EACH, AS_PERIODS):
        return None
    chosen = list(options).index(answer) if answer else 0
    others = listed([frame.extent for frame in frames if frame is not frames[chosen]])
    inquiry.leave_out(f"Only the tableau at {frames[chosen].extent} is planned, and not {others}.")
    return rivals[chosen]


def _best_margins(twins: Twins) -> dict[frozenset[str], tuple[Frame, Margin]]:
    """For each set of names: a margin behind a sign is surest, and one beside the decisions least so."""
    best: dict[frozenset[str], tuple[Frame, Margin]] = {}
    found = [(frame, each) for frame in twins for each in frame.amounts]
    found.sort(
        key=lambda pair: (
            any(pair[0].numbers(pair[1].cells)),
            len(pair[1].sign.strip(IN_DOUBT)) > 0,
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
        rows_are = _SITES[kind if margin.is_column else OPPOSITE[kind]]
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
        if margin.sign == IN_DOUBT:
            text = (
                f'{margin.heading}: "{margin.label}" has no amount of its own. '
                f"Does it head the {margin.kind} of each site?"
            )
            inquiry.ask("margin", text, margin.cells)
        return margin.kind
    if other := next((each.kind for _, each in best if each.kind in _SITES), ""):
        return OPPOSITE[other]
    signs = {each.is_column: each.sign for _, each in best}
    if margin.sign == IN_DOUBT:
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
