"""One small problem with three periods, laid out in every way."""

import random
from datetime import date

import pytest

from sfctp_gui.files.mapping.horizon import horizon_of
from sfctp_gui.plans.problem import Problem
from tests.support.nonsense import with_nonsense
from tests.support.solving import solve_here
from tests.support.weeks import (
    COST,
    DEMANDS,
    LANES,
    RATES,
    SUPPLIES,
    WEEKS,
    across,
    asked,
    by_period,
    down,
    names,
    reading,
    tables_of,
    weeks_across,
    weeks_down,
)

MONDAYS = [date(2026, 12, 28), date(2027, 1, 4), date(2027, 1, 11)]
MATRIX = [[None, *DEMANDS], *([name, *own] for name, own in RATES.items())]


def turned(rows):
    return list(map(list, zip(*rows, strict=True)))


def with_totals(rows):
    rows = [[*rows[0], "Total"], *([*row, sum(row[1:])] for row in rows[1:])]
    return [*rows, ["Total", *map(sum, turned(rows[1:])[1:])]]


def a_sheet_each(headings, amounts, title):
    return {
        f"{title} {month}": [headings, *([name, own[at]] for name, own in amounts.items())]
        for at, month in enumerate(["Jan", "Feb", "Mar"])
    }


def with_years(rows):
    return [[rows[0][0], "Year", *rows[0][1:]], *([row[0], 2026 + (row[1] < 9), *row[1:]] for row in rows[1:])]


LAYOUTS = {
    "across": weeks_across(),
    "across, short": weeks_across(["W9", "W10", "W11"]),
    "across, months": weeks_across(["Nov", "Dec", "Jan"]),
    "across, months of a year": weeks_across(["Dec-26", "Jan-27", "Feb-27"]),
    "across, months as numbers": weeks_across(["2026-12", "2027-01", "2027-02"]),
    "across, dates": weeks_across(MONDAYS),
    "across, days of a month": weeks_across(["w/c 28 Dec", "w/c 4 Jan", "w/c 11 Jan"]),
    "across, with their words": weeks_across(
        Capacity=across("Plant", SUPPLIES, [f"Capacity {each}" for each in WEEKS]),
        Demand=across("Customer", DEMANDS, [f"{each} demand" for each in WEEKS]),
    ),
    "across, under a word": weeks_across(
        Demand=[["Customer", "Demand"], [None, *WEEKS], *across("Customer", DEMANDS)[1:]]
    ),
    "across, numbers under a word": weeks_across(Demand=[[None, "Week"], *across("Customer", DEMANDS, [1, 2, 3])]),
    "across, with totals": weeks_across(Demand=with_totals(across("Customer", DEMANDS))),
    "across, beside a matrix": weeks_across(Rates=[["Unit costs"], *MATRIX]),
    "across, on one sheet": {
        "Plan": [
            *(["Capacity"], *across("Plant", SUPPLIES, MONDAYS), []),
            *(["Demand"], *across("Customer", DEMANDS, MONDAYS), []),
            *(["Unit costs"], *MATRIX),
        ]
    },
    "across, years": weeks_across([2027, 2028, 2029]),
    "across, both kinds in one list": {
        "Plan": [
            ["Site", "Type", *WEEKS],
            *([name, "Supply", *own] for name, own in SUPPLIES.items()),
            *([name, "Demand", *own] for name, own in DEMANDS.items()),
        ],
        "Rates": [["From", "To", "Rate"], *LANES],
    },
    "across, a gap under the dates": weeks_across(
        MONDAYS, Demand=[["Customer", *MONDAYS], [], *across("Customer", DEMANDS)[1:]]
    ),
    "across, names last": weeks_across(Demand=[row[::-1] for row in across("Customer", DEMANDS)]),
    "sites across": weeks_across(Capacity=turned(across("Week", SUPPLIES)), Demand=turned(across("Week", DEMANDS))),
    "down": weeks_down(),
    "down, numbers": weeks_down([1, 2, 3]),
    "down, over a year's end": weeks_down([52, 1, 2]),
    "down, with years": {
        name: rows if name == "Rates" else with_years(rows) for name, rows in weeks_down([12, 1, 2], "Month").items()
    },
    "down, sorted as text": weeks_down(
        ["KW9", "KW10", "KW11"],
        Customers=[["Customer", "Week", "Demand"], *sorted(down([], DEMANDS, ["KW9", "KW10", "KW11"])[1:])],
    ),
    "down, dates": weeks_down(MONDAYS),
    "down, names": weeks_down(["Spring", "Summer", "Autumn"], "Period"),
    "down, under any heading": weeks_down(["2027-W01", "2027-W02", "2027-W03"], "Bucket"),
    "down and across": weeks_across(Capacity=down(["Plant", "Week", "Capacity"], SUPPLIES, [1, 2, 3])),
    "a sheet for each": a_sheet_each(["Plant", "Capacity"], SUPPLIES, "Plants")
    | a_sheet_each(["Customer", "Demand"], DEMANDS, "Orders")
    | {"Rates": [["From", "To", "Rate"], *LANES]},
    "the same rates in each": weeks_down(
        Rates=[["From", "To", "Week", "Rate"], *([*row[:2], week, row[2]] for row in LANES for week in WEEKS)]
    ),
}


