"""Periods as the views name them."""

from collections.abc import Sequence

from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.rows import OverruleRow
from sfctp_gui.inputs.table_names import LANES, PERIODS
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Shipment
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.shortening import joined, listed

MOST_OVERRULES_NAMED = 3


def periods_to_choose(problem: Problem) -> list[str]:
    """The names for a filter to offer; none if there is only one."""
    return problem.periods if problem.tables.has_periods else []


def find_period(problem: Problem, name: str) -> int | None:
    """The place of the period with this name. None stands for all, and is what an empty or unknown name gives."""
    return problem.tables.positions(PERIODS).get(name_key(name)) if name and problem.tables.has_periods else None


def named_period(problem: Problem, name: str) -> int | None:
    """As `find_period`, but raises InputError for an unknown name."""
    if name and name_key(name) not in problem.tables.positions(PERIODS):
        known = f" Choose from {listed(problem.periods)}." * bool(problem.periods)
        raise InputError(f'"{name}" is not among the periods.{known}')
    return find_period(problem, name)


def periods_meant(problem: Problem, period: int | None) -> range:
    """Just this one, or all for None."""
    return range(problem.goods.period_count) if period is None else range(period, period + 1)


def leaves_text(problem: Problem, shipment: Shipment) -> str:
    """The name of the period in which it leaves. Empty where there is only one."""
    return shipment.period if problem.tables.has_periods else ""


def arrives_text(problem: Problem, shipment: Shipment) -> str:
    """The name of the period in which it arrives. Empty where that is always the one in which it leaves."""
    is_known = problem.tables.has_periods and problem.calendar.days and shipment.arrives < len(problem.periods)
    return problem.periods[shipment.arrives] if is_known else ""


def timing_text(problem: Problem, shipment: Shipment) -> str:
    """Such as "Week 1, arrives in Week 3"."""
    arrives = arrives_text(problem, shipment) if shipment.arrives > shipment.leaves else ""
    return leaves_text(problem, shipment) + (arrives and f", arrives in {arrives}")


def has_dated_prices(problem: Problem, lane: Lane) -> bool:
    """Whether its tariff may not be the same in all periods."""
    tables = problem.tables
    return tables.has_periods and any(tables.lanes[at].period for at in rows_by_lane(tables, LANES).get(lane, ()))


def prices_in(problem: Problem, lane: Lane, period: int) -> Problem:
    """`Problem.in_period` for one lane. That goes through all lanes for each period, which an edit would feel."""
    return problem.in_period(period) if has_dated_prices(problem, lane) else problem


def overrule_text(problem: Problem, lane: Lane, period: int | None = None) -> str:
    """Such as "closed in Week 1 and Week 2; at most 5 in Week 4". Empty if it has none."""
    if lane in problem.overrules:
        return f"{problem.overrules[lane]}{' in each period' * problem.tables.has_periods}"
    periods: dict[str, list[str]] = {}
    for at in periods_meant(problem, period):
        if overrule := problem.overrules_in[at].get(lane):
            periods.setdefault(str(overrule), []).append(problem.periods[at])
    texts = [f"{text} in {joined(names, MOST_OVERRULES_NAMED)}" for text, names in periods.items()]
    return "; ".join(texts[:MOST_OVERRULES_NAMED] + ["…"] * (len(texts) > MOST_OVERRULES_NAMED))


def overruled_in(overrules: Sequence[OverruleRow], period: str) -> list[OverruleRow]:
    """The rows that hold in a period. No name is any."""
    return [row for row in overrules if not period or name_key(row.period) in ("", name_key(period))]
