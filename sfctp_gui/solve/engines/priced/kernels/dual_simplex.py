"""The cheapest mixture of each site's corners that keeps within the rows, by the dual simplex method.

Each site has a **key** corner, which takes whatever weight its other corners leave. So the basis is only as large as
the rows are many (generalised upper bounds: Dantzig and Van Slyke, 1967), and its inverse is kept whole. Nothing here
is relied on: it only finds the duals from which a bound is then summed.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper
from sfctp_gui.solve.engines.priced.kernels.listing import Corners
from sfctp_gui.solve.network.arrays import Floats, Ints

# In the basis, beside corners: a row's slack, and a column that must leave because it is not allowed.
SLACK, ARTIFICIAL = -1, -2
TOLERANCE, LEAST_PIVOT = 1e-9, 1e-8


class Basis(NamedTuple):
    """`weight` is that of each `basic` column, and `dual` what each row charges for a unit, never less than 0.

    `left` is scratch, with a cell for each site and for each row.
    """

    key: Ints
    basic: Ints
    inverse: Floats
    weight: Floats
    dual: Floats
    left: Floats


@helper
def drawn(corners: Corners, corner: int, by_row: Floats) -> float:
    """The corner's loads, each times its row's value."""
    total = 0.0
    for entry in range(corners.start[corner], corners.start[corner + 1]):
        total += corners.load[entry] * by_row[corners.row[entry]]
    return total


@helper
def start_afresh(corners: Corners, allowed: Ints, limits: Floats, basis: Basis) -> None:
    """Each site takes its cheapest corner at the duals, and artificial columns make up the difference."""
    site, least = -1, np.inf
    for corner in allowed:
        cost = corners.cost[corner] + drawn(corners, corner, basis.dual)
        if corners.site[corner] != site or cost < least:
            site, least = corners.site[corner], cost
            basis.key[site] = corner
    for row in range(len(limits)):
        basis.basic[row], basis.weight[row] = ARTIFICIAL, limits[row]
        for other in range(len(limits)):
            basis.inverse[row, other] = row == other
    for corner in allowed:
        if basis.key[corners.site[corner]] == corner:
            for entry in range(corners.start[corner], corners.start[corner + 1]):
                basis.weight[corners.row[entry]] -= corners.load[entry]


@helper
def reoptimise(corners: Corners, allowed: Ints, basis: Basis, enough: float, most_pivots: int) -> tuple[float, int]:
    """Pivot until the mixture fits, or its cost has risen by more than `enough`. Returns the rise and the pivots."""
    rise, rows = 0.0, len(basis.dual)
    for pivots in range(most_pivots):
        leaving = _choose_leaving(corners, basis)
        if leaving < 0:
            return rise, pivots
        weight = basis.weight[leaving]
        sign = 1.0 if weight < 0 else -1.0
        while True:
            step, entering = _choose_entering(corners, allowed, basis, basis.inverse[leaving], sign)
            if step < np.inf or abs(weight) > TOLERANCE or (sign < 0) == (weight < 0):
                break
            sign = -sign
        # Far enough to pass `enough`, and no further: with no column to enter, any step would do.
        reach = 2 * (enough - rise) / max(abs(weight), 1e-300)
        for row in range(rows):
            basis.dual[row] = max(0.0, basis.dual[row] + min(step, reach) * sign * basis.inverse[leaving, row])
        rise += min(step, reach) * abs(weight)
        if rise > enough or step >= reach:
            return rise, pivots + 1
        _pivot(corners, basis, leaving, entering)
    return rise, most_pivots


@helper
def weigh_keys(corners: Corners, basis: Basis) -> None:
    """Set `left` to the key's weight, for each site that has other corners in the basis."""
    for corner in basis.basic:
        if corner >= 0:
            basis.left[corners.site[corner]] = 1.0
    for place, corner in enumerate(basis.basic):
        if corner >= 0:
            basis.left[corners.site[corner]] -= basis.weight[place]


