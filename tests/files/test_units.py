"""Units are converted where the file states both sides, and asked for where it does not."""

from decimal import Decimal
from decimal import Decimal as D

import pytest

from sfctp_gui.text.numbers import money_text
from tests.support.lane_lists import COST, CUSTOMERS, LANES, LISTS, PLANTS, TABLEAU, headed, with_column

KG = {"supply": "Supply (kg)", "demand": "Demand (kg)"}
MATRIX = [row[:4] for row in TABLEAU[:3]]
SITES_IN_KG = {name: headed(**KG)[name] for name in ("Plants", "Customers")}


def formatted(cells, number_format):
    def change(book):
        for (cell,) in book["Rates"][cells]:
            cell.number_format = number_format

    return change


CONVERTED = {
    "per 100 kg": (headed("Rate per 100 kg", **KG), COST / 100),
    "a title": (headed(title="Tariff in EUR/t", **KG), COST / 1000),
    "per cwt": (headed("$/cwt", "Supply (lb)", "Demand (lb)"), COST / 100),
    "per thousand": (headed("Rate (per 1,000 units)"), COST / 1000),
    "cents": (headed("Rate (cents)"), COST / 100),
    "thousands": (headed(supply="Supply ('000)", demand="Demand (thousands)"), COST * 1000),
    "supply in tonnes": (headed(supply="Supply (t)", demand="Demand (kg)"), COST),
    "a year to a month": (
        headed(supply="Annual supply", demand="Monthly demand")
        | {"Plants": [["Plant", "Annual supply"], ["Ash", 720], ["Bay", 480]]},
        COST + 20,
    ),
    "per shipment": (headed("Rate (per shipment)"), 2 + 3 + 4),
    "a basis for each row": (
        with_column("UOM", ["per kg", "flat", "kg", "kg", "kg", "per 100 kg"], sheets=headed(**KG)),
        100 + 3 + 1.2,
    ),
    "in the cells": (
        SITES_IN_KG | {"Rates": [LISTS["Rates"][0], *([*row[:2], f"{row[2] * 100} /100 kg"] for row in LANES)]},
        COST,
    ),
    "tonne-km": (with_column("Distance (km)", 500, sheets=headed("Rate per tonne-km", **KG)), COST / 2),
    "miles": (with_column("Miles", 10, sheets=headed("Rate per kg per km", **KG)), COST * 16.09344),
    "a table of distances": (
        headed("Rate per kg per km", **KG) | {"Distances (km)": [MATRIX[0], ["Ash", 2, 2, 2], ["Bay", 2, 2, 2]]},
        COST * 2,
    ),
    "a lot in a column of its own": (
        with_column("UoM", "KG", sheets=with_column("Pricing unit", 100, sheets=headed(**KG))),
        COST / 100,
    ),
    "kilotonnes": (headed("Rate per tonne", "Supply (kt)", "Demand (kt)"), COST * 1000),
    "a basis beside a matrix": (
        SITES_IN_KG
        | {"Rates": [[*row, text] for row, text in zip(MATRIX, ["Basis", "per kg", "per 2 kg"], strict=True)]},
        100 + 10 * 3 + 10 * 2.5 + 30 * 2,
    ),
    "fuel": (with_column("FSC %", 20), COST * 1.2),
    "a matrix": (SITES_IN_KG | {"Rates per tonne": MATRIX}, COST / 1000),
    "a tableau": ({"Plan": [["Cost in $ per 100 lb; supply and demand in lb"], *TABLEAU]}, COST / 100),
}


@pytest.mark.parametrize("case", CONVERTED)
def test_what_the_file_states_is_converted_and_said(workbook, case):
    sheets, cost = CONVERTED[case]
    book = workbook(sheets)
    assert book.total() == pytest.approx(cost)
    assert book.read().notes or case == "per shipment"


