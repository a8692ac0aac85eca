"""Problems for tests, and their optimum by brute force."""

import functools
import itertools
import json
import os
import random
from decimal import Decimal
from pathlib import Path

import pytest

from sfctp_gui.bench.generator import generate
from sfctp_gui.files.instance import read_instance
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.system.folders import resource
from sfctp_gui.text.numbers import to_text

CASES_FOLDER = Path(__file__).resolve().parents[1] / "cases"
# Other people's data is not part of the project; cases/README.md says what the folder must hold.
_OUTSIDE = os.environ.get("SFCTP_TEST_DATA")
OUTSIDE_DATA = Path(_OUTSIDE or CASES_FOLDER)
needs_outside_data = pytest.mark.skipif(not _OUTSIDE, reason="SFCTP_TEST_DATA names no folder of public data")
PAPER, SMALL = (resource("samples", f"{name}.xlsx") for name in ("Paper example", "Small network"))
KINDS = ("plain", "falling", "own", "minimum", "trucks", "limits", "gaps", "offers")


def cases_in(folder):
    """What is expected of each file in one folder of `tests/cases`, by its name."""
    return json.loads((CASES_FOLDER / folder / "expected.json").read_text("utf-8"))


def lane_row(source="S1", destination="D1", **cells):
    return LaneRow(source, destination, **{name: str(value) for name, value in cells.items()})


def make_tables(supply, demand, unit_cost, uppers=(), charges=(), /, **changes):
    instance = {"supply": supply, "demand": demand, "unit_cost": unit_cost}
    return read_instance(instance | {"slab_upper": list(uppers), "fixed_cost": list(charges)}).with_values(**changes)


def make_problem(*arguments, **changes):
    return Problem.from_tables(make_tables(*arguments, **changes))


def recipe(*size, seed=1, scale=1):
    return Problem.from_tables(read_instance(generate(*size, seed, scale)))


def random_tables(seed, kind="plain", sites=3, most=6, what_if=False):
    """Ties, zero charges, cents, large costs, closed lanes, spare and short supply all come up."""
    draw = random.Random(f"{seed}{kind}")
    rows, columns = draw.randint(min(sites - 1, 2), sites), draw.randint(2, sites + 1)
    step = draw.choice([Decimal(1), Decimal(1), Decimal("0.5")])
    scale = draw.choice([Decimal(1), Decimal(1), Decimal("0.01"), Decimal("0.37"), Decimal("1000003.01")])
    top = draw.choice([2, 9, 40])

    def price(times=1):
        return to_text(draw.randint(0, top * times) * scale)

    def amount(least, greatest):
        return to_text(draw.randint(least, greatest) * step)

    def uppers():
        bounds = [to_text(bound * step) for bound in sorted(draw.sample(range(1, most + 1), draw.randint(1, 3)))]
        return bounds if draw.random() < 0.15 else [*bounds[:-1], ""]

    demand = [draw.randint(0, most) for _ in range(columns)]
    supply = [0] * rows
    for _ in range(
        max(0, sum(demand) + draw.choice([0, 0, 1, most, 3 * most, -2 if what_if else 2, -1 if seed % 4 == 0 else 0]))
    ):
        supply[draw.randrange(rows)] += 1
    shared = uppers()
    lanes, overrules = [], []
    for names in itertools.product((f"S{at}" for at in range(rows)), (f"D{at}" for at in range(columns))):
        if what_if and draw.random() < 0.15:
            load = amount(1, most // 2)
            overrules.append((*names, *draw.choice([("", "0"), (load, load), (load, ""), ("", load)])))
        if kind in ("plain", "falling") or draw.random() < 0.3:
            continue
        terms = {
            "minimum": {"minimum": price(6)},
            "trucks": {"truck_size": draw.choice([amount(1, 4), "1.3"]), "truck_charge": price(3)},
            "limits": {"min_load": amount(1, most // 2), "max_load": amount(most // 2, most)},
        }.get(kind, {"minimum": price(4)} if kind == "offers" else {})
        if kind in ("minimum", "trucks", "limits") and draw.random() < 0.5:
            lanes.append(lane_row(*names, **terms))
            continue
        for offer in ("A", "B", "C") if kind == "offers" else ("",):
            bounds = uppers()
            for above, upper in zip(["0", *bounds], bounds, strict=False):
                start = upper if kind == "gaps" and upper and draw.random() < 0.5 else above
                lanes.append(
                    lane_row(*names, offer=offer, start=start, upper=upper, rate=price(), fixed=price(3), **terms)
                )
    return Tables(
        sources=tuple((f"S{at}", to_text(each * step)) for at, each in enumerate(supply)),
        destinations=tuple(
            (f"D{at}", to_text(each * step), price(4) if what_if and seed % 4 == 1 and at else "")
            for at, each in enumerate(demand)
        ),
        slabs=tuple(zip(["0", *shared], shared, strict=False)),
        unit_costs=tuple(tuple("" if draw.random() < 0.1 else price() for _ in demand) for _ in supply),
        fixed_costs=tuple(tuple(tuple(price(4) for _ in demand) for _ in supply) for _ in shared),
        lanes=tuple(lanes),
        overrules=tuple(overrules),
        charges="added" if kind == "plain" else "total" if kind == "falling" else draw.choice(["added", "total"]),
        rates=draw.choice(["all-units", "marginal"]),
        step=to_text(step),
        shortage="allowed" if what_if and seed % 4 else "",
        shortage_cost=price(4) if what_if and seed % 4 == 2 else "",
    )


def lane_costs(problem):
    """What a lane costs at so many steps, or None if it may not carry them."""
    step = problem.step

    @functools.cache
    def cost(lane, steps):
        least, greatest = problem.overrules.get(lane, (0, steps * step))
        price = problem.tariff(lane).price(steps * step)
        return price.total if price and least <= steps * step <= greatest else None

    return cost


def brute_force(problem):
    """The least cost over every way to fill every demand, or None if there is no plan."""
    step = problem.step
    cost = lane_costs(problem)

    @functools.cache
    def best(destination, left):
        """(unmet quantity where that comes first, cost) for this destination and those after it."""
        if destination == len(problem.demands):
            return 0, 0
        demand, shortage = int(problem.demands[destination] / step), problem.shortage_costs[destination]
        found = []
        for loads in itertools.product(*(range(min(each, demand) + 1) for each in left)):
            short = demand - sum(loads)
            if short < 0 or (short and shortage is None):
                continue
            costs = [cost((source, destination), load) for source, load in enumerate(loads)]
            if None not in costs and (
                rest := best(destination + 1, tuple(a - b for a, b in zip(left, loads, strict=True)))
            ):
                found.append(
                    (rest[0] + short * problem.serves_most, rest[1] + sum(costs) + short * step * (shortage or 0))
                )
        return min(found, default=None)

    answer = best(0, tuple(int(supply / step) for supply in problem.supplies))
    return answer and answer[1]


def cells_of(rows):
    """Each row up to its last cell that holds something."""
    return [tuple("\t".join(row).rstrip("\t").split("\t")) for row in rows]
