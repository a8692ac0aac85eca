"""The two compiled searches, on problems too large for brute force, against HiGHS."""

import itertools
import math
import os
import random
import weakref
from decimal import Decimal

import numpy as np
import pytest

from sfctp_gui import read_problem, solve_problem
from sfctp_gui.files.instance import read_instance
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.annealing.annealer import Annealer
from sfctp_gui.solve.annealing.kernels import pivots
from sfctp_gui.solve.annealing.memetic import MemeticSearch
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.engines.pattern import passes as pattern_engine
from sfctp_gui.solve.engines.pattern import tuning as pattern_tuning
from sfctp_gui.solve.engines.pattern.improvement import GuidedImprover
from sfctp_gui.solve.engines.pattern.kernels import patterns
from sfctp_gui.solve.engines.pattern.options import list_options
from sfctp_gui.solve.engines.pattern.tree import Node, Tree
from sfctp_gui.solve.engines.priced import tuning as priced_tuning
from sfctp_gui.solve.engines.priced.column_generation import ColumnGeneration
from sfctp_gui.solve.engines.priced.fixing import narrowed
from sfctp_gui.solve.engines.priced.kernels import branching, filling, listing
from sfctp_gui.solve.engines.priced.lagrangian import decompose, evaluate
from sfctp_gui.solve.engines.priced.passes import Prover
from sfctp_gui.solve.engines.priced.regions import RegionImprover
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.first_plan import first_flow
from sfctp_gui.solve.network.grid import on_coarsest_grid
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.worker.choice import choose_engine
from sfctp_gui.system.folders import resource
from tests.benchmarks import measuring
from tests.benchmarks.tariffs import TARIFFS, on_tariff
from tests.solve.test_against_brute_force import assert_proves
from tests.support.problems import KINDS, brute_force, make_problem, random_tables, recipe
from tests.support.solving import solve_here

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 5)))


@pytest.mark.parametrize("kind", KINDS)
def test_both_searches_equal_highs(kind, monkeypatch):
    # Left to itself, annealing would find most optima, and the tree would never have to.
    monkeypatch.setattr(pattern_engine, "quick_anneal", lambda network, flow, *_: flow)
    for seed in SEEDS:
        problem = Problem.from_tables(random_tables(seed, kind, sites=6, most=24, what_if=seed % 3 == 0))
        peer, _ = solve_here(problem, "highs")
        assert peer.status in ("optimal", "infeasible")
        for engine in ("pattern", "priced"):
            assert_proves(problem, engine, peer.total_cost, (seed, engine))


def test_a_node_that_overfills_a_site_is_closed_even_without_a_cutoff():
    every = list_options(Bipartite(build_network(make_problem([900, 900], [500, 500], [[1, 1], [1, 1]]))))
    # Both sources must send the first destination all that it needs.
    options = np.flatnonzero((every.destination == 3) | (every.load == 500))
    bounded = Tree(every, [], math.inf, 1.0).bound(Node(0.0, options, every.cost[options] / 2))
    assert (bounded.bound, len(bounded.options)) == (math.inf, 0)


def test_the_tree_and_its_neighbourhoods_equal_highs_on_the_recipe(monkeypatch):
    monkeypatch.setattr(pattern_tuning, "HEAD_START", 0)
    monkeypatch.setattr(pattern_tuning, "FINER_ASCENTS", [(0, ascent) for _, ascent in pattern_tuning.FINER_ASCENTS])
    for seed in SEEDS:
        problem = recipe(5, 7, 3, seed=seed)
        assert_proves(problem, "pattern", solve_here(problem, "highs")[0].total_cost, seed)


def diver(search, flow, seed):
    view, root = Bipartite(search.network), pattern_engine.PatternSearch(search, flow).bound_root()
    improver = GuidedImprover(view, list_options(view), root, search.grain, seed)
    improver.adopt(flow, search.network.cost(flow))
    return improver


def master(network, by_source):
    parts = decompose(Bipartite(network), by_source)
    return ColumnGeneration(evaluate(parts, np.zeros(len(parts.limits))))


@pytest.mark.parametrize(("seed", "work", "share"), [(1, 400_000_000, 1.005), (4, 1_200_000_000, 1.03)])
def test_dives_come_close_to_the_bound(seed, work, share):
    """The second has under 1% of supply to spare, where a dive takes longer and ends further off."""
    network = build_network(recipe(40, 40, 3, seed=seed))
    search = Search(network, 600)
    search.offer(flow := first_flow(network))
    improver = diver(search, flow, 0)
    improver.work(work)
    assert improver.root.bound <= network.cost(improver.flow) == improver.cost <= share * improver.root.bound


