"""A table as it lies on a sheet, with what is known of its columns."""

from dataclasses import dataclass, field
from itertools import pairwise

from sfctp_gui.files.formats.sheet import Sheet, Value, as_text
from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.mapping.contents import is_price_like, number_in
from sfctp_gui.inputs.tables import name_key

# Once a table is this long, rows are taken this many at a time for as long as they look alike.
STRIDE = 500
MOST_NAMES = 50_000


@dataclass(eq=False)
class Block:
    """A table. `headers` has a text for each column from `left`; `groups` the text of a header row above those."""

    sheet: Sheet
    top: int
    left: int
    headers: list[str]
    groups: list[str]
    title: str = ""
    rows: list[int] = field(default_factory=list)
    number: int = 0
    role: str = ""
    columns: list[str] = field(default_factory=list)
    # On a card, what the heading of each column of prices stands for, if not a slab.
    heads: list[str] = field(default_factory=list)
    # The role of a table in one of the product's own workbooks.
    own_role: str = ""
    is_matrix: bool = False
    # Its `sheet` is a copy with rows and columns exchanged.
    is_turned: bool = False
    # The slabs of columns whose headings do not give them.
    slabs: dict[int, str] = field(default_factory=dict)
    # The columns whose roles the planner gave.
    chosen: set[int] = field(default_factory=set)
    # It gives no amounts, but more about sites that another list has.
    is_joined: bool = False
    # It is taken for past shipments until the planner says what it is.
    is_doubted: bool = False
    # The columns that a period heads, each with its heading's other words and that period.
    periods: dict[int, tuple[str, str]] = field(default_factory=dict)
    # The headings of the columns before a matrix's names, which are no part of it.
    passed_over: tuple[str, ...] = ()
    _names: dict[int, frozenset[str]] = field(default_factory=dict)
    _are_numbers: dict[tuple[int, int], bool] = field(default_factory=dict)

    @property
    def end(self) -> int:
        """The sheet's first column after it. The methods count columns from `left`."""
        return self.left + len(self.headers)

    def values(self, column: int) -> list[Value]:
        """One for each row, with None for an empty cell."""
        at, rows = self.left + column, self.sheet.rows
        return [rows[row][at] if at < len(rows[row]) else None for row in self.rows]

    def texts(self, column: int) -> list[str]:
        """One for each row, with an empty text for an empty cell."""
        return [as_text(value) for value in self.values(column)]

    def sample(self, column: int) -> list[Value]:
        """The filled cells of the first rows, and of some spread over the rest."""
        rows = self.rows[:STRIDE] + self.rows[STRIDE :: len(self.rows) // STRIDE + 1]
        at, lines = self.left + column, map(self.sheet.rows.__getitem__, rows)
        return [cells[at] for cells in lines if at < len(cells) and cells[at] is not None]

    def holds_numbers(self, column: int) -> bool:
        """Whether at least half of a sample could be prices. That holds for an empty column too."""
        if (key := (self.left + column, len(self.rows))) not in self._are_numbers:
            values = self.sample(column)
            self._are_numbers[key] = 2 * sum(map(is_price_like, values)) >= len(values)
        return self._are_numbers[key]

    def is_filled(self, column: int) -> bool:
        """Whether a sample has anything in this column."""
        has_first = bool(self.rows) and self.sheet.cell(self.rows[0], self.left + column) is not None
        return has_first or bool(self.sample(column))

    def names(self, column: int) -> frozenset[str]:
        """The keys of its entries; of a sample, if they are numbers or are very many."""
        if column not in self._names:
            is_whole = len(self.rows) <= MOST_NAMES and (not column or not self.holds_numbers(column))
            values = set(self.values(column) if is_whole else self.sample(column)) - {None}
            self._names[column] = frozenset(name_key(as_text(value)) for value in values)
        return self._names[column]

    def all_names(self, column: int) -> frozenset[str]:
        """As `names`, but never of a sample."""
        if ~column not in self._names:
            self._names[~column] = frozenset(name_key(as_text(value)) for value in set(self.values(column)) - {None})
        return self._names[~column]

    def count_distinct(self, *columns: int) -> int:
        """How many of its first rows these columns tell apart."""
        cells = ([self.sheet.cell(row, self.left + at) for row in self.rows[:STRIDE]] for at in columns)
        return len(set(zip(*cells, strict=True)))

    def is_key(self, *columns: int) -> bool:
        """Whether these columns tell all its first rows apart."""
        return self.count_distinct(*columns) == min(len(self.rows), STRIDE)

    def having(self, *roles: str) -> list[int]:
        """The columns with one of these roles."""
        return [at for at, role in enumerate(self.columns) if role in roles]

    @property
    def corner(self) -> Place:
        """Its first heading's place, by which it is known from one pass to the next."""
        return Place(self.sheet.name, self.top, self.left)

    def label(self, column: int) -> str:
        """A column's heading, after that of its group."""
        return f"{self.groups[column]} {self.headers[column]}".strip()


def rise(texts: list[str]) -> bool:
    """Whether at least two of the texts are numbers, and each of those is above the one before."""
    sizes = [size for text in texts if (size := number_in(text)) is not None]
    return len(sizes) > 1 and all(low < high for low, high in pairwise(sizes))
