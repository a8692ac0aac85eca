"""Random problems with products, split loads, days and limits."""

import random
from collections import Counter

from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DepotRow, DestinationRow, LaneRow, LimitRow, SourceRow
from sfctp_gui.inputs.tables import Tables


def _row(kind, *names, **cells):
    return kind(*names, **{field: str(value) for field, value in cells.items()})


def _offers(draw, lane, top, money):
    """Groupage by slabs, and trucks. `top` is about the largest load."""

    def price(low, high):
        return round(draw.uniform(low, high) * money, 2)

    ends = sorted(draw.sample(range(1, top + 3), 3))
    rates = sorted((price(0.5, 4) for _ in ends), reverse=draw.random() < 0.85)
    for end, rate in zip([*ends[:2], draw.choice([ends[2], ""])], rates, strict=True) if draw.random() < 0.9 else ():
        fixed = draw.choice([0, 0, price(0, top)])
        yield _row(
            LaneRow, *lane, "Brook", upper=end, rate=rate, fixed=fixed, minimum=draw.choice(["", price(0, top)]), days=3
        )
    if draw.random() < 0.8:
        size, charge = draw.randint(max(top // 4, 1), top), draw.choice([0, *[price(top / 2, 2 * top)] * 5])
        least = draw.choice(["", "", "", max(top // 5, 2)])
        yield _row(
            LaneRow,
            *lane,
            "Hale",
            rate=price(0, 1) if not charge else 0,
            truck_size=size,
            truck_charge=charge,
            min_load=least,
            days=1,
        )


def random_limit(draw, tables, load, money, carriers):
    """For demands that come to this `load`."""
    carriers = ["", *["each"] * bool(carriers), *carriers]
    measure = draw.choice(["load", "load", "trucks", "shipments", "spend", "sites"])
    sources, count = ["", "each", "sources", "S1", "North"], len(tables.destinations)
    row = LimitRow(measure=measure, source=draw.choice(sources))
    if measure == "sites":
        return row._replace(
            source=draw.choice(["", "sources", "North"]), **{draw.choice(["least", "most", "most"]): "2"}
        )
    row = row._replace(
        destination=draw.choice(["", "", "each", "destinations", "D1"]),
        carrier=draw.choice(carriers),
        within=draw.choice(["", "", "60"]),
    )
    if measure == "load" and tables.products and draw.random() < 0.3:
        row = row._replace(carrier="", product=draw.choice(["each", "P1"]))
    is_least = draw.random() < 0.4 and "each" not in row
    whole = {"load": load, "spend": 3 * load * money}.get(measure, 2 * count)
    share = draw.uniform(0.1, 0.6) if is_least else draw.uniform(0.2, 0.9)
    figure = (
        f"{round(100 * share)}%" if measure == "load" and draw.random() < 0.5 else str(max(round(whole * share), 1))
    )
    return row._replace(**{"least" if is_least else "most": figure})


def mixed_tables(seed, sources=2, destinations=2, units=4, money=1, sizes=(1, 2, 3, 5), lot=1, depots=(0, 0, 0, 1, 2)):
    """So many `units` are ordered in all, each as up to a `lot`. Each feature is drawn by itself."""
    draw = random.Random(seed)
    starts, ends = [f"S{at + 1}" for at in range(sources)], [f"D{at + 1}" for at in range(destinations)]
    depots = [f"H{at + 1}" for at in range(draw.choice(depots))]
    products = {f"P{at + 1}": draw.choice(sizes) for at in range(draw.choice([0, 1, 2, 2, 3]))} or {"": 1}
    places = [(end, name) for end in ends + depots[:1] * (draw.random() < 0.2) for name in products]
    ordered = Counter(draw.choices(places, [draw.random() ** 2 + 0.01 for _ in places], k=units))
    for place in ordered if lot > 1 else ():
        ordered[place] *= draw.randint(lot // 3 + 1, lot)
    load = sum(count * products[name] for (_, name), count in ordered.items())
    load, supplies = int(load) + 1, []
    for name in products:
        needed = sum(count for (_, own), count in ordered.items() if own == name)
        for start in draw.sample(starts, draw.randint(min(2, sources), sources)) + depots[:1] * (draw.random() < 0.2):
            most, least = (
                draw.choice(["", draw.randint(needed // 2, needed + 1)]),
                int(needed > 1 and draw.random() < 0.1),
            )
            supplies.append((start, name, str(most), str(least), draw.choice(["", str(0.5 * money), str(8 * money)])))
    pairs = [(start, end) for start in starts + depots for end in ends + depots if start != end and draw.random() < 0.9]
    top = max(2 * load // destinations, 3)

    def opening():
        return draw.choice(["", "", round(draw.uniform(0, top) * money, 2)])

    tables = Tables(
        sources=[
            _row(
                SourceRow,
                name,
                supply=draw.choice(["", "", load * 2 // 3]),
                fixed_cost=opening(),
                group="North" * (at < 2),
                status=draw.choice(["open", *[""] * 9]),
            )
            for at, name in enumerate(starts)
        ],
        depots=[
            _row(DepotRow, name, capacity=draw.choice(["", load // 2]), unit_cost=0.1, fixed_cost=opening())
            for name in depots
        ],
        destinations=[
            DestinationRow(
                name, days_allowed=draw.choice(["2", *[""] * 5]), single_source=draw.choice(["yes", *[""] * 6])
            )
            for name in ends
        ],
        products=[(name, str(size)) for name, size in products.items() if name],
        supplies=supplies,
        demands=[(end, name, str(count)) for (end, name), count in ordered.items()],
        product_rates=[
            (*pair, draw.choice(list(products)), "0.7")
            for pair in draw.sample(pairs, min(len(pairs), draw.choice([0, 2])))
        ],
        lanes=[
            row for pair in pairs for row in _offers(draw, pair, top, money * (0.3 if set(pair) & set(depots) else 1))
        ],
        overrules=[(*draw.choice(pairs), *draw.choice([("1", ""), ("", str(top // 2))]))]
        if pairs and draw.random() < 0.2
        else [],
        charges=draw.choice(["total", "added"]),
        rates=draw.choice(["all-units", "all-units", "marginal"]),
        next_break=draw.choice(["", "", "yes"]),
        split_loads=draw.choice(["", "yes"]),
        **draw.choice([{}, {}, {}, {"shortage": "allowed"}, {"shortage": "allowed", "shortage_cost": str(6 * money)}]),
    )
    height, width = tables.shape
    distances = [[str(draw.randint(10, 100)) for _ in range(width)] for _ in range(height)]
    carriers = sorted({row.offer for row in tables.lanes})
    limits = [random_limit(draw, tables, load, money, carriers) for _ in range(draw.choice([0, 1, 1, 2]))]
    return tables.with_values(unit_costs=filled(height, width), distances=tuple(map(tuple, distances)), limits=limits)


def of_one_product(tables, supply=9):
    """With no products and no limits. A source with no supply of its own gets this one."""
    ordered = Counter()
    for row in tables.demands:
        ordered[row.destination] += int(row.demand)
    return tables.with_values(
        sources=[row._replace(supply=row.supply or str(supply)) for row in tables.sources],
        destinations=[row._replace(demand=str(ordered[row.name])) for row in tables.destinations],
        **dict.fromkeys(("products", "supplies", "demands", "product_rates", "limits"), ()),
    )


def tiny_tables(seed):
    """Small enough to try every plan."""
    return mixed_tables(seed, units=4 - len(mixed_tables(seed).depots))


def extreme_mixed(seed, sites=4, digits=(0, 8)):
    """With quantities, sizes and prices of all magnitudes."""
    draw = random.Random(f"shape {seed}")
    sizes = draw.choice([(1,), (1, 2, 3, 5), (5, 8, 11, 25, 40), (0.35, 1.2, 24.75, 800), (7.123, 12.345, 19.999)])
    lot, money = int(10 ** draw.uniform(*digits) / 3) + 1, 10 ** draw.choice([0, 0, 0, 1, 3])
    return mixed_tables(
        seed, draw.randint(2, max(sites - 1, 2)), draw.randint(1, sites - 1), draw.randint(3, 9), money, sizes, lot
    )
