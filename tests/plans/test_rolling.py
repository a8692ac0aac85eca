"""Rolling on, and comparing plans that have periods."""

from dataclasses import replace
from decimal import Decimal as D

import openpyxl
import pytest

from sfctp_gui import (
    InputError,
    Problem,
    Result,
    compare,
    export_plan,
    price_baseline,
    read_problem,
    roll_on,
    what_changed,
)
from sfctp_gui.analysis.baseline import has_whole_price
from sfctp_gui.analysis.listings import changes_listing
from sfctp_gui.inputs.rows import DemandRow, LaneRow, LimitRow, SourceRow, StockRow, SupplyRow
from sfctp_gui.plans.plan import price_plan
from tests.support.problems import cells_of, make_problem
from tests.support.rolling import COST, SHIPPED, planned, random_plan, three_weeks

BEFORE = planned(three_weeks())


def first_part(problem, plan):
    sent = [each for each in plan.shipments if not each.leaves]
    held = sum(each.cost for each in plan.stock if not each.held.period)
    opened = sum(problem.sites[at].fixed_cost for at in {each.lane[0] for each in sent})
    # Each unit costs 0.7 to supply, and each unit of load 0.3 to send.
    at_sites = sum(D("0.7") * sum(units for _, units in each.units) + D("0.3") * each.quantity for each in sent)
    return sum(each.cost for each in sent) + held + opened + at_sites


@pytest.mark.parametrize("seed", range(40))
def test_the_rest_of_a_plan_is_a_plan_that_costs_all_but_the_first_period(seed):
    result = random_plan(seed)
    while result.problem.periods[1:]:
        problem = roll_on(result, result.shipments[:: seed % 3 + 1])
        rest = [each._replace(period=each.period - 1) for each in result.plan.decisions if each.period]
        following = Result(problem, "feasible", price_plan(problem, rest))
        assert following.plan.breaches == ()
        assert following.total_cost == result.total_cost - first_part(result.problem, result.plan)
        changes = what_changed(result, following)
        assert (changes.comparison.saving, changes.listing().rows) == (0, [])
        result = following


def test_the_closing_position_becomes_the_opening_one():
    problem = roll_on(BEFORE, "W2")
    tables = problem.tables
    assert (BEFORE.total_cost, problem.periods) == (COST, ["W2", "W3"])
    assert cells_of(tables.stock) == [
        ("Agra", "", "", "", "0.5"),
        ("Agra", "Tea", "10", "", "0.5"),
        ("Agra", "Rice", "5", "", "0.5"),
    ]
    assert tables.on_the_way == (("Goa", "Tea", "W2", "20", "Pune"),)
    assert tables.overrules == (("Pune", "Goa", "20", "20", "W2"),)
    assert problem.notes[0] == "Opening stock: 20 kg at 1 site, as planned for the end of W1."
    assert roll_on(BEFORE).tables.overrules == ()


def test_a_limit_over_all_periods_keeps_what_is_left_unless_it_starts_afresh():
    limits = [
        LimitRow("Calls", "shipments", most="5"),
        LimitRow("Promise", "load", least="50"),
        LimitRow("", "load", destination="each", most="100%"),
        LimitRow("", "load", most="60", period="W1"),
        LimitRow("", "load", most="60", period="each"),
    ]
    before = planned(three_weeks(limits=limits, sources=[SourceRow("Pune", fixed_cost="70")]))
    problem = roll_on(before)
    assert [(row.name or row.destination, row.least, row.most) for row in problem.tables.limits] == [
        ("Calls", "", "3"),
        ("Agra", "", "10"),
        ("Goa", "", "20"),
        ("", "", "60"),
    ]
    assert 'W1 used 50 kg of the limit "Promise", which is now met, and is removed.' in problem.notes
    assert "The fixed cost of Pune is paid (70.00), and is cleared." in problem.notes
    afresh = roll_on(before, afresh=True).tables
    assert (afresh.limits, afresh.sources) == ((*limits[:3], limits[4]), before.problem.tables.sources)


