"""Side constraints of a mixed network: linear limits over products' flows, pieces and open sites."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, sums
from sfctp_gui.solve.network.rows import SUM_ERROR, Terms, joined_rows


class Totals(NamedTuple):
    """What rows add up: the flow on each arc, the load and the shipments in each piece, and which sites are open."""

    flows: Ints | Floats
    loads: Ints | Floats
    uses: Ints | Floats
    sites: Flags | Floats


class MixedRows(NamedTuple):
    """Each row holds a sum between `lower` and `upper`. It has terms for each kind of `Totals`."""

    lower: Floats = np.zeros(0)
    upper: Floats = np.zeros(0)
    flows: Terms = Terms()
    loads: Terms = Terms()
    uses: Terms = Terms()
    sites: Terms = Terms()

    @classmethod
    def joined(cls, parts: Sequence["MixedRows"]) -> "MixedRows":
        """All their rows, numbered on."""
        return cls(*joined_rows([cls(), *parts]))

    @property
    def size(self) -> int:
        return len(self.lower)

    @property
    def terms(self) -> tuple[Terms, ...]:
        """In the order of `Totals`."""
        return self[2:]

    def values(self, totals: Totals) -> Floats:
        """Each row's sum."""
        each = zip(self.terms, totals, strict=True)
        return sum((sums(row, value * of[place], self.size) for (row, place, value), of in each), np.zeros(self.size))

    def kept_by(self, totals: Totals) -> Flags:
        """By row."""
        error = np.zeros(self.size)
        for (row, place, value), amounts in zip(self.terms, totals, strict=True):
            # Whole numbers add up exactly.
            error += SUM_ERROR * sums(row, np.abs(value * amounts[place]) * (value % 1 != 0), self.size)
        values = self.values(totals)
        return (self.lower - error <= values) & (values <= self.upper + error)
