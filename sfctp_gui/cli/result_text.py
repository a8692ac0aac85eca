"""A result as `sfctp solve` prints it."""

from sfctp_gui.analysis.baseline import price_baseline
from sfctp_gui.analysis.comparison import compare
from sfctp_gui.analysis.limit_listing import binding_text, ranked, use_text
from sfctp_gui.analysis.listings import contents_text
from sfctp_gui.analysis.load_list import has_load_list, shipment_numbers
from sfctp_gui.analysis.study.advice import is_study
from sfctp_gui.analysis.summary import saving_sentence, study_remarks
from sfctp_gui.cli.text import aligned
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.text.numbers import money_text, quantity_text

MOST_LIMITS = 20


def describe(result: Result) -> str:
    problem, plan = result.problem, result.plan
    left_out = [f"Left out: {text}" for text in result.left_out]
    if plan is None:
        return "\n".join([f"{result.verdict}.", *left_out])
    parts = [_shipments(problem, plan), _sites(plan) if problem.tables.has_sites else "", _limits(problem, plan)]
    total = money_text(plan.total_cost, problem.tables.currency)
    verdict = f"Total cost {total}. {result.verdict} ({result.engine}, {result.seconds:.2f} s)."
    today = price_baseline(problem) if is_study(problem) else None
    remarks = list(study_remarks(problem, plan, today).values())
    remarks += [saving_sentence(compare(today, plan), problem.tables.currency)] if today else []
    return "\n".join([*(f"{part}\n" for part in parts if part), verdict, *remarks, *problem.estimates, *left_out])


def _shipments(problem: Problem, plan: Plan) -> str:
    rows = [("Shipment", "Source", "Destination", "Quantity", "Slab", "Cost", "", "Products" * bool(problem.products))]
    for number, each in zip(shipment_numbers(plan), plan.shipments, strict=True):
        figures = quantity_text(each.quantity), str(each.slab) * (not each.past), money_text(each.cost)
        rows.append((str(number), each.source, each.destination, *figures, each.offer, contents_text(each)))
    for short in plan.unmet:
        product = short.product and f"{quantity_text(short.quantity)} × {short.product}"
        rows.append(
            ("", "(unmet)", short.destination, quantity_text(short.load), "", money_text(short.cost), "", product)
        )
    first = 0 if has_load_list(problem) else 1
    return aligned([row[first:] for row in rows], "><<>>><<"[first:])


def _sites(plan: Plan) -> str:
    rows = [
        (each.name, "open" if each.is_open else "not used", quantity_text(each.quantity), money_text(each.cost))
        for each in plan.sites
    ]
    return aligned([("Site", "State", "Shipped", "Cost"), *rows], "<<>>")


def _limits(problem: Problem, plan: Plan) -> str:
    if not plan.limits:
        return ""
    more = [f"… and {len(plan.limits) - MOST_LIMITS:,} more, which --json lists."] * (len(plan.limits) > MOST_LIMITS)
    lines = (use_text(problem, use) for use in ranked(plan)[:MOST_LIMITS])
    return "\n".join([f"{binding_text(plan).capitalize()}.", *lines, *more])
