"""A sheet as plain values and how they look, and the limits on what is read."""

import datetime
import math
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import to_text

MAX_CELLS = 10_000_000
MAX_UNPACKED_MB = 500
# A file is counted in pieces of this size before it is held whole.
CHUNK_BYTES = 1 << 20
# Formulas serve to read Solver models and to tell workings from inputs; neither is ever larger.
MAX_FORMULAS = 20_000

# Dates, truth values and errors become text, which is then reported wherever a number belongs.
Value = str | float | int | None
Cell = tuple[int, int]
OnProgress = Callable[[str, float], None]


def no_progress(doing: str, done: float) -> None:
    """For callers that do not show progress."""


class Look(NamedTuple):
    """What a cell's style adds to its value. `words` is the text of its number format, such as `€` or `kg`.

    `zero` is the word that the format shows in place of 0, and `digits` how many it pads a whole number to.
    """

    percent: bool = False
    words: str = ""
    struck: bool = False
    zero: str = ""
    digits: int = 0


PLAIN = Look()


@dataclass
class Sheet:
    """Rows may differ in length. `separator` is set for text files, whose numbers are all text."""

    name: str
    rows: list[list[Value]]
    separator: str = ""
    notes: list[str] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # By column, then row. Plain cells are left out.
    looks: dict[int, dict[int, Look]] = field(default_factory=dict)
    formulas: dict[Cell, str] = field(default_factory=dict)
    comments: dict[Cell, str] = field(default_factory=dict)
    # The defined names that formulas on this sheet can use, in lower case, each with its formula.
    names: dict[str, str] = field(default_factory=dict)
    # The bytes of a text file whose code page could not be told, so that it can be read again in another.
    undecided: bytes = b""
    # The sheet as the file has it, if reading has since joined some of its cells.
    as_saved: "Sheet | None" = None

    def cell(self, row: int, column: int) -> Value:
        """Counted from 0. None for an empty cell, or one outside the sheet."""
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else None

    def text(self, row: int, column: int) -> str:
        return as_text(self.cell(row, column))

    def look(self, row: int, column: int) -> Look:
        return self.looks.get(column, {}).get(row, PLAIN)

    def shown(self, row: int, column: int) -> str:
        """Its text, with the percent sign or the words that its format adds."""
        value, look = self.cell(row, column), self.look(row, column)
        if not isinstance(value, int | float) or not value:
            return self.text(row, column)
        return f"{to_text(value * 100.0)}%" if look.percent else f"{to_text(value)} {look.words}".strip()

    def set_look(self, row: int, column: int, look: Look) -> None:
        if look != PLAIN and self.cell(row, column) is not None:
            self.looks.setdefault(column, {})[row] = look

    def put(self, row: int, column: int, value: Value) -> None:
        """Set a value, and grow the sheet to reach it."""
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        self.rows[row].extend([None] * (column + 1 - len(self.rows[row])))
        self.rows[row][column] = value

    def fill_merged(self, ranges: Iterable[tuple[int, int, int, int]]) -> None:
        """Give every cell of each (top, left, bottom, right) range the value that it shows, and its look."""
        width, filled = -1, 0
        for top, left, bottom, right in ranges:
            if (value := self.cell(top, left)) is not None:
                width = max(map(len, self.rows)) if width < 0 else width
                end, look = min(right + 1, width), self.look(top, left)
                filled += (min(bottom + 1, len(self.rows)) - top) * max(end - left, 0)
                check_cells(filled)
                for row, cells in enumerate(self.rows[top : bottom + 1], top):
                    cells.extend([None] * (end - len(cells)))
                    cells[left:end] = [value] * (end - left)
                    for column in range(left, end) if look != PLAIN else ():
                        self.set_look(row, column, look)


def as_text(value: Value) -> str:
    """A number written plainly, and an empty cell as the empty text."""
    return value if isinstance(value, str) else "" if value is None else to_text(value)


def plain(value: object) -> Value:
    """A library's value as a `Value`: text with single spaces, and dates and truth values as text."""
    if isinstance(value, str):
        return " ".join(value.replace("\u200b", "").replace("\ufeff", "").split()) or None
    if isinstance(value, bool):
        return str(value).upper()
    if value is None or isinstance(value, int | float):
        # As Excel shows NaN and what is too large for it.
        return value if value is None or abs(value) <= sys.float_info.max else "#NUM!"
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds() // 3600:02.0f}:{value.total_seconds() // 60 % 60:02.0f}"
    return str(value).removesuffix(" 00:00:00")


def plain_rows(rows: Sequence[list]) -> list[list[Value]]:
    """Tidy each distinct value once: a large sheet has few of them, and seldom one that changes."""
    if bool in set(map(type, chain.from_iterable(rows))):
        # As a key, True is the same as 1.
        rows = [[plain(value) if type(value) is bool else value for value in row] for row in rows]
    others = (value for value in set(chain.from_iterable(rows)) if type(value) is not float or not math.isfinite(value))
    changes = {value: tidy for value in others if (tidy := plain(value)) != value}
    tidied: list[list[Value]] = [list(map(changes.get, row, row)) for row in rows] if changes else list(rows)
    for cells in tidied:
        while cells and cells[-1] is None:
            cells.pop()
    while tidied and not tidied[-1]:
        tidied.pop()
    return tidied


def column_index(letters: str) -> int:
    """Counted from 0, so that `AA` is 26."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1


def check_cells(count: int) -> None:
    """Raises `InputError` for more than `MAX_CELLS`."""
    if count > MAX_CELLS:
        raise InputError(f"It spans more than the limit of {MAX_CELLS:,} cells. Remove what is not needed.")


def check_bytes(count: int, is_whole: bool = True) -> None:
    """Raises `InputError` past the limit. Unless it `is_whole`, the count is only what was unpacked so far."""
    if count > MAX_UNPACKED_MB * 10**6:
        holds = f"It holds {count // 10**6:,} MB unpacked," if is_whole else "It unpacks to more than it states, and to"
        raise InputError(f"{holds} more than the limit of {MAX_UNPACKED_MB} MB.")
