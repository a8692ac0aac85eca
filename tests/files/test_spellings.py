"""The newer sheets as people save and type them: dates in parts or in other spellings, totals and remarks."""

from datetime import date, timedelta
from itertools import product

import pytest

from sfctp_gui import InputError, read_forecast, read_problem, roll_on
from sfctp_gui.files.account.next_week import continues
from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.mapping.places import read_degrees
from sfctp_gui.files.mapping.role_names import role_words
from sfctp_gui.files.reading import interpret
from sfctp_gui.files.tidy.date_parts import with_whole_dates
from tests.files.test_period_layouts import DATED
from tests.support.rolling import planned, three_weeks
from tests.support.workbooks import changed, write_book, write_folder

DAYS = [date(2026, 1, 5) + timedelta(23 * at) for at in range(16)]
PAST = {name: DATED[name] for name in ("Plants", "Rates")}
PAST["Shipments"] = [["Ship date", "Origin", "Customer", "Weight", "Freight paid"]]
PAST["Shipments"] += [[day, "Ash", ("Elm", "Fir", "Oak")[at % 3], 2, 30 + at] for at, day in enumerate(DAYS)]
OWN = {
    "Sources": [["Name", "Supply"], ["Ash", 90]],
    "Destinations": [["Name", "Demand"], ["Elm", None]],
    "Lanes": [["Source", "Destination", "Rate"], ["Ash", "Elm", 2]],
}
OWN_PAST = OWN | {"History": [["Destination", "Load", "Date"], *(["Elm", 2, day] for day in DAYS)]}
OWN_WEEKS = OWN | {
    "Periods": [["Name"], ["2027-01-04"], ["2027-01-11"]],
    "Demands": [["Destination", "Period", "Demand"], ["Elm", "2027-01-04", 5], ["Elm", "2027-01-11", 7]],
}


def in_parts(sheets, name, headings, parts=lambda day: [day.year, day.month, day.day]):
    head, *rows = sheets[name]
    at = next(at for at, value in enumerate(rows[0]) if isinstance(value, date))
    rows = [[*row[:at], *parts(row[at]), *row[at + 1 :]] for row in rows]
    return sheets | {name: [[*head[:at], *headings, *head[at + 1 :]], *rows]}


def demands(problem):
    return [(row.destination, row.period, row.demand) for row in problem.tables.demands]


@pytest.mark.parametrize(
    ("sheets", "name", "headings", "parts"),
    [
        (PAST, "Shipments", ["Year", "Month", "Day"], lambda day: [day.year, day.month, day.day]),
        (PAST, "Shipments", ["SHIP_DD", "SHIP_MM", "SHIP_YR"], lambda day: f"{day:%d %b %y}".split()),
        (OWN_PAST, "History", ["Tag", "Monat", "Jahr"], lambda day: [day.day, day.month, day.year]),
    ],
)
def test_past_shipments_with_dates_in_three_columns(workbook, sheets, name, headings, parts):
    problem = workbook(in_parts(sheets, name, headings, parts)).read()
    assert [row.date for row in problem.tables.history] == list(map(str, DAYS))
    assert not problem.left_out and any("read as one date" in note for note in problem.notes)


def test_orders_with_dates_in_three_columns_or_as_excels_numbers(workbook):
    expected = [("Elm", "Jan 2027", "10"), ("Elm", "Jan 2027", "5"), ("Fir", "Jan 2027", "7"), ("Oak", "Feb 2027", "9")]
    parted = in_parts(DATED, "Orders", ["Delivery year", "Delivery month", "Delivery day"])
    counted = in_parts(DATED, "Orders", ["Delivery date"], lambda day: [(day - date(1899, 12, 30)).days])
    whole = workbook(DATED).read({"gather": "month"})
    for sheets in (parted, counted):
        problem = workbook(sheets).read({"gather": "month"})
        assert (demands(problem), problem.left_out) == (demands(whole), ())
    assert {each[:2] for each in demands(whole) if each[2] != "0"} == {each[:2] for each in expected}
    said = workbook(changed(parted, ("Orders", 2, 4, 32))).asks({"gather": "month"})
    assert 'Orders!C3: "2027 / 1 / 32 (year, month, day)" is not a date' in said


LINES = [["Year", "Month", "Day", "Order", "Customer", "Product", "Quantity"]]
LINES += [[2027, 1, 4, 100 + at, *pair, 10] for at, pair in enumerate(product(("Elm", "Fir"), ("Tea", "Rice")))]
BESIDE = {
    "Stock": [["Plant", "Product", "Stock"], *([*pair, 500] for pair in product(("Ash", "Yew"), ("Tea", "Rice")))],
    "Rates": [["Source", "Destination", "Rate"], *([*pair, 2] for pair in product(("Ash", "Yew"), ("Elm", "Fir")))],
}


@pytest.mark.parametrize("between", [[[]], [[], []], [[], ["Plants"]]])
def test_a_table_under_dates_in_three_columns_is_left_as_it_is(workbook, between):
    sheets = {"Week": [*LINES, *between, ["Plant", "Fixed cost"], ["Ash", 600], ["Yew", 50]]} | BESIDE
    assert workbook(sheets).total() == 4 * 10 * 2 + 50


