"""Write tidy sheets with openpyxl: text stays text, and totals are values that any viewer shows."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count, islice, zip_longest
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins

from sfctp_gui.analysis.listings import Listing
from sfctp_gui.files.export.cells import (
    CHARACTERS_KEPT,
    MAX_CHARACTERS,
    Content,
    Row,
    Styled,
    Verbatim,
    as_styled,
    cut_to_fit,
    is_too_long,
    number_format,
    places_of,
    suits_general,
    widened,
    width_of,
)
from sfctp_gui.files.formats.sheet import MAX_CELLS, OnProgress
from sfctp_gui.files.formats.xlsx_text import spelt
from sfctp_gui.files.mapping.layout_names import FURTHER_PART
from sfctp_gui.system.saving import replacing, why_not_saved
from sfctp_gui.text.errors import PlannerError

MAX_COLUMNS = 16_384
MAX_ROWS = 1_048_576
# In characters: what fits across A4, upright and on its side, at the smallest print that is easily read.
SMALLEST_PRINT_PERCENT, UPRIGHT_WIDTH, ONE_PAGE_WIDTH = 60, 160, 235
_CUT = (
    f"Names too long for an Excel cell, which holds {MAX_CHARACTERS:,} characters, keep their first "
    f"{CHARACTERS_KEPT:,} and end in a tag that tells them apart."
)
# Without a name, a font is not the workbook's own but whichever the viewer falls back on.
_bold = partial(Font, name="Calibri", sz=11, bold=True)
_STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "header": {"font": _bold(color="FFFFFF"), "fill": PatternFill("solid", fgColor="1F4E79")},
    "title": {"font": _bold(size=16, color="1F4E79")},
    "bold": {"font": _bold()},
    "band": {"font": _bold(), "fill": PatternFill("solid", fgColor="E3EEF8")},
    "total": {"font": _bold(), "border": Border(top=Side("thin"))},
    **{
        f"slab {at + 1}": {"fill": PatternFill("solid", fgColor=shade)}
        for at, shade in enumerate(("E3EEF8", "C6DBEF", "9ECAE1", "7DB7DC", "5FA3D2"))
    },
}


class Writer:
    """`notes` gathers what had to be laid out differently to stay within Excel's limits."""

    def __init__(self, on_progress: OnProgress, quantity_decimals: int) -> None:
        self.book = Workbook(write_only=True)
        self._on_progress, self._quantity_decimals = on_progress, quantity_decimals
        self._notes: dict[str, None] = {}
        self._cells = 0

    @property
    def notes(self) -> list[str]:
        too_large = f"This workbook spans more than {MAX_CELLS:,} cells, which may be too many to open again in "
        return [*self._notes, *[f"{too_large}SFCTP Planner. Keep the project file too."] * (self._cells > MAX_CELLS)]

    def note(self, text: str) -> None:
        """Add to `notes`, unless it is there already."""
        self._notes[text] = None

    def must_turn(self, name: str, columns: int) -> bool:
        """Whether a grid is too wide to have its destinations across."""
        if columns > MAX_COLUMNS:
            cause = f"an Excel sheet has only {MAX_COLUMNS:,} columns"
            self._notes[f"{name} has destinations down and sources across, because {cause}."] = None
        return columns > MAX_COLUMNS

    def sheet(
        self, name: str, widths: Sequence[float], rows: Iterable[Row], freeze: str = "", is_first: bool = False
    ) -> None:
        """`freeze` is the first cell that scrolls; what stays also repeats in print, and on any further sheets."""
        if len(widths) > MAX_COLUMNS:
            raise PlannerError(f"{name} has more columns than an Excel sheet can hold.")
        rest = iter(rows)
        header = list(islice(rest, _rows_above(freeze)))
        for part in count(1):
            body = list(islice(rest, MAX_ROWS - len(header)))
            if part > 1 and not body:
                break
            title = name if part == 1 else f"{name}{FURTHER_PART}{part}"
            if part > 1:
                self._notes[f'{name} goes on in "{title}", because an Excel sheet has only {MAX_ROWS:,} rows.'] = None
            sheet = self.book.create_sheet(title, part - 1 if is_first else None)
            _set_up(sheet, widened(widths, header + body, self._quantity_decimals), freeze)
            self._fill(sheet, header + body)

    def listing(self, name: str, listing: Listing) -> None:
        """Write it as a sheet, under a header that stays in sight."""
        self.sheet(name, listing_widths(listing), listing_rows(listing), "A2")

    def sections(self, name: str, sections: Sequence[tuple[str, Listing]]) -> None:
        """Several listings on one sheet, each under its title."""
        rows: list[Row] = []
        for title, listing in sections:
            rows += [[Styled(title, style="bold")], *listing_rows(listing), []]
        widths = zip_longest(*(listing_widths(listing) for _, listing in sections), fillvalue=0.0)
        self.sheet(name, list(map(max, widths)), rows)

    def _fill(self, sheet: Any, rows: list[Row]) -> None:
        for index, row in enumerate(rows):
            cells = [self._cell(sheet, content) for content in row]
            while cells and cells[-1] is None:
                cells.pop()
            sheet.append(cells)
            self._cells += len(cells)
            if len(row) > 100 or index % 500 == 0:
                self._on_progress(f"Writing {sheet.title}", index / len(rows))

    def _cell(self, sheet: Any, content: Content) -> Any:
        if content is None or (isinstance(content, float) and suits_general(content)):
            return content
        if isinstance(content, Verbatim):
            return _verbatim(sheet, content)
        value, kind, style, wrap = as_styled(content)
        # openpyxl writes a bare value several times as fast as a cell.
        if isinstance(value, str) and (kind, style, wrap) == ("text", "", False) and _is_plain(value):
            return value
        cell = WriteOnlyCell(sheet)
        if isinstance(value, str):
            if is_too_long(value):
                value = cut_to_fit(value)
                self._notes[_CUT] = None
            cell.value, cell.data_type = spelt(value), "s"
            # Keeps Excel from reading it as a formula or a number when someone edits the cell.
            cell.quotePrefix = not value[:1].isalpha()
        elif value is not None:
            cell.value = float(value)
            cell.number_format = number_format(places_of(value, kind, self._quantity_decimals))
        for name, setting in _STYLES[style].items():
            setattr(cell, name, setting)
        if wrap or (kind != "text" and isinstance(value, str)):
            cell.alignment = Alignment("left" if wrap else "right", "top" if wrap else None, wrap_text=wrap)
        return cell


