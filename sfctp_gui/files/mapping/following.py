"""Follow pointed ranges into next week's file, where lists may have moved, grown or shrunk.

A range is known by what stands around it. Where that no longer tells where it ends, it does not fit.
"""

import re
from collections import Counter
from itertools import product
from typing import NamedTuple

from sfctp_gui.files.formats.sheet import Cell, Sheet
from sfctp_gui.files.mapping.cell_marks import is_total
from sfctp_gui.files.mapping.cells import Book, Cells, Place
from sfctp_gui.files.number_reader import parse
from sfctp_gui.inputs.tables import name_key

NAMES = ("sources", "destinations", "lane-sources", "lane-destinations")
_PRICES = ("rates", "charges")
# What stands for any number; and for a line that ends at an empty cell, or that nothing but its length ends.
NUMBER, AT_GAP, AT_LENGTH = "#", "_", "="
REACH, MAX_GAP = 2000, 3
Ranges = dict[str, Cells]


class Around(NamedTuple):
    """The words just before a range and the next ones after it, and how many stray numbers lie beyond it."""

    before: str
    after: str
    beyond: int


class _Move(NamedTuple):
    """Along one axis of a sheet, a line of cells that was `old` is now `new`."""

    sheet: str
    is_down: bool
    old: range
    new: range


def mark(sheet: Sheet, row: int, column: int) -> str:
    """A cell's words without their digits, as a week's number changes."""
    text = sheet.text(row, column)
    return NUMBER if text and parse(text) else re.sub(r"\d+", "", name_key(text))


def is_down(cells: Cells) -> bool:
    """Whether it is one column, and so a list that runs down."""
    return len(cells.columns) == 1


def along(sheet: Sheet, cells: Cells, at: int) -> str:
    """The `mark` of the cell in row or column `at` of the line that these cells lie on."""
    return mark(sheet, at, cells.columns[0]) if is_down(cells) else mark(sheet, cells.rows[0], at)


def line_of(cells: Cells) -> range:
    """The rows of a list that runs down, or the columns of one that runs across."""
    line = cells.rows if is_down(cells) else cells.columns
    return range(line[0], line[-1] + 1)


def _is_matrix(part: str, ranges: Ranges) -> bool:
    return part in _PRICES and "lane-sources" not in ranges


def with_headings(ranges: Ranges) -> Ranges:
    """The ranges, and the lines beside each matrix that may name its rows and columns."""
    found = dict(ranges)
    for part, cells in ranges.items():
        if _is_matrix(part, ranges) and cells.rows[0] and cells.columns[0] and min(map(len, cells[1:])) > 1:
            found[f"{part}-down"] = cells._replace(columns=range(cells.columns[0] - 1, cells.columns[0]))
            found[f"{part}-across"] = cells._replace(rows=range(cells.rows[0] - 1, cells.rows[0]))
    return found


def surroundings(book: Book, ranges: Ranges) -> dict[str, Around]:
    """What stands around each range and each matrix's headings, for `follow` to find them by."""
    found, ranges = {}, with_headings(ranges)
    for part, cells in ranges.items():
        sheet, after = book[cells.sheet], AT_LENGTH
        before = _before(sheet, cells, _is_matrix(part, ranges))
        if not _is_matrix(part, ranges):
            line = line_of(cells)
            following = next(
                filter(None, (along(sheet, cells, at) for at in range(line.stop, line.stop + MAX_GAP + 2))), ""
            )
            after = next(
                (each for each in (following, AT_GAP) if _end(sheet, cells, line.start, each) == line.stop), after
            )
        found[part] = Around(before, after, _beyond(sheet, part, ranges))
    return found


def _before(sheet: Sheet, cells: Cells, is_matrix: bool) -> str:
    """A matrix has sites above it, so its corner serves."""
    return (
        mark(sheet, cells.rows[0] - 1, cells.columns[0] - 1)
        if is_matrix
        else along(sheet, cells, line_of(cells)[0] - 1)
    )


def _end(sheet: Sheet, cells: Cells, start: int, after: str) -> int:
    end = at = start
    while at - end <= (0 if after == AT_GAP else MAX_GAP):
        if (text := along(sheet, cells, at)) and (text == after or is_total(text)):
            break
        at += 1
        end = at if text else end
    return end


def _beyond(sheet: Sheet, part: str, ranges: Ranges) -> int:
    """The numbers further along its columns or rows that are in no range, nor in a line of totals."""
    cells, is_matrix = ranges[part], _is_matrix(part, ranges)
    if part in NAMES or "-" in part:
        return 0
    places = _below(sheet, cells) if is_matrix or is_down(cells) else []
    places += _beside(sheet, cells) if is_matrix or not is_down(cells) else []
    numbers = (Place(cells.sheet, *cell) for cell in places if mark(sheet, *cell) == NUMBER)
    return sum(not any(each.holds(place) for each in ranges.values()) for place in numbers)


def _below(sheet: Sheet, cells: Cells) -> list[Cell]:
    rows = range(cells.rows[-1] + 1, len(sheet.rows))
    kept = (row for row in rows if not any(is_total(each) for each in sheet.rows[row] if isinstance(each, str)))
    return list(product(kept, cells.columns))


