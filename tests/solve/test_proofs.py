"""A proof, a bound or "no plan" must be true, whatever a solver says."""

import math
import os
from decimal import Decimal as D

import numpy as np
import pytest

from sfctp_gui import Problem, overrule, read_problem, solve_problem, why_not
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.timed.assembly import built_of
from sfctp_gui.solve.engines.cbc import driver as cbc
from sfctp_gui.solve.engines.exact import branching as exact
from sfctp_gui.solve.engines.exact.transport import cheapest_flow
from sfctp_gui.solve.engines.highs import driver as highs
from sfctp_gui.solve.engines.reference.model import check_reference_can_express, reference_model
from sfctp_gui.solve.linear.relaxation import Duals, dual_bound
from sfctp_gui.solve.linear.simplex import load
from sfctp_gui.solve.milp.compact import compact_model
from sfctp_gui.solve.milp.model import Outcome
from sfctp_gui.solve.milp.strong import strong_model
from sfctp_gui.solve.network.first_plan import first_flow
from sfctp_gui.solve.proof import verification as proof
from sfctp_gui.solve.proof.solvers import solvers
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.text.errors import InputError
from tests.support.cross_check import cross_check
from tests.support.extremes import tied_tables
from tests.support.horizons import containers
from tests.support.problems import (
    CASES_FOLDER,
    KINDS,
    PAPER,
    SMALL,
    brute_force,
    cases_in,
    lane_row,
    make_problem,
    random_tables,
    recipe,
)
from tests.support.solving import PLAIN_ENGINES, LocalParent, solve_here

FOOLING, CASES = CASES_FOLDER / "proofs", cases_in("proofs")
SEEDS = int(os.environ.get("SFCTP_TEST_SEEDS", 8))


def in_thirds(problem):
    demand = f"{problem.demands[0] - 1}.333333"
    return Problem.from_tables(set_cells(problem.tables, "Destinations", {(0, 1): demand}))


@pytest.fixture
def without_exact_search(monkeypatch):
    monkeypatch.setattr(proof, "MOST_PIECES_BESIDE", 0)
    monkeypatch.setattr(exact, "MOST_PIECES", 0)


@pytest.fixture
def lying(monkeypatch):
    """Has a solver call its start optimal, and say that there is no plan when it is given none."""

    def lie(*arguments):
        model, start = arguments[-2:]
        return Outcome(None, math.inf, True) if start is None else Outcome(start, float(model.cost @ start), True)

    return lambda *solvers: [monkeypatch.setattr(solver, "run", lie) for solver in solvers]


@pytest.mark.parametrize("engine", PLAIN_ENGINES)
@pytest.mark.parametrize("name", CASES)
def test_problems_that_fool_a_solver(name, engine):
    problem, optimum = read_problem(FOOLING / name), D(str(CASES[name]["total_cost"]))
    if engine == "reference":
        try:
            check_reference_can_express(problem)
        except InputError:
            pytest.skip("the paper's model cannot express this tariff")
    result, bounds = solve_here(problem, engine)
    assert (result.status, result.total_cost, result.lower_bound) == ("optimal", optimum, optimum)
    assert max(bounds) <= float(optimum) * (1 + 1e-15)


@pytest.mark.parametrize("kind", KINDS)
def test_no_bound_is_above_another_engines_plan(kind):
    for seed in range(KINDS.index(kind), SEEDS * len(KINDS), len(KINDS)):
        findings = cross_check(seed, seconds=1)
        assert findings.faults == [], seed


CAUGHT = {
    "choices that just fit": 2751,
    "a price that nearly cancels": 4630,
    "a cent beside millions": 9715,
    "pivots that cycle": 16667,
    "a price's error rounded up": 28514,
    "a small charge on a large load": 46090,
}


@pytest.mark.parametrize("seed", CAUGHT.values(), ids=list(CAUGHT))
def test_what_the_long_hunt_has_caught(seed):
    assert cross_check(seed).faults == []


@pytest.mark.parametrize(("engine", "seed"), [("cbc", 210), ("cbc", 816), ("highs", 914), ("highs", 936), ("cbc", 261)])
def test_a_small_charge_counts_however_large_the_load(engine, seed, request):
    problem = Problem.from_tables(tied_tables(seed))
    optimum = solve_here(problem, "exact")[0].total_cost
    request.getfixturevalue("without_exact_search")
    result, _ = solve_here(problem, engine)
    assert (result.status, result.total_cost) == ("optimal", optimum)


