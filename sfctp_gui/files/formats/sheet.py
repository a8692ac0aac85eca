"""A sheet as plain values, and the limits on what is read."""

import datetime
import zipfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from sfctp_gui.core.faults import InputError
from sfctp_gui.core.numbers import to_text

MAX_CELLS = 10_000_000
MAX_UNPACKED_MB = 500

# Dates, truth values and errors become text, which is then reported wherever a number belongs.
Value = str | float | int | None
OnProgress = Callable[[str, float], None]


def no_progress(doing: str, done: float) -> None:
    """For callers that do not show progress."""


@dataclass
class Sheet:
    """Rows may differ in length. `separator` is set for text files, whose numbers are all text."""

    name: str
    rows: list[list[Value]]
    separator: str = ""
    notes: list[str] = field(default_factory=list)

    def cell(self, row: int, column: int) -> Value:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else None

    def text(self, row: int, column: int) -> str:
        return as_text(self.cell(row, column))

    def fill_merged(self, ranges: Iterable[tuple[int, int, int, int]]) -> None:
        """Give every cell of each (top, left, bottom, right) range the value that it shows."""
        width = max(map(len, self.rows), default=0)
        for top, left, bottom, right in ranges:
            if (value := self.cell(top, left)) is not None:
                end = min(right + 1, width)
                for cells in self.rows[top : bottom + 1]:
                    cells.extend([None] * (end - len(cells)))
                    cells[left:end] = [value] * (end - left)


def as_text(value: Value) -> str:
    return value if isinstance(value, str) else "" if value is None else to_text(value)


def plain(value: object) -> Value:
    if isinstance(value, str):
        return " ".join(value.replace("\u200b", "").replace("\ufeff", "").split()) or None
    if isinstance(value, bool):
        return str(value).upper()
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds() // 3600:02.0f}:{value.total_seconds() // 60 % 60:02.0f}"
    return str(value).removesuffix(" 00:00:00")


def plain_row(values: Iterable[object]) -> list[Value]:
    cells = [value if type(value) is float or type(value) is int else plain(value) for value in values]
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"It spans more than the limit of {MAX_CELLS:,} cells. Remove what is not needed.")


def check_bytes(count: int) -> None:
    if count > MAX_UNPACKED_MB * 10**6:
        raise InputError(f"It holds {count // 10**6:,} MB unpacked, more than the limit of {MAX_UNPACKED_MB} MB.")


def check_archive(archive: zipfile.ZipFile) -> None:
    check_bytes(sum(member.file_size for member in archive.infolist()))
