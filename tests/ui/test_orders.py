"""A week of orders in the window: the load list, limits, filters and the lane's panel."""

import openpyxl
from PySide6.QtCore import Qt

from sfctp_gui import export_report
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from tests.support.orders import ORDERS, planned


def opened(new_planner):
    planner = new_planner(side_by_side=False)
    planner.document.load(Project((Scenario("Base", ORDERS, Findings(planned())),)), "week")
    return planner


def choose(planner, choice, name):
    assert choice.isVisible()
    planner.qtbot.keyClick(choice, Qt.Key.Key_Home)
    while choice.currentText() != name:
        planner.qtbot.keyClick(choice, Qt.Key.Key_Down)


def test_the_views(new_planner, tmp_path):
    planner = opened(new_planner)
    page = planner.result("Load list")
    planner.click_cell(page.shipments, 0, 0)
    assert [row[1] for row in page.lines.source.rows[:-1]] == ["4501", "4503"]
    planner.qtbot.keyClicks(page.search, "4502")
    assert [row[:3] for row in page.shipments.source.rows[:-1]] == [[2, "Hamm", "Brandt"]]
    choose(planner, page.carrier, "Brandt")
    planner.choose_file(tmp_path / "loads.xlsx")
    planner.click(page.export)
    planner.wait()
    assert openpyxl.load_workbook(tmp_path / "loads.xlsx").sheetnames[1:] == ["Hamm – Brandt", "Aalen – Brandt"]

    choose(planner, planner.result("Overview").filter_bar.carrier, "Brandt")
    assert [link.load for link in planner.window.results.overview.picture.drawing.flows.links] == [400, 100]
    grid = planner.result("Allocation")
    choose(planner, grid.filter_bar.product, "Cement")
    assert [grid.model.text(at, 0) for at in range(3)] == ["400", "", "400"]
    assert not grid.model.write({(0, 0): "5"}, "Type")
    assert planner.result("Cost breakdown").view.source.rows[-1][-1] == 400 / 5
    for name in ("Stock", "Shipments", "Staircases", "Slab hints", "Savings"):
        assert not planner.result(name).grab().isNull()

    lane = planner.window.lane
    planner.document.select(("Hamm", "Essen"))
    assert lane.facts.text() == "Hamm has no stock of what Essen orders: Paint." and not lane.why_not.isVisible()
    planner.document.select(("Hamm", "Bonn"))
    assert lane.facts.text().startswith("1,200 kg in 2 shipments.")
    assert lane.working.toPlainText().startswith("Shipment 1: 32 × Cement\nThe lane's own offer Adler.")


def test_easing_a_limit(new_planner, tmp_path):
    planner = opened(new_planner)
    page = planner.result("Limits")
    assert page.facts.text() == "Contract (Brandt: at least 500 kg). The plan has 500 kg, so it is reached."
    planner.will_enter("400")
    planner.click(page.ease)
    planner.wait()
    # 100 kg go from Brandt, at 0.20, onto a truck that has the room.
    assert page.answer.text() == 'Easing "Contract" to at least 400 kg saves 20.00 EUR.'
    planner.click(page.drop)
    planner.wait()
    assert page.view.source.rows[0][-1] == "Dropped: saves 40.00"
    assert page.moves.source.rows[0] == ["Hamm", "Bonn", 1200, 1200, -40]
    export_report(planned(), tmp_path / "report.pdf", easings=planner.document.findings.easings)


def test_a_plain_problem_shows_none_of_it(planner):
    planner.command("solve")
    results = planner.window.results
    assert not any(
        results.tabs.isTabVisible(results.tabs.indexOf(page))
        for page in (results.load_list, results.limits, results.supplies)
    )
    assert not results.overview.filter_bar.isVisible()
