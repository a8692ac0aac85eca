"""What a network may have beyond a transportation problem with staircases. An engine lists those that it supports."""

from enum import Flag, auto

import numpy as np

from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.model import Network


class Feature(Flag):
    """A flag for each. They combine with `|`."""

    NONE = 0
    TRANSIT = auto()
    OPENING_COSTS = auto()
    SINGLE_SOURCING = auto()
    # Taking a loop out of some loads could make them dearer, or no plan.
    PAYING_LOOPS = auto()
    ROWS = auto()
    # A supply arc that is more than a source's slack: it has a price or a row, or leads to where lanes do.
    SUPPLY_TERMS = auto()
    PARALLEL_ARCS = auto()
    # It is a `MixedNetwork`, which may have any of the above as well.
    MIXED_LOADS = auto()
    # That has a timeline.
    PERIODS = auto()


SITES = Feature.TRANSIT | Feature.OPENING_COSTS | Feature.SINGLE_SOURCING | Feature.PAYING_LOOPS
# As a planner knows them.
WORDS = {
    Feature.TRANSIT: "depots",
    Feature.OPENING_COSTS: "fixed costs of sites",
    Feature.SINGLE_SOURCING: "single sourcing",
    Feature.PAYING_LOOPS: "ways to rule out loops between depots",
    Feature.ROWS: "limits",
    Feature.SUPPLY_TERMS: "terms of supply",
    Feature.PARALLEL_ARCS: "lanes with several shipments",
    Feature.MIXED_LOADS: "products, split loads or limits",
    Feature.PERIODS: "periods or stock",
}


def features_of(network: Network | MixedNetwork) -> Feature:
    """All that this network has."""
    if isinstance(network, MixedNetwork):
        return Feature.MIXED_LOADS | Feature.PERIODS if network.timeline else Feature.MIXED_LOADS
    tail, head = network.arcs.tail[: network.lanes], network.arcs.head[: network.lanes]
    present = {
        Feature.TRANSIT: network.is_transit.any(),
        Feature.OPENING_COSTS: network.nodes.opening.any(),
        Feature.SINGLE_SOURCING: network.nodes.single.any(),
        Feature.PAYING_LOOPS: loops_may_pay(network),
        Feature.ROWS: network.rows.size,
        Feature.SUPPLY_TERMS: not network.is_slack[network.lanes :].all(),
        Feature.PARALLEL_ARCS: ((np.diff(tail) == 0) & (np.diff(head) == 0)).any(),
    }
    return Feature(sum(feature.value for feature, is_there in present.items() if is_there))


def loops_may_pay(network: Network) -> bool:
    """Whether a smaller load on a lane between depots can be dearer, or forbidden."""
    if not len(network.inner_arcs):
        return False
    inner = network.pieces.on(network.inner_arcs)
    is_first = np.diff(inner.arc(), prepend=-1) > 0
    load_before = np.where(is_first, 0, np.roll(inner.high, 1))
    price_before = np.where(is_first, 0, np.roll(inner.fixed + inner.rate * inner.high, 1))
    is_irregular = (inner.low > load_before + 1) | (inner.fixed + inner.rate * inner.low < price_before)
    return bool(is_irregular.any() or network.arcs.is_taken[network.inner_arcs].any() or network.rows.size)


def has_plain_rows(network: Network) -> bool:
    """Whether each row either counts open sites, or adds up the loads of whole lanes."""
    _, _, loads, uses, sites = network.rows
    if not network.rows.size:
        return True
    cells, taken = np.unique(loads.row * network.arcs.size + network.pieces.arc()[loads.place], return_counts=True)
    is_whole = (taken == network.pieces.counts()[cells % network.arcs.size]).all()
    has_more = len(uses.row) or np.isin(sites.row, loads.row).any() or (np.append(loads.value, sites.value) != 1).any()
    return bool(is_whole and not has_more)
