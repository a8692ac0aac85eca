"""What the names that tables share say of them: tiers, directions, joins and dimensions."""

import pytest

from sfctp_gui import InputError, read_problem
from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.reading import interpret
from tests.support.lane_lists import COST, CUSTOMERS, LANES, LISTS, PLANTS
from tests.support.workbooks import write_book

FACTORIES = [["Factory", "Capacity"], ["Aston", 60], ["Bolam", 50]]
STORES = [["Warehouse", "Capacity"], ["Irby", 70], ["Joyle", 70]]
MARKETS = [["Market", "Demand"], ["Aston", 20], ["Irby", 30], ["Joyle", 40]]
INWARD = [[None, "Irby", "Joyle"], ["Aston", 1, 4], ["Bolam", 3, 2]]
OUTWARD = [[None, "Aston", "Irby", "Joyle"], ["Irby", 5, 1, 9], ["Joyle", 8, 7, 2]]
TOWNS = {"Factories": FACTORIES, "Warehouses": STORES, "Markets": MARKETS}
THROUGH_TOWNS = 20 * (1 + 5) + 30 * (1 + 1) + 40 * (2 + 2)


def listed(matrix, *headings, order=(0, 1, 2)):
    rows = ([row[0], end, rate] for row in matrix[1:] for end, rate in zip(matrix[0][1:], row[1:], strict=True))
    return [[row[at] for at in order] for row in ([*headings, "Rate per unit"], *rows)]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


@pytest.mark.parametrize(
    ("inward", "outward"),
    [
        (listed(INWARD, "Factory", "Warehouse"), listed(OUTWARD, "Warehouse", "Market")),
        (listed(INWARD, "From", "To"), listed(OUTWARD, "From", "To")),
        (listed(INWARD, "Origin", "Destination", order=(1, 0, 2)), listed(OUTWARD, "Origin", "Destination")),
        (
            listed(INWARD, "Factory", "Warehouse", order=(1, 0, 2)),
            listed(OUTWARD, "Warehouse", "Market", order=(1, 0, 2)),
        ),
        (INWARD, OUTWARD),
        (turned(INWARD), turned(OUTWARD)),
    ],
)
def test_a_depot_and_a_market_may_share_a_name(workbook, inward, outward):
    book = workbook(TOWNS | {"Inbound rates": inward, "Outbound rates": outward})
    problem = book.read()
    assert (problem.sources, problem.depots) == (["Aston", "Bolam"], ["Irby", "Joyle"])
    assert (problem.destinations, book.total()) == (["Aston", "Irby (market)", "Joyle (market)"], THROUGH_TOWNS)


@pytest.mark.parametrize("factories", [[FACTORIES[0], ["Astonn", 60], FACTORIES[2]], FACTORIES[:1]])
def test_lanes_from_unlisted_plants_are_not_turned_towards_markets_of_their_names(workbook, factories):
    outward = listed([[*OUTWARD[0], "Bolam"], *([*row, 1] for row in OUTWARD[1:])], "Warehouse", "Market")
    sheets = {"Factories": factories, "Markets": [*MARKETS, ["Bolam", 5]], "Out": outward}
    assert "In!" in workbook(TOWNS | sheets | {"In": listed(INWARD, "Factory", "Warehouse")}).asks()


def test_a_block_of_balances_is_no_baseline(workbook):
    balances = [["Flow balances"], [None, "In", "Out"], ["Ash", 0, 80], ["Bay", 0, 20]]
    reading = interpret(read_book(workbook(LISTS | {"Checks": balances}).path), {})
    assert not reading.mapping.tables_for("baseline")


