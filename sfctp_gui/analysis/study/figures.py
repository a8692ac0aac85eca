"""The figures that a sweep can vary: how each is named, where it stands now, and the problem at another value."""

import math
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from sfctp_gui.analysis.easing import row_of
from sfctp_gui.analysis.limit_listing import is_nearer_most
from sfctp_gui.analysis.site_kinds import has_only_depots
from sfctp_gui.analysis.study.service import service_levels, service_limit, usual_distances, without_service_limit
from sfctp_gui.inputs.edits import scale_cells, set_cells
from sfctp_gui.inputs.limits import is_each, is_share, places_named, sentence
from sfctp_gui.inputs.matrix import is_blank
from sfctp_gui.inputs.rows import CLOSED, LOAD, OPEN, SITES, SPEND, LimitRow
from sfctp_gui.inputs.table_names import DEPOTS, LIMITS, SOURCES, column_at
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.plans.variations import change_by_percent, change_own_prices, named_place
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO, count_text, is_number, quantity_text, to_text

COUNT, DEMAND, PRICES, FIXED_COST, LIMIT, SERVICE, CO2_PRICE = FIGURES = (
    "depots", "demand", "prices", "fixed-cost", "limit", "service", "co2-price",
)  # fmt: skip
# In place of a card's name: the prices that lanes have of their own.
OWN_PRICES = "lanes"
# With many candidates, the count goes at least this far, and so many past the plan's own.
LEAST_COUNTED, COUNTED_BEYOND = 6, 3


class Figure(NamedTuple):
    """`title` names it, and `label` one of its values, which lie within `ends`. `tables` gives the inputs for a value.

    A range of values is narrowed down to `grain`. A figure that `only_restricts` adds a rule and changes nothing else,
    and one that `keeps_prices` can be set against today's cost. `remark` says what it replaces.
    """

    title: str
    label: Callable[[Decimal], str]
    tables: Callable[[Decimal], Tables]
    now: Decimal | None
    usual: list[Decimal]
    grain: Decimal = ONE
    ends: tuple[Decimal, Decimal] = (ZERO, NO_LIMIT)
    is_whole: bool = False
    only_restricts: bool = False
    keeps_prices: bool = False
    remark: str = ""
    # To follow a label in a sentence.
    unit: str = ""

    def problem(self, base: Problem, value: Decimal) -> Problem:
        """The problem at this value. Raises InputError if that makes its tables bad."""
        return base.with_tables(self.tables(value))


def figure_of(base: Result, name: str, of: str = "") -> Figure:
    """`of` is the group of sites, card, site, limit or distance that the figure belongs to."""
    if name not in FIGURES:
        raise InputError(f'"{name}" cannot be varied. Choose from {", ".join(FIGURES)}.')
    if of and name in (DEMAND, CO2_PRICE):
        raise InputError(f'"{name}" is of the whole problem, and not of "{of}".')
    makers = _count, _demand, _prices, _fixed_cost, _limit, _service, _co2_price
    return makers[FIGURES.index(name)](base, of)


def figures_to_offer(base: Result) -> Iterator[tuple[str, str]]:
    """Each name with its `of`."""
    problem, tables = base.problem, base.problem.tables
    yield from [(COUNT, "")] * has_sites_to_count(problem)
    yield from [(SERVICE, "")] * bool(base.plan and usual_distances([base.plan]))
    yield from ((DEMAND, ""), (PRICES, ""))
    has_own = bool(tables.cards) and bool(tables.lanes or not is_blank(tables.unit_costs))
    yield from ((PRICES, card) for card in [*problem.cards, *[OWN_PRICES] * has_own] if has_own or problem.cards[1:])
    yield from [(FIXED_COST, "")] * any(row.fixed_cost for row in tables.depots[1:])
    yield from ((FIXED_COST, site.name) for site in problem.sites if site.fixed_cost or site.is_depot)
    yield from ((LIMIT, str(limit.at + 1)) for limit in problem.limits)
    yield from [(CO2_PRICE, "")] * tables.has_co2


def has_sites_to_count(problem: Problem) -> bool:
    """Whether which sites are open is a choice."""
    if has_only_depots(problem):
        return any(site.fixed_cost for site in problem.sites)
    return bool(problem.depots) or (
        len(problem.sources) > 1
        and (any(site.fixed_cost for site in problem.sites) or any(each.measure == SITES for each in problem.limits))
    )


