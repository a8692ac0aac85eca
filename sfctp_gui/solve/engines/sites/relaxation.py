"""A network as the Lagrangian bound's kernel sees it, and the part of it that a node of the tree leaves."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.coverage import covering_sources
from sfctp_gui.solve.engines.sites.cuts import cardinality_cuts
from sfctp_gui.solve.engines.sites.kernels.ascent import Estimate, Probes, Terms, ascend
from sfctp_gui.solve.engines.sites.kernels.covering import CLOSED, OPEN, UNDECIDED
from sfctp_gui.solve.engines.sites.kernels.loading import Outbound
from sfctp_gui.solve.engines.sites.side_rows import SideRows
from sfctp_gui.solve.engines.sites.stairs import Stairs, filled_in
from sfctp_gui.solve.lagrangian.kernels.volume import Schedule
from sfctp_gui.solve.linear.relaxation import Duals
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, least, ranks_within, sums, totals
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.first_plan import upstream_prices
from sfctp_gui.solve.network.model import SHORTAGE
from sfctp_gui.solve.network.single_sourcing import linear_pieces, rival_pieces


class Region(NamedTuple):
    """Some of the plans: those with only these `pieces`, with a load on each lane that `must`, and these statuses."""

    pieces: Ints
    must: tuple[int, ...]
    status: Ints


class Outcome(NamedTuple):
    """The estimate and the probes go by the region's pieces. `work` is in an improver's units."""

    bound: float
    multipliers: Floats
    estimate: Estimate
    probes: Probes
    work: int


class Relaxation:
    """`lane`, `source`, `destination` and `is_linear` are by piece, and `opening` and `stake` by source.

    `covering` are sources that reach the demand which rows ask for, or None if no set that they allow does.
    """

    def __init__(self, view: Bipartite) -> None:
        self.view, network, pieces = view, view.network, view.pieces
        self.lane = pieces.arc()
        self.source, self.destination = view.source[self.lane], view.destination[self.lane]
        self.opening = network.nodes.opening[view.source_node]
        self.rows, self.stairs = SideRows(view), Stairs(pieces)
        self.is_linear, self._is_rival = linear_pieces(network)[: pieces.size], rival_pieces(network)
        count, least_count = cardinality_cuts(network)
        self._numbers = np.stack([*pieces[1:5], count[: pieces.size]]).astype(float)
        self._prices = pieces.lowest_averages() + upstream_prices(network)[view.source_node[view.source]]
        layers = _layers(view)
        self._covers = _least_capacities(view, layers)
        self.terms = self._terms(layers, least_count[view.destination_node])
        self.covering = covering_sources(self.rows, self.terms.counts, layers)
        self.stake = self.opening + self.rows.is_counted * self.terms.usual / max(self.rows.is_counted.sum(), 1)

    def rivals(self, pieces: Ints, piece: int) -> Flags:
        """Those on other lanes that cannot be used together with this piece, or with a higher one of its lane."""
        low, end = self.view.pieces.low, self.destination[piece]
        others = (self.destination[pieces] == end) & (self.lane[pieces] != self.lane[piece])
        is_too_much = low[pieces] + low[piece] > self.view.demand[end]
        return others & (is_too_much | (self._is_rival[pieces] & self._is_rival[piece]))

    def likely_sources(self, outcome: Outcome) -> Flags | None:
        """Those to seek a plan with. None if no set is found that the rows may allow.

        Under rows the last choice is a poor guide, as it keeps them only on average. So the estimate is rounded.
        """
        if not self.rows.size:
            return self._with_enough_capacity(outcome.probes.chosen > 0, outcome.probes)
        opened, covering = outcome.estimate.opened, self.covering
        if (is_open := self._rounded(opened, outcome.probes)) is None and covering is not None and covering.any():
            return self._rounded(np.where(self.terms.counts.counted, covering, opened), outcome.probes)
        return is_open

    def _rounded(self, opened: Floats, probes: Probes) -> Flags | None:
        view, (is_counted, fewest, most) = self.view, self.terms.counts
        order, is_open, spare = np.lexsort((probes.if_open, -opened)), opened > 0.5, list[int]()
        for layer, (first, end) in enumerate(pairwise(self.terms.layers)):
            own = order[is_counted[order] & (first <= order) & (order < end)]
            count = np.clip(round(opened[own].sum()), fewest[layer], most[layer])
            is_open[own] = np.arange(len(own)) < count
            spare += own[count : most[layer]].tolist()
        waiting = order[~is_open[order] & (opened[order] > 0) & (~is_counted[order] | np.isin(order, spare))].tolist()
        while not self.rows.allow(is_open[view.source] & ~view.inlets_of(~is_open)[view.destination], is_open, is_open):
            if not waiting:
                return None
            is_open[waiting.pop(0)] = True
        return self._with_enough_capacity(is_open, probes)

    def _with_enough_capacity(self, is_open: Flags, probes: Probes) -> Flags:
        """With the next best where these fall short, as their capacities were rounded up."""
        for (first, end), need in zip(pairwise(self.terms.layers), self._covers, strict=True):
            for source in first + np.argsort(probes.if_open[first:end], kind="stable"):
                if self.terms.capacity[first:end] @ is_open[first:end] >= need:
                    break
                is_open[source] = True
        return is_open

    def dearest(self) -> float:
        """No plan costs more."""
        pieces, count = self.view.pieces, len(self.view.demand)
        prices, is_rival = (pieces.fixed + pieces.rate * pieces.high).clip(0), self._is_rival[: pieces.size]
        owner = np.where(is_rival, self.destination, count + self.lane)
        return float(self.opening.sum() - least(owner, -prices, count + self.view.lanes, 0.0).sum())

    def everything(self) -> Region:
        """The root's region, in which nothing is decided."""
        return Region(
            np.arange(len(self.lane)), (), np.where((self.opening > 0) | self.rows.is_counted, UNDECIDED, OPEN)
        )

    def first_multipliers(self) -> Floats:
        """What a unit costs at each destination, at the least."""
        lowest = least(self.view.destination, self._prices, len(self.view.demand))
        return np.append(np.where(np.isfinite(lowest), lowest, 0), np.zeros(len(lowest) + self.rows.size))

    def multipliers_for(self, duals: Duals, of_rows: Floats) -> Floats:
        """Those of a linear program."""
        arriving, (row, end, weight) = duals.arriving[self.view.destination_node], self.terms.coupling
        return np.concatenate([arriving - sums(end, weight * of_rows[row], len(arriving)), 0 * arriving, of_rows])

    def raise_bound(self, region: Region, multipliers: Floats, cutoff: float, iterations: int) -> Outcome:
        """Ascend on this region from these multipliers, which are not changed."""
        is_end, multipliers = self.stairs.ends(region.pieces), multipliers.copy()
        kept = region.pieces if is_end is None else region.pieces[is_end]
        is_forced = np.zeros(self.view.lanes, bool)
        is_forced[list(region.must)] = True
        start = np.searchsorted(self.source[kept], np.arange(len(region.status) + 1))
        lanes = self.lane[kept]
        pieces = Outbound(start, lanes, self.destination[kept], is_forced[lanes], *self._numbers.take(kept, axis=1))
        bound, work, estimate, probes = ascend(
            self.terms, pieces, region.status, multipliers, cutoff, _schedule(iterations)
        )
        if is_end is not None and bound <= cutoff:
            estimate, probes = filled_in(is_end, estimate, probes)
        work += tuning.WORK_A_NODE + tuning.WORK_A_PIECE * len(region.pieces)
        return Outcome(bound, multipliers, estimate, probes, work)

    def narrowed(self, region: Region, keep: Flags) -> Region | None:
        """With only some of its pieces, and none to or from a closed site. None if that plainly leaves no plan."""
        is_closed = region.status == CLOSED
        is_shut = self.view.inlets_of(is_closed)
        pieces = region.pieces[
            keep & ~is_closed[self.source[region.pieces]] & ~is_shut[self.destination[region.pieces]]
        ]
        has_lane = np.zeros(self.view.lanes, bool)
        has_lane[self.lane[pieces]] = True
        most = np.bincount(self.destination[pieces], self._numbers[1, pieces], len(is_shut))
        if not has_lane[list(region.must)].all() or (most < self.terms.need[: len(most)]).any():
            return None
        if self.rows.size and not self.rows.allow(has_lane, region.status == OPEN, ~is_closed):
            return None
        return region._replace(pieces=pieces)

    def _terms(self, layers: Ints, least_count: Floats) -> Terms:
        view, network = self.view, self.view.network
        supply, demand = view.supply.astype(float), view.demand.astype(float)
        passes = network.ships[view.destination_node]
        # A transit node's balance swings by more than a demand does, and by less than its capacity.
        typical, reach = demand[~passes].sum() / max((~passes).sum(), 1), self.rows.reach()
        scale = np.where(passes, np.sqrt(demand * typical), demand).clip(1)
        of_rows = np.sqrt(reach * np.where(self.rows.counts_sites, 1, typical / tuning.ROW_FREEDOM)).clip(1)
        # Rounding both sides up loses no plan. Sums beyond 2**53 are a little off.
        units = np.ceil(self._covers / tuning.MOST_COVER).clip(1)
        return Terms(
            capacity=supply,
            opening=self.opening,
            inlet=view.inlet,
            need=np.concatenate([network.nodes.demand[view.destination_node], least_count, -self.rows.most]),
            size=np.concatenate([2 * demand, np.full(len(demand), 2.0), 2 * reach + np.abs(self.rows.most)]),
            scaling=np.concatenate([scale**-2, np.ones(len(demand)), of_rows**-2]),
            layers=layers,
            coarse=np.ceil(supply / np.repeat(units, np.diff(layers))).clip(0, tuning.MOST_COVER).astype(np.int64),
            covers=np.ceil(self._covers / units - 1e-9).astype(np.int64),
            counts=self.rows.counts(layers),
            must_ship=self.rows.must_ship,
            rows=self.rows.terms(np.arange(view.lanes)),
            coupling=self.rows.coupling(),
            destinations=len(demand),
            cancelling=float(-least(self.destination, view.pieces.fixed, len(demand), 0.0).sum()),
            usual=self._usual_cost() if self.rows.size else 0.0,
        )

    def _usual_cost(self) -> float:
        """With each demand on its second lane. The first may be free, as where a site may serve its own town."""
        view = self.view
        second = np.flatnonzero((ranks_within(view.destination, self._prices) == 1) & np.isfinite(self._prices))
        demand = view.network.nodes.demand[view.destination_node[view.destination[second]]]
        return max(float(self._prices[second] @ demand), view.network.unit)


