"""Simulated annealing over whole flows. A move pushes some steps round a cycle of the residual network.

A cycle is found by a random walk over the lanes in use, and may open one more. Other products can follow it on the same
lanes, to join two shipments, or to swap places in a full one. Loads outside their pieces and broken rows are allowed
at a penalty.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.annealing.kernels.chance import draw
from sfctp_gui.solve.compiling.jit import helper, lean_kernel, part
from sfctp_gui.solve.engines.mixed.tuning import AMOUNTS_TRIED, MOST_HOPS, PIECES_SCANNED, TRIES_A_HOP
from sfctp_gui.solve.network.arrays import Floats, Ints

# The columns of `Graph.arcs`. An end outside is -1, as is the lane of an arc that has no shipment.
TAIL, HEAD, LANE, PRODUCT, SIZE, LEAST, MOST, FLOW = range(8)
# Of `Graph.nodes`: its chain, and the stock arc to the next node, which has the next number.
CHAIN, KEPT_BY = range(2)
# Of `Graph.lanes` and `Graph.chains`: where its arcs or its ends begin. Of the ends, those that lead `OUTSIDE` come
# first, then those of lanes `IN_USE`, and then the `IDLE`; these three say where they stop.
FIRST, FIRST_PIECE, LOAD, PIECE = range(4)
OUTSIDE, IN_USE, IDLE = 1, 2, 3
# Of `Graph.pieces`.
LOW, HIGH, FIXED, RATE = range(4)
# Of `Graph.rows` and `Graph.terms`.
LOWER, UPPER, WORTH, VALUE = range(4)
ROW, A_STEP, A_USE = range(3)
SINGLE, JOINING, SWAPPING = range(3)


class Graph(NamedTuple):
    """A **chain** is a run of nodes that stock arcs join. It lists the `ends` of its other arcs, each as twice the arc
    plus `TAIL` or `HEAD`, and `place` says where in that list an end is.

    `rate` is by arc. The `terms` of each arc, and then of each piece, begin at its `first_term`.
    """

    arcs: Ints
    rate: Floats
    nodes: Ints
    chains: Ints
    ends: Ints
    place: Ints
    lanes: Ints
    pieces: Floats
    rows: Floats
    first_term: Ints
    terms: Floats


class Room(NamedTuple):
    """To work in. `hops` and `cycle` list arcs with their signs, and `log` those that a move has changed, with their
    steps and the piece that their lane had.
    """

    hops: Ints
    cycle: Ints
    log: Ints
    chance: np.ndarray


@helper
def _price(pieces: Floats, piece: int, load: int, penalty: float) -> float:
    outside = max(pieces[piece, LOW] - load, load - pieces[piece, HIGH], 0.0)
    return (
        pieces[piece, FIXED] + pieces[piece, RATE] * max(load, pieces[piece, LOW]) + penalty * outside if load else 0.0
    )


@helper
def _near(lanes: Ints, pieces: Floats, lane: int, load: int) -> tuple[int, int]:
    """The run of the lane's pieces that is worth looking at for this load."""
    first, end = lanes[lane, FIRST_PIECE], lanes[lane + 1, FIRST_PIECE]
    while end - first > PIECES_SCANNED:
        middle = (first + end) // 2
        first, end = (middle - 2, end) if pieces[middle, LOW] <= load else (first, middle + 2)
    return first, end


@part
def _in_rows(rows: Floats, terms: Floats, first: int, end: int, steps: int, uses: int, keep: bool) -> float:
    """By how much more the rows of these terms are broken, as a load."""
    rise = 0.0
    for term in range(first, end):
        row = int(terms[term, ROW])
        before = rows[row, VALUE]
        after = before + terms[term, A_STEP] * steps + terms[term, A_USE] * uses
        rise += rows[row, WORTH] * max(rows[row, LOWER] - after, after - rows[row, UPPER], 0.0)
        rise -= rows[row, WORTH] * max(rows[row, LOWER] - before, before - rows[row, UPPER], 0.0)
        if keep:
            rows[row, VALUE] = after
    return rise


@helper
def _terms_of(graph: Graph, owner: int, steps: int, uses: int, keep: bool) -> float:
    first, end = graph.first_term[owner], graph.first_term[owner + 1]
    return _in_rows(graph.rows, graph.terms, first, end, steps, uses, keep) if steps and first < end else 0.0


