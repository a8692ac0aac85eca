"""Read the sheet on which the product lists, lane by lane, matrices that are too vast to write as grids."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import Sheet, as_text
from sfctp_gui.files.keys.names import known_lanes
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.layout_names import FURTHER_PART, LISTED_MATRICES
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.table_names import DISTANCES
from sfctp_gui.text.numbers import is_number

_ENDS = ["Source", "Destination"]


def listing_sheets(draft: Draft) -> list[Sheet]:
    """That sheet and its further parts, if the file is the product's own."""
    sheets = draft.book.values() if draft.is_own else ()
    return [sheet for sheet in sheets if sheet.name.partition(FURTHER_PART)[0] == LISTED_MATRICES and sheet.rows]


def read_listed_matrices(draft: Draft) -> None:
    """Put each of their columns into the matrix that it is named after."""
    for sheet in listing_sheets(draft):
        headers = list(map(as_text, sheet.rows[0]))
        known = {*draft.tables.matrices, DISTANCES}
        if headers[:2] != _ENDS or not known.issuperset(headers[2:]) or len(set(headers)) < len(headers):
            titles = ", ".join(dict.fromkeys([*_ENDS, *draft.tables.matrices, DISTANCES]))
            draft.inquiry.refuse(Place(sheet.name, 0, 0), f"The columns of this sheet must be among {titles}.")
        elif rows := [at for at, cells in enumerate(sheet.rows) if at and cells]:
            roles = ["source", "destination", *headers[2:]]
            fields = tuple(Field(role, Cells(sheet.name, rows, [at])) for at, role in enumerate(roles))
            extent = Cells(sheet.name, rows, range(len(roles)))
            table, lanes = known_lanes(draft, MappedTable("", fields, extent, is_own=True))
            for field in table.fields[2:]:
                _read_column(draft, field, lanes)


def _read_column(draft: Draft, field: Field, lanes: list[Lane]) -> None:
    texts: dict[Lane, str] = {}
    for at, (lane, text) in enumerate(zip(lanes, draft.numbers(field), strict=True)):
        if texts.setdefault(lane, text) != text:
            draft.inquiry.refuse(field.place_of(at), "A row above gives this lane another figure. Keep one.")
        if not is_number(text) or text[0] == "-":
            draft.cell_origins[field.role, *lane] = field.place_of(at)
    draft.tables = set_cells(draft.tables, field.role, texts)
