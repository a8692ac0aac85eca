"""Branch and bound on convex envelopes (Falk and Soland, Management Science 15, 1969), depth first.

A lane's loads are parted until the envelopes' cheapest loads cost what they truly cost. No number is rounded upwards,
so its bound and its proof hold at any size of quantity or price. It makes no cuts, and so ends quickly only on small
problems.
"""

import math

import numpy as np

from sfctp_gui.solve.engines.exact.envelope import PARTS, Run, in_parts, runs_by_lane
from sfctp_gui.solve.engines.exact.transport import SUPPORTS, Transport, flow_of, transport_on
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.features import features_of
from sfctp_gui.solve.network.model import TRANSPORT, Network
from sfctp_gui.solve.search.driver import Search

# Its memory grows with the square of this.
MOST_PIECES = 2_000
# How often the search is told the bound.
NODES_BETWEEN_BOUNDS = 200
# How often fixing and propagation are repeated at a node while they raise its bound.
TIGHTENING_ROUNDS = 2
NO_CUTOFF = PARTS**3


def can_take(network: Network) -> bool:
    """Whether it is small enough, and has no feature that this search lacks."""
    return network.size <= MOST_PIECES and features_of(network) in SUPPORTS


def run(search: Search, network: Network, most_nodes: float = math.inf) -> None:
    """`network` is the search's, perhaps without pieces that no better plan uses."""
    view = Bipartite(network)
    lanes, has_rules = runs_by_lane(view.pieces), network.nodes.single.any() or len(network.inner_arcs)
    root = transport_on(view, lanes)
    while any(root.excess) and root.augment():
        if search.over:
            return
    stack, nodes = [] if any(root.excess) else [root], 0
    while stack:
        if nodes % NODES_BETWEEN_BOUNDS == 0 or search.over:
            least = min(node.bound for node in stack) / PARTS
            search.raise_bound(least - 1e-14 * abs(least))
            if search.over or nodes >= most_nodes:
                return
        node, nodes = stack.pop(), nodes + 1
        if not _tighten(node, _cutoff(search)):
            continue
        understated = [_understated(node, lane) for lane in range(len(node.loads))]
        if sum(understated) + node.bound <= _cutoff(search):
            search.offer(flow_of(node, view, lanes), win_ties=True)
        if (most := max(understated, default=0)) > PARTS >> 45:
            stack += _halves(node, understated.index(most), _cutoff(search))
        elif has_rules:
            stack += _mended(node, view, lanes, _cutoff(search))
    search.exhaust()


def _cutoff(search: Search) -> int:
    if search.incumbent is None:
        return NO_CUTOFF
    return in_parts(search.cost) - in_parts(max(search.network.unit / 2, 1e-15 * abs(search.cost), 1e-12))


def _understated(node: Transport, lane: int) -> int:
    price = node.envelopes[lane].price(node.loads[lane])
    return 2 * NO_CUTOFF if price is None else price - node.relaxed_cost(lane)


def _halves(node: Transport, lane: int, cutoff: int) -> list[Transport]:
    """Part the lane's runs next to its load, between the corners on either side. The cheaper half comes last."""
    runs, corners, _, _ = node.envelopes[lane]
    load = node.loads[lane]
    at = next(at for at, each in enumerate(runs) if load <= each.high)
    if max(corner for corner in corners if corner <= load) >= runs[at].low:
        at += 1
    return _parted(node, lane, at, cutoff)


def _mended(node: Transport, view: Bipartite, lanes: dict[int, list[Run]], cutoff: int) -> list[Transport]:
    """Where the loads split a single demand or form a loop, one of those lanes is used or not. Else, no halves."""
    network, flow = view.network, flow_of(node, view, lanes)
    is_split = np.isin(network.arcs.head, network.split_nodes(flow)[:1]) & (network.arcs.kind == TRANSPORT)
    places = {lane: at for at, lane in enumerate(lanes)}
    for lane in (places[each] for each in np.flatnonzero(is_split).tolist() or network.loop(flow) if flow[each]):
        if node.envelopes[lane].runs[0].high == 0:
            return _parted(node, lane, 1, cutoff)
    return []


def _parted(node: Transport, lane: int, at: int, cutoff: int) -> list[Transport]:
    runs, halves = node.envelopes[lane].runs, []
    for part, half in ((runs[:at], node.copy()), (runs[at:], node)):
        half.allow(lane, part)
        if half.balance(cutoff):
            halves.append(half)
    return sorted(halves, key=lambda half: -half.bound)


def _tighten(node: Transport, cutoff: int) -> bool:
    """Drop the loads that cannot be in a plan under the cutoff. False if no such plan is left."""
    for _ in range(TIGHTENING_ROUNDS):
        before = node.bound
        if not (
            node.bound <= cutoff and _fix_by_reduced_cost(node, cutoff) and _propagate(node) and node.balance(cutoff)
        ):
            return False
        if node.bound == before:
            break
    return True


def _fix_by_reduced_cost(node: Transport, cutoff: int) -> bool:
    for lane, each in enumerate(node.envelopes):
        if len(runs := each.runs) > 1:
            tension = node.tension(lane)
            limit = cutoff - node.bound + node.relaxed_cost(lane) - tension * node.loads[lane]
            kept = [
                run
                for run in runs
                if run.fixed + (run.rate - tension) * (run.low if run.rate > tension else run.high) <= limit
            ]
            if not kept:
                return False
            if len(kept) < len(runs):
                node.allow(lane, kept)
    return True


def _propagate(node: Transport) -> bool:
    """A lane carries at most what its site's other lanes must leave, and at least what they cannot take."""
    envelopes = node.envelopes
    for lanes, quantity in zip(node.graph.lanes, node.graph.quantity, strict=True):
        corners = [envelopes[lane].loads for lane in lanes]
        room, over = quantity - sum([each[0] for each in corners]), sum([each[-1] for each in corners]) - quantity
        slack = min(room, over)
        if slack < 0:
            return False
        for lane, each in zip(lanes, corners, strict=True):
            if each[-1] - each[0] > slack and len(envelopes[lane].runs) > 1:
                if not (runs := envelopes[lane].between(each[-1] - over, each[0] + room)):
                    return False
                node.allow(lane, runs)
    return True
