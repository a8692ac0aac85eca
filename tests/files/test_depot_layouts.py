"""One small network with depots, laid out in every way."""

import pytest

from sfctp_gui import InputError, read_problem
from sfctp_gui.files.export.inputs import export_inputs
from tests.support.problems import cells_of
from tests.support.solving import solve_here
from tests.support.workbooks import changed, solver_model, write_book

PLANTS = [["Plant", "Supply"], ["Ash", 60], ["Bay", 50]]
CUSTOMERS = [["Customer", "Demand"], ["Elm", 30], ["Fir", 25], ["Oak", 35]]
INWARD = [["Ash", "Kew", 1], ["Ash", "Lye", 4], ["Bay", "Kew", 3], ["Bay", "Lye", 2]]
OUTWARD = [
    ["Kew", "Elm", 2],
    ["Kew", "Fir", 3],
    ["Kew", "Oak", 6],
    ["Lye", "Elm", 7],
    ["Lye", "Fir", 4],
    ["Lye", "Oak", 1],
]
ARCS = [["From", "To", "Cost per unit"], *INWARD, *OUTWARD]
IN_MATRIX = [[None, "Kew", "Lye"], ["Ash", 1, 4], ["Bay", 3, 2]]
OUT_MATRIX = [[None, "Elm", "Fir", "Oak"], ["Kew", 2, 3, 6], ["Lye", 7, 4, 1]]
SITES = {"Plants": PLANTS, "Customers": CUSTOMERS}
COST = 30 * (1 + 2) + 25 * (1 + 3) + 35 * (2 + 1)
# Kew takes 40, so 15 of Fir's go through Lye.
DEPOTS, TIGHT = [["Name", "Capacity"], ["Kew", 40], ["Lye", 100]], COST + 15 * 2
STORES = [["Warehouse", "Capacity"], *DEPOTS[1:]]
LEGS = {
    "Inbound": [["Plant", "Warehouse", "Rate"], *INWARD],
    "Outbound": [["Warehouse", "Customer", "Rate"], *OUTWARD],
}
NODES = [["Ash", 60], ["Bay", 50], ["Kew", 0], ["Lye", 0], ["Elm", -30], ["Fir", -25], ["Oak", -35]]

