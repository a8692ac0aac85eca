"""Import and export of a file's or a drawn problem, beside openpyxl reading and writing the same cells."""

import sys
import tempfile
from pathlib import Path

import openpyxl

from sfctp_gui import export_plan, read_problem, solve_problem
from sfctp_gui.files.export.inputs import export_inputs
from tests.benchmarks.measuring import instance_file, measured


def timed(name, work, *arguments):
    with measured() as measure:
        value = work(*arguments)
    print(f"{name:24}{measure.seconds:6.2f} s", flush=True)
    return value


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        problem = read_problem(instance_file(sys.argv[1], folder))
        result = solve_problem(problem, time_limit=3)
        inputs, plan = Path(folder, "inputs.xlsx"), Path(folder, "plan.xlsx")
        export_inputs(problem.tables, inputs)
        assert timed("import", read_problem, inputs).tables == problem.tables
        book = timed("openpyxl load_workbook", openpyxl.load_workbook, inputs)
        timed("export", export_plan, result, plan)
        timed("openpyxl save", book.save, plan)
