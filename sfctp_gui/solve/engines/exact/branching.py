"""Split lanes' loads, depth first, until the envelopes' cheapest loads cost what they truly cost.

No number is rounded upwards, so its bound and its proof hold at any size of quantity or price. It makes no cuts,
and so ends quickly only on small problems.
"""

import math

import numpy as np

from sfctp_gui.solve.engines.exact.envelope import PARTS, Run, in_parts, runs_by_lane
from sfctp_gui.solve.engines.exact.transport import Transport, flow_of, transport_on
from sfctp_gui.solve.network.arrays import Network
from sfctp_gui.solve.search.driver import Search

# Its memory grows with the square of this.
MOST_PIECES = 2_000
NO_CEILING = PARTS**3
NODES_BETWEEN_BOUNDS = 200


def run(search: Search, network: Network, most_nodes: float = math.inf) -> None:
    """`network` is the search's, perhaps without pieces that no better plan uses."""
    lanes = runs_by_lane(network)
    root = transport_on(network, lanes)
    while any(root.surplus) and root.send():
        if search.over:
            return
    stack, nodes = [] if any(root.surplus) else [root], 0
    while stack:
        if nodes % NODES_BETWEEN_BOUNDS == 0 or search.over:
            least = min(node.bound for node in stack) / PARTS
            search.raise_bound(least - 1e-14 * abs(least))
            if search.over or nodes >= most_nodes:
                return
        node, nodes = stack.pop(), nodes + 1
        if not _tighten(node, _ceiling(search)):
            continue
        understated = [_understated(node, lane) for lane in range(len(node.loads))]
        if sum(understated) + node.bound <= _ceiling(search):
            search.offer(flow_of(node, network, lanes), win_ties=True)
        if (most := max(understated, default=0)) > PARTS >> 45:
            stack += _halves(node, understated.index(most), _ceiling(search))
        elif network.sites:
            stack += _mended(node, network, lanes, _ceiling(search))
    search.exhaust()


def _ceiling(search: Search) -> int:
    if search.flow is None:
        return NO_CEILING
    return in_parts(search.cost) - in_parts(max(search.network.unit / 2, 1e-15 * abs(search.cost), 1e-12))


def _understated(node: Transport, lane: int) -> int:
    price = node.envelopes[lane].price(node.loads[lane])
    return 2 * NO_CEILING if price is None else price - node.relaxed_cost(lane)


def _halves(node: Transport, lane: int, ceiling: int) -> list[Transport]:
    """Part the lane's runs next to its load, between the corners on either side. The cheaper half comes last."""
    runs, corners, _, _ = node.envelopes[lane]
    load = node.loads[lane]
    at = next(at for at, each in enumerate(runs) if load <= each.high)
    if max(corner for corner in corners if corner <= load) >= runs[at].low:
        at += 1
    return _parted(node, lane, at, ceiling)


def _mended(node: Transport, network: Network, lanes: dict[int, list[Run]], ceiling: int) -> list[Transport]:
    """Where the loads split a single demand or form a loop, one of those lanes is used or not. Else, no halves."""
    sites, flow = network.sites, flow_of(node, network, lanes)
    assert sites
    split = [
        (int(row), int(end)) for end in sites.split(flow)[:1] for row in np.flatnonzero(flow[: sites.rows.stop, end])
    ]
    places = {divmod(lane, len(network.demand)): at for at, lane in enumerate(lanes)}
    for lane in (places[each] for each in split or sites.loop(flow) if flow[each]):
        if node.envelopes[lane].runs[0].high == 0:
            return _parted(node, lane, 1, ceiling)
    return []


def _parted(node: Transport, lane: int, at: int, ceiling: int) -> list[Transport]:
    runs, halves = node.envelopes[lane].runs, []
    for part, half in ((runs[:at], node.copy()), (runs[at:], node)):
        half.allow(lane, part)
        if half.balance(ceiling):
            halves.append(half)
    return sorted(halves, key=lambda half: -half.bound)


def _tighten(node: Transport, ceiling: int) -> bool:
    """Drop the loads that cannot be in a plan under the ceiling. False if no such plan is left."""
    for _ in range(2):
        before = node.bound
        if not (
            node.bound <= ceiling and _drop_dear_runs(node, ceiling) and _fit_to_sites(node) and node.balance(ceiling)
        ):
            return False
        if node.bound == before:
            break
    return True


def _drop_dear_runs(node: Transport, ceiling: int) -> bool:
    for lane, each in enumerate(node.envelopes):
        if len(runs := each.runs) > 1:
            earnings = node.earnings(lane)
            limit = ceiling - node.bound + node.relaxed_cost(lane) - earnings * node.loads[lane]
            kept = [
                run
                for run in runs
                if run.fixed + (run.rate - earnings) * (run.low if run.rate > earnings else run.high) <= limit
            ]
            if not kept:
                return False
            if len(kept) < len(runs):
                node.allow(lane, kept)
    return True


def _fit_to_sites(node: Transport) -> bool:
    """A lane carries at most what its site's other lanes must leave, and at least what they cannot take."""
    envelopes = node.envelopes
    for lanes, quantity in zip(node.graph.lanes, node.graph.quantity, strict=True):
        corners = [envelopes[lane].loads for lane in lanes]
        room, excess = quantity - sum([each[0] for each in corners]), sum([each[-1] for each in corners]) - quantity
        slack = min(room, excess)
        if slack < 0:
            return False
        for lane, each in zip(lanes, corners, strict=True):
            if each[-1] - each[0] > slack and len(envelopes[lane].runs) > 1:
                if not (runs := envelopes[lane].between(each[-1] - excess, each[0] + room)):
                    return False
                node.allow(lane, runs)
    return True
