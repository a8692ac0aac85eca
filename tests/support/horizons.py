"""Made-up problems over several weeks, of any size: empty containers, weekly orders, and one warehouse's retailers."""

import itertools
import math
import random

from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DemandRow, DepotRow, LaneRow, StockRow, SupplyRow
from sfctp_gui.inputs.tables import Tables

BOXES = {"20ft": 1, "40ft": 2}


def _tables(weeks, **values):
    tables = Tables(periods=[(name,) for name in _named("W", weeks)], charges="total", rates="all-units", **values)
    return tables.with_values(unit_costs=filled(*tables.shape))


def _named(letter, count):
    return [f"{letter}{at + 1}" for at in range(count)]


def _at_sea(ports, weeks, **values):
    boxes = [(name, str(size)) for name, size in BOXES.items()]
    return _tables(weeks, depots=ports, products=boxes, shortage="allowed", period_days="7", unit="TEU", **values)


def empties(giving, needing, weeks, seed=1):
    """Some ports always have boxes to spare, and the others always lack them. Slots come in three blocks."""
    draw, starts, ends, lanes = random.Random(seed), _named("S", giving), _named("D", needing), []
    away = {end: draw.choice([4, 5, 6, 8, 13]) for end in ends}
    for start, end in itertools.product(starts, ends):
        days, rate = away[end] + draw.randint(-1, 1), str(draw.randint(55, 95))
        charge = 3000 + 900 * days + 100 * draw.randint(-6, 6)
        blocks = (100, charge), (250, 2 * charge), (500, int(3.4 * charge))
        lanes += [
            LaneRow(start, end, upper=str(top), rate=rate, fixed=str(each), days=str(days)) for top, each in blocks
        ]
    cells, most = list(itertools.product(BOXES, _named("W", weeks))), 180 * needing // giving
    return _at_sea(
        [(name,) for name in starts + ends],
        weeks,
        lanes=lanes,
        supplies=[
            SupplyRow(port, box, str(draw.randint(most // 4, most)), period=week)
            for port in starts
            for box, week in cells
        ],
        demands=[DemandRow(port, box, str(draw.randint(30, 150)), period=week) for port in ends for box, week in cells],
        stock=[(name,) for name in starts + ends],
        shortage_cost="450",
    )


def containers(count, weeks, seed=1):
    """Any port may send and receive, over lanes to six others. Boxes that come back must be taken, and cost to keep."""
    draw, ports = random.Random(seed), _named("Port ", count)
    places, lanes, supplies, demands = {port: (draw.random(), draw.random()) for port in ports}, [], [], []
    for port in ports:
        others = sorted(set(ports) - {port}, key=lambda other: math.dist(places[port], places[other]))[:6]
        for other, (step, top) in itertools.product(others, enumerate((25, 50, 100, 200, 400))):
            days = 2 + round(10 * math.dist(places[port], places[other]))
            charge = round((750 + 85 * days) * 1.8**step)
            lanes.append(LaneRow(port, other, upper=str(top), rate="35", fixed=str(charge), days=str(days)))
        lean = draw.uniform(-40, 40)
        for (box, size), week in itertools.product(BOXES.items(), _named("W", weeks)):
            boxes = round(draw.gauss(lean, 20))
            supplies += [SupplyRow(port, box, str(boxes), str(boxes), period=week)] * (boxes > 0)
            demands += [DemandRow(port, box, str(-boxes), str(90 + 170 * size), period=week)] * (boxes < 0)
    stock = [
        StockRow(port, box, str(draw.randint(10, 60)), "", str(9 * size))
        for port in ports
        for box, size in BOXES.items()
    ]
    depots = [DepotRow(port, storage="2500") for port in ports]
    return _at_sea(depots, weeks, lanes=lanes, supplies=supplies, demands=demands, stock=stock)


def weekly_orders(plants, customers, products, weeks, seed=1, *, depots=0):
    """Groupage gets cheaper by the kilogram from 500, 2,000 and 5,000. Each product is made at some plants."""
    draw, starts, ends, hubs = random.Random(seed), _named("S", plants), _named("D", customers), _named("H", depots)
    sizes = {name: draw.choice([5, 12, 20, 25]) for name in _named("P", products)}
    places, lanes = {site: (900 * draw.random(), 900 * draw.random()) for site in starts + ends + hubs}, []
    for start, end in itertools.chain(itertools.product(starts + hubs, ends), itertools.product(starts, hubs)):
        km = math.dist(places[start], places[end])
        lanes.append(LaneRow(start, end, "Haulier", truck_size="24000", truck_charge=str(round(190 + 1.25 * km))))
        for top, share in ((499, 1), (1999, 0.75), (4999, 0.6), (9999, 0.5)) * (end in ends):
            rate, minimum = f"{share * (0.07 + km / 3000):.4f}", str(round(21 + km / 10))
            lanes.append(LaneRow(start, end, "Groupage", upper=str(top), rate=rate, minimum=minimum))
    taken = {end: draw.sample(list(sizes), draw.randint(1, min(products, 6))) for end in ends}
    demands = [
        DemandRow(end, product, str(1 + int(usual * draw.uniform(0.4, 1.6))), period=week)
        for end in ends
        for product, usual in ((each, draw.lognormvariate(5.8, 0.8) / sizes[each]) for each in taken[end])
        for week in _named("W", weeks)
        if draw.random() < 0.8
    ]
    supplies = []
    for product in sizes:
        needed = [
            sum(int(row.demand) for row in demands if (row.product, row.period) == (product, week))
            for week in _named("W", weeks)
        ]
        shares = {
            start: draw.uniform(0.5, 1.5) for start in draw.sample(starts, draw.randint(min(2, plants), min(3, plants)))
        }
        for start, share in shares.items():
            most = 1 + int(1.15 * max(needed) * share / sum(shares.values()))
            supplies.append(SupplyRow(start, product, str(most), "", f"{draw.uniform(0, 0.25):.2f}"))
    kept = [(end, product) for end in ends for product in taken[end]] + list(itertools.product(hubs, sizes))
    return _tables(
        weeks,
        sources=[(name,) for name in starts],
        destinations=[(name,) for name in ends],
        depots=[(name,) for name in hubs],
        products=[(name, str(size)) for name, size in sizes.items()],
        lanes=lanes,
        supplies=supplies,
        demands=demands,
        stock=[StockRow(site, product, holding_cost=f"{0.015 * sizes[product]:.3f}") for site, product in kept],
    )


def one_warehouse(retailers, weeks, seed=1):
    """By Solyalı and Süral's recipe (2012): a charge for each order that changes by the week, and no limits."""
    draw, ends = random.Random(seed), _named("D", retailers)
    routes = [("S1", "H1", 1500, 4500), *(("H1", end, 5, 100) for end in ends)]
    return _tables(
        weeks,
        sources=[("S1",)],
        depots=[("H1",)],
        destinations=[(name,) for name in ends],
        supplies=[("S1",)],
        demands=[
            DemandRow(end, "", str(draw.randint(5, 100)), period=week) for end in ends for week in _named("W", weeks)
        ],
        lanes=[
            LaneRow(*each[:2], fixed=str(draw.randint(*each[2:])), period=week)
            for each in routes
            for week in _named("W", weeks)
        ],
        stock=[
            StockRow("H1", holding_cost="0.5"),
            *(StockRow(end, holding_cost=f"{draw.uniform(0.5, 1):.2f}") for end in ends),
        ],
    )