@part
def _shift(graph: Graph, arc: int, steps: int, piece: int, penalty: float) -> float:
    """Returns what that adds to the cost. The lane's load goes in this piece, or else in the best."""
    arcs, lanes, lane = graph.arcs, graph.lanes, graph.arcs[arc, LANE]
    arcs[arc, FLOW] += steps
    rise = graph.rate[arc] * steps + penalty * _terms_of(graph, arc, steps, 0, True)
    if lane < 0:
        return rise
    before, load = lanes[lane, LOAD], lanes[lane, LOAD] + steps * arcs[arc, SIZE]
    rise += penalty * _terms_of(graph, len(arcs) + lanes[lane, PIECE], -before, -1, True)
    rise -= _price(graph.pieces, lanes[lane, PIECE], before, penalty)
    first, end = _near(lanes, graph.pieces, lane, load) if piece < 0 else (piece, piece + 1)
    lowest = np.inf
    for other in range(first, end):
        own = _price(graph.pieces, other, load, penalty) + penalty * _terms_of(graph, len(arcs) + other, load, 1, False)
        if own < lowest:
            lowest, piece = own, other
    _terms_of(graph, len(arcs) + piece, load, 1, True)
    lanes[lane, LOAD], lanes[lane, PIECE] = load, piece
    return rise + lowest


@helper
def _slack(arcs: Ints, arc: int, sign: int) -> int:
    return arcs[arc, MOST] - arcs[arc, FLOW] if sign > 0 else arcs[arc, FLOW] - arcs[arc, LEAST]  # type: ignore[no-any-return]


@helper
def _can_pass(arcs: Ints, nodes: Ints, start: int, end: int) -> bool:
    """Whether a step can go from one node of a chain to another."""
    for node in range(min(start, end), max(start, end)):  # noqa: SIM110
        if _slack(arcs, nodes[node, KEPT_BY], end - start) <= 0:
            return False
    return True


@helper
def _is_open(graph: Graph, node: int, end: int, way: int) -> bool:
    """Whether a step can leave the node's chain by this end, if `way` is 1, or come to the node by it."""
    arc, own = end >> 1, graph.arcs[end >> 1, end & 1]
    can_pass = _can_pass(graph.arcs, graph.nodes, node if way > 0 else own, own if way > 0 else node)
    return can_pass and _slack(graph.arcs, arc, -way if end & 1 else way) > 0


@helper
def _next_hop(graph: Graph, room: Room, count: int, node: int, goal: int, way: int, last_kind: int) -> int:
    """An open end of the node's chain that leads somewhere new after so many hops, or -1. One to the `goal` is best."""
    arcs, nodes, hops = graph.arcs, graph.nodes, room.hops
    chain, found = nodes[node, CHAIN], -1
    first, may_leave = graph.chains[chain, FIRST], graph.chains[chain, OUTSIDE] > graph.chains[chain, FIRST]
    for attempt in range(TRIES_A_HOP * (count < MOST_HOPS) * (graph.chains[chain, last_kind] > first)):
        # Among a source's many lanes, its supply would seldom be drawn.
        kind = OUTSIDE if may_leave and not attempt and draw(room.chance, 4) else last_kind
        end = graph.ends[first + draw(room.chance, graph.chains[chain, kind] - first)]
        other = arcs[end >> 1, 1 - (end & 1)]
        is_closing = other < 0 or (goal >= 0 and nodes[other, CHAIN] == nodes[goal, CHAIN])
        is_new = found < 0 or is_closing
        for hop in range(count if is_new else 0):
            is_new = is_new and hops[hop, 0] != end >> 1 and (other < 0 or hops[hop, 2] != nodes[other, CHAIN])
        if is_new and _is_open(graph, node, end, way):
            found = end
            if is_closing:
                break
    return found


@helper
def _walk(graph: Graph, room: Room, last_kind: int) -> int:
    """From the first hop on and then back from it, until both ends are outside or in one chain. Returns the hops."""
    arcs, nodes, hops, count, way = graph.arcs, graph.nodes, room.hops, 1, 1
    node, goal = arcs[hops[0, 0], int(hops[0, 1] > 0)], arcs[hops[0, 0], int(hops[0, 1] < 0)]
    while (node >= 0 or goal >= 0) and (node < 0 or goal < 0 or nodes[node, CHAIN] != nodes[goal, CHAIN]):
        if node < 0 or (goal >= 0 and draw(room.chance, 2)):
            node, goal, way = goal, node, -way
        found = _next_hop(graph, room, count, node, goal, way, last_kind)
        if found < 0:
            return 0
        hops[count, 0], hops[count, 1], hops[count, 2] = found >> 1, -way if found & 1 else way, nodes[node, CHAIN]
        node, count = arcs[found >> 1, 1 - (found & 1)], count + 1
    return count


