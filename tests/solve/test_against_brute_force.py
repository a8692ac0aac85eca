"""Every engine must prove the true optimum, and never state a bound above it."""

import os

import pytest

from sfctp_gui.plans.problem import Problem
from tests.support.problems import KINDS, brute_force, random_tables
from tests.support.solving import PLAIN_ENGINES, assert_proves

# Raise it for a longer hunt.
SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 16)))


@pytest.mark.parametrize("what_if", [False, True], ids=["as given", "with overrules and shortage"])
@pytest.mark.parametrize("kind", KINDS)
def test_engines_equal_brute_force(kind, what_if):
    for seed in SEEDS:
        problem = Problem.from_tables(random_tables(seed, kind, what_if=what_if))
        optimum = brute_force(problem)
        for engine in PLAIN_ENGINES:
            # Without sites, the site search hands over to the priced search.
            if engine != "sites" and (engine != "reference" or (kind == "plain" and not problem.tables.shortage)):
                assert_proves(problem, engine, optimum, (seed, engine))
