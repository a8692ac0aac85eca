"""A plan with two shipments on one lane, which every view must hold."""

from decimal import Decimal

from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from tests.support.problems import make_tables

# A load of up to 100 pays 50, and a larger one 50 + 30. Today, S1 → D1 carries its 150 as one load.
TABLES = make_tables(
    [200, 100],
    [150, 40],
    [[2, 3], [4, 1]],
    [100, None],
    [[[50] * 2] * 2, [[30] * 2] * 2],
    baseline=(("S1", "D1", "150"), ("S2", "D2", "40")),
    split_loads="yes",
)
LOADS = [((0, 0), Decimal(105)), ((1, 1), Decimal(40)), ((0, 0), Decimal(45))]
FIRST, SECOND, OTHER = 105 * 2 + 80, 45 * 2 + 50, 40 * 1 + 50
AS_ONE = 150 * 2 + 80


def split_result(tables=TABLES):
    problem = Problem.from_tables(tables)
    return Result(problem, "feasible", price_plan(problem, LOADS), engine="highs")
