"""Time and memory for many sites with few lanes each: reading, showing, saving and exporting.

Each step runs in a process of its own, which first loads the problem. The window needs a screen.
"""

import argparse
import os
import pickle
import subprocess
import sys
import tempfile
import time
from decimal import Decimal
from functools import partial
from pathlib import Path

import openpyxl

import sfctp_gui
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.project import save_project
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.worker.compiler import compile_kernels
from tests.benchmarks.measuring import measured
from tests.benchmarks.solving import run
from tests.support.sparse import ANSWERS, TARIFFS, first_lanes_result, sparse_sheets
from tests.support.workbooks import write_folder

LIST, CSV, OWN, PROJECT, PICKLE = "list.xlsx", "csv", "own layout.xlsx", "project.sfctp", "result.pickle"


def timed(name, action):
    with measured() as measure:
        outcome = action()
    print(f"{name:34}{measure.seconds:6.2f} s {measure.megabytes:5.0f} MB", flush=True)
    return outcome


def project_of(result):
    return Project((Scenario("Base", result.problem.tables, Findings(result)),))


def write_files(folder, size, tariff):
    sheets, book = sparse_sheets(*size, tariff), openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / LIST)
    write_folder(folder / CSV, sheets)
    result = first_lanes_result(sfctp_gui.read_problem(folder / CSV, **ANSWERS))
    export_inputs(result.problem.tables, folder / OWN)
    save_project(project_of(result), folder / PROJECT)
    (folder / PICKLE).write_bytes(pickle.dumps(result))


def read(name, folder):
    """With the check of the tables and their warnings, and for the project its plan."""
    timed(f"read {name}", lambda: sfctp_gui.read_problem(folder / name, **ANSWERS).warnings())


def loaded(folder):
    return pickle.loads((folder / PICKLE).read_bytes())


def check(folder):
    result = loaded(folder)
    problem = timed("check the tables", lambda: Problem.from_tables(result.problem.tables))
    timed("warnings", problem.warnings)
    timed("pickle and unpickle", lambda: pickle.loads(pickle.dumps(problem)))
    timed(f"price {len(result.shipments):,} shipments", lambda: price_plan(problem, result.plan.listed_loads))


def solve(folder):
    compile_kernels()
    run("solve", {"problem": loaded(folder).problem}, "auto", 30, by_stop=False)


def write(name, export, folder):
    result = loaded(folder)
    with tempfile.TemporaryDirectory() as scratch:
        timed(f"write {name}", lambda: export(result, Path(scratch, name)))


def show(folder, take=lambda name, window: None):
    """Each figure lasts until the window is painted, and any check of the tables has ended."""
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from tests.benchmarks.pauses import shown_window

    window, result = shown_window(), loaded(folder)
    document, tabs = window.document, window.results.tabs

    def shown(name, action):
        def act():
            action()
            while document.checker.busy:
                QApplication.processEvents()
                time.sleep(0.02)
            QApplication.processEvents()
            QApplication.processEvents()

        timed(name, act)
        take(name, window)

    def type_into(table, column):
        document.reveal.emit(table, 5, column)
        QTest.keyClick(window.inputs.view, "7")
        QTest.keyClick(window.inputs.view.focusWidget(), Qt.Key.Key_Return)

    shown("show the project", lambda: document.load(project_of(result), "Network"))
    for at in filter(tabs.isTabVisible, range(1, tabs.count())):
        shown(f"show {tabs.tabText(at)}", partial(tabs.setCurrentIndex, at))
    tabs.setCurrentIndex(0)
    shown("show the flow diagram", lambda: window.results.overview.kind.setCurrentIndex(1))
    shown("show a lane", lambda: document.select(result.problem.tables.lane_names(result.shipments[0].lane)))
    for table in ("Sources", "Destinations", "Unit costs", "Lanes"):
        shown(f"show {table}", partial(document.reveal.emit, table, 0, 0))
    for table, column in (("Destinations", 1), ("Destinations", 0), ("Unit costs", 3), ("Lanes", 6)):
        shown(f"edit {table}, column {column + 1}", partial(type_into, table, column))
    document.reveal.emit("Unit costs", 0, 0)
    shown("select all Unit costs", window.inputs.view.selectAll)
    shown("clear them", window.inputs.view.clear_cells)
    document.reveal.emit("Lanes", 0, 0)
    shown("select all Lanes", window.inputs.view.selectAll)
    shown("raise them by 5%", lambda: window.inputs.view.scale(Decimal(5)))
    document.reveal.emit("Destinations", 9, 0)
    shown("remove a destination", window.inputs.view.remove_rows)
    shown("undo", document.undo_stack.undo)
    window.shut_down()


STEPS = {
    **{name: partial(read, name) for name in (LIST, CSV, OWN, PROJECT)},
    "check": check,
    "solve": solve,
    "save": partial(write, PROJECT, lambda result, path: save_project(project_of(result), path)),
    "inputs": partial(write, "inputs.xlsx", lambda result, path: export_inputs(result.problem.tables, path)),
    "plan": partial(write, "plan.xlsx", lambda *given: sfctp_gui.export_plan(*given)),
    "report": partial(write, "report.pdf", lambda *given: sfctp_gui.export_report(*given)),
    "show": show,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="keeps the files, and is used again if it has them")
    parser.add_argument("--size", default="2000x20000x10", help="sources, destinations and lanes to each destination")
    parser.add_argument("--tariff", choices=TARIFFS, default="charge")
    parser.add_argument("--step", choices=["files", *STEPS], help="only this one, in this process")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["SFCTP_HOME"] = scratch
        folder = given.folder or Path(scratch, "files")
        folder.mkdir(parents=True, exist_ok=True)
        if given.step == "files":
            write_files(folder, map(int, given.size.split("x")), given.tariff)
        elif given.step:
            STEPS[given.step](folder)
        else:
            flags = [folder, "--size", given.size, "--tariff", given.tariff]
            for step in [*["files"] * (not (folder / PICKLE).exists()), *STEPS]:
                subprocess.run([sys.executable, "-m", __spec__.name, *flags, "--step", step], check=True)


if __name__ == "__main__":
    main()
