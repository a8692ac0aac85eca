"""Sound inputs for the fuzzer to damage."""

import io
import zipfile
from functools import cache
from pathlib import Path

from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.formats.sheet import Sheet, plain_rows
from tests.files import (
    test_card_layouts,
    test_depot_layouts,
    test_history_layouts,
    test_layouts,
    test_orders,
    test_period_layouts,
    test_solver_sheets,
)

TESTS = Path(__file__).parents[2]
SAVED = TESTS / "files" / "saved"
PROJECTS = sorted(SAVED.glob("*.sfctp"))
MAPPINGS = sorted(SAVED.glob("*.json"))
WORKBOOKS = [*sorted(SAVED.glob("*.xlsx")), *sorted(TESTS.glob("cases/*/*.xlsx"))]
WORKBOOKS = [each for each in WORKBOOKS if each.stat().st_size < 20_000]
OTHER_FILES = sorted([*TESTS.glob("cases/*/*.xls"), *TESTS.glob("cases/*/*.csv")])
INSTANCE = {
    "supply": [9, 8],
    "demand": [4, 5],
    "slab_upper": [3, None],
    "opening_cost": [1, 2],
    "single_source": False,
    "depot_capacity": [None],
    "depot_opening_cost": [3],
    "unit_cost": [[1, 2, 1], [2, None, 1], [1, 1, None]],
    "fixed_cost": [[[4, 5, 6]] * 3] * 2,
}
TEXTS = ["1.234,50 €", "(Rs. 1,00,000/-)", "3e5 per 100 kg", "Rate 0-100 kg (flat)", "from 1,5 to under 20 t", "L5C"]
TEXTS += ["10, 14-16 except 155; AT-20", "LS1-14, B (all others)", "K1A 0B1 to K2P", "01000-000 até 05999-999"]
TEXTS += ["Demand Jan (t)", "Week 52 2026", "w/c 4 Jan", "Friday, January 2nd, 2026", "2027-01-04 10:30", "Q4 2027"]
TEXTS += ['#,##0.00 "kg";[Red]-0;"free"', "[$€-407] 0.0", "Cost (EUR per tonne-km)", "twice a week", "62 g CO2 per tkm"]
PASTED = "Ash\t1,50\nBay\t2\n"
HTML = (
    '<html><style>.a {display:none}</style><table><tr class="a"><td colspan="1" x:str="">Ash</td><td x:num="1.5">1,50'
    '</td></tr><tr><td rowspan="1">Bay</td><td data-sheets-value="{&quot;1&quot;:3,&quot;3&quot;:2}">2</td></tr>'
    "</table>"
)
EXCEL_XML = (
    '<Workbook xmlns="{0}" xmlns:ss="{0}"><Worksheet><Table><Column ss:Index="3" ss:Hidden="1" ss:Span="1"/><Row>'
    '<Cell ss:MergeDown="0"><Data ss:Type="String">Ash</Data></Cell><Cell><Data ss:Type="Number">1.5</Data></Cell>'
    '</Row><Row ss:Index="2"><Cell ss:MergeAcross="0"><Data ss:Type="String">Bay</Data></Cell>'
    '<Cell ss:Index="2"><Data ss:Type="Number">2</Data></Cell></Row></Table></Worksheet></Workbook>'
).format("urn:schemas-microsoft-com:office:spreadsheet")
_MODULES = (test_layouts, test_card_layouts, test_history_layouts, test_period_layouts, test_orders, test_solver_sheets)
_LAYOUTS = [each for module in (*_MODULES, test_depot_layouts) for each in module.LAYOUTS.values()]
_LAYOUTS += [*test_orders.VARIANTS.values(), *test_period_layouts.PRICES.values(), *test_period_layouts.STOCK.values()]
# Some come with their answers or their cost.
_LAYOUTS = [each[0] if isinstance(each, tuple) else each for each in _LAYOUTS]
BOOKS = [*WORKBOOKS, *(each for each in _LAYOUTS if isinstance(each, dict))]


@cache
def sheets_of(at):
    """Of one of `BOOKS`."""
    if isinstance(book := BOOKS[at], Path):
        return read_book(book)
    return [Sheet(name, plain_rows([list(row) for row in rows])) for name, rows in book.items()]


def solver_sheet():
    rows = [list(row) for row in test_solver_sheets.SHEET]
    cells = [((row, column), value) for row, each in enumerate(rows) for column, value in enumerate(each)]
    sheet = Sheet("Plan", rows, formulas={cell: text[1:] for cell, text in cells if str(text).startswith("=")})
    for cell, value in zip(sheet.formulas, (80, 20, 50, 20, 30, 440), strict=True):
        sheet.put(*cell, value)
    names = {"typ": 2, "num": 2, "adj": "B6:D7", "opt": "A10"}
    for at, limit in enumerate(test_solver_sheets.LIMITS, 1):
        names |= zip((f"lhs{at}", f"rel{at}", f"rhs{at}"), limit, strict=True)
    sheet.names = {f"solver_{name}": str(value) for name, value in names.items()}
    return sheet


def ods_file():
    """With a repeat, a merge, a style, a formula and a name."""

    def cell(value, more=""):
        kind = 'string"' if isinstance(value, str) else f'float" office:value="{value}"'
        return f'<table:table-cell office:value-type="{kind}{more}><text:p>{value}</text:p></table:table-cell>'

    once = ' table:number-columns-repeated="1" table:number-rows-spanned="1" table:number-columns-spanned="1"'
    rows = [[cell("From"), cell("Elm"), cell("Supply")], [cell("Ash", once), cell(2, ' table:style-name="a"'), cell(9)]]
    rows.append([cell("Demand"), cell(5, ' table:formula="of:=SUM([.B2:.B2])+3"')])
    body = "".join(f'<table:table-row table:number-rows-repeated="1">{"".join(row)}</table:table-row>' for row in rows)
    names = ("office", "table", "text", "style")
    spaces = " ".join(f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"' for each in names)
    content = (
        f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="a" '
        'style:family="table-cell"/></office:automatic-styles><office:body><office:spreadsheet><table:table '
        f'table:name="Plan"><table:table-column table:number-columns-repeated="3"/>{body}</table:table>'
        '<table:named-expressions><table:named-range table:name="x" table:cell-range-address="$Plan.$B$2"/>'
        "</table:named-expressions></office:spreadsheet></office:body></office:document-content>"
    )
    data, kind = io.BytesIO(), "application/vnd.oasis.opendocument.spreadsheet"
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", kind)
        archive.writestr("META-INF/manifest.xml", f'<manifest><file-entry media-type="{kind}"/></manifest>')
        archive.writestr("content.xml", content)
    return data.getvalue()
