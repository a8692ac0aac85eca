"""Three weeks of tea and rice with a plan that is written out, and random plans with problems made to fit them."""

import random
from collections import Counter
from decimal import Decimal as D

from sfctp_gui.inputs.limits import EACH
from sfctp_gui.inputs.rows import DemandRow, DestinationRow, LaneRow, LimitRow, SourceRow, StockRow, SupplyRow
from sfctp_gui.inputs.tables import Tables, filled
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.plans.shipment import Consignment, Held
from sfctp_gui.plans.variations import named_lane
from sfctp_gui.text.numbers import to_text

WEEKS = ("W1", "W2", "W3")


def three_weeks(**changes):
    """Goa is a week from Pune and Agra is not. A shipment costs 100, and 1 a kg. Rice weighs 2 kg."""
    return Tables(
        sources=[SourceRow("Pune")],
        destinations=[DestinationRow("Agra"), DestinationRow("Goa")],
        unit_costs=filled(1, 2),
        products=[("Tea", "1"), ("Rice", "2")],
        periods=[(week,) for week in WEEKS],
        supplies=[SupplyRow("Pune", supply="50")],
        demands=[
            DemandRow("Agra", "Tea", "10"),
            DemandRow("Agra", "Rice", "5", period="W2"),
            *(DemandRow("Goa", "Tea", "20", period=week) for week in WEEKS[1:]),
        ],
        stock=[StockRow("Agra", holding_cost="0.5")],
        lanes=[
            LaneRow("Pune", "Agra", rate="1", fixed="100", days="1"),
            LaneRow("Pune", "Goa", rate="1", fixed="100", days="6"),
        ],
        period_days="7",
        unit="kg",
    ).with_values(**changes)


SHIPPED = (("W1", "Agra", 20, 5), ("W1", "Goa", 20, 0), ("W2", "Goa", 20, 0), ("W3", "Agra", 10, 0))
# Four shipments of 80 kg in all, and 10 tea and 5 rice that Agra holds for a week.
COST = 400 + 80 + D("7.5")


def planned(tables, shipped=SHIPPED):
    """From rows of a period, a destination, and the tea and the rice."""
    problem = Problem.from_tables(tables)
    loads = [
        Consignment(
            named_lane(problem, "Pune", end),
            D(tea + 2 * rice),
            products=((0, D(tea)), (1, D(rice))),
            period=problem.periods.index(week),
        )
        for week, end, tea, rice in shipped
    ]
    plan = price_plan(problem, loads)
    assert plan.breaches == ()
    return Result(problem, "optimal", plan, plan.total_cost)


def random_plan(seed):
    """The shipments are drawn first. Supplies and demands then follow from them, and limits that leave no room."""
    draw = random.Random(seed)
    weeks, ends = [f"W{at}" for at in range(draw.randint(2, 4))], ["A", "B", "H"]
    products, step = draw.choice([[""], ["P", "Q"]]), draw.choice([D(1), D("0.5")])
    lanes = []
    for names in [(start, end) for start in ("S", "T") for end in ends]:
        days = draw.choice(["", "3", "4", "14"])
        for period in draw.choice([[""], [""], ["", weeks[0]], ["", weeks[-1]], weeks[:1]]):
            price = {"rate": str(draw.randint(0, 3)), "fixed": str(draw.randint(1, 20))}
            lanes.append(LaneRow(*names, "Spot" if period == "W0" else "Line", days=days, period=period, **price))
    tables = Tables(
        sources=[SourceRow(name, unit_cost="0.3", fixed_cost=draw.choice(["", "40"])) for name in "ST"],
        destinations=[DestinationRow(name) for name in "AB"],
        depots=[("H",)],
        unit_costs=filled(3, 3),
        products=[(name, str(at + 1)) for at, name in enumerate(products) if name],
        periods=[(week,) for week in weeks],
        supplies=[SupplyRow(name, unit_cost="0.7") for name in "ST"],
        stock=[StockRow(end, "", draw.choice(["", "3"]), "", "0.25") for end in ends],
        lanes=lanes,
        on_the_way=[("A", products[-1], draw.choice(["", *weeks]), "2")],
        period_days="7",
    )
    problem, sent, arriving = Problem(tables), [], Counter()
    for period in range(len(weeks)):
        for lane in [(start, end) for start in range(2) for end in range(3)]:
            offers = problem.in_period(period).tariff(lane).offers
            if offers and (then := period + problem.calendar.lag(offers[0].days)) < len(weeks) and draw.random() < 0.6:
                units = tuple((at, draw.randint(1, 9) * step) for at in range(len(products)))
                sent.append(Consignment(lane, problem.goods.load_of(units), None, units, period))
                arriving.update({(problem.keeping.of_end(lane[1]), at, then): count for at, count in units})
    demands, held = [], []
    for (site, at), (stock, *_) in problem.keeping.kept.items():
        for period, week in enumerate(weeks):
            stock += arriving[site, at, period] + problem.keeping.on_the_way[period].get((site, at), 0)
            used = stock if week == weeks[-1] else draw.randint(0, int(stock / step)) * step
            demands.append(DemandRow(problem.keeping.names[site], products[at], to_text(used), period=week))
            held.append(Held(site, at, period, stock := stock - used))
    tables = tables.with_values(demands=demands, step=to_text(step))
    tables = tables.with_values(limits=_tight_limits(draw, tables, [*sent, *held]))
    plan = price_plan(problem := Problem.from_tables(tables), [*sent, *held])
    assert plan.breaches == ()
    return Result(problem, "feasible", plan)


def _tight_limits(draw, tables, decisions):
    rows = [
        LimitRow("All", "spend"),
        LimitRow("", "shipments", source=EACH),
        LimitRow("", "load", destination=EACH, product=EACH * bool(tables.products)),
        LimitRow("", "load", carrier=EACH),
        LimitRow("", "load", period=draw.choice([EACH, "W0", "W1"])),
        LimitRow("", "sites"),
    ]
    rows = [row._replace(most="0") for row in draw.sample(rows, 3)]
    uses = price_plan(Problem(tables.with_values(limits=rows)), decisions).limits
    values = [[use.value for use in uses if use.row == at] for at in range(len(rows))]
    tight = [
        row._replace(least=to_text(min(own)), most=to_text(max(own))) for row, own in zip(rows, values, strict=True)
    ]
    return [*tight, LimitRow("Share", "load", destination="B", most="100%")]
