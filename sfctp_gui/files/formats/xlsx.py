"""Read .xlsx and .xlsm.

The cells are copied into a bare workbook, with no styles but those that make a date. So no library trips over an
unusual part, and both read it alike: calamine, which is fast but holds every cell of a sheet's rectangle, and
openpyxl, for small workbooks and those with stray cells far away.
"""

import io
import re
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor

from sfctp_gui.files.formats.archive import Archive
from sfctp_gui.files.formats.calamine import read_filled_rows
from sfctp_gui.files.formats.sheet import MAX_CELLS, OnProgress, Sheet, check_cells, plain_rows
from sfctp_gui.files.formats.xlsx_cells import Worksheet, count_cells
from sfctp_gui.files.formats.xlsx_package import Package
from sfctp_gui.files.formats.xlsx_text import has_marks, marked, unmark

MANY_CELLS = 30_000
BATCH_BYTES = 6_000_000
_LAST_ROW = 1 << 20
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN, _KINDS = f"{_SCHEMAS}/spreadsheetml/2006/main", f"{_SCHEMAS}/officeDocument/2006/relationships"
_STRICT = b"http://purl.oclc.org/ooxml/spreadsheetml/main"


def read_xlsx(archive: Archive, path: str, on_progress: OnProgress) -> list[Sheet]:
    """The worksheets of the workbook whose own part is at `path`."""
    package = Package(archive, path)
    parts = archive.read_counting([part.path for part in package.sheets], count_cells)
    # Each part is let go of as soon as its worksheet has its own copy.
    worksheets = [Worksheet(parts.pop(0)) for _ in package.sheets]
    count = sum(each.count() for each in worksheets)
    is_dense = count > MANY_CELLS and sum(each.span() for each in worksheets) <= MAX_CELLS
    # Programs that cannot calculate store 0 for a formula, and most ask Excel to calculate on opening.
    distrust_zeros = package.wants_calculating or (
        not package.was_calculated and all(each.stores_only_zeros for each in worksheets)
    )
    cells = [marked(each.values_only(distrust_zeros, drop_empty=not is_dense)) for each in worksheets]
    package.strings = marked(archive.read(package.strings_path))
    if is_dense:
        sheets = _with_calamine(package, worksheets, cells, on_progress)
    else:
        sheets = _with_openpyxl(_bare_workbook(package, list(zip(worksheets, cells, strict=True))), count, on_progress)
    for sheet, part, worksheet, xml in zip(sheets, package.sheets, worksheets, cells, strict=True):
        if has_marks(xml) or has_marks(package.strings):
            unmark(sheet)
        sheet.name, sheet.hidden, sheet.names = part.name, part.hidden, part.names
        sheet.comments = package.comments(part)
        worksheet.describe(sheet, package.looks)
    return sheets


def _with_calamine(
    package: Package, worksheets: list[Worksheet], cells: list[bytes], on_progress: OnProgress
) -> list[Sheet]:
    """In batches of rows, two at a time: it parses one without the interpreter, which converts the other."""
    size = max(BATCH_BYTES, 4 * len(package.strings))
    batches: list[list[tuple[int, int, int]]] = [[]]
    for at, xml in enumerate(cells):
        start = 0
        while start < len(xml):
            end = found if (found := xml.find(b"<row ", start + size)) >= 0 else len(xml)
            if sum(stop - begin for _, begin, stop in batches[-1]) >= size:
                batches.append([])
            batches[-1].append((at, start, end))
            start = end

    def read(batch: list[tuple[int, int, int]]) -> list[tuple[Sheet, int]]:
        bare = _bare_workbook(package, [(worksheets[at], cells[at][start:end]) for at, start, end in batch])
        return list(read_filled_rows(bare.getvalue()))

    sheets = [Sheet("", []) for _ in cells]
    with ThreadPoolExecutor(2) as pool:
        for done, (batch, parts) in enumerate(zip(batches, pool.map(read, batches), strict=True), 1):
            on_progress("Reading the sheets", done / len(batches))
            for (at, _, _), (part, top) in zip(batch, parts, strict=True):
                rows = sheets[at].rows
                rows += ([] for _ in range(len(rows), top if part.rows else 0))
                # Rows may be stored out of order.
                shared = min(max(len(rows) - top, 0), len(part.rows))
                rows[top : top + shared] = [
                    new or old for new, old in zip(part.rows, rows[top : top + shared], strict=False)
                ]
                rows += part.rows[shared:]
    return sheets


def _bare_workbook(package: Package, worksheets: list[tuple[Worksheet, bytes]]) -> io.BytesIO:
    numbers = range(1, len(worksheets) + 1)
    parts = {f"worksheets/{number}.xml": "worksheet" for number in numbers}
    parts |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    content = "application/vnd.openxmlformats-officedocument.spreadsheetml"
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{content}.{kind}+xml"/>'
        for path, kind in (*parts.items(), ("workbook.xml", "sheet.main"))
    )
    sheets = "".join(f'<sheet name="{number}" sheetId="{number}" r:id="r{number}"/>' for number in numbers)
    formats = "".join(f'<xf numFmtId="{kind}"/>' for kind in package.kinds or [0])
    # Phonetic guides would be read as part of the text.
    strings = re.sub(rb"<rPh\b.*?</rPh>", b"", package.strings.replace(_STRICT, _MAIN.encode(), 1))
    bare = io.BytesIO()
    with zipfile.ZipFile(bare, "w") as copy:
        copy.writestr("[Content_Types].xml", f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">{types}</Types>')
        copy.writestr("_rels/.rels", _relations({"xl/workbook.xml": "officeDocument"}))
        copy.writestr("xl/_rels/workbook.xml.rels", _relations(parts))
        copy.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_KINDS}"><workbookPr date1904="{package.counts_from_1904:d}"/>'
            f"<sheets>{sheets}</sheets></workbook>",
        )
        copy.writestr("xl/styles.xml", f'<styleSheet xmlns="{_MAIN}"><cellXfs>{formats}</cellXfs></styleSheet>')
        copy.writestr("xl/sharedStrings.xml", strings or f'<sst xmlns="{_MAIN}"></sst>')
        for number, (worksheet, cells) in zip(numbers, worksheets, strict=True):
            copy.writestr(f"xl/worksheets/{number}.xml", worksheet.with_cells(cells, _MAIN.encode()))
    return bare


def _relations(kinds: dict[str, str]) -> str:
    each = "".join(
        f'<Relationship Id="r{number}" Type="{_KINDS}/{kind}" Target="{path}"/>'
        for number, (path, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{each}</Relationships>'


def _with_openpyxl(bare: io.BytesIO, expected: int, on_progress: OnProgress) -> list[Sheet]:
    import openpyxl

    sheets = []
    cells = 0
    with warnings.catch_warnings(action="ignore"):
        for source in openpyxl.load_workbook(bare, read_only=True, data_only=True).worksheets:
            rows = []
            for values in source.iter_rows(values_only=True):
                rows.append(list(values))
                cells += len(values)
                if not values and len(rows) > _LAST_ROW:
                    raise ValueError("a row far past the last that Excel has")
                if values and (len(values) > 100 or len(rows) % 1000 == 1):
                    check_cells(cells)
                    on_progress("Reading the sheets", min(1, cells / max(expected, 1)))
            sheets.append(Sheet(source.title, plain_rows(rows)))
    return sheets
