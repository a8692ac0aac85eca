"""The entry of the pattern search."""

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.engines.pattern.size import MOST_PATTERN_WORK, pattern_work
from sfctp_gui.solve.network.arrays import Network
from sfctp_gui.solve.search.driver import Search


def _run(search: Search, context: Context) -> None:
    from sfctp_gui.solve.engines.pattern import passes

    passes.run(search, context.first_flow)


def _load() -> None:
    from sfctp_gui.solve.engines.pattern import passes

    passes.load_kernels()


def _why_too_large(network: Network) -> str:
    return "The quantities are too large for the pattern search" if pattern_work(network) > MOST_PATTERN_WORK else ""


ENGINE = Engine("pattern", _run, _load, has_kernels=True, why_too_large=_why_too_large)
