"""Surpluses and deficits of empty boxes, and next week's forecast of them."""

import json
from pathlib import Path

import pytest

from sfctp_gui.cli import main
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.mapping.box_types import teu_of
from sfctp_gui.files.mapping.stock_words import sign_of_supplies
from sfctp_gui.files.opening import read_problem
from sfctp_gui.files.preview import Source, is_next_week, preview
from sfctp_gui.inputs.rows import ArrivalRow, OverruleRow
from tests.support.nonsense import as_sheets
from tests.support.weeks import DEMANDS, LANES, WEEKS, asked, empties, names, reading, tables_of
from tests.support.workbooks import write_book

SAVED = Path(__file__).parent / "saved"
ANSWERS = {"charges": "total", "unmet": "450"}
LATER = ["Week 2", "Week 3", "Week 4"]


def goods(tables):
    return [
        sorted((row[0], row.product, row.period, row[2]) for row in rows) for rows in (tables.supplies, tables.demands)
    ]


def test_a_signed_table_gives_depots_with_supplies_and_demands():
    assert asked(empties()) == ["charges", "unmet"]
    tables = tables_of(empties(), ANSWERS)
    assert (tables.sources, tables.destinations, sorted(tables.names("Depots"))) == ((), (), ["Hull", "Kiel", "Oslo"])
    assert [row[:2] for row in tables.products] == [("20DV", "1"), ("40HC", "2")]
    supplies, demands = goods(tables)
    assert (len(supplies), len(demands)) == (7, 6)
    assert ("Hull", "20DV", "Week 3", "5") in demands and ("Kiel", "20DV", "Week 3", "10") in supplies
    assert (tables.unit, tables.period_days, tables.shortage, tables.shortage_cost) == ("TEU", "7", "allowed", "450")
    assert (len(tables.stock), tables.left_out) == (3, ())


def test_the_same_table_in_other_shapes():
    title, _, *rows = empties()["Imbalance"]
    lines = [[*row[:2], week, figure] for row in rows for week, figure in zip(WEEKS, row[2:], strict=True)]
    signed = [title, ["Port", "Type", "Week", "Balance"], *lines]
    apart = [["Port", "Type", "Week", "Surplus", "Deficit"]]
    apart += [[*row[:3], *([row[3], None] if row[3] > 0 else [None, -row[3]])] for row in lines if row[3]]
    figures = {tuple(row[:3]): row[3] for row in lines}
    pairs, ports = [(week, box) for week in WEEKS for box in ("20DV", "40HC")], ("Hull", "Kiel", "Oslo")
    types = [title, ["Port", "Week", "20DV", "40HC"]]
    types += [
        [port, week, *(figures.get((port, box, week)) for box in ("20DV", "40HC"))] for port in ports for week in WEEKS
    ]
    both = [title, [None, *(week for week, _ in pairs)], ["Port", *(box for _, box in pairs)]]
    both += [[port, *(figures.get((port, box, week)) for week, box in pairs)] for port in ports]
    for rows in (signed, apart, types, both):
        tables = tables_of(empties() | {"Imbalance": rows}, ANSWERS)
        assert goods(tables) == goods(tables_of(empties(), ANSWERS))
        assert (len(tables.depots), len(tables.stock)) == (3, 3)


@pytest.mark.parametrize("heading", ["Port", "Depot", "Vobu"])
@pytest.mark.parametrize("order", [(4, 3, 2, 1, 0), (1, 0, 2, 3, 4), (1, 2, 3, 4, 0)])
def test_the_lanes_show_which_column_has_the_ports(order, heading):
    title, headings, *rows = empties()["Imbalance"]
    moved = [title, *([row[at] for at in order] for row in ([heading, *headings[1:]], *rows))]
    tables, plain = tables_of(empties() | {"Imbalance": moved}, ANSWERS), tables_of(empties(), ANSWERS)
    assert (tables.cards, tables.lanes, goods(tables)) == ((), plain.lanes, goods(plain))


