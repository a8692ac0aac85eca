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
    "export_load_list": "files.export.load_list",
    "export_order_sheet": "files.export.order_sheet",
    "list_loads": "analysis.load_list",
    "export_model": "files.export.model",
    "export_report": "ui.report.pdf",
    "overrule": "plans.variations",
    "allow_shortage": "plans.variations",
    "with_status": "plans.variations",
    "single_source": "plans.variations",
    "change_by_percent": "plans.variations",
    "with_surcharge": "plans.variations",
    "with_limit": "plans.variations",
    "without_limit": "plans.variations",
    "split_loads": "plans.variations",
    "with_days_allowed": "plans.variations",
    "with_greatest_distance": "plans.variations",
    "with_deliveries": "plans.variations",
    "with_co2": "plans.variations",
    "check_invoices": "analysis.calibration",
    "export_invoice_check": "files.export.study",
    "service_levels": "analysis.study.service",
    "sweep": "analysis.study.sweep",
    "suggest_depots": "analysis.greenfield",
    "explain_price": "analysis.explanation",
    "with_baseline": "plans.variations",
    "price_baseline": "analysis.comparison",
    "compare": "analysis.comparison",
    "roll_on": "analysis.rolling.next_problem",
    "read_forecast": "files.opening",
    "what_changed": "analysis.rolling.changes",
    "slab_hints": "analysis.slab_hints",
    "why_not": "analysis.what_if",
    "why_not_site": "analysis.what_if",
    "cost_of_limit": "analysis.what_if",
    "cost_of_overrules": "analysis.what_if",
    "worth_of_looking_ahead": "analysis.looking_ahead",
    "brought_forward": "analysis.brought_forward",
    "Problem": "plans.problem",
    "Result": "plans.result",
    "Progress": "plans.result",
    "Plan": "plans.plan",
    "Shipment": "plans.plan",
    "InputError": "text.errors",
    "PlannerError": "text.errors",
}
__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