def total(tables):
    return solve_here(Problem(tables), "highs")[0].total_cost


def is_the_problem(tables):
    amounts = by_period(tables, tables.supplies), by_period(tables, tables.demands)
    return (*amounts, tables.unit_costs) == (SUPPLIES, DEMANDS, tuple(tuple(map(str, own)) for own in RATES.values()))


def test_the_problem_has_its_cost():
    assert total(tables_of(LAYOUTS["across"])) == COST


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_opens_with_no_question(layout):
    tables = tables_of(LAYOUTS[layout])
    assert is_the_problem(tables)
    assert not (tables.left_out or tables.stock or tables.lanes)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_with_nonsense_for_headings_it_is_right_or_asks(layout):
    found = reading(with_nonsense(LAYOUTS[layout], random.Random(1), names=[*SUPPLIES, *DEMANDS]))
    assert found.has_problems or is_the_problem(found.tables)


def test_names_that_are_no_periods_can_be_called_so():
    sheets = weeks_across(["Early", "Main", "Late"])
    assert is_the_problem(tables_of(sheets, {"amount:demand": "periods"}))
    sheets = weeks_down(["Early", "Main", "Late"], "Zuv")
    assert asked(sheets) == ["where:zuv"]
    tables = tables_of(sheets, {"where:zuv": "periods"})
    assert is_the_problem(tables) and names(tables) == ["Early", "Main", "Late"]


@pytest.mark.parametrize(
    ("sheets", "answers", "demands"),
    [
        (weeks_down(), {"where:week": "Week 2"}, ["40", "30", "10"]),
        (weeks_down(), {"where:week": "*"}, ["90", "60", "60"]),
        (weeks_across(), {"amount:demand": "Week 3", "amount:supply": "Week 3"}, ["20", "10", "40"]),
        (weeks_across(), {"where:period": "Week 3"}, ["20", "10", "40"]),
    ],
)
def test_one_period_or_their_sum_can_still_be_chosen(sheets, answers, demands):
    tables = tables_of(sheets, answers)
    assert ([row.demand for row in tables.destinations], tables.periods) == (demands, ())
    assert tables.left_out


