"""Cut a mixed network down to what its lanes can carry, which makes every model of it smaller and stronger."""

from dataclasses import replace

import numpy as np

from sfctp_gui.solve.network.arrays import Ints, least, totals
from sfctp_gui.solve.network.mixed.model import Groups, Lanes, MixedNetwork, ProductArcs
from sfctp_gui.solve.network.mixed.rows import MixedRows


def trimmed(network: MixedNetwork) -> MixedNetwork:
    """Arcs, pieces and lanes that can carry nothing go. It has no rows, and a group for each lane."""
    arcs, cap = network.arcs, network.lanes.cap
    arcs = arcs._replace(most=np.minimum(arcs.most, np.append(cap, np.iinfo(np.int64).max)[arcs.lane] // arcs.size))
    is_live = (arcs.lane >= 0) & (arcs.most > 0)
    lane, size, owner = arcs.lane[is_live], arcs.size[is_live], network.lane_of
    cap = np.minimum(cap, totals(lane, size * arcs.most[is_live], len(cap)))
    # A lane's loads are multiples of what its products' sizes share, and none is below the smallest.
    shared, smallest = np.zeros(len(cap), np.int64), cap + 1
    np.gcd.at(shared, lane, size)
    np.minimum.at(smallest, lane, size)
    grain = shared.clip(1)[owner]
    low = -(-np.maximum(network.pieces.low, smallest[owner]) // grain) * grain
    high = np.minimum(network.pieces.high, cap[owner]) // grain * grain
    pieces = network.pieces._replace(low=low, high=high).keeping(low <= high)
    is_open = pieces.counts() > 0
    is_kept = (arcs.lane < 0) | (is_live & np.append(is_open, True)[arcs.lane])
    arcs = arcs._replace(lane=np.append(is_open.cumsum() - 1, -1)[arcs.lane])
    pieces = pieces.on(np.flatnonzero(is_open))
    return replace(
        network,
        lanes=Lanes(network.lanes.tail[is_open], network.lanes.head[is_open], cap[is_open]),
        arcs=ProductArcs._make(column[is_kept] for column in arcs),
        pieces=pieces,
        groups=Groups(pieces.start, np.ones(is_open.sum(), np.int64)),
        usable=np.ones(pieces.size, bool),
        rows=MixedRows(),
    )


def within_rows(network: MixedNetwork, rows: MixedRows) -> MixedNetwork:
    """Cut so that no flow, load or shipment alone breaks a row, and then `trimmed`."""
    arcs, pieces, cap = network.arcs, network.pieces, network.lanes.cap
    # Where something counts for less than 0, no one term is capped.
    upper = rows.upper.copy()
    upper[rows.uses.row[rows.uses.value < 0]] = np.inf

    def allowed(most: Ints, row: Ints, place: Ints, value: np.ndarray) -> Ints:
        return np.minimum(most, np.floor(least(place, upper[row] / value, len(most)) * (1 + 1e-15))).astype(np.int64)

    row, arc, value = rows.flows
    cells, cell = np.unique((row * len(cap) + arcs.lane[arc])[arcs.lane[arc] >= 0], return_inverse=True)
    row_of, lane_of = np.divmod(cells, max(len(cap), 1))
    is_whole_lane = np.bincount(cell, minlength=len(cells)) == np.diff(network.arcs_by_lane.start)[lane_of]
    is_too_much = least(rows.uses.place, upper[rows.uses.row] - rows.uses.value * (1 - 1e-14), pieces.size) < 0
    high = np.where(is_too_much, 0, allowed(pieces.high, *rows.loads))
    return trimmed(
        replace(
            network,
            lanes=network.lanes._replace(
                cap=allowed(cap, row_of[is_whole_lane], lane_of[is_whole_lane], np.ones(is_whole_lane.sum()))
            ),
            arcs=arcs._replace(most=allowed(arcs.most, row, arc, value)),
            pieces=pieces._replace(high=high),
        )
    )


def with_joined_pieces(network: MixedNetwork) -> MixedNetwork:
    """Pieces with no gap between them become one. Loads are not split, and no price or row tells the pieces apart."""
    pieces, lane = network.pieces, network.lane_of
    is_first = (np.diff(lane, prepend=-1) > 0) | (pieces.low > np.roll(pieces.high, 1) + 1)
    high = pieces.high.copy()
    np.maximum.at(high, np.flatnonzero(is_first)[is_first.cumsum() - 1], pieces.high)
    pieces = pieces._replace(high=high).keeping(is_first)
    groups = network.groups._replace(start=pieces.start)
    return replace(network, pieces=pieces, groups=groups, usable=np.ones(pieces.size, bool))
