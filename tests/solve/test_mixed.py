"""Products, split loads, days and limits: the engines against trial and each other, and cases worked out by hand."""

import itertools
import os
import random
from dataclasses import replace
from decimal import Decimal as D

import numpy as np
import pytest

from sfctp_gui import export_model
from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DepotRow, DestinationRow, LaneRow, LimitRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.mixed.assembly import Built
from sfctp_gui.solve.engines.mixed import stages
from sfctp_gui.solve.engines.mixed.blocks import Blocks
from sfctp_gui.solve.engines.mixed.siting import Siting
from sfctp_gui.solve.linear.simplex import Status, new_solver
from sfctp_gui.solve.network.mixed import tidying
from sfctp_gui.solve.network.mixed.packing import Berth, packed
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.two_cores import together
from tests.support.cross_check import cross_check
from tests.support.mixed import extreme_mixed, tiny_tables
from tests.support.problems import KINDS, random_tables
from tests.support.solving import assert_proves, solved
from tests.support.trial import cheapest_by_trial

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 16)))
ENGINES = ("cbc", "highs", "mixed")


def problem_of(sources=(("S", ""),), destinations=(("D", ""),), **values):
    tables = Tables(sources=sources, destinations=destinations, charges="total", rates="all-units", **values)
    return Problem.from_tables(tables.with_values(unit_costs=filled(*tables.shape)))


def trucks(source, destination, size, charge, **more):
    return LaneRow(source, destination, "Hale", truck_size=str(size), truck_charge=str(charge), **more)


def test_engines_equal_trial():
    for seed in SEEDS:
        problem = Problem.from_tables(tiny_tables(seed))
        optimum = cheapest_by_trial(problem)
        for engine in ENGINES:
            assert_proves(problem, engine, optimum, (seed, engine))


def test_engines_agree_at_all_sizes():
    for seed in SEEDS[::3]:
        assert cross_check(seed, 0.5, extreme_mixed, sites=3).faults == [], seed


def test_a_load_that_slips_through_a_closed_group_is_not_branched_on():
    assert cross_check(457, 0.5, extreme_mixed, only=["mixed"], sites=4, digits=(0, 9)).faults == []


@pytest.mark.parametrize(("products", "is_block"), [(20, True), (70, False)])
def test_dozens_of_products_on_plain_lanes_stay_in_the_core(products, is_block):
    names = [f"P{at}" for at in range(products)]
    problem = problem_of(
        [("S", ""), ("T", "")],
        products=[(name,) for name in names],
        supplies=[("S",), ("T",)],
        demands=[("D", name, "5") for name in names],
        lanes=[LaneRow(plant, "D", rate="1", fixed="90") for plant in "ST"],
    )
    assert Blocks(Built(problem).network).size == is_block


def test_thousands_of_shipments_to_one_site_are_not_all_paired():
    one, other = tidying._pairs_at(np.array([7] * 5000 + [3, 4, 3]))
    assert len(one) < 30 * 5000
    assert (one[one >= 5000].tolist(), other[one >= 5000].tolist()) == ([5000, 5002], [5002, 5000])


