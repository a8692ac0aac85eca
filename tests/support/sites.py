"""Random problems with depots, site costs and single sourcing, and their optimum by brute force."""

import functools
import itertools
import random
from decimal import Decimal

from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.rows import DepotRow, SourceRow
from sfctp_gui.inputs.table_names import DEPOTS
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import to_text
from tests.support.problems import lane_costs

FEATURES = ("depots", "costs", "single")
MIXES = [mix for count in (1, 2, 3) for mix in itertools.combinations(FEATURES, count)]


def with_sites(tables: Tables, seed, mix=None):
    """Give any random tables these features. A lane of a depot takes the prices and terms of some other lane."""
    draw = random.Random(f"sites {seed}")
    mix = mix or draw.choice(MIXES)
    step, demands = Problem(tables).step, [Decimal(row.demand) for row in tables.destinations]
    rates = [text for row in tables.unit_costs for text in row if text] or ["1"]
    charges = [text for grid in tables.fixed_costs for row in grid for text in row]
    if "depots" in mix:
        amounts = [sum(draw.sample(demands, draw.randint(1, 2))) + draw.randint(0, 1) * step for _ in range(3)]
        capacities = [draw.choice(["", to_text(amount)]) for amount in amounts[: draw.choice([1, 2, 2, 3])]]
        tables = _with_depots(tables, capacities, draw)
    if "costs" in mix:

        def priced(row):
            return row._replace(
                unit_cost=draw.choice(["", draw.choice(rates)]),
                fixed_cost=draw.choice(["", *draw.choices(charges, k=4)]),
                status=draw.choice(["open", "closed", *[""] * 12]),
            )

        tables = tables.with_values(
            sources=tuple(map(priced, tables.sources)), depots=tuple(map(priced, tables.depots))
        )
    if "single" in mix:
        rows = tuple(row._replace(single_source=draw.choice(["", "", "yes", "no"])) for row in tables.destinations)
        tables = tables.with_values(destinations=rows, single_source=draw.choice(["", "yes"]))
    if draw.random() < 0.7:
        # Or else few would have a plan.
        more = {(draw.randrange(len(tables.sources)), 1): to_text(sum(demands))}
        tables = set_cells(tables, "Sources", more)
    return tables


def _with_depots(before, capacities, draw):
    height, width = before.shape
    cells = {(at, column): text for at, most in enumerate(capacities) for column, text in enumerate([f"H{at}", most])}
    tables = set_cells(before, DEPOTS, cells)
    starts, ends = ([row.name for row in tables.side(side)] for side in ("Sources", "Destinations"))
    direct, lanes, overrules = draw.choice([0, 0.4, 0.4, 1]), [], []
    texts = {matrix: {} for matrix in tables.matrices}
    for lane in itertools.product(*map(range, tables.shape)):
        is_direct = lane[0] < height and lane[1] < width
        if tables.is_to_itself(lane) or draw.random() >= (direct if is_direct else 0.9):
            texts["Unit costs"][lane] = ""
            continue
        like = lane if is_direct else (draw.randrange(height), draw.randrange(width))
        for matrix, grid in texts.items():
            grid[lane] = before.grid(matrix)[like[0]][like[1]]
        for rows, copies in ((before.lanes, lanes), (before.overrules, overrules)):
            own = (row for row in rows if row[:2] == (starts[like[0]], ends[like[1]]))
            copies += [row._replace(source=starts[lane[0]], destination=ends[lane[1]]) for row in own]
    for matrix, grid in texts.items():
        tables = set_cells(tables, matrix, grid)
    # A lane to a depot may carry all the demand, which a small customer's truck would take millions of trips for.
    least = sum(Decimal(row.demand) for row in tables.destinations) // 40
    lanes = [row._replace(truck_size=row.truck_size and str(max(Decimal(row.truck_size), least))) for row in lanes]
    return tables.with_values(lanes=tuple(lanes), overrules=tuple(overrules))


def brute_force_with_sites(problem):
    """Fill every destination in every way, and then the depots in every order, each from those that come later."""
    step, sources, width = problem.step, len(problem.sources), len(problem.destinations)
    total = int(sum(problem.demands) / step)
    most = [int(min(site.most / step, total)) for site in problem.sites]
    cost = lane_costs(problem)

    @functools.cache
    def fills(column, amount):
        found = []
        for rows in itertools.combinations_with_replacement(range(len(most)), amount):
            loads = tuple(map(rows.count, range(len(most))))
            costs = [cost((row, column), load) for row, load in enumerate(loads)]
            if None not in costs and not (column < width and problem.single_sourced[column] and len(set(rows)) > 1):
                found.append((loads, sum(costs)))
        return found

    def after(shipped, loads):
        shipped = tuple(map(sum, zip(shipped, loads, strict=True)))
        return shipped if all(map(int.__le__, shipped, most)) else None

    @functools.cache
    def feed(done, shipped):
        if len(done) == len(problem.depots):
            used = zip(problem.sites, shipped, strict=True)
            return sum(
                site.unit_cost * steps * step + site.fixed_cost * bool(steps or site.status == "open")
                for site, steps in used
            )
        found = []
        for row in set(range(sources, len(most))) - done:
            for loads, price in fills(row - sources + width, shipped[row]):
                is_free_of_loops = not any(loads[each] for each in done)
                if (
                    is_free_of_loops
                    and (more := after(shipped, loads))
                    and (rest := feed(done | {row}, more)) is not None
                ):
                    found.append(price + rest)
        return min(found, default=None)

    @functools.cache
    def serve(column, shipped):
        """(unmet quantity where that comes first, cost) for this destination and all that follows."""
        if column == width:
            return None if (rest := feed(frozenset(), shipped)) is None else (0, rest)
        demand, shortage, found = int(problem.demands[column] / step), problem.shortage_costs[column], []
        for short in range(1 if shortage is None else demand + 1):
            for loads, price in fills(column, demand - short):
                if (more := after(shipped, loads)) and (rest := serve(column + 1, more)):
                    found.append(
                        (rest[0] + short * problem.serves_most, rest[1] + price + short * step * (shortage or 0))
                    )
        return min(found, default=None)

    answer = serve(0, (0,) * len(most))
    return answer and answer[1]


def two_depots(**changes):
    """Direct loads cost 10 a unit. Through Kew it is 100 for a truck, then 1 a unit; Lye is nearer to Oak alone."""
    return Tables(
        sources=[SourceRow("Ash", "100", unit_cost="0.5"), SourceRow("Bay", "50", fixed_cost="80")],
        depots=[DepotRow("Kew", "70", "0.1", "60"), DepotRow("Lye", fixed_cost="200")],
        destinations=[("Elm", "30"), ("Fir", "25"), ("Oak", "20")],
        slabs=[("0", "")],
        unit_costs=(
            ("10", "10", "10", "0", "0"),
            ("10", "10", "10", "", ""),
            ("1", "1", "2", "", ""),
            ("9", "9", "1", "", ""),
        ),
        fixed_costs=((("0", "0", "0", "100", "100"), *[("0",) * 5] * 3),),
    ).with_values(**changes)


# Kew is full, so 5 of Oak's go direct.
TWO_DEPOTS_COST = Decimal("0.5") * 75 + (100 + 60 + 7) + (30 + 25 + 15 * 2) + 5 * 10
# All direct from Ash; with Lye open, and still not worth its truck; and all of Oak's direct.
ALL_DIRECT = Decimal("10.5") * 75
WITH_LYE = TWO_DEPOTS_COST + 200
SINGLE_SOURCED = Decimal("0.5") * 75 + (100 + 60 + Decimal("5.5")) + 55 + 200
