"""Stop, deadlines and failures, with real worker and CBC processes."""

import json
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from sfctp_gui import read_problem, solve_problem
from sfctp_gui.bench.generator import generate
from sfctp_gui.cli import main
from sfctp_gui.solve import WORKER
from sfctp_gui.solve.engines.cbc import driver as cbc_driver
from sfctp_gui.solve.runner import STOP_GRACE, Solver
from sfctp_gui.system.child import started_early
from tests.support.problems import PAPER, recipe
from tests.support.solving import PLAIN_ENGINES, all_gone, running_cbc, solve_here, solver_processes, wait_for

HARD = recipe(30, 30, 3, scale=100)


@pytest.fixture(autouse=True)
def nothing_is_left(temp_folder):
    yield
    assert solver_processes() == []
    assert list(temp_folder.iterdir()) == []


@pytest.fixture
def solving_on_cbc():
    stop = threading.Event()
    with ThreadPoolExecutor() as pool:
        future = pool.submit(solve_problem, HARD, engine="cbc", time_limit=600, stop=stop)
        try:
            yield future, stop, wait_for(running_cbc)[0]
        finally:
            stop.set()


@pytest.mark.parametrize("engine", PLAIN_ENGINES)
def test_stop_keeps_the_best_plan(engine):
    stop, seen = threading.Event(), []

    def watch(progress):
        seen.append(progress)
        if progress.total_cost and progress.seconds > 1.2:
            stop.set()

    result = solve_problem(HARD, engine=engine, time_limit=600, on_progress=watch, stop=stop)
    assert result.status == "feasible"
    assert result.lower_bound <= result.total_cost <= min(each.total_cost for each in seen if each.total_cost)


def test_the_time_limit_gives_a_plan_that_is_not_called_optimal():
    assert solve_problem(HARD, engine="cbc", time_limit=2).status == "feasible"


@pytest.mark.parametrize("engine", ["auto", "cbc", "highs"])
def test_the_gap_ends_the_search(engine):
    result = solve_problem(HARD, engine=engine, time_limit=600, gap=60)
    assert result.status == "feasible"
    assert 0 < result.gap <= 60


def test_a_missing_cbc_falls_back_to_highs(tmp_path):
    result = solve_problem(read_problem(PAPER), engine="cbc", cbc_path=str(tmp_path / "no cbc"))
    assert (result.status, result.total_cost, result.engine) == ("optimal", 180, "highs")
    assert "CBC could not start" in result.warnings[0]


def test_a_killed_cbc_falls_back_to_highs(solving_on_cbc):
    future, stop, cbc = solving_on_cbc
    cbc.kill()
    wait_for(lambda: not cbc.is_running())
    threading.Timer(1, stop.set).start()
    assert future.result().status == "feasible"
    assert "HiGHS took over" in future.result().warnings[0]


def test_a_hung_cbc_does_not_hang_stop(solving_on_cbc):
    future, stop, cbc = solving_on_cbc
    cbc.suspend()
    stop.set()
    assert future.result(60).status == "feasible"
    assert all_gone([cbc])


def test_a_killed_worker_leaves_its_plan_and_no_cbc(solving_on_cbc):
    future, _, cbc = solving_on_cbc
    cbc.parent().kill()
    assert future.result().status == "feasible"
    assert "stopped unexpectedly" in future.result().warnings[0]
    wait_for(lambda: all_gone([cbc]))


def test_nothing_outlives_a_killed_application(tmp_path, temp_folder):
    (tmp_path / "hard.json").write_text(json.dumps(generate(30, 30, 3, 1, 100)))
    with subprocess.Popen(
        [sys.executable, "-m", "sfctp_gui", "solve", tmp_path / "hard.json", "--engine", "cbc"]
    ) as program:
        wait_for(lambda: running_cbc(program.pid))
        family = psutil.Process(program.pid).children(recursive=True)
        program.kill()
    wait_for(lambda: all_gone(family) and not list(temp_folder.iterdir()))


@pytest.fixture
def cbc_holding_a_better_plan(monkeypatch):
    """Solves until CBC has logged a plan that it has not handed over, and freezes it there."""
    stop, shown, is_owed, receive = threading.Event(), [], threading.Event(), Solver.receive

    def watching(solver, timeout):
        message = receive(solver, timeout)
        if getattr(message, "is_owed_a_plan", False) and not is_owed.is_set() and (running := running_cbc()):
            running[0].suspend()
            is_owed.set()
        return message

    monkeypatch.setattr(Solver, "receive", watching)
    with ThreadPoolExecutor() as pool:
        problem = recipe(15, 15, 3, scale=100)
        future = pool.submit(solve_problem, problem, engine="cbc", time_limit=600, stop=stop, on_progress=shown.append)
        try:
            assert is_owed.wait(120)
            yield future, stop, running_cbc()[0], shown
        finally:
            stop.set()


@pytest.mark.skipif(sys.platform == "win32", reason="CBC's log comes too late there")
class TestStopWhileCbcHoldsABetterPlan:
    def test_a_slow_cbc_is_waited_for(self, cbc_holding_a_better_plan):
        future, stop, cbc, shown = cbc_holding_a_better_plan
        before = shown[-1].total_cost
        stop.set()
        threading.Timer(STOP_GRACE + 0.1, cbc.resume).start()
        # A busy machine can outlast the wait. A worker that is killed too soon gives neither of these.
        assert future.result().total_cost < before or "did not hand it over" in future.result().warnings[0]
        assert future.result().total_cost <= min(each.total_cost for each in shown if each.total_cost)

    def test_given_the_time_cbc_hands_it_over(self, monkeypatch):
        before, wait = [], cbc_driver._wait

        def stopping(process, opinion):
            wait_for(lambda: opinion.is_awaited)
            before.append(opinion.main.cost)
            opinion.stop.set()
            wait(process, opinion)

        monkeypatch.setattr(cbc_driver, "_wait", stopping)
        monkeypatch.setattr(cbc_driver, "HANDOVER_SECONDS", 120)
        result, _ = solve_here(recipe(15, 15, 3, scale=100), "cbc", 600)
        assert result.total_cost < before[0]
        assert result.warnings == ()

    def test_a_hung_cbc_loses_nothing_that_was_shown(self, cbc_holding_a_better_plan):
        future, stop, _, shown = cbc_holding_a_better_plan
        stop.set()
        assert future.result().total_cost == min(each.total_cost for each in shown if each.total_cost)
        assert "did not hand it over" in future.result().warnings[0]


def test_a_worker_that_was_started_early_does_the_solve():
    with started_early(WORKER):
        early = wait_for(solver_processes)
        assert solve_problem(recipe(4, 4, 2), engine="highs").status == "optimal"
        assert not any(each.is_running() for each in early)


def test_a_worker_that_was_started_early_ends_if_it_is_not_needed():
    with pytest.raises(SystemExit):
        main(["solve", "--no-such-flag"])
    assert not solver_processes()
