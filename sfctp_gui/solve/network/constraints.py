"""Linear constraints in arrays, and those of a network's nodes, which the linear and the mixed-integer model share."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sfctp_gui.solve.network.arrays import Floats, Ints, sums
from sfctp_gui.solve.network.model import OUTSIDE, Network

# More than the rounding error of a reduced cost, as a share of its terms.
ROUNDING = 1e-13


class Constraints(NamedTuple):
    """`lower <= sum(value * variable) <= upper`, with one entry for each coefficient."""

    row: Ints
    column: Ints
    value: Floats
    lower: Floats
    upper: Floats

    def followed_by(self, other: "Constraints") -> "Constraints":
        """Both sets, with the other's rows numbered on."""
        shifted = other._replace(row=other.row + len(self.lower))
        return Constraints(*(np.concatenate(pair) for pair in zip(self, shifted, strict=True)))

    def merged(self) -> "Constraints":
        """With one entry for each variable of a constraint, as solvers want."""
        width = self.column.max(initial=0) + 1
        cells, cell = np.unique(self.row * width + self.column, return_inverse=True)
        return self._replace(row=cells // width, column=cells % width, value=sums(cell, self.value, len(cells)))

    def without_idle(self) -> "Constraints":
        """Less those that have no entry and hold all the same."""
        is_kept = (np.bincount(self.row, minlength=len(self.lower)) > 0) | (self.lower > 0) | (self.upper < 0)
        return self._replace(row=(is_kept.cumsum() - 1)[self.row], lower=self.lower[is_kept], upper=self.upper[is_kept])

    def lagrangian_bound(self, cost: Floats, upper: Floats, duals: Floats) -> float:
        """On the cost of variables from 0 to `upper`. It holds whatever the duals, so it rests on no solver."""
        ends = np.where(duals > 0, self.lower, self.upper)
        duals, ends = (np.where(np.isfinite(ends), each, 0) for each in (duals, ends))
        priced = self.value * duals[self.row]
        terms = np.append(duals * ends, np.minimum(cost - sums(self.column, priced, len(cost)), 0) * upper)
        size = np.abs(priced) @ upper[self.column] + np.abs(cost) @ upper + np.abs(terms).sum()
        return math.fsum(terms[terms != 0]) - ROUNDING * float(size)

    def compressed(self) -> tuple[Ints, Ints, Floats]:
        """Row starts, columns and values, row by row."""
        order = np.argsort(self.row, kind="stable")
        return np.searchsorted(self.row[order], np.arange(len(self.lower) + 1)), self.column[order], self.value[order]


def constraints(count: int, lower: ArrayLike, upper: ArrayLike, *terms: tuple[Ints, Ints, ArrayLike]) -> Constraints:
    """`count` of them, from terms of (row, column, coefficient)."""
    return Constraints(
        np.concatenate([term[0] for term in terms]),
        np.concatenate([term[1] for term in terms]),
        np.concatenate([np.broadcast_to(np.asarray(term[2], float), len(term[0])) for term in terms]),
        np.broadcast_to(np.asarray(lower, float), count),
        np.broadcast_to(np.asarray(upper, float), count),
    )


def node_constraints(
    network: Network, arc: Ints, column: Ints, load: Floats, opened: Ints | None = None
) -> Constraints:
    """The capacity of each node that ships, and then the balance of each that is no source.

    A unit of each `column` puts so much `load` on its `arc`. `opened` is by node: the variable without which it has no
    capacity, or -1.
    """
    nodes, ships, receives = network.nodes, network.ships, ~network.is_source
    capacity_row, balance_row = ships.cumsum() - 1, receives.cumsum() - 1
    tail, head = network.arcs.tail[arc], network.arcs.head[arc]
    leaves, opened = tail != OUTSIDE, np.full(nodes.size, -1) if opened is None else opened
    passes, closable = leaves & receives[tail], np.flatnonzero((opened >= 0) & ships)
    capacities = constraints(
        int(ships.sum()),
        -np.inf,
        np.where(opened < 0, nodes.capacity, 0)[ships],
        (capacity_row[tail[leaves]], column[leaves], load[leaves]),
        (capacity_row[closable], opened[closable], -nodes.capacity[closable]),
    )
    demand = nodes.demand[receives]
    leaving = balance_row[tail[passes]], column[passes], -load[passes]
    return capacities.followed_by(constraints(len(demand), demand, demand, (balance_row[head], column, load), leaving))
