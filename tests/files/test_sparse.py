"""Many sites with few lanes: read, saved and exported with no grid of all the pairs."""

import json
from dataclasses import replace

import openpyxl
import pytest

from sfctp_gui import InputError, change_by_percent, export_plan, read_problem
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.project import save_project
from sfctp_gui.inputs.matrix import is_blank
from tests.support.sparse import ANSWERS, TARIFFS, first_lanes_result, lower_the_limit, sparse_sheets
from tests.support.workbooks import styled, write_book, write_folder


@pytest.fixture
def in_matrices(tmp_path, monkeypatch):
    """Prices that were read into the matrices before the problem grew vast."""
    problem = read_problem(write_folder(tmp_path / "in", sparse_sheets(12, 40, 2, "charge")))
    lower_the_limit(monkeypatch, 100)
    assert problem.tables.is_vast and not problem.tables.lanes
    return problem


@pytest.mark.parametrize("tariff", TARIFFS)
def test_a_list_stays_a_list_and_prices_as_the_matrices_do(tmp_path, monkeypatch, tariff):
    sheets = sparse_sheets(6, 20, 3, tariff)
    usual = read_problem(write_folder(tmp_path / "in", sheets), **ANSWERS)
    lower_the_limit(monkeypatch, 100)
    vast = read_problem(write_book(tmp_path / "in.xlsx", sheets), **ANSWERS)
    assert len(vast.lane_rows) == 60 and is_blank(vast.tables.unit_costs, *vast.tables.fixed_costs)
    for lane in ((source, destination) for source in range(6) for destination in range(20)):
        for load in (1, 1500, 1501, 9000):
            assert vast.tariff(lane).price(load) == usual.tariff(lane).price(load)


def test_an_empty_charge_beside_others_is_still_a_bad_cell(tmp_path, monkeypatch):
    lower_the_limit(monkeypatch, 100)
    sheets = sparse_sheets(6, 20, 3, "charge")
    sheets["Rates"][4][3] = None
    with pytest.raises(InputError, match="Rates!D5: This lane is open but its charge is empty"):
        read_problem(write_folder(tmp_path / "in", sheets))


def test_an_exported_plan_has_no_grid_and_opens_again(tmp_path, monkeypatch):
    lower_the_limit(monkeypatch, 100)
    result = first_lanes_result(read_problem(write_folder(tmp_path / "in", sparse_sheets(6, 20, 3, "charge"))))
    export_plan(result, path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    assert {"Shipments", "Site use", "Lanes"} <= set(book.sheetnames)
    assert not {"Allocation", "Unit costs"} & set(book.sheetnames)
    assert any("There is no Allocation" in str(cell) for row in book["Summary"].values for cell in row)
    assert read_problem(path).tables == result.problem.tables


def test_vast_matrices_are_exported_lane_by_lane(in_matrices, tmp_path):
    export_inputs(in_matrices.tables, path := tmp_path / "inputs.xlsx")
    header, *rows = openpyxl.load_workbook(path)["Matrices by lane"].values
    assert (header, len(rows)) == (("Source", "Destination", "Unit costs", "Fixed costs 1"), 80)
    assert read_problem(path).tables == in_matrices.tables


@pytest.mark.parametrize(
    ("cell", "text", "cause"),
    [("C3", "ask", 'Matrices by lane!C3: "ask" is not a number'), ("D1", "Tolls", "columns of this sheet must be")],
)
def test_a_bad_cell_of_the_listed_matrices_is_named(in_matrices, tmp_path, cell, text, cause):
    export_inputs(in_matrices.tables, path := tmp_path / "inputs.xlsx")
    with pytest.raises(InputError, match=cause):
        read_problem(styled(path, lambda book: book["Matrices by lane"].__setitem__(cell, text)))


def test_a_project_holds_only_the_cells_in_use(in_matrices, tmp_path):
    listed = read_problem(tmp_path / "in")
    result = replace(first_lanes_result(listed), problem=in_matrices)
    dearer = change_by_percent(in_matrices, "rates", 10).tables
    save_project(Project((Scenario("Base", dearer, Findings(result)),)), path := tmp_path / "week.sfctp")
    data, (back,) = json.loads(path.read_text()), open_file(path).scenarios
    cells = data["scenarios"][0]["tables"]["unit_costs"]["cells"]
    assert len(cells) == 80
    assert back.tables == dearer != in_matrices.tables
    assert (back.findings.result.problem.tables, back.findings.result.plan) == (in_matrices.tables, result.plan)
    cells[0][1] = 40
    path.write_text(json.dumps(data))
    with pytest.raises(InputError, match="It is damaged"):
        open_file(path)


def test_an_instance_counts_only_its_open_lanes(tmp_path, monkeypatch):
    lower_the_limit(monkeypatch, 20)
    costs = [[3 if row == column else None for column in range(20)] for row in range(20)]
    (path := tmp_path / "in.json").write_text(json.dumps({"supply": [1] * 20, "demand": [1] * 20, "unit_cost": costs}))
    assert read_problem(path).warnings() == ["20 lanes priced; all other pairs of sites are closed."]
    path.write_text(path.read_text().replace("null", "3", 1))
    with pytest.raises(InputError, match="more than the limit"):
        read_problem(path)
