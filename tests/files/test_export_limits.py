import re
import zipfile

import openpyxl
import pytest

from sfctp_gui import export_plan, read_problem
from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files.export import writer
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.formats import xlsx
from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.project import save_project
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.text.shortening import shortened
from tests.support.plans import huge_result, planned
from tests.support.problems import lane_row, make_tables

ODD_NAMES = [
    *("A", "A\uffff", "A\ufffe", "A\ud800", "A\udfff", "A\x00", "A\x01", "A\ufdd0000D", "A😀"),
    *("A_x000D_", "A_x005F_x000D_", "A_xFFFF_", "A_x0041_x0042_", "A_x0041\uffff", "Ax005F_"),
]


def named(names):
    tables = make_tables([99], [1] * len(names), [list(range(1, len(names) + 1))])
    return set_cells(tables, "Destinations", {(at, 0): name for at, name in enumerate(names)})


def layout_notes(path):
    return " ".join(row[1] for row in read_book(path)[0].rows if row[:1] == ["Layout"])


def test_more_destinations_than_a_sheet_has_columns(tmp_path):
    tables = make_tables([20_000], [1] * 16_400, [[1 + at % 7 for at in range(16_400)]])
    export_inputs(tables, path := tmp_path / "inputs.xlsx")
    assert read_problem(path).tables == tables
    assert "Unit costs has destinations down" in read_book(path)[0].text(1, 0)


@pytest.mark.parametrize(
    ("columns", "turned"), [(8, []), (7, ["Allocation"]), (5, ["Allocation", "Unit costs", "Fixed costs 1"])]
)
def test_only_grids_that_do_not_fit_are_turned(tmp_path, monkeypatch, columns, turned):
    tables = make_tables([9, 9], [1, 2, 3, 4, 5], [[1, 2, 3, 4, 5], [None, 7, 8, 9, 10]], [None], [[[3] * 5] * 2])
    tables = set_cells(tables, "Destinations", {(0, 0): "S2", (1, 0): "S1"})
    must_turn = writer.Writer.must_turn
    monkeypatch.setattr(writer.Writer, "must_turn", lambda *each: must_turn(*each[:2], each[2] + 16_384 - columns))
    export_plan(planned(tables), path := tmp_path / "plan.xlsx")
    assert read_problem(path).tables == tables
    assert re.findall(r"(\w[\w ]*) has destinations down", layout_notes(path)) == turned
    rows = list(openpyxl.load_workbook(path)["Allocation"].values)
    assert (rows if not turned else list(zip(*rows, strict=True)))[2] == ("S2", None, 2, None, 4, None, 6, 3)


def test_lists_longer_than_a_sheet_go_on_in_further_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "MAX_ROWS", 20)
    lanes = [
        lane_row("S1", f"D{at}", start=slab * 10, upper=slab * 10 + 10, rate=9 - slab)
        for at in range(1, 8)
        for slab in range(7)
    ]
    tables = named([f"D{at}" for at in range(1, 8)]).with_values(
        lanes=tuple(lanes), baseline=(("S1", "D1", "1"),) * 25, rates="all-units"
    )
    export_plan(planned(tables), path := tmp_path / "plan.xlsx")
    assert max(len(sheet.rows) for sheet in read_book(path)) == 20
    assert read_problem(path).tables == tables
    assert all(name in layout_notes(path) for name in ('"Lanes, part 3"', '"Baseline, part 2"'))


def test_a_workbook_too_large_to_open_again_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "MAX_CELLS", 50)
    export_plan(planned(named("AB")), path := tmp_path / "plan.xlsx")
    assert "Keep the project file" in layout_notes(path)


@pytest.mark.parametrize("letters", ["x" * 32_767, "😀" * 16_384, "\uffff" * 5_000], ids=["plain", "emoji", "spelt"])
def test_names_longer_than_a_cell_stay_apart(tmp_path, letters):
    export_plan(planned(named([f"{letters}a", f"{letters}b"])), path := tmp_path / "plan.xlsx")
    problem = read_problem(path)
    assert (problem.tables.unit_costs, len(set(problem.destinations))) == ((("1", "2"),), 2)
    assert "too long for an Excel cell" in layout_notes(path)


@pytest.mark.parametrize("many_cells", [0, 10**6], ids=["calamine", "openpyxl"])
def test_names_with_any_character_come_back_as_they_were(tmp_path, monkeypatch, many_cells):
    monkeypatch.setattr(xlsx, "MANY_CELLS", many_cells)
    tables = named(ODD_NAMES).with_values(currency="€\uffff")
    export_plan(planned(tables), tmp_path / "plan.xlsx")
    save_project(Project.of(tables), tmp_path / "week.sfctp")
    assert [read_problem(tmp_path / name).tables for name in ("plan.xlsx", "week.sfctp")] == [tables] * 2
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as archive:
        assert b">A_x005F_x000D_<" in b"".join(map(archive.read, archive.namelist()))


def test_every_number_has_a_format_and_a_column_that_show_all_of_it(tmp_path):
    result = huge_result()
    export_plan(result, tmp_path / "plan.xlsx")
    for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx"):
        for cell in (cell for row in sheet.rows for cell in row if isinstance(cell.value, int | float)):
            is_general = cell.number_format == "General"
            shown = str(cell.value) if is_general else f"{cell.value:,.{len(cell.number_format.partition('.')[2])}f}"
            assert len(shown) + 1 < (12 if is_general else sheet.column_dimensions[cell.column_letter].width), cell
    assert read_problem(tmp_path / "plan.xlsx") == result.problem


def test_a_quantity_finer_than_the_step_keeps_its_decimals(tmp_path):
    export_plan(planned(make_tables([7.25], [5], [[2]], step="1")), tmp_path / "plan.xlsx")
    spare = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Allocation"]["D2"]
    assert (spare.value, spare.number_format) == (2.25, "#,##0.00")


@pytest.mark.parametrize("figure", ["237,512,638.72", "1 234 567,50", "-12.5%", "1'000", "1.5E+12"])
def test_shortened_text_holds_a_figure_whole_or_not_at_all(figure):
    text = f"Add {figure} a load"
    for most in range(1, len(text)):
        short = shortened(text, most)
        assert len(short) <= most
        assert figure in short or "Add ".startswith(short[:-1])
