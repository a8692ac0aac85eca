"""Read .ods. Calamine gives the values; error cells, which it reads as empty, are turned into text for it first."""

import io
import re
import zipfile
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from sfctp_gui.files.formats.archive import Archive
from sfctp_gui.files.formats.calamine import read_values
from sfctp_gui.files.formats.sheet import MAX_FORMULAS, PLAIN, Look, Sheet, check_cells
from sfctp_gui.inputs.faults import UNSAVED_FORMULA

_FORMULA = re.compile(rb"<table:table-cell\b([^<>]*table:formula=[^<>]*?)(/?)>(?:\s*<text:p>(#[^<]*)</text:p>)?")
_PLACED = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)")
_REPEATED = re.compile(rb'-repeated="(\d+)')
_TABLE, _STYLE, _OFFICE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "style", "office")
)
_MAX_COLUMNS = 1 << 14


def read_ods(archive: Archive) -> list[Sheet]:
    """The sheets of an OpenDocument workbook, with their looks, formulas, comments and names."""
    (content,) = archive.read_counting(["content.xml"], lambda xml: xml.count(b" office:value-type="))
    _check_span(content)
    marked = io.BytesIO()
    with zipfile.ZipFile(marked, "w") as copy:
        for name in ("mimetype", "META-INF/manifest.xml"):
            copy.writestr(name, archive.read(name))
        content = _FORMULA.sub(_mark_error, content)
        copy.writestr("content.xml", content)
    sheets = {sheet.name: sheet for sheet in read_values(marked.getvalue())}
    root = ElementTree.fromstring(content)
    shared = [ElementTree.fromstring(archive.read("styles.xml"))] if "styles.xml" in archive else []
    looks = _looks([*shared, root])
    for table in root.iter(f"{_TABLE}table"):
        if sheet := sheets.get(table.get(f"{_TABLE}name")):
            _describe(sheet, table, looks)
            sheet.names = _names(root.find(f".//{_OFFICE}spreadsheet")) | _names(table)
    return list(sheets.values())


def _check_span(content: bytes) -> None:
    """A few bytes can repeat a cell a million times over, and calamine holds a sheet's whole rectangle."""
    cells = rows = columns = height = width = 0
    for tag in _PLACED.finditer(content):
        repeats = int(found[1]) if b"-repeated" in tag[2] and (found := _REPEATED.search(tag[2])) else 1
        if tag[1] == b"table-row":
            rows, columns = rows + repeats, 0
        elif tag[1] == b"table":
            cells, rows, height, width = cells + height * width, 0, 0, 0
        else:
            columns += repeats
            if b"value-type" in tag[2] and (rows > height or columns > width):
                height, width = rows, max(width, columns)
                check_cells(cells + height * width)


def _mark_error(cell: re.Match[bytes]) -> bytes:
    attributes, closed, shown = cell.groups()
    is_error = shown or b'value-type="error"' in attributes
    # LibreOffice gives a formula whose result is the empty text no type, but an empty paragraph.
    if not is_error and (b"office:value-type" in attributes or not closed):
        return cell[0]
    text = shown or (b"#ERROR" if is_error else UNSAVED_FORMULA.encode())
    kept = b"".join(re.findall(rb'\stable:(?:number-[\w-]+|formula)="[^"]*"', attributes))
    return b'<table:table-cell%b office:value-type="string" office:string-value="%b"%b>' % (kept, text, closed)


def _looks(roots: list[Element]) -> dict[str | None, Look]:
    """By the name of each cell style and number style."""
    looks: dict[str | None, Look] = {}
    elements = [each for root in roots for group in root if group.tag.endswith("styles") for each in group]
    for each in elements:
        if each.tag.endswith(("}number-style", "}currency-style", "}percentage-style")):
            words = " ".join(re.sub(r"[%()-]", " ", " ".join(each.itertext())).split())
            positive = next((rule.get(f"{_STYLE}apply-style-name") for rule in each.iter(f"{_STYLE}map")), None)
            looks[each.get(f"{_STYLE}name")] = looks.get(positive) or Look("percentage" in each.tag, words)
    for each in elements:
        if each.get(f"{_STYLE}family") == "table-cell" and each.get(f"{_STYLE}name"):
            parent = looks.get(each.get(f"{_STYLE}parent-style-name"), PLAIN)
            lines = [line for part in each if (line := part.get(f"{_STYLE}text-line-through-style"))]
            look = looks.get(each.get(f"{_STYLE}data-style-name"), parent)
            looks[each.get(f"{_STYLE}name")] = look._replace(struck=lines[0] != "none" if lines else parent.struck)
    return looks


def _describe(sheet: Sheet, table: Element, looks: dict[str | None, Look]) -> None:
    def number(element: Element, name: str) -> int:
        return int(element.get(f"{_TABLE}number-{name}", 1))

    def is_hidden(element: Element) -> bool:
        return element.get(f"{_TABLE}visibility", "visible") != "visible"

    defaults: list[str | None] = []
    for each in table.iter(f"{_TABLE}table-column"):
        columns = range(len(defaults), min(len(defaults) + number(each, "columns-repeated"), _MAX_COLUMNS))
        sheet.hidden_columns.update(columns if is_hidden(each) else ())
        defaults += [each.get(f"{_TABLE}default-cell-style-name")] * len(columns)
    merged = []
    top = 0
    for line in table.iter(f"{_TABLE}table-row"):
        rows = range(top, min(top + number(line, "rows-repeated"), len(sheet.rows)))
        sheet.hidden_rows.update(rows if is_hidden(line) else ())
        left = 0
        for cell in line if rows else ():
            for column in range(left, min(left + number(cell, "columns-repeated"), len(sheet.rows[top]))):
                style = cell.get(f"{_TABLE}style-name") or (defaults[column] if column < len(defaults) else None)
                for row in rows if style else ():
                    sheet.set_look(row, column, looks.get(style, PLAIN))
            if (down := number(cell, "rows-spanned")) * (across := number(cell, "columns-spanned")) > 1:
                merged.append((top, left, top + down - 1, left + across - 1))
            if formula := cell.get(f"{_TABLE}formula"):
                sheet.formulas[top, left] = _as_excel_writes(formula.partition("=")[2])
            for note in cell.iterfind(f"{_OFFICE}annotation"):
                sheet.comments[top, left] = " ".join("".join(each.itertext()) for each in note.iterfind("{*}p"))
            left += number(cell, "columns-repeated")
        top += number(line, "rows-repeated")
    sheet.formulas = sheet.formulas if len(sheet.formulas) <= MAX_FORMULAS else {}
    sheet.fill_merged(merged)


def _names(parent: Element) -> dict[str, str]:
    return {
        each.get(f"{_TABLE}name", "").lower(): _as_excel_writes(
            each.get(f"{_TABLE}expression") or f"[{each.get(f'{_TABLE}cell-range-address')}]"
        )
        for each in parent.iterfind(f"{_TABLE}named-expressions/*")
    }


def _as_excel_writes(formula: str) -> str:
    """`SUM([$Plan.A1:.B2];[.C3])` is `SUM(Plan!A1:B2,C3)`."""

    def reference(found: re.Match[str]) -> str:
        ends = [end.rpartition(".") for end in found[1].split(":")]
        sheet = ends[0][0].removeprefix("$")
        return (f"{sheet}!" if sheet else "") + ":".join(end[2] for end in ends)

    return re.sub(r"\[(.*?)\]", reference, formula).replace(";", ",").replace("~", ",")
