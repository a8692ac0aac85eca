"""The cheapest way to fill a block's given shipments with whole steps, by branch and bound.

A **cell** is one product's load in one shipment. Each row adds up cells: by product or arc, or by piece or shipment.
Those are two nested families, so every tableau holds only 0, 1 and -1, and every vertex has whole loads. A load may
still be no multiple of its product's size. Its row of the tableau then says which variables could mend the remainder,
and the search branches on the dearest of them, as in Gomory's group relaxation.
"""

import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import EPSILON, helper, part
from sfctp_gui.solve.network.arrays import Floats, Ints

LOW, HIGH = range(2)
# A smaller share of the dearest price is a tie.
TIE = 1e-13


class Tableau(NamedTuple):
    """The variables are the cells and then the rows. Each is a multiple of its `step`, between its `ends`.

    `entries` gives each basic variable as a sum of the others, which lie at the end that `side` names. `ends` is by
    depth of the search, and `best` has the values of the best filling. `cells` says what each stands for, and
    `shipments` how many share it.
    """

    cells: Ints
    shipments: Ints
    cost: Floats
    step: Ints
    side: Ints
    value: Ints
    best: Ints
    ends: Ints
    entries: Ints
    basic: Ints
    nonbasic: Ints
    reduced: Floats


@helper
def _place_nonbasic(tableau: Tableau, ends: Ints, cells: int, rows: int, tie: float) -> float:
    """Each at its cheaper end. Returns the Lagrangian bound, which holds for any basis."""
    bound = 0.0
    for column in range(cells):
        tableau.reduced[column] = tableau.cost[tableau.nonbasic[column]]
    for row in range(rows):
        cost = tableau.cost[tableau.basic[row]]
        if cost != 0:
            for column in range(cells):
                tableau.reduced[column] += cost * tableau.entries[row, column]
    for column in range(cells):
        own, reduced = tableau.nonbasic[column], tableau.reduced[column]
        if abs(reduced) > tie:
            tableau.side[own] = reduced < 0
        tableau.value[own] = ends[own, tableau.side[own]]
        bound += min(reduced * ends[own, LOW], reduced * ends[own, HIGH])
    return bound


@helper
def _most_broken(tableau: Tableau, ends: Ints, cells: int, rows: int) -> int:
    """Sets the basic variables. Returns the row of the one that is furthest outside its ends, or -1."""
    leaving, worst = -1, 0
    for row in range(rows):
        own, value = tableau.basic[row], 0
        for column in range(cells):
            value += tableau.entries[row, column] * tableau.value[tableau.nonbasic[column]]
        tableau.value[own] = value
        outside = max(ends[own, LOW] - value, value - ends[own, HIGH])
        if outside > worst:
            leaving, worst = row, outside
    return leaving


@helper
def _pivot(tableau: Tableau, ends: Ints, cells: int, rows: int, leaving: int) -> bool:
    """One step of the dual simplex method. Returns whether any variable can mend the row."""
    own, entries, entering, least = tableau.basic[leaving], tableau.entries, -1, np.inf
    side = int(tableau.value[own] > ends[own, HIGH])
    for column in range(cells):
        other = tableau.nonbasic[column]
        is_of_use = entries[leaving, column] == (1 if tableau.side[other] == side else -1)
        if is_of_use and ends[other, LOW] < ends[other, HIGH] and abs(tableau.reduced[column]) < least:
            entering, least = column, abs(tableau.reduced[column])
    if entering < 0:
        return False
    sign = entries[leaving, entering]
    for column in range(cells):
        entries[leaving, column] *= -sign
    entries[leaving, entering] = sign
    for row in range(rows):
        factor = entries[row, entering]
        if row != leaving and factor:
            entries[row, entering] = 0
            for column in range(cells):
                entries[row, column] += factor * entries[leaving, column]
    tableau.basic[leaving], tableau.nonbasic[entering], tableau.side[own] = tableau.nonbasic[entering], own, side
    return True


@helper
def _hold_dear(tableau: Tableau, ends: Ints, cells: int, room: float) -> None:
    """Fix the variables whose first step alone would cost more than this."""
    for column in range(cells):
        own = tableau.nonbasic[column]
        if abs(tableau.reduced[column]) * tableau.step[own] > room:
            ends[own, LOW] = ends[own, HIGH] = tableau.value[own]


@helper
def _steps_to_a_multiple(value: int, change: int, divisor: int) -> int:
    """The fewest such changes that make the value a multiple of the divisor, or -1. This is Euclid's algorithm."""
    common, rest, factor, next_factor = divisor, change % divisor, 0, 1
    while rest:
        times = common // rest
        common, rest, factor, next_factor = rest, common - times * rest, next_factor, factor - times * next_factor
    return -1 if value % common else (-value % divisor) // common * factor % (divisor // common)


