"""Read a column of dates, and ask where day and month could stand either way."""

from collections.abc import Sequence
from datetime import date

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.dates import both_ways, read_date
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import LINE_DATE, ORDER
from sfctp_gui.files.mapping.words import says


def holds_dates(texts: Sequence[str], label: str = "") -> bool:
    """Whether most of the first texts do. Five digits may be an order's number, unless their `label` says date."""
    texts, is_said = [each for each in texts[:50] if each], says(r"\b(date|\w*datum|fecha)\b", label)
    days = [each for each in texts if (is_said or not each.isdecimal()) and (read_date(each) or read_date(each, False))]
    return 2 * len(days) > len(texts)


def with_line_dates(book: Book, table: MappedTable) -> MappedTable:
    """Give a column of dates that was taken for orders' numbers its own role, so that it is not shown as those."""
    dates = [each for each in table.fields_for(ORDER) if holds_dates(each.distinct_texts(book), each.label)]
    return table.with_roles(dict.fromkeys(dates, LINE_DATE)) if dates else table


def dates_in(book: Book, inquiry: Inquiry, field: Field) -> list[date | None]:
    """One for each entry, or None where it is empty or no date. The first few that are no date are refused."""
    texts = field.texts(book)
    by_day, by_month = both_ways(list(filter(None, dict.fromkeys(texts))))
    is_day_first = sum(map(bool, by_day.values())) >= sum(map(bool, by_month.values()))
    if by_day != by_month and all(by_day.values()) and all(by_month.values()):
        example = next(text for text in by_day if by_day[text] != by_month[text])
        text = f"{field.place}: which comes first in {example}, the day or the month?"
        is_day_first = inquiry.ask("dates", text, field.cells) != "month-first"
    read = by_day if is_day_first else by_month
    for text in [text for text, day in read.items() if day is None][:5]:
        inquiry.refuse(
            field.place_of(texts.index(text)), f'"{text}" is not a date. Enter one, or leave the cell empty.'
        )
    return list(map(read.get, texts))
