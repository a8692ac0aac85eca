"""The clipboard's contents are written here in the manner of each spreadsheet."""

import html
import json
from decimal import Decimal

import pytest
from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication

from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.files.copied.matching import read_paste
from sfctp_gui.files.copied.texts import is_doubtful_dash, read_numbers
from sfctp_gui.files.number_reader import COMMA, POINT
from sfctp_gui.ui.widgets.clipboard import EXCEL_XML
from tests.support.plans import planned
from tests.support.problems import cells_of, lane_row, make_tables

TABLES = make_tables([400, 300], [350, 80], [[2.5, 3], [4, 1]])


def cell(value, kind="Number", more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{value}</Data></Cell>'


def excel(*rows):
    table = "".join(row if row.startswith(("<Row", "<Column")) else f"<Row>{row}</Row>" for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?>\r\n<?mso-application progid="Excel.Sheet"?>\r\n<Workbook xmlns="{space}" '
        f'xmlns:ss="{space}"><Worksheet ss:Name="A"><Table>{table}</Table></Worksheet></Workbook>\r\n\0rest'
    ).encode()


def table(*rows):
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def calc(*rows):
    return f'<meta name="generator" content="LibreOffice 7.4"/>{table(*rows)}'


def sheets(value, shown, tag="td"):
    held = {"1": 2, "2": value} if isinstance(value, str) else {"1": 3, "3": value}
    return f'<{tag} data-sheets-value="{html.escape(json.dumps(held))}">{shown}</{tag}>'


def numbers(plain, rich, mark=POINT):
    paste = read_paste(plain, rich) if isinstance(rich, bytes) else read_paste(plain, html=rich)
    assert not paste.lost_values
    return [read_numbers(row, mark) for row in paste.block]


@pytest.fixture
def planner(new_planner):
    planner = new_planner()
    planner.document.load(Project((Scenario("Base", TABLES, Findings(planned(TABLES))),)), "week")
    return planner


def paste(planner, view, place, plain, rich=b""):
    data = QMimeData()
    data.setText(plain)
    data.setData(EXCEL_XML, rich) if isinstance(rich, bytes) else data.setHtml(rich)
    QGuiApplication.clipboard().setMimeData(data)
    planner.click_cell(planner.table(view) if isinstance(view, str) else view, *place)
    planner.control("v")
    planner.focus()


@pytest.mark.parametrize("mark", [POINT, COMMA])
@pytest.mark.parametrize(
    "rich",
    [
        excel(cell("2.4560000000000004") + cell(0) + cell("-", "String")),
        table('<td x:num="2.456">2.46</td><td x:num="0"><span>&nbsp;</span>- </td><td x:str>-</td>'),
        calc('<td sdval="2.456">2.46</td><td sdval="0"> - </td><td>-<comment>ask</comment></td>'),
        calc('<td sdval="2,456" sdnum="1031;">2.46</td><td sdval="0"> - </td><td>-</td>'),
        table(sheets(2.456, "2.46") + sheets(0, "-") + sheets("-", "-")),
    ],
    ids=["Excel", "Excel HTML", "LibreOffice", "German LibreOffice", "Google Sheets"],
)
def test_stored_values_are_taken_in_any_locale(rich, mark):
    assert numbers("2.46\t -   \t-\r\n", rich, mark) == [["2.456", "0", ""]]


@pytest.mark.parametrize(
    ("shown", "value"),
    [("1.235", "1234.5"), ("(2.46)", "-2.456"), ("$ -", "0"), ("", "0"), ("####", "7.5"), ("1.23E+11", "123456789012")],
)
def test_a_format_does_not_change_the_number(shown, value):
    assert numbers(f"{shown}\r\n", excel(cell(value))) == [[value]]


@pytest.mark.parametrize(
    ("shown", "rich"),
    [
        ("15.03", excel(cell("2023-03-15T00:00:00.000", "DateTime"))),
        ("20230315", calc('<td sdval="45000">20230315</td>')),
        ("3/15/2023", sheets(45000, "3/15/2023", "span")),
        ("13%", excel(cell(0.125))),
        ("TRUE", excel(cell(1, "Boolean"))),
        ("TRUE", calc('<td sdval="1">TRUE</td>')),
        ("#N/A", excel(cell("#N/A", "Error"))),
        ("#DIV/0!", calc('<td sdval="0">#DIV/0!</td>')),
        ("n/a", excel(cell(0))),
        ("1,235", excel(cell(1234567))),
    ],
    ids=lambda value: value[:9] if isinstance(value, str) else "Excel",
)
def test_what_is_not_plainly_a_number_never_becomes_a_price(shown, rich):
    assert numbers(shown, rich)[0][0] in (shown, f"{shown} (a date, or a number shown scaled)")
    with pytest.raises(ArithmeticError):
        Decimal(numbers(shown, rich)[0][0])


def test_gaps_merged_cells_and_rich_text_keep_their_places():
    fonts = '<Cell><ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40"><B>a</B>sk</ss:Data></Cell>'
    xml = excel(
        cell(1.01, more='ss:MergeAcross="1" ss:MergeDown="1"') + fonts,
        cell(2.02, more='ss:Index="3"'),
        f'<Row ss:Index="4"><Cell/>{cell(3.03)}</Row>',
    )
    page = calc(
        '<td colspan=2 rowspan=2 sdval="1.01">1</td><td><b>a</b>sk</td>',
        '<td sdval="2.02">2</td>',
        "<td><br></td>",
        '<td></td><td sdval="3.03">3</td>',
    )
    expected = [["1.01", "1.01", "ask"], ["1.01", "1.01", "2.02"], ["", "", ""], ["", "3.03", ""]]
    assert [numbers("1\t\task\n\t\t2\n\t\t\n\t3\t\n", rich) for rich in (xml, page)] == [expected] * 2


def test_hidden_cells_are_pasted_only_if_the_plain_text_has_them():
    hidden = f'<Row ss:Hidden="1">{cell(3.1)}{cell(4.1)}</Row>'
    xml = excel('<Column ss:Hidden="1"/>', cell(1.1) + cell(2.1), hidden, cell(5.1) + cell(6.1))
    assert numbers("2\n6\n", xml) == [["2.1"], ["6.1"]]
    assert numbers("1\t2\n3\t4\n5\t6\n", xml) == [["1.1", "2.1"], ["3.1", "4.1"], ["5.1", "6.1"]]


def test_text_that_runs_over_its_neighbour_is_not_merged_with_it():
    page = table("<td x:str colspan=2 style='mso-ignore:colspan'>ask</td><td x:num=\"1.1\">1</td>")
    assert numbers("ask\t\t1", page) == [["ask", "", "1.1"]]


def test_html_without_values_leaves_a_dash_in_doubt():
    paste = read_paste("-\t€ -", html=table("<td>-</td><td>€ -</td>"))
    assert ([*map(is_doubtful_dash, paste.block[0])], paste.lost_values) == ([True, True], False)


@pytest.mark.parametrize(
    "rich", [excel(cell(2.456)), excel(cell("NaN")), b"<Workbook", calc('<td sdval="2.456">2.46</td>')], ids=range(4)
)
def test_values_that_do_not_match_the_text_are_left_and_the_planner_is_told(planner, rich):
    paste(planner, "Unit costs", (0, 0), "2.46\n9\n", rich)
    assert planner.document.tables.unit_costs == (("2.46", "3"), ("9", "1"))
    assert "may be rounded" in planner.window.bar.text.text()


def test_names_keep_what_was_shown_and_numbers_what_was_held(planner):
    QLocale.setDefault(QLocale("de_DE"))
    paste(planner, "Sources", (2, 0), "007\t2,46\r\n", excel(cell(7) + cell(2.456)))
    assert planner.document.tables.sources[2][:2] == ("007", "2.456")
    assert {type(text) for text in planner.document.tables.sources[2]} == {str}
    paste(
        planner,
        "Unit costs",
        (0, 0),
        "\tD2\nS2\t - \n",
        excel("<Cell/>" + cell("D2", "String"), cell("S2", "String") + cell(0)),
    )
    assert (planner.document.tables.unit_costs[1], planner.window.bar.isVisible()) == (("4", "0"), False)


def test_the_allocation_takes_exact_loads(planner):
    paste(planner, planner.result("Allocation").view, (0, 0), "3.5E+02\t - \n", excel(cell(349) + cell(0)))
    assert planner.document.findings.trial == {(0, 0): 349}


@pytest.mark.parametrize(
    ("choice", "row"), [("Zero", ("0", "7")), ("Closed lane", ("", "7")), ("Cancel", ("2.5", "3"))]
)
def test_a_dash_in_plain_text_is_asked_about(planner, choice, row):
    said = planner.will_press(choice)
    paste(planner, "Unit costs", (0, 0), " -   \t7\r\n")
    assert ("Accounting" in said[0], planner.document.tables.unit_costs[0]) == (True, row)


def test_a_paste_that_closes_lanes_says_so_and_offers_undo(planner):
    bar = planner.window.bar
    paste(planner, "Unit costs", (0, 0), "\t5\n\t\n")
    assert bar.text.text() == "The paste closed 3 lanes: S1 → D1, S2 → D1, S2 → D2."
    planner.click(bar.action_button)
    assert planner.document.tables == TABLES
    paste(planner, "Unit costs", (0, 0), "\t5\n")
    planner.type("9")
    assert not bar.isVisible()


def test_only_lanes_that_were_open_and_now_are_not_are_counted(planner):
    tables = TABLES.with_values(unit_costs=(("1", ""), ("1", "1")), lanes=(lane_row("S1", "D1", rate=2),))
    planner.document.edit("Prepare", tables)
    paste(planner, "Unit costs", (0, 0), "\t\n")
    assert not planner.window.bar.isVisible()
    paste(planner, "Lanes", (0, 5), "\t\n")
    assert planner.window.bar.text.text() == "The paste closed 1 lane: S1 → D1."


def test_a_copy_marks_text_as_text_and_numbers_for_any_locale(planner):
    QLocale.setDefault(QLocale("de_DE"))
    planner.document.edit("Prepare", TABLES.with_values(sources=(("=1+1", "2.456"), ("007", "7"))))
    planner.click_cell(view := planner.table("Sources"), 0, 0)
    planner.click_cell(view, 1, 1, shift=True)
    planner.control("c")
    data = QGuiApplication.clipboard().mimeData()
    assert data.text() == "=1+1\t2,456\n007\t7\n"
    assert (data.html().count('sdnum="1033;0;@"'), data.html().count("mso-number-format")) == (2, 2)
    assert 'x:num="2.456" sdval="2.456" sdnum="1033;"' in data.html()
    planner.click_cell(planner.table("Destinations"), 0, 0)
    planner.control("v")
    assert cells_of(planner.document.tables.destinations) == [("=1+1", "2.456"), ("007", "7")]
