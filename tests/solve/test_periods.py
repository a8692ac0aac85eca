import math
import os
from dataclasses import replace
from decimal import Decimal as D

import pytest

from sfctp_gui import export_model
from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import (
    ArrivalRow,
    DemandRow,
    DepotRow,
    DestinationRow,
    LaneRow,
    LimitRow,
    OverruleRow,
    StockRow,
    SupplyRow,
)
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.timed.assembly import built_of
from sfctp_gui.solve.engines.highs.driver import relaxation_bound
from sfctp_gui.solve.engines.mixed import cooling, periods, tuning
from sfctp_gui.solve.engines.mixed.breeding import Population
from sfctp_gui.solve.engines.mixed.set_cuts import with_set_cuts
from sfctp_gui.solve.linear.mixed_flows import cheapest_flows, linear_plan
from sfctp_gui.solve.linear.simplex import load, new_solver, solve_linear
from sfctp_gui.solve.milp.compact import compact_model
from sfctp_gui.solve.milp.mixed import MixedFormulation
from sfctp_gui.solve.search.driver import Search
from tests.support.cross_check import cross_check
from tests.support.horizons import containers, empties, one_warehouse, weekly_orders
from tests.support.solving import assert_proves, solved
from tests.support.timed import cheapest_by_listing, extreme_timed, tiny_timed

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 10)))
ENGINES = ("cbc", "highs", "mixed")
WEEKS = ("W1",), ("W2",), ("W3",)


def problem_of(sources=(("S", "100"),), destinations=(("D", ""),), needs=(30, 30, 30), **values):
    values.setdefault("demands", [DemandRow("D", "", str(each), period=f"W{at + 1}") for at, each in enumerate(needs)])
    values.setdefault("periods", WEEKS)
    tables = Tables(sources=sources, destinations=destinations, charges="total", rates="all-units", **values)
    return Problem.from_tables(tables.with_values(unit_costs=filled(*tables.shape)))


def charge(amount, source="S", destination="D", **more):
    return LaneRow(source, destination, fixed=str(amount), **more)


def sent(result):
    return [(each.period, each.quantity) for each in result.shipments]


@pytest.mark.long
def test_engines_equal_a_list_of_every_shipment():
    for seed in SEEDS:
        problem = replace(Problem.from_tables(tiny_timed(seed)), looks_ahead=seed % 5 > 0)
        listed, found = cheapest_by_listing(problem, 4), solved(problem, "highs")
        if any(sum(units for _, units in each.units) > 4 for each in found.shipments):
            continue
        assert found.total_cost == (listed and listed.total_cost), seed
        assert_proves(problem, ("mixed", "cbc")[seed % 4 == 3], found.total_cost, seed)


def test_engines_agree_at_all_sizes():
    for seed in SEEDS[:5]:
        assert cross_check(seed, 0.4, extreme_timed, only=("mixed", "highs"), sites=3).faults == [], seed


@pytest.mark.parametrize("engine", ENGINES)
def test_goods_go_early_as_far_as_the_storage_allows(engine):
    stock, small = [StockRow("D", holding_cost="0.5")], [DestinationRow("D", storage="30")]
    result = solved(problem_of(lanes=[charge(100)], stock=stock), engine)
    assert (sent(result), result.total_cost) == ([("W1", 90)], 100 + D("0.5") * (60 + 30))
    assert result.to_json()["stock"] == [
        {"site": "D", "period": "W1", "quantity": 60},
        {"site": "D", "period": "W2", "quantity": 30},
    ]
    assert solved(problem_of(destinations=small, lanes=[charge(100)], stock=stock), engine).total_cost == 200 + 15


