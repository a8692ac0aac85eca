"""Find the filled cells that no table accounts for: titles, footnotes, comments and stray numbers."""

import hashlib
import re
from collections.abc import Iterator
from typing import NamedTuple

from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.mapping.cells import Book, Cells, Place
from sfctp_gui.files.mapping.contents import is_numeric, number_in
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.layout_names import LAYOUT_SETTING
from sfctp_gui.files.mapping.model import PRICE_TABLES, SITE_LISTS, MappedTable, Mapping
from sfctp_gui.files.mapping.price_talk import is_result
from sfctp_gui.files.mapping.vocabulary import setting_name
from sfctp_gui.text.shortening import listed, shortened

# A larger table that was not recognised is no list of terms.
MAX_ROWS_OF_TERMS = 200
# The key of the answer that holds for every note.
ALL_NOTES = "note:all"
_SCALED_TOTAL = re.compile(r"SUMPRODUCT\(.*\)\s*[*/]|\*\s*SUMPRODUCT\(", re.IGNORECASE)
# The columns of each row's cells.
_Loose = dict[int, list[int]]


class Note(NamedTuple):
    """A text outside the tables. `has_number`: a cell of it has one. `scales_total`: it multiplies a plan's cost."""

    cells: Cells
    text: str
    has_number: bool = False
    is_comment: bool = False
    scales_total: bool = False

    @property
    def key(self) -> str:
        """That of its answer, which follows the text wherever it moves."""
        return f"note:{hashlib.sha256(self.text.encode()).hexdigest()[:6]}"


def leftover_notes(book: Book, mapping: Mapping, inquiry: Inquiry) -> list[Note]:
    """The texts that no table covers, each once. Stray numbers are reported on the way."""
    covered = [*mapping.workings, *(cells for table in mapping.tables for cells in _covered(book, table, inquiry))]
    notes: list[Note] = []
    for sheet in book.values():
        loose = _loose_cells(sheet, [cells for cells in covered if cells.sheet == sheet.name and cells.size])
        _report(sheet, loose, mapping, inquiry)
        notes += _notes(sheet, loose)
        if any(table.extent.sheet == sheet.name for table in mapping.tables_for(*PRICE_TABLES, *SITE_LISTS)):
            for cell, text in sheet.comments.items():
                notes.append(Note(Cells.at(Place(sheet.name, *cell)), " ".join(text.split()), is_comment=True))
            for cell, text in sheet.formulas.items():
                if _SCALED_TOTAL.search(text):
                    notes.append(Note(Cells.at(Place(sheet.name, *cell)), f"={text}", scales_total=True))
    distinct: dict[object, Note] = {}
    for note in notes:
        distinct.setdefault((note.text, note.is_comment and str(note.cells)), note)
    return list(distinct.values())


def leave_out_note(inquiry: Inquiry, cells: Cells, text: str) -> None:
    """List a note among what the plan does not follow."""
    said = shortened(text, 200).removesuffix(".")
    inquiry.leave_out(f'{cells.place(0)} says "{said}", which the plan does not follow.', cells.sheet)


def _covered(book: Book, table: MappedTable, inquiry: Inquiry) -> list[Cells]:
    if table.role == "settings" and table.fields:
        labels = table.first("setting") or table.fields[0]
        texts = enumerate(labels.texts(book))
        unknown = {labels.place_of(at).row for at, text in texts if not setting_name(text) and text != LAYOUT_SETTING}
        return [table.extent._replace(rows=[row for row in table.extent.rows if row not in unknown])]
    is_open = not table.role and f"table:{table.number}" not in inquiry.questions
    return [] if is_open and len(table.extent.rows) <= MAX_ROWS_OF_TERMS else [table.extent]


def _loose_cells(sheet: Sheet, covered: list[Cells]) -> _Loose:
    rows = set(range(len(sheet.rows)))
    for cells in covered:
        if len(cells.rows) > MAX_ROWS_OF_TERMS:
            rows.difference_update(_rows_within(sheet, cells))
    loose = {}
    for row in sorted(rows):
        crossing = (cells for cells in covered if cells.holds(Place(sheet.name, row, cells.columns[0])))
        taken = {column for cells in crossing for column in cells.columns}
        if columns := [at for at, value in enumerate(sheet.rows[row]) if value is not None and at not in taken]:
            loose[row] = columns
    return loose


def _rows_within(sheet: Sheet, cells: Cells) -> Iterator[int]:
    """A long table's rows that have nothing beside it."""
    left, end = cells.columns[0], cells.columns[-1] + 1
    if len(cells.columns) < end - left or cells.rows[-1] >= len(sheet.rows):
        return iter(())
    if not left and max(map(len, sheet.rows)) <= end:
        return iter(cells.rows)
    return (row for row in cells.rows if len(sheet.rows[row]) <= end and sheet.rows[row][:left].count(None) == left)


def _report(sheet: Sheet, loose: _Loose, mapping: Mapping, inquiry: Inquiry) -> None:
    tables = [table for table in mapping.tables if table.extent.sheet == sheet.name]
    cells = ((row, at) for row, columns in loose.items() for at in columns)
    places = (
        Place(sheet.name, *cell) for cell in cells if is_numeric(sheet.cell(*cell)) and cell not in sheet.formulas
    )
    numbers = [place for place in places if not any(table.extent.holds(place) for table in tables)]
    if sheet.separator and _refuse_spilt([each for each in tables if each.role], numbers, inquiry):
        return
    if numbers:
        inquiry.note(f"Numbers outside any table were skipped: {listed(numbers)}.")
        _report_unheaded_prices([table for table in tables if table.role in PRICE_TABLES], numbers, inquiry)
    elif loose and not tables:
        inquiry.note(f"{sheet.name}: no table was found here, so the sheet was skipped.")


def _beside(table: MappedTable, numbers: list[Place]) -> list[Place]:
    return [
        each for each in numbers if not table.is_pointed and table.extent.holds(each._replace(column=each.column - 1))
    ]


def _refuse_spilt(tables: list[MappedTable], numbers: list[Place], inquiry: Inquiry) -> bool:
    spilt = [place for table in tables for place in _beside(table, numbers)]
    for place in spilt[:20]:
        inquiry.refuse(
            place, "This row has more cells than the header. Put quotes around a number that holds the separator."
        )
    return bool(spilt)


def _report_unheaded_prices(tables: list[MappedTable], numbers: list[Place], inquiry: Inquiry) -> None:
    """Numbers that carry on most of a price table's rows are more of its columns, under no heading that was read."""
    for table in tables:
        if 2 * len(beside := _beside(table, numbers)) > len(table.extent.rows):
            inquiry.leave_out(
                f"The numbers beside the prices at {table}, from {beside[0]} on, are not used: they have no heading.",
                table,
            )


def _notes(sheet: Sheet, loose: _Loose) -> Iterator[Note]:
    """Cells side by side are one note. What a formula works out from other cells is no input."""
    for row, columns in loose.items():
        starts = [at for at, column in enumerate(columns) if not at or column > columns[at - 1] + 2]
        for start, end in zip(starts, [*starts[1:], len(columns)], strict=True):
            run = [at for at in columns[start:end] if not re.search(r"[A-Z]\$?\d", sheet.formulas.get((row, at), ""))]
            is_a_result = run and number_in(sheet.cell(row, run[0])) and is_result(sheet.text(row - 1, run[0]))
            if run and not is_a_result:
                text = " ".join(dict.fromkeys(sheet.shown(row, at) for at in run))
                yield Note(Cells(sheet.name, [row], run), text, any(number_in(sheet.cell(row, at)) for at in run))
