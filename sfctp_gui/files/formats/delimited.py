"""Read CSV and its kin, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re

from sfctp_gui.core.faults import InputError
from sfctp_gui.files.formats.sheet import Sheet, check_cells, plain_row

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SEPARATORS = "\t;|,"


def decode(data: bytes, encoding: str = "") -> tuple[str, str]:
    """The text, and the code page if one had to be inferred."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "")
    if not marked and data[:2000].count(0) > len(data[:2000]) // 4:
        marked = "utf-16-le" if data[1:2000:2].count(0) > data[:2000:2].count(0) else "utf-16-be"
    try:
        return data.decode(marked or encoding or "utf-8"), ""
    except LookupError:
        raise InputError(f'"{encoding}" is not a text encoding. Try cp1252 or utf-8.') from None
    except UnicodeDecodeError:
        if marked or encoding:
            raise InputError(f"It is not valid {marked or encoding} text.") from None
    # Western text has too few accents to detect by statistics, but no runs of them as other scripts have.
    code_page = "cp1252"
    if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        from charset_normalizer import from_bytes

        best = from_bytes(data).best()
        code_page = best.encoding if best else code_page
    return data.decode(code_page, "replace"), code_page


def read_delimited(name: str, data: bytes, encoding: str = "") -> Sheet:
    text, code_page = decode(data, encoding)
    if re.search(r"[\x00-\x08\x0e-\x19]", text[:10_000]) or text.startswith("%PDF"):
        raise InputError("It is not a spreadsheet or a CSV file, or it is damaged.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError("It is a web page or XML, not a workbook. Open it in Excel and save it as .xlsx.")
    if declared := re.match(r'"?sep=(.)"?\r?\n?', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        lines = re.sub(r'"[^"]*"', "", text[:1_000_000]).splitlines()
        separator = max(_SEPARATORS, key=lambda each: sum(each in line for line in lines))
    check_cells(text.count(separator))
    text = text.rstrip("\x1a")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != " ")
    try:
        rows = [plain_row(row) for row in reader]
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be read; a quotation mark may be unclosed.") from error
    notes = [f"{name} was read as {code_page} text. If names look wrong, save it as UTF-8 or pass --encoding."]
    return Sheet(name, rows, separator, notes if code_page else [])
