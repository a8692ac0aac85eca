"""A result as `sfctp solve` prints it."""

import sys
from itertools import compress

from sfctp_gui.analysis.baseline import price_baseline
from sfctp_gui.analysis.brought_forward import forward_listing, forward_sentence
from sfctp_gui.analysis.comparison import compare
from sfctp_gui.analysis.limit_listing import binding_text, ranked, use_text
from sfctp_gui.analysis.listings import ARRIVES, PERIOD, breakdown_listing, contents_text
from sfctp_gui.analysis.load_list import has_load_list
from sfctp_gui.analysis.looking_ahead import LookingAhead
from sfctp_gui.analysis.periods import arrives_text, leaves_text
from sfctp_gui.analysis.site_kinds import has_sites_to_show
from sfctp_gui.analysis.study.advice import is_study
from sfctp_gui.analysis.summary import saving_sentence, study_remarks
from sfctp_gui.cli.text import aligned, listing_text
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.text.numbers import money_text, quantity_text

MOST_LIMITS = 20


def describe(result: Result) -> str:
    """The plan's tables, and then its total and verdict; without a plan, the verdict alone."""
    problem, plan = result.problem, result.plan
    left_out = [f"Left out: {text}" for text in result.left_out]
    if plan is None:
        return "\n".join([f"{result.verdict}.", *left_out])
    parts = [_shipments(problem, plan), _stock(result), _sites(plan) if has_sites_to_show(problem) else ""]
    parts += [_limits(problem, plan), listing_text(breakdown_listing(plan, "period")) if plan.periods else ""]
    total = money_text(plan.total_cost, problem.tables.currency)
    verdict = f"Total cost {total}. {result.verdict} ({result.engine}, {result.seconds:.2f} s)."
    today = price_baseline(problem) if is_study(problem) else None
    remarks = list(study_remarks(problem, plan, today).values())
    remarks += [saving_sentence(compare(today, plan), problem.tables.currency)] if today else []
    return "\n".join([*(f"{part}\n" for part in parts if part), verdict, *remarks, *problem.estimates, *left_out])


def print_remarks(result: Result, *, with_warnings: bool) -> None:
    """Print on standard error why there is no plan, and the warnings that this does not repeat."""
    warnings = [each for each in result.warnings if with_warnings and each not in result.cause]
    for line in filter(None, [result.cause, *warnings]):
        print(line, file=sys.stderr)


def describe_worth(worth: LookingAhead) -> str:
    """What is shipped early, and what looking ahead saves."""
    problem, plan, found = worth.result.problem, worth.result.plan, worth.brought_forward
    assert plan is not None
    table = f"{listing_text(forward_listing(problem, found))}\n\n" if found else ""
    lines = forward_sentence(problem, plan, found), worth.sentence(), worth.parts_text()
    return table + "\n".join(filter(None, lines))


def _shipments(problem: Problem, plan: Plan) -> str:
    titles = "Source", "Destination", "Quantity", "Slab", "Cost", "", "Products" * bool(problem.products)
    rows = [("Shipment", PERIOD, ARRIVES, *titles)]
    for number, each in zip(plan.shipment_numbers, plan.shipments, strict=True):
        figures = quantity_text(each.quantity), str(each.slab) * (not each.past), money_text(each.cost)
        names = leaves_text(problem, each), arrives_text(problem, each), each.source, each.destination
        rows.append((str(number), *names, *figures, each.offer, contents_text(each)))
    for short in plan.unmet:
        product = short.product and f"{quantity_text(short.quantity)} × {short.product}"
        figures = quantity_text(short.load), "", money_text(short.cost)
        rows.append(("", short.period, "", "(unmet)", short.destination, *figures, "", product))
    is_shown = has_load_list(problem), plan.periods, plan.periods and problem.calendar.days, *[True] * len(titles)
    return aligned([list(compress(row, is_shown)) for row in rows], "".join(compress("><<<<>>><<", is_shown)))


def _stock(result: Result) -> str:
    titles = "Stock after", "Site", "Product" * bool(result.problem.products), "Quantity", "Holding cost"
    rows = [
        (each.period, each.site, each.product, quantity_text(each.quantity), money_text(each.cost))
        for each in result.stock
    ]
    return aligned([titles, *rows], "<<<>>") if rows else ""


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
