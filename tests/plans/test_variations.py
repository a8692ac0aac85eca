"""The API's ways to vary a problem with products and limits."""

from dataclasses import replace

import pytest

import sfctp_gui as sfctp
from sfctp_gui.analysis.easing import eased_problem
from sfctp_gui.analysis.study.advice import assumptions
from sfctp_gui.analysis.study.figures import figure_of
from sfctp_gui.inputs.rows import LimitRow
from sfctp_gui.plans.plan import price_plan
from tests.support.small_week import WEEK

PROBLEM = sfctp.Problem.from_tables(WEEK.with_values(product_rates=(("Hamm", "Kiel", "Nails", "2"),)))
MONTHS = PROBLEM.with_tables(WEEK.with_values(periods=[("2026.1",), ("2026.10",)]))


def test_a_limit_is_added_and_removed_by_name_sentence_or_place():
    one = sfctp.with_limit(PROBLEM, "trucks", carrier="Adler", source="Hamm", at_most=12.0, name="Fleet")
    two = sfctp.with_limit(one, "load", at_least="60%", within=250)
    assert two.tables.limits == (
        LimitRow("Fleet", "trucks", "Hamm", carrier="Adler", most="12"),
        LimitRow("", "load", within="250", least="60%"),
    )
    assert sfctp.without_limit(two, 1) == one
    for name in ("fleet", "Adler: at most 12 trucks from Hamm"):
        assert sfctp.without_limit(one, name) == PROBLEM
    with pytest.raises(sfctp.InputError, match='"Budget" is not among the limits'):
        sfctp.without_limit(two, "Budget")
    with pytest.raises(sfctp.InputError, match='Limits!E2: "Cito" is not a card'):
        sfctp.with_limit(PROBLEM, "trucks", carrier="Cito", at_most=1)


def test_split_loads_days_and_distance():
    assert sfctp.split_loads(single := sfctp.split_loads(PROBLEM, False)) == PROBLEM != single
    timed = sfctp.with_days_allowed(sfctp.with_days_allowed(PROBLEM, 2), 5, "ulm")
    assert timed.reach.days == {0: 2, 1: 2, 2: 5}
    assert sfctp.with_days_allowed(timed, None).reach.days == {2: 5}
    assert sfctp.with_greatest_distance(PROBLEM, 250, ["Kiel", "Ulm"]).reach.distance == {0: 250, 2: 250}
    with pytest.raises(sfctp.InputError, match="Days allowed must be a number of 0 or more"):
        sfctp.with_days_allowed(PROBLEM, -1)


def test_a_percentage_reaches_the_lists_by_product():
    def changed(figures):
        return sfctp.change_by_percent(PROBLEM, figures, 10).tables

    assert [row.demand for row in changed("demands").demands] == ["11", "11", "6", "6", "9"]
    assert [row.supply for row in changed("supplies").supplies] == ["55", "13", ""]
    assert [changed(each).product_rates[0].rate for each in ("rates", "charges", "prices")] == ["2.2", "2", "2.2"]


def test_both_costs_of_a_shortage_are_for_a_unit_of_any_product():
    demands = sfctp.allow_shortage(PROBLEM, 4, {"Kiel": 7}).goods.demands
    assert {key: each.shortage_cost for key, each in demands.items()} == {(0, 0): 7, (0, 1): 7, (1, 0): 4, (2, 1): 4}


def test_a_period_s_name_is_not_read_as_a_number():
    assert sfctp.with_limit(MONTHS, "trucks", at_most=3, period="2026.10").limits[0].period == 1


def test_today_s_shipments_leave_in_their_period_or_else_in_each():
    problem = sfctp.with_baseline(MONTHS, [("Hamm", "Kiel", 5, "2026.10"), ("Hamm", "Ulm", 3)])
    sent = [(each.period, each.destination, each.quantity) for each in sfctp.price_baseline(problem).shipments]
    assert sent == [("2026.1", "Ulm", 3), ("2026.10", "Kiel", 5), ("2026.10", "Ulm", 3)]
    with pytest.raises(sfctp.InputError, match='"May" is not a period'):
        sfctp.with_baseline(MONTHS, [("Hamm", "Kiel", 5, "May")])


def test_a_problem_of_each_period_alone_stays_so_when_it_is_varied():
    alone = sfctp.with_limit(replace(MONTHS, looks_ahead=False), "trucks", at_most=3)
    swept = figure_of(sfctp.Result(alone, "no_plan"), "demand").problem(alone, 10)
    assert [each.looks_ahead for each in (alone, eased_problem(alone, 0, None, 4), swept)] == [False] * 3


def test_deliveries_are_stated_for_one_destination_or_for_several():
    for sites, start in ((["Ulm"], "1 destination gets"), (["Ulm", "Kiel"], "2 destinations get")):
        problem = sfctp.with_deliveries(PROBLEM, 4, sites)
        assert assumptions(problem, price_plan(problem, {}))[0].startswith(f"{start} 4 equal deliveries.")
