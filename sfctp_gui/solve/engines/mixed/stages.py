"""The order of work: a bound by column generation and cuts, a plan by diving, and then better ones beside a proof."""

import math
from collections.abc import Callable, Iterator, Sequence

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.blocks import pooled_variables
from sfctp_gui.solve.engines.mixed.cutting import Cutting
from sfctp_gui.solve.engines.mixed.diving import Dive
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.engines.mixed.improving import Improver, in_equal_time
from sfctp_gui.solve.engines.mixed.narrowing import Narrowed, promising_lanes
from sfctp_gui.solve.engines.mixed.probing import Probed
from sfctp_gui.solve.engines.mixed.relocating import Relocator
from sfctp_gui.solve.engines.mixed.siting import Siting, offer_plan_on
from sfctp_gui.solve.engines.mixed.tree import Tree, offer_dive
from sfctp_gui.solve.engines.mixed.whole_blocks import WholeBlocks
from sfctp_gui.solve.engines.mixed.whole_tree import search_in_whole_steps
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import Totals
from sfctp_gui.solve.search.beside import beside_solver
from sfctp_gui.solve.search.driver import Search


def run(search: Search[MixedNetwork], prove: Callable[..., None]) -> None:
    """Until the search is over. `prove` calls the solvers."""
    network = search.network
    if not network.size:
        prove(search)
        return
    variables = pooled_variables(network)
    if len(variables.optional) <= tuning.MANY_SITES or not variables.is_linear.all() or network.timeline:
        _by_column_generation(search, prove)
    elif (relocator := Relocator(search, variables.optional)).is_exact:

        def raise_the_bound() -> None:
            relocator.raise_the_bound()
            _by_column_generation(search, prove, is_planned=True)

        beside_solver(search, raise_the_bound, relocator.improve)
    else:
        _by_column_generation(search, prove, [relocator.improve], is_planned=search.incumbent is not None)


def _by_column_generation(
    search: Search[MixedNetwork],
    prove: Callable[..., None],
    improvers: Sequence[Callable[[], None]] = (),
    *,
    is_planned: bool = False,
    may_narrow: bool = True,
) -> None:
    """Unless it `is_planned` already, a dive gives a first plan. Where no mixture is found, the solvers take over."""
    generator = Generator(search)
    rounds = Cutting(generator).rounds(generator.root)
    first = totals = next(rounds).totals
    if totals and may_narrow and not is_planned and search.network.size > tuning.MOST_PIECES_DIVED:
        lanes = promising_lanes(generator, totals)
        search.raise_bound(generator.relax(generator.root, tuning.ROOT).bound)
        _by_column_generation(Narrowed(search, lanes), lambda *_, **__: None, may_narrow=False)
    if totals and not is_planned and not search.over:
        _offer_first_plan(generator, totals)
    if search.conclude():
        return
    bound, _, totals = generator.relax(generator.root, tuning.ROOT)
    search.raise_bound(bound)
    if search.conclude():
        return
    if math.isfinite(bound) and (totals or search.incumbent is not None):
        _close_the_gap(generator, bound, totals or first, rounds, prove, improvers)
    else:
        prove(search)


def _offer_first_plan(generator: Generator, totals: Totals) -> None:
    if len(generator.master.variables.optional) > tuning.MANY_SITES:
        offer_plan_on(generator, *Dive(generator, generator.root, totals).through_the_sites())
    if generator.search.incumbent is None or len(generator.master.variables.optional) <= tuning.MANY_SITES:
        offer_dive(generator, generator.root, totals)


def _close_the_gap(
    generator: Generator,
    bound: float,
    totals: Totals | None,
    rounds: Iterator[object],
    prove: Callable[..., None],
    others: Sequence[Callable[[], None]],
) -> None:
    """`bound` is that of the generator's duals. One core raises it, and the other improves the plan."""
    search, blocks, probed = generator.search, generator.blocks, Probed(generator, bound)
    probed.probe(min(search.cost - bound, abs(bound)))
    tree, is_counted = Tree(generator, bound), ~blocks.is_linear[search.network.lane_of]
    optional, improvers = generator.master.variables.optional, [Improver(search, probed, is_counted).improve]
    if totals and len(optional) > tuning.MANY_SITES:
        improvers = [
            *improvers[: int(is_counted.any())],
            Siting(search, optional, totals.sites[optional].astype(float)).improve,
        ]

    def raise_the_bound() -> None:
        for _ in rounds:
            search.conclude()
        if WholeBlocks.suit(blocks):
            search_in_whole_steps(search)
        is_asked = False
        while not search.conclude() and not (tree.is_exhausted and is_asked):
            tree.grow(tuning.NODES_WITH_NO_PLAN if search.incumbent is None else tuning.NODES_BEFORE_PROOF)
            reduced = probed.without_dear_pieces(start := search.incumbent)
            # A better plan may come soon, and leave the solver far fewer.
            few = min(math.inf if start is None else tuning.PIECES_A_NODE * tree.nodes, tuning.FEW_PIECES_TO_PROVE)
            most = tuning.MOST_PIECES_TO_PROVE if tree.is_exhausted else few
            if not is_asked and reduced.size <= most and not search.conclude():
                prove(search, network=reduced, start=start)
            is_asked = is_asked or tree.is_exhausted or reduced.size <= most

    beside_solver(search, raise_the_bound, in_equal_time([*others, *improvers]))
