"""Read a workbook's values with calamine, which takes an error cell for an empty one: callers see to those."""

import io

from python_calamine import CalamineWorkbook, SheetTypeEnum

from sfctp_gui.files.formats.sheet import OnProgress, Sheet, check_cells, no_progress, plain_row


def read_values(data: bytes, on_progress: OnProgress = no_progress, *, fill_merged: bool = False) -> list[Sheet]:
    """Only in .xlsx does calamine know the merged cells."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for at, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            on_progress(f"Reading {about.name}", at / len(book.sheet_names))
            source = book.get_sheet_by_name(about.name)
            bottom, right = source.end or (0, 0)
            check_cells((bottom + 1) * (right + 1))
            sheets.append(Sheet(about.name, [plain_row(row) for row in source.to_python(skip_empty_area=False)]))
            if fill_merged:
                sheets[-1].fill_merged((*first, *last) for first, last in source.merged_cell_ranges or ())
    return sheets