ASKED = {
    "pallets": (
        headed("Rate per pallet", "Supply (cases)", "Demand (cases)"),
        "cases make one pallet",
        {"factor:cases per pallet": "40"},
        COST / 40,
    ),
    "cases": (
        headed("Rate per case", "Supply (pallets)", "Demand (pallets)"),
        "cases make one pallet",
        {"factor:cases per pallet": "40"},
        COST * 40,
    ),
    "weeks": (
        headed(supply="Supply per month", demand="Demand per week")
        | {"Plants": [["Plant", "Supply per month"], ["Ash", 240], ["Bay", 160]]},
        "weeks make one month",
        {"factor:weeks per month": "4"},
        COST + 20,
    ),
    "currency": (
        with_column("Currency", ["EUR"] * 3 + ["PLN"] * 3),
        "EUR is one PLN",
        {"factor:eur per pln": "0.9"},
        COST - 12,
    ),
    "trucks": (headed("Rate per truck", **KG), "kg make one truck", {"factor:kg per truck": "25"}, 2 * 2 + 3 + 2 * 4),
    "trucks in a matrix": (SITES_IN_KG | {"Rates per truck": MATRIX}, "one truck", {"factor:kg per truck": "25"}, 15),
    "a title at odds with a heading": (
        headed("Rate/kg", title="Tariff in EUR/t", **KG),
        "EUR/t",
        {"note:all": "ignore"},
        COST,
    ),
    "an unknown unit": (
        headed("Rate per kg", "Supply (bbl)", "Demand (bbl)"),
        "one bbl",
        {"factor:kg per bbl": "2"},
        COST * 2,
    ),
    "containers": (headed(title="USD per 40ft container", **KG), "one truck", {"factor:kg per truck": "50"}, 9),
    "fuel after a discount": (
        with_column("Discount", "60%", sheets=with_column("FSC %", 25)),
        "Discount",
        {"column:discount": "discount"},
        COST / 2,
    ),
    "handling by the rate's basis": (
        with_column("Handling", 1, sheets=headed("Rate per 100 kg", **KG)),
        "Handling",
        {"column:handling": "add-rate"},
        (COST + 100) / 100,
    ),
    "no unit": (headed("Rate per 100 kg"), "name no unit", {"unit": "t"}, COST * 10),
    "per km of what": (
        with_column("km", 10, sheets=headed("Rate per km")),
        "whole shipment",
        {"per:3": "shipment"},
        90,
    ),
    "only distances": (
        {"Plan": [["Distance in km"], *TABLEAU]},
        "no prices",
        {"factor:cost per distance": "0.5"},
        COST / 2,
    ),
}


@pytest.mark.parametrize("case", ASKED)
def test_a_missing_factor_is_asked_for(workbook, case):
    sheets, words, answers, cost = ASKED[case]
    book = workbook(sheets)
    assert words in book.asks()
    assert book.total(answers) == pytest.approx(cost)


@pytest.mark.parametrize("factor", ["0", "-3", "many", "NaN"])
def test_a_factor_must_be_a_number_above_zero(workbook, factor):
    assert "one pallet" in workbook(ASKED["pallets"][0]).asks({"factor:cases per pallet": factor})


def test_us_dollars_keep_their_code_and_are_not_canadian_ones(workbook):
    assert workbook(headed("Rate (USD)"), formatted("C2:C7", '"$"0.00')).read().tables.currency == "USD"
    assert "exchange rate" in workbook(headed("Rate (CAD)"), formatted("C2:C4", "0.00 [$USD]")).asks()
    assert [money_text(Decimal(-5), each) for each in ("$", "USD")] == ["-$5.00", "-5.00 USD"]


def test_formats_count(workbook):
    def two_currencies(book):
        formatted("C2:C4", "0.00 [$€-407]")(book)
        formatted("C5:C7", "[$£-809]0.00")(book)

    assert "EUR is one GBP" in workbook(LISTS, two_currencies).asks()
    assert workbook(headed("Rate (CAD)"), formatted("C2:C7", '"$"0.00')).read().tables.currency == "CAD"
    assert workbook(with_column("Fuel", 0.1), formatted("D2:D7", "0%")).total() == pytest.approx(COST * 1.1)