def test_types_that_stand_first_and_outnumber_the_ports_are_no_sites():
    title, *rows = [*empties()["Imbalance"], ["Hull", "20RF", 3, 0, 1], ["Hull", "40RF", 3, 0, 1]]
    plain, moved = (
        tables_of(empties() | {"Imbalance": [title, *(row[::step] for row in rows)]}, ANSWERS) for step in (1, -1)
    )
    assert (moved.cards, moved.lanes, goods(moved)) == ((), plain.lanes, goods(plain))


@pytest.mark.parametrize("products", [["Nut", "Bolt"], ["Nut", "Bolt", "Pin", "Cog"]])
def test_products_that_stand_before_the_sites_leave_the_lanes_lanes(products):
    orders = [["Product", "Place", "Demand"], *([each, site, 10] for each in products for site in DEMANDS)]
    plants = [["Plant", "Supply"], ["Ash", 900], ["Bay", 900]]
    tables = tables_of({"Plants": plants, "Orders": orders, "Rates": [["From", "To", "Rate"], *LANES]})
    assert (tables.cards, list(tables.names("Destinations"))) == ((), list(DEMANDS))
    assert [row.name for row in tables.products] == products


def test_prices_that_waver_between_lanes_and_a_card_are_asked_about(monkeypatch):
    monkeypatch.setattr("sfctp_gui.files.keys.search.PASSES", 2)
    title, *rows = empties()["Imbalance"]
    sheets = empties() | {"Imbalance": [title, *(row[::-1] for row in rows)]}
    assert asked(sheets, ANSWERS)[0] == "table:2"
    assert tables_of(sheets, ANSWERS | {"table:2": "rate-card"}).lanes == tables_of(empties(), ANSWERS).lanes


def test_the_sign_is_asked_for_unless_the_sheet_says():
    assert "supply-sign" in asked(empties(title="Forecast"))
    said = tables_of(empties(title="Boxes; positive = deficit"), ANSWERS)
    assert goods(said) == goods(tables_of(empties(title="Forecast"), ANSWERS | {"supply-sign": "negative"}))
    assert goods(said) == goods(tables_of(empties(), ANSWERS))[::-1]


@pytest.mark.parametrize(
    ("text", "sign"),
    [
        ("Surplus (+) / deficit (-)", 1),
        ("(- surplus, + deficit)", -1),
        ("negative values are shortages", 1),
        ("Surplus / deficit", 0),
        ("Forecast - surplus and deficit", 0),
        ("+/- surplus/deficit", 0),
    ],
)
def test_legends(text, sign):
    assert sign_of_supplies(text) == sign


def test_a_size_follows_from_the_type_and_is_asked_for_only_where_it_does_not():
    sizes = {"20DV": 1, "40HC": 2, "45'": 2.25, "22G1": 1, "42G1": 2, "45G1": 2, "L5G1": 2.25, "20ft": 1}
    sizes |= {"40' High Cube": 2, "DC20": 1, "Reefer": None, "20": None, "20kg": None}
    assert {name: teu_of(name) for name in sizes} == sizes
    sheets = json.loads(json.dumps(empties()).replace("40HC", "Reefer"))
    assert asked(sheets, ANSWERS) == ["factor:size of reefer"]
    assert tables_of(sheets, ANSWERS | {"factor:size of reefer": "2"}).products[1].size == "2"


def test_a_price_for_each_box_is_not_one_for_each_teu():
    sheets = json.loads(json.dumps(empties()).replace("USD per TEU", "USD per container"))
    tables = tables_of(sheets, ANSWERS | {"slab-prices": "charges"})
    assert [row[2:] for row in tables.product_rates] == [("", "3"), ("", "3"), ("", "2")]


def test_balances_in_teu_are_counted_in_boxes():
    tables = tables_of(empties(title="Surplus (+) and deficit (-), TEU"), ANSWERS)
    assert ("Hull", "40HC", "Week 1", "10") in goods(tables)[0]


