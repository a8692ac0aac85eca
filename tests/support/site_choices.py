"""Made-up choices of plants and depots for several products, on lanes that have a rate alone."""

import itertools
import math
import random

from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DemandRow, DepotRow, LaneRow, LimitRow, SourceRow, SupplyRow
from sfctp_gui.inputs.tables import Tables
from tests.support.mixed import mixed_tables


def two_stages(plants, depots, customers, products, seed=1, *, has_joint_caps=False, most_depots=None):
    """About a third of the sites are needed. A depot has a cap on each product, or one on them all."""
    draw, counts = random.Random(seed), {"S": plants, "H": depots, "D": customers, "P": products}
    starts, hubs, ends, names = ([f"{letter}{at + 1}" for at in range(count)] for letter, count in counts.items())
    places, sizes = {site: (draw.random(), draw.random()) for site in starts + hubs + ends}, {}
    sizes.update((name, draw.choice([1, 2, 5])) for name in names)
    usual = 15 * customers

    def room(sites):
        return round(draw.uniform(2, 5) * usual / len(sites))

    def opening(sites):
        return str(round(draw.uniform(20, 40) * usual * products / len(sites)))

    lanes = [*itertools.product(starts, hubs), *itertools.product(hubs, ends)]
    caps = [
        LimitRow(f"{hub} {name}", "load", hub, product=name, most=str(room(hubs) * sizes[name]))
        for hub, name in itertools.product([] if has_joint_caps else hubs, names)
    ]
    tables = Tables(
        sources=[SourceRow(name, fixed_cost=opening(starts)) for name in starts],
        depots=[
            DepotRow(name, str(room(hubs) * sum(sizes.values())) * has_joint_caps, fixed_cost=opening(hubs))
            for name in hubs
        ],
        destinations=[(name, "") for name in ends],
        products=[(name, str(size)) for name, size in sizes.items()],
        supplies=[
            SupplyRow(start, name, str(room(starts)), unit_cost=str(draw.randint(0, 5)))
            for start, name in itertools.product(starts, names)
        ],
        demands=[DemandRow(end, name, str(draw.randint(10, 20))) for end, name in itertools.product(ends, names)],
        product_rates=[
            (start, end, name, str(round(60 * math.dist(places[start], places[end])) + draw.randint(1, 6)))
            for (start, end), name in itertools.product(lanes, names)
        ],
        limits=caps + [LimitRow("Depots", "sites", "depots", most=str(most_depots))] * bool(most_depots),
    )
    return tables.with_values(unit_costs=filled(*tables.shape))


def rates_alone(seed, lot=50):
    """A random problem with products and limits, whose lanes are left only a rate and whose sites may all close."""
    draw, tables = random.Random(seed), mixed_tables(seed, 3, 3, 7, lot=lot)
    lanes = {row[:2]: LaneRow(*row[:2], rate=str(draw.randint(0, 90) / 10)) for row in tables.lanes}
    return tables.with_values(
        lanes=list(lanes.values()),
        sources=[row._replace(fixed_cost=str(draw.randint(1, 9 * lot))) for row in tables.sources],
        depots=[row._replace(fixed_cost=str(draw.randint(1, lot))) for row in tables.depots],
        destinations=[row._replace(single_source="", days_allowed="") for row in tables.destinations],
        limits=[row for row in tables.limits if row.measure in ("load", "sites") and not row.carrier],
    )