@pytest.mark.parametrize("between", [[[]], [[], ["Second shift"]], [[], LINES[0]]])
def test_dates_in_three_columns_go_on_after_a_blank_row(between):
    rows = with_whole_dates(Sheet("Week", [*LINES[:3], *between, *LINES[3:], [], [2027, 6, 31, 9, "Elm"]])).rows
    assert [row[0] for row in rows[-4:] if row] == ["2027-01-04", "2027-01-04", "2027 / 6 / 31 (year, month, day)"]


def test_figures_per_day_month_and_year_are_no_date():
    sheet = Sheet(
        "Customers", [["Name", *(f"Drops per {each}" for each in ("day", "month", "year"))], ["Elm", 1, 4, 48]]
    )
    assert with_whole_dates(sheet) is sheet


def test_the_order_sheet_keeps_its_dates_in_three_columns(workbook):
    book = workbook({"Orders": LINES} | BESIDE)
    tables = book.read().tables
    assert [list(tables.order_sheet.headings), *(list(line.cells) for line in tables.order_sheet.lines)] == LINES
    assert continues(tables, read_book(book.path))


def test_the_preview_calls_gathered_dates_dates(tmp_path):
    orders = read_book(write_book(tmp_path / "a.xlsx", DATED))
    fields = interpret(orders, {"gather": "week"}).mapping.tables_for("destinations")[0].fields
    shown = {each.label: role_words(each.role) for each in fields}
    assert (shown["Order"], shown["Delivery date"]) == ("Order or line", "Date of the line")


@pytest.mark.parametrize("spelt", [("04/01/2027", "11/01/2027"), ("1/4/27", "1/11/27"), ("4 Jan 2027", 46398)])
def test_a_period_may_be_spelt_otherwise_than_in_periods(workbook, spelt):
    sheets = changed(OWN_WEEKS, ("Demands", 1, 1, spelt[0]), ("Demands", 2, 1, spelt[1]))
    assert demands(workbook(sheets).read()) == [("Elm", "2027-01-04", "5"), ("Elm", "2027-01-11", "7")]


def test_a_date_that_may_be_either_of_two_periods_is_refused(workbook):
    sheets = changed(OWN_WEEKS, ("Periods", 2, 0, "2027-04-01"), ("Demands", 2, 1, "01/04/2027"))
    assert 'Demands!B3: "01/04/2027" is not a period in Periods' in workbook(sheets).asks()


def test_a_total_and_remarks_on_our_own_lists(workbook):
    sheets = OWN_WEEKS | {
        "Periods": [["Name", "Remarks"], ["2027-01-04", "checked"], ["2027-01-11"]],
        "Demands": [*OWN_WEEKS["Demands"], ["Total", None, 12]],
    }
    problem = workbook(sheets).read()
    assert demands(problem) == [("Elm", "2027-01-04", "5"), ("Elm", "2027-01-11", "7")]
    assert 'Demands!A4: the row "Total" was skipped, as a total.' in problem.notes


@pytest.mark.parametrize(
    "depots",
    [
        [["Name", "Capacity"], ["Hull"], [], ["Kiel"]],
        [["Name", "Capacity", "Remarks"], ["Hull", None, "new"], ["Kiel"]],
    ],
)
def test_our_depots_with_an_empty_row_or_remarks_stay_depots(workbook, depots):
    sheets = {
        "Depots": depots,
        "Supplies": [["Source", "Supply", "Cost per unit"], ["Hull", 9, 0]],
        "Demands": [["Destination", "Demand"], ["Kiel", 5]],
        "Lanes": [["Source", "Destination", "Rate"], ["Hull", "Kiel", 2]],
        "Settings": [["Setting", "Value"], ["Layout version", 3]],
    }
    assert (workbook(sheets).read().depots, workbook(sheets).total()) == (["Hull", "Kiel"], 5 * 2)


def test_coordinates_in_full_width_digits():
    assert read_degrees("４４．８") == "44.8"


def test_a_file_with_another_separator_is_no_evidence_for_the_decimal_mark(tmp_path):
    folder = write_folder(tmp_path / "in", changed(OWN, ("Lanes", 1, 2, 2.5), ("Destinations", 1, 1, 5)))
    (folder / "Sources.csv").write_text("Name;Supply\nAsh;1.200\n")
    with pytest.raises(InputError, match=r'does "1\.200" mean 1\.2 or 1200'):
        read_problem(folder)


def test_a_forecast_drops_the_notes_on_earlier_files_and_keeps_those_of_rolling_on(tmp_path):
    def forecast(*weeks):
        rows = [["Customer", "Product", *weeks], ["Agra", "Tea", *[5] * len(weeks)]]
        return write_book(tmp_path / "forecast.xlsx", {"Demand": rows})

    rolled = roll_on(planned(three_weeks()))
    first = read_forecast(rolled, forecast("W2", "W3"))
    second = read_forecast(first, forecast("W2", "W3", "W4"))
    assert [note[:9] for note in second.notes if "will be planned" in note] == ["3 periods"]
    assert second.notes[: len(rolled.notes)] == rolled.notes != ()