@helper
def swap_with_key(corners: Corners, basis: Basis, place: int) -> None:
    """The basic corner at this place becomes its site's key, and the old key takes the place."""
    site, weight = corners.site[basis.basic[place]], 1.0 - basis.weight[place]
    for other, corner in enumerate(basis.basic):
        if other != place and corner >= 0 and corners.site[corner] == site:
            weight -= basis.weight[other]
            for row in range(len(basis.dual)):
                basis.inverse[place, row] += basis.inverse[other, row]
    for row in range(len(basis.dual)):
        basis.inverse[place, row] *= -1
    basis.weight[place], basis.key[site], basis.basic[place] = weight, basis.basic[place], basis.key[site]


@helper
def _choose_leaving(corners: Corners, basis: Basis) -> int:
    """An artificial column, or else the weight that is furthest below 0 along the steepest edge; -1 if none is."""
    weigh_keys(corners, basis)
    leaving, worst, is_key = -1, 0.0, False
    for place, corner in enumerate(basis.basic):
        if corner == ARTIFICIAL:
            return place
        own = basis.weight[place]
        lowest = min(own, basis.left[corners.site[corner]]) if corner >= 0 and own > 0 else own
        if lowest < -TOLERANCE:
            length = 0.0
            for value in basis.inverse[place]:
                length += value * value
            if lowest * lowest > worst * length:
                leaving, worst, is_key = place, lowest * lowest / length, lowest < own
    if is_key:
        swap_with_key(corners, basis, leaving)
    return leaving


@helper
def _choose_entering(corners: Corners, allowed: Ints, basis: Basis, way: Floats, sign: float) -> tuple[float, int]:
    """How far the duals can move before a column ties with its key, and which; row r's slack is -1 - r.

    A trace is added to each reduced cost, so that of several ties the one with the largest pivot wins.
    """
    step, entering, dual = np.inf, 0, basis.dual
    for row in range(len(dual)):
        fall = -sign * way[row]
        if fall > LEAST_PIVOT and dual[row] + 1e-13 < step * fall:
            step, entering = (dual[row] + 1e-13) / fall, -1 - row
    site, key_cost, key_slope = -1, 0.0, 0.0
    for corner in allowed:
        if corners.site[corner] != site:
            site = corners.site[corner]
            key = basis.key[site]
            key_cost, key_slope = corners.cost[key] + drawn(corners, key, dual), drawn(corners, key, way)
        reduced_cost, slope = corners.cost[corner] - key_cost, 0.0
        for entry in range(corners.start[corner], corners.start[corner + 1]):
            reduced_cost += corners.load[entry] * dual[corners.row[entry]]
            slope += corners.load[entry] * way[corners.row[entry]]
        reduced_cost, fall = max(reduced_cost, 0.0) + 1e-13, sign * (key_slope - slope)
        if reduced_cost < step * fall and fall > LEAST_PIVOT:
            step, entering = reduced_cost / fall, corner
    return step, entering


@helper
def _pivot(corners: Corners, basis: Basis, leaving: int, entering: int) -> None:
    inverse, weight, rows = basis.inverse, basis.weight, len(basis.dual)
    for place in range(rows):
        if entering < 0:
            basis.left[place] = inverse[place, -1 - entering]
        else:
            key = basis.key[corners.site[entering]]
            basis.left[place] = drawn(corners, entering, inverse[place]) - drawn(corners, key, inverse[place])
    pivot, share = inverse[leaving], 1 / basis.left[leaving]
    weight[leaving] *= share
    for row in range(rows):
        pivot[row] *= share
    for place in range(rows):
        factor = basis.left[place]
        if factor and place != leaving:
            weight[place] -= factor * weight[leaving]
            line = inverse[place]
            for row in range(rows):
                line[row] -= factor * pivot[row]
    basis.basic[leaving] = max(entering, SLACK)
