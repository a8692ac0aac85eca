"""The entry of the site search."""

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.network.features import SITES, Feature, features_of, has_plain_rows
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.search.driver import Search


def _run(search: Search, context: Context) -> None:
    from sfctp_gui.solve.engines.sites import stages

    stages.run(search, context.prove)


def _load() -> None:
    from sfctp_gui.solve.engines.sites import stages

    stages.load_kernels()


def _why_unfit(network: Network) -> str:
    if not has_plain_rows(network):
        return "The site search knows only limits on the number of sites and on loads"
    return "" if features_of(network) else "There are no depots, fixed costs of sites or single sourcing"


ENGINE = Engine("sites", _run, SITES | Feature.ROWS, _load, has_kernels=True, solver="highs", why_unfit=_why_unfit)
