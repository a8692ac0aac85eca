"""Random problems with periods, and the cheapest plan of a tiny one by a model that lists every possible shipment."""

import itertools
import random
from collections import defaultdict
from decimal import Decimal

from sfctp_gui.inputs.rows import ArrivalRow, LaneRow, StockRow
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.shipment import Consignment, Held
from sfctp_gui.solve.linear.simplex import Status, new_solver
from tests.support.mixed import extreme_mixed, mixed_tables


def over_periods(tables, seed, most_periods=3):
    """Its demands are dealt out to periods. Each other feature of periods is drawn by itself."""
    draw = random.Random(f"periods {seed}")
    periods = [f"W{at + 1}" for at in range(draw.choice([1, *[*range(2, most_periods + 1)] * 4]))]
    products, sites = (
        [row.name for row in tables.products] or [""],
        tables.sources + tables.destinations + tables.depots,
    )
    usual = max(int(row.demand) for row in tables.demands)
    money = max((float(row.rate or 0) for row in tables.lanes), default=0) / 4 or 1
    room = int(usual * max((float(row.size) for row in tables.products), default=1)) + 1

    def some():
        return str(draw.randint(1, max(usual // 2, 1)))

    def rarely(text, one_in):
        return text if draw.randrange(one_in) == 0 else ""

    demands = []
    for row in tables.demands:
        first = draw.randint(0, int(row.demand))
        late = draw.choice(periods[1:] or periods)
        demands += [
            row._replace(demand=str(first), period=late),
            row._replace(demand=str(int(row.demand) - first), period=draw.choice(periods)),
        ]
    stock = [
        StockRow(
            site.name,
            product,
            rarely(some(), 4),
            rarely(some(), 9),
            str(round(draw.choice([0, 0.1, 0.4, 2]) * money, 2)),
        )
        for site in sites
        for product in draw.choice([[], [""], [""], draw.sample(products, 1)])
    ]
    least = {row.site for row in stock if row.least}
    supplies = [
        *tables.supplies,
        *(
            row._replace(period=draw.choice(periods), supply=some(), least="")
            for row in draw.sample(tables.supplies, 1)
        ),
    ]
    lanes = list(tables.lanes)
    for row in draw.sample(lanes, min(len(lanes), draw.choice([0, 1]))):
        terms = draw.choice(
            [{"rate": str(round(money, 2)), "fixed": some()}, {"max_load": draw.choice(["0", str(room)])}]
        )
        lanes.append(LaneRow(row.source, row.destination, period=draw.choice(periods), **terms))
    arrival = ArrivalRow(
        draw.choice(tables.destinations + tables.depots).name, draw.choice(products), draw.choice(periods), "1"
    )
    storing = {
        field: [row._replace(storage=rarely(str(room), 4) * (row.name not in least)) for row in getattr(tables, field)]
        for field in ("sources", "destinations", "depots")
    }
    return tables.with_values(
        **storing,
        periods=[(name,) for name in periods],
        demands=demands,
        supplies=supplies,
        stock=stock,
        lanes=lanes,
        on_the_way=[arrival] * (draw.random() < 0.25),
        period_days=draw.choice(["", "", "7", "5", "5", "2"]),
        overrules=[row._replace(period=draw.choice([*periods, ""])) for row in tables.overrules],
        limits=[
            row._replace(period=draw.choice(["", "each", periods[0]]) * (row.measure != "sites"))
            for row in tables.limits
            if tables.lanes
        ],
    )


def tiny_timed(seed):
    return over_periods(mixed_tables(seed, sources=2, destinations=1 + seed % 2, units=4), seed)


def extreme_timed(seed, sites=4, digits=(0, 6)):
    return over_periods(extreme_mixed(seed, sites, digits), seed, 4)


def _shipments(problem, most_units):
    """Each that breaks no rule by itself, as a plan of its own."""
    goods = problem.goods
    for period, lane in itertools.product(range(goods.period_count), problem.coverage.lanes()):
        for offer in problem.in_period(period).tariff(lane).offers:
            for counts in itertools.product(range(most_units + 1), repeat=len(goods.products)):
                units = tuple((at, Decimal(count)) for at, count in enumerate(counts) if count)
                if units and sum(counts) <= most_units and offer.price(load := goods.load_of(units)):
                    plan = price_plan(problem, [Consignment(lane, load, offer.key, units, period)])
                    if not any(
                        each.startswith(f"{problem.lane_name(lane)}{problem.during(period)}:") for each in plan.breaches
                    ):
                        yield plan


def cheapest_by_listing(problem, most_units):
    """Checked, or None. No shipment has more than so many units. It shares no piece or bound with the product."""
    solver, goods, keeping, periods = new_solver(), problem.goods, problem.keeping, range(problem.goods.period_count)
    sums, big, empty = defaultdict(list), 60, price_plan(problem, [])

    def variable(cost=0, least=0, most=big):
        return solver.addIntegral(float(least), float(min(most, big)), float(cost))

    def hold(key, least=-(10**6), most=10**6):
        total = solver.qsum([*sums[key], 0 * zero])
        solver.addConstr(total == [float(least), float(min(most, 10**6))])

    zero, counts, stocks = variable(most=0), [], {}
    for plan in _shipments(problem, most_units):
        (each,) = plan.shipments
        (start, end), site, load = each.lane, problem.sites[each.lane[0]], float(each.quantity)
        counts.append((each.consignment, count := variable(each.cost + each.co2_cost + site.unit_cost * each.quantity)))
        terms = {("lane", each.lane, each.leaves): 1, ("load", each.lane, each.leaves): load, ("route", each.lane): 1}
        terms |= {("ships", start): 1, ("sent", start, each.leaves): load}
        terms |= {("limit", at): float(use.value) for at, use in enumerate(plan.limits) if use.measure != "sites"}
        for product, units in each.units:
            terms["has", keeping.of_start(start), product, each.leaves] = -float(units)
            terms["has", keeping.of_end(end), product, each.arrives] = float(units)
            terms["at once", each.lane, product, each.leaves] = int(each.leaves == each.arrives)
        for key, value in terms.items():
            sums[key].append(value * count)
    for site, product, period in itertools.product(range(len(keeping.names)), range(len(goods.products)), periods):
        key, size = ("has", site, product, period), float(goods.products[product].size)
        (least, most, cost), (needed, price) = (
            keeping.supply(site, product, period),
            keeping.demand(site, product, period),
        )
        sums[key] += [
            taken := variable(cost, least, most),
            short := variable(price or 0, 0, needed * (price is not None)),
        ]
        sums["taken", site, period].append(size * taken)
        sums["short"].append(size * short)
        needed -= keeping.on_the_way[period].get((site, product), 0)
        if kept := keeping.kept.get((site, product)):
            stocks[key[1:]] = stock = variable(kept.holding_cost, kept.least, keeping.most_kept(site, product)[period])
            sums[key].append(-1 * stock)
            sums["has", site, product, period + 1].append(stock)
            sums["kept", site, period].append(size * stock)
            needed -= kept.opening * (period == 0)
        hold(key, needed, needed)
        hold(("kept", site, period), most=keeping.storage[site])
    opened = [variable(site.fixed_cost, site.status == "open", site.status != "closed") for site in problem.sites]
    for start, site in enumerate(problem.sites):
        sums["ships", start].append(-big * opened[start])
        hold(("ships", start), -big if site.status == "open" else 1 - big, 0)
        for period in periods:
            hold(("sent" if site.is_depot else "taken", start, period), most=site.capacity)
    for lane in problem.coverage.lanes():
        sums["route", lane].append(-big * (used := variable(most=1)))
        sums["routes", lane[1]].append(used)
        hold(("route", lane), most=0)
        for period in periods:
            hold(("lane", lane, period), most=big if problem.tables.split_loads else 1)
            hold(("load", lane, period), *problem.overrules_in[period].get(lane, (0, 10**6)))
    for end, is_single in enumerate(problem.single_sourced):
        hold(("routes", end), most=1 if is_single else big)
    start, end = len(problem.sources), len(problem.destinations)
    for product, period in itertools.product(range(len(goods.products)), periods) if problem.depots[1:] else ():
        there, back, way = (
            ("at once", (start, end + 1), product, period),
            ("at once", (start + 1, end), product, period),
            variable(most=1),
        )
        sums[there].append(-big * way)
        sums[back].append(big * way)
        hold(there, most=0)
        hold(back, most=big)
    for at, use in enumerate(empty.limits):
        limit = next(each for each in problem.limits if each.at == use.row)
        sums["limit", at] += [opened[start] for start in limit.starts or range(len(opened))] * (use.measure == "sites")
        hold(("limit", at), use.at_least or 0, big**3 if use.at_most is None else use.at_most)
    solver.setOptionValue("mip_rel_gap", 0.0)
    if problem.serves_most:
        for short in sums["short"]:
            solver.changeColCost(short.idxs[0], 1e4 * short.vals[0])
    solver.run()
    if solver.getModelStatus() == Status.kInfeasible:
        return None
    values = [round(value) for value in solver.getSolution().col_value]
    shipments = [each for each, count in counts for _ in range(values[count.index])]
    plan = price_plan(
        problem, [*shipments, *(Held(*key, Decimal(values[stock.index])) for key, stock in stocks.items())]
    )
    assert plan.breaches == ()
    return plan
