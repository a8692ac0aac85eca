"""Read .xlsx and .xlsm with openpyxl, after a quick pass over each sheet's XML.

That pass drops cells that are only formatted, of which a sheet can hold millions, and turns a formula
with no stored value, which openpyxl would read as an empty cell, into an error's text.
Large workbooks then go to calamine, which is ten times as fast.
"""

import io
import re
import warnings
import zipfile

from sfctp_gui.core.faults import UNSAVED_FORMULA
from sfctp_gui.files.formats.calamine import read_values
from sfctp_gui.files.formats.sheet import MAX_CELLS, OnProgress, Sheet, check_cells, plain_row

MANY_CELLS = 30_000
_ERROR_TYPE = re.compile(rb"""(?<=\s)t=["']e["'](?=[^<>]*>)""")
_EMPTY_CELL = re.compile(rb'<c r="[^"]*"[^<>]*?(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
_FORMULA_CELL = re.compile(
    rb"<((?:\w+:)?)c\b([^<>]*)(?<!/)>\s*<\1f\b[^<>]*(?:/>|>[^<]*</\1f>)\s*(<\1v\s*/>|<\1v></\1v>)?\s*</\1c>"
)
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_UNUSED_PARTS = ("xl/media/", "xl/embeddings/", "xl/calcChain")


def read_xlsx(archive: zipfile.ZipFile, on_progress: OnProgress) -> list[Sheet]:
    tidy = io.BytesIO()
    merged = {}
    expected = span = 0
    with zipfile.ZipFile(tidy, "w") as copy:
        for name in archive.namelist():
            data = b"" if name.startswith(_UNUSED_PARTS) else archive.read(name)
            if name.endswith(".xml") and b"sheetData" in data:
                data = _tidied(data)
                merged[name] = _MERGED.findall(data, max(0, data.find(b"mergeCells")))
                expected += data.count(b"</c>")
                span += _span(data)
                check_cells(expected)
            copy.writestr(name, data)
    # Calamine holds every cell of a sheet's rectangle, however few are filled.
    if expected > MANY_CELLS and span <= MAX_CELLS:
        return read_values(tidy.getvalue(), on_progress, fill_merged=True)
    return _with_openpyxl(tidy, merged, expected, on_progress)


def _with_openpyxl(
    tidy: io.BytesIO, merged: dict[str, list[bytes]], expected: int, on_progress: OnProgress
) -> list[Sheet]:
    import openpyxl
    from openpyxl.utils.cell import range_boundaries

    sheets = []
    cells = 0
    with warnings.catch_warnings(action="ignore"):
        for source in openpyxl.load_workbook(tidy, read_only=True, data_only=True, keep_links=False).worksheets:
            # The size that a sheet declares is often wrong.
            source.reset_dimensions()
            sheet = Sheet(source.title, [])
            for values in source.iter_rows(values_only=True):
                sheet.rows.append(plain_row(values) if values else [])
                cells += len(values)
                if values and (len(values) > 100 or len(sheet.rows) % 1000 == 1):
                    check_cells(cells)
                    on_progress(f"Reading {sheet.name}", min(1, cells / max(expected, 1)))
            ranges = (range_boundaries(text.decode()) for text in merged.get(source._worksheet_path, ()))
            sheet.fill_merged((top - 1, left - 1, bottom - 1, right - 1) for left, top, right, bottom in ranges)
            sheets.append(sheet)
    return sheets


def _tidied(xml: bytes) -> bytes:
    xml = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", xml))
    xml = _FORMULA_CELL.sub(_mark_unsaved, xml) if re.search(rb"[<:]f[ >/]", xml) else xml
    return _ERROR_TYPE.sub(b't="str"', xml) if b'"e"' in xml or b"'e'" in xml else xml


def _span(xml: bytes) -> int:
    """How many cells lie in the rectangle from A1 to the last row and column."""
    letters = max(set(re.findall(rb""" r=["']([A-Z]+)""", xml)), key=lambda text: (len(text), text), default=b"A")
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
    return columns * max(map(int, re.findall(rb"""row r=["'](\d+)""", xml)), default=1)


def _mark_unsaved(cell: re.Match[bytes]) -> bytes:
    prefix, attributes, empty_value = cell.groups()
    if empty_value and b't="str"' in attributes:
        return cell[0]  # Its stored result is the empty text, as from =IF(A1, 5, "").
    attributes = re.sub(rb'\st="\w*"', b"", attributes)
    return b'<%bc%b t="e"><%bv>%b</%bv></%bc>' % (prefix, attributes, prefix, UNSAVED_FORMULA.encode(), prefix, prefix)
