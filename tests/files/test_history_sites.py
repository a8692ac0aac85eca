"""The sites and the period that past shipments give, and a history that is imported."""

import pytest

from tests.files.test_history_layouts import HEAD, REST, ROWS, asks, dated, shipments
from tests.support.histories import ANSWERS, history_sheets
from tests.support.order_books import reading, tables_of

CARD = {"Tariff": [["Carrier", "Minimum charge", "EUR per kg"], ["Ox", 50, 0.2]]}
DEPOTS = {"Depots": [["Depot", "Fixed cost per year EUR"], ["DC North", 1200]]}
TRUNK = {"Trunk": [["Origin", "Destination", "EUR per truck", "Payload (kg)"], ["Ash", "DC North", 300, 24000]]}
CUSTOMERS = [["Customer", "Demand kg per year"], ["Elm", 2000], ["Fir", 420], ["Oak", 50]]


def names(tables):
    return [[row.name for row in rows] for rows in (tables.sources, tables.depots, tables.destinations)]


def plain(sheets):
    return [[each if isinstance(each, int | float | None) else str(each) for each in row] for row in sheets]


@pytest.mark.parametrize("by", ["towns", "coordinates"])
def test_a_whole_study_asks_only_about_the_roads_and_the_slabs(by):
    sheets = {name: plain(rows) for name, rows in history_sheets(60, 8, 2, by=by).items()}
    assert list(asks(sheets)) == ["road-factor", "rates"]
    tables = tables_of(sheets, ANSWERS)
    assert (list(map(len, names(tables))), len(tables.history), tables.demand_period) == ([1, 2, 8], 60, "year")


def test_one_name_in_two_places_is_two_destinations():
    places = [
        ("Salem", "OR", 97301),
        ("Salem", "MA", "01970"),
        ("salem", "MA", 1970),
        ("Salem", "OR", None),
        ("Reno", "NV", 89501),
        ("Reno", "NV", 89502),
    ]
    rows = [[*row[:3], *place, row[4]] for row, place in zip(ROWS, places, strict=True)]
    tables = tables_of({"Loads": [[*HEAD[:3], "Dest City", "Dest State", "Dest Zip", "Weight kg"], *rows]} | CARD, {})
    assert [(row.name, row.state, row.postcode) for row in tables.destinations] == [
        ("Salem (97301 OR)", "OR", "97301"),
        ("Salem (01970 MA)", "MA", "01970"),
        ("Reno (89501)", "NV", "89501"),
        ("Reno (89502)", "NV", "89502"),
    ]


def test_a_customers_coordinates_may_stray_a_little_or_be_lacking():
    spots = [("n/a", 11.5), (50.1, 8.6), (48.104, 11.5), (52.5, 13.4), (51.3, 9.5), (48.11, 11.51)]
    rows = [[*row, *spot] for row, spot in zip(ROWS, spots, strict=True)]
    tables = tables_of({"Loads": [[*HEAD, "Lat", "Lon"], *rows]} | CARD, {"road-factor": "1"})
    assert {row.name: row.latitude for row in tables.destinations} == {
        "Fir (50.10, 8.60)": "50.1",
        "Elm": "48.104",
        "Oak": "52.5",
        "Fir (51.30, 9.50)": "51.3",
    }


@pytest.mark.parametrize("lists", [{}, DEPOTS, DEPOTS | {"Plants": REST["Plants"]}])
def test_shipments_to_and_from_a_depot(lists):
    rows = [*ROWS, [707, "2026-04-01", "Ash", "DC North", 900, 300], [708, "2026-04-03", "DC North", "Oak", 80, 50]]
    tables = tables_of({"Shipments": [HEAD, *rows]} | CARD | TRUNK | lists, {})
    assert names(tables) == [["Ash"], ["DC North"], ["Elm", "Fir", "Oak"]]
    assert [row[:2] for row in tables.history[6:]] == [("Ash", "DC North"), ("DC North", "Oak")]


def test_a_town_that_goods_went_to_and_left_from_may_be_a_depot():
    sheets = {"Shipments": [HEAD, *ROWS, [707, "2026-04-03", "Fir", "Oak", 400, 50]]} | CARD
    assert "trunk:fir" in asks(sheets)
    answers = {"depot-deliveries": "52"}
    assert names(tables_of(sheets, answers | {"trunk:fir": "yes"})) == [["Ash"], ["Fir"], ["Elm", "Oak"]]
    assert names(tables_of(sheets, {"trunk:fir": "no"})) == [["Ash", "Fir"], [], ["Elm", "Fir", "Oak"]]


def test_an_origin_that_the_list_of_plants_lacks():
    sheets = shipments([*ROWS, [707, "2026-04-03", "Bay", "Oak", 80, 50]])
    assert list(asks(sheets)) == ["origin:bay"]
    assert tables_of(sheets, {"origin:bay": "unknown"}).history[-1].source == ""
    assert [row[:2] for row in tables_of(sheets, {"origin:all": "source"}).sources] == [
        ("Ash", "9000"),
        ("Bay", "1000000"),
    ]


