"""Shipments get their numbers and their order lines, in the API and in the workbook."""

import itertools
import random
from collections import Counter
from decimal import Decimal

import openpyxl
import pytest

from sfctp_gui import InputError, export_load_list, list_loads
from sfctp_gui.analysis.dealing import deal
from sfctp_gui.analysis.load_listings import flat_listing
from sfctp_gui.analysis.tracing import OWN_SUPPLY, UNMET
from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DemandRow
from tests.support.orders import BEST, CEMENT, HAMM_BONN, ORDERS, planned


def lines_of(result):
    return [(each.order, each.quantity, each.shipment) for each in list_loads(result.problem, result.plan).lines]


def sheets_of(result, path, **choice):
    export_load_list(result, path, **choice)
    rows = {sheet.title: sheet.values for sheet in openpyxl.load_workbook(path)}
    return {name: [[cell for cell in row if cell is not None] for row in own] for name, own in rows.items()}


@pytest.mark.parametrize("shipments", [BEST, BEST[::-1]])
def test_numbers_go_by_source_and_carrier_and_lines_stay_whole(shipments):
    # 30 + 2 fill the truck's 32, and 16 is Brandt's.
    assert lines_of(planned(shipments)) == [
        ("4501", 30, 1),
        ("4501", 20, 4),
        ("4502", 16, 2),
        ("4503", 2, 1),
        ("4504", 40, 3),
    ]


def test_no_dealing_splits_fewer():
    for chance in map(random.Random, range(150)):
        amounts = [chance.randint(1, 12) for _ in range(chance.randint(1, 5))]
        cuts = [0, *sorted(chance.choices(range(sum(amounts)), k=2)), sum(amounts)]
        holders = [high - low for low, high in itertools.pairwise(cuts)]
        parts = deal(list(map(Decimal, amounts)), list(map(Decimal, holders)))
        for side, sums in enumerate((amounts, holders)):
            assert [sum(part[2] for part in parts if part[side] == at) for at in range(len(sums))] == sums
        fewest = min(
            places.count(None)
            for places in itertools.product((0, 1, 2, None), repeat=len(amounts))
            if all(sum(itertools.compress(amounts, (each == at for each in places))) <= holders[at] for at in range(3))
        )
        assert sum(count > 1 for count in Counter(part[0] for part in parts).values()) == fewest


def test_a_depot_keeps_its_own_order_and_passes_on_the_rest():
    result = planned(
        [((0, 1), None, {CEMENT: 35}), ((1, 0), None, {CEMENT: 30})],
        sources=(("Hamm",),),
        destinations=(("Bonn",),),
        depots=(("Hub",),),
        unit_costs=(("", "1"), ("1", "")),
        supplies=(("Hamm", "Cement", "35"), ("Hub", "Cement", "3")),
        demands=(DemandRow("Bonn", "Cement", "30", order="A"), DemandRow("Hub", "Cement", "10", order="B")),
        lanes=(),
        limits=(),
        shortage="allowed",
    )
    # Of the hub's 10, 3 are its own and 35 - 30 arrive.
    assert lines_of(result) == [("A", 30, 2), ("B", 3, OWN_SUPPLY), ("B", 5, 1), ("B", 2, UNMET)]
    rows = flat_listing(result.problem, list_loads(result.problem, result.plan)).rows
    assert [row[5:7] for row in rows[:2]] == [[5, "of 10 ordered"], [30, "to be passed on"]]


def test_a_sheet_for_each_source_and_carrier(tmp_path):
    short = planned([*BEST[:3], (HAMM_BONN, "Adler", {CEMENT: 31})], shortage="allowed")
    sheets = sheets_of(short, tmp_path / "loads.xlsx")
    assert list(sheets) == [
        "Contents",
        "Hamm – Adler",
        "Hamm – Brandt",
        "Aalen – Adler",
        "Aalen – Brandt",
        "Not delivered",
    ]
    assert sheets["Contents"][-1] == ["Total", 4, 31 * 25 + 400 + 200 + 100, 2, 100 + 80 + 150 + 30]
    assert sheets["Aalen – Adler"][3:] == [
        [3, "Essen", 200, 1, 1, 150],
        ["4504", "010", "Paint", "=White", 40, 200],
        ["Total", 200, 1, 150],
    ]
    assert sheets["Not delivered"][1] == [
        "Bonn",
        "4501",
        "010",
        "Cement",
        "Grey",
        1,
        "of 30 ordered, not delivered",
        25,
    ]
    sheet = openpyxl.load_workbook(tmp_path / "loads.xlsx")["Aalen – Adler"]
    assert (sheet["F5"].data_type, sheet.print_title_rows) == ("s", "$1:$3")


def test_a_carriers_file_says_nothing_of_another(tmp_path):
    sheets = sheets_of(planned(), tmp_path / "loads.xlsx", carrier="adler")
    assert list(sheets) == ["Contents", "Hamm – Adler", "Aalen – Adler"] and "Brandt" not in str(sheets)
    with pytest.raises(InputError, match="Choose from Adler, Brandt"):
        export_load_list(planned(), tmp_path / "loads.xlsx", carrier="Adlr")
    idle = planned([(lane, "Brandt", units) for lane, _, units in BEST], destinations=(("Bonn",), ("Essen",)))
    assert sheets_of(idle, tmp_path / "loads.xlsx", carrier="Adler")["Load list"][1] == ["No shipments"]


def test_any_names_make_sheets_that_excel_takes(tmp_path):
    names = [f"'Werk [Nord/Süd]: an der langen Leitung {at}?" for at in range(2)]
    result = planned(
        [((at, 0), None, {CEMENT: 5}) for at in range(2)],
        sources=tuple((name, "125") for name in names),
        unit_costs=filled(2, 2, "1"),
        supplies=(),
        demands=(ORDERS.demands[0]._replace(demand="10"),),
        lanes=(),
        limits=(),
    )
    sheets = sheets_of(result, tmp_path / "loads.xlsx")
    assert list(sheets)[1:] == ["Werk Nord Süd an der langen Lei", "Werk Nord Süd an der langen (2)"]
    assert [rows[0] for rows in sheets.values()][1:] == [[f"Load list: {name}"] for name in names]