@pytest.mark.parametrize("node_limit", [1, 3, 3000])
@pytest.mark.parametrize("kind", KINDS)
def test_multipliers_never_give_a_wrong_bound_nor_drop_the_best_plan(kind, node_limit, monkeypatch):
    monkeypatch.setattr(priced_tuning, "NODE_LIMIT", node_limit)
    for seed in range(4 * len(SEEDS)):
        problem = Problem.from_tables(random_tables(seed, kind))
        network, optimum = build_network(problem), brute_force(problem)
        if optimum is None or not network.size:
            continue
        best, loads = network.no_flow(), solve_here(problem, "pattern")[0].plan.loads
        best[Numbering(problem).arcs_of(network, loads)] = [load / problem.step for load in loads.values()]
        for by_source in (False, True):
            priced = master(network, by_source)
            for _ in priced.rounds(first_flow(network)):
                assert priced.best.bound <= float(optimum) + 1e-9, seed
            assert narrowed(priced.best, float(optimum)).cost(network.supplied(best)) < math.inf, seed


def valued(network, by_source, is_best):
    priced = master(network, by_source)
    for _ in priced.rounds(first_flow(network)) if is_best else ():
        pass
    return priced.best


@pytest.mark.parametrize("kind", KINDS)
def test_the_tree_alone_finds_and_proves_the_optimum_from_any_multipliers(kind):
    for seed in range(6 * len(SEEDS)):
        problem = Problem.from_tables(random_tables(seed, kind))
        network, optimum = build_network(problem), brute_force(problem)
        if problem.serves_most or not network.size or not network.is_balanced(first_flow(network)):
            continue
        for by_source, is_best in itertools.product((False, True), repeat=2):
            prover = Prover(valued(network, by_source, is_best), Search(network, 1).least_saving)
            for _ in prover.passes():
                assert optimum is None or prover.bound <= float(optimum) + 1e-6, seed
            assert prover.bound == math.inf, seed
            assert prover.cost == pytest.approx(math.inf if optimum is None else float(optimum)), seed


def test_a_tree_that_is_paused_and_aims_lower_proves_the_same(monkeypatch):
    network = build_network(Problem.from_tables(read_instance(measuring.network(5, 30))))
    ends = []
    for patience in (priced_tuning.LEAST_PATIENCE, 0):
        for name, value in {"LEAST_PATIENCE": patience, "PATIENCE": 0.2, "SLICE": 400_000}.items():
            monkeypatch.setattr(priced_tuning, name, value)
        prover = Prover(valued(network, False, True), network.unit)
        bounds = [prover.bound for _ in prover.passes()]
        assert bounds == sorted(bounds)
        ends.append((prover.bound, round(prover.cost, 4)))
    assert ends[0] == ends[1] == (math.inf, ends[0][1])


@pytest.mark.parametrize("by_source", [False, True])
def test_regions_and_the_memetic_search_each_come_close_to_the_optimum(by_source):
    problem = Problem.from_tables(read_instance(measuring.network(*((14, 5) if by_source else (6, 30)))))
    network, optimum = build_network(problem), float(solve_here(problem, "priced")[0].total_cost)
    root, flow = valued(network, by_source, True), first_flow(network)
    for improver in (
        RegionImprover(root, network.unit, 0),
        MemeticSearch(root.parts.view, flow, root.reduced_costs, 0),
    ):
        improver.adopt(flow, network.cost(flow))
        improver.work(150_000_000)
        assert optimum - 1e-6 <= network.cost(improver.flow) == improver.cost <= 1.01 * optimum < network.cost(flow)


def test_a_region_is_freed_as_soon_as_it_is_searched():
    network = build_network(Problem.from_tables(read_instance(measuring.network(3, 9))))
    prover = Prover(valued(network, False, True), network.unit)
    assert sum(prover.passes()) > 0
    alive = weakref.ref(prover)
    del prover
    assert alive() is None


def test_highs_takes_over_where_there_are_too_many_choices_to_list(monkeypatch):
    problem = recipe(4, 5, 3, scale=100)
    optimum = solve_here(problem, "priced")[0].total_cost
    monkeypatch.setattr(priced_tuning, "MOST_CORNERS", 1)
    assert_proves(problem, "priced", optimum, 0)


@pytest.mark.parametrize("tariff", TARIFFS)
def test_the_priced_search_equals_highs_on_real_tariffs(tariff):
    problem = Problem.from_tables(on_tariff(measuring.network(3, 9), tariff))
    assert_proves(problem, "priced", solve_here(problem, "highs")[0].total_cost, tariff)


