"""Stop at what a workbook in our layout says of periods and stock, which no plan follows."""

from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
from sfctp_gui.files.mapping.layout_names import LATER_COLUMNS
from sfctp_gui.files.mapping.model import Book, Mapping, Place
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.inputs.table_names import SETTINGS

_ONE_PERIOD = "A plan is for one period, and cannot keep stock for the next. Give one period's supplies and demands."
_SHEETS = ("Periods", "Stock")


def refuse_periods(book: Book, mapping: Mapping, inquiry: Inquiry) -> bool:
    """Returns whether the file has periods. Read as one, they would be quite another problem."""
    if not any(table.is_own for table in mapping.tables_for("sources", "depots")):
        return False
    fields = [each for table in mapping.tables if table.is_own for each in table.fields if each.label == "Period"]
    causes: dict[Place | str, str] = {
        each.place: _ONE_PERIOD for each in fields if each.keys(book) and each.role != SKIP
    }
    causes |= {name: _ONE_PERIOD for name in _SHEETS if _is_used(book, name, inquiry)}
    for at, row in enumerate(book[SETTINGS].rows if SETTINGS in book else ()):
        causes |= {Place(SETTINGS, at, 1): _ONE_PERIOD} if row[1:] and row[0] == "Days in a period" else {}
    for place, cause in list(causes.items())[:1]:
        inquiry.refuse(place, cause)
    return bool(causes)


def _is_used(book: Book, sheet: str, inquiry: Inquiry) -> bool:
    return sheet in book and any(book[sheet].rows[1:]) and chosen_role(inquiry.answers, 0, sheet) != SKIP


def question_later_columns(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    for at, table in enumerate(mapping.tables):
        later = [each for each in table.fields if table.is_own and LATER_COLUMNS.get(each.label)]
        for field in (each for each in later if not each.is_chosen and each.keys(book)):
            text = f'{field.place}: "{field.label}" is for {LATER_COLUMNS[field.label]}, which no plan follows. Go on?'
            inquiry.ask_column(field, text, {SKIP: "Plan without it, and say so"})
        mapping.tables[at] = table.with_roles(dict.fromkeys(later, SKIP)) if later else table
