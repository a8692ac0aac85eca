"""Prices for a bound and a first plan, annealing for better plans, and HiGHS on what the prices leave for a proof."""

import math
import threading
from collections.abc import Sequence
from functools import partial

import numpy as np

from sfctp_gui.core.network import Floats, Ints
from sfctp_gui.solve.first_plan import first_flow
from sfctp_gui.solve.milp import proof
from sfctp_gui.solve.priced.narrowing import narrowed
from sfctp_gui.solve.priced.pricing import Pricing
from sfctp_gui.solve.reheating import Reheater
from sfctp_gui.solve.relaxation import linear_prices
from sfctp_gui.solve.rounds import together
from sfctp_gui.solve.search import Search

ROUND = 3_000_000
RUNS_ALONE = 7
# HiGHS gets one core once annealing has had this much effort for each squared piece: at once where a proof is near.
PROOF_PATIENCE = 25
MOST_PIECES_TO_PROVE = 25_000
LONGEST_WAIT = 1_200_000_000


def run(search: Search, flow: Ints, solvers: Sequence[proof.Solver]) -> None:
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
        for improver in improvers:
            improver.adopt(search.flow, search.cost)
        together(*(partial(improver.work, budget) for improver in improvers))
        spent += budget
        for improver in improvers:
            _offer(search, improver)
        if search.conclude():
            return
    remaining = narrowed(pricing, search.cost)
    failed = threading.Event()

    def prove(start: Ints | None) -> None:
        try:
            proof.prove(search, solvers, network=remaining, start=start)
        except BaseException:
            failed.set()
            raise

    def keep_improving() -> None:
        # Also after the solvers, where their word could not be taken.
        while not (search.over or failed.is_set()):
            improvers[0].adopt(search.flow, search.cost)
            improvers[0].work(ROUND // 4)
            _offer(search, improvers[0])

    together(partial(prove, search.flow), keep_improving)


def _offer(search: Search, improver: Reheater) -> None:
    if improver.cost < search.cost:
        search.offer(improver.flow)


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
