"""A Lagrangian bound for a choice of sites whose lanes have rates alone (Geoffrion and McBride, 1978).

With a multiplier on each node's balance, a sender fills its gate alone with the arcs that earn the most, and a site
opens if its senders earn more than it costs. Every plan is one such pick, so the least of them is a bound.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import EPSILON, helper, lean_kernel
from sfctp_gui.solve.engines.mixed.kernels.pivots import Graph
from sfctp_gui.solve.lagrangian.kernels.volume import Schedule, volume_algorithm
from sfctp_gui.solve.network.arrays import Floats, Ints


class Ascent(NamedTuple):
    """`opening` is by site, and the next six by node. `lacking` is a node's balance, and `scale` what its multiplier
    moves for a step of `violation`. The `direction` is the violations' average. The rest is room to work in.
    """

    graph: Graph
    target: float
    opening: Floats
    lacking: Floats
    scale: Floats
    centre: Floats
    trial: Floats
    violation: Floats
    direction: Floats
    worth: Floats
    arcs: Ints
    margins: Floats


@helper
def _fill(ascent: Ascent, sender: int, is_sent: bool) -> float:
    """What the sender's best load costs at the trial multipliers. If it `is_sent`, the violations take it in."""
    graph, trial, arcs, margins, count, cost = ascent.graph, ascent.trial, ascent.arcs, ascent.margins, 0, 0.0
    node, room = graph.tail[graph.gate[sender]], graph.most[graph.gate[sender]]
    for arc in range(graph.first[sender], graph.first[sender + 1]):
        margin = graph.cost[arc] + trial[node] - trial[graph.head[arc]]
        if margin < 0:
            arcs[count], margins[count], count = arc, margin, count + 1
    while count and room:
        best = margins[:count].argmin()
        steps, count = min(room, graph.most[arcs[best]]), count - 1
        cost, room = cost + steps * margins[best], room - steps
        if is_sent:
            ascent.violation[node] += steps
            ascent.violation[graph.head[arcs[best]]] -= steps
        arcs[best], margins[best] = arcs[count], margins[count]
    return cost


@helper
def _evaluate(ascent: Ascent) -> float:
    """Less its rounding error."""
    graph, trial, worth, value, size, dearest = ascent.graph, ascent.trial, ascent.worth, 0.0, 0.0, 0.0
    for node, lacking in enumerate(ascent.lacking):
        ascent.violation[node], dearest = lacking, max(dearest, abs(trial[node]))
        value, size = value + lacking * trial[node], size + abs(lacking)
    for arc in range(graph.first[-1], graph.gate[0]):
        margin = graph.cost[arc] - trial[graph.head[arc]]
        if margin < 0:
            value += margin * graph.most[arc]
            ascent.violation[graph.head[arc]] -= graph.most[arc]
        size += graph.most[arc]
    for site, opening in enumerate(ascent.opening):
        worth[site] = opening
    for sender, gate in enumerate(graph.gate):
        worth[graph.site[graph.tail[gate]]] += _fill(ascent, sender, False)
        size += graph.most[gate]
    for sender, gate in enumerate(graph.gate):
        if worth[graph.site[graph.tail[gate]]] < 0:
            _fill(ascent, sender, True)
    for own in worth:
        value += min(own, 0.0)
    return value - 8 * EPSILON * len(graph.tail) * size * dearest


@helper
def _average(ascent: Ascent, weight: float, count: int) -> tuple[bool, float]:
    weight, is_zero, alignment = max(weight, 1 / count), True, 0.0
    for node, violation in enumerate(ascent.violation):
        is_zero = is_zero and not violation
        alignment += violation * ascent.direction[node] * ascent.scale[node]
        ascent.direction[node] += weight * (violation - ascent.direction[node])
    return is_zero, alignment


@helper
def _recentre(ascent: Ascent) -> None:
    for node, multiplier in enumerate(ascent.trial):
        ascent.centre[node] = multiplier


@helper
def _move(ascent: Ascent, step: float, best: float) -> bool:
    length = 0.0
    for node, direction in enumerate(ascent.direction):
        length += direction * direction * ascent.scale[node]
    distance = step * (ascent.target - best) / length
    for node, direction in enumerate(ascent.direction):
        ascent.trial[node] = ascent.centre[node] + distance * direction * ascent.scale[node]
    return length > 0 and best < ascent.target


_ascend = volume_algorithm(_evaluate, _average, _recentre, _move)


@lean_kernel
def raise_site_bound(ascent: Ascent, schedule: Schedule) -> float:
    """From the centre, which ends at the best multipliers. Returns their bound."""
    for node, multiplier in enumerate(ascent.centre):
        ascent.trial[node] = multiplier
    return _ascend(ascent, schedule, np.inf)[0]
