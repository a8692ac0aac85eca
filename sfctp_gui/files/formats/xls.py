"""Read .xls with xlrd, which keeps error cells. It skips formulas, so those are taken from the records here."""

import io
import re
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd import formula as tokens

from sfctp_gui.files.formats.number_formats import GENERAL, kind_of, look_of
from sfctp_gui.files.formats.sheet import MAX_FORMULAS, Cell, Look, Sheet, check_cells, plain, plain_rows
from sfctp_gui.inputs.faults import UNSAVED_FORMULA

# Record types of [MS-XLS], and the first number of a format that a workbook defines itself.
_FORMULA, _SHARED, _END, _USED_RANGE = 0x06, 0x4BC, 0x0A, 0x200
_OWN_FORMATS = 164
_LEAST_CELL_BYTES = 6


def read_xls(data: bytes) -> list[Sheet]:
    """The sheets of a workbook of Excel 2003 or before."""
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    check_cells(min(sum(_used_cells(book, at) for at in book._sh_abs_posn), len(data) // _LEAST_CELL_BYTES))
    looks, dates = _styles(book)
    sheets = []
    for at, source in enumerate(book.sheets()):
        cells = [source.row(row) for row in range(source.nrows)]
        values = [[_value(book, dates, cell) for cell in row] for row in cells]
        sheet = Sheet(source.name, plain_rows(values), hidden=bool(source.visibility))
        for row, each in enumerate(cells):
            for column, cell in enumerate(each):
                sheet.set_look(row, column, looks[cell.xf_index])
        _describe(sheet, book, source, at)
        sheets.append(sheet)
    _mark_unsaved(sheets)
    return sheets


def _styles(book: Any) -> tuple[list[Look], set[int]]:
    """Each cell style's look, and the numbers of the styles that show a date or a time."""
    codes = {number: each.format_str for number, each in book.format_map.items() if number >= _OWN_FORMATS}
    formats = [(style.format_key, codes.get(style.format_key)) for style in book.xf_list]
    struck = {at for at, font in enumerate(book.font_list) if font.struck_out}
    looks = [look_of(*each, style.font_index in struck) for each, style in zip(formats, book.xf_list, strict=True)]
    return looks, {at for at, each in enumerate(formats) if kind_of(*each) != GENERAL}


def _value(book: Any, dates: set[int], cell: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    if cell.ctype in (xlrd.XL_CELL_DATE, xlrd.XL_CELL_NUMBER) and cell.xf_index in dates and 0 <= cell.value < 1e6:
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return moment.time() if cell.value < 1 else moment
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _describe(sheet: Sheet, book: Any, source: Any, at: int) -> None:
    sheet.hidden_rows = {row for row, about in source.rowinfo_map.items() if about.hidden}
    sheet.hidden_columns = {column for column, about in source.colinfo_map.items() if about.hidden}
    sheet.comments = {cell: str(plain(note.text) or "") for cell, note in source.cell_note_map.items()}
    names = (name for scope in (-1, at) for name in book.name_obj_list if name.scope == scope and not name.macro)
    sheet.names = {name.name.lower(): _text(book, name.raw_formula[: name.basic_formula_len]) for name in names}
    sheet.formulas = dict(_formulas(book, book._sh_abs_posn[at])) if book.biff_version >= 80 else {}
    sheet.fill_merged((top, left, end - 1, stop - 1) for top, end, left, stop in source.merged_cells)


def _mark_unsaved(sheets: list[Sheet]) -> None:
    """Programs that cannot calculate store the empty text or 0, as Excel would for a formula that gives that."""
    none_stored = not any(sheet.cell(*cell) for sheet in sheets for cell in sheet.formulas)
    for sheet in sheets:
        for cell, text in sheet.formulas.items():
            is_empty = sheet.cell(*cell) is None
            is_arithmetic = "(" not in text and re.search(r"[-+*/]", text)
            if '""' not in text and (none_stored or (is_empty and is_arithmetic)):
                sheet.put(*cell, UNSAVED_FORMULA)
        if len(sheet.formulas) > MAX_FORMULAS:
            sheet.formulas = {}


def _records(book: Any, at: int) -> Iterator[tuple[int, bytes]]:
    """Of the sheet that starts here."""
    kind = None
    while kind != _END and at + 4 <= len(book.mem):
        kind, size = struct.unpack_from("<HH", book.mem, at)
        yield kind, bytes(book.mem[at + 4 : at + 4 + size])
        at += 4 + size


def _used_cells(book: Any, at: int) -> int:
    body = (
        next((body for kind, body in _records(book, at) if kind == _USED_RANGE), b"")
        if book.biff_version >= 80
        else b""
    )
    top, bottom, left, right = struct.unpack_from("<IIHH", body.ljust(12, b"\0"))
    return int((bottom - top) * (right - left))


def _formulas(book: Any, at: int) -> Iterator[tuple[Cell, str]]:
    cells: dict[Cell, bytes] = {}
    shared: dict[bytes, bytes] = {}
    last = b""
    for kind, body in _records(book, at):
        if kind == _FORMULA:
            last = body[:4]
            cells[struct.unpack("<HH", last)] = body[22 : 22 + struct.unpack_from("<H", body, 20)[0]]
        elif kind == _SHARED:
            shared[b"\x01" + last] = body[10 : 10 + struct.unpack_from("<H", body, 8)[0]]
    for cell, code in cells.items():
        kind = tokens.FMLA_TYPE_SHARED if code in shared else tokens.FMLA_TYPE_CELL
        yield cell, _text(book, shared.get(code, code), kind, cell)


def _text(book: Any, code: bytes, kind: int = tokens.FMLA_TYPE_NAME, cell: Cell = (0, 0)) -> str:
    try:
        return tokens.decompile_formula(book, code, len(code), kind, *cell) or "#REF!"
    except Exception:  # xlrd does not know every token, and fails on those in many ways.
        return "#REF!"
