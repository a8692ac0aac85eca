"""How often each site is served, and what a planner's sheets say of CO2."""

import pytest

from sfctp_gui.files.mapping.delivery_words import times_a_year
from tests.files.test_history_layouts import RATES, REST, asks
from tests.support.order_books import reading, tables_of

CUSTOMERS = [["Customer", "Demand kg per year"], ["Elm", 5200], ["Fir", 26000]]
YEARLY = {"Customers": CUSTOMERS, "Plants": [["Plant", "Capacity kg"], ["Ash", 90000]], "Rates": RATES[:3]}


def counts(sheets, answers=None):
    return [row.deliveries for row in tables_of(sheets, answers or {}).destinations]


def beside(heading, *cells, demand=CUSTOMERS[0][1]):
    rows = [[*row, cell] for row, cell in zip(CUSTOMERS[1:], cells, strict=True)]
    return YEARLY | {"Customers": [["Customer", demand, heading], *rows]}


def test_yearly_demands_ask_how_often(workbook):
    assert list(asks(YEARLY)) == ["deliveries"]
    assert workbook(YEARLY).total({"deliveries": "weekly"}) == 52 * (50 + 150)
    assert [counts(YEARLY, {"deliveries": each})[0] for each in ("daily", "30", "2 x week")] == ["260", "30", "104"]
    assert counts(YEARLY, {"totals": "one-shipment"}) == counts(YEARLY, {"deliveries": "one-shipment"}) == ["", ""]
    assert "no number of deliveries" in reading(YEARLY, {"deliveries": "0"}).problems[0]


@pytest.mark.parametrize(
    "sheets",
    [
        beside("Deliveries per year", 52, 104),
        beside("Deliveries per week", 1, 2),
        beside("Orders per year", 52, 104),
        beside("Delivery frequency", "weekly", "2 x week"),
        beside("Average order size (t)", 0.1, 0.25),
        beside("Drop size kg", 100, 251),
    ],
)
def test_a_customers_own_column_answers(sheets):
    tables = tables_of(sheets, {})
    assert [(row.demand, row.deliveries) for row in tables.destinations] == [("5200", "52"), ("26000", "104")]
    assert tables.left_out == ()


def test_a_size_and_a_count_make_the_demand():
    rows = [["Customer", "Average order kg", "Deliveries per year"], ["Elm", 100, 52], ["Fir", 250, 104]]
    tables = tables_of(YEARLY | {"Customers": rows}, {})
    assert (tables.destinations[1].demand, tables.destinations[1].deliveries, tables.demand_period) == (
        "26000",
        "104",
        "year",
    )


@pytest.mark.parametrize(
    ("sheets", "key", "answer"),
    [
        (beside("Frequency", 1, 2), "measure:1:frequency", "per week"),
        (beside("Frequency", "weekly", "biweekly"), "factor:biweekly per year", "104"),
        (beside("Deliveries per year", 52, None), "deliveries", "104"),
        (beside("Deliveries per year", 52, 104, demand="Demand kg"), "period", "year"),
    ],
)
def test_what_the_column_leaves_open_is_asked(sheets, key, answer):
    assert list(asks(sheets)) == [key]
    assert counts(sheets, {key: answer}) == ["52", "104"]


def test_frequencies_in_words():
    words = {"Daily": 260, "twice a week": 104, "3x/wk": 156, "every 2 weeks": 26, "every other week": 26}
    words |= {"Mon, Thu": 104, "Mon-Fri": 260, "1 per month": 12, "14-tägig": 26, "2 weeks": None, "2-3 x week": None}
    assert {text: times_a_year(text) for text in words} == words


@pytest.mark.parametrize(("trunk", "is_asked"), [([0.05, 80], True), ([0.05, None], False)])
def test_depots_are_asked_about_where_the_size_of_their_loads_counts(trunk, is_asked):
    sheets = YEARLY | {
        "Depots": [["Depot", "Fixed cost per year"], ["Hub", 9]],
        "Rates": [*RATES[:3], ["Ash", "Hub", *trunk], ["Hub", "Elm", 0.1, 20]],
    }
    assert list(asks(sheets, {"deliveries": "52"})) == ["depot-deliveries"] * is_asked
    assert tables_of(sheets, {"deliveries": "52", "depot-deliveries": "monthly"}).depots[0].deliveries == "12"


SITES = {"Plants": REST["Plants"], "Customers": [["Customer", "Demand kg"], ["Elm", 500]]}
GRID = [["Distance km", "Minimum", "EUR per kg"], ["0-100", 45, 0.1], ["101-900", 45, 0.2]]
SITES["Distances"] = [["km", "Elm"], ["Ash", 200]]


def factors(tables):
    card = tables.cards[0]
    return card.co2_tonne_km or tables.co2_tonne_km, card.co2_truck_km or tables.co2_truck_km, tables.co2_price


@pytest.mark.parametrize(
    ("card", "expected"),
    [
        ([["CO2: 0.11 kg per tonne-km"], *GRID], ("0.11", "", "")),
        ([*GRID, [], ["Emissions 2026: 110 g CO₂e/tkm; 0,9 kg CO2 per truck-km"]], ("0.11", "0.9", "")),
        ([*GRID, [], ["CO2 factor (kg per t-km)", 0.11], ["Carbon price EUR per tonne", 80]], ("0.11", "", "80")),
        ([[*GRID[0], "gCO2e/tkm"], *([*row, 110] for row in GRID[1:])], ("0.11", "", "")),
        ([[*GRID[0], "kg CO2 per truck-mile"], *([*row, 1.609344] for row in GRID[1:])], ("", "1", "")),
        ([["CO2 in g per tonne-km is on request"], *GRID], ("", "", "")),
    ],
)
def test_co2_beside_a_tariff_is_no_price(card, expected):
    tables, without = (tables_of(SITES | {"Tariff": each}, {}) for each in (card, GRID))
    assert (factors(tables), tables.cards[0].rows, tables.left_out) == (expected, without.cards[0].rows, ())


def test_a_title_keeps_its_prices_basis_beside_co2():
    card = [["EUR per 100 kg, CO2 0.11 kg per tonne-km"], ["Distance km", "Minimum", "Rate"], ["0-900", 45, 20]]
    tables = tables_of(SITES | {"Tariff": card, "Settings": [["Setting", "Value"], ["CO2 price per tonne", 80]]}, {})
    assert (factors(tables), tables.cards[0].lot) == (("0.11", "", "80"), "100")


@pytest.mark.parametrize(
    "card",
    [
        [[*GRID[0], "g CO2/tkm"], [*GRID[1], 110], [*GRID[2], 90]],
        [*GRID, [], ["CO2 price: 80 EUR per tonne"]],
        [*GRID, [], ["CO2: 62 per pallet"]],
    ],
)
def test_co2_that_the_settings_cannot_hold_is_left_out(card):
    tables = tables_of(SITES | {"Tariff": card}, {})
    assert (factors(tables), len(tables.left_out)) == (("", "", ""), 1)