def test_what_is_left_behind_is_said():
    tables = three_weeks(shortage="allowed", shortage_cost="9", single_source="yes")
    tables = tables.with_values(demands=[*tables.demands, DemandRow("Goa", "Rice", "4", period="W1")])
    notes = roll_on(planned(tables)).notes
    assert "Unmet in W1, and not carried over: 8 kg at Goa." in notes
    assert any(note.startswith("The single source of 2 destinations is chosen anew") for note in notes)


def test_free_supply_that_was_not_taken_is_kept_only_when_asked_and_within_the_storage():
    stock = [*three_weeks().stock, StockRow("Pune", "Rice")]
    before = planned(three_weeks(stock=stock, sources=[SourceRow("Pune", storage="61")]))
    assert "The 60 kg of supply not taken at Pune is not carried over." in roll_on(before).notes
    assert [roll_on(before, keep_untaken=keep).tables.stock[-1].opening for keep in (False, True)] == ["", "30"]


def test_rules_that_followed_from_the_dropped_rows_stay():
    tables = three_weeks(
        supplies=[SupplyRow("Pune", supply="50.5", period="W1")],
        demands=[DemandRow("Agra", "Tea", "10", "7", period="W1")],
        shortage="allowed",
    )
    problem = roll_on(planned(tables, [("W1", "Agra", 10, 0)]))
    assert (problem.supplies, problem.demands, problem.step, problem.serves_most) == ([0], [0, 0], D("0.1"), False)


def test_a_period_is_added_empty_or_as_a_copy_of_the_last():
    lanes = [three_weeks().lanes[0]._replace(period=week) for week in ("W1", "W3")]
    before = planned(three_weeks(lanes=[*lanes, LaneRow("Pune", "Goa", rate="1", days="6")]))
    copy, empty = roll_on(before, add="copy"), roll_on(before, add="empty", name="Easter")
    assert (copy.periods, copy.demands, empty.periods[-1], empty.demands) == (
        ["W2", "W3", "W4"],
        [40, 60],
        "Easter",
        [40, 40],
    )
    assert [bool(each.in_period(2).tariff((0, 0)).offers) for each in (copy, empty)] == [True, False]
    assert empty.notes[-1] == "Priced only for some periods, and so closed in a new one: 1 lane."


def test_what_cannot_be_rolled_on_is_refused_in_words():
    last = planned(three_weeks(periods=[("W1",)], demands=[DemandRow("Agra", "Tea", "10")]), [("W1", "Agra", 10, 0)])
    for result, choices, words in [
        (Result(make_problem([5], [5], [[1]]), "no_plan"), {}, "no periods"),
        (Result(BEFORE.problem, "infeasible"), {}, "no plan"),
        (BEFORE, {"booked": "W9"}, "not among the periods"),
        (BEFORE, {"booked": last.shipments}, "own shipments"),
        (BEFORE, {"add": "copy", "name": "w1"}, "already"),
        (BEFORE, {"add": "more"}, "empty or copy"),
        (last, {}, "W1 is the last period"),
    ]:
        with pytest.raises(InputError, match=words):
            roll_on(result, **choices)
    following = planned(roll_on(last, add="copy").tables, [("W2", "Agra", 10, 0)])
    assert what_changed(last, following).to_json()["extra_cost"] is None


