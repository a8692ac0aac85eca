"""The strong model with depots, opening costs and single sourcing.

Each row with an opening cost has a binary, to which every one of its lanes is tied. A lane with a rate and nothing
else needs no binary of its own.
"""

from collections.abc import Iterator
from functools import reduce
from graphlib import TopologicalSorter

import numpy as np

from sfctp_gui.solve.milp.model import LinearModel, Rows, rows
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, Network, Spans
from sfctp_gui.solve.network.sites import between_depots, loops_may_pay, may_go_short, plain_pieces, rival_pieces


class SiteModel:
    """The variables are, in turn: whether each of the `picked` pieces is chosen, whether each of the `optional` rows
    is open, the load of each `wide` piece beyond its least, and each depot's place in an order that lanes follow.

    By piece, `choice` and `extra` give the variable; by row, `opened` does. They are -1 where there is none.
    """

    def __init__(self, network: Network) -> None:
        assert network.sites
        self.network, self.sites = network, network.sites
        self.lane = network.lane_of_piece()
        self.row, self.column = np.divmod(self.lane, len(network.demand))
        self._is_alone = np.diff(network.start)[self.lane] == 1
        self._is_ordered = between_depots(network) & loops_may_pay(network)
        is_plain = plain_pieces(network) & ~self._is_ordered
        self.least = np.where(is_plain, 0, network.low)
        self.picked, self.optional = np.flatnonzero(~is_plain), np.flatnonzero(self.sites.opening)
        self.wide = np.flatnonzero(network.high > self.least)
        self._places = self.sites.depots if self._is_ordered.any() else 0
        self._edges = np.cumsum([0, len(self.picked), len(self.optional), len(self.wide), self._places])
        self.choice, self.opened, self.extra = (
            np.full(size, -1) for size in map(len, (self.lane, network.supply, self.lane))
        )
        for at, (variables, owners) in enumerate(
            [(self.choice, self.picked), (self.opened, self.optional), (self.extra, self.wide)]
        ):
            variables[owners] = np.arange(*self._edges[at : at + 2])
        # The binary that lets each piece carry a load: its own, or else its row's.
        self._switch = np.where(self.choice >= 0, self.choice, self.opened[self.row])

    def model(self) -> LinearModel:
        network, picked, optional, wide, places = self.network, self.picked, self.optional, self.wide, self._places
        at_least, width = network.fixed + network.rate * network.low, len(network.demand)
        depots = self.sites.sources + np.arange(places)
        return LinearModel(
            cost=np.concatenate([at_least[picked], self.sites.opening[optional], network.rate[wide], np.zeros(places)]),
            upper=np.concatenate([np.ones(self._edges[2]), (network.high - self.least)[wide], np.full(places, places)]),
            integer=np.arange(self._edges[-1]) < self._edges[2],
            rows=reduce(Rows.followed_by, [*self._quantities(), *self._ties(), *self._order()]),
            choices=np.arange(self._edges[2]),
            lane=np.concatenate([self.lane[picked], optional * width, self.lane[wide], depots * width]),
            load=np.concatenate([network.low[picked], np.zeros(len(optional)), np.ones(len(wide)), np.zeros(places)]),
            values_of=self._values_of,
            spans_of=self._spans_of,
            base=np.zeros(network.shape, np.int64),
            most_steps=int(max(network.high.max(initial=0), network.supply[optional].max(initial=0))),
        )

    def _loads(self, pieces: Flags, row_of: Ints, sign: int = 1) -> list[tuple[Ints, Ints, Floats | int]]:
        """The terms that add up these pieces' loads, each in its row."""
        picked, wide = self.picked[pieces[self.picked]], self.wide[pieces[self.wide]]
        least = sign * self.least[picked].astype(float)
        return [(row_of[picked], self.choice[picked], least), (row_of[wide], self.extra[wide], sign)]

    def _quantities(self) -> Iterator[Rows]:
        network, sites, optional, every = self.network, self.sites, self.optional, np.ones(len(self.lane), bool)
        opening = (optional, self.opened[optional], -network.supply[optional])
        limits = np.where(self.opened < 0, network.supply, 0)
        yield rows(len(limits), -np.inf, limits, *self._loads(every, self.row), opening)
        need = network.demand.copy()
        need[sites.destinations :] -= network.supply[sites.rows]
        leaves_depot = (self.row >= sites.sources) & (self.row < sites.rows.stop)
        leaving = self._loads(leaves_depot, self.row - sites.sources + sites.destinations, -1)
        yield rows(len(need), need, need, *self._loads(every, self.column), *leaving)

    def _ties(self) -> Iterator[Rows]:
        """A load needs its piece, a piece needs its row, and a lane or a single column has one piece at most."""
        tied = self.wide[self._switch[self.wide] >= 0]
        links, width = np.arange(len(tied)), (self.network.high - self.least)[tied]
        yield rows(len(tied), -np.inf, 0, (links, self.extra[tied], 1), (links, self._switch[tied], -width))
        pieces = np.flatnonzero((self.choice >= 0) & (~self._is_alone | (self.opened[self.row] >= 0)))
        lanes, link = np.unique(self.lane[pieces], return_inverse=True)
        opened = self.opened[lanes // len(self.network.demand)]
        closable = np.flatnonzero(opened >= 0)
        yield rows(len(lanes), -np.inf, opened < 0, (link, self.choice[pieces], 1), (closable, opened[closable], -1))
        # Elsewhere the demand's own row says so.
        is_partial = may_go_short(self.network)[self.column] | (self.network.low < self.network.demand[self.column])
        rivals = np.flatnonzero(rival_pieces(self.network) & np.isin(self.column, self.column[is_partial]))
        columns, link = np.unique(self.column[rivals], return_inverse=True)
        yield rows(len(columns), -np.inf, 1, (link, self.choice[rivals], 1))

    def _order(self) -> Iterator[Rows]:
        """A lane in use leads to a later place, which rules out loops."""
        if count := self._places:
            sites, pieces = self.sites, np.flatnonzero(self._is_ordered)
            pair_of = (self.row[pieces] - sites.sources) * count + self.column[pieces] - sites.destinations
            pairs = np.union1d(pair_of, np.flatnonzero(sites.taken))
            (start, end), every, is_taken = np.divmod(pairs, count), np.arange(len(pairs)), sites.taken.ravel()[pairs]
            link = np.searchsorted(pairs, pair_of)
            using = (link, self.choice[pieces], np.where(is_taken[link], 0, count + 1))
            places = (every, self._edges[3] + start, 1), (every, self._edges[3] + end, -1)
            yield rows(len(pairs), -np.inf, np.where(is_taken, -1, count), using, *places)

    def _values_of(self, flow: Ints) -> Floats | None:
        pieces = self.network.pieces_of(flow)
        if (pieces < 0).any() or self.sites.loop(flow):
            return None
        is_used, beyond = np.zeros(len(self.lane)), np.zeros(len(self.lane))
        is_used[pieces], beyond[pieces] = 1, flow[flow != 0] - self.least[pieces]
        used, places = (self.sites.between_depots(flow) > 0) | self.sites.taken, range(self._places)
        order = list(TopologicalSorter({end: np.flatnonzero(used[:, end]).tolist() for end in places}).static_order())
        return np.concatenate([is_used[self.picked], flow[self.optional].any(1), beyond[self.wide], np.argsort(order)])

    def _spans_of(self, chosen: Flags) -> Spans:
        on = np.append(chosen, True)[self._switch]
        return Spans(self.lane[on], self.least[on], self.network.high[on], self.network.rate[on])
