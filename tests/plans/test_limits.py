"""What a plan uses of each limit, and which offers and lanes the days and distances allow."""

from decimal import Decimal as D

import pytest

from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from tests.support.cards import card_row, make_card
from tests.support.small_week import PLAN, WEEK, consignment, limited


def priced(tables, loads=PLAN):
    return price_plan(Problem.from_tables(tables), loads)


# From Hamm: 100 kg by Adler for 50 and 30 by Brandt for 30 to Kiel, 300 km; 10 by Brandt for 20 to Jever, 200 km.
# From Halle: 80 by Adler for 50 to Ulm, at an unknown distance.
@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ({"measure": "load"}, [100 + 30 + 10 + 80]),
        ({"measure": "load", "source": "West", "destination": "North"}, [100 + 30 + 10]),
        ({"measure": "load", "destination": "each"}, [100 + 30, 10, 80]),
        ({"measure": "load", "product": "Bricks"}, [100 + 80]),
        ({"measure": "load", "source": "each", "product": "each"}, [30 + 10, 100, 0, 80]),
        ({"measure": "load", "within": 200}, [10]),
        ({"measure": "trucks", "source": "Hamm", "carrier": "adler"}, [1]),
        ({"measure": "shipments", "source": "sources", "destination": "Kiel"}, [2]),
        ({"measure": "spend", "carrier": "Economy"}, [30 + 20]),
        ({"measure": "spend", "carrier": "each"}, [50 + 50, 30 + 20]),
        ({"measure": "sites"}, [2]),
        ({"measure": "sites", "source": "East"}, [1]),
    ],
)
def test_a_limit_sums_what_it_takes_in(cells, values):
    tables = limited(most=1000, **cells).with_values(product_rates=(("Hamm", "Kiel", "", "9"),))
    assert [use.value for use in priced(tables).limits] == values


def test_a_share_is_of_the_demand_that_the_row_takes_in():
    def ends(**cells):
        return [use.at_most for use in priced(limited(measure="load", most="50%", **cells)).limits]

    assert ends(source="Hamm", carrier="Adler", within=1) == [(130 + 10 + 80) / 2]
    assert ends(destination="North", product="Nails") == [(30 + 10) / 2]
    assert ends(destination="each") == [130 / 2, 10 / 2, 80 / 2]


def test_a_limit_binds_within_one_unit_and_is_named_when_broken():
    def use(**cells):
        plan = priced(limited(**cells))
        return plan.limits[0].binding, plan.breaches

    assert [use(measure="trucks", most=most) for most in (3, 2)] == [(False, ()), (True, ())]
    assert [use(measure="load", product="Nails", least=least)[0] for least in (38, 39)] == [False, True]
    assert use(measure="trucks", carrier="Adler", source="each", least=2)[1] == tuple(
        f'The limit "Adler: at least 2 trucks from {name}" is not kept: the plan has 1 truck.'
        for name in ("Hamm", "Halle")
    )


def test_a_site_that_is_set_open_counts_and_each_source_takes_in_depots():
    tables = set_cells(WEEK, "Depots", {(0, 0): "Hub", (0, 4): "open"})
    assert [use.value for use in priced(limited(tables, measure="sites", most=9)).limits] == [2 + 1]
    uses = priced(limited(tables, name="Cap", measure="load", source="each", destination="each", most=999)).limits
    assert (len(uses), uses[-1].name) == (3 * 3, "Cap (Hub, Ulm)")


def test_a_slower_offer_cannot_serve_and_a_destination_overrides_the_setting():
    tables = set_cells(WEEK, "Destinations", {(1, 10): "3"}).with_values(days_allowed="2")
    assert priced(tables).breaches == ("Hamm → Kiel: Economy takes 3 days, and Kiel allows 2 days.",)
    assert priced(tables, [consignment((0, 0), nails=15)]).shipments[0].cost == 50
    quick = tables.with_values(lanes=(LaneRow("Hamm", "Kiel", "Brandt", days="2"),))
    assert priced(quick).breaches == ()


def test_days_stand_on_any_row_of_an_offer():
    def days(*given):
        rows = [
            card_row(zone=name, rate=1, days=each) for name, each in zip(("Kiel", "Jever", "Ulm"), given, strict=True)
        ]
        problem = Problem.from_tables(WEEK.with_values(cards=(make_card("Cito", rows),), days_allowed="9"))
        return [problem.tariff((0, end)).offers[0].days for end in range(3)], problem.warnings()

    assert days("", 0, "") == ([0, 0, 0], [])
    assert days(1, 2, "") == ([1, 2, None], ["No Days are given for Cito, so delivery is taken to be in time."])
    lanes = (LaneRow("Hamm", "Kiel", "Own", upper="9", rate="1"), LaneRow("Hamm", "Kiel", "Own", rate="1", days="4"))
    assert Problem.from_tables(WEEK.with_values(lanes=lanes)).tariff((0, 0)).offers[0].days == 4


def test_a_longer_lane_cannot_serve_and_one_of_unknown_length_warns():
    problem = Problem.from_tables(WEEK.with_values(greatest_distance="200"))
    assert [bool(problem.tariff(lane).offers) for lane in ((0, 0), (0, 1), (1, 2))] == [False, True, True]
    assert price_plan(problem, PLAN).breaches[0] == "Hamm → Kiel: it is 300 km long, and Kiel allows 200 km."
    assert problem.warnings() == ["No distance is known for 1 lane, which no greatest distance closes."]
    assert problem.distances.of((0, 1)) == D(200)
