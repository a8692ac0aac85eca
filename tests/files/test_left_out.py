"""A result says what the files say and the plan does not take into account, and nothing when there is none."""

import json
from pathlib import Path

import openpyxl
import pytest

from sfctp_gui import InputError, export_plan, read_problem
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.cli import main
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.project import save_project
from sfctp_gui.inputs.card_edits import remove_card, rename_card
from sfctp_gui.plans.problem import Problem
from sfctp_gui.system.folders import resource
from tests.support.lane_lists import COST, CUSTOMERS, LISTS, PLANTS, TABLEAU, with_column, with_rows
from tests.support.left_out import ADDED_UP, CARD, ORDERS, YEARLY
from tests.support.solving import solve_here
from tests.support.workbooks import OWN, changed, write_book

SAVED = Path(__file__).parent / "saved"
MONTHS = [["Customer", "Demand Jan", "Demand Feb"], *([*row, 1] for row in CUSTOMERS[1:])]


@pytest.mark.parametrize(
    ("sheets", "answers", "words"),
    [
        (ORDERS, ADDED_UP, '"Product" has 2 values (Tea, Rice). The plan takes them for one product'),
        (ORDERS, {"where:product": "Tea"}, 'only the rows whose "Product" is Tea are planned'),
        (with_column("Week", [1, 2, 1], "Customers"), {}, '"Week" has 2 values'),
        (
            LISTS | {"Customers": [["Customer", "category_id", "Demand"], ["Elm", "K1", 20], ["Elm", "K2", 30]]},
            {"repeated-sites": "sum"},
            '"category_id" has 2 values (K1, K2)',
        ),
        (LISTS | {"Customers": MONTHS}, {"amount:demand": "demand jan"}, 'and not "Demand Feb"'),
        (LISTS | {"May": CUSTOMERS}, {"list:destinations": "2"}, "and not May!A1:B4"),
        (
            {"May": TABLEAU, "June": changed({"A": TABLEAU}, ("A", 1, 1, 7), ("A", 3, 1, 45))["A"]},
            {"tableau": "1"},
            "Only the tableau at May!",
        ),
        (with_column("Toll", 3), {"column:toll": "skip"}, 'Rates: the column "Toll" is not used.'),
        (with_column("Due date", "2027-01-11", "Customers"), {}, 'the column "Due date" is not used.'),
        (with_column("Volume m3", 2, "Customers"), {}, '"Volume m3"'),
        (with_rows([], [], ["Fuel surcharge 9%"]), {"note:all": "ignore"}, 'Rates!A10 says "Fuel surcharge 9%"'),
        (LISTS | {"Terms": [["At most 12 trucks a week"]]}, {"note:all": "ignore"}, "At most 12 trucks a week"),
        (LISTS | {"Tolls": [["Site", "Toll"], ["Elm", 4], ["Fir", 5]]}, {"table:tolls": "skip"}, "Tolls!A1:B3"),
        (with_rows(["Ash", "All others", 9]), {"skip-unknown": "yes"}, 'the prices for "All others" are not used'),
    ],
)
def test_what_is_left_out_is_said(workbook, sheets, answers, words):
    assert words in " ".join(workbook(sheets).read(answers).left_out)


@pytest.mark.parametrize(
    "sheets",
    [
        OWN,
        LISTS,
        {"A": TABLEAU},
        with_column("Transit days", 2),
        with_column("Phone", 5551234, "Customers"),
        with_column("Product", "Tea", "Customers"),
        with_rows(["Total", 100], sheet="Customers"),
        LISTS | {"Read me": [["Prepared by logistics, May 2026"]]},
        LISTS | {"Customers": [["Customer", "Demand per year"], *CUSTOMERS[1:]]},
    ],
)
def test_a_file_that_is_wholly_used_leaves_nothing_out(workbook, sheets):
    result = solve_here(workbook(sheets).read(), "highs")[0]
    assert result.problem.left_out == ()


def test_the_samples_leave_nothing_out():
    assert {read_problem(path).left_out for path in resource("samples").glob("*.xlsx")} == {()}


def test_it_stands_beside_the_verdict_and_survives_saving(tmp_path, capsys):
    arguments = ["solve", str(write_book(tmp_path / "in.xlsx", ORDERS)), "--where", "Product=*"]
    assert main([*arguments, "--json", "--out", str(tmp_path / "plan.xlsx")]) == 0
    answer = json.loads(capsys.readouterr().out)
    (sentence,) = answer["left_out"]
    assert (answer["status"], answer["total_cost"]) == ("optimal", COST)
    assert main(["solve", str(tmp_path / "plan.xlsx")]) == 0
    *_, verdict, last = capsys.readouterr().out.splitlines()
    assert "Best only for a simpler job: 1 thing left out" in verdict and "Proven" not in verdict
    assert last == f"Left out: {sentence}"
    summary = list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values)
    assert summary[3:5] == [("Status", "Best only for a simpler job: 1 thing left out"), ("Left out", sentence)]
    assert "No plan can cost less than" not in dict(summary)


