"""Deliveries, past shipments and CO2: the engines against trial, and cases worked out by hand."""

import os
from decimal import Decimal as D

import pytest

from sfctp_gui.inputs.card import Card
from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import CardRow, DestinationRow, LaneRow, LimitRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.history import price_of
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.errors import InputError
from tests.support.problems import KINDS, random_tables
from tests.support.solving import solved
from tests.support.study import STUDY, tiny_study, with_study_terms
from tests.support.trial import cheapest_by_trial

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 16)))
# Up to 100 at 2 a unit and at least 50; above that at 1.
GROUPAGE = [("Brook", "", "100", "2", "", "50"), ("Brook", "", "", "1", "", "50")]
TRUCK = ("Hale", "", "", "0", "", "", "500", "300")


def problem_of(destination, rows=GROUPAGE, sources=("S",), **values):
    lanes = [LaneRow(source, "D", *row) for source in sources for row in rows]
    tables = Tables(
        sources=[(name, "5000") for name in sources],
        destinations=[destination],
        unit_costs=filled(len(sources), 1),
        **{"lanes": lanes, "charges": "total", "rates": "all-units", **values},
    )
    return Problem.from_tables(tables)


def past(*loads):
    return [("S", "D", str(load)) for load in loads]


def test_engines_equal_trial():
    for seed in SEEDS:
        problem = Problem.from_tables(tiny_study(seed))
        optimum = cheapest_by_trial(problem)
        for engine in ("auto", "mixed"):
            result = solved(problem, engine)
            assert result.status == ("infeasible" if optimum is None else "optimal"), (seed, engine)
            assert optimum is None or abs(result.total_cost - optimum) < 1e-9, (seed, engine)


def test_every_kind_of_tariff_is_compiled_as_it_is_priced():
    """A price that the check does not confirm would cost the result its proof."""
    for seed in SEEDS:
        tables = random_tables(seed, KINDS[seed % len(KINDS)])
        tables = with_study_terms(tables, seed, [row.name for row in tables.destinations], 4)
        assert solved(Problem.from_tables(tables), "highs").status in ("optimal", "infeasible"), seed


