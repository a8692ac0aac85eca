"""How much of each limit a plan uses, with those that bind first."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

from sfctp_gui.analysis.easing import Easing
from sfctp_gui.analysis.listings import Column, Entry, Listing
from sfctp_gui.inputs.rows import LOAD, SPEND
from sfctp_gui.plans.limit_use import LimitUse, figure_text
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, quantity_text, round_to

REACHED = "Reached"


def room(use: LimitUse) -> Decimal:
    """How far the plan is from the limit's nearer end. No plan can go below 0, so that is no end."""
    return min(use.value - use.at_least if use.at_least else NO_LIMIT, _most(use) - use.value)


def is_nearer_most(use: LimitUse) -> bool:
    """Whether the plan is at least as close to its At most as to its At least."""
    return room(use) == _most(use) - use.value


def _most(use: LimitUse) -> Decimal:
    return NO_LIMIT if use.at_most is None else use.at_most


def ranked(plan: Plan) -> list[LimitUse]:
    """Those that bind, and then the tightest. A case that allows nothing binds too, but says less."""

    def rank(use: LimitUse) -> tuple[bool, bool, Decimal]:
        size = max(use.value, use.at_most or ZERO)
        return not use.binding, not use.value, ZERO if use.binding else room(use) / size if size else NO_LIMIT

    return sorted(plan.limits, key=rank)


def limits_listing(problem: Problem, uses: Sequence[LimitUse], easings: Sequence[Easing] = ()) -> Listing:
    """A row for each of `uses`, with what easing it was found to save."""
    eased = {each.row: each.brief for each in easings}
    units = {LOAD: problem.tables.unit or LOAD, SPEND: problem.tables.currency or SPEND}
    rows: list[list[Entry]] = []
    for use in uses:
        figures = [use.value, use.at_least, use.at_most, room(use) if room(use) < NO_LIMIT else None]
        if use.measure == SPEND:
            figures = [each and round_to(each, 2, ROUND_HALF_UP) for each in figures]
        unit = units.get(use.measure, use.measure)
        rows.append([use.name, REACHED if use.binding else "", *figures, unit, eased.get(use.row)])
    columns = [Column("Limit"), Column("State")]
    columns += [Column(title, "quantity") for title in ("In the plan", "At least", "At most", "Room")]
    return Listing([*columns, Column("Counted in"), Column("If eased")], rows).without_empty_columns()


def binding_text(plan: Plan) -> str:
    """Such as "2 of 5 limits reached"."""
    binding = sum(use.binding for use in plan.limits)
    if len(plan.limits) == 1:
        return "the limit is reached" if binding else "the limit is not reached"
    return f"{quantity_text(Decimal(binding))} of {count_text(len(plan.limits), 'limit')} reached"


def rule_text(problem: Problem, use: LimitUse) -> str:
    """Its sentence, after its name if it has one."""
    limit = next(each for each in problem.limits if each.at == use.row)
    sentence = limit.sentence_of(use.case)
    return f"{limit.row.name} ({sentence})" if limit.row.name else sentence


def use_text(problem: Problem, use: LimitUse) -> str:
    """The limit's sentence, and then what the plan has."""
    has = figure_text(problem, use.measure, use.value)
    return f"{rule_text(problem, use)}. The plan has {has}{', so it is reached' * use.binding}."