def test_version_3_comes_back_whole(workbook, tmp_path):
    tables = workbook(YEARLY).read({"totals": "one-shipment", "note:all": "ignore", "road-factor": "1.3"}).tables
    scenario = open_file(SAVED / "version-3.sfctp").scenarios[2]
    assert scenario.tables == read_problem(SAVED / "layout-3.xlsx").tables == tables
    assert (scenario.is_current, tables.demand_period, len(scenario.result.left_out)) == (True, "year", 2)
    save_project(Project((Scenario("Base", tables, Findings(scenario.result)),)), tmp_path / "a.sfctp")
    export_plan(scenario.result, tmp_path / "a.xlsx")
    assert {read_problem(tmp_path / name).left_out for name in ("a.sfctp", "a.xlsx")} == {scenario.result.left_out}


def test_an_import_replaces_what_was_left_out_of_the_same_table(tmp_path):
    orders = write_book(tmp_path / "orders.xlsx", with_column("Toll", 3, sheets=ORDERS))
    plain = write_book(tmp_path / "plain.xlsx", {"Customers": CUSTOMERS})
    answers = ADDED_UP | {"column:toll": "skip"}
    assert len(read_problem(orders, answers=answers).left_out) == 2
    save_project(Project.of(read_problem(orders, answers=answers).tables), tmp_path / "a.sfctp")
    assert read_problem(tmp_path / "a.sfctp", imports=[plain]).left_out == ('Rates: the column "Toll" is not used.',)


def test_it_follows_its_card(workbook):
    tables = workbook(YEARLY).read({"totals": "by-period", "note:all": "ignore", "road-factor": "1.3"}).tables
    assert [row.part for row in tables.left_out] == ["Groupage"]
    assert Problem(remove_card(rename_card(tables, 0, "Brandt"), 0)).left_out == ()


@pytest.mark.parametrize("heading", ["Demand kg per year", "Monthly demand (kg)", "Demand kg/quarter"])
def test_a_long_periods_demand_on_a_tariff_for_shipments_is_asked_about(workbook, heading):
    customers = [["Customer", heading, *YEARLY["Customers"][0][2:]], *YEARLY["Customers"][1:]]
    book, answers = workbook(YEARLY | {"Customers": customers, "Groupage": CARD}), {"road-factor": "1.3"}
    assert f'Customers!B1: "{heading}" is for a' in book.asks(answers)
    assert "priced as one shipment" in book.read(answers | {"totals": "one-shipment"}).left_out[0]
    assert book.read(answers | {"totals": "by-period"}).left_out == ()


def test_the_period_is_remembered_for_a_card_that_comes_later(tmp_path):
    sites = {name: YEARLY[name] for name in ("Plants", "Customers")}
    first = read_problem(write_book(tmp_path / "a.xlsx", sites | {"Rates": LISTS["Rates"]}))
    save_project(Project.of(first.tables), tmp_path / "a.sfctp")
    card, answers = (
        write_book(tmp_path / "card.xlsx", {"Groupage": CARD}),
        {"own-prices": "remove", "road-factor": "1.3"},
    )
    assert first.left_out == ()
    with pytest.raises(InputError, match="The demands are for a year"):
        read_problem(tmp_path / "a.sfctp", imports=[card], answers=answers)


def test_missing_distances_are_said_first(workbook):
    customers = [row[:2] for row in YEARLY["Customers"]]
    book = workbook({"Plants": PLANTS, "Customers": customers, "Groupage": CARD})
    assert book.asks().startswith("No distance is given to any destination, and Groupage goes by distance. Give")
    problem = book.read({"totals": "by-period"})
    assert solve_here(problem, "highs")[0].cause.startswith("No distance is given to any destination")


@pytest.mark.parametrize(("version", "count"), [(2, 1), (3, 0)])
def test_an_older_project_says_that_it_has_no_record(tmp_path, version, count):
    data = json.loads((SAVED / f"version-{version}.sfctp").read_text()) | {"active": 0}
    (tmp_path / "a.sfctp").write_text(json.dumps(data))
    assert sum("kept no record" in each for each in read_problem(tmp_path / "a.sfctp").warnings()) == count


def test_prices_with_no_heading_and_rows_cut_off_from_their_card_are_left_out(tmp_path):
    def rows(area, price):
        return [[area, "Next day", "Ox", price, 2 * price], [None, None, "Yak", price + 1, 2 * price + 1]]

    card = [[None, None, None, 1, 2], ["Postcode", "Service", "Vendor", "Rate"], *rows("LS", 4), *rows("BD", 5)]
    card += [[None, "Economy", "Ox", "On request"], [None, None, "Yak", 9, 18], *rows("SE", 7), *rows("SW", 8)]
    customers = [["Customer", "Demand", "Postcode"], ["Elm", 2, "LS1 4AB"]]
    path = write_book(tmp_path / "card.xlsx", {"Plants": PLANTS, "Customers": customers, "Card": card})
    assert list(read_problem(path).left_out) == [
        "The prices at Card!A2:D6 seem to go on at Card!B7:D12, which is not used.",
        "The numbers beside the prices at Card!A2:D6, from Card!E3 on, are not used: they have no heading.",
    ]
