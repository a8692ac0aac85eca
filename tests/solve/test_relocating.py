"""The choice of sites for several products, where each choice leaves minimum-cost flows."""

import math
import os
from itertools import islice

import numpy as np
import pytest

from sfctp_gui.inputs.rows import DemandRow
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.timed.assembly import built_of
from sfctp_gui.solve.engines.highs.driver import relaxation_bound
from sfctp_gui.solve.engines.mixed import stages, tuning
from sfctp_gui.solve.engines.mixed.relocating import Relocator
from sfctp_gui.solve.engines.mixed.site_flows import SiteFlows
from sfctp_gui.solve.linear.simplex import load, solve_linear
from sfctp_gui.solve.milp.mixed import MixedFormulation
from sfctp_gui.solve.search.driver import Search
from tests.support.cross_check import cross_check
from tests.support.site_choices import rates_alone, two_stages
from tests.support.solving import assert_proves, solved

pytestmark = pytest.mark.usefixtures("compiled_kernels")
SEEDS = int(os.environ.get("SFCTP_TEST_SEEDS", "6"))


def network_of(tables):
    return built_of(Problem.from_tables(tables)).network


def with_odd_rows(tables):
    """A supply that must be taken, a depot that has a demand, and demands that may go unmet."""
    supplies = [tables.supplies[0]._replace(least="7"), *tables.supplies[1:]]
    demands = [*tables.demands, DemandRow("H1", "P1", "9")]
    return tables.with_values(supplies=supplies, demands=demands, shortage="allowed", shortage_cost="70")


@pytest.mark.parametrize("seed", range(SEEDS))
def test_flows_from_the_last_tree_cost_what_a_linear_program_finds(seed):
    tables = two_stages(4, 6, 12, 3, seed)
    network = network_of(with_odd_rows(tables) if seed % 2 else tables)
    formulation, flows, chance = MixedFormulation(network), SiteFlows(network), np.random.default_rng(seed)
    model, optional, routing, sound = formulation.model(), formulation.variables.optional, flows.first(), 0
    solver, opened = load(model.cost, model.upper, model.constraints), formulation.variables.opened[optional]
    assert flows.is_exact
    for _ in range(25):
        is_open = np.ones_like(routing.is_open)
        is_open[optional] = chance.random(len(optional)) < 0.6
        before, routing = routing, flows.routed(routing.basis, is_open)
        solver.changeColsBounds(len(opened), opened, 1.0 * is_open[optional], 1.0 * is_open[optional])
        assert routing.is_sound == solve_linear(solver)
        if routing.is_sound:
            sound += 1
            assert routing.cost == pytest.approx(solver.getObjectiveValue())
            assert network.cost(flows.flow(routing)) <= routing.cost
        most, _ = flows.savings(before, ~before.is_open, np.zeros(2))
        for site in np.flatnonzero(~before.is_open & (seed % 2 == 0) & before.is_sound)[:2]:
            fuller = flows.routed(before.basis, before.is_open | (np.arange(len(most)) == site))
            assert before.cost - fuller.cost <= max(most[site], -network.sites.opening[site]) + 1e-6
    assert sound >= 5


@pytest.mark.parametrize("shape", [{}, {"most_depots": 3}])
def test_annealing_finds_the_sites_that_highs_proves(shape):
    tables = two_stages(5, 9, 15, 2, **shape)
    best, search = solved(Problem.from_tables(tables), "highs").total_cost, Search(network_of(tables), 600)
    relocator = Relocator(search, np.flatnonzero(search.network.sites.opening))
    for _ in range(500):
        if search.cost > best:
            relocator.improve()
    assert search.cost == best


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_ascent_nears_the_linear_relaxation_and_never_passes_it(seed):
    tables = two_stages(4, 6, 12, 3, seed)
    network = network_of(with_odd_rows(tables) if seed % 2 else tables)
    linear = relaxation_bound(MixedFormulation(network).model())
    bounds = list(islice(SiteFlows(network).bounds(1.05 * linear), 4))
    assert 0.985 * linear < bounds[-1] == max(bounds) <= linear


def test_products_share_a_joint_cap_so_that_their_flows_are_a_plan():
    search = Search(network_of(two_stages(4, 8, 12, 3, has_joint_caps=True)), 600)
    assert not Relocator(search, np.flatnonzero(search.network.sites.opening)).is_exact
    assert search.cost < math.inf


@pytest.mark.parametrize("shape", [{}, {"has_joint_caps": True}, {"most_depots": 1}])
def test_the_whole_search_agrees_with_highs(shape):
    problem = Problem.from_tables(two_stages(4, 6, 8, 2, **shape))
    assert_proves(problem, "mixed", solved(problem, "highs").total_cost, shape)


def test_it_agrees_with_highs_whatever_the_limits(monkeypatch):
    made = []
    monkeypatch.setattr(tuning, "MANY_SITES", 0)
    monkeypatch.setattr(stages, "Relocator", lambda *given: made.append(Relocator(*given)) or made[-1])
    for seed in range(3 * SEEDS):
        assert cross_check(seed, draw=rates_alone, only=("mixed", "highs")).faults == [], seed
    assert {each.is_exact for each in made} == {True, False}
