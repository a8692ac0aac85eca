"""Of plans that cost the same, a planner wants the one with fewer shipments, and fewer products split among them."""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.network.arrays import Index, Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork, joined_flows

# Each is checked against the whole network, so a large one has fewer: their arcs add up to no more than this.
MOST_TRIES, FEWEST_TRIES, MOST_ARCS_CHECKED = 60, 10, 2_000_000
# A site may get thousands of trucks, and all their pairs would be millions.
MOST_LINES_APART = 12


def tidied(network: MixedNetwork, flow: Ints, cost: float) -> tuple[Ints, float]:
    """A plan that costs no more than this one, and its cost."""
    tries, most = 0, min(max(MOST_ARCS_CHECKED // (len(network.arcs.lane) + 1), FEWEST_TRIES), MOST_TRIES)
    for changes in (_joined_shipments, _whole_products):
        refused: set[tuple[int, ...]] = set()
        while tries < most and (change := next(changes(network, flow, refused), None)):
            key, other, tries = *change, tries + 1
            if (own := network.cost(other)) <= cost + 1e-14 * abs(cost):
                flow, cost = other, own
            refused.add(key)
    return flow, cost


def _summed(network: MixedNetwork, flow: Ints) -> Ints:
    """With one line for each arc of a shipment."""
    _, first, line = np.unique(flow[0] * len(network.arcs.lane) + flow[2], return_index=True, return_inverse=True)
    lines = flow[:, first]
    lines[3] = 0
    np.add.at(lines[3], line, flow[3])
    return joined_flows(lines, network.no_flow())


def _joined_shipments(
    network: MixedNetwork, flow: Ints, refused: set[tuple[int, ...]]
) -> Iterator[tuple[tuple[int, ...], Ints]]:
    """A lane at a time: each shipment joins the one before, if a piece of their offer takes both for no more."""
    (pieces, loads), (start, low, high, fixed, rate, booking) = network.shipments(flow), network.pieces
    by_lane = Index.by(network.lane_of[pieces], len(start) - 1)
    for lane in np.flatnonzero(np.diff(by_lane.start) > 1).tolist():
        if (lane,) in refused:
            continue
        into, last = np.arange(len(pieces)), dict[tuple[str, str], int]()
        for shipment in sorted(by_lane.of(lane).tolist(), key=lambda at: loads[at]):
            offer = network.bookings[booking[pieces[shipment]]][:2]
            other, last[offer] = last.get(offer), shipment
            if other is None:
                continue
            load, apart = (
                loads[shipment] + loads[other],
                sum(fixed[pieces[at]] + rate[pieces[at]] * loads[at] for at in (shipment, other)),
            )
            for piece in range(start[lane], start[lane + 1]):
                is_fit = low[piece] <= load <= high[piece] and network.bookings[booking[piece]][:2] == offer
                if is_fit and fixed[piece] + rate[piece] * load <= apart * (1 + 1e-14):
                    into[into == other], pieces[shipment], loads[shipment] = shipment, piece, load
        if (into != np.arange(len(into))).any():
            yield (lane,), _summed(network, np.array([into[flow[0]], pieces[into[flow[0]]], flow[2], flow[3]]))


def _whole_products(
    network: MixedNetwork, flow: Ints, refused: set[tuple[int, ...]]
) -> Iterator[tuple[tuple[int, ...], Ints]]:
    """A line moves to another shipment that brings the same product, where both stay in their pieces for no more."""
    (_, loads), (shipment, piece, arc, steps), arcs, pieces = (
        network.shipments(flow),
        flow,
        network.arcs,
        network.pieces,
    )
    one, other = _pairs_at(arcs.head[arc])
    moved, rates = steps[one] * arcs.size[arc[one]], arcs.rate[arc] + pieces.rate[piece] * arcs.size[arc]
    left = loads[shipment[one]] - moved
    is_fit = ((left >= pieces.low[piece[one]]) | (left == 0)) & (
        loads[shipment[other]] + moved <= pieces.high[piece[other]]
    )
    is_fit &= (rates[other] - rates[one]) * steps[one] <= pieces.fixed[piece[one]] * (left == 0)
    lane = arcs.lane[arc]
    is_fit &= (network.leaves[lane[one]] == network.leaves[lane[other]]) & ~network.is_stock[
        lane[np.array([one, other])]
    ].any(axis=0)
    for line, to in zip(one[is_fit].tolist(), other[is_fit].tolist(), strict=True):
        if (key := (*flow[1:, line].tolist(), *flow[1:, to].tolist())) not in refused:
            changed = flow.copy()
            changed[:3, line] = flow[:3, to]
            yield key, _summed(network, changed)


def _pairs_at(nodes: Ints) -> tuple[Ints, Ints]:
    """Lines that end at the same node, both ways round."""
    order = np.argsort(nodes, kind="stable")
    pairs = np.concatenate([[order[:-apart], order[apart:]] for apart in range(1, MOST_LINES_APART + 1)], axis=1)
    one, other = pairs[:, nodes[pairs[0]] == nodes[pairs[1]]]
    return np.append(one, other), np.append(other, one)