@helper
def _twin(graph: Graph, arc: int, product: int) -> int:
    """The arc of this product on the same lane, or -1."""
    lane = graph.arcs[arc, LANE]
    for other in range(graph.lanes[lane, FIRST], graph.lanes[lane + 1, FIRST]):
        if graph.arcs[other, PRODUCT] == product:
            return other
    return -1


@helper
def _way_out(graph: Graph, chance: np.ndarray, node: int, way: int) -> int:
    """An open end of the node's chain whose arc has its other end outside, or -1."""
    found, count, chain = -1, 0, graph.nodes[node, CHAIN]
    for end in graph.ends[graph.chains[chain, FIRST] : graph.chains[chain, OUTSIDE]]:
        if _is_open(graph, node, end, way):
            count += 1
            found = found if draw(chance, count) else end
    return found


@helper
def _cycle(graph: Graph, room: Room, count: int, product: int, way: int) -> int:
    """The hops for this product, or for their own if it is -1, and the stock arcs between. Returns how many arcs."""
    arcs, nodes, cycle, length = graph.arcs, graph.nodes, room.cycle, 0
    for hop in range(count):
        arc = room.hops[hop, 0]
        if product < 0 or arcs[arc, LANE] >= 0:
            cycle[length, 0], cycle[length, 1] = (
                arc if product < 0 else _twin(graph, arc, product),
                way * room.hops[hop, 1],
            )
            if cycle[length, 0] < 0:
                return 0
            length += 1
    hops = length
    for at in range(2 * hops):
        # Each hop brings steps to one node, and takes them from another.
        brings, arc, sign = at & 1, cycle[at >> 1, 0], cycle[at >> 1, 1]
        node, other = arcs[arc, int((sign > 0) == brings)], -1
        for hop in range(hops if node >= 0 else 0):
            own = arcs[cycle[hop, 0], int((cycle[hop, 1] > 0) != brings)]
            other = own if own >= 0 and nodes[own, CHAIN] == nodes[node, CHAIN] else other
        if node < 0 or (other >= 0 and not brings):
            continue
        if other < 0:
            end = _way_out(graph, room.chance, node, 2 * brings - 1)
            if end < 0:
                return 0
            cycle[length, 0], cycle[length, 1] = end >> 1, -1 if (end & 1) == brings else 1
            other, length = arcs[end >> 1, end & 1], length + 1
        for kept in range(min(node, other), max(node, other)):
            cycle[length, 0], cycle[length, 1] = nodes[kept, KEPT_BY], 1 if (other > node) == brings else -1
            length += 1
    return length


@helper
def _to_an_edge(graph: Graph, chance: np.ndarray, arc: int, sign: int) -> int:
    """The steps that bring the arc's lane to an end of its piece or of a neighbour, and keep it in that piece."""
    lanes, lane, size = graph.lanes, graph.arcs[arc, LANE], graph.arcs[arc, SIZE]
    piece = min(
        max(lanes[lane, PIECE] + sign * draw(chance, 2), lanes[lane, FIRST_PIECE]), lanes[lane + 1, FIRST_PIECE] - 1
    )
    edge = draw(chance, 2)
    distance = sign * (int(graph.pieces[piece, edge]) - lanes[lane, LOAD])
    return (distance + (size - 1) * ((edge == LOW) == (sign > 0))) // size  # type: ignore[no-any-return]


@helper
def _amount(graph: Graph, room: Room, length: int, tries: int, penalty: float) -> tuple[int, float]:
    """The best of the most that the cycle takes and of so many lesser amounts, and what it adds but for the rows."""
    arcs, lanes, cycle, most, rate, hops = graph.arcs, graph.lanes, room.cycle, 1 << 62, 0.0, 0
    for at in range(length):
        arc = cycle[at, 0]
        most, rate = min(most, _slack(arcs, arc, cycle[at, 1])), rate + cycle[at, 1] * graph.rate[arc]
        hops = at + 1 if arcs[arc, LANE] >= 0 else hops
    best, lowest = 0, np.inf
    for attempt in range(tries + 1 if most > 0 else 0):
        at, steps = draw(room.chance, hops + 1), most
        if attempt:
            is_lane = at < hops and arcs[cycle[at, 0], LANE] >= 0
            steps = _to_an_edge(graph, room.chance, cycle[at, 0], cycle[at, 1]) if is_lane else 1 + draw(room.chance, 3)
            if not 0 < steps < most:
                continue
        rise = rate * steps
        for at in range(hops):
            lane = arcs[cycle[at, 0], LANE]
            if lane >= 0:
                load, price = lanes[lane, LOAD] + steps * cycle[at, 1] * arcs[cycle[at, 0], SIZE], np.inf
                first, end = _near(lanes, graph.pieces, lane, load)
                for piece in range(first, end):
                    price = min(price, _price(graph.pieces, piece, load, penalty))
                rise += price - _price(graph.pieces, lanes[lane, PIECE], lanes[lane, LOAD], penalty)
        if rise < lowest:
            best, lowest = steps, rise
    return best, lowest


