"""A network's rows as the bound and the annealing both see them."""

from typing import NamedTuple

from sfctp_gui.solve.compiling.jit import helper
from sfctp_gui.solve.network.arrays import Floats, Ints


class RowTerms(NamedTuple):
    """Each row holds a sum to its `most`. An **item** is a lane's load, or from `first_site` on whether a source ships.

    Item i is in the rows `row[start[i]:start[i + 1]]`, with a `sign` of 1 or -1.
    """

    start: Ints
    row: Ints
    sign: Ints
    most: Ints
    first_site: int


class Coupling(NamedTuple):
    """The multiplier of each `destination` is counted from `weight` times that of a `row`.

    A row that makes a destination's lanes cheaper makes its multiplier fall too. Unless the two move together, either
    alone lowers the bound, and the ascent crawls.
    """

    row: Ints
    destination: Ints
    weight: Floats


@helper
def price_in_rows(rows: RowTerms, multipliers: Floats, item: int) -> float:
    """What the rows' multipliers add to a unit of this item."""
    price = 0.0
    for term in range(rows.start[item], rows.start[item + 1]):
        price += multipliers[rows.row[term]] * rows.sign[term]
    return price


@helper
def add_to_rows(rows: RowTerms, sums: Floats | Ints, item: int, amount: float) -> None:
    """Add so much of this item to the sum of each row that takes it in."""
    for term in range(rows.start[item], rows.start[item + 1]):
        sums[rows.row[term]] += amount * rows.sign[term]
