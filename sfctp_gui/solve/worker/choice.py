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
# A problem with few lanes is worth more work, as the pattern search then ends in a proof.
MOST_PIECES_FOR_MORE_WORK, MORE_WORK = 2_000, 200_000_000
# Beyond this work for each piece, the priced search is the quicker, or else the site search.
WORK_PER_PIECE, WORK_PER_PIECE_WITH_SITES = 50_000, 400_000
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
        is_suited = has_staircases and _suits_patterns(transported(network), WORK_PER_PIECE_WITH_SITES)
        return "pattern" if is_suited else "sites"
    return "pattern" if _suits_patterns(network, WORK_PER_PIECE) else "priced"


def _suits_patterns(network: Network, work_per_piece: int) -> bool:
    pieces = len(network.low)
    affordable = min(work_per_piece * pieces, MORE_WORK) if pieces <= MOST_PIECES_FOR_MORE_WORK else PATTERN_WORK
    return pattern_work(network) <= affordable