@helper
def _list_ends(graph: Graph, lane: int) -> None:
    """Keep those of lanes in use before those of idle ones."""
    is_used = graph.lanes[lane, LOAD] > 0
    for end in range(2 * graph.lanes[lane, FIRST], 2 * graph.lanes[lane + 1, FIRST]):
        chain, at = graph.nodes[graph.arcs[end >> 1, end & 1], CHAIN], graph.place[end]
        if (at < graph.chains[chain, IN_USE]) != is_used:
            edge = graph.chains[chain, IN_USE] - (not is_used)
            other = graph.ends[edge]
            graph.ends[edge], graph.ends[at], graph.place[end], graph.place[other] = end, other, edge, at
            graph.chains[chain, IN_USE] += 1 if is_used else -1


@helper
def _push(graph: Graph, room: Room, length: int, steps: int, logged: int, penalty: float) -> float:
    """So many steps round the cycle, which goes in the log after what is `logged`. Returns what that adds."""
    rise, log = 0.0, room.log[logged:]
    for at in range(length):
        arc = room.cycle[at, 0]
        log[at, 0], log[at, 1], log[at, 2] = arc, steps * room.cycle[at, 1], graph.lanes[graph.arcs[arc, LANE], PIECE]
        rise += _shift(graph, arc, log[at, 1], -1, penalty)
    return rise


@helper
def _finish(graph: Graph, room: Room, logged: int, is_refused: bool, penalty: float) -> None:
    """Undo a move that is refused, or else list its lanes as in use or idle."""
    for at in range(logged - 1, -1, -1):
        arc = room.log[at, 0]
        if is_refused:
            _shift(graph, arc, -room.log[at, 1], room.log[at, 2], penalty)
        elif graph.arcs[arc, LANE] >= 0:
            _list_ends(graph, graph.arcs[arc, LANE])


@lean_kernel
def anneal(
    graph: Graph, room: Room, starts: Ints, moves: int, temperature: float, penalty: float, breaks_rows: bool
) -> None:
    """Each move begins on one of the arcs `starts`. Unless the flow `breaks_rows`, no move can gain by them."""
    arcs, lanes, hops, chance = graph.arcs, graph.lanes, room.hops, room.chance
    for _ in range(moves):
        arc = starts[draw(chance, len(starts))]
        hops[0, 0], hops[0, 1], hops[0, 2] = arc, -1 if _slack(arcs, arc, -1) > 0 and draw(chance, 3) else 1, -1
        # What is still broken at the end may need any lane.
        kind = IDLE if not temperature and draw(chance, 2) else IN_USE
        count = _walk(graph, room, kind) if _slack(arcs, arc, hops[0, 1]) > 0 else 0
        if not count:
            continue
        leader = hops[draw(chance, count), 0]
        first, products = 0, 1
        if arcs[leader, LANE] >= 0:
            first = lanes[arcs[leader, LANE], FIRST]
            products = lanes[arcs[leader, LANE] + 1, FIRST] - first
        kind = draw(chance, 3) if products > 1 else SINGLE
        turns, offset = (products if kind == JOINING else 1 + (kind == SWAPPING)), draw(chance, products)
        allowed, rise, changed = -temperature * np.log((1 + draw(chance, 1 << 30)) / (1 << 30)), 0.0, 0
        for turn in range(turns):
            product = arcs[first + (offset + turn) % products, PRODUCT] if turn else -1
            product = arcs[first + offset, PRODUCT] if product == arcs[arc, PRODUCT] else product
            length = _cycle(graph, room, count, product, -1 if turn and kind == SWAPPING else 1)
            is_last = turn == turns - 1
            tries = AMOUNTS_TRIED if is_last else 0 if kind == JOINING else 1
            steps, own = _amount(graph, room, length, tries, penalty) if length else (0, np.inf)
            if is_last and rise + own > allowed and not breaks_rows:
                break
            if steps:
                rise += _push(graph, room, length, steps, changed, penalty)
                changed += length
        _finish(graph, room, changed, rise > allowed, penalty)
