"""Better plans: follow the tree's leads to new sets of sites, and anneal again from the best plan, in equal shares.

Where the number of sites is limited and the gap is wide, sites are also moved one by one.
"""

import itertools
import math
from collections import Counter
from collections.abc import Generator, Iterator

import numpy as np

from sfctp_gui.solve.engines.sites import tuning
from sfctp_gui.solve.engines.sites.relocating import Relocation
from sfctp_gui.solve.engines.sites.side_rows import SideRows
from sfctp_gui.solve.engines.sites.tree import Lead, Worth
from sfctp_gui.solve.engines.sites.walker import Walker
from sfctp_gui.solve.linear.relaxation import average_spans
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, ranks_within
from sfctp_gui.solve.network.first_plan import first_flow
from sfctp_gui.solve.network.single_sourcing import linear_pieces
from sfctp_gui.solve.search.improver import Improver

# So much work that the round ends.
IDLE = 10**15


def luby() -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, ...: every length gets the same time (Luby, Sinclair and Zuckerman, 1993)."""
    for count in itertools.count(1):
        yield from (1 << power for power in range((count & -count).bit_length()))


class SiteImprover(Improver):
    """Where lanes have rates alone, a set of sites has one best plan, which a linear program finds."""

    def __init__(self, rows: SideRows) -> None:
        view = rows.view
        self._view, self._rows, self._seeds = view, rows, itertools.count()
        self._averages, self._is_linear = view.pieces.lowest_averages(), bool(linear_pieces(view.network).all())
        self._is_end = ~view.network.ships[view.destination_node]
        briefly = max(tuning.MOVES_A_LOOK // len(view.demand), tuning.LEAST_LOOK)
        self._first_look = min(briefly, tuning.FIRST_LOOK) if rows.size else tuning.FIRST_LOOK
        self._leads: list[Lead] = []
        self._looks = Counter[bytes]()
        # What a unit is worth at each source, by the lead that gave the best plan.
        self._worth: Worth | None = None
        self._relocation, self._bound = Relocation(rows, self._averages), -math.inf
        super().__init__()

    def follow(self, leads: list[Lead], bound: float) -> None:
        """Take in the tree's new sets of sites, and keep the most promising."""
        self._bound = bound
        self._leads = self._in_order(self._leads + leads)[: tuning.MOST_LEADS]

    def _in_order(self, leads: list[Lead]) -> list[Lead]:
        """The sets of sites that have had the fewest looks come first, and then the lowest bounds."""
        hopeful = (lead for lead in leads if lead.bound < self.cost)
        return sorted(hopeful, key=lambda lead: (self._looks[lead.is_open.tobytes()], lead.bound))

    def _search(self) -> Iterator[int]:
        owed = 0.0
        for work in self._look_and_anneal():
            is_wide = self._bound < (1 - tuning.RELOCATING_GAP) * self.cost < math.inf
            if is_wide and work < IDLE and self._rows.is_counted.any() and not self._is_linear:
                owed += tuning.RELOCATING * work
            yield work
            while owed > 0:
                for done in self._relocate():
                    owed = max(owed - done, -tuning.MOST_OWED)
                    yield done

    def _relocate(self) -> Iterator[int]:
        """One step. The multipliers of capacities are left out of its prices, as they go with the loads."""
        flow, worth, relocation = self.flow, self._worth, self._relocation
        if flow is not None and worth is not None:
            relocation.return_to(flow, self.cost)
            step = relocation.step(worth.unit - worth.of_capacity)
            if step and (flow := self._overfilling(allowed := self._lanes_of(step[0]), step[1])) is not None:
                schedule = tuning.RELOCATED_HEAT, tuning.RELOCATED_LOOK, tuning.RELOCATED_SLICES
                walker = yield from self._anneal(allowed, flow, worth, *schedule)
                if walker and walker.best_cost < math.inf:
                    temperature = tuning.RELOCATING_TEMPERATURE * self.cost / step[0].sum()
                    relocation.consider(walker.best_flow(), walker.best_cost, temperature)
        yield tuning.WORK_A_PROGRAM + tuning.WORK_A_PIECE * self._view.lanes

    def _look_and_anneal(self) -> Iterator[int]:
        lengths, heats, owed = luby(), itertools.cycle(tuning.HEATS), 0
        while True:
            self._leads = self._in_order(self._leads)
            flow, worth = None if self._is_linear else self.flow, self._worth
            if self._leads and (owed >= 0 or flow is None or worth is None):
                for work in self._look_at(self._leads.pop(0), next(heats)):
                    owed -= work
                    yield work
            elif flow is not None and worth is not None:
                allowed = self._lanes_of(self._view.sent(flow) > 0)
                for work in self._anneal(allowed, flow, worth, next(heats), tuning.USUAL_RUN * next(lengths)):
                    owed = min(owed + work, tuning.MOST_OWED)
                    yield work
            else:
                yield IDLE

    def _look_at(self, lead: Lead, heat: float) -> Iterator[int]:
        self._looks[lead.is_open.tobytes()] += 1
        view, allowed, looks = self._view, self._lanes_of(lead.is_open), self._looks[lead.is_open.tobytes()]
        self._worth = lead.worth if self._worth is None else self._worth
        if self._is_linear and looks == 1:
            network = view.keeping(np.repeat(allowed, view.pieces.counts()))
            self._consider(self._rows.linear_plan(average_spans(network), lead.is_open)[2], lead.worth)
            yield tuning.PROGRAM_WORK_A_PIECE * network.size
        elif not self._is_linear and (flow := self._overfilling(allowed, lead.loads)) is not None:
            yield from self._anneal(allowed, flow, lead.worth, heat, min(self._first_look * looks, tuning.LONGEST_LOOK))
        yield tuning.WORK_A_PROGRAM

    def _lanes_of(self, is_open: Flags) -> Flags:
        """The lanes that have pieces, among these sources and those that are free to open."""
        view = self._view
        is_open = is_open | ((view.network.nodes.opening[view.source_node] == 0) & ~self._rows.is_counted)
        return is_open[view.source] & ~view.inlets_of(~is_open)[view.destination] & np.isfinite(self._averages)

    def _anneal(
        self, allowed: Flags, flow: Ints, worth: Worth, heat: float, moves: int, fewest_slices: int = tuning.SLICES
    ) -> Generator[int, None, Walker | None]:
        view, loads, lanes = self._view, self._view.loads(flow), np.flatnonzero(allowed)
        if not loads.any():
            yield IDLE
            return None
        prices, weights = self._averages[lanes] + worth.unit[view.source[lanes]], np.zeros(view.lanes)
        prices += self._rows.lane_prices(worth.of_rows)[lanes]
        ranks = ranks_within(view.destination[lanes], prices)
        weights[lanes] = np.take(tuning.WEIGHTS, ranks, mode="clip")
        regret, load = self._typical_regret(lanes, prices, ranks, loads), float(np.median(loads[loads > 0]))
        multipliers, moves = np.append(worth.of_capacity, worth.of_rows), moves * len(view.demand)
        walker, unchecked = Walker(self._rows, flow, weights, multipliers, next(self._seeds)), 0
        yield tuning.WORK_A_WALK + 50 * view.pieces.size
        slices = walker.cool(heat * regret, tuning.COLD * regret, regret / load, moves, fewest_slices)
        for work in itertools.chain(slices, [0]):
            unchecked += work
            if (unchecked >= tuning.CHECK or not work) and walker.best_cost < self.cost - 1e-12 * abs(walker.best_cost):
                self._consider(walker.best_flow(), worth)
                unchecked = 0
            yield work
        return walker

    def _consider(self, flow: Ints, worth: Worth) -> None:
        flow = self._view.network.without_loops(flow)
        if (cost := self._view.network.cost(flow)) < self.cost:
            self.flow, self.cost, self._worth = flow, cost, worth

    def _overfilling(self, allowed: Flags, loads: Floats) -> Ints | None:
        """Whole loads near these that meet every demand, though sites may ship too much. Most demands get one lane."""
        view, loads = self._view, loads * allowed
        used, start = np.flatnonzero(loads > 0), loads.astype(np.int64)
        largest = used[ranks_within(view.destination[used], -loads[used]) == 0]
        ends, is_single = view.destination[largest], view.network.nodes.single[view.destination_node]
        whole = largest[self._is_end[ends] & (is_single[ends] | (loads[largest] > 0.5 * view.demand[ends]))]
        start[used[np.isin(view.destination[used], view.destination[whole])]] = 0
        start[whole] = view.demand[view.destination[whole]]
        roomy = view.keeping(np.repeat(allowed, view.pieces.counts())).enlarged(int(view.demand[self._is_end].sum()))
        flow = first_flow(roomy, start)
        return flow if roomy.is_balanced(flow) else None

    def _typical_regret(self, lanes: Ints, prices: Floats, ranks: Ints, loads: Ints) -> float:
        """The size of the steps that a search must climb: what a demand pays more on its next two lanes."""
        view, ends = self._view, self._view.destination[lanes]
        lowest, largest = np.zeros(len(view.demand)), np.zeros(len(view.demand), np.int64)
        lowest[ends[ranks == 0]] = prices[ranks == 0]
        np.maximum.at(largest, view.destination[loads > 0], loads[loads > 0])
        regrets = ((prices - lowest[ends]) * largest[ends])[(ranks < 3) & self._is_end[ends]]
        regrets = regrets[regrets > 0]
        return float(np.median(regrets)) if len(regrets) else max(float(np.abs(view.pieces.fixed).mean()), 1e-9)