def _schedule(iterations: int) -> Schedule:
    patience = min(max(int(iterations * tuning.PATIENCE), tuning.PATIENCE_LIMITS[0]), tuning.PATIENCE_LIMITS[1])
    # So a period's last iteration is the first with the faded weight.
    fading = tuning.PERIOD - 1, tuning.PERIOD, tuning.FADING, tuning.LEAST_WEIGHT, tuning.PROGRESS
    return Schedule(iterations, tuning.STEP, tuning.STEP_SHRINK, patience, tuning.WEIGHT, *fading)


def _layers(view: Bipartite) -> Ints:
    """Where each run of the view's sources begins that are of one kind: true sources, transit nodes or the shortage."""
    kind = (view.inlet >= 0).astype(int)
    kind[view.source[view.network.arcs.kind[: view.lanes] == SHORTAGE]] = 2
    return np.append(np.flatnonzero(np.diff(kind, prepend=-1)), len(kind))


def _least_capacities(view: Bipartite, layers: Ints) -> Floats:
    """What the open sites of each layer need together, whatever the others do."""
    demand, caps, count = view.network.nodes.demand[view.destination_node], view.pieces.caps(), len(view.demand)
    is_end = ~view.network.ships[view.destination_node]
    lanes = [slice(*view.by_source.start[[first, end]]) for first, end in pairwise(layers)]
    reaching = np.array([totals(view.destination[each], caps[each], count) for each in lanes])
    passes = view.inlet[layers[:-1]] >= 0
    most = np.minimum(np.add.reduceat(view.supply, layers[:-1]), np.minimum(reaching, view.demand).sum(1)) * ~passes
    # Only transit nodes can bring what the other layers' lanes cannot; only sources can add to what others supply.
    beyond_lanes = (demand - (reaching.sum(0) - reaching)).clip(0)[:, is_end].sum(1)
    return np.where(passes, beyond_lanes, demand.sum() - (most.sum() - most)).clip(0).astype(float)
