"""Cool flows into a plan by annealing: from a mixture, or from the incumbent, again and again."""

import time

import numpy as np

from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.annealer import Annealer
from sfctp_gui.solve.linear.mixed_flows import whole_flows
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork, joined_flows
from sfctp_gui.solve.search.driver import Search


def cooled(search: Search[MixedNetwork], annealer: Annealer, heat: tuning.Heat, moves: float) -> Ints | None:
    """None if it finds no plan. The flows that it starts from are offered too.

    At the end the penalty rises until nothing is broken.
    """
    shipment, rate = annealer.usual_prices
    if annealer.is_sound:
        search.offer(annealer.flow())
    for stage in np.linspace(0, 1, tuning.STAGES).tolist():
        temperature = heat.first_temperature * (heat.last_temperature / heat.first_temperature) ** stage
        penalty = heat.first_penalty * (heat.last_penalty / heat.first_penalty) ** stage
        for _ in range(calls := 1 + int(moves / tuning.STAGES / tuning.MOVES_A_CALL)):
            if not search.over:
                annealer.run(int(moves / tuning.STAGES / calls), temperature * shipment, penalty * rate)
    for rises in range(1, tuning.MOST_RISES + 1):
        annealer.run(min(int(moves / tuning.STAGES), tuning.MOVES_A_CALL), 0.0, heat.last_penalty * rate * 2**rises)
        if annealer.is_sound:
            return annealer.flow()
        if search.over:
            break
    return None


def moves_of_a_round(network: MixedNetwork, heat: tuning.Heat) -> float:
    """They go with the number of arcs, within limits."""
    return float(np.clip(heat.moves_an_arc * network.carried, tuning.FEWEST_MOVES, heat.most_moves))


def plan_near(search: Search[MixedNetwork], flows: Floats | Ints, is_open: Flags, heat: tuning.Heat) -> Ints | None:
    """From flows by arc, which need not be whole, nor a plan."""
    network = search.network
    if (whole := whole_flows(network, flows, is_open, search.seconds_left)) is None:
        return None
    flow = cooled(
        search,
        Annealer(network, whole, is_open, seed=1),
        heat,
        min(heat.moves_an_arc * network.carried, heat.most_moves),
    )
    return flow if flow is not None and network.cost(flow) < np.inf else None


def lanes_beside(network: MixedNetwork, used: Ints) -> Flags:
    """Those that open no other site than these lanes do, and give none that is single another source."""
    (tail, head, _), is_free = network.lanes, network.sites.opening == 0
    is_free[network.rows.sites.place], is_free[tail[used]] = False, True
    return is_free[tail] & (~network.sites.single[head] | np.isin(network.route, network.route[used]))


class Reheater:
    """Each round starts from the incumbent or from the latest `mixture`, which is flows by arc.

    It goes on in a way that gains, and else tries the next. Rounds that gain nothing grow longer.
    """

    def __init__(self, search: Search[MixedNetwork], mixture: Floats | Ints | None) -> None:
        self._search, self._chance, self._length, self.mixture = search, np.random.default_rng(4), 1.0, mixture
        self._is_known, self._turn = np.zeros(len(search.network.lanes.cap), bool), 0

    def improve(self) -> None:
        """One round of annealing."""
        search, began, before = self._search, time.monotonic(), self._search.cost
        heat, is_fresh = tuning.REHEATS[self._turn % len(tuning.REHEATS)]
        moves = self._length * moves_of_a_round(search.network, heat)
        if self.mixture is not None and (is_fresh or search.incumbent is None):
            self._from(self.mixture, search.network.no_flow(), np.ones(len(self._is_known), bool), heat, moves)
        elif (flow := search.incumbent) is not None:
            network = search.network
            lanes = network.lane_of[network.shipments(flow)[0]]
            # A lane with several shipments stays as it is.
            is_open = lanes_beside(network, lanes) & (np.bincount(lanes, minlength=len(self._is_known)) < 2)
            kept = joined_flows(flow[:, ~is_open[network.lane_of[flow[1]]]], network.no_flow())
            self._from(network.totals(flow).flows, kept, is_open, heat, moves)
        else:
            search.stop.wait(0.05)
        self._turn += search.cost > before - tuning.WORTHY_GAIN * abs(search.cost)
        if search.cost == before and time.monotonic() - began < tuning.LONGEST_ROUND:
            self._length *= tuning.LENGTHENING

    def _from(self, flows: Floats | Ints, kept: Ints, is_open: Flags, heat: tuning.Heat, moves: float) -> None:
        network, seed = self._search.network, int(self._chance.integers(1 << 62))
        part = network.around(kept, network.usable) if kept.size else network
        if (whole := whole_flows(part, flows, is_open, self._search.seconds_left)) is not None:
            found = cooled(self._search, Annealer(part, whole, is_open, seed, self._is_known), heat, moves)
            if found is not None:
                self._search.offer(joined_flows(kept, found))