@pytest.mark.parametrize(
    ("texts", "ordered", "days"),
    [
        ("W10|W8|W9", "W8|W9|W10", 7),
        ("Wk 01|Wk 04", "Wk 01|Wk 02|Wk 03|Wk 04", 7),
        ("W1|W2|W51|W52", "W51|W52|W1|W2", 7),
        ("W53|W2", "W53|W1|W2", 7),
        ("2027-W01|2026-W52", "2026-W52|2026-W53|2027-W01", 7),
        ("Mar|Feb|Jan", "Jan|Feb|Mar", 30),
        ("Feb|Jan", "Jan|Feb", 30),
        ("Dezember|Februar", "Dezember|Jan|Februar", 30),
        ("Q3|Q4|Q1|Q2", "Q3|Q4|Q1|Q2", 91),
        ("2027-01-31|2027-03-31", "Jan 2027|Feb 2027|Mar 2027", 30),
        ("2027-01-18|2027-01-04", "2027-01-04|2027-01-11|2027-01-18", 7),
        ("2027-01-04|2027-01-18|2027-02-01", "2027-01-04|2027-01-18|2027-02-01", 14),
        ("2027-01-06|2027-01-04", "2027-01-04|2027-01-05|2027-01-06", 1),
        ("Jan 18|Jan 25|Feb 08", "Jan 18|Jan 25|1 Feb|Feb 08", 7),
        ("Fri|Mon", "Fri|Sat|Sun|Mon", 1),
        ("2030|2020|2025", "2020|2025|2030", 365),
        ("Period 4|Period 1|Period 2", "Period 1|Period 2|Period 3|Period 4", 0),
        ("Phase 10|Phase 2", "Phase 2|Phase 10", 0),
        ("Peak|Low", "Peak|Low", 0),
    ],
)
def test_periods_are_put_in_order_and_a_gap_is_an_empty_one(texts, ordered, days):
    horizon = horizon_of(texts.split("|"))
    assert (horizon.names, horizon.days) == (tuple(ordered.split("|")), days)


@pytest.mark.parametrize(
    ("cell", "words"), [("Wek 2", '"Wek 2" is no period like the others'), ("Feb", '"Feb" is no period like')]
)
def test_a_stray_period_is_named_by_its_cell(cell, words):
    sheets = weeks_down()
    sheets["Customers"][5][1] = cell
    assert reading(sheets).problems[0].startswith(f"Customers!B6: {words}")


def test_a_name_that_is_misspelt_in_one_period_is_asked_about():
    sheets = weeks_down()
    sheets["Customers"][1][0] = "Elm."
    assert asked(sheets) == ["name:elm."]
    assert is_the_problem(tables_of(sheets, {"name:elm.": "Elm"}))


def test_figures_that_count_on_are_no_header():
    rows = [["Elm", "Tea", 1, 2, 3], ["Elm", "Rice", 1, 2, 3]]
    assert len(tables_of(weeks_across(Demand=[["Customer", "Product", *WEEKS], *rows])).demands) == 6


def test_a_period_that_heads_two_columns_is_refused():
    sheets = weeks_across(Demand=across("Customer", DEMANDS, ["Week 1", "Week 2", "Week 2"]))
    assert reading(sheets).problems == ['Demand!D1: "Week 2" heads two columns. Rename one, or remove it.']


def test_a_tableau_for_each_period():
    def tableau(at):
        rows = [[*row, SUPPLIES[row[0]][at]] for row in MATRIX[1:]]
        return [[*MATRIX[0], "Supply"], *rows, ["Demand", *(own[at] for own in DEMANDS.values())]]

    assert is_the_problem(tables_of({week: tableau(at) for at, week in enumerate(WEEKS)}, {"tableau": "periods"}))


def test_a_bad_figure_across_is_named_by_its_own_cell():
    sheets = weeks_across(Demand=across("Customer", DEMANDS | {"Fir": [20, "tbc", 10]}))
    assert reading(sheets).problems[0].startswith('Demand!C3: "tbc" is not a number')


ORDERS = [["Order", "Customer", "Delivery date", "Quantity"], [1, "Elm", date(2027, 1, 5), 10]]
ORDERS += [[2, "Elm", date(2027, 1, 8), 5], [3, "Fir", date(2027, 1, 20), 7], [4, "Oak", date(2027, 2, 1), 9]]
DATED = {"Plants": [["Plant", "Capacity"], ["Ash", 60], ["Bay", 40]], "Orders": ORDERS, "Rates": weeks_down()["Rates"]}


def test_dated_lines_are_one_period_unless_they_are_gathered():
    first = reading(DATED)
    assert (first.problems, first.tables.periods) == ([], ())
    assert [(each.key, each.default) for each in first.questions] == [("gather", "all")]
    weekly, monthly, daily = (tables_of(DATED, {"gather": span}) for span in ("week", "month", "day"))
    assert names(weekly) == [f"2027-W0{week}" for week in range(1, 6)]
    assert by_period(weekly, weekly.demands)["Elm"] == [15, 0, 0, 0, 0]
    assert by_period(monthly, monthly.demands) == {"Elm": [15, 0], "Fir": [7, 0], "Oak": [0, 9]}
    assert len(daily.periods) == 28


