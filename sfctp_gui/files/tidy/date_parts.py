"""Join a date that stands in three columns: year, month and day, in any order."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from sfctp_gui.files.formats.sheet import Sheet, Value, as_text
from sfctp_gui.files.mapping.dates import read_date
from sfctp_gui.files.mapping.words import all_words

_PARTS = (
    "year|yr|yyyy|jahr|annee|ano|anno|jaar",
    "month|mth|mm|monat|mois|mes|mese|maand",
    "day|dd|tag|jour|dia|giorno|dag",
)
_HEADING = re.compile(rf"(?:(.*) )??(?:{'|'.join(f'({each})' for each in _PARTS)})(?: of month)?(?: (.*))?")
# As in "Deliveries per day".
_RATE = re.compile(r"\b(per|pro|je|par|por)$")
_MOST_TITLE_ROWS, _MOST_COLUMNS = 12, 200
PART_OF_DATE = "Part of date"


def with_whole_dates(sheet: Sheet) -> Sheet:
    """The first of the three columns gets the date, and the others are emptied. No cell moves."""
    for top, cells in enumerate(sheet.rows[:_MOST_TITLE_ROWS]):
        for whose, columns in _dates_headed(cells[:_MOST_COLUMNS]).items():
            sheet = _joined(sheet, top, columns, whose if "date" in whose.split() else f"{whose} date".strip())
    return sheet


def _dates_headed(cells: Sequence[Value]) -> dict[str, list[int]]:
    """The columns of each year, month and day, by the words that their headings share."""
    found: dict[str, dict[int, int]] = {}
    for at, text in enumerate(cells):
        if isinstance(text, str) and len(text) < 60 and (heading := _HEADING.fullmatch(all_words(text))):
            before, *parts, after = heading.groups("")
            found.setdefault(f"{before} {after}".strip(), {})[list(map(bool, parts)).index(True)] = at
    whole = {whose: own for whose, own in found.items() if len(own) == len(_PARTS) and not _RATE.search(whose)}
    return {whose: [at for _, at in sorted(own.items())] for whose, own in whole.items()}


def _rows_under(sheet: Sheet, top: int, columns: list[int]) -> Iterator[int]:
    """Those with something in these columns. After a blank row, the table goes on only with a date or its headings."""
    headings, first, last = [sheet.cell(top, at) for at in columns], min(columns), max(columns)
    while sheet.cell(top, first - 1) is not None:
        first -= 1
    while sheet.cell(top, last + 1) is not None:
        last += 1
    is_after_gap = False
    for row in range(top + 1, len(sheet.rows)):
        parts, filled = [sheet.cell(row, at) for at in columns], sum(map(bool, sheet.rows[row][first : last + 1]))
        # A lone cell may be the title of the next lines.
        if filled > 1 and is_after_gap and any(parts) and parts != headings and not _is_like_a_date(*parts):
            return
        is_after_gap = not filled or (is_after_gap and (filled == 1 or not any(parts)))
        if any(parts) and not is_after_gap:
            yield row


def _is_like_a_date(year: Value, month: Value, day: Value) -> bool:
    """It may still be none, such as the 31st of June."""
    return bool(month and re.fullmatch(r"(19|20)?\d\d \d\d?", f"{_part_text(year)} {_part_text(day)}"))


def _joined(sheet: Sheet, top: int, columns: list[int], heading: str) -> Sheet:
    """Unchanged unless most rows give a date. The others keep their parts, to be reported as no date."""
    text_of = cache(_date_text)
    dates = {row: text_of(*(sheet.cell(row, at) for at in columns)) for row in _rows_under(sheet, top, columns)}
    if 2 * sum(" " not in each for each in dates.values()) <= len(dates):
        return sheet
    rows, first = list(sheet.rows), min(columns)
    for row, text in {top: heading.capitalize(), **dates}.items():
        if row > top and not re.search(r"\d", text):
            # A total, a remark or the headings again.
            continue
        cells = rows[row] = rows[row] + [None] * (max(columns) + 1 - len(rows[row]))
        for at in columns:
            cells[at] = text if at == first else PART_OF_DATE if row == top else None
        while cells[-1] is None:
            cells.pop()
    named = ", ".join(f'"{sheet.text(top, at)}"' for at in sorted(columns))
    notes = [*sheet.notes, f"{sheet.name}: {named} were read as one date."]
    return replace(sheet, rows=rows, notes=notes, as_saved=sheet.as_saved or sheet)


def _part_text(part: Value) -> str:
    return as_text(part).removesuffix(".0")


def _date_text(*parts: Value) -> str:
    year, month, day = map(_part_text, parts)
    year = f"20{year}" if re.fullmatch(r"\d\d", year) else year
    date = read_date(f"{year}-{month}-{day}") if year and month and day else None
    return str(date) if date else f"{year or '?'} / {month or '?'} / {day or '?'} (year, month, day)"
