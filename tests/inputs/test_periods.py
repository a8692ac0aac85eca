"""Periods and stock in the tables: their faults, edits and totals."""

import pytest

from sfctp_gui.inputs.edits import remove_rows, set_cells
from sfctp_gui.inputs.period_edits import with_keepers, with_periods
from sfctp_gui.inputs.period_names import next_name
from sfctp_gui.inputs.rows import DemandRow, LimitRow, SourceRow, StockRow, SupplyRow
from sfctp_gui.inputs.totals import balance_text
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.plans.problem import Problem
from tests.support.problems import make_tables
from tests.support.rolling import three_weeks


@pytest.mark.parametrize(
    ("changes", "table", "words"),
    [
        ({"periods": [("W1",), ("W2",), ("W3",), ("w2",)]}, "Periods", "listed twice"),
        ({"periods": [("W1",), ("W2",), ("W3",), ("",)]}, "Periods", "no name"),
        ({"overrules": [("Pune", "Goa", "", "0", "W22")]}, "Overrules", 'Did you mean "W2"'),
        ({"overrules": [("Pune", "Goa", "", "0", "W2"), ("Pune", "Goa", "1", "", "w2")]}, "Overrules", "twice"),
        ({"supplies": [SupplyRow("Pune", period="W1"), SupplyRow("pune", period="w1")]}, "Supplies", "and period"),
        ({"stock": [("Agra", "Tea"), ("agra", "tea")]}, "Stock", "same site and product"),
        ({"stock": [("Delhi",)]}, "Stock", "not a site"),
        ({"stock": [("Agra", "", "-1")]}, "Stock", "negative"),
        ({"stock": [("Agra", "", "0.5")], "step": "1"}, "Stock", "whole number"),
        ({"on_the_way": [("Pune", "Tea", "W1", "5")]}, "On the way", "not a destination or depot"),
        ({"on_the_way": [("Goa", "Tea", "W1")]}, "On the way", "Quantity"),
        (
            {"sources": [SourceRow("Pune", storage="8")], "stock": [StockRow("Pune", least="3")]},
            "Sources",
            "comes to 9",
        ),
        ({"period_days": "0"}, "Settings", "more than 0"),
        ({"history": [("Pune", "Goa", "5")]}, "History", "no periods"),
        ({"limits": [LimitRow("", "sites", most="1", period="W1")]}, "Limits", "for all periods"),
        ({"limits": [LimitRow("", "load", most="1", period="W7")]}, "Limits", "not a period"),
    ],
)
def test_a_fault_is_found_where_it_is(changes, table, words):
    assert [(fault.table, words in fault.cause) for fault in find_faults(three_weeks(**changes))] == [(table, True)]


def test_renames_and_removals_follow_through():
    limit = LimitRow("", "load", most="90", period="W2")
    tables = three_weeks(limits=[limit], on_the_way=[("Agra", "Tea", "W2", "5", "Pune")])
    for table, row, name in (("Periods", 1, "Holi"), ("Destinations", 0, "Ajmer"), ("Sources", 0, "Puri")):
        tables = set_cells(tables, table, {(row, 0): name})
    assert (find_faults(tables), tables.on_the_way) == ([], (("Ajmer", "Tea", "Holi", "5", "Puri"),))
    assert remove_rows(tables, "Destinations", [0]).stock == ()
    shorter = remove_rows(tables, "Periods", [1])
    assert (len(shorter.demands), shorter.on_the_way) == (2, ())
    assert [fault.table for fault in find_faults(shorter)] == ["Limits"]


def test_goods_on_the_way_stay_with_a_destination_that_had_a_sources_name():
    tables = three_weeks(sources=[SourceRow("Agra")], on_the_way=[("Agra", "Tea", "W2", "5")])
    renamed = set_cells(tables, "Sources", {(0, 0): "Agra works"})
    assert (renamed.stock, renamed.on_the_way) == (tables.stock, tables.on_the_way)


def test_each_new_period_is_the_problem_that_was_there():
    plain = make_tables([30, 5], [10, 20], [[1, 2], [3, 4]], limits=[LimitRow("", "load", "S1", most="28")])
    tables = with_keepers(with_periods(plain, ["May", "June"]), ["Destinations"], "0.1")
    problem = Problem.from_tables(with_keepers(tables, ["Destinations"], "9"))
    assert (problem.supplies, problem.demands, problem.tables) == ([60, 10], [20, 40], tables)
    assert (tables.limits[0].period, [row.period for row in tables.demands]) == ("each", ["May", "June"] * 2)
    ordered = with_periods(three_weeks(periods=(), demands=[DemandRow("Goa", "Tea", "5", order="71")]), ["A", "B"])
    assert [row.order for row in ordered.demands] == ["71", ""]


@pytest.mark.parametrize(
    ("names", "following"),
    [
        (["Week 9"], "Week 10"),
        (["KW 08"], "KW 09"),
        (["2027-W52"], "2028-W01"),
        (["Week 52, 2026"], "Week 53, 2026"),
        (["2026-12"], "2027-01"),
        (["Q4 2026"], "Q1 2027"),
        (["2026"], "2027"),
        (["Dec 26"], "Jan 27"),
        (["April"], "May"),
        (["Fri"], "Sat"),
        (["2027-01-30", "2027-01-31"], "2027-02-01"),
        (["2027-01-01", "2027-02-01"], "2027-03-01"),
        (["2027-02-30"], "Period 2"),
        (["Period 3", "Peak"], "Period 4"),
    ],
)
def test_the_next_period_is_named_after_the_last(names, following):
    assert next_name(names) == following


LATE = [SupplyRow("Pune", supply="15", period="W1"), SupplyRow("Pune", supply="99", period="W3")]
EARLY = [SupplyRow("Pune", supply="99", period="W1")]


@pytest.mark.parametrize(
    ("changes", "ending"),
    [
        ({}, "In 3 periods: supply 450  ·  demand 80  ·  spare 370 kg"),
        ({"sources": [SourceRow("Pune", "40")], "supplies": EARLY}, "supply 40  ·  demand 80  ·  short by 40 kg"),
        ({"supplies": LATE}, "short up to W2, in units: Tea by 25"),
        ({"supplies": LATE, "on_the_way": [("Goa", "Tea", "W2", "25")]}, "spare 287 kg"),
        ({"supplies": EARLY}, "spare 217 kg"),
        ({"supplies": EARLY, "stock": (), "period_days": ""}, "short in W2, in units: Tea by 30, Rice by 5"),
        (
            {"stock": [("Agra", "", "10", "1"), ("Agra", "Tea", "4")]},
            "supply with stock 474  ·  demand 80  ·  least stock 2  ·  spare 392 kg",
        ),
    ],
)
def test_the_balance_goes_by_period(changes, ending):
    assert balance_text(three_weeks(**changes)).replace("\u00a0", " ").endswith(ending)
