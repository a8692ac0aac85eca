"""Many random actions in the real window, and many solves in a row."""

import gc
import os
import random

import psutil
import pytest
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QLineEdit

from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.opening import open_file
from sfctp_gui.ui.inputs.limits.form import LimitForm
from tests.support.problems import SMALL
from tests.support.study import STUDY

pytestmark = pytest.mark.long

# Raise them for a longer hunt.
SEEDS = range(int(os.environ.get("SFCTP_TEST_WALKS", 2)))
SOLVES = int(os.environ.get("SFCTP_TEST_SOLVES", 25))
ACTIONS = 900
NUMBERS = ["0", "1", "7", "40", "100", "250", "900", "12.5", "1,200"]
ODD_TEXTS = ["", "-3", "abc", "=1+1", "<b>x</b>", "1e9", "0.0000001", "9" * 18, "10%", "M", "Pune", "-", "1.234,5"]
COMMANDS = """undo undo redo cut copy paste clear_cells fill_down fill_right scale insert_rows remove_rows next_pane
    close_lane pin least greatest free_lane duplicate rename delete_scenario compare settings stop add_depots
    add_site_costs add_single_source add_places show_inputs show_plan show_both show_both show_lanes
    add_products add_product_rates add_limit add_days add_greatest_distance add_groups add_split_loads
    add_history add_deliveries add_co2 count_sites vary""".split()  # noqa: SIM905


class Monkey:
    def __init__(self, planner, seed):
        self.planner, self.window, self.draw = planner, planner.window, random.Random(seed)
        self.answering = QTimer(self.window, interval=1)
        self.answering.timeout.connect(self.answer)
        self.answering.start()

    def text(self):
        return self.draw.choice(ODD_TEXTS if self.draw.random() < 0.15 else NUMBERS)

    def answer(self):
        if dialog := QApplication.activeModalWidget():
            for field in dialog.findChildren(QLineEdit)[:1]:
                field.setText(self.text())
            if isinstance(dialog, LimitForm):
                self.build_limit(dialog)
            dialog.accept()
            if dialog.isVisible():
                dialog.reject()

    def build_limit(self, form):
        for box in form.boxes.values():
            if box.isVisible() and box.isEnabled():
                box.setCurrentIndex(self.draw.randrange(box.count()))
                box.activated.emit(box.currentIndex())
        form.figures["most"].field.setText(self.text())

    def limit(self):
        page = self.window.inputs.limits
        if page.isVisible() and page.model.rowCount():
            page.list.setCurrentIndex(page.model.index(self.draw.randrange(page.model.rowCount())))
            self.draw.choice([page.change_button, page.remove_button]).click()
            self.planner.focus()

    def cell(self):
        views = [self.window.inputs.view] * 3 + [
            self.window.results.allocation.view,
            self.window.results.shipments.view,
        ]
        view = self.draw.choice(views)
        if view.isVisible() and all(view.grid.shape):
            for shift in [False, True][: self.draw.choice([1, 1, 2])]:
                self.planner.click_cell(view, *map(self.draw.randrange, view.grid.shape), shift)
            return True
        return False

    def edit(self):
        if self.cell():
            self.planner.type(self.text(), self.draw.choice([Qt.Key.Key_Return, Qt.Key.Key_Escape, None]))

    def paste(self):
        rows, columns = self.draw.randint(1, 3), self.draw.randint(1, 3)
        if self.cell():
            QGuiApplication.clipboard().setText(
                "\n".join("\t".join(self.text() for _ in range(columns)) for _ in range(rows))
            )
            self.run("paste")

    def tab(self):
        tabs = self.window.results.tabs
        if self.draw.random() < 0.5:
            self.window.inputs.sidebar.choose(self.draw.choice(self.planner.pages()))
        elif tabs.isTabVisible(at := self.draw.choice([0, 1, self.draw.randrange(tabs.count())])):
            tabs.setCurrentIndex(at)

    def point(self):
        results = self.window.results
        picture = results.overview.picture
        if picture.isVisible():
            spot = QPoint(self.draw.randrange(picture.width()), self.draw.randrange(picture.height()))
            self.planner.qtbot.mouseClick(picture.viewport(), Qt.MouseButton.LeftButton, pos=spot)
            results.overview.against.setCurrentIndex(self.draw.randrange(max(results.overview.against.count(), 1)))
        elif results.allocation.isVisible():
            self.draw.choice([results.allocation.turned, results.allocation.hide_empty]).click()

    def command(self):
        self.run(self.draw.choice(COMMANDS))

    def mend(self):
        """Without this, a bad cell would soon keep every solve from starting."""
        while self.window.document.faults and self.window.menus["undo"].isEnabled():
            self.run("undo")

    def solve(self):
        self.mend()
        self.run(self.draw.choice(["solve", "solve", "solve_all"]))
        if self.draw.random() < 0.5:
            self.planner.wait()
        if self.window.lane.why_not.isVisible():
            self.planner.click(self.window.lane.why_not)

    def scenario(self):
        self.window.document.activate(self.draw.randrange(len(self.window.document.entries)))

    def run(self, name):
        self.window.menus[name].trigger()
        self.planner.focus()

    def act(self):
        weights = {self.edit: 25, self.paste: 10, self.cell: 10, self.tab: 15, self.command: 35, self.mend: 5}
        weights |= {self.scenario: 1, self.solve: 1, self.point: 5, self.limit: 3}
        self.draw.choices(list(weights), list(weights.values()))[0]()
        QApplication.processEvents()


@pytest.mark.parametrize("seed", SEEDS)
def test_random_actions_raise_nothing_and_all_undo(new_planner, seed, tmp_path):
    planner = new_planner()
    export_inputs(STUDY, tmp_path / "study.xlsx")
    planner.command("open", tmp_path / "study.xlsx" if seed % 2 else SMALL)
    document, monkey = planner.document, Monkey(planner, seed)
    start = document.entries, document.settings
    for _ in range(ACTIONS):
        monkey.act()
    monkey.run("stop")
    planner.wait()
    planner.command("save", tmp_path / "end.sfctp")
    end = [entry.tables for entry in document.entries]
    assert document.undo_stack.index() > 20
    while planner.window.menus["undo"].isEnabled():
        planner.window.menus["undo"].trigger()
    assert (document.entries, document.settings) == start
    assert [each.tables for each in open_file(tmp_path / "end.sfctp").scenarios] == end


def test_solves_in_a_row_leave_nothing_behind(planner):
    def held():
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        # Autosave may have a job of its own.
        return len(planner.window.findChildren(QObject)), len(gc.get_objects()), psutil.Process().memory_info().rss

    for _ in range(5):
        planner.command("solve")
    before = held()
    for _ in range(SOLVES):
        planner.command("solve")
    qt_objects, python_objects, memory = (now - then for now, then in zip(held(), before, strict=True))
    assert qt_objects <= 1
    assert python_objects < 500
    assert memory < 8e6
