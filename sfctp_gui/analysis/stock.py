"""What the sites have in stock, and how much of it a plan takes."""

from dataclasses import replace
from decimal import Decimal

from sfctp_gui.analysis.listings import Column, Entry, Listing
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO

ALL_USED = "All used"


def with_stock(problem: Problem, plan: Plan) -> Plan:
    """For views, in which a source is as full as its stock of all products is used."""
    if not problem.tables.supplies:
        return plan
    stocks = (None if most == NO_LIMIT else most for most in problem.supplies)
    sources = [replace(site, capacity=most) for site, most in zip(plan.sites, stocks, strict=False)]
    return replace(plan, sites=(*sources, *plan.sites[len(sources) :]))


def supplied(problem: Problem, plan: Plan) -> tuple[Decimal, Decimal | None]:
    """The load that comes out of all supplies, and what they have left, unless that has no limit."""
    goods = problem.goods
    taken = goods.load_of((product, quantity) for (_, product), quantity in plan.taken.items())
    most = sum((*problem.supplies, *goods.load_in_stock[len(problem.sources) :]), ZERO)
    return taken, None if most == NO_LIMIT else most - taken


def is_used_up(problem: Problem, plan: Plan, start: int, product: int) -> bool:
    return problem.goods.supplies[start, product].most - plan.taken.get((start, product), ZERO) < problem.step


def stock_listing(problem: Problem, plan: Plan) -> Listing:
    """In units of each product, which do not add up. Columns that no supply has a use for are left out."""
    rows: list[list[Entry]] = []
    for (start, product), supply in sorted(problem.goods.supplies.items()):
        taken, (name, _, description) = plan.taken.get((start, product), ZERO), problem.goods.products[product]
        most, left = (None, None) if supply.most == NO_LIMIT else (supply.most, supply.most - taken)
        state = "No limit" if most is None else ALL_USED if most and is_used_up(problem, plan, start, product) else ""
        figures = most, supply.least or None, taken, left, supply.cost * taken if supply.cost else None
        rows.append([problem.starts[start], name, description, *figures, state])
    columns = [Column("Site"), Column("Product"), Column("Description")]
    columns += [Column(title, "quantity") for title in ("In stock", "At least", "Taken", "Left")]
    return Listing([*columns, Column("Cost", "money", True), Column("State")], rows).without_empty_columns()
