"""Dates as sheets hold them, and the working days between two."""

import datetime
import re
from collections.abc import Collection
from functools import lru_cache

from sfctp_gui.files.mapping.words import all_words

_ISO = re.compile(r"(\d{4})(\d\d)(\d\d)(?:\d{6}|\.0)?|(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?")
_SHORT = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_TIME = re.compile(r",?[ T]\d\d?:\d\d.*")
_EXCELS_FIRST = datetime.date(1899, 12, 30)
# How their names begin, in the main European languages.
_MONTHS = (
    *("jan|ene|gen", "fe[bv]", "ma[ae]?r|mrz|mrt", "a[pbv]r", "ma[yig]|mei", "jun|juin|giu", "jul|juil|lug"),
    *("aug|aou|ago", "se[pt]", "o[ckut]t", "nov", "d[ei][cz]"),
)


def without_time(text: str) -> str:
    """A date as it was written, less any time of day after it."""
    return _TIME.sub("", text) if ":" in text else text


@lru_cache(maxsize=1 << 12)
def read_date(text: str, is_day_first: bool = True) -> datetime.date | None:
    """A date, or None. With points between its parts, the day comes first. Five digits are Excel's count of days."""
    if re.fullmatch(r"[345]\d{4}([.,]\d+)?", text := without_time(text)):
        return _EXCELS_FIRST + datetime.timedelta(int(text[:5]))
    try:
        if found := _ISO.fullmatch(text.partition(" ")[0]) or _ISO.fullmatch(text):
            return datetime.date(*map(int, filter(None, found.groups())))
        if found := _SHORT.fullmatch(text.partition(" ")[0]) or _SHORT.fullmatch(text):
            day, month = (found[1], found[3]) if is_day_first or found[2] == "." else (found[3], found[1])
            return datetime.date(_year(found[4]), int(month), int(day))
        return _with_named_month(text)
    except ValueError:
        return None


def _year(digits: str) -> int:
    return int(digits) + 2000 * (len(digits) == 2)


def _with_named_month(text: str) -> datetime.date | None:
    """`2-Jan-26`, `Friday, January 2nd, 2026` or `2. März 2026`. A weekday comes before the month."""
    numbers, names = re.findall(r"\d+", text), re.findall(r"[a-z]{3,}", all_words(text))
    if len(numbers) != 2 or not 0 < len(names) <= 2:
        return None
    month = next((at for at, start in enumerate(_MONTHS, 1) if re.match(start, names[-1])), 0)
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return datetime.date(_year(year), month, int(day)) if len(year) in (2, 4) and len(day) <= 2 else None


def both_ways(texts: Collection[str]) -> list[dict[str, datetime.date | None]]:
    """Each text's day if the day comes first, and if the month does."""
    return [{text: read_date(text, is_day_first) for text in texts} for is_day_first in (True, False)]


def working_days(start: datetime.date, end: datetime.date) -> int:
    """Mondays to Fridays after `start`, up to and with `end`."""
    weeks, rest = divmod(max((end - start).days, 0), 7)
    return 5 * weeks + sum((start.weekday() + day) % 7 < 5 for day in range(1, rest + 1))


def day_text(day: datetime.date) -> str:
    """As in `Monday 4 January 2027`."""
    return f"{day:%A} {day.day} {day:%B %Y}"
