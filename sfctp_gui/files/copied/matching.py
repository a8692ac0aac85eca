"""Read a paste. The plain text says where each cell goes; a stored value is used only where it fits what was shown."""

import csv
import io
import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial
from typing import NamedTuple

from sfctp_gui.files.copied.excel_xml import read_excel_xml
from sfctp_gui.files.copied.held import Held, HeldCells
from sfctp_gui.files.copied.html_table import read_html
from sfctp_gui.files.copied.texts import CopiedNumber, CopiedText, Unclear, looks_like_accounting_zero
from sfctp_gui.files.formats.sheet import as_text, plain
from sfctp_gui.files.number_reader import parse
from sfctp_gui.text.numbers import decimals

Block = list[list[str]]


class Paste(NamedTuple):
    """A rectangle of trimmed texts. `lost_values`: there were stored values, but they could not be matched to it."""

    block: Block
    lost_values: bool = False


def read_paste(text: str, excel_xml: bytes = b"", html: str = "") -> Paste:
    """The text's cells, with the stored values of the first of the richer formats that matches them."""
    block, lost_values = _rectangle(text), False
    readers: list[Callable[[], HeldCells]] = [partial(read_excel_xml, excel_xml)] if excel_xml else []
    readers.append(partial(read_html, html))
    for read in readers if block else ():
        try:
            held = read()
        except (ValueError, SyntaxError):
            lost_values = True
            continue
        # Spreadsheets differ on whether the plain text has the hidden cells.
        for cells in (held.cells, held.visible()) if held.hidden_rows or held.hidden_columns else (held.cells,):
            if cells and (matched := _matched(block, cells)):
                return Paste(matched)
        lost_values |= any(cell.number for cell in held.cells)
    return Paste(block, lost_values)


def _rectangle(text: str) -> Block:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [[as_text(plain(cell)) for cell in row] + [""] * (width - len(row)) for row in rows]


def _matched(block: Block, cells: list[Held]) -> Block | None:
    """None unless the two tell of the same cells. A merged cell fills all that it covers, as in an opened file."""
    height, width = len(block), len(block[0])
    matched = [[""] * width for _ in block]
    for cell in cells:
        top, left = cell.rows.start, cell.columns.start
        is_inside = 0 <= top < height and 0 <= left < width
        shown = block[top][left] if is_inside else ""
        if (cell.number and not is_inside) or not _shows(cell, shown):
            return None
        text, end = _with_value(cell, shown), min(cell.columns.stop, width)
        for row in matched[top : cell.rows.stop] if is_inside else ():
            row[left:end] = [text] * (end - left)
    is_whole = all(
        own or not shown for rows in zip(matched, block, strict=True) for own, shown in zip(*rows, strict=True)
    )
    return matched if is_whole else None


def _shows(cell: Held, shown: str) -> bool:
    """The plain text loses quotes and line breaks, and a narrow column hides a number behind ####."""
    if cell.text is None or cell.text == shown:
        return True
    texts = [re.sub(r'[\s"\u200b\ufeff]', "", text) for text in (cell.text, shown)]
    return texts[0] == texts[1] or any(set(text) == {"#"} for text in texts)


def _with_value(cell: Held, shown: str) -> str:
    if cell.kind == "unknown":
        return shown
    if cell.kind == "text":
        return CopiedText(shown)
    if cell.number and _stands_for(shown, cell.number):
        return CopiedNumber(shown, cell.number)
    # A percentage, an error or a word stays as it was shown, and is then reported like any that is typed.
    return Unclear(shown) if parse(shown) or looks_like_accounting_zero(shown) else CopiedText(shown)


@lru_cache(maxsize=1 << 12)
def _stands_for(shown: str, number: str) -> bool:
    """Whether `shown` is the number, rounded, under either decimal mark."""
    if shown == number or not shown.strip("#"):
        return True
    value = abs(Decimal(number))
    if (written := parse(shown)) is None:
        return not value and looks_like_accounting_zero(shown)
    for reading in (abs(Decimal(text)) for text in (written.point, written.comma) if text):
        grain = reading if re.search(r"\d[eE]\+?\d", shown) else Decimal(1).scaleb(-decimals(reading))
        if abs(value - reading) <= grain / 2:
            return True
    return False
