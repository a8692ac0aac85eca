"""Which engine may take a network, and the rule by which `auto` chooses one."""

from sfctp_gui.plans.engine_names import ENGINE_NAMES
from sfctp_gui.solve.engines.entry import Engine
from sfctp_gui.solve.engines.pattern.engine import as_searched
from sfctp_gui.solve.engines.pattern.size import pattern_work
from sfctp_gui.solve.network.features import WORDS, Feature, features_of
from sfctp_gui.solve.network.mixed.model import MixedNetwork
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.network.single_sourcing import linear_pieces
from sfctp_gui.solve.worker.lineup import CBC, HIGHS, LINEUP, MIXED, PATTERN, PRICED, SITES

# The most `pattern_work` that is worth it.
PATTERN_WORK = 30_000_000
# A problem with few lanes is worth more work, as the pattern search then ends in a proof.
MOST_PIECES_FOR_MORE_WORK, MORE_WORK = 2_000, 200_000_000
# Beyond this work for each piece, the priced search is the quicker, or else the site search.
WORK_PER_PIECE, WORK_PER_PIECE_WITH_SITES = 50_000, 400_000
MOST_PIECES_FOR_CBC, MOST_MIXED_PIECES_FOR_CBC = 60, 20
# With rates alone, these leave a linear program.
LINEAR = Feature.TRANSIT | Feature.PAYING_LOOPS | Feature.SUPPLY_TERMS | Feature.PARALLEL_ARCS


def candidates(name: str) -> list[Engine]:
    """The engines that this setting may lead to, the quickest to load first."""
    return [CBC, HIGHS, PATTERN, PRICED, SITES, MIXED] if name == "auto" else [LINEUP[name]]


def why_not(engine: Engine, network: Network) -> str:
    """The first half of a sentence, or nothing if the engine may take the network."""
    if missing := features_of(network) & ~engine.supports:
        name, (*others, last) = ENGINE_NAMES[engine.name], [words for each, words in WORDS.items() if each in missing]
        return f"{name[0].upper()}{name[1:]} knows no {', '.join(others)}{' or ' * bool(others)}{last}"
    return engine.why_unfit(network)


def general_engine(network: Network) -> Engine:
    """The quickest of those that take any size."""
    return next(engine for engine in (PRICED, SITES, MIXED, HIGHS) if not why_not(engine, network))


def is_linear(network: Network) -> bool:
    """Whether a linear program alone solves it."""
    return features_of(network) in LINEAR and bool(linear_pieces(network).all())


def choose_engine(network: Network | MixedNetwork) -> str:
    """The name of the one that `auto` runs."""
    if isinstance(network, MixedNetwork):
        # Where prices share no unit, CBC's word is no proof.
        return (CBC if network.size <= MOST_MIXED_PIECES_FOR_CBC and network.unit else MIXED).name
    if network.size <= MOST_PIECES_FOR_CBC:
        return CBC.name
    if is_linear(network):
        return HIGHS.name
    return (PATTERN if _suits_patterns(network) else general_engine(network)).name


def _suits_patterns(network: Network) -> bool:
    features = features_of(network)
    if features not in PATTERN.supports or linear_pieces(network).all():
        return False
    searched, a_piece = as_searched(network), WORK_PER_PIECE_WITH_SITES if features else WORK_PER_PIECE
    is_small = searched.size <= MOST_PIECES_FOR_MORE_WORK
    return pattern_work(searched) <= (min(a_piece * searched.size, MORE_WORK) if is_small else PATTERN_WORK)