class TestRules:
    def test_a_site_without_stock_is_served_each_period(self):
        assert solved(problem_of(lanes=[charge(100)])).total_cost == 300

    def test_the_least_stock_is_held_and_paid_for(self):
        result = solved(problem_of(lanes=[charge(100)], stock=[StockRow("D", "", "40", "5", "1")]))
        assert (sent(result), result.total_cost) == ([("W2", 55)], 100 + 10 + 35 + 5)

    def test_a_destination_ends_with_nothing_to_spare_but_a_depot_may(self):
        slabs = [LaneRow("S", "D", upper="94", rate="3"), LaneRow("S", "D", rate="1")]
        assert solved(problem_of(lanes=slabs, stock=[("D",)])).total_cost == 3 * 90
        at_a_depot = problem_of([("S", "")], (), depots=[("D",)], supplies=[("S",)], lanes=slabs, stock=[("D",)])
        assert sent(solved(at_a_depot)) == [("W1", 95)]

    @pytest.mark.parametrize(("days", "lag"), [("3", 0), ("3.5", 1), ("10", 1), ("10.5", 2)])
    def test_days_are_rounded_to_periods_with_halves_up(self, days, lag):
        result = solved(problem_of(needs=(0, 0, 30), lanes=[charge(100, days=days)], period_days="7"))
        assert [(each.leaves, each.arrives) for each in result.shipments] == [(2 - lag, 2)]

    def test_a_quick_offer_is_kept_beside_a_cheaper_one_but_a_lane_has_one_shipment(self):
        lanes = [charge(100, offer="Air", days="1"), charge(10, offer="Sea", days="7")]
        result = solved(problem_of(lanes=lanes, period_days="7"))
        assert [(each.period, each.offer) for each in result.shipments] == [("W1", "Air"), ("W2", "Air"), ("W3", "Air")]
        assert solved(problem_of(lanes=lanes, period_days="7", split_loads="yes")).total_cost == 100 + 10 + 10

    def test_a_period_has_its_own_prices_and_keeps_the_lanes_days(self):
        lanes = [charge(100, days="7"), charge(1, period="W1")]
        result = solved(problem_of(needs=(0, 30, 30), lanes=lanes, period_days="7"))
        assert (sent(result), result.total_cost) == ([("W1", 30), ("W2", 30)], 101)

    def test_a_lane_with_only_a_periods_prices_is_closed_in_the_others(self):
        result = solved(problem_of(lanes=[charge(1, period="W2")], shortage="allowed", shortage_cost="2"))
        assert [(each["period"], each["quantity"]) for each in result.to_json()["unmet"]] == [("W1", 30), ("W3", 30)]

    def test_a_source_makes_ahead_and_ships_more_than_its_supply(self):
        result = solved(
            problem_of([("S", "30")], needs=(0, 0, 90), lanes=[charge(7)], stock=[StockRow("S", holding_cost="1")])
        )
        assert (sent(result), result.total_cost) == ([("W3", 90)], 7 + 30 + 60)

    def test_a_single_source_holds_for_all_periods_and_a_site_is_paid_for_once(self):
        lanes = [charge(10), charge(50, period="W2"), charge(20, "T")]
        problem = problem_of([("S", "99"), ("T", "99", *[""] * 5, "5")], lanes=lanes)
        assert solved(problem).total_cost == 10 + 20 + 5 + 10
        assert solved(Problem(problem.tables.with_values(single_source="yes"))).total_cost == 3 * 20 + 5

    @pytest.mark.parametrize(("period", "cost"), [("", None), ("each", 300), ("W1", 200)])
    def test_a_limit_is_for_all_periods_together_or_for_each_or_for_one(self, period, cost):
        limit = LimitRow(measure="load", most="40", period=period)
        assert solved(problem_of(lanes=[charge(100)], stock=[("D",)], limits=[limit])).total_cost == cost


class TestNoPlan:
    def test_names_the_first_period_with_its_site_and_product(self):
        problem = problem_of(
            [("S", "")],
            products=[("Tea",), ("Rice",)],
            supplies=[("S", "Tea"), ("S", "Rice", "20")],
            demands=[
                ("D", "Tea", "5"),
                *(DemandRow("D", "Rice", each, period=week) for each, week in [("47", "W2"), ("90", "W3")]),
            ],
            lanes=[charge(1)],
            stock=[("D",)],
        )
        assert solved(problem).cause.startswith(
            "W2 is the first period that falls short. At best, D lacks 7 of Rice. "
            "No plan meets the demands within the supplies of Rice."
        )

    def test_says_that_nothing_arrives_in_time(self):
        cause = solved(problem_of(lanes=[charge(1, days="7")], period_days="7")).cause
        assert (
            "W1 is the first period that falls short. At best, D lacks 30. No lane can bring those goods to D by then."
            in cause
        )

    def test_goods_that_must_be_taken_and_have_no_room(self):
        supplies, depots = [SupplyRow("D", "", "40", "40")], [DepotRow("D", storage="25")]
        cause = solved(problem_of((), (), depots=depots, supplies=supplies, stock=[("D",)])).cause
        assert "let D store 30" in cause

    def test_goods_on_the_way_that_nobody_can_keep(self):
        cause = solved(problem_of(lanes=[charge(1)], on_the_way=[ArrivalRow("D", "", "W2", "45")])).cause
        assert cause == "D has 15 more on the way than it can use in W2. Give it a row in Stock."

    def test_a_booking_that_is_too_large(self):
        cause = solved(problem_of(lanes=[charge(1)], overrules=[OverruleRow("S", "D", "50", "50", "W3")])).cause
        assert cause.endswith("let S → D carry 30 in W3.")


