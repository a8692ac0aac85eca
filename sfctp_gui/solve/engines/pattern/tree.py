"""Depth-first branch and bound, for plans under a cutoff. Its memory grows with the depth alone."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.pattern import tuning
from sfctp_gui.solve.engines.pattern.kernels.patterns import Aims, Bounded, Options, bound_node, doubtful_splits
from sfctp_gui.solve.lagrangian.kernels.volume import Schedule
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.solve.search.improver import cutoff_under


class Node(NamedTuple):
    """The options still allowed, the multipliers to start from, and the parent's bound."""

    bound: float
    options: Ints
    multipliers: Floats


def within(bounded: Bounded, cutoff: float) -> Node:
    """Reduced-cost fixing: without the options that cannot be in a plan under the cutoff."""
    keep = bounded.bound + bounded.reduced_costs <= cutoff + 1e-10 * abs(cutoff)
    return Node(bounded.bound, bounded.options[keep], bounded.multipliers[keep])


class Tree:
    """Each plan found lowers the cutoff to `least_saving` below its cost; `plan` is the last."""

    def __init__(self, every: Options, stack: list[Node], cutoff: float, least_saving: float) -> None:
        self.every, self.stack, self.cutoff, self.least_saving = every, stack, cutoff, least_saving
        self.plan: Ints | None = None

    def explore(self, budget: int) -> int:
        """Go on until the stack is empty or the budget is spent. Returns the work done."""
        work = 0
        while self.stack and work < budget:
            node = self.stack.pop()
            if node.bound <= self.cutoff:
                bounded = self.bound(node)
                work += bounded.work
                self.stack += children(self.every, bounded._replace(bound=max(bounded.bound, node.bound)))
        return work

    def bound(self, node: Node, ascent: tuning.Ascent = tuning.NODE_ASCENT, target: float | None = None) -> Bounded:
        """Its steps aim at the `target`, or else at the cutoff."""
        aims = Aims(self.cutoff, self.least_saving, self.cutoff if target is None else target, ascent.momentum)
        bounded = bound_node(self.every, node.options, node.multipliers, _schedule(ascent), aims)
        if len(bounded.plan):
            cost = math.fsum(self.every.cost[bounded.plan])
            if (cutoff := cutoff_under(cost, self.least_saving)) < self.cutoff:
                self.plan, self.cutoff = bounded.plan, cutoff
        return bounded


@cache
def _schedule(ascent: tuning.Ascent) -> Schedule:
    iterations, step, weight, _ = ascent
    period = max(iterations // tuning.FADINGS, tuning.SHORTEST_PERIOD)
    fading = period + 1, period, tuning.FADING, tuning.LEAST_WEIGHT, math.inf
    return Schedule(iterations, step, tuning.STEP_SHRINK, tuning.PATIENCE, weight, *fading)


def children(every: Options, bounded: Bounded) -> list[Node]:
    """Split a lane into "at most this load" and "more", where its estimate is most in doubt and most is at stake.

    The likelier half comes last, and so is searched first.
    """
    if not len(bounded.options):
        return []
    below, stake = doubtful_splits(every, bounded.options, bounded.estimate)
    highest = stake.max()
    if highest < 0:
        return [Node(bounded.bound, bounded.options, bounded.multipliers)]
    weight = (np.abs(stake) / (highest or 1) + tuning.STAKE_TRACE) ** tuning.STAKE_POWER
    weight *= np.where(every.load[bounded.options], 1, tuning.CLOSING)
    at = int(np.where(stake < 0, -1, (np.abs(below * (1 - below)) + 1e-6) * weight).argmax())
    ends = np.flatnonzero(stake < 0) + 1
    lane = int(np.searchsorted(ends, at, "right"))
    first, end = ends[lane - 1] if lane else 0, ends[lane]
    halves = [
        Node(
            bounded.bound,
            np.concatenate((bounded.options[:start], bounded.options[stop:])),
            np.concatenate((bounded.multipliers[:start], bounded.multipliers[stop:])),
        )
        for start, stop in ((at + 1, end), (first, at + 1))
    ]
    return halves if below[at] < 0.5 else halves[::-1]
