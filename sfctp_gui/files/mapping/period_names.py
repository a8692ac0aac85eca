"""Periods as people name them: `Week 2`, `2027-W02`, `Jan-27`, `Q1`, `w/c 4 Jan`, a date."""

import datetime
import re
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.files.mapping.dates import read_date
from sfctp_gui.files.mapping.words import all_words, says
from sfctp_gui.text.numbers import is_whole_number

DAY, WEEK, MONTH, QUARTER, YEAR = SPANS = "day", "week", "month", "quarter", "year"
# Days that are named by their month alone, or by the day of the week.
DAY_OF_YEAR, WEEKDAY = "day of the year", "weekday"
# A year with no 29 February, for dates that name none.
ANY_YEAR = 2001

_WORDS = {
    WEEK: "weeks?|wks?|kw|cw|(?:kalender)?woche|semaine|semana|settimana",
    MONTH: "months?|mth|monat|mois|mes|mese",
    QUARTER: "quarters?|qtr|quartal|trimestre",
    YEAR: "years?|fy|jahr|annee|ano",
    DAY: "days?|tag|jour|dia",
    "": "(?:time )?periods?|periode|periodo|bucket",
}
# Plants, warehouses and markets are numbered like this too.
_LETTERS = {"w": WEEK, "m": MONTH, "q": QUARTER, "y": YEAR, "d": DAY, "p": "", "t": ""}
_MONTHS = (
    *("jan(uary?|vier|v|eiro)?|ene(ro)?|gen(naio)?", "feb(ruary?|rero|braio)?|fev(r|rier|ereiro)?"),
    *("mar(ch|z|s|zo|co)?|maerz|mrz", "apr(ile?)?|a[bv]r(il)?", "ma[iy]o?|mag(gio)?", "jun(e|i|io|ho)?|juin|giu(gno)?"),
    *("jul(y|i|io|ho)?|juil(let)?|lug(lio)?", "aug(ust)?|aout|ago(sto)?", "sep(t|tember|tembre|tiembre)?|set(embro)?"),
    *("o[ck]t(ober|obre|ubre)?|out(ubro)?", "nov(ember|i?embre|embro)?", "de[cz](ember|embre|embro)?|dic(i?embre)?"),
)
_WEEKDAYS = ("mon(day)?", "tue(s|sday)?", "wed(nesday)?", "thu(rs?|rsday)?", "fri(day)?", "sat(urday)?", "sun(day)?")
_BEFORE_A_DATE = re.compile(
    r"(?i)^(w/?[cebs]|week( (of|commencing|starting|beginning|ending))?)\b[ .:]*(?=\d.*\D|\w{3})"
)
_YEAR = r"(?:19|20)\d\d"
# Systems write 9999 for never.
_YEARS = range(1900, 2200)
_LONGEST = 8


class When(NamedTuple):
    """The `number` of a `span`, in its `year` if that is named. A day with its year has its ordinal."""

    span: str
    number: int
    year: int = 0

    @property
    def first_day(self) -> datetime.date | None:
        """None without a year. Raises ValueError for a week or a month that the year lacks."""
        if not self.year:
            return None
        if self.span in (DAY, WEEK):
            by_week = self.span == WEEK and datetime.date.fromisocalendar(self.year, self.number, 1)
            return by_week or datetime.date.fromordinal(self.number)
        return datetime.date(self.year, {MONTH: self.number, QUARTER: 3 * self.number - 2}.get(self.span, 1), 1)


def span_named(label: str) -> str | None:
    """The span that a heading names, such as `week`; empty if it only speaks of periods, and None if not even that."""
    return next((span for span, words in _WORDS.items() if says(rf"\b({words})\b", label)), None)