@pytest.mark.parametrize("headings", [("Factory", "Warehouse", "Market"), ("From", "To", "To"), None])
def test_every_market_may_have_a_depot(workbook, headings):
    inward, outward = INWARD, [[row[0], *row[2:]] for row in OUTWARD]
    if headings:
        inward, outward = listed(inward, *headings[:2]), listed(outward, headings[headings[0] != "From"], headings[2])
    book = workbook(TOWNS | {"Markets": [MARKETS[0], *MARKETS[2:]], "In rates": inward, "Out rates": outward})
    assert book.total({"matrix-rows": "sources"}) == 30 * (1 + 1) + 40 * (2 + 2)


def test_a_renamed_market_keeps_its_place(workbook):
    places = [["Town", "Latitude", "Longitude"], ["Aston", 52, 1], ["Irby", 53, 2], ["Joyle", 54, 3]]
    tables = workbook(TOWNS | {"In rates": INWARD, "Out rates": OUTWARD, "Towns": places}).read().tables
    assert [row.latitude for row in tables.destinations + tables.depots] == ["52", "53", "54", "53", "54"]


HUBS = {
    "Sites": [["Name", "Supply", "Demand"], ["Ash", 100, None], ["Hub", 10, 25], ["Elm", None, 40]],
    "Lanes": [["From", "To", "Rate"], ["Ash", "Hub", 1], ["Hub", "Elm", 2], ["Ash", "Elm", 9]],
}


def test_a_hub_may_have_its_own_supply_and_demand(workbook):
    book = workbook(HUBS)
    assert "May goods pass through" in book.asks()
    assert book.total({"depots": "use"}) == (25 + 40 - 10) * 1 + 40 * 2
    assert book.total({"depots": "skip"}) == 25 * 1 + 10 * 2 + 30 * 9
    assert book.read({"depots": "skip"}).left_out == ("No goods pass through Hub.",)


def test_plants_and_markets_in_the_same_towns_raise_no_question(workbook):
    sites = [["Town", "Supply", "Demand"], ["Ash", 50, 10], ["Bay", 5, 30]]
    assert workbook({"Towns": sites, "Rates": [["From/To", "Ash", "Bay"], ["Ash", 1, 4], ["Bay", 6, 2]]}).total() == 120


def test_lanes_are_not_turned_against_their_headings(workbook):
    book = workbook(LISTS | {"Rates": [["From", "To", "Rate"], *([end, start, rate] for start, end, rate in LANES)]})
    assert "Do they run the other way?" in book.asks()
    assert book.total({"turned:3": "yes"}) == COST


def test_tables_with_the_same_key_are_joined(workbook):
    sheets = LISTS | {
        "Opening": [["Plant", "Fixed cost"], ["Ash", 100], ["Bay", 7]],
        "Charges": [["From", "To", "Fixed charge"], *([start, end, 10] for start, end, _ in LANES)],
        "Limits": [["From", "To", "Lane capacity"], ["Ash", "Elm", 45], ["Ash", "Fir", "inf"]],
    }
    assert workbook(sheets).total() == COST + 5 * (6 - 2) + 107 + 4 * 10


@pytest.mark.parametrize("mark", ["inf", None, "unlimited"])
def test_a_matrix_of_capacities_limits_the_lanes(workbook, mark):
    limits = [[None, "Elm", "Fir", "Oak"], ["Ash", 45, mark, mark], ["Bay", mark, 0, 90]]
    assert workbook(LISTS | {"Route capacities": limits}).total() == COST + 5 * (6 - 2)


def test_a_list_of_switches_closes_lanes(workbook):
    allowed = [
        ["From", "To", "Allowed"],
        *([start, end, int((start, end) != ("Ash", "Fir"))] for start, end, _ in LANES),
    ]
    assert workbook(LISTS | {"Arcs": allowed}).total() == 50 * 2 + 20 * 5 + 20 * 4 + 10 * 8


ORDERS = [
    ["Order", "Client", "Town", "Qty"],
    [1, "K1", "Elm", 35],
    [2, "K2", "Elm", 15],
    [3, "K3", "Fir", 20],
    [4, "K4", "Oak", 30],
]


