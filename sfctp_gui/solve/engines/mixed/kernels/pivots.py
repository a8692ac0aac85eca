"""The primal network simplex method, which goes on from its last tree when sites open or close.

The tree is kept strongly feasible (Cunningham, 1976), and arcs are priced by blocks (Grigoriadis, 1986).
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, kernel, lean_kernel
from sfctp_gui.solve.engines.mixed.tuning import ARCS_PRICED
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints

# The columns of `Basis.tree`. `IS_UP` says that the node is the tail of the arc to its parent. There is no node -1.
PARENT, ARC, IS_UP, DEPTH, CHILD, NEXT, PREVIOUS = range(7)


class Graph(NamedTuple):
    """The last node is the root. A flow leaves the k-th **sender** through the arc `gate[k]`, or beside it, and goes on
    along the lanes' arcs `first[k]` up to `first[k + 1]`. Then come the side arcs, the gates and those beside them.
    `site` is by node.
    """

    tail: Ints
    head: Ints
    most: Ints
    cost: Floats
    gate: Ints
    first: Ints
    site: Ints


class Basis(NamedTuple):
    """An arc of the `tree` costs the `price` of its head less that of its tail. `flow` is by arc."""

    tree: Ints
    price: Floats
    flow: Ints


@helper
def _hang(tree: Ints, node: int, parent: int, arc: int, is_up: int) -> None:
    before, after = tree[node, PREVIOUS], tree[node, NEXT]
    if before >= 0:
        tree[before, NEXT] = after
    else:
        tree[tree[node, PARENT], CHILD] = after
    if after >= 0:
        tree[after, PREVIOUS] = before
    tree[node, PARENT], tree[node, ARC], tree[node, IS_UP] = parent, arc, is_up
    tree[node, PREVIOUS], tree[node, NEXT] = -1, tree[parent, CHILD]
    if tree[parent, CHILD] >= 0:
        tree[tree[parent, CHILD], PREVIOUS] = node
    tree[parent, CHILD] = node


@helper
def _price_from(graph: Graph, basis: Basis, top: int) -> None:
    """This node and all below it."""
    tree, node = basis.tree, top
    while True:
        parent, cost = tree[node, PARENT], graph.cost[tree[node, ARC]]
        basis.price[node] = basis.price[parent] + (-cost if tree[node, IS_UP] else cost)
        tree[node, DEPTH] = tree[parent, DEPTH] + 1
        if tree[node, CHILD] >= 0:
            node = tree[node, CHILD]
            continue
        while node != top and tree[node, NEXT] < 0:
            node = tree[node, PARENT]
        if node == top:
            return
        node = tree[node, NEXT]


@helper
def _pivot(graph: Graph, basis: Basis, entering: int, rises: bool) -> None:
    """Push round the arc's cycle. Of the arcs that block it, the last from the cycle's apex leaves the tree."""
    tree, flow = basis.tree, basis.flow
    start, end = graph.tail[entering], graph.head[entering]
    start, end = (start, end) if rises else (end, start)
    steps, cut, is_before, down, up = graph.most[entering], -1, False, start, end
    while down != up:
        is_down = tree[down, DEPTH] >= tree[up, DEPTH]
        node = down if is_down else up
        arc = tree[node, ARC]
        room = flow[arc] if tree[node, IS_UP] == is_down else graph.most[arc] - flow[arc]
        if room < steps or (room == steps and not is_down):
            steps, cut, is_before = room, node, is_down
        down, up = (tree[node, PARENT], up) if is_down else (down, tree[node, PARENT])
    flow[entering] += steps if rises else -steps
    for node, sign in ((start, -1), (end, 1)):
        while node != up and steps:
            flow[tree[node, ARC]] += sign * steps if tree[node, IS_UP] else -sign * steps
            node = tree[node, PARENT]
    if cut < 0:
        return
    top, parent = (start, end) if is_before else (end, start)
    node, arc, is_up = top, entering, int(graph.tail[entering] == top)
    while parent != cut:
        above = tree[node, PARENT], tree[node, ARC], 1 - tree[node, IS_UP]
        _hang(tree, node, parent, arc, is_up)
        parent, (node, arc, is_up) = node, above
    _price_from(graph, basis, top)


@helper
def _list_arcs(graph: Graph, basis: Basis, is_open: Flags, listed: Ints) -> int:
    """Those between open sites, and any other that has a flow or is in the tree. Returns how many."""
    count, flow = 0, basis.flow
    for arc in basis.tree[:-1, ARC]:
        is_between = is_open[graph.site[graph.tail[arc]]] and is_open[graph.site[graph.head[arc]]]
        listed[count] = arc
        count += arc < graph.first[-1] and not (is_between or flow[arc])
    for sender, gate in enumerate(graph.gate):
        sends = is_open[graph.site[graph.tail[gate]]]
        has_flow = flow[gate] + flow[gate + len(graph.gate)] > 0
        for arc in range(graph.first[sender], graph.first[sender + int(sends or has_flow)]):
            listed[count] = arc
            count += (sends and is_open[graph.site[graph.head[arc]]]) or flow[arc] > 0
    for arc in range(graph.first[-1], len(flow)):
        listed[count] = arc
        count += 1
    return count


@lean_kernel
def reoptimise(graph: Graph, basis: Basis, is_open: Flags, listed: Ints, tolerance: float) -> float:
    """Returns the cost of the flow. `is_open` is by site, and says whose lanes are worth pricing.

    `listed` is room for all arcs. A reduced cost counts from the `tolerance` on.
    """
    tree, price, flow, node = basis.tree, basis.price, basis.flow, basis.tree[-1, CHILD]
    while node >= 0:
        _price_from(graph, basis, node)
        node = tree[node, NEXT]
    count = _list_arcs(graph, basis, is_open, listed)
    at, unchanged, pivots = 0, 0, 0
    # Rounding error could otherwise keep it pivoting for ever.
    while unchanged < count and pivots < 20 * len(flow):
        entering, rises, gain, end = -1, False, tolerance, min(at + ARCS_PRICED, count)
        for arc in listed[at:end]:
            reduced = graph.cost[arc] + price[graph.tail[arc]] - price[graph.head[arc]]
            if (reduced < -gain and flow[arc] < graph.most[arc]) or (flow[arc] > 0 and reduced > gain):
                entering, rises, gain = arc, reduced < 0, abs(reduced)
        if entering >= 0:
            _pivot(graph, basis, entering, rises)
            unchanged, pivots = 0, pivots + 1
        else:
            at, unchanged = end % count, unchanged + end - at
    total = 0.0
    for arc in listed[:count]:
        total += graph.cost[arc] * flow[arc]
    return total


@kernel
def earnings(graph: Graph, price: Floats, is_open: Flags, is_asked: Flags) -> Floats:
    """By site that is closed and asked about: what it could earn at these prices, which is the most that it saves."""
    tail, head, most, cost, site = graph.tail, graph.head, graph.most, graph.cost, graph.site
    buying, earned = np.full(len(price), np.inf), np.zeros(len(is_open))
    for sender, gate in enumerate(graph.gate):
        for arc in range(graph.first[sender], graph.first[sender + int(is_open[site[tail[gate]]])]):
            buying[head[arc]] = min(buying[head[arc]], price[tail[arc]] + cost[arc])
    for arc in range(graph.first[-1], graph.gate[0]):
        if most[arc]:
            buying[head[arc]] = min(buying[head[arc]], cost[arc])
    margins, amounts = np.zeros(len(price)), np.zeros(len(price), np.int64)
    for sender, gate in enumerate(graph.gate):
        node, count, room = tail[gate], 0, most[gate]
        for arc in range(graph.first[sender], graph.first[sender + int(is_asked[site[node]])]):
            margins[count], amounts[count] = price[head[arc]] - cost[arc] - buying[node], most[arc]
            count += margins[count] > 0 and is_open[site[head[arc]]]
        while count and room:
            best = margins[:count].argmax()
            steps, count = min(room, amounts[best]), count - 1
            earned[site[node]] += steps * margins[best]
            room, margins[best], amounts[best] = room - steps, margins[count], amounts[count]
    return earned
