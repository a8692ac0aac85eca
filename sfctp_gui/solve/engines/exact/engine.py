"""The entry of the exact search."""

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.engines.exact import branching, transport
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.search.driver import Search


def _run(search: Search, _: Context) -> None:
    branching.run(search, search.network)


def _why_unfit(network: Network) -> str:
    return "The problem is too large for the exact search" if network.size > branching.MOST_PIECES else ""


ENGINE = Engine("exact", _run, transport.SUPPORTS, why_unfit=_why_unfit)
