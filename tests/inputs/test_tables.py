from decimal import Decimal as D

import pytest

from sfctp_gui.inputs.edits import insert_rows, remove_rows, scale_cells, set_cells, set_overrule
from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.size import size_fault
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.inputs.validation import find_faults, quantity_step
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.errors import InputError
from tests.support.problems import cells_of, lane_row, make_tables

TABLES = make_tables([10, 20], [5, 15], [[1, 2], [3, 4]], [8, None], [[[10, 20], [30, 40]], [[1, 2], [3, 4]]])


@pytest.mark.parametrize(
    ("table", "cell", "text", "message"),
    [
        ("Unit costs", (1, 1), "ask", 'Unit costs!C3: "ask" is not a number'),
        ("Unit costs", (0, 0), "-1", "Unit costs!B2: The unit cost is negative"),
        ("Unit costs", (0, 0), "#N/A", "Unit costs!B2: The cell shows the error #N/A"),
        ("Fixed costs 2", (0, 1), "", "Fixed costs 2!C2: This lane is open but its charge is empty"),
        ("Sources", (1, 0), " s1", 'Sources!A3: " s1" is listed twice'),
        ("Sources", (0, 1), "", "Sources!B2: Supply is empty"),
        ("Destinations", (0, 1), "-4", "Destinations!B2: Demand is negative"),
        ("Destinations", (0, 1), "0.33333333", "Destinations!B2: 0.33333333 has more than 6 decimals"),
        ("Slabs", (1, 0), "7", "Slabs!B3: This slab starts at 7, inside the one before"),
        ("Slabs", (0, 1), "", "Slabs!C2: Only the last slab"),
        ("Slabs", (0, 1), "2026-01-10", "Slabs!C2: This is a date"),
    ],
)
def test_a_bad_cell_is_named(table, cell, text, message):
    (fault,) = find_faults(set_cells(TABLES, table, {cell: text}))
    assert str(fault).startswith(message)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([lane_row("S11", rate=1)], 'Did you mean "S1"'),
        ([lane_row(truck_charge=5)], "needs a truck size"),
        ([lane_row(min_load=9, max_load=3)], "above the maximum"),
        ([lane_row(upper=5, rate=1), lane_row(start=3, rate=1)], "must not overlap"),
        ([lane_row(upper=5, rate=1), lane_row(start=6, rate=2)], "Slab rates"),
        ([lane_row(upper=5, fixed=1), lane_row(start=6, rate=2, fixed=1)], "this one is empty"),
    ],
)
def test_bad_lanes(rows, words):
    with pytest.raises(InputError, match=words):
        Problem.from_tables(TABLES.with_values(lanes=tuple(rows)))


def test_added_or_total_is_asked_only_when_it_matters():
    assert "Slab charges" in find_faults(TABLES.with_values(charges=""))[0].cause
    assert not find_faults(remove_rows(TABLES, "Slabs", [1]).with_values(charges=""))


def test_the_size_limit():
    def full(*shape):
        return Tables((("Pune", "1"),) * shape[0], (("Goa", "1"),) * shape[1], unit_costs=filled(*shape, "2"))

    assert size_fault(full(1000, 1000)) is None
    assert "limit of 1,000,000 lanes" in size_fault(full(1000, 1001)).cause


def test_the_step_is_the_finest_decimal_unless_set():
    tables = set_cells(TABLES, "Sources", {(0, 1): "10.25"})
    assert [quantity_step(each) for each in (TABLES, tables, tables.with_values(step="5"))] == [1, D("0.01"), 5]


def test_matrices_follow_their_sites():
    assert insert_rows(TABLES, "Destinations", 1).fixed_costs[0] == (("10", "", "20"), ("30", "", "40"))
    assert remove_rows(TABLES, "Sources", [0]).unit_costs == (("3", "4"),)
    assert remove_rows(TABLES, "Slabs", [0]).fixed_costs == TABLES.fixed_costs[1:]


def test_lane_lists_follow_their_sites():
    tables = set_overrule(TABLES, (0, 1), "", "0")
    assert set_cells(tables, "Sources", {(0, 0): "Pune"}).overrules == (("Pune", "D2", "", "0", ""),)
    assert set_cells(tables, "Sources", {(0, 0): "S2"}).overrules == tables.overrules
    assert remove_rows(tables, "Destinations", [1]).overrules == ()


def test_a_percentage_keeps_quantities_whole_and_prices_exact():
    scaled = scale_cells(TABLES, "Destinations", [(0, 0), (0, 1), (1, 1)], D(15))
    assert cells_of(scaled.destinations) == [("D1", "6"), ("D2", "17")]
    assert scale_cells(TABLES, "Unit costs", [(1, 0)], D(8)).unit_costs[1] == ("3.24", "4")


def test_the_check_finds_each_breach():
    problem = Problem.from_tables(set_overrule(set_cells(TABLES, "Unit costs", {(1, 0): ""}), (1, 1), "3", ""))
    plan = price_plan(problem, {(0, 1): D(12), (1, 0): D(6)})
    assert plan.total_cost == 12 * 2 + 20 + 2
    assert plan.breaches == (
        "S2 → D1: the lane is closed, so it has no price.",
        "S2 → D2 carries 0, but is overruled: at least 3.",
        "S1 ships 2 more than its supply.",
        "D1 gets 1 more than its demand.",
        "D2 gets 3 less than its demand.",
    )
