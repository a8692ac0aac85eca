"""A planner's own order lines, stock and cards."""

from datetime import date

import pytest

from sfctp_gui import read_problem
from sfctp_gui.files.formats.sheet import Sheet, plain_rows
from sfctp_gui.files.preview import Source, preview
from sfctp_gui.inputs.limits import sentence
from sfctp_gui.plans.problem import Problem
from tests.support.lane_lists import COST as ONE_PRODUCT
from tests.support.lane_lists import LANES, LISTS, TABLEAU
from tests.support.order_books import (
    ANSWERS,
    CARDS,
    COST,
    GROUPAGE,
    HEADINGS,
    LINES,
    ORDERS,
    STOCK,
    TRUCKS,
    WEEK,
    goods,
    orders,
    reading,
    tables_of,
    without,
)
from tests.support.solving import solve_here
from tests.support.workbooks import write_book

GOODS = (
    {"A-1": "5", "B-2": "40"},
    [("Werk Ash", "A-1", "200"), ("Werk Ash", "B-2", "20"), ("Werk Bay", "B-2", "50")],
    [("Elm", "A-1", "100"), ("Elm", "B-2", "30"), ("Fir", "A-1", "20"), ("Fir", "A-1", "10"), ("Fir", "B-2", "5")],
)


def asked(sheets, answers=ANSWERS):
    return [each.key.partition(":")[0] for each in reading(sheets, answers).open_questions]


def days(tables):
    return [row.days_allowed for row in tables.destinations]


def test_three_files_give_the_week(tmp_path):
    books = {"orders": ORDERS, "trucks": {"FTL rates": TRUCKS}, "groupage": {"Groupage": GROUPAGE}}
    problem = read_problem(
        [write_book(tmp_path / f"{name}.xlsx", each) for name, each in books.items()], answers=ANSWERS
    )
    tables = problem.tables
    assert (goods(tables), days(tables), tables.split_loads, problem.left_out) == (GOODS, ["2", "5"], "yes", ())
    assert (tables.products[0].description, tables.demands[1].order, tables.demands[1].item) == ("Grout", "4501", "20")
    assert [sentence(row, tables) for row in tables.limits] == [
        "Adler: at most 2 trucks from Werk Ash",
        "Brandt: at least 300 kg",
    ]
    assert "allow different days, so each has its fewest" in " ".join(problem.notes)
    assert float(solve_here(problem, "highs")[0].total_cost) == pytest.approx(COST)


def test_only_the_slabs_and_the_limits_are_asked_about():
    assert asked(WEEK, {}) == ["rates", "note", "note"]
    declined = tables_of(WEEK, {"rates": "all-units", "split-loads": "no"} | dict.fromkeys(limit_keys(), "ignore"))
    assert (declined.limits, declined.split_loads, declined.cards[1].surcharge) == ((), "", "10")
    assert [row.part for row in declined.left_out] == ["Adler", "Brandt"]


def limit_keys():
    return [each.key for each in reading(WEEK, {}).open_questions if each.kind == "note"]


def weighing(heading, weights, **sheets):
    headings = [heading if each.startswith("Gross") else each for each in HEADINGS]
    return orders(*((at, heading, each) for at, each in enumerate(weights)), headings=headings, **sheets)


