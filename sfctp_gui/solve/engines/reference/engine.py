"""The entry of the paper's model."""

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.engines.reference.model import check_reference_can_express, reference_model
from sfctp_gui.solve.network.features import Feature
from sfctp_gui.solve.search.driver import Search


def _run(search: Search, context: Context) -> None:
    model = reference_model(context.problem, search.network, context.base, search.offset)
    context.prove(search, model_of=lambda _: model)


ENGINE = Engine("reference", _run, Feature.NONE, solver="cbc", check=check_reference_can_express)
