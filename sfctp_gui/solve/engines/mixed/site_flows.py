"""Where lanes have rates alone, a choice of sites leaves a minimum-cost flow for each product."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.kernels import pivots
from sfctp_gui.solve.engines.mixed.kernels.pivots import Basis, Graph
from sfctp_gui.solve.engines.mixed.kernels.site_bound import Ascent, raise_site_bound
from sfctp_gui.solve.lagrangian.kernels.volume import Schedule
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, least, sums, totals
from sfctp_gui.solve.network.mixed.model import MixedNetwork

UNLIMITED = 1 << 60


def most_sent(network: MixedNetwork) -> tuple[Ints, bool]:
    """By node, the steps that may leave it under the rows that cap all of them; and whether the rows say no more.

    Products that have such a row between them share it by their demands. Other rows are passed over.
    """
    (row, arc, value), rows, arcs, (_, product, demand) = network.rows.flows, network.rows, network.arcs, network.nodes
    count, tail = len(demand), arcs.tail[: network.carried]
    is_cap = (arc < network.carried) & (value > 0) & np.isfinite(rows.upper[row])
    row, arc, value = row[is_cap], arc[is_cap], value[is_cap]
    keys, first, terms = np.unique(row * count + tail[arc], return_index=True, return_counts=True)
    is_whole = terms == np.bincount(tail, minlength=count)[keys % count]
    first, held = first[is_whole], terms[is_whole].sum()
    row, node, value = row[first], tail[arc[first]], value[first]
    weight = sums(product, demand, product.max(initial=0) + 1)[product[node]].clip(1)
    steps = rows.upper[row] * (weight / sums(row, weight * value, rows.size)[row])
    arriving = sums(arcs.head, arcs.most, count) - demand
    is_all = held == len(rows.flows.row) + len(rows.loads.row) and len(row) == len(np.unique(row))
    most = np.minimum(least(node, steps * (1 + 1e-14), count), arriving).clip(0, UNLIMITED).astype(np.int64)
    return most, bool(is_all and (rows.lower <= 0).all())


class Routing(NamedTuple):
    """The best flows with these sites open. Their `cost` includes the sites', and all penalties.

    `excess` has the steps that are sent beyond the caps, by tier. It `is_sound` if it pays no penalty.
    """

    is_open: Flags
    cost: float
    excess: Floats
    is_sound: bool
    basis: Basis


class SiteFlows:
    """A site may send more than it can, at a penalty for its **tier**: those that receive nothing, or the depots.

    At a prohibitive price a demand may go unmet, so every choice has flows. A closed site's gates cost yet more.
    It `is_exact` if its flows are the best plan on their sites. Otherwise they may be dearer, or no plan.
    """

    def __init__(self, network: MixedNetwork) -> None:
        self._network, arcs, carried, (site, product, demand) = network, network.arcs, network.carried, network.nodes
        self._order = order = np.argsort(arcs.tail[:carried], kind="stable")
        senders, first = np.unique(arcs.tail[order], return_index=True)
        exits, root = len(site) + np.arange(len(senders)), len(site) + len(senders)
        side, nodes = np.arange(carried, len(arcs.lane)), np.arange(root)
        self._lacking = lacking = np.append(demand - totals(arcs.head[side], arcs.least[side], len(site)), 0 * exits)
        rates = arcs.rate + np.append(network.pieces.rate[network.pieces.start[:-1]], 0)[arcs.lane] * arcs.size
        self._forced = float(rates[side] @ arcs.least[side])
        sendable, is_exact = most_sent(network)
        self.is_exact = is_exact and bool((network.pieces.caps() >= network.lanes.cap).all())
        self._tier = np.isin(site[senders], network.lanes.head).astype(np.int64)
        self._kind, self._sizes = 2 * product[senders] + self._tier, arcs.size[order[first]]
        self._site, self._making = site[senders], -least(arcs.head[side], -rates[side], len(site), 0.0)[senders]
        kinds = (
            (exits[np.searchsorted(senders, arcs.tail[order])], arcs.head[order], arcs.most[order], rates[order]),
            (root + 0 * side, arcs.head[side], (arcs.most - arcs.least)[side].clip(0), rates[side]),
            (senders, exits, sendable[senders], 0 * exits),
            (np.where(self._tier, senders, root), exits, UNLIMITED * (sendable[senders] > 0), 0 * exits),
            (np.where(lacking > 0, root, nodes), np.where(lacking > 0, nodes, root), UNLIMITED + 0 * nodes, 0 * nodes),
        )
        tail, head, most, cost = map(np.concatenate, zip(*kinds, strict=True))
        _, _, self._gates, self._overflows, self._artificials = np.split(
            np.arange(len(tail)), np.cumsum([len(kind[0]) for kind in kinds[:-1]])
        )
        sites = np.concatenate([site, self._site, [0]])
        self._graph = Graph(tail, head, most, 1.0 * cost, self._gates, np.append(first, carried), sites)
        self._has_demand = sums(site, demand > 0, len(network.sites.opening)) > 0
        self._listed = np.zeros(len(tail), np.int64)
        # No path costs more than the dearest arc out of each site, all added up.
        paths = -least(
            site[np.where(arcs.tail < 0, arcs.head, arcs.tail)], -np.abs(rates), len(self._has_demand), 0.0
        ).sum()
        self.prohibitive = float(2 * paths + network.sites.opening.sum() + 1)
        self._a_site_too_many = float(np.abs(lacking).sum() * 2 * paths + self.prohibitive)

    def first(self) -> Routing:
        """With all sites open."""
        lacking, count, is_open = self._lacking, len(self._lacking), np.ones(len(self._has_demand), bool)
        nodes, flow = np.arange(count), np.zeros(len(self._listed), np.int64)
        flow[self._artificials] = np.abs(lacking)
        later, root = np.where(nodes + 1 < count, nodes + 1, -1), [-1, -1, 0, 0, 0, -1, -1]
        leaves = np.broadcast_arrays(count, self._artificials, lacking <= 0, 1, -1, later, nodes - 1)
        return self.routed(Basis(np.vstack([np.column_stack(leaves), root]), np.zeros(count + 1), flow), is_open)

    def routed(self, start: Basis, is_open: Flags, penalties: Floats | None = None) -> Routing:
        """`penalties` are by tier, for a unit of load. Without them, no excess is worth its price."""
        graph, basis, rows = self._graph, Basis._make(each.copy() for each in start), self._network.rows
        penalty = np.minimum(np.inf if penalties is None else penalties[self._tier] * self._sizes, self.prohibitive)
        graph.cost[self._artificials] = 3 * self.prohibitive
        graph.cost[self._gates] = closing = np.where(is_open[self._site], 0, 7 * self.prohibitive)
        graph.cost[self._overflows] = closing + penalty + self._making
        cost = pivots.reoptimise(graph, basis, is_open | self._has_demand, self._listed, 1e-13 * self.prohibitive)
        counted = np.unique(rows.sites.row)
        broken = self._broken(counted, self._counts(is_open)[counted]).sum()
        cost += self._forced + self._network.sites.opening @ is_open + self._a_site_too_many * broken
        excess = sums(self._tier, basis.flow[self._overflows], 2)
        return Routing(is_open, float(cost), excess, not (broken or basis.flow[self._overflows[0] :].any()), basis)

    def _counts(self, is_open: Flags) -> Floats:
        """By row."""
        row, site, value = self._network.rows.sites
        return sums(row, value * is_open[site], self._network.rows.size)

    def _broken(self, rows: Ints, counts: Floats) -> Floats:
        return np.maximum(self._network.rows.lower[rows] - counts, counts - self._network.rows.upper[rows]).clip(0)

    def savings(self, routing: Routing, is_asked: Flags, penalties: Floats) -> tuple[Floats, Floats]:
        """By closed site that is asked about: the most that opening it saves, and what it is likely to.

        Where a tier has an excess of a product, its prices have the penalty in them, but only while it does.
        """
        network, graph, is_open, basis = self._network, self._graph, routing.is_open, routing.basis
        earned = pivots.earnings(graph, basis.price, is_open | self._has_demand, is_asked) - network.sites.opening
        row, site, value = network.rows.sites
        counts = self._counts(is_open)[row]
        mended = sums(site, self._broken(row, counts) - self._broken(row, counts + value), len(earned))
        most = np.where(is_asked, earned + self._a_site_too_many * mended, -np.inf)
        excess = np.bincount(self._kind, basis.flow[self._overflows])[self._kind]
        spare = (excess > 0) * (graph.most[self._gates] - excess).clip(0) * self._sizes
        return most, most - sums(self._site, spare * penalties[self._tier], len(most))

    def bounds(self, target: float) -> Iterator[float]:
        """Ever higher ones, from ascents that aim at this cost. They hold only if it `is_exact`."""
        graph, opening, nodes = self._graph, self._network.sites.opening, len(self._network.nodes.site)
        lacking = self._lacking[:nodes].astype(float)
        scale = 1 / (np.abs(lacking) + sums(graph.tail[self._gates], graph.most[self._gates], nodes)).clip(1)
        centre, trial, violation, direction, margins = np.zeros((5, nodes))
        by_node = lacking, scale, centre, trial, violation, direction
        ascent = Ascent(
            graph, target - self._forced, opening, *by_node, 0 * opening, np.zeros(nodes, np.int64), margins
        )
        iterations = int(np.clip(tuning.ARCS_AN_ASCENT // len(graph.tail), *tuning.ASCENT_ITERATIONS))
        while True:
            yield raise_site_bound(ascent, Schedule(iterations, *tuning.ASCENT)) + self._forced * (1 - 1e-14)

    def price(self, routing: Routing) -> float:
        """Without penalties, or the supplies that must be taken."""
        arcs = slice(self._gates[0])
        return float(self._graph.cost[arcs] @ routing.basis.flow[arcs] + self._network.sites.opening @ routing.is_open)

    def sent(self, routing: Routing) -> Floats:
        """The load, by site."""
        return sums(self._site, routing.basis.flow[self._gates] * self._sizes, len(routing.is_open))

    def flow(self, routing: Routing) -> Ints:
        """It may break a row that was passed over."""
        flows = np.zeros(self._network.carried, np.int64)
        flows[self._order] = routing.basis.flow[: len(flows)]
        return self._network.shipped(flows, self._network.pieces.start)


def load_kernels() -> None:
    """Load the kernels for flows and for the bound, or compile them."""
    ints, floats, flags = np.zeros(1, np.int64), np.zeros(1), np.zeros(1, bool)
    graph = Graph(ints[:0], ints[:0], ints[:0], floats[:0], ints[:0], ints, ints)
    pivots.reoptimise(graph, Basis(np.full((1, 7), -1), floats, ints[:0]), flags, ints, 0.0)
    graph = graph._replace(tail=ints, most=ints, gate=ints, first=ints.repeat(2))
    pivots.earnings(graph, floats, flags, flags)
    raise_site_bound(Ascent(graph, 0.0, *[floats] * 8, ints, floats), Schedule(1, *tuning.ASCENT))  # type: ignore[call-arg,arg-type]
