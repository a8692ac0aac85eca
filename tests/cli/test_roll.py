import json

from sfctp_gui import read_problem, solve_problem
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.cli import main
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.project import save_project
from tests.support.problems import PAPER
from tests.support.rolling import planned, three_weeks


def test_a_saved_plan_is_rolled_on_and_kept(tmp_path, capsys):
    tables, first, second = three_weeks(), tmp_path / "1.sfctp", tmp_path / "2.sfctp"
    save_project(Project((Scenario("Base", tables, Findings(before := planned(tables))),)), first)
    flags = ["--booked", "W2", "--add", "copy", "--engine", "highs", "--json"]
    assert main(["roll", str(first), "--save", str(second), *flags]) == 0
    answer = json.loads(capsys.readouterr().out)
    # Goa's booked load and its load for W4, and 20 tea for Agra, which holds half of it for a week.
    assert answer["total_cost"] == 120 + 120 + 125
    changes = answer["changes"]
    assert (changes["extra_cost"], changes["added"]) == (15, {"periods": ["W4"], "cost": 120})
    base, following = open_file(second).scenarios
    assert (base.result, following.name, following.rolled_from, following.is_current) == (before, "From W2", 0, True)


def test_a_workbook_is_solved_and_then_rolled_on(tmp_path, capsys):
    export_inputs(three_weeks(), first := tmp_path / "1.xlsx")
    outputs = ["--save", str(tmp_path / "2.sfctp"), "--out", str(tmp_path / "plan.xlsx")]
    assert main(["roll", str(first), "--add", "copy", "--engine", "highs", *outputs]) == 0
    said = capsys.readouterr()
    assert "solved first" in said.err and "Proven best" in said.out
    base, following = open_file(tmp_path / "2.sfctp").scenarios
    assert (base.result.status, base.result.total_cost) == ("optimal", 397.5)
    assert following.result.total_cost == solve_problem(following.result.problem, engine="cbc").total_cost
    assert read_problem(tmp_path / "plan.xlsx").periods == following.result.problem.periods


def test_bad_input_is_refused_before_anything_is_solved(tmp_path, capsys):
    save_project(Project.of(three_weeks()), path := tmp_path / "1.sfctp")
    for arguments, words in (
        ([PAPER], "no periods"),
        ([path, "--booked", "W7"], "not among the periods"),
        ([path, "--add", "copy", "--added-name", "W1"], "already"),
        ([path, "--forecast", tmp_path / "none.xlsx"], "none.xlsx"),
        ([path, "--save", path], "is an input"),
    ):
        assert main(["roll", *map(str, arguments)]) == 2
        said = capsys.readouterr().err
        assert words in said and "solved first" not in said
