"""The entry of the pattern search."""

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.engines.pattern.size import MOST_PATTERN_WORK, pattern_work
from sfctp_gui.solve.network.arrays import Network
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.transported import Transported, can_be_transported, transported


def _run(search: Search, context: Context) -> None:
    from sfctp_gui.solve.engines.pattern import passes

    if search.network.sites:
        plain = Transported(search)
        passes.run(plain, plain.widened(context.first_flow))
    else:
        passes.run(search, context.first_flow)


def _load() -> None:
    from sfctp_gui.solve.engines.pattern import passes

    passes.load_kernels()


def _why_unfit(network: Network) -> str:
    if not can_be_transported(network):
        return "The pattern search knows no single sourcing, and cannot rule out loops between depots"
    network = transported(network) if network.sites else network
    return "The quantities are too large for the pattern search" if pattern_work(network) > MOST_PATTERN_WORK else ""


ENGINE = Engine("pattern", _run, _load, has_kernels=True, why_unfit=_why_unfit)
