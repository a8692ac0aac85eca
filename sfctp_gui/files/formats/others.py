"""Read .xls, .xlsb and .ods.

Calamine reads an error cell as an empty one, which would close a lane unnoticed. So .xls goes through
xlrd, which keeps errors, and the other two have their error cells found here first.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator

import xlrd
from defusedxml import ElementTree

from sfctp_gui.core.faults import UNSAVED_FORMULA
from sfctp_gui.files.formats.calamine import read_values
from sfctp_gui.files.formats.sheet import Sheet, check_cells, plain_row

_ODS_FORMULA = re.compile(rb"<table:table-cell\b([^<>]*table:formula=[^<>]*?)(/?)>(?:\s*<text:p>(#[^<]*)</text:p>)?")
# Record types of [MS-XLSB].
_ROW, _VALUES, _ERRORS, _MERGE, _SHEET = 0, range(2, 12), (3, 11), 176, 156


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    def value(kind: int, stored: object) -> object:
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(stored, "#ERROR")
        if kind == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(stored, book.datemode)
        return bool(stored) if kind == xlrd.XL_CELL_BOOLEAN else stored

    sheets = []
    for source in book.sheets():
        rows = [plain_row(map(value, source.row_types(row), source.row_values(row))) for row in range(source.nrows)]
        sheets.append(Sheet(source.name, rows))
        sheets[-1].fill_merged((top, left, end - 1, stop - 1) for top, end, left, stop in source.merged_cells)
    return sheets


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    marked = io.BytesIO()
    with zipfile.ZipFile(marked, "w") as copy:
        for name in ("mimetype", "META-INF/manifest.xml"):
            copy.writestr(name, archive.read(name))
        content = _ODS_FORMULA.sub(_mark_ods_error, archive.read("content.xml"))
        copy.writestr("content.xml", content)
    sheets = read_values(marked.getvalue())
    if b"-spanned=" in content:
        merged = _ods_merges(content)
        for sheet in sheets:
            sheet.fill_merged(merged.get(sheet.name, ()))
    return sheets


def _mark_ods_error(cell: re.Match[bytes]) -> bytes:
    attributes, closed, shown = cell.groups()
    is_error = shown or b'value-type="error"' in attributes
    # LibreOffice gives a formula whose result is the empty text no type, but an empty paragraph.
    if not is_error and (b"office:value-type" in attributes or not closed):
        return cell[0]
    text = shown or (b"#ERROR" if is_error else UNSAVED_FORMULA.encode())
    kept = b"".join(re.findall(rb'\stable:number-[\w-]+="\d+"', attributes))
    return b'<table:table-cell%b office:value-type="string" office:string-value="%b"%b>' % (kept, text, closed)


def _ods_merges(content: bytes) -> dict[str, list[tuple[int, int, int, int]]]:
    table = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
    merged: dict[str, list[tuple[int, int, int, int]]] = {}
    for sheet in ElementTree.fromstring(content).iter(f"{table}table"):
        top = 0
        for row in sheet.iter(f"{table}table-row"):
            left = 0
            for cell in row:
                down, across = (int(cell.get(f"{table}number-{way}-spanned", 1)) for way in ("rows", "columns"))
                if down > 1 or across > 1:
                    merged.setdefault(sheet.get(f"{table}name"), []).append(
                        (top, left, top + down - 1, left + across - 1)
                    )
                left += int(cell.get(f"{table}number-columns-repeated", 1))
            top += int(row.get(f"{table}number-rows-repeated", 1))
    return merged


def read_xlsb(archive: zipfile.ZipFile, data: bytes) -> list[Sheet]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    parts = {each.get("Id"): "xl/" + each.get("Target").removeprefix("/xl/") for each in relations}
    found = {}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            end = 12 + 2 * struct.unpack_from("<I", body, 8)[0]
            relation, name = body[12:end].decode("utf-16-le"), body[end + 4 :].decode("utf-16-le")
            found[name] = _xlsb_errors_and_merges(archive.read(parts[relation]))
    sheets = read_values(data)
    for sheet in sheets:
        errors, merged = found[sheet.name]
        for row, column, text in errors:
            sheet.rows.extend([] for _ in range(row + 1 - len(sheet.rows)))
            sheet.rows[row].extend([None] * (column + 1 - len(sheet.rows[row])))
            sheet.rows[row][column] = text
        sheet.fill_merged(merged)
    return sheets


def _xlsb_errors_and_merges(part: bytes) -> tuple[list[tuple[int, int, str]], list[tuple[int, int, int, int]]]:
    errors, merged = [], []
    row = width = 0
    for kind, body in _records(part):
        if kind == _ROW:
            row = struct.unpack_from("<I", body)[0]
        elif kind in _VALUES:
            column = struct.unpack_from("<I", body)[0]
            width = max(width, column + 1)
            check_cells((row + 1) * width)
            if kind in _ERRORS:
                errors.append((row, column, xlrd.error_text_from_code.get(body[8], "#ERROR")))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            merged.append((top, left, bottom, right))
    return errors, merged


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each record is a type and a length, both seven bits to the byte, then its body."""
    at = 0
    while at < len(part):
        header = [0, 0]
        for field in (0, 1):
            for shift in range(0, 28, 7):
                header[field] |= (part[at] & 0x7F) << shift
                at += 1
                if part[at - 1] < 0x80:
                    break
        yield header[0], part[at : at + header[1]]
        at += header[1]
