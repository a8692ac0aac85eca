"""The headline figures of a result, as the workbook and the report state them."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import starmap
from typing import NamedTuple

from sfctp_gui.analysis.baseline import PartlyPriced, has_whole_price
from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.comparison import Comparison, delivered, offers_price
from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.limit_listing import binding_text
from sfctp_gui.analysis.listings import Entry, Kind
from sfctp_gui.analysis.looking_ahead import LookingAhead
from sfctp_gui.analysis.site_kinds import has_only_depots, has_sites_to_show
from sfctp_gui.analysis.stock import supplied
from sfctp_gui.analysis.study.advice import is_study
from sfctp_gui.analysis.study.carbon import co2_sentence
from sfctp_gui.analysis.study.service import service_sentence
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result, stated_gap
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import ZERO, count_text, money_text, quantity_text


class Figure(NamedTuple):
    """One labelled line of the summary."""

    label: str
    value: Entry
    kind: Kind = "text"


def summary(
    result: Result, savings: Comparison | None, overrules_cost: Difference | None, worth: LookingAhead | None = None
) -> list[Figure]:
    """The figures of a result that has a plan, in the order in which they are shown."""
    problem, plan = result.problem, result.plan
    assert plan is not None
    currency, unit = (f" ({text})" if text else "" for text in (problem.tables.currency, problem.tables.unit))
    figures = [Figure(f"Total cost{currency}", plan.total_cost, "money"), *_of_proof(result)]
    figures += [Figure("Variable cost", plan.variable_cost, "money"), Figure("Fixed cost", plan.fixed_cost, "money")]
    figures += [Figure(f"{part} cost", cost, "money") for part, cost in cost_parts(problem, plan).items()]
    figures += [*_of_loads(problem, plan, unit), *_over_time(problem, plan, unit)]
    if has_sites_to_show(problem):
        figures.append(Figure("Open", open_sites_text(plan)))
    if plan.limits:
        figures.append(Figure("Limits", binding_text(plan).capitalize()))
    if savings:
        figures += _of_saving(savings, problem.tables.currency)
    if worth:
        figures.append(Figure("Looking ahead", worth.sentence()))
    figures += starmap(Figure, study_remarks(problem, plan, savings.before if savings else None).items())
    if problem.overruled:
        cost = overrules_cost.sentence("Keeping them") if overrules_cost else ""
        figures.append(Figure("Overrules", f"{count_text(len(problem.overruled), 'lane')}. {cost}".strip()))
    return figures


def _of_proof(result: Result) -> Iterator[Figure]:
    yield Figure("Status", result.verdict)
    yield from (Figure("Left out", text) for text in result.left_out)
    yield from (Figure("Basis", text) for text in result.problem.estimates)
    if result.lower_bound is not None:
        label = "Least cost of the simpler job" if result.left_out else "No plan can cost less than"
        yield Figure(label, result.lower_bound, "money")
    if result.gap is not None:
        yield Figure("Gap (%)", ZERO if result.status == "optimal" else stated_gap(result.gap), "money")


def _of_loads(problem: Problem, plan: Plan, unit: str) -> Iterator[Figure]:
    if plan.unmet:
        yield Figure(f"Unmet demand{unit}", plan.unmet_quantity, "quantity")
    taken, spare = supplied(problem, plan)
    # What a depot takes from its own supply may never leave it.
    label = "Shipped" if taken == sum(plan.shipped) and not plan.stock else "Supplied"
    yield Figure(label + unit, taken, "quantity")
    if spare is not None:
        yield Figure(f"Spare supply{unit}", spare, "quantity")
    yield Figure("Lanes used", len(plan.lanes), "count")
    if len(plan.shipments) > len(plan.lanes):
        yield Figure("Shipments", len(plan.shipments), "count")


def _of_saving(savings: Comparison, currency: str) -> Iterator[Figure]:
    if has_whole_price(savings.before):
        yield Figure("Today's cost", savings.before.total_cost, "money")
    if savings.is_comparable:
        yield Figure("Saving", savings.saving, "money")
    else:
        yield Figure("Saving", saving_sentence(savings, currency))


def _over_time(problem: Problem, plan: Plan, unit: str) -> list[Figure]:
    goods, keeping = problem.goods, problem.keeping
    loads = {
        "Sent": sum((each.quantity for each in plan.shipments if has_only_depots(problem)), ZERO),
        "Opening stock": goods.load_of((product, each.opening) for (_, product), each in keeping.kept.items()),
        "Already on the way": goods.load_of((key[1], each) for own in keeping.on_the_way for key, each in own.items()),
        "Closing stock": sum((each.load for each in plan.stock if each.held.period == goods.period_count - 1), ZERO),
    }
    figures = [Figure(label + unit, load, "quantity") for label, load in loads.items() if load]
    if plan.periods:
        figures.append(Figure("Periods", f"{len(plan.periods):,}, from {plan.periods[0]} to {plan.periods[-1]}"))
    return figures if problem.tables.is_timed else []


def study_remarks(problem: Problem, plan: Plan, today: Plan | None) -> dict[str, str]:
    """By label, those that apply."""
    check = check_invoices(problem)
    remarks = {
        "Invoices": f"{check.sentence()} {check.caveat()}".strip() if check else "",
        "Service": service_sentence(problem, plan, today) if is_study(problem) else "",
        "CO2": co2_sentence(problem, plan, today),
    }
    return {label: text for label, text in remarks.items() if text}


def cost_parts(problem: Problem, plan: Plan) -> dict[str, Decimal]:
    """What the total is made of; nothing if it is all freight."""
    parts = {"Site": plan.site_cost} if plan.site_cost else {}
    parts |= {"Holding": plan.holding_cost} if plan.holding_cost else {}
    parts |= {"Shortage": plan.shortage_cost} if plan.unmet and not problem.serves_most else {}
    parts |= {"CO2": plan.co2_cost} if plan.co2_cost else {}
    return parts and {"Freight": plan.freight_cost, **parts}


def open_sites_text(plan: Plan) -> str:
    """Such as "2 of 3 sources and 1 of 4 depots". A lone source beside depots is not counted."""
    kinds = {kind: [site.is_open for site in plan.sites if site.kind == kind] for kind in ("source", "depot")}
    if len(kinds["source"]) == 1 and kinds["depot"]:
        del kinds["source"]
    return " and ".join(f"{sum(each):,} of {count_text(len(each), kind)}" for kind, each in kinds.items() if each)


def saving_amount(savings: Comparison, currency: str) -> str:
    """Such as "1,200.00 (4.5%)", without its sign."""
    before_cost, saving = savings.before.total_cost, abs(savings.saving)
    share = f" ({100 * saving / before_cost:.1f}%)" if before_cost > Decimal(0) else ""
    return money_text(saving, currency) + share


def saving_sentence(savings: Comparison, currency: str) -> str:
    """The saving against today with its caveats, or why none can be given."""
    if not savings.is_comparable:
        return f"No saving can be given. {_why_unlike(savings, currency)}"
    amount = saving_amount(savings, currency)
    text = f"The plan saves {amount} against" if savings.saving >= 0 else f"The plan costs {amount} more than"
    return f"{text} today's {money_text(savings.before.total_cost)}. {saving_caveat(savings)}".strip()


def _why_unlike(savings: Comparison, currency: str) -> str:
    if savings.before.lacks:
        return savings.before.lacks
    if unpriced := savings.before.unpriced:
        lanes = ", ".join(route_text(each.source, each.destination) for each in unpriced[:2])
        shipments = count_text(len(savings.before.shipments), "shipment")
        return (
            f"There is no price for {len(unpriced):,} of today's {shipments}: "
            f"{lanes}{' and others' * (len(unpriced) > 2)}. Give a price for each such lane and load."
        )
    before, after = (quantity_text(delivered(plan)) for plan in (savings.before, savings.after))
    if isinstance(savings.before, PartlyPriced):
        today, planned = (money_text(offers_price(plan), currency) for plan in (savings.before, savings.after))
        return (
            "The baseline does not say which products are shipped, so what is paid by product is not known. "
            f"Without that, freight is {today} today, for {before} delivered, and {planned} in the plan, for {after}."
        )
    return (
        f"Today's cost is {money_text(savings.before.total_cost, currency)}, but the baseline's shipments deliver "
        f"{before} and the plan {after}, so the two are not like for like."
    )


def saving_caveat(savings: Comparison) -> str:
    """What makes today's cost and the plan's less than like for like. Empty if nothing."""
    breaches, caveat = savings.before.breaches, ""
    before, after = (quantity_text(delivered(plan)) for plan in (savings.before, savings.after))
    if breaches:
        more = f" There {'is' if len(breaches) == 2 else 'are'} {len(breaches) - 1:,} more." if breaches[1:] else ""
        caveat = f"The two are not like for like, as today's shipments do not fit the inputs: {breaches[0]}{more}"
    if before != after:
        ending = "." if breaches else ", so the two are not like for like."
        caveat += f" The baseline's shipments deliver {before} and the plan {after}{ending}"
    caveat = " ".join([caveat, *savings.before.remarks])
    if idle := [site.name for site in savings.before.sites if site.fixed_cost and not site.quantity]:
        names = ", ".join(idle[:3]) + " and others" * (len(idle) > 3)
        caveat += f" Today's cost includes the fixed cost of {names}, set open."
    if savings.after.limits:
        caveat += " Today's shipments are priced on their cheapest offers, whatever the limits say."
    return caveat.strip()
