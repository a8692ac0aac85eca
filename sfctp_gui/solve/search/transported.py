"""A search with depots or opening costs, as an engine sees it that knows only transportation problems."""

import numpy as np

from sfctp_gui.solve.network.arrays import Ints, Network
from sfctp_gui.solve.network.first_plan import first_bound
from sfctp_gui.solve.network.sites import loops_may_pay, own_columns
from sfctp_gui.solve.search.driver import Search


def can_be_transported(network: Network) -> bool:
    is_short = network.supply.sum() < network.demand.sum()
    return not (network.sites and (network.sites.single.any() or is_short)) and not loops_may_pay(network)


def transported(network: Network) -> Network:
    """Each row gets a lane for what it does not ship: to its own column for a depot, and else to one more column.

    Supply then equals demand, so every row ships all it has. Every opening cost is paid beforehand, and refunded where
    that lane carries the whole supply.
    """
    assert network.sites
    (height, width), supply, opening = network.shape, network.supply, network.sites.opening
    demand, ends = np.append(network.demand, supply.sum() - network.demand.sum()), own_columns(network, width)
    lanes, most = np.arange(height) * (width + 1) + ends, np.minimum(supply, demand[ends])
    is_refunded = (opening > 0) & (most == supply) & (supply > 0)
    own = network.lane_of_piece()
    parts = [
        (own + own // width, network.low, network.high, network.fixed, network.rate),
        (lanes, np.ones_like(most), most - is_refunded, 0 * opening, 0 * opening),
        (lanes, supply, np.where(is_refunded, supply, -1), -opening, 0 * opening),
    ]
    lane, low, high, fixed, rate = map(np.concatenate, zip(*parts, strict=True))
    kept = np.flatnonzero(low <= high)
    kept = kept[np.argsort(lane[kept], kind="stable")]
    start = np.searchsorted(lane[kept], np.arange(height * (width + 1) + 1))
    return Network(supply, demand, start, low[kept], high[kept], fixed[kept], rate[kept], network.unit)


class Transported(Search):
    """Passes its plans and bounds on to `main`."""

    def __init__(self, main: Search) -> None:
        assert main.network.sites
        height, width = main.network.shape
        self._main, self._ends = main, (np.arange(height), own_columns(main.network, width))
        self._paid = float(main.network.sites.opening @ (main.network.supply > 0))
        super().__init__(transported(main.network), main.seconds_left, 0, main.offset + self._paid, main.stop)
        self.cancelled_in_offset = main.cancelled_in_offset + self._paid
        self.bound = first_bound(self.network)
        if main.flow is not None:
            super().offer(self.widened(main.flow))

    @property
    def over(self) -> bool:
        return super().over or self._main.over

    def widened(self, flow: Ints) -> Ints:
        wide = np.column_stack([flow, np.zeros(len(flow), np.int64)])
        wide[self._ends] = self.network.supply - flow.sum(1)
        return wide

    def offer(self, flow: Ints, *, win_ties: bool = False) -> bool:
        if is_better := super().offer(flow, win_ties=win_ties):
            loads = np.array(flow)
            loads[self._ends] = 0
            self._main.offer(loads[:, :-1], win_ties=win_ties)
        return is_better

    def raise_bound(self, bound: float) -> None:
        super().raise_bound(bound)
        self._main.raise_bound(self.stated_bound + self._paid)

    def conclude(self) -> bool:
        super().conclude()
        self._main.doubt = self.doubt or self._main.doubt
        if self.proven:
            self._main.exhaust()
        return self.over
