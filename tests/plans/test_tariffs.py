import itertools
from decimal import Decimal as D

import pytest

from sfctp_gui.analysis.staircase import staircase
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.envelope import tariff_pieces
from sfctp_gui.text.errors import InputError
from tests.support.problems import KINDS, lane_row, make_problem, random_tables


def price(problem, load):
    found = problem.tariff((0, 0)).price(D(str(load)))
    return found and found.total


def table_1(charges, /, **changes):
    return make_problem([2000], [800], [[0]], [100, 300, 700, 1300], [[[each]] for each in charges], **changes)


def own(*rows, **settings):
    return make_problem([1000], [1000], [[2]], lanes=tuple(lane_row(**row) for row in rows), **settings)


def test_the_papers_table_1():
    assert price(table_1([100, 100, 300, 400]), 800) == 100 + 100 + 300 + 400
    assert price(table_1([100, 100, 50, 25]), 800) == 275


def test_total_charges_pay_only_the_loads_slab():
    problem = table_1([100, 150, 300, 120], charges="total")
    assert [price(problem, load) for load in (0, 100, 101, 700, 701, 1301)] == [0, 100, 150, 300, 120, None]


@pytest.mark.parametrize(
    ("upper", "start", "load", "slab"),
    [("100", "101", "100", 1), ("100", "100", "100", 1), ("100", "101", "100.5", 2), ("99.99", "100", "100", 2)],
)
def test_where_a_break_falls(upper, start, load, slab):
    problem = make_problem([200], [200], [[1]], [1, None], [[[5]], [[5]]], slabs=(("0", upper), (start, "")))
    assert problem.tariff((0, 0)).price(D(load)).slab == slab
    assert problem.warnings() == []


def test_a_gap_is_reported_and_has_no_price():
    problem = own({"upper": 100, "rate": 3}, {"start": 150, "rate": 3})
    assert [price(problem, load) for load in (100, 101, 149, 150)] == [300, None, None, 450]
    assert "gap between 100 and 150" in problem.warnings()[0]


def test_rates_by_slab():
    rows = {"upper": 100, "rate": 5}, {"start": 101, "upper": 300, "rate": 4}, {"start": 301, "rate": 2}
    assert price(own(*rows, rates="all-units"), 350) == 350 * 2
    assert price(own(*rows, rates="marginal"), 350) == 100 * 5 + 200 * 4 + 50 * 2


def test_terms_add_to_the_shared_price():
    assert [price(own({"minimum": 50}), load) for load in (0, 1, 25, 26)] == [0, 50, 50, 52]
    assert [price(own({"truck_size": 120, "truck_charge": 900}), load) for load in (120, 121)] == [
        240 + 900,
        242 + 1800,
    ]
    assert [price(own({"min_load": 10, "max_load": 20}), load) for load in (9, 10, 20, 21)] == [None, 20, 40, None]


def test_the_cheapest_offer_prices_each_load():
    tariff = own({"offer": "Air", "rate": 5}, {"offer": "Road", "rate": 1, "minimum": 100}).tariff((0, 0))
    assert [(each.offer, each.total) for each in map(tariff.price, (D(10), D(30)))] == [("Air", 50), ("Road", 100)]


def test_the_staircase_is_open_above_a_break_and_closed_on_it():
    shape = staircase(make_problem([20], [16], [[1]], [5, None], [[[10]], [[20]]]), (0, 0))
    assert shape.total.runs == [((0, 10), (5, 15)), ((5, 35), (20, 50))]
    assert (shape.total.open_ends, shape.total.closed_ends) == ([(0, 10), (5, 35)], [(5, 15)])


@pytest.mark.parametrize("kind", KINDS)
def test_pieces_price_every_load_as_the_tables_do(kind):
    for seed in range(25):
        problem = Problem.from_tables(random_tables(seed, kind, most=14))
        for tariff in map(problem.tariff, itertools.product(range(len(problem.starts)), range(len(problem.ends)))):
            exact = tariff_pieces(tariff, problem.step, 20)
            for steps in range(1, 21):
                expected = [found.total] if (found := tariff.price(steps * problem.step)) else []
                assert [piece.cost(steps) for piece in exact if piece.low <= steps <= piece.high] == expected


def test_too_many_trucks_are_refused_before_they_are_listed():
    lanes = tuple(lane_row("S1", f"D{at + 1}", truck_size=2, truck_charge=5) for at in range(2000))
    problem = make_problem([10**8], [8000] * 2000, [[1] * 2000], lanes=lanes)
    with pytest.raises(InputError, match="8,000,000 slabs and trucks"):
        build_network(problem)
