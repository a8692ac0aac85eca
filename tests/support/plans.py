"""Results made without a solver, for tests of how they are shown."""

from decimal import Decimal

from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from tests.support.problems import make_tables


def planned(tables):
    """The sources take turns to serve a destination in full."""
    problem = Problem.from_tables(tables)
    loads = {(at % len(problem.sources), at): demand for at, demand in enumerate(problem.demands)}
    plan = price_plan(problem, loads)
    assert not plan.breaches
    return Result(problem, "optimal", plan, plan.total_cost, 0.1, "highs")


def huge_result():
    """Hundreds of billions with cents, and loads with six decimals."""
    demands = [Decimal("987654.123456") - 1111 * at for at in range(4)]
    tables = make_tables(
        [98765432.123456] * 2,
        list(map(float, demands)),
        [[234567.891234] * 4] * 2,
        [500000.123456, None],
        [[[12345678901.23] * 4] * 2, [[123456789012.34] * 4] * 2],
        currency="IDR",
        unit="kg",
        baseline=tuple(("S1", f"D{at}", str(demand)) for at, demand in enumerate(demands, 1)),
    )
    return planned(tables)
