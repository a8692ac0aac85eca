"""Depots, site costs and single sourcing in the window."""

import openpyxl

from sfctp_gui import read_problem
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.opening import open_file
from tests.support.sites import ALL_DIRECT, TWO_DEPOTS_COST, two_depots
from tests.support.workbooks import OWN_COST


def titles(view):
    return [each.title for each in view.source._columns]


def tabs_in_sight(tabs):
    return [tabs.tabText(at) for at in range(tabs.count()) if tabs.isTabVisible(at)]


def test_none_of_it_is_in_sight_until_it_is_added(planner):
    window = planner.window
    planner.command("solve")
    assert {"Depots", "Sites"}.isdisjoint(planner.pages() + tabs_in_sight(window.results.tabs))
    assert [titles(planner.table(name)) for name in ("Sources", "Destinations")] == [
        ["Name", "Supply"],
        ["Name", "Demand"],
    ]
    assert not window.inputs.defaults.fields["single_source"].isVisible()

    planner.command("add_site_costs")
    planner.type("2")
    planner.command("add_single_source")
    assert window.inputs.defaults.fields["single_source"].isVisible()
    planner.type("Y")
    assert planner.document.tables.destinations[0].single_source == "yes"
    planner.command("solve")
    assert planner.document.result.total_cost == OWN_COST + 2 * 350
    assert "Sites" in tabs_in_sight(window.results.tabs)


def test_depots_are_pasted_priced_and_undone(planner):
    before = planner.document.tables
    planner.command("add_depots")
    planner.paste("Depot\tFixed cost\tCapacity\nHub\t10\tno limit\n")
    assert planner.document.tables.depots[0][:4] == ("Hub", "", "", "10")
    view = planner.table("Unit costs")
    assert view.source.index(2, 2).data() == "–"
    planner.click_cell(view, 0, 0)
    planner.paste("\tKochi\tHub\nPune\t2.5\t0\nHub\t1\t\n")
    for slab in range(2):
        planner.window.inputs.reveal(f"Fixed costs {slab + 1}", 0, 0)
        planner.paste("\tKochi\tHub\nPune\t900\t0\nHub\t0\t\n")
    planner.command("solve")
    assert planner.document.result.total_cost == 350 + 10 + 80 + 1300
    for _ in range(4):
        planner.command("undo")
    assert planner.document.tables == before


def test_a_site_is_asked_about_closed_and_freed(new_planner, tmp_path):
    export_inputs(two_depots(), tmp_path / "in.xlsx")
    planner = new_planner()
    planner.command("open", tmp_path / "in.xlsx")
    planner.command("solve")
    results, page = planner.window.results, planner.window.results.sites
    assert "1 of 2 sources and 1 of 2 depots open" in planner.window.headline.details.text()
    allocation = planner.result("Allocation").model
    assert [allocation.text(*cell) for cell in ((0, 3), (2, 5), (2, 6), (3, 6), (4, 3))] == ["70", "70", "0", "", "70"]
    for name in tabs_in_sight(results.tabs):
        planner.tab(results.tabs, name)
        results.grab()
    assert results.breakdown.view.source.rows[-1][-1] == TWO_DEPOTS_COST

    planner.tab(results.tabs, "Sites")
    assert page.view.source.rows[2][:6] == ["Kew", "Depot", "Open", 70, 70, 100]
    planner.click_cell(page.view, 3, 0)
    planner.click(page.why_not)
    planner.wait()
    assert page.answer.text().startswith("Opening Lye adds 200.00.")

    planner.command("save_as", tmp_path / "a.sfctp")
    assert open_file(tmp_path / "a.sfctp") == planner.document.project
    planner.command("export", tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert (book["Site use"]["A4"].value, book["Why not"]["A1"].value) == ("Kew", page.answer.text())
    assert read_problem(tmp_path / "plan.xlsx").tables == two_depots()
    planner.command("report", tmp_path / "plan.pdf")
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")

    for button, cost in ((page.switch, ALL_DIRECT), (page.free, TWO_DEPOTS_COST)):
        planner.click_cell(page.view, 2, 0)
        planner.click(button)
        planner.wait()
        assert (planner.document.is_current, planner.document.result.total_cost) == (True, cost)
