import datetime
import json
import shutil
import struct
import subprocess
import zipfile

import pytest

from sfctp_gui import InputError, read_problem
from sfctp_gui.files.formats import sheet, xlsx
from sfctp_gui.files.formats.book import read_book
from tests.support.workbooks import OWN, changed, write_book, write_folder

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "in.xlsx", OWN)


def rewritten(path, part, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, change(data) if name.endswith(part) else data)
    return path


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_csv(tmp_path, separator, encoding):
    sheets = {name: [["Köln" if cell == "Goa" else cell for cell in row] for row in rows] for name, rows in OWN.items()}
    expected = read_problem(write_book(tmp_path / "in.xlsx", sheets)).tables
    assert read_problem(write_folder(tmp_path / "csv", sheets, separator, encoding)).tables == expected


def test_an_unquoted_comma_in_a_csv_number_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"Sources!C2: This row has more cells"):
        read_problem(write_folder(tmp_path / "csv", changed(OWN, ("Sources", 1, 1, "1,400"))))


@pytest.mark.parametrize("name", ["wrong.csv", "wrong.xls", "wrong.json", "no extension"])
def test_the_extension_does_not_matter(book, name):
    assert read_problem(shutil.copy(book, book.with_name(name))).tables == read_problem(book).tables


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"%PDF-1.7", "not a spreadsheet"),
        (b"<html><table>", "web page"),
        (b"", "no sources"),
        (b'{"supply": [1], "demand": [1], "unit_cost": [[1, 2]]}', "has 2 entries where 1"),
        (b'{"supply": [1', "damaged at line 1"),
        (json.dumps({"supply": [float("nan")], "demand": [1], "unit_cost": [[1]]}).encode(), "not a number"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "bad.xlsx").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_problem(tmp_path / "bad.xlsx")


def test_large_and_small_workbooks_read_alike(tmp_path, monkeypatch):
    odd = [
        "=1+2",
        "#DIV/0!",
        "#N/A",
        datetime.datetime(2026, 1, 10),
        datetime.time(1, 30),
        True,
        " a  b ",
        "007",
        't="e"',
    ]
    sheets = OWN | {"Odd": [[], [None, "Merged"], [None, *odd], [0.1 + 0.2, 1e-7, 10**15, -3, "é東"]], "Empty": []}
    path = write_book(tmp_path / "odd.xlsx", sheets, merged=[("Odd", "B2:D2")])
    small = read_book(path)
    monkeypatch.setattr(xlsx, "MANY_CELLS", 0)
    monkeypatch.setattr(xlsx, "_with_openpyxl", None)
    assert read_book(path) == small


def test_a_stray_cell_far_away_does_not_send_a_workbook_to_calamine(book, monkeypatch):
    monkeypatch.setattr(xlsx, "MANY_CELLS", 0)
    monkeypatch.setattr(xlsx, "read_filled_rows", None)
    stray = b'<row r="9000"><c r="XFD9000"><v>1</v></c></row></sheetData>'
    assert (
        read_book(rewritten(book, "sheet1.xml", lambda xml: xml.replace(b"</sheetData>", stray)))[0].cell(8999, 16383)
        == 1
    )


def test_limits(book, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 10)
    with pytest.raises(InputError, match="limit of 10 cells"):
        read_problem(book)
    monkeypatch.setattr(sheet, "MAX_UNPACKED_MB", 1)
    with pytest.raises(InputError, match="2 MB unpacked"):
        read_problem(rewritten(book, "sheet1.xml", lambda xml: xml + b" " * 2_000_000))


def test_rows_that_are_only_formatted_are_never_loaded(book):
    rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (row, row) for row in range(1_000_000, 1_048_577))
    formatted = rewritten(book, "sheet1.xml", lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))
    assert len(read_book(formatted)[0].rows) == 3


@needs_libreoffice
@pytest.mark.parametrize("kind", ["xlsx", "xlsm", "xls", "ods"])
def test_copies_saved_by_libreoffice(tmp_path, kind):
    good = write_book(tmp_path / "good.xlsx", changed(OWN, ("Unit costs", 1, 2, "=1+2"), ("Unit costs", 2, 1, '=""')))
    bad = write_book(tmp_path / "bad.xlsx", changed(OWN, ("Unit costs", 1, 2, "=1/0"), ("Unit costs", 2, 1, "=NA()")))
    profile = f"-env:UserInstallation={(tmp_path.parent / 'libreoffice').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", tmp_path / "out", good, bad], check=True
    )
    assert read_problem(tmp_path / "out" / f"good.{kind}").tables.unit_costs == (("2.5", "3"), ("", "1"))
    with pytest.raises(
        InputError, match=r"C2: The cell shows the error #DIV/0!.*\n.*B3: The cell shows the error #N/A"
    ):
        read_problem(tmp_path / "out" / f"bad.{kind}")


def test_xlsb_keeps_its_error_cells(tmp_path):
    """No free program writes .xlsb, so this one is put together from the records of its specification."""

    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    cells = [(6, wide("Pune")), (5, struct.pack("<d", 2.5)), (3, b"\x2a")]
    row = record(0, bytes(17)) + b"".join(
        record(kind, struct.pack("<II", at, 0) + body) for at, (kind, body) in enumerate(cells)
    )
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    with zipfile.ZipFile(tmp_path / "in.xlsb", "w") as archive:
        archive.writestr(
            "_rels/.rels",
            (
                f'<Relationships><Relationship Id="r" Type="{kinds}/officeDocument" '
                'Target="xl/workbook.bin"/></Relationships>'
            ),
        )
        archive.writestr(
            "xl/_rels/workbook.bin.rels",
            f'<Relationships><Relationship Id="r" Type="{kinds}/worksheet" Target="worksheets/a.bin"/></Relationships>',
        )
        archive.writestr(
            "xl/workbook.bin", record(156, bytes(8) + wide("r") + wide("Rates")) + record(144) + record(132)
        )
        archive.writestr(
            "xl/worksheets/a.bin",
            record(129) + record(148, struct.pack("<4I", 0, 0, 0, 2)) + record(145) + row + record(146) + record(130),
        )
    assert [(each.name, each.rows) for each in read_book(tmp_path / "in.xlsb")] == [("Rates", [["Pune", 2.5, "#N/A"]])]


@pytest.mark.parametrize("criterion", ["Goa", " ", "*a*"])
def test_a_sheet_with_a_text_filter_is_not_called_damaged(tmp_path, criterion):
    path = write_book(tmp_path / "plain.xlsx", OWN)
    custom = f'<customFilters><customFilter operator="notEqual" val="{criterion}"/></customFilters>'
    after = f'</sheetData><autoFilter ref="A1:B3"><filterColumn colId="0">{custom}</filterColumn></autoFilter>'
    with zipfile.ZipFile(path) as plain, zipfile.ZipFile(tmp_path / "filtered.xlsx", "w") as filtered:
        for name in plain.namelist():
            filtered.writestr(name, plain.read(name).replace(b"</sheetData>", after.encode()))
    assert read_problem(tmp_path / "filtered.xlsx") == read_problem(path)
