"""What a limit costs: the plan against one under an easier limit, or under none."""

from dataclasses import dataclass, replace
from decimal import Decimal

from sfctp_gui.analysis.comparison import Comparison, compare
from sfctp_gui.analysis.difference import Difference
from sfctp_gui.inputs.limits import is_share, sentence
from sfctp_gui.inputs.rows import LOAD, SPEND, LimitRow
from sfctp_gui.plans.limit_use import figure_text, use_of_limits
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.variations import Amount, limits_named
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ONE, ZERO, is_number, money_text, to_text

# How far a load or a spend is eased, unless the planner says.
USUAL_PERCENT = 10


@dataclass(frozen=True)
class Easing(Difference):
    """What easing a limit saves, which is the `extra_cost` of keeping it as it is.

    `free` has the `row` of Limits eased, or blank. A row with `each` is eased in all its cases at once.
    """

    row: int = 0

    @property
    def comparison(self) -> Comparison | None:
        """From the plan as it is to the eased one."""
        return compare(self.restricted.plan, self.free.plan) if self.free.plan and self.restricted.plan else None

    @property
    def _new_ends(self) -> str:
        """Such as "at most 13 trucks". Empty if it is dropped."""
        problem = self.free.problem
        before, after = self.restricted.problem.tables.limits[self.row], problem.tables.limits[self.row]
        ends = {field: text for field in ("least", "most") if (text := getattr(after, field)) != getattr(before, field)}
        return " and ".join(
            f"at {field} {text if is_share(text) else figure_text(problem, after.measure, Decimal(text))}"
            for field, text in ends.items()
            if text
        )

    @property
    def _subject(self) -> str:
        problem, ends = self.restricted.problem, self._new_ends
        limit = next(each for each in problem.limits if each.at == self.row)
        name = f'"{limit.row.name or sentence(limit.row, problem.tables)}"'
        subject = f"Easing {name} to {ends}" if ends else f"Dropping {name}"
        return subject + ", in all its cases at once," * any(limit.each)

    @property
    def is_within_limit(self) -> bool:
        """Whether the second plan keeps the limit as it was, so that the easing is not what made it cheaper."""
        plan = self.free.plan
        return bool(
            plan and all(use.is_met for use in use_of_limits(self.restricted.problem, plan.shipments, plan.sites))
        )

    @property
    def _more_served(self) -> Decimal:
        """Where as much as possible is served, that comes before the cost."""
        before, after = self.restricted.plan, self.free.plan
        return (
            before.unmet_quantity - after.unmet_quantity if before and after and self.free.problem.serves_most else ZERO
        )

    @property
    def brief(self) -> str:
        """For a cell of a listing."""
        if self._more_served:
            outcome = f"serves {self.free.problem.amount(self._more_served)} more"
        elif not self.extra_cost or (self.is_within_limit and not self.proven):
            outcome = "saves nothing" if self.proven else "no saving found"
        else:
            outcome = f"saves {money_text(self.extra_cost)}{', not proven' * (not self.proven)}"
        ends = self._new_ends or "dropped"
        return f"{ends[0].upper()}{ends[1:]}: {outcome}"

    def sentence(self, subject: str = "") -> str:
        """It names the limit, whatever the `subject`."""
        subject, saving = self._subject, self.extra_cost
        currency = self.free.problem.tables.currency
        if self.free.total_cost is None:
            return f"{subject} gives no plan. {self.free.cause}".strip()
        if saving is None:
            return f"{subject} gives a plan, for {money_text(self.free.total_cost, currency)}."
        if self._more_served:
            doubt = " The plans are not both proven best." * (not self.proven)
            more = self.free.problem.amount(self._more_served)
            return f"{subject} serves {more} more demand, so the costs do not compare.{doubt}"
        amount = money_text(saving, currency)
        if self.proven:
            return f"{subject} saves {amount if saving else 'nothing'}."
        text = f"{subject} saves {amount} between the plans found." if saving else f"{subject} gave no cheaper plan."
        if saving and self.is_within_limit:
            text = f"{subject} gave a plan for {amount} less, but that keeps the limit too: it came of searching on."
        ends = self.range if self.free.lower_bound else None
        span = f", so the true saving is between {' and '.join(map(money_text, ends))}" if ends else ""
        return f"{text} {self._unproven}{span}."

    @property
    def _unproven(self) -> str:
        if self.restricted.status == "optimal":
            return "The second plan is not proven best"
        return "The first plan is not proven best" if self.free.status == "optimal" else "Neither plan is proven best"


def eased_problem(problem: Problem, at: int, least: Amount | str | None, most: Amount | str | None) -> Problem:
    """With neither end, the limit is dropped: its row is left blank, so that the others keep their places."""
    rows, given = problem.tables.limits, {"least": least, "most": most}
    ends = {field: _eased(rows[at], field, end) for field, end in given.items() if end is not None}
    row = rows[at]._replace(**ends) if ends else LimitRow()
    tables = problem.tables.with_values(limits=(*rows[:at], row, *rows[at + 1 :]))
    return replace(problem.with_tables(tables), notes=())


def usual_easing(row: LimitRow, field: str) -> str:
    """A figure for that end, without any percent sign: one more truck, ten more points of a share, or a tenth more."""
    text, sign = getattr(row, field), 1 if field == "most" else -1
    end = Decimal(text.removesuffix("%"))
    if is_share(text):
        change = Decimal(USUAL_PERCENT)
    elif row.measure in (LOAD, SPEND) and end:
        change = end * USUAL_PERCENT / 100
        change = change.to_integral_value() if change > 1 else change
    else:
        change = ONE
    return to_text(max(end + sign * change, ZERO))


def row_of(problem: Problem, limit: str | int) -> int:
    """The place in Limits of the limit with this name, sentence or place. Raises InputError unless there is one."""
    at, *others = limits_named(problem, limit)
    if not any(problem.tables.limits[at]):
        raise InputError(f'"{limit}" is not among the limits.')
    if others:
        raise InputError(f'"{limit}" is the name of several limits. Give the row of one.')
    return at


def _eased(row: LimitRow, field: str, end: Amount | str) -> str:
    old, new, words = getattr(row, field), end.strip() if isinstance(end, str) else to_text(end), f"At {field}"
    if not old:
        raise InputError(f"This limit has no {words} to ease.")
    if not is_number(new.removesuffix("%")) or is_share(new) != is_share(old):
        raise InputError(f'{words} is {old}, so it cannot be eased to "{new}". Give a figure of the same kind.')
    before, after = (Decimal(text.removesuffix("%")) for text in (old, new))
    if after <= before if field == "most" else after >= before:
        direction = "more" if field == "most" else "less"
        raise InputError(f"{words} is {old}, so {new} does not ease it. Give {direction} than {old}.")
    return new
