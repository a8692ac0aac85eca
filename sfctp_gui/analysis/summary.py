"""The headline figures of a result, as the workbook and the report state them."""

from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.analysis.comparison import Comparison
from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.listings import Entry, Kind
from sfctp_gui.plans.result import Result
from sfctp_gui.text.numbers import ZERO, count_text, money_text, quantity_text


class Figure(NamedTuple):
    label: str
    value: Entry
    kind: Kind = "text"


def summary(result: Result, savings: Comparison | None, overrules_cost: Difference | None) -> list[Figure]:
    problem, plan = result.problem, result.plan
    assert plan is not None
    currency, unit = (f" ({text})" if text else "" for text in (problem.tables.currency, problem.tables.unit))
    figures = [Figure(f"Total cost{currency}", plan.total_cost, "money"), Figure("Status", result.verdict)]
    if result.lower_bound is not None:
        figures.append(Figure("No plan can cost less than", result.lower_bound, "money"))
    if result.gap is not None:
        figures.append(Figure("Gap (%)", result.gap, "money"))
    figures += [Figure("Variable cost", plan.variable_cost, "money"), Figure("Fixed cost", plan.fixed_cost, "money")]
    if plan.unmet and not problem.serves_most:
        figures += [
            Figure("Freight cost", plan.freight_cost, "money"),
            Figure("Shortage cost", plan.shortage_cost, "money"),
        ]
    if plan.unmet:
        figures.append(Figure(f"Unmet demand{unit}", plan.unmet_quantity, "quantity"))
    figures += [
        Figure(f"Shipped{unit}", sum(plan.shipped, ZERO), "quantity"),
        Figure(f"Spare supply{unit}", sum(problem.supplies, ZERO) - sum(plan.shipped, ZERO), "quantity"),
        Figure("Lanes used", len(plan.shipments), "count"),
    ]
    if savings:
        figures += [
            Figure("Today's cost", savings.before.total_cost, "money"),
            Figure("Saving", savings.saving, "money"),
        ]
    if problem.overrules:
        cost = overrules_cost.sentence("Keeping them") if overrules_cost else ""
        figures.append(Figure("Overrules", f"{count_text(len(problem.overrules), 'lane')}. {cost}".strip()))
    return figures


def saving_sentence(savings: Comparison, currency: str) -> str:
    before_cost, saving = savings.before.total_cost, savings.saving
    share = f" ({100 * abs(saving) / before_cost:.1f}%)" if before_cost > Decimal(0) else ""
    amount = f"{money_text(abs(saving))} {currency}".strip() + share
    text = f"The plan saves {amount} against" if saving >= 0 else f"The plan costs {amount} more than"
    broken = len(savings.before.breaches)
    before, after = (quantity_text(sum(plan.received, ZERO)) for plan in (savings.before, savings.after))
    unlike = f"break {count_text(broken, 'rule')}" if broken else f"deliver {before} and the plan {after}"
    caveat = (
        f" The baseline's shipments {unlike}, so the two are not like for like." if broken or before != after else ""
    )
    return f"{text} today's {money_text(before_cost)}.{caveat}"
