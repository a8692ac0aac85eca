import json

import openpyxl
from PySide6.QtGui import QGuiApplication

from sfctp_gui.bench.generator import generate
from tests.support.solving import solver_processes
from tests.support.workbooks import OWN, OWN_COST, write_book


def test_open_edit_solve_select_and_export(new_planner, tmp_path):
    planner = new_planner()
    window = planner.window
    planner.choose_file(write_book(tmp_path / "week.xlsx", OWN))
    planner.click(window.start_page.open_button)
    planner.wait()
    planner.click_cell(planner.table("Destinations"), 1, 1)
    planner.type("90")
    assert "demand 440" in window.inputs.balance.text()
    planner.command("solve")
    assert window.headline.cost.text() == f"{OWN_COST + 10:,.2f}"
    assert "Proven best" in window.headline.verdict.text()

    planner.click_cell(planner.result("Allocation").view, 1, 1)
    assert window.lane.title.text() == "Vapi → Goa"
    assert "Room for 10 more before the next charge of 800.00" in window.lane.facts.text()
    assert planner.table("Unit costs").currentIndex().data() == "1"
    planner.tab(window.results.tabs, "Shipments")
    assert window.results.shipments.view.currentIndex().data() == "Vapi"
    planner.click_cell(window.results.shipments.view, 0, 0)
    assert window.lane.title.text() == "Pune → Kochi"

    planner.command("export", tmp_path / "plan.xlsx")
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"]["B3"].value == OWN_COST + 10


def test_stopping_a_hard_solve_keeps_its_plan(new_planner, tmp_path, temp_folder):
    planner = new_planner()
    (tmp_path / "hard.json").write_text(json.dumps(generate(30, 30, 3, 1, 100)))
    planner.command("open", tmp_path / "hard.json")
    planner.command("solve", wait=False)
    planner.qtbot.waitUntil(lambda: "Best so far" in planner.window.headline.verdict.text(), timeout=60_000)
    planner.command("stop")
    assert planner.document.result.status == "feasible"
    assert "of the best possible" in planner.window.headline.verdict.text()
    assert solver_processes() == list(temp_folder.iterdir()) == []
    planner.command("solve", wait=False)
    planner.will_press("Don't save")
    assert planner.window.close()
    assert solver_processes() == list(temp_folder.iterdir()) == []


def test_an_edit_marks_the_result_out_of_date_and_undo_clears_that(planner):
    planner.command("solve")
    planner.click_cell(planner.table("Sources"), 0, 1)
    planner.type("1")
    assert "Out of date" in planner.window.headline.verdict.text()
    planner.control("z")
    assert "Proven best" in planner.window.headline.verdict.text()


def test_solve_takes_a_half_typed_value(planner):
    planner.click_cell(planner.table("Destinations"), 1, 1)
    planner.type("85", then=None)
    planner.command("solve")
    assert planner.document.result.total_cost == OWN_COST + 5


def test_shipments_sort_and_filter_and_charts_copy(planner):
    planner.command("solve")
    results = planner.window.results
    planner.tab(results.tabs, "Shipments")
    view = results.shipments.view
    view.sortByColumn(2, view.horizontalHeader().sortIndicatorOrder())
    assert [row[2] for row in view.source.rows] == [80, 350, 430]
    planner.qtbot.keyClicks(results.shipments.filter, "koc")
    assert [row[2] for row in view.source.rows] == [350, 350]
    planner.tab(results.tabs, "Cost breakdown")
    results.breakdown.chart.copy_image()
    assert QGuiApplication.clipboard().image().width() == 2 * results.breakdown.chart.viewport().width()
