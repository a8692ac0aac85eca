"""An engine that fails says so, and another takes over. The faults are put into real worker processes."""

import logging

import pytest

from sfctp_gui import read_problem, solve_problem
from tests.support.problems import SMALL, recipe
from tests.support.solving import solve_here, solver_processes

OLD_HIGHS = "import highspy; highspy.Highs.run = lambda self: self.no_such_method()"
NO_HIGHS = "import sys; sys.modules['highspy'] = None"
CRASHING_HIGHS = "import faulthandler, highspy; highspy.Highs.run = lambda self: faulthandler._sigsegv()"
HUNGRY_HIGHS = "import highspy; highspy.Highs.run = lambda self: bytearray(2**62)"
NO_NUMBA = "import sys; sys.modules['numba'] = None"
MEDIUM = recipe(4, 8, 3, scale=10)


@pytest.fixture
def in_workers(tmp_path, monkeypatch):
    def run_first(code):
        (tmp_path / "sitecustomize.py").write_text(code, "ascii")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))

    yield run_first
    assert solver_processes() == []


@pytest.mark.parametrize("fault", [OLD_HIGHS, NO_HIGHS, CRASHING_HIGHS], ids=["raises", "missing", "crashes"])
def test_cbc_takes_over_from_highs(in_workers, fault):
    in_workers(fault)
    result = solve_problem(read_problem(SMALL), engine="highs")
    assert (result.status, result.total_cost, result.engine) == ("optimal", 74_238, "cbc")
    assert result.warnings == ("HiGHS failed; the log has the details. CBC took over.",)


@pytest.mark.parametrize(("fault", "engine"), [(NO_NUMBA, "highs"), (NO_HIGHS, "cbc")], ids=["numba", "highs"])
def test_a_solver_takes_over_from_a_search(in_workers, fault, engine, caplog):
    in_workers(fault)
    result = solve_problem(MEDIUM)
    assert (result.status, result.engine) == ("optimal", engine)
    assert result.total_cost == solve_here(MEDIUM, "exact")[0].total_cost
    assert "search failed" in result.warnings[0]
    assert any(each.levelno == logging.ERROR and "ModuleNotFoundError" in each.message for each in caplog.records)


def test_the_exact_search_takes_over_from_both_solvers(in_workers, tmp_path):
    in_workers(NO_HIGHS)
    result = solve_problem(read_problem(SMALL), engine="cbc", cbc_path=str(tmp_path / "no cbc"))
    assert (result.status, result.total_cost, result.engine) == ("optimal", 74_238, "exact")
    assert result.warnings[1] == "HiGHS failed; the log has the details. The exact search took over."


def test_memory_is_blamed_only_when_it_ran_out(in_workers):
    in_workers(HUNGRY_HIGHS)
    result = solve_problem(read_problem(SMALL), engine="highs")
    assert (result.status, len(result.warnings)) == ("feasible", 1)
    assert "memory" in result.warnings[0]