def test_a_yard_is_paid_for_by_the_teu_and_the_day():
    yards = [["Port", "Yard capacity (TEU)", "Storage cost per TEU per day"], ["Hull", 500, 1]]
    tables = tables_of(empties() | {"Ports": yards}, ANSWERS)
    assert [row.holding_cost for row in tables.stock if row.product] == ["7", "14"]
    assert tables.depots[0].storage == "500"


def test_the_flags_for_shortage_answer_the_question(tmp_path, capsys):
    arguments = ["solve", str(write_book(tmp_path / "in.xlsx", empties())), "--charges", "total", "--engine", "highs"]
    assert main(arguments) == 2
    assert "Kiel needs 4 of 20DV in Week 1" in capsys.readouterr().err
    assert main([*arguments, "--shortage-cost", "450", "--json"]) == 0
    # Kiel also needs 22 of the larger boxes, and Hull has only 20 in time.
    first, *later = (each["quantity"] for each in json.loads(capsys.readouterr().out)["unmet"])
    assert (first, sum(later)) == (4, 2)


def rolled():
    """As after the first week's plan."""
    tables = tables_of(empties(), ANSWERS)
    return tables.with_values(
        periods=tables.periods[1:],
        supplies=[row for row in tables.supplies if row.period != "Week 1"],
        demands=[row for row in tables.demands if row.period != "Week 1"],
        stock=[*tables.stock, tables.stock[0]._replace(product="20DV", opening="10")],
        on_the_way=[ArrivalRow("Kiel", "20DV", "Week 2", "20")],
        overrules=[OverruleRow("Hull", "Kiel", "20", "20", "Week 3")],
    )


def position(tables):
    return tables.stock, tables.on_the_way, tables.overrules, tables.depots, tables.lanes, tables.shortage_cost


@pytest.mark.parametrize("sheets", [["Imbalance"], ["Imbalance", "Slot charter"]])
def test_a_new_forecast_keeps_the_opening_position(sheets):
    before, book = rolled(), {name: rows for name, rows in empties(LATER, "Forecast").items() if name in sheets}
    book["Imbalance"][0] = empties()["Imbalance"][0]
    tables = tables_of(book, {}, before)
    assert (names(tables), position(tables)) == (LATER, position(before))
    assert goods(tables) == goods(tables_of(empties(LATER), ANSWERS))
    assert is_next_week(before, as_sheets(book))


def test_another_problem_is_no_forecast():
    other = json.loads(json.dumps(empties(LATER)).replace("Hull", "Riga").replace("Kiel", "Cork"))
    assert not is_next_week(rolled(), as_sheets(other))
    assert not is_next_week(rolled(), as_sheets(empties()))


def test_a_forecast_that_begins_before_the_opening_position():
    sheets = {"Imbalance": empties()["Imbalance"]}
    assert asked(sheets, {}, rolled()) == ["past-periods"]
    assert goods(tables_of(sheets, {"past-periods": "skip"}, rolled())) == goods(rolled())
    assert names(tables_of(sheets, {"past-periods": "use"}, rolled())) == WEEKS


def test_a_forecast_that_would_drop_the_opening_position():
    before, sheets = rolled(), {"Imbalance": empties(["Week 3", "Week 4", "Week 5"])["Imbalance"]}
    (question,) = reading(sheets, {}, before).open_questions
    assert "Week 2, for which this problem has the opening stock and 1 load on the way" in question.text
    kept, dropped = (tables_of(sheets, {question.key: answer}, before) for answer in ("keep", "drop"))
    assert (names(kept)[0], position(kept)) == ("Week 2", position(before))
    assert [row for row in kept.demands if row.period == "Week 2"] == [
        row for row in before.demands if row.period == "Week 2"
    ]
    assert (names(dropped)[0], dropped.on_the_way, len(dropped.left_out)) == ("Week 3", (), 2)


