"""A holding cost that stands by itself, among the parameters or under a table."""

from sfctp_gui.files.account.leftovers import Note
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.limit_talk import figures_in
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import HOLDING, STOCK_ROLE
from sfctp_gui.files.mapping.stock_words import stock_role
from sfctp_gui.files.mapping.words import says
from sfctp_gui.text.shortening import shortened

_IN_SOME_CASES = r"\b(if|unless|except|after|over|above|free|first|only|at|for)\b"


def takes_holding_cost(mapping: Mapping, inquiry: Inquiry, note: Note) -> bool:
    """Whether the note is a holding cost and nothing more. It is then taken for each site that keeps stock."""
    figures, measure = figures_in(note.text), read_measure(note.text)._replace(unit="")
    if (
        stock_role(note.text) != HOLDING
        or len(figures) != 1
        or says(_IN_SOME_CASES, note.text)
        or note.key in inquiry.answers
    ):
        return False
    field = Field(HOLDING, note.cells, shortened(note.text, 40), measure=measure, given=(float(figures[0][0]),))
    mapping.tables.append(MappedTable(STOCK_ROLE, (field,), note.cells))
    inquiry.note(f'{note.cells.place(0)}: "{field.label}" is the holding cost of each site that keeps stock.')
    return True