def test_a_supply_with_no_period_is_for_each_or_for_all():
    def plants(heading):
        return weeks_across(Capacity=[["Plant", heading], ["Ash", 150], ["Bay", 90]])

    sheets = {name.replace("Capacity", "Plants"): rows for name, rows in plants("Supply").items()}
    assert asked(sheets) == ["each-period:supply"]
    each, once = (tables_of(sheets, {"each-period:supply": answer}) for answer in ("yes", "no"))
    assert ([row.supply for row in each.sources], each.stock) == (["150", "90"], ())
    assert ([row.supply for row in once.sources], [row.opening for row in once.stock]) == (["0", "0"], ["150", "90"])
    assert tables_of(plants("Stock on hand")).stock == once.stock
    assert tables_of(plants("Capacity")).sources == each.sources
    assert total(once) == 90 + 120 + 120


def test_costs_of_supplies_go_by_period():
    costs = {"Ash": [5, 6, 7], "Bay": [4, 4, 4]}
    beside = [[*row, cost[2]] for row, cost in zip(down([], SUPPLIES)[1:], down([], costs)[1:], strict=True)]
    headings = [f"{what} {week}" for what in ("Capacity", "Unit cost") for week in WEEKS]
    layouts = [
        weeks_down(Plants=[["Plant", "Week", "Capacity", "Unit cost"], *beside]),
        weeks_down(Costs=down(["Plant", "Week", "Production cost per unit"], costs)),
        weeks_across(Capacity=across("Plant", {name: own + costs[name] for name, own in SUPPLIES.items()}, headings)),
    ]
    for tables in map(tables_of, layouts):
        assert [row.unit_cost for row in tables.supplies] == list("567444") and is_the_problem(tables)


def test_one_capacity_for_all_products_is_a_limit():
    rows = [["Elm", "Tea", 30, 40, 20], ["Elm", "Rice", 25, 20, 0], ["Fir", "Tea", 0, 0, 0], ["Oak", "Tea", 0, 0, 0]]
    tables = tables_of(weeks_across(Demand=[["Customer", "Product", *WEEKS], *rows]))
    assert [(row.source, row.period, row.most) for row in tables.limits][1] == ("Ash", "Week 2", "50")
    assert total(tables) == 55 + (50 + 10 * 3) + 20


DEARER = [*([*row[:2], row[2], row[2], row[2]] for row in LANES[1:]), ["Ash", "Elm", 1, 1, 9]]
VALID = [["From", "To", "Rate", "Valid from", "Valid to"], *([*row, date(2026, 1, 1), None] for row in LANES)]
VALID += [["Ash", "Elm", 9, date(2027, 1, 9), None]]
PRICES = {
    "across": (weeks_across(Rates=[["From", "To", *WEEKS], *DEARER]), {}),
    "down": (weeks_down(Rates=[["From", "To", "Rate", "Week"], *LANES, ["Ash", "Elm", 9, "Week 3"]]), {}),
    "a matrix each": (
        weeks_across(Rates=[])
        | {f"Unit costs {week}": MATRIX for week in WEEKS[:2]}
        | {"Unit costs Week 3": [MATRIX[0], ["Ash", 9, 2, 4], MATRIX[2]]},
        {},
    ),
    "valid from": (weeks_across(MONDAYS, Rates=VALID), {}),
    "valid from, with undated weeks": (weeks_across(Rates=VALID), {"first-day": "2026-12-28"}),
}


@pytest.mark.parametrize("layout", PRICES)
def test_prices_go_to_their_periods(layout):
    sheets, answers = PRICES[layout]
    assert asked(sheets) == list(answers)
    tables = tables_of(sheets, answers)
    assert {row[:2] for row in tables.lanes} == {("Ash", "Elm")}
    # In the last week Bay has only enough for Oak or Elm, and serves Elm's 20 and half of Oak's 40.
    assert total(tables) == COST - 120 + (20 * 3 + 10 * 2 + 20 * 2 + 20 * 4)


