"""The exported plan as it is seen and printed."""

from decimal import Decimal

import openpyxl

from sfctp_gui import Problem, Result, export_plan, read_problem
from sfctp_gui.plans.plan import price_plan
from tests.support.problems import make_tables


def exported(path, destinations):
    problem = Problem(
        make_tables([900] * 2, [7] * destinations, [[2] * destinations] * 2, [900], [[[5] * destinations] * 2])
    )
    plan = price_plan(problem, {(at % 2, at): Decimal(7) for at in range(destinations)})
    export_plan(Result(problem, "feasible", plan), path)
    assert read_problem(path) == problem
    return openpyxl.load_workbook(path)


def test_the_summary_has_a_chart_of_cells_that_add_up_to_the_total(tmp_path):
    sheet = exported(tmp_path / "plan.xlsx", 3)["Summary"]
    (chart,) = sheet._charts
    costs = chart.series[0].val.numRef
    assert [cell.value for (cell,) in sheet[costs.f.partition("!")[2].replace("$", "")]] == [3 * 7 * 2, 3 * 5]
    assert sum(float(each.v) for each in costs.numCache.pt) == sheet["B3"].value


def test_many_destinations_go_down_so_that_the_allocation_is_one_page_wide(tmp_path):
    few, many = (exported(tmp_path / "plan.xlsx", count)["Allocation"] for count in (3, 100))
    assert [(sheet["A2"].value, sheet["B1"].value) for sheet in (few, many)] == [("S1", "D1"), ("D1", "S1")]
    assert [cell.value for cell in many[102]] == ["Shipped", 350, 350, 700]
    assert many.sheet_properties.pageSetUpPr.fitToPage