def _values(values: Iterable[int | Decimal]) -> list[Decimal]:
    return sorted({Decimal(to_text(value)) for value in values})


def _count(base: Result, of: str) -> Figure:
    problem, tables = base.problem, base.problem.tables
    group = of or (DEPOTS if problem.depots else SOURCES).lower()
    if not (places := places_named(tables, SOURCES, group)):
        raise InputError(f'There are no "{group}" to count. Name depots, sources or a group of them.')
    noun = name_key(group).removesuffix("s") if name_key(group) in ("depots", "sources") else "site"
    replaced = [
        each.at
        for each in problem.limits
        if each.measure == SITES
        and not is_each(each.row.source)
        and set(each.starts or range(len(problem.sites))) == set(places)
    ]
    others = tuple(row for at, row in enumerate(tables.limits) if at not in replaced)
    states = [problem.sites[at].status for at in places]
    now = sum(base.sites[at].is_open for at in places) if base.plan else None
    least, most = max(states.count(OPEN), 1 if noun == "source" else 0), len(states) - states.count(CLOSED)
    last = min(most, max(least + LEAST_COUNTED, (now or 0) + COUNTED_BEYOND))

    def counted(value: Decimal) -> Tables:
        row = LimitRow("", SITES, group, least=to_text(value) if value else "", most=to_text(value))
        return tables.with_values(limits=(*others, row))

    return Figure(
        f"Number of {noun}s" + f" in {group}" * (noun == "site"),
        lambda value: count_text(int(value), noun) if value else f"No {noun}",
        counted,
        None if now is None else Decimal(now),
        _values(range(max(least, last - 2 * LEAST_COUNTED), last + 1)),
        is_whole=True,
        only_restricts=not replaced,
        keeps_prices=True,
        remark=_replacing(tables, [tables.limits[at] for at in replaced]),
    )


def _replacing(tables: Tables, rows: list[LimitRow]) -> str:
    return " ".join(f'The limit "{row.name or sentence(row, tables)}" is set aside for this.' for row in rows)


def _by_percent(title: str, tables: Callable[[Decimal], Tables], step: int) -> Figure:
    def label(value: Decimal) -> str:
        return f"{'+' if value > 0 else '−'}{quantity_text(abs(value))}%" if value else "As now"

    return Figure(title, label, tables, ZERO, _values(range(-3 * step, 4 * step, step)), ends=(Decimal(-100), NO_LIMIT))


def _demand(base: Result, _: str) -> Figure:
    return _by_percent("Demand", lambda value: change_by_percent(base.problem, "demands", value).tables, 10)


def _prices(base: Result, card: str) -> Figure:
    problem = base.problem
    names = {name_key(name): name for name in problem.cards}
    if name_key(card) == OWN_PRICES and OWN_PRICES not in names:
        return _by_percent("The lanes' own prices", lambda value: change_own_prices(problem, value).tables, 10)
    if card and name_key(card) not in names:
        raise InputError(f'"{card}" is not among the cards. Choose from {", ".join([*problem.cards, OWN_PRICES])}.')
    title = f"Prices of {names[name_key(card)]}" if card else "All freight prices"
    return _by_percent(title, lambda value: change_by_percent(problem, "prices", value, card).tables, 10)


def _fixed_cost(base: Result, name: str) -> Figure:
    problem, tables = base.problem, base.problem.tables
    if not name:
        table = DEPOTS if problem.depots else SOURCES
        cells = [(at, column_at(table, "fixed_cost")) for at in range(len(tables.grid(table)))]
        return _by_percent(f"Fixed costs of all {table.lower()}", partial(scale_cells, tables, table, cells), 25)
    site = problem.sites[place := named_place(problem, SOURCES, name)]
    table, row = tables.site_at(SOURCES, place)
    # One that has no cost yet goes up to a twentieth of the plan's.
    step = site.fixed_cost / 4 or _round((base.total_cost or Decimal(8000)) / 160)
    return Figure(
        f"Fixed cost of {site.name}",
        quantity_text,
        lambda value: set_cells(tables, table, {(row, column_at(table, "fixed_cost")): to_text(value)}),
        site.fixed_cost,
        _values(step * count for count in range(bool(site.fixed_cost), 8)),
        _round(step / 10),
        unit=tables.currency,
    )


