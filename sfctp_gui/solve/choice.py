"""The rule by which `auto` chooses an engine, and the coarser grid that some problems allow."""

import numpy as np

from sfctp_gui.core.network import Network

# In cells of the knapsack tables filled for one step of the bound: options times their sites' quantities.
PATTERN_WORK = 30_000_000
# A problem with few lanes is worth more work, as the pattern search then ends in a proof and its rivals seldom do.
SOME_PIECES, WORK_PER_PIECE, WORK_FOR_SOME_PIECES = 2_000, 400_000, 200_000_000
MOST_PATTERN_WORK = 4_000_000_000
MOST_OPTIONS = 3_000_000
FEW_PIECES = 60


def pattern_work(network: Network) -> float:
    """Infinite if the options or tables would take too much memory."""
    widths = (network.high - network.low + 1).astype(float)
    source, destination = np.divmod(network.lane_of_piece(), len(network.demand))
    table = float(max(network.supply.max(), network.demand.max())) * max(network.shape)
    if max(widths.sum(), table) > MOST_OPTIONS:
        return np.inf
    return float((widths * (network.supply[source] + network.demand[destination])).sum())


def is_linear(network: Network) -> bool:
    return not network.fixed.any() and not network.has_gaps() and np.diff(network.start).max() <= 1


def choose_engine(network: Network) -> str:
    pieces = len(network.low)
    if pieces <= FEW_PIECES:
        return "cbc"
    if is_linear(network):
        return "highs"
    affordable = min(WORK_PER_PIECE * pieces, WORK_FOR_SOME_PIECES) if pieces <= SOME_PIECES else PATTERN_WORK
    return "pattern" if pattern_work(network) <= affordable else "priced"


def substitute_for(failed: set[str]) -> str:
    """The engine that takes over, or none. Each of these needs less of the others than the one before."""
    return next((engine for engine in ("highs", "cbc", "exact") if engine not in failed), "")


def on_coarsest_grid(network: Network) -> tuple[Network, int]:
    """Count in the largest unit that all quantities and breaks share, where that loses no best plan.

    It does not if no load is forbidden and no price falls at a break. Each piece may then begin on the
    break before it, and for any choice of pieces the best loads are multiples of the unit.
    """
    unit = int(np.gcd.reduce(np.concatenate([network.supply, network.demand, network.high])))
    if unit <= 1 or network.has_gaps():
        return network, 1
    at_break = network.low - 1
    before = np.where(at_break > 0, np.roll(network.fixed + network.rate * network.high, 1), 0)
    if (network.fixed + network.rate * at_break < before).any():
        return network, 1
    supply, demand, high = (each // unit for each in (network.supply, network.demand, network.high))
    return network._replace(
        supply=supply, demand=demand, low=at_break // unit + 1, high=high, rate=network.rate * unit
    ), unit
