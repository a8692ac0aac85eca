"""Rounded cut-set inequalities (Magnanti, Mirchandani and Vachani, 1993), for a network that has no blocks.

`kernels/cut_sets.py` finds the sets. The cuts are stated here, in whole numbers, so that no search can spoil one.
"""

import time
from dataclasses import replace
from itertools import product

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.kernels.cut_sets import Support, grow_sets
from sfctp_gui.solve.linear.simplex import add_rows, load, solve_linear
from sfctp_gui.solve.milp.compact import Compact
from sfctp_gui.solve.network.arrays import Flags, Index, Ints, ranges, sums, totals
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import MixedRows, Totals
from sfctp_gui.solve.network.rows import Terms
from sfctp_gui.solve.search.driver import Search

IN_USE = 1e-7


class SetCuts:
    """`is_counted` says which lanes have shipments. A balance is of all products, or of one where they are few."""

    def __init__(self, network: MixedNetwork, is_counted: Flags) -> None:
        self._network, arcs, (site, kind, demand) = network, network.arcs, network.nodes
        periods = int(network.node_periods.max(initial=0)) + 1
        cell, self._cells = np.append(site * periods + network.node_periods, -1), len(network.sites.single) * periods
        self._tail, self._head = cell[arcs.tail], cell[arcs.head]
        self._lane = np.where(np.append(is_counted, False)[arcs.lane], arcs.lane, -1)
        self._at = Index.by(np.append(self._head, self._tail), self._cells)
        sizes, kinds = np.ones(len(site), np.int64), np.unique(kind)
        sizes[arcs.head], sizes[arcs.tail[: network.carried]] = arcs.size, arcs.size[: network.carried]
        alone = kinds if 1 < len(kinds) <= tuning.MOST_PRODUCTS_ALONE else ()
        weights = [sizes, *(sizes * (kind == each) for each in alone)]
        self._balances = [(each[arcs.head], totals(cell[:-1], each * demand, self._cells)) for each in weights]

    def cuts(self, point: Totals) -> list[MixedRows]:
        """Those that it breaks the most."""
        arcs, found = self._network.arcs, {}
        nearer = np.where(point.flows - arcs.least > arcs.most - point.flows, arcs.most, arcs.least)
        for balance, way in product(range(len(self._balances)), (1, -1)):
            furthest, divisors, sets = grow_sets(self._support(point, nearer, balance), way)
            for seed in np.flatnonzero(furthest > tuning.LEAST_EXCESS).tolist():
                cells = tuple(sorted(sets[seed][sets[seed] >= 0].tolist()))
                found[cells, balance, way, int(divisors[seed])] = furthest[seed]
        best = sorted(found, key=lambda each: -found[each])[: int(tuning.CUTS_A_CELL * self._cells)]
        return [self._cut(point, nearer, *each) for each in best]

    def _support(self, point: Totals, nearer: Ints, balance: int) -> Support:
        network, lane, (weight, need) = self._network, self._lane, self._balances[balance]
        held = weight * nearer * (lane < 0)
        beyond = weight * point.flows - held
        pieces = np.flatnonzero(point.uses > IN_USE)
        lanes, first, counts = np.unique(network.lane_of[pieces], return_index=True, return_counts=True)
        bare = np.flatnonzero((lane < 0) & ((held != 0) | (np.abs(beyond) > IN_USE)))
        arcs, none = np.append(network.arcs_by_lane.start[lanes], bare), 0 * bare
        loads = np.append(sums(lane + 1, beyond, len(network.lanes.cap) + 1)[lanes + 1], beyond[bare])
        ends = Index.by(np.append(self._head[arcs], self._tail[arcs]), self._cells)
        end = ends.items[ends.start[0] :]
        link, enters = end % max(len(arcs), 1), end < len(arcs)
        counts = np.append(counts, none)[link]
        own = pieces[ranges(np.append(first, none)[link], counts)]
        return Support(
            need.astype(float),
            ends.start - ends.start[0],
            np.where(enters, self._tail[arcs[link]], self._head[arcs[link]]),
            2 * enters - 1,
            held[arcs[link]].astype(float),
            loads[link],
            np.append(0, counts.cumsum()),
            network.pieces.high[own].astype(float),
            point.uses[own].astype(float),
        )

    def _cut(
        self, point: Totals, nearer: Ints, cells: tuple[int, ...], balance: int, way: int, divisor: int
    ) -> MixedRows:
        network, (weight, needs) = self._network, self._balances[balance]
        arcs = np.unique(self._at.of_all(np.array(cells)) % len(weight))
        signs = way * (1 * np.isin(self._head[arcs], cells) - np.isin(self._tail[arcs], cells)) * weight[arcs]
        is_bare = self._lane[arcs] < 0
        bare, of_bare = arcs[is_bare], signs[is_bare]
        whole, rest = divmod(way * int(needs[list(cells)].sum()) - int(of_bare @ nearer[bare]), divisor)
        is_slack = np.where(nearer[bare] > network.arcs.least[bare], of_bare < 0, of_bare > 0)
        bare, of_bare = bare[is_slack], of_bare[is_slack]
        arcs, signs = arcs[~is_bare & (signs != 0)], signs[~is_bare & (signs != 0)]
        lanes, first, lane = np.unique(self._lane[arcs], return_index=True, return_inverse=True)
        counts, enters = network.pieces.counts()[lanes], signs[first] > 0
        pieces, of_piece = ranges(network.pieces.start[lanes], counts), np.repeat(np.arange(len(lanes)), counts)
        high = np.where(enters[of_piece], 1, -1) * network.pieces.high[pieces]
        a_use = rest * (high // divisor) + np.minimum(rest, high % divisor) - np.minimum(high, 0)
        loads = sums(lane, weight[arcs] * point.flows[arcs], len(lanes))
        is_rounded = sums(of_piece, a_use * point.uses[pieces], len(lanes)) < loads - IN_USE
        has_flow, has_use = (is_rounded != enters)[lane], is_rounded[of_piece]
        least = rest * (whole + 1) + int(of_bare @ nearer[bare])
        # As an upper end, since a lower one on shipments would make the model guard against empty ones.
        shift = rest.bit_length()
        flows, uses = np.append(bare, arcs[has_flow]), pieces[has_use]
        return MixedRows(
            np.array([-np.inf]),
            np.ldexp([-least], -shift),
            flows=Terms(0 * flows, flows, np.ldexp(-np.append(of_bare, signs[has_flow]), -shift)),
            uses=Terms(0 * uses, uses, np.ldexp(-a_use[has_use], -shift)),
        )


def with_set_cuts(search: Search[MixedNetwork]) -> MixedNetwork:
    """With the cuts that bind after some rounds on the compact model's relaxation, whose bounds the search gets."""
    network, until = search.network, time.monotonic() + tuning.CUTTING_SHARE * search.seconds_left
    formulation = Compact(network)
    model, variables = formulation.model(most_shares=0), formulation.variables
    solver, separator = load(model.cost, model.upper, model.constraints), SetCuts(network, ~variables.is_linear)
    cuts, idle, first, before = list[MixedRows](), np.zeros(0, np.int64), len(model.constraints.lower), -np.inf
    while not search.over:
        solver.setOptionValue("time_limit", solver.getRunTime() + search.seconds_left)
        if not solve_linear(solver):
            return network
        solution, cost = solver.getSolution(), solver.getObjectiveValue()
        duals, point = np.array(solution.row_dual), variables.totals(np.array(solution.col_value))
        stated = model.constraints.followed_by(formulation.rows(MixedRows.joined(cuts)))
        search.raise_bound(stated.lagrangian_bound(model.cost, model.upper, duals))
        idle = np.where(duals[first:] == 0, idle + 1, 0)
        is_last = time.monotonic() > until or cost - before < tuning.SET_CUT_GAIN * abs(cost)
        if is_last or not (new := separator.cuts(point)):
            binding = [cut for cut, rounds in zip(cuts, idle, strict=True) if not rounds]
            return replace(network, rows=MixedRows.joined([network.rows, *binding]))
        is_slack = np.array(solution.row_value)[first:] < stated.upper[first:] - IN_USE
        is_dropped = (idle >= tuning.IDLE_ROUNDS) & is_slack
        solver.deleteRows(int(is_dropped.sum()), first + np.flatnonzero(is_dropped))
        add_rows(solver, formulation.rows(MixedRows.joined(new)))
        cuts = [cut for cut, drops in zip(cuts, is_dropped, strict=True) if not drops] + new
        idle, before = np.append(idle[~is_dropped], np.zeros(len(new), np.int64)), cost
    return network


def load_kernels() -> None:
    """Load the kernel that finds sets, or compile it."""
    ints, floats = np.zeros(1, np.int64), np.zeros(0)
    grow_sets(Support(floats, ints, ints, ints, floats, floats, ints, floats, floats), 1)
