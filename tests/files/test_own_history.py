"""Past shipments, deliveries and CO2 in the product's own layout, and in the saved formats."""

from pathlib import Path

import openpyxl

from sfctp_gui import read_problem
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.opening import open_file
from tests.support.order_books import reading, tables_of
from tests.support.workbooks import changed, write_folder

SAVED = Path(__file__).parent / "saved"
OWN = {
    "Sources": [["Name", "Supply"], ["Ash", 9000]],
    "Depots": [["Name", "Deliveries"], ["Hub", 12]],
    "Destinations": [["Name", "Demand", "Deliveries"], ["Elm", None, None], ["Fir", 5200, 52]],
    "Card 1": [
        ["Card", "Ox"],
        ["Kg of CO2 per tonne-km", 0.2],
        [],
        ["Minimum charge", "Rate"],
        [30, 0.2],
    ],
    "Distances": [[None, "Elm", "Fir", "Hub"], ["Ash", 100, 200, 50], ["Hub", 90, 190, None]],
    "History": [
        ["Source", "Destination", "Load", "Date", "Paid", "Shipment"],
        ["Ash", "Elm", 100, "5.1.2026", 31.5, "007"],
        [None, "Elm", 400, None, None, None],
    ],
    "Settings": [
        ["Setting", "Value"],
        ["Unit", "kg"],
        ["Demands are for", "year"],
        ["Kg of CO2 per tonne-km", 0.1],
        ["Kg of CO2 per truck-km", 0.9],
        ["Price of a tonne of CO2", 100],
        ["Kg in a unit", 1],
        ["Layout version", 3],
    ],
}
# Elm's two shipments and Fir's 52, and then 50 and 1,040 tonne-km at 0.2 kg of CO2, which costs 0.1 a kg.
COST = (30 + 80) + 52 * 30 + (50 + 1040) * 0.2 * 0.1


def test_a_folder_opens_with_no_question_and_comes_back_from_a_workbook(tmp_path, workbook):
    tables = read_problem(write_folder(tmp_path / "own", OWN)).tables
    assert tables.history == (("Ash", "Elm", "100", "2026-01-05", "31.5", "007"), ("", "Elm", "400", "", "", ""))
    assert (tables.depots[0].deliveries, tables.cards[0].co2_tonne_km, tables.co2_price) == ("12", "0.2", "100")
    assert workbook(OWN).total() == COST
    export_inputs(tables, tmp_path / "again.xlsx")
    assert read_problem(tmp_path / "again.xlsx").tables == tables
    assert openpyxl.load_workbook(tmp_path / "again.xlsx")["History"]["D2"].is_date


def test_a_history_in_parts_stands_in_for_the_demands():
    sheets = {name: OWN[name] for name in ("Sources", "History")} | {
        "Destinations": [["Name"], ["Elm"]],
        "History, part 2": [["Load", "Destination"], [7, "Elm"]],
        "Unit costs": [[None, "Elm"], ["Ash", 1]],
    }
    assert [row.load for row in tables_of(sheets, {}).history] == ["100", "400", "7"]


def test_a_bad_shipment_is_named_by_its_cell():
    (problem,) = reading(changed(OWN, ("History", 2, 1, "Elk")), {}).problems
    assert problem.startswith('History!B3: "Elk" is not a destination')


def test_version_3_holds_them_all():
    scenario = open_file(SAVED / "version-3-history.sfctp").scenarios[0]
    assert scenario.tables == read_problem(SAVED / "layout-3-history.xlsx").tables == tables_of(OWN, {})
    assert (scenario.is_current, float(scenario.result.total_cost)) == (True, COST)
