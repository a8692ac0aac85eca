"""Better plans: follow the tree's leads to new sets of sites, and anneal again from the best plan, in equal shares."""

import itertools
from collections import Counter
from collections.abc import Iterator

import numpy as np

from sfctp_gui.solve.engines.sites.tree import Lead, Worth
from sfctp_gui.solve.engines.sites.walker import Walker
from sfctp_gui.solve.linear.relaxation import average_spans, linear_plan
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints, Network
from sfctp_gui.solve.network.first_plan import first_flow, lowest_averages
from sfctp_gui.solve.network.sites import idle_lanes, plain_pieces
from sfctp_gui.solve.search.improver import Improver

# Moves for each column. A set of sites gets a longer look each time that the tree comes back to it.
FIRST_LOOK, LONGEST_LOOK, USUAL_RUN = 1000, 8000, 4000
# The hottest temperatures and the coldest, as shares of the typical regret.
HEATS, COLD = (1.0, 0.5, 2.0), 0.02
# How often a column's lanes are tried, from its cheapest on.
WEIGHTS = np.array([1, 1, 0.6, 0.35, 0.25, 0.12, 0.12, 0.12, 0])
MOST_LEADS = 200
# In units of work: how often a run's best is taken, and how far annealing may get ahead while there are no leads.
CHECK, MOST_OWED = 60_000_000, 500_000_000
IDLE = 10**15


def luby() -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, ...: every length gets the same time, as none is best for all problems."""
    for count in itertools.count(1):
        yield from (1 << power for power in range((count & -count).bit_length()))


class SiteImprover(Improver):
    """Where lanes have rates alone, a set of sites has one best plan, which a linear program finds."""

    def __init__(self, network: Network) -> None:
        self._network, self._seeds = network, itertools.count()
        self._averages, self._is_linear = lowest_averages(network), bool(plain_pieces(network).all())
        self._leads: list[Lead] = []
        self._looks = Counter[bytes]()
        # What a unit is worth at each row, by the lead that gave the best plan.
        self._worth: Worth | None = None
        super().__init__()

    def follow(self, leads: list[Lead]) -> None:
        self._leads = self._in_order(self._leads + leads)[:MOST_LEADS]

    def _in_order(self, leads: list[Lead]) -> list[Lead]:
        """The sets of sites that have had the fewest looks come first, and then the lowest bounds."""
        hopeful = (lead for lead in leads if lead.bound < self.cost)
        return sorted(hopeful, key=lambda lead: (self._looks[lead.is_open.tobytes()], lead.bound))

    def _search(self) -> Iterator[int]:
        lengths, heats, owed = luby(), itertools.cycle(HEATS), 0
        while True:
            self._leads = self._in_order(self._leads)
            flow, worth = None if self._is_linear else self.flow, self._worth
            if self._leads and (owed >= 0 or flow is None or worth is None):
                for work in self._look_at(self._leads.pop(0), next(heats)):
                    owed -= work
                    yield work
            elif flow is not None and worth is not None:
                for work in self._anneal(
                    self._only(flow.sum(1) > 0), flow, worth, next(heats), USUAL_RUN * next(lengths)
                ):
                    owed = min(owed + work, MOST_OWED)
                    yield work
            else:
                yield IDLE

    def _look_at(self, lead: Lead, heat: float) -> Iterator[int]:
        self._looks[lead.is_open.tobytes()] += 1
        network, looks = self._only(lead.is_open), self._looks[lead.is_open.tobytes()]
        self._worth = lead.worth if self._worth is None else self._worth
        if self._is_linear and looks == 1:
            self._consider(linear_plan(network, average_spans(network))[1], lead.worth)
            yield 3_000 * len(network.low)
        elif not self._is_linear and (flow := _overfilling(network, lead.loads)) is not None:
            yield from self._anneal(network, flow, lead.worth, heat, min(FIRST_LOOK * looks, LONGEST_LOOK))
        yield 1_000_000

    def _only(self, is_open: Flags) -> Network:
        """With the lanes of these rows, and of those that cost nothing to open."""
        network, (rows, columns) = self._network, idle_lanes(self._network)
        assert network.sites
        lanes = np.repeat((is_open | (network.sites.opening == 0))[:, None], len(network.demand), axis=1)
        lanes[:, columns] &= lanes[rows, 0]
        return network.keeping(lanes.ravel()[network.lane_of_piece()])

    def _anneal(self, network: Network, flow: Ints, worth: Worth, heat: float, moves: int) -> Iterator[int]:
        if not flow.any():
            yield IDLE
            return
        prices = np.where(network.caps() > 0, self._averages + worth.unit[:, None], np.inf)
        ranks = prices.argsort(0, kind="stable").argsort(0)
        regret, load = _typical_regret(network, prices, flow), float(np.median(flow[flow > 0]))
        weights = WEIGHTS[ranks.clip(0, len(WEIGHTS) - 1)]
        walker, unchecked = Walker(network, flow, weights, worth.rent, next(self._seeds)), 0
        yield 2_000_000 + 50 * len(self._network.low)
        for work in itertools.chain(
            walker.cool(heat * regret, COLD * regret, regret / load, moves * len(network.demand)), [0]
        ):
            unchecked += work
            if (unchecked >= CHECK or not work) and walker.best_cost < self.cost - 1e-12 * abs(walker.best_cost):
                self._consider(walker.best_flow(), worth)
                unchecked = 0
            yield work

    def _consider(self, flow: Ints, worth: Worth) -> None:
        flow = self._network.without_loops(flow)
        if (cost := self._network.cost(flow)) < self.cost:
            self.flow, self.cost, self._worth = flow, cost, worth


def _overfilling(network: Network, loads: Floats) -> Ints | None:
    """Whole loads near these that meet every demand, though sites may ship too much. Most demands get one lane."""
    assert network.sites
    loads = np.where(network.caps() > 0, loads, 0)
    start, demand = loads.astype(np.int64), network.real_demand
    largest = loads[:, : len(demand)].max(0)
    whole = np.flatnonzero((largest > 0) & (network.sites.single[: len(demand)] | (largest > 0.5 * demand)))
    start[:, whole] = 0
    start[loads[:, whole].argmax(0), whole] = demand[whole]
    room, more = int(demand.sum()), network.demand.copy()
    more[len(demand) :] += room
    roomy = network._replace(supply=network.supply + room, demand=more)
    flow = first_flow(roomy, start)
    return flow if roomy.is_balanced(flow) else None


def _typical_regret(network: Network, prices: Floats, flow: Ints) -> float:
    """The size of the steps that a search must climb: what a demand pays more on its next best lanes."""
    count = len(network.real_demand)
    ranked = np.sort(prices[:, :count], axis=0)[:3]
    with np.errstate(invalid="ignore"):
        regrets = ((ranked[1:] - ranked[0]) * flow[:, :count].max(0)).ravel()
    regrets = regrets[np.isfinite(regrets) & (regrets > 0)]
    return float(np.median(regrets)) if len(regrets) else max(float(np.abs(network.fixed).mean()), 1e-9)
