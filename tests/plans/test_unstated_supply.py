"""A study's source with no stated supply is given a vast one, which is not shown as spare."""

from decimal import Decimal

from sfctp_gui.analysis.stock import supplied, with_stock
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.totals import balance_text
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from tests.support.study import STUDY


def shown(supply):
    problem = Problem(set_cells(STUDY, "Sources", {(0, 1): supply}))
    plan = price_plan(problem, {(0, 0): Decimal(100), (0, 1): Decimal(100)})
    verdict = balance_text(problem.tables).split("  ·  ")[-1]
    return verdict, supplied(problem, plan)[1], with_stock(problem, plan).sites[0].capacity


def test_only_a_supply_that_could_matter_has_a_spare():
    assert shown("1000") == ("spare 800\u00a0kg", 800, 1000)
    assert shown("100000") == ("enough", None, None)