def test_shipments_into_a_plant_are_left_out():
    sheets = shipments([*ROWS, [707, "2026-04-03", "Steel Ltd", "Ash", 800, 50]])
    assert list(asks(sheets)) == ["origin:steel ltd", "trunk:ash"]
    tables = tables_of(sheets, {"origin:all": "unknown", "trunk:ash": "yes"})
    assert (names(tables)[2], len(tables.history)) == (["Elm", "Fir", "Oak"], 6)
    assert tables.left_out[0].text == "The plan is without 1 past shipment into Ash, as no lane leads to a source."


def test_a_plant_with_no_capacity_is_not_overlooked_beside_depots():
    sheets = {
        "Shipments": [[*row[:2], *row[3:]] for row in (HEAD, *ROWS)],
        "Plants": [["Plant", "City"], ["Ash", "Hamm"]],
    }
    assert names(tables_of(sheets | DEPOTS | CARD, {"depot-deliveries": "52"}))[:2] == [["Ash"], ["DC North"]]


def test_sites_are_known_by_their_numbers_and_towns_too():
    numbers = {"Elm": 11, "Fir": 12, "Oak": 13}
    lists = {
        "Plants": [["Plant", "City", "Capacity kg"], ["Main works", "Ash", 9000]],
        "Customers": [
            ["Customer no", "Customer name", "Demand kg per year"],
            *([f"00{at}", name, 500] for name, at in numbers.items()),
        ],
    }
    tables = tables_of(
        {"Shipments": [HEAD, *([*row[:3], numbers[row[3]], *row[4:]] for row in ROWS)]} | lists | CARD, {}
    )
    assert (len(tables.destinations), tables.history[0].source) == (3, "Main works")


def test_a_list_of_yearly_demands_scales_the_shipments(workbook):
    assert workbook(shipments() | {"Customers": CUSTOMERS}).total() == 2 * 230 + 170 + 50
    assert list(asks(shipments() | {"Customers": CUSTOMERS[:3]})) == ["unlisted"]
    assert len(tables_of(shipments() | {"Customers": CUSTOMERS[:3]}, {"unlisted": "skip"}).history) == 5
    new = {"Shipments": [HEAD, *ROWS], "Customers": [*CUSTOMERS, ["Yew", 5200]]} | CARD
    assert asks(new)["deliveries"].endswith("How often is Yew served?")
    assert [row.deliveries for row in tables_of(new, {"deliveries": "weekly"}).destinations] == ["", "", "", "52"]


def over(first, last):
    days = [first, first, first, last, last, last]
    return {"Shipments": [HEAD, *([row[0], day, *row[2:]] for row, day in zip(ROWS, days, strict=True))]} | CARD


@pytest.mark.parametrize(
    ("last", "period", "cost"),
    [("2026-01-30", "month", "100"), ("2026-03-31", "quarter", "300"), ("2026-12-18", "year", "1200")],
)
def test_a_plain_period_brings_the_sites_costs_to_it(last, period, cost):
    tables = tables_of(over("2026-01-02", last) | DEPOTS | TRUNK, {})
    assert (tables.demand_period, tables.depots[0].fixed_cost, tables.destinations[0].demand) == (period, cost, "")


def test_five_months_against_costs_for_a_year():
    months = over("2026-01-02", "2026-05-29")
    assert tables_of(months, {}).demand_period == ""
    assert "cover 5 months" in asks(months | DEPOTS | TRUNK)["span"]
    scaled, kept = (tables_of(months | DEPOTS | TRUNK, {"span": answer}) for answer in ("scale", "keep"))
    assert [row.demand for row in scaled.destinations] == ["2400", "1008", "120"]
    assert (scaled.history, scaled.demand_period, kept.destinations[0].demand) == (kept.history, "year", "")


def test_an_import_replaces_the_history():
    old = tables_of({"Shipments": [HEAD, *ROWS]} | CARD | DEPOTS | TRUNK, {})
    rows = [[*row[:3], row[3].replace("Oak", "Yew"), 2 * row[4], row[5]] for row in ROWS]
    new = tables_of({"Sheet1": [HEAD, *rows]}, {}, old)
    assert [row[:2] for row in new.destinations] == [("Elm", ""), ("Fir", ""), ("Oak", "0"), ("Yew", "")]
    assert (len(new.history), new.history[0].load, new.sources, new.depots) == (6, "200", old.sources, old.depots)


def test_our_own_sheet_may_be_imported_alone():
    sheet = [["Source", "Destination", "Load"], ["Ash", "Elm", 5], ["Ash", "Fir", 7]]
    assert len(tables_of({"History": sheet}, {}, tables_of(shipments(), {})).history) == 2


def test_an_import_asks_what_becomes_of_the_demands():
    old = tables_of({"Customers": CUSTOMERS} | REST, {"deliveries": "52"})
    file = {"Sheet1": dated("%d.%m.%Y")["Shipments"]}
    assert [each.key for each in reading(file, {}, old).open_questions] == ["past-demands"]
    kept, replaced = (tables_of(file, {"past-demands": answer}, old).destinations[0] for answer in ("keep", "replace"))
    assert (kept.demand, kept.deliveries, replaced.demand) == ("2000", "", "")
