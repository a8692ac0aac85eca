"""Time, memory and the window's pauses for a problem and for one ten times as large, side by side. It needs a screen.

Each size has a process of its own, whose window opens the workbook, is given a first plan, shows each tab and table,
and exports. Time is CPU time and memory is the peak, both with the child processes that read and write.
"""

import argparse
import json
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from functools import partial
from pathlib import Path

from sfctp_gui import Problem, solve_problem
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.solve.worker.compiler import compile_kernels
from sfctp_gui.system.folders import user_folder
from tests.benchmarks.measuring import measured
from tests.benchmarks.solving import instances
from tests.support.enlarging import enlarged

TIMES, SECONDS_FOR_A_PLAN = 10, 600
TITLES = "  CPU s    MB  pause: GUI process clock"


def problem_named(name):
    options = argparse.Namespace(problems=[name], seeds=[1], depots=[None], service=None)
    return next(instances(options))[1]["problem"]


def both_sizes(name):
    """What makes each, by how many times as large it is."""
    small, _, large = name.partition("+")
    return {
        1: lambda: problem_named(small),
        TIMES: lambda: problem_named(large) if large else Problem(enlarged(problem_named(small).tables, TIMES)),
    }


def prepare(problem, workbook):
    """Write the workbook, and beside it the first plan that a solve finds."""
    compile_kernels()
    stop = threading.Event()

    def stop_at_a_plan(progress):
        if progress.total_cost is not None:
            stop.set()

    result = solve_problem(problem, time_limit=SECONDS_FOR_A_PLAN, on_progress=stop_at_a_plan, stop=stop)
    export_inputs(problem.tables, workbook)
    workbook.with_suffix(".pickle").write_bytes(pickle.dumps(result))


def steps(window, workbook, scratch):
    """Each step's name and action. What there is to show is known only once the steps before have run."""
    from PySide6.QtWidgets import QFileDialog

    from sfctp_gui.ui.flows import opening

    document, tabs, sidebar = window.document, window.results.tabs, window.inputs.sidebar
    opening.confirm_import = lambda _, __, preview: preview
    QFileDialog.getSaveFileName = lambda _, __, name, *___: (str(scratch / Path(name).name), "")
    yield "read the workbook", partial(window.opening.open_path, workbook)
    result = pickle.loads(workbook.with_suffix(".pickle").read_bytes())

    def show_plan():
        window.workspace.turn_to("plan")
        document.set_result(document.entry.key, result)

    # The problem's own tables, as a workbook does not give back every text to the letter.
    yield "edit all the tables", partial(document.edit, "Edit", result.problem.tables)
    yield "show the plan", show_plan
    for at in filter(tabs.isTabVisible, range(1, tabs.count())):
        yield f"tab {tabs.tabText(at)}", partial(tabs.setCurrentIndex, at)
    tabs.setCurrentIndex(0)
    yield "flow diagram", partial(window.results.overview.kind.setCurrentIndex, 1)
    yield "select a lane", partial(document.select, result.problem.tables.lane_names(result.shipments[0].lane))
    yield "export the plan", window.exporting.plan
    yield "export the load list", window.exporting.load_list
    # The report of a study would first solve for each number of depots.
    type(window.studying).lacks_count = False
    yield "export the report", window.exporting.report
    yield "save", window.saving.save
    window.workspace.turn_to("inputs")
    for page in (page for page, entry in sidebar.entries.items() if not entry.isHidden()):
        yield f"table {page}", partial(sidebar.choose, page)
    yield "edit a cell", partial(document.edit, "Edit", document.tables.with_values(currency="CHF"))
    yield "undo", document.undo_stack.undo


def measure(workbook, scratch, pictures):
    """Print a line of JSON for each step."""
    from tests.benchmarks.pauses import longest_pause, shown_window

    window = shown_window()
    for name, action in steps(window, workbook, scratch):
        began = sum(os.times()[:4])
        with measured() as used:
            pause = longest_pause(window, action)
        print(json.dumps([name, [sum(os.times()[:4]) - began, used.megabytes, *pause]]), flush=True)
        if pictures:
            window.grab().save(str(workbook.with_name(f"{workbook.stem} {name}.png")))
    window.shut_down()


def measured_apart(workbook, pictures):
    """Each step's figures, from a process of its own."""
    command = [sys.executable, "-m", __spec__.name, "--measure", workbook, *["--pictures"] * pictures]
    return dict(map(json.loads, subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.splitlines()))


def print_side_by_side(name, small, large):
    def cells(figures):
        return "{:7.2f}{:6.0f}{:12.2f}{:8.2f}{:6.1f}".format(*figures) if figures else " " * len(TITLES)

    print(f"\n{name}\n{'':21}1×{TITLES}   {TIMES}×{TITLES}")
    for step in large | small:
        print(f"{step:23}{cells(small.get(step))}      {cells(large.get(step))}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "problems",
        nargs="*",
        help="workbooks, folders or sizes to draw, whose customers are multiplied; or both sizes, as in "
        "containers-30x8+containers-300x8",
    )
    parser.add_argument("--folder", type=Path, help="keeps the workbooks and plans, and is used again if it has them")
    parser.add_argument("--pictures", action="store_true", help="leave one of the window in the folder after each step")
    parser.add_argument("--measure", type=Path, metavar="WORKBOOK", help="only this one of the folder, in this process")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(SFCTP_CACHE=str(user_folder("cache")), SFCTP_HOME=scratch)
        folder = given.folder or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        if given.measure:
            measure(given.measure, Path(scratch), given.pictures)
        for name in given.problems:
            stem, figures = Path(name.partition("+")[0]).stem, []
            for times, make in both_sizes(name).items():
                workbook = folder / f"{stem} x{times}.xlsx"
                if not workbook.with_suffix(".pickle").exists():
                    prepare(make(), workbook)
                figures.append(measured_apart(workbook, given.pictures))
            print_side_by_side(stem, *figures)


if __name__ == "__main__":
    main()
