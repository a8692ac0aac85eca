"""Limits as the rows of a plain network. It can hold those that count sites, or add up whole lanes' loads."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from sfctp_gui.inputs.rows import LOAD, OPEN, SITES
from sfctp_gui.plans.limits import Limit
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, ranges, totals
from sfctp_gui.solve.network.model import TRANSPORT, Network
from sfctp_gui.solve.network.rows import Rows, Terms
from sfctp_gui.text.numbers import NO_LIMIT, ONE


def has_plain_limits(problem: Problem) -> bool:
    """Whether they are all that makes it mixed, and none can make a dearer offer the one to take.

    One limit for each destination is left to the mixed-load search, whose blocks hold it exactly.
    """
    return not (problem.tables.has_products or problem.tables.split_loads or problem.tables.is_timed) and all(
        limit.measure == SITES or (limit.measure == LOAD and not limit.row.carrier and not limit.each.end)
        for limit in problem.limits
    )


def row_ends(ranges: Sequence[tuple[Decimal | None, Decimal | None]], step: Decimal | None) -> tuple[Floats, Floats]:
    """In whole steps, rounded inwards, if the sum has a step. No sum is below 0."""
    lower = [(math.ceil(least / step) if step else least) if least and least > 0 else -np.inf for least, _ in ranges]
    upper = [np.inf if most in (None, NO_LIMIT) else math.floor(most / step) if step else most for _, most in ranges]
    return np.array(lower, float), np.array(upper, float)


def lanes_in(problem: Problem, limit: Limit, start: Ints, end: Ints) -> Ints:
    """Those that the limit takes in, of the lanes with these starts and ends."""
    lanes = np.arange(len(start))
    for places, own in ((limit.starts, start), (limit.ends, end)):
        lanes = lanes if places is None else lanes[np.isin(own[lanes], list(places))]
    if limit.within is None:
        return lanes
    distances = map(problem.distances.of, zip(start[lanes].tolist(), end[lanes].tolist(), strict=True))
    return lanes[np.array([distance is not None and distance <= limit.within for distance in distances], bool)]


def site_rows(problem: Problem, limit: Limit, is_shipping: Flags | None = None) -> Rows:
    """A site that is set open counts whatever it ships, as does each start that `is_shipping` already."""
    starts = np.array(sorted(range(len(problem.starts)) if limit.starts is None else limit.starts), np.int64)
    is_set = np.array([problem.sites[at].status == OPEN for at in starts], bool)
    is_set |= is_shipping is not None and is_shipping[starts]
    row, nodes = starts * limit.each.start, Numbering(problem).of_start[starts[~is_set]]
    return _rows_for(limit, ONE, row, is_set)._replace(sites=Terms(row[~is_set], nodes, np.ones(len(nodes))))


def with_limits(problem: Problem, network: Network, base: Ints) -> Network:
    """`base` holds the loads that were shipped beforehand, which the rows' ends allow for."""
    numbering, lanes = Numbering(problem), np.flatnonzero(network.arcs.kind == TRANSPORT)
    start, end = numbering.start_of(network.arcs.tail[lanes]), numbering.end_of(network.arcs.head[lanes])
    # A depot ships whatever reaches it.
    is_shipping = (network.sent(base) + network.received(base) > 0)[numbering.of_start]

    def load_rows(limit: Limit) -> Rows:
        own = lanes_in(problem, limit, start, end)
        row, arcs = start[own] * limit.each.start, lanes[own]
        counts = network.pieces.counts()[arcs]
        loads = Terms(np.repeat(row, counts), ranges(network.pieces.start[arcs], counts), np.ones(counts.sum()))
        return _rows_for(limit, problem.step, row, base[arcs])._replace(loads=loads)

    parts = [
        site_rows(problem, each, is_shipping) if each.measure == SITES else load_rows(each) for each in problem.limits
    ]
    return replace(network, rows=Rows.joined(parts).without_idle())


def _rows_for(limit: Limit, step: Decimal, row: Ints, standing: Ints | Flags) -> Rows:
    """With no terms yet, and with each `standing` amount taken off the ends of its row."""
    lower, upper = row_ends(list(map(limit.range_of, limit.cases())), step)
    taken = totals(row, standing.astype(np.int64), len(lower))
    return Rows(np.where(lower > taken, lower - taken, -np.inf), upper - taken)