@pytest.mark.parametrize("formulation", ["strong", "reference"])
def test_settled_loads_are_the_cheapest_for_a_solvers_choices(formulation):
    for seed in range(SEEDS):
        problem = recipe(3, 4, 2, seed=seed)
        network = build_network(problem)
        model = (
            strong_model(network) if formulation == "strong" else reference_model(problem, network, network.no_flow())
        )
        chosen = model.values_of(first_flow(network))[model.choices]
        fixed = model.fixed_at(chosen > 0.5)
        solver = load(fixed.cost, fixed.upper, fixed.constraints)
        solver.run()
        rates = network.pieces.rate[network.pieces.start[:-1]]
        peers = model.flow_of(np.array(solver.getSolution().col_value))
        ours = cheapest_flow(network, model.spans_of(chosen > 0.5))
        assert network.cost(ours) < math.inf
        assert (rates * ours).sum() == (rates * peers).sum()
        assert cheapest_flow(network, model.spans_of(chosen > 1)) is None


@pytest.mark.parametrize("kind", KINDS)
def test_any_duals_give_a_true_bound(kind):
    draw = np.random.default_rng(1)
    for seed in range(SEEDS):
        problem = Problem.from_tables(random_tables(seed, kind))
        network, optimum = build_network(problem), brute_force(problem)
        size = np.abs(network.pieces.rate).max(initial=1)
        duals = Duals(*size * draw.uniform((-1, 0), (0.3, 3), (network.nodes.size, 2)).T, np.zeros(0))
        assert optimum is None or dual_bound(network, duals) <= optimum


@pytest.mark.parametrize("sample", [PAPER, SMALL])
def test_auto_has_cbc_and_a_second_engine_agree_on_a_small_problem(sample, monkeypatch):
    monkeypatch.setattr(proof, "SECONDS_TO_AGREE", 60)
    results = [solve_here(read_problem(sample), "auto")[0] for _ in range(3)]
    assert {(each.status, each.engine, each.confirmed_by, each.plan) for each in results} == {
        ("optimal", "cbc", "exact", results[0].plan)
    }
    assert results[0].to_json()["confirmed_by"] == "exact"


def test_where_the_exact_search_is_too_slow_highs_gives_the_second_opinion(monkeypatch):
    monkeypatch.setattr(proof, "EXACT_EFFORT", 0)
    result, _ = solve_here(read_problem(SMALL), "auto")
    assert (result.status, result.total_cost, result.engine, result.confirmed_by) == ("optimal", 74_238, "cbc", "highs")


def test_auto_does_not_take_cbcs_word_for_a_small_problem(lying):
    lying(cbc)
    result, bounds = solve_here(read_problem(SMALL), "auto")
    assert (result.status, result.total_cost, result.engine, max(bounds)) == ("optimal", 74_238, "exact", 74_238)


@pytest.mark.parametrize("engine", ["cbc", "highs", "reference", "priced"])
def test_beyond_the_range_a_false_proof_is_corrected(engine, lying):
    problem = in_thirds(recipe(4, 4, 3, scale=100))
    optimum = solve_here(problem, "exact")[0].total_cost
    lying(cbc, highs)
    result, bounds = solve_here(problem, engine)
    assert (result.status, result.total_cost) == ("optimal", optimum)
    assert max(bounds) <= float(optimum) + 1e-9


@pytest.mark.parametrize(("engine", "liar"), [("cbc", cbc), ("cbc", highs), ("highs", cbc), ("highs", highs)])
def test_solvers_that_disagree_leave_a_plan_with_a_true_bound(engine, liar, lying, request):
    problem = in_thirds(recipe(4, 4, 3, scale=100))
    optimum = solve_here(problem, "exact")[0].total_cost
    request.getfixturevalue("without_exact_search")
    lying(liar)
    result, bounds = solve_here(problem, engine)
    assert (result.status, result.total_cost) == ("feasible", optimum)
    assert 0.7 * float(optimum) < max(bounds) < float(optimum)
    assert result.warnings == (proof.UNCONFIRMED,)


def test_solvers_that_agree_give_a_proof(without_exact_search):
    result, _ = solve_here(in_thirds(recipe(4, 4, 3, scale=100)), "highs")
    assert (result.status, result.engine, result.confirmed_by) == ("optimal", "highs", "cbc")


