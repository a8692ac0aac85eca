"""Share the two cores among the prover, the regions and the memetic search, in rounds that always end alike."""

from sfctp_gui.solve.annealing.memetic import MemeticSearch
from sfctp_gui.solve.engines.priced import tuning
from sfctp_gui.solve.engines.priced.lagrangian import Lagrangian
from sfctp_gui.solve.engines.priced.passes import Prover
from sfctp_gui.solve.engines.priced.regions import RegionImprover
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.improver import NEAR, Improver, improve_for_a_round


class Team:
    """`spent` is the work of one core."""

    def __init__(self, search: Search, root: Lagrangian, reduced_costs: Floats, flow: Ints) -> None:
        self._search, self._rounds, self.spent = search, 0, 0
        self.prover = Prover(root, search.least_saving)
        self._regions = [RegionImprover(root, search.least_saving, seed) for seed in (0, 1)]
        self._memetic = [MemeticSearch(root.parts.view, flow, reduced_costs, seed) for seed in (0, 1)]
        # The rounds that each kind has had since it last found a better plan.
        self._idle_regions = self._idle_memetic = 0

    def work_on_both_cores(self) -> None:
        """One round: an improver on one, and the prover or another improver on the other."""
        first, second = self._improvers()
        self._work([self.prover if self._is_provers_turn() else first, second])

    def work_on_one_core(self) -> None:
        """One round, while a solver has the other."""
        self._work([self.prover if self._is_provers_turn() and self._rounds % 3 else self._improvers()[1]])

    def _work(self, workers: list[Improver]) -> None:
        self._rounds, cost = self._rounds + 1, self._search.cost
        budget = min(tuning.FIRST_ROUND * self._rounds, tuning.ROUND)
        improve_for_a_round(self._search, workers, budget)
        self._search.raise_bound(self.prover.bound)
        # Not on a solver's bound, which may yet be withdrawn.
        if self.prover.bound >= self._search.cutoff:
            self._search.conclude()
        self.spent += budget
        if workers[-1] in self._regions:
            self._idle_regions = 0 if workers[-1].cost < cost else self._idle_regions + 1
        elif workers[-1] in self._memetic:
            self._idle_memetic = 0 if workers[-1].cost < cost else self._idle_memetic + 1

    def _improvers(self) -> list[RegionImprover] | list[MemeticSearch]:
        share = tuning.REGIONS_NEAR if self._search.is_within(NEAR) else tuning.REGIONS_FAR
        is_due = self._search.incumbent is not None and self._idle_regions + 1 <= share * (self._idle_memetic + 1)
        return self._regions if is_due else self._memetic

    def _is_provers_turn(self) -> bool:
        """Listing a site can take many rounds' work in one go, which the others then make up."""
        due = (
            self.spent
            if self._search.is_within(NEAR)
            else min(self.spent, tuning.HEAD_START + tuning.FAR_SHARE * self.spent)
        )
        return not self.prover.has_ended and self.prover.spent <= tuning.OVERDRAFT * due + tuning.FIRST_ROUND
