"""A network as the bound's kernel sees it, and the part of it that a node of the tree leaves."""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.sites.kernels.ascent import Mixture, Terms, Verdict, ascend
from sfctp_gui.solve.engines.sites.kernels.covering import CLOSED, OPEN, UNDECIDED
from sfctp_gui.solve.engines.sites.kernels.loading import Pieces
from sfctp_gui.solve.engines.sites.tallies import tallies
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, Network
from sfctp_gui.solve.network.first_plan import lowest_averages, upstream_prices
from sfctp_gui.solve.network.sites import idle_lanes, may_go_short, own_columns, plain_pieces

# The capacity that a layer of sites needs is counted in no more units than this.
MOST_COVER = 4000


class Region(NamedTuple):
    """Some of the plans: those with only these `pieces`, with a load on each lane that `must`, and these statuses."""

    pieces: Ints
    must: tuple[int, ...]
    status: Ints


class Outcome(NamedTuple):
    """The mixture and the verdict go by the region's pieces. `work` is in an improver's units."""

    bound: float
    prices: Floats
    mixture: Mixture
    verdict: Verdict
    work: int


class Relaxation:
    def __init__(self, network: Network) -> None:
        assert network.sites
        self.network, self.sites = network, network.sites
        self.lane = network.lane_of_piece()
        self.row, self.column = np.divmod(self.lane, len(network.demand))
        self.depot_rows, self.depot_columns = idle_lanes(network)
        tally, least_tally = tallies(network)
        self._numbers = np.stack([network.low, network.high, network.fixed, network.rate, tally]).astype(float)
        self._covers = _least_capacities(network)
        self.terms = self._terms(least_tally)
        self.is_plain = plain_pieces(network)

    def rivals(self, pieces: Ints, piece: int) -> Flags:
        """Those on other lanes that cannot be used together with this piece, or with a higher one of its lane."""
        column, row, real = self.column[piece], self.row[piece], self.sites.rows.stop
        others = (self.column[pieces] == column) & (self.row[pieces] != row)
        is_too_much = self.network.low[pieces] + self.network.low[piece] > self.network.demand[column]
        return others & (is_too_much | (self.sites.single[column] & (self.row[pieces] < real) & (row < real)))

    def enough_rows(self, verdict: Verdict) -> Flags:
        """The chosen rows, and the next best where those fall short, as their capacities were rounded up."""
        is_open, layers = verdict.chosen > 0, self.terms.layers
        for first, end, need in zip(layers, layers[1:], self._covers, strict=False):
            for row in first + np.argsort(verdict.if_open[first:end], kind="stable"):
                if self.terms.capacity[first:end] @ is_open[first:end] >= need:
                    break
                is_open[row] = True
        return is_open

    def everything(self) -> Region:
        status = np.where(self.sites.opening > 0, UNDECIDED, OPEN)
        return Region(np.arange(len(self.lane)), (), status)

    def first_prices(self) -> Floats:
        """What a unit costs at each column, at the least."""
        upstream = upstream_prices(self.network)
        lowest = (lowest_averages(self.network) + upstream[:, None]).min(0)
        return np.append(np.where(np.isfinite(lowest), lowest, 0), np.zeros(len(lowest)))

    def raise_bound(self, region: Region, prices: Floats, ceiling: float, rounds: int, boldness: float) -> Outcome:
        kept, prices = region.pieces, prices.copy()
        is_forced = np.zeros(len(self.network.start), bool)
        is_forced[list(region.must)] = True
        start = np.searchsorted(self.row[kept], np.arange(len(region.status) + 1))
        pieces = Pieces(start, self.column[kept], is_forced[self.lane[kept]], *self._numbers.take(kept, axis=1))
        bound, work, mixture, verdict = ascend(self.terms, pieces, region.status, prices, ceiling, rounds, boldness)
        return Outcome(bound, prices, mixture, verdict, 250_000 + 100 * len(kept) + work)

    def narrowed(self, region: Region, keep: Flags) -> Region | None:
        """With only some of its pieces, and none to or from a closed site. None if that plainly leaves no plan."""
        is_closed, is_shut = region.status == CLOSED, np.zeros(len(self.network.demand), bool)
        is_shut[self.depot_columns] = is_closed[self.depot_rows]
        pieces = region.pieces[keep & ~is_closed[self.row[region.pieces]] & ~is_shut[self.column[region.pieces]]]
        has_lane = np.zeros(len(self.network.start), bool)
        has_lane[self.lane[pieces]] = True
        most = np.bincount(self.column[pieces], self._numbers[1, pieces], len(is_shut))
        if not has_lane[list(region.must)].all() or (most < self.terms.need[: len(most)]).any():
            return None
        return region._replace(pieces=pieces)

    def _terms(self, least_tally: Floats) -> Terms:
        network, sites = self.network, self.sites
        supply, demand = network.supply.astype(float), network.demand.astype(float)
        need, scale = demand.copy(), np.maximum(demand, 1)
        need[self.depot_columns] -= supply[self.depot_rows]
        # A depot's balance swings by more than a demand does, and by less than its capacity.
        scale[self.depot_columns] = np.maximum(np.sqrt(demand[self.depot_columns] * network.real_demand.mean()), 1)
        refunds = np.zeros(len(demand))
        np.minimum.at(refunds, self.column, network.fixed)
        layers = np.array([0, sites.sources, sites.rows.stop, len(supply)])
        # Rounding both sides up loses no plan. Sums beyond 2**53 are a little off.
        units = np.ceil(self._covers / MOST_COVER).clip(1)
        return Terms(
            capacity=supply,
            opening=sites.opening,
            inlet=own_columns(network, -1),
            need=np.append(need, least_tally),
            size=np.append(2 * demand, np.full(len(demand), 2.0)),
            reach=np.append(scale**-2, np.ones(len(demand))),
            layers=layers,
            coarse=np.ceil(supply / np.repeat(units, np.diff(layers))).clip(0, MOST_COVER).astype(np.int64),
            covers=np.ceil(self._covers / units - 1e-9).astype(np.int64),
            cancelling=float(-refunds.sum()),
        )


def _least_capacities(network: Network) -> Floats:
    """What the open sources need together, what the open depots do, and nothing for the shortage source."""
    sites, demand = network.sites, network.real_demand
    assert sites
    shortage = min(network.supply[sites.rows.stop :].sum(), network.demand[may_go_short(network)].sum())
    direct = np.delete(network.caps(), idle_lanes(network)[0], axis=0).sum(0)[: len(demand)]
    from_sources = network.demand.sum() - network.supply[sites.rows].sum() - shortage
    return np.array([max(from_sources, 0), (demand - direct).clip(0).sum(), 0], float)
