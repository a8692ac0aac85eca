"""What single sourcing makes of a network's pieces."""

import numpy as np

from sfctp_gui.solve.network.arrays import Flags
from sfctp_gui.solve.network.model import SHORTAGE, TRANSPORT, Network


def with_whole_loads(network: Network) -> Network:
    """A single node that cannot go short takes its whole demand over one lane, so its smaller loads are left out."""
    nodes, pieces = network.nodes, network.pieces
    if not nodes.single.any():
        return network
    is_whole = nodes.single & ~may_go_short(network)
    is_whole[network.arcs.head[network.lanes :]] = False
    head = network.arcs.head[pieces.arc()]
    low = np.where(is_whole[head], np.maximum(nodes.demand[head], pieces.low), pieces.low)
    return network.keeping(low <= pieces.high, low=low)


def may_go_short(network: Network) -> Flags:
    """By node: whether a shortage arc can bring it anything."""
    found = np.zeros(network.nodes.size, bool)
    found[network.arcs.head[(network.arcs.kind == SHORTAGE) & (network.pieces.counts() > 0)]] = True
    return found


def rival_pieces(network: Network) -> Flags:
    """Those of which a single node may have one only."""
    arcs = network.arcs
    return np.repeat(network.nodes.single[arcs.head] & (arcs.kind == TRANSPORT), network.pieces.counts())


def linear_pieces(network: Network) -> Flags:
    """Those that are their arc's only piece, have no rivals, and price any load up to their end by a rate alone."""
    pieces = network.pieces
    is_alone = np.repeat(pieces.counts() == 1, pieces.counts())
    return is_alone & (pieces.low == 1) & (pieces.fixed == 0) & ~rival_pieces(network)
