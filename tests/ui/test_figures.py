"""No figure is ever shortened."""

import re
import shutil
import subprocess
from decimal import Decimal
from itertools import pairwise

import pytest
from PySide6.QtCore import QCoreApplication, QLocale
from PySide6.QtGui import QFontMetrics, QImage, QPainter
from PySide6.QtWidgets import QStyleOptionViewItem

from sfctp_gui.analysis.breakdown import breakdown
from sfctp_gui.analysis.listings import entry_text, shipments_listing
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.text.numbers import money_text
from sfctp_gui.ui.charts.bar_chart import BarChart
from sfctp_gui.ui.charts.progress_chart import ProgressChart
from sfctp_gui.ui.report.pdf import export_report
from sfctp_gui.ui.theme import system_number
from sfctp_gui.ui.widgets.grid_view import GridView
from tests.support.plans import huge_result, planned
from tests.support.problems import make_tables

needs_pdftotext = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not here")


@pytest.fixture
def planner(new_planner):
    planner, result = new_planner(), huge_result()
    planner.document.load(Project((Scenario("Base", result.problem.tables, Findings(result)),)), "week")
    return planner


def drawn(view, row, column, scroll=True):
    """The text and font of a cell, once it has come into view."""
    index, option = view.grid.index(row, column), QStyleOptionViewItem()
    # Twice, as widening its column may push it past the edge.
    for _ in range(2):
        view.scrollTo(index if scroll else view.currentIndex())
        view.viewport().repaint()
        QCoreApplication.processEvents()
    view.initViewItemOption(option)
    option.rect = view.visualRect(index)
    view.itemDelegate().initStyleOption(option, index)
    return option


def is_whole(view, row, column):
    option, text = drawn(view, row, column), view.grid.index(row, column).data() or ""
    fits = QFontMetrics(option.font).horizontalAdvance(text) + 6 <= view.columnWidth(column)
    return fits and option.text == text and option.font.pointSizeF() == view.font().pointSizeF()


def text_of_report(result, path):
    export_report(result, path)
    return subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True).stdout.decode(errors="replace")


def test_every_table_of_the_result_shows_its_figures_whole(planner):
    tabs, checked = planner.window.results.tabs, 0
    for at in range(tabs.count()):
        tabs.setCurrentIndex(at)
        for view in filter(GridView.isVisible, tabs.widget(at).findChildren(GridView)):
            for column in set(range(view.grid.shape[1])) - view.grid.text_columns:
                assert all(is_whole(view, row, column) for row in range(view.grid.shape[0])), (at, column)
                checked += 1
    assert checked > 20


def test_a_long_figure_far_down_or_typed_or_squeezed_widens_its_column(planner):
    tables = make_tables([9] * 80, [1] * 40, [[1] * 40] * 80)
    planner.document.load(Project.of(set_cells(tables, "Unit costs", {(70, 33): "237512345638.123456"})), "wide")
    view = planner.table("Unit costs")
    assert is_whole(view, 70, 33)
    view.setColumnWidth(33, 40)
    assert is_whole(view, 70, 33)
    planner.click_cell(view, 5, 2)
    planner.type("999888777666.55")
    assert is_whole(view, 5, 2)


def test_a_figure_that_the_edge_of_the_view_would_cut_is_pointed_to(planner):
    view = planner.table("Fixed costs")
    view.setColumnWidth(0, view.viewport().width() - 60)
    assert drawn(view, 0, 1, scroll=False).text == "›"
    assert drawn(view, 0, 1).text == "12,345,678,901.23"


def test_a_long_text_is_cut_before_a_figure_and_not_within_it(planner):
    text = "ask the carrier about 237,512,638.72 before any of this is shipped"
    planner.document.edit("Prepare", set_cells(planner.document.tables, "Unit costs", {(0, 0): text}))
    view, seen = planner.table("Unit costs"), set()
    for width in range(60, 400, 7):
        view.setColumnWidth(0, width)
        seen.update(re.findall(r"\d[\d,.]*", drawn(view, 0, 0).text))
    assert seen == {"237,512,638.72"}


@pytest.mark.parametrize(
    ("locale", "text"), [("en_US", "-123,456,789,012,345.678901"), ("de_DE", "-123.456.789.012.345,678901")]
)
def test_more_digits_than_a_float_holds_are_all_shown(new_planner, locale, text):
    QLocale.setDefault(QLocale(locale))
    assert system_number(Decimal("-123456789012345.678901"), 6) == text


def axis_labels(chart, side):
    chart.image()
    with QPainter(image := QImage(9, 9, QImage.Format.Format_RGB32)) as painter:
        assert not image.isNull()
        return [(box, text) for box, _, text in chart.getAxis(side).generateDrawSpecs(painter)[2]]


def test_the_figures_on_an_axis_do_not_run_into_each_other(planner):
    planner.qtbot.addWidget(chart := BarChart("Costs"))
    chart.resize(420, 200)
    chart.show()
    chart.show_shares(breakdown(planner.document.result.plan, "source"), "")
    labels = axis_labels(chart, "bottom")
    assert len(labels) > 1
    assert not any(one.intersects(other) for (one, _), (other, _) in pairwise(labels))


def test_close_figures_on_an_axis_keep_the_digits_that_differ(qtbot):
    qtbot.addWidget(chart := ProgressChart())
    labels = chart.getAxis("left").tickStrings([237512345638.25, 237512345638.5], 1, 0.25)
    assert labels == ["237,512,345,638.25", "237,512,345,638.5"]


@needs_pdftotext
def test_the_report_prints_every_figure_whole(qapp, tmp_path):
    result = huge_result()
    text, listing = text_of_report(result, tmp_path / "report.pdf"), shipments_listing(result.problem, result.plan)
    figures = {
        entry_text(*each) for row in listing.rows for each in zip(row, (c.kind for c in listing.columns), strict=True)
    }
    figures |= {money_text(result.total_cost), money_text(sum(each.cost for each in result.shipments[:2]))}
    assert ("…" in text, figures - set(text.split())) == (False, set())


@needs_pdftotext
def test_the_report_takes_any_name(qapp, tmp_path):
    names = {(0, 0): "A\uffff\ud800\x00B", (1, 0): "long name " * 4000}
    result = planned(set_cells(make_tables([777, 888], [123, 456], [[1, 1]] * 2), "Sources", names))
    text = text_of_report(result, tmp_path / "report.pdf")
    assert ("123 of 777" in text, "456 of 888" in " ".join(text.split())) == (True, True)
