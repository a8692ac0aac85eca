"""A slice of `tests/benchmarks/fuzz.py`, and the right answer for each kind of fault that it has found."""

import zipfile
from decimal import Decimal

import pytest

from sfctp_gui import InputError
from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.mapping.box_types import teu_of
from sfctp_gui.files.mapping.places import read_degrees
from sfctp_gui.files.mapping.price_talk import percentages_in
from sfctp_gui.files.mapping.role_names import TITLED_LISTS
from sfctp_gui.files.reading import interpret
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.inputs import postcode_lists
from sfctp_gui.inputs.rows import SupplyRow
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.system.folders import resource
from sfctp_gui.text.numbers import round_to
from tests.support.fuzzing.seeds import solver_sheet
from tests.support.fuzzing.targets import TARGETS, fuzz
from tests.support.rolling import three_weeks
from tests.support.workbooks import OWN, write_book


@pytest.mark.parametrize("target", TARGETS)
def test_damaged_input_is_read_or_refused(target, tmp_path):
    count = {"sheets": 15, "files": 20, "mappings": 15, "formulas": 10}.get(target, 40)
    were_read = [fuzz(target, seed, tmp_path) for seed in range(count)]
    assert any(were_read)


def edited(folder, *changes):
    """Our own workbook, with each (old, new) replaced in the XML of its first sheet."""
    with zipfile.ZipFile(write_book(folder / "whole.xlsx", OWN)) as whole:
        parts = {name: whole.read(name).decode() for name in whole.namelist()}
    with zipfile.ZipFile(folder / "a.xlsx", "w") as archive:
        for name, xml in parts.items():
            for old, new in changes if name.endswith("sheet1.xml") else ():
                assert old in xml
                xml = xml.replace(old, new)
            archive.writestr(name, xml)
    return folder / "a.xlsx"


@pytest.mark.parametrize("figure", ["1e999", "9" * 400], ids=["infinite", "whole"])
def test_a_number_that_excel_cannot_hold_is_an_error_cell(tmp_path, figure):
    problems = interpret(read_book(edited(tmp_path, ("<v>400</v>", f"<v>{figure}</v>"))), {}).problems
    assert problems[0].startswith("Sources!B2: The cell shows the error #NUM!")


def test_a_row_that_excel_does_not_have_is_damage(tmp_path):
    with pytest.raises(InputError, match="It is damaged"):
        read_book(edited(tmp_path, ('<row r="3"', '<row r="4294967296"')))


def test_merged_cells_count_towards_the_limit(tmp_path):
    far = '<row r="9000"><c r="XFD9000"><v>1</v></c></row></sheetData><mergeCells><mergeCell ref="A1:XFD9000"/>'
    with pytest.raises(InputError, match="limit of 10,000,000 cells"):
        read_book(edited(tmp_path, ("</sheetData>", f"{far}</mergeCells>")))


def test_a_web_pages_cell_spans_no_more_than_in_a_browser(tmp_path):
    (tmp_path / "a.xls").write_text('<table><tr><td colspan="9999999" rowspan="9999">Rates</td></tr></table>')
    assert read_book(tmp_path / "a.xls")[0].rows == [[], ["Rates"] * 1000]


def test_texts_as_long_as_a_cell_can_be():
    codes = "10115, " * 4600
    assert split_heading(codes) == (codes, None)
    assert percentages_in("1" * 32_000 + " and 12% fuel") == ["12"]


def test_thousands_of_digits_are_no_count(workbook):
    sheets = OWN | {"Slabs": [["Slab", "From", "To"], [1, 0, 100], ["9" * 5000, 101, None]]}
    assert [row[:2] for row in workbook(sheets).read().tables.slabs] == [("0", "100"), ("101", "")]


def test_a_period_of_spaces_is_a_fault():
    tables = three_weeks(supplies=[SupplyRow("Pune", supply="50", period=" ")])
    assert str(find_faults(tables)[0]).startswith("Supplies!F2: This cell holds only spaces.")


def test_a_long_chain_of_formulas_from_a_decision_is_not_taken_for_a_constant():
    sheet = solver_sheet()
    sheet.formulas |= {(row, 9): f"J{row}" for row in range(1, 1500)} | {(0, 9): "B6"}
    sheet.formulas[9, 0] += "+J1500"
    sheet.put(1499, 9, 50)
    assert "cannot be worked out" in interpret([sheet], {}).problems[0]


@pytest.mark.parametrize("formula", ["SUM(D6:B6)", "SUM(B6:D6,K1:XFD1048576)", "SUM(B6:D6)+B1048576"])
def test_a_range_may_run_backwards_or_past_the_sheets_cells(formula):
    sheet = solver_sheet()
    expected = interpret([sheet], {}).tables
    sheet.formulas[5, 4] = formula
    assert interpret([sheet], {}).tables == expected


def test_a_long_run_of_words_is_not_scanned_again_from_each():
    assert postcode_lists._NAME.match("C " * 16_000).end() < 100


def test_a_sheet_without_a_name_gets_one(tmp_path):
    with zipfile.ZipFile(write_book(tmp_path / "whole.xlsx", OWN)) as whole:
        parts = {name: whole.read(name).decode() for name in whole.namelist()}
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(f'name="{next(iter(OWN))}"', "")
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    assert read_book(tmp_path / "a.xlsx")[0].name == "Sheet1"


def test_a_run_of_letters_that_might_be_boxes_is_none():
    assert (teu_of("fr" * 40), teu_of("40 ft high cube reefer container")) == (None, 2)


@pytest.mark.parametrize("role", TITLED_LISTS)
def test_a_table_with_none_of_a_lists_columns_is_refused_as_that_list(role):
    reading = interpret(read_book(resource("samples") / "Small network.xlsx"), {"table:4": role})
    assert reading.problems[0].startswith("Unit costs!A1:G4: No column is headed as the ")


@pytest.mark.parametrize(("start", "end"), [("071", "0071"), ("0071", "0071"), (71, "0071")])
def test_goods_pass_through_a_customer_however_its_number_is_padded(workbook, start, end):
    rates = [["Origin", "Destination", "Rate"], ["Ash", end, 4], ["Ash", "0085", 6], [start, "0085", 1]]
    customers = [["Customer", "Demand"], [71, 40], [85, 30]]
    book = workbook({"Plants": [["Plant", "Supply"], ["Ash", 70]], "Customers": customers, "Rates": rates})
    assert "May goods pass through?" in book.asks()
    assert [book.total({"depots": answer}) for answer in ("use", "skip")] == [70 * 4 + 30, 40 * 4 + 30 * 6]


def test_a_zone_whose_prices_are_all_refused_is_named(workbook):
    sheets = {
        "Plants": [["Plant", "Supply (kg)"], ["Ash", 100]],
        "Customers": [["Customer", "Demand (kg)", "Zone"], ["Yew", 20, "A"], ["Zed", 50, "B"]],
        "Tariff": [["Weight", "A", "B"], ["up to 30 kg", 10, 20], ["up to 60 kg", 15, 25]],
    }
    answers = {"measure:a": "EUR per truck per km", "factor:kg per truck": "5", "rates": "all-units"}
    assert "Tariff!B1: A card cannot hold this price" in workbook(sheets).asks(answers)


def test_a_figure_too_large_to_have_decimals_is_left_as_it_is():
    figures = [Decimal(text) for text in ("2.345", "1e30", "9" * 24 + ".999")]
    assert [round_to(each, 2) for each in figures] == [Decimal("2.34"), figures[1], 10**24]
    assert read_degrees("9" * 20) == "9" * 20