@pytest.mark.parametrize("engine", ENGINES)
class TestEveryEngine:
    def test_a_full_truck_and_the_rest_as_groupage(self, engine):
        lanes = [trucks("S", "D", 100, 90), LaneRow("S", "D", "Brook", upper="60", rate="2")]
        result = solved(problem_of([("S", "500")], [("D", "130")], lanes=lanes, split_loads="yes"), engine)
        assert [(each.carrier, each.quantity, each.cost) for each in result.shipments] == [
            ("Hale", 100, 90),
            ("Brook", 30, 60),
        ]

    def test_an_order_line_is_not_split_for_nothing(self, engine):
        problem = problem_of(
            [("S", ""), ("T", "")],
            products=[("A",), ("B",), ("C",)],
            supplies=[("S", "A"), ("T", "B"), ("S", "C"), ("T", "C")],
            demands=[("D", "A", "30"), ("D", "B", "30"), ("D", "C", "50")],
            lanes=[trucks("S", "D", 100, 90), trucks("T", "D", 100, 90)],
        )
        assert sum(len(each.products) for each in solved(problem, engine).shipments) == 3

    def test_each_shipment_holds_whole_units(self, engine):
        """Three crates of 6 and two drums of 1 are 20, but no two shipments of 10 hold them."""
        problem = problem_of(
            products=[("Crate", "6"), ("Drum", "1")],
            supplies=[("S",)],
            demands=[("D", "Crate", "3"), ("D", "Drum", "2")],
            lanes=[LaneRow("S", "D", upper="10", fixed="50")],
            split_loads="yes",
        )
        assert_proves(problem, engine, 3 * 50, engine)

    def test_a_least_number_of_trucks_is_met_by_splitting_and_not_by_paying(self, engine):
        tables = {"lanes": [trucks("S", "D", 100, 90)], "limits": [LimitRow(measure="trucks", least="3")]}
        assert_proves(problem_of([("S", "50")], [("D", "50")], **tables), engine, None, engine)
        assert_proves(problem_of([("S", "50")], [("D", "50")], **tables, split_loads="yes"), engine, 3 * 90, engine)

    def test_depots_may_swap_products_but_none_goes_round(self, engine):
        """Sending a unit of A back with B would lift that load into the cheap slab."""
        lanes = [LaneRow("X", "Y", rate="1"), LaneRow("Y", "X", upper="4", rate="10"), LaneRow("Y", "X", rate="1")]
        problem = problem_of(
            (),
            (),
            depots=[("X",), ("Y",)],
            products=[("A",), ("B",)],
            supplies=[("X", "A"), ("Y", "B"), ("Y", "A", "0")],
            demands=[("Y", "A", "2"), ("X", "B", "4"), ("X", "A", "3")],
            lanes=lanes,
        )
        assert_proves(problem, engine, 2 * 1 + 4 * 10, engine)

    def test_as_much_load_as_possible_is_served(self, engine):
        problem = problem_of(
            [("S", "10")],
            products=[("Crate", "6"), ("Drum", "5")],
            demands=[("D", "Crate", "2"), ("D", "Drum", "2")],
            lanes=[LaneRow("S", "D", rate="1", fixed="3")],
            shortage="allowed",
        )
        result = solved(problem, engine)
        assert (result.status, [(each.product, each.quantity) for each in result.unmet]) == ("optimal", [("Crate", 2)])


@pytest.mark.parametrize("engine", ["auto", "pattern", "priced", "exact"])
def test_days_and_distance_leave_a_plain_problem_to_its_engines(engine):
    lanes = [
        LaneRow("S", "D", "Slow", rate="1", days="4"),
        LaneRow("S", "D", "Quick", rate="3", days="2"),
        LaneRow("T", "D", rate="2", days="1"),
    ]
    end = DestinationRow("D", "10", days_allowed="2", greatest_distance="300")
    result = solved(problem_of([("S", "10"), ("T", "10")], [end], lanes=lanes, distances=(("300",), ("301",))), engine)
    assert (result.total_cost, result.shipments[0].offer, result.warnings) == (10 * 3, "Quick", ())


@pytest.mark.parametrize("kind", KINDS)
def test_split_loads_of_one_product_are_compiled_for_the_exact_engines(kind):
    for seed in SEEDS[::4]:
        problem = Problem.from_tables(random_tables(seed, kind, what_if=seed % 8 == 0).with_values(split_loads="yes"))
        counted, compiled = solved(problem, "mixed"), solved(problem, "pattern")
        assert (compiled.status, compiled.total_cost) == (counted.status, counted.total_cost), seed
        assert not any("knows no" in each for each in compiled.warnings)


def test_the_exported_model_has_the_plans_cost(tmp_path):
    for seed in SEEDS[:8]:
        problem = Problem.from_tables(tiny_tables(seed).with_values(shortage=""))
        export_model(problem, tmp_path / "week.mps")
        (solver := new_solver()).readModel(str(tmp_path / "week.mps"))
        solver.run()
        cost = solved(problem).total_cost
        assert solver.getModelStatus() == (Status.kInfeasible if cost is None else Status.kOptimal), seed
        assert cost is None or solver.getObjectiveValue() == pytest.approx(float(cost)), seed


def test_an_engine_for_one_product_hands_over():
    problem = Problem.from_tables(tiny_tables(0))
    result = solved(problem, "pattern")
    assert result.total_cost == cheapest_by_trial(problem)
    assert (
        "The pattern search knows no products, split loads or limits, so the mixed-load search was used."
        in result.warnings
    )


def test_packing_reaches_any_load_that_whole_steps_can():
    draw = random.Random(0)
    for _ in range(200):
        sizes, steps = draw.sample(range(1, 40), 3), [draw.randint(1, 9) for _ in range(3)]
        first = sum(size * draw.randint(0, count) for size, count in zip(sizes, steps, strict=True))
        rest = sum(size * count for size, count in zip(sizes, steps, strict=True)) - first
        if first and rest:
            one, other = packed(steps, sizes, [Berth(1, 1, first + rest, first), Berth(1, 1, first + rest, rest)])
            assert sum(size * count for size, count in zip(sizes, one, strict=True)) == first
            assert [a + b for a, b in zip(one, other, strict=True)] == steps


