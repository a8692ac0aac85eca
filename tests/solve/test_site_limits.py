"""Limits on the number of sites and on loads, inside the site search."""

import itertools
import os

import numpy as np
import pytest

from sfctp_gui import Problem
from sfctp_gui.inputs.rows import LimitRow
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.overrules import reduced_network
from sfctp_gui.solve.engines.sites.cuts import model_with_cuts
from sfctp_gui.solve.engines.sites.relaxation import Relaxation
from sfctp_gui.solve.engines.sites.relocating import Relocation
from sfctp_gui.solve.engines.sites.side_rows import SideRows
from sfctp_gui.solve.engines.sites.tree import Tree
from sfctp_gui.solve.milp.strong import strong_model
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.first_plan import first_flow
from sfctp_gui.solve.search.driver import Search
from tests.support.cross_check import cross_check
from tests.support.solving import assert_proves, solve_here
from tests.support.studies import (
    capacitated_p_median,
    depot_study,
    extreme_limited,
    p_median,
    tiny_limited,
    with_study_limits,
)
from tests.support.trial import cheapest_by_trial

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 40)))
STUDY = depot_study(1, 4, 12, 2)


def network_of(tables):
    problem = Problem.from_tables(tables)
    return reduced_network(problem, build_network(problem)).network


def test_tiny_problems_equal_brute_force():
    endings = set()
    for seed in SEEDS:
        problem = Problem.from_tables(tiny_limited(seed))
        assert_proves(problem, "sites", optimum := cheapest_by_trial(problem), seed)
        endings.add(optimum is None)
    assert endings == {False, True}


def test_a_slice_of_the_hunt_for_false_proofs():
    engines = ("sites", "highs")
    assert [fault for seed in range(6) for fault in cross_check(seed, 0.3, extreme_limited, engines).faults] == []


@pytest.mark.parametrize(
    "tables",
    [
        p_median(20, 4),
        capacitated_p_median(12, 3),
        with_study_limits(depot_study(2, 4, 10, by_truck=False, is_tight=True), 4),
        with_study_limits(depot_study(1, 4, 10, by_truck=False), 2, 60),
    ],
    ids=["p-median", "capacitated", "more depots than pay", "service"],
)
def test_the_tree_alone_never_rules_out_the_optimum(tables):
    """Under a cutoff just above the optimum, which HiGHS finds on the mixed network."""
    best, network = solve_here(Problem.from_tables(tables), "highs")[0], network_of(tables)
    tree = Tree(Relaxation(Bipartite(network)), float(best.total_cost) + 1e-6)
    tree.work(10**15, Search(network, 60))
    assert tree.bound <= best.total_cost
    assert_proves(Problem.from_tables(tables), "auto", best.total_cost, "")


def test_the_least_of_a_sweep_over_the_number_of_depots_is_the_free_optimum():
    results = [solve_here(Problem.from_tables(with_study_limits(STUDY, count)), "auto")[0] for count in range(5)]
    assert [(result.engine, result.status) for result in results] == [("sites", "optimal")] * 5
    assert [len({each.source for each in result.plan.shipments} - {"S1"}) for result in results] == [0, 1, 2, 3, 4]
    assert min(result.total_cost for result in results) == solve_here(Problem.from_tables(STUDY), "auto")[0].total_cost


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_service_level_is_refused_just_above_what_the_best_depots_reach(count):
    tables = depot_study(1, 7, 30, by_truck=False)
    near = [{at for at, km in enumerate(row[:30]) if int(km) <= 200} for row in tables.distances]
    reached = max(
        sum(int(tables.destinations[at].demand) for at in near[0].union(*depots))
        for depots in itertools.combinations(near[1:], count)
    )
    depots, service = with_study_limits(tables, count, 0).limits
    for least in (reached, reached + 1):
        network = network_of(tables.with_values(limits=[depots, service._replace(least=str(least))]))
        assert (Relaxation(Bipartite(network)).covering is None) == (least > reached)


def test_a_site_moves_with_all_that_it_ships_to_a_set_not_yet_tried():
    network = network_of(capacitated_p_median(12, 3))
    view = Bipartite(network)
    flow = view.flow(view.demand[view.destination] * (view.source == view.destination % 3))
    relocation = Relocation(SideRows(view), view.pieces.lowest_averages())
    relocation.return_to(flow, 0.0)
    steps = [relocation.step(np.zeros(12)) for _ in range(5)]
    assert len({is_open.tobytes() for is_open, _ in steps}) == 5
    for is_open, loads in steps:
        sent = view.sent(loads.astype(int))
        assert sorted(sent[is_open]) == sorted(view.sent(flow)[:3])
        assert (view.received(loads.astype(int)) == view.demand).all()


def test_trucks_do_not_keep_the_cause_of_no_plan_from_being_found():
    result = solve_here(Problem.from_tables(with_study_limits(STUDY, 0, 90)), "auto")[0]
    assert (result.status, result.engine) == ("infeasible", "sites")
    assert "what each site may ship" not in result.cause
    assert 'raise "No depots in use" to 3 sites' in result.cause


def test_a_run_of_trucks_is_one_count_at_the_same_price():
    network = network_of(STUDY)
    counted, flow = model_with_cuts(network), first_flow(network)
    assert len(counted.cost) < len(strong_model(network).cost) / 10
    values = counted.values_of(flow)
    assert values[counted.choices].max() > 1
    assert (counted.flow_of(values) == flow).all()
    assert counted.cost @ values == pytest.approx(network.cost(flow), rel=1e-14)


@pytest.mark.parametrize(
    ("limit", "asked", "engine"),
    [
        (LimitRow(measure="sites", most="2"), "auto", "sites"),
        (LimitRow(measure="sites", most="2"), "priced", "sites"),
        (LimitRow(measure="sites", most="2"), "mixed", "mixed"),
        (LimitRow(measure="shipments", most="99"), "sites", "mixed"),
        (LimitRow(measure="load", source="each", destination="each", most="100%"), "auto", "mixed"),
    ],
)
def test_which_engine_takes_a_limit(limit, asked, engine):
    result = solve_here(Problem.from_tables(p_median(9, 2).with_values(limits=[limit])), asked)[0]
    assert (result.engine, result.status, bool(result.warnings)) == (engine, "optimal", asked not in ("auto", engine))