GERMAN = ["Auftrag", "Pos.", "Warenempfänger", "Ort", "PLZ", "Artikelnummer", "Bezeichnung", "Auftragsmenge", "ME"]
GERMAN += ["Bruttogewicht (kg)", "Wunschlieferdatum", "max. Laufzeit (Tage)"]
OTHER = [
    "Order no",
    "Line",
    "Customer",
    "Town",
    "Zip",
    "SKU",
    "Product name",
    "Quantity",
    "Unit",
    "Weight kg",
    "Due date",
]
VARIANTS = {
    "German": orders(
        headings=GERMAN, Stock=[["Werk", "Artikelnummer", "Bestand", "ME"], *(each[:4] for each in STOCK[1:])]
    ),
    "other words": orders(
        headings=[*OTHER, "Days allowed"], Stock=[["Warehouse", "SKU", "On hand"], *(each[:3] for each in STOCK[1:])]
    ),
    "columns reversed": orders(
        headings=HEADINGS[::-1], lines=[each[::-1] for each in LINES], Stock=[each[::-1] for each in STOCK]
    ),
    "tonnes": weighing("Gross weight (t)", [0.5, 1.2, 0.1, 0.05, 0.2]),
    "the weight of a unit": weighing("Unit weight (kg)", [5, 40, 5, 5, 40]),
    "a weight that never changes": weighing("Weight (kg)", [5, 40, 5, 5, 40]),
    "a weight left empty": orders((0, "Gross weight (kg)", None)),
    "weights only in the stock": orders(headings=without("Gross weight (kg)")),
    "a list of products": orders(
        headings=without("Gross weight (kg)"),
        Stock=[each[:3] for each in STOCK],
        Materials=[
            ["Material", "Name", "Weight per piece (kg)"],
            ["A-1", "Grout", 5],
            ["B-2", "Screed", 40],
            ["C", "", 1],
        ],
    ),
    "stock by weight": orders(
        Stock=[["Plant", "Material", "Stock (t)"], *([*each[:2], each[4] / 1000 + 0.002] for each in STOCK[1:])]
    ),
    "stock on several shelves": orders(
        Stock=[
            ["Plant", "SLoc", "Material", "Stock"],
            *(["Werk Ash", shelf, "A-1", 100] for shelf in ("N", "S")),
            *([each[0], "N", *each[1:3]] for each in STOCK[2:]),
            ["Werk Bay", "S", "Z-9", 7],
        ]
    ),
    "stock across": orders(Stock=[["Plant", "A-1", "B-2"], ["Werk Ash", 200, 20], ["Werk Bay", None, 50]]),
    "net weight and a group too": orders(
        headings=[*HEADINGS, "Net weight (kg)", "Material group"],
        lines=[[*each, each[9] * 0.9, each[5][0]] for each in LINES],
    ),
    "a proposed plant and a value": orders(
        headings=[*HEADINGS, "Plant", "Net value (EUR)"], lines=[[*each, "Werk Ash", each[7] * 3] for each in LINES]
    ),
    "a totals row": orders(lines=[*LINES, ["Total", *[None] * 6, 165, None, 2050, None, None]]),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_other_ways_to_write_the_week(name):
    tables = tables_of(VARIANTS[name])
    assert (goods(tables), days(tables), tables.unit, tables.left_out) == (GOODS, ["2", "5"], "kg", ())
    assert (tables.demands[1].order, tables.demands[1].item) == ("4501", "20")


def test_what_is_ordered_by_weight_is_stocked_by_weight():
    sizes, supplies, demands = goods(tables_of(orders(headings=without("Order qty", "UoM"))))
    assert (sizes["A-1"], supplies[0], demands[0]) == ("", ("Werk Ash", "A-1", "1000"), ("Elm", "A-1", "500"))


def test_lines_that_disagree_on_a_size_are_asked_about():
    sheets = orders((2, "Gross weight (kg)", 230))
    assert "Open orders!J4: one A-1 is 11.5 kg here, and 5 kg at Open orders!J2" in reading(sheets).problems[0]
    assert [goods(tables_of(sheets, ANSWERS | {"sizes": each}))[0]["A-1"] for each in ("average", "greatest")] == [
        "6",
        "11.5",
    ]


def test_a_product_in_two_units_needs_their_factor():
    sheets = orders((2, "UoM", "Box"), (2, "Order qty", 2))
    assert "How many pieces make one box?" in reading(sheets).problems[0]
    assert goods(tables_of(sheets, ANSWERS | {"factor:pieces per box of a-1": "10"})) == GOODS


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ((1, "Order qty", "many"), 'Open orders!H3: "many" is not a number'),
        ((1, "Gross weight (kg)", "tbd"), 'Open orders!J3: "tbd" is not a number'),
        ((1, "Max transit days", "soon"), '"soon" is not a number'),
        ((0, "Material", None), "Open orders!F2: This line names no product"),
        ((1, "Material", None), "Open orders!F3: This line names no product"),
    ],
)
def test_a_bad_line_is_named_by_its_cell(change, words):
    assert words in " ".join(reading(orders(change)).problems)