def test_many_loads_are_priced_as_each_is_alone():
    for seed in SEEDS:
        problem = Problem.from_tables(
            tiny_study(seed) if seed % 2 else random_tables(seed, KINDS[seed // 2 % len(KINDS)])
        )
        for tariff in map(problem.past_tariff, problem.coverage.lanes()):
            loads = [D(each) / 2 for each in range(30)]
            assert list(map(price_of(tariff), loads)) == list(map(tariff.price, loads)), seed


@pytest.mark.parametrize(
    ("demand", "deliveries", "cost"),
    [(200, 2, 2 * 200), (201, 2, 201), (100, 3, 200), (60, 3, 3 * 50), (301, 3, 301), (300, 3, 600)],
)
def test_the_share_of_a_delivery_is_exact(demand, deliveries, cost):
    result = solved(problem_of(DestinationRow("D", str(demand), deliveries=str(deliveries))))
    assert (result.status, result.total_cost) == ("optimal", cost)
    assert result.to_json()["shipments"][0]["deliveries"] == deliveries


def test_each_delivery_pays_for_its_own_trucks():
    result = solved(problem_of(DestinationRow("D", "1503", deliveries="3"), [TRUCK]))
    assert (result.total_cost, result.shipments[0].trucks) == (3 * 2 * 300, 6)


@pytest.mark.parametrize(("demand", "scale"), [("", 1), ("1020", 2), ("170", D(1) / 3)])
def test_past_shipments_are_each_priced_on_their_cheapest_offer(demand, scale):
    problem = problem_of(DestinationRow("D", demand), [*GROUPAGE, TRUCK], history=past(10, 100, 400))
    (shipment,) = (result := solved(problem)).shipments
    assert result.status == "optimal"
    assert abs(result.total_cost - (50 + 200 + 300) * scale) < 1e-15
    assert [(part.carrier, round(part.deliveries / scale)) for part in shipment.parts] == [("Hale", 1), ("Brook", 2)]


@pytest.mark.parametrize("engine", ["auto", "cbc", "highs"])
@pytest.mark.parametrize(("least", "status"), [("1", "optimal"), ("2", "infeasible")])
@pytest.mark.parametrize("measure", ["sites", "shipments"])
def test_prices_that_share_no_unit_are_proven_under_limits(engine, least, status, measure):
    """A third of the past shipments is one, from one site."""
    values = {"history": past(10, 100, 400), "limits": [LimitRow(measure=measure, least=least)]}
    result = solved(problem_of(DestinationRow("D", "170"), sources="ST", **values), engine)
    assert (result.status, result.warnings) == (status, ())
    assert status == "infeasible" or abs(result.total_cost - D(50 + 200 + 400) / 3) < 1e-15


def test_prices_that_share_no_unit_are_proven_where_the_linear_bound_is_0():
    """It knows no limits, and so takes the lane that is free."""
    lanes = [LaneRow("S", "D", rate="0"), LaneRow("T", "D", fixed="1000")]
    values = {"history": past(10, 20), "limits": [LimitRow(measure="sites", source="T", least="1")]}
    result = solved(problem_of(DestinationRow("D", "10"), sources="ST", lanes=lanes, **values))
    assert (result.status, round(result.total_cost * 3, 9)) == ("optimal", 2 * 1000)


def test_a_lane_that_cannot_take_one_past_shipment_cannot_serve():
    lanes = [LaneRow("S", "D", upper="100", rate="1"), LaneRow("T", "D", rate="5")]
    problem = problem_of(DestinationRow("D"), sources="ST", lanes=lanes, history=past(10, 101))
    assert [(each.source, each.cost) for each in solved(problem).shipments] == [("T", 555)]
    assert problem.warnings()[-1].startswith("1 lane closed: no offer takes the past shipment of 101 to D.")
    assert "past shipment of 101" in solved(problem_of(DestinationRow("D"), lanes=lanes[:1], history=past(101))).cause
    assert "no slab takes a past shipment of 101" in price_plan(problem, {(0, 0): D(111)}).breaches[0]


def test_a_past_shipment_at_the_same_price_goes_by_the_first_offer_in_the_limits_too():
    limits = [LimitRow(measure="shipments", carrier="Brook", least="2", most="2")]
    problem = problem_of(DestinationRow("D"), [*GROUPAGE, TRUCK], history=past(10, 300, 400), limits=limits)
    assert (solved(problem).status, solved(problem).limits[0].value) == ("optimal", 2)


@pytest.mark.parametrize("deliveries", ["", "2"])
def test_thousands_of_trucks_are_searched_as_a_rate_and_paid_for_whole(deliveries):
    demands = [STUDY.destinations[0]._replace(demand="1000150"), STUDY.destinations[1]._replace(demand="0")]
    depots = [row._replace(deliveries=deliveries) for row in STUDY.depots]
    result = solved(
        Problem.from_tables(STUDY.with_values(sources=[("Plant", "2000000")], destinations=demands, depots=depots))
    )
    delivery = 105 * D("10001.5") + 100
    assert (result.status, result.total_cost) == ("feasible", delivery + 50 * 10_002)
    assert -1 < result.lower_bound - (delivery + 50 * D("10001.5")) <= 0
    assert "its bound holds" in result.warnings[-1]


def test_no_plan_names_the_days_or_the_share_that_would_do():
    slow = Card("Brook", (), (tuple(CardRow(rate="3", days="3")),))
    cause = solved(Problem.from_tables(STUDY.with_values(cards=(slow,), days_allowed="2"))).cause
    assert cause.endswith("allow 3 days to Aare and allow 3 days to Brig.")
    near = LimitRow(measure="load", destination="destinations", within="45", least="90%")
    assert solved(Problem.from_tables(STUDY.with_values(limits=[near]))).cause.endswith("to 100 kg, which is 50%.")


def test_a_price_on_co2_can_choose_the_nearer_source():
    lanes = [LaneRow("S", "D", rate="1"), LaneRow("T", "D", rate="1.01")]
    values = {"lanes": lanes, "distances": (("900",), ("100",)), "unit": "kg", "co2_tonne_km": "0.2"}
    free, priced = (
        solved(problem_of(DestinationRow("D", "1000"), sources="ST", **values, co2_price=price))
        for price in ("", "100")
    )
    assert (free.plan.co2, free.total_cost) == (900 * D("0.2"), 1000)
    assert (priced.status, priced.plan.co2, priced.total_cost) == ("optimal", 100 * D("0.2"), 1010 + 2)


@pytest.mark.parametrize(
    ("destination", "values", "message"),
    [
        (DestinationRow("D", "5", deliveries="2.5"), {}, "Deliveries must be a whole number"),
        (DestinationRow("D", "5", deliveries="0"), {}, "Deliveries must be a whole number"),
        (DestinationRow("D"), {"history": past(0)}, "Destinations!B2: Demand is empty"),
        (DestinationRow("D"), {"history": past(5, -1)}, "History!C3: Load is negative"),
        (DestinationRow("D"), {"history": [("X", "D", "5")]}, 'History!A2: "X" is not a source'),
        (DestinationRow("D", "5"), {"co2_price": "80"}, "CO2 has a price, but no factor"),
        (DestinationRow("D", "5"), {"co2_tonne_km": "0.1", "unit": "pallets"}, "Enter the kg in a unit"),
    ],
)
def test_bad_input_is_named(destination, values, message):
    with pytest.raises(InputError, match=message):
        problem_of(destination, **values)
