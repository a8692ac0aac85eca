"""Rows that every plan keeps and a mixture breaks. They tie what a site ships to its being open, and to its trucks."""

from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.blocks import Blocks
from sfctp_gui.solve.engines.mixed.supply_cuts import SupplyCuts
from sfctp_gui.solve.network.arrays import Floats, Index, Ints, ranges, sums
from sfctp_gui.solve.network.mixed.rows import MixedRows, Totals
from sfctp_gui.solve.network.rows import Terms

BROKEN = 1e-4


def _at_most_0(count: int, **terms: Terms) -> MixedRows:
    return MixedRows(np.full(count, -np.inf), np.zeros(count), **terms)


class Separator:
    """`optional` are the sites that have a binary."""

    def __init__(self, blocks: Blocks, optional: Ints) -> None:
        network = self._network = blocks.network
        is_linear = blocks.is_linear
        self._lane, self._tail = network.arcs.lane[: network.carried], network.lanes.tail
        self._is_optional = np.isin(self._tail, optional)
        self._in_block = blocks.of_lane >= 0
        self._product = network.nodes.product[network.arcs.head]
        is_last = ~np.isin(network.lanes.head, self._tail)
        self._onward = Index.by(np.where(is_last[self._lane], self._tail[self._lane], -1), len(blocks.of_site))
        self._inward = Index.by(network.lanes.head, len(blocks.of_site))
        supplied = network.nodes.site[
            np.append(network.arcs.head[network.carried :], np.flatnonzero(network.nodes.demand < 0))
        ]
        self._depots = np.setdiff1d(np.intersect1d(network.lanes.head[~is_linear], self._tail[is_last]), supplied)
        self._is_linear = is_linear
        self._rounding = SupplyCuts(network, ~is_linear[network.lane_of]) if network.timeline else None

    def cuts(self, totals: Totals) -> MixedRows:
        """Those of every kind that this mixture breaks."""
        supplies = (cut for depot in self._depots.tolist() for cut in self._supplies_of(depot, totals))
        return MixedRows.joined(
            [
                self._open_for_groups(totals),
                self._open_for_arcs(totals),
                self._shipped(totals),
                *supplies,
                *(self._rounding.cuts(totals) if self._rounding else ()),
            ]
        )

    def _open_for_groups(self, totals: Totals) -> MixedRows:
        """A block's group has no shipment from a closed site."""
        network = self._network
        start, most = network.groups
        lane = network.lane_of[start[:-1]]
        excess = sums(network.group_of, totals.uses, len(most)) / most - totals.sites[self._tail[lane]]
        groups = np.flatnonzero((excess > BROKEN) & self._is_optional[lane] & self._in_block[lane])
        counts, each = np.diff(start)[groups], np.arange(len(groups))
        uses = Terms(np.repeat(each, counts), ranges(start[groups], counts), np.ones(counts.sum()))
        return _at_most_0(
            len(groups), uses=uses, sites=Terms(each, self._tail[lane[groups]], -most[groups].astype(float))
        )

    def _open_for_arcs(self, totals: Totals) -> MixedRows:
        """Nor has an arc a flow. A lane with one group needs this only if it counts no shipments."""
        network, lane = self._network, self._lane
        groups = np.bincount(network.lane_of[network.groups.start[:-1]], network.groups.most)
        most, site = network.arcs.most[: network.carried], self._tail[lane]
        excess = totals.flows[: network.carried] / most.clip(1) - totals.sites[site]
        arcs = np.flatnonzero((excess > BROKEN) & (self._is_optional & (self._is_linear | (groups > 1)))[lane])
        each = np.arange(len(arcs))
        return _at_most_0(
            len(arcs), flows=Terms(each, arcs, 1 / most[arcs]), sites=Terms(each, site[arcs], -np.ones(len(arcs)))
        )

    def first_cuts(self) -> MixedRows:
        """The network's own constraints on sites that the master lacks, as they take in the blocks."""
        return MixedRows.joined([self._open_for_nodes(), self._counted_sites()])

    def _open_for_nodes(self) -> MixedRows:
        """No product leaves a closed site."""
        network, (site, _, demand) = self._network, self._network.nodes
        tail, count = network.arcs.tail[: network.carried], len(site)
        arriving = sums(network.arcs.head, network.arcs.most, count) - demand
        most = np.minimum(arriving, sums(tail, network.arcs.most[: network.carried], count)).clip(1)
        nodes = np.unique(tail[(self._is_optional & self._in_block)[self._lane]])
        arcs, each = np.flatnonzero(np.isin(tail, nodes) & ~network.is_stock[self._lane]), np.arange(len(nodes))
        leaving = Terms(np.searchsorted(nodes, tail[arcs]), arcs, 1 / most[tail[arcs]])
        return _at_most_0(len(nodes), flows=leaving, sites=Terms(each, site[nodes], -np.ones(len(nodes))))

    def _counted_sites(self) -> MixedRows:
        """One that counts towards a least number of sites ships something."""
        rows, site = self._network.rows, self._tail[self._lane]
        sites = np.unique(rows.sites.place[np.isfinite(rows.lower[rows.sites.row])])
        arcs, each = np.flatnonzero(np.isin(site, sites)), np.arange(len(sites))
        leaving = Terms(np.searchsorted(sites, site[arcs]), arcs, -np.ones(len(arcs)))
        return _at_most_0(len(sites), flows=leaving, sites=Terms(each, sites, np.ones(len(sites))))

    def _shipped(self, totals: Totals) -> MixedRows:
        """A flow on one of the core's lanes needs a shipment."""
        network, lane, start = self._network, self._lane, self._network.pieces.start
        most, shipments = network.arcs.most[: network.carried], sums(network.lane_of, totals.uses, len(self._tail))
        excess = totals.flows[: network.carried] / most.clip(1) - shipments[lane]
        arcs = np.flatnonzero((excess > tuning.LEAST_EXCESS) & ~(self._is_linear | self._in_block)[lane])
        counts, each = np.diff(start)[lane[arcs]], np.arange(len(arcs))
        uses = Terms(np.repeat(each, counts), ranges(start[lane[arcs]], counts), -np.ones(counts.sum()))
        return _at_most_0(len(arcs), flows=Terms(each, arcs, 1 / most[arcs]), uses=uses)

    def _supplies_of(self, depot: int, totals: Totals) -> Iterator[MixedRows]:
        """What a depot sends to some customers must reach it, and one shipment brings no more of that than they need.

        These are flow covers (Padberg, Van Roy and Wolsey, 1985), for each product and for each lane's products.
        """
        network, product = self._network, self._product
        onward, lanes = self._onward.of(depot), self._inward.of(depot)
        filled = totals.flows[onward] / network.arcs.most[onward].clip(1)
        onward, filled = onward[filled > BROKEN], filled[filled > BROKEN]
        served = set(product[onward].tolist())
        sets = {frozenset(product[network.arcs_by_lane.of(lane)].tolist()) & served for lane in lanes.tolist()}
        sets |= (
            {frozenset(served - each) for each in sets} | {frozenset([each]) for each in served} if served else set()
        )
        found = []
        for products in sorted(map(sorted, filter(None, sets))):
            is_in = np.isin(product[onward], products)
            levels = np.unique(filled[is_in].round(3))[::-1][: tuning.LEVELS_TRIED]
            tried = (self._cover(onward[is_in & (filled >= level - 1e-3)], lanes, totals) for level in levels)
            found.append(max(tried, key=lambda each: each[0]))
        found.sort(key=lambda each: -each[0])
        return (cut for excess, cut in found[: tuning.COVERS_A_DEPOT] if excess > tuning.LEAST_EXCESS)

    def _cover(self, onward: Ints, lanes: Ints, totals: Totals) -> tuple[float, MixedRows]:
        """The row for these arcs that the mixture comes nearest to breaking, and by what share it does."""
        network, product, (size, most) = (
            self._network,
            self._product,
            (self._network.arcs.size, self._network.arcs.most),
        )
        needed = sums(product[onward], size[onward] * most[onward], product.max() + 1)
        arcs = network.arcs_by_lane.of_all(lanes)
        arcs = arcs[needed[product[arcs]] > 0]
        arc_lane = np.searchsorted(lanes, self._lane[arcs])
        useful = sums(arc_lane, np.minimum(needed[product[arcs]], size[arcs] * most[arcs]), len(lanes))
        counts = np.diff(network.pieces.start)[lanes]
        pieces, piece_lane = ranges(network.pieces.start[lanes], counts), np.repeat(np.arange(len(lanes)), counts)
        by_count = (useful[piece_lane] < network.pieces.high[pieces]) & (
            useful[piece_lane] * totals.uses[pieces] <= totals.loads[pieces] + BROKEN
        )
        of_pieces = sums(
            piece_lane, np.where(by_count, useful[piece_lane] * totals.uses[pieces], totals.loads[pieces]), len(lanes)
        )
        of_arcs = sums(arc_lane, size[arcs] * totals.flows[arcs], len(lanes))
        by_arcs = (of_arcs < of_pieces - BROKEN) | self._is_linear[lanes] | (useful == 0)
        scale = needed.sum()
        excess = (size[onward] @ totals.flows[onward] - np.where(by_arcs, of_arcs, of_pieces).sum()) / scale

        def terms(places: Ints, values: Floats) -> Terms:
            return Terms(np.zeros(len(places), np.int64), places, values / scale)

        brought, loaded, counted = (
            arcs[by_arcs[arc_lane]],
            ~by_arcs[piece_lane] & ~by_count,
            ~by_arcs[piece_lane] & by_count,
        )
        return excess, _at_most_0(
            1,
            flows=terms(np.append(onward, brought), np.append(size[onward], -size[brought])),
            loads=terms(pieces[loaded], -np.ones(loaded.sum())),
            uses=terms(pieces[counted], -useful[piece_lane[counted]]),
        )