@pytest.mark.parametrize(
    "rates",
    [
        LISTS["Rates"],
        [
            ["Plant", "Destination town", "Distance km", "Cost per unit"],
            *([*lane[:2], 9 * lane[2], lane[2]] for lane in LANES),
        ],
        [["Unit cost", "Elm", "Fir", "Oak"], ["Ash", 2, 3, 8], ["Bay", 6, 5, 4]],
    ],
)
def test_lanes_may_lead_to_the_customers_towns(workbook, rates):
    book = workbook({"Plants": PLANTS, "Orders": ORDERS, "Rates": rates})
    assert (book.read().destinations, book.total()) == (["K1", "K2", "K3", "K4"], COST)


def test_a_matrix_may_stand_in_a_list_or_have_no_names(workbook):
    plants = [
        ["Plant", "Supply", "Rate to Elm", "Rate to Fir", "Rate to Oak"],
        ["Ash", 80, 2, 3, 8],
        ["Bay", 40, 6, 5, 4],
    ]
    assert workbook({"Plants": plants, "Customers": CUSTOMERS}).total() == COST
    for rates in ([[2, 3, 8], [6, 5, 4]], [[0, 1, 2], [2, 3, 8], [6, 5, 4]], [[2, 6], [3, 5], [8, 4]]):
        assert workbook(LISTS | {"Rates": rates}).total() == COST


def test_lists_may_be_two_rows(workbook):
    sheets = {"supply": turned(PLANTS[1:]), "demand": turned(CUSTOMERS[1:]), "Rates": LISTS["Rates"]}
    assert workbook(sheets).total() == COST


def test_files_of_bare_numbers_go_by_their_names_and_sizes(workbook):
    assert (
        workbook({"cost": [[2, 3, 8], [6, 5, 4]], "supply": [[80], [40]], "demand": [[50], [20], [30]]}).total() == COST
    )


def test_points_in_a_plane_give_distances(workbook):
    sheets = {
        "Plants": [["Plant", "x", "y", "Supply"], ["Ash", 0, 0, 9]],
        "Shops": [["Shop", "X", "Y", "Demand"], ["Elm", 3, 4, 7]],
    }
    assert workbook(sheets).total({"factor:cost per distance": "2"}) == 7 * 5 * 2


def test_negative_demands_in_a_list_of_nodes_are_supplies(workbook):
    nodes = [["Node", "Demand"], ["Ash", -40], ["Hub", 0], ["Elm", 40]]
    arcs = [["From", "To", "Cost", "Capacity"], ["Ash", "Hub", 1, 30], ["Hub", "Elm", 2, 99], ["Ash", "Elm", 9, 99]]
    assert workbook({"Nodes": nodes, "Arcs": arcs}).total() == 30 * 3 + 10 * 9


def test_sites_to_open_need_no_capacity(workbook):
    plants = [["Plant", "Fixed cost"], ["Ash", 10], ["Bay", 500]]
    costs = [["Costs", "Elm", "Fir", "Oak"], ["Ash", 100, 60, 240], ["Bay", 300, 100, 120]]
    book = workbook({"Plants": plants, "Customers": CUSTOMERS, "Sheet3": costs})
    assert "what is each of these costs for" in book.asks()
    assert book.total({"table:3": "demand-costs"}) == pytest.approx(10 + 100 + 60 + 240)


def test_lanes_may_stand_in_for_a_list(workbook):
    book = workbook({"Customers": CUSTOMERS, "Rates": LISTS["Rates"]})
    assert book.total({"supplies": "unlimited"}) == COST
    book = workbook({"Plants": PLANTS, "Rates": LISTS["Rates"]})
    assert ("No table gives demands" in book.asks(), book.total({"demands": "one"})) == (True, 2 + 3 + 4)


