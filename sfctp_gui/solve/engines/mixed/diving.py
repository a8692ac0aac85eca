"""Round a mixture to whole shipments, by deciding a few groups at a time and relaxing again."""

import math
from collections import Counter
from operator import itemgetter

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.engines.mixed.restriction import WHOLE, Branching, Decision, Restriction
from sfctp_gui.solve.network.arrays import Ints, sums
from sfctp_gui.solve.network.mixed.rows import Totals

SITES, CORE, BLOCKS = -2, -1, 0


class Dive:
    """Sites are decided before the core's lanes, and those before the blocks'.

    With `chance` it varies its way, and takes the time to try both branches.
    """

    def __init__(
        self, generator: Generator, restriction: Restriction, totals: Totals, chance: np.random.Generator | None = None
    ) -> None:
        self._generator, self._restriction, self._totals, self._chance = generator, restriction, totals, chance
        self._of_place = np.append(generator.blocks.of_group, np.full(len(totals.sites), SITES))

    def through_the_sites(self) -> tuple[Restriction, Totals]:
        """Those that end up closed stay so."""
        totals, optional = self.to_the_end(SITES), self._generator.master.variables.optional
        is_open = totals.sites[optional] > WHOLE
        return self._generator.root.with_sites(optional, is_open), totals

    def to_the_end(self, last_tier: int = BLOCKS) -> Totals:
        """Fractions are left if it gets stuck."""
        generator, of_group, steps = self._generator, self._generator.blocks.of_group, Counter[int]()
        network = generator.search.network
        is_counted = ~generator.blocks.is_linear[network.lane_of[network.groups.start[:-1]]]
        while not generator.search.over:
            restriction, totals = self._restriction, self._totals
            if not len(places := restriction.undecided(totals, generator.master.variables.optional)):
                break
            tiers = self._of_place[places].clip(None, BLOCKS)
            if (tier := int(tiers.min())) > last_tier:
                break
            # What is whole stays so, or else each fraction that is taken away would turn up somewhere else.
            if tier == BLOCKS and (
                not steps[tier] or steps[tier] >= tuning.STEPS_UNSETTLED or len(places) > tuning.MANY_UNDECIDED
            ):
                is_settled = ~np.isin(of_group, self._of_place[places]) if steps[tier] else of_group == CORE
                self._restriction = restriction.settled(is_settled & is_counted, totals)
            if tier == CORE and steps[tier] >= tuning.STEPS_UNSETTLED:
                is_idle = sums(network.group_of, totals.loads, len(of_group)) <= WHOLE
                self._restriction = restriction.settled(is_idle & is_counted & (of_group == CORE), totals)
            steps[tier] += 1
            if not self._step(places[tiers == tier], steps[tier] <= tuning.STEPS_TRIED):
                break
        return self._totals

    def _step(self, places: Ints, is_early: bool) -> bool:
        branchings = [self._restriction.branching(place, self._totals) for place in places.tolist()]
        if self._of_place[places[0]] == SITES and len(places) > tuning.MANY_SITES:
            decisions = _at_both_ends(branchings)
        else:
            decisions = self._surest(branchings, int(len(places) * tuning.ROUNDED_SHARE))
        while len(decisions) > 1:
            if self._goes_on_with(self._restriction.after(decisions)):
                return True
            decisions = decisions[: len(decisions) // 2]
        stakes = self._restriction.stakes(places, self._totals) * (
            self._chance.random(len(places)) if self._chance else 1
        )
        return self._takes_the_better_of(branchings[int(stakes.argmax())], is_early and bool(self._chance))

    def _surest(self, branchings: list[Branching], count: int) -> list[Decision]:
        """Those that are nearest to their upper branch, one for a block at most. The lower could leave no plan."""
        decisions: dict[int, Decision] = {}
        for _, up, weight in sorted(branchings, key=lambda each: -each.weight):
            block = int(self._of_place[up.place])
            if len(decisions) < count and (block >= 0 or weight > tuning.LEAST_WEIGHT_TO_ROUND_UP):
                decisions.setdefault(block if block >= 0 else -1 - up.place, up)
        return list(decisions.values())

    def _takes_the_better_of(self, branching: Branching, tries_both: bool) -> bool:
        (down, up, weight), tried = branching, list[tuple[float, Restriction]]()
        own, cost = self._of_place[[up.place]], self._generator.search.network.price(self._totals)
        for decision in (up, down) if weight > tuning.LEAST_WEIGHT_TO_ROUND_UP else (down, up):
            if tries_both or not tried or tried[0][0] > cost + tuning.DEAR_STEP * abs(cost):
                narrower = self._restriction.after([decision])
                tried.append((self._generator.relax(narrower, tuning.TRIAL, own[own >= 0]).cost, narrower))
        return any(
            cost < np.inf and self._goes_on_with(narrower) for cost, narrower in sorted(tried, key=itemgetter(0))
        )

    def _goes_on_with(self, restriction: Restriction) -> bool:
        generator, blocks = self._generator, None
        if generator.blocks.are_slow:
            blocks = np.unique(
                self._of_place[self._restriction.undecided(self._totals, generator.master.variables.optional)]
            )
        if totals := generator.relax(restriction, tuning.DIVE, None if blocks is None else blocks[blocks >= 0]).totals:
            self._restriction, self._totals = restriction, totals
        return totals is not None


def _at_both_ends(branchings: list[Branching]) -> list[Decision]:
    """Many sites are each a little open, so none is sure. Open the few that are most so, and close the least."""
    ranked = sorted(branchings, key=lambda each: each.weight)
    opened, closed = (math.ceil(share * len(ranked)) for share in (tuning.OPENED_SHARE, tuning.CLOSED_SHARE))
    return [each.up for each in ranked[::-1][:opened]] + [each.down for each in ranked[:closed]]
