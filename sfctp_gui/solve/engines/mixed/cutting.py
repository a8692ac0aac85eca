"""Rounds of cuts: relax, add the rows that the mixture breaks, and relax again."""

import math
from collections.abc import Iterator

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.cuts import Separator
from sfctp_gui.solve.engines.mixed.generation import Generator, Relaxed
from sfctp_gui.solve.engines.mixed.restriction import Restriction


class Cutting:
    """A cut holds for every plan, whichever restriction it was found under."""

    def __init__(self, generator: Generator) -> None:
        self.generator, self._separator = generator, Separator(generator.blocks, generator.master.variables.optional)
        generator.master.add_cuts(self._separator.first_cuts())

    def rounds(self, restriction: Restriction) -> Iterator[Relaxed]:
        """The mixture after each slow round, so that other work can come between, and after the last."""
        generator, master, before = self.generator, self.generator.master, -math.inf
        effort = tuning.FIRST._replace(stops_at_cutoff=restriction is generator.root)
        for rounds_left in reversed(range(tuning.CUT_ROUNDS + 1)):
            pivots = master.program.pivots
            bound, cost, totals = relaxed = generator.relax(restriction, effort)
            if restriction is generator.root:
                generator.search.raise_bound(bound)
            if not totals or not rounds_left or cost - before < tuning.CUT_GAIN * abs(cost):
                break
            if not (cuts := self._separator.cuts(totals)).size:
                break
            if master.program.pivots - pivots > tuning.SLOW_ROUND:
                yield relaxed
            master.add_cuts(cuts)
            before = cost
        yield relaxed

    def tightened(self, restriction: Restriction) -> Relaxed:
        """The mixture after all rounds."""
        *_, last = self.rounds(restriction)
        return last