def test_an_opening_stock_in_the_forecast_is_asked_about():
    sheets = {
        "Imbalance": empties(LATER)["Imbalance"],
        "Yards": [["Port", "Type", "Opening stock"], ["Hull", "20DV", 7]],
    }
    assert asked(sheets, {}, rolled()) == ["opening-stock"]
    for answer, opening in (("keep", "10"), ("replace", "7")):
        assert tables_of(sheets, {"opening-stock": answer}, rolled()).stock[-1].opening == opening


def test_a_mapping_holds_for_other_periods():
    def book(periods):
        rows = empties(periods, "Qwe")["Imbalance"]
        return {"Zuv": [["Zox", "Vub", *periods], *rows[2:]], "Slot charter": empties()["Slot charter"]}

    answers = ANSWERS | {"table:1": "sites", "column:1:figures by period": "net-supply", "supply-sign": "positive"}
    first, later = book(["Jan", "Feb", "Mar"]), book(["Feb", "Mar", "Apr"])
    assert reading(first).shape == reading(later).shape
    assert goods(tables_of(later, answers)) == goods(tables_of(empties(["Feb", "Mar", "Apr"]), ANSWERS))


def test_the_products_own_workbook_holds_periods_and_stock(tmp_path):
    export_inputs(rolled(), tmp_path / "own.xlsx")
    assert read_problem(tmp_path / "own.xlsx").tables == rolled()
    assert read_problem(SAVED / "layout-3-periods.xlsx").tables == rolled().with_values(currency="$")


def test_the_preview_says_the_periods_and_the_stock():
    shown = preview(Source(as_sheets(empties())), ANSWERS)
    assert shown.periods == "Periods: 3 of 7 days, Week 1 to Week 3. Stock is kept at 3 sites."


def test_ports_are_put_on_the_map_unless_one_is_in_doubt():
    def with_names(*ports):
        named = dict(zip(("Hull", "Kiel", "Oslo"), ports, strict=True))
        return {name: [[named.get(cell, cell) for cell in row] for row in rows] for name, rows in empties().items()}

    plain = with_names("Rotterdam", "Hamburg", "Gdansk")
    assert len(tables_of(plain, ANSWERS).places_found) == 3
    assert tables_of(plain, ANSWERS | {"towns": "no"}).places_found == ()
    assert tables_of(with_names("Rotterdam", "Hamburg", "Xqzw"), ANSWERS).places_found == ()


def test_dated_orders_of_customers_with_stock_are_not_taken_for_one_period():
    days = ["2027-03-01", "2027-03-03", "2027-03-10", "2027-03-18"]
    sheets = {
        "Plants": [["Plant", "Capacity per week"], ["North", 60]],
        "Customers": [["Customer", "Opening stock"], ["Alba", 3], ["Brio", 2]],
        "Orders": [["Customer", "Delivery date", "Demand"], *([to, day, 5] for day in days for to in ("Alba", "Brio"))],
        "Rates": [["From", "To", "Rate"], ["North", "Alba", 3], ["North", "Brio", 4]],
    }
    assert "gather" in asked(sheets)
    read = reading(sheets, {"gather": "week"})
    assert (read.tables.names("Sources"), len(read.tables.periods), len(read.tables.stock)) == (["North"], 3, 2)
    assert not any("not used" in note for note in read.notes)
    as_one = tables_of(sheets, {"gather": "all", "repeated-sites": "sum"})
    assert as_one.names("Sources") == ["North"]
    assert any("Opening stock" in row.text for row in as_one.left_out)


def test_figures_between_products_are_listed_as_left_out():
    setups = [[None, "Clear", "Green"], ["Clear", 0, 4], ["Green", 5, 0]]
    sheets = empties() | {"Setups": setups, "Colours": [["Clear"], ["Green"]]}
    assert ["Setups" in row.text for row in tables_of(sheets, ANSWERS).left_out] == [True]