def test_a_return_is_left_out_or_taken_off():
    sheets = orders((3, "Order qty", -10), (3, "Gross weight (kg)", -50))
    demands = [goods(tables_of(sheets, ANSWERS | {"negative-lines": each}))[2] for each in ("skip", "net")]
    assert [[row[2] for row in each] for each in demands] == [["100", "30", "20", "5"], ["100", "30", "10", "0", "5"]]


def test_required_dates_need_the_day_of_dispatch():
    sheets = orders(headings=without("Max transit days"))
    assert asked(sheets) == ["dispatch"]
    # From a Friday, to Tuesday and to the Monday after that.
    assert days(tables_of(sheets, ANSWERS | {"dispatch": "2027-01-08"})) == ["2", "6"]
    assert '"Req. deliv. date" is not used' in tables_of(sheets, ANSWERS | {"dispatch": "ignore"}).left_out[0].text
    assert "must be a date" in reading(sheets, ANSWERS | {"dispatch": "soon"}).problems[0]
    leaving = [*without("Max transit days"), "Ship date"]
    assert days(tables_of(orders(headings=leaving, lines=[[*each, date(2027, 1, 11)] for each in LINES]))) == ["1", "5"]


def test_dates_that_read_both_ways_are_asked_about():
    written = ((at, "Req. deliv. date", "02/03/2027") for at in range(5))
    sheets, answers = orders(*written, headings=without("Max transit days")), ANSWERS | {"dispatch": "2027-02-01"}
    assert asked(sheets, answers) == ["dates"]
    assert days(tables_of(sheets, answers | {"dates": "month-first"})) == ["2", "2"]


def test_days_on_a_list_of_lanes():
    rates = [
        ["Origin", "Destination", "Rate", "Transit time"],
        *([*row, "1-2"] for row in LANES),
        ["Ash", "Elm", 1, "72h"],
    ]
    customers = [["Customer", "Demand", "Max lead time (days)"], ["Elm", 50, 2], ["Fir", 20, None]]
    tables = tables_of(LISTS | {"Rates": rates, "Customers": customers}, {"offers": "cheapest"})
    assert [(row.offer, row.days) for row in tables.lanes[:2]] == [("2 days", "2"), ("3 days", "3")]
    assert tables_of(LISTS | {"Rates": rates[:-1]}, {}).lanes == ()


@pytest.mark.parametrize(
    ("note", "limit"),
    [
        ("Max. 12 LKW pro Woche ab Ash", "at most 12 trucks from Werk Ash"),
        ("No more than 3 trucks a week from each plant", "at most 3 trucks from each source"),
        ("Mindestvolumen 150.000 kg pro Woche", "at least 150,000 kg"),
        ("Committed volume: 1.5 t per month", "at least 1,500 kg"),
        ("At least 30% of the total volume", "at least 30% of the demand"),
        ("At most 4 shipments to Elm", "at most 4 shipments to Elm"),
        ("Max 2,500 kg per shipment", None),
        ("Max 12 trucks from Bavaria", None),
        ("Discount of 2% from 100,000 kg per week", None),
        ("Werk Bay: max 2 trucks", "at most 2 trucks from Werk Bay"),
    ],
)
def test_a_note_that_states_a_limit(note, limit):
    read = reading(ORDERS | {"FTL rates": [TRUCKS[0], [note], *TRUCKS[2:]]})
    assert [sentence(row, read.tables) for row in read.tables.limits] == [f"Adler: {limit}"] * bool(limit)
    assert limit or read.has_problems or note in read.tables.left_out[0].text


