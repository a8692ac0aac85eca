"""The entry of the search over mixed loads."""

from typing import Any

from sfctp_gui.solve.engines.entry import Context, Engine
from sfctp_gui.solve.network.features import SITES, Feature, features_of
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.search.driver import Search


def _run(search: Search[Any], context: Context) -> None:
    from sfctp_gui.solve.engines.mixed import periods, stages

    (periods if search.network.timeline else stages).run(search, context.prove)


def _load() -> None:
    from sfctp_gui.solve.engines.mixed import annealer, blocks, periods, set_cuts, site_flows, whole_blocks  # noqa: F401

    blocks.load_kernels()
    whole_blocks.load_kernels()
    annealer.load_kernels()
    set_cuts.load_kernels()
    site_flows.load_kernels()


def _why_unfit(network: Network) -> str:
    return (
        "" if Feature.MIXED_LOADS in features_of(network) else "There are no products, split loads, limits or periods"
    )


ENGINE = Engine(
    "mixed",
    _run,
    SITES | Feature.MIXED_LOADS | Feature.PERIODS,
    _load,
    has_kernels=True,
    solver="highs",
    why_unfit=_why_unfit,
)
