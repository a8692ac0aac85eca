"""Read text files: CSV and its kin, with any usual separator, and web pages."""

import csv
import io
import re
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import IO

from sfctp_gui.files.formats.code_pages import decode
from sfctp_gui.files.formats.sheet import CHUNK_BYTES, Sheet, check_cells, plain_rows
from sfctp_gui.files.formats.web_page import is_web_page, read_web_page, unpacked
from sfctp_gui.text.errors import InputError

_SEPARATORS = "\t;|,"
_LARGE = 10_000_000
_DECLARED = re.compile(r'^"?sep=(.)"?\r?\n?', re.IGNORECASE)


def check_text_size(file: IO[bytes]) -> None:
    """Count the cells piece by piece, and go back to the start. The marks are the same bytes in every code page."""
    head = file.read(CHUNK_BYTES)
    start = head.replace(b"\0", b"").decode("latin-1").lstrip("\xef\xbb\xbf\xff\xfe")
    is_page = is_web_page(start) or start.upper().startswith("MIME-VERSION")
    marks = ("<td", "<TD") if is_page else (_separator(start), "\n" if "\n" in start else "\r")
    cells = 0
    for chunk in chain([head], iter(partial(file.read, CHUNK_BYTES), b"")):
        cells += sum(chunk.count(mark.encode("latin-1")) for mark in marks)
        check_cells(cells)
    file.seek(0)


def _separator(text: str) -> str:
    if declared := _DECLARED.match(text):
        return declared[1]
    lines = re.sub(r'"[^"]*"', "", text[:1_000_000]).splitlines()
    return max(_SEPARATORS, key=lambda each: sum(each in line for line in lines))


def read_text(name: str, data: bytes, encoding: str = "") -> Sheet:
    """A CSV file or a web page as one sheet, which keeps its bytes if its code page is in doubt."""
    page, declared = unpacked(data)
    text, code_page, is_sure = decode(page, encoding or declared)
    if re.search(r"[\x00-\x08\x0e-\x19]", text[:10_000]) or text.startswith("%PDF"):
        raise InputError("It is not a spreadsheet or a CSV file, or it is damaged.")
    sheet = read_web_page(name, text) if is_web_page(text) else _read_delimited(name, text)
    if not is_sure:
        sheet.undecided = data
    elif code_page:
        sheet.notes.append(f"{name} was read as {code_page} text. If names look wrong, save it as UTF-8.")
    return sheet


def _read_delimited(name: str, text: str) -> Sheet:
    separator = _separator(text)
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    # The extra line comes back as a row of its own unless a quotation is still open.
    data = (text.rstrip("\x1a") + "\n.").encode(errors="surrogatepass")
    # A StringIO would take four bytes for each character.
    source = io.TextIOWrapper(io.BytesIO(data), "utf-8", "surrogatepass", newline="")
    reader = csv.reader(source, delimiter=separator, skipinitialspace=separator != " ")
    rows: list[list[str]] = []
    try:
        rows.extend(map(_sharing_texts(), reader) if len(text) > _LARGE else reader)
    except csv.Error as error:
        raise _unclosed(len(rows)) from error
    if rows.pop() != ["."]:
        raise _unclosed(len(rows))
    if reader.line_num > len(rows) + 1:
        _check_swallowed_rows(rows, separator)
    return Sheet(name, plain_rows(rows), separator)


def _sharing_texts() -> Callable[[list[str]], list[str]]:
    """Most cells of a large file repeat another, and a text of its own takes seven times the memory of a reference."""
    known: dict[str, str] = {}
    # The copy drops the room that a growing list keeps spare, which in a short row is most of it.
    return lambda row: list(map(known.setdefault, row, row)).copy()


def _check_swallowed_rows(rows: list[list[str]], separator: str) -> None:
    """A stray quotation mark is closed by the next one, and the rows between them become one cell."""

    def numbers(cells: list[str]) -> set[int]:
        return {column for column, text in enumerate(cells) if re.fullmatch(r"\s*\d[\d.,]*\s*", text)}

    for at, row in enumerate(rows):
        if any("\n" in cell or "\r" in cell for cell in row):
            lines = [line.split(separator) for line in separator.join(row).splitlines()]
            # A remark of several lines does not have its numbers where the row has.
            if (
                len(lines) > 1
                and len(lines[1]) >= len(lines[0]) - 1
                and set() != numbers(lines[0]) <= numbers(lines[1])
            ):
                raise _unclosed(at)


def _unclosed(row: int) -> InputError:
    return InputError(
        f"Row {row + 1} opens a quotation mark that is not closed, which swallows the rows below. Close or remove it."
    )
