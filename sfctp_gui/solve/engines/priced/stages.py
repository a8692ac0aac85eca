"""Prices for a bound and a first plan, annealing for better plans, and HiGHS on what the prices leave for a proof."""

import math
import threading
from collections.abc import Callable
from functools import partial

import numpy as np

from sfctp_gui.solve.annealing.annealer import load_annealing
from sfctp_gui.solve.annealing.reheating import Reheater
from sfctp_gui.solve.engines.priced.kernels.filling import fill_sites
from sfctp_gui.solve.engines.priced.narrowing import narrowed
from sfctp_gui.solve.engines.priced.pricing import Pricing, site_fills
from sfctp_gui.solve.linear.relaxation import linear_prices
from sfctp_gui.solve.network.arrays import Floats, Ints, one_lane_network
from sfctp_gui.solve.network.first_plan import first_flow
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.improver import improve_for_a_round
from sfctp_gui.solve.search.two_cores import together

# Budgets in an improver's units of work.
ROUND = 30_000_000
RUNS_ALONE = 7
# HiGHS gets one core once annealing has had this much work for each squared piece: at once where a proof is near.
PROOF_PATIENCE = 250
MOST_PIECES_TO_PROVE = 25_000
LONGEST_WAIT = 12_000_000_000


def run(search: Search, flow: Ints, prove: Callable[..., None]) -> None:
    network = search.network
    pricing, margins, flow = _price(search, flow)
    if search.conclude():
        return
    # One keeps to its own plan for a while, so that starting from an earlier plan cannot trap the search near it.
    improvers = [Reheater(network, flow, margins, 0), Reheater(network, flow, margins, 1, RUNS_ALONE)]
    pieces = len(network.low)
    patience = min(PROOF_PATIENCE * pieces**2, LONGEST_WAIT) if pieces <= MOST_PIECES_TO_PROVE else math.inf
    budget, spent = int(min(ROUND, patience)), 0
    # With gaps there may be no plan at all, and only HiGHS can show that.
    while spent < (patience if search.flow is not None else min(patience, LONGEST_WAIT)):
        improve_for_a_round(search, improvers, budget)
        spent += budget
        if search.conclude():
            return
    remaining = narrowed(pricing, search.cost)
    failed = threading.Event()

    def prove_remaining(start: Ints | None) -> None:
        try:
            prove(search, network=remaining, start=start)
        except BaseException:
            failed.set()
            raise

    def keep_improving() -> None:
        # Also after the solvers, where their word could not be taken.
        while not (search.over or failed.is_set()):
            improvers[0].adopt(search.flow, search.cost)
            improvers[0].work(ROUND // 4)
            improvers[0].offer_to(search)

    together(partial(prove_remaining, search.flow), keep_improving)


def load_kernels() -> None:
    load_annealing()
    fill_sites(site_fills(one_lane_network(), False), np.zeros(1), np.arange(1), 1)


def _price(search: Search, flow: Ints) -> tuple[Pricing, Floats, Ints]:
    """The pricing with the best bound, each lane's margin, and loads to start annealing from.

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
                search.raise_bound(pricing.bound)
                if search.over:
                    return

    together(partial(generate, pricings[:1]), partial(generate, pricings[1:]))
    best = max(pricings, key=lambda pricing: pricing.bound)
    if not search.over and math.isfinite(best.bound):
        flow = first_flow(network, np.floor(best.mixture() + 1e-6).astype(np.int64))
        search.offer(flow)
    return best, np.mean([pricing.margins for pricing in pricings], axis=0), flow
