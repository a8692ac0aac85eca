"""The entry of CBC."""

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.milp import strong
from sfctp_gui.solve.search.driver import Search


def _run(search: Search, context: Context) -> None:
    context.prove(search)


def _load() -> None:
    from sfctp_gui.solve.engines.cbc import driver  # noqa: F401


ENGINE = Engine("cbc", _run, strong.SUPPORTS, _load, solver="cbc")
