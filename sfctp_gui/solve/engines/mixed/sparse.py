"""Sparse matrices, as far as the master needs them."""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Floats, Index, Ints, sums


class Sparse(NamedTuple):
    """An entry for each coefficient."""

    row: Ints = np.zeros(0, np.int64)
    column: Ints = np.zeros(0, np.int64)
    value: Floats = np.zeros(0)

    def followed_by(self, other: "Sparse") -> "Sparse":
        """The entries of both, with their rows and columns unchanged."""
        return Sparse(*map(np.append, self, other))  # type: ignore[arg-type]

    def where(self, keep: Flags | Ints) -> "Sparse":
        """Only these entries."""
        return Sparse(self.row[keep], self.column[keep], self.value[keep])

    def times(self, other: "Sparse", by_column: Index) -> "Sparse":
        """`by_column` indexes this one's entries."""
        counts = by_column.start[other.row + 1] - by_column.start[other.row]
        own, height = by_column.of_all(other.row), self.row.max(initial=0) + 1
        cells, cell = np.unique(np.repeat(other.column, counts) * height + self.row[own], return_inverse=True)
        return Sparse(
            cells % height, cells // height, sums(cell, self.value[own] * np.repeat(other.value, counts), len(cells))
        )

    def weighted(self, multipliers: Floats, columns: int) -> Floats:
        """By column: the sum of its entries, each times its row's multiplier."""
        return sums(self.column, self.value * multipliers[self.row], columns)
