import json
from decimal import Decimal as D
from pathlib import Path

import pytest

from sfctp_gui import InputError, overrule, read_problem, roll_on
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.project import VERSION, save_project
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.plans.result import SolveSettings
from tests.support.cards import TWO_CARRIERS_COST, two_carriers
from tests.support.problems import PAPER, make_problem
from tests.support.rolling import COST, SHIPPED, planned, three_weeks
from tests.support.sites import SINGLE_SOURCED, two_depots
from tests.support.solving import solve_here

SAVED = Path(__file__).parent / "saved"


def full_project():
    free = read_problem(PAPER)
    problem = overrule(free, "S1", "D1", greatest=0)
    results = [solve_here(each, "highs")[0] for each in (problem, free, overrule(problem, "S2", "D3", least=1))]
    unfinished = set_cells(problem.tables, "Unit costs", {(0, 0): "ask 東京"})
    findings = Findings(results[0], results[1], {(1, 2): results[2]}, {(0, 1): D(3)})
    return Project(
        (Scenario("Base", problem.tables, findings), Scenario("Draft", unfinished, Findings(results[1]))),
        SolveSettings("cbc", 9, 0.5),
        1,
    )


def test_a_project_comes_back_whole(tmp_path):
    project = full_project()
    save_project(project, tmp_path / "a.sfctp")
    assert open_file(tmp_path / "a.sfctp") == project


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_every_released_version_opens(version):
    project = open_file(SAVED / f"version-{version}.sfctp")
    base, draft = project.scenarios[:2]
    assert (project.settings, project.active) == (SolveSettings("cbc", 9, 0.5), 1)
    assert (base.is_current, base.findings.without_overrules.total_cost, base.findings.trial) == (
        True,
        180,
        {(0, 1): 3},
    )
    assert (draft.is_current, draft.tables.unit_costs[0][0], draft.result.total_cost) == (False, "ask 東京", 180)
    assert read_problem(SAVED / "layout-1.xlsx").tables == base.tables


def test_cards_saved_in_version_2_come_back_whole():
    scenario = open_file(SAVED / "version-2.sfctp").scenarios[2]
    assert scenario.tables == read_problem(SAVED / "layout-2.xlsx").tables == two_carriers()
    assert (scenario.is_current, scenario.result.total_cost) == (True, TWO_CARRIERS_COST)


def test_sites_saved_in_version_2_come_back_whole():
    scenario = open_file(SAVED / "version-2-sites.sfctp").scenarios[0]
    assert scenario.tables == read_problem(SAVED / "layout-2-sites.xlsx").tables == two_depots(single_source="yes")
    assert (scenario.is_current, scenario.result.total_cost) == (True, SINGLE_SOURCED)
    assert scenario.findings.why_not_site[3].sites[3].is_open


def rolled_project():
    results = [before := planned(three_weeks()), planned(roll_on(before, "W2").tables, SHIPPED[2:])]
    base, following = ((each.problem.tables, Findings(each)) for each in results)
    return Project((Scenario("Base", *base), Scenario("From W2", *following, 0)), active=1)


def test_periods_stock_and_the_plan_that_was_rolled_on_come_back_whole(tmp_path):
    save_project(project := rolled_project(), tmp_path / "a.sfctp")
    assert open_file(tmp_path / "a.sfctp") == open_file(SAVED / "version-3-periods.sfctp") == project


@pytest.mark.parametrize(
    "damage",
    [
        lambda result: result["loads"][-1].__setitem__(5, 3),
        lambda result: result["loads"][-1].__setitem__(5, -1),
        lambda result: result["loads"][-1].append(0),
        lambda result: result["stock"][0].__setitem__(0, 9),
        lambda result: result["stock"][0].__setitem__(3, "NaN"),
        lambda result: result["stock"][0].__setitem__(3, "Infinity"),
        lambda result: result["stock"][0].__setitem__(3, "11"),
        lambda result: result["stock"][0].pop(),
        lambda result: result.update(stock=7),
    ],
)
def test_a_damaged_period_or_stock_costs_only_the_plan(tmp_path, damage):
    path = altered(tmp_path, lambda data: damage(data["scenarios"][0]["result"]), "version-3-periods")
    base = open_file(path).scenarios[0]
    assert (base.tables, base.result.plan, base.result.cause.endswith("Solve again.")) == (three_weeks(), None, True)


