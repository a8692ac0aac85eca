"""Sweeps of the study that is worked out by hand. All but the first solve in this process, which is quicker."""

import json
import threading
from dataclasses import replace
from decimal import Decimal as D

import openpyxl
import pytest

import sfctp_gui as sfctp
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.analysis.study import sweep as sweeping
from sfctp_gui.analysis.study.curve import Point
from sfctp_gui.analysis.study.figures import figure_of, figures_to_offer
from sfctp_gui.cli import main
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.project import save_project
from sfctp_gui.plans.problem import Problem
from tests.support.solving import solve_here
from tests.support.study import BEST, BOTH_DEPOTS, STUDY, TODAY

PROBLEM = Problem.from_tables(STUDY)


def solved(problem=PROBLEM):
    return solve_here(problem, "highs" if not problem.scales_history else "auto")[0]


@pytest.fixture
def starts(monkeypatch):
    """The plan that each solve began from."""
    plans = []

    def solve(problem, start, **_):
        plans.append(start)
        return solved(problem)

    monkeypatch.setattr(sweeping, "solve_problem", solve)
    return plans


def costs(sweep):
    return {value: result.total_cost for value, result in sweep.points}


def test_the_command_line_counts_depots_and_checks_invoices(tmp_path, capsys):
    export_inputs(STUDY, path := tmp_path / "study.xlsx")
    assert main(["sweep", str(path), "--json", "--out", str(tmp_path / "curve.xlsx")]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert [(each["value"], each["total_cost"], each["open"]) for each in answer["points"]] == [
        (0, TODAY, []),
        (1, BEST, ["North"]),
        (2, BOTH_DEPOTS, ["North", "South"]),
    ]
    assert [answer["points"][1][key] for key in ("status", "trunk", "delivery", "sites")] == ["optimal", 50, 405, 100]
    assert "The cheapest is 1 depot (North)" in openpyxl.load_workbook(tmp_path / "curve.xlsx")["Sweeps"]["A1"].value
    assert main(["check", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["difference"] == 17
    assert main(["sweep", str(path), "--values", "1.5"]) == 2
    assert "must be a whole number" in capsys.readouterr().err


def test_the_plan_is_not_solved_again_and_the_others_begin_from_a_neighbour(starts):
    base = solved()
    assert costs(sfctp.sweep(base, "depots")) == {0: TODAY, 1: BEST, 2: BOTH_DEPOTS}
    assert starts == [base.plan, base.plan]


def test_a_limit_on_the_count_is_set_aside(starts):
    found = sfctp.sweep(solved(sfctp.with_limit(PROBLEM, "sites", source="depots", at_most=0)), "depots")
    assert costs(found) == {0: TODAY, 1: BEST, 2: BOTH_DEPOTS}
    assert 'The limit "No depots in use" is set aside' in found.sentence()


def test_the_range_of_the_chosen_sites_is_narrowed_down(starts):
    found = sfctp.sweep(solved(), "fixed-cost", [0, 150, 215], of="north")
    assert costs(found) == {0: BEST - 100, 150: BEST + 50, 215: TODAY}
    # The depot saves 315 - 105 - 50.
    assert found.sites_range[0] == 0 and 155 < found.sites_range[1] <= 160
    assert "The best choice is North from 0 EUR to 15" in found.sentence()
    assert found.sentence().endswith("it is no depot.")


def test_each_kind_of_figure(starts):
    base = solved()
    assert costs(sfctp.sweep(base, "demand", [100]))[100] == 2 * (BEST - 100) + 100
    assert costs(sfctp.sweep(base, "prices", [10], of="Brook"))[10] == D("1.1") * 405 + 150
    assert costs(sfctp.sweep(base, "prices", [10], of="lanes"))[10] == BEST + 5
    service = sfctp.sweep(base, "service", [50, 100], of=60)
    assert (costs(service), service.sites_range) == ({50: BEST, 100: BOTH_DEPOTS}, (50, 50))
    assert service.sentence().startswith("100% costs 250.00 EUR more than the plan.")
    assert sfctp.sweep(base, "service", [100], of=45).points[0].state == "No plan"
    limited = solved(sfctp.with_limit(PROBLEM, "trucks", at_most=0, name="Fleet"))
    assert costs(sfctp.sweep(limited, "limit", [0, 1], of="Fleet")) == {0: TODAY, 1: BEST}


def test_every_figure_that_is_offered_gives_valid_problems():
    problem = sfctp.with_limit(sfctp.with_co2(PROBLEM, per_tonne_km=0.1), "load", within=400, at_least="95%")
    offered = list(figures_to_offer(base := solved(problem)))
    assert len({name for name, _ in offered}) == 7
    for figure in (figure_of(base, *each) for each in offered):
        values = sweeping.checked_values(figure, None)
        assert len({figure.problem(problem, value).tables for value in values}) == len(values) > 2, figure.title


def test_a_stopped_sweep_keeps_its_points(starts):
    stop, told = threading.Event(), []

    def on_point(so_far):
        told.append(so_far.doing)
        if so_far.points:
            stop.set()

    found = sfctp.sweep(solved(), "depots", on_point=on_point, stop=stop)
    assert (told, found.is_complete) == (["1 of 3, 1 depot", "2 of 3, No depot"], False)
    assert found.sentence().endswith("It was stopped with 1 to go.")
    starts.clear()
    assert (sfctp.sweep(found.base, "depots", earlier=[found]).is_complete, len(starts)) == (True, 1)


def test_sentences_claim_no_more_than_was_tried(starts):
    base = solved()
    assert "The plan, with North, costs 60.00 less." in sfctp.sweep(base, "depots", [0, 2]).sentence()
    assert sfctp.sweep(base, "demand", [10]).sentence().endswith("Nothing lower was tried. Nothing higher was tried.")
    assert "North up to 50%. At 5" in sfctp.sweep(base, "service", [100], of=60).sentence()


def test_a_point_that_is_not_proven_shows_its_gap_and_may_yet_win(starts):
    found = sfctp.sweep(solved(), "depots")
    open_ = Point(D(0), replace(found.points[0].result, status="feasible", lower_bound=D(500)))
    found = replace(found, points=(open_, *found.points[1:]))
    assert [row[-2] for row in found.listing().rows] == ["Within 23.00%", "Proven", "Proven"]
    assert "That is not proven: no depot may yet cost less." in found.sentence()


def test_sweeps_come_back_from_the_project_file_and_are_checked(starts, tmp_path):
    base = solved()
    sweeps = sfctp.sweep(base, "depots"), sfctp.sweep(base, "fixed-cost", [200], of="North")
    save_project(Project((Scenario("Base", STUDY, Findings(base, sweeps=sweeps)),)), path := tmp_path / "a.sfctp")
    assert open_file(path).scenarios[0].findings.sweeps == sweeps
    path.write_text(path.read_text().replace('"figure":"depots"', '"figure":"ships"'))
    assert (open_file(path).scenarios[0].tables, open_file(path).scenarios[0].findings.sweeps) == (STUDY, ())
