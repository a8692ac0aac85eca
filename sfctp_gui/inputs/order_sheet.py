"""The planner's own sheet of order lines, kept so that it can go back out with the plan added."""

from typing import NamedTuple

Cell = str | float | int | None


class SheetLine(NamedTuple):
    """`number` is its row on the sheet, by which Demands refers to it. The next three are what it was read as."""

    number: str
    destination: str
    product: str
    demand: str
    cells: tuple[Cell, ...]


class OrderSheet(NamedTuple):
    """`fields` has for each column the field of Demands that it gave, `SHARED` if it is split as a line is, or nothing.

    `answers` are those of its reading that also hold for next week's file.
    """

    name: str
    headings: tuple[str, ...]
    fields: tuple[str, ...]
    lines: tuple[SheetLine, ...]
    answers: tuple[tuple[str, str], ...] = ()


SHARED = "shared"
