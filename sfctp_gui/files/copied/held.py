"""What a spreadsheet says that its copied cells hold, beside the plain text of what they show."""

import math
from bisect import bisect_left
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from sfctp_gui.text.numbers import to_text

# `other` is a date, a truth value or an error.
Holding = Literal["number", "text", "other", "unknown"]


class Held(NamedTuple):
    """`text` is None where the format does not say what the cell shows. A merged cell has several rows or columns."""

    rows: range
    columns: range
    kind: Holding
    text: str | None = None
    number: str = ""


@dataclass
class HeldCells:
    """The filled cells of a copied range, and its hidden rows and columns in rising order."""

    cells: list[Held] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)

    def visible(self) -> list[Held]:
        """The cells where they would stand without the hidden rows and columns."""

        def closed_up(line: range, hidden: list[int]) -> range:
            return range(*(end - bisect_left(hidden, end) for end in (line.start, line.stop)))

        moved = (
            cell._replace(
                rows=closed_up(cell.rows, self.hidden_rows), columns=closed_up(cell.columns, self.hidden_columns)
            )
            for cell in self.cells
        )
        return [cell for cell in moved if cell.rows and cell.columns]


def exact(written: str) -> str:
    """A stored number as plain text. It has no grouping, so a comma, as LibreOffice may write, is the decimal mark."""
    value = float(written.replace(",", "."))
    if not math.isfinite(value):
        raise ValueError(written)
    return to_text(round(value, 20))
