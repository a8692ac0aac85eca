"""The window claims no more than it knows, says nothing where nothing needs saying, and loses no input."""

import shutil
import subprocess

import pyqtgraph as pg
import pytest
from PySide6.QtGui import QTextLayout

from sfctp_gui import compare, read_problem, with_baseline
from sfctp_gui.analysis.breakdown import whole_cost
from sfctp_gui.analysis.listings import changes_listing
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.inputs.card import Card
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.rows import CardRow
from sfctp_gui.plans.variations import allow_shortage
from sfctp_gui.text.direction import route_text
from sfctp_gui.ui.charts.bar_chart import BarChart
from tests.support.cards import two_carriers
from tests.support.left_out import ADDED_UP, ORDERS
from tests.support.problems import make_problem
from tests.support.solving import solve_here
from tests.support.workbooks import write_book


def show_solved(planner, problem):
    result = solve_here(problem, "highs")[0]
    planner.document.load(Project((Scenario("Base", problem.tables, Findings(result)),)), "Week")
    return planner.window.headline


def test_what_is_left_out_stands_under_the_verdict_and_in_the_report(new_planner, tmp_path):
    planner = new_planner()
    headline = show_solved(planner, read_problem(write_book(tmp_path / "in.xlsx", ORDERS), answers=ADDED_UP))
    assert headline.verdict.text() == "Best only for a simpler job: 1 thing left out"
    assert headline.left_out.isVisible() and '"Product" has 2 values' in headline.left_out.text.text()
    if shutil.which("pdftotext"):
        planner.command("report", tmp_path / "report.pdf")
        text = " ".join(subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], encoding="utf-8").split())
        assert 'Left out: Customers: "Product" has 2 values' in text and "Proven" not in text
    planner.click_cell(planner.table("Left out"), 0, 0)
    planner.window.inputs.view.remove_rows()
    planner.command("solve")
    assert (headline.verdict.text(), headline.left_out.isVisible()) == ("✓ Proven best: no plan costs less", False)


def test_no_saving_is_shown_against_shipments_that_have_no_price(new_planner):
    planner, problem = new_planner(), make_problem([50, 50], [30, 30], [[2, None], [1, 3]])
    source, destination = problem.tables.lane_names((0, 1))
    today = [(source, destination, 30), (source, problem.destinations[0], 30)]
    headline = show_solved(planner, with_baseline(problem, today))
    assert not headline.saving.isVisible()
    assert f"no price for 1 of today's 2 shipments: {source} → {destination}." in headline.details.text()
    savings = planner.result("Savings")
    assert "%" not in savings.sentence.text()
    assert [source, destination, 30, 0, None, 0, None] in savings.view.source.rows


def test_a_scenarios_bar_is_its_whole_cost_and_the_key_names_only_what_is_drawn(qtbot):
    plan = solve_here(allow_shortage(make_problem([10], [30], [[2]]), 100), "highs")[0].plan
    chart = BarChart("Scenarios")
    qtbot.addWidget(chart)
    chart.show_shares([whole_cost("Base", plan)], "")
    chart.image()
    items = chart.getPlotItem().items
    assert sum(each.opts["width"][0] for each in items if isinstance(each, pg.BarGraphItem)) == 10 * 2 + 20 * 100
    whole = solve_here(make_problem([30], [30], [[2]]), "highs")[0].plan
    assert changes_listing(compare(whole, plan), "now", "then", as_saving=False).totals()[-1] == 2020 - 60
    assert [each.toPlainText() for each in items if isinstance(each, pg.TextItem)] == ["■ Variable", "■ Shortage"]


def test_a_problem_of_another_shape_opens_over_one_with_cards(new_planner):
    planner, carriers = new_planner(), two_carriers()
    tall = make_problem([9] * 8, [5], [[None]] * 8).tables.with_values(cards=carriers.cards[:1])
    wide = make_problem([99], [5] * 9, [[None] * 9]).tables.with_values(cards=carriers.cards[:1])
    for tables in (wide, tall, wide, carriers, tall):
        planner.document.load(Project.of(tables), "Next")
        assert planner.document.problem
        assert planner.table("Unit costs").source.shape == tables.shape


def test_an_export_asks_before_it_replaces_the_file_that_was_opened(planner, tmp_path):
    before = (tmp_path / "week.xlsx").read_bytes()
    said = planner.will_press("Cancel")
    planner.command("export_inputs", tmp_path / "week.xlsx")
    assert "week.xlsx is a file that you opened" in said[0]
    assert (tmp_path / "week.xlsx").read_bytes() == before


def test_a_setting_is_in_sight_only_when_prices_depend_on_it(new_planner):
    planner = new_planner()
    planner.document.load(Project.of(make_problem([50], [30], [[2]]).tables.with_values(charges="")), "Plain")
    planner.table("Settings")
    fields = planner.window.inputs.settings.fields
    assert [name for name, field in fields.items() if field.isVisible()] == [
        "currency",
        "unit",
        "step",
        "shortage",
        "surcharge",
    ]
    tables = set_cells(planner.document.tables, "Slabs", {(0, 1): "10", (1, 0): "11"})
    tables = set_cells(set_cells(tables, "Fixed costs 1", {(0, 0): "5"}), "Fixed costs 2", {(0, 0): "5"})
    planner.document.edit("Add slabs", tables)
    assert fields["charges"].isVisible()


@pytest.mark.parametrize("names", [("חיפה", "אילת"), ("دبي", "مسقط 2"), ("חיפה", "Goa"), ("Pune", "Goa")])
def test_a_lane_reads_from_its_source_to_its_destination_in_any_script(qapp, names):
    text = route_text(*names)
    layout = QTextLayout(text)
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    source, arrow, destination = (line.cursorToX(text.rindex(each) + 1)[0] for each in (names[0], "→", names[1]))
    assert source < arrow < destination


def test_a_paste_of_too_many_sites_for_a_card_is_refused_whole(new_planner):
    planner, card = new_planner(), Card("Road", rows=(tuple(CardRow(rate="2")),))
    tables = make_problem([1] * 1000, [1], [[1]] * 1000).tables.with_values(cards=(card,))
    planner.document.load(Project.of(tables), "Tall")
    planner.click_cell(planner.table("Destinations"), 1, 0)
    planner.paste("".join(f"New {at}\t1\n" for at in range(1000)))
    assert "more than the limit of 1,000,000 lanes" in planner.window.bar.text.text()
    assert len(planner.document.tables.destinations) == 1