def by_kind(first, second):
    return LISTS | {
        "Plants": [
            ["Plant", second, "Supply"],
            ["Ash", "red", 80],
            ["Ash", "blue", 5],
            ["Bay", "red", 40],
            ["Bay", "blue", 9],
        ],
        "Customers": [
            ["Customer", first, "Demand"],
            *([name, "red", need] for name, need in CUSTOMERS[1:]),
            ["Elm", "blue", 7],
        ],
    }


@pytest.mark.parametrize("headings", [("Colour", "Colour"), ("Farbe", "Sorte")])
def test_a_key_that_is_no_site_is_a_dimension(workbook, headings):
    book, key = workbook(by_kind(*headings)), f"where:{headings[1].lower()}"
    assert book.asks().splitlines() == [book.asks()]
    assert f'"{headings[1]}" shows 2' in book.asks()
    assert (book.total({key: "red"}), book.total({key: "blue"})) == (COST, 5 * 2 + 2 * 6)
    assert book.total({key: "*"}) == COST + 7 * 2
    assert "takes them for one product" in book.read({key: "*"}).left_out[0]
    assert book.total({key: "each"}) == workbook(by_kind("Product", "Kind")).total() == COST + 5 * 2 + 2 * 6


def test_the_released_answer_still_adds_up_a_dimension(workbook):
    assert workbook(by_kind("Colour", "Colour")).total({"repeated-sites": "sum"}) == COST + 7 * 2


def test_a_plant_without_the_chosen_product_is_no_misspelling(workbook):
    plants = [["Plant", "Product", "Supply"], ["Ash", "red", 200], ["Bay", "blue", 9]]
    assert workbook(by_kind("Product", "Product") | {"Plants": plants}).total({"where:product": "red"}) == 400


def test_products_across_can_be_added_up(workbook):
    customers = [["Customer", "Demand 1", "Demand 2"], ["Elm", 45, 5], ["Fir", 20, None], ["Oak", 10, 20]]
    book = workbook(LISTS | {"Customers": customers})
    assert book.total({"amount:demand": "*"}) == COST
    assert "are added up" in book.read({"amount:demand": "*"}).left_out[0]


def test_products_across_with_no_rows_left_are_refused_in_words(workbook):
    customers = [["Customer", "Demand 1", "Demand 2", "Region"], ["Elm", 45, 5, "North"], ["Fir", 20, 1, "South"]]
    with pytest.raises(InputError, match='No row has "West"'):
        workbook(LISTS | {"Customers": customers}).read({"amount:demand": "*", "where:region": "West"})


def test_item_numbers_and_a_column_of_units_raise_no_question(workbook):
    lines = [
        ["Sales doc", "Item", "Customer", "Weight (kg)", "UoM"],
        [71, 10, "Elm", 30, "PC"],
        [71, 20, "Elm", 20, "PC"],
    ]
    lines += [[72, 10, "Fir", 20, "PC"], [73, 10, "Oak", 30, "PC"]]
    book = workbook(LISTS | {"Customers": lines})
    assert (book.total(), book.read().tables.unit) == (COST, "kg")


def test_past_shipments_raise_the_deciding_question_alone(workbook):
    rows = [["Shipment no", "Date", "Origin", "Destination", "Weight kg", "Freight paid"]]
    rows += [
        [at, f"2026-01-0{at}", "Ash", *each, 9]
        for at, each in enumerate([("Elm", 30), ("Elm", 20), ("Fir", 20), ("Oak", 30)], 1)
    ]
    book = workbook({"History": rows, "Plants": PLANTS, "Rates": LISTS["Rates"]})
    assert book.asks().splitlines() == [book.asks()]
    assert book.total({"table:1": "destinations", "column:freight paid": "skip"}) == COST


def test_files_are_read_together(tmp_path):
    paths = [write_book(tmp_path / f"{name}.xlsx", {"Sheet1": rows}) for name, rows in LISTS.items()]
    whole = read_problem(write_book(tmp_path / "all.xlsx", LISTS)).tables
    assert read_problem(paths).tables == read_problem(paths[::-1]).tables == whole
