"""Read .xlsb. Calamine gives the values; error cells, which it reads as empty, and looks come from the records."""

import struct
from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import IO

import xlrd

from sfctp_gui.files.formats.archive import Archive
from sfctp_gui.files.formats.calamine import read_values
from sfctp_gui.files.formats.number_formats import look_of
from sfctp_gui.files.formats.sheet import Look, Sheet, check_cells

# Record types of [MS-XLSB].
_ROW, _VALUES, _ERRORS, _COLUMNS, _MERGE, _SHEET = 0, range(2, 12), (3, 11), 60, 176, 156
_FONT, _FORMAT, _STYLE, _USED_RANGE, _CELL_STYLES = 43, 44, 47, 148, 617
_LEAST_CELL_BYTES = 14


def read_xlsb(archive: Archive, file: IO[bytes]) -> list[Sheet]:
    """The sheets of a binary workbook, without formulas or names. `file` is the one that the archive reads."""
    relations, paths = archive.relations("xl/workbook.bin"), {}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            end = 12 + 2 * _whole(body, 8)
            paths[body[end + 4 :].decode("utf-16-le")] = relations[body[12:end].decode("utf-16-le")][1]
    check_cells(sum(_stated_cells(archive, path) for path in paths.values()))
    for path in archive:
        # Calamine takes the sizes on trust, and these are checked by unpacking.
        deque(archive.chunks(path), 0)
    parts = {name: archive.read(path) for name, path in paths.items()}
    for part in parts.values():
        _check_span(part)
    looks = _looks(archive.read("xl/styles.bin"))
    file.seek(0)
    sheets = read_values(file.read())
    for sheet in sheets:
        _describe(sheet, parts[sheet.name], looks)
    return sheets


def _whole(body: bytes, at: int = 0, size: int = 4) -> int:
    return int.from_bytes(body[at : at + size], "little")


def _stated_cells(archive: Archive, path: str) -> int:
    """The range that a sheet says it uses, as far as it has the bytes to fill it. Counting records takes far longer."""
    for kind, body in islice(_records(next(archive.chunks(path), b"")), 20):
        if kind == _USED_RANGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            return int(min((bottom - top + 1) * (right - left + 1), archive.size(path) // _LEAST_CELL_BYTES))
    return 0


def _check_span(part: bytes) -> None:
    row = width = 0
    for kind, body in _records(part):
        if kind == _ROW:
            row = _whole(body)
        elif kind in _VALUES:
            width = max(width, _whole(body) + 1)
            check_cells((row + 1) * width)


def _looks(part: bytes) -> list[Look]:
    struck: list[bool] = []
    codes: dict[int, str] = {}
    looks: list[Look] = []
    for kind, body in _records(part):
        if kind == _FONT:
            struck.append(bool(body[2] & 8))
        elif kind == _FORMAT:
            codes[_whole(body, 0, 2)] = body[6:].decode("utf-16-le")
        elif kind == _CELL_STYLES:
            # Those before were named styles, which cells do not refer to.
            looks.clear()
        elif kind == _STYLE:
            number, font = struct.unpack_from("<HH", body, 2)
            looks.append(look_of(number, codes.get(number), font < len(struck) and struck[font]))
    return looks


def _describe(sheet: Sheet, part: bytes, looks: list[Look]) -> None:
    merged = []
    row = 0
    for kind, body in _records(part):
        if kind == _ROW:
            row = _whole(body)
            sheet.hidden_rows.update([row] if body[11] & 0x10 else [])
        elif kind == _COLUMNS and body[16] & 1:
            sheet.hidden_columns.update(range(_whole(body), min(_whole(body, 4) + 1, 1 << 14)))
        elif kind in _VALUES:
            if kind in _ERRORS:
                sheet.put(row, _whole(body), xlrd.error_text_from_code.get(body[8], "#ERROR"))
            if (style := _whole(body, 4, 3)) < len(looks):
                sheet.set_look(row, _whole(body), looks[style])
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            merged.append((top, left, bottom, right))
    sheet.fill_merged(merged)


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
