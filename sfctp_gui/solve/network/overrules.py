"""Fold overrules into a network, so that no engine knows of them.

A lane that must carry a load has that load shipped beforehand and its pieces shifted.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Overrule, Problem
from sfctp_gui.solve.network.arrays import Ints, Network, with_quantities
from sfctp_gui.solve.network.pieces import steps_down, steps_up
from sfctp_gui.solve.network.sites import with_whole_loads


class Reduced(NamedTuple):
    """A network, the loads shipped beforehand, and what those cost. `blocked` is set if one cannot be shipped.

    `cancelled` is the size of the negative fixed parts within `offset`, on which its rounding error depends.
    """

    network: Network
    base: Ints
    offset: float
    blocked: bool = False
    cancelled: float = 0.0


def apply_overrules(network: Network, overrules: Mapping[Lane, Overrule], step: Decimal) -> Reduced:
    base = np.zeros(network.shape, np.int64)
    if not overrules:
        return Reduced(network, base, 0.0)
    low, high, fixed = network.low.copy(), network.high.copy(), network.fixed.copy()
    offset, cancelled, beyond = 0.0, 0.0, int(network.demand.max()) + 1
    for lane, overrule in overrules.items():
        index = lane[0] * len(network.demand) + lane[1]
        own = slice(network.start[index], network.start[index + 1])
        low[own] = np.maximum(low[own], min(beyond, steps_up(overrule.least, step)))
        high[own] = np.minimum(high[own], steps_down(overrule.greatest, step, beyond))
        if overrule.least:
            allowed = own.start + np.flatnonzero(low[own] <= high[own])
            if not len(allowed):
                return Reduced(network, base, 0.0, blocked=True)
            load = base[lane] = low[allowed[0]]
            paid = float(fixed[allowed[0]] + network.rate[allowed[0]] * load)
            offset += paid
            cancelled -= min(float(fixed[allowed[0]]), 0)
            fixed[own] += network.rate[own] * load - paid
            low[own], high[own] = np.maximum(low[own] - load, 1), high[own] - load
    supply, demand = network.supply - base.sum(1), network.demand - base.sum(0)
    if supply.min() < 0 or demand.min() < 0:
        return Reduced(network, base, 0.0, blocked=True)
    if sites := network.sites:
        if len(sites.split(base)) or sites.loop(base):
            return Reduced(network, base, 0.0, blocked=True)
        is_open = base.sum(1) > 0
        is_open[sites.rows] |= base[:, sites.destinations :].any(0)
        offset += float(sites.opening @ is_open)
        is_barred = (base == 0) & sites.single & base.any(0)
        is_barred[sites.rows.stop :] = False
        high[is_barred.ravel()[network.lane_of_piece()]] = 0
        sites = sites._replace(opening=np.where(is_open, 0, sites.opening), taken=sites.between_depots(base) > 0)
    network = with_quantities(network._replace(low=low, high=high, fixed=fixed, sites=sites), supply, demand)
    return Reduced(network, base, offset, cancelled=cancelled)


def reduced_network(problem: Problem, whole: Network) -> Reduced:
    """`whole` is the problem's. The offset has all that every plan pays."""
    reduced = apply_overrules(whole, problem.overrules, problem.step)
    offset = reduced.offset + float(problem.standing_cost)
    return reduced._replace(network=with_whole_loads(reduced.network), offset=offset)
