"""The planner's next questions, asked in the window."""

import shutil
import subprocess

import pytest
from PySide6.QtWidgets import QPushButton

from sfctp_gui.inputs.rows import LimitRow
from tests.support.workbooks import OWN_COST


def press(planner, within, text):
    planner.click(next(each for each in within.findChildren(QPushButton) if each.text() == text))
    planner.wait()
    planner.focus()


def paste_todays_shipments(planner):
    results = planner.window.results
    planner.tab(results.tabs, "Savings")
    press(planner, results.savings, "Type or paste it")
    planner.paste("Pune\tGoa\t80\nPune\tKochi\t320\nVapi\tKochi\t30\n")


@pytest.fixture
def solved(planner):
    planner.command("solve")
    return planner


def test_pasting_todays_shipments_shows_the_saving(solved):
    paste_todays_shipments(solved)
    # 1,340 + 2,300 + 1,320 today.
    assert solved.window.results.savings.sentence.text() == "The plan saves 1,205.00 (24.3%) against today's 4,960.00."
    assert solved.document.is_current


def test_an_overrule_is_marked_listed_costed_and_undone(solved):
    results = solved.window.results
    first = solved.document.result
    solved.click_cell(solved.result("Allocation").view, 1, 1)
    solved.command("close_lane")
    assert results.allocation.model.index(1, 1).data().startswith("⚑")
    assert solved.table("Overrules").source.text(0, 3) == "0"
    solved.command("solve")
    assert f"adds {4960 - OWN_COST:,.2f}" in solved.window.headline.details.text()
    assert solved.document.findings.without_overrules is first
    solved.command("undo")
    assert solved.document.tables.overrules == ()


def test_overrules_are_costed_afresh_after_another_edit(solved):
    solved.click_cell(solved.result("Allocation").view, 1, 1)
    solved.command("close_lane")
    solved.click_cell(solved.table("Unit costs"), 1, 1)
    solved.type("2")
    solved.command("solve")
    assert f"adds {4960 - (OWN_COST + 80):,.2f}" in solved.window.headline.details.text()


def test_a_copy_of_the_plan_is_priced_as_it_is_typed(solved):
    page = solved.result("Allocation")
    solved.click_cell(page.view, 0, 1)
    solved.type("10")
    assert "1,130.00 more than the plan. Goa gets 10 more than its demand." in page.trial_text.text()
    solved.type("70")
    assert page.trial_text.text().strip().endswith("1,120.00 more than the plan.")
    press(solved, page, "Pin these loads")
    solved.command("solve")
    assert solved.document.result.total_cost == OWN_COST + 1100 + 10 * (3 - 1)


def test_why_not_is_answered_and_saved(solved, new_planner, tmp_path):
    solved.click_cell(solved.result("Allocation").view, 0, 1)
    press(solved, solved.window.lane, "Why not this lane?")
    assert "adds 1,102.00" in solved.window.lane.facts.text()
    solved.command("save", tmp_path / "week.sfctp")
    later = new_planner()
    later.command("open", tmp_path / "week.sfctp")
    later.click_cell(later.result("Allocation").view, 0, 1)
    assert [row[:4] for row in later.window.lane.moves.source.rows[:2]] == [
        ["Pune", "Goa", 0, 1],
        ["Vapi", "Goa", 80, 79],
    ]


def test_short_supply_offers_to_plan_anyway(planner):
    results = planner.window.results
    planner.click_cell(planner.table("Sources"), 1, 1)
    planner.type("0")
    planner.command("solve")
    assert "short by 30" in planner.window.headline.details.text()
    planner.will_enter("100")
    press(planner, planner.window.headline, "Plan anyway…")
    # Kochi gets all it needs, as its rate is the lower: 2,375, and 50 to Goa for 1,250.
    assert "freight 3,625.00  ·  shortage 3,000.00" in planner.window.headline.details.text()
    planner.tab(results.tabs, "Unmet")
    assert results.unmet.view.source.rows[0] == ["Goa", 80, 50, 30, 3000]


def test_scenarios_are_solved_from_a_queue_and_compared(planner):
    planner.will_enter("Fuel up")
    planner.command("duplicate")
    planner.click_cell(planner.table("Unit costs"), 0, 0)
    planner.control("a")
    planner.will_enter("8")
    planner.command("scale")
    planner.command("solve_all")
    said = []
    planner.in_next_dialog(lambda dialog: (said.append(dialog.sentence.text()), dialog.accept()))
    planner.command("compare")
    # 8% of the variable cost, 875 + 80.
    assert said[0].startswith("Fuel up costs 76.40 (2.0%) more than Base.")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_report_tells_the_story(solved, tmp_path):
    paste_todays_shipments(solved)
    solved.command("report", tmp_path / "report.pdf")
    text = " ".join(subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], encoding="utf-8").split())
    for part in (
        "3,755.00",
        "Proven best",
        "saves 1,205.00",
        "What goes where",
        "Kochi · 350",
        "Cost by source",
        "Pune → Kochi",
        "Vapi: 80 of 300",
    ):
        assert part in text


def test_a_baseline_of_other_demands_still_gives_the_saving_and_says_why_it_differs(solved):
    paste_todays_shipments(solved)
    solved.click_cell(solved.table("Destinations"), 1, 1)
    solved.type("90")
    solved.command("solve")
    assert solved.window.headline.saving.text() == "1,195.00 (24.1%)"
    assert solved.window.headline.saving.isVisible()
    assert "do not fit the inputs: Goa gets 10 less than its demand." in solved.window.headline.details.text()


def test_a_least_load_that_cannot_be_met_offers_no_shortage(planner):
    limits = [LimitRow("Contract", "load", least="9999")]
    planner.document.edit("Add a limit", planner.document.tables.with_values(limits=limits))
    planner.command("solve")
    assert "at least 9,999" in planner.window.headline.details.text()
    assert not [
        each
        for each in planner.window.headline.findChildren(QPushButton)
        if each.isVisible() and "anyway" in each.text()
    ]
