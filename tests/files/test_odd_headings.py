"""Headings and leading columns that look like something else: slabs, prices, one period or a first entry."""

from datetime import date, timedelta

import pytest

from tests.files.test_side_details import COST, CUSTOMERS, PLAIN, PLANTS, RATES


def test_a_customers_tier_is_no_slab(workbook):
    assert workbook(PLAIN | {"Master": [["Customer", "Tier"], ["Elm", "Gold"], ["Fir", "Silver"]]}).total() == COST


def test_a_sites_greatest_weight_is_no_slab(workbook):
    book = workbook(PLAIN | {"Docks": [["Location", "Max weight"], ["Ash", 900], ["Bay", 700]]})
    assert book.asks().startswith("Docks!A1:B3: what does this table hold?")
    assert book.total({"table:docks": "skip"}) == COST


def test_lanes_with_no_prices_are_left_out_where_others_price_their_sites(workbook):
    emissions = [["From", "To", "CO2 per unit"], ["Ash", "Elm", 0.9], ["Bay", "Fir", 0.3]]
    book = workbook(PLAIN | {"Emissions": emissions})
    assert book.total() == COST
    assert "Emissions!A1:C3 names lanes and gives no prices" in book.read().left_out[0]
    assert "No column is headed as the rate" in book.asks({"table:emissions": "rate-card"})


@pytest.mark.parametrize(("days", "span"), [(1, "day"), (7, "week"), (31, "month")])
def test_a_forecast_by_date_is_one_period_and_says_so_unless_it_is_gathered(workbook, days, span):
    dates = [date(2027, 1, 4) + timedelta(days * at) for at in range(2)]
    forecast = [["Customer", "Date", "Demand"], *([name, day, 30] for name in ("Elm", "Fir") for day in dates)]
    book = workbook(PLAIN | {"Customers": forecast})
    assert book.total({"gather": span}) == 2 * (30 * 2 + 30 * 1)
    more = workbook(PLAIN | {"Customers": forecast, "Plants": [PLANTS[0], ["Ash", 90], ["Bay", 40]]})
    assert more.total() == more.total({"gather": "all"}) == 60 * 2 + 40 * 1 + 20 * 5
    assert "takes them for one period" in more.read().left_out[0]


@pytest.mark.parametrize(
    "units",
    [
        ([None, "t"], [None, "kg"], [None, None, "EUR/kg"]),
        (["-", "[t]"], ["Unit", "in kg"], ["-", "-", "€ per kg"]),
    ],
)
def test_a_row_of_units_belongs_to_the_headings(workbook, units):
    plants = [PLANTS[0], ["Ash", 0.06], ["Bay", 0.01]]
    tables = zip((PLAIN | {"Plants": plants}).items(), units, strict=True)
    book = workbook({name: [rows[0], row, *rows[1:]] for (name, rows), row in tables})
    assert book.total() == 30 * 2 + 10 * 1 + 10 * 5


@pytest.mark.parametrize(
    "laid_out", [lambda rows: [*rows[:2], [], *rows[2:]], lambda rows: [row[::-1] for row in rows]]
)
def test_a_row_of_units_may_stand_before_a_blank_row_or_begin_with_one(workbook, laid_out):
    rates = laid_out([RATES[0], [None, None, "EUR/unit"], *RATES[1:]])
    assert workbook(PLAIN | {"Rates": rates}).total() == COST


def test_a_site_with_a_unit_for_its_amount_is_no_row_of_units(workbook):
    book = workbook(PLAIN | {"Customers": [CUSTOMERS[0], ["Elm", "kg"], ["Fir", 20]]})
    assert book.asks().startswith('Customers!B2: "kg" is not a number')


@pytest.mark.parametrize("first", [("Kind", "Own", "Hired"), (None, 0, 1)])
def test_a_matrix_may_have_a_column_before_its_names(workbook, first):
    matrix = [["From", "Elm", "Fir"], ["Ash", 2, 5], ["Bay", 4, 1]]
    book = workbook(PLAIN | {"Rates": [[cell, *row] for cell, row in zip(first, matrix, strict=True)]})
    assert book.total() == COST
    assert ("Rates: columns not used: Kind." in book.read().warnings()) == bool(first[0])


def test_a_currency_before_a_matrix_is_not_passed_over(workbook):
    matrix = [["Currency", "From", "Elm", "Fir"], ["EUR", "Ash", 2, 5], ["SEK", "Bay", 4, 1]]
    assert workbook(PLAIN | {"Rates": matrix}).asks()


def test_a_column_may_say_surplus_or_deficit(workbook):
    ports = [["Kind", "Port", "Quantity"], *(["Surplus", *row] for row in PLANTS[1:])]
    ports += [["Deficit", *row] for row in CUSTOMERS[1:]]
    assert workbook({"Plants": ports, "Rates": RATES}).total() == COST


def test_titles_side_by_side_are_no_headings(workbook):
    rows = [["Demand", None, None, "Inventory"], ["Store", "Demand", None, "Warehouse", "Ash", "Bay", "Cob"]]
    rows += [["Elm", 30, None, "Units", 60, 40, 5], ["Fir", 20], [], [], ["Unit costs"]]
    rows += [[None, "Ash", "Bay", "Cob"], ["Elm", 2, 4, 9], ["Fir", 5, 1, 9]]
    assert workbook({"Data": rows}).total() == COST
