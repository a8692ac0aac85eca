"""Next week's orders go into the same project, and this week's go back out with the plan."""

from datetime import date, datetime

import openpyxl
import pytest

from sfctp_gui import PlannerError, allow_shortage, export_load_list, export_order_sheet, read_problem
from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files.project import save_project
from sfctp_gui.inputs.rows import DemandRow
from sfctp_gui.plans.problem import Problem
from tests.support.lane_lists import LISTS
from tests.support.order_books import (
    ANSWERS,
    CARDS,
    HEADINGS,
    LINES,
    STOCK,
    WEEK,
    goods,
    orders,
    reading,
    tables_of,
    without,
)
from tests.support.solving import solve_here
from tests.support.workbooks import write_book

LATER = [
    [4601, 10, "Oak", "Gera", "07545", "B-2", "Screed", 10, "PC", 400, date(2027, 1, 20), 4],
    [4602, 10, "Fir", "Ulm", "89073", "B-2", "Screed", 2, "PC", 80, date(2027, 1, 21), None],
]


def later(headings=HEADINGS, lines=LATER):
    return {"Open orders": orders(headings=headings, lines=lines)["Open orders"], "Stock": [STOCK[0], STOCK[3]]}


def test_cards_limits_and_sites_are_kept(tmp_path):
    before = tables_of(WEEK, ANSWERS | {"split-loads": "no"})
    save_project(Project.of(before), tmp_path / "a.sfctp")
    problem = read_problem([tmp_path / "a.sfctp", write_book(tmp_path / "next.xlsx", later())])
    tables, notes = problem.tables, " ".join(problem.notes)
    assert (tables.cards, tables.limits, tables.split_loads, tables.sources) == (
        before.cards,
        before.limits,
        "",
        before.sources,
    )
    assert goods(tables)[1:] == ([("Werk Bay", "B-2", "50")], [("Oak", "B-2", "10"), ("Fir", "B-2", "2")])
    assert [(row.name, row.days_allowed) for row in tables.destinations] == [("Elm", "2"), ("Fir", ""), ("Oak", "4")]
    assert "with no demand: Elm." in notes and "supply nothing: Werk Ash." in notes


def test_answers_are_not_asked_for_again():
    headings = [*without("Max transit days"), "Score 2", "Handling fee"]
    first, second = ([[*row, 3, 7] for row in lines] for lines in (LINES, LATER))
    answers = ANSWERS | {"dispatch": "2027-01-11", "column:1:handling fee": "skip"}
    before = tables_of(orders(headings=headings, lines=first), answers)
    tables = tables_of(later(headings, second), {}, before)
    assert [row.days_allowed for row in tables.destinations[1:]] == ["3", "2"]
    assert dict(tables.order_sheet.answers)["dispatch"] == "2027-01-18"


def test_a_card_that_comes_again_asks_only_about_a_limit_that_changed():
    before, answers = tables_of(WEEK), {"same-card": "replace", "rates": "all-units"}
    assert tables_of(CARDS, answers, before).limits == before.limits
    fewer = {"FTL rates": [CARDS["FTL rates"][0], ["Max 1 truck a week ex Ash"], *CARDS["FTL rates"][2:]]}
    assert [each.kind for each in reading(fewer, answers, before).open_questions] == ["note"]
    assert [row.most for row in tables_of(fewer, answers | ANSWERS, before).limits] == ["1", ""]


def exported(tmp_path, problem):
    export_order_sheet(solve_here(problem, "highs")[0], tmp_path / "out.xlsx")
    headings, *rows = openpyxl.load_workbook(tmp_path / "out.xlsx").active.values
    return headings, rows


def test_the_order_sheet_goes_back_out(tmp_path, workbook):
    def pad(book):
        book["Open orders"]["B4"].number_format = "000000"

    headings, rows = exported(tmp_path, workbook(WEEK, pad).read(ANSWERS))
    assert headings == (*HEADINGS, "Plant", "Carrier", "Shipment")
    assert rows[0] == (4501, "000010", *LINES[0][2:10], datetime(2027, 1, 12), 2, "Werk Ash", "Adler", 1)
    parts = [row for row in rows if row[:2] == (4501, 20)]
    assert [(row[12], row[9] / row[7]) for row in parts] == [("Werk Ash", 40), ("Werk Bay", 40)]
    assert (sum(row[7] for row in parts), len(rows)) == (30, 6)


def test_lines_that_were_changed_added_removed_or_not_delivered(tmp_path):
    tables = tables_of(WEEK).with_values(limits=())
    first, second, third, _, last = tables.demands
    demands = [first._replace(demand="260"), second._replace(demand="0"), third._replace(destination="Elm", demand="0")]
    demands += [last._replace(demand="2"), DemandRow("Fir", "B-2", "3", order="4600")]
    rows = exported(tmp_path, allow_shortage(Problem(tables.with_values(demands=demands))))[1]
    assert [(row[0], *row[2:4], *row[5:8], row[9], row[14] if isinstance(row[14], str) else "") for row in rows] == [
        (4501, "Elm", "Halle", "A-1", "Grout", 200, 1000, ""),
        (4501, "Elm", "Halle", "A-1", "Grout", 60, 300, "Not delivered"),
        (4501, "Elm", "Halle", "B-2", "Screed", 0, 0, "Not planned"),
        (4502, "Elm", "Halle", "A-1", "Grout", 0, 0, "Not planned"),
        (4503, "Fir", "Ulm", "A-1", "Grout", 10, 50, "Not planned"),
        (4503, "Fir", "Ulm", "B-2", "Screed", 2, 80, ""),
        (4600, "Fir", "Ulm", "B-2", "Screed", 3, 120, ""),
    ]


def test_demands_with_no_sheet_make_their_own(tmp_path):
    headings, rows = exported(tmp_path, Problem(tables_of(WEEK).with_values(order_sheet=None)))
    assert (headings[:5], rows[0][:6]) == (
        ("Order", "Item", "Destination", "Product", "Demand"),
        (4501, 10, "Elm", "A-1", 100, "Werk Ash"),
    )
    with pytest.raises(PlannerError, match="no order lines"):
        exported(tmp_path, Problem(tables_of(LISTS, {})))


def test_the_load_list_has_each_ship_tos_address_and_nothing_else_of_the_order_sheet(tmp_path):
    more = {"Elm": ["Elm & Sons", "overdue", "Ann"], "Fir": ["Fir Ltd", "good", "Bob"]}
    headings = [*HEADINGS, "Ship-to name", "Payments", "Sales rep name"]
    tables = tables_of(orders(headings=headings, lines=[[*line, *more[line[2]]] for line in LINES]))
    export_load_list(solve_here(Problem.from_tables(tables), "highs")[0], tmp_path / "loads.xlsx")
    texts = {
        str(cell) for sheet in openpyxl.load_workbook(tmp_path / "loads.xlsx") for row in sheet.values for cell in row
    }
    assert {"Halle, Elm & Sons", "Ulm, Fir Ltd"} <= texts
    assert not any(word in text for text in texts for word in ("overdue", "Ann"))
