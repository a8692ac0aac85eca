"""Side constraints: linear limits over loads, pieces in use and open sites."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sfctp_gui.solve.network.arrays import Flags, Floats, Ints

# The share of a sum's terms by which floating point can miss it.
SUM_ERROR = 1e-14
Coefficients = tuple[ArrayLike, ArrayLike]


class Terms(NamedTuple):
    """Each adds to its `row` so much `value` for each unit of whatever is at its `place`."""

    row: Ints = np.zeros(0, np.int64)
    place: Ints = np.zeros(0, np.int64)
    value: Floats = np.zeros(0)

    def plus(self, row: int, places: ArrayLike, values: ArrayLike) -> "Terms":
        """With terms at these places in this row."""
        place = np.asarray(places, np.int64)
        more = np.full(len(place), row), place, np.broadcast_to(np.asarray(values, float), len(place))
        return Terms(*map(np.append, self, more))  # type: ignore[arg-type]

    def keeping(self, keep: Flags) -> "Terms":
        """When only some of the places are kept, and numbered anew."""
        kept = keep[self.place]
        return Terms(self.row[kept], (keep.cumsum() - 1)[self.place[kept]], self.value[kept])


def joined_rows(parts: Sequence[Any]) -> list[Any]:
    """The ends and each kind of terms of several sets of rows, one after the other."""
    firsts = np.cumsum([0, *(part.size for part in parts)])
    lower, upper, *kinds = zip(*parts, strict=True)
    shifted = (
        [each._replace(row=each.row + first) for each, first in zip(kind, firsts, strict=False)] for kind in kinds
    )
    terms = (Terms(*map(np.concatenate, zip(*kind, strict=True))) for kind in shifted)
    return [np.concatenate(lower), np.concatenate(upper), *terms]


class Rows(NamedTuple):
    """Each row holds a sum between `lower` and `upper`.

    It sums the `loads` that fall in some pieces, the `uses` of some pieces, and the `sites` that ship anything.
    """

    lower: Floats = np.zeros(0)
    upper: Floats = np.zeros(0)
    loads: Terms = Terms()
    uses: Terms = Terms()
    sites: Terms = Terms()

    @classmethod
    def joined(cls, parts: Sequence["Rows"]) -> "Rows":
        """All their rows, numbered on."""
        return cls(*joined_rows([cls(), *parts]))

    @property
    def size(self) -> int:
        return len(self.lower)

    def plus(
        self,
        lower: float,
        upper: float,
        *,
        loads: Coefficients = ((), ()),
        uses: Coefficients = ((), ()),
        sites: Coefficients = ((), ()),
    ) -> "Rows":
        """With one more row. Each kind of term is given as pieces or nodes, and their coefficients."""
        terms = (old.plus(self.size, *new) for old, new in zip(self[2:], (loads, uses, sites), strict=True))
        return Rows(np.append(self.lower, lower), np.append(self.upper, upper), *terms)

    def keeping(self, keep: Flags) -> "Rows":
        """When only some of the pieces are kept."""
        return self._replace(loads=self.loads.keeping(keep), uses=self.uses.keeping(keep)) if self.size else self

    def without_idle(self) -> "Rows":
        """Less those that have no term and hold all the same."""
        is_kept = (self.lower > 0) | (self.upper < 0)
        is_kept[np.concatenate([terms.row for terms in self[2:]])] = True
        number = is_kept.cumsum() - 1
        return Rows(
            self.lower[is_kept], self.upper[is_kept], *(each._replace(row=number[each.row]) for each in self[2:])
        )

    def are_met(self, loads: Ints, is_open: Flags) -> bool:
        """By these loads in each piece, with these nodes open."""
        sums, sizes = np.zeros(self.size), np.zeros(self.size)
        for terms, amounts in ((self.loads, loads), (self.uses, loads > 0), (self.sites, is_open)):
            added = terms.value * amounts[terms.place]
            sums += np.bincount(terms.row, added, self.size)
            # Whole numbers add up exactly.
            sizes += np.bincount(terms.row, np.abs(added) * (terms.value % 1 != 0), self.size)
        return bool(((self.lower - SUM_ERROR * sizes <= sums) & (sums <= self.upper + SUM_ERROR * sizes)).all())
