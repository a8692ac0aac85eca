"""The entry of the pattern search."""

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.engines.pattern import tuning
from sfctp_gui.solve.engines.pattern.size import pattern_work
from sfctp_gui.solve.network.features import features_of
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.search import split_nodes
from sfctp_gui.solve.search.driver import Search


def _run(search: Search, context: Context) -> None:
    from sfctp_gui.solve.engines.pattern import passes

    if features_of(search.network):
        plain = split_nodes.SplitSearch(search)
        passes.run(plain, plain.split.widened(context.first_flow))
    else:
        passes.run(search, context.first_flow)


def _load() -> None:
    from sfctp_gui.solve.engines.pattern import passes

    passes.load_kernels()


def as_searched(network: Network) -> Network:
    """The transportation problem that it would solve."""
    return split_nodes.Split(network).network if features_of(network) else network


def _why_unfit(network: Network) -> str:
    is_too_large = pattern_work(as_searched(network)) > tuning.MOST_CELLS
    return "The quantities are too large for the pattern search" if is_too_large else ""


ENGINE = Engine("pattern", _run, split_nodes.SUPPORTS, _load, has_kernels=True, why_unfit=_why_unfit)