def _round(amount: Decimal) -> Decimal:
    """The power of ten at or under it."""
    return Decimal(10) ** math.floor(math.log10(amount)) if amount > 0 else ONE


def _limit(base: Result, name: str) -> Figure:
    tables, at = base.problem.tables, _limit_meant(base.problem, name)
    row, field = tables.limits[at], _nearer_end(base, at)
    fields, text = ["least", "most"] if row.least == row.most else [field], getattr(row, field)
    now, mark, is_amount = Decimal(text.removesuffix("%")), "%" * is_share(text), row.measure in (LOAD, SPEND)
    if mark:
        step, grain, most = Decimal(5), ONE, Decimal(100)
    elif is_amount:
        step = now / 10 or ONE
        grain, most = _round(step / 10), NO_LIMIT
    else:
        step, grain, most = max(round(now / 10), 1) * ONE, ONE, NO_LIMIT

    def with_end(value: Decimal) -> Tables:
        return set_cells(tables, LIMITS, {(at, column_at(LIMITS, each)): to_text(value) + mark for each in fields})

    return Figure(
        f"{row.name or sentence(row, tables)}" + f": at {field}" * bool(row.name and len(fields) == 1),
        lambda value: quantity_text(value) + mark,
        with_end,
        now,
        _values(value for count in range(-3, 4) if ZERO <= (value := now + count * step) <= most),
        grain,
        (ZERO, most),
        is_whole=not is_amount,
        keeps_prices=True,
    )


def _limit_meant(problem: Problem, name: str) -> int:
    """Its place in Limits. A number counts the rows from 1, unless a limit has it as its name."""
    if not name:
        if len(problem.limits) != 1:
            raise InputError("Say which limit to vary: by its name, its sentence or its row, counted from 1.")
        return problem.limits[0].at
    is_place = name.isdecimal() and all(row.name != name for row in problem.tables.limits)
    return row_of(problem, int(name) - 1 if is_place else name)


def _nearer_end(base: Result, at: int) -> str:
    """The field of the limit's row that the plan comes closer to."""
    row, use = base.problem.tables.limits[at], next((each for each in base.limits if each.row == at), None)
    return "most" if row.most and (not row.least or use is None or is_nearer_most(use)) else "least"


def usual_within(base: Result) -> Decimal:
    """The distance that a limit on service has, or else a round one within which about half of the demand lies."""
    named = (each.within for each in base.problem.limits if each.within and each.measure == LOAD and each.row.least)
    levels = service_levels(base.plan) if base.plan else {}
    return next(named, None) or min(levels, key=lambda end: abs(levels[end] - 55), default=ZERO)


def _service(base: Result, distance: str) -> Figure:
    problem, tables = base.problem, base.problem.tables
    if not (within := Decimal(distance) if is_number(distance) else ZERO if distance else usual_within(base)) > 0:
        raise InputError("Service needs a distance of more than 0, and lanes whose lengths are known.")
    others = without_service_limit(problem, within)
    now = service_levels(base.plan, [within]).get(within) if base.plan else None
    first = min(int(now or 0) // 10 * 10, 80)
    return Figure(
        f"Share of demand within {quantity_text(within)} {problem.distances.unit}",
        lambda value: f"{quantity_text(value)}%",
        lambda value: tables.with_values(limits=(*others, service_limit(within, value))),
        None if now is None else Decimal(int(now)),
        _values(range(first, 101, 10 if first < 70 else 5)),
        ends=(ZERO, Decimal(100)),
        only_restricts=others == tables.limits,
        keeps_prices=True,
        remark=_replacing(tables, [row for row in tables.limits if row not in others]),
    )


def _co2_price(base: Result, _: str) -> Figure:
    tables = base.problem.tables
    if not tables.has_co2:
        raise InputError("CO2 has no factor yet. Enter the kg per tonne-km or truck-km first.")
    now = Decimal(tables.co2_price or 0)
    usual = _values((now / 2 or 50) * count for count in range(7))
    return Figure(
        "Price of a tonne of CO2",
        quantity_text,
        lambda value: tables.with_values(co2_price=to_text(value)),
        now,
        usual,
        unit=tables.currency,
    )
