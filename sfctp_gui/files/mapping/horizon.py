"""Put periods in order from their names, with an empty one for each gap."""

import datetime
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from sfctp_gui.files.mapping.period_names import (
    ANY_YEAR,
    DAY,
    DAY_OF_YEAR,
    MONTH,
    QUARTER,
    SPANS,
    WEEK,
    WEEKDAY,
    YEAR,
    When,
    name_of,
    read_period,
)
from sfctp_gui.inputs.period_faults import MAX_PERIODS
from sfctp_gui.inputs.tables import name_key

DAYS_IN = {DAY: 1, WEEK: 7, MONTH: 30, QUARTER: 91, YEAR: 365}
_IN_A_ROUND = {WEEK: 52, MONTH: 12, QUARTER: 4, DAY_OF_YEAR: 365, WEEKDAY: 7}
_MONTHS_IN = {MONTH: 1, QUARTER: 3, YEAR: 12}
# Numbers that lie further apart are codes, and the ones between them are no periods.
_WIDEST_GAP = 60


class Horizon(NamedTuple):
    """`called` has the name of each text's period, and `strays` the texts that are none beside the others.

    Where they are known, `span` and `days` are a period's length, and `starts` the first day of each and of the next.
    """

    names: tuple[str, ...] = ()
    called: dict[str, str] = {}  # noqa: RUF012
    span: str = ""
    days: int = 0
    starts: tuple[datetime.date, ...] = ()
    strays: tuple[str, ...] = ()


class _Line(NamedTuple):
    """Each text's place, counted in periods, and the name and first day of any place."""

    places: dict[str, int]
    name: Callable[[int], str]
    span: str
    days: int
    start: Callable[[int], datetime.date] | None = None


def horizon_of(texts: Sequence[str], kept: Sequence[str] = ()) -> Horizon:
    """Where their names do not order them, the texts' own order does. The `kept` names stay as they are spelt."""
    texts = list(dict.fromkeys([*kept, *texts]))
    whens = _whens(texts)
    if 2 * len(whens) <= len(texts):
        return _as_they_come(texts)
    whens = _of_one_kind(whens)
    line = (_dated if all(each.year for each in whens.values()) else _undated)(whens)
    # A date in a week or a month does not name it.
    is_finer = line.span in _MONTHS_IN or len({each.span for each in whens.values()}) > 1
    named = [text for text in whens if text in kept or not (is_finer and whens[text].span == DAY)]
    written = {line.places[text]: text for text in reversed(named)}
    order = sorted(set(line.places.values()))
    names = {at: written.get(at) or line.name(at) for at in _with_gaps_filled(line, order)}
    starts = tuple(map(line.start, [*names, order[-1] + 1])) if line.start else ()
    called = {text: names[at] for text, at in line.places.items()}
    strays = tuple(text for text in texts if text not in called)
    return Horizon(tuple(names.values()), called, line.span, line.days, starts, strays)


def _with_gaps_filled(line: _Line, order: list[int]) -> list[int]:
    """The places of all periods. Bare numbers or years that are evenly or widely spaced have none between them."""
    gaps = {after - before for before, after in pairwise(order)}
    is_spaced = len(gaps) == 1 or max(gaps, default=0) > _WIDEST_GAP
    if is_spaced and line.span in ("", YEAR) and not line.days % 365:
        return order
    return sorted({*range(order[0], min(order[-1], order[0] + MAX_PERIODS) + 1), *order})


def called_in(horizon: Horizon, texts: Iterable[str]) -> dict[str, str]:
    """Each text's period, which may lie outside these. One that is no period like them is left out."""
    whens = {text: read_period(text) for text in dict.fromkeys(texts) if text}
    days = {text: when.first_day for text, when in whens.items() if when and when.span == DAY and horizon.starts}
    places = {text: bisect_right(horizon.starts, day) - 1 for text, day in days.items() if day}
    found = horizon_of([text for text in whens if text not in places], horizon.names) if whens else horizon
    # Longer periods would join some of these.
    is_alike = set(horizon.names) <= set(found.names)
    called = found.called if is_alike else {text: text for text in whens if text in horizon.names}
    return called | {text: horizon.names[at] if 0 <= at < len(horizon.names) else text for text, at in places.items()}


def _whens(texts: list[str]) -> dict[str, When]:
    """Jan 04, Jan 11 and Jan 18 are days: as months they would lie years apart."""
    found = {text: when for text in texts if (when := read_period(text))}
    months = [12 * each.year + each.number for text, each in found.items() if each != read_period(text, False)]
    if months and max(months) - min(months) > 3 * len(months):
        return {text: when for text in texts if (when := read_period(text, False))}
    return found


def _as_they_come(texts: list[str]) -> Horizon:
    first = {name_key(text): text for text in reversed(texts)}
    names = list(dict.fromkeys(first[name_key(text)] for text in texts))
    if len({re.sub(r"\d+", "#", name_key(name)) for name in names}) == 1:
        names.sort(key=lambda name: list(map(int, re.findall(r"\d+", name))))
    return Horizon(tuple(names), {text: first[name_key(text)] for text in texts})


