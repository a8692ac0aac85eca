"""Work out the days allowed from required dates and the day of dispatch."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from sfctp_gui.files.keys.dating import dates_in
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.dates import day_text, read_date, working_days
from sfctp_gui.files.mapping.doubts import IGNORE
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.text.numbers import count_text

_DAYS_OFFERED = 14


def with_days_from_dates(book: Book, inquiry: Inquiry, into: Tables, table: MappedTable) -> MappedTable:
    """The table with a column of days allowed, unless it has no dates or the day of dispatch is not given."""
    field, leaving = table.fields_for("required-date")[0], table.first("dispatch-date")
    due = dates_in(book, inquiry, field)
    if not (known := sorted(filter(None, due))):
        return table
    starts: Sequence[date | None] = (
        dates_in(book, inquiry, leaving) if leaving and "dispatch" not in inquiry.answers else [None]
    )
    if not all(starts):
        if (day := _day_of_dispatch(inquiry, into, field, known)) is None:
            return table
        starts = [day] * len(due)
    days = [working_days(start, end) if start and end else None for start, end in zip(starts, due, strict=True)]
    since = f'"{leaving.label}"' if leaving and len(set(starts)) > 1 else day_text(starts[0] or known[0])
    inquiry.note(f'{field.place}: the days allowed are the working days from {since} to "{field.label}".')
    if late := days.count(0):
        inquiry.note(f"{field.place_of(days.index(0))}: no day is left for {count_text(late, 'line')}, from here on.")
    return table.with_fields([*table.fields, replace(field, role="days-allowed").giving(days)])


def _day_of_dispatch(inquiry: Inquiry, into: Tables, field: Field, due: list[date]) -> date | None:
    # The very first may be overdue.
    early = due[len(due) // 4]
    days = (early - timedelta(back) for back in range(_DAYS_OFFERED))
    options = {str(day): day_text(day) for day in days if day.weekday() < 5}
    usual = _as_last_time(into, early)
    options |= {usual: day_text(date.fromisoformat(usual))} if read_date(usual) else {}
    text = f'{field.place}: "{field.label}" runs from {day_text(due[0])}. On which day do the loads leave?'
    options[IGNORE] = "Plan without these dates"
    answer = inquiry.ask("dispatch", text, field.cells, options, default=usual, takes_any=True)
    if answer not in ("", IGNORE) and read_date(answer) is None:
        inquiry.refuse("", f'The day of dispatch must be a date such as {due[0]}, not "{answer}".')
    inquiry.to_keep |= {"dispatch": answer, "due": str(early)} if answer else {}
    return read_date(answer)


def _as_last_time(into: Tables, early: date) -> str:
    """The same day of the week, as many weeks on as the required dates have moved."""
    kept = dict(into.order_sheet.answers) if into.order_sheet else {}
    left, due = (read_date(kept.get(key, "")) for key in ("dispatch", "due"))
    if left and due:
        return str(left + timedelta(weeks=round((early - due).days / 7)))
    return IGNORE * (kept.get("dispatch") == IGNORE)
