"""Periods in the window's inputs, and rolling on."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.ui.flows import file_work
from sfctp_gui.ui.inputs.closing import closed_lanes
from tests.support.rolling import planned, three_weeks
from tests.support.workbooks import write_book
from tests.ui.test_products import choices, pick, shown, titles

COMMANDS = "add_stock add_on_the_way roll_on"


@pytest.mark.parametrize("periods", [(), [("May",)]])
def test_nothing_of_periods_shows_without_several(planner, periods):
    planner.document.edit("Name the period", planner.document.tables.with_values(periods=periods))
    inputs = planner.window.inputs
    assert {"Periods", "Stock", "On the way"}.isdisjoint(planner.pages())
    assert not any(each.isVisible() for each in planner.window.menus.pick(COMMANDS))
    assert {"Period", "Storage"}.isdisjoint(titles(planner.lanes()) + titles(planner.table("Sources")))
    planner.table("Settings")
    assert not inputs.settings.fields["period_days"].isVisible()


def test_a_plain_problem_gains_periods_and_stock(planner):
    def add(form):
        planner.qtbot.keyClicks(form.first, "Nov")
        form.count.setValue(3)
        planner.qtbot.keyClicks(form.holding_cost, "0.2")
        form.accept()
        assert form.isVisible()
        form.keepers["Destinations"].click()
        form.accept()

    def limit(form):
        assert choices(form.boxes["period"]) == ["All periods together", "Each period by itself", "Nov", "Dec", "Jan"]
        pick(form.boxes["measure"], "Load")
        pick(form.boxes["period"], "Dec")
        planner.qtbot.keyClicks(form.figures["most"].field, "900")
        form.accept()

    document, before = planner.document, planner.document.tables
    planner.in_next_dialog(add)
    planner.command("add_periods")
    view, (name, demand) = planner.window.inputs.view, before.destinations[0][:2]
    assert (titles(view), shown(view, 1)) == (["Destination", "Period", "Demand"], [name, "Dec", demand])
    assert all(each.isVisible() for each in planner.window.menus.pick(COMMANDS))
    planner.type("7")
    assert document.tables.demands[0][2] == "7"
    planner.command("add_on_the_way")
    planner.paste(f"Port\tDec\tJan\n{name}\t3\t4\n")
    assert [row[2:4] for row in document.tables.on_the_way] == [("Dec", "3"), ("Jan", "4")]
    planner.in_next_dialog(limit)
    planner.command("add_limit")
    assert (document.faults, document.tables.limits[0].period) == ([], "Dec")
    assert "Storage" in titles(planner.table("Destinations"))
    planner.click_cell(planner.table("Periods"), 2, 0)
    planner.command("remove_rows")
    assert planner.window.bar.text.text().endswith("2 rows of Supplies, 2 rows of Demands, 1 row of On the way.")
    for _ in range(5):
        planner.command("undo")
    assert document.tables == before


def test_a_row_of_lanes_shows_the_prices_of_its_period(new_planner):
    planner, tables = new_planner(side_by_side=False), three_weeks()
    peak = LaneRow("Pune", "Goa", rate="3", period="W2")
    planner.document.load(Project.of(tables.with_values(lanes=[*tables.lanes, peak])), "weeks")
    view = planner.lanes()
    for row, price in ((2, 30), (1, 110)):
        planner.click_cell(view, row, 0)
        problem, lane, _ = planner.window.lane._shown
        assert problem.tariff(lane).price(Decimal(10)).total == price


def test_a_lane_is_closed_only_if_it_is_in_every_period():
    before = three_weeks()
    for weeks, closed in ((["W1"], []), (["W1", "W2", "W3"], [(0, 1)])):
        rows = [LaneRow("Pune", "Goa", max_load="0", period=week) for week in weeks]
        assert closed_lanes(before, before.with_values(lanes=[*before.lanes, *rows])) == closed


def test_rolling_on_keeps_the_plan_and_shows_what_the_next_one_changes(new_planner):
    def roll(form):
        assert "On the way: 20 kg in 1 shipment from W1." in form.notes.text()
        assert not (form.list.booked or form.afresh.isVisible() or form.keep_untaken.isVisible())
        form.list.periods[1].setCheckState(0, Qt.CheckState.Checked)
        pick(form.then, "Add a copy of W3")
        assert form.name.text() == "W4" and "W4 is added" in form.notes.text()
        form.accept()

    def compare(dialog):
        assert dialog.sentence.text().startswith("From W2 costs 15.00 (6.5%) more than Base in W2 and W3.")
        dialog.accept()

    planner, tables = new_planner(side_by_side=False), three_weeks()
    window, document = planner.window, planner.document
    document.load(Project.of(tables), "weeks")
    planner.command("roll_on")
    assert window.bar.text.text().endswith("Solve first.")
    document.load(Project((Scenario("Base", tables, Findings(before := planned(tables))),)), "weeks")
    planner.in_next_dialog(roll)
    planner.command("roll_on")
    assert ([each.name for each in document.entries], document.result_before) == (["Base", "From W2"], before)
    assert document.tables.overrules == (("Pune", "Goa", "20", "20", "W2"),)

    shipped = [("W2", "Goa", 20, 0), ("W3", "Goa", 20, 0), ("W3", "Agra", 20, 0)]
    document.set_result(document.entry.key, planned(document.tables, shipped))
    planner.command("show_plan")
    page = window.results.tabs.currentWidget()
    assert page.sentence.text().startswith("This plan costs 15.00 (6.5%) more than the one before in W2 and W3")
    assert [row[3] for row in page.view.source.listing.rows] == ["Changed", "New period"]
    planner.in_next_dialog(compare)
    planner.command("compare")
    assert document.project.scenarios[1].rolled_from == 0
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    planner.command("undo")
    assert (document.entries[1:], document.result, window.results.tabs.currentWidget() is page) == ((), before, False)


def test_next_weeks_forecast_offers_to_roll_on_first(planner, tmp_path, monkeypatch):
    def agree(box):
        assert box.text().startswith("This forecast begins with W2. Roll on first")
        planner.in_next_dialog(roll)
        next(button for button in box.buttons() if button.text() == "Roll on…").click()

    def roll(form):
        planner.in_next_dialog(lambda preview: preview.ok.click())
        form.accept()

    monkeypatch.setattr(file_work, "run_in_child", lambda work, on_progress, _: work(on_progress=on_progress))
    document, tables = planner.document, three_weeks()
    document.load(Project((Scenario("Base", tables, Findings(planned(tables))),)), "weeks")
    rows = [["Customer", "Product", "W2", "W3", "W4"], ["Agra", "Tea", 10, 12, 9], ["Goa", "Tea", 20, 20, 25]]
    planner.in_next_dialog(agree)
    planner.command("import", write_book(tmp_path / "next.xlsx", {"Demand": rows}))
    assert (document.problem.periods, document.problem.demands) == (["W2", "W3", "W4"], [31, 65])
    assert (document.entries[0].tables, len(document.tables.on_the_way)) == (tables, 1)
