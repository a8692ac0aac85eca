"""The kinds of array that engines share, and sums and look-ups over lists that are sorted by owner."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def ranges(first: Ints, counts: Ints) -> Ints:
    """So many numbers in a row from each first one."""
    return np.arange(counts.sum()) + np.repeat(first - np.cumsum(counts) + counts, counts)


def loaded(amounts: Ints) -> Ints:
    """The places of those that are not 0. NumPy finds them several times faster among flags."""
    return np.flatnonzero(amounts != 0)


def changed_at(values: NDArray, places: int | Ints, value: int) -> NDArray:
    """A copy that has this value in these places."""
    changed = values.copy()
    changed[places] = value
    return changed


def totals(owner: Ints, amounts: Ints, count: int) -> Ints:
    """By owner. `sums` would round those beyond 2**53."""
    added, used = np.zeros(count, np.int64), loaded(amounts)
    np.add.at(added, owner[used], amounts[used])
    return added


def sums(owner: Ints, values: NDArray, count: int) -> Floats:
    """By owner."""
    return np.bincount(owner, values, count).astype(float, copy=False)


def least(owner: Ints, values: Floats, count: int, initial: float = np.inf) -> Floats:
    """By owner."""
    lowest = np.full(count, initial)
    np.minimum.at(lowest, owner, values)
    return lowest


def ranks_within(owner: Ints, values: Floats) -> Ints:
    """Each one's place among its owner's, from 0 for the least. Of equal ones the earlier comes first."""
    order, ranks = np.lexsort((values, owner)), np.empty(len(owner), np.int64)
    ranks[order] = np.arange(len(order)) - np.searchsorted(owner[order], owner[order])
    return ranks


def within(amounts: Ints, limit: int | np.integer | Ints) -> Ints:
    """Each in turn, cut to what those before it have left of the limit."""
    return np.clip(limit - (amounts.cumsum() - amounts), 0, amounts)


def within_each(amounts: Ints, owner: Ints, limits: Ints) -> Ints:
    """As `within`, with a limit for each owner."""
    used = loaded(amounts)
    used, kept = used[np.argsort(owner[used], kind="stable")], np.zeros_like(amounts)
    owned = totals(owner, amounts, len(limits))
    kept[used] = within(amounts[used], (limits + owned.cumsum() - owned)[owner[used]])
    return kept


class Index(NamedTuple):
    """Owner k has the items `items[start[k]:start[k + 1]]`, in rising order."""

    start: Ints
    items: Ints

    @classmethod
    def by(cls, owner: Ints, owners: int) -> "Index":
        """From each item's owner. Those whose owner is negative belong to none."""
        items = np.argsort(owner, kind="stable")
        return cls(np.searchsorted(owner[items], np.arange(owners + 1)), items)

    def of(self, owner: int | np.integer) -> Ints:
        """This owner's items."""
        return self.items[self.start[owner] : self.start[owner + 1]]

    def of_all(self, owners: Ints) -> Ints:
        """The items of these owners, one owner after another."""
        return self.items[ranges(self.start[owners], self.start[owners + 1] - self.start[owners])]
