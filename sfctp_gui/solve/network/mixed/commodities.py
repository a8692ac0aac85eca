"""Each flow split by the demand that it serves, as in the facility-location form of lot sizing (Krarup and Bilde,
1977) and its multicommodity form for networks (Rardin and Choe, 1979).

A shipment that serves a demand in part must be paid for in at least that part, which a flow that serves many demands
cannot say. That is what makes a relaxation over several periods strong.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.network.arrays import Flags, Floats, Index, Ints, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork


class Commodities(NamedTuple):
    """A **commodity** is one node's demand. It has a **state** at each node from which goods can reach it, and an
    **item** on each arc into those. What a node has of its own, as a demand below 0, is an arc after the network's.

    `node`, `demand` and `need` are by state: `demand` is its commodity's, and `need` is that at its own node
    and 0 elsewhere. `arc`, `tail` and `head` are by item, in order of arc; a tail from outside is -1.
    """

    node: Ints
    demand: Floats
    need: Floats
    arc: Ints
    tail: Ints
    head: Ints

    def split(self, network: MixedNetwork, flows: Ints) -> Floats:
        """By item, for a plan with these flows: each node passes on like shares of all that it gets."""
        heads, amounts = _heads(network), np.append(flows, (-network.nodes.demand).clip(0))
        shares = (amounts / sums(heads, amounts, len(network.nodes.demand)).clip(1)[heads])[self.arc]
        used = np.flatnonzero(shares)
        passing, items = self.need, np.zeros(len(shares))
        while ((own := passing[self.head[used]] * shares[used]) != items[used]).any():
            items[used] = own
            passing = self.need + sums(self.tail[used] + 1, own, len(self.need) + 1)[1:]
        return items


def _heads(network: MixedNetwork) -> Ints:
    return np.append(network.arcs.head, np.arange(len(network.nodes.demand)))


def commodities_of(network: MixedNetwork, is_open: Flags, most_items: int) -> Commodities | None:
    """On the arcs that are open. None if there would be more items than that."""
    (site, _, demand), count = network.nodes, len(network.nodes.demand)
    tails = np.append(network.arcs.tail, np.full(count, -1))
    into = Index.by(np.where(np.append(is_open, demand < 0), _heads(network), -1), count)
    needy = np.flatnonzero((demand > 0) & (site != (network.timeline.store if network.timeline else -1)))
    # A state's key is its commodity's node and its own.
    known = new = needy * count + needy
    arcs, heads, size = [], [], 0
    while len(new):
        widths = np.diff(into.start)[new % count]
        if (size := size + int(widths.sum())) > most_items:
            return None
        arcs.append(into.of_all(new % count))
        heads.append(np.repeat(new, widths))
        reached = (heads[-1] // count * count + tails[arcs[-1]])[tails[arcs[-1]] >= 0]
        known = np.union1d(known, new := np.setdiff1d(reached, known))
    arc, head = (np.concatenate([needy[:0], *each]) for each in (arcs, heads))
    order, (own, node) = np.argsort(arc, kind="stable"), np.divmod(known, count)
    arc, head, wanted = arc[order], head[order], demand[own].astype(float)
    tail = np.where(tails[arc] >= 0, np.searchsorted(known, head // count * count + tails[arc]), -1)
    return Commodities(node, wanted, wanted * (own == node), arc, tail, np.searchsorted(known, head))
