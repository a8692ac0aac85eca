"""The rows of a mixed network: the limits, the sites' capacities and the overrules."""

from collections import defaultdict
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
from sfctp_gui.text.numbers import ONE

CAPACITIES, OVERRULES = -1, -2


def _terms(row: Ints, place: Ints, value: Floats | Ints | float) -> Terms:
    values = np.ones(len(row)) * value
    return Terms(row[values != 0], place[values != 0], values[values != 0])


class RowMaker:
    """`network` has no rows yet."""

    def __init__(
        self, problem: Problem, units: Units, numbering: Numbering, is_loose: bool, network: MixedNetwork
    ) -> None:
        self._is_loose = is_loose
        self._problem, self._units, self._numbering, self._network = problem, units, numbering, network
        self._start, self._end = numbering.start_of(network.lanes.tail), numbering.end_of(network.lanes.head)

    def rows(self) -> tuple[MixedRows, dict[int, range]]:
        """With the rows that each limit has, by its place in the table, and those of `CAPACITIES` and `OVERRULES`."""
        parts = {limit.at: self._of_limit(limit) for limit in self._problem.limits}
        parts |= {CAPACITIES: self._capacities(), OVERRULES: self._overrules()}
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
        """One for each of the problem's starts."""
        lanes, ends = np.arange(len(self._start)), [(None, site.most) for site in self._problem.sites]
        lower, upper = row_ends(ends, self._units.load_step)
        lanes = lanes[(upper[self._start] < self._units.total_load) | self._is_loose]
        return MixedRows(lower, upper, self._loads_of(lanes, self._start[lanes]))

    def _overrules(self) -> MixedRows:
        overrules, width = self._problem.overrules, len(self._problem.ends)
        keys, wanted = self._start * width + self._end, np.array([start * width + end for start, end in overrules], int)
        lanes = np.searchsorted(keys, wanted)
        found = np.flatnonzero(np.append(keys, -1)[lanes] == wanted)
        return MixedRows(
            *row_ends(list(overrules.values()), self._units.load_step), self._loads_of(lanes[found], found)
        )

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
        network, counts = self._network, self._counts(limit)
        if is_of_flows:
            lane, arcs, sizes = self._loads_of(lanes, lanes)
            product = network.nodes.product[network.arcs.head[arcs]]
            row = self._cases(limit, lane) * counts[3] + product * limit.each.product
            is_in = np.ones(len(row), bool) if limit.product is None else product == limit.product
            return rows._replace(flows=Terms(row[is_in], arcs[is_in], sizes[is_in]))
        pieces, carrier = self._pieces(limit, lanes)
        a_step, a_use = self._coefficients(limit.measure, pieces)
        uses = _terms(self._cases(limit, network.lane_of[pieces]) * counts[2] + carrier.clip(0), pieces, a_use)
        past, their_carrier, shares = self._shares(limit, lanes)
        a_step = np.append(np.ones(len(pieces)) * a_step, shares)
        pieces, carrier = np.append(pieces, past), np.append(carrier, their_carrier)
        row = self._cases(limit, network.lane_of[pieces]) * counts[2] + carrier.clip(0)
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

    def _counts(self, limit: Limit) -> list[int]:
        """Of starts, ends, carriers and products among its cases."""
        problem = self._problem
        counts = len(problem.starts), len(problem.destinations), len(limit.carriers), len(problem.goods.products)
        return [count if is_each else 1 for count, is_each in zip(counts, limit.each, strict=True)]

    def _cases(self, limit: Limit, lanes: Ints) -> Ints:
        """As if it had no `each` for carriers or products."""
        return self._start[lanes] * limit.each.start * self._counts(limit)[1] + self._end[lanes] * limit.each.end

    def _lanes(self, limit: Limit) -> Ints:
        return lanes_in(self._problem, limit, self._start, self._end)

    def _all_pieces(self, lanes: Ints) -> Ints:
        start = self._network.pieces.start
        return ranges(start[lanes], start[lanes + 1] - start[lanes])

    def _pieces(self, limit: Limit, lanes: Ints) -> tuple[Ints, Ints]:
        """Those of one offer that it takes in, each with its carrier's case."""
        network, pieces = self._network, self._all_pieces(lanes)
        cases = [None if each.shares else limit.carrier_case(each.card, each.offer) for each in network.bookings]
        carrier = np.array([-2 if case is None else case for case in cases])[network.pieces.booking[pieces]]
        return pieces[carrier > -2], carrier[carrier > -2]
