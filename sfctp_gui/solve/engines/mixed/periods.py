"""The order of work on a network with periods. One core raises the bound, and annealing finds plans on the other.

| The network | Its bound |
|---|---|
| Small enough to split its flows by demand, and with choices outside the blocks | A solver, on the strong model |
| No blocks | A solver's cuts, on the compact model |
| Any other | Branch and price |
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.blocks import Blocks
from sfctp_gui.solve.engines.mixed.cooling import Reheater, lanes_beside, plan_near
from sfctp_gui.solve.engines.mixed.cutting import Cutting
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.engines.mixed.improving import in_equal_time
from sfctp_gui.solve.engines.mixed.linear_flows import cheapest_flows
from sfctp_gui.solve.engines.mixed.patterns import dive_on_patterns
from sfctp_gui.solve.engines.mixed.probing import Probed
from sfctp_gui.solve.engines.mixed.tree import Tree, offer_dive
from sfctp_gui.solve.engines.mixed.windows import Windows
from sfctp_gui.solve.milp.by_demand import ByDemand
from sfctp_gui.solve.milp.compact import compact_model
from sfctp_gui.solve.milp.mixed import MOST_SHARES, MixedFormulation
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.search.beside import beside_solver
from sfctp_gui.solve.search.driver import Search


def run(search: Search[MixedNetwork], prove: Callable[..., None]) -> None:
    network, blocks = search.network, Blocks(search.network)
    variables, reheater = (
        MixedFormulation(network).variables,
        Reheater(search, cheapest_flows(network, search.seconds_left)),
    )
    improve = in_equal_time([reheater.improve, Windows(search).improve])
    if search.incumbent is None and reheater.mixture is not None:
        _offer_near(search, reheater.mixture, np.ones(len(network.lanes.cap), bool), tuning.FIRST_PLAN)
    has_core = len(variables.optional) or (~blocks.is_linear & (blocks.of_lane < 0)).any()
    if not len(variables.choices) or (has_core and ByDemand.within(variables, MOST_SHARES)):
        beside_solver(search, partial(prove, search), improve)
    elif not blocks.size:
        beside_solver(search, partial(prove, search, model_of=compact_model), improve)
    else:
        _branch_and_price(search, blocks, reheater, improve, prove)


def _offer_near(search: Search[MixedNetwork], flows: Floats | Ints, is_open: Flags, heat: tuning.Heat) -> bool:
    """Whether a plan was found."""
    if (flow := plan_near(search, flows, is_open, heat)) is not None:
        search.offer(flow)
    return flow is not None


def _branch_and_price(
    search: Search[MixedNetwork],
    blocks: Blocks,
    reheater: Reheater,
    improve: Callable[[], None],
    prove: Callable[..., None],
) -> None:
    is_large = (np.diff(blocks.layout.node_start) ** 2).sum() > tuning.MOST_WORK_FOR_A_TREE
    generator = Generator(search, blocks)
    if is_large:
        _bound_and_dive(generator)
    else:
        Cutting(generator).tightened(generator.root)
    bound, _, totals = generator.relax(
        generator.root, tuning.LARGE_ROOT._replace(rounds=1) if is_large else tuning.ROOT
    )
    search.raise_bound(bound)
    if search.conclude():
        return
    if not (math.isfinite(bound) and (totals or search.incumbent is not None)):
        beside_solver(search, partial(prove, search), improve)
        return
    tree, probed = Tree(generator, bound, tuning.DIVE_SHARE * (not is_large)), Probed(generator, bound)
    if not is_large:
        probed.probe(min(search.cost - bound, abs(bound)))

    def raise_the_bound() -> None:
        is_asked = False
        if is_large:
            generator.relax(generator.root, tuning.LARGE_ROOT)
        while not search.conclude() and not (tree.is_exhausted and is_asked):
            tree.grow(1)
            reheater.mixture = tree.totals.flows if tree.totals else reheater.mixture
            if not is_asked and (tree.is_stuck or tree.nodes % tuning.NODES_BESIDE_ANNEALING == 0):
                reduced = probed.without_dear_pieces(start := search.incumbent)
                most = tuning.MOST_PIECES_TO_PROVE if tree.is_exhausted else tuning.FEW_PIECES_TO_PROVE
                if reduced.size <= most and not search.conclude():
                    prove(search, network=reduced, start=start)
                is_asked = tree.is_exhausted or reduced.size <= most

    beside_solver(search, raise_the_bound, improve)


def _bound_and_dive(generator: Generator) -> None:
    """The blocks' linear relaxations are far quicker to price, and their duals are near the true ones."""
    search, network = generator.search, generator.search.network
    linear = Generator(search, generator.blocks, is_linear=True)
    Cutting(linear)
    linear.settle(tuning.LINEAR)
    cutting = Cutting(generator)
    generator.begin_at(linear.duals.multipliers, tuning.NEAR_THE_DUALS)
    generator.settle(tuning.NEAR_THE_DUALS)
    if (generator.blocks.of_lane < 0)[~generator.blocks.is_linear].any():
        cutting.tightened(generator.root)
    duals, everywhere = generator.duals, np.ones(len(network.lanes.cap), bool)
    if not search.over:
        _offer_near(search, generator.master.totals().flows, everywhere, tuning.FROM_A_MIXTURE)
    if restriction := dive_on_patterns(generator):
        generator.settle(tuning.DIVE, restriction)
        totals = generator.master.totals()
        is_open = lanes_beside(network, np.unique(network.lane_of[totals.loads > 0]))
        is_found = _offer_near(search, totals.flows, is_open, tuning.FROM_A_MIXTURE)
        if len(restriction.undecided(totals, generator.master.variables.optional)) or not is_found:
            offer_dive(generator, restriction, totals)
    generator.duals = duals
