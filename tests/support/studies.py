"""Made-up problems that limit how many sites are open: depot studies, and p-medians with and without capacities."""

import random
from decimal import Decimal

import numpy as np

from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DepotRow, DestinationRow, LaneRow, LimitRow, SourceRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import to_text
from tests.support.extremes import extreme_sites
from tests.support.mixed import of_one_product, tiny_tables

TRUCK_KG = 24_000


def _texts(grid):
    return tuple(tuple(map(str, row)) for row in grid.tolist())


def _apart(starts, ends):
    return np.linalg.norm(starts[:, None] - ends, axis=2)


def _medians(demands, supply, count, **prices):
    return Tables(
        sources=[SourceRow(f"S{at + 1}", str(supply)) for at in range(len(demands))],
        destinations=[DestinationRow(f"D{at + 1}", str(demand)) for at, demand in enumerate(demands)],
        limits=[LimitRow(measure="sites", source="sources", most=str(count))],
        **prices,
    )


def p_median(nodes, count, seed=1):
    """By Beasley's recipe for OR-Library's `pmed`: shortest paths on a sparse random graph."""
    draw, length = np.random.default_rng(seed), np.full((nodes, nodes), 10**6)
    start, end = draw.integers(nodes, size=(2, max(nodes**2 // 50, 2 * nodes)))
    start[:nodes], end[:nodes] = np.arange(nodes), np.roll(np.arange(nodes), 1)
    length[start, end] = draw.integers(1, 101, len(start))
    length = np.minimum(length, length.T) * (1 - np.eye(nodes, dtype=int))
    for via in range(nodes):
        length = np.minimum(length, length[:, via, None] + length[via])
    return _medians([1] * nodes, nodes, count, unit_costs=_texts(length))


def capacitated_p_median(nodes, count, seed=1):
    """By Osman and Christofides's recipe for `pmedcap`: points in a square, and sites that are 82 to 96% full."""
    draw = np.random.default_rng(seed)
    points, demands = draw.integers(1, 101, (nodes, 2)), draw.integers(1, 21, nodes)
    supply = int(demands.sum() / count / draw.uniform(0.82, 0.96))
    prices = {"unit_costs": filled(nodes, nodes, "0"), "fixed_costs": (_texts(_apart(points, points).astype(int)),)}
    return _medians(demands, supply, count, slabs=[("0", "")], single_source="yes", **prices)


def depot_study(plants, depots, customers, seed=1, *, by_truck=True, is_tight=False, is_linked=False):
    """Each customer takes a year's groupage over one lane, at one price. It has no limits yet.

    One that `is_tight` has capacities at its depots, and one that `is_linked` has lanes between them.
    """
    draw = np.random.default_rng(seed)
    towns = draw.uniform(0, (600, 800), (depots, 2))
    homes = towns[draw.integers(depots, size=customers)] + draw.normal(0, 70, (customers, 2))
    km = (
        1.25 * _apart(np.vstack([draw.uniform(0, (600, 800), (plants, 2)), towns]), np.vstack([homes, towns]))
    ).round()
    total, weights = 4e6 * (customers / 40) ** 0.4, draw.lognormal(0, 0.9, customers)
    demands, a_kg = (total * weights / weights.sum()).astype(int) + 1, draw.uniform(0.6, 1.3, customers)
    prices = demands * a_kg * (0.05 + 0.00032 * 50 * np.ceil(km[:, :customers] / 50))
    starts = [f"S{at + 1}" for at in range(plants)] + [f"H{at + 1}" for at in range(depots)]
    lanes = [
        LaneRow(start, f"D{at + 1}", fixed=f"{price:.2f}")
        for start, row in zip(starts, prices.tolist(), strict=True)
        for at, price in enumerate(row)
    ]
    for start, row in zip(starts if is_linked else starts[:plants], 190 + 1.25 * km[:, customers:], strict=False):
        for end, charge in zip(starts[plants:], row.tolist(), strict=True):
            trucks = {"rate": "0", "truck_size": str(TRUCK_KG), "truck_charge": str(charge)}
            lanes += [LaneRow(start, end, **(trucks if by_truck else {"rate": f"{charge / TRUCK_KG:.4f}"}))] * (
                start != end
            )
    capacities = [str(int(total * each)) * is_tight for each in draw.uniform(0.2, 0.5, depots) * (6 / depots) ** 0.3]
    fixed = (total * draw.uniform(0.005, 0.009, depots) * (6 / depots) ** 0.4).round(-2)
    return Tables(
        sources=[SourceRow(name, str(int(1.3 * total / plants))) for name in starts[:plants]],
        depots=[DepotRow(name, capacities[at], "0.004", f"{fixed[at]:.0f}") for at, name in enumerate(starts[plants:])],
        destinations=[DestinationRow(f"D{at + 1}", str(demand)) for at, demand in enumerate(demands)],
        unit_costs=filled(*km.shape),
        distances=_texts(km.astype(int)),
        lanes=lanes,
        single_source="yes",
    )


def with_study_limits(tables, depots=None, share=None, within=200):
    """Exactly so many depots, and so many percent of the demand served from within a distance."""
    count = LimitRow(measure="sites", source="depots", least=str(depots), most=str(depots))
    service = LimitRow(measure="load", destination="destinations", within=str(within), least=f"{share}%")
    return tables.with_values(limits=[count] * (depots is not None) + [service] * (share is not None))


def with_plain_limits(tables, seed):
    """Any tables of one product, with random limits on the number of sites and on loads."""
    draw, (height, width) = random.Random(f"limits {seed}"), tables.shape
    total, step = sum(Decimal(row.demand) for row in tables.destinations), Problem(tables).step
    groups = ["", "sources", "North", *["depots"] * 3 * bool(tables.depots)]

    def ends(figure):
        low, high = sorted(figure() for _ in range(2))
        return draw.choice([(low, ""), ("", high), ("", high), (low, high), (low, low)])

    def count():
        source = draw.choice(groups)
        size = {"": height, "depots": len(tables.depots)}.get(source, 2)
        least, most = ends(lambda: draw.randint(source != "depots", size))
        return LimitRow(measure="sites", source=source, least=str(least), most=str(most))

    def load():
        least, most = (each and to_text(each * total // step * step) for each in ends(lambda: Decimal(draw.random())))
        source, within = draw.choice([*groups, tables.sources[0].name, "each"]), draw.choice(["", "60", "60"])
        least = "" if source == "each" and most else least
        destination = draw.choice(["", "destinations", "destinations", tables.destinations[0].name])
        return LimitRow("", "load", source, destination, within=within, least=least, most=most)

    def grouped(rows, first):
        return [row._replace(group="North" * (at < first or draw.random() < 0.3)) for at, row in enumerate(rows)]

    return tables.with_values(
        sources=grouped(tables.sources, 1),
        depots=grouped(tables.depots, 0),
        distances=tuple(tuple(str(draw.randint(10, 100)) for _ in range(width)) for _ in range(height)),
        limits=[draw.choice([count, count, load])() for _ in range(draw.choice([1, 1, 2, 2, 3]))],
    )


def tiny_limited(seed):
    """Small enough to try every plan."""
    return with_plain_limits(of_one_product(tiny_tables(seed)).with_values(split_loads=""), seed)


def extreme_limited(seed, sites=5, digits=(0, 12.2)):
    """With quantities and prices of all magnitudes; or, one time in three, a small study with long runs of trucks."""
    draw = random.Random(f"study {seed}")
    if seed % 3:
        return with_plain_limits(extreme_sites(seed, digits, sites), seed)
    shape = draw.randint(1, 2), draw.randint(2, sites - 1), draw.randint(2, 2 * sites)
    tables = depot_study(*shape, seed, is_tight=draw.random() < 0.4, is_linked=draw.random() < 0.3)
    shortage = draw.choice([{}, {}, {}, {"shortage": "allowed"}, {"shortage": "allowed", "shortage_cost": "0.2"}])
    return with_plain_limits(tables.with_values(single_source=draw.choice(["yes", "yes", ""]), **shortage), seed)
