"""Every engine must prove the true optimum, and never state a bound above it."""

import os

import pytest

from sfctp_gui.plans.engine_names import ENGINES
from sfctp_gui.plans.problem import Problem
from tests.support.problems import KINDS, brute_force, random_tables
from tests.support.solving import solve_here

# Raise it for a longer hunt.
SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 16)))


def assert_proves(problem, engine, optimum, seed):
    result, bounds = solve_here(problem, engine)
    assert (result.status, result.total_cost) == ("infeasible" if optimum is None else "optimal", optimum), seed
    if optimum is None:
        assert result.cause
    else:
        assert max(bounds) <= float(optimum) + 1e-6 + 1e-14 * abs(float(optimum)), seed


@pytest.mark.parametrize("what_if", [False, True], ids=["as given", "with overrules and shortage"])
@pytest.mark.parametrize("kind", KINDS)
def test_engines_equal_brute_force(kind, what_if):
    for seed in SEEDS:
        problem = Problem.from_tables(random_tables(seed, kind, what_if=what_if))
        optimum = brute_force(problem)
        for engine in ENGINES:
            if engine != "reference" or (kind == "plain" and not problem.tables.shortage):
                assert_proves(problem, engine, optimum, (seed, engine))
