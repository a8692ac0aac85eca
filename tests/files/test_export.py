import errno
import os
from dataclasses import replace

import openpyxl
import pytest

from sfctp_gui import PlannerError, export_plan, read_problem
from sfctp_gui.files.export.inputs import export_inputs, write_template
from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.reading import interpret
from sfctp_gui.inputs.edits import blank_tables, set_cells
from sfctp_gui.system import windows
from tests.support.problems import KINDS, PAPER, random_tables
from tests.support.solving import solve_here

AWKWARD = [
    "=1+1",
    "007",
    "<b>R&D</b>",
    "東京",
    "Total",
    "Supply",
    "Demand",
    "To",
    "Rate",
    "1-10",
    "-",
    "#1",
    "Note",
    "Currency",
    "a;b",
    "7",
]


@pytest.fixture(scope="module")
def result():
    problem = read_problem(PAPER)
    tables = set_cells(problem.tables, "Sources", {(0, 0): "=1+1", (1, 0): "007"})
    return solve_here(replace(problem, tables=tables.with_values(baseline=(("007", "D2", "20"),))), "highs")[0]


def test_the_plan_holds_values_and_text_but_no_formulas(result, tmp_path):
    export_plan(result, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames[:5] == ["Summary", "Shipments", "Allocation", "Breakdown", "Savings"]
    summary = dict(book["Summary"].values)
    assert (summary["Total cost"], summary["Gap (%)"], summary["Today's cost"]) == (180, 0, 20 * 2 + 10 + 20)
    assert summary["Saving"].startswith("No saving can be given.")
    assert list(book["Shipments"].values)[-1][2:] == (50, None, 90, 90, 180)
    assert [(cell.value, cell.data_type) for cell in book["Allocation"]["A"][1:3]] == [("=1+1", "s"), ("007", "s")]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.rows for cell in row)
    assert (book["Shipments"].freeze_panes, book["Shipments"].print_title_rows) == ("A2", "$1:$1")


def test_an_exported_plan_opens_as_the_same_problem_or_as_todays_shipments(result, tmp_path):
    export_plan(result, tmp_path / "plan.xlsx")
    assert read_problem(tmp_path / "plan.xlsx") == result.problem
    reading = interpret(read_book(tmp_path / "plan.xlsx"), {}, result.problem.tables, only_loads=True)
    assert tuple(row[:3] for row in reading.tables.baseline) == tuple(
        (each.source, each.destination, str(each.quantity)) for each in result.shipments
    )


@pytest.mark.parametrize("kind", KINDS)
def test_export_then_import_gives_the_same_tables(kind, tmp_path):
    for seed in range(8):
        tables = random_tables(seed, kind, what_if=True)
        names = (AWKWARD * 2)[(seed + KINDS.index(kind) * 2) % len(AWKWARD) :]
        for table, first in (("Sources", 0), ("Destinations", seed % 4)) if seed % 2 else ():
            tables = set_cells(tables, table, {(row, 0): names[first + row] for row in range(len(tables.grid(table)))})
        export_inputs(tables, tmp_path / "inputs.xlsx")
        assert read_problem(tmp_path / "inputs.xlsx").tables == tables, seed


def test_the_template_opens_as_a_blank_problem(tmp_path):
    write_template(tmp_path / "template.xlsx")
    assert read_problem(tmp_path / "template.xlsx").tables == blank_tables()


@pytest.mark.parametrize(
    ("call", "code", "words"), [("replace", errno.EACCES, "open in Excel"), ("fsync", errno.ENOSPC, "disk is full")]
)
def test_a_failed_export_keeps_the_old_file(result, tmp_path, monkeypatch, call, code, words):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    (tmp_path / "plan.xlsx").write_text("last week's")
    monkeypatch.setattr(os, call, fail)
    # Windows replaces a file by a call of its own.
    monkeypatch.setattr(windows, "replace_file", lambda *_: windows.IN_USE[0])
    with pytest.raises(PlannerError, match=words):
        export_plan(result, tmp_path / "plan.xlsx")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["last week's"]
