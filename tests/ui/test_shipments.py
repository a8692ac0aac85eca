"""A plan with two shipments on a lane, in the window and the report."""

import shutil
import subprocess

import pytest
from PySide6.QtCore import Qt

from sfctp_gui import export_report
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.ui.results.lane_panel import LanePanel
from sfctp_gui.ui.widgets.grid_model import TOOLTIP
from tests.support.shipments import FIRST, OTHER, SECOND, TABLES, split_result


def test_the_window_shows_both(new_planner):
    planner = new_planner()
    planner.document.load(Project((Scenario("Base", TABLES, Findings(split_result())),)), "week")
    listing = planner.result("Shipments").view
    planner.click_cell(listing, 1, 0)
    assert ([row[2] for row in listing.source.rows], listing.currentIndex().row()) == ([105, 45, 40, 190], 1)
    facts = planner.window.findChild(LanePanel).facts.text().splitlines()
    assert [line[:24] for line in facts] == [
        "150 in 2 shipments.",
        "105 in slab 2 costs 290.",
        "45 in slab 1 costs 140.0",
    ]

    gallery = planner.result("Staircases")
    gallery.setFocus()
    planner.qtbot.keyClick(gallery, Qt.Key.Key_Right)
    planner.document.lane_selected.emit()
    assert gallery.shipments[gallery.currentIndex().row()].quantity == 45

    page = planner.result("Allocation")
    assert page.model.text(0, 0) == "150"
    assert "105 in slab 2, 290.00; 45 in slab 1, 140.00" in page.model.data(page.model.index(0, 0), TOOLTIP)
    planner.click_cell(page.view, 1, 1)
    planner.type("30")
    assert page.model.plan.total_cost == FIRST + SECOND + OTHER - 10
    planner.click_cell(page.view, 0, 0)
    planner.type("90")
    assert [each.quantity for each in page.model.plan.shipments] == [90, 30]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_report_lists_both(qapp, tmp_path):
    export_report(split_result(), tmp_path / "report.pdf")
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "report.pdf", "-"], encoding="utf-8")
    text = " ".join(text.split())
    for part in ("Lanes used 2", "Shipments 3", "D1 105 2 210.00 80.00 290.00", "D1 45 1 90.00 50.00 140.00"):
        assert part in text