def test_only_the_periods_that_both_plans_have_are_compared():
    tables = roll_on(BEFORE, add="copy").tables
    tables = tables.with_values(demands=[*tables.demands, DemandRow("Goa", "Rice", "3", period="W3")])
    after = planned(tables, [("W2", "Goa", 20, 3), ("W2", "Agra", 20, 0), ("W3", "Goa", 20, 0)])
    changes = what_changed(BEFORE, after)
    # Before: 120 and 110. Now: 126 and 120, and Agra holds 20 and then 10.
    assert changes.sentence() == (
        "This plan costs 31.00 (13.5%) more than the one before in W2 and W3. "
        "It leaves 10 kg more in stock for what follows."
    )
    assert changes.remarks() == [
        "Shipments: 1 added, 1 dropped and 1 changed. Costs: freight +16.00, holding +15.00.",
        "The demand in these periods differs in 1 figure, from 70 to 76 kg in all.",
        "Not compared, with what leaves or arrives in them: W1, dropped (257.50); W4, new (120.00).",
    ]
    assert [row[1:7] for row in changes.listing().rows] == [
        ["Agra", "W2", "Added", None, 20, 120],
        ["Goa", "W2", "Changed", 20, 26, 6],
        ["Agra", "W3", "Dropped", 10, None, -110],
        ["Goa", "W3", "New period", None, 20, None],
    ]


def test_a_load_that_moves_in_time_is_a_change_and_holding_is_in_the_total():
    early = planned(three_weeks(), [*SHIPPED[:3], ("W2", "Agra", 10, 0)])
    listing = changes_listing(comparison := compare(BEFORE.plan, early.plan), "before", "after", as_saving=True)
    assert [(each.period, each.saving) for each in comparison.changes] == [("W2", -110), ("W3", 110)]
    assert listing.totals()[-1] == comparison.saving == -5
    assert not compare(price_plan(make_problem([80], [80], [[1]]), {(0, 0): D(80)}), BEFORE.plan).is_comparable


@pytest.mark.parametrize(("rice", "is_whole"), [("1", True), ("0.5", False)])
def test_a_baseline_goes_by_period_and_pays_for_its_stock(rice, is_whole):
    baseline = [
        ("Pune", "Agra", "10"),
        ("Pune", "Agra", "10", "W1"),
        *(("Pune", "Goa", "20", week) for week in ("W1", "W2")),
    ]
    stock = [StockRow("Agra", "Tea", holding_cost="0.5"), StockRow("Agra", "Rice", holding_cost=rice)]
    today = price_baseline(Problem.from_tables(three_weeks(baseline=baseline, stock=stock)))
    assert (today.breaches, today.freight_cost, has_whole_price(today)) == ((), 580, is_whole)
    assert today.holding_cost == 5 * is_whole


def test_another_mix_is_told_apart_and_delivering_less_is_said_with_the_saving():
    tables = roll_on(BEFORE).tables.with_values(shortage="allowed")
    tables = tables.with_values(demands=[*tables.demands, DemandRow("Goa", "Rice", "5", period="W3")])
    changes = what_changed(BEFORE, planned(tables, [("W2", "Goa", 10, 5)]))
    assert [each.kind for each in changes.shipments] == ["other mix", "dropped"]
    assert changes.sentence().endswith("less than the one before in W2 and W3. It leaves 20 kg more unmet.")


def test_a_result_of_an_unproven_search_says_so():
    before, same = replace(BEFORE, status="feasible"), planned(roll_on(BEFORE).tables, SHIPPED[2:])
    assert "not both proven" not in " ".join(what_changed(before, same).remarks())
    other = replace(same, plan=price_plan(same.problem, same.plan.decisions[1:]))
    assert "not both proven" in what_changed(before, other).remarks()[1]


def test_the_workbook_says_what_changed_and_opens_again(tmp_path):
    problem = roll_on(BEFORE)
    rest = [each._replace(period=each.period - 1) for each in BEFORE.plan.decisions if each.period]
    after = Result(problem, "feasible", price_plan(problem, rest[1:]))
    export_plan(after, path := tmp_path / "plan.xlsx", before=BEFORE)
    book = openpyxl.load_workbook(path)
    assert ("Changes", what_changed(BEFORE, after).sentence()) in book["Summary"].values
    assert book["Changes"]["D2"].value == "Dropped"
    assert read_problem(path).left_out == ()
