"""Products, limits and days in the product's own layout, and in the saved formats."""

import json
from pathlib import Path

import pytest

from sfctp_gui import InputError, read_problem
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.opening import open_file
from tests.support.order_books import COST, every_new_thing, reading, tables_of
from tests.support.workbooks import changed, write_folder

SAVED = Path(__file__).parent / "saved"
OWN = {
    "Sources": [["Name", "Supply", "Group"], ["Ash", None, "North"], ["Bay", 90, None]],
    "Destinations": [["Name", "Demand", "Days allowed"], ["Elm", None, 2]],
    "Products": [["Name", "Size"], ["Tea", 2], ["Rice", 5]],
    "Supplies": [["Source", "Product", "Period", "Supply"], ["Ash", "Tea", None, 9], ["Bay", None, None, None]],
    "Demands": [["Destination", "Product", "Demand"], ["Elm", "Tea", 4], ["Elm", "Rice", 3]],
    "Product rates": [["Source", "Destination", "Product", "Rate"], ["Bay", "Elm", "Rice", 1.5]],
    "Lanes": [
        ["Source", "Destination", "Offer", "Rate", "Days"],
        ["Ash", "Elm", "Ox", 2, 1],
        ["Ash", "Elm", "Yak", 1, 3],
    ],
    "Limits": [
        ["Name", "Measure", "Source", "Carrier", "At most"],
        ["Half", "load", "North", None, "50%"],
        ["Few", "shipments", None, "Ox", 3],
    ],
    "Settings": [["Setting", "Value"], ["Split loads", "yes"]],
}


def test_a_folder_or_a_workbook_opens_with_its_columns_in_any_order(tmp_path, workbook):
    tables = read_problem(write_folder(tmp_path / "own", OWN)).tables
    assert tables.limits[1] == ("Few", "shipments", "", "", "Ox", "", "", "", "3", "")
    assert (tables.supplies[1][:3], tables.lanes[1].days, tables.split_loads) == (("Bay", "", ""), "3", "yes")
    turned = {name: rows if name == "Settings" else [row[::-1] for row in rows] for name, rows in OWN.items()}
    assert workbook(turned).read().tables == tables
    export_inputs(tables, tmp_path / "again.xlsx")
    assert read_problem(tmp_path / "again.xlsx").tables == tables


def test_a_share_that_excel_stores_as_a_fraction(workbook):
    def as_percent(book):
        book["Limits"]["E2"].number_format = "0%"

    assert workbook(changed(OWN, ("Limits", 1, 4, 0.35)), as_percent).read().tables.limits[0].most == "35%"


def test_a_problem_of_depots_alone():
    sheets = {"Depots": [["Name"], ["Ash"], ["Bay"], ["Elm"]]} | {
        name: OWN[name] for name in ("Supplies", "Demands", "Lanes")
    }
    assert tables_of(sheets, {}).shape == (3, 3)


def test_products_need_no_list_of_their_own():
    sheets = {name: rows for name, rows in OWN.items() if name != "Products"}
    assert [row[:2] for row in tables_of(sheets, {}).products] == [("Tea", ""), ("Rice", "")]


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (changed(OWN, ("Demands", 2, 1, "Rize")), 'Demands!B3: "Rize" is not a product in Products.'),
        (changed(OWN, ("Products", 1, 1, 0)), "Products!B2: Size must be more than 0."),
        (changed(OWN, ("Limits", 2, 3, "Elk")), 'Limits!D3: "Elk" is not a card'),
        (changed(OWN, ("Supplies", 1, 2, "May")), 'Supplies!C2: "May" is not a period in Periods.'),
        (OWN | {"Stock": [["Site", "Opening stock"], ["Asp", 4]]}, 'Stock!A2: "Asp" is not a site'),
    ],
)
def test_what_is_wrong_is_named_by_its_cell(sheets, words):
    assert [each[: len(words)] for each in reading(sheets, {}).problems] == [words]


def test_version_3_holds_every_new_thing():
    tables, scenario = every_new_thing(), open_file(SAVED / "version-3-orders.sfctp").scenarios[0]
    tables = tables.with_values(places_found=(), destinations=[row._replace(town="") for row in tables.destinations])
    assert (scenario.tables, scenario.is_current) == (tables, True)
    assert float(scenario.result.total_cost) == pytest.approx(COST + 30)
    unsheeted = tables.with_values(order_sheet=None, demands=[row._replace(line="") for row in tables.demands])
    assert read_problem(SAVED / "layout-3-orders.xlsx").tables == unsheeted


def test_an_older_cards_prices_stay_under_their_slabs():
    saved = json.loads((SAVED / "version-2.sfctp").read_text())["scenarios"][2]["tables"]["cards"][0]
    card, count = open_file(SAVED / "version-2.sfctp").scenarios[2].tables.cards[0], len(saved["slabs"])
    assert card.rows[0] == (*saved["rows"][0][:-count], "", *saved["rows"][0][-count:])


@pytest.mark.parametrize("damage", [lambda sheet: sheet[1].pop(), lambda sheet: sheet[3][0][4].__setitem__(0, [])])
def test_a_damaged_order_sheet_is_refused(tmp_path, damage):
    data = json.loads((SAVED / "version-3-orders.sfctp").read_text())
    damage(data["scenarios"][0]["tables"]["order_sheet"])
    (tmp_path / "a.sfctp").write_text(json.dumps(data))
    with pytest.raises(InputError, match="damaged"):
        open_file(tmp_path / "a.sfctp")


def test_a_total_under_the_products_is_a_product_only_if_a_list_names_it():
    sheets = OWN | {"Products": [*OWN["Products"], ["Total", 7]]}
    assert [row.name for row in tables_of(sheets, {}).products] == ["Tea", "Rice"]
    ordered = changed(sheets, ("Demands", 1, 1, "Total"))
    assert [row.name for row in tables_of(ordered, {}).products] == ["Tea", "Rice", "Total"]
