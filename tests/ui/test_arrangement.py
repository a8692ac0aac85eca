"""What has the window, what stays in sight, and what is remembered."""

import json
import threading
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QPalette
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QHeaderView, QLineEdit

from sfctp_gui import Problem, Result
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.system.folders import resource, user_folder
from sfctp_gui.ui.appearance import palette_for
from sfctp_gui.ui.theme import colours
from tests.benchmarks.measuring import network
from tests.support.problems import SMALL, make_tables


@pytest.fixture
def planner(new_planner):
    planner = new_planner(side_by_side=False)
    planner.begin_with(SMALL)
    return planner


def in_sight(planner):
    return [name for name in ("inputs", "results", "lane") if getattr(planner.window, name).isVisible()]


def show_wide(planner):
    """The last source ships nothing."""
    problem = Problem(make_tables([900] * 31, [7] * 90, [[1] * 90] * 31))
    plan = price_plan(problem, {(at % 30, at): Decimal(7) for at in range(90)})
    planner.document.load(
        Project((Scenario("Base", problem.tables, Findings(Result(problem, "feasible", plan))),)), "w"
    )
    planner.qtbot.wait(20)


def test_the_window_turns_to_what_is_needed(planner):
    assert in_sight(planner) == ["inputs"]
    planner.click_cell(planner.table("Unit costs"), 0, 0)
    assert in_sight(planner) == ["inputs", "lane"]
    planner.click(planner.window.lane.close_button)
    planner.command("solve")
    assert in_sight(planner) == ["results"]
    assert planner.window.results.tabs.currentWidget() is planner.window.results.overview
    planner.command("add_depots")
    assert in_sight(planner) == ["inputs"]
    planner.type("Hub")
    planner.type("", Qt.Key.Key_Tab)
    planner.type("lots")
    planner.command("show_plan")
    planner.command("solve")
    assert (in_sight(planner), planner.window.inputs.sidebar.entries["Depots"].toolTip(0)) == (
        ["inputs"],
        "Has cells to mend",
    )


@pytest.mark.parametrize("hidden_by", ["show_plan", "Settings"])
def test_no_key_changes_a_table_that_is_out_of_sight(planner, hidden_by):
    planner.click_cell(planner.table("Sources"), 1, 1)
    before = planner.document.tables
    planner.command("solve") if hidden_by == "show_plan" else planner.table(hidden_by)
    for name in ("clear_cells", "cut", "fill_down", "paste", "remove_rows", "insert_rows"):
        planner.window.menus[name].trigger()
    assert planner.document.tables is before


def test_currency_and_shortage_have_a_page_of_their_own(planner):
    planner.table("Settings")
    fields = planner.window.inputs.settings.fields
    assert [fields[name].isVisible() for name in ("currency", "unit", "shortage", "road_factor")] == [1, 1, 1, 0]
    fields["currency"].setFocus()
    planner.control("a")
    planner.type("GBP", then=None)
    planner.command("solve")
    assert planner.window.headline.cost.text().endswith(" GBP")


def test_the_arrangement_and_the_look_are_remembered(planner, new_planner):
    planner.command("show_both")
    planner.command("look_dark")
    planner.window.workspace.moveSplitter(480, 1)
    width = planner.window.inputs.width()
    assert planner.window.close()
    later = new_planner(side_by_side=False)
    later.command("open", SMALL)
    assert (in_sight(later), later.window.inputs.width()) == (["inputs", "results"], pytest.approx(width, abs=1))
    assert colours().paper.lightness() < 50 and later.window.menus["look_dark"].isChecked()


@pytest.mark.parametrize("junk", [None, "é", [1], 1e999, -5, {}])
def test_a_damaged_layout_is_forgotten(new_planner, junk):
    keys = "window look side_by_side shows_lanes inputs_share lane_width lane_height turned hide_empty"
    user_folder("config").mkdir(parents=True, exist_ok=True)
    (user_folder("config") / "preferences.json").write_text(json.dumps({"layout": dict.fromkeys(keys.split(), junk)}))
    planner = new_planner(side_by_side=False)
    show_wide(planner)
    assert planner.result("Allocation").model.shape == (92, 32)


