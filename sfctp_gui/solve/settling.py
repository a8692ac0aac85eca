"""The rule by which a search ends by itself: the plan is close to the best possible, and has stopped improving."""

from collections import deque
from decimal import Decimal

from sfctp_gui.plans.result import Progress, gap_percent

GAP_PERCENT, GAIN_PERCENT, QUIET_SECONDS = Decimal(1), Decimal("0.01"), 3
RULE = (
    f"the plan is within {GAP_PERCENT}% of the best possible and has improved by less than {GAIN_PERCENT}% "
    f"in {QUIET_SECONDS} seconds"
)


class Settling:
    """Remembers the costs of the last few seconds."""

    def __init__(self) -> None:
        self._costs: deque[tuple[float, Decimal]] = deque()

    def is_settled(self, now: Progress) -> bool:
        """Give it every step of the search, in order."""
        if now.total_cost is None:
            return False
        costs, long_ago = self._costs, now.seconds - QUIET_SECONDS
        costs.append((now.seconds, now.total_cost))
        while len(costs) > 1 and costs[1][0] <= long_ago:
            costs.popleft()
        (then, earlier), gap = costs[0], gap_percent(now.total_cost, now.lower_bound)
        is_quiet = then <= long_ago and 100 * (earlier - now.total_cost) < GAIN_PERCENT * now.total_cost
        return is_quiet and gap is not None and gap <= GAP_PERCENT
