"""Lanes that the matrices do not price, in groups with the same tariff, so that each is cut into pieces once."""

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.network.arrays import Ints


class Groups(NamedTuple):
    """`lanes` has each lane's place in the network, and `group` its group. `examples` has one lane of each group."""

    lanes: Ints
    group: Ints
    examples: list[Lane]

    def largest(self, caps: Ints) -> Ints:
        """For each group, the largest of its lanes' caps."""
        largest = np.zeros(len(self.examples), np.int64)
        np.maximum.at(largest, self.group, caps.ravel()[self.lanes])
        return largest


def group_lanes(problem: Problem, by_matrices: Iterable[int]) -> Groups:
    """Those with rows of their own, those on cards, and `by_matrices`, whose shared prices are not plain steps."""
    width, known = len(problem.ends), dict[Hashable, int]()
    lanes, group, examples = list[int](), list[int](), list[Lane]()
    for lane, key in _keyed(problem, (divmod(lane, width) for lane in by_matrices)):
        if key not in known:
            known[key] = len(examples)
            examples.append(lane)
        lanes.append(lane[0] * width + lane[1])
        group.append(known[key])
    return Groups(np.array(lanes, np.int64), np.array(group, np.int64), examples)


def _keyed(problem: Problem, by_matrices: Iterable[Lane]) -> Iterator[tuple[Lane, Hashable]]:
    tables, coverage, own = problem.tables, problem.coverage, problem.lane_rows
    yield from ((lane, lane) for lane in own)
    for source, destination in by_matrices:
        prices = tuple(grid[source][destination] for grid in (tables.unit_costs, *tables.fixed_costs))
        yield (source, destination), prices
    for lane in coverage.lanes() if tables.cards else ():
        if lane not in own and not tables.unit_costs[lane[0]][lane[1]] and (matches := coverage.matches(lane)):
            yield lane, tuple(matches)