class TestNoPlan:
    @staticmethod
    def week(**changes):
        """Two customers allow two days, which only the trucks make."""
        ends = [DestinationRow(name, days_allowed=days) for name, days in (("Ash", "2"), ("Birch", "2"), ("Cedar", ""))]
        lanes = [
            row
            for end in ends
            for row in (trucks("S", end.name, 100, 90, days="1"), LaneRow("S", end.name, "Brook", rate="1", days="3"))
        ]
        values = {
            "products": [("Tile", "2")],
            "supplies": [("S", "Tile", "30")],
            "demands": [(end.name, "Tile", "10") for end in ends],
            "lanes": lanes,
            "limits": [LimitRow("Spend", "spend", most="900"), LimitRow("Fleet", "trucks", carrier="Hale", most="2")],
        }
        return problem_of(destinations=ends, **values | changes)

    def test_a_limit_against_the_days(self):
        assert solved(self.week()).total_cost == 2 * 90 + D(20)
        limits = [LimitRow("Spend", "spend", most="900"), LimitRow("Fleet", "trucks", carrier="Hale", most="1")]
        result = solved(self.week(limits=limits))
        assert result.status == "infeasible"
        assert result.cause.replace("Birch", "Ash") == (
            'No plan meets the demands within the days allowed and the limit "Hale: at most 1 truck" together. '
            'Any one of these least changes would do: allow 3 days to Ash; or raise "Fleet" to 2 trucks.'
        )

    def test_too_little_stock(self):
        assert solved(self.week(supplies=[("S", "Tile", "26")])).cause == (
            "Demand is 30 of Tile but supply is 26 of Tile: short by 4 of Tile. "
            "No plan meets the demands within the supplies of Tile. "
            "The least change that would do: have 30 of Tile at S."
        )

    def test_a_product_that_no_source_has(self):
        cause = solved(self.week(products=[("Tile",), ("Grout",)], demands=[("Ash", "Grout", "1")])).cause
        assert cause == "No source has Grout for Ash. Add a row to Supplies."

    def test_days_alone_with_one_product(self):
        problem = problem_of(
            [("S", "9")], [("D", "5")], lanes=[LaneRow("S", "D", rate="1", days="3")], days_allowed="2"
        )
        assert solved(problem).cause.endswith(
            "within the days allowed. The least change that would do: allow 3 days to D."
        )


class TestManySites:
    @staticmethod
    def network(seed, most=""):
        """Two products from one plant, through any of twelve depots that are each too small for all."""
        draw, depots, ends = random.Random(seed), [f"H{at}" for at in range(12)], [f"D{at}" for at in range(10)]
        lanes = [*(("S", depot) for depot in depots), *itertools.product(depots, ends)]
        problem = problem_of(
            destinations=[(end,) for end in ends],
            depots=[
                DepotRow(name, str(draw.randint(50, 90)), fixed_cost=str(draw.randint(200, 400))) for name in depots
            ],
            products=[("A",), ("B",)],
            supplies=[("S",)],
            demands=[(end, product, str(draw.randint(5, 15))) for end in ends for product in "AB"],
            product_rates=[(*lane, product, str(draw.randint(1, 20))) for lane in lanes for product in "AB"],
            limits=[LimitRow(measure="sites", source="depots", most=most)] if most else [],
        )
        return problem, Built(problem).network

    @pytest.mark.parametrize("most", ["", "4"])
    def test_moves_lead_from_a_poor_choice_of_sites_to_the_best(self, most, compiled_kernels):
        problem, network = self.network(1, most)
        optimum, optional = solved(problem, "highs").total_cost, np.flatnonzero(network.sites.opening)
        openings = network.sites._replace(opening=-network.sites.opening % 400)
        dearest = Search(replace(network, sites=openings), 60, gap=50)
        stages.run(dearest, lambda *_, **__: None)
        (search := Search(network, 60)).offer(dearest.incumbent)
        first, siting = search.cost, Siting(search, optional, np.full(len(optional), 0.5))
        for _ in optional:
            siting.improve()
        assert search.cost < first
        for _ in range(300):
            if search.cost > optimum:
                siting.improve()
        assert search.cost == optimum

    def test_the_whole_search_proves_the_same_cost_as_highs(self):
        problem, _ = self.network(2)
        assert_proves(problem, "mixed", solved(problem, "highs").total_cost, "mixed")


def test_work_that_is_shared_out_from_the_other_core_does_not_wait_for_itself():
    assert together(lambda: 1, lambda: together(lambda: 2, lambda: 3)) == (1, (2, 3))