def _beside(sheet: Sheet, cells: Cells) -> list[Cell]:
    columns = range(cells.columns[-1] + 1, max(map(len, sheet.rows[cells.rows[0] : cells.rows[-1] + 1]), default=0))
    kept = (at for at in columns if not any(is_total(sheet.text(cells.rows[0] - up, at)) for up in (1, 2)))
    return list(product(cells.rows, kept))


def follow(book: Book, ranges: Ranges, noted: dict[str, Around]) -> tuple[Ranges, str]:
    """The ranges in this file, and the first part that does not fit, if any."""
    fitted, misfit = _fit(book, ranges, with_headings(ranges), noted)
    return _fit(book, ranges, _shifted(book, with_headings(ranges), noted), noted) if misfit else (fitted, "")


def _fit(book: Book, ranges: Ranges, everything: Ranges, noted: dict[str, Around]) -> tuple[Ranges, str]:
    lines = {part: cells for part, cells in everything.items() if part in noted and not _is_matrix(part, ranges)}
    together: dict[tuple[str, bool, range], list[str]] = {}
    # From the top left, as each list's growth moves those after it.
    for part in sorted(lines, key=lambda part: lines[part].place(0)):
        together.setdefault((lines[part].sheet, is_down(lines[part]), line_of(lines[part])), []).append(part)
    moves: list[_Move] = []
    for key, parts in together.items():
        free = [part for part in parts if noted[part].after != AT_LENGTH]
        leaders = [part for part in free if part in NAMES] or free or parts[:1]
        found = [_follow(book[key[0]], _moved(lines[part], moves), noted[part], key) for part in leaders]
        moves.append(_Move(*key, max(found, key=len)))
    fitted = {part: _moved(cells, moves) for part, cells in everything.items()}
    for part in ranges:
        if part in noted and not (
            all(each.size for each in fitted.values()) and _fits(book, part, fitted, noted[part])
        ):
            return ranges, part
    return {part: fitted[part] for part in ranges}, ""


def _fits(book: Book, part: str, ranges: Ranges, noted: Around) -> bool:
    sheet, is_matrix = book[ranges[part].sheet], _is_matrix(part, ranges)
    beyond = _beyond(sheet, part, ranges)
    # With fewer numbers after it, a line of fixed length may have swallowed its total.
    has_swallowed = beyond < noted.beyond and noted.after == AT_LENGTH and not is_matrix and not ranges.keys() & NAMES
    return _before(sheet, ranges[part], is_matrix) == noted.before and beyond <= noted.beyond and not has_swallowed


def _shifted(book: Book, ranges: Ranges, noted: dict[str, Around]) -> Ranges:
    """Each sheet's ranges, moved together to where most of their headings now stand."""
    shifted = {}
    for name in {cells.sheet for cells in ranges.values()}:
        own = {part: cells for part, cells in ranges.items() if cells.sheet == name}
        headings = {
            (cells.rows[0] - is_down(cells), cells.columns[0] - (not is_down(cells))): noted[part].before
            for part, cells in own.items()
            if part in noted and noted[part].before.strip(NUMBER) and not _is_matrix(part, ranges)
        }
        votes = Counter({(0, 0): 0})
        for row, cells in enumerate(book[name].rows[:REACH] if headings else ()):
            for column in range(len(cells[:100])):
                text = mark(book[name], row, column)
                votes.update((row - top, column - left) for (top, left), heading in headings.items() if heading == text)
        down, right = max(votes, key=lambda by: (votes[by], -abs(by[0]) - abs(by[1])))
        if any(cells.rows[0] + down < 0 or cells.columns[0] + right < 0 for cells in own.values()):
            down = right = 0
        for part, (_, rows, columns) in own.items():
            shifted[part] = Cells(
                name, range(rows[0] + down, rows[-1] + down + 1), range(columns[0] + right, columns[-1] + right + 1)
            )
    return shifted


def _follow(sheet: Sheet, cells: Cells, noted: Around, key: tuple[str, bool, range]) -> range:
    """A line's cells: from its heading to whatever ends it."""
    if not cells.size:
        return range(0)
    start = line_of(cells).start
    if noted.before.strip(NUMBER) or (noted.after != AT_LENGTH and not along(sheet, cells, start)):
        starts = sorted(range(max(start - REACH, 0), start + REACH), key=lambda at: abs(at - start))
        found = (at for at in starts if along(sheet, cells, at - 1) == noted.before)
        start = next((at for at in found if noted.before.strip(NUMBER) or along(sheet, cells, at)), start)
    return range(start, start + len(key[2]) if noted.after == AT_LENGTH else _end(sheet, cells, start, noted.after))


def _moved(cells: Cells, moves: list[_Move]) -> Cells:
    def moved(line: range, is_rows: bool) -> range:
        own = [move for move in moves if move[:2] == (cells.sheet, is_rows)]
        if same := next((move for move in own if move.old == line), None):
            return same.new
        earlier = max(
            (each for each in own if each.old.stop <= line.start), key=lambda each: each.old.stop, default=None
        )
        first = min(own, key=lambda each: each.old.start, default=None)
        by = earlier.new.stop - earlier.old.stop if earlier else first.new.start - first.old.start if first else 0
        return range(max(line.start + by, 0), line.stop + by)

    rows, columns = (range(line[0], line[-1] + 1) for line in (cells.rows, cells.columns))
    return Cells(cells.sheet, moved(rows, True), moved(columns, False))