def test_splitting_flows_by_demand_closes_the_gap_of_lot_sizing(tmp_path):
    problem = Problem.from_tables(one_warehouse(4, 6))
    formulation, best = MixedFormulation(built_of(problem).network), float(solved(problem, "highs").total_cost)
    bounds = []
    for model in (formulation.model(most_shares=0), formulation.model()):
        solver = load(model.cost, model.upper, model.constraints)
        assert solve_linear(solver)
        bounds.append(solver.getObjectiveValue())
    assert bounds[0] < 0.95 * best
    assert bounds[1] == pytest.approx(best)
    export_model(problem, tmp_path / "weeks.mps")
    (solver := new_solver()).readModel(str(tmp_path / "weeks.mps"))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(best)


@pytest.mark.parametrize("tables", [empties(2, 2, 3), weekly_orders(2, 3, 2, 3), containers(3, 3)])
def test_branch_and_price_and_annealing_reach_what_highs_proves(tables):
    problem = Problem.from_tables(tables)
    assert_proves(problem, "mixed", solved(problem, "highs").total_cost, None)


def test_a_linear_program_gives_a_first_plan():
    network = built_of(Problem.from_tables(containers(8, 4))).network
    assert network.cost(linear_plan(network, 60)) < math.inf


def test_annealing_turns_linear_flows_into_a_cheaper_plan(compiled_kernels):
    network = built_of(Problem.from_tables(containers(8, 4))).network
    search, flows = Search(network, 60), cheapest_flows(network, 60)
    costs = [
        network.cost(cooling.plan_near(search, flows, network.lanes.cap > 0, heat))
        for heat in (tuning.FIRST_PLAN._replace(most_moves=50), tuning.REHEATS[0][0]._replace(most_moves=200_000))
    ]
    assert costs[1] < 0.995 * costs[0]


def test_a_dive_on_patterns_ends_near_the_bound(compiled_kernels):
    search = Search(built_of(Problem.from_tables(weekly_orders(2, 20, 2, 4))).network, 60)
    periods._bound_and_dive(periods.Generator(search))
    assert search.bound < search.cost < 1.04 * search.bound


@pytest.mark.parametrize(("seed", "split_loads"), [(1, "yes"), (2, ""), (4, ""), (5, "yes")])
def test_cuts_on_sets_of_ports_raise_the_bound_and_keep_every_plan(compiled_kernels, seed, split_loads):
    network = built_of(Problem.from_tables(containers(6, 3, seed).with_values(split_loads=split_loads))).network
    search, model = Search(network, 600), compact_model(network)
    tighter, loose = with_set_cuts(search), relaxation_bound(model)
    flows = cheapest_flows(network, 60)
    for moves in (50, 500, 5_000, 50_000):
        flow = cooling.plan_near(search, flows, network.lanes.cap > 0, tuning.FOUNDER._replace(most_moves=moves))
        assert 1.01 * loose < search.bound <= tighter.cost(flow) == network.cost(flow) < math.inf


def test_children_of_annealed_plans_beat_the_founders(compiled_kernels, monkeypatch):
    monkeypatch.setattr(tuning, "FEWEST_MOVES", 0)
    for name in ("FOUNDER", "CHILD"):
        monkeypatch.setattr(tuning, name, getattr(tuning, name)._replace(most_moves=20_000))
    network = built_of(Problem.from_tables(containers(10, 4))).network
    search, costs = Search(network, 600), []
    population = Population(search, cheapest_flows(network, 60))
    for _ in range(4 * tuning.FOUNDERS):
        population.breed()
        costs.append(search.cost)
    assert costs[-1] < costs[tuning.FOUNDERS - 1] < math.inf