@pytest.mark.parametrize("kind", KINDS)
def test_annealing_keeps_supplies_and_demands_and_counts_its_cost(kind):
    for seed in range(12):
        network = build_network(Problem.from_tables(random_tables(seed, kind, sites=6, most=40)))
        if network.cost(flow := first_flow(network)) < math.inf:
            annealer = Annealer(Bipartite(network), flow, np.ones(network.lanes), seed)
            list(annealer.cool(annealer.cost / 20 + 1, 1e-3, 50_000))
            assert network.cost(flow) >= network.cost(annealer.best_flow()) == pytest.approx(annealer.best_cost)


def test_a_shared_unit_is_used_only_where_no_price_falls():
    draw = random.Random(1)
    for charges, unit in (("added", 5), ("total", 1)):
        prices = [[[draw.randint(1, 20) + 30 * (1 - slab) for _ in range(2)] for _ in range(2)] for slab in range(2)]
        problem = make_problem([15, 10], [10, 10], [[1, 3], [2, 1]], [5, None], prices, charges=charges)
        assert on_coarsest_grid(build_network(problem))[1] == unit
        assert_proves(problem, "pattern", brute_force(problem), charges)


@pytest.mark.parametrize("kind", KINDS)
def test_the_search_for_better_plans_offers_only_plans(kind, monkeypatch):
    # Problems this small would else be searched whole, with no load settled first.
    monkeypatch.setattr(pattern_tuning, "LOADS_TO_SEARCH", (1, 6))
    monkeypatch.setattr(pattern_tuning, "ROOT_ASCENTS", [pattern_tuning.Ascent(5, 0.1, 0.1, 0.0)])
    for seed in SEEDS:
        network = build_network(Problem.from_tables(random_tables(seed, kind, sites=6, most=24)))
        search, flow = Search(network, 60), first_flow(network)
        if search.offer(flow) and flow.any():
            improver = diver(search, flow, seed)
            if not search.over:
                improver.work(20_000_000)
            assert search.bound - 1e-6 <= network.cost(improver.flow) == improver.cost <= network.cost(flow)


def test_auto_chooses_by_the_size_of_the_quantities():
    problems = recipe(20, 20, 3), recipe(20, 20, 3, scale=100), make_problem([9] * 9, [9] * 9, [[1] * 9] * 9)
    assert [choose_engine(build_network(problem)) for problem in problems] == ["pattern", "priced", "highs"]
    assert [choose_engine(build_network(recipe(10, 20, 2, scale=scale))) for scale in (4, 10)] == ["pattern", "priced"]


@pytest.mark.parametrize(("size", "scale"), [((30, 30, 3), 1), ((5, 5, 3), 100)])
def test_a_proven_plan_is_the_same_every_time(size, scale):
    problem = recipe(*size, seed=10, scale=scale)
    results = [solve_here(problem, "auto", 120)[0] for _ in range(3)]
    assert results[0].status == "optimal"
    assert results[0].plan == results[1].plan == results[2].plan


def test_the_regional_network_is_proven():
    result = solve_problem(read_problem(resource("samples", "Regional network.xlsx")), time_limit=600)
    assert (result.status, result.total_cost) == ("optimal", Decimal("45706.644"))


def test_a_network_gets_a_close_plan_and_starts_from_it_after_an_edit():
    problem = read_problem(resource("samples", "Regional network.xlsx"))
    before = solve_problem(problem, gap=1, time_limit=120)
    assert (before.engine, before.gap <= 1) == ("priced", True)
    seen = []
    edited = Problem(set_cells(problem.tables, "Destinations", {(0, 1): str(problem.demands[0] - 10)}))
    solve_problem(edited, gap=50, start=before.plan, on_progress=seen.append)
    assert next(each.total_cost for each in seen if each.total_cost) <= before.total_cost


def test_many_sources_and_few_destinations():
    result = solve_problem(recipe(80, 3, 2, scale=100), engine="priced", gap=3, time_limit=120)
    assert result.gap <= 3


def test_no_kernel_is_ever_compiled_for_a_second_set_of_types():
    solve_here(recipe(6, 8, 3), "pattern")
    solve_here(recipe(4, 4, 3, scale=100), "priced")
    kernels = filling.fill_sites, listing.list_corners, branching.explore, pivots.anneal, patterns.bound_node
    assert {len(kernel.signatures) for kernel in kernels} == {1}
