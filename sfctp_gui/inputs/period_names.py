"""A name to propose for the next period. The planner sees it, and can change it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import is_number

_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()  # noqa: SIM905
_DATE, _YEAR = re.compile(r"\d{4}-\d\d-\d\d"), re.compile(r"\b(?:19|20)\d\d\b")
_LAST_NUMBER = re.compile(r"(?<!\d)\d{1,9}(?!.*\d)")
# How many a year has, by what stands before the number.
_IN_A_YEAR = {r"\d{4}-$": 12, r"(?i)\b(?:q|quarter) ?$": 4}


def next_name(names: Sequence[str], days: str = "") -> str:
    """A name that follows on from these and is not among them. `days` is the setting Days in a period."""
    taken = set(map(name_key, names))
    with suppress(ValueError, OverflowError):
        name = _after_date(names, days) or _after_word(names[-1]) or _after_number(names[-1])
        if name and name_key(name) not in taken:
            return name
    return next(
        name for at in range(len(names) + 1, 2 * len(names) + 2) if name_key(name := f"Period {at}") not in taken
    )


def named_on(first: str, count: int, days: str = "") -> list[str]:
    """So many names in a row, each following on from the one before."""
    names = [first]
    while len(names) < count:
        names.append(next_name(names, days))
    return names


def _after_date(names: Sequence[str], days: str) -> str:
    if not (found := _DATE.search(names[-1])):
        return ""
    last, earlier = date.fromisoformat(found[0]), _DATE.search(names[-2]) if names[1:] else None
    gap = (last - date.fromisoformat(earlier[0])).days if earlier else int(Decimal(days)) if is_number(days) else 7
    following = (last + timedelta(31)).replace(day=1) if last.day == 1 and 28 <= gap <= 31 else last + timedelta(gap)
    return _DATE.sub(str(following), names[-1], 1)


def _after_word(name: str) -> str:
    """A month or a day of the week, written out or in three letters."""
    for words in (each for whole in (_MONTHS, _DAYS) for each in (whole, [word[:3] for word in whole])):
        if (found := re.fullmatch(r"([A-Za-z]+)(?:([ -])(\d{4}|\d\d))?", name)) and found[1].capitalize() in words:
            turns, at = divmod(words.index(found[1].capitalize()) + 1, len(words))
            if len(words) == len(_MONTHS) or not found[3]:
                return words[at] + (f"{found[2]}{int(found[3]) + turns:02}" if found[3] else "")
    return ""


def _after_number(name: str) -> str:
    """Beside a year, the count starts again with the next year."""
    year = _YEAR.search(name)
    others = _YEAR.sub("####", name, 1)
    if not (found := _LAST_NUMBER.search(others) or _LAST_NUMBER.search(name)):
        return ""
    before, number, after = name[: found.start()], int(found[0]) + 1, name[found.end() :]
    if year and year.span() != found.span():
        weeks = date(int(year[0]), 12, 28).isocalendar().week
        if number > next((count for start, count in _IN_A_YEAR.items() if re.search(start, before)), weeks):
            before, after = (_YEAR.sub(str(int(year[0]) + 1), each, 1) for each in (before, after))
            number = 1
    return f"{before}{number:0{len(found[0])}}{after}"
