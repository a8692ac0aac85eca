"""The totals around a plan's grid of loads, for the window and the workbook."""

from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.analysis.site_kinds import has_only_depots
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO

MOST_COLUMNS_IN_SIGHT = 12


class Margins(NamedTuple):
    """`beside` has what each row ships and has to spare. `below` has what each column gets, then those two in all."""

    beside: list[tuple[Decimal, Decimal | None]]
    below: list[Decimal | None]


def margins(plan: Plan) -> Margins:
    """With depots there is no sum of the rows, which would count goods twice; nor is there one of what has no limit."""
    beside = [(site.quantity, None if site.capacity is None else site.capacity - site.quantity) for site in plan.sites]
    depots = [site.received for site in plan.sites if site.kind == "depot"]
    columns = ([each[at] for each in beside] for at in (0, 1))
    corner = [None if depots or None in column else sum(filter(None, column), ZERO) for column in columns]
    return Margins(beside, [*plan.received, *depots, *corner])


def total_titles(problem: Problem, plan: Plan, spare: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Those that follow the starts, and the ends. What leaves in a period may arrive in a later one."""
    if has_only_depots(problem):
        return ("Sent there",), ("Sent", *["Spare capacity"] * any(site.capacity for site in plan.sites))
    return ("Sent there" if problem.calendar.days else "Delivered",), ("Shipped", spare)


def grid_lines(problem: Problem) -> tuple[list[int], list[int]]:
    """The starts and the ends that a grid has. Among depots alone, one with no lane out has no row, and so on."""
    if not has_only_depots(problem):
        return list(range(len(problem.starts))), list(range(len(problem.ends)))
    lanes = [*problem.coverage.open_lanes(), *problem.goods.rates, *problem.lane_rows]
    return sorted({start for start, _ in lanes}), sorted({end for _, end in lanes})


def is_better_turned(problem: Problem) -> bool:
    """Whether the destinations should go down, as a page or a window has room for many rows and few columns."""
    return len(problem.ends) > max(len(problem.starts), MOST_COLUMNS_IN_SIGHT)
