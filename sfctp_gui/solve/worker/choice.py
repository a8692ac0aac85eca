"""The rule by which `auto` chooses an engine."""

import numpy as np

from sfctp_gui.solve.engines.entry import Engine
from sfctp_gui.solve.engines.pattern.size import pattern_work
from sfctp_gui.solve.network.arrays import Network
from sfctp_gui.solve.network.sites import plain_pieces
from sfctp_gui.solve.search.transported import can_be_transported, transported
from sfctp_gui.solve.worker.lineup import LINEUP

# The most `pattern_work` that is worth it.
PATTERN_WORK = 30_000_000
# A problem with few lanes is worth more work, as the pattern search then ends in a proof and its rivals seldom do.
MOST_PIECES_FOR_MORE_WORK, WORK_PER_PIECE, MORE_WORK = 2_000, 400_000, 200_000_000
MOST_PIECES_FOR_CBC = 60


def candidates(name: str) -> list[Engine]:
    """The engines that this setting may lead to, the quickest to load first."""
    return [LINEUP[each] for each in (("cbc", "highs", "pattern", "priced", "sites") if name == "auto" else (name,))]


def is_linear(network: Network) -> bool:
    if network.sites and (network.sites.opening.any() or network.sites.single.any()):
        return False
    return not network.fixed.any() and not network.has_gaps() and np.diff(network.start).max() <= 1


def choose_engine(network: Network) -> str:
    if len(network.low) <= MOST_PIECES_FOR_CBC:
        return "cbc"
    if is_linear(network):
        return "highs"
    if network.sites:
        has_staircases = can_be_transported(network) and not plain_pieces(network).all()
        return "pattern" if has_staircases and _suits_patterns(transported(network)) else "sites"
    return "pattern" if _suits_patterns(network) else "priced"


def _suits_patterns(network: Network) -> bool:
    pieces = len(network.low)
    affordable = min(WORK_PER_PIECE * pieces, MORE_WORK) if pieces <= MOST_PIECES_FOR_MORE_WORK else PATTERN_WORK
    return pattern_work(network) <= affordable
