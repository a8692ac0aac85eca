"""Simulated annealing over the pivots of the network simplex method, priced with the true staircases.

A spanning tree joins the sites, through a root that takes each source's spare supply. Moving some load round
the cycle that another lane closes keeps every supply and demand. The amount is chosen so that one lane of the
cycle lands on a stop (no load, a break, a cap), because a best plan has every lane outside some tree on one.
That lane then leaves the tree.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.annealing.kernels.chance import accepts, draw
from sfctp_gui.solve.annealing.kernels.pricing import Staircases, price
from sfctp_gui.solve.compiling.jit import helper, kernel
from sfctp_gui.solve.network.arrays import Floats, Ints

CURRENT, BEST = 0, 1


class Arcs(NamedTuple):
    """The lanes that may be used, and an arc to the root from each source.

    Arc a has the stops `stop_start[a]` up to `stop_start[a + 1]`, the last of them its cap. `draws` lists arcs, the
    promising ones many times.
    """

    source: Ints
    destination: Ints
    staircases: Staircases
    stop_start: Ints
    stops: Ints
    draws: Ints


class Walk(NamedTuple):
    """Where the search stands. `link[site]` is the arc to its parent, and `totals` the current and best cost."""

    load: Ints
    cost: Floats
    parent: Ints
    link: Ints
    best_load: Ints
    totals: Floats
    random: np.ndarray


class _Cycle(NamedTuple):
    """Arc k of the cycle changes by `sign[k]` times the amount, and hangs from the tree by `site[k]`."""

    arc: Ints
    sign: Ints
    site: Ints
    price: Floats
    seen: Ints


@kernel
def anneal(arcs: Arcs, walk: Walk, temperature: float, effort: int) -> None:
    """Try moves until their cycles add up to `effort` arcs."""
    sites = len(walk.parent)
    cycle = _Cycle(
        np.empty(sites + 1, np.int64),
        np.empty(sites + 1, np.int64),
        np.empty(sites + 1, np.int64),
        np.empty(sites + 1),
        np.zeros(sites, np.int64),
    )
    _anneal(
        arcs, walk, cycle, np.empty(len(walk.load), np.int64), np.zeros(len(walk.load), np.bool_), temperature, effort
    )


@helper
def _anneal(
    arcs: Arcs, walk: Walk, cycle: _Cycle, changed: Ints, is_changed: np.ndarray, temperature: float, effort: int
) -> None:
    total, changes = 0.0, 0
    for arc in range(len(walk.load)):
        walk.cost[arc] = price(arcs.staircases, arc, walk.load[arc])
        total += walk.cost[arc]
        if walk.load[arc] != walk.best_load[arc]:
            changed[changes], is_changed[arc], changes = arc, True, changes + 1
    while effort > 0:
        entering = arcs.draws[draw(walk.random, len(arcs.draws))]
        effort -= 1
        if walk.link[arcs.source[entering]] == entering or walk.link[arcs.destination[entering]] == entering:
            continue
        direction = 1 if walk.load[entering] == 0 or draw(walk.random, 2) else -1
        length, turn = _find_cycle(arcs, walk, cycle, entering, direction, effort + 1)
        effort -= length + 3
        amount, leaving = _choose_amount(arcs, walk, cycle, length)
        if amount:
            rise = 0.0
            for at in range(length):
                arc = cycle.arc[at]
                cycle.price[at] = price(arcs.staircases, arc, walk.load[arc] + cycle.sign[at] * amount)
                rise += cycle.price[at] - walk.cost[arc]
            if not accepts(walk.random, rise, temperature):
                continue
            total += rise
            for at in range(length):
                arc = cycle.arc[at]
                walk.load[arc] += cycle.sign[at] * amount
                walk.cost[arc] = cycle.price[at]
                if not is_changed[arc]:
                    changed[changes], is_changed[arc], changes = arc, True, changes + 1
            if total < walk.totals[BEST]:
                for arc in changed[:changes]:
                    walk.best_load[arc], is_changed[arc] = walk.load[arc], False
                walk.totals[BEST], changes = total, 0
        if leaving:
            _swap_into_tree(arcs, walk, cycle, turn, leaving)
    walk.totals[CURRENT] = total


@helper
def _find_cycle(arcs: Arcs, walk: Walk, cycle: _Cycle, entering: int, direction: int, stamp: int) -> tuple[int, int]:
    """The entering arc, the path up from its destination, then from `turn` on the path up from its source."""
    site = arcs.source[entering]
    while site >= 0:
        cycle.seen[site] = stamp
        site = walk.parent[site]
    cycle.arc[0], cycle.sign[0] = entering, direction
    length, sign, top = 1, -direction, arcs.destination[entering]
    while cycle.seen[top] != stamp:
        cycle.arc[length], cycle.sign[length], cycle.site[length] = walk.link[top], sign, top
        length, sign, top = length + 1, -sign, walk.parent[top]
    turn, sign, site = length, -direction, arcs.source[entering]
    while site != top:
        cycle.arc[length], cycle.sign[length], cycle.site[length] = walk.link[site], sign, site
        length, sign, site = length + 1, -sign, walk.parent[site]
    return length, turn


@helper
def _choose_amount(arcs: Arcs, walk: Walk, cycle: _Cycle, length: int) -> tuple[int, int]:
    """As much as the cycle takes, or what brings one of its arcs to a stop; and which arc that is.

    An amount of 0 changes only the tree, which opens other cycles.
    """
    most, blocking = 1 << 62, 0
    for at in range(length):
        arc = cycle.arc[at]
        room = walk.load[arc] if cycle.sign[at] < 0 else arcs.stops[arcs.stop_start[arc + 1] - 1] - walk.load[arc]
        if room < most or (room == most and draw(walk.random, 2)):
            most, blocking = room, at
    at = draw(walk.random, length)
    arc = cycle.arc[at]
    first, count = arcs.stop_start[arc], arcs.stop_start[arc + 1] - arcs.stop_start[arc]
    if count > 1:
        amount = (arcs.stops[first + draw(walk.random, count - 1)] - walk.load[arc]) * cycle.sign[at]
        if 0 <= amount < most and (amount or at):
            return amount, at
    return most, blocking


@helper
def _swap_into_tree(arcs: Arcs, walk: Walk, cycle: _Cycle, turn: int, leaving: int) -> None:
    """Cut the leaving arc, and hang what falls off from the entering one, reversing the path between them."""
    link = cycle.arc[0]
    parent = arcs.source[link] if leaving < turn else arcs.destination[link]
    for at in range(1 if leaving < turn else turn, leaving + 1):
        site = cycle.site[at]
        walk.parent[site], walk.link[site] = parent, link
        parent, link = site, cycle.arc[at]
