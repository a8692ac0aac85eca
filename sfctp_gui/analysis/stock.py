"""What the sites can supply, and how much of it a plan takes."""

from dataclasses import replace
from decimal import Decimal

from sfctp_gui.analysis.listings import Column, Entry, Listing, period_column
from sfctp_gui.analysis.periods import periods_meant
from sfctp_gui.inputs.totals import as_good_as_unlimited
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO

ALL_USED = "All used"


def with_stock(problem: Problem, plan: Plan) -> Plan:
    """The plan with each source's capacity set to what its supplies come to, for views that show how full it is."""
    if not (problem.tables.supplies or problem.tables.is_timed or problem.tables.history):
        return plan
    sources = [
        replace(site, capacity=None if spare is None else site.quantity + spare)
        for site, spare in zip(plan.sites, spare_supplies(problem, plan), strict=False)
    ]
    return replace(plan, sites=(*sources, *plan.sites[len(sources) :]))


def spare_supplies(
    problem: Problem, plan: Plan, period: int | None = None, product: int | None = None
) -> list[Decimal | None]:
    """By source, the load that is not taken, unless that has no limit. What a source ships may come from its stock."""
    count, products = len(problem.sources), problem.goods.products
    spare = [ZERO] * count
    for at in periods_meant(problem, period):
        mosts = [ZERO] * len(problem.starts)
        for (start, own), supply in problem.goods.supplies_in[at].items():
            mosts[start] += supply.most * products[own].size if product in (None, own) else ZERO
        for start in range(count):
            spare[start] += min(mosts[start], problem.sites[start].capacity if product is None else NO_LIMIT)
        for (start, own), units in plan.taken_in[at].items() if problem.tables.is_timed else ():
            if start < count and product in (None, own):
                spare[start] -= units * products[own].size
    # Without stock, all that is shipped is taken, even a typed load that names no products.
    for each in () if problem.tables.is_timed else plan.shipments:
        if each.lane[0] < count:
            own_loads = (own.load for own in each.products if own.place == product)
            spare[each.lane[0]] -= each.quantity if product is None else sum(own_loads, ZERO)
    most = as_good_as_unlimited(problem.tables)
    return [
        None if each == NO_LIMIT or most < site.capacity < NO_LIMIT else each
        for each, site in zip(spare, problem.sites, strict=False)
    ]


def supplied(problem: Problem, plan: Plan) -> tuple[Decimal, Decimal | None]:
    """The load that comes out of all supplies, and what they have left, unless that has no limit."""
    goods = problem.goods
    taken = goods.load_of((product, quantity) for (_, product), quantity in plan.taken.items())
    spare = spare_supplies(problem, plan)
    at_depots = [(own, units) for (start, own), units in plan.taken.items() if start >= len(problem.sources)]
    left = sum((*filter(None, spare), *goods.load_in_stock[len(problem.sources) :]), ZERO) - goods.load_of(at_depots)
    return taken, None if None in spare or left == NO_LIMIT else left


def is_used_up(problem: Problem, plan: Plan, start: int, product: int, period: int | None = None) -> bool:
    """Whether less than one step of this supply is left: in this period, or for None in each."""
    supplies, key = problem.goods.supplies_in, (start, product)
    periods = (at for at in periods_meant(problem, period) if key in supplies[at])
    return all(supplies[at][key].most - plan.taken_in[at].get(key, ZERO) < problem.step for at in periods)


def supplies_title(problem: Problem) -> str:
    """What a site can supply is called its stock, unless that word is needed for what it keeps."""
    return "Supply" if problem.tables.is_timed else "Stock"


def stock_listing(problem: Problem, plan: Plan) -> Listing:
    """In units of each product, which do not add up. Columns that no supply has a use for are left out."""
    rows: list[list[Entry]] = []
    supplies = (
        (key, period, each) for period, own in enumerate(problem.goods.supplies_in) for key, each in own.items()
    )
    for key, period, supply in sorted(supplies):
        taken, (name, _, description) = plan.taken_in[period].get(key, ZERO), problem.goods.products[key[1]]
        most, left = (None, None) if supply.most == NO_LIMIT else (supply.most, supply.most - taken)
        state = "No limit" if most is None else ALL_USED if most and is_used_up(problem, plan, *key, period) else ""
        figures = most, supply.least or None, taken, left, supply.cost * taken if supply.cost else None
        names = problem.starts[key[0]], name, description, plan.periods[period] if plan.periods else ""
        rows.append([*names, *figures, state])
    columns = [Column("Site"), Column("Product"), Column("Description"), period_column(problem)]
    titles = "Supply" if problem.tables.is_timed else "In stock", "At least", "Taken", "Left"
    columns += [Column(title, "quantity") for title in titles]
    return Listing([*columns, Column("Cost", "money", True), Column("State")], rows).without_empty_columns()