def needing_a_search(**changes):
    """Only 6 and 4 hundred million together meet the demand, which the first plan does not find."""
    loads = enumerate((7 * 10**8, 6 * 10**8, 4 * 10**8), 1)
    lanes = tuple(lane_row(f"S{at}", min_load=load, max_load=load) for at, load in loads)
    return make_problem([10**9] * 3, [10**9], [[1], [2], [3]], lanes=lanes, **changes)


@pytest.mark.parametrize("changes", [{}, {"shortage": "allowed"}], ids=["no plan", "shortage"])
def test_a_false_infeasible_is_not_believed(changes, lying):
    lying(cbc, highs)
    result, _ = solve_here(needing_a_search(**changes), "highs")
    assert (result.status, result.total_cost, result.unmet) == ("optimal", 24 * 10**8, ())


def test_a_false_infeasible_does_not_change_the_cause(lying):
    lying(cbc, highs)
    result, _ = solve_here(overrule(needing_a_search(), "S2", "D1", greatest=0), "highs")
    assert result.cause.startswith("This overrule leaves no plan: S2 → D1 closed")


def test_why_not_on_fine_quantities_is_the_true_difference():
    problem = in_thirds(recipe(4, 4, 3, scale=100))
    result = solve_problem(problem)
    source, destination = next(lane for lane in np.ndindex(4, 4) if lane not in result.plan.loads)
    answer = why_not(result, f"S{source + 1}", f"D{destination + 1}", engine="highs")
    assert answer.proven
    assert answer.restricted.total_cost == solve_here(answer.restricted.problem, "exact")[0].total_cost


def test_a_prohibitive_price_does_not_cost_the_proof(without_exact_search):
    problem = recipe(4, 4, 3, scale=100)
    dear, closed = (Problem(set_cells(problem.tables, "Unit costs", {(0, 0): price})) for price in ("999999999", ""))
    result, _ = solve_here(dear, "highs")
    assert (result.status, result.total_cost) == ("optimal", solve_here(closed, "highs")[0].total_cost)


def test_a_large_linear_problem_is_proven_by_its_duals(lying, request):
    problem = in_thirds(recipe(12, 30, 1, scale=100))
    linear = Problem.from_tables(problem.tables.with_values(slabs=(), fixed_costs=()))
    optimum = solve_here(linear, "exact")[0].total_cost
    request.getfixturevalue("without_exact_search")
    lying(cbc, highs)
    result, _ = solve_here(linear, "auto")
    assert (result.status, result.total_cost) == ("optimal", optimum)


@pytest.mark.parametrize("rate", ["0.581511", "0.731977", "0.912343", "0.333331"])
def test_a_saving_of_one_unit_is_not_lost_in_a_prices_error(rate):
    load, lanes = 404_067_006, []
    for source, fixed in (("S1", "1.000001"), ("S2", "1.000002")):
        slabs = {"upper": load - 1, "rate": 0}, {"start": load - 1, "rate": rate}
        lanes += [lane_row(source, fixed=fixed, **slab) for slab in slabs]
    problem = make_problem([load] * 2, [load], [[None]] * 2, lanes=tuple(lanes), rates="marginal", charges="total")
    network = build_network(problem)
    best, dearer, search = *map(network.supplied, load * np.eye(2, dtype=int)), Search(network, 60)
    search.offer(dearer)
    for error in (-2e-8, 0, 2e-8):
        search.raise_bound(network.cost(best) + error)
        assert network.cost(best) + error <= search.cutoff
        assert search.stated_bound <= D("1.000001") + D(rate)
    assert not search.conclude()


def test_a_price_that_floating_point_cannot_hold_is_not_called_proven():
    slabs = lane_row(upper=10**12 - 1, rate=0, fixed=0), lane_row(start=10**12 - 1, rate="98765.4321", fixed=0)
    problem = make_problem([10**12], [10**12], [[None]], lanes=slabs, rates="marginal")
    result, _ = solve_here(problem, "auto")
    assert (result.status, result.total_cost) == ("feasible", D("98765.4321"))
    assert result.lower_bound is None or result.lower_bound <= result.total_cost


@pytest.mark.parametrize("first", ["highs", "cbc"])
def test_a_model_that_is_only_for_a_bound_leaves_the_rest_of_the_time(first):
    search = Search(built_of(Problem.from_tables(containers(8, 4, 1))).network, 600)
    with LocalParent() as parent:
        asked = solvers(first, "", parent, set())
        proof.prove(search, asked, model_of=lambda each: compact_model(each)._replace(only_for_a_bound=True))
    assert search.bound > 0 and not search.over
