"""The time that some dates cover, and how it compares with a month, a quarter or a year."""

from collections.abc import Iterable
from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from sfctp_gui.text.numbers import count_text

MEAN_DAYS_IN = {"day": Fraction(1), "week": Fraction(7), "month": Fraction(365, 12), "quarter": Fraction(365, 4)}
MEAN_DAYS_IN["year"] = Fraction(365)
# Holidays and weekends leave a period's first and last days without shipments.
_PLAINLY = {"month": range(26, 33), "quarter": range(84, 95), "year": range(345, 373)}
_IDLE_DAYS = 5
# A few dates this far from all others are slips, or stand for none.
_FAR_DAYS, _FEW = 120, 0.01


class Span(NamedTuple):
    """The days from `first` to `last`, with both."""

    first: date
    last: date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def months(self) -> int:
        """0 unless it runs from the start of a month to the end of one."""
        first, last = self
        is_whole = first.day <= _IDLE_DAYS and (last + timedelta(_IDLE_DAYS)).month != last.month
        return is_whole * (12 * (last.year - first.year) + last.month - first.month + 1)

    @property
    def period(self) -> str:
        """Empty unless it is plainly a month, a quarter or a year."""
        return next((name for name, days in _PLAINLY.items() if round(self.length) in days), "")

    @property
    def length(self) -> Fraction:
        """In days, with all whole months alike."""
        return self.months * MEAN_DAYS_IN["month"] or Fraction(self.days)

    def __str__(self) -> str:
        length = count_text(self.months, "month") if self.months else count_text(self.days, "day")
        return f"{length}, from {self.first} to {self.last}"


def span_of(counts: Iterable[tuple[date, int]]) -> Span | None:
    """The span of days, each with how often it occurs, less the strays at either end; None if there are none."""
    days = sorted(each for each in counts if 1970 < each[0].year < 2100)
    few = _FEW * sum(count for _, count in days)

    def end(days: list[tuple[date, int]]) -> date:
        found, passed = days[0][0], 0
        for (day, count), (following, _) in pairwise(days):
            if (passed := passed + count) > few:
                break
            found = following if abs((following - day).days) > _FAR_DAYS else found
        return found

    return Span(end(days), end(days[::-1])) if days else None
