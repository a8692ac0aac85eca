"""Find each table's column of periods: by its heading, by its values, from its title, or from its dates."""

import re
from dataclasses import replace

from sfctp_gui.files.keys.dating import dates_in, holds_dates
from sfctp_gui.files.keys.products import EVERY
from sfctp_gui.files.keys.rivals import rival_lists, rival_matrices
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import count_distinct, is_numeric
from sfctp_gui.files.mapping.dates import both_ways, day_text
from sfctp_gui.files.mapping.doubts import ALL_AS_ONE, AS_PERIODS, DOUBTS, EACH
from sfctp_gui.files.mapping.horizon import DAYS_IN, Horizon, horizon_of
from sfctp_gui.files.mapping.inquiry import Answers, Inquiry
from sfctp_gui.files.mapping.model import PRICE_MATRICES, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.order_words import gives_required_date
from sfctp_gui.files.mapping.period_names import (
    DAY,
    SPANS,
    WEEK,
    YEAR,
    name_of,
    names_period,
    read_period,
    span_named,
    spelt_out,
    split_period,
)
from sfctp_gui.files.mapping.role_names import DATE_ROLES, ORDER, SKIP
from sfctp_gui.files.mapping.vocabulary import dimension_named
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.tables import name_key

PERIOD = "period"


