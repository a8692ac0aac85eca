"""The order of work: a bound by column generation and cuts, a plan by diving, and then better ones beside a proof."""

import math
from collections.abc import Callable

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.cuts import Separator
from sfctp_gui.solve.engines.mixed.generation import Generator, Relaxed
from sfctp_gui.solve.engines.mixed.improving import Improver
from sfctp_gui.solve.engines.mixed.narrowing import Narrowed, promising_lanes
from sfctp_gui.solve.engines.mixed.probing import Probed
from sfctp_gui.solve.engines.mixed.tree import Tree, offer_dive
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.search.beside import beside_solver
from sfctp_gui.solve.search.driver import Search


def run(search: Search[MixedNetwork], prove: Callable[..., None], may_narrow: bool = True) -> None:
    """Where no mixture is found, the solvers take over."""
    if not search.network.size:
        prove(search)
        return
    generator = Generator(search)
    totals = _with_cuts(generator).totals
    if totals and may_narrow and search.network.size > tuning.MOST_PIECES_DIVED:
        lanes = promising_lanes(generator, totals)
        search.raise_bound(generator.relax(generator.root, tuning.ROOT).bound)
        run(Narrowed(search, lanes), lambda *_, **__: None, may_narrow=False)
    if totals and not search.over:
        offer_dive(generator, generator.root, totals)
    if search.conclude():
        return
    bound, _, totals = generator.relax(generator.root, tuning.ROOT)
    search.raise_bound(bound)
    if search.conclude():
        return
    if math.isfinite(bound) and (totals or search.incumbent is not None):
        _close_the_gap(generator, bound, prove)
    else:
        prove(search)


def _with_cuts(generator: Generator) -> Relaxed:
    search, master = generator.search, generator.master
    separator, before = Separator(generator.blocks, master.variables.optional), -math.inf
    master.add_cuts(separator.first_cuts())
    for rounds_left in reversed(range(tuning.CUT_ROUNDS + 1)):
        bound, cost, totals = relaxed = generator.relax(generator.root, tuning.FIRST)
        search.raise_bound(bound)
        if not totals or not rounds_left or cost - before < tuning.CUT_GAIN * abs(cost):
            break
        if not (cuts := separator.cuts(totals)).size:
            break
        master.add_cuts(cuts)
        before = cost
    return relaxed


def _close_the_gap(generator: Generator, bound: float, prove: Callable[..., None]) -> None:
    """`bound` is that of the generator's duals. One core raises it, and the other improves the plan."""
    search, blocks, probed = generator.search, generator.blocks, Probed(generator, bound)
    probed.probe(min(search.cost - bound, abs(bound)))
    tree, improver = Tree(generator, bound), Improver(search, probed, ~blocks.is_linear[search.network.lane_of])
    blocks.has_both_cores = False

    def raise_the_bound() -> None:
        is_asked = False
        while not search.conclude() and not (tree.is_exhausted and is_asked):
            tree.grow(tuning.NODES_BEFORE_PROOF)
            reduced = probed.without_dear_pieces(start := search.incumbent)
            most = tuning.MOST_PIECES_TO_PROVE if tree.is_exhausted else tuning.FEW_PIECES_TO_PROVE
            if not is_asked and reduced.size <= most and not search.conclude():
                prove(search, network=reduced, start=start)
            is_asked = is_asked or tree.is_exhausted or reduced.size <= most

    beside_solver(search, raise_the_bound, improver.improve)