@pytest.mark.parametrize("place", [1, -1, "Base", 0.0])
def test_a_damaged_link_to_the_plan_before_is_dropped(tmp_path, place):
    path = altered(tmp_path, lambda data: data["scenarios"][1].update(rolled_from=place), "version-3-periods")
    base, following = open_file(path).scenarios
    assert (base.result.total_cost, following.rolled_from) == (COST, None)


def altered(tmp_path, change, name="version-1"):
    data = json.loads((SAVED / f"{name}.sfctp").read_text())
    change(data)
    (tmp_path / "a.sfctp").write_text(json.dumps(data))
    return tmp_path / "a.sfctp"


def test_a_newer_file_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r"a\.sfctp .* newer version, SFCTP Planner 9\.1"):
        open_file(altered(tmp_path, lambda data: data.update(version=99, written_by="9.1")))


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data.pop("scenarios"),
        lambda data: data.update(active=7),
        lambda data: data["scenarios"][0]["tables"]["unit_costs"].pop(),
        lambda data: data["scenarios"][0]["tables"]["sources"][0].__setitem__(1, 5),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, damage):
    with pytest.raises(InputError, match="damaged"):
        open_file(altered(tmp_path, damage))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"lower_bound": "NaN"}, "is not a number"),
        ({"lower_bound": float("nan")}, "is not a number"),
        ({"lower_bound": "-Infinity", "status": "feasible"}, "is not a number"),
        ({"lower_bound": "many"}, "is not a number"),
        ({"lower_bound": "9999", "status": "feasible"}, "is above the plan's cost"),
        ({"lower_bound": "1"}, "is below the plan's cost"),
        ({"lower_bound": None}, "is missing"),
        ({"status": "infeasible"}, "does not fit"),
    ],
)
def test_a_damaged_proof_is_dropped_with_a_message_and_its_plan_kept(tmp_path, change, words):
    result = (
        open_file(altered(tmp_path, lambda data: data["scenarios"][0]["result"].update(change))).scenarios[0].result
    )
    assert (result.verdict, result.lower_bound, bool(result.plan)) == ("Not proven best", None, True)
    assert words in result.warnings[-1]


@pytest.mark.parametrize("change", [{"loads": [[0, 0, "NaN"]]}, {"loads": [[9, 9, "1"]]}, {"seconds": "long"}])
def test_a_damaged_plan_costs_none_of_the_inputs(tmp_path, change):
    base = open_file(altered(tmp_path, lambda data: data["scenarios"][0]["result"].update(change))).scenarios[0]
    assert (base.tables, base.result.plan) == (read_problem(SAVED / "layout-1.xlsx").tables, None)
    assert "The saved plan is damaged" in base.result.cause


def test_a_saved_plan_is_checked_again(tmp_path):
    project = open_file(altered(tmp_path, lambda data: data["scenarios"][0]["result"]["loads"].pop()))
    assert project.scenarios[0].result.status == "no_plan"


@pytest.mark.parametrize(("demand", "status"), [(30, "optimal"), (30.333333, "feasible")])
def test_an_earlier_releases_proof_is_kept_only_where_it_can_be_believed(tmp_path, demand, status):
    result = solve_here(make_problem([50], [demand], [[2]]), "auto")[0]
    path = tmp_path / "a.sfctp"
    save_project(Project((Scenario("Base", result.problem.tables, Findings(result)),), SolveSettings(), 0), path)
    assert open_file(path).scenarios[0].result == result
    data = json.loads(path.read_text("utf-8"))
    del data["scenarios"][0]["result"]["confirmed_by"]
    path.write_text(json.dumps(data), "utf-8")
    opened = open_file(path).scenarios[0].result
    assert (opened.status, opened.plan, bool(opened.warnings)) == (status, result.plan, status != "optimal")
