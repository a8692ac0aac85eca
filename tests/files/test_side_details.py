"""Columns, rows and tables that stand beside a problem's own, and must not be taken for them."""

import pytest

PLANTS = [["Plant", "Capacity"], ["Ash", 60], ["Bay", 40]]
CUSTOMERS = [["Customer", "Demand"], ["Elm", 30], ["Fir", 20]]
RATES = [["From", "To", "Rate"], ["Ash", "Elm", 2], ["Ash", "Fir", 5], ["Bay", "Elm", 4], ["Bay", "Fir", 1]]
PLAIN = {"Plants": PLANTS, "Customers": CUSTOMERS, "Rates": RATES}
COST = 30 * 2 + 20 * 1


def test_hubs_with_a_list_of_supplies_and_one_of_demands_are_the_same_sites(workbook):
    hubs = ["Gap", "Hay", "Ivy"]
    sheets = {
        "Supply plants": [[None, "Supply"], ["Ash", 50], ["Bay", 1]],
        "Supply hubs": [[None, "Supply"], *([each, 1] for each in hubs)],
        "Demand hubs": [[None, "Demand"], *([each, 1] for each in hubs)],
        "Demand customers": [[None, "Demand"], ["Elm", 10], ["Fir", 0]],
        "Unit costs in": [[None, *hubs], ["Ash", 1, 50, 50], ["Bay", 50, 50, 50]],
        "Unit costs between": [[None, *hubs], ["Gap", 0, 1, 50], ["Hay", 1, 0, 1], ["Ivy", 50, 1, 0]],
        "Unit costs out": [[None, "Elm", "Fir"], ["Gap", 50, 50], ["Hay", 50, 50], ["Ivy", 1, 50]],
    }
    # Elm's goods go through all three hubs.
    assert workbook(sheets).total() == 10 * 4


def test_a_plants_region_is_not_where_its_lanes_start(workbook):
    regions = {"Ash": "North", "Bay": "North", "Cob": "South", "Elm": "North", "Fir": "South", "Oak": "South"}
    rates = {"Ash": 1, "Bay": 2, "Cob": 9}
    lanes = [["plant_id", "warehouse_id", "plant_region", "cost_per_unit", "route_capacity"]]
    lanes += [[plant, end, regions[plant], rate, 6] for plant, rate in rates.items() for end in ("Elm", "Fir", "Oak")]
    stores = [["warehouse_id", "region", "demand"], *([each, regions[each], 10] for each in ("Elm", "Fir", "Oak"))]
    assert workbook({"Lanes by plant": lanes, "Stores": stores}).total({"supplies": "unlimited"}) == 3 * (6 * 1 + 4 * 2)


def test_orders_of_one_branch_share_its_fixed_charge(workbook):
    orders = [["order_id", "branch_id", "demand_qty"], ["O1", "Elm", 10], ["O2", "Elm", 20], ["O3", "Fir", 20]]
    rates = [[*RATES[0], "Fixed cost"], *([*row, 100] for row in RATES[1:])]
    book = workbook({"Plants": PLANTS, "Orders": orders, "Rates": rates})
    assert (book.read().destinations, book.total()) == (["Elm", "Fir"], COST + 2 * 100)


def with_penalties(*rows):
    return {
        "Plants": [["Plant", "Product", "Supply"], ["Ash", "red", 10], ["Bay", "blue", 5]],
        "Customers": [["Customer", "Product", "Demand"], ["Elm", "red", 14], ["Fir", "blue", 8]],
        "Penalties": [["Customer", "Product", "Penalty per unit"], *rows],
        "Rates": RATES,
    }


def test_shortage_costs_by_product_may_have_a_table_of_their_own(workbook):
    book = workbook(with_penalties(["Elm", "red", 30], ["Fir", "blue", 7], ["Fir", "red", 99]))
    assert book.total() == (10 * 2 + 4 * 30) + (5 * 1 + 3 * 7)


@pytest.mark.parametrize(("cost", "cause"), [(31, "This demand has another shortage cost"), ("ask", '"ask" is not')])
def test_a_shortage_cost_that_cannot_be_used_is_named(workbook, cost, cause):
    book = workbook(with_penalties(["Elm", "red", 30], ["Fir", "blue", 7], ["Elm", "red", cost]))
    assert f"Penalties!C4: {cause}" in book.asks()


def test_a_skipped_cost_of_products_is_left_out(workbook):
    sheets = with_penalties(["Elm", "red", 30], ["Fir", "blue", 7])
    book = workbook(sheets | {"Goods": [["Product", "Packing cost"], ["red", 3], ["blue", 4]]})
    assert book.read({"column:packing cost": "skip"}).left_out == ('Goods: the column "Packing cost" is not used.',)


def test_stock_at_a_customer_that_no_lane_leaves_is_left_out(workbook):
    book = workbook(PLAIN | {"Plants": [["Location", "On hand"], *PLANTS[1:], ["Elm", 5], ["Fir", 0]]})
    assert book.total() == COST
    assert book.read().left_out[0].startswith("Plants: the goods at Elm are not used")
