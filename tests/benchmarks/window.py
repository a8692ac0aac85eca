"""How quickly the window starts and answers with a file open, beside a bare Qt table. It needs a screen."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QTableWidget, QTableWidgetItem

from sfctp_gui.system.folders import user_folder
from tests.benchmarks.measuring import instance_file, measured
from tests.benchmarks.pauses import longest_pause, shown_window

_SHOW = """
import os
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableWidget
application = QApplication([])
{}
window.show(); QTest.qWaitForWindowExposed(window); window.repaint(); os._exit(0)
"""
STARTS = {
    "start": "from sfctp_gui.ui import app; app.set_up(application); window = app.MainWindow()",
    "bare Qt: start": "window = QTableWidget()",
}


def answer(name, action, times=20):
    """From the action until it is painted."""
    taken = []
    for at in range(times):
        began = time.perf_counter()
        action(at)
        # Charts are drawn by the first round of events, and painted by the second.
        QApplication.processEvents()
        QApplication.processEvents()
        taken.append(1000 * (time.perf_counter() - began))
    print(f"{name:24} median {statistics.median(taken):5.0f} ms, worst {max(taken):5.0f} ms", flush=True)


def in_background(name, window, action):
    with measured() as measure:
        pause = 1000 * longest_pause(window, action).clock
    memory = f"{measure.own_megabytes:.0f} MB, {measure.megabytes:.0f} MB with its worker"
    print(f"{name:24} {measure.seconds:5.1f} s, longest pause {pause:4.0f} ms, {memory}", flush=True)


def scroll(name, view):
    bar = view.horizontalScrollBar()
    answer(f"{name}scroll", lambda at: bar.setValue(bar.maximum() * (at + 1) // 21))


def edit(name, view):
    def type_into(at):
        view.setCurrentIndex(view.model().index(at, 3))
        QTest.keyClick(view, "7")
        QTest.keyClick(view.focusWidget(), Qt.Key.Key_Return)

    view.setFocus()
    answer(f"{name}edit", type_into)


def drag(name, view):
    """Waits between frames, as pyqtgraph drops moves that come too fast."""
    middle, taken = view.viewport().rect().center(), []
    QTest.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    for at in range(30):
        QTest.qWait(15)
        before, began = view.viewRect(), time.perf_counter()
        QTest.mouseMove(view.viewport(), middle + QPoint(6, 6) * (at + 2))
        QApplication.processEvents()
        QApplication.processEvents()
        taken += [1000 * (time.perf_counter() - began)] * (view.viewRect() != before)
    QTest.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton)
    print(f"{name:24} median {statistics.median(taken):5.0f} ms, worst {max(taken):5.0f} ms", flush=True)


def picture(name, window):
    """Drawing counts everything from the plan to the screen."""
    overview = window.results.overview
    answer(f"{name}draw", lambda _: overview.refresh(), 10)
    overview.picture.zoom(1.2)
    drag(f"{name}pan", overview.picture)


def main(path, folder):
    for name, code in STARTS.items():
        answer(name, lambda _, code=code: subprocess.run([sys.executable, "-c", _SHOW.format(code)], check=True), 5)
    window = shown_window()
    QTest.qWaitForWindowActive(window)
    in_background("open", window, lambda: window.opening.open_path(path))
    in_background("solve", window, window.solving.solve)
    QFileDialog.getSaveFileName = lambda *_: (str(folder / "plan.xlsx"), "")
    in_background("export", window, window.exporting.plan)
    answer("save", lambda _: window.saving._write(folder / "plan.sfctp"), 3)
    picture("diagram: ", window)
    tabs = window.results.tabs
    answer("result tabs", lambda at: tabs.setCurrentIndex((at + 1) % 6), 6)
    tabs.setCurrentWidget(window.results.allocation)
    scroll("allocation: ", window.results.allocation.view)
    window.document.reveal.emit("Unit costs", 0, 0)
    QTest.qWait(300)
    scroll("", window.inputs.view)
    edit("", window.inputs.view)
    answer("undo", lambda _: window.menus["undo"].trigger())
    in_background("import the workbook", window, lambda: window.opening.open_path(folder / "plan.xlsx"))
    costs = window.document.tables.unit_costs
    bare = QTableWidget(len(costs), len(costs[0]), size=window.inputs.view.size())
    for row, texts in enumerate(costs):
        for column, text in enumerate(texts):
            bare.setItem(row, column, QTableWidgetItem(text))
    bare.show()
    QTest.qWaitForWindowActive(bare)
    scroll("bare Qt: ", bare)
    edit("bare Qt: ", bare)
    window.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(SFCTP_CACHE=str(user_folder("cache")), SFCTP_HOME=home)
        main(instance_file(sys.argv[1], home), Path(home))
