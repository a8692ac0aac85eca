"""The entry of the priced search."""

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.network.arrays import Network
from sfctp_gui.solve.search.driver import Search


def _run(search: Search, context: Context) -> None:
    from sfctp_gui.solve.engines.priced import stages

    stages.run(search, context.first_flow, context.prove)


def _load() -> None:
    from sfctp_gui.solve.engines.priced import stages

    stages.load_kernels()


def _why_unfit(network: Network) -> str:
    return "The priced search knows no depots, fixed costs of sites or single sourcing" if network.sites else ""


ENGINE = Engine("priced", _run, _load, has_kernels=True, solver="highs", why_unfit=_why_unfit)