def _of_one_kind(whens: dict[str, When]) -> dict[str, When]:
    """Those of the usual span. A bare number is one too, and so is a day if they have years."""
    counts = Counter(each.span for each in whens.values() if each.span)
    has_years = all(each.year for each in whens.values() if each.span != DAY)
    longer = [span for span, _ in counts.most_common() if span != DAY or not has_years]
    span = next(iter(longer or counts), "")
    return {
        text: each._replace(span=each.span or span)
        for text, each in whens.items()
        if each.span in ("", span) or (each.span == DAY and each.year and has_years)
    }


def _dated(whens: dict[str, When]) -> _Line:
    days = {text: day for text, each in whens.items() if (day := each.first_day)}
    span, order = max((each.span for each in whens.values()), key=SPANS.index), sorted(set(days.values()))
    if span == DAY and order[1:]:
        is_monthly = len({each.day for each in order}) == 1 or all(
            (each + datetime.timedelta(1)).day == 1 for each in order
        )
        months = {12 * (after.year - before.year) + after.month - before.month for before, after in pairwise(order)}
        span = DAY if not is_monthly else QUARTER if months == {3} else YEAR if months == {12} else MONTH
    if size := _MONTHS_IN.get(span):

        def first_day(at: int) -> datetime.date:
            return datetime.date(at * size // 12, at * size % 12 + 1, 1)

        places = {text: (12 * day.year + day.month - 1) // size for text, day in days.items()}
        return _Line(places, lambda at: name_of(first_day(at), span), span, DAYS_IN[span], first_day)
    step = 7 if span == WEEK else _step([each.toordinal() for each in order])
    first = order[0] - datetime.timedelta(order[0].weekday() * (span == WEEK))

    def start(at: int) -> datetime.date:
        return first + datetime.timedelta(at * step)

    places = {text: (day - first).days // step for text, day in days.items()}
    return _Line(places, lambda at: name_of(start(at), span), {1: DAY, 7: WEEK}.get(step, ""), step, start)


def _step(days: list[int]) -> int:
    """The days in a period, for periods that are named by a date."""
    gaps = [after - before for before, after in pairwise(days)]
    if not gaps or any(gap % 7 for gap in gaps):
        return 1
    return gaps[0] if len(set(gaps)) == 1 < len(gaps) else 7


def _undated(whens: dict[str, When]) -> _Line:
    (sample, first), numbers = next(iter(whens.items())), list(dict.fromkeys(each.number for each in whens.values()))
    span, size = first.span, _IN_A_ROUND.get(first.span, 0)
    size = 53 if span == WEEK and max(numbers) == 53 else size if max(numbers) <= size else 0
    start = _first_of_round(numbers, size) if size else min(numbers)
    places = {text: (each.number - start) % size if size else each.number - start for text, each in whens.items()}
    order = sorted(set(places.values()))
    # In a leap year, one week seems a day short.
    is_weekly = (
        span == DAY_OF_YEAR and order[1:] and all((after - before) % 7 in (0, 6) for before, after in pairwise(order))
    )
    step = 7 if is_weekly else 1

    def name(at: int) -> str:
        number = start + at * step
        return _name_like(sample, span, number - size * (0 < size < number))

    length = WEEK if is_weekly else DAY if span in (DAY_OF_YEAR, WEEKDAY) else span
    return _Line({text: round(at / step) for text, at in places.items()}, name, length, DAYS_IN.get(length, 0))


def _first_of_round(numbers: list[int], size: int) -> int:
    """Weeks 51, 52, 1 and 2 pass a year's end. They do if the file has them so, or if no other order makes sense."""
    order = sorted(numbers)
    width, first = max(((after - before, after) for before, after in pairwise(order)), default=(0, order[0]))
    around = order[0] + size - order[-1]
    is_turned = sum(after < before for before, after in pairwise([*numbers, numbers[0]])) == 1 and numbers != order
    if is_turned and around <= numbers[0] - numbers[-1]:
        return numbers[0]
    return first if width > 4 * around else order[0]


def _name_like(sample: str, span: str, number: int) -> str:
    if span in (DAY_OF_YEAR, WEEKDAY):
        day = datetime.date(ANY_YEAR, 1, 1) + datetime.timedelta(number - 1)
        return f"{day:%a}" if span == WEEKDAY else f"{day.day} {day:%b}"
    if (found := re.fullmatch(r"(\D*)(\d+)", sample)) and not (
        span == MONTH and (read_period(sample) or When("", 0)).year
    ):
        return f"{found[1]}{number:0{len(found[2]) * found[2].startswith('0')}}"
    return (
        f"{datetime.date(ANY_YEAR, number, 1):%b}"
        if span == MONTH and number <= 12
        else f"{span.capitalize()} {number}"
    )
