"""Fold overrules into a network, so that no engine knows of them.

A lane that must carry a load has that load shipped beforehand and its pieces shifted.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.overrules import Overrule
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.cutting import steps_down, steps_up
from sfctp_gui.solve.building.limit_rows import with_limits
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.model import TRANSPORT, Network
from sfctp_gui.solve.network.single_sourcing import with_whole_loads


class Reduced(NamedTuple):
    """A network, the loads shipped beforehand, and what those cost. `blocked` is set if one cannot be shipped.

    `cancelled` is the size of the negative fixed parts within `offset`, on which its rounding error depends.
    """

    network: Network
    base: Ints
    offset: float
    blocked: bool = False
    cancelled: float = 0.0


def reduced_network(problem: Problem, whole: Network) -> Reduced:
    """`whole` is the problem's. The offset has all that every plan pays. Any limits must be plain ones."""
    reduced = apply_overrules(problem, whole, problem.overrules)
    offset = reduced.offset + float(problem.standing_cost)
    network = with_whole_loads(reduced.network)
    network = with_limits(problem, network, reduced.base) if problem.limits else network
    return reduced._replace(network=network, offset=offset)


def apply_overrules(problem: Problem, network: Network, overrules: Mapping[Lane, Overrule]) -> Reduced:
    """`network` has no rows yet, as shifting its pieces would change what they count."""
    if not overrules:
        return Reduced(network, network.no_flow(), 0.0)
    start, low, high = network.pieces.start, network.pieces.low.copy(), network.pieces.high.copy()
    beyond, forced = int(network.nodes.intake.max()) + 1, []
    for arc, overrule in zip(Numbering(problem).arcs_of(network, overrules).tolist(), overrules.values(), strict=True):
        own = slice(start[arc], start[arc + 1]) if arc >= 0 else slice(0)
        low[own] = np.maximum(low[own], min(beyond, steps_up(overrule.least, problem.step)))
        high[own] = np.minimum(high[own], steps_down(overrule.greatest, problem.step, beyond))
        if overrule.least and not (low[own] <= high[own]).any():
            return Reduced(network, network.no_flow(), 0.0, blocked=True)
        forced += [arc] * bool(overrule.least)
    network = network.keeping(low <= high, low=low, high=high)
    return _shipped_beforehand(network, np.array(forced, np.int64))


def _shipped_beforehand(network: Network, forced: Ints) -> Reduced:
    """Each of these arcs gets the least load that it allows."""
    nodes, arcs, (start, low, high, fixed, rate, _) = network.nodes, network.arcs, network.pieces
    base, paid, first = network.no_flow(), np.zeros(arcs.size), start[forced]
    base[forced], paid[forced] = low[first], fixed[first] + rate[first] * low[first]
    sent, received = network.sent(base), network.received(base)
    # A source's supply is taken beforehand too.
    demand = np.where(network.is_source, 0, nodes.demand + sent - received)
    is_open = (sent > 0) | (received > 0)
    left = nodes._replace(demand=demand, capacity=nodes.capacity - sent, opening=np.where(is_open, 0, nodes.opening))
    if min(left.capacity.min(), left.intake.min()) < 0 or len(network.split_nodes(base)) or network.loop(base):
        return Reduced(network, base, 0.0, blocked=True)
    arc = network.pieces.arc()
    is_barred = (base == 0) & (arcs.kind == TRANSPORT) & (nodes.single & (received > 0))[arcs.head]
    shifted = replace(network, nodes=left, arcs=arcs._replace(is_taken=base > 0)).keeping(
        ~is_barred[arc] & (high > base[arc]),
        low=np.maximum(low - base[arc], 1),
        high=high - base[arc],
        fixed=fixed + (rate * base[arc] - paid[arc]),
    )
    offset = sum(paid[forced].tolist()) + float(nodes.opening @ is_open)
    return Reduced(shifted.fitted(), base, offset, cancelled=-float(fixed[first].clip(None, 0).sum()))
