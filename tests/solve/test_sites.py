"""Depots, site costs and single sourcing: the check of a plan, every engine, and the cause when there is no plan."""

import json
import os
from decimal import Decimal as D

import highspy
import pytest

import sfctp_gui as sfctp
from sfctp_gui import InputError, Problem
from sfctp_gui.files.instance import read_instance
from sfctp_gui.inputs.edits import insert_rows, remove_rows, set_cells
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.overrules import reduced_network
from sfctp_gui.solve.engines.sites.relaxation import Relaxation
from sfctp_gui.solve.engines.sites.tree import Tree
from sfctp_gui.solve.network.bipartite import Bipartite
from sfctp_gui.solve.network.features import features_of
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.worker.choice import choose_engine
from tests.benchmarks.measuring import depot_network
from tests.support.cross_check import cross_check
from tests.support.extremes import extreme_sites
from tests.support.problems import (
    CASES_FOLDER,
    KINDS,
    OUTSIDE_DATA,
    lane_row,
    needs_outside_data,
    random_tables,
    recipe,
)
from tests.support.sites import (
    ALL_DIRECT,
    MIXES,
    SINGLE_SOURCED,
    TWO_DEPOTS_COST,
    WITH_LYE,
    brute_force_with_sites,
    two_depots,
    with_sites,
)
from tests.support.solving import assert_proves, solve_here

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 1)))
PROBLEM = Problem.from_tables(two_depots())
BEST = {(0, 3): D(70), (2, 0): D(30), (2, 1): D(25), (2, 2): D(15), (0, 2): D(5)}


def solved(tables, engine="auto"):
    return solve_here(Problem.from_tables(tables), engine)[0]


