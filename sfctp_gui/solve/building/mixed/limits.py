"""The rows of a mixed network: the limits, the sites' capacities and storage, and the overrules."""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise, starmap

import numpy as np

from sfctp_gui.inputs.rows import LOAD, SHIPMENTS, SITES, SPEND, TRUCKS
from sfctp_gui.plans.limits import Limit
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.limit_rows import lanes_in, row_ends, site_rows
from sfctp_gui.solve.building.mixed.units import Units
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, ranges
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import MixedRows
from sfctp_gui.solve.network.rows import Terms
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO

CAPACITIES, OVERRULES, SUPPLY_CAPS, STORAGE, ONE_SHIPMENT = range(-1, -6, -1)


def _terms(row: Ints, place: Ints, value: Floats | Ints | float) -> Terms:
    values = np.ones(len(row)) * value
    return Terms(row[values != 0], place[values != 0], values[values != 0])


def _in_each_period(problem: Problem, units: Units, loads: list[Decimal]) -> tuple[Floats, Floats]:
    lower, upper = row_ends([(None, load) for load in loads], units.load_step)
    return lower.repeat(problem.goods.period_count), upper.repeat(problem.goods.period_count)


def capacity_ends(problem: Problem, units: Units) -> tuple[Floats, Floats]:
    """Of the rows on what each start ships in each period."""
    loads = [site.most for site in problem.sites]
    for start in problem.keeping.sources:
        loads[start] = ZERO if problem.sites[start].is_closed else NO_LIMIT
    return _in_each_period(problem, units, loads)


def supply_cap_ends(problem: Problem, units: Units) -> tuple[Floats, Floats]:
    """Of the rows on what a source that keeps stock may take from its supplies in each period."""
    keepers, sources = set(problem.keeping.sources), enumerate(problem.sites[: len(problem.sources)])
    return _in_each_period(problem, units, [site.capacity if at in keepers else NO_LIMIT for at, site in sources])


def storage_ends(problem: Problem, units: Units) -> tuple[Floats, Floats]:
    """What the least stock leaves of it."""
    room = list(problem.keeping.storage)
    for (site, product), kept in problem.keeping.kept.items():
        room[site] -= kept.least * problem.goods.products[product].size
    return _in_each_period(problem, units, room)


