"""Write tidy sheets with openpyxl: text stays text, and totals are values that any viewer shows."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from sfctp_gui.core.faults import PlannerError
from sfctp_gui.core.listings import Entry, Kind, Listing
from sfctp_gui.files.formats.sheet import OnProgress
from sfctp_gui.system.saving import replacing, why_not_saved

MAX_COLUMNS = 16_384
MAX_ROWS = 1_048_576
# Without a name, a font is not the workbook's own but whichever the viewer falls back on.
_bold = partial(Font, name="Calibri", sz=11, bold=True)
_STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "header": {"font": _bold(color="FFFFFF"), "fill": PatternFill("solid", fgColor="1F4E79")},
    "title": {"font": _bold(size=16, color="1F4E79")},
    "bold": {"font": _bold()},
    "total": {"font": _bold(), "border": Border(top=Side("thin"))},
    **{
        f"slab {at + 1}": {"fill": PatternFill("solid", fgColor=shade)}
        for at, shade in enumerate(("E3EEF8", "C6DBEF", "9ECAE1", "7DB7DC", "5FA3D2"))
    },
}


class Styled(NamedTuple):
    value: Entry
    kind: Kind = "text"
    style: str = ""
    wrap: bool = False


Row = Sequence[Styled | str | float | None]


class Writer:
    def __init__(self, on_progress: OnProgress, quantity_decimals: int) -> None:
        self.book = Workbook(write_only=True)
        self._on_progress = on_progress
        quantity = ("#,##0." + "0" * quantity_decimals).rstrip(".")
        self._formats = {"count": "#,##0", "money": "#,##0.00", "quantity": quantity}

    def sheet(self, name: str, widths: Sequence[float], rows: Iterable[Row], count: int, freeze: str = "") -> None:
        """`count` is how many rows there are.

        `freeze` is the first cell that scrolls; what stays also repeats in print.
        """
        if len(widths) > MAX_COLUMNS or count > MAX_ROWS:
            raise PlannerError(f"{name} has more rows or columns than an Excel sheet can hold.")
        sheet = self.book.create_sheet(name)
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.page_setup.orientation = "landscape" if sum(widths) > 90 else "portrait"
        sheet.page_setup.paperSize = 9  # A4
        sheet.sheet_properties.pageSetUpPr.fitToPage = sum(widths) < 200
        sheet.page_setup.fitToHeight = 0
        sheet.oddHeader.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
        sheet.sheet_view.showGridLines = sheet.print_options.gridLines = bool(freeze)
        if freeze:
            sheet.freeze_panes, sheet.print_title_rows = freeze, "1:1"
            sheet.print_title_cols = "A:A" if freeze == "B2" else None
        for index, row in enumerate(rows):
            sheet.append([cell if cell is None or isinstance(cell, float) else self._cell(sheet, cell) for cell in row])
            if len(row) > 100 or index % 500 == 0:
                self._on_progress(f"Writing {name}", index / max(count, 1))

    def listing(self, name: str, listing: Listing) -> None:
        self.sheet(name, listing_widths(listing), listing_rows(listing), len(listing.rows), "A2")

    def _cell(self, sheet: Any, content: Styled | str) -> Any:
        value, kind, style, wrap = Styled(content) if isinstance(content, str) else content
        cell = WriteOnlyCell(sheet)
        if isinstance(value, str):
            cell.value, cell.data_type = ILLEGAL_CHARACTERS_RE.sub("", value), "s"
            # Keeps Excel from reading it as a formula or a number when someone edits the cell.
            cell.quotePrefix = not value[:1].isalpha()
        elif value is not None:
            cell.value, cell.number_format = float(value), self._formats.get(kind, "General")
        for name, setting in _STYLES[style].items():
            setattr(cell, name, setting)
        if wrap or (kind != "text" and isinstance(value, str)):
            cell.alignment = Alignment("left" if wrap else "right", "top" if wrap else None, wrap_text=wrap)
        return cell


@contextmanager
def writing(path: Path, on_progress: OnProgress, quantity_decimals: int = 0) -> Iterator[Writer]:
    writer = Writer(on_progress, quantity_decimals)
    try:
        with replacing(path) as draft:
            yield writer
            on_progress("Saving", 1)
            # Through memory: an archive that meets a full disk prints a traceback when it is collected.
            writer.book.save(archive := io.BytesIO())
            draft.write_bytes(archive.getvalue())
    except OSError as error:
        raise PlannerError(why_not_saved(path, error)) from error
    finally:
        # After a failure, sheets left open would complain on standard error when they are collected.
        for sheet in writer.book.worksheets:
            with suppress(Exception):
                sheet.close()


def width_of(entries: Iterable[Entry], least: int = 11) -> float:
    lengths = (len(f"{entry:,.2f}") if isinstance(entry, Decimal) else len(str(entry or "")) for entry in entries)
    return min(50, max(least, max(lengths, default=0) + 3))


def listing_widths(listing: Listing) -> list[float]:
    rows = [*listing.rows, listing.totals()]
    return [width_of([column.title, *(row[at] for row in rows)]) for at, column in enumerate(listing.columns)]


def listing_rows(listing: Listing) -> Iterator[Row]:
    yield [Styled(column.title, column.kind, "header") for column in listing.columns]
    for row in listing.rows:
        yield [Styled(value, column.kind) for value, column in zip(row, listing.columns, strict=True)]
    if any(column.summed for column in listing.columns):
        yield [
            Styled(value, column.kind, "total") for value, column in zip(listing.totals(), listing.columns, strict=True)
        ]