@lru_cache(maxsize=1 << 12)
def read_period(text: str, has_short_years: bool = True) -> When | None:
    """The period that a text names, or None. With `has_short_years`, Jan 27 is a month and not a day."""
    if len(text) > 40 or re.fullmatch(r"-?\d+[.,]\d{1,3}|-\d+", text) or re.search(r"[^\w\s,.:/()='’-]", text):
        return None
    bare = _BEFORE_A_DATE.sub("", text)
    if day := read_date(bare) or read_date(bare, False):
        return When(DAY, day.toordinal(), day.year) if day.year in _YEARS else None
    words = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", all_words(text))
    words = re.sub(r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", " ", words)
    try:
        found = _numbered(words) or _by_month(
            re.sub(r"^(w( per)? ?[cebs]|week( [a-z]+ing| of)?) ", "", words), has_short_years
        )
        # A week or a month that its year does not have raises.
        return found if found is None or not found.year or (found.year in _YEARS and found.first_day) else None
    except ValueError:
        return None


def _numbered(words: str) -> When | None:
    words = words.replace(" per ", " ")
    if re.fullmatch(rf"((fy|year) )?{_YEAR}", words):
        return When(YEAR, 1, int(words[-4:]))
    if found := re.fullmatch(rf"({_YEAR}) (\d\d?)|(\d\d?) ({_YEAR})", words):
        return When(MONTH, int(found[2] or found[3]), int(found[1] or found[4]))
    if found := re.fullmatch(rf"(?:({_YEAR}) )?(?:([a-z ]+) )?(\d{{1,6}})(?: ({_YEAR}|\d\d))?", words):
        word, year = found[2] or "period", int(found[1] or found[4] or 0)
        span = _LETTERS.get(word, next((span for span, own in _WORDS.items() if re.fullmatch(own, word)), None))
        if span is not None and (not year or (found[2] and span in (WEEK, MONTH, QUARTER))):
            return When(span, int(found[3]), year + 2000 * (0 < year < 100))
    return next((When(WEEKDAY, at) for at, name in enumerate(_WEEKDAYS, 1) if re.fullmatch(name, words)), None)


def _by_month(words: str, has_short_years: bool) -> When | None:
    found = re.fullmatch(r"(?:(\d{1,4}) )?([a-z]+)(?: (\d{1,4}))?", words.replace(" per ", " "))
    month = found and next((at for at, name in enumerate(_MONTHS, 1) if re.fullmatch(name, found[2])), 0)
    if not (found and month) or (found[1] and found[3]):
        return None
    digits = found[1] or found[3] or ""
    if len(digits) in (0, 4) or (has_short_years and found[3] and len(digits) == 2):
        return When(MONTH, month, int(digits or 0) + 2000 * (len(digits) == 2))
    return When(DAY_OF_YEAR, datetime.date(ANY_YEAR, month, int(digits)).timetuple().tm_yday)


def is_code(text: str) -> bool:
    """Whether it is a bare number or one after a letter, which only its surroundings make a period."""
    return re.fullmatch(r"(?i)([a-z][ _=.-]?)?\d{1,7}", text) is not None


def names_period(text: str) -> bool:
    """Whether it is a period by itself, whatever stands around it."""
    return not is_code(text) and read_period(text) is not None


@lru_cache(maxsize=1 << 12)
def split_period(label: str) -> tuple[str, str]:
    """A heading as its other words and its period, which is empty if it has none: `Demand Jan (t)`."""
    if read_period(label):
        return "", label
    parts = re.findall(r"\(.*?\)|[^\s_:,]+", label)
    for size in range(len(parts) - 1, 0, -1) if len(parts) <= _LONGEST else ():
        for start in range(len(parts) - size + 1):
            text = " ".join(parts[start : start + size])
            if read_period(text := text.strip("()") if size == 1 else text) and "(" not in text:
                return " ".join(parts[:start] + parts[start + size :]).strip(" -–"), text
    return label, ""


def spelt_out(text: str, span: str | None) -> str:
    """A bare number, with the word that its heading gives it."""
    if not is_whole_number(text) or re.fullmatch(_YEAR, text) or read_date(text):
        return text
    if re.fullmatch(rf"{_YEAR}\d\d", text) and span in (WEEK, MONTH):
        return f"{text[:4]}-{'W' * (span == WEEK)}{text[4:]}"
    return f"{(span or 'period').capitalize()} {int(text)}"


def name_of(day: datetime.date, span: str) -> str:
    """The name of the period of this span that the day falls in."""
    year, week, _ = day.isocalendar()
    quarter = (day.month + 2) // 3
    names = {WEEK: f"{year}-W{week:02}", MONTH: f"{day:%b %Y}", QUARTER: f"Q{quarter} {day.year}", YEAR: str(day.year)}
    return names.get(span, day.isoformat())
