"""The entry of the priced search."""

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.network.features import Feature
from sfctp_gui.solve.search.driver import Search


def _run(search: Search, context: Context) -> None:
    from sfctp_gui.solve.engines.priced import stages

    stages.run(search, context.first_flow, context.prove)


def _load() -> None:
    from sfctp_gui.solve.engines.priced import stages

    stages.load_kernels()


ENGINE = Engine("priced", _run, Feature.NONE, _load, has_kernels=True, solver="highs")