def _verbatim(sheet: Any, content: Verbatim) -> Any:
    cell = WriteOnlyCell(sheet, content.value)
    if isinstance(content.value, int):
        # The General format shows a long order number as 4.5E+11.
        cell.number_format = "0"
    return cell


def _rows_above(freeze: str) -> int:
    return int(freeze[1:]) - 1 if freeze else 0


def _is_plain(text: str) -> bool:
    return text[:1].isalpha() and len(text) <= CHARACTERS_KEPT and spelt(text) == text


def _set_up(sheet: Any, widths: Sequence[float], freeze: str) -> None:
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.page_setup.orientation = "landscape" if sum(widths) > UPRIGHT_WIDTH else "portrait"
    sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.7, bottom=0.6, header=0.3, footer=0.3)
    sheet.page_setup.paperSize = 9  # A4
    sheet.sheet_properties.pageSetUpPr.fitToPage = sum(widths) < ONE_PAGE_WIDTH
    sheet.page_setup.scale = None if sum(widths) < ONE_PAGE_WIDTH else SMALLEST_PRINT_PERCENT
    sheet.page_setup.fitToHeight = 0
    sheet.oddHeader.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
    sheet.sheet_view.showGridLines = sheet.print_options.gridLines = bool(freeze)
    if freeze:
        sheet.freeze_panes, sheet.print_title_rows = freeze, f"1:{_rows_above(freeze)}"
        sheet.print_title_cols = "A:A" if freeze == "B2" else None


@contextmanager
def writing(path: Path, on_progress: OnProgress, quantity_decimals: int = 0) -> Iterator[Writer]:
    """A writer whose workbook replaces the file once the block ends. Raises `PlannerError` if it cannot."""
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


def listing_widths(listing: Listing) -> list[float]:
    """In characters, for the titles and the texts."""
    return [width_of([column.title, *(row[at] for row in listing.rows)]) for at, column in enumerate(listing.columns)]


def listing_rows(listing: Listing) -> Iterator[Row]:
    """The titles, the rows, and the totals if any column has one."""
    yield [Styled(column.title, column.kind, "header") for column in listing.columns]
    for row in listing.rows:
        yield [Styled(value, column.kind) for value, column in zip(row, listing.columns, strict=True)]
    if any(column.summed for column in listing.columns):
        yield [
            Styled(value, column.kind, "total") for value, column in zip(listing.totals(), listing.columns, strict=True)
        ]
