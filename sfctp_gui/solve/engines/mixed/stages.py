"""The order of work: a bound by column generation and cuts, a plan by diving, and then better ones beside a proof."""

import math
from collections.abc import Callable

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.cuts import Separator
from sfctp_gui.solve.engines.mixed.generation import Generator, Relaxed
from sfctp_gui.solve.engines.mixed.improving import Improver
from sfctp_gui.solve.engines.mixed.probing import Probed
from sfctp_gui.solve.engines.mixed.tree import Tree, offer_dive
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.search.beside import beside_solver
from sfctp_gui.solve.search.driver import Search


def run(search: Search[MixedNetwork], prove: Callable[..., None]) -> None:
    network = search.network
    if not network.size:
        prove(search)
        return
    generator = Generator(search)
    bound, _, totals = _root(generator)
    if search.conclude():
        return
    if totals is None:
        prove(search)
        return
    probed = Probed(generator, bound)
    offer_dive(generator, generator.root, totals)
    if search.conclude():
        return
    probed.probe(min(search.cost - bound, abs(bound)))
    tree, improver = Tree(generator, bound), Improver(search, probed, ~generator.blocks.is_linear[network.lane_of])
    generator.blocks.has_both_cores = False

    def close_the_gap() -> None:
        while not search.conclude():
            tree.grow(tuning.NODES_BEFORE_PROOF)
            reduced = probed.without_dear_pieces(start := search.incumbent)
            if not search.conclude() and (tree.is_exhausted or reduced.size <= tuning.MOST_PIECES_PROVED):
                prove(search, network=reduced, start=start)
                tree.grow(10**9)
                return

    beside_solver(search, close_the_gap, improver.improve)


def _root(generator: Generator) -> Relaxed:
    search, master = generator.search, generator.master
    separator, before = Separator(generator.blocks, master.variables.optional), -math.inf
    master.add_cuts(separator.first_cuts())
    search.raise_bound(generator.relax(generator.root, tuning.FIRST).bound)
    for rounds in range(tuning.CUT_ROUNDS + 1):
        relaxed = generator.relax(generator.root, tuning.ROOT)
        search.raise_bound(relaxed.bound)
        if (
            relaxed.totals is None
            or rounds == tuning.CUT_ROUNDS
            or relaxed.bound - before < tuning.CUT_GAIN * abs(before)
        ):
            break
        if not (cuts := separator.cuts(relaxed.totals)).size:
            break
        master.add_cuts(cuts)
        before = relaxed.bound
    return relaxed
