"""Sheets made for Excel's Solver, with its saved model and without."""

from functools import partial

import pytest

from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.measures import price_lists
from sfctp_gui.files.reading import interpret
from tests.support.lane_lists import COST, COST_WITHOUT_ASH_TO_FIR, CUSTOMERS, FLAT, LANES, LISTS, PLANTS, TABLEAU
from tests.support.problems import cells_of
from tests.support.workbooks import changed, solver_model

# The labels are no help here: only the model says what is what.
SHEET = [
    [None, "Elm", "Fir", "Oak"],
    ["Ash", 2, 3, 8],
    ["Bay", 6, 5, 4],
    [],
    [None, "Elm", "Fir", "Oak"],
    ["Ash", 50, 0, 30, "=SUM(B6:D6)", 80],
    ["Bay", 0, 20, 0, "=SUM(B7:D7,)", 40],
    [None, "=SUM(B6:B7)", "=C6+C7", "=SUM(D6:D7)"],
    [None, 50, 20, 30],
    ["=SUMPRODUCT(B2:D3,B6:D7)"],
]
LIMITS = [("E6:E7", 1, "F6:F7"), ("B8:D8", 3, "B9:D9")]


model = partial(solver_model, limits=LIMITS, adj="B6:D7", opt="A10")


def test_the_model_names_the_problem_and_its_decisions_are_todays_shipments(workbook):
    book = workbook({"Plan": SHEET}, model())
    tables = book.read().tables
    assert (cells_of(tables.sources), book.total()) == ([("Ash", "80"), ("Bay", "40")], COST)
    assert [row[:3] for row in tables.baseline] == [("Ash", "Elm", "50"), ("Ash", "Oak", "30"), ("Bay", "Fir", "20")]
    assert book.read({"stored-loads": "no"}).tables.baseline == ()


def test_limits_on_lanes_are_kept(workbook):
    assert workbook({"Plan": SHEET}, model(limits=[*LIMITS, ("C6", 2, 0)])).total() == COST_WITHOUT_ASH_TO_FIR
    assert workbook({"Plan": SHEET}, model(limits=[*LIMITS, ("B7", 3, 5)])).total() == COST + 5 * 4
    assert workbook({"Plan": SHEET}, model(limits=[*LIMITS, ("B6", 1, 45)])).total() == COST + 5 * 4


def test_with_several_models_it_asks_which(workbook):
    book = workbook({"Plan": SHEET, "Half": changed({"": SHEET}, ("", 8, 1, 25))[""]}, model("Plan", "Half"))
    assert "Which should be planned" in book.asks()
    assert book.total({"model": "half"}) == COST - 50


@pytest.mark.parametrize(
    ("cells", "settings", "words"),
    [
        ([], {"typ": 1}, "does not minimise"),
        ([(9, 0, "=SUMPRODUCT(B6:D7,B6:D7)")], {}, "not a problem of our kind"),
        ([(7, 1, "=B6-B7")], {}, "not a problem of our kind"),
        ([(9, 0, "=SUMPRODUCT(B2:D3,B6:D7)-700")], {}, "adds -700.00"),
        ([(0, 0, "Cost per 100 kg")], {}, "takes no notice"),
        ([(0, 0, "Add 12% fuel surcharge")], {}, "takes no notice"),
        ([], {"opt": "H20"}, "Plan!A10 can be taken"),
        ([(1, 2, None)], {}, "What of those lanes"),
    ],
)
def test_what_does_not_fit_is_said(workbook, cells, settings, words):
    sheets = changed({"Plan": SHEET}, *(("Plan", *cell) for cell in cells))
    assert words in workbook(sheets, model(**settings)).asks()


def test_a_model_whose_cells_are_gone_is_passed_over(workbook):
    assert workbook({"Plan": TABLEAU}, model(adj="#REF!")).total() == COST


def checked(book, answers=None, objective=None):
    """The reading, as if Excel had stored this figure in the objective's cell."""
    sheets = read_book(book.path)
    sheets[0].put(9, 0, objective or sheets[0].cell(9, 0))
    return interpret(sheets, answers or {})


def test_the_stored_plan_must_cost_what_its_objective_says(workbook):
    book, stored = workbook({"Plan": SHEET}, model()), 50 * 2 + 30 * 8 + 20 * 5
    assert not checked(book, objective=stored).has_problems
    assert "Plan!A10: the sheet's own plan costs 999.00 here, but 440.00" in checked(book, objective=999).problems[0]
    accepted = checked(book, {"failed-check": "accept"}, 999)
    assert (accepted.has_problems, len(accepted.tables.left_out)) == (False, 1)


def test_the_plan_must_meet_each_constraint(workbook, monkeypatch):
    book = workbook({"Plan": SHEET}, model(limits=[*LIMITS, ("B6", 1, 45)]))
    # A fault that loses the lanes' limits.
    monkeypatch.setattr(price_lists, "_PLAIN", {})
    assert "Plan!B6: the plan would break the constraint on this cell" in book.asks()


