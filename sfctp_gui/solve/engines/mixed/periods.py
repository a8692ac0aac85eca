"""The order of work on a network with periods. One core raises the bound, and annealing finds plans on the other."""

import math
from collections.abc import Callable

import numpy as np

from sfctp_gui.solve.engines.mixed import stages, tuning
from sfctp_gui.solve.engines.mixed.blocks import Blocks
from sfctp_gui.solve.engines.mixed.breeding import Population
from sfctp_gui.solve.engines.mixed.cooling import Reheater, lanes_beside, plan_near
from sfctp_gui.solve.engines.mixed.cutting import Cutting
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.engines.mixed.improving import in_equal_time, in_shares
from sfctp_gui.solve.engines.mixed.patterns import dive_on_patterns
from sfctp_gui.solve.engines.mixed.probing import Probed
from sfctp_gui.solve.engines.mixed.set_cuts import with_set_cuts
from sfctp_gui.solve.engines.mixed.tree import Tree, offer_dive
from sfctp_gui.solve.engines.mixed.windows import Windows
from sfctp_gui.solve.linear.mixed_flows import cheapest_flows
from sfctp_gui.solve.milp.by_demand import ByDemand
from sfctp_gui.solve.milp.compact import compact_model
from sfctp_gui.solve.milp.mixed import MOST_SHARES, MixedFormulation
from sfctp_gui.solve.milp.mixed_variables import Variables
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.milp.strong import strong_model
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.search.beside import beside_solver
from sfctp_gui.solve.search.driver import Search


def run(search: Search[MixedNetwork], prove: Callable[..., None]) -> None:
    """Until the search is over. `prove` calls the solvers."""
    network, blocks = search.network, Blocks(search.network)
    variables = MixedFormulation(network).variables
    if not len(variables.choices):
        # Rates alone leave little more than a linear program.
        prove(search)
        if search.over:
            return
    reheater = Reheater(search, cheapest_flows(network, search.seconds_left))
    if search.incumbent is None and reheater.mixture is not None:
        _offer_near(search, reheater.mixture, np.ones(len(network.lanes.cap), bool), tuning.FIRST_PLAN)
    model_of = _model_for_a_solver(blocks, variables)
    if not network.size or (len(variables.optional) > tuning.MANY_SITES and model_of is not _from_no_plan):
        # Annealing cannot choose sites.
        stages.run(search, prove)
    elif model_of is compact_model and reheater.mixture is not None:
        _breed_beside_cuts(search, Population(search, reheater.mixture), reheater, prove)
    else:
        _anneal_beside_a_tree(search, blocks, reheater, prove, model_of, has_choices=len(variables.choices) > 0)


def _anneal_beside_a_tree(
    search: Search[MixedNetwork],
    blocks: Blocks,
    reheater: Reheater,
    prove: Callable[..., None],
    model_of: Callable[[MixedNetwork], LinearModel] | None,
    has_choices: bool,
) -> None:
    """The tree is a solver's if there is a `model_of` the network for one, and else that of branch and price."""
    is_large = (np.diff(blocks.layout.node_start) ** 2).sum() > tuning.MOST_WORK_FOR_A_TREE
    generator, improve = Generator(search, blocks), in_equal_time([reheater.improve, Windows(search).improve])
    if is_large:
        _bound_and_dive(generator)
    elif model_of is None:
        Cutting(generator).tightened(generator.root)
    # Large blocks take long to price again, and the other core should not wait for that.
    effort = tuning.ROOT._replace(rounds=1) if model_of else tuning.ROOT
    bound = search.bound if is_large else generator.relax(generator.root, effort).bound
    search.raise_bound(bound)

    def raise_the_bound() -> None:
        if model_of or not math.isfinite(bound):
            prove(search, model_of=model_of or strong_model)
        if math.isfinite(bound) and not search.over:
            _branch_and_price(generator, bound, is_large, reheater, prove if has_choices and not model_of else None)

    if not search.conclude():
        beside_solver(search, raise_the_bound, improve)


def _model_for_a_solver(blocks: Blocks, variables: Variables) -> Callable[[MixedNetwork], LinearModel] | None:
    """None where the blocks hold all the choices, or are the best hope for a bound. The master's core is weak."""
    if not len(variables.optional) and blocks.has_linear_core:
        return None
    return _from_no_plan if ByDemand.within(variables, MOST_SHARES) else None if blocks.size else compact_model