class RowMaker:
    """`network` has no rows yet."""

    def __init__(
        self, problem: Problem, units: Units, numbering: Numbering, is_loose: bool, network: MixedNetwork
    ) -> None:
        self._is_loose = is_loose
        self._problem, self._units, self._numbering, self._network = problem, units, numbering, network
        self._start, self._end = numbering.start_of(network.lanes.tail), numbering.end_of(network.lanes.head)
        self._periods, self._lanes_of_sites = problem.goods.period_count, np.flatnonzero(~network.is_stock)

    def rows(self) -> tuple[MixedRows, dict[int, range]]:
        """With the rows that each limit has, by its place in the table, and those of the other kinds."""
        parts = {limit.at: self._of_limit(limit) for limit in self._problem.limits}
        parts |= {CAPACITIES: self._capacities(), OVERRULES: self._overrules()}
        if self._network.timeline:
            parts |= {SUPPLY_CAPS: self._supply_caps(), STORAGE: self._storage(), ONE_SHIPMENT: self._one_shipment()}
        firsts = np.cumsum([0, *(part.size for part in parts.values())]).tolist()
        return MixedRows.joined(list(parts.values())), dict(zip(parts, starmap(range, pairwise(firsts)), strict=True))

    def sought_pieces(self) -> Flags:
        """Those that count towards a least number of shipments or trucks, or a least spending."""
        is_sought = np.zeros(self._network.pieces.size, bool)
        for limit in self._problem.limits:
            # With a price on CO2, a cheaper shipment may be one that pays its carrier more.
            is_weighed = limit.measure == SPEND and self._problem.emissions.price
            if is_weighed or (limit.row.least and limit.measure in (TRUCKS, SHIPMENTS, SPEND)):
                is_sought[self._pieces(limit, self._lanes(limit))[0]] = True
        return is_sought

    def _loads_of(self, lanes: Ints, row: Ints) -> Terms:
        index = self._network.arcs_by_lane
        arcs = index.of_all(lanes)
        return _terms(np.repeat(row, np.diff(index.start)[lanes]), arcs, self._network.arcs.size[arcs])

    def _capacities(self) -> MixedRows:
        """One for each of the problem's starts in each period."""
        lanes, (lower, upper) = self._lanes_of_sites, capacity_ends(self._problem, self._units)
        row = self._start[lanes] * self._periods + self._network.leaves[lanes]
        most = np.inf if self._network.timeline else self._units.total_load
        is_held = (upper[row] < most) | self._is_loose
        return MixedRows(lower, upper, self._loads_of(lanes[is_held], row[is_held]))

    def _supply_caps(self) -> MixedRows:
        """One for each source in each period. It holds what is taken where that need not be what is shipped."""
        arcs, nodes, keepers = self._network.arcs, self._network.nodes, self._problem.keeping.sources
        taking = np.flatnonzero((arcs.lane < 0) & np.isin(nodes.site[arcs.head], keepers))
        row = nodes.site[arcs.head[taking]] * self._periods + self._network.node_periods[arcs.head[taking]]
        return MixedRows(*supply_cap_ends(self._problem, self._units), _terms(row, taking, arcs.size[taking]))

    def _storage(self) -> MixedRows:
        """One for each site in each period."""
        network, (lower, upper) = self._network, storage_ends(self._problem, self._units)
        arcs = network.arcs_by_lane.of_all(np.flatnonzero(network.is_stock))
        row = network.nodes.site[network.arcs.tail[arcs]] * self._periods + network.leaves[network.arcs.lane[arcs]]
        is_held = (upper[row] < np.inf) | self._is_loose
        return MixedRows(lower, upper, _terms(row[is_held], arcs[is_held], network.arcs.size[arcs[is_held]]))

    def _keys(self, start: Ints, end: Ints, period: Ints) -> Ints:
        return (start * len(self._problem.ends) + end) * self._periods + period

    def _lane_keys(self) -> Ints:
        """Lanes that differ only in how long they take have the same."""
        return self._keys(self._start, self._end, self._network.leaves)[self._lanes_of_sites]

    def _one_shipment(self) -> MixedRows:
        _, key, counts = np.unique(self._lane_keys(), return_inverse=True, return_counts=True)
        lanes = np.flatnonzero((counts[key] > 1) & (not self._problem.tables.split_loads))
        rivals, row = np.unique(key[lanes], return_inverse=True)
        uses = _terms(np.repeat(row, self._network.pieces.counts()[lanes]), self._all_pieces(lanes), 1)
        return MixedRows(np.full(len(rivals), -np.inf), np.ones(len(rivals)), uses=uses)

    def _overrules(self) -> MixedRows:
        """Period by period."""
        each = [((*lane, at), rule) for at, own in enumerate(self._problem.overrules_in) for lane, rule in own.items()]
        keys, wanted = self._lane_keys(), self._keys(*np.array([key for key, _ in each], np.int64).reshape(-1, 3).T)
        first, end = np.searchsorted(keys, wanted), np.searchsorted(keys, wanted, "right")
        loads = self._loads_of(ranges(first, end - first), np.repeat(np.arange(len(each)), end - first))
        return MixedRows(*row_ends([rule for _, rule in each], self._units.load_step), loads)

    def _of_limit(self, limit: Limit) -> MixedRows:
        if limit.measure == SITES:
            counted = site_rows(self._problem, limit)
            return MixedRows(counted.lower, counted.upper, sites=counted.sites)
        step = {LOAD: self._units.load_step, SPEND: None}.get(limit.measure, ONE)
        ends, is_of_flows = list(map(limit.range_of, limit.cases())), limit.measure == LOAD and not limit.row.carrier
        if step and self._problem.history and not is_of_flows:
            # Shares of past shipments need not be whole.
            ends, step = [(least and least / step, most and most / step) for least, most in ends], None
        rows, lanes = MixedRows(*row_ends(ends, step)), self._lanes(limit)
        network = self._network
        if is_of_flows:
            lane, arcs, sizes = self._loads_of(lanes, lanes)
            product = network.nodes.product[network.arcs.head[arcs]]
            row = self._cases(limit, lane, product)
            is_in = np.ones(len(row), bool) if limit.product is None else product == limit.product
            return rows._replace(flows=Terms(row[is_in], arcs[is_in], sizes[is_in]))
        pieces, carrier = self._pieces(limit, lanes)
        a_step, a_use = self._coefficients(limit.measure, pieces)
        uses = _terms(self._cases(limit, network.lane_of[pieces], carrier), pieces, a_use)
        past, their_carrier, shares = self._shares(limit, lanes)
        a_step = np.append(np.ones(len(pieces)) * a_step, shares)
        pieces, carrier = np.append(pieces, past), np.append(carrier, their_carrier)
        row = self._cases(limit, network.lane_of[pieces], carrier)
        return rows._replace(loads=_terms(row, pieces, a_step), uses=uses)

    def _shares(self, limit: Limit, lanes: Ints) -> tuple[Ints, Ints, Floats]:
        """The pieces that carry past shipments, once for each carrier's case, and what each step of a load adds."""
        network, sums = self._network, defaultdict[tuple[int, int], float](float)
        for piece in self._all_pieces(lanes).tolist() if self._problem.history else ():
            for share in network.bookings[network.pieces.booking[piece]].shares:
                if (case := limit.carrier_case(share.card, share.offer)) is not None:
                    sums[piece, case] += getattr(share, limit.measure)
        pieces, cases = np.array(list(sums), np.int64).reshape(-1, 2).T
        return pieces, cases, np.array(list(sums.values()))

    def _coefficients(self, measure: str, pieces: Ints) -> tuple[Floats | float, Floats | float]:
        """What each step of a load and each shipment adds."""
        network = self._network

        def booked(field: str) -> Floats:
            values = np.array([getattr(each, field) for each in network.bookings], float)
            return values[network.pieces.booking[pieces]]

        if measure == TRUCKS:
            return booked("trucks_a_step"), booked("trucks")
        if measure == SPEND:
            a_step, a_use = network.pieces.rate[pieces], network.pieces.fixed[pieces]
            return a_step - booked("co2_a_step"), a_use - booked("co2_cost")
        return (1.0, 0.0) if measure == LOAD else (0.0, booked("deliveries"))

    def _cases(self, limit: Limit, lanes: Ints, subject: Ints) -> Ints:
        """`subject` is the product or the carrier, as no limit has both."""
        places = self._start[lanes], self._end[lanes], subject, subject, self._network.leaves[lanes]
        own = tuple(place * is_each for place, is_each in zip(places, limit.each, strict=True))
        return np.ravel_multi_index(own, limit.counts) if len(lanes) else lanes

    def _lanes(self, limit: Limit) -> Ints:
        lanes = lanes_in(self._problem, limit, self._start[self._lanes_of_sites], self._end[self._lanes_of_sites])
        return lanes if limit.period is None else lanes[self._network.leaves[lanes] == limit.period]

    def _all_pieces(self, lanes: Ints) -> Ints:
        start = self._network.pieces.start
        return ranges(start[lanes], start[lanes + 1] - start[lanes])

    def _pieces(self, limit: Limit, lanes: Ints) -> tuple[Ints, Ints]:
        """Those of one offer that it takes in, each with its carrier's case."""
        network, pieces = self._network, self._all_pieces(lanes)
        cases = [None if each.shares else limit.carrier_case(each.card, each.offer) for each in network.bookings]
        carrier = np.array([-2 if case is None else case for case in cases])[network.pieces.booking[pieces]]
        return pieces[carrier > -2], carrier[carrier > -2]