@pytest.mark.parametrize("note", ["Diesel surcharge 10% in winter", "Diesel -10%", "Diesel surcharge 10% (estimate)"])
def test_a_surcharge_with_more_to_it_is_asked_about(note):
    assert asked(WEEK | {"Groupage": [GROUPAGE[0], [note], *GROUPAGE[2:]]}) == ["note"]


def test_a_payload_in_a_note_sizes_the_trucks_or_must_agree_with_them():
    assert tables_of(WEEK | {"FTL rates": [row[:4] + row[5:] for row in TRUCKS]}) == tables_of(WEEK)
    assert (
        "900 kg" in tables_of(WEEK | {"FTL rates": [TRUCKS[0], ["Max payload 900 kg"], *TRUCKS[2:]]}).left_out[0].text
    )


@pytest.mark.parametrize(
    ("title", "name"),
    [("Spedition Adler GmbH", "Adler"), ("Carrier: Red Kite", "Red Kite"), ("Road freight - 2027", "FTL rates")],
)
def test_a_card_takes_its_carriers_name(title, name):
    assert tables_of(ORDERS | {"FTL rates": [[title], *TRUCKS[2:]]}).cards[0].name == name


def test_one_product_or_their_sum_is_read_as_it_was_released():
    answers = {"where:material": "*", "column:gross weight (kg)": "demand", "other-columns": "ignore"}
    tables = tables_of(WEEK, answers | {"rates": "all-units", "slab-prices": "rates", "note:all": "ignore"})
    assert [(row.demand, row.days_allowed) for row in tables.destinations] == [("1700", ""), ("350", "")]
    assert (tables.has_products, tables.split_loads, tables.cards[1].surcharge) == (False, "", "")


def test_prices_that_name_no_unit_may_be_by_weight_or_by_the_piece():
    sheets = ORDERS | {"Rates": [["Origin", "Destination", "Rate"], ["Werk Ash", "Elm", 1], ["Werk Bay", "Fir", 2]]}
    assert asked(sheets) == ["unit"]
    assert [tables_of(sheets, {"unit": each}).products[0].size for each in ("kg", "units")] == ["5", ""]


def test_cards_may_come_after_the_orders():
    first = reading(ORDERS).tables
    tables = tables_of(CARDS, into=first)
    assert (goods(tables), len(tables.limits), tables.split_loads) == (GOODS, 2, "yes")


def matrix(factor):
    return [TABLEAU[0][:4], *([row[0], *(factor * each for each in row[1:4])] for row in TABLEAU[1:3])]


def both(rows):
    return [["Product", *rows[0]], *([name, *row] for name in ("Tea", "Rice") for row in rows[1:])]


def across(rows, form):
    return [[*rows[0][:-1], form.format("Tea"), form.format("Rice")], *([*row, row[-1]] for row in rows[1:])]


