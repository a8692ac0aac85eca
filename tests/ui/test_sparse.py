"""The window with too many pairs of sites to go through."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication

from sfctp_gui import read_problem
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.matrix import filled_cells
from tests.support.sparse import first_lanes_result, lower_the_limit, sparse_sheets
from tests.support.workbooks import write_folder


@pytest.fixture
def planner(new_planner, tmp_path, monkeypatch):
    lower_the_limit(monkeypatch, 100)
    result = first_lanes_result(read_problem(write_folder(tmp_path / "in", sparse_sheets(6, 20, 3, "charge"))))
    planner = new_planner()
    planner.document.load(Project((Scenario("Base", result.problem.tables, Findings(result)),)), "Network")
    return planner


def click_row(planner, view, row):
    header = view.verticalHeader()
    spot = QPoint(5, header.sectionViewportPosition(row) + 8)
    planner.qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=spot)


def test_a_whole_matrix_is_scaled_and_cleared_but_not_copied_or_filled(planner):
    document = planner.document
    document.edit("Price", tables := set_cells(document.tables, "Unit costs", {(0, 1): "2", (5, 19): "4"}))
    view = planner.table("Unit costs")
    planner.click_cell(view, 0, 0)
    planner.control("a")
    QGuiApplication.clipboard().setText("7")
    for letter in "cxvdr":
        planner.window.bar.tell("")
        planner.control(letter)
        assert "6 by 20 cells, is too large" in planner.window.bar.text.text()
    assert (document.tables, QGuiApplication.clipboard().text()) == (tables, "7")
    view.scale(Decimal(50))
    assert dict(filled_cells(document.tables.unit_costs)) == {(0, 1): "3", (5, 19): "6"}
    click_row(planner, view, 5)
    planner.type("", Qt.Key.Key_Delete)
    assert dict(filled_cells(document.tables.unit_costs)) == {(0, 1): "3"}


def test_clearing_part_of_the_allocation_empties_only_its_lanes(planner):
    plan, view = planner.document.result.plan, planner.result("Allocation").view
    planner.click_cell(view, 3, 0)
    click_row(planner, view, 3)
    planner.type("", Qt.Key.Key_Delete)
    # The destinations go down.
    assert planner.document.findings.trial == {lane: 0 for lane in plan.lanes if lane[1] == 3} != {}
