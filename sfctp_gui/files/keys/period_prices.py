"""Give prices and loads on lanes their periods: from a column of periods, or from dates of validity."""

import datetime
from dataclasses import replace
from functools import partial

from sfctp_gui.files.keys.dating import dates_in, holds_dates
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.dates import day_text, read_date
from sfctp_gui.files.mapping.horizon import DAYS_IN, Horizon, called_in
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import CARD, ENDS, LANE_TABLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.period_names import (
    DAY,
    MONTH,
    QUARTER,
    WEEK,
    When,
    read_period,
    span_named,
)
from sfctp_gui.files.mapping.role_names import IN_PERIOD, PRODUCT, SKIP
from sfctp_gui.files.mapping.vocabulary import speaks_of_money
from sfctp_gui.files.mapping.words import says
from sfctp_gui.text.numbers import count_text
from sfctp_gui.text.shortening import listed

_VALID = ("valid-from", "valid-to")
# For each entry of a table, the periods that it holds in.
_Holding = list[list[str]]


def settle_period_prices(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Where periods are planned, repeat each dated row for those that it holds in, and drop the rows for none."""
    if mapping.horizon.names:
        mapping.change((*LANE_TABLES, CARD, "baseline", "overrules"), partial(_settled, book, mapping, inquiry))


def list_dated_matrices(mapping: Mapping) -> None:
    """Make lists of lanes of matrices by period, once their direction is known. No matrix can hold periods."""
    mapping.change(
        LANE_TABLES,
        lambda table: replace(table, role="rate-card", is_matrix=False) if IN_PERIOD in table.roles else table,
    )


def _settled(book: Book, mapping: Mapping, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    if table.is_own:
        return table
    table = _with_days(book, mapping.horizon, table)
    if field := table.first(IN_PERIOD):
        holding = _by_name(book, mapping.horizon, inquiry, field)
    elif (field := table.first(*_VALID)) and (found := _by_validity(book, mapping.horizon, inquiry, table)):
        holding, table = found, table.with_roles(dict.fromkeys(table.fields_for(*_VALID), SKIP))
        field = replace(field, label="Period", key="")
    else:
        return table
    if idle := holding.count([]):
        inquiry.note(f"{table.extent.sheet}: skipped, as for no period of this plan: {count_text(idle, 'row')}.")
    entries = [at for at, own in enumerate(holding) for _ in own]
    periods = replace(field.picking(book, entries), role=IN_PERIOD).giving(name for own in holding for name in own)
    table = table.with_fields(
        [*(each.picking(book, entries) for each in table.fields if each.role != IN_PERIOD), periods]
    )
    is_timeless = table.role == CARD or (mapping.is_by_product and PRODUCT in table.roles)
    return _for_all_periods(book, mapping.horizon, inquiry, table) if is_timeless else table


def _with_days(book: Book, horizon: Horizon, table: MappedTable) -> MappedTable:
    """A time on the way in weeks or in periods."""
    for field in table.open_fields("", "dimension"):
        span = span_named(field.label)
        days = 0 if span in (None, DAY) else DAYS_IN.get(span or "", horizon.days)
        if days and says(r"\b(transit|lead ?time|lag)\b", field.label) and not speaks_of_money(field.label):
            values = (value if (count := number_in(value)) is None else count * days for value in field.values(book))
            return table.swapping({field: replace(field, role="days").giving(values)})
    return table


def _by_name(book: Book, horizon: Horizon, inquiry: Inquiry, field: Field) -> _Holding:
    texts, periods = field.texts(book), {"": [""]}
    distinct = list(filter(None, dict.fromkeys(texts)))
    whens = {text: when for text in distinct if (when := read_period(text)) and when.year and horizon.starts}
    longer = {text: when for text, when in whens.items() if when.span != DAY and DAYS_IN[when.span] > horizon.days}
    periods |= {text: _between(horizon, *_days_of(when)) for text, when in longer.items()}
    called = called_in(horizon, (text for text in distinct if text not in longer))
    for text in (each for each in distinct if each not in longer):
        periods[text] = [called[text]] if called.get(text) in horizon.names else []
        if text not in called:
            cause = (
                f'"{text}" is no period like those of the demands, such as {horizon.names[0]}. Write it as they are.'
            )
            inquiry.refuse(field.place_of(texts.index(text)), cause)
    return list(map(periods.__getitem__, texts))


def _days_of(when: When) -> tuple[datetime.date, datetime.date]:
    """The first and the last."""
    first = when.first_day or datetime.date.min
    if when.span in (DAY, WEEK):
        return first, first + datetime.timedelta(DAYS_IN[when.span] - 1)
    return first, (first + datetime.timedelta(DAYS_IN[when.span] + 5)).replace(day=1) - datetime.timedelta(1)


def _between(horizon: Horizon, first: datetime.date, last: datetime.date) -> list[str]:
    return [name for name, start in zip(horizon.names, horizon.starts, strict=False) if first <= start <= last]


def _by_validity(book: Book, horizon: Horizon, inquiry: Inquiry, table: MappedTable) -> _Holding | None:
    """None where the dates say nothing of these periods, and so are held against today's as in any list."""
    fields = [table.first(role) for role in _VALID]
    if not all(holds_dates(each.distinct_texts(book)) or not each.keys(book) for each in fields if each):
        return None
    undated: list[datetime.date | None] = [None] * table.length
    firsts, lasts = (dates_in(book, inquiry, each) if each else undated for each in fields)
    if len(set(zip(firsts, lasts, strict=True))) < 2 and not horizon.starts:
        return None
    column = next(filter(None, fields))
    if not (horizon := horizon if horizon.starts else _with_dates(horizon, inquiry, column, [*firsts, *lasts])).starts:
        return None
    ends = _until_replaced(book, table, firsts, lasts)
    spans = [(first or datetime.date.min, last or datetime.date.max) for first, last in zip(firsts, ends, strict=True)]
    periods = {span: _between(horizon, *span) for span in set(spans)}
    if not any(periods.values()):
        return None
    said = f"{column.place}: each price holds in the periods whose first day it is valid on"
    inquiry.note(f"{said}, from {day_text(horizon.starts[0])}.")
    return _only_where_changing(book, horizon, table, [periods[span] for span in spans])


def _only_where_changing(book: Book, horizon: Horizon, table: MappedTable, holding: _Holding) -> _Holding:
    """A lane whose prices all hold throughout needs no row for each period."""
    lanes = list(zip(*(each.values(book) for each in table.fields_for(*ENDS)), strict=True)) or [()] * table.length
    entries = list(zip(lanes, holding, strict=True))
    changing = {lane for lane, periods in entries if 0 < len(periods) < len(horizon.names)}
    return [periods if lane in changing or not periods else [""] for lane, periods in entries]


def _until_replaced(
    book: Book, table: MappedTable, firsts: list[datetime.date | None], lasts: list[datetime.date | None]
) -> list[datetime.date | None]:
    """A price with no end holds until the next one for the same lane, offer and slab begins."""
    columns = [each.values(book) for each in table.fields_for(*ENDS, "offer", "zone", "from", "to", "slab", PRODUCT)]
    keys = list(zip(*columns, strict=True)) or [()] * table.length
    starts: dict[object, set[datetime.date]] = {}
    for key, first in zip(keys, firsts, strict=True):
        starts.setdefault(key, set()).update(filter(None, [first]))
    return [
        last or min((each - datetime.timedelta(1) for each in starts[key] if not first or each > first), default=None)
        for key, first, last in zip(keys, firsts, lasts, strict=True)
    ]


def _with_dates(horizon: Horizon, inquiry: Inquiry, field: Field, days: list[datetime.date | None]) -> Horizon:
    """Week 1 may be the year's first, or the plan's."""
    known, when = sorted(set(filter(None, days))), read_period(horizon.names[0])
    if not horizon.days:
        cause = "These prices have dates, and nothing says how long a period is. Name the periods by weeks or dates."
        inquiry.refuse(field.place, cause, f'--column "{field.alias}=skip" to plan without the dates')
        return horizon
    years = sorted({each.year for each in known})[:3] if when and when.span in (WEEK, MONTH, QUARTER) else []
    named = (read_period(f"{horizon.span} {when.number} {year}") for year in years if when)
    offered = sorted({*(each.first_day for each in named if each and each.first_day), *known[:8]})
    text = (
        f"{field.place}: the prices have dates, and the periods have none. On which day does {horizon.names[0]} begin?"
    )
    answer = inquiry.ask("first-day", text, field.cells, {str(day): day_text(day) for day in offered}, takes_any=True)
    if (first := read_date(answer or str(offered[0]))) is None:
        inquiry.refuse("", f'The first day must be a date such as {offered[0]}, not "{answer}".')
        return horizon
    places = range(len(horizon.names) + 1)
    if horizon.span in (DAY, WEEK, ""):
        return horizon._replace(starts=tuple(first + datetime.timedelta(at * horizon.days) for at in places))
    months = (12 * first.year + first.month - 1 + at * round(horizon.days / 30.4) for at in places)
    return horizon._replace(starts=tuple(datetime.date(at // 12, at % 12 + 1, min(first.day, 28)) for at in months))


def _for_all_periods(book: Book, horizon: Horizon, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """A card, and rates by product, are the same in every period."""
    field = table.fields_for(IN_PERIOD)[0]
    names, others = field.texts(book), [each for each in table.fields if each.role not in (IN_PERIOD, SKIP)]
    rows: dict[str, set[object]] = {name: set() for name in horizon.names}
    for name, *cells in zip(names, *(each.values(book) for each in others), strict=True):
        for own in [rows[name]] if name else rows.values():
            own.add(tuple(cells))
    priced = [name for name, own in rows.items() if own]
    chosen, what = next(iter(priced), ""), "A card" if table.role == CARD else "A rate by product"
    if len(set(map(frozenset, rows.values()))) > 1:
        text = f"{table}: these prices differ by period. {what} is the same in all, so which period's should hold?"
        inquiry.respell("prices-of", priced)
        chosen = inquiry.ask("prices-of", text, field.cells, {name: name for name in priced}) or chosen
        others_named = listed([name for name in horizon.names if name != chosen], 3)
        inquiry.leave_out(f"{table.extent.sheet}: the prices of {chosen} are used in {others_named} too.", table)
    kept = table.keeping([at for at, name in enumerate(names) if name in ("", chosen)])
    return kept.with_fields([each for each in kept.fields if each.role != IN_PERIOD])
