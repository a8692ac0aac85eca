"""Edits keep the lists by product and the limits whole."""

from decimal import Decimal as D
from itertools import product

import pytest

from sfctp_gui.inputs.card_edits import remove_card, rename_card
from sfctp_gui.inputs.edits import remove_rows, scale_cells, set_cells
from sfctp_gui.inputs.product_edits import with_first_product
from sfctp_gui.inputs.rounding import rounded, step_offer, to_finest_step
from sfctp_gui.inputs.rows import LaneRow, LimitRow
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from tests.support.problems import make_tables
from tests.support.small_week import WEEK, limited

TABLES = WEEK.with_values(
    lanes=(LaneRow("Hamm", "Ulm", "Economy", minimum="30"),),
    product_rates=(("Hamm", "Kiel", "Nails", "1"), ("Halle", "Ulm", "", "2")),
    limits=(
        LimitRow("", "load", "Hamm", "Kiel", product="Nails", most="9"),
        LimitRow("", "trucks", "East", "North", "Adler", most="9"),
        LimitRow("", "spend", carrier="Economy", most="9"),
    ),
)
GROUP_OF_SOURCE, GROUP_OF_DESTINATION = 9, 8


def bad_cells(tables):
    return [fault.address for fault in find_faults(tables)]


@pytest.mark.parametrize(
    ("table", "cells", "old"),
    [
        ("Sources", [(0, 0)], "Hamm"),
        ("Destinations", [(0, 0)], "Kiel"),
        ("Products", [(0, 0)], "Nails"),
        ("Sources", [(1, GROUP_OF_SOURCE)], "East"),
        ("Destinations", [(0, GROUP_OF_DESTINATION), (1, GROUP_OF_DESTINATION)], "North"),
        ("Card 2", [(0, 0)], "Economy"),
    ],
)
def test_a_rename_follows_through(table, cells, old):
    renamed = set_cells(TABLES, table, dict.fromkeys(cells, "New"))
    assert repr(renamed) == repr(TABLES).replace(f"'{old}'", "'New'")


def test_a_renamed_card_keeps_its_limits_and_the_offers_in_them():
    tables = TABLES.with_values(lanes=(LaneRow("Hamm", "Ulm", "adler", rate="1"),))
    renamed = rename_card(tables, 0, "New")
    assert (renamed.limits[1].carrier, renamed.lanes[0].offer, bad_cells(renamed)) == ("New", "New", [])


@pytest.mark.parametrize(
    ("table", "texts", "bad"),
    [
        ("Sources", {(1, GROUP_OF_SOURCE): "West"}, "Limits!C3"),
        ("Sources", {(0, GROUP_OF_SOURCE): "All", (1, GROUP_OF_SOURCE): "All"}, "Limits!C3"),
        ("Destinations", {(0, GROUP_OF_DESTINATION): "A", (1, GROUP_OF_DESTINATION): "B"}, "Limits!D3"),
        ("Card 2", {(0, 0): "Adler"}, "Limits!E4"),
    ],
)
def test_a_merge_or_a_split_is_no_rename(table, texts, bad):
    changed = set_cells(TABLES, table, texts)
    assert (changed.limits, bad_cells(changed)) == (TABLES.limits, [bad])


def test_a_limit_outlives_what_it_names_and_shows_a_fault():
    for tables, counts, bad in (
        (remove_rows(TABLES, "Sources", [0]), (1, 5, 1), ["Limits!C2"]),
        (remove_rows(TABLES, "Sources", [1]), (2, 5, 1), ["Limits!C3"]),
        (remove_rows(TABLES, "Destinations", [0]), (3, 2, 1), ["Limits!D2"]),
        (remove_rows(TABLES, "Products", [0]), (2, 2, 1), ["Limits!F2"]),
        (remove_card(TABLES, 0), (3, 5, 2), ["Limits!E3"]),
        (remove_card(TABLES, 1), (3, 5, 2), ["Limits!E4"]),
    ):
        assert (tables.limits, bad_cells(tables)) == (TABLES.limits, bad)
        assert tuple(map(len, (tables.supplies, tables.demands, tables.product_rates))) == counts


def test_a_depot_is_followed_at_both_ends():
    tables = set_cells(WEEK, "Depots", {(0, 0): "Hub"})
    tables = limited(tables, measure="load", source="Hub", destination="depots", most=1)
    tables = set_cells(set_cells(tables, "Supplies", {(3, 0): "Hub"}), "Demands", {(5, 0): "hub", (5, 2): "1"})
    renamed, removed = set_cells(tables, "Depots", {(0, 0): "New"}), remove_rows(tables, "Depots", [0])
    assert {renamed.supplies[3].source, renamed.demands[5].destination, renamed.limits[0].source} == {"New"}
    assert (removed.supplies, removed.demands) == (WEEK.supplies, WEEK.demands)
    assert bad_cells(removed) == ["Limits!C2", "Limits!D2"]


def test_a_percentage_keeps_steps_and_counts_whole_and_leaves_days_and_numbers_of_orders():
    def scaled(table):
        cells = product(range(len(TABLES.grid(table))), range(len(TABLES.columns(table))))
        return scale_cells(TABLES, table, cells, D(25)).grid(table)

    assert [row[2:6] for row in scaled("Demands")[1:3]] == [("13", "", "71", "20"), ("6", "", "72", "10")]
    assert [row.supply for row in scaled("Supplies")] == ["63", "15", ""]
    assert [row.most for row in scaled("Limits")] == ["11.25", "11", "11.25"]
    assert [text for text in scaled("Card 2")[0] if text] == ["Economy", "25", "1.25", "3"]


def test_fine_amounts_are_rounded_product_by_product():
    tables = WEEK.with_values(
        supplies=(("Hamm", "Nails", "2001.33333333"), ("Halle", "Nails", "1000.33333333"), ("Halle", "Bricks", "9")),
        demands=(("Kiel", "Nails", "3001.66666666"), ("Ulm", "Bricks", "8")),
    )
    assert step_offer(tables).reason.startswith("Hamm supplies 2,001.33333333")
    whole, finest = rounded(tables, step_offer(tables).places), to_finest_step(tables)
    assert [row[2] for row in whole.supplies + whole.demands] == ["2002", "1000", "9", "3002", "8"]
    assert (finest.supplies[0].supply, finest.demands[0].demand) == ("2001.333334", "3001.666666")


def test_naming_the_one_product_changes_no_plan():
    plain = make_tables([10, 20], [5, 15], [[1, 2], [3, 4]], [None], [[[10, 20], [30, 40]]])
    listed = with_first_product(plain, "Nails")
    assert [row[:3] for row in listed.supplies + listed.demands] == [
        (name, "Nails", amount) for name, amount in (("S1", "10"), ("S2", "20"), ("D1", "5"), ("D2", "15"))
    ]
    plans = [price_plan(Problem.from_tables(each), {(0, 0): D(5), (1, 1): D(15)}) for each in (plain, listed)]
    assert {(plan.total_cost, plan.breaches) for plan in plans} == {(5 * 1 + 10 + 15 * 4 + 40, ())}
