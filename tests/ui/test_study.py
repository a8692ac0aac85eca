"""The depot study in the window, from the history to the director's report."""

import shutil
import subprocess
from decimal import Decimal as D

import openpyxl
import pytest
from PySide6.QtCore import Qt

from sfctp_gui import export_report, read_problem
from sfctp_gui.analysis.study.curve import Point, Sweep
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.ui.charts.curve import columns_of
from tests.support.solving import solve_here
from tests.support.study import BEST, BOTH_DEPOTS, STUDY, TODAY


@pytest.fixture
def studier(new_planner, tmp_path):
    planner = new_planner(side_by_side=False)
    export_inputs(STUDY, tmp_path / "study.xlsx")
    planner.begin_with(tmp_path / "study.xlsx")
    return planner


@pytest.mark.long
def test_from_the_history_to_the_report(studier, tmp_path):
    window, document = studier.window, studier.document
    assert "History" in studier.pages()
    studier.command("solve")
    assert (window.headline.saving.text(), window.headline.next_button.text()) == (
        "60.00 EUR (9.8%)",
        "How many depots?",
    )
    assert "is 4.36% more than the tariffs give" in window.headline.details.text()
    assert studier.result("Invoices").view.source.rows[0][2] == "=N3"
    assert ["50 km", 0, 50] in studier.result("Service").view.source.rows

    # The report asks how many depots, if the planner has not.
    studier.command("report", tmp_path / "study.pdf")
    page = window.results.tabs.currentWidget()
    assert [row[1] for row in page.view.source.rows] == [TODAY, BEST, BOTH_DEPOTS]
    assert page.point.value == 1
    if shutil.which("pdftotext"):
        first, second, *_ = subprocess.check_output(["pdftotext", tmp_path / "study.pdf", "-"], text=True).split("\f")
        assert all(words in first for words in ("Open North.", "saves 60.00 EUR a year (9.8%)", "Today", "805.00"))
        assert all(words in second for words in ("407.00 was paid", "What this study assumes", "What it leaves out"))

    box = page.chart.getPlotItem().vb
    spot = box.mapToScene(columns_of(box.rect(), page.chart.fontMetrics().height(), 3)[2].center()).toPoint()
    studier.qtbot.mouseClick(page.chart.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    image = page.chart.image()
    assert len({image.pixel(2 * spot.x(), y) for y in range(image.height())}) > 4
    studier.click(page.open)
    assert (document.entry.name, document.is_current, document.result.total_cost) == ("2 depots", True, BOTH_DEPOTS)
    assert page.point.value == 2
    studier.command("export", tmp_path / "plan.xlsx")
    assert {"Sweeps", "Service shares", "Paid by lane", "History"} <= set(
        openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames
    )
    assert read_problem(tmp_path / "plan.xlsx").tables.history == STUDY.history


def test_a_sweep_solves_first_if_it_must_and_can_be_stopped(studier, tmp_path):
    window = studier.window
    studier.command("count_sites", wait=False)
    studier.qtbot.waitUntil(lambda: bool(window.studying.running and window.studying.running.points), timeout=60_000)
    studier.click(window.results.sweeps.stop)
    studier.wait()
    assert "It was stopped" in window.results.sweeps.sentence.text()
    assert studier.document.result.total_cost == BEST

    # The report goes on with it, and a solve in between is not passed over in silence.
    studier.command("report", tmp_path / "study.pdf", wait=False)
    studier.command("solve")
    assert window.bar.text.text() == "study.pdf was not written."

    def ask(form):
        form.figure.setCurrentIndex(form.figure.findText("Fixed cost of South"))
        form.step.setText("0")
        form.accept()
        assert form.isVisible()
        for field in (form.first, form.last, form.step):
            field.setText("400")
        form.accept()

    studier.in_next_dialog(ask)
    studier.command("vary")
    assert [each.title for each in studier.document.findings.sweeps] == ["Number of depots", "Fixed cost of South"]


def test_a_plain_problem_shows_none_of_it(planner):
    planner.command("solve")
    tabs = planner.window.results.tabs
    shown = {tabs.tabText(at) for at in range(tabs.count()) if tabs.isTabVisible(at)}
    assert not shown & {"Invoices", "Sweeps", "Service"} and "History" not in planner.pages()
    assert not planner.window.menus["count_sites"].isEnabled()


def test_a_report_takes_a_sweep_with_no_plan(qapp, tmp_path):
    base = solve_here(Problem.from_tables(STUDY), "highs")[0]
    none = Result(base.problem, "infeasible")
    sweeps = [
        Sweep(base, figure, of, (D(90),), (Point(D(90), none),)) for figure, of in (("depots", ""), ("service", "9"))
    ]
    export_report(base, tmp_path / "study.pdf", sweeps=sweeps)
    assert (tmp_path / "study.pdf").read_bytes().startswith(b"%PDF")
