"""Matrices in which an empty cell costs nothing.

A matrix is a tuple of rows, read as `grid[row][column]`. Its blank rows are one shared tuple. In a vast one, a row with
few entries holds only those, and otherwise behaves as a tuple. Go through a matrix with `filled_cells`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import chain, compress, repeat
from typing import Any, cast

Row = tuple[str, ...]
Grid = tuple[Row, ...]
Cell = tuple[int, int]

# Up to this many pairs of sites, going through them all is quick, and a planner can use the whole grid.
MOST_PAIRS = 1_000_000
# An entry of a thin row takes about as much memory as this many cells of a tuple.
_CELLS_AN_ENTRY = 8


def is_vast(height: int, width: int) -> bool:
    """Whether a matrix of this shape has too many cells to go through them all."""
    return height * width > MOST_PAIRS


class _BlankRow(tuple[str, ...]):
    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank_row, (len(self),)


@lru_cache(maxsize=16)
def _blank_row(width: int) -> Row:
    return _BlankRow(repeat("", width))


class _ThinRow(Sequence[str]):
    """`texts` has the cells that are not empty, from left to right."""

    def __init__(self, width: int, texts: dict[int, str]) -> None:
        self._width, self.texts = width, texts

    def __len__(self) -> int:
        return self._width

    def __getitem__(self, at: Any) -> Any:
        return tuple(self)[at] if isinstance(at, slice) else self.texts.get(range(self._width)[at], "")

    def __iter__(self) -> Iterator[str]:
        cells = [""] * self._width
        for at, text in self.texts.items():
            cells[at] = text
        return iter(cells)

    def __contains__(self, text: object) -> bool:
        return text == "" or text in self.texts.values()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _ThinRow):
            return (self._width, self.texts) == (other._width, other.texts)
        if isinstance(other, _BlankRow):
            return False
        return tuple(self) == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    def count(self, text: str) -> int:
        return list(self.texts.values()).count(text) if text else self._width - len(self.texts)


class _Matrix(tuple[Row, ...]):
    """Rows that are known to be in their smallest form, so that they are not gone through at each edit."""

    @cached_property
    def filled_count(self) -> int:
        return sum(len(row) - row.count("") for _, row in used_rows(self))


def compact(grid: Grid) -> Grid:
    """The same matrix with each row in its smallest form. It costs nothing for one that is so already."""
    if type(grid) is _Matrix:
        return grid
    # A row that stands many times is looked at once.
    rows = {id(row): row for row in grid}
    rows = {key: compact_row(row, len(grid)) for key, row in rows.items()}
    return _Matrix([rows[id(row)] for row in grid])


def compact_row(row: Row, height: int) -> Row:
    """The smallest form of one row, in a matrix with so many rows."""
    if isinstance(row, _ThinRow):
        return row if is_vast(height, len(row)) else tuple(row)
    if isinstance(row, _BlankRow) or not any(row):
        return _blank_row(len(row))
    if _is_thin((height, len(row)), lambda: len(row) - row.count("")):
        return cast(Row, _ThinRow(len(row), dict(filled_in(row))))
    return row


def _is_thin(shape: tuple[int, int], count: Callable[[], int]) -> bool:
    return is_vast(*shape) and count() * _CELLS_AN_ENTRY < shape[1]


def row_of(shape: tuple[int, int], entries: Iterable[tuple[int, str]]) -> Row:
    """A row for a matrix of this shape, from columns and their texts. Of two for one column, the last holds."""
    texts = {at: text for at, text in sorted(dict(entries).items()) if text}
    if not texts:
        return _blank_row(shape[1])
    row = _ThinRow(shape[1], texts)
    return cast(Row, row) if _is_thin(shape, texts.__len__) else tuple(row)


def filled(rows: int, columns: int, text: str = "") -> Grid:
    """A matrix with the same text in every cell."""
    return _Matrix(((text,) * columns if text else _blank_row(columns),) * rows)


def filled_in(row: Row) -> Iterable[tuple[int, str]]:
    """The column and text of each cell that is not empty."""
    if isinstance(row, _ThinRow):
        return row.texts.items()
    return () if isinstance(row, _BlankRow) else compress(enumerate(row), row)


def used_rows(grid: Grid) -> Iterator[tuple[int, Row]]:
    """Those that are not blank, each with its place."""
    return ((at, row) for at, row in enumerate(compact(grid)) if not isinstance(row, _BlankRow))


def filled_cells(grid: Grid) -> Iterator[tuple[Cell, str]]:
    """Those that are not empty, row by row."""
    return (((at, column), text) for at, row in used_rows(grid) for column, text in filled_in(row))


def texts_in(*grids: Grid) -> Iterator[str]:
    """Of the cells that are not empty."""
    rows = (row for grid in grids for _, row in used_rows(grid))
    return chain.from_iterable(row.texts.values() if isinstance(row, _ThinRow) else filter(None, row) for row in rows)


def is_blank(*grids: Grid) -> bool:
    """Whether every cell of them all is empty."""
    return not any(texts_in(*grids))


def count_filled(grid: Grid) -> int:
    """The number of cells that are not empty, which the matrix remembers."""
    return cast(_Matrix, compact(grid)).filled_count


def with_cells(grid: Grid, texts: Mapping[Cell, str] | Iterable[tuple[Cell, str]]) -> Grid:
    """A copy with these texts, which shares its other rows. Raises IndexError for a cell outside it."""
    changes: dict[int, dict[int, str]] = {}
    for (row, column), text in texts.items() if isinstance(texts, Mapping) else texts:
        (changes.get(row) or changes.setdefault(row, {}))[column] = text
    rows = list(compact(grid))
    for at, changed in changes.items():
        if min(changed) < 0 or max(changed) >= len(rows[at]):
            raise IndexError("a cell outside the matrix")
        rows[at] = row_of((len(rows), len(rows[at])), chain(filled_in(rows[at]), changed.items()))
    return _Matrix(rows)


def rearranged(grid: Grid, rows: Sequence[int | None], columns: Sequence[int | None]) -> Grid:
    """Each of `rows` and `columns` is the place of an old one, or None for a new, empty one."""
    shape, used = (len(rows), len(columns)), dict(used_rows(grid))
    if used and list(columns) != list(range(len(grid[0]))):
        moved = {old: new for new, old in enumerate(columns)}
        used = {
            at: row_of(shape, ((moved[old], text) for old, text in filled_in(row) if old in moved))
            for at, row in used.items()
        }
    blank = _blank_row(len(columns))
    return compact(tuple(blank if at is None else used.get(at, blank) for at in rows))