DOWN = {name: both(LISTS[name]) for name in ("Plants", "Customers")}
DEARER_RICE = [
    ["Product", *LISTS["Rates"][0]],
    *(["Tea", *row] for row in LANES),
    *(["Rice", *row[:2], 2 * row[2]] for row in LANES),
]
# Each product is the small problem over again. The figure is how many times its cost they come to.
LAYOUTS = {
    "rows": (LISTS | DOWN, 2),
    "rates in rows": (DOWN | {"Rates": DEARER_RICE}, 3),
    "rates across": (DOWN | {"Rates": across(LISTS["Rates"], "Rate {}")}, 2),
    "a matrix for each": (DOWN | {"Unit costs Tea": matrix(1), "Unit costs Rice": matrix(2)}, 3),
    "columns": (
        LISTS | {"Plants": across(LISTS["Plants"], "Supply {}"), "Customers": across(LISTS["Customers"], "{} demand")},
        2,
    ),
    "bare columns": (
        LISTS | {"Plants": across(LISTS["Plants"], "{}"), "Customers": across(LISTS["Customers"], "{}")},
        2,
    ),
    "sheets": (
        {
            f"{kind} {name}": LISTS[sheet]
            for kind, sheet in (("Supply", "Plants"), ("Demand", "Customers"), ("Rates", "Rates"))
            for name in ("Tea", "Rice")
        },
        2,
    ),
    "a tableau for each": (
        {
            "Tea": TABLEAU,
            "Rice": [*([*row, *more[4:]] for row, more in zip(matrix(2), TABLEAU, strict=False)), TABLEAU[3]],
        },
        3,
    ),
    "unlimited plants": ({"Customers": DOWN["Customers"], "Rates": LISTS["Rates"]}, 2),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_products_as_rows_columns_or_sheets(workbook, name):
    sheets, times = LAYOUTS[name]
    problem = workbook(sheets).read({"supplies": "unlimited"} | ({"tableau": "each"} if "tableau" in name else {}))
    assert ([row.name for row in problem.tables.products], problem.left_out) == (["Tea", "Rice"], ())
    assert solve_here(problem, "highs")[0].total_cost == times * ONE_PRODUCT


def test_a_list_of_who_makes_what():
    tables = tables_of(
        LISTS | {"Customers": DOWN["Customers"], "Range": [["Plant", "Product"], ["Ash", "Tea"], ["Bay", "Rice"]]}, {}
    )
    assert (goods(tables)[1], tables.sources[0].supply) == ([("Ash", "Tea", ""), ("Bay", "Rice", "")], "80")


def test_a_quantity_with_many_decimals_opens():
    assert goods(tables_of(orders((0, "Order qty", 100 + 1e-9))))[2] == GOODS[2]


def test_columns_that_may_be_periods_are_products_only_when_the_planner_says_so():
    sheets = LISTS | {"Customers": [["Customer", "Demand 1", "Demand 2"], ["Elm", 45, 5], ["Fir", 20, None]]}
    assert '"demand=each" to plan them as products' in reading(sheets, {}).problems[0]
    assert goods(tables_of(sheets, {"amount:demand": "each"}))[2] == [
        ("Elm", "1", "45"),
        ("Elm", "2", "5"),
        ("Fir", "1", "20"),
    ]


def test_a_tariff_by_product_is_still_asked_about():
    rates = [[*row, "Fixed charge" if row[0] == "Product" else 9] for row in DEARER_RICE]
    assert "only a plain rate can go by product" in reading(DOWN | {"Rates": rates}, {}).problems[0]


NARROW_LANE = {
    "Plants": [
        ["Plant", "Product", "Supply"],
        *([plant, each, 50] for plant in ("Ash", "Bay") for each in ("Tea", "Rice")),
    ],
    "Customers": [["Customer", "Product", "Demand"], ["Elm", "Tea", 20], ["Elm", "Rice", 10]],
    "Rates": [
        ["Source", "Destination", "Product", "Rate"],
        *([plant, "Elm", each, rate] for plant, rate in (("Ash", 1), ("Bay", 3)) for each in ("Tea", "Rice")),
    ],
    "Lanes": [["Source", "Destination", "Capacity"], ["Ash", "Elm", 12], ["Bay", "Elm", 100]],
}


@pytest.mark.parametrize("headings", [["Name", "Volume"], ["Product", "Footprint"], ["SKU", "Cube"]])
def test_amounts_in_a_list_of_products_may_be_their_sizes(headings):
    sheets = NARROW_LANE | {"Goods": [headings, ["Tea", 0.5], ["Rice", 2]]}
    (question,) = reading(sheets, {}).open_questions
    assert "may be the products' sizes" in question.text
    assert "do the capacities go by" in reading(sheets, {question.key: "size"}).problems[0]
    problem = Problem.from_tables(tables_of(sheets, {question.key: "size", "unit": "m3"}))
    # The narrow lane takes all the tea and one rice.
    assert solve_here(problem, "highs")[0].total_cost == 21 * 1 + 9 * 3


def test_an_unknown_table_of_amounts_by_product_is_asked_about():
    recipes = [["Parent", "Child", "Ratio"], ["Tea", "Leaf", 2], ["Tea", "Bag", 1], ["Rice", "Bag", 1]]
    assert asked(NARROW_LANE | {"Recipes": recipes}, {}) == ["table"]


def test_a_longer_list_beside_the_lanes_adds_no_rows_to_them():
    own = [["Plant", "Customer", "Distance"], *(list(row) for row in LANES)]
    other = [["Customer", "Customer", "Distance"], *([at // 3, at % 3, 9] for at in range(9))]
    beside = [[*(own[at] if at < len(own) else [None] * 3), None, *row] for at, row in enumerate(other)]
    sites, answers = {name: LISTS[name] for name in ("Plants", "Customers")}, {"factor:cost per distance": "1"}
    assert (
        tables_of(sites | {"Distances": beside}, answers).unit_costs
        == tables_of(sites | {"Distances": own}, answers).unit_costs
    )


def test_a_weight_by_volume_with_no_unit_is_still_a_weight():
    sheets = NARROW_LANE | {"Goods": [["Name", "Vol weight"], ["Tea", 0.5], ["Rice", 2]]}
    assert goods(tables_of(sheets, {"unit": "kg"}))[0] == {"Tea": "0.5", "Rice": "2"}


def test_a_misspelt_plant_in_the_stock_is_asked_about():
    heading, _, *rest = NARROW_LANE["Plants"]
    sheets = NARROW_LANE | {"Plants": [heading, ["Ash.", "Tea", 50], *rest]}
    (question,) = reading(sheets, {}).open_questions
    assert question.text == 'Plants!A2: is "Ash." the same as "Ash"?'
    assert goods(tables_of(sheets, {question.key: "Ash"})) == goods(tables_of(NARROW_LANE, {}))
    assert [row.name for row in tables_of(sheets, {question.key: "-"}).sources] == ["Ash.", "Ash", "Bay"]


def test_orders_alone_are_no_error_in_the_preview():
    sheets = [Sheet(name, plain_rows(rows)) for name, rows in ORDERS.items()]
    shown = preview(Source(sheets), {})
    assert (shown.reading.bad_cells, goods(shown.reading.tables)) == ([], GOODS)
    assert shown.warnings[0] == "These orders come with no prices. Import your carriers' cards next."
    assert reading(ORDERS).problems[0].startswith("No prices were found")


@pytest.mark.parametrize(("items", "read"), [(("10.0", "20.0"), ["10", "20"]), (("1.0", "1.1"), ["1.0", "1.1"])])
def test_order_numbers_lose_the_decimal_that_a_program_added(items, read):
    changes = [(at, "Sales Doc.", f"{line[0]}.0") for at, line in enumerate(LINES)]
    demands = tables_of(orders(*changes, (0, "Item", items[0]), (1, "Item", items[1]))).demands
    assert [row.order for row in demands] == ["4501", "4501", "4502", "4503", "4503"]
    assert [row.item for row in demands[:2]] == read


def test_a_payload_is_for_no_period():
    (payload,) = reading(WEEK).mapping.tables_for("card")[0].fields_for("truck-size")
    assert payload.measure.words(is_money=False) == "kg"


def test_a_limit_for_a_month_does_not_make_the_slabs_a_months():
    sheets = {
        "Plants": [["Plant", "Supply (kg)"], ["Ash", 9000]],
        "Customers": [["Customer", "Zone", "Demand (kg per month)"], ["Elm", "A", 800], ["Fir", "B", 900]],
        "Tariff": [
            ["Contract minimum volume: 300 kg per month"],
            [],
            ["Zone", "From (kg)", "To (kg)", "Rate per kg"],
            *([zone, *slab] for zone in "AB" for slab in ([0, 500, 2], [501, 5000, 1])),
        ],
    }
    assert asked(sheets) == ["deliveries"]


def test_the_end_of_a_range_of_postcodes_shows_as_used():
    (last,) = reading(WEEK).mapping.tables_for("card")[0].fields_for("postcode-to")
    assert last.title == "Postcode to"
