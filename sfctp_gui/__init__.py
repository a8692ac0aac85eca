"""SFCTP Planner: what to ship on which lane when carriers charge by slab.

The names in `__all__` are the public API. Everything else in the package may change between releases.
"""

import importlib
from typing import Any

__version__ = "1.0.0"

# Loaded on first use, so that the window and each worker process start without what they do not need.
_HOMES = {
    "read_problem": "files.opening",
    "solve_problem": "solve.runner",
    "export_plan": "files.export.plan",
    "export_model": "solve.export_model",
    "export_report": "ui.report",
    "overrule": "core.variations",
    "allow_shortage": "core.variations",
    "change_by_percent": "core.variations",
    "with_baseline": "core.variations",
    "price_baseline": "core.insights",
    "compare": "core.insights",
    "slab_hints": "core.insights",
    "why_not": "solve.what_if",
    "cost_of_overrules": "solve.what_if",
    "Problem": "core.problem",
    "Result": "core.result",
    "Progress": "core.result",
    "Plan": "core.plan",
    "Shipment": "core.plan",
    "InputError": "core.faults",
    "PlannerError": "core.faults",
}
__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
