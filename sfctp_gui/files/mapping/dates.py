"""Dates as sheets hold them, and the working days between two."""

import datetime
import re

_ISO = re.compile(r"(\d{4})[-/.]?(\d\d)[-/.]?(\d\d)(?:[ T].*)?")
_SHORT = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?: .*)?")
_EXCELS_FIRST = datetime.date(1899, 12, 30)
_NAMED = ("%d-%b-%Y", "%d-%b-%y", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y")


def read_date(text: str, is_day_first: bool = True) -> datetime.date | None:
    """With points between its parts, the day always comes first. Five digits are Excel's count of days."""
    if re.fullmatch(r"[45]\d{4}", text):
        return _EXCELS_FIRST + datetime.timedelta(int(text))
    try:
        if found := _ISO.fullmatch(text):
            return datetime.date(*map(int, found.groups()))
        if found := _SHORT.fullmatch(text):
            day, month = (found[1], found[3]) if is_day_first or found[2] == "." else (found[3], found[1])
            return datetime.date(int(found[4]) + 2000 * (len(found[4]) == 2), int(month), int(day))
    except ValueError:
        return None
    return next(filter(None, (_in_form(text, form) for form in _NAMED)), None)


def _in_form(text: str, form: str) -> datetime.date | None:
    try:
        return datetime.datetime.strptime(text, form).date()
    except ValueError:
        return None


def working_days(start: datetime.date, end: datetime.date) -> int:
    """Mondays to Fridays after `start`, up to and with `end`."""
    weeks, rest = divmod(max((end - start).days, 0), 7)
    return 5 * weeks + sum((start.weekday() + day) % 7 < 5 for day in range(1, rest + 1))


def day_text(day: datetime.date) -> str:
    return f"{day:%A} {day.day} {day:%B %Y}"