@helper
def _dearest_mender(tableau: Tableau, ends: Ints, cells: int, row: int) -> tuple[int, int, float]:
    """Of the variables that can change this row's remainder: it, the steps that it must move, and the price of one.

    It is -1 if they cannot mend it together.
    """
    size, value = tableau.step[tableau.basic[row]], tableau.value[tableau.basic[row]]
    chosen, dearest, of_others = -1, -1.0, size
    for column in range(cells):
        own = tableau.nonbasic[column]
        if tableau.entries[row, column] and ends[own, LOW] < ends[own, HIGH] and tableau.step[own] % size:
            # Among ties, the one that shares the least with the size.
            other, step = column, tableau.step[own]
            price = abs(tableau.reduced[column]) * step + 1e-9 / math.gcd(step, size)
            if price > dearest:
                other, chosen, dearest = chosen, column, price
            if other >= 0:
                of_others = math.gcd(of_others, tableau.step[tableau.nonbasic[other]])
    if chosen < 0:
        return -1, 0, 0.0
    own = tableau.nonbasic[chosen]
    change = tableau.entries[row, chosen] * tableau.step[own] * (1 - 2 * tableau.side[own])
    steps = _steps_to_a_multiple(value, change, of_others)
    return own if 0 <= steps * tableau.step[own] <= ends[own, HIGH] - ends[own, LOW] else -1, steps, dearest


@helper
def _branch(tableau: Tableau, depth: int, cells: int, rows: int) -> int:
    """Returns the depth to go on at. The mender stays where it is in the deeper node, and moves in this one."""
    ends = tableau.ends[depth]
    own, steps, dearest = -1, 0, -1.0
    for row in range(rows):
        cell = tableau.basic[row]
        if cell < cells and tableau.value[cell] % tableau.step[cell]:
            mender, needed, price = _dearest_mender(tableau, ends, cells, row)
            if mender < 0:
                return depth - 1
            if (needed > 0, price) > (steps > 0, dearest):
                own, steps, dearest = mender, needed, price
    if not steps:
        for each in range(cells + rows):
            tableau.ends[depth + 1, each, LOW], tableau.ends[depth + 1, each, HIGH] = ends[each, LOW], ends[each, HIGH]
        tableau.ends[depth + 1, own, LOW] = tableau.ends[depth + 1, own, HIGH] = tableau.value[own]
    side = tableau.side[own]
    ends[own, side] += max(steps, 1) * tableau.step[own] * (1 - 2 * side)
    return depth + (not steps)


@helper
def _has_remainder(tableau: Tableau, cells: int) -> bool:
    found = False
    for cell in range(cells):
        found = found or tableau.value[cell] % tableau.step[cell] != 0
    return found


@part
def fill(
    tableau: Tableau, cells: int, rows: int, cutoff: float, enough: float, most_pivots: int
) -> tuple[float, float, int]:
    """The cost of the best filling under the cutoff or infinity, a bound on all, and the pivots that it took.

    The rows are basic at first, and the first `ends` are set. It gives no bound if it runs out of pivots, or stops at a
    cost that is low `enough`.
    """
    dearest, size = 0.0, 0.0
    for own in range(cells + rows):
        if tableau.ends[0, own, LOW] > tableau.ends[0, own, HIGH]:
            return np.inf, np.inf, 1
        dearest, size = max(dearest, abs(tableau.cost[own])), max(size, tableau.ends[0, own, HIGH])
    error = 4 * EPSILON * (cells + rows) ** 2 * dearest * size
    best, depth = np.inf, 0
    for pivots in range(1, most_pivots):
        ends = tableau.ends[depth]
        bound = _place_nonbasic(tableau, ends, cells, rows, TIE * dearest)
        leaving = _most_broken(tableau, ends, cells, rows) if bound < cutoff else -1
        if bound >= cutoff:
            depth -= 1
        elif leaving >= 0:
            depth -= not _pivot(tableau, ends, cells, rows, leaving)
        elif _has_remainder(tableau, cells):
            _hold_dear(tableau, ends, cells, cutoff - bound)
            depth = _branch(tableau, depth, cells, rows)
        else:
            best, cutoff, depth = 0.0, bound - error, depth - 1
            for cell in range(cells):
                best += tableau.cost[cell] * tableau.value[cell]
                tableau.best[cell] = tableau.value[cell]
            if best <= enough:
                return best, -np.inf, pivots
        if depth < 0:
            return best, cutoff - error, pivots
    return best, -np.inf, most_pivots
