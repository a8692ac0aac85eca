"""Prices for a bound and a first plan, then a tree for the proof, with HiGHS beside it where the tree is weak."""

import math
import threading
from collections.abc import Callable
from functools import partial

import numpy as np

from sfctp_gui.solve.annealing.annealer import load_annealing
from sfctp_gui.solve.engines.priced.narrowing import narrowed
from sfctp_gui.solve.engines.priced.passes import Prover
from sfctp_gui.solve.engines.priced.pricing import Pricing
from sfctp_gui.solve.engines.priced.team import Team
from sfctp_gui.solve.engines.priced.valuation import Valuation, take_sides, value
from sfctp_gui.solve.linear.relaxation import linear_prices
from sfctp_gui.solve.network.arrays import Floats, Ints, one_lane_network
from sfctp_gui.solve.network.first_plan import first_flow
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.two_cores import together

# HiGHS gets one core where the tree is weak, once there has been this much work for each squared piece.
MOST_PIECES_FOR_HIGHS, PATIENCE, LONGEST_WAIT = 25_000, 250, 12_000_000_000
# The tree is weak if it leaves a gap of this share, or takes this much work on a small network.
WEAK, FEW_PIECES, SLOW = 0.005, 5_000, 8_000_000_000


def run(search: Search, flow: Ints, prove: Callable[..., None]) -> None:
    root, margins, flow = _price(search, flow)
    team = Team(search, root, margins, flow)
    while not (search.conclude() or _is_time_for_highs(search, team)):
        team.work_on_both_cores()
    if search.over:
        return
    remaining, start, failed = narrowed(root, search.cost), search.flow, threading.Event()

    def prove_remaining() -> None:
        try:
            prove(search, network=remaining, start=start)
        except BaseException:
            failed.set()
            raise

    def keep_working() -> None:
        # Also after the solvers, where their word could not be taken.
        while not (search.over or failed.is_set()):
            team.work_on_one_core()

    together(prove_remaining, keep_working)


def _is_time_for_highs(search: Search, team: Team) -> bool:
    pieces = len(search.network.low)
    if pieces > MOST_PIECES_FOR_HIGHS:
        # With gaps there may be no plan at all, and the tree would take too long to show it.
        return search.flow is None and team.spent > LONGEST_WAIT
    is_weak = team.prover.has_ended or not search.is_within(WEAK) or (pieces <= FEW_PIECES and team.spent > SLOW)
    return is_weak and team.spent >= min(PATIENCE * pieces**2, LONGEST_WAIT)


def load_kernels() -> None:
    load_annealing()
    Prover(value(take_sides(one_lane_network(), False), np.zeros(1)), 1.0).work(10**7)


def _price(search: Search, flow: Ints) -> tuple[Valuation, Floats, Ints]:
    """The valuation with the best bound, each lane's margin, and loads to start annealing from.

    The side with more sites fills alone, as it then has the fewer prices to find. Where the sides are about
    equal both are tried, one on each core.
    """
    network, prices = search.network, linear_prices(search.network)
    sources, destinations = network.shape
    sides = [False] * (sources <= 2 * destinations) + [True] * (destinations <= 2 * sources)
    pricings = [Pricing(network, side, prices.demand if side else prices.supply) for side in sides]

    def generate(share: list[Pricing]) -> None:
        for pricing in share:
            for _ in pricing.rounds(flow):
                search.raise_bound(pricing.best.bound)
                if search.over:
                    return

    together(partial(generate, pricings[:1]), partial(generate, pricings[1:]))
    best = max(pricings, key=lambda pricing: pricing.best.bound)
    if not search.over and math.isfinite(best.best.bound):
        flow = first_flow(network, np.floor(best.mixture() + 1e-6).astype(np.int64))
        search.offer(flow)
    return best.best, np.mean([pricing.best.margins for pricing in pricings], axis=0), flow
