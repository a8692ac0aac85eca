"""Restate a model in units that suit a solver's tolerances, which are absolute."""

import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.network.arrays import Floats

# Up to here solvers do best on whole steps: given shares, CBC errs from a few hundred thousand on.
MOST_UNSCALED_STEPS = 10**7
# The grain stays this far above the tolerances, and costs come down to this size as far as that allows.
LEAST_GRAIN, USUAL_COST = 1e-3, 1e7
# A solver ignores savings of under 1e-7 a unit, so a grain must still show when it is spread over a whole load.
LEAST_GRAIN_A_UNIT = 1e-6


class Scaled(NamedTuple):
    """One of the model's variables is `column` of the original's, and one of its cost is `money`."""

    model: LinearModel
    column: Floats
    money: float


def scaled(model: LinearModel, grain: float, site_size: float) -> Scaled:
    """Large loads become shares of their piece and rows shares of their site, each adding up to about `site_size`.

    Quantities are divided by powers of two, which rounds nothing.
    """
    column, row = np.ones(len(model.cost)), np.ones(len(model.constraints.lower))
    rows, integer = model.constraints, model.integer
    if model.most_steps > MOST_UNSCALED_STEPS:
        # Loads are no longer whole, which can only lower a bound. Without rows, the best ones are whole anyway.
        integer = np.isin(np.arange(len(column)), model.choices)
        column = np.where(integer, 1, _power_of_two(model.upper / site_size))
        np.maximum.at(row, rows.row, np.abs(rows.value) * model.upper[rows.column] / site_size)
        row = _power_of_two(row)
    shrink = 10.0 ** math.ceil(math.log10(max(model.dearest / USUAL_COST, 1)))
    upper = model.upper / column
    least_grain = max(LEAST_GRAIN, LEAST_GRAIN_A_UNIT * upper.max())
    money = min(shrink, 10.0 ** math.floor(math.log10(grain / least_grain) + 1e-9))
    rows = rows._replace(
        value=rows.value * column[rows.column] / row[rows.row], lower=rows.lower / row, upper=rows.upper / row
    )
    cost = model.cost * column / money
    return Scaled(model._replace(cost=cost, upper=upper, integer=integer, constraints=rows), column, money)


def _power_of_two(sizes: Floats) -> Floats:
    return np.exp2(np.ceil(np.log2(np.maximum(sizes, 1))))