DECISIONS = [
    [None, "Elm", "Fir", "Oak", "Sent", None, "Limit"],
    ["Ash", 50, 20, 0, 70, "<=", 80],
    ["Bay", 0, 0, 30, 30, "<=", 40],
]
LAYOUTS = {
    "a twin": {
        "A": [*TABLEAU, [], ["Decisions"], TABLEAU[0], ["Ash", 50, 20, 0, 80], ["Bay", 0, 0, 30, 40], TABLEAU[3]]
    },
    "signs": {
        "A": [
            *(row[:4] for row in TABLEAU[:3]),
            [],
            *DECISIONS,
            [None, 50, 20, 30],
            [None, ">=", ">=", ">="],
            [None, 50, 20, 30],
        ]
    },
    "side labels": {
        "A": [
            [None, None, "Customers"],
            *([side, *row] for side, row in zip([None, "Plants", None, None], TABLEAU, strict=True)),
        ]
    },
    "numbered": {"A": [[None, 1, 2, 3, "Supply"], [1, *TABLEAU[1][1:]], [2, *TABLEAU[2][1:]], TABLEAU[3]]},
    "closed marks": changed({"A": TABLEAU}, ("A", 1, 3, "M"), ("A", 2, 1, "x"), ("A", 2, 2, "n/a")),
    "another language": {"A": [[*TABLEAU[0][:4], "Oferta"], *TABLEAU[1:3], ["Demanda", 50, 20, 30]]},
    "full-width digits": changed({"A": TABLEAU}, ("A", 1, 4, "８０"), ("A", 1, 1, "２．０")),
    "other words": {
        "a": [["Lieu", "Capacity"], *PLANTS[1:]],
        "b": [["Magasin", "Demand"], *CUSTOMERS[1:]],
        "c": [["Vers", "De", "Unit cost"], *([to, at, rate] for at, to, rate in LANES)],
    },
    "no headings": LISTS | {"Plants": [], "Customers": [], "supply": PLANTS[1:], "demand": [[None, 0], *CUSTOMERS[1:]]},
    "one flat list": {"A": FLAT},
    "one flat list, with totals": {"A": [*FLAT, ["Total", None, 28, 360, 200]]},
    "one list of sites": {
        "Sites": [
            ["Name", "Type", "Quantity"],
            *(
                [name, kind, amount]
                for kind, rows in (("Plant", PLANTS), ("Customer", CUSTOMERS))
                for name, amount in rows[1:]
            ),
        ],
        "Rates": LISTS["Rates"],
    },
    "order lines": LISTS
    | {
        "Customers": [
            ["Order", "Customer", "Qty"],
            ["A1", "Elm", 35],
            ["A2", "Fir", 20],
            ["A3", "Oak", 30],
            ["A4", "Elm", 15],
        ]
    },
    "lanes in one column": LISTS | {"Rates": [["Lane", "Rate"], *([f"{at} - {to}", rate] for at, to, rate in LANES)]},
    "ditto marks": changed(LISTS, ("Rates", 2, 0, '"'), ("Rates", 3, 0, "-do-")),
    "padded numbers": LISTS
    | {
        "Plants": [PLANTS[0], [7, 80], [12, 40]],
        "Rates": [LISTS["Rates"][0], *([{"Ash": "0007", "Bay": "0012"}[row[0]], *row[1:]] for row in LANES)],
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_without_a_model(workbook, layout):
    assert workbook(LAYOUTS[layout]).total() == COST


@pytest.mark.parametrize(
    "name", ["Total Wine", "Stock Hill", "Demand Media", "Tractor Supply", "Toll Bros", "Cost Plus"]
)
@pytest.mark.parametrize("cell", [(0, 1), (0, 3), (1, 0), (2, 0)])
def test_a_site_may_have_any_words_in_its_name(workbook, name, cell):
    assert workbook(changed({"A": TABLEAU}, ("A", *cell, name))).total() == COST


def test_a_flat_lists_totals_are_no_site(workbook):
    assert workbook(LAYOUTS["one flat list, with totals"]).read().sources == ["Ash", "Bay"]


def test_a_bad_price_in_a_tableau_is_named(workbook):
    assert 'A!B2: "about 2" is not a number' in workbook(changed({"A": TABLEAU}, ("A", 1, 1, "about 2"))).asks()


def test_a_site_with_no_amount_is_not_taken_for_a_margin(workbook):
    rows = [[None, "Shop 1", "Shop 2", "Shop 3"], ["Demand", 10, 15, 25], ["Ash", 2, 3, 11], ["Bay", 4, 8, 14]]
    assert "No table gives supplies. May each of Ash, Bay" in workbook({"A": rows}).asks()
