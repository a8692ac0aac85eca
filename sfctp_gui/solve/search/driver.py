"""The driver that all engines share: incumbent, lower bound, deadline and Stop."""

import logging
import math
import threading
import time
from typing import TYPE_CHECKING, Generic, TypeVar

import numpy as np

from sfctp_gui.plans.engine_names import failure_text
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.mixed.tidying import tidied
from sfctp_gui.solve.network.model import Network

if TYPE_CHECKING:
    import typing_extensions

    Model = typing_extensions.TypeVar("Model", bound=Network | MixedNetwork, default=Network)
else:
    Model = TypeVar("Model")

# Where prices share no larger unit, a proof may ignore savings of this share of the total, but never half a cent.
PROOF_SHARE, PROOF_TOLERANCE = 1e-10, 0.004
# The share of the numbers that make up a price by which floating point can miss it.
PRICE_ERROR = 1e-15


class Search(Generic[Model]):
    """Engines `offer` plans and `raise_bound` from any thread, and return once `over`.

    The `incumbent` is the best plan so far, at its `cost`. Costs are those of the network; `offset` is what the
    planner's total adds to them.
    """

    def __init__(
        self,
        network: Model,
        seconds: float,
        gap: float = 0.0,
        offset: float = 0.0,
        stop: threading.Event | None = None,
    ) -> None:
        self.network: Model = network
        self.gap = gap / 100
        self.offset = offset
        self.stop = stop or threading.Event()
        self.cancelled_in_offset = 0.0
        self._cancelled = math.nan, 0.0
        self.incumbent: Ints | None = None
        self.cost = math.inf
        # The cheapest plan that CBC says it holds. It hands plans over only when it ends.
        self.promised_cost = math.inf
        self.bound = -math.inf
        self.proven = False
        # Set to make one engine return, so that another can go on.
        self.handing_over = False
        self.engine = self.confirmed_by = ""
        self.failed: set[str] = set()
        # Why there may be no proof, to be said if there is none.
        self.doubt = ""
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
        """Whether it is proven that there is no plan."""
        return self.proven and self.incumbent is None

    @property
    def grain(self) -> float:
        """The least saving that counts. It follows the bound, so that it never falls below one already relied on."""
        return max(self.network.unit, min(PROOF_TOLERANCE, PROOF_SHARE * max(self.bound + self.offset, 0) + 1e-10))

    @property
    def least_saving(self) -> float:
        """What a saving of one grain can shrink to, between two prices in floating point."""
        return self.grain - min(2 * PRICE_ERROR * self._cancelling(), self.grain / 2)

    @property
    def stated_bound(self) -> float:
        """The bound to tell, which holds for the true prices and not only for their floating-point forms."""
        return self.bound - PRICE_ERROR * self._cancelling()

    @property
    def is_owed_a_plan(self) -> bool:
        """Whether CBC holds a better plan than it has handed over."""
        return self.promised_cost < self.cost

    @property
    def cutoff(self) -> float:
        """A better plan costs no more than this, with room for rounding error."""
        if self.incumbent is None:
            return math.inf
        return self.cost - self.least_saving + max(1e-3 * self.grain, 1e-14 * abs(self.cost))

    def is_within(self, share: float) -> bool:
        """Whether there is a plan, and the bound is short of its cost by no more than this share."""
        return self.incumbent is not None and self.cost - self.bound <= share * abs(self.cost + self.offset)

    def offer(self, flow: Ints, *, win_ties: bool = False) -> bool:
        """Keep the loads if they are a plan and beat the incumbent."""
        network: Network | MixedNetwork = self.network
        flow = network.without_loops(flow) if isinstance(network, Network) else flow
        cost = network.cost(flow)
        if isinstance(network, MixedNetwork) and cost < math.inf and cost <= self.cost + self.grain:
            flow, cost = tidied(network, flow, cost)
        with self.lock:
            noise = 1e-15 * abs(cost) + 1e-4 * self.grain
            if cost == math.inf or (cost > self.cost + noise if win_ties else cost >= self.cost - noise):
                return False
            self.incumbent, self.cost = np.array(flow), cost
            return True

    def raise_bound(self, bound: float) -> None:
        """Record that no plan better than the incumbent costs less than `bound`, which must allow for its own error."""
        unit = self.network.unit
        if unit and math.isfinite(bound) and abs(bound) < 1e12 * unit:
            # Rounding up must not turn a price's floating-point error into a whole unit.
            error = 1e-3 + PRICE_ERROR * self._cancelling() / unit
            bound = math.ceil(bound / unit - error) * unit if error < 1 else bound
        with self.lock:
            self.bound = min(max(self.bound, bound), self.cost)

    def withdraw_bound(self, sound_bound: float) -> None:
        """Go back to a bound that does not rest on a solver which has been shown wrong."""
        with self.lock:
            self.bound = min(sound_bound, self.cost)

    def note_failure(self, engine: str, substitute: str, cause: str = "") -> None:
        """Without a `cause`, the exception that is being handled goes to the log."""
        if not cause:
            logging.getLogger(__name__).exception("The engine %s failed", engine)
        if engine not in self.failed:
            self.failed.add(engine)
            self.warnings.append(failure_text(engine, substitute, cause))
        self.engine = substitute if self.engine == engine else self.engine

    def conclude(self) -> bool:
        """End the search if the bound has met the incumbent.

        Raising the bound does not do this by itself: which of two equal plans is kept must not hang on
        a race between threads, so each engine asks at a point that it reaches the same way every time.
        """
        with self.lock:
            if self.bound > self.cutoff or self.bound >= self.cost:
                if self.incumbent is None or (blur := self._blur()) < max(self.grain, PROOF_TOLERANCE):
                    self.bound, self.proven = self.cost, True
                else:
                    self.bound = self.cost - 10 * blur
                    self.doubt = "The costs are too large to prove to the cent. Try a larger currency unit."
                    self.stop.set()
            return self.over

    def exhaust(self) -> None:
        """Record that no better plan exists."""
        self.raise_bound(math.inf)
        self.conclude()

    def _blur(self) -> float:
        """How far floating point can be from the true cost of a plan as good as the incumbent."""
        return PRICE_ERROR * (abs(self.cost) + abs(self.offset) + self._cancelling())

    def _cancelling(self) -> float:
        """A marginal rate far up a tariff makes a piece's price the small difference of two numbers of this size.

        Finding it takes a pass over all pieces, so it is kept until the cost has halved or a proof is near.
        """
        cost, size = self._cancelled
        is_near = self.bound >= self.cost - self.grain
        if math.isnan(cost) or self.cost < (cost if is_near else cost / 2 if cost > 0 else cost * 2):
            size = -float(self.network.pieces.fixed.min(initial=0))
            size = size and -float(self.network.affordable(self.cost).pieces.fixed.min(initial=0))
            self._cancelled = self.cost, size
        return size + self.cancelled_in_offset
