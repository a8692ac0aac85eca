"""Depth-first search for plans under a ceiling. Its memory grows with the depth alone."""

import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.engines.pattern.kernels.patterns import Ascent, Options, Verdict, bound_node, doubtful_splits
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.solve.search.improver import ceiling_under

NODE_ASCENT = {"iterations": 130, "step": 0.1, "memory": 0.05, "momentum": 0.5}


class Node(NamedTuple):
    """The options still allowed, the shares to start from, and the parent's bound."""

    bound: float
    options: Ints
    shares: Floats


def within(verdict: Verdict, ceiling: float) -> Node:
    """Without the options that cannot be in a plan under the ceiling."""
    keep = verdict.bound + verdict.excess <= ceiling + 1e-10 * abs(ceiling)
    return Node(verdict.bound, verdict.options[keep], verdict.shares[keep])


class Tree:
    """Each plan found lowers the ceiling to `least_saving` below its cost; `plan` is the last."""

    def __init__(self, every: Options, stack: list[Node], ceiling: float, least_saving: float) -> None:
        self.every, self.stack, self.ceiling, self.least_saving = every, stack, ceiling, least_saving
        self.plan: Ints | None = None

    def explore(self, budget: int) -> int:
        """Go on until the stack is empty or the budget is spent. Returns the work done."""
        work = 0
        while self.stack and work < budget:
            node = self.stack.pop()
            if node.bound <= self.ceiling:
                verdict = self.bound(node)
                work += verdict.work
                self.stack += children(self.every, verdict._replace(bound=max(verdict.bound, node.bound)))
        return work

    def bound(self, node: Node, **changes: float) -> Verdict:
        settings = {"target": self.ceiling, **NODE_ASCENT, **changes}
        verdict = bound_node(self.every, node.options, node.shares, Ascent(self.ceiling, self.least_saving, **settings))  # type: ignore[arg-type]
        if len(verdict.plan):
            cost = math.fsum(self.every.cost[verdict.plan])
            if (ceiling := ceiling_under(cost, self.least_saving)) < self.ceiling:
                self.plan, self.ceiling = verdict.plan, ceiling
        return verdict


def children(every: Options, verdict: Verdict) -> list[Node]:
    """Split a lane into "at most this load" and "more", where its use is most in doubt and most is at stake.

    The likelier half comes last, and so is searched first.
    """
    if not len(verdict.options):
        return []
    below, stake = doubtful_splits(every, verdict.options, verdict.use)
    highest = stake.max()
    if highest < 0:
        return [Node(verdict.bound, verdict.options, verdict.shares)]
    # Closing a lane settles less than keeping it under a break, as its load then goes to another much like it.
    weight = (np.abs(stake) / (highest or 1) + 0.002) ** 2.5 * np.where(every.load[verdict.options], 1, 0.25)
    at = int(np.where(stake < 0, -1, (np.abs(below * (1 - below)) + 1e-6) * weight).argmax())
    ends = np.flatnonzero(stake < 0) + 1
    lane = int(np.searchsorted(ends, at, "right"))
    first, end = ends[lane - 1] if lane else 0, ends[lane]
    halves = [
        Node(
            verdict.bound,
            np.concatenate((verdict.options[:start], verdict.options[stop:])),
            np.concatenate((verdict.shares[:start], verdict.shares[stop:])),
        )
        for start, stop in ((at + 1, end), (first, at + 1))
    ]
    return halves if below[at] < 0.5 else halves[::-1]