def test_one_carriers_price_for_a_period_leaves_the_others():
    rows = [[*row, "Ox", None] for row in LANES] + [["Ash", "Elm", 9, "Yak", "Week 3"]]
    sheets = weeks_down(Rates=[["From", "To", "Rate", "Carrier", "Week"], *rows])
    assert total(tables_of(sheets, {"offers": "cheapest"})) == COST


def test_rates_by_product_hold_for_all_periods():
    demands = [["Customer", "Product", *WEEKS], ["Elm", "Tea", 1, 2, 3], ["Elm", "Rice", 1, 2, 3]]
    rates = [["Ash", "Elm", product, week, at] for product in ("Tea", "Rice") for at, week in enumerate(WEEKS, 1)]
    sheets = {"Plants": DATED["Plants"][:2], "Demand": demands}
    sheets["Rates"] = [["From", "To", "Product", "Week", "Rate"], *rates]
    assert asked(sheets) == ["prices-of"]
    tables = tables_of(sheets, {"prices-of": "week 2"})
    assert [row.rate for row in tables.product_rates] == ["2", "2"]
    assert "Week 2 are used in Week 1, Week 3 too" in tables.left_out[0].text


def test_the_days_in_a_period_are_asked_only_where_they_do_not_follow():
    rates = [["From", "To", "Rate", "Transit days"], *([*row, 2] for row in LANES)]
    assert tables_of(weeks_down(Rates=rates)).period_days == "7"
    assert tables_of(weeks_down()).period_days == ""
    sheets = weeks_down([1, 2, 3], "Period", Rates=rates)
    assert asked(sheets) == ["period-days"]
    assert tables_of(sheets, {"period-days": "14"}).period_days == "14"
    assert "days on the way" in tables_of(sheets, {"period-days": "ignore"}).left_out[0].text
    rates = [["From", "To", "Rate", "Lead time (weeks)"], *([*row, 1] for row in LANES)]
    assert asked(weeks_down(Rates=rates)) == ["unmet"]


STOCK = {
    "a table": weeks_across(
        Inventory=[["Site", "Opening stock", "Safety stock", "Holding cost", "Max stock"], ["Elm", 12, 2, 0.5, 25]]
    ),
    "beside the demands": weeks_across(
        Demand=[
            ["Customer", "On hand", "Min stock", "Holding cost per unit per week", "Storage capacity", *WEEKS],
            ["Elm", 12, 2, 0.5, 25, *DEMANDS["Elm"]],
            *([name, None, None, None, None, *DEMANDS[name]] for name in ("Fir", "Oak")),
        ]
    ),
    "on every line": weeks_down(
        Customers=[
            ["Customer", "Week", "Demand", "Initial inventory", "Safety stock", "Carrying cost", "Storage"],
            *([*row, *[12, 2, 0.5, 25] * (row[0] == "Elm")] for row in down([], DEMANDS)[1:]),
        ]
    ),
    "a sheet for each figure": weeks_across(
        **{
            title: [["Customer", "Value"], ["Elm", figure]]
            for title, figure in {"Opening stock": 12, "Safety stock": 2, "Holding costs": 0.5, "Storage": 25}.items()
        }
    ),
}


@pytest.mark.parametrize("layout", STOCK)
def test_stock_in_any_place(layout):
    tables = tables_of(STOCK[layout])
    assert (tables.stock, tables.destinations[0].storage) == ((("Elm", "", "12", "2", "0.5"),), "25")
    assert is_the_problem(tables) and not tables.left_out


def test_a_least_stock_that_changes_is_said_to():
    sheets = weeks_down(Levels=down(["Customer", "Week", "Minimum stock"], {"Elm": [5, 3, 4]}))
    tables = tables_of(sheets)
    assert tables.stock[0].least == "3" and "The least is used" in tables.left_out[0].text


def test_goods_on_the_way_arrive_in_their_periods():
    rows = [["From", "To", "ETA", "Quantity"], ["Ash", "Elm", date(2027, 1, 6), 8], ["Bay", "Oak", date(2027, 3, 1), 5]]
    tables = tables_of(weeks_across(MONDAYS, **{"In transit": rows}))
    assert [row[:4] for row in tables.on_the_way] == [("Elm", "", "2027-01-04", "8")]
    assert "1 row" in tables.left_out[0].text


