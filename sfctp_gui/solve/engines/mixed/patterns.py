"""Round a mixture block by block, for blocks that take too long to price again after each decision on one group."""

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.engines.mixed.restriction import WHOLE, Restriction
from sfctp_gui.solve.network.arrays import Floats, least
from sfctp_gui.solve.network.mixed.rows import Totals


def dive_on_patterns(generator: Generator) -> Restriction | None:
    """A block's **pattern** is the pieces that a plan has shipments in. The largest block with a mixture of several
    keeps the one that costs the master least, and so on, until all blocks are settled. Their loads can still shift.

    The last blocks take up what the others leave, which small ones do best. Where time is short, it tries less.
    """
    master, blocks, search, restriction = generator.master, generator.blocks, generator.search, generator.root
    network, loads = search.network, np.add.reduceat(blocks.layout.demand, blocks.layout.node_start[:-1])
    is_counted = ~blocks.is_linear[network.lane_of[network.groups.start[:-1]]]
    generator.firm_up(tuning.FIRMER_IN_A_DIVE)
    seconds = search.seconds_left

    def settled(block: int, uses: Floats) -> tuple[float, Restriction]:
        narrower = restriction.settled((blocks.of_group == block) & is_counted, Totals(uses, uses, uses, uses))
        return generator.step(narrower, tuning.PATTERN, np.array([block])), narrower

    for steps in range(1, blocks.size + 2):
        # New plans make up for what the settled blocks can no longer do.
        is_late = search.seconds_left < seconds * (1 - tuning.DIVING_SHARE * (steps / blocks.size) ** 0.5)
        is_due = steps % (tuning.PATTERNS_A_ROUND * (3 if is_late else 1)) == 0
        cost = generator.step(restriction, tuning.PATTERN, generator.every if is_due else generator.every[:0])
        if cost == np.inf:
            break
        plan, block, weight = master.patterns()
        heaviest = -least(block, -weight, blocks.size, 0.0)
        if (heaviest > 1 - WHOLE).all():
            return restriction.settled((blocks.of_group >= 0) & is_counted, master.totals())
        # A block that the master does without has no pattern to keep.
        if not (urgency := loads * (heaviest > 0) * (heaviest <= 1 - WHOLE)).any():
            break
        chosen, tried = int(urgency.argmax()), list[tuple[float, Restriction]]()
        own = np.flatnonzero(block == chosen)
        for at in own[np.argsort(-weight[own])][: 2 if is_late else tuning.PATTERNS_TRIED].tolist():
            tried.append(settled(chosen, master.uses_of(plan[at])))
            if tried[-1][0] < cost + tuning.CHEAP_PATTERN * abs(cost):
                break
        restriction = min(tried, key=lambda each: each[0])[1]
    return None
