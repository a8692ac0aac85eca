"""Read a workbook's values with calamine, which takes an error cell for an empty one: callers see to those."""

import io
from collections.abc import Iterator

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from sfctp_gui.files.formats.sheet import Sheet, check_cells, plain_rows


def read_values(data: bytes) -> list[Sheet]:
    """Each worksheet from its first row on, with values alone."""
    sheets = []
    for sheet, top in read_filled_rows(data):
        sheet.rows[:0] = [[] for _ in range(top if sheet.rows else 0)]
        sheets.append(sheet)
    return sheets


def read_filled_rows(data: bytes) -> Iterator[tuple[Sheet, int]]:
    """Each sheet from its first filled row on, and which row that is."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            source = _values_of(book, about.name)
            (top, left), (bottom, right) = source.start or (0, 0), source.end or (0, 0)
            check_cells((bottom + 1) * (right + 1))
            rows = source.to_python(skip_empty_area=True)
            rows = [[""] * left + cells for cells in rows] if left else rows
            yield Sheet(about.name, plain_rows(rows), hidden=about.visible != SheetVisibleEnum.Visible), top


def _values_of(book: CalamineWorkbook, name: str) -> CalamineSheet:
    """Callers fill merged cells themselves."""
    try:
        return book.get_sheet_by_name(name, load_merged_cells=False)
    except TypeError:  # Older releases lack the option.
        return book.get_sheet_by_name(name)
