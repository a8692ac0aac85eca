"""The start page, and the planner who has only plants, customers and slabs."""

import openpyxl
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog

from sfctp_gui.system.folders import resource
from sfctp_gui.ui.flows import file_work
from sfctp_gui.ui.start_page import JOBS
from tests.support.workbooks import OWN, write_book

MOST_CLICKS = 21


def type_rows(planner, *rows):
    """As on a sheet: Tab between cells, and Enter after a row."""
    for texts in map(str.split, rows):
        for text in texts[:-1]:
            planner.type(text, Qt.Key.Key_Tab)
        planner.type(texts[-1])


def entries(window):
    menus = [each.menu() for each in window.menuBar().actions() if each.isVisible()]
    for menu in menus:
        menu.aboutToShow.emit()
    return {
        menu.title().replace("&", ""): [
            each.text().replace("&", "") for each in menu.actions() if each.isVisible() and each.text()
        ]
        for menu in menus
    }


def test_three_by_three_takes_few_clicks_and_shows_only_what_it_needs(new_planner, tmp_path, monkeypatch):
    planner, clicks = new_planner(side_by_side=False), []
    window, inputs, click = planner.window, planner.window.inputs, planner.qtbot.mouseClick
    monkeypatch.setattr(planner.qtbot, "mouseClick", lambda *how, **where: clicks.append(click(*how, **where)))
    planner.click(window.start_page.own["Type in a problem"])
    type_rows(planner, "Pune 50", "Delhi 40", "Agra 30")
    planner.table("Destinations")
    type_rows(planner, "A 30", "B 40", "C 35")
    planner.click_cell(planner.table("Slabs"), 0, 1)
    planner.type("20")
    planner.table("Unit costs")
    type_rows(planner, "4 5 6", "3 7 2", "5 5 4")
    planner.table("Fixed costs")
    type_rows(planner, "10 20 10", "10 10 30", "20 10 10")
    assert [inputs.faults.list.item(0).text()[:35], inputs.faults.list.count()] == [
        "Fixed costs 2, Pune → A and 8 more:",
        2,
    ]
    planner.qtbot.mouseClick(inputs.slab_choice, Qt.MouseButton.LeftButton, pos=inputs.slab_choice.tabRect(1).center())
    planner.qtbot.waitUntil(lambda: inputs.view.currentIndex().row() == 0)
    type_rows(planner, "30 40 30", "30 30 50", "40 30 30")
    assert inputs.charges.isVisible()
    planner.qtbot.keyClick(inputs.charges.fields["charges"], Qt.Key.Key_Down)
    planner.command("solve")
    planner.command("export", tmp_path / "plan.xlsx")
    # Two more choose from the list, and one is Save in the system's dialog.
    assert len(clicks) + 3 == 12 <= MOST_CLICKS
    assert planner.document.tables.slabs == (("0", "20"), ("21", ""))
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"]["B3"].value == 510

    assert planner.pages() == ["Sources", "Destinations", "Slabs", "Unit costs", "Fixed costs", "Settings"]
    assert [inputs.views[name].source.shape[1] for name in planner.pages()[:3]] == [2, 2, 2]
    tabs = window.results.tabs
    assert [tabs.tabText(at) for at in range(tabs.count()) if tabs.isTabVisible(at)] == [
        *("Overview", "Allocation", "Shipments", "Cost breakdown", "Staircases", "Slab hints", "Savings")
    ]
    menus = entries(window)
    assert list(menus) == ["File", "Edit", "View", "Plan", "Scenarios", "Help"]
    assert menus["Scenarios"] == ["Duplicate…", "Vary one figure…"]
    assert menus["Help"] == ["User guide", "About"] and "Open recent" not in menus["File"]
    words = " ".join(menus["File"] + menus["Edit"] + menus["View"] + menus["Plan"]).lower()
    assert [each for each in ("load list", "order", "invoice", "roll", "depot", "card") if each in words] == []
    assert not window.lane.isVisible() and QApplication.focusWidget() is tabs.tabBar()


def test_each_job_leads_to_the_planners_files_or_its_sample(new_planner, tmp_path, monkeypatch):
    planner, titles, opened = new_planner(), [], []
    page = planner.window.start_page
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda _, title, *__: (titles.append(title) or ["a", "b"], ""))
    monkeypatch.setattr(planner.window.opening, "open_path", lambda *paths, **_: opened.append(paths))
    for name in JOBS:
        planner.click(page.samples[name])
    assert len(opened) == 4 and all(path.is_file() and path.parent == resource("samples") for (path,) in opened)
    for name in ("Plan the week", "Depot study", "Plan over several weeks"):
        planner.click(page.own[name])
    assert len(set(titles)) == 3 and [len(paths) for paths in opened[4:]] == [2, 2, 2]


def test_a_file_with_no_prices_asks_for_them_and_close_leads_back_to_it(new_planner, tmp_path, monkeypatch):
    planner = new_planner()
    window = planner.window
    monkeypatch.setattr(file_work, "run_in_child", lambda work, on_progress, _: work(on_progress=on_progress))
    sites = {"Plants": [["Plant", "Supply"], ["Pune", 9]], "Customers": [["Customer", "Demand"], ["Goa", 5]]}
    planner.in_next_dialog(lambda dialog: dialog.ok.click())
    planner.command("open", write_book(tmp_path / "sites.xlsx", sites))
    assert window.bar.text.text().startswith("There are no prices yet")
    planner.choose_file(write_book(tmp_path / "r.xlsx", {"Unit costs": [[None, "Goa"], ["Pune", 2]]}))
    planner.in_next_dialog(lambda dialog: dialog.ok.click())
    planner.click(window.bar.action_button)
    planner.wait()
    assert (planner.document.tables.unit_costs, window.bar.text.text()) == ((("2",),), "r.xlsx was imported.")
    planner.will_press("Don't save")
    planner.command("close")
    assert not (planner.document.is_open or planner.document.is_modified or window.bar.isVisible())
    assert [each.text() for each in window.start_page.recent if each.isVisible()] == ["sites.xlsx"]
    write_book(tmp_path / "sites.xlsx", OWN)
    planner.click(window.start_page.recent[0])
    planner.wait()
    assert planner.document.tables.names("Sources") == ["Pune", "Vapi"]
