"""The totals around a plan's grid of loads, for the window and the workbook."""

from decimal import Decimal
from typing import NamedTuple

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


def is_better_turned(problem: Problem) -> bool:
    """Whether the destinations should go down, as a page or a window has room for many rows and few columns."""
    return len(problem.ends) > max(len(problem.starts), MOST_COLUMNS_IN_SIGHT)
