"""What using each piece adds to the Lagrangian bound. That rules many out, and says which others are worth trying."""

from dataclasses import replace

import numpy as np

from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.network.arrays import Floats, Ints, sums
from sfctp_gui.solve.network.mixed.model import MixedNetwork

BLOCKS_AT_A_TIME = 100


class Probed:
    """No plan that uses a piece costs less than `bound` plus its `excess`. Make it before anything is restricted."""

    def __init__(self, generator: Generator, bound: float) -> None:
        self._search, self._blocks, master, (multipliers, of_blocks) = (
            generator.search,
            generator.blocks,
            generator.master,
            generator.duals,
        )
        self._bound, self._multipliers, self._of_blocks = bound, master.signed(multipliers), of_blocks
        self._prices, self.excess = master.prices(self._multipliers), np.zeros(self._search.network.pieces.size)
        self._reduced, self._variables = master.reduced_costs(self._multipliers), master.variables

    def probe(self, room: float) -> None:
        """An excess above this `room` is not told exactly."""
        blocks, variables = self._blocks, self._variables
        counted = variables.count >= 0
        self.excess[variables.piece[counted]] = self._reduced[variables.count[counted]].clip(0)
        of_blocks = self._of_blocks[blocks.of_lane[blocks.network.lane_of[blocks.pieces]]]
        for first in range(0, blocks.size, BLOCKS_AT_A_TIME):
            if not self._search.over:
                some = np.arange(first, min(first + BLOCKS_AT_A_TIME, blocks.size))
                ceilings = self._of_blocks + 1.01 * room + 1e-3 * np.abs(self._of_blocks)
                found = blocks.probe(self._prices, ceilings, some) - of_blocks
                self.excess[blocks.pieces] = np.maximum(self.excess[blocks.pieces], found)

    def without_dear_pieces(self, flow: Ints | None) -> MixedNetwork:
        """Those that no plan better than the incumbent uses. This flow's are kept."""
        search = self._search
        usable = self._bound + self.excess * (1 - 1e-9) <= search.cost
        if flow is not None:
            usable[flow[1]] = True
        return replace(search.network, usable=usable)

    def regrets(self, flow: Ints) -> Floats:
        """By site: how far the plan of its block is from the best at the bound's prices."""
        blocks, (flows, loads, uses, _) = self._blocks, self._search.network.totals(flow)
        paid, regrets = np.concatenate([flows, loads, uses]) * self._prices, np.zeros(len(blocks.of_site))
        regrets[blocks.sites] = sums(blocks.owner + 1, paid, blocks.size + 1)[1:] - self._of_blocks
        return regrets.clip(0)
