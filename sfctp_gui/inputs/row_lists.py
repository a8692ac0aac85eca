"""A list's rows, which remember what was worked out from them, so that a long list is not gone through at each edit."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property
from operator import itemgetter
from typing import Any, TypeVar

from sfctp_gui.inputs.matrix import Grid

Found = TypeVar("Found")


class _NamedRows(tuple[Any, ...]):
    """Rows that are known to be of their table's type."""

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return super().__hash__()

    @cached_property
    def known(self) -> dict[tuple[Callable, tuple[int, ...]], Any]:
        return {}

    def __reduce__(self) -> tuple[Any, ...]:
        """Plain tuples pass between processes several times as fast."""
        return named, (type(self[0]) if self else None, tuple(map(tuple, self)))


def named(row_type: Any, grid: Grid) -> Grid:
    """The rows as `row_type`, in a tuple that can hold what is `remembered`."""
    if type(grid) is _NamedRows:
        return grid
    new, width = tuple.__new__, len(row_type._fields) if grid else 0
    return _NamedRows(
        [row if type(row) is row_type else new(row_type, row) if len(row) == width else row_type(*row) for row in grid]
    )


def remembered(find: Callable[..., Found], rows: Grid, *columns: int) -> Found:
    """`find(rows, *columns)`, which must read no other column, and whose result must not be changed."""
    known = rows.known if type(rows) is _NamedRows else {}
    if (find, columns) not in known:
        known[find, columns] = find(rows, *columns)
    found: Found = known[find, columns]
    return found


def with_texts(rows: Grid, texts: Mapping[tuple[int, int], str]) -> Grid:
    """By row and column. What is known of the other columns still holds."""
    changed: dict[int, list[str]] = {}
    for (row, column), text in texts.items():
        (changed.get(row) or changed.setdefault(row, list(rows[row])))[column] = text
    new = list(rows)
    for row, cells in changed.items():
        new[row] = tuple.__new__(type(rows[row]), cells)
    if type(rows) is not _NamedRows:
        return tuple(new)
    edited, columns = _NamedRows(new), {column for _, column in texts}
    # A check in the background may be adding to it.
    edited.known.update(each for each in rows.known.copy().items() if columns.isdisjoint(each[0][1]))
    return edited


def texts_of(rows: Grid, at: int) -> Collection[str]:
    """The different texts in a column of a list or a card, in order."""
    return remembered(_texts, rows, at)


def _texts(rows: Grid, at: int) -> Collection[str]:
    return dict.fromkeys(map(itemgetter(at), rows))