def _breed_beside_cuts(
    search: Search[MixedNetwork], population: Population, reheater: Reheater, prove: Callable[..., None]
) -> None:
    """Cuts give the bound. Unless that is near, a solver's tree adds next to nothing, so it waits for the plans."""
    improve = in_equal_time([reheater.improve, Windows(search).improve])

    def raise_the_bound() -> None:
        tighter = with_set_cuts(search)
        if not search.conclude():
            prove(search, network=tighter, model_of=lambda each: compact_model(each)._replace(only_for_a_bound=True))
        while not search.conclude() and search.incumbent is not None and not population.has_converged:
            if search.is_within(tuning.WORTH_A_TREE):
                break
            population.breed()
        if not search.over:
            prove(search, network=tighter, model_of=compact_model)

    beside_solver(
        search,
        raise_the_bound,
        in_shares({population.breed: tuning.BREEDING_SHARE, improve: 1 - tuning.BREEDING_SHARE}),
    )


def _from_no_plan(network: MixedNetwork) -> LinearModel:
    """The strong model. Its relaxation is often a plan, which HiGHS is slower to take up once it holds another."""
    return strong_model(network)._replace(takes_start=False)


def _offer_near(search: Search[MixedNetwork], flows: Floats | Ints, is_open: Flags, heat: tuning.Heat) -> bool:
    """Whether a plan was found."""
    if (flow := plan_near(search, flows, is_open, heat)) is not None:
        search.offer(flow)
    return flow is not None


def _branch_and_price(
    generator: Generator, bound: float, is_large: bool, reheater: Reheater, prove: Callable[..., None] | None
) -> None:
    """`bound` is that of the generator's duals. A solver is asked once at most."""
    search, probed = generator.search, Probed(generator, bound)
    if is_large:
        generator.settle(tuning.AFTER_A_DIVE)
    else:
        probed.probe(min(search.cost - bound, abs(bound)))
    manner = tuning.OF_FEW_BLOCKS if generator.blocks.size <= tuning.FEW_BLOCKS else tuning.OF_MANY_BLOCKS
    tree = Tree(generator, bound, tuning.OF_LARGE_BLOCKS if is_large else manner)
    while not search.conclude() and (prove or not tree.is_exhausted):
        tree.grow(1)
        reheater.mixture = tree.totals.flows if tree.totals else reheater.mixture
        patience = tuning.NODES_WITH_NO_PLAN if search.incumbent is None else tuning.NODES_BESIDE_ANNEALING
        if prove and (tree.is_stuck or tree.nodes % patience == 0):
            reduced = probed.without_dear_pieces(start := search.incumbent)
            most = tuning.MOST_PIECES_TO_PROVE if tree.is_exhausted else tuning.FEW_PIECES_TO_PROVE
            if reduced.size <= most and not search.conclude():
                prove(search, network=reduced, start=start)
            prove = None if tree.is_exhausted or reduced.size <= most else prove


def _bound_and_dive(generator: Generator) -> None:
    """The blocks' linear relaxations are far quicker to price, and their duals are near the true ones."""
    search, network = generator.search, generator.search.network
    linear = Generator(search, generator.blocks, is_linear=True)
    # This adds the first cuts, so that both masters have the same rows.
    Cutting(linear)
    linear.settle(tuning.LINEAR)
    cutting = Cutting(generator)
    generator.begin_at(linear.duals.multipliers, tuning.NEAR_THE_DUALS)
    if totals := generator.settle(tuning.NEAR_THE_DUALS):
        _offer_near(search, totals.flows, np.ones(len(network.lanes.cap), bool), tuning.FROM_A_MIXTURE)
        generator.settle(tuning.BEFORE_A_DIVE)
    if not generator.blocks.has_linear_core:
        cutting.tightened(generator.root)
    duals = generator.duals
    if (restriction := dive_on_patterns(generator)) and (totals := generator.settle(tuning.DIVE, restriction)):
        is_open = lanes_beside(network, np.unique(network.lane_of[totals.loads > 0]))
        is_found = _offer_near(search, totals.flows, is_open, tuning.FROM_A_MIXTURE)
        if len(restriction.undecided(totals, generator.master.variables.optional)) or not is_found:
            offer_dive(generator, restriction, totals)
    generator.duals = duals
    generator.firm_up(1 / tuning.FIRMER_IN_A_DIVE)
