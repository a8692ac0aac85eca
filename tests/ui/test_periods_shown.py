"""A plan with periods and stock in the window and the report."""

import shutil
import subprocess

import pytest
from PySide6.QtCore import Qt

from sfctp_gui import export_report, list_loads
from sfctp_gui.analysis.brought_forward import brought_forward, forward_listing
from sfctp_gui.analysis.listings import hints_listing
from sfctp_gui.analysis.load_listings import loads_listing
from sfctp_gui.analysis.looking_ahead import LookingAhead
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.ui.results import load_list, looking_ahead, pages
from tests.support.three_weeks import ALONE, MOVES, PORTS, WEEKS, planned

W1, W2, W3 = WEEKS


def showing(new_planner, result):
    planner, scenario = new_planner(side_by_side=False), Scenario("Base", result.problem.tables, Findings(result))
    planner.document.load(Project((scenario,), SolveSettings("highs")), "weeks")
    return planner


def tabs(planner):
    own = planner.window.results.tabs
    return [own.tabText(at) for at in range(own.count()) if own.isTabVisible(at)]


def grid(model):
    return [[model.text(row, column) for column in range(model.shape[1])] for row in range(model.shape[0])]


def test_a_large_plans_tabs_are_worked_out_on_a_thread_and_never_for_the_plan_before(new_planner, monkeypatch):
    for module in (load_list, looking_ahead):
        monkeypatch.setattr(module, "MOST_TRACED_AT_ONCE", 0)
    monkeypatch.setattr(pages, "MOST_HINTED_AT_ONCE", 0)
    planner = showing(new_planner, planned(ALONE))
    results, result = planner.window.results, planned()
    planner.result("Load list")
    planner.document.set_result(planner.document.entry.key, result)
    assert results.load_list.shipments.source.rows == []
    for name in ("Looking ahead", "Slab hints"):
        assert planner.result(name).view.source.rows == []
    planner.qtbot.waitUntil(lambda: not any(runner.busy for runner in results.runners))
    problem, plan = result.problem, result.plan
    assert planner.result("Load list").shipments.source.listing == loads_listing(
        problem, list_loads(problem, plan).loads
    )
    assert results.looking_ahead.view.source.listing == forward_listing(problem, brought_forward(problem, plan))
    assert results.hints.view.source.listing == hints_listing(problem, plan)


def test_the_views_step_through_the_periods_together(new_planner):
    planner = showing(new_planner, planned())
    results, page = planner.window.results, planner.result("Allocation")
    assert grid(page.model)[0] == ["100", "6", "106", "794"]
    assert not page.model.write({(0, 0): "5"}, "Type")
    assert "pin a load" in planner.window.bar.text.text()
    planner.click_cell(page.view, 0, 0)
    for expected in (["100", "", "100", "200"], ["", "6", "6", "294"]):
        planner.type("", Qt.Key.Key_Right, Qt.KeyboardModifier.AltModifier)
        assert grid(page.model)[0] == expected
    assert [row[0] for row in planner.result("Load list").shipments.source.rows] == [2, "Total"]
    assert planner.result("Cost breakdown").view.source.rows[-1][-1] == 6 + 3.5 + 2
    overview = planner.result("Overview")
    assert overview.remark.text() == "Only what leaves in Week 10: 1 shipment, freight 6.00."
    for _ in range(2):
        planner.click(overview.filter_bar.period.next)
    view = planner.result("Shipments").view
    view.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    assert (results.filter.period, [row[2] for row in view.source.rows]) == ("", [W2, W1, None])

    stock = planner.result("Stock")
    for _ in range(2):
        planner.click(stock.site.next)
    assert [each.after for each in stock.chart.course.movements] == [65 + 2 * 10, 35, 5]
    planner.qtbot.keyClick(stock.product, Qt.Key.Key_Down)
    assert [row[-2] for row in stock.view.source.rows] == [65, 35, 5, None]
    assert not stock.chart.image().isNull()
    for name in tabs(planner):
        planner.result(name).grab()


def test_a_lane_is_priced_asked_about_and_overruled_in_the_chosen_period(new_planner):
    planner = showing(new_planner, planned())
    document, lane = planner.document, planner.window.lane
    document.select(("Plant", "Kiosk"))
    assert lane.facts.text().startswith("Week 10, arrives in =Week 11: 6 kg in slab 1 costs 6.00")
    assert lane.readout.text() == "These are the prices in Week 10. Other periods have others."
    planner.click(lane.period.previous)
    assert "after the last period" in lane.facts.text() and not lane.why_not.isVisible()
    planner.window.results.filter.choose_period(W1)
    planner.click(lane.why_not)
    planner.wait()
    assert lane.facts.text().startswith("Using this lane in Week 9 adds 2.00.")
    planner.click(lane.period.next)
    assert lane.facts.text().startswith("Week 10") and lane.moves.isHidden()

    planner.will_enter("7")
    planner.command("pin")
    assert document.tables.overrules == (("Plant", "Kiosk", "7", "7", W2),)
    planner.click(lane.period.next)
    assert lane.title.text() == "Plant → Kiosk" and not planner.window.menus["free_lane"].isEnabled()
    planner.click(lane.period.next)
    assert lane.title.text().endswith("pinned at 7 in Week 10")
    planner.command("close_lane")
    assert document.tables.overrules == (("Plant", "Kiosk", "", "0", ""),)


def test_the_worth_of_looking_ahead_is_worked_out_on_request(new_planner):
    planner = showing(new_planner, planned())
    page = planner.result("Looking ahead")
    assert page.early.text() == "1 of 2 shipments carries 80 kg early. Holding that costs 11.00."
    planner.click(page.ask)
    assert page.stop.isVisible()
    planner.wait()
    assert page.answer.text().startswith("Looking ahead saves 109.00") and page.ask.isHidden()
    assert page.parts.text() == "Freight: 120.00 less. Holding stock: 11.00 more. Shipments: 2, against 4."


def test_ports_are_shown_as_senders_and_receivers(new_planner):
    planner = showing(new_planner, planned(MOVES, PORTS))
    assert {"Sites", "Sweeps"}.isdisjoint(tabs(planner)) and "depot" not in planner.window.headline.details.text()
    overview = planner.result("Overview")
    assert [bar.figure for bar in overview.fullness.bars] == ["sends 9", "sends 5  ·  gets 9", "gets 5"]
    assert overview.picture.drawing.flows.shapes == ["source", "destination", "destination"]
    overview.kind.setCurrentIndex(1)
    for focus in (None, 1):
        overview.picture.set_focus(focus)
        overview.picture.grab()
        assert sorted(text for text, _ in overview.picture.drawing.labels) == [
            "Kiel · 9",
            "Oslo · 5",
            "Oslo · 9",
            "Riga · 5",
        ]
    assert grid(planner.result("Allocation").model) == [["9", "", "9"], ["", "5", "5"], ["9", "5", ""]]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_report_goes_by_period(qapp, tmp_path):
    worth = LookingAhead(result := planned(), planned(ALONE, looks_ahead=False))
    export_report(result, path := tmp_path / "weeks.pdf", looking_ahead=worth)
    text = " ".join(subprocess.check_output(["pdftotext", "-layout", path, "-"], encoding="utf-8").split())
    for words in (
        "Holding cost 12.50",
        "Looking ahead saves 109.00",
        "Slab 2, 50% full Slab 1, 40% full",
        "Week 10: 1 shipment From To Arrives Quantity Slab Total cost Plant Kiosk =Week 11 6 1 6.00",
        "Stock by site Shop",
    ):
        assert words in text
