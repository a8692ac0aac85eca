"""Branch and price in whole steps, which can prove a plan where a solver would drown in its units."""

import math

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.generation import Generator, Relaxed
from sfctp_gui.solve.engines.mixed.restriction import Restriction
from sfctp_gui.solve.engines.mixed.tree import Node, Tree
from sfctp_gui.solve.engines.mixed.whole_blocks import WholeBlocks
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.rows import Totals
from sfctp_gui.solve.search.driver import Search


class WholeTree(Tree):
    """Its blocks' plans are in whole steps, but their mixture need not be. So it branches on flows and loads too."""

    def __init__(self, generator: Generator, blocks: WholeBlocks, bound: float) -> None:
        super().__init__(generator, bound, tuning.IN_WHOLE_STEPS)
        # A shortage follows from the flows.
        self._blocks, self._is_carried = blocks, np.append(blocks.network.arcs.lane, blocks.network.lane_of) >= 0
        # By block: the branches on its flows and loads, and those of them that raised no bound.
        self._tried, self._futile = np.zeros((2, blocks.size))

    def _relax(self, node: Node, restriction: Restriction) -> Relaxed:
        self._generator.duals = node.duals
        relaxed = self._generator.relax(restriction, self._manner.node, known=node.bound)
        if node.decisions and (item := node.decisions[-1].place - len(restriction.table)) >= 0:
            self._tried[block := self._blocks.owner[item]] += 1
            self._futile[block] += relaxed.bound <= node.bound + self._search.grain
        return relaxed

    def _end_at(self, node: Node, restriction: Restriction, totals: Totals) -> None:
        master, search, amounts = self._generator.master, self._search, np.concatenate(totals[:2])
        if (flow := self._blocks.flow_of(totals)) is not None:
            search.offer(flow)
        spreads = master.spreads(totals)[: len(amounts)] * self._is_carried
        if node.bound > search.cutoff or not spreads.any():
            self._floor = min(self._floor, node.bound)
            return
        # Most blocks of a mixture only make up for another one, and the next would do so as cheaply.
        owner = self._blocks.owner[: len(amounts)]
        futility = np.where(spreads > 0, (self._futile / (self._tried + 1))[owner], np.inf)
        spreads *= futility == futility.min()
        # Those in rows that bind are what keeps the mixture's cost down.
        worth = np.abs(master.prices(master.signed(master.program.duals), has_costs=False))[: len(amounts)]
        item = int(np.argmax(spreads * (worth + 1e-6 * (worth.max() or 1))))
        for decision in restriction.parting(item, amounts[item]):
            self._add_child(node, decision, None)


def search_in_whole_steps(search: Search[MixedNetwork]) -> None:
    """If they matter at the root, and for as long as the bound keeps rising. A small network soon goes to a solver."""
    before, blocks = search.bound, WholeBlocks(search.network)
    generator = Generator(search, blocks)
    bound = generator.relax(generator.root, tuning.WHOLE_ROOT).bound
    if not (search.cost < math.inf and bound - before >= tuning.LEAST_GAIN_BY_WHOLE_STEPS * (search.cost - before)):
        return
    tree, last_rise = WholeTree(generator, blocks, bound), 0
    while not (search.conclude() or tree.is_stuck) and tree.nodes < tuning.WHOLE_NODES_A_PIECE * search.network.size:
        before = search.bound
        tree.grow(1)
        last_rise = tree.nodes if search.bound > before else last_rise
        if tree.nodes - last_rise > tuning.NODES_WITHOUT_A_RISE:
            return
