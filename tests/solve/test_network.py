"""The model that engines see: that it is the planner's problem, and that its every feature is solved or refused."""

import math
import os
import random
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from sfctp_gui import Problem, read_problem
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.solve.building import staircases
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.engines.highs import driver as highs
from sfctp_gui.solve.linear.relaxation import offer_linear_plan
from sfctp_gui.solve.messages import Task
from sfctp_gui.solve.milp.model import Outcome
from sfctp_gui.solve.milp.strong import strong_model
from sfctp_gui.solve.network.bipartite import transportation
from sfctp_gui.solve.network.features import WORDS, Feature, features_of
from sfctp_gui.solve.network.first_plan import first_bound, first_flow
from sfctp_gui.solve.network.model import SHORTAGE, SUPPLY, TRANSPORT
from sfctp_gui.solve.network.pieces import Pieces
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.worker.choice import why_not
from sfctp_gui.solve.worker.lineup import LINEUP
from sfctp_gui.solve.worker.running import EngineRun
from tests.support.networks import assert_network_prices_as_tariffs, cheapest_by_trial, random_network
from tests.support.problems import KINDS, lane_row, make_problem, random_tables, recipe
from tests.support.sites import two_depots, with_sites
from tests.support.solving import LocalParent, assert_proves, solve_here
from tests.support.sparse import ANSWERS, TARIFFS, lower_the_limit, sparse_sheets
from tests.support.workbooks import write_folder

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 20)))
ONLY = {
    "rows": {"parallel": False, "supply_terms": False},
    "parallel arcs": {"rows": False, "supply_terms": False},
    "terms of supply": {"rows": False, "parallel": False},
    "all": {},
}


def searched(network, engine, gap=0):
    search, flow = Search(network, 60, gap), first_flow(network)
    search.offer(flow)
    search.raise_bound(first_bound(network))
    with LocalParent() as parent:
        EngineRun(
            search, Task(None, SolveSettings(engine), []), parent, network.no_flow(), flow, lambda: None
        ).until_over()
    assert not search.failed
    return search


