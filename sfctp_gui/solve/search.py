"""The driver that all engines share: best plan, bound, deadline and Stop."""

import math
import threading
import time

import numpy as np

from sfctp_gui.core.network import Ints, Network

# Where prices share no unit this large, a proof may ignore savings below it: less than half a cent.
PROOF_TOLERANCE = 0.004


class Search:
    """Engines `offer` plans and `raise_bound` from any thread, and return once `over`.

    Costs are those of the network; `offset` is what the planner's total adds to them.
    """

    def __init__(
        self,
        network: Network,
        seconds: float,
        gap: float = 0.0,
        offset: float = 0.0,
        stop: threading.Event | None = None,
    ) -> None:
        self.network = network
        self.gap = gap / 100
        self.offset = offset
        self.stop = stop or threading.Event()
        self.flow: Ints | None = None
        self.cost = self.live_cost = math.inf
        self.bound = -math.inf
        self.proven = False
        # Set to make one engine return, so that another can go on.
        self.handing_over = False
        self.engine = ""
        self.warnings: list[str] = []
        self.lock = threading.RLock()
        self._deadline = time.monotonic() + seconds

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    @property
    def over(self) -> bool:
        """Whether the engine should return."""
        close_enough = self.gap > 0 and self.cost - self.bound <= self.gap * (self.bound + self.offset)
        return self.proven or close_enough or self.handing_over or self.stop.is_set() or not self.seconds_left

    @property
    def infeasible(self) -> bool:
        return self.proven and self.flow is None

    @property
    def grain(self) -> float:
        """The least saving that counts."""
        return max(self.network.unit, min(PROOF_TOLERANCE, 1e-7 * abs(self.cost) + 1e-9))

    @property
    def ceiling(self) -> float:
        """A better plan costs no more than this, with room for rounding error."""
        if self.flow is None:
            return math.inf
        return self.cost - self.grain + max(1e-3 * self.grain, 1e-14 * abs(self.cost))

    def offer(self, flow: Ints, *, win_ties: bool = False) -> bool:
        """Keep the loads if they are a plan and beat the best so far."""
        cost = self.network.cost(flow)
        with self.lock:
            noise = 1e-15 * abs(cost) + 1e-4 * self.grain
            if cost == math.inf or (cost > self.cost + noise if win_ties else cost >= self.cost - noise):
                return False
            self.flow, self.cost, self.live_cost = np.array(flow), cost, min(self.live_cost, cost)
            return True

    def raise_bound(self, bound: float) -> None:
        """Record that no plan better than the best costs less than `bound`, which must allow for its own error."""
        unit = self.network.unit
        if unit and math.isfinite(bound) and abs(bound) < 1e12 * unit:
            bound = math.ceil(bound / unit - 1e-3) * unit
        with self.lock:
            self.bound = min(max(self.bound, bound), self.cost)

    def conclude(self) -> bool:
        """End the search if the bound has met the best plan.

        Raising the bound does not do this by itself: which of two equal plans is kept must not hang on
        a race between threads, so each engine asks at a point that it reaches the same way every time.
        """
        with self.lock:
            if self.bound > self.ceiling or self.bound >= self.cost:
                if self.flow is None or 1e-15 * abs(self.cost) < max(self.grain, PROOF_TOLERANCE):
                    self.bound, self.proven = self.cost, True
                else:
                    self.bound = self.cost - 1e-14 * abs(self.cost)
                    self.warnings.append("The costs are too large to prove to the cent. Try a larger currency unit.")
                    self.stop.set()
            return self.over

    def exhaust(self) -> None:
        """Record that no better plan exists."""
        self.raise_bound(math.inf)
        self.conclude()