def test_the_allocation_turns_hides_what_is_empty_and_is_still_typed_over(planner):
    show_wide(planner)
    page = planner.result("Allocation")
    page.hide_empty.click()
    assert (page.model.shape, page.model.text(89, 29), page.model.text(90, 30)) == ((92, 31), "7", "630")
    planner.click_cell(page.view, 40, 2)
    assert planner.document.selected == ("S3", "D41")
    planner.type("5")
    assert planner.document.findings.trial == {(2, 40): 5}
    page.turned.click()
    assert (page.model.shape, page.model.text(2, 40), page.model.text(30, 40)) == ((31, 92), "5", "12")


def test_totals_stay_in_sight_and_never_cover_the_current_cell(planner):
    show_wide(planner)
    view = planner.result("Allocation").view
    for cell in ((0, 0), (60, 25), (89, 30)):
        view.go_to(*cell)
        clear = view.viewport().rect().adjusted(0, 0, -view.pinned.side, -view.pinned.foot)
        assert clear.contains(view.visualRect(view.currentIndex()))
        assert cell[0] == 89 or (view.pinned.foot, view.pinned.side) == (2 * view.rowHeight(0), view.columnWidth(31))
    view.go_to(91, 31)
    assert not view.pinned.isVisible()
    view = planner.result("Shipments").view
    view.scrollToTop()
    assert view.pinned.foot == view.rowHeight(0)


@pytest.mark.long
def test_a_solve_stops_by_itself_and_searching_on_loses_nothing(planner, tmp_path):
    window, document = planner.window, planner.document
    (path := tmp_path / "too large to prove.json").write_text(json.dumps(network(30, 400)))
    planner.command("open", path)
    document.settings = type(document.settings)(time_limit=3000)
    planner.command("solve")
    first = document.result
    assert 0 < first.gap <= 1 and "search" not in window.headline.details.text()
    planner.click(window.headline.details_button)
    assert "Solved in" in window.headline.workings.text()
    planner.click(window.headline.search_button)
    planner.qtbot.waitUntil(lambda: "Best so far" in window.headline.verdict.text(), timeout=60_000)
    planner.command("stop")
    assert document.result is not first
    assert first.lower_bound <= document.result.lower_bound <= document.result.total_cost <= first.total_cost


def test_the_window_says_so_while_the_engines_are_compiled(planner):
    done, bar = threading.Event(), planner.window.preparing
    (compiling := threading.Thread(target=done.wait, daemon=True)).start()
    bar.looking.setInterval(1)
    bar.follow(compiling)
    planner.qtbot.waitUntil(bar.isVisible)
    done.set()
    planner.qtbot.waitUntil(bar.isHidden)


def test_every_control_has_a_name_and_f6_reaches_the_picture(planner):
    planner.command("show_plan")
    planner.command("next_pane")
    planner.command("solve")
    window, reached = planner.window, set()
    for _ in range(5):
        planner.command("next_pane")
        reached.add(window.focusWidget())
    assert {window.results.overview.picture, window.results.tabs.tabBar()} <= reached
    controls = [
        each
        for kind in (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit)
        for each in window.workspace.findChildren(kind)
    ]
    unnamed = [
        each
        for each in controls
        if each.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not isinstance(each, QHeaderView)
        and each.window() is window
        and not each.isHidden()
        and not QAccessible.queryAccessibleInterface(each).text(QAccessible.Text.Name)
    ]
    # This one gets its words with the offer.
    assert unnamed == [window.inputs.step_offer.button]


@pytest.mark.parametrize("is_dark", [False, True])
def test_text_and_grid_lines_stand_out(qapp, is_dark):
    palette, role = palette_for(is_dark), QPalette.ColorRole

    def contrast(*roles):
        """As WCAG defines it."""
        shares = (zip((0.2126, 0.7152, 0.0722), palette.color(each).getRgbF(), strict=False) for each in roles)
        low, high = sorted(sum(weight * ((part + 0.055) / 1.055) ** 2.4 for weight, part in each) for each in shares)
        return (high + 0.05) / (low + 0.05)

    pairs = (role.Text, role.Base), (role.PlaceholderText, role.Window), (role.HighlightedText, role.Highlight)
    assert min(contrast(*pair) for pair in pairs) >= 4.5
    assert contrast(role.Mid, role.Base) >= 1.35


def test_the_window_fits_a_full_hd_screen_at_twice_the_scale(new_planner):
    planner = new_planner(side_by_side=False)
    planner.command("open", resource("samples", "Depot network.xlsx"))
    planner.command("solve")
    for mode in ("plan", "inputs", "both"):
        planner.command(f"show_{mode}")
        planner.qtbot.wait(20)
        least = planner.window.minimumSizeHint()
        assert least.width() <= 960 and least.height() <= 480, mode