LAYOUTS = {
    "arcs alone": (SITES | {"Arcs": ARCS}, COST),
    "arcs and depots": (SITES | {"Depots": DEPOTS, "Arcs": ARCS}, TIGHT),
    "arcs and warehouses": (SITES | {"Warehouses": STORES, "Lanes": ARCS}, TIGHT),
    "direct lanes too": (
        SITES | {"Depots": DEPOTS, "Arcs": [*ARCS, *(["Ash", name, 5] for name in ("Elm", "Fir", "Oak"))]},
        COST + 15,
    ),
    "a lane between depots": (SITES | {"Arcs": [*ARCS, ["Kew", "Lye", 0.5], ["Kew", "Kew", 0]]}, COST - 5 * 0.5),
    "a list for each leg": (SITES | LEGS, COST),
    "a list for each leg, and warehouses": (SITES | {"Warehouses": STORES} | LEGS, TIGHT),
    "a matrix for each leg": (SITES | {"Inbound rates": IN_MATRIX, "Outbound rates": OUT_MATRIX}, COST),
    "matrices turned, and depots": (
        SITES
        | {
            "Depots": DEPOTS,
            "Rates in": list(zip(*IN_MATRIX, strict=True)),
            "Rates out": list(zip(*OUT_MATRIX, strict=True)),
        },
        TIGHT,
    ),
    "one matrix": (
        SITES
        | {
            "Depots": DEPOTS,
            "Unit costs": [
                [None, "Kew", "Lye", "Elm", "Fir", "Oak"],
                ["Ash", 1, 4],
                ["Bay", 3, 2],
                ["Kew", 0, None, 2, 3, 6],
                ["Lye", None, 0, 7, 4, 1],
            ],
        },
        TIGHT,
    ),
    "two tableaux": (
        {
            "Plan": [
                ["Costs", "Kew", "Lye", "Supply"],
                ["Ash", 1, 4, 60],
                ["Bay", 3, 2, 50],
                [],
                [],
                ["Costs", "Elm", "Fir", "Oak"],
                *OUT_MATRIX[1:],
                ["Demand", 30, 25, 35],
            ]
        },
        COST,
    ),
    "two tableaux with capacities": (
        {
            "Plan": [
                ["Costs", "Kew", "Lye", "Supply"],
                ["Ash", 1, 4, 60],
                ["Bay", 3, 2, 50],
                [],
                [],
                ["Costs to customers", "Elm", "Fir", "Oak", "Depot capacity"],
                [*OUT_MATRIX[1], 40],
                [*OUT_MATRIX[2], 100],
                ["Demand", 30, 25, 35],
            ]
        },
        TIGHT,
    ),
    "nodes with a net supply": ({"Nodes": [["Node", "Net supply"], *NODES], "Arcs": ARCS}, COST),
    "nodes with supply negative": (
        {"Nodes": [["Node", "Supply/Demand"], *([name, -amount] for name, amount in NODES)], "Arcs": ARCS},
        COST,
    ),
    "nodes with two amounts": (
        {"Nodes": [["Node", "Supply", "Demand"], *([name, max(n, 0), max(-n, 0)] for name, n in NODES)], "Arcs": ARCS},
        COST,
    ),
    "nodes by type": (
        {
            "Sites": [
                ["Site", "Type", "Quantity"],
                *([name, "Plant", amount] for name, amount in PLANTS[1:]),
                *([name, "Depot", amount] for name, amount in DEPOTS[1:]),
                *([name, "Customer", amount] for name, amount in CUSTOMERS[1:]),
            ],
            "Arcs": ARCS,
        },
        TIGHT,
    ),
    "depots with costs and no limit": (
        SITES
        | {
            "Depots": [["Depot", "Handling cost per unit", "Fixed cost"], ["Kew", 1, 10], ["Lye", 0, 500]],
            "Arcs": ARCS,
        },
        # All through Kew: 60 from Ash and 30 from Bay.
        60 * 1 + 30 * 3 + 30 * 2 + 25 * 3 + 35 * 6 + 90 * 1 + 10,
    ),
    "a closed depot": (
        SITES
        | {
            "Depots": [["Name", "Capacity", "Status"], ["Kew", "unlimited", None], ["Lye", 100, "Closed"]],
            "Arcs": ARCS,
        },
        60 * 1 + 30 * 3 + 30 * 2 + 25 * 3 + 35 * 6,
    ),
    "single sourcing": (
        {
            "Plants": PLANTS,
            "Customers": [["Customer", "Demand", "Single source"], ["Elm", 30], ["Fir", 25, "Y"], ["Oak", 35, "no"]],
            "Depots": DEPOTS,
            "Arcs": ARCS,
        },
        # All of Fir's go through Lye, which Bay alone cannot fill.
        30 * 3 + 25 * 4 + 35 * 1 + 50 * 2 + 10 * 4,
    ),
    "charges on one leg": (
        SITES
        | {
            "Inbound rates": IN_MATRIX,
            "Outbound rates": OUT_MATRIX,
            "Fixed charges": [IN_MATRIX[0], ["Ash", 5, 5], ["Bay", 5, 5]],
        },
        COST + 2 * 5,
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_opens_unaided_and_comes_back_from_our_own(workbook, layout, tmp_path):
    sheets, cost = LAYOUTS[layout]
    problem = workbook(sheets).read()
    assert (problem.sources, sorted(problem.depots), problem.destinations) == (
        ["Ash", "Bay"],
        ["Kew", "Lye"],
        ["Elm", "Fir", "Oak"],
    )
    assert solve_here(problem, "exact")[0].total_cost == cost
    export_inputs(problem.tables, tmp_path / "own.xlsx")
    assert read_problem(tmp_path / "own.xlsx").tables == problem.tables


DIRECT = [[plant, customer, 9] for plant in ("Ash", "Bay") for customer in ("Elm", "Fir", "Oak")]


def test_a_town_on_a_carriers_list_is_no_depot_until_the_planner_says_so(workbook):
    book = workbook(SITES | {"Rates": [*ARCS, *DIRECT]})
    assert "lanes lead both to and from Kew, Lye" in book.asks()
    assert (book.total({"depots": "use"}), book.total({"depots": "skip"})) == (COST, 90 * 9)


def test_a_customer_and_a_plant_may_pass_goods_on(workbook):
    arcs = [ARCS[0], ["Ash", "Bay", 1], ["Bay", "Elm", 2], ["Elm", "Fir", 3], ["Bay", "Oak", 4]]
    book = workbook(SITES | {"Arcs": arcs})
    assert book.total() == 40 * 1 + 55 * 2 + 25 * 3 + 35 * 4
    assert (book.read().sources, book.read().depots) == (["Ash", "Bay (own supply)"], ["Bay", "Elm"])


def test_warehouses_that_no_lane_leads_to_stay_sources(workbook):
    problem = workbook(SITES | {"Warehouses": STORES, "Rates": [ARCS[0], *OUTWARD, *DIRECT]}).read()
    assert (problem.sources, problem.depots) == (["Ash", "Bay", "Kew", "Lye"], [])


def test_a_capacity_that_may_be_goods_of_its_own_is_asked_about(workbook):
    book = workbook({"Sites": [["Site", "Capacity"], *PLANTS[1:], *DEPOTS[1:]], "Customers": CUSTOMERS, "Arcs": ARCS})
    assert "What is its capacity" in book.asks()
    assert book.total({"depot-amounts": "passes"}) == TIGHT
    assert book.total({"depot-amounts": "supply"}) == 30 * 2 + 10 * 3 + 15 * 4 + 35 * 1


def test_beside_a_card_only_words_can_tell_a_depot(workbook):
    card = {"Card": [["Zone", "Rate"], ["Elm", 1], ["Fir", 1], ["Oak", 1], ["Kew", 1], ["Lye", 1]]}
    assert workbook(SITES | {"Depots": DEPOTS} | card).read().depots == ["Kew", "Lye"]
    book = workbook(SITES | {"Warehouses": STORES} | card)
    assert "pass goods on, or have their own" in book.asks()
    assert [len(book.read({"depots": answer}).depots) for answer in ("use", "skip")] == [2, 0]


def test_one_leg_imported_leaves_the_other(tmp_path):
    own = write_book(tmp_path / "own.xlsx", LAYOUTS["arcs and depots"][0])
    dearer = write_book(tmp_path / "new.xlsx", {"Rates": [IN_MATRIX[0], ["Ash", 2, 5], ["Bay", 4, 3]]})
    assert solve_here(read_problem(own, imports=[dearer]), "exact")[0].total_cost == TIGHT + 90


def test_a_bad_cell_of_a_depot_is_named_where_it_stands(workbook):
    sheets = LAYOUTS["a closed depot"][0]
    assert 'Depots!B3: "lots" is not a number' in workbook(changed(sheets, ("Depots", 2, 1, "lots"))).asks()
    assert (
        "Depots!C3: Status must be open"
        in workbook(changed(sheets, ("Depots", 1, 2, "open"), ("Depots", 2, 2, "maybe"))).asks()
    )


def test_a_sites_cost_is_asked_about_unless_its_heading_says_what_it_is(workbook):
    def with_costs(heading):
        plants = [[*PLANTS[0], heading], ["Ash", 100, 7], ["Bay", 0, 7]]
        return workbook(SITES | {"Plants": plants, "Rates": [ARCS[0], *DIRECT]})

    assert (with_costs("Unit production cost").total(), with_costs("Opening cost").total()) == (90 * 16, 90 * 9 + 7)
    assert "may be the sites' own costs" in with_costs("Cost").asks()
    for answer, cost in (("cost-per-unit", 90 * 16), ("add-rate", 90 * 16), ("fixed-cost", 817), ("skip", 810)):
        assert with_costs("Cost").total({"column:cost": answer}) == cost


def test_a_fixed_cost_is_brought_to_the_period_of_the_demands(workbook):
    sheets = {
        "Plants": [["Plant", "Supply per month", "Fixed cost per year"], ["Ash", 100, 1200]],
        "Customers": [["Customer", "Demand per month"], *CUSTOMERS[1:]],
        "Rates": [ARCS[0], *DIRECT[:3]],
    }
    assert workbook(sheets).total({"factor:months per year": "12"}) == 90 * 9 + 100


def arcs_sheet(net):
    """Decisions in D2:D11, and each node's balance in G2:G8 against H2:H8."""
    rows = [["From", "To", "Cost", "Ship", None, "Node", "Net", "Limit"]] + [[*arc, 0] for arc in ARCS[1:]]
    for at, (name, amount) in enumerate(NODES, 2):
        sums = [f"SUMIF({column}2:{column}11,F{at},D2:D11)" for column in ("AB" if net > 0 else "BA")]
        rows[at - 1] += [None, name, f"={sums[0]}-{sums[1]}", net * amount]
    return {"Plan": [*rows, ["=SUMPRODUCT(C2:C11,D2:D11)"]]}


@pytest.mark.parametrize(("net", "relation"), [(1, 1), (-1, 3)], ids=["out less in", "in less out"])
def test_a_solver_model_of_arcs(workbook, net, relation):
    book = workbook(arcs_sheet(net), solver_model(limits=[("G2:G8", relation, "H2:H8")], adj="D2:D11", opt="A12"))
    tables = book.read().tables
    assert (cells_of(tables.sources), cells_of(tables.depots)) == ([("Ash", "60"), ("Bay", "50")], [("Kew",), ("Lye",)])
    assert book.total() == COST


def test_a_heading_on_two_lines_does_not_name_the_first_nodes(workbook):
    rows = [[None] * 8 + ["Net"], ["Arc", None, "Cost", "Ship", None, "Node", "In", "Out", "Shipments", "Limit"]]
    rows += [[f"{start} - {end}", None, rate, 0] for start, end, rate in ARCS[1:]]
    for at, (name, amount) in enumerate(NODES, 3):
        sums = ["".join(f"+D{row}" for row, arc in enumerate(ARCS[1:], 3) if arc[end] == name) for end in (1, 0)]
        rows[at - 1] += [None, name, *(f"=0{each}" for each in sums), f"=H{at}-G{at}", amount]
    model = solver_model(limits=[("I3:I9", 1, "J3:J9")], adj="D3:D12", opt="A13")
    tables = workbook({"Plan": [*rows, ["=SUMPRODUCT(C3:C12,D3:D12)"]]}, model).read().tables
    assert cells_of(tables.sources) == [("Ash", "60"), ("Bay", "50")]


STAGES = [
    *([*one, None, *other] for one, other in zip(IN_MATRIX, OUT_MATRIX, strict=True)),
    [],
    [None, "Kew", "Lye", None, None, "Elm", "Fir", "Oak", None, "Limit", "Open", "Rent"],
    ["Ash", 0, 0, "=B6+C6", "Kew", 0, 0, 0, "=SUM(F6:H6)", 100, 0, 10, "=J6*K6", 60],
    ["Bay", 0, 0, "=B7+C7", "Lye", 0, 0, 0, "=SUM(F7:H7)", 100, 0, 500, "=J7*K7", 50],
    [None, "=B6+B7", "=C6+C7", None, None, "=F6+F7", "=G6+G7", "=H6+H7"],
    [None, None, None, None, None, 30, 25, 35],
    ["=SUMPRODUCT(B2:C3,B6:C7)+SUMPRODUCT(F2:H3,F6:H7)+SUMPRODUCT(K6:K7,L6:L7)"],
]
BALANCES = [("D6:D7", 1, "N6:N7"), ("F8:H8", 2, "F9:H9"), ("B8", 2, "I6"), ("C8", 2, "I7")]


def test_a_solver_model_of_two_stages(workbook):
    def total(sheets, *limits, adj="B6:C7,F6:H7"):
        return workbook(sheets, solver_model(limits=[*BALANCES, *limits], adj=adj, opt="A10")).total()

    sheets = {"Plan": STAGES}
    assert total(sheets) == COST
    assert total(changed(sheets, ("Plan", 5, 9, 40)), ("I6:I7", 1, "J6:J7")) == TIGHT
    assert total(changed(sheets, ("Plan", 5, 10, 1))) == COST + 10
    switches = ("I6:I7", 1, "M6:M7"), ("K6:K7", 5, "K6:K7")
    assert total(sheets, *switches, adj="B6:C7,F6:H7,K6:K7") == 60 * 1 + 30 * 3 + 30 * 2 + 25 * 3 + 35 * 6 + 10
    with pytest.raises(InputError, match="rules of its own"):
        total(sheets, *switches, ("K6", 3, 1), adj="B6:C7,F6:H7,K6:K7")


def test_a_solver_model_that_opens_plants(workbook):
    limits = [("F8:H8", 2, "F9:H9"), ("I6:I7", 1, "M6:M7"), ("K6:K7", 5, "K6:K7")]
    book = workbook({"Plan": STAGES}, solver_model(limits=limits, adj="F6:H7,K6:K7", opt="A10"))
    assert ([row.fixed_cost for row in book.read().tables.sources], book.total()) == (["10", "500"], 60 + 75 + 210 + 10)
