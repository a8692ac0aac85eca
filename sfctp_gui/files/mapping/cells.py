"""A file's sheets, and the cells and ranges on them."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product
from operator import itemgetter
from typing import NamedTuple

from sfctp_gui.files.formats.sheet import Sheet, Value
from sfctp_gui.inputs.faults import cell_name

LONG = 100


class Book(dict[str, Sheet]):
    """Sheets by name. Columns are kept once read, as a long list's are wanted many times."""

    def __init__(self) -> None:
        self._columns: dict[tuple[str, int, range], list[Value]] = {}
        self._distinct: dict[int, tuple[Sequence[Value], frozenset[Value]]] = {}

    def distinct(self, values: Sequence[Value]) -> frozenset[Value]:
        """The set of these values, which is kept for a long column."""
        if len(values) <= LONG:
            return frozenset(values)
        # Holding the values keeps their identity from being given to others.
        if id(values) not in self._distinct:
            self._distinct[id(values)] = values, frozenset(values)
        return self._distinct[id(values)][1]

    def column(self, sheet: str, at: int, rows: range) -> list[Value]:
        if (key := (sheet, at, rows)) not in self._columns:
            own = self[sheet].rows[rows.start : rows.stop]
            try:
                self._columns[key] = list(map(itemgetter(at), own))
            except IndexError:
                self._columns[key] = [cells[at] if at < len(cells) else None for cells in own]
        return self._columns[key]


class Place(NamedTuple):
    """One cell of a file, counted from 0. It prints as `Rates!B3`."""

    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return f"{self.sheet}!{cell_name(self.row, self.column)}"


def column_letters(column: int) -> str:
    """`A` for column 0."""
    return cell_name(0, column)[:-1]


class Cells(NamedTuple):
    """Where some rows cross some columns, read row by row. Both rise, and may leave gaps."""

    sheet: str
    rows: Sequence[int]
    columns: Sequence[int]

    @classmethod
    def at(cls, place: Place) -> "Cells":
        return cls(place.sheet, [place.row], [place.column])

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    def place(self, at: int) -> Place:
        """The cell that comes so far on, reading row by row."""
        row, column = divmod(at, len(self.columns))
        return Place(self.sheet, self.rows[row], self.columns[column])

    def places(self) -> Iterator[Place]:
        return (Place(self.sheet, *cell) for cell in product(self.rows, self.columns))

    def values(self, book: Book) -> Sequence[Value]:
        sheet = book[self.sheet]
        if len(self.columns) == 1 and len(self.rows) > LONG and self.rows[-1] < len(sheet.rows):
            span = range(self.rows[0], self.rows[-1] + 1)
            column = book.column(self.sheet, self.columns[0], span)
            return column if len(span) == len(self.rows) else [column[row - span.start] for row in self.rows]
        if len(self.columns) > LONG and self.rows and self.rows[-1] < len(sheet.rows):
            pick, padding = itemgetter(*self.columns), [None] * (self.columns[-1] + 1)
            return list(chain.from_iterable(pick([*sheet.rows[row], *padding]) for row in self.rows))
        return [sheet.cell(row, column) for row in self.rows for column in self.columns]

    def keeping(self, entries: Sequence[int]) -> "Cells":
        """Some of a single row's or column's cells."""
        if len(self.columns) == 1:
            return self._replace(rows=[self.rows[at] for at in entries])
        return self._replace(columns=[self.columns[at] for at in entries])

    def overlaps(self, other: "Cells") -> bool:
        return (
            self.sheet == other.sheet
            and not set(self.columns).isdisjoint(other.columns)
            and not set(self.rows).isdisjoint(other.rows)
        )

    def holds(self, place: Place) -> bool:
        return place.sheet == self.sheet and _has(self.columns, place.column) and _has(self.rows, place.row)

    def __str__(self) -> str:
        if not self.size:
            return self.sheet
        first, last = self.place(0), self.place(self.size - 1)
        return str(first) if first == last else f"{first}:{cell_name(last.row, last.column)}"


def _has(rising: Sequence[int], wanted: int) -> bool:
    at = bisect_left(rising, wanted)
    return at < len(rising) and rising[at] == wanted


def around(places: Iterable[Place]) -> Cells:
    """The rows and columns that these places are in, on the sheet of the first."""
    found = list(places)
    own = [place for place in found if place.sheet == found[0].sheet]
    return Cells(found[0].sheet, sorted({place.row for place in own}), sorted({place.column for place in own}))