def test_supply_and_shortage_are_arcs_and_a_closed_lane_is_none():
    problem = make_problem([5, 9], [4, 6], [[1, None], [2, 3]], shortage="allowed", shortage_cost="7")
    tail, head, kind, _ = build_network(problem).arcs
    assert list(zip(tail, head, kind, strict=True)) == [
        *((0, 2, TRANSPORT), (1, 2, TRANSPORT), (1, 3, TRANSPORT)),
        *((4, 2, SHORTAGE), (4, 3, SHORTAGE)),
        *((-1, 0, SUPPLY), (-1, 1, SUPPLY), (-1, 4, SUPPLY)),
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_a_piece_has_the_price_offer_and_trucks_of_its_loads(kind):
    for seed in SEEDS:
        tables = random_tables(seed, kind, most=14)
        assert_network_prices_as_tariffs(Problem.from_tables(with_sites(tables, seed) if seed % 4 == 0 else tables))


@pytest.mark.parametrize("kind", KINDS)
def test_lanes_that_are_cut_together_get_the_same_pieces(kind, monkeypatch):
    monkeypatch.setattr(staircases, "FEWEST_TOGETHER", 1)
    draw = random.Random(kind)
    rows = [
        lane_row("S1", name, upper=upper, rate=draw.choice([0, "0.25", 2]), fixed=draw.randint(0, 9))
        for name in ("D1", "D2", "D3")
        for upper in draw.sample([2, 5, ""], 3)
    ]
    assert_network_prices_as_tariffs(
        make_problem([9], [9, 3, 7], [[None] * 3], lanes=tuple(rows), surcharge="2.5", rates="all-units")
    )
    for seed in SEEDS[:6]:
        assert_network_prices_as_tariffs(Problem.from_tables(random_tables(seed, kind, most=14)))


@pytest.mark.parametrize("features", ONLY)
def test_features_beyond_sites_are_solved_as_by_trying_every_flow(features):
    endings = set()
    for seed in SEEDS:
        network = random_network(seed, **ONLY[features])
        optimum, linear = cheapest_by_trial(network), Search(network, 60)
        offer_linear_plan(linear, network)
        assert max(linear.bound, first_bound(network)) <= optimum <= linear.cost, seed
        for engine in ("highs", ("auto", "cbc", "pattern", "priced", "sites", "exact")[seed % 6]):
            search = searched(network, engine)
            assert (search.proven, search.cost) == (True, optimum), (seed, engine)
        endings.add(optimum < math.inf)
    assert True in endings


def test_an_engine_gets_no_feature_that_it_does_not_declare():
    assert set(WORDS) == {each for each in Feature.__members__.values() if each}
    network = random_network(1, parallel=False, supply_terms=False)
    assert Feature.ROWS in features_of(network)
    assert [name for name, engine in LINEUP.items() if not why_not(engine, network)] == ["cbc", "highs"]
    search = searched(build_network(Problem.from_tables(two_depots(single_source="yes"))), "priced")
    assert search.warnings == [
        "The priced search knows no depots, fixed costs of sites or single sourcing, so the site search was used."
    ]


def test_choices_that_a_solver_slips_through_are_not_lost_under_rows(monkeypatch):
    """The first answer has the best plan's choices, but loads that are no plan, at a cost that is too low."""
    run, cases = highs.run, 0
    for network in (random_network(seed) for seed in SEEDS):
        if (optimum := cheapest_by_trial(network)) < network.cost(first_flow(network)):
            model, answers = strong_model(network), []
            values = model.values_of(searched(network, "cbc").incumbent)
            values[len(model.choices) :] = 9
            answers.append(Outcome(values, optimum - 5, True))
            monkeypatch.setattr(highs, "run", lambda *given, first=answers: first.pop() if first else run(*given))
            search, cases = searched(network, "highs"), cases + 1
            assert (search.proven, search.cost, search.engine, answers) == (True, optimum, "highs", [])
    assert cases >= 5


def test_a_limit_on_a_carriers_trucks_can_be_stated():
    rows = tuple(
        lane_row(source, offer=source, rate=0, truck_size=4, truck_charge=charge)
        for source, charge in (("S1", 10), ("S2", 15))
    )
    network = build_network(make_problem([20, 20], [16], [[None], [None]], lanes=rows))
    trucks = np.array([each.trucks * (each.offer == "S1") for each in network.bookings])[network.pieces.booking]
    limited = replace(network, rows=network.rows.plus(0, 3, uses=(np.flatnonzero(trucks), trucks[trucks > 0])))
    assert [searched(each, "auto").cost for each in (network, limited)] == [4 * 10, 3 * 10 + 15]


@pytest.mark.parametrize("engine", ["pattern", "priced", "sites"])
def test_lanes_that_do_not_exist_take_no_memory(engine):
    """A matrix of these sites would take 32 MB."""
    count, draw = 2000, np.random.default_rng(1)
    source, destination = np.divmod(np.unique(draw.integers(count, size=count) * count + np.arange(count)), count)
    keys = np.union1d(source * count + destination, np.arange(count) * (count + 1))
    pieces = Pieces.free(np.full(len(keys), 2))._replace(fixed=1.0 * draw.integers(9, size=len(keys)))
    network = transportation(np.full(count, 4), np.full(count, 2), *np.divmod(keys, count), pieces, 1.0)
    network = network.with_nodes(opening=(np.arange(2 * count) < 3) * float(engine == "sites"))
    searched(build_network(recipe(3, 3, 2)), engine)
    tracemalloc.start()
    try:
        search = searched(network, engine, gap=2)
        assert tracemalloc.get_traced_memory()[1] < 25e6
    finally:
        tracemalloc.stop()
    assert (search.engine, search.cost <= 1.02 * search.bound) == (engine, True)


@pytest.mark.parametrize("tariff", TARIFFS)
def test_a_vast_problem_costs_what_it_does_in_full_matrices(tariff, tmp_path, monkeypatch):
    folder = write_folder(tmp_path / "in", sparse_sheets(20, 40, 2, tariff))
    usual = read_problem(folder, **ANSWERS)
    optimum = solve_here(usual, "auto")[0].total_cost
    lower_the_limit(monkeypatch, 100)
    in_thin_rows = Problem(usual.tables.with_values(unit_costs=tuple(usual.tables.unit_costs)))
    for problem in (read_problem(folder, **ANSWERS), in_thin_rows):
        assert build_network(problem).lanes == 80
        assert_proves(problem, "auto", optimum, tariff)