@pytest.mark.parametrize(("least", "most"), [("Min", "Max"), ("Min kg", "Max kg"), ("Minimum (kg)", "Maximum (kg)")])
def test_min_beside_max_starts_a_slab(workbook, least, most):
    rows = [["Origin", "Destination", least, most, "Rate"], ["Ash", "Elm", 0, 299, 0.3], ["Ash", "Elm", 300, 999, 0.2]]
    assert price(workbook(SITES_IN_KG | {"Rates": rows}).read({"rates": "all-units"}), 400) == 80


def test_rival_vehicles_priced_only_by_the_truck(workbook):
    rows = [
        ["Origin", "Destination", "Carrier", "Capacity", "Rate per truck"],
        ["Ash", "Elm", "Van", 10, 4],
        ["Ash", "Elm", "Lorry", 40, 9],
    ]
    problem = workbook(LISTS | {"Rates": rows}).read({"offers": "cheapest"})
    assert [price(problem, load) for load in (15, 35)] == [8, 9]


def test_the_same_unit_answer_converts_no_unit(workbook):
    assert workbook(headed("Rate per tonne", **KG)).total({"same-unit": "yes"}) == COST


def price(problem, load):
    found = problem.tariff((0, 0)).price(D(str(load)))
    return found and found.total


def card(*headers, prices=(10, 8, 6), unit="kg"):
    sites = {
        "Plants": [["Plant", f"Supply ({unit})"], *PLANTS[1:]],
        "Customers": [["Customer", f"Demand ({unit})"], *CUSTOMERS[1:]],
    }
    return sites | {"Rates": [["Origin", "Destination", *headers], ["Ash", "Elm", *prices]]}


def test_slabs_in_another_unit_keep_their_gaps_and_gain_none(workbook):
    answers = {"slab-prices": "charges", "charges": "total"}
    problem = workbook(card("0-1 t", "1.1-2 t", "2.5-4 t")).read(answers)
    assert [price(problem, load) for load in (1000, 1001, 2000, 2400, 2500)] == [10, 8, 8, None, 6]
    problem = workbook(card("0-100 kg", "101-200 kg", "300-900 kg", unit="t")).read(answers)
    assert [price(problem, load) for load in (0.1, 0.1005, 0.25, 0.3)] == [10, 8, None, 6]


@pytest.mark.parametrize(
    ("sheets", "prices"),
    [
        (card("MC", "L5C", "M5C", "M1M", prices=(20, 10, 8, 6), unit="lb"), {100: 20, 499: 49.9, 500: 40, 1000: 60}),
        (card("M", "N", "Q45", "Q100", prices=(50, 10, 8, 6)), {2: 50, 44: 440, 45: 360, 100: 600}),
        (card("Rate 0 à 50 kg", "Rate between 51 and 100 kg", "Rate 101kg以上"), {50: 500, 51: 408, 101: 606}),
        (card("Rate bis 50", "Rate bis 100", "Rate ab 101"), {50: 500, 51: 408, 101: 606}),
    ],
)
def test_the_trades_break_codes(workbook, sheets, prices):
    problem = workbook(sheets).read({"rates": "all-units"} if "Rate" in sheets["Rates"][0][2] else {})
    assert {load: float(price(problem, load)) for load in prices} == prices


@pytest.mark.parametrize(("charges", "expected"), [("added", [13, 21]), ("total", [13, 11])])
def test_an_added_charge_is_paid_once(workbook, charges, expected):
    answers = {"charges": charges, "column:toll": "add-charge"}
    wide = card("Charge 0-10", "Charge 11+", "Toll", prices=(10, 8, 3))
    long = wide | {
        "Rates": [
            ["Origin", "Destination", "Slab", "Charge", "Toll"],
            ["Ash", "Elm", "11+", 8, 3],
            ["Ash", "Elm", "0-10", 10, 3],
        ]
    }
    for sheets in (wide, long):
        assert [price(workbook(sheets).read(answers), load) for load in (5, 15)] == expected