def with_period_column(book: Book, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """Give that role to columns that are headed as periods, hold names such as Week 2, or were said to be."""

    def is_one(field: Field) -> bool:
        if inquiry.answers.get(f"where:{name_key(field.label)}") == AS_PERIODS:
            return True
        if field.is_chosen or field.role not in ("", "dimension", ORDER):
            return False
        texts = [each for each in field.distinct_texts(book)[:60] if name_key(each) not in EVERY]
        is_word = dimension_named(field.label) == PERIOD or field.label.isalpha()
        is_headed = not field.role and is_word and span_named(field.label) not in (None, DAY)
        is_headed |= says(r"^(w ?(per )?c|week (commencing|starting|start|beginning|ending))( date)?$", field.label)
        return is_headed or (bool(texts) and all(map(names_period, texts)) and not holds_dates(texts))

    return table.with_roles(dict.fromkeys(filter(is_one, table.fields), PERIOD))


def with_shared_column(book: Book, periods: set[str], table: MappedTable) -> MappedTable:
    """Take a column of words for the periods if the demands have them all, whatever its heading."""
    fields = [] if PERIOD in table.roles else table.open_fields("", "dimension")
    keys = ((each, each.keys(book).difference(EVERY)) for each in fields)
    found = next((each for each, own in keys if own and own <= periods and not any(map(is_numeric, own))), None)
    return table.with_roles({found: PERIOD}) if found else table


def name_by_titles(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Give a column of periods to tables of the same sites or lanes that each stand under a period's name."""
    answers = inquiry.answers
    for role, rivals in _rivals(book, mapping, answers).items():
        answer = answers.get(f"list:{role}") or (EACH if answers.get("tableau") == EACH else AS_PERIODS)
        if len(rivals) < 2 or answer != AS_PERIODS or any(PERIOD in each.roles or each.is_own for each in rivals):
            continue
        if names := _periods_in_titles(rivals, role, answers):
            named = {each: with_periods(each, [name] * each.length) for each, name in zip(rivals, names, strict=True)}
            mapping.tables = [named.get(each, each) for each in mapping.tables]
        elif role == "destinations":
            # Prices have no periods to go by unless the demands do.
            return


def _rivals(book: Book, mapping: Mapping, answers: Answers) -> dict[str, list[MappedTable]]:
    """By their role, the lists of sites first."""
    lists = {role: mapping.tables_for(role) for role in SITE_ROLES}
    if answers.get("tableau") != AS_PERIODS:
        lists = {role: rival_lists(book, tables) for role, tables in lists.items()}
    return lists | {role: rival_matrices(book, mapping.tables_for(role)) for role in (*PRICE_MATRICES, "rate-card")}


def _periods_in_titles(rivals: list[MappedTable], role: str, answers: Answers) -> list[str]:
    """One for each table, from the nearest titles that tell them all apart. Empty where none do."""
    is_said = AS_PERIODS in map(answers.get, ("list:destinations", "tableau"))
    levels = [*zip(*(each.titles for each in rivals), strict=False), [each.extent.sheet for each in rivals]]
    ways = [[split_period(title)[1] for title in titles] for titles in levels]
    if not is_said:
        ways = [way for way in ways if all(map(names_period, way))]
    elif role == "destinations" or "tableau" in answers:
        ways += map(list, levels)
    return next((way for way in ways if all(way) and len(set(map(name_key, way))) == len(way)), [])


def with_periods(table: MappedTable, names: list[str], role: str = PERIOD) -> MappedTable:
    """With a column of these periods, one for each entry, which the sheet lacks."""
    corner = table.extent._replace(rows=table.extent.rows[:1], columns=table.extent.columns[:1])
    return table.with_fields([*table.fields, Field(role, corner, "Period", picks=[0] * len(names)).giving(names)])


def date_column(book: Book, table: MappedTable) -> Field | None:
    """The column of dates, if any. Of several, the one that says when the goods are due."""
    fields = table.fields_for(*DATE_ROLES, ORDER, "", "dimension")
    fields = [each for each in fields if holds_dates(each.distinct_texts(book), each.label)]
    fields = [each for each in fields if not says(r"\b(expir\w*|best before|invoice|payment)\b", each.label)]
    return max(
        fields,
        key=lambda each: (each.role == DATE_ROLES[0] or gives_required_date(each.label), each.role in DATE_ROLES),
        default=None,
    )


def gathering(book: Book, inquiry: Inquiry, field: Field, known: Horizon, keeps_stock: bool) -> str:
    """The span by which dated lines are gathered; empty for all as one, which is how a list of orders is planned.

    A file that `keeps_stock` would lose that as one period, so it gets no default.
    """
    days = sorted(
        filter(None, max(both_ways(field.distinct_texts(book)), key=lambda way: sum(map(bool, way.values()))).values())
    )
    is_period = field.role == PERIOD
    if is_period and (said := span_named(field.label)) and "gather" not in inquiry.answers:
        return said
    is_long = name_of(days[0], WEEK) != name_of(days[-1], WEEK)
    if not (is_long or is_period or known.names or "gather" in inquiry.answers):
        return ""
    options = DOUBTS["gather"].answers
    default = (
        (known.span if known.span in options else "") if known.names else ALL_AS_ONE * (not (is_period or keeps_stock))
    )
    text = (
        f'{field.place}: "{field.label}" runs from {day_text(days[0])} to {day_text(days[-1])}. '
        "How should its lines be gathered into periods?"
    )
    answer = inquiry.ask("gather", text, field.cells, default=default) or WEEK
    return "" if answer == ALL_AS_ONE else answer


def is_regular(book: Book, field: Field) -> bool:
    """Whether the dates are weeks or months apart, and so name those periods."""
    return horizon_of([each for each in field.distinct_texts(book) if each]).days > DAYS_IN[DAY]


def gathered(book: Book, inquiry: Inquiry, table: MappedTable, field: Field, span: str) -> MappedTable:
    """With a column for the day, week or month of each date. The dates stay, to tell a period's lines apart."""
    names = [name_of(day, span) if day else "" for day in dates_in(book, inquiry, field)]
    periods = replace(field, role=PERIOD, label="Period", key="").giving(names)
    return table.with_fields([*table.with_roles({field: ORDER}).fields, periods])


def with_one_column(book: Book, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """Of a year, a month and a week, the shortest counts, in its year. Bare numbers get their heading's word."""
    texts = {each: _names(book, inquiry, each) for each in table.fields_for(PERIOD)}

    def length(field: Field) -> int:
        when = read_period(next(filter(None, texts[field]), ""))
        return SPANS.index(when.span) if when and when.span in SPANS else 1

    if not texts:
        return table
    field, *others = sorted(texts, key=length)
    names = texts[field]
    for years in (texts[each] for each in others if length(each) == SPANS.index(YEAR)):
        names = [
            both if read_period(both := f"{name} {year}") else name for name, year in zip(names, years, strict=True)
        ]
    field_of_names = field.giving(names)
    # One that tells the rows of a period apart, as Day does beside Week, is not lost.
    rest = {
        each: replace(
            each,
            role=SKIP
            if length(each) > length(field) or count_distinct(book, [field, each]) == count_distinct(book, [field])
            else "dimension",
        )
        for each in others
    }
    return table.swapping({field: field_of_names} | rest)


def _names(book: Book, inquiry: Inquiry, field: Field) -> list[str]:
    distinct = field.distinct_texts(book)
    if all(re.fullmatch(r"[\d./ :T-]*", each) for each in distinct) and holds_dates(distinct):
        return [day.isoformat() if day else "" for day in dates_in(book, inquiry, field)]
    names = {text: "" if name_key(text) in EVERY else spelt_out(text, span_named(field.label)) for text in distinct}
    return list(map(names.__getitem__, field.texts(book)))