@pytest.mark.parametrize("mix", MIXES, ids=" and ".join)
def test_every_mix_equals_brute_force(mix):
    """With every kind of tariff, and with and without overrules and shortage."""
    for round_, at in ((round_, at) for round_ in SEEDS for at in range(2 * len(KINDS))):
        seed = 1000 * round_ + 17 * MIXES.index(mix) + at
        problem = Problem.from_tables(with_sites(random_tables(seed, KINDS[at // 2], 2, 4, bool(at % 2)), seed, mix))
        optimum = brute_force_with_sites(problem)
        for engine in ("cbc", "highs", "exact", "pattern", "sites"):
            assert_proves(problem, engine, optimum, (seed, engine))


def test_a_slice_of_the_hunt_for_false_proofs():
    assert [fault for seed in range(16) for fault in cross_check(seed, 0.3, extreme_sites).faults] == []


@pytest.mark.parametrize("single", [False, True], ids=["split", "single"])
@pytest.mark.parametrize("seed", range(2))
def test_the_tree_alone_never_rules_out_the_optimum(seed, single):
    """Under a cutoff just above the optimum, with no plan to help it."""
    instance = depot_network(3, 4, 14, seed) | {"single_source": single, "opening_cost": [400, 100, 700]}
    instance["supply"] = [2 * each for each in instance["supply"]]
    problem = Problem.from_tables(read_instance(instance))
    best, network = solve_here(problem, "highs")[0], reduced_network(problem, build_network(problem)).network
    tree = Tree(Relaxation(Bipartite(network)), float(best.total_cost) + 1e-6)
    tree.work(10**15, Search(network, 60))
    assert tree.bound <= best.total_cost
    assert solve_here(problem, "sites")[0].total_cost == best.total_cost


def test_the_plan_and_its_sites_are_priced():
    plan = price_plan(PROBLEM, BEST)
    assert (plan.breaches, plan.total_cost, plan.site_cost) == ((), TWO_DEPOTS_COST, D("37.5") + 60 + 7)
    assert (plan.shipped, plan.received) == ((75, 0), (30, 25, 20))
    answer = solved(two_depots()).to_json()
    assert answer["sites"][2] == {
        "name": "Kew",
        "kind": "depot",
        "open": True,
        "quantity": 70,
        "capacity": 70,
        "cost": 67,
    }
    assert [site["open"] for site in answer["sites"]] == [True, False, True, False]
    assert len(answer["shipments"]) == len(BEST)
    assert "sites" not in solve_here(recipe(2, 2, 2), "highs")[0].to_json()


@pytest.mark.parametrize(
    ("problem", "loads", "breach"),
    [
        (PROBLEM, {(0, 3): D(69)}, "Kew receives 69 but ships 70."),
        (PROBLEM, {(0, 3): D(75), (2, 2): D(20), (0, 2): D(0)}, "Kew ships 5 more than its capacity."),
        (sfctp.with_status(PROBLEM, "kew", "closed"), {}, "Kew is closed, but ships 70."),
        (sfctp.single_source(PROBLEM, ["Oak"]), {}, "Oak is to be served over one lane, but has 2."),
    ],
)
def test_the_check_finds_each_broken_rule(problem, loads, breach):
    assert price_plan(problem, BEST | loads).breaches == (breach,)


def test_goods_do_not_go_round_to_earn_a_discount():
    """Oak needs 20. With 50 going from Kew to Lye and 30 coming back, the two lanes would cost 2."""
    tables = two_depots(
        depots=[("Kew",), ("Lye",)],
        destinations=[("Elm", "0"), ("Fir", "0"), ("Oak", "20")],
        unit_costs=(("", "", "", "0", ""), ("",) * 5, ("",) * 5, ("", "", "0", "", "")),
        lanes=[
            lane_row("Kew", "Lye", upper=24, fixed=500),
            lane_row("Kew", "Lye", fixed=1),
            lane_row("Lye", "Kew", fixed=1),
            lane_row("Ash", "Elm", rate=0),
        ],
        charges="total",
    )
    tables = set_cells(tables, "Destinations", {(0, 1): "40"})
    round_trip = {(0, 0): D(40), (0, 3): D(20), (2, 4): D(50), (3, 3): D(30), (3, 2): D(20)}
    assert "Goods go round in a loop: Kew → Lye → Kew." in price_plan(Problem.from_tables(tables), round_trip).breaches
    for engine in ("auto", "cbc", "highs", "exact", "sites"):
        assert solved(tables, engine).total_cost == 30 + 100 + 500


def test_status_single_sourcing_and_why_not():
    result = sfctp.solve_problem(PROBLEM)
    assert solve_here(sfctp.single_source(PROBLEM), "auto")[0].total_cost == SINGLE_SOURCED
    opened, closed = (sfctp.why_not_site(result, site) for site in ("Lye", "Kew"))
    assert (opened.restricted.total_cost, opened.proven) == (WITH_LYE, True)
    assert opened.sentence() == "Opening Lye adds 200.00. Even open, it would ship nothing."
    assert closed.sentence() == f"Closing Kew adds {ALL_DIRECT - TWO_DEPOTS_COST:.2f}."
    comparison = closed.comparison
    assert sum(each.saving for each in (*comparison.changes, *comparison.site_changes)) == comparison.saving
    with pytest.raises(InputError, match="not among the sources or depots"):
        sfctp.with_status(PROBLEM, "Oak", "open")


def test_the_baseline_is_not_bound_by_closing_a_site():
    today = [(PROBLEM.starts[start], PROBLEM.ends[end], load) for (start, end), load in BEST.items()]
    problem = sfctp.single_source(sfctp.with_status(sfctp.with_baseline(PROBLEM, today), "Kew", "closed"))
    assert (sfctp.price_baseline(problem).total_cost, sfctp.price_baseline(problem).breaches) == (TWO_DEPOTS_COST, ())


ONLY_THROUGH = (("", "", "", "0", "0"), ("",) * 5, *two_depots().unit_costs[2:])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {"unit_costs": ONLY_THROUGH, "depots": [("Kew", "40"), ("Lye", "20")]},
            "Elm, Fir, Oak can be reached only through Kew, Lye, whose capacities and lane limits allow 60 of the 75",
        ),
        (
            {"unit_costs": ONLY_THROUGH, "depots": [("Kew", "70"), ("Lye", "", "", "", "closed")]},
            "allow 70 of the 75 needed: short by 5. Lye is closed.",
        ),
        (
            {"sources": [("Ash", "29"), ("Bay", "60")], "single_source": "yes", "overrules": [("Bay", "Elm", "", "0")]},
            "This overrule leaves no plan: Bay → Elm closed",
        ),
        (
            {"unit_costs": ONLY_THROUGH, "depots": [("Kew", "40"), ("Lye", "40")], "single_source": "yes"},
            "cannot all be fitted",
        ),
        (
            {"destinations": [("Elm", "120"), ("Fir", "0"), ("Oak", "0")], "single_source": "yes"},
            "Elm is to get all its 120 over one lane, but the most that one can bring is 100, from Ash.",
        ),
    ],
)
def test_the_cause_of_no_plan(changes, cause):
    result = solved(two_depots(**changes))
    assert result.status == "infeasible"
    assert cause in result.cause


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_the_exported_model_has_the_same_optimum(suffix, tmp_path):
    problem = sfctp.single_source(sfctp.with_status(PROBLEM, "Lye", "open"))
    sfctp.export_model(problem, path := tmp_path / f"model{suffix}")
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.readModel(str(path))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(float(solve_here(problem, "exact")[0].total_cost))


def test_auto_chooses_by_what_the_sites_add():
    def choice(tables):
        problem = Problem.from_tables(tables)
        return choose_engine(reduced_network(problem, build_network(problem)).network)

    small = recipe(8, 8, 3).tables
    costs = [set_cells(small, "Sources", {(0, at): "5"}) for at in (6, 7)]
    assert [not features_of(build_network(Problem(each))) for each in (small, *costs)] == [True, True, False]
    assert list(map(choice, (costs[1], small.with_values(single_source="yes")))) == ["pattern", "cbc"]
    assert choice(read_instance(depot_network(3, 4, 14))) == "sites"
    with pytest.raises(InputError, match="cannot express depots"):
        solve_here(PROBLEM, "reference")


def test_matrices_and_lanes_follow_their_depots():
    tables = two_depots(overrules=[("Ash", "Kew", "1"), ("Kew", "Elm", "1"), ("Lye", "Oak", "1")])
    assert insert_rows(tables, "Depots", 1).unit_costs[2:] == (
        ("1", "1", "2", "", "", ""),
        ("",) * 6,
        ("9", "9", "1", "", "", ""),
    )
    assert insert_rows(tables, "Destinations", 3).unit_costs[0] == ("10", "10", "10", "", "0", "0")
    assert insert_rows(tables, "Sources", 2).unit_costs[2:4] == (("",) * 5, tables.unit_costs[2])
    without = remove_rows(tables, "Depots", [0])
    assert (without.unit_costs[2:], [row[:2] for row in without.overrules]) == (
        (("9", "9", "1", ""),),
        [("Lye", "Oak")],
    )
    assert [row[:2] for row in set_cells(tables, "Depots", {(0, 0): "Hub"}).overrules[:2]] == [
        ("Ash", "Hub"),
        ("Hub", "Elm"),
    ]
    assert set_cells(tables, "Depots", {(0, 0): "Elm"}).overrules == tables.overrules


def test_what_is_wrong_with_depots_is_named():
    def faults(table, cells):
        return list(map(str, find_faults(set_cells(two_depots(), table, cells))))

    assert faults("Depots", {(0, 0): "elm"})[0].startswith('Depots!A2: "elm" is also a destination')
    assert faults("Depots", {(0, 4): "shut"}) == ['Depots!E2: Status must be open, closed or empty, not "shut".']
    assert "cannot ship to itself" in faults("Overrules", {(0, 0): "Kew", (0, 1): "Kew"})[0]


@pytest.mark.parametrize(
    "path",
    [
        CASES_FOLDER / "sites" / "depots_2x4x14-single.json",
        *(
            pytest.param(OUTSIDE_DATA / "instances" / "sites" / f"{name}.json", marks=needs_outside_data)
            for name in ("orlib_cap123", "holmberg_p25")
        ),
    ],
    ids=lambda path: path.stem,
)
def test_known_optima_are_proven(path):
    instance = json.loads(path.read_bytes())
    result = solved(read_instance(instance))
    assert (result.status, float(result.total_cost)) == ("optimal", pytest.approx(instance["best_known"], abs=1e-3))
