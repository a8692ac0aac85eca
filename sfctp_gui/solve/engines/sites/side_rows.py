"""The rows that the site search knows: sums of whole lanes' loads, and counts of the sites that ship."""

from itertools import pairwise

import numpy as np

from sfctp_gui.solve.engines.sites.kernels.covering import Counts
from sfctp_gui.solve.engines.sites.kernels.row_terms import Coupling, RowTerms
from sfctp_gui.solve.linear.relaxation import Duals, linear_plan
from sfctp_gui.solve.network.arrays import Flags, Floats, Index, Ints, sums, totals
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.constraints import constraints
from sfctp_gui.solve.network.pieces import Spans


class SideRows:
    """A network's row with two ends is two rows here. `item`, `row` and `sign` are by term, as in `RowTerms`.

    By source, one that `is_counted` is in a row, and one that `must_ship` counts towards a least number: to call it
    open is not enough.
    """

    def __init__(self, view: Bipartite) -> None:
        self.view, network, (lower, upper, loads, _, sites) = view, view.network, view.network.rows
        lane = network.pieces.arc()[loads.place]
        is_first, can_ship = loads.place == network.pieces.start[lane], network.ships[sites.place]
        self._site_row, self._site = sites.row[can_ship], np.searchsorted(view.source_node, sites.place[can_ship])
        row, item = np.append(loads.row[is_first], self._site_row), np.append(lane[is_first], view.lanes + self._site)
        # No sum is below 0.
        is_end = np.append(upper < np.inf, lower > 0)
        self.most = np.floor(np.append(upper, -lower)[is_end]).astype(np.int64)
        row, item, sign = np.append(row, len(upper) + row), np.tile(item, 2), np.repeat([1, -1], len(row))
        kept = np.flatnonzero(is_end[row])
        kept = kept[np.argsort(item[kept], kind="stable")]
        self.item, self.row, self.sign = item[kept], (is_end.cumsum() - 1)[row[kept]], sign[kept]
        self.size, self._is_site = len(self.most), self.item >= view.lanes
        self.counts_sites = np.bincount(self.row[self._is_site], minlength=self.size) > 0
        items = view.lanes + np.arange(len(view.supply))
        self.is_counted, self.must_ship = np.isin(items, self.item), np.isin(items, self.item[self.sign < 0])
        self._by_item = Index.by(self.item, view.lanes + len(view.supply))
        self._caps, self._demand = view.pieces.caps(), network.nodes.demand[view.destination_node]
        # A cell is the part of a row that leads to one destination.
        row, end, sign = (
            self.row[~self._is_site],
            view.destination[self.item[~self._is_site]],
            self.sign[~self._is_site],
        )
        _, first, self._cell = np.unique(row * len(view.demand) + end, return_index=True, return_inverse=True)
        self._cells = row[first], end[first], sign[first]

    def terms(self, lanes: Ints) -> RowTerms:
        """For these lanes alone, which are numbered anew."""
        items = np.append(lanes, self.view.lanes + np.arange(len(self.view.supply)))
        kept, start = self._by_item.of_all(items), np.append(0, np.diff(self._by_item.start)[items].cumsum())
        return RowTerms(start, self.row[kept], self.sign[kept], self.most, len(lanes))

    def counts(self, layers: Ints) -> Counts:
        """For each layer, the largest set of its own sources that rows count."""
        rows, is_in = self.view.network.rows, np.zeros(len(self.is_counted), bool)
        fewest, most = np.zeros(len(layers) - 1), np.diff(layers).astype(float)
        members = {row: self._site[self._site_row == row] for row in np.unique(self._site_row).tolist()}
        for layer, (first, end) in enumerate(pairwise(layers)):
            inside = {row: set(own) for row, own in members.items() if first <= own.min() and own.max() < end}
            if largest := max(inside.values(), key=len, default=None):
                alike = [row for row, own in inside.items() if own == largest]
                fewest[layer], most[layer] = rows.lower[alike].max(initial=0), rows.upper[alike].min(initial=end)
                is_in[list(largest)] = True
        return Counts(is_in, np.ceil(fewest).astype(np.int64), np.floor(most).astype(np.int64))

    def reach(self) -> Floats:
        """By row: how large its sum can be, about."""
        view = self.view
        caps = np.append(self._caps, np.ones(len(view.supply)))
        return np.minimum(sums(self.row, caps[self.item], self.size), view.network.nodes.demand.sum()).clip(1)

    def coupling(self) -> Coupling:
        """As if every demand that a row takes in gave it the same share, and the row were just met."""
        row, end, sign = self._cells
        demand = self._demand[end].clip(0)
        shares = (np.abs(self.most) / sums(row, demand, self.size).clip(1)).clip(0, 1)
        return Coupling(row, end, sign * shares[row] * (demand > 0))

    def lane_prices(self, multipliers: Floats) -> Floats:
        """What the rows add to each lane's rate."""
        return sums(self.item, multipliers[self.row] * self.sign, self.view.lanes)[: self.view.lanes]

    def allow(self, has_lane: Flags, surely: Flags, perhaps: Flags) -> bool:
        """Whether no row is plainly broken with these lanes, when some sources are `surely` open and some `perhaps`."""
        view, caps, (row, end, sign) = self.view, self._caps * has_lane, self._cells
        inside = totals(self._cell, caps[self.item[~self._is_site]], len(row))
        outside = view.received(caps)[end] - inside
        loads = np.where(sign > 0, (self._demand[end] - outside).clip(0), -np.minimum(inside, view.demand[end]))
        source, signs = self.item[self._is_site] - view.lanes, self.sign[self._is_site]
        counts = np.where(signs > 0, surely[source], perhaps[source]) * signs
        return bool(
            (totals(np.append(row, self.row[self._is_site]), np.append(loads, counts), self.size) <= self.most).all()
        )

    def linear_plan(self, spans: Spans, is_open: Flags) -> tuple[Duals, Floats, Ints]:
        """The cheapest loads within the spans and the rows, for these sites; the duals of nodes and of rows."""
        view, has_loads = self.view, ~self.counts_sites
        terms, count = self.terms(spans.arc), len(spans.arc)
        column, own = np.repeat(np.arange(count), np.diff(terms.start[: count + 1])), slice(terms.start[count])
        in_rows = terms.row[own], column, terms.sign[own]
        limits = constraints(self.size, -np.inf, np.where(has_loads, self.most, np.inf), in_rows)
        needed = np.flatnonzero((self.must_ship & is_open)[view.source[spans.arc]])
        sources, link = np.unique(view.source[spans.arc[needed]], return_inverse=True)
        more = limits.followed_by(constraints(len(sources), 1, np.inf, (link, needed, 1)))
        duals, flow = linear_plan(view.network, spans, more)
        return duals, (-duals.more[: self.size]).clip(0), flow