def test_destinations_may_be_served_early_if_the_planner_says_so():
    tables = tables_of(weeks_across(), {"keep-stock": "destinations"})
    assert [row.site for row in tables.stock] == list(DEMANDS)
    # Ash's spare 10 of the first week replace 10 from Bay.
    assert total(tables) == COST - 10 * 2


def test_a_warehouses_capacity_may_be_what_it_holds():
    sheets = weeks_across(
        Depots=[["Depot", "Capacity", "Holding cost", "Fixed cost per week"], ["Hub", 70, 1, 100]],
        Rates=[["From", "To", "Rate"], *LANES, ["Ash", "Hub", 1], ["Hub", "Oak", 1]],
    )
    (key,) = asked(sheets)
    holds, passes = (tables_of(sheets, {key: role}).depots[0] for role in ("storage", "supply"))
    assert (holds.capacity, holds.storage, passes.capacity, passes.storage) == ("", "70", "70", "")
    assert holds.fixed_cost == "300"


def test_a_holding_cost_among_the_parameters_is_for_the_sites_that_keep_stock():
    sheets = weeks_across(Parameters=[["Parameter", "Value"], ["Holding cost per unit per day", 0.5]])
    assert asked(sheets) == ["keep-stock"]
    assert [row.holding_cost for row in tables_of(sheets, {"keep-stock": "destinations"}).stock] == ["3.5"] * 3


def test_a_warehouse_and_a_market_of_one_name_keep_their_own_stock():
    sheets = {
        "Plants": [["Plant", "Capacity per week"], ["Ash", 100]],
        "Stores": [["Warehouse", "Capacity", "Holding cost per unit"], ["Elm", 70, 1], ["Hub", 50, 2]],
        "Markets": across("Market", DEMANDS),
        "Trunk": [["Plant", "Warehouse", "Distance (km)"], ["Ash", "Elm", 10], ["Ash", "Hub", 20]],
        "Local": [
            ["Warehouse", "Market", "Distance (km)"],
            *([start, end, 5] for start in ("Elm", "Hub") for end in DEMANDS),
        ],
        "Parameters": [["Parameter", "Value"], ["Cost per unit-km", 2], ["Hub ratio", 0.3]],
    }
    answers = {"column:stores:capacity": "storage"}
    tables = tables_of(sheets, answers | dict.fromkeys(asked(sheets, answers), "rate"))
    assert [(row.name, row.storage) for row in tables.depots] == [("Elm", "70"), ("Hub", "50")]
    assert (tables.names("Destinations")[0], tables.unit_costs[0][-2:]) == ("Elm (market)", ("20", "40"))
    assert "Hub ratio" in tables.left_out[0].text


def test_tiers_that_each_number_their_sites_and_give_their_stock_by_product():
    def leg(start, end):
        return [[start, end, "rate"], [1, 1, 1], [1, 2, 2], [2, 1, 3], [2, 2, 4]]

    demands = [[product, client, month, 5] for product in (1, 2) for client in (1, 2) for month in (1, 2)]
    sheets = {
        "demand": [["product", "client", "month", "demand"], *demands],
        "depots": [["depot", "throughput"], [1, 90], [2, 80]],
        "warehouses": [["warehouse", "throughput"], [1, 70], [2, 60]],
        "initial_stock_warehouses": [["product", "initial_stock"], [1, 3], [2, 4]],
        "a": leg("depot", "warehouse"),
        "b": leg("factory", "depot"),
        "c": leg("warehouse", "client"),
    }
    tables = tables_of(sheets, {"supplies": "unlimited"})
    assert tables.names("Depots") == ["Depot 1", "Depot 2", "Warehouse 1", "Warehouse 2"]
    assert [row[:3] for row in tables.stock][1:3] == [("Warehouse 1", "2", "4"), ("Warehouse 2", "1", "3")]
    # The first warehouse has 7 of the 40, and the rest cost 2 to get there.
    assert total(tables) == 20 * 1 + 20 * 2 + (40 - 7) * 2
